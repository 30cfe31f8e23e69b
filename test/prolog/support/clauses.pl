:- module(test_clauses,
          [ seeded_case/2,              % +Count, :Generator
            for_cases/3,                % +Count, :Generator, :Test
            random_literals/4,          % +Count, +Variables, +Depth, -Literals
            random_clause/3,            % +Count, +Depth, -Clause
            clause_literals/3,          % +Clause, -Head, -Literals
            plainly_generalizes/2,      % +General, +Goal
            plainly_subsumes/2,         % +Clause1, +Clause2
            all_edges/2,                % +Count, -Goal
            doubled/3,                  % +Times, +Term, -Doubled
            raises/2                    % :Goal, +Formal
          ]).
:- use_module(library(apply)).
:- use_module(library(debug)).
:- use_module(library(lists)).
:- use_module(library(prolog_code)).
:- use_module(library(random)).
:- use_module(library(varnumbers)).

/** <module> Random clauses, and subsumption by plain backtracking */

:- meta_predicate seeded_case(+, 0), for_cases(+, 0, 0), raises(0, +).

% Succeeds Count times, with the same cases on every run.
seeded_case(Count, Generator) :-
    between(1, Count, Seed),
    set_random(seed(Seed)),
    once(Generator).

for_cases(Count, Generator, Test) :-
    forall(seeded_case(Count, Generator), assertion(Test)).

% Over up to Variables variables, and with Depth 0, flat.
random_literals(Count, Variables, Depth, Literals) :-
    length(Pool, Variables),
    length(Literals, Count),
    maplist(random_compound([p/1, q/2, q/2, r/3], Pool, Depth), Literals).

random_compound(Functors, Pool, Depth, Term) :-
    random_member(Name/Arity, Functors),
    length(Arguments, Arity),
    maplist(random_term(Pool, Depth), Arguments),
    Term =.. [Name|Arguments].

random_term(Pool, Depth, Term) :-
    (   Depth > 0,
        maybe(0.3)
    ->  Below is Depth - 1,
        random_compound([f/1, g/2], Pool, Below, Term)
    ;   maybe(0.8)
    ->  random_member(Term, Pool)
    ;   random_member(Term, [a, a, a, 1, 1.0, "a", 5000000000, 100000000000000000000])
    ).

random_clause(Count, Depth, (Head :- Body)) :-
    random_between(2, 5, Variables),
    random_literals(Count, Variables, Depth, Literals),
    term_variables(Literals, Used),
    random_member(Argument, [_, _|Used]),
    Head = h(Argument),
    comma_list(Body, Literals).

clause_literals(Clause, Head, Literals) :-
    (   Clause = (Head :- Body)
    ->  comma_list(Body, Literals)
    ;   Clause = Head,
        Literals = []
    ).

plainly_generalizes(General, Goal) :-
    copy_term(General, Patterns),
    copy_term(Goal, Facts),
    numbervars(Facts),
    once(maplist(is_in(Facts), Patterns)).

is_in(List, Member) :- member(Member, List).

plainly_subsumes(Clause1, Clause2) :-
    clause_literals(Clause1, Head1, Body1),
    clause_literals(Clause2, Head2, Body2),
    plainly_generalizes([head(Head1)|Body1], [head(Head2)|Body2]).

% Every e(X,Y) on two of Count variables.
all_edges(Count, Goal) :-
    findall(e('$VAR'(I), '$VAR'(J)), ( between(1, Count, I), between(1, Count, J), I =\= J ), Edges),
    varnumbers(Edges, Goal).

doubled(0, Term, Term) :- !.
doubled(Times, Term, n(Half, Half)) :-
    Less is Times - 1,
    doubled(Less, Term, Half).

raises(Goal, Formal) :-
    catch(( Goal, fail ), error(Raised, _), true),
    subsumes_term(Formal, Raised).
