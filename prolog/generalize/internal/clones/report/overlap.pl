:- module(generalize_clones_overlap,
          [ file_pairs/3,               % +Places, +Graph, -Rows
            argument_pairs/4            % +Arguments, +Places, +Graph, -Rows
          ]).
:- use_module('../compare/graph', [graph_classes/3]).
:- use_module(library(apply), [convlist/3, foldl/4, maplist/3]).
:- use_module(library(assoc), [get_assoc/3, list_to_assoc/2]).
:- use_module(library(lists), [append/3, member/2, nth1/3, sum_list/2]).
:- use_module(library(ordsets), [ord_union/2]).
:- use_module(library(pairs), [group_pairs_by_key/2, pairs_values/2]).
:- use_module(library(solution_sequences), [limit/2]).

/** <module> How much two files, or two arguments, share

A *holder* is a file or an argument. What it *shares* with another is the size
of its units that have a clone there. Holders with the same classes of units are
of one *kind*, and share alike: so the work is for each two kinds.
*/

most_file_pairs(20).

%!  file_pairs(+Places:list(dict), +Graph, -Rows:list(dict)) is det.
%
%   The pairs of files that share most, each with `files` and `shared`.

file_pairs(Places, Graph, Rows) :-
    most_file_pairs(Most),
    kind_pairs(file_holder, Places, Graph, KindPairs),
    findall(Loss-row{files: [File1, File2], shared: Shared},
            ( member(KindPair, KindPairs),
              limit(Most, ( holder_pair(KindPair, File1-Side1, File2-Side2, Shared), Side1 \== Side2 )),
              sum_list(Shared, Total),
              Loss is -Total
            ),
            Keyed),
    ranked(files, Keyed, Ranked),
    findall(Row, limit(Most, member(Row, Ranked)), Rows).

file_holder(Place, Place.file-Place.get(argument, Place.file)).

%!  argument_pairs(+Arguments:list(dict), +Places:list(dict), +Graph, -Rows:list(dict)) is det.
%
%   Each two of Arguments that share anything, with `arguments`, `shared` and
%   `score`: what they share over their two sizes. The highest come first.

argument_pairs([], _, _, []) :-
    !.
argument_pairs(Arguments, Places, Graph, Rows) :-
    findall(Path-Size, ( member(Argument, Arguments), _{path: Path, size: Size} :< Argument ), Pairs),
    list_to_assoc(Pairs, Sizes),
    kind_pairs(argument_holder(Sizes), Places, Graph, KindPairs),
    findall(Loss-Smallness-row{arguments: [Path1, Path2], shared: Shared, score: Score},
            ( member(KindPair, KindPairs),
              holder_pair(KindPair, Path1-Size1, Path2-Size2, Shared),
              sum_list(Shared, Total),
              Score is Total / float(Size1 + Size2),
              Loss is -Score,
              Smallness is -Total
            ),
            Keyed),
    ranked(arguments, Keyed, Rows).

argument_holder(Sizes, Place, Path-Size) :-
    get_dict(argument, Place, Path),
    get_assoc(Path, Sizes, Size).

ranked(Names, Keyed, Rows) :-
    sort([2, Names], @<, Keyed, ByName),
    keysort(ByName, Sorted),
    pairs_values(Sorted, Rows).

% In the order of their names.
holder_pair(kinds(Ours, Theirs, OurShare, TheirShare), Holder1, Holder2, Shared) :-
    findall(Holder-ours, member(Holder, Ours), Tagged, More),
    findall(Holder-theirs, ( Ours \== Theirs, member(Holder, Theirs) ), More),
    msort(Tagged, Both),
    append(_, [Holder1-Kind|Later], Both),
    member(Holder2-OtherKind, Later),
    ( Kind \== OtherKind -> true ; Ours == Theirs ),
    ( Kind == ours -> Shared = [OurShare, TheirShare] ; Shared = [TheirShare, OurShare] ).

:- meta_predicate kind_pairs(2, +, +, -).

% Gives kinds(Holders1, Holders2, Shared1, Shared2). Version 1.0.0 stored no sizes.
kind_pairs(HolderOf, Places, Graph, KindPairs) :-
    graph_classes(Graph, Classes, Neighbours),
    findall(Id-Class, ( nth1(Class, Classes, Ids), member(Id, Ids) ), Memberships),
    list_to_assoc(Memberships, ClassOf),
    findall(Holder-(Class-Size),
            ( member(Place, Places),
              _{id: Id, size: Size} :< Place,
              get_assoc(Id, ClassOf, Class),
              call(HolderOf, Place, Holder)
            ),
            Held),
    grouped(Held, Profiles),
    findall(Profile-Holder, member(Holder-Profile, Profiles), Swapped),
    grouped(Swapped, Kinds),
    reach(Kinds, Neighbours, Reach),
    findall((Kind-Other)-Size, shares(Kinds, Reach, Kind, Other, Size), Shares),
    list_to_assoc(Shares, ShareOf),
    pairs_values(Kinds, HolderLists),
    compound_name_arguments(Holders, holders, HolderLists),
    foldl(kind_pair(Holders, ShareOf), Shares, KindPairs, []).

kind_pair(Holders, ShareOf, (Kind-Other)-Size) -->
    (   { Kind =< Other, get_assoc(Other-Kind, ShareOf, Back) }
    ->  { arg(Kind, Holders, Ours), arg(Other, Holders, Theirs) },
        [kinds(Ours, Theirs, Size, Back)]
    ;   []
    ).

grouped(Pairs, Groups) :-
    msort(Pairs, Sorted),
    group_pairs_by_key(Sorted, Groups).

% For each class, the kinds that hold a clone of it.
reach(Kinds, Neighbours, Reach) :-
    findall(Class-Kind, ( nth1(Kind, Kinds, Profile-_), member(Class-_, Profile) ), Found),
    sort(Found, Sorted),
    group_pairs_by_key(Sorted, Groups),
    list_to_assoc(Groups, KindsOf),
    group_pairs_by_key(Neighbours, ByClass),
    maplist(class_reach(KindsOf), ByClass, Pairs),
    list_to_assoc(Pairs, Reach).

class_reach(KindsOf, Class-Others, Class-Kinds) :-
    convlist(value_in(KindsOf), Others, Sets),
    ord_union(Sets, Kinds).

value_in(Assoc, Key, Value) :-
    get_assoc(Key, Assoc, Value).

% Classes with the same reach are added up first: those that everyone has are most of the work.
shares(Kinds, Reach, Kind, Other, Size) :-
    nth1(Kind, Kinds, Profile-_),
    convlist(with_reach(Reach), Profile, Reached),
    sums(Reached, ByReach),
    findall(To-Sum, ( member(Others-Sum, ByReach), member(To, Others) ), Parts),
    sums(Parts, Totals),
    member(Other-Size, Totals).

with_reach(Reach, Class-Size, Kinds-Size) :-
    get_assoc(Class, Reach, Kinds).

sums(Pairs, Sums) :-
    keysort(Pairs, Sorted),
    group_pairs_by_key(Sorted, Groups),
    maplist(sum, Groups, Sums).

sum(Key-Numbers, Key-Sum) :-
    sum_list(Numbers, Sum).
