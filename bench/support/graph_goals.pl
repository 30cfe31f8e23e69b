:- module(bench_graph_goals,
          [ shape_goal/2,               % +Shape, -Goal
            repeated/3,                 % +Count, +Block, -Goal
            heavy_atom_molecules/2,     % +Folder, -Molecules
            bond_goal/3                 % +Style, +Molecule, -Goal
          ]).
:- use_module(library(apply)).
:- use_module(library(filesex)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(random)).
:- use_module(library(readutil)).
:- use_module(library(terms)).
:- use_module(library(varnumbers)).

/** <module> Goals that are sparse or symmetric graphs */

%!  shape_goal(+Shape, -Goal:list) is det.
%
%   A literal e(X,Y) for each arc of Shape, shuffled. A shape is path(Arcs),
%   ring(Arcs), tree(Children, Depth), grid(Rows, Columns), Count*Shape, or
%   undirected(Shape), which has each arc in both directions.

shape_goal(Shape, Goal) :-
    findall(e(X, Y), arc(Shape, X, Y), Arcs),
    maplist(mapargs(named), Arcs, Named),
    random_permutation(Named, Shuffled),
    varnumbers_names(Shuffled, Goal, _).

named(Node, '$VAR'(Name)) :-
    term_to_atom(Node, Name).

arc(path(Arcs), From, To) :-
    between(1, Arcs, From),
    succ(From, To).
arc(ring(Arcs), From, To) :-
    between(1, Arcs, To),
    From is (To - 2) mod Arcs + 1.
arc(tree(Children, Depth), Parent, [Child|Parent]) :-
    between(1, Depth, Level),
    length([Child|Parent], Level),
    maplist(between(1, Children), [Child|Parent]).
arc(grid(Rows, Columns), From, Row-Column) :-
    between(1, Rows, Row),
    between(1, Columns, Column),
    (   succ(Above, Row), Above > 0, From = Above-Column
    ;   succ(Before, Column), Before > 0, From = Row-Before
    ).
arc(Count*Shape, Copy:From, Copy:To) :-
    between(1, Count, Copy),
    arc(Shape, From, To).
arc(undirected(Shape), From, To) :-
    arc(Shape, One, Other),
    member(From-To, [One-Other, Other-One]).

%!  repeated(+Count, +Block:list, -Goal:list) is det.
%
%   Count copies of Block, each with variables of its own, shuffled.

repeated(Count, Block, Goal) :-
    findall(Block, between(1, Count, _), Copies),
    append(Copies, Literals),
    random_permutation(Literals, Goal).

%!  heavy_atom_molecules(+Folder, -Molecules:list(list)) is det.
%
%   The compounds of the mutagenesis data without hydrogen, as rascal/4
%   takes them.

heavy_atom_molecules(Folder, Molecules) :-
    directory_file_path(Folder, 'atom_bond.pl', File),
    read_file_to_terms(File, Facts, []),
    map_list_to_pairs(arg(1), Facts, Keyed),
    keysort(Keyed, Sorted),
    group_pairs_by_key(Sorted, Groups),
    pairs_values(Groups, Compounds),
    maplist(heavy_bonds, Compounds, Molecules).

heavy_bonds(Facts, Bonds) :-
    findall([X, Y, ElementX, ElementY, Order],
            ( member(bond(_, A, B, Order), Facts),
              heavy_atom(Facts, A, X, ElementX),
              heavy_atom(Facts, B, Y, ElementY)
            ),
            Bonds).

heavy_atom(Facts, Atom, Number, Text) :-
    once(nth0(Number, Facts, atm(_, Atom, Element, _, _))),
    Element \== h,
    atom_string(Element, Text).

%!  bond_goal(+Style, +Molecule:list, -Goal:list) is det.
%
%   Literals b(Atom1, Atom2, Element1, Element2, Order): with Style `once`,
%   one for each bond, and with `both_ways`, two.

bond_goal(Style, Molecule, Goal) :-
    findall(b('$VAR'(X), '$VAR'(Y), ElementX, ElementY, Order),
            ( member(Bond, Molecule),
              written(Style, Bond, [X, Y, TextX, TextY, Order]),
              maplist(atom_string, [ElementX, ElementY], [TextX, TextY])
            ),
            Numbered),
    varnumbers(Numbered, Goal).

written(_, Bond, Bond).
written(both_ways, [X, Y, ElementX, ElementY, Order], [Y, X, ElementY, ElementX, Order]).
