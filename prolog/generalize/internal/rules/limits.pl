:- module(generalize_limits,
          [ within_limits/3,            % +Limits, +Blame, :Goal
            start_watch/0,
            uncounted/1                 % :Goal
          ]).
:- use_module('../core', []).
:- use_module('../messages', [refuse/3]).
:- use_module(library(lists), [member/2]).
:- autoload(library(time), [alarm/4, install_alarm/2, remove_alarm/1, uninstall_alarm/1]).

/** <module> Time and step limits on the user's own code

A rule can catch what call_with_time_limit/2 and call_with_inference_limit/3
throw, and then goes on with a wrong answer and no limit. So a *watch* looks at
the clock and the inferences from an alarm, and ends the rule as abort/0 would,
with a ball that Prolog throws again after each catch/3. The core stops that
ball, and the resource error takes its place.
*/

:- meta_predicate
    within_limits(+, +, 0),
    watched(+, +, +, 0),
    uncounted(0).

%   A watch is watch(Number, Deadline, Ceiling, Alarm, Passed). Ceiling is the count of inferences
%   that must not be passed, and Passed names the limit that was. The arguments change in place.

%!  within_limits(+Limits, +Blame, :Goal) is semidet.
%
%   Calls Goal once, under limits(Seconds, Inferences), of which either may be
%   `inf`. They hold once Goal has called start_watch/0. Blame is
%   Indicator-Format, for the error and its advice on the limit that is named.

within_limits(limits(Seconds, Inferences), Blame, Goal) :-
    get_time(Now),
    statistics(inferences, Count),
    sum(Now, Seconds, Deadline),
    sum(Count, Inferences, Ceiling),
    (   Deadline-Ceiling == inf-inf
    ->  once(Goal)
    ;   watched(Deadline, Ceiling, Blame, Goal)
    ).

watched(Deadline, Ceiling, Blame, Goal) :-
    watches(Outer),
    ( Outer = [Enclosing|_] -> arg(1, Enclosing, Last), Number is Last + 1 ; Number = 0 ),
    Watch = watch(Number, Deadline, Ceiling, none, none),
    unwinding_ball(Ball),
    b_setval(generalize_watches, [Watch|Outer]),
    % Without the list, an alarm that comes late finds no watch, and throws nothing.
    call_cleanup(generalize_core:core_call_stoppable(( Goal, b_setval(generalize_watches, Outer) ), Ball, Stopped),
                 stop_watch(Watch)),
    b_setval(generalize_watches, Outer),
    ( arg(4, Watch, none) -> true ; look_at_inferences(Watch) ),
    arg(5, Watch, Passed),
    (   Passed \== none
    ->  Blame = Indicator-Format,
        format(atom(Advice), Format, [Passed]),
        refuse(Indicator, resource_error(Passed), Advice)
    ;   Stopped == true
    ->  throw(Ball)
    ;   true
    ).

% No call lasts so long that a larger amount would matter.
sum(Start, Amount, End) :-
    ( number(Amount), Amount < 1.0e15 -> End is Start + Amount ; End = inf ).

watches(Watches) :-
    ( nb_current(generalize_watches, Current) -> Watches = Current ; Watches = [] ).

% Which ball is thrown again depends on the version of SWI-Prolog.
:- if(catch(generalize_core:core_call_stoppable(catch(throw(unwind(limit)), _, true), unwind(limit), true),
            error(_, _), fail)).
unwinding_ball(unwind(generalize_limit)).
:- else.
unwinding_ball('$aborted').
:- endif.

%!  start_watch is det.
%
%   The core calls this before it first runs a rule, so a call without rules
%   sets no alarm.

start_watch :-
    (   watches([Watch|_]),
        Watch = watch(Number, _, _, none, _)
    ->  delay(Watch, Delay),
        uncounted(sig_atomic(( alarm(Delay, on_alarm(Number), Alarm, []), nb_setarg(4, Watch, Alarm) )))
    ;   true
    ).

stop_watch(Watch) :-
    arg(4, Watch, Alarm),
    ( Alarm == none -> true ; remove_alarm(Alarm) ).

% Inferences can only be polled. The alarm also comes again after a limit has passed, for a rule
% that goes on in its handler.
delay(watch(_, Deadline, Ceiling, _, Passed), Delay) :-
    (   Ceiling == inf,
        Deadline \== inf,
        Passed == none
    ->  get_time(Now),
        Delay is max(0, min(3600, Deadline - Now))
    ;   Delay = 0.01
    ).

on_alarm(Number) :-
    (   watches(Watches),
        member(Watch, Watches),
        Watch = watch(Number, Deadline, _, Alarm, _)
    ->  get_time(Now),
        ( Deadline \== inf, Now >= Deadline -> pass(Watch, time_limit) ; look_at_inferences(Watch) ),
        delay(Watch, Delay),
        uninstall_alarm(Alarm),
        install_alarm(Alarm, Delay),
        (   ( arg(5, Watch, none) ; is_autoloading(Watch, Now) )
        ->  true
        ;   unwinding_ball(Ball),
            throw(Ball)
        )
    ;   true
    ).

look_at_inferences(Watch) :-
    arg(3, Watch, Ceiling),
    statistics(inferences, Count),
    ( Ceiling \== inf, Count > Ceiling -> pass(Watch, step_limit) ; true ).

% From now on, the deadline says when the limit passed.
pass(Watch, Limit) :-
    (   arg(5, Watch, none)
    ->  get_time(Now),
        nb_setarg(2, Watch, Now),
        nb_setarg(5, Watch, Limit)
    ;   true
    ).

% A ball would leave the library half loaded for good. One that never finishes gets ten seconds.
is_autoloading(Watch, Now) :-
    arg(2, Watch, Since),
    Now < Since + 10,
    prolog_current_frame(Frame),
    prolog_frame_attribute(Frame, parent_goal, system:'$undefined_procedure'(_, _, _, _)).

%!  uncounted(:Goal) is semidet.
%
%   Calls Goal once, as work of the pack's that no step limit is meant for.

uncounted(Goal) :-
    (   watches([Watch|_]),
        arg(3, Watch, Ceiling),
        Ceiling \== inf
    ->  statistics(inferences, Before),
        setup_call_cleanup(nb_setarg(3, Watch, 1.0e30), once(Goal),
                           ( statistics(inferences, After),
                             Raised is Ceiling + After - Before,
                             nb_setarg(3, Watch, Raised) ))
    ;   once(Goal)
    ).
