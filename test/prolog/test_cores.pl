% The connected core of goals that are graphs.
:- module(test_cores, []).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(generalize)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module(library(option)).
:- use_module(library(plunit)).
:- use_module(library(random)).
:- use_module(support/clauses).
:- use_module(support/small_graphs).
:- use_module(support/switches).

is_connected([]).
is_connected([Literal|Literals]) :-
    term_variables(Literal, Variables),
    all_linked(Literals, Variables).

all_linked([], _) :- !.
all_linked(Literals, Variables) :-
    select(Literal, Literals, Rest),
    member(Variable, Variables),
    contains_var(Variable, Literal),
    !,
    term_variables(Variables-Literal, More),
    all_linked(Rest, More).

holders(Core, Goals, Options, Positions) :-
    option(modulo(Laws), Options),
    findall(Position,
            ( nth1(Position, Goals, Goal), generalizes(Core, Goal, [injective(true), relation(renaming), modulo(Laws)]) ),
            Positions).

is_core(Core, Goals, Options, Positions) :-
    is_connected(Core),
    holders(Core, Goals, Options, Positions),
    option(min_support(Least), Options),
    length(Positions, Count),
    Count >= Least.

sublist_of([], []).
sublist_of([Item|Items], [Item|Some]) :- sublist_of(Items, Some).
sublist_of([_|Items], Some) :- sublist_of(Items, Some).

% The msg of a goal and itself drops the literals that the laws make equal.
is_best_of_all_subsets(Goals, Options) :-
    msg_list(Goals, Core, [status(optimal), support(Support)|Options]),
    is_core(Core, Goals, Options, Support),
    option(modulo(Laws), Options),
    aggregate_all(max(Tau),
                  ( member(Goal, Goals),
                    msg(Goal, Goal, Set, [injective(true), relation(renaming), modulo(Laws)]),
                    sublist_of(Set, Subset),
                    is_core(Subset, Goals, Options, _),
                    goal_tau(Subset, Tau)
                  ),
                  Best),
    goal_tau(Core, Best).

agrees_with_the_general_search(Goals, Options) :-
    lcg_list(Goals, Core, [status(optimal), support(Support), substitutions(Substitutions), pairing(Tuples)|Options]),
    is_core(Core, Goals, Options, Support),
    switched([connected_core-off], lcg_list(Goals, Other, [exact(true)|Options])),
    same_length(Core, Other),
    forall(( option(modulo([]), Options), nth1(Side, Substitutions, Substitution) ),
           ( maplist(call, Substitution), maplist(nth1(Side), Tuples, Used), Core == Used )).

with_head(Body, (Head :- Goal)) :-
    term_variables(Body, Variables),
    append(Variables, [_, _], [X, Y|_]),
    random_member(Head, [e(X, Y), e(X, Y), e(X, Y), e(Y, X), e(X, X)]),
    foldl(conjoined, Body, e(Y, _), Goal).

conjoined(Literal, Goal, (Literal, Goal)).

clause_size(Clauses, Options, Size) :-
    (   clause_lcg_list(Clauses, Clause, [exact(true)|Options])
    ->  clause_literals(Clause, _, Literals),
        length(Literals, Size)
    ;   Size = none
    ).

agrees_on_clauses(Clauses, Options) :-
    clause_size(Clauses, Options, Size),
    switched([connected_core-off], clause_size(Clauses, Options, Other)),
    Size == Other.

stops_with_a_true_bound(Goals, Options) :-
    lcg_list(Goals, Best, Options),
    length(Best, Optimum),
    forall(member(Steps, [0, 3, 10, 30]),
           ( lcg_list(Goals, Core, [step_limit(Steps), status(Status), bound(Bound)|Options]),
             is_core(Core, Goals, Options, _),
             Bound >= Optimum,
             ( Status == optimal -> length(Core, Optimum) ; true )
           )).

% Each leg has two literals, so that no two are twins.
spider(Legs, Goal) :-
    length(Pairs, Legs),
    maplist(leg(_), Pairs),
    append(Pairs, Goal).

leg(Hub, [e(Hub, Knee), e(Knee, _)]).

path(Length, Goal) :-
    length(Goal, Length),
    foldl(step, Goal, _, _).

step(e(From, To), From, To).

:- begin_tests(cores).

test(against_brute_force) :-
    for_cases(150, random_core_problem(4, Goals, Options), is_best_of_all_subsets(Goals, Options)).

test(against_the_general_search) :-
    for_cases(300, random_core_problem(10, Goals, Options), agrees_with_the_general_search(Goals, Options)).

test(heads) :-
    for_cases(200, ( random_core_problem(7, Goals, Options), maplist(with_head, Goals, Clauses) ),
              agrees_on_clauses(Clauses, Options)).

test(limits) :-
    for_cases(60, random_core_problem(12, Goals, Options), stops_with_a_true_bound(Goals, Options)).

test(too_many_embeddings_leave_an_answer_and_a_bound) :-
    spider(12, Spider),
    spider(11, Smaller),
    lcg(Spider, [e(_, _), e(_, _)|Smaller], Core, [connected(true), injective(true), step_limit(2000), bound(Bound)]),
    length(Core, Size),
    assertion(( Size > 0, Bound >= 22, is_connected(Core) )).

test(the_most_vertices_and_one_more, forall(member(Length, [255, 256]))) :-
    path(Length, Long),
    path(5, Short),
    lcg(Long, Short, Core, [connected(true), injective(true), status(optimal)]),
    assertion(length(Core, 5)).

:- end_tests(cores).
