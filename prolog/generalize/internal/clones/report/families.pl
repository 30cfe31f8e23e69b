:- module(generalize_clones_families,
          [ spanning_pairs/3,           % +UnitCount, +Pairs, -Spanning
            link_pair/2,                % +Link, -Pair
            families/4                  % +UnitCount, +Degrees, +Links, -Families
          ]).
:- use_module(library(apply), [foldl/4, include/3, maplist/2, maplist/3, maplist/4]).
:- use_module(library(assoc), [get_assoc/3, list_to_assoc/2]).
:- use_module(library(lists), [sum_list/2]).
:- use_module(library(pairs), [group_pairs_by_key/2, map_list_to_pairs/3, pairs_values/2]).

/** <module> Groups pairs of clones into families

A family is all that a chain of pairs connects. Of its pairs, only a spanning
tree of the strongest is shown in detail: these are its links. The order of
strength is total, so each link of a whole run is also a link of its shard, and
shards can be merged without their sources.

A pair is [LowId, HighId, Similarity]. A link is a dict with `similarity` and
`size`, and with `left` and `right`, which have an `id`.
*/

%!  spanning_pairs(+UnitCount, +Pairs:list, -Spanning:list) is det.
%
%   Keeps each of Pairs that connects what those before it don't.

spanning_pairs(UnitCount, Pairs, Spanning) :-
    compound_name_arity(Sets, sets, UnitCount),
    include(joins(Sets), Pairs, Spanning).

% Each set is one variable, so unification is union.
joins(Sets, [Low, High, _]) :-
    arg(Low, Sets, Left),
    arg(High, Sets, Right),
    Left \== Right,
    Left = Right.

%!  link_pair(+Link:dict, -Pair:list) is det.

link_pair(Link, [Low, High, Similarity]) :-
    Similarity = Link.similarity,
    msort([Link.left.id, Link.right.id], [Low, High]).

%!  families(+UnitCount, +Degrees:list, +Links:list(dict), -Families:list(dict)) is det.
%
%   Links span the pairs, strongest first. Degrees is as graph_degrees/2 gives
%   it. A family has the ids of its `members`, its `links`, and the number of its
%   `pairs`. Link N joins member N + 1, on its right, to an earlier one. A family
%   starts with its best link, and the family with the best of those comes first.

families(UnitCount, Degrees, Links, Families) :-
    compound_name_arity(Sets, sets, UnitCount),
    maplist(link_pair, Links, Spanning),
    maplist(joins(Sets), Spanning),
    term_variables(Sets, Unlabelled),
    foldl(number_label, Unlabelled, 1, _),
    maplist(labelled_degree(Sets), Degrees, Ends),
    keysort(Ends, SortedEnds),
    group_pairs_by_key(SortedEnds, Counts),
    maplist(labelled_link(Sets), Spanning, Links, Labelled),
    keysort(Labelled, SortedLinks),
    group_pairs_by_key(SortedLinks, Groups),
    maplist(family, Counts, Groups, Keyed),
    sort(1, @>=, Keyed, Sorted),
    pairs_values(Sorted, Families).

number_label(Number, Number, Next) :-
    Next is Number + 1.

labelled_degree(Sets, Id-Degree, Label-Degree) :-
    arg(Id, Sets, Label).

labelled_link(Sets, [Id|_], Link, Label-Link) :-
    arg(Id, Sets, Label).

family(Label-Degrees, Label-Own, Best-family{members: [Root|Others], pairs: Count, links: Links}) :-
    sum_list(Degrees, Ends),
    Count is Ends // 2,
    map_list_to_pairs(merit, Own, Merits),
    sort(1, @>=, Merits, Ranked),
    Ranked = [Best-_|_],
    foldl(both_ways, Ranked, Arcs, []),
    Arcs = [Root-_|_],
    keysort(Arcs, Sorted),
    group_pairs_by_key(Sorted, Grouped),
    list_to_assoc(Grouped, Outgoing),
    descend(Outgoing, none, Root, Links, []),
    maplist(right_id, Links, Others).

merit(Link, Link.similarity-Link.size).

right_id(Link, Link.right.id).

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
    { right_id(Link, Child) },
    (   { Child == Parent }
    ->  []
    ;   [Link],
        descend(Outgoing, Id, Child)
    ).
