:- module(needs, [needs/2, on_posix/0]).

:- meta_predicate needs(0, +).

% For the condition/1 of a test, which plunit would skip without a word.
needs(Condition, Reason) :-
    (   call(Condition)
    ->  true
    ;   format(user_error, '~N% A test is skipped: ~w.~n', [Reason]),
        fail
    ).

on_posix :-
    needs(current_prolog_flag(unix, true), 'it needs the shell, links, signals or file names of POSIX').
