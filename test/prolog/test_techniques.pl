/*  Each technique fires on some input, and no proved value depends on it.

    Each file in techniques/ has the inputs for one search:

      - fires(Name, Options, Goal, Value): with its usual switches, the technique Name gains
        something in Goal, which passes Options to the pack and binds Value to what it proves.
      - random_call(Family, Options, Goal, Value) draws a small call for the techniques that
        family(Family, Names) lists.
*/
:- module(test_techniques, []).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module(support/clauses).
:- use_module(support/switches).

:- multifile fires/4, family/2, random_call/4.

:- prolog_load_context(directory, Here),
   directory_file_path(Here, 'techniques/*.pl', Pattern),
   expand_file_name(Pattern, Files),
   load_files(Files, []).

% A call that fails has proved that.
value(Settings, call(Options, Goal, Proved), Value) :-
    findall(Proved, ( Options = [], switched(Settings, Goal) ), Value).

depends_on_none(Names, Call) :-
    value([], Call, Value),
    findall(Name-eager, member(Name, Names), Eager),
    keeps(Eager, Call, Value),
    forall(select(Name-eager, Eager, Others), ( keeps([Name-off], Call, Value), keeps([Name-off|Others], Call, Value) )).

keeps(Settings, Call, Value) :-
    value(Settings, Call, Again),
    Again =@= Value.

:- begin_tests(techniques).

test(each_fires_and_can_be_switched_off, forall(technique(Name))) :-
    once(seeded_case(1, fires(Name, Options, Goal, Value))),
    findall(Value-Gains, ( Options = [statistics(On)], once(Goal), gains(On, Name, Gains) ), [Proved-Gained]),
    assertion(Gained > 0),
    Options = [statistics(Off)],
    switched([Name-off], Goal),
    assertion(\+ get_dict(Name, Off.techniques, _)),
    assertion(Value =@= Proved).

test(each_is_in_a_family, forall(technique(Name))) :-
    once(( family(_, Names), memberchk(Name, Names) )).

test(no_proved_value_depends_on_one, forall(family(Family, Names))) :-
    for_cases(30, random_call(Family, Options, Goal, Value), depends_on_none(Names, call(Options, Goal, Value))).

test(a_wrong_switch_is_an_error) :-
    raises(generalize_core:core_switch(no_such_technique, off), domain_error(technique, _)),
    raises(generalize_core:core_switch(parts, half), domain_error(_, half)).

:- end_tests(techniques).
