:- module(generalize_coverage,
          [ coverage/4,                 % :Clause, +Facts, +Examples, -Covered
            coverage/5,                 % :Clause, +Facts, +Examples, -Covered, +Options
            armg/4,                     % :Clause, +Facts, +Example, -General
            armg/5                      % :Clause, +Facts, +Example, -General, +Options
          ]).
:- use_module(library(apply), [foldl/4, maplist/2, maplist/3]).
:- use_module(library(lists), [member/2]).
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
    within_limits(+, +, 0),
    in_time(+, +, 0),
    in_steps(+, +, 0),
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
%   if its answers are known, or can make no difference. What they call, and
%   what findall/3 or once/1 call, is found in the database and not in Facts.
%
%   The options are `modulo` and the limits of lcg/4, and
%
%     - at_most(+Count)
%       Stops when so many are covered, and does not check the later Examples.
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
    within_limits(coverage, Options,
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
%   variable's binding. The options are `modulo` and the limits of lcg/4, and
%
%     - modes(+Modes)
%       As for bottom_clause/4. A literal goes, without being run, if nothing
%       that stays binds its inputs.

armg(Clause, Facts, Example, General) :-
    armg(Clause, Facts, Example, General, []).

armg(Qualified, Facts, Example, General, Options) :-
    strip_module(Qualified, Module, Clause),
    within_limits(armg, Options,
                  generalize_core:core_armg(Module, Clause, Facts, Example, General, Options)).

% The core can't look at its limits while a rule runs.
within_limits(Name, Options, Goal) :-
    (   Options == []
    ->  call(Goal)
    ;   generalize_core:core_checked_options(Name, 5, Name, Options, List),
        in_time(Name, List, in_steps(Name, List, Goal))
    ).

in_time(Name, Options, Goal) :-
    (   finite_limit(time_limit(Seconds), Options, 1.0e9)
    ->  limit_error(Name, time_limit, Error),
        % The core, if it is the one at work, is to be first.
        Delay is Seconds + 0.01,
        setup_call_cleanup(alarm(Delay, throw(Error), Alarm, []), Goal, remove_alarm(Alarm))
    ;   call(Goal)
    ).

% The margin is for loading a library and rewriting a body.
in_steps(Name, Options, Goal) :-
    (   finite_limit(step_limit(Steps), Options, 1.0e15)
    ->  Inferences is integer(Steps) + 100 000,
        once(call_with_inference_limit(Goal, Inferences, Result)),
        (   Result == inference_limit_exceeded
        ->  limit_error(Name, step_limit, Error),
            throw(Error)
        ;   true
        )
    ;   call(Goal)
    ).

finite_limit(Option, Options, Endless) :-
    memberchk(Option, Options),
    arg(1, Option, Value),
    number(Value),
    Value < Endless.

limit_error(Name, Limit, error(resource_error(Limit), context(generalize:Name/5, Advice))) :-
    atom_concat('The limit came while a rule was running: raise ', Limit, Advice).

                 /*******************************
                 *      CALLED BY THE CORE      *
                 *******************************/

%   call_tentatively(:Goal, -GaveUp) is nondet.
%
%   For values that the clause, run from the left, might never give Goal. GaveUp
%   is bound in place of an error or a long wait.

call_tentatively(Goal, GaveUp) :-
    catch(call_with_inference_limit(Goal, 100 000, Result), error(Formal, Context), Result = raised),
    (   Formal == resource_error(time_limit)
    ->  throw(error(Formal, Context))
    ;   memberchk(Result, [raised, inference_limit_exceeded])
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
    acyclic_term(Literal),
    each_substitution([Literal], Handle, Substitution, Options),
    maplist(call, Substitution).

                 /*******************************
                 *           SANDBOX            *
                 *******************************/

:- multifile sandbox:safe_meta/3.

% A call is as safe as the literals that it may call, which must be known beforehand.
sandbox:safe_meta(generalize_coverage:Goal, Context, Called) :-
    clause_and_options(Goal, Qualified, Options),
    % Laws could turn one goal into another.
    (   is_list(Options),
        \+ member(modulo(_), Options),
        \+ member(modulo = _, Options)
    ->  strip_module(Context:Qualified, Module, Clause),
        phrase(clause_calls(Clause, Module), Called)
    ;   Called = [_]
    ).

clause_and_options(coverage(Clause, _, _, _), Clause, []).
clause_and_options(coverage(Clause, _, _, _, Options), Clause, Options).
clause_and_options(armg(Clause, _, _, _), Clause, []).
clause_and_options(armg(Clause, _, _, _, Options), Clause, Options).

% An unbound goal stands for one that is not known.
clause_calls(Clause, Module) -->
    (   { Clause = _:_ }
    ->  [_]
    ;   { Clause = (_ :- Body) }
    ->  { is_list(Body) -> Literals = Body ; Literals = [Body] },
        foldl(body_calls(Module), Literals)
    ;   []
    ).

% A literal with no definition can only be one of the facts.
body_calls(Module, Body) -->
    (   { Body = '$goal'(_, _) }
    ->  [_]
    ;   { control(Body, Parts, _, _) }
    ->  foldl(body_calls(Module), Parts)
    ;   { Body = _:_ ; callable(Body), predicate_property(Module:Body, visible) }
    ->  [Module:Body]
    ;   []
    ).
