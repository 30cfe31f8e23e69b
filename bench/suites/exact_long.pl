:- module(bench_exact_long, [run/1]).
:- use_module(library(apply)).
:- use_module(library(generalize)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(solution_sequences)).
:- use_module('../support/instances').
:- use_module('../support/measure').

/** <module> Long searches for min_vars and injective substitution

A second thread, and a limit of 1% of the time to proof. Of each kind, the
first twelve seeded instances count whose proof takes from 1 to 4 seconds.
*/

run(_) :-
    forall(kind(Work, Generator, Predicate, Options), rows(Work, Generator, Predicate, Options)).

kind('min_vars lcg under renaming, 34 flat literals', flat_goal(34), lcg, [relation(renaming), min_vars(true)]).
kind('injective lcg under substitution, 75 nested literals', nested_goal(75), lcg, [injective(true)]).
kind('injective msg under substitution, 100 nested literals', nested_goal(100), msg, [injective(true)]).

rows(Work, Generator, Predicate, Options) :-
    seeded(60, ( call(Generator, G1), call(Generator, G2) ), search(Predicate, G1, G2, Options), Searches),
    findall(Times-Share, limit(12, ( member(Search, Searches), trial(Work, Search, Times, Share) )), Trials),
    (   Trials == []
    ->  row(Work, 'no search took from 1 to 4 seconds', [])
    ;   pairs_keys_values(Trials, Pairs, Shares),
        atom_concat(Work, ', threads(2)', Threaded),
        ratio_row(Threaded, 'one thread', Pairs, 1.6),
        mean(Shares, Mean),
        verdict(Mean >= 0.97, Verdict),
        row(Work, '~1f% of the optimum in 1% of the time to proof, target 97%, ~w', [100 * Mean, Verdict])
    ).

trial(Work, Search, Two-One, Share) :-
    seconds(score(Search, [time_limit(4), status(Status)], Optimum), One),
    Status == optimal,
    One >= 1,
    seconds(score(Search, [threads(2)], Threaded), Two),
    agree(Work, Optimum, Threaded),
    Limit is One / 100,
    score(Search, [time_limit(Limit)], Early),
    Share is min(Early, Optimum) / max(Early, Optimum).

% What the search is for: under min_vars the size is optimal at once, so the variables count.
score(search(Predicate, G1, G2, Options), More, Score) :-
    append(More, Options, All),
    call(Predicate, G1, G2, G, All),
    (   memberchk(min_vars(true), Options)
    ->  term_variables(G, Variables),
        length(Variables, Score)
    ;   Predicate == lcg
    ->  length(G, Score)
    ;   goal_tau(G, Score)
    ).
