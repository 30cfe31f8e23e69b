:- module(generalize_clones_graph,
          [ copies_graph/3,             % +Classes, +Edges, -Graph
            pairs_graph/3,              % +UnitCount, +Pairs, -Graph
            graph_pairs/2,              % +Graph, -Pairs
            connecting_pairs/2,         % +Graph, -Pairs
            graph_degrees/2,            % +Graph, -Degrees
            graph_classes/3,            % +Graph, -Classes, -Neighbours
            strongest_first/2           % +Pairs, -Sorted
          ]).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(assoc), [get_assoc/3, ord_list_to_assoc/2]).
:- use_module(library(lists), [clumped/2, member/2]).
:- use_module(library(pairs), [pairs_keys/2, pairs_values/2]).

/** <module> All pairs of clones, without listing them

N copies of a unit make N(N-1)/2 pairs. So the copies form one *class*, and an
*edge* C-D-Similarity, with C =< D, stands for each pair of a member of C and one
of D that are on different *sides*. A unit is its own side, or with the option
`across` its argument is. A pair is [LowId, HighId, Similarity].
*/

%!  copies_graph(+Classes:list(list(pair)), +Edges:list, -Graph) is det.
%
%   A class lists its members as Id-Side, ascending.

copies_graph(Lists, Edges, graph(Classes, Edges)) :-
    maplist(class, Lists, Described),
    compound_name_arguments(Classes, classes, Described).

class(Members, class(Members, Anchors, Count, BySide)) :-
    Members = [First|_],
    First = _-Side,
    (   member(Id-Other, Members),
        Other \== Side
    ->  Anchors = [First, Id-Other]
    ;   Anchors = [First]
    ),
    length(Members, Count),
    pairs_values(Members, Sides),
    msort(Sides, Sorted),
    clumped(Sorted, Counts),
    ord_list_to_assoc(Counts, BySide).

%!  pairs_graph(+UnitCount, +Pairs:list, -Graph) is det.

pairs_graph(UnitCount, Pairs, Graph) :-
    findall([Id-Id], between(1, UnitCount, Id), Classes),
    maplist(pair_edge, Pairs, Edges),
    copies_graph(Classes, Edges, Graph).

pair_edge([Low, High, Similarity], Low-High-Similarity).

%!  graph_pairs(+Graph, -Pairs:list) is det.
%
%   The strongest first.

graph_pairs(Graph, Pairs) :-
    findall(Pair,
            ( arc(Graph, class(Members, _, _, _), class(Others, _, _, _), Similarity),
              pair(Members, Others, Similarity, Pair),
              Pair = [From, To, _],
              From < To
            ),
            Unsorted),
    strongest_first(Unsorted, Pairs).

%!  connecting_pairs(+Graph, -Pairs:list) is det.
%
%   Few pairs, the strongest first, among which are all that Kruskal's algorithm
%   would take from the whole list. Each member is paired with the *anchors* of
%   the other class: its first members on two different sides. Any other pair
%   closes a cycle of pairs with lower ids.

connecting_pairs(Graph, Pairs) :-
    findall([Low, High, Similarity],
            ( arc(Graph, class(Members, _, _, _), class(_, Anchors, _, _), Similarity),
              pair(Members, Anchors, Similarity, [From, To, _]),
              Low is min(From, To),
              High is max(From, To)
            ),
            Unsorted),
    strongest_first(Unsorted, Pairs).

% Each edge, both ways.
arc(graph(Classes, Edges), From, To, Similarity) :-
    member(C-D-Similarity, Edges),
    arg(C, Classes, One),
    arg(D, Classes, Other),
    ( From = One, To = Other ; C =\= D, From = Other, To = One ).

pair(Members, Others, Similarity, [From, To, Similarity]) :-
    member(From-Side, Members),
    member(To-OtherSide, Others),
    Side \== OtherSide.

%!  graph_degrees(+Graph, -Degrees:list(pair)) is det.
%
%   The counts of the entries Id-Count of a unit add up to its number of pairs.

graph_degrees(Graph, Degrees) :-
    findall(Id-Degree,
            ( arc(Graph, class(Members, _, _, _), class(_, _, Count, BySide), _),
              member(Id-Side, Members),
              ( get_assoc(Side, BySide, Same) -> Degree is Count - Same ; Degree = Count ),
              Degree > 0
            ),
            Degrees).

%!  graph_classes(+Graph, -Classes:list(list), -Neighbours:list(pair)) is det.
%
%   Classes has the ids of each class. Neighbours has C-D for each edge, both ways.

graph_classes(graph(Described, Edges), Classes, Neighbours) :-
    findall(Ids, ( arg(_, Described, class(Members, _, _, _)), pairs_keys(Members, Ids) ), Classes),
    findall(Arc, ( member(C-D-_, Edges), member(Arc, [C-D, D-C]) ), Arcs),
    sort(Arcs, Neighbours).

%!  strongest_first(+Pairs:list, -Sorted:list) is det.
%
%   Without repeats. The order is total.

strongest_first(Pairs, Sorted) :-
    sort(Pairs, ById),
    sort([2, 2, 1], @>=, ById, Sorted).
