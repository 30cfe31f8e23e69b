:- module(bench_ablation, [run/1, print_seconds/1]).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(filesex)).
:- use_module(library(lists)).
:- use_module(library(option)).
:- use_module(library(pairs)).
:- use_module('../../test/prolog/support/switches').
:- use_module('../support/measure').

/** <module> What each technique is worth: the same calls with it switched off

Each file in workloads/ has workload(-Name, -Techniques, +Options, -Calls). A
call is call(Limits, Goal, Value): Goal passes Limits to the pack, and binds
Value to proved(What), or to early(Score) if a limit stopped it.

A technique earns its place if some workload takes 1.5 times as long without
it, or has a worse score. The rows are those of docs/maintaining/techniques.md.
*/

% A call that reaches this limit counts as having taken so long, so large factors are too low.
cap(2).

run(Options) :-
    ( option(only(Text), Options) -> atomic_list_concat(Only, ',', Text) ; Only = all ),
    findall(Technique-Effect, effect(Options, Only, Technique, Effect), Found),
    format('| Technique | Workload | Without it |~n|---|---|---|~n'),
    forall(( technique(Technique), once(( Only == all ; memberchk(Technique-_, Found) )) ),
           print_best(Technique, Found)).

%!  print_seconds(+Options:list) is det.
%
%   Prints a list of the time of each workload, with all techniques on.

print_seconds(Options) :-
    findall(Seconds,
            (   with_output_to(string(_), findall(Calls, workload(Options, _, _, _, Calls), Workloads)),
                member(Calls, Workloads),
                measured(Calls, run(Seconds, _))
            ),
            Times),
    format('~q.~n', [Times]).

workload(Options, Area, Name, Techniques, Calls) :-
    load_workloads(Area, Module),
    set_random(seed(1)),
    call(Module:workload, Name, Techniques, Options, Calls).

load_workloads(Area, Module) :-
    module_property(bench_ablation, file(Here)),
    absolute_file_name('../workloads', Folder, [relative_to(Here)]),
    directory_file_path(Folder, '*.pl', Pattern),
    expand_file_name(Pattern, Files),
    member(File, Files),
    use_module(File, []),
    module_property(Module, file(File)),
    atom_concat(workloads_, Area, Module).

effect(Options, Only, Technique, Effect) :-
    workload(Options, Area, Name, Listed, Calls),
    ( ( Only == all ; memberchk(Area, Only) ) -> Techniques = Listed ; intersection(Listed, Only, Techniques) ),
    Techniques \== [],
    measured(Calls, On),
    member(Technique, Techniques),
    switched([Technique-off], measured(Calls, Off)),
    compared(Technique-Name, On, Off, Effect),
    effect_text(Effect, Text),
    format(user_error, '~w, ~w: ~w~n', [Technique, Name, Text]).

% The better of two runs, unless the first is long enough for noise not to matter.
measured(Calls, run(Seconds, Values)) :-
    maplist(timed, Calls, Times, Values),
    sum_list(Times, First),
    (   First > 1
    ->  Seconds = First
    ;   maplist(timed, Calls, Again, _),
        sum_list(Again, Second),
        Seconds is min(First, Second)
    ).

timed(call(Limits, Goal, Found), Seconds, Value) :-
    cap(Cap),
    findall(Took-Result,
            (   Limits = [time_limit(Cap)],
                seconds(catch(( Goal, Result = Found ), error(resource_error(_), _), Result = capped), Took)
            ),
            [Seconds-Value]).

compared(Technique-Name, run(With, On), run(Without, Off), effect(Name, Factor, Bound, Loss)) :-
    pairs_keys_values(Pairs, On, Off),
    forall(member(proved(Ours)-proved(Theirs), Pairs),
           ( Ours =@= Theirs -> true ; agree(Technique-Name, Ours, Theirs) )),
    Factor is Without / With,
    ( member(proved(_)-Other, Pairs), Other \= proved(_) -> Bound = 'over ' ; Bound = '' ),
    aggregate_all(sums(sum(A), sum(B)), member(early(A)-early(B), [early(0)-early(0)|Pairs]), sums(Kept, Left)),
    ( Kept =:= 0 -> Loss = 0 ; Loss is (Kept - Left) / abs(Kept) ).

% From 1 on it earns its place. A score that is 1% worse counts as much as 1.5 times the time.
merit(effect(_, Factor, _, Loss), Merit) :-
    Merit is max(Factor / 1.5, Loss / 0.01).

effect_text(effect(_, Factor, Bound, Loss), Text) :-
    (   Loss / 0.01 > Factor / 1.5
    ->  format(atom(Text), 'early answers are ~1f% worse', [100 * Loss])
    ;   ( Factor < 10 -> Digits = 1 ; Digits = 0 ),
        format(atom(Text), '~w~*f times as long', [Bound, Digits, Factor])
    ).

print_best(Technique, Found) :-
    findall(Merit-Effect, ( member(Technique-Effect, Found), merit(Effect, Merit) ), Rated),
    (   max_member(Most-Best, Rated)
    ->  arg(1, Best, Name),
        effect_text(Best, Text)
    ;   Most = 0,
        Name = none,
        Text = 'not measured'
    ),
    verdict(Most >= 1, Verdict),
    ( Verdict == met -> Note = '' ; atom_concat(': ', Verdict, Note) ),
    format('| `~w` | ~w | ~w~w |~n', [Technique, Name, Text, Note]).
