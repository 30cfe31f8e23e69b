:- module(switches,
          [ technique/1,                % ?Name
            switched/2,                 % +Settings, :Goal
            gains/3                     % +Statistics, +Name, -Gains
          ]).
:- use_module(library(generalize), []).
:- use_module(library(lists)).

/** <module> The private switches of the core's techniques, for tests and benchmarks */

:- meta_predicate switched(+, 0).

technique(Name) :-
    generalize_core:core_techniques(Rows),
    member(Name-_, Rows).

% Calls Goal once, with each Name-Setting in force in the whole process. A Setting is off or eager.
switched(Settings, Goal) :-
    setup_call_cleanup(forall(member(Name-Setting, Settings), generalize_core:core_switch(Name, Setting)),
                       once(Goal),
                       forall(member(Name-_, Settings), generalize_core:core_switch(Name, on))).

% It is 0 for a technique that did not run.
gains(Statistics, Name, Gains) :-
    generalize_core:core_techniques(Rows),
    memberchk(Name-Unit, Rows),
    get_dict(techniques, Statistics, Techniques),
    ( get_dict(Name, Techniques, Counts) -> get_dict(Unit, Counts, Gains) ; Gains = 0 ).
