:- module(test_learner, []).
:- use_module(library(apply)).
:- use_module(library(filesex)).
:- use_module(library(generalize/ilp)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module(library(readutil)).
:- use_module('../../examples/learner').
:- use_module('../../examples/learner/problem').
:- use_module(support/project).

write_text(Folder, Name-Text) :-
    directory_file_path(Folder, Name, File),
    setup_call_cleanup(open(File, write, Out, [encoding(utf8)]), write(Out, Text), close(Out)).

facts_text(Template, Goal, Text) :-
    with_output_to(string(Text), forall(Goal, format('~q.~n', [Template]))).

% Runs the learner on a folder of Name-Text, or on one file in it.
learned(Files, Argument, Output, Status) :-
    with_folder(Folder,
                (   maplist(write_text(Folder), Files),
                    directory_file_path(Folder, Argument, Path),
                    run_swipl(['examples/learner.pl', Path], "", Output, Status)
                )).

shows(Output, Text) :-
    once(sub_string(Output, _, _, _, Text)).

% Forty molecules with a ring of three carbons. The active ones carry a nitro group, and the others
% have the same atoms bonded otherwise.
molecule_label(example(active(N), Sign, Fold)) :-
    between(1, 40, N),
    ( N =< 24 -> Sign = 1 ; Sign = -1 ),
    Fold is N mod 4.

molecule_fact(Fact) :-
    molecule_label(example(active(N), Sign, _)),
    Holder is 3 + Sign,
    (   nth1(I, [c-22, c-22, c-22, n-38, o-40], Element-Type),
        Fact = atm(N, N-I, Element, Type, 0.0)
    ;   member(b(I, J, Type), [b(1, 2, 7), b(2, 3, 7), b(3, 1, 7), b(1, 4, 1), b(Holder, 5, 2)]),
        Fact = bond(N, N-I, N-J, Type)
    ).

% A room is hot if it has a reading of 30 or more. The readings come in two files.
rooms(['hot.pl'-Main, 'low.pl'-Low, 'high.pl'-High]) :-
    Main = "\uFEFF:- modeh(hot(+room)).\r\n\c
            :- modeb(*, reading(+room, -degrees)), modeb(1, at_least(+degrees, #degrees)).\r\n\c
            :- set(cross_validation_folds, 3), set(nodes, 10), [low, 'high.pl'].\r\n\c
            at_least(X, 30) :- X >= 30.\r\n\c
            example(hot(R), S) :- between(1, 30, R), ( R > 12 -> S = 2.5 ; S = -1 ).\r\n",
    facts_text(reading(R, R), between(1, 30, R), Low),
    facts_text(reading(R, T), ( between(1, 30, R), T is R + 17 ), High).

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

test(the_docs_show_what_is_printed) :-
    run_swipl(['examples/learner.pl'], "", Output, exit(0)),
    project_file('docs/learning.md', Page),
    read_file_to_string(Page, Text, []),
    shows(Text, Output).

test(progress_is_shown_on_a_terminal) :-
    rooms(Files),
    with_folder(Folder,
                (   maplist(write_text(Folder), Files),
                    directory_file_path(Folder, 'hot.pl', Path),
                    run_swipl(['-g', 'set_stream(user_error, tty(true))', 'examples/learner.pl', --, Path],
                              "", Output, exit(0))
                )),
    shows(Output, "\r\e[KFold 3 of 3: 12 positive examples to cover"),
    shows(Output, "\r\e[KCross-validated").

test(finds_a_planted_substructure) :-
    facts_text(Label, molecule_label(Label), Labels),
    facts_text(Fact, molecule_fact(Fact), Facts),
    learned(['examples.pl'-Labels, 'atom_bond.pl'-Facts], '', Output, exit(0)),
    shows(Output, "In 24 active and 0 inactive"),
    shows(Output, "accuracy 100.0%, majority baseline 60.0%").

test(a_problem_file_with_rules) :-
    rooms(Files),
    learned(Files, 'hot.pl', Output, exit(0)),
    Output == "% In 18 positive and 0 negative examples:\n\c
               hot(A) :-\n    reading(A, B),\n    at_least(B, 30).\n\c
               Cross-validated accuracy 100.0%, majority baseline 60.0%.\n".

% Only its own label could tell these examples apart, so a leak into training would show.
test(a_fold_is_not_learned_from, Accuracy-Baseline == 0.5-0.5) :-
    findall(Term,
            (   between(1, 24, N),
                Group is N mod 4,
                Sign is 2 * (Group mod 2) - 1,
                member(Term, [group(N, Group), example(h(N), Sign, Group)])
            ),
            Terms),
    make_problem(groups, [(:- modeh(h(+n)), modeb(1, group(+n, #(g))))|Terms], Problem),
    learn(coverage, Problem, [_, _]),
    cross_validate(Problem, Accuracy, Baseline).

test(bad_files, forall(member(Text-Message,
                              [ "p(a.\n"-"p.pl:1:",
                                ""-"has no positive example",
                                "pos(h(a)). neg(h(b))."-"has no :- modeh",
                                "\nexample(h(a), yes)."-"p.pl:2:",
                                "\n\n:- modeb(many, q(+a))."-"recall",
                                ":- [missing]."-"missing",
                                ":- [p]."-"loads itself",
                                ":- modeh(h(+a)), modeb(1, q(+a)). pos(h(a)). neg(h(b)). q(X) :- X > 1."-"a/0",
                                ":- modeh(g(+a)), modeb(1, q(+a)). pos(h(a)). neg(h(b))."-"must fit a modeh"
                              ]))) :-
    learned(['p.pl'-Text], 'p.pl', Output, exit(2)),
    shows(Output, Message).

test(bad_command_lines) :-
    learned([], '', Empty, exit(2)),
    shows(Empty, "atom_bond.pl"),
    learned([], 'nowhere.pl', Missing, exit(2)),
    shows(Missing, "does not exist"),
    run_swipl(['examples/learner.pl', a, b], "", Usage, exit(2)),
    shows(Usage, "Usage").

:- end_tests(learner).
