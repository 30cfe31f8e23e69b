:- module(generalize_runner,
          [ true_answer/2               % +Indicator, :Goal
          ]).
:- use_module(library(apply), [include/3, maplist/2, maplist/3]).
:- use_module(library(lists), [append/3]).
:- use_module(library(option), [option/2]).
:- use_module(library(prolog_code), [comma_list/2]).
:- use_module(library(wfs), [call_delays/2]).
:- use_module('../core', []).
:- use_module('../../matching', [each_substitution/4, generalizes/3]).
:- use_module('../messages', [refuse/3]).
:- use_module(questions, [goal_trust/2]).
:- use_module(walk, [conjuncts//1, control/4]).

/** <module> Runs the user's rules and bodies for coverage/4 and armg/4

The core runs a clause as long as its rules are pure and every value is ground.
Any other body is rewritten here as a Prolog goal, which looks the facts up in
the core, and so makes exactly the calls that call/1 would.
*/

:- meta_predicate
    true_answer(+, 0),
    call_watchfully(0, -),
    call_tentatively(0, -).

:- public call_watchfully/2, call_tentatively/2, program/6, run_program/2.
:- public fact/3, equal/3, identical/3, may_hold/3, holds/4.

                 /*******************************
                 *         SINGLE CALLS         *
                 *******************************/

%!  true_answer(+Indicator, :Goal) is nondet.
%
%   The answers of Goal that are not `undefined` in the well-founded semantics.

true_answer(Indicator, Goal) :-
    answer(Indicator, Goal, Delays),
    Delays == true.

% A table that is still being filled has Goal wait for its answers, with shift/1. But the caller
% needs them all now, as \+ does. Only then is reset/3 used: inside it, call/1 interprets a body,
% which is slow, and wrong for a cut in a negation.
answer(Indicator, Goal, Delays) :-
    (   '$tbl_scc'(_)
    ->  reset(call_delays(Goal, Delays), Ball, Continuation),
        ( Continuation == 0 -> true ; refuse_shift(Indicator, Goal, Ball) )
    ;   catch(call_delays(Goal, Delays), error(existence_error(reset, Ball), _),
              refuse_shift(Indicator, Goal, Ball))
    ).

refuse_shift(Indicator, Goal, Ball) :-
    (   compound(Ball),
        compound_name_arity(Ball, call_info, _)
    ->  refuse(Indicator, permission_error(call, incomplete_table, Goal),
               'A rule needs a table that is still being filled by the caller: complete it first')
    ;   refuse(Indicator, permission_error(shift, continuation, Ball),
               'A rule may not leave with shift/1: put the reset/3 inside the rule')
    ).

%   call_watchfully(:Goal, -GaveUp) is nondet.
%
%   GaveUp is bound at an undefined answer, which leaves the example to run_program/2.

call_watchfully(Goal, GaveUp) :-
    answer(coverage/5, Goal, Delays),
    ( Delays == true -> true ; GaveUp = true ).

%   call_tentatively(:Goal, -GaveUp) is nondet.
%
%   For a harmless Goal, with values that the clause might never give it. GaveUp is bound in place
%   of an error or a long wait.

call_tentatively(Goal, GaveUp) :-
    catch(call_with_inference_limit(Goal, 100 000, Result), error(Formal, Context), Result = raised),
    (   Result == raised,
        \+ comes_from_values(Formal)
    ->  throw(error(Formal, Context))
    ;   memberchk(Result, [raised, inference_limit_exceeded])
    ->  GaveUp = true
    ;   true
    ).

% A signal may throw other errors.
comes_from_values(Formal) :-
    callable(Formal),
    functor(Formal, Name, _),
    memberchk(Name, [ instantiation_error, uninstantiation_error, type_error, domain_error, evaluation_error,
                      representation_error, existence_error, determinism_error, occurs_check, syntax_error,
                      resource_error ]).

                 /*******************************
                 *         WHOLE BODIES         *
                 *******************************/

%   program(+Module, +Head, +Body:list, +Handle, +Options, -Program) is det.

program(Module, Head0, Body0, Handle, Given, program(Example, Module:(Match, Goal))) :-
    copy_term_nat(Head0-Body0, Head-Body),
    include(holds_for_parts, Given, Options),
    ( option(modulo(Laws), Options), Laws \== [] -> Lawful = [modulo(Laws)] ; Lawful = [] ),
    ( Lawful == [] -> Match = (Head = Example) ; Match = generalize_runner:equal(Head, Example, Lawful) ),
    comma_list(Conjunction, [true|Body]),
    Context = context(Module, Handle, Lawful, Options, Splits),
    % A plain body comes here only when the core could not run it, nor then a part of it.
    ( is_plain(Context, Conjunction) -> Splits = false ; Splits = true ),
    rewritten(Context, last, Conjunction, Goal).

holds_for_parts(Option) :-
    functor(Option, Name, 1),
    memberchk(Name, [modulo, pure, step_limit, memory_limit]).

%   run_program(+Program, +Example) is semidet.

run_program(program(Own, Goal), Example) :-
    \+ \+ ( Own = Example, true_answer(coverage/5, Goal) ).

%   rewritten(+Context, +Place, +Body, -Goal) is det.
%
%   Place is `last` if only the existence of an answer to Body matters, and otherwise `inner`.

rewritten(Context, Place, Body, Goal) :-
    phrase(conjuncts(Body), Literals),
    runs(Literals, Context, Place, Goals),
    comma_list(Goal, Goals).

% Prolog may thrash on a long run of plain literals, so the core says first if it has a solution.
runs([], _, _, []).
runs([First|Literals], Context, Place, Goals) :-
    Context = context(Module, Handle, Lawful, Options, Splits),
    ( Splits == true -> plain_prefix([First|Literals], Context, Run, Rest) ; Run = [First|Literals], Rest = [] ),
    (   Run == []
    ->  literal(Context, First, Goal),
        Goals = [Goal|More],
        runs(Literals, Context, Place, More)
    ;   maplist(literal(context(Module, Handle, Lawful, Options, false)), Run, Plain),
        (   ( Splits == false ; length(Run, Length), Length < 8 )
        ->  append(Plain, More, Goals)
        ;   Rest == [],
            Place == last
        ->  comma_list(Whole, Plain),
            Goals = [generalize_runner:holds(Module:Run, Handle, Options, Module:Whole)|More]
        ;   append([generalize_runner:may_hold(Module:Run, Handle, Options)|Plain], More, Goals)
        ),
        runs(Rest, Context, Place, More)
    ).

plain_prefix(Literals, Context, Run, Rest) :-
    (   Literals = [Literal|More],
        is_plain(Context, Literal)
    ->  Run = [Literal|Others],
        plain_prefix(More, Context, Others, Rest)
    ;   Run = [],
        Rest = Literals
    ).

% A *plain* goal is one that the core runs: it has no cut, no branch and no opaque rule.
is_plain(Context, Goal) :-
    nonvar(Goal),
    (   control(Goal, Parts, Kind, _)
    ->  ( Kind = (_, _) ; Kind = (\+ _) ),
        maplist(is_plain(Context), Parts)
    ;   is_looked_up(Context, Goal)
    ->  true
    ;   Context = context(Module, _, _, Options, _),
        strip_module(Module:Goal, _, Bare),
        Bare \== !,
        \+ ( nonvar(Bare), control(Bare, _, _, _) ),
        ( option(pure(true), Options) -> true ; goal_trust(Module:Goal, Trust), Trust \== opaque )
    ),
    !.

literal(Context, Literal, Goal) :-
    Context = context(_, Handle, Lawful, _, _),
    (   var(Literal)
    ->  Goal = call(Literal)
    ;   control(Literal, Parts, Goal, Goals)
    ->  ( Goal = (\+ _) -> Place = last ; Place = inner ),
        maplist(part(Context, Place), Parts, Goals)
    ;   is_looked_up(Context, Literal)
    ->  ( Lawful == [] -> Goal = generalize_core:core_fact(Literal) ; Goal = generalize_runner:fact(Literal, Handle, Lawful) )
    ;   Lawful \== [],
        modulo_laws(Literal, Lawful, Equation)
    ->  Goal = Equation
    ;   Goal = Literal
    ).

% The arrow of an if-then-else must stay where it is.
part(Context, Place, Part, Goal) :-
    ( nonvar(Part), Part \= (_, _) -> literal(Context, Part, Goal) ; rewritten(Context, Place, Part, Goal) ).

modulo_laws(A = B, Lawful, generalize_runner:equal(A, B, Lawful)).
modulo_laws(A \= B, Lawful, \+ generalize_runner:equal(A, B, Lawful)).
modulo_laws(A == B, Lawful, generalize_runner:identical(A, B, Lawful)).
modulo_laws(A \== B, Lawful, \+ generalize_runner:identical(A, B, Lawful)).

is_looked_up(context(_, Handle, Lawful, _, _), Literal) :-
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
    ),
    generalizes([Skeleton], Handle, Lawful).

                 /*******************************
                 *    CALLED BY A NEW BODY      *
                 *******************************/

fact(Literal, Facts, Lawful) :-
    acyclic_term(Literal),
    each_substitution([Literal], Facts, Substitution, Lawful),
    maplist(call, Substitution).

equal(A, B, Lawful) :-
    (   cyclic_term(A-B)
    ->  A = B
    ;   ground(B)
    ->  fact(term(A), [term(B)], Lawful)
    ;   ground(A)
    ->  fact(term(B), [term(A)], Lawful)
    ;   A = B
    ).

identical(A, B, Lawful) :-
    ( ground(A-B) -> once(equal(A, B, Lawful)) ; A == B ).

may_hold(Run, Handle, Options) :-
    holds(Run, Handle, Options, true).

% The core knows neither constraints nor cyclic terms.
holds(Module:Run, Handle, Options, Otherwise) :-
    (   acyclic_term(Run),
        term_attvars(Run, [])
    ->  generalize_core:core_coverage(Module, (run :- Run), Handle, [run], [_], Options)
    ;   call(Otherwise)
    ).
