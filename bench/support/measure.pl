:- module(bench_measure,
          [ seconds/2,                  % :Goal, -Seconds
            best_seconds/2,             % :Goal, -Seconds
            peak_megabytes/2,           % :Goal, -Megabytes
            geometric_mean/2,           % +Numbers, -Mean
            mean/2,                     % +Numbers, -Mean
            median/2,                   % +Numbers, -Median
            agree/3,                    % +What, +Ours, +Theirs
            ratio_row/4,                % +Work, +Peer, +Pairs, +Target
            row/3,                      % +Work, +Format, +Arguments
            duration/2,                 % +Seconds, -Text
            verdict/2,                  % :Test, -Text
            met_all_targets/0
          ]).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(readutil)).

/** <module> Times, sizes and prints the rows of a benchmark */

:- meta_predicate seconds(0, -), best_seconds(0, -), peak_megabytes(0, -), verdict(0, -).

%!  seconds(:Goal, -Seconds:float) is det.
%
%   The wall time of one call of Goal, which keeps its bindings.
%
%   @error failed(Goal) if it fails, since the time would be that of other work.

seconds(Goal, Seconds) :-
    clock(Start),
    ( call(Goal) -> true ; throw(error(failed(Goal), _)) ),
    clock(End),
    Seconds is End - Start.

% On a busy machine, BENCH_CLOCK=cpu counts the CPU time of this process and its ended children.
clock(Seconds) :-
    (   getenv('BENCH_CLOCK', cpu)
    ->  read_file_to_string('/proc/self/stat', Stat, []),
        split_string(Stat, " ", "", Fields),
        aggregate_all(sum(Ticks), ( between(16, 17, I), nth1(I, Fields, Text), number_string(Ticks, Text) ), Sum),
        statistics(process_cputime, Own),
        Seconds is Own + Sum / 100
    ;   get_time(Seconds)
    ).

%!  best_seconds(:Goal, -Seconds:float) is det.
%
%   The wall time of a call of Goal, as the best of three batches of 20 ms
%   or more, because noise only ever adds. A call of over a second runs once.

best_seconds(Goal, Seconds) :-
    seconds(\+ \+ Goal, First),
    (   First > 1
    ->  Seconds = First
    ;   Count is ceiling(0.02 / max(First, 1.0e-6)),
        findall(Time, ( between(1, 3, _), seconds(batch(Count, Goal), Time) ), Times),
        min_list(Times, Best),
        Seconds is Best / Count
    ).

:- meta_predicate batch(+, 0).

batch(Count, Goal) :-
    forall(between(1, Count, _), Goal).

:- multifile prolog:error_message//1.

prolog:error_message(failed(Goal)) -->
    [ 'A call that was to be timed has failed: ~W'-[Goal, [quoted(true), max_depth(8)]] ].

%!  peak_megabytes(:Goal, -Megabytes:float) is det.
%
%   The most memory that the whole process held while Goal ran. Linux only.

peak_megabytes(Goal, Megabytes) :-
    garbage_collect,
    trim_stacks,
    trim_heap,
    setup_call_cleanup(open('/proc/self/clear_refs', write, Out), write(Out, 5), close(Out)),
    once(Goal),
    read_file_to_string('/proc/self/status', Status, []),
    split_string(Status, "\n:", " \tkB", Fields),
    once(nextto("VmHWM", Text, Fields)),
    number_string(Kilobytes, Text),
    Megabytes is Kilobytes / 1024.0.

%!  geometric_mean(+Numbers:list(number), -Mean:float) is det.

geometric_mean(Numbers, Mean) :-
    findall(Log, ( member(Number, Numbers), Log is log(Number) ), Logs),
    mean(Logs, MeanLog),
    Mean is exp(MeanLog).

%!  mean(+Numbers:list(number), -Mean:float) is det.

mean(Numbers, Mean) :-
    sum_list(Numbers, Sum),
    length(Numbers, Count),
    Mean is Sum / float(Count).

%!  median(+Numbers:list(number), -Median:number) is det.

median(Numbers, Median) :-
    msort(Numbers, Sorted),
    length(Sorted, Count),
    Middle is Count // 2,
    nth0(Middle, Sorted, Median).

%!  agree(+What, +Ours, +Theirs) is det.
%
%   Stops the suite if a peer's answer differs. Theirs is `unfinished` for a
%   peer that reached its cap.

agree(What, Ours, Theirs) :-
    (   ( Theirs == unfinished ; Ours == Theirs )
    ->  true
    ;   throw(error(format('~w: we give ~q, the peer ~q', [What, Ours, Theirs]), _))
    ).

%!  ratio_row(+Work, +Peer, +Pairs:list(pair), +Target:number) is det.
%
%   Prints the geometric means of Pairs, each OurSeconds-PeerSeconds.

ratio_row(Work, Peer, Pairs, Target) :-
    pairs_keys_values(Pairs, Ours, Theirs),
    maplist(geometric_mean, [Ours, Theirs], [Our, Their]),
    maplist(duration, [Our, Their], [OurText, TheirText]),
    Ratio is Their / Our,
    length(Pairs, Count),
    verdict(Ratio >= Target, Verdict),
    row(Work, '~w against ~w for ~w (n = ~d): ~1fx, target ~wx, ~w',
        [OurText, TheirText, Peer, Count, Ratio, Target, Verdict]).

%!  row(+Work, +Format, +Arguments:list) is det.

row(Work, Format, Arguments) :-
    format('- ~w: ~@~n', [Work, format(Format, Arguments)]),
    flush_output.

%!  duration(+Seconds:number, -Text:atom) is det.

duration(Seconds, Text) :-
    (   Seconds >= 1
    ->  format(atom(Text), '~2f s', [Seconds])
    ;   Seconds >= 0.001
    ->  format(atom(Text), '~1f ms', [Seconds * 1.0e3])
    ;   format(atom(Text), '~1f us', [Seconds * 1.0e6])
    ).

%!  verdict(:Test, -Text:atom) is det.
%
%   Test says whether a target is met. A miss makes met_all_targets/0 fail.

verdict(Test, Text) :-
    (   Test
    ->  Text = met
    ;   Text = 'NOT MET',
        flag(bench_misses, Count, Count + 1)
    ).

%!  met_all_targets is semidet.

met_all_targets :-
    flag(bench_misses, Count, Count),
    Count =:= 0.
