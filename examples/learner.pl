/*  A bottom-up learner: it generalizes pairs of examples, and keeps what covers the most.

        scripts/swipl examples/learner.pl            learns family relations
        scripts/swipl examples/learner.pl FOLDER     learns what makes a molecule mutagenic

    FOLDER holds atom_bond.pl and examples.pl of the mutagenesis data (Srinivasan and others).
*/
:- module(learner, [family_rules/2, read_molecules/2, cross_validate/3]).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(filesex)).
:- use_module(library(generalize/ilp)).
:- use_module(library(listing)).
:- use_module(library(lists)).
:- use_module(library(main)).
:- use_module(library(pairs)).
:- use_module(library(prolog_code)).
:- use_module(library(random)).
:- use_module(library(readutil)).

% Loaded by another program, it only defines its predicates.
:- if(( prolog_load_context(source, File), current_prolog_flag(associated_file, File) )).
:- initialization(main, main).
:- endif.

main([]) =>
    forall(member(Relation, [grandparent, father, aunt]),
           ( family_rules(Relation, Rules), maplist(portray_clause, Rules) )).
main([Folder]) =>
    read_molecules(Folder, Molecules),
    molecule_rules(Molecules, Rules),
    forall(member(Rule, Rules), show_rule(Molecules, Rule)),
    cross_validate(Molecules, Accuracy, Baseline),
    format('Cross-validated accuracy ~1f%, majority baseline ~1f%.~n', [100 * Accuracy, 100 * Baseline]).
main(_) =>
    format(user_error, 'Usage: learner.pl [FOLDER]~n', []),
    halt(2).

% The learner. An example is a ground clause: what holds, and all that is known about it.

:- meta_predicate learn(3, +, +, -).

learn(Generalize, Positives, Negatives, [Rule|Rules]) :-
    findall(Score-Candidate,
            (   between(1, 40, _),
                random_select(First, Positives, Others),
                random_member(Second, Others),
                call(Generalize, First, Second, Candidate),
                score(Candidate, Positives, Negatives, Score)
            ),
            Scored),
    sort(1, @>=, Scored, [_-Best|_]),
    prune(Best, Positives, Negatives, Rule),
    score(Rule, Positives, Negatives, Gain),
    Gain >= 3,
    !,
    exclude(theta_subsumes(Rule), Positives, Uncovered),
    learn(Generalize, Uncovered, Negatives, Rules).
learn(_, _, _, []).

score(Rule, Positives, Negatives, Score) :-
    covered(Rule, Positives, Right),
    covered(Rule, Negatives, Wrong),
    Score is Right - 2 * Wrong.

covered(Rule, Examples, Count) :-
    aggregate_all(count, ( member(Example, Examples), theta_subsumes(Rule, Example) ), Count).

% Drops each literal that the score can do without, those with most variables of their own first.
prune(Rule, Positives, Negatives, Pruned) :-
    score(Rule, Positives, Negatives, Score),
    (   Rule = (Head :- Body)
    ->  comma_list(Body, Literals),
        map_list_to_pairs(variable_count(Head), Literals, Counted),
        sort(1, @>=, Counted, Sorted),
        pairs_values(Sorted, Order),
        foldl(try_without(Head, Positives, Negatives), Order, Score-Literals, _-Kept),
        reduce_clause((Head :- Kept), Pruned)
    ;   Pruned = Rule
    ).

variable_count(Head, Literal, Count) :-
    term_variables(Head-Literal, Variables),
    length(Variables, Count).

try_without(Head, Positives, Negatives, Literal, Score0-Body0, Best) :-
    exclude(==(Literal), Body0, Body),
    score((Head :- Body), Positives, Negatives, Score),
    (   Score >= Score0
    ->  Best = Score-Body
    ;   Best = Score0-Body0
    ).

% Families. Whatever is not listed as an example is false.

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

%!  family_rules(+Relation, -Rules:list) is det.

family_rules(Relation, Rules) :-
    family_facts(Facts),
    family_examples(Relation, Pairs),
    findall(Person, ( member(female(Person), Facts) ; member(male(Person), Facts) ), People),
    findall(X-Y, ( member(X, People), member(Y, People), \+ memberchk(X-Y, Pairs) ), Others),
    maplist(family_example(Relation, Facts), Pairs, Positives),
    maplist(family_example(Relation, Facts), Others, Negatives),
    set_random(seed(1)),
    learn(relative_lgg, Positives, Negatives, Rules).

family_example(Relation, Facts, X-Y, (Head :- Facts)) :-
    Head =.. [Relation, X, Y].

relative_lgg((First :- Facts), (Second :- Facts), Rule) :-
    rlgg(First, Second, Facts, Rule).

% Molecules. The lgg of two whole ones covers little else, so the learner takes parts of them.

%!  read_molecules(+Folder, -Molecules:list) is det.
%
%   Each is molecule(Fold, Sign, Example), where Sign is 1 for an active one.

read_molecules(Folder, Molecules) :-
    maplist(read_data(Folder), ['atom_bond.pl', 'examples.pl'], [Facts, Labels]),
    findall(molecule(Fold, Sign, (active :- Literals)),
            (   member(example(active(Id), Sign, Fold), Labels),
                findall(Literal, ( member(Fact, Facts), structure(Id, Fact, Literal) ), Literals)
            ),
            Molecules).

read_data(Folder, Name, Terms) :-
    directory_file_path(Folder, Name, File),
    read_file_to_terms(File, Terms, []).

structure(Id, atm(Id, Atom, Element, Type, _), atm(Atom, Element, Type)).
structure(Id, bond(Id, Atom1, Atom2, Type), bond(Atom1, Atom2, Type)).

molecule_rules(Molecules, Rules) :-
    examples_by_sign(Molecules, Positives, Negatives),
    set_random(seed(1)),
    learn(shared_part, Positives, Negatives, Rules).

examples_by_sign(Molecules, Positives, Negatives) :-
    findall(Example, member(molecule(_, 1, Example), Molecules), Positives),
    findall(Example, member(molecule(_, -1, Example), Molecules), Negatives).

% The lgg of the surroundings of two atoms of one type.
shared_part((_ :- First), (_ :- Second), Rule) :-
    findall(A-B, ( member(atm(A, _, Type), First), member(atm(B, _, Type), Second) ), Centres),
    random_member(A-B, Centres),
    random_between(1, 2, Radius),
    surroundings(Radius, [A], First, Part1),
    surroundings(Radius, [B], Second, Part2),
    lgg((active :- Part1), (active :- Part2), Rule).

surroundings(0, Atoms, Molecule, Part) :-
    !,
    include(is_within(Atoms), Molecule, Part).
surroundings(Radius, Atoms, Molecule, Part) :-
    findall(B, ( member(A, Atoms), ( member(bond(A, B, _), Molecule) ; member(bond(B, A, _), Molecule) ) ), Next),
    union(Next, Atoms, Wider),
    Less is Radius - 1,
    surroundings(Less, Wider, Molecule, Part).

is_within(Atoms, atm(A, _, _)) :- memberchk(A, Atoms).
is_within(Atoms, bond(A, B, _)) :- subset([A, B], Atoms).

show_rule(Molecules, Rule) :-
    examples_by_sign(Molecules, Positives, Negatives),
    covered(Rule, Positives, Active),
    covered(Rule, Negatives, Inactive),
    format('% In ~d active and ~d inactive molecules:~n', [Active, Inactive]),
    portray_clause(Rule).

%!  cross_validate(+Molecules:list, -Accuracy:float, -Baseline:float) is det.
%
%   Each fold is judged by the rules of the others. Baseline is the share of
%   the larger class.

cross_validate(Molecules, Accuracy, Baseline) :-
    setof(Fold, Sign^Example^member(molecule(Fold, Sign, Example), Molecules), Folds),
    aggregate_all(count, ( member(Fold, Folds), is_judged_right(Molecules, Fold) ), Right),
    examples_by_sign(Molecules, Positives, Negatives),
    maplist(length, [Molecules, Positives, Negatives], [Count, Active, Inactive]),
    Accuracy is Right / float(Count),
    Baseline is max(Active, Inactive) / float(Count).

% Succeeds once for each such molecule of the fold.
is_judged_right(Molecules, Fold) :-
    partition(is_in_fold(Fold), Molecules, Held, Training),
    molecule_rules(Training, Rules),
    member(molecule(_, Sign, Example), Held),
    (   member(Rule, Rules),
        theta_subsumes(Rule, Example)
    ->  Sign =:= 1
    ;   Sign =:= -1
    ).

is_in_fold(Fold, molecule(Fold, _, _)).
