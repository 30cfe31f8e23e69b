:- module(bench_peers,
          [ run_peer/6,                 % +Executable, +Arguments, :Write, +Cap, -Output, -Seconds
            clingo/6,                   % +Encoding, +Facts, +Strategies, +Cap, -Answer, -Seconds
            peer_file/2                 % +Name, -Path
          ]).
:- use_module(library(apply)).
:- use_module(library(filesex)).
:- use_module(library(lists)).
:- use_module(library(process)).
:- use_module(measure).

/** <module> Runs other programs on the same problems */

:- meta_predicate run_peer(+, +, 0, +, -, -).

%!  peer_file(+Name, -Path) is det.
%
%   A file in bench/peers/.

peer_file(Name, Path) :-
    module_property(bench_peers, file(Here)),
    file_directory_name(Here, Folder),
    atom_concat('../peers/', Name, Relative),
    directory_file_path(Folder, Relative, Path).

%!  run_peer(+Executable, +Arguments:list, :Write, +Cap, -Output, -Seconds) is det.
%
%   Runs Executable with a last argument that names a file, which holds what
%   Write prints. Output is what the peer printed, or `unfinished` after Cap
%   seconds. Seconds is for the whole process, but not for writing the file.

run_peer(Executable, Arguments, Write, Cap, Output, Seconds) :-
    setup_call_cleanup(
        tmp_file_stream(text, File, Stream),
        (   with_output_to(string(Text), Write),
            call_cleanup(write(Stream, Text), close(Stream)),
            append([Cap, Executable|Arguments], [File], Command),
            seconds(capture(Command, Printed, Status), Elapsed)
        ),
        delete_file(File)),
    (   Status == exit(124)
    ->  Output = unfinished,
        Seconds = Cap
    ;   Output = Printed,
        Seconds = Elapsed
    ).

capture(Command, Output, Status) :-
    process_create(path(timeout), Command, [stdout(pipe(Out)), stderr(null), process(Process)]),
    call_cleanup(read_string(Out, _, Output), close(Out)),
    process_wait(Process, Status).

%!  clingo(+Encoding, +Facts:list, +Strategies:list(list), +Cap, -Answer, -Seconds) is det.
%
%   Solves the file Encoding of bench/peers/ with Facts, once for each list
%   of flags in Strategies, and keeps the fastest. Strategies may also be
%   `optimize`, for bb and usc. Answer is costs(List), `yes`, `no`, or
%   `unfinished`, which counts as Cap seconds.

clingo(Encoding, Facts, optimize, Cap, Answer, Seconds) :-
    !,
    clingo(Encoding, Facts, [['--opt-strategy=usc'], ['--opt-strategy=bb']], Cap, Answer, Seconds).
clingo(Encoding, Facts, Strategies, Cap, Answer, Seconds) :-
    peer_file(Encoding, File),
    foldl(try_strategy(File, Facts), Strategies, Cap-unfinished, Seconds-Answer).

% Only a faster run matters, so the best time so far caps the next.
try_strategy(File, Facts, Flags, Best0, Best) :-
    Best0 = Cap-_,
    append(Flags, ['--quiet=2,1', File], Arguments),
    run_peer(clingo, Arguments, forall(member(Fact, Facts), format('~q.~n', [Fact])), Cap, Output, Seconds),
    (   Output == unfinished
    ->  Best = Best0
    ;   split_string(Output, "\n", " ", Lines),
        clingo_answer(Lines, Answer),
        Best = Seconds-Answer
    ).

clingo_answer(Lines, Answer) :-
    (   memberchk("OPTIMUM FOUND", Lines),
        member(Line, Lines),
        string_concat("Optimization : ", Text, Line)
    ->  split_string(Text, " ", "", Words),
        maplist(number_string, Costs, Words),
        Answer = costs(Costs)
    ;   memberchk("UNSATISFIABLE", Lines)
    ->  Answer = no
    ;   memberchk("SATISFIABLE", Lines)
    ->  Answer = yes
    ;   throw(error(format('clingo gave no answer: ~w', [Lines]), _))
    ).
