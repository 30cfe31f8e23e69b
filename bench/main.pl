/*  Runs the suites in suites/, each in a process of its own, so that none inherits another's memory.
    A suite is a module with run/1, which takes the command line's options.
*/
:- use_module(library(apply)).
:- use_module(library(filesex)).
:- use_module(library(lists)).
:- use_module(library(main)).
:- use_module(library(process)).

:- initialization(main, main).

opt_type(mutagenesis, mutagenesis, atom).
opt_help(mutagenesis, "Folder with atom_bond.pl. Without it, the rows on molecules are skipped").
opt_help(help(usage), " [--mutagenesis=FOLDER] [SUITE ...]").
opt_meta(mutagenesis, 'FOLDER').

main(Argv) :-
    argv_options(Argv, Named, Options),
    (   Named == []
    ->  findall(Suite, suite_file(Suite, _), Suites)
    ;   Suites = Named
    ),
    exclude(run_suite(Options), Suites, Broken),
    (   Broken == []
    ->  true
    ;   print_message(error, format('These suites failed: ~w', [Broken])),
        halt(1)
    ).

bench_file(Relative, Path) :-
    source_file(bench_file(_, _), Here),
    file_directory_name(Here, Folder),
    directory_file_path(Folder, Relative, Path).

suite_file(Suite, File) :-
    bench_file('suites/*.pl', Pattern),
    expand_file_name(Pattern, Files),
    member(File, Files),
    file_base_name(File, Base),
    file_name_extension(Suite, pl, Base).

run_suite(Options, Suite) :-
    once(suite_file(Suite, File)),
    format('~n## ~w~n~n', [Suite]),
    flush_output,
    bench_file('../scripts/swipl', Swipl),
    format(atom(Goal), 'bench_~w:run(~q)', [Suite, Options]),
    process_create(Swipl, ['--stack-limit=8g', '-g', Goal, '-t', halt, File], [process(Process)]),
    process_wait(Process, exit(0)).
