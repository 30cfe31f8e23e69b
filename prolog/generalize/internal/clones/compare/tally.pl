:- module(generalize_clones_tally,
          [ new_tally/2,                % +Wanted, -Tally
            tallied/3,                  % +Tally, :Call, +Options
            unify_statistics/1          % +Tally
          ]).
:- use_module(library(apply), [foldl/4, maplist/2]).

/** <module> Adds up the statistics of the core's calls in one scan

A tally is `none` if no one has asked for statistics, so that the core counts
nothing. Otherwise it is tally(Wanted, Start, Total), whose Total changes in place.
*/

:- meta_predicate tallied(+, 1, +).

%!  new_tally(+Wanted:list, -Tally) is det.
%
%   Wanted has the argument of each option statistics/1.

new_tally(Wanted, Tally) :-
    (   Wanted == []
    ->  Tally = none
    ;   get_time(Start),
        Tally = tally(Wanted, Start, statistics{steps: 0, bytes: 0, techniques: techniques{}})
    ).

%!  tallied(+Tally, :Call, +Options:list) is semidet.
%
%   Calls Call with Options as its last argument, and counts what it took.

tallied(Tally, Call, Options) :-
    (   Tally = tally(_, _, Before)
    ->  call(Call, [statistics(Taken)|Options]),
        add_dict(Taken, Before, Total),
        setarg(3, Tally, Total)
    ;   call(Call, Options)
    ).

add_dict(Dict, Sum0, Sum) :-
    dict_pairs(Dict, _, Pairs),
    foldl(add_entry, Pairs, Sum0, Sum).

% Each call gives its memory back, so the bytes do not add up.
add_entry(Key-Value, Sum0, Sum) :-
    (   get_dict(Key, Sum0, Old)
    ->  (   is_dict(Value)
        ->  add_dict(Value, Old, New)
        ;   Key == bytes
        ->  New is max(Old, Value)
        ;   New is Old + Value
        )
    ;   New = Value
    ),
    put_dict(Key, Sum0, New, Sum).

%!  unify_statistics(+Tally) is semidet.
%
%   The seconds are those of the whole scan, since reading the files often
%   takes longer than the core does.

unify_statistics(none).
unify_statistics(tally(Wanted, Start, Total)) :-
    get_time(End),
    Seconds is End - Start,
    put_dict(seconds, Total, Seconds, Statistics),
    maplist(=(Statistics), Wanted).
