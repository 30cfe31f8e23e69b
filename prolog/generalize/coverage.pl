:- module(generalize_coverage,
          [ coverage/4,                 % :Clause, +Facts, +Examples, -Covered
            coverage/5,                 % :Clause, +Facts, +Examples, -Covered, +Options
            armg/4,                     % :Clause, +Facts, +Example, -General
            armg/5                      % :Clause, +Facts, +Example, -General, +Options
          ]).
:- use_module(library(apply), [foldl/4]).
:- use_module(library(lists), [member/2]).
:- use_module(library(option), [option/3]).
:- use_module(internal/core, []).
:- use_module(internal/rules/limits, [within_limits/3]).
:- use_module(internal/rules/runner, []).
:- use_module(internal/rules/walk, [control/4]).

/** <module> Which examples a clause covers

library(generalize/ilp) exports these predicates too.
*/

:- meta_predicate
    coverage(:, +, +, -),
    coverage(:, +, +, -, +),
    armg(:, +, +, -),
    armg(:, +, +, -, +),
    limited(+, +, -, 0).

:- core_options(coverage/5, 5, coverage).
:- core_options(armg/5, 5, armg).

%!  coverage(:Clause, +Facts, +Examples:list, -Covered:list) is det.
%!  coverage(:Clause, +Facts, +Examples:list, -Covered:list, +Options:list) is det.
%
%   Covered are the ground Examples, in their order, for which Clause succeeds.
%   Facts is a list of ground facts, or a handle from prepare_goal/2.
%
%   A body literal whose predicate has a fact in Facts is looked up there. Any
%   other is called in the module of Clause, with the variables bound that the
%   literals to its left bind, and its errors come through. `\+ G` holds when G,
%   read the same way, does not. What a rule, findall/3 or once/1 calls is found
%   in the database and not in Facts. An `undefined` answer covers nothing.
%
%   If the definitions of the rules show them to be pure, a call is left out
%   when it can make no difference, and with it any error that it would raise.
%   Otherwise the rules get exactly the calls that call/1 would make.
%
%   The options are `modulo` and the limits of lcg/4, and
%
%     - at_most(+Count)
%       Stops when so many are covered, and does not check the later Examples.
%     - pure(+Bool)
%       With `true`, you vouch that every rule's answers depend on its arguments
%       alone, and that its side effects do not matter.
%     - threads(+Count)
%       Shares out the examples, if Clause calls no rule.
%     - statistics(-Dict)
%       As for lcg/4. Its `steps` leave out the inferences of the rules.
%
%   @error resource_error(time_limit) or resource_error(step_limit) if a limit
%   comes before the answer, whatever a rule catches.

coverage(Qualified, Facts, Examples, Covered) :-
    strip_module(Qualified, Module, Clause),
    generalize_core:core_coverage(Module, Clause, Facts, Examples, Covered, []).

coverage(Qualified, Facts, Examples, Covered, Given) :-
    strip_module(Qualified, Module, Clause),
    limited(coverage, Given, Options, generalize_core:core_coverage(Module, Clause, Facts, Examples, Found, Options)),
    Covered = Found.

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
%   variable's binding. The options are `modulo`, `pure` and the limits, as for
%   coverage/5, and
%
%     - modes(+Modes)
%       As for bottom_clause/4. A literal goes, without being run, if nothing
%       that stays binds its inputs.

armg(Qualified, Facts, Example, General) :-
    strip_module(Qualified, Module, Clause),
    generalize_core:core_armg(Module, Clause, Facts, Example, General, []).

armg(Qualified, Facts, Example, General, Given) :-
    strip_module(Qualified, Module, Clause),
    limited(armg, Given, Options, generalize_core:core_armg(Module, Clause, Facts, Example, Found, Options)),
    General = Found.

% Goal gets its options as a checked list. The margin is for loading a library and rewriting a body.
limited(Name, Given, Options, Goal) :-
    generalize_core:core_checked_options(Name, 5, Name, Given, Options),
    option(time_limit(Seconds), Options, inf),
    option(step_limit(Steps), Options, inf),
    ( number(Steps), Steps < 1.0e15 -> Inferences is Steps + 100 000 ; Inferences = inf ),
    within_limits(limits(Seconds, Inferences), Name/5-'The limit came while a rule was running: raise ~w', Goal).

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
