:- module(bench_compiler, [run/1]).
:- use_module(library(apply)).
:- use_module(library(filesex)).
:- use_module(library(lists)).
:- use_module(library(process)).
:- use_module(library(readutil)).
:- use_module('../../test/prolog/support/project').
:- use_module('../support/library_rules').
:- use_module('../support/measure').

/** <module> What the passes of GCC that CMakeLists.txt skips would cost an install, and gain a search

What is compared runs at the same time, and so meets the same noise.
*/

run(Options) :-
    skipped_passes(Passes),
    with_scratch_folder(Folder, compile_times(Folder, Passes)),
    run_times(Options).

skipped_passes(Passes) :-
    project_file('CMakeLists.txt', File),
    read_file_to_string(File, Text, []),
    split_string(Text, "()", "", Pieces),
    member(Piece, Pieces),
    split_string(Piece, " \n", " \n", ["SKIPPED_PASSES"|Words]),
    !,
    exclude(==(""), Words, Passes).

% One folder of the core stands for all, in one unit as in an install.
compile_times(Folder, Passes) :-
    project_file('cpp/algorithms/matching/*.cpp', Pattern),
    expand_file_name(Pattern, Sources),
    directory_file_path(Folder, 'unit.cpp', Unit),
    setup_call_cleanup(open(Unit, write, Out), forall(member(Source, Sources), format(Out, '#include "~w"~n', [Source])), close(Out)),
    findall(Others, select(_, Passes, Others), AllButOne),
    maplist(start_compiler(Unit), [Passes, []|AllButOne], Runs),
    maplist(printed_term, Runs, [Usual, WithAll|Times]),
    forall(( nth1(I, Passes, Pass), nth1(I, Times, Time) ),
           (   Percent is 100 * (Time / Usual - 1),
               verdict(Percent >= 3, Verdict),
               row(Pass, '~0f% longer to compile, target 3%, ~w', [Percent, Verdict])
           )),
    AllPercent is 100 * (WithAll / Usual - 1),
    row('all of them', '~0f% longer to compile', [AllPercent]).

start_compiler(Unit, Skipped, Run) :-
    project_file(cpp, Includes),
    maplist(string_concat("-fno-"), Skipped, Flags),
    append(['g++', '-std=c++17', '-O3', '-DNDEBUG', '-fPIC', '-w', '-I', Includes, '-S', Unit, '-o', '/dev/null'], Flags, Command),
    start(path(bash), ['-c', 'TIMEFORMAT=%U.; { time "$@"; } 2>&1', bash|Command], [], Run).

run_times(Options) :-
    maplist(project_file, ['scripts/build', 'scripts/swipl', 'bench/suites/ablation.pl', 'out', 'out/all-passes'],
            [Build, Swipl, Suite, Usual, Full]),
    process_create(Build, ['-DGENERALIZE_ALL_PASSES=ON'], [environment(['GENERALIZE_BUILD'=Full]), stderr(null)]),
    format(atom(Goal), 'print_seconds(~q)', [Options]),
    findall(Run,
            ( member(Core, [Usual, Full]), start(Swipl, ['-g', Goal, '-t', halt, Suite], ['GENERALIZE_BUILD'=Core], Run) ),
            Runs),
    maplist(printed_term, Runs, [Ours, Theirs]),
    maplist(ratio, Ours, Theirs, Ratios),
    geometric_mean(Ratios, Mean),
    length(Ratios, Count),
    verdict(Mean =< 1.05, Verdict),
    row('the workloads of the suite ablation', '~2f times as long as with all passes (n = ~d), target 1.05, ~w', [Mean, Count, Verdict]).

ratio(Ours, Theirs, Ratio) :-
    Ratio is Ours / Theirs.

start(Program, Arguments, Environment, Process-Out) :-
    process_create(Program, Arguments, [environment(Environment), stdout(pipe(Out)), process(Process)]).

printed_term(Process-Out, Term) :-
    call_cleanup(read(Out, Term), close(Out)),
    process_wait(Process, exit(0)).
