:- module(generalize_coverage,
          [ coverage/4,                 % :Clause, +Facts, +Examples, -Covered
            coverage/5,                 % :Clause, +Facts, +Examples, -Covered, +Options
            armg/4,                     % :Clause, +Facts, +Example, -General
            armg/5                      % :Clause, +Facts, +Example, -General, +Options
          ]).
:- use_module(library(apply), [foldl/4, maplist/2, maplist/3]).
:- autoload(library(time), [alarm/4, remove_alarm/1]).
:- use_module(core, []).
:- use_module(matching, [each_substitution/4, generalizes/3]).

/** <module> Which examples a clause covers

library(generalize/ilp) exports these predicates.

The core runs a clause as long as every value is ground. For the rest, such as
a cut or a rule that leaves a variable unbound, it has the body rewritten here
as a Prolog goal, in which each literal of the facts is a call of fact/3.
*/

:- meta_predicate
    coverage(:, +, +, -),
    coverage(:, +, +, -, +),
    armg(:, +, +, -),
    armg(:, +, +, -, +),
    within_time_limit(+, +, 0),
    call_tentatively(0, -).

:- core_options(coverage/5, 5, coverage).
:- core_options(armg/5, 5, armg).

:- public call_tentatively/2, program/6, run_program/2, fact/3.

%!  coverage(:Clause, +Facts, +Examples:list, -Covered:list) is det.
%!  coverage(:Clause, +Facts, +Examples:list, -Covered:list, +Options:list) is det.
%
%   Covered are the ground Examples, in their order, for which Clause succeeds.
%   Facts is a list of ground facts, or a handle from prepare_goal/2.
%
%   A body literal whose predicate has a fact in Facts is looked up there. Any
%   other is called in the module of Clause, with the variables bound that the
%   literals to its left bind, and its errors come through. `\+ G` holds when G,
%   read the same way, does not. Rules are taken to be pure: a call is left out
%   if its answers are known, or can make no difference.
%
%   The options are `modulo` and the limits of lcg/4, and
%
%     - at_most(+Count)
%       Stops when so many are covered.
%     - threads(+Count)
%       Shares out the examples, if Clause calls no rule.
%
%   @error resource_error(time_limit) or resource_error(step_limit) if a limit
%   comes before the answer.

coverage(Qualified, Facts, Examples, Covered) :-
    strip_module(Qualified, Module, Clause),
    generalize_core:core_coverage(Module, Clause, Facts, Examples, Covered, []).

coverage(Qualified, Facts, Examples, Covered, Options) :-
    strip_module(Qualified, Module, Clause),
    within_time_limit(coverage, Options,
                      generalize_core:core_coverage(Module, Clause, Facts, Examples, Covered, Options)).

%!  armg(:Clause, +Facts, +Example, -General) is semidet.
%!  armg(:Clause, +Facts, +Example, -General, +Options:list) is semidet.
%
%   General is ProGolem's asymmetric generalization of Clause, which covers
%   Example in the sense of coverage/4. From the left, each literal goes with
%   which the clause so far would not cover Example; and then each that no chain
%   of variables links to the head. General has the variables of Clause. Fails
%   if the head does not match Example.
%
%   A literal also goes if it raises an instantiation error after losing a
%   variable's binding. The options are the limits of lcg/4, and
%
%     - modes(+Modes)
%       As for bottom_clause/4. A literal goes, without being run, if nothing
%       that stays binds its inputs.

armg(Clause, Facts, Example, General) :-
    armg(Clause, Facts, Example, General, []).

armg(Qualified, Facts, Example, General, Options) :-
    strip_module(Qualified, Module, Clause),
    within_time_limit(armg, Options,
                      generalize_core:core_armg(Module, Clause, Facts, Example, General, Options)).

% The core can't look at the clock while a rule runs.
within_time_limit(Name, Options, Goal) :-
    (   Options \== [],
        generalize_core:core_checked_options(Name, 5, Name, Options, List),
        memberchk(time_limit(Seconds), List),
        number(Seconds),
        Seconds < 1.0e9
    ->  Error = error(resource_error(time_limit),
                      context(generalize:Name/5, 'The limit came while a rule was running: raise time_limit')),
        Delay is Seconds + 0.01,
        setup_call_cleanup(alarm(Delay, throw(Error), Alarm, []), once(Goal), remove_alarm(Alarm))
    ;   once(Goal)
    ).

                 /*******************************
                 *      CALLED BY THE CORE      *
                 *******************************/

%   call_tentatively(:Goal, -GaveUp) is nondet.
%
%   For values that the clause, run from the left, might never give Goal. GaveUp
%   is bound in place of an error or a long wait.

call_tentatively(Goal, GaveUp) :-
    catch(call_with_inference_limit(Goal, 100 000, Result), error(_, _), GaveUp = true),
    (   Result == inference_limit_exceeded
    ->  GaveUp = true
    ;   true
    ).

%   program(+Module, +Head:list, +Body:list, +Handle, +Laws, -Program) is det.

program(Module, Head0, Body0, Handle, Laws, Head-(Module:Goal)) :-
    copy_term_nat(Head0-Body0, Head-Body),
    foldl(conjoined, Body, Conjunction, true),
    rewritten(Conjunction, Handle, [modulo(Laws)], Goal).

conjoined(Literal, (Literal, Rest), Rest).

%   run_program(+Program, +Values:list) is semidet.

run_program(Head-Goal, Values) :-
    \+ \+ ( Head = Values, call(Goal) ).

rewritten(Literal, Handle, Options, Goal) :-
    (   var(Literal)
    ->  Goal = call(Literal)
    ;   control(Literal, Parts, Goal, Goals)
    ->  maplist(rewritten_part(Handle, Options), Parts, Goals)
    ;   skeleton(Literal, Skeleton),
        generalizes([Skeleton], Handle, Options)
    ->  Goal = generalize_coverage:fact(Literal, Handle, Options)
    ;   Goal = Literal
    ).

rewritten_part(Handle, Options, Literal, Goal) :-
    rewritten(Literal, Handle, Options, Goal).

control((A, B), [A, B], (C, D), [C, D]).
control((A ; B), [A, B], (C ; D), [C, D]).
control('|'(A, B), [A, B], (C ; D), [C, D]).
control((A -> B), [A, B], (C -> D), [C, D]).
control((A *-> B), [A, B], (C *-> D), [C, D]).
control(\+ A, [A], \+ B, [B]).
control(not(A), [A], \+ B, [B]).

skeleton(Literal, Skeleton) :-
    (   Literal = _:Inner
    ->  Skeleton = _:Bare
    ;   Inner = Literal,
        Skeleton = Bare
    ),
    (   compound(Inner)
    ->  compound_name_arity(Inner, Name, Arity),
        compound_name_arity(Bare, Name, Arity)
    ;   atom(Inner),
        Bare = Inner
    ).

fact(Literal, Handle, Options) :-
    each_substitution([Literal], Handle, Substitution, Options),
    maplist(call, Substitution).
