/*  The pack as a guest in a Prolog process: interrupts, threads, engines, collectors and scarce memory.
*/
:- module(test_process, []).
:- use_module(library(apply)).
:- use_module(library(generalize)).
:- use_module(library(generalize/ilp)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(plunit)).
:- use_module(library(thread)).
:- use_module(library(time)).
:- use_module(support/long_calls).
:- use_module(support/needs).
:- use_module(support/probes).
:- use_module(support/project).
:- use_module(support/shapes).

on_linux :-
    on_posix,
    needs(exists_file('/proc/self/status'), 'it reads /proc, as on Linux').

still_works :-
    msg([p(a, a)], [p(b, b)], General),
    General =@= [p(V, V)].

% Goals with fresh atoms and strings, so that atom garbage collection has something to take.
answers(Seed, Answers) :-
    findall(Hash,
            ( between(1, 40, Round),
              Key is 1000 * Seed + Round,
              flat_goal(Key, 14, A),
              flat_goal(Round, 14, B),
              atom_concat(fresh, Key, Atom),
              atom_string(Atom, String),
              (   member(Options, [[], [injective(true)], [min_vars(true)], [relation(renaming), injective(true)]]),
                  msg([w(Atom, String)|A], [w(Atom, _)|B], General, [substitutions(More)|Options])
              ;   once(each_lcg([w(String)|A], [w(String)|B], General, [pairing(More)]))
              ;   lgg((h(Atom) :- p(String, A)), (h(Key) :- p(String, B)), General)
              ),
              variant_sha1(General-More, Hash)
            ),
            Answers).

answers_in_an_engine(Seed, Answers) :-
    engine_create(All, answers(Seed, All), Engine),
    call_cleanup(engine_next(Engine, Answers), engine_destroy(Engine)).

with_collectors(Goal) :-
    thread_self(Me),
    setup_call_cleanup(thread_create(collect_until_stopped(Me), Collector),
                       once(Goal),
                       ( thread_send_message(Collector, stop), thread_join(Collector) )).

collect_until_stopped(Target) :-
    thread_self(Me),
    between(1, inf, Round),
    Pause is Round * Round / 10000,
    garbage_collect_atoms,
    thread_signal(Target, garbage_collect),
    thread_get_message(Me, stop, [timeout(Pause)]),
    !.

% Linux counts a thread for a moment after it has been joined.
threads_fall_to(Most) :-
    between(1, 1000, _),
    process_field('Threads', Count),
    (   Count =< Most
    ->  !
    ;   sleep(0.01),
        fail
    ).

% In a thread with little stack: the right answer or a resource error, and then business as usual.
under_stack_limit(Bytes, Name, Outcome) :-
    thread_self(Me),
    thread_create(( catch(( wide_call(Name) -> Result = answered ; Result = failed ),
                          error(resource_error(_), _), Result = refused),
                    still_works,
                    thread_send_message(Me, outcome(Result))
                  ),
                  Thread, [stack_limit(Bytes)]),
    thread_join(Thread, true),
    thread_get_message(outcome(Outcome)).

exit_during(Goal, Status) :-
    thread_create(Goal, Thread),
    sleep(0.05),
    thread_signal(Thread, thread_exit(early)),
    thread_join(Thread, Status),
    still_works.

wide_call(Name) :-
    findall(f(_, "s", 1.5), between(1, 3000, _), A),
    copy_term(A, B),
    probe(Name, [], A, B, General),
    General =@= A.

:- begin_tests(interrupts).

test(a_time_limit_stops_it_and_its_workers, [condition(on_linux), forall(endless_call(Name, _))]) :-
    once(endless_call(Name, Goal)),
    call_with_time_limit(1, true),
    garbage_collect_atoms,
    process_field('Threads', Before),
    copy_term(Goal, Original),
    catch(call_with_time_limit(0.1, Goal), Stop, true),
    Stop == time_limit_exceeded,
    Goal =@= Original,
    % Prolog may have started its own collector.
    Most is Before + 1,
    threads_fall_to(Most),
    still_works.

test(thread_signal, [forall(endless_call(Name, _)), Status == exception(stop)]) :-
    once(endless_call(Name, Goal)),
    thread_create(Goal, Thread),
    sleep(0.05),
    thread_signal(Thread, throw(stop)),
    thread_join(Thread, Status).

test(thread_exit_ends_only_that_thread, [forall(endless_call(Name, _)), Status == exited(early)]) :-
    once(endless_call(Name, Goal)),
    exit_during(Goal, Status).

test(thread_exit_during_conversion, Status == exited(early)) :-
    exit_during(( findall(p(_, _), between(1, 20000, _), Goal), repeat, lcg(Goal, Goal, _), fail ), Status).

test(ctrl_c, [condition(on_posix), Output == "stopped"]) :-
    run_swipl([ '-g', 'use_module(test/prolog/support/long_calls), on_signal(int, _, throw)',
                '-g', 'endless_call(renaming(3), G), current_prolog_flag(pid, Pid),
                       catch(( thread_create((sleep(0.2), process_kill(Pid, int)), _, [detached(true)]), G ),
                             error(signal(int, _), _), write(stopped))',
                '-t', halt
              ], "", Output, exit(0)).

test(a_stop_during_conversion_leaves_the_input_unbound, forall(member(Seconds, [0.001, 0.01, 0.05]))) :-
    findall(p(_, _), between(1, 200000, _), Goal),
    catch(call_with_time_limit(Seconds, forall(repeat, lcg(Goal, Goal, _))), time_limit_exceeded, true),
    term_variables(Goal, Variables),
    length(Variables, 400000).

:- end_tests(interrupts).

:- begin_tests(sharing_the_process).

test(threads_and_engines_agree_with_one_thread) :-
    numlist(1, 8, Seeds),
    maplist(answers, Seeds, Expected),
    findall(Goal-Answers,
            ( member(Seed, Seeds),
              ( Seed mod 2 =:= 0 -> Goal = answers(Seed, Answers) ; Goal = answers_in_an_engine(Seed, Answers) )
            ),
            Jobs),
    pairs_keys_values(Jobs, Goals, Found),
    with_collectors(concurrent(8, Goals, [])),
    Found == Expected.

test(garbage_collection_during_a_call, forall(member(Name, [outputs, keep_shared, term_msg, lgg, generalizes]))) :-
    numlist(1, 100000, _Garbage),
    findall(f(X, "s", Shared), ( between(1, 10000, _), freeze(X, fail), shared_term(6, X, Shared) ), A),
    copy_term(A, B),
    copy_term_nat(A, Expected),
    with_collectors(probe(Name, [], A, B, General)),
    General =@= Expected.

test(a_million_calls_leave_nothing_behind) :-
    run_swipl(['-g', print_growth, '-t', halt, 'test/prolog/support/many_calls.pl'], "", Output, exit(0)),
    term_string([HeapBytes, Atoms, Functors, LocalBytes], Output),
    % The heap's count is exact, but only tcmalloc keeps it.
    assertion(HeapBytes < 100000),
    assertion(Atoms < 100),
    assertion(Functors < 10),
    assertion(LocalBytes < 1000).

:- end_tests(sharing_the_process).

:- begin_tests(scarce_memory).

test(a_stack_overflow_at_any_point,
     forall(member(Name, [outputs, term_msg_outputs, each_msg, clause_msg, lgg, msg_list, prepared, generalizes_injectively]))) :-
    findall(Outcome, ( between(4, 60, Step), Bytes is Step * Step * 1500, under_stack_limit(Bytes, Name, Outcome) ), Outcomes),
    sort(Outcomes, [answered, refused]).

test(the_system_runs_out, [condition(on_linux), forall(member(Megabytes, [242, 250, 302, 330, 410]))]) :-
    format(atom(Script), 'ulimit -v ~d000; exec timeout 120 scripts/swipl -g starve -t halt "$0"', [Megabytes]),
    run_command(path(bash), ['-c', Script, 'test/prolog/support/starve.pl'], "", Output, Status),
    assertion(Status == exit(0)),
    once(sub_string(Output, _, _, _, "refused")).

:- end_tests(scarce_memory).
