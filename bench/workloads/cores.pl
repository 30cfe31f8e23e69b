:- module(workloads_cores, [workload/4]).
:- use_module(library(apply)).
:- use_module(library(generalize)).
:- use_module(library(lists)).
:- use_module(library(option)).
:- use_module('../support/graph_goals').
:- use_module('../support/instances').
:- use_module('../support/molecule_groups').
:- use_module('../support/python_peers').

/** <module> Workloads for the connected core */

:- public core_size/4.

%!  workload(-Name, -Techniques:list, +Options:list, -Calls:list) is nondet.

workload('connected, 5 molecules with their hydrogens', [connected_core, twin_leaves, perfect_edges], Options, Calls) :-
    molecules(Options, Molecules),
    molecule_groups([Molecules], 5, 8, Groups),
    Problem = [connected(true), injective(true), relation(renaming), modulo([bond(X, Y, Order) = bond(Y, X, Order)])],
    findall(Call, ( member(Goals, Groups), core_call(Goals, Problem, Call) ), Calls).
workload('connected, 125 molecules, bonds both ways', [connected_core, binding_goals, parallel_edges], Options, Calls) :-
    option(mutagenesis(Folder), Options),
    heavy_atom_molecules(Folder, Molecules),
    core_calls([Molecules], 125, 5, Calls).
workload(Name, [binding_goals, parallel_edges, perfect_edges], Options, Calls) :-
    option(python(Python), Options),
    once(drug_like_molecules(Python, _, Analogues)),
    member(Size-Count, [2-20, 100-3]),
    format(atom(Name), 'connected, ~d analogues of a drug, bonds both ways', [Size]),
    core_calls([Analogues], Size, Count, Calls).

core_calls(Sets, Size, Count, Calls) :-
    molecule_groups(Sets, Size, Count, Groups),
    findall(Call, ( member(Group, Groups), core_problem(both_ways, Group, Goals, Problem), core_call(Goals, Problem, Call) ), Calls).

core_call(Goals, Problem, call(Limits, workloads_cores:core_size(Goals, Problem, Limits, Value), Value)).

core_size(Goals, Problem, Limits, Value) :-
    append([status(Status)|Problem], Limits, Options),
    lcg_list(Goals, Core, Options),
    length(Core, Size),
    ( Status == optimal -> Value = proved(Size) ; Value = early(Size) ).
