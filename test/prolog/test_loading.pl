:- module(test_loading, []).
:- use_module(library(filesex)).
:- use_module(library(generalize)).
:- use_module(library(generalize/clones)).
:- use_module(library(generalize/ilp)).
:- use_module(library(generalize/show)).
:- use_module(library(generalize/similarity)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module(library(sandbox)).
:- use_module(support/project).

% Loads the pack with the foreign module from Folder, and tries a call.
load_from(Folder, Output) :-
    load_from(Folder, true, Output).

load_from(Folder, First, Output) :-
    project_file(prolog, Library),
    atom_concat('library=', Library, LibraryPath),
    atom_concat('foreign=', Folder, ForeignPath),
    run_command(path(swipl),
                [ '-f', none, '--no-packs', '-p', LibraryPath, '-p', ForeignPath,
                  '-g', First, '-g', 'use_module(library(generalize))', '-g', 'msg([a], [a], _), upcase_atom(answered, A), write(A)', '-t', halt
                ], "", Output, _).

says(Output, Text) :-
    once(sub_string(Output, _, _, _, Text)).

exported(Module, Module:Head) :-
    module_property(Module, exports(Exports)),
    member(Name/Arity, Exports),
    functor(Head, Name, Arity).

:- begin_tests(loading).

test(a_module_for_another_version_is_refused) :-
    absolute_file_name(foreign(test/stale), Folder, [file_type(directory)]),
    load_from(Folder, Output),
    says(Output, "built for SWI-Prolog 8.4.2"),
    says(Output, "pack_rebuild(generalize)"),
    \+ says(Output, "ANSWERED").

test(a_version_check_that_goes_wrong_disables_the_core, forall(member(Fault, ['throw(odd)', fail, 'V = "9"']))) :-
    absolute_file_name(foreign('.'), Folder, [file_type(directory)]),
    format(atom(Break), 'assertz((goal_expansion(core_built_for(V), Goal) :- Goal = (~w)))', [Fault]),
    load_from(Folder, Break, Output),
    says(Output, "built for another version"),
    says(Output, "restart"),
    \+ says(Output, "ANSWERED").

test(a_missing_module_says_how_to_build_it) :-
    with_folder(Folder, load_from(Folder, Output)),
    says(Output, "pack_rebuild(generalize)").

test(a_saved_state_runs_without_the_pack, Output == "[p(A,A)]") :-
    with_folder(Folder,
                (   directory_file_path(Folder, state, State),
                    format(atom(Save), '~q',
                           [ qsave_program(State,
                                           [ foreign(save), toplevel(halt),
                                             goal(( msg([p(a, a)], [p(b, b)], G), numbervars(G, 0, _), print(G) ))
                                           ])
                           ]),
                    run_swipl(['-g', 'use_module(library(generalize))', '-g', Save, '-t', halt], "", _, exit(0)),
                    run_command(State, [], "", Output, exit(0))
                )).

test(the_pure_predicates_are_safe,
     forall(( member(Module, [generalize, generalize_ilp, generalize_similarity, generalize_show]), exported(Module, Goal) ))) :-
    safe_goal(Goal).

test(reading_files_is_not_safe) :-
    \+ catch(safe_goal(generalize_clones:find_clones(['.'], _, [])), error(_, _), fail).

test(the_tour_runs) :-
    run_swipl(['--on-error=status', '-g', tour, '-t', halt, 'examples/tour.pl'], "", Output, exit(0)),
    says(Output, "q(3, f("),
    says(Output, "read_stream_to_codes(").

:- end_tests(loading).
