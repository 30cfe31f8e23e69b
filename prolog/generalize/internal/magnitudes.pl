:- module(generalize_magnitudes, []).
:- use_module(library(apply), [foldl/4, foldl/5, maplist/2]).
:- use_module(library(pairs), [group_pairs_by_key/2]).

/** <module> Orders numbers of all kinds by their exact magnitude, for the core */

:- public magnitude_ranks/2.

%!  magnitude_ranks(+Constants:list, -Ranks:list) is det.
%
%   The rank of a number is an integer that grows with its magnitude. NaN is
%   above infinity. Any other constant has the rank `none`.

magnitude_ranks(Constants, Ranks) :-
    foldl(keyed_rank, Constants, Ranks, Pairs, []),
    keysort(Pairs, Sorted),
    group_pairs_by_key(Sorted, Groups),
    foldl(rank_group, Groups, 0, _).

keyed_rank(Constant, Rank) -->
    (   { number(Constant) }
    ->  { magnitude(Constant, Key) },
        [Key-Rank]
    ;   { Rank = none }
    ).

% In the standard order, the atoms infinite and nan come after all numbers.
magnitude(Number, Key) :-
    (   float(Number),
        float_class(Number, Class),
        memberchk(Class, [infinite, nan])
    ->  Key = Class
    ;   Key is abs(rational(Number))
    ).

rank_group(_-Ranks, Rank, Next) :-
    maplist(=(Rank), Ranks),
    Next is Rank + 1.
