:- module(bench_molecule_groups,
          [ molecule_groups/4,          % +Sets, +Size, +Count, -Groups
            core_problem/4              % ?Style, +Molecules, -Goals, -Options
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(random)).
:- use_module(library(varnumbers)).
:- use_module(graph_goals).
:- use_module(instances).

/** <module> Groups of molecules, as goals */

%!  molecule_groups(+Sets:list(list), +Size, +Count, -Groups:list(list)) is det.
%
%   Count seeded draws of Size molecules from each set that has so many.

molecule_groups(Sets, Size, Count, Groups) :-
    findall(Group,
            ( member(Set, Sets),
              length(Set, Length),
              Length >= Size,
              seeded(Count, drawn(Size, Set, Drawn), Drawn, Draws),
              member(Group, Draws)
            ),
            Groups).

drawn(Size, Set, Group) :-
    random_permutation(Set, Shuffled),
    length(Group, Size),
    append(Group, _, Shuffled).

%!  core_problem(?Style, +Molecules:list, -Goals:list(list), -Options:list) is nondet.
%
%   Options asks for the connected core of Goals. Style is one of
%   bond_goal/3, or `atoms` for literals atm(Atom, Element) and
%   bond(Atom1, Atom2, Order).

core_problem(Style, Molecules, Goals, [connected(true), injective(true), relation(renaming), modulo(Laws)]) :-
    laws(Style, Laws),
    maplist(molecule_goal(Style), Molecules, Goals).

laws(both_ways, []).
laws(once, [b(X, Y, ElementX, ElementY, Order) = b(Y, X, ElementY, ElementX, Order)]).
laws(atoms, [bond(X, Y, Order) = bond(Y, X, Order)]).

molecule_goal(atoms, Molecule, Goal) :-
    !,
    findall(Literal,
            ( member([X, Y, ElementX, ElementY, Order], Molecule),
              (   Literal = bond('$VAR'(X), '$VAR'(Y), Order)
              ;   member(Atom-Text, [X-ElementX, Y-ElementY]),
                  atom_string(Element, Text),
                  Literal = atm('$VAR'(Atom), Element)
              )
            ),
            Literals),
    sort(Literals, Numbered),
    varnumbers(Numbered, Goal).
molecule_goal(Style, Molecule, Goal) :-
    bond_goal(Style, Molecule, Goal).
