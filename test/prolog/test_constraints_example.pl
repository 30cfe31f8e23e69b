:- module(test_constraints_example, []).
:- use_module(library(apply)).
:- use_module(library(clpfd)).
:- use_module(library(clpq)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module(library(readutil)).
:- use_module('../../examples/constraints').
:- use_module(support/project).
:- use_module(support/sources).

compared(residual, Name1, Name2, Model, Differences) :-
    common_model(Name1, Name2, Model, Differences).
compared(source, Name1, Name2, Model, Differences) :-
    project_file('examples/constraints.pl', File),
    common_source_model(File, Name1, Name2, Model, Differences).

% The common model of two, with the differences of one of them put back.
rebuilt(How, [Name1, Name2], Name, Unknowns, test_constraints_example:(Common, maplist(call, Extra))) :-
    compared(How, Name1, Name2, (model(Unknowns) :- Common), Differences),
    memberchk(differs(Name, Values, Extra), Differences),
    maplist(call, Values).

compared_in(Text, Name1, Name2, Model, Differences) :-
    with_sources(['m.pl'-Text], Folder,
                 ( atom_concat(Folder, '/m.pl', File),
                   common_source_model(File, Name1, Name2, Model, Differences)
                 )).

:- begin_tests(constraints_example).

test(a_schedule_is_the_common_one_and_its_differences,
     [forall(( member(How, [residual, source]), member(Name, [bakery, workshop]) )), Found == Expected]) :-
    rebuilt(How, [bakery, workshop], Name, Starts, Goal),
    findall(Starts, ( Goal, label(Starts) ), Found),
    findall(Own, ( call(Name, Own), label(Own) ), Expected),
    Expected = [_|_].

test(so_is_a_blend,
     [forall(( member(How, [residual, source]), member(Name, [alloy, fodder]) )), Found == Expected]) :-
    rebuilt(How, [alloy, fodder], Name, [X, Y, Z], Goal),
    findall(X-Y-Z, ( Goal, between(0, 100, N), {Y = N} ), Found),
    findall(A-B-C, ( call(Name, [A, B, C]), between(0, 100, N), {B = N} ), Expected),
    Expected = [_|_].

test(two_variables_for_one_unknown_stay_apart, Model-Differences =@= Expected) :-
    compared_in("\uFEFFa(X) :- p(X, X).\r\nb(Y) :- p(Y, _).", a, b, Model, Differences),
    Expected = (model(A) :- p(A, B))-[differs(a, [B = A], []), differs(b, [], [])].

test(the_page_shows_what_is_printed, forall(member(Names, [[], [alloy, fodder]]))) :-
    run_swipl(['examples/constraints.pl'|Names], "", Output, exit(0)),
    project_file('docs/laws.md', Page),
    read_file_to_string(Page, Text, [encoding(utf8)]),
    contains(Output, "model("),
    contains(Text, Output).

test(bad_input_is_named,
     [ forall(member(Other-Formal, [ ""-existence_error(model, b, _),
                                     "b(1). b(2)."-domain_error(model_of_one_clause, b),
                                     "b(_, _)."-domain_error(models_with_as_many_arguments, [a, b]),
                                     "b(_) :- 3."-type_error(callable, 3),
                                     "b(X) :- X #> ."-syntax_error(_) ])),
       error(Formal)
     ]) :-
    string_concat("a(X) :- X #> 0. ", Other, Text),
    compared_in(Text, a, b, _, _).

:- end_tests(constraints_example).
