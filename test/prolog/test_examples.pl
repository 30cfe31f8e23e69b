:- module(test_examples, []).
:- use_module(library(apply)).
:- use_module(library(clpfd)).
:- use_module(library(filesex)).
:- use_module(library(generalize/ilp)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module(library(readutil)).
:- use_module('../../examples/constraints').
:- use_module('../../examples/learner').
:- use_module(support/project).

% Forty molecules with a ring of three carbons. The active ones carry a nitro group, and the others
% have the same atoms bonded otherwise.
write_molecules(Folder) :-
    findall(Fact, ( between(1, 40, N), molecule_fact(N, Fact) ), Facts),
    partition(subsumes_term(example(_, _, _)), Facts, Labels, Structure),
    maplist(write_facts(Folder), ['examples.pl', 'atom_bond.pl'], [Labels, Structure]).

write_facts(Folder, Name, Facts) :-
    directory_file_path(Folder, Name, File),
    setup_call_cleanup(open(File, write, Out),
                       forall(member(Fact, Facts), format(Out, '~q.~n', [Fact])),
                       close(Out)).

molecule_fact(N, Fact) :-
    (   N =< 24
    ->  Sign = 1, Holder = 4
    ;   Sign = -1, Holder = 2
    ),
    Fold is N mod 4,
    (   Fact = example(active(N), Sign, Fold)
    ;   nth1(I, [c-22, c-22, c-22, n-38, o-40], Element-Type),
        Fact = atm(N, N-I, Element, Type, 0.0)
    ;   member(b(I, J, Type), [b(1, 2, 7), b(2, 3, 7), b(3, 1, 7), b(1, 4, 1), b(Holder, 5, 2)]),
        Fact = bond(N, N-I, N-J, Type)
    ).

solutions(Goal, Variables, Solutions) :-
    findall(Variables, ( Goal, label(Variables) ), Solutions).

:- begin_tests(learner).

test(family, forall(member(Intended, [ (grandparent(X,Y) :- parent(X,Z), parent(Z,Y)),
                                       (father(X,Y) :- parent(X,Y), male(X)),
                                       (aunt(X,Y) :- female(X), sibling(X,Z), parent(Z,Y))
                                     ]))) :-
    Intended = (Head :- _),
    functor(Head, Relation, 2),
    family_rules(Relation, [Rule]),
    theta_subsumes(Rule, Intended),
    theta_subsumes(Intended, Rule).

test(finds_a_planted_substructure) :-
    with_folder(Folder, ( write_molecules(Folder), run_swipl(['examples/learner.pl', Folder], "", Output, exit(0)) )),
    once(sub_string(Output, _, _, _, "In 24 active and 0 inactive")),
    once(sub_string(Output, _, _, _, "accuracy 100.0%, majority baseline 60.0%")).

:- end_tests(learner).

:- begin_tests(constraints).

test(each_model_is_the_common_one_and_its_differences, forall(member(Name, [bakery, workshop]))) :-
    common_model(bakery, workshop, (model(Starts) :- Common), Differences),
    memberchk(differs(Name, Values, Extra), Differences),
    maplist(call, Values),
    solutions(( Common, maplist(call, Extra) ), Starts, Solutions),
    solutions(call(Name, Original), Original, Solutions),
    Solutions = [_|_].

:- end_tests(constraints).

:- begin_tests(examples_page).

test(shows_what_is_printed, forall(member(Name, [learner, constraints]))) :-
    format(atom(Program), 'examples/~w.pl', [Name]),
    run_swipl([Program], "", Output, exit(0)),
    project_file('docs/examples.md', Page),
    read_file_to_string(Page, Text, []),
    split_string(Output, "", "\n", [Printed]),
    once(sub_string(Text, _, _, _, Printed)).

:- end_tests(examples_page).
