/*  Runs the suites in suites/, each in a process of its own, so that none inherits another's memory.
    A suite is a module with run/1, which takes the command line's options. The exit status is 1
    if a suite misses a target, disagrees with a peer, or has a call that fails.
*/
:- use_module(library(apply)).
:- use_module(library(filesex)).
:- use_module(library(lists)).
:- use_module(library(main)).
:- use_module(library(process)).

:- initialization(main, main).

% Rows whose input is not given are skipped.
input(mutagenesis, 'FOLDER',  "The mutagenesis problem, with atom_bond.pl").
input(ilp,         'FOLDER',  "More ILP problems, in gilps/ and popper/").
input(horn,        'FOLDER',  "Constrained Horn clauses, as .pl files").
input(dppd,        'FOLDER',  "The DPPD benchmarks, as .bm files").
input(glasgow,     'PROGRAM', "The Glasgow Subgraph Solver").
input(python,      'PROGRAM', "A Python with RDKit and OR-Tools. Default: the one that bench/run installs").
input(only,        'NAMES',   "For the suite ablation: only these techniques, or files of workloads/, with commas between").

opt_type(Name, Name, atom) :- input(Name, _, _).
opt_meta(Name, Kind) :- input(Name, Kind, _).
opt_help(Name, Help) :- input(Name, _, Help).
opt_help(help(usage), " [OPTION ...] [SUITE ...]").

main(Argv) :-
    argv_options(Argv, Named, Options),
    (   Named == []
    ->  findall(Suite, suite_file(Suite, _), Suites)
    ;   Suites = Named
    ),
    exclude(run_suite(Options), Suites, Broken),
    (   Broken == []
    ->  true
    ;   print_message(error, format('These suites missed a target or failed: ~w', [Broken])),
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
    format(atom(Goal), 'bench_~w:run(~q), ( bench_measure:met_all_targets -> true ; halt(1) )', [Suite, Options]),
    process_create(Swipl, ['--stack-limit=8g', '--on-error=status', '-g', Goal, '-t', halt, File], [process(Process)]),
    process_wait(Process, exit(0)).
