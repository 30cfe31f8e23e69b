:- module(bench_exact, [run/1]).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(generalize)).
:- use_module(library(lists)).
:- use_module('../support/instances').
:- use_module('../support/measure').
:- use_module('../support/peers').

/** <module> min_vars and injective substitution against clingo

Our time is that of the whole call. clingo's is that of its process, with the
better of its two strategies; its facts are prepared for it off the clock.
*/

cap(3).

run(_) :-
    forall(work(Work, Kind), compare_with_clingo(Work, Kind)).

work('set cover, 70 elements and 70 sets of 6, as min_vars', cover(70)).
work('min_vars lcg under renaming, 18 flat literals', flat(18)).
work('min_vars msg, 17 nested literals', nested(17)).
work('injective msg under substitution, 14 nested literals', injective(14)).

compare_with_clingo(Work, Kind) :-
    seeded(6, instance(Kind, Instance), Instance, Instances),
    maplist(race(Work, Kind), Instances, Times),
    ratio_row(Work, clingo, Times, 10).

race(Work, Kind, Instance, Ours-Theirs) :-
    best_seconds(ours(Kind, Instance, _), Ours),
    ours(Kind, Instance, G),
    encoding(Kind, Instance, G, File, Facts, Costs),
    cap(Cap),
    clingo(File, Facts, optimize, Cap, Answer, Theirs),
    agree(Work, costs(Costs), Answer).

instance(injective(Size), Goals) :- !, goal_pair(nested(Size), Goals).
instance(Kind, Goals) :- goal_pair(Kind, Goals).

ours(cover(_), G1-G2, G) :- lcg(G1, G2, G, [min_vars(true), status(optimal)]).
ours(flat(_), G1-G2, G) :- lcg(G1, G2, G, [relation(renaming), min_vars(true), status(optimal)]).
ours(nested(_), G1-G2, G) :- msg(G1, G2, G, [min_vars(true), status(optimal)]).
ours(injective(_), G1-G2, G) :- msg(G1, G2, G, [injective(true), status(optimal)]).

%   encoding(+Kind, +Goals, +G, -File, -Facts, -Costs): Costs are what clingo must find if G is optimal.

encoding(cover(_), _-G2, G, 'set_cover.lp', Facts, [Count]) :-
    variable_count(G, Count),
    findall(in(Name, Set), ( numbervars(G2), member(Literal, G2), Literal =.. [Name, '$VAR'(Set)] ), Facts).
encoding(flat(_), Goals, G, 'fewest_variables.lp', Facts, [Count]) :-
    variable_count(G, Count),
    findall(Fact, fewest_fact(Goals, Fact), Facts).
encoding(nested(_), Goals, G, 'fewest_variables.lp', [weighted|Facts], [Loss, Count]) :-
    variable_count(G, Count),
    findall(Fact, fewest_fact(Goals, Fact), Facts),
    aggregate_all(sum(Best), aggregate(max(W), J^member(pair(_, J, W), Facts), Best), Total),
    goal_tau(G, Tau),
    Loss is Total - Tau.
encoding(injective(_), Goals, G, 'injective_msg.lp', Facts, [Cost]) :-
    goal_tau(G, Tau),
    Cost is -Tau,
    findall(Fact, injective_fact(Goals, Fact), All),
    sort(All, Facts).

variable_count(G, Count) :-
    term_variables(G, Variables),
    length(Variables, Count).

fewest_fact(Goals, Fact) :-
    literal_pair(Goals, I, J, Left, Right),
    (   aggregate_all(count, ( place(Left, Right, root, _, S, T), alike(S, T) ), Worth),
        Fact = pair(I, J, Worth)
    ;   place(Left, Right, root, _, S, T),
        \+ alike(S, T),
        term_name(S-T, Variable),
        Fact = needs(I, J, Variable)
    ).
fewest_fact(G1-G2, paired_left(I)) :- always_paired(G1, G2, I).
fewest_fact(G1-G2, paired_right(J)) :- always_paired(G2, G1, J).

always_paired(Goal, Other, Index) :-
    nth1(Index, Goal, Literal),
    include(alike(Literal), Goal, Rivals),
    include(alike(Literal), Other, Partners),
    same_length(Rivals, Enough),
    prefix(Enough, Partners).

injective_fact(Goals, Fact) :-
    literal_pair(Goals, I, J, Left, Right),
    place(Left, Right, root, Path, S, T),
    (   Path = at(Above, _)
    ->  maplist(term_name, [S, T], [SName, TName]),
        (   Fact = place(I, J, Path, SName, TName)
        ;   Fact = below(Path, Above)
        ;   alike(S, T),
            Fact = alike(I, J, Path)
        )
    ;   Fact = pair(I, J)
    ).

literal_pair(G1-G2, I, J, Left, Right) :-
    nth1(I, G1, Left),
    nth1(J, G2, Right),
    alike(Left, Right),
    term_variables(G1-G2, Variables),
    foldl(name_variable, Variables, 1, _).

name_variable(Number, Number, Next) :-
    Next is Number + 1.

% Numbers stand for the variables.
alike(S, T) :-
    callable(S),
    callable(T),
    functor(S, Name, Arity),
    functor(T, Name, Arity).

place(S, T, Path, Path, S, T).
place(Left, Right, Above, Path, S, T) :-
    alike(Left, Right),
    compound(Left),
    arg(Index, Left, LeftArgument),
    arg(Index, Right, RightArgument),
    place(LeftArgument, RightArgument, at(Above, Index), Path, S, T).

term_name(Term, Name) :-
    term_string(Term, Name).
