:- module(generalize_definitions, []).

/** <module> What the core asks about the running program */

:- public may_compute/2.

%   may_compute(+Name, +Arity) is semidet.
%
%   The predicate is built in, can be autoloaded, or has a rule in some module. A clause does not
%   say where it will run, so every module counts.

may_compute(call, _) :- !.
may_compute(Name, Arity) :-
    functor(Head, Name, Arity),
    (   current_predicate(Module:Name/Arity),
        \+ predicate_property(Module:Head, number_of_rules(0))
    ;   predicate_property(user:Head, autoload(_))
    ),
    !.
