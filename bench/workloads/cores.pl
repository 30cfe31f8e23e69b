:- module(workloads_cores, [workload/4]).
:- use_module(library(apply)).
:- use_module(library(generalize)).
:- use_module(library(lists)).
:- use_module(library(option)).
:- use_module(library(random)).
:- use_module('../support/instances').
:- use_module('../support/molecule_groups').
:- use_module('../support/python_peers').

/** <module> Workloads for the connected core */

:- public core_size/4.

%!  workload(-Name, -Techniques:list, +Options:list, -Calls:list) is nondet.

workload('connected, 5 molecules with their hydrogens', [connected_core, perfect_edges], Options, Calls) :-
    molecules(Options, Molecules),
    molecule_groups([Molecules], 5, 8, Groups),
    Problem = [connected(true), injective(true), relation(renaming), modulo([bond(X, Y, Order) = bond(Y, X, Order)])],
    findall(Call, ( member(Goals, Groups), core_call(Goals, Problem, Call) ), Calls).
workload('connected, 100 analogues of a drug, literals for atoms', [binding_goals, perfect_edges], Options, Calls) :-
    option(python(Python), Options),
    once(drug_like_molecules(Python, _, Analogues)),
    core_calls(atoms, Analogues, 100, 3, Calls).
workload('connected, 3 branched alkanes with their hydrogens, bonds both ways', [twin_leaves, parallel_edges], _, Calls) :-
    seeded(12, alkane(12, Alkane), Alkane, Alkanes),
    core_calls(both_ways, Alkanes, 3, 4, Calls).
workload('connected, 60 branched alkanes with their hydrogens, literals for atoms', [binding_goals], _, Calls) :-
    seeded(60, alkane(9, Alkane), Alkane, Alkanes),
    core_calls(atoms, Alkanes, 60, 2, Calls).

% Each carbon takes one of the free valences of those before it, and hydrogens take the rest.
alkane(Carbons, Bonds) :-
    numlist(2, Carbons, Later),
    foldl(attached, Later, Skeleton, [1, 1, 1, 1], Free),
    findall([Carbon, Hydrogen, "c", "h", 1], ( nth1(I, Free, Carbon), Hydrogen is Carbons + I ), Hydrogens),
    append(Skeleton, Hydrogens, Bonds).

attached(Carbon, [Earlier, Carbon, "c", "c", 1], Free, [Carbon, Carbon, Carbon|Rest]) :-
    random_select(Earlier, Free, Rest).

core_calls(Style, Set, Size, Count, Calls) :-
    molecule_groups([Set], Size, Count, Groups),
    findall(Call,
            ( member(Group, Groups),
              core_problem(Style, Group, Goals, Problem),
              core_call(Goals, Problem, Call)
            ),
            Calls).

core_call(Goals, Problem, call(Limits, workloads_cores:core_size(Goals, Problem, Limits, Value), Value)).

core_size(Goals, Problem, Limits, Value) :-
    append([status(Status)|Problem], Limits, Options),
    lcg_list(Goals, Core, Options),
    length(Core, Size),
    ( Status == optimal -> Value = proved(Size) ; Value = early(Size) ).
