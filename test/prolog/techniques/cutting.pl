% The search over cuts, and the methods for ordered goals.
:- module(techniques_cutting, []).
:- use_module(library(apply)).
:- use_module(library(generalize)).
:- use_module(library(lists)).
:- use_module(library(random)).
:- use_module('../support/clauses').
:- use_module('../support/switches').

:- multifile test_techniques:fires/4, test_techniques:family/2, test_techniques:random_call/4.

% Whether a heuristic gains depends on luck, so this takes the first of some draws on which it does.
test_techniques:fires(Name, Options, techniques_cutting:optimum(Call, Left, Right, Options, Value), Value) :-
    fires(Names, Call, Kind),
    memberchk(Name, Names),
    between(1, 200, _),
    goals(Kind, Left, Right),
    optimum(Call, Left, Right, [statistics(Statistics)], _),
    gains(Statistics, Name, Gains),
    Gains > 0.
test_techniques:random_call(Family, Options, techniques_cutting:optimum(Call, Left, Right, Options, Value), Value) :-
    random_call(Family, Call, Kind),
    goals(Kind, Left, Right).
test_techniques:family(cuts, [ cut_search_turns, cut_growth, plain_optimum, side_cover, cut_at_cover, likeness_pairing,
                               cut_annealer, cut_first_guess, cut_guesses, cut_relaxation, cut_fixing, cut_rounding,
                               cut_counting, cut_orbits, cut_splitting, cut_probing, forced_sites, dominated_cuts,
                               unfolded_repeats, value_step
                             ]).
test_techniques:family(set_cover, [set_cover]).
test_techniques:family(ordered, [trimmed_ends, reach_filter, one_chain, chain_subgradient]).

:- public optimum/5.

fires([cut_search_turns, likeness_pairing, cut_annealer, cut_relaxation, cut_fixing, cut_rounding, cut_counting, cut_orbits,
       cut_probing, forced_sites],
      lcg([min_vars(true)]), rings([3, 3], [4, 2])).
fires([cut_growth, plain_optimum], msg([injective(true)]), random(8, 4, 1)).
fires([side_cover, cut_at_cover, dominated_cuts], lcg([min_vars(true)]), random(8, 4, 1)).
fires([cut_first_guess], msg([injective(true)]), random(30, 12, 0)).
fires([cut_guesses], lcg([min_vars(true)]), random(22, 9, 0)).
fires([cut_splitting], lcg([min_vars(true)]), hub(3, 8)).
fires([unfolded_repeats], msg([injective(true)]), [p(f(X), g(X)), q(X)]-[p(f(Y), g(Y)), q(_)]).
fires([value_step], msg([injective(true)]), [p(c, X, Y), p(c, Y, X)]-[p(c, _, Z), p(c, Z, _)]).
fires([set_cover], lcg([min_vars(true)]), cover(8)).
fires([trimmed_ends, reach_filter, one_chain], msg([ordered(true), min_vars(true)]), copy(5, 3, 1)).
fires([chain_subgradient], msg([ordered(true), min_vars(true)]), random(8, 4, 1)).

random_call(cuts, Call, Kind) :-
    random_member(Predicate, [lcg, msg]),
    random_member(Options, [[injective(true)], [min_vars(true)], [injective(true), min_vars(true)]]),
    Call =.. [Predicate, Options],
    random_member(Kind, [random(8, 5, 0), random(7, 4, 1), random(6, 3, 2), rings([2, 3], [5]), hub(2, 4)]).
random_call(set_cover, lcg([min_vars(true)]), cover(8)).
random_call(ordered, Call, Kind) :-
    random_member(Predicate, [lcg, msg]),
    Call =.. [Predicate, [ordered(true), min_vars(true)]],
    random_member(Kind, [random(8, 4, 0), random(8, 4, 1), copy(5, 3, 1)]).

optimum(Call, Left, Right, More, Worth-Count) :-
    Call =.. [Predicate, Asked],
    append(Asked, [status(optimal)|More], Options),
    call(Predicate, Left, Right, General, Options),
    ( Predicate == lcg -> length(General, Worth) ; goal_tau(General, Worth) ),
    ( memberchk(min_vars(true), Asked) -> term_variables(General, Variables), length(Variables, Count) ; Count = any ).

goals(Left-Right, Left, Right).
goals(random(Size, Variables, Depth), Left, Right) :-
    maplist(random_literals(Size, Variables, Depth), [Left, Right]).
goals(copy(Size, Variables, Depth), Left, Right) :-
    random_literals(Size, Variables, Depth, Left),
    copy_term(Left, Right).
goals(rings(LeftSizes, RightSizes), Left, Right) :-
    maplist(rings, [LeftSizes, RightSizes], [Left, Right]).
goals(hub(Parts, Size), Left, Right) :-
    numlist(1, Parts, Tags),
    maplist(hub(Tags, Size), [Left, Right]).
goals(cover(Size), Left, Right) :-
    numlist(1, Size, Elements),
    maplist(element(_), Elements, Left),
    length(Sets, Size),
    maplist(random_set(Size), Sets, Members),
    append(Members, Right).

rings(Sizes, Goal) :-
    maplist(ring, Sizes, Rings),
    append(Rings, Arcs),
    random_permutation(Arcs, Goal).

ring(Size, Arcs) :-
    length([First|Rest], Size),
    append(Rest, [First], Next),
    maplist(arc, [First|Rest], Next, Arcs).

arc(From, To, e(From, To)).

% Parts with predicates of their own, which share one variable.
hub(Tags, Size, Goal) :-
    maplist(spoke(_Hub, Size), Tags, Parts),
    append(Parts, Goal).

spoke(Hub, Size, Tag, Part) :-
    random_literals(Size, 4, 0, Literals),
    term_variables(Literals-_, [First|_]),
    maplist(tagged(Tag), [link(Hub, First)|Literals], Part).

tagged(Tag, Literal, Tagged) :-
    Literal =.. [Name|Arguments],
    atom_concat(Name, Tag, Own),
    Tagged =.. [Own|Arguments].

random_set(Size, Set, Literals) :-
    randseq(3, Size, Elements),
    maplist(element(Set), Elements, Literals).

element(Set, Number, Literal) :-
    tagged(Number, e(Set), Literal).
