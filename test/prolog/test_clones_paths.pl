:- module(test_clones_paths, []).
:- use_module(library(apply)).
:- use_module(library(filesex)).
:- use_module(library(generalize/clones)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module(support/needs).
:- use_module(support/project).
:- use_module(support/reports).
:- use_module(support/sources).

tree(['src/a.pl'-Clause, 'src/lib/b.pl'-Clause, 'src/gen/c.pl'-Clause, 'src/.old/d.pl'-Clause]) :-
    Clause = "a :- p, q, r, s, t.".

% The files with clones, when run in a folder of the tree. In text, ROOT stands for its top.
files_found(Below, Specs, Patterns, Files) :-
    tree(Tree),
    with_sources(Tree, Root,
                 ( directory_file_path(Root, link, Link),
                   ( current_prolog_flag(unix, true) -> link_file('src/lib', Link, symbolic) ; true ),
                   maplist(rooted(Root), Specs, Paths),
                   findall(exclude(Pattern), ( member(Text, Patterns), rooted(Root, Text, Pattern) ),
                           Options),
                   directory_file_path(Root, Below, Here),
                   setup_call_cleanup(working_directory(Old, Here),
                                      find_clones(Paths, Clones, Options),
                                      working_directory(_, Old))
                 )),
    setof(File, clone_file(Clones, File), Files).

clone_file(Clones, File) :-
    member(clone(_, At1, At2, _), Clones),
    member(at(File, _, _), [At1, At2]).

rooted(Root, Text, Path) :-
    atomic_list_concat(Parts, 'ROOT', Text),
    atomic_list_concat(Parts, Root, Path).

:- begin_tests(clone_paths).

test(spellings_of_a_folder,
     [ forall(member(Specs, [ [src], ['./src'], ['src/'], ['./src//'], ['src/.'], ['.'], ['./'],
                              ['src/gen/..'], ['src/../src'], [src, './src/'], ['src/gen', '.'] ])),
       Files == ['src/a.pl', 'src/gen/c.pl', 'src/lib/b.pl'] ]) :-
    files_found('.', Specs, [], Files).

test(from_below, [ forall(member(Spec, ['..', '../', '../../src', '../..', './../.'])),
                   Files == ['../a.pl', '../gen/c.pl', 'b.pl'] ]) :-
    files_found('src/lib', [Spec], [], Files).

test(a_file_counts_once_by_any_route,
     [ condition(on_posix), forall(member(Specs, [[src, link], [src, 'ROOT/src'], ['link/..'], [src, 'link/b.pl']])),
       Names == ['a.pl', 'b.pl', 'c.pl'] ]) :-
    files_found('.', Specs, [], Files),
    maplist(file_base_name, Files, Unsorted),
    msort(Unsorted, Names).

test(case_makes_no_other_file_on_windows, [condition(current_prolog_flag(windows, true)), Count == 3]) :-
    files_found('.', [src, 'SRC', 'ROOT/Src/LIB'], [], Files),
    length(Files, Count).

test(spellings_of_an_exclusion,
     [ forall(( member(Pattern, [ 'src/gen', 'src/gen/', './src/gen', 'src//gen/.', 'ROOT/src/gen',
                                  'gen/', '*/gen', './src/g*/', 'ROOT/*/gen/', 'link/../gen',
                                  'src/gen/*.pl', '*gen*' ]),
                member(Spec, [src, './src/', 'ROOT/src']) )),
       Names == ['a.pl', 'b.pl'] ]) :-
    files_found('.', [Spec], [Pattern], Files),
    maplist(file_base_name, Files, Names).

test(the_ending_chooses_the_format,
     forall(member(File-Start, ['x.htm'-"<!D", 'x.HTML'-"<!D", 'x.JSON'-"{\"a", 'x.txt'-"Fam"]))) :-
    tree(Tree),
    atom_concat('./src -o ', File, Line),
    command(Tree, Line, Output, 1),
    string_concat(Start, _, Output).

test(what_git_ignores, [condition(on_posix), Output == "src/a.pl\nsrc/lib/b.pl\n"]) :-
    tree(Tree),
    run([ '.gitignore'-"gen/\n*.pl\n", 'src/e.pl'-"a :- p, q, r, s, t.", 'src/lib/.gitignore'-"f.pl",
          'src/lib/f.pl'-"a :- p, q, r, s, t." | Tree ],
        'git init -q . && git init -q src/lib && git add -f src/a.pl && \c
         clones --gitignore ./src | grep -o "^src[^:]*"', Output, 0).

test(git_without_a_repository, condition(on_posix)) :-
    tree(Tree),
    run(Tree, 'export GIT_CEILING_DIRECTORIES="$PWD"; clones --gitignore src', Output, 1),
    contains(Output, "leaves nothing out of src"),
    contains(Output, "not a git repository").

% The variable is git's own way to test this without a second user.
test(git_in_a_checkout_of_another_user, condition(on_posix)) :-
    tree(Tree),
    run(Tree, 'git init -q . && export GIT_TEST_ASSUME_DIFFERENT_OWNER=1 GIT_CONFIG_NOSYSTEM=1 \c
               GIT_CONFIG_GLOBAL=/dev/null && clones --gitignore src', Output, 1),
    contains(Output, "safe.directory").

test(git_in_a_hook_of_a_linked_worktree, [condition(on_posix), Output == "src/a.pl\nsrc/lib/b.pl\n"]) :-
    tree(Tree),
    run([ '.gitignore'-"gen/\n",
          'hooks/pre-commit'-"#!/bin/sh\n\"$SWIPL\" \"$APP\" --gitignore src | grep -o '^src[^:]*'\n" | Tree ],
        'commit() { git -c user.name=a -c user.email=a -c commit.gpgsign=false commit -q --allow-empty -m a; } && \c
         git init -q . && git add . && commit && git worktree add -q linked && cp -r src/gen linked/src && \c
         chmod +x hooks/pre-commit && git config core.hooksPath "$PWD/hooks" && cd linked && commit', Output, 0).

test(the_callers_variables_stay, [condition(on_posix), Value == elsewhere]) :-
    tree(Tree),
    with_sources(Tree, Root,
                 ( shell_in(Root, 'git init -q .', _, 0),
                   setup_call_cleanup(setenv('GIT_PREFIX', elsewhere),
                                      ( find_clones(Root, _, [gitignore(true)]), getenv('GIT_PREFIX', Value) ),
                                      unsetenv('GIT_PREFIX')) )).

test(paths_on_windows, [ forall(member(Path-Expected,
         [ 'Z:\\src\\a.pl'-['Z:', src, 'a.pl'], 'z:/src\\a.pl'-['Z:', src, 'a.pl'],
           'src\\a.pl'-['C:', work, src, 'a.pl'], '\\src'-['C:', src], 'C:src'-['C:', work, src],
           '\\\\host\\share\\a.pl'-['//host/share', 'a.pl'], '\\\\?\\Z:\\a.pl'-['Z:', 'a.pl'],
           '\\\\?\\UNC\\host\\share\\a.pl'-['//host/share', 'a.pl'] ])),
       Found == Expected ]) :-
    generalize_clones_paths:from_root(windows, 'c:/work/', Path, Segments),
    subtract(Segments, ['', '.'], Found).

test(a_backslash_is_no_separator_elsewhere, [condition(on_posix), Segments == ['', work, 'Z:\\a.pl']]) :-
    generalize_clones_paths:from_root(posix, '/work/', 'Z:\\a.pl', Segments).

% The other pack's module is no library at all, so loading it would fail.
test(a_checkout_loads_its_own_core, condition(on_posix)) :-
    tree(Tree),
    current_prolog_flag(arch, Arch),
    current_prolog_flag(shared_object_extension, Extension),
    format(atom(Other), 'data/swi-prolog/pack/generalize/lib/~w/generalize4pl.~w', [Arch, Extension]),
    absolute_file_name(foreign(generalize4pl), Core, [file_type(executable), access(read)]),
    project_file('.', Root),
    format(atom(Line), 'mkdir -p work/out && cp -r "~w/app" "~w/prolog" work && cp "~w" work/out && \c
                        export XDG_DATA_HOME="$PWD/data" && swipl work/app/clones.pl src; echo "status $?"; \c
                        rm -r work/out && swipl work/app/clones.pl src',
           [Root, Root, Core]),
    run([ Other-"", 'data/swi-prolog/pack/generalize/pack.pl'-"name(generalize).",
          'data/swi-prolog/pack/generalize/prolog/generalize.pl'-"" | Tree ], Line, Output, 2),
    contains(Output, "of 3 files.\nstatus 1"),
    contains(Output, "The core is not built").

:- end_tests(clone_paths).
