:- module(generalize_clones_families,
          [ strongest_first/2,          % +Pairs, -Sorted
            spanning_pairs/2,           % +Pairs, -Spanning
            families/3                  % +Pairs, +Links, -Families
          ]).
:- use_module(library(apply), [foldl/4, include/3, maplist/2, maplist/3, maplist/4]).
:- use_module(library(assoc), [get_assoc/3, list_to_assoc/2]).
:- use_module(library(pairs), [group_pairs_by_key/2, map_list_to_pairs/3, pairs_values/2]).

/** <module> Groups pairs of clones into families

A family is all that a chain of pairs connects. Of its pairs, only a spanning
tree of the strongest is shown in detail: these are its links. The order of
strength is total, so each link of a whole run is also a link of its shard, and
shards can be merged without their sources.

Pairs and links are dicts with `similarity`, and with `left` and `right`, which
have an `id`.
*/

%!  strongest_first(+Pairs:list(dict), -Sorted:list(dict)) is det.

strongest_first(Pairs, Sorted) :-
    map_list_to_pairs(strength, Pairs, Keyed),
    keysort(Keyed, Ascending),
    pairs_values(Ascending, Sorted).

strength(Pair, Distance-Low-High) :-
    Distance is -Pair.similarity,
    Low is min(Pair.left.id, Pair.right.id),
    High is max(Pair.left.id, Pair.right.id).

%!  spanning_pairs(+Pairs:list(dict), -Spanning:list(dict)) is det.
%
%   Keeps each of Pairs that connects what those before it don't.

spanning_pairs(Pairs, Spanning) :-
    slots(Pairs, Sets),
    include(joins(Sets), Pairs, Spanning).

% A term with an unbound argument for each id.
slots(Pairs, Slots) :-
    foldl(highest_id, Pairs, 0, Count),
    compound_name_arity(Slots, slots, Count).

highest_id(Pair, Id0, Id) :-
    Id is max(Id0, max(Pair.left.id, Pair.right.id)).

% Each set is one variable, so unification is union.
joins(Sets, Pair) :-
    arg(Pair.left.id, Sets, Left),
    arg(Pair.right.id, Sets, Right),
    Left \== Right,
    Left = Right.

%!  families(+Pairs:list(dict), +Links:list(dict), -Families:list(dict)) is det.
%
%   Links span Pairs, and also have a `size`. A family has its `members` and
%   `links`, and the number of its `pairs`. Link N joins member N + 1, on its
%   right, to an earlier one. A family starts with its best link, and the
%   best of those comes first.

families(Pairs, Links, Families) :-
    slots(Links, Sets),
    maplist(joins(Sets), Links),
    term_variables(Sets, Labels),
    foldl(number_label, Labels, 1, _),
    by_family(Sets, Pairs, PairGroups),
    by_family(Sets, Links, LinkGroups),
    maplist(family, PairGroups, LinkGroups, Keyed),
    sort(1, @>=, Keyed, Sorted),
    pairs_values(Sorted, Families).

number_label(Number, Number, Next) :-
    Next is Number + 1.

by_family(Sets, Pairs, Groups) :-
    map_list_to_pairs(label(Sets), Pairs, Keyed),
    keysort(Keyed, Sorted),
    group_pairs_by_key(Sorted, Groups).

label(Sets, Pair, Label) :-
    arg(Pair.left.id, Sets, Label).

family(Label-Pairs, Label-Unordered, Best-family{members: Members, pairs: Count, links: Links}) :-
    length(Pairs, Count),
    strongest_first(Unordered, Ordered),
    map_list_to_pairs(merit, Ordered, Merits),
    sort(1, @>=, Merits, Ranked),
    Ranked = [Best-_|_],
    foldl(both_ways, Ranked, Arcs, []),
    Arcs = [Root-FirstLink|_],
    keysort(Arcs, Sorted),
    group_pairs_by_key(Sorted, Grouped),
    list_to_assoc(Grouped, Outgoing),
    descend(Outgoing, none, Root, Links, []),
    maplist(get_dict(right), Links, Others),
    maplist(place, [FirstLink.left|Others], Members).

merit(Link, Link.similarity-Link.size).

% From the lower id first.
both_ways(_-Link) -->
    { Flipped = Link.put(_{left: Link.right, right: Link.left}),
      keysort([Link.left.id-Link, Link.right.id-Flipped], [Up, Down])
    },
    [Up, Down].

descend(Outgoing, Parent, Id) -->
    { get_assoc(Id, Outgoing, Links) },
    foldl(follow(Outgoing, Parent, Id), Links).

follow(Outgoing, Parent, Id, Link) -->
    { Child = Link.right.id },
    (   { Child == Parent }
    ->  []
    ;   [Link],
        descend(Outgoing, Id, Child)
    ).

place(Side, place{id: Side.id, file: Side.file, line: Side.line, predicate: Side.predicate}).
