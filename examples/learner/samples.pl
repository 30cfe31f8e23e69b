:- module(learner_samples,
          [ family_problem/2,           % +Relation, -Problem
            read_molecules/2            % +Folder, -Problem
          ]).
:- use_module(library(apply)).
:- use_module(library(filesex)).
:- use_module(library(generalize/modes)).
:- use_module(library(lists)).
:- use_module(library(readutil)).
:- use_module(problem).

/** <module> The problems that the learner knows the modes of */

family_facts([ parent(ada, cleo), parent(ada, dan), parent(bram, cleo), parent(bram, dan),
               parent(cleo, finn), parent(cleo, gwen), parent(emil, finn), parent(emil, gwen),
               parent(dan, ivo), parent(hana, ivo), parent(gwen, kai), parent(finn, lea),
               sibling(cleo, dan), sibling(dan, cleo), sibling(finn, gwen), sibling(gwen, finn),
               sibling(hana, jill), sibling(jill, hana),
               female(ada), female(cleo), female(gwen), female(hana), female(jill), female(lea),
               male(bram), male(dan), male(emil), male(finn), male(ivo), male(kai)
             ]).

family_examples(grandparent, [ada-finn, ada-gwen, ada-ivo, bram-finn, bram-gwen, bram-ivo,
                              cleo-kai, cleo-lea, emil-kai, emil-lea]).
family_examples(father, [bram-cleo, bram-dan, emil-finn, emil-gwen, dan-ivo, finn-lea]).
family_examples(aunt, [cleo-ivo, jill-ivo, gwen-lea]).

%!  family_problem(+Relation, -Problem:dict) is det.
%
%   Whatever is not listed as an example is false.

family_problem(Relation, Problem) :-
    family_facts(Facts),
    family_examples(Relation, Pairs),
    findall(Person, ( member(female(Person), Facts) ; member(male(Person), Facts) ), People),
    findall(example(Atom, Sign),
            (   member(X, People),
                member(Y, People),
                Atom =.. [Relation, X, Y],
                ( memberchk(X-Y, Pairs) -> Sign = 1 ; Sign = -1 )
            ),
            Examples),
    Head =.. [Relation, +person, +person],
    Declarations = [ (:- modeh(1, Head)),
                     (:- modeb(*, parent(+person, -person))),
                     (:- modeb(*, sibling(+person, -person))),
                     (:- modeb(1, female(+person))),
                     (:- modeb(1, male(+person))),
                     (:- set(i, 2))
                   ],
    append([Declarations, Facts, Examples], Terms),
    make_problem(Relation, Terms, Problem).

%!  read_molecules(+Folder, -Problem:dict) is det.
%
%   The elements, atom types and bonds of the mutagenesis data, and no charges.

read_molecules(Folder, Problem) :-
    directory_file_path(Folder, 'atom_bond.pl', Structure),
    directory_file_path(Folder, 'examples.pl', Labels),
    read_file_to_terms(Structure, Terms, []),
    convlist(structure, Terms, Facts),
    make_problem(Folder,
                 [ (:- modeh(1, active(+molecule))),
                   (:- modeb(*, atm(+molecule, -atom, #element, #type))),
                   (:- modeb(*, bond(+molecule, +atom, -atom, #type))),
                   (:- set(i, 2), set(star_default_recall, inf), [Labels])
                 | Facts
                 ],
                 Problem).

structure(atm(Id, Atom, Element, Type, _), atm(Id, Atom, Element, Type)).
structure(bond(Id, Atom1, Atom2, Type), bond(Id, Atom1, Atom2, Type)).
