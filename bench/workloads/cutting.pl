:- module(workloads_cutting, [workload/4]).
:- use_module(library(apply)).
:- use_module(library(generalize)).
:- use_module(library(lists)).
:- use_module(library(option)).
:- use_module(library(random)).
:- use_module(library(terms)).
:- use_module('../support/graph_goals').
:- use_module('../support/instances').

/** <module> Workloads for the search over cuts, and for ordered goals */

:- public score/6.

%!  workload(-Name, -Techniques:list, +BenchOptions:list, -Calls:list) is nondet.

workload(Name, Techniques, BenchOptions, Calls) :-
    work(Name, Count*Kind, Predicate, Asked, Techniques),
    source(Kind, BenchOptions, Source),
    seeded(Count, goals(Source, Left, Right),
           call(Options, workloads_cutting:score(Predicate, Left, Right, Asked, Options, Value), Value),
           Calls).

work('flat goals, min_vars', 6*flat(22), lcg, [min_vars(true)], [cut_relaxation, cut_search_turns]).
work('nested goals, injective', 4*nested(45), msg, [injective(true)], [cut_relaxation, cut_fixing]).
work('large flat goals, min_vars, stopped early', 4*flat(45), lcg, [min_vars(true), time_limit(0.1)],
     [cut_first_guess, cut_guesses, cut_annealer, cut_search_turns]).
work('huge nested goals, injective, stopped early', 2*nested(1000), msg, [injective(true), time_limit(0.05)],
     [cut_annealer]).
work('a goal and its shuffled copy, min_vars', 3*shuffled(nested(300)), lcg, [min_vars(true)],
     [cut_growth, side_cover, cut_at_cover, likeness_pairing]).
work('shuffled copies that differ in a constant, injective', 3*marked(120), msg, [injective(true)], [cut_first_guess]).
work('records with keys, injective', 2*records(400), msg, [injective(true)], [plain_optimum]).
work('triangles and squares', 3*shapes(8*ring(3), 6*ring(4)), lcg, [min_vars(true)],
     [cut_probing, cut_counting, cut_orbits, cut_rounding, cut_search_turns]).
work('parts that meet at one variable', 3*hub(6, 14), lcg, [min_vars(true)], [cut_splitting, forced_sites, cut_rounding]).
work('literals that repeat their variables', 3*echo(18), lcg, [min_vars(true)], [unfolded_repeats]).
work('literals of one size, injective', 3*padded(30), msg, [injective(true)], [value_step]).
work('variables under six functors', 3*towers(20), lcg, [min_vars(true)], [dominated_cuts]).
work('a term 3,000 deep', 1*chain(3000), msg, [injective(true), min_vars(true)], [cut_fixing]).
work('set cover as min_vars', 3*cover(100), lcg, [min_vars(true)], [set_cover]).
work('molecules, injective lcg', 2*molecules, lcg, [injective(true)], [cut_relaxation, cut_orbits, cut_splitting]).
work('molecules as facts, injective msg', 4*facts, msg, [injective(true)], [cut_relaxation, cut_orbits, cut_splitting]).
work('ordered nested goals, min_vars', 3*nested(400), lcg, [ordered(true), min_vars(true)], [chain_subgradient]).
work('a sequence with one literal less, min_vars', 3*shortened(1000), msg, [ordered(true), min_vars(true)],
     [trimmed_ends, reach_filter]).
work('a sequence whose literals share a large term, min_vars', 3*copy(sharing(100, 500)), msg, [ordered(true), min_vars(true)],
     [one_chain]).

% Under min_vars, fewer variables break ties of the size or tau.
score(Predicate, Left, Right, Asked, Options, Value) :-
    append(Asked, [status(Status)|Options], All),
    call(Predicate, Left, Right, General, All),
    ( Predicate == lcg -> length(General, Worth) ; goal_tau(General, Worth) ),
    (   memberchk(min_vars(true), Asked)
    ->  term_variables(General, Variables),
        length(Variables, Count),
        Score is Worth / max(1, Count)
    ;   Score = Worth
    ),
    ( Status == optimal -> Value = proved(Score) ; Value = early(Score) ).

source(molecules, Options, among(Molecules)) :-
    !,
    option(mutagenesis(_), Options),
    molecules(Options, Molecules).
source(facts, Options, among(Molecules)) :-
    !,
    ground_molecules(Options, Molecules).
source(Kind, _, Kind).

goals(Kind, Left, Right) :-
    goal_pair(Kind, Left-Right).
goals(among(Goals), Left, Right) :-
    random_pair(Goals, Left-Right).
goals(shapes(LeftShape, RightShape), Left, Right) :-
    maplist(shape_goal, [LeftShape, RightShape], [Left, Right]).
goals(copy(Kind), Left, Right) :-
    goals(Kind, Left, _),
    copy_term(Left, Right).
goals(shuffled(Kind), Left, Right) :-
    goals(copy(Kind), Left, Copy),
    random_permutation(Copy, Right).
goals(marked(Size), Left, Right) :-
    goals(shuffled(nested(Size)), Goal, Copy),
    maplist(marked(left), Goal, Left),
    maplist(marked(right), Copy, Right).
goals(records(Size), Left, Right) :-
    numlist(1, Size, Keys),
    maplist(record, Keys, Left),
    maplist(record, Keys, Rows),
    random_permutation(Rows, Right).
goals(hub(Parts, Size), Left, Right) :-
    numlist(1, Parts, Tags),
    maplist(hub_goal(Tags, Size), [Left, Right]).
goals(echo(Size), Left, Right) :-
    changed_flat_goals(echo, Size, Left, Right).
goals(padded(Size), Left, Right) :-
    changed_flat_goals(padded, Size, Left, Right).
goals(towers(Size), Left, Right) :-
    changed_flat_goals(mapargs(tower(6)), Size, Left, Right).
goals(chain(Depth), [p(Deep1), q(X), r(X)], [p(Deep2), q(Z), r(Z)]) :-
    tower(Depth, X, Deep1),
    tower(Depth, _, Deep2).
goals(shortened(Size), Left, Right) :-
    Vertices is Size // 2,
    pooled_goal(Size, 2, Vertices, Left),
    copy_term(Left, Copy),
    random_select(_, Copy, Right).
goals(sharing(Size, Shared), Left, _) :-
    nested_goal(Shared, State),
    numlist(1, Size, Tags),
    maplist(step(State), Tags, Left).

changed_flat_goals(Change, Size, Left, Right) :-
    goals(flat(Size), Flat1, Flat2),
    maplist(maplist(Change), [Flat1, Flat2], [Left, Right]).

step(State, Tag, Literal) :-
    tagged(Tag, step(State, _), Literal).

marked(Mark, Literal, outer(Mark, Literal)).

record(Key, row(key(Key), value(Number, _))) :-
    random_between(1, 1000000, Number).

echo(Literal, Echo) :-
    Literal =.. [Name|Arguments],
    reverse(Arguments, Reversed),
    Forth =.. [s|Arguments],
    Back =.. [t|Reversed],
    Echo =.. [Name, Forth, Back].

padded(Literal, Padded) :-
    Literal =.. [Name|Arguments],
    Padded =.. [Name, c(c(c(c)))|Arguments].

tower(0, Term, Term) :-
    !.
tower(Height, Term, s(Tower)) :-
    Below is Height - 1,
    tower(Below, Term, Tower).

hub_goal(Tags, Size, Goal) :-
    maplist(spoke(_Hub, Size), Tags, Parts),
    append(Parts, Goal).

spoke(Hub, Size, Tag, Part) :-
    flat_goal(Size, Goal),
    term_variables(Goal, [First|_]),
    maplist(tagged(Tag), [link(Hub, First)|Goal], Part).

tagged(Tag, Literal, Tagged) :-
    Literal =.. [Name|Arguments],
    atom_concat(Name, Tag, Own),
    Tagged =.. [Own|Arguments].

pooled_goal(Size, Arity, Variables, Goal) :-
    functor(Pool, pool, Variables),
    length(Goal, Size),
    maplist(pooled_literal(Arity, Pool), Goal).

pooled_literal(Arity, Pool, Literal) :-
    functor(Blank, p, Arity),
    mapargs(drawn(Pool), Blank, Literal).

drawn(Pool, _, Variable) :-
    functor(Pool, _, Count),
    random_between(1, Count, Index),
    arg(Index, Pool, Variable).
