:- module(test_examples, []).
:- use_module(library(apply)).
:- use_module(library(clpfd)).
:- use_module(library(filesex)).
:- use_module(library(generalize/ilp)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module(library(readutil)).
:- use_module('../../examples/constraints').
:- use_module(support/project).

solutions(Goal, Variables, Solutions) :-
    findall(Variables, ( Goal, label(Variables) ), Solutions).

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

test(shows_what_is_printed, forall(member(Name, [constraints]))) :-
    format(atom(Program), 'examples/~w.pl', [Name]),
    run_swipl([Program], "", Output, exit(0)),
    project_file('docs/examples.md', Page),
    read_file_to_string(Page, Text, []),
    split_string(Output, "", "\n", [Printed]),
    once(sub_string(Text, _, _, _, Printed)).

:- end_tests(examples_page).
