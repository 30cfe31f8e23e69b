:- module(test_loading, []).
:- use_module(library(filesex)).
:- use_module(library(generalize)).
:- use_module(library(generalize/clones)).
:- use_module(library(generalize/ilp)).
:- use_module(library(generalize/modes), []).
:- use_module(library(generalize/show)).
:- use_module(library(generalize/similarity)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module(library(readutil)).
:- use_module(library(sandbox)).
:- use_module(support/project).

% Loads the pack with the foreign module from Folder, and tries a call.
load_from(Folder, Output) :-
    load_from(Folder, true, Output).

load_from(Folder, First, Output) :-
    project_file(prolog, Library),
    load_from(Library, Folder, First, Output).

load_from(Library, Folder, First, Output) :-
    run_with(Library, Folder,
             ['-g', First, '-g', 'use_module(library(generalize))', '-g', 'msg([a], [a], _), upcase_atom(answered, A), write(A)'],
             Output).

run_with(Library, Folder, Goals, Output) :-
    atom_concat('library=', Library, LibraryPath),
    atom_concat('foreign=', Folder, ForeignPath),
    swipl_executable(Swipl),
    append(['-f', none, '--no-packs', '-p', LibraryPath, '-p', ForeignPath|Goals], ['-t', halt], Arguments),
    run_command(Swipl, Arguments, "", Output, _).

core_folder(Folder) :-
    absolute_file_name(foreign(generalize4pl), File, [file_type(executable), access(read)]),
    file_directory_name(File, Folder).

% Copies the libraries into Pack, beside a pack.pl that holds the given terms, if there are any.
copy_pack(Pack, Terms, Library) :-
    project_file(prolog, Original),
    directory_file_path(Pack, prolog, Library),
    copy_directory(Original, Library),
    directory_file_path(Pack, 'pack.pl', File),
    forall(member(Term, Terms),
           setup_call_cleanup(open(File, append, Out), format(Out, '~q.~n', [Term]), close(Out))).

pack_version(Version) :-
    project_file('pack.pl', File),
    read_file_to_terms(File, Terms, []),
    memberchk(version(Version), Terms).

says(Output, Text) :-
    once(sub_string(Output, _, _, _, Text)).

exported(Module, Module:Head) :-
    module_property(Module, exports(Exports)),
    member(Name/Arity, Exports),
    functor(Head, Name, Arity).

runs_a_clause(_:Head) :-
    functor(Head, Name, _),
    memberchk(Name, [coverage, armg]).

is_refused(Goal) :-
    catch(( safe_goal(Goal), fail ), error(Formal, _), true),
    memberchk(Formal, [instantiation_error, permission_error(call, sandboxed, _)]).

:- begin_tests(loading).

test(a_module_for_another_version_is_refused) :-
    absolute_file_name(foreign(test/stale), Folder, [file_type(directory)]),
    load_from(Folder, Output),
    says(Output, "built for SWI-Prolog 8.4.2"),
    says(Output, "pack_rebuild(generalize)"),
    \+ says(Output, "ANSWERED").

test(a_version_check_that_goes_wrong_disables_the_core, forall(member(Fault, ['throw(odd)', fail, 'V = nine']))) :-
    core_folder(Folder),
    format(atom(Break), 'assertz((goal_expansion(core_built_for(V), Goal) :- Goal = (~w)))', [Fault]),
    load_from(Folder, Break, Output),
    says(Output, "built for another version"),
    says(Output, "restart"),
    \+ says(Output, "ANSWERED").

test(an_upgrade_that_keeps_the_old_core_says_to_rebuild) :-
    core_folder(Folder),
    with_folder(Pack, ( copy_pack(Pack, [name(generalize), version('99.0.1')], Library),
                        load_from(Library, Folder, true, Output) )),
    pack_version(Version),
    format(string(Mismatch), "built from version ~w of the pack, but its Prolog code is version 99.0.1", [Version]),
    says(Output, Mismatch),
    says(Output, "pack_rebuild(generalize)"),
    \+ says(Output, "ANSWERED").

test(a_core_too_old_to_know_its_version_says_to_rebuild) :-
    core_folder(Folder),
    load_from(Folder, 'assertz(goal_expansion(core_built_from(V), no_such_predicate(V)))', Output),
    says(Output, "built from an earlier version"),
    says(Output, "pack_rebuild(generalize)"),
    \+ says(Output, "ANSWERED").

test(the_libraries_load_without_pack_pl, Output == "ANSWERED") :-
    core_folder(Folder),
    with_folder(Pack, ( copy_pack(Pack, [], Library), load_from(Library, Folder, true, Output) )).

test(a_missing_module_says_how_to_build_it) :-
    with_folder(Folder, load_from(Folder, Output)),
    says(Output, "pack_rebuild(generalize)").

test(a_saved_state_runs_without_the_pack, Output == "[p(A,A)]") :-
    with_folder(Folder,
                (   directory_file_path(Folder, 'saved.state', State),
                    format(atom(Save), '~q',
                           [ qsave_program(State,
                                           [ foreign(save), stand_alone(false), toplevel(halt),
                                             goal(( msg([p(a, a)], [p(b, b)], G), numbervars(G, 0, _), print(G) ))
                                           ])
                           ]),
                    core_folder(Core),
                    pack_version(Version),
                    with_folder(Pack, ( copy_pack(Pack, [version(Version)], Library),
                                        run_with(Library, Core, ['-g', 'use_module(library(generalize))', '-g', Save], _) )),
                    swipl_executable(Swipl),
                    run_command(Swipl, ['-x', State], "", Output, exit(0))
                )).

test(the_pure_predicates_are_safe,
     forall(( member(Module, [generalize, generalize_ilp, generalize_similarity, generalize_show]), exported(Module, Goal),
              \+ runs_a_clause(Goal) ))) :-
    safe_goal(Goal).

test(a_clause_is_as_safe_as_what_it_calls, forall(( exported(generalize_ilp, Goal), runs_a_clause(Goal) ))) :-
    Goal = _:Head,
    ignore(arg(5, Head, [time_limit(1)])),
    \+ \+ ( arg(1, Head, (h(X) :- in_the_facts(X, Y), Y > 1, \+ atom(Y))), safe_goal(test_loading:Head) ),
    forall(member(Clause, [ _, (h :- _), (h :- shell(ls)), (h :- [p, \+ shell(ls)]), (h :- p, [file]), (h :- p ; shell(ls)),
                            (h :- system:shell(ls)), _:(h :- p), (h :- [p|_]), (h :- findall(_, shell(ls), _)) ]),
           ( arg(1, Head, Clause), is_refused(test_loading:Head) )).

test(laws_could_hide_a_call, forall(member(Options, [_, [_], [modulo([p(X) = shell(X)])]]))) :-
    is_refused(test_loading:coverage((h :- true), [], [h], _, Options)).

test(saturation_is_not_safe) :-
    is_refused(generalize_modes:bottom_clause(h(ls), [modeh(1, h(+t)), modeb(1, shell(+t))], _)).

test(reading_files_is_not_safe) :-
    is_refused(generalize_clones:find_clones(['.'], _, [])).

test(the_clause_library_has_handles) :-
    run_swipl(['-g', 'use_module(library(generalize/ilp))', '-g', 'prepare_goal([p], _)', '-t', halt], "", _, exit(0)).

test(each_public_predicate_has_a_hint,
     forall(( member(Library, [generalize, generalize/ilp, generalize/modes, generalize/show, generalize/similarity,
                               generalize/clones]),
              absolute_file_name(library(Library), File, [file_type(prolog), access(read)]),
              module_property(Module, file(File)),
              exported(Module, _:Head)
            ))) :-
    functor(Head, Name, Arity),
    generalize_hints:library_of(Name/Arity, Named),
    ( Name == prepare_goal -> true ; Named == Library ).

test(a_hint_names_the_library, forall(member(Query, ["lgg(a, a, C).\n", "assertz((p :- lgg(a, a, _))), G = p, call(G).\n"]))) :-
    run_swipl(['-g', 'use_module(library(generalize))'], Query, Output, _),
    says(Output, "use_module(library(generalize/ilp))"),
    \+ says(Output, "Correct to").

test(other_dialects, forall(member(Dialect, [['--traditional'], ['-g', 'set_prolog_flag(iso, true)']]))) :-
    append([ ['--on-error=status', '--on-warning=status'], Dialect,
             [ '-g', 'forall(member(L, [coverage, each, ilp, kswap, matching, modes, show, similarity, terms]), use_module(library(generalize/L)))',
               '-g', 'show_generalization((h(X) :- p(X, \'a b\')), (g :- p(f(1), 2)), [width(24)])',
               '-g', 'reduce_clause((h :- p(_), \\+ q(Y), p(Y), p(Y)), _)',
               '-g', 'bottom_clause(h(1), [modeh(h(+n)), modeb(succ(+n, -n))], _)', '-t', halt
             ]
           ], Arguments),
    run_swipl(Arguments, "", Output, exit(0)),
    says(Output, "-- left out --"),
    says(Output, "'a b'").

test(the_clone_finder_says_what_it_needs) :-
    run_swipl(['--traditional', '-g', 'use_module(library(generalize/clones))', '-t', halt], "", Output, _),
    says(Output, "without --traditional"),
    \+ says(Output, "Syntax error").

test(the_tour_runs) :-
    run_swipl(['--on-error=status', '-g', tour, '-t', halt, 'examples/tour.pl'], "", Output, exit(0)),
    says(Output, "q(3, f("),
    says(Output, "read_stream_to_codes(").

:- end_tests(loading).
