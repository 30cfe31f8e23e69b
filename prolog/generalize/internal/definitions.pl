:- module(generalize_definitions,
          [ is_provided/2               % +Name, +Arity
          ]).

/** <module> What the core asks about the running program */

:- public may_compute/2.
:- dynamic known/3.
:- volatile known/3.

%   may_compute(+Name, +Arity) is semidet.
%
%   The predicate is built in, can be autoloaded, or has a rule in some module. A clause does not
%   say where it will run, so every module counts.

may_compute(Name, Arity) :-
    ( is_provided(Name, Arity) -> true ; has_rule(Name, Arity) ).

%!  is_provided(+Name, +Arity) is semidet.
%
%   The predicate is built in, or can be autoloaded. To ask the library's index takes as long as a
%   small reduction, so the answers are kept.

is_provided(Name, Arity) :-
    (   known(Name, Arity, Provided)
    ->  true
    ;   ( provides(Name, Arity) -> Provided = true ; Provided = false ),
        assertz(known(Name, Arity, Provided))
    ),
    Provided == true.

provides(call, _).
provides(Name, Arity) :-
    current_predicate(system:Name/Arity).
provides(Name, Arity) :-
    functor(Head, Name, Arity),
    predicate_property(generalize_definitions:Head, autoload(_)).

has_rule(Name, Arity) :-
    functor(Head, Name, Arity),
    current_predicate(Module:Name/Arity),
    '$c_current_predicate'(_, Module:Head),     % cheaply skips the modules that only inherit it
    \+ predicate_property(Module:Head, number_of_rules(0)),
    !.
