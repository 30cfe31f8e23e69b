:- module(test_programs,
          [ random_program/3,           % +Kind, -Program, -Entry
            random_instance/2,          % +Goal, -Query
            behaviours/4                % +Program, +Queries, +Inferences, -Behaviours
          ]).
:- use_module(library(apply)).
:- use_module(library(dif), []).
:- use_module(library(lists)).
:- use_module(library(modules)).
:- use_module(library(prolog_code)).
:- use_module(library(random)).

/** <module> Random programs, and what Prolog makes of them */

:- public load/2, behaviour/4.

% Kind is `pure` or `built_ins`, or `pipeline` for walks over a tree that feed each other.
random_program(pipeline, Program, e(_, _)) :-
    !,
    findall(Clause, ( member(Name, [p, q]), walk_clause(Name, Clause) ), Clauses),
    random_member(Body, [ (p(X, T), q(T, Y)), (p(X, T), p(T, Y)), (q(T, Y), p(X, T)),
                          (p(X, T), p(X, U), q(T, Y), q(U, _)) ]),
    Program = [(e(X, Y) :- Body)|Clauses].
random_program(Kind, Program, Entry) :-
    findall(Clause,
            (   member(Head, [p(_), q(_, _), r(_, _)]),
                random_between(1, 3, Count),
                between(1, Count, _),
                program_clause(Kind, Head, Clause)
            ),
            Program),
    own_literal([_, _], Entry).

walk_clause(Name, (Head :- Body)) :-
    member(Input-Parts, [a-[], s(X)-[X], c(X, Y)-[X, Y]]),
    random_member(Copies, [1, 1, 1, 1, 1, 2]),
    between(1, Copies, _),
    random_permutation(Parts, Shuffled),
    maplist(walk_call(Name), Shuffled, Results, Calls),
    (   Results = [A, B] -> random_member(Output, [c(A, B), c(B, A), c(A, B), s(A), c(A, A)])
    ;   Results = [A] -> random_member(Output, [s(A), s(A), A, c(A, a), s(s(A))])
    ;   random_member(Output, [a, a, s(a), _])
    ),
    Head =.. [Name, Input, Output],
    comma_list(Body, [true|Calls]).

walk_call(Name, Part, Result, Call) :-
    Call =.. [Name, Part, Result].

program_clause(Kind, Head, Clause) :-
    Pool = [_, _, _],
    fill(Pool, 2, Head),
    random_member(Length, [0, 0, 1, 1, 2, 2, 3]),
    length(Literals, Length),
    maplist(body_literal(Kind, Pool), Literals),
    ( Literals == [] -> Clause = Head ; comma_list(Body, Literals), Clause = (Head :- Body) ).

body_literal(Kind, Pool, Literal) :-
    (   ( Kind == pure ; maybe(0.5) )
    ->  own_literal(Pool, Literal)
    ;   maplist(program_term(Pool, 1), [A, B]),
        maplist(random_member, [X, Y], [Pool, Pool]),
        maplist(own_literal(Pool), [P, Q]),
        random_member(Literal,
                      [ X = A, X = Y, A == B, A \== B, X \= A, var(X), nonvar(X), atom(X), ground(A),
                        X is Y + 1, X < 2, functor(X, _, Y), X =.. [s, Y], arg(1, A, X), write(x),
                        write(y), fail, \+ P, ( P -> Q ; X = A ), ( P ; Q ), ( P *-> true ; Q ),
                        once(P), call(P), findall(X, P, Y), catch(P, error(_, _), Q), dif(X, A)
                      ])
    ).

own_literal(Pool, Literal) :-
    random_member(Literal, [p(_), q(_, _), r(_, _)]),
    fill(Pool, 1, Literal).

fill(Pool, Depth, Skeleton) :-
    term_variables(Skeleton, Arguments),
    maplist(program_term(Pool, Depth), Arguments).

program_term(Pool, Depth, Term) :-
    (   Depth > 0,
        maybe(0.3)
    ->  random_member(Term, [s(_), c(_, _)]),
        Below is Depth - 1,
        fill(Pool, Below, Term)
    ;   maybe(0.75)
    ->  random_member(Term, Pool)
    ;   random_member(Term, [a, a, 0])
    ).

random_instance(Goal, Query) :-
    copy_term(Goal, Query),
    term_variables(Query, Variables),
    foldl(query_term([_, _]), Variables, 0.2, _).

% The first variable is most often an input, and the others outputs.
query_term(Pool, Term, Unbound, 0.7) :-
    (   maybe(Unbound)
    ->  random_member(Term, Pool)
    ;   random_member(Term, [a, 0, s(a), s(_), c(a, a), c(s(a), c(a, s(a))), s(c(a, _))])
    ).

% For each query, its answers, its error if any and its output; or `endless`, after Inferences.
behaviours(Program, Queries, Inferences, Behaviours) :-
    in_temporary_module(Module, test_programs:load(Module, Program),
                        maplist(test_programs:behaviour(Module, Inferences), Queries, Behaviours)).

% The limit on inferences must not fall within autoloading.
load(Module, Program) :-
    Module:import(dif:dif/2),
    forall(member(Clause, Program), assertz(Module:Clause)).

behaviour(Module, Inferences, Query, Behaviour) :-
    with_output_to(string(Output),
                   call_with_inference_limit(findall(Event, event(Module, Query, Event), Events),
                                             Inferences, End)),
    ( End == inference_limit_exceeded -> Behaviour = endless ; Behaviour = Events-Output ).

event(Module, Query, Event) :-
    catch(( Module:Query, copy_term_nat(Query, Event), write(;) ),
          error(Formal, _),
          Event = error(Formal)).
