/*  Run in a process of its own: loads the pack so that no clause can be chosen by indexing, which
    differs between versions, and prints what is wrong with the determinism that PlDoc promises.
*/
:- module(unindexed, [print_faults/0]).
:- use_module(library(lists)).
:- use_module(library(pldoc)).
:- use_module(library(pldoc/doc_modes)).
:- use_module(project).
:- use_module(public).

:- multifile user:term_expansion/4.

user:term_expansion(Source, _, Clause, _) :-
    nb_current(unindexed, Folder),
    prolog_load_context(source, File),
    sub_atom(File, 0, _, _, Folder),
    unindexed(Source, Clause).

unindexed(Source, (Open :- Arguments = Patterns, Body)) :-
    (   Source = (_ --> _) -> dcg_translate_rule(Source, (Head :- Body))
    ;   Source = (Head :- Body) -> true
    ;   Source-true = Head-Body
    ),
    compound(Head),
    Head =.. [Name|Patterns],
    \+ memberchk(Name, [:-, ?-, =>, :]),
    prolog_load_context(module, Module),
    \+ ( current_predicate(_, Module:Head), predicate_property(Module:Head, dynamic) ),
    same_length(Patterns, Arguments),
    Open =.. [Name|Arguments].

print_faults :-
    project_file(prolog, Folder),
    nb_setval(unindexed, Folder),
    doc_collect(true),
    load_libraries,
    findall(Fault, ( public_predicate(Predicate), fault(Predicate, Fault) ), Faults),
    print(Faults).

fault(Module:Head, Name/Arity-Problem) :-
    functor(Head, Name, Arity),
    (   \+ mode(Module:Head, _)
    ->  Problem = no_determinism_documented
    ;   \+ sample(_:Head, _)
    ->  Problem = no_sample_call
    ;   \+ ( mode(Module:Head, Kind), memberchk(Kind, [multi, nondet]) ),
        sample(Caller:Head, []),
        (   with_output_to(string(_), outcome(Caller:Head, Outcome))
        ->  Outcome \== det,
            Problem = Outcome
        ;   Problem = failed
        )
    ).

outcome(Goal, Outcome) :-
    call_cleanup(Goal, Exited = true),
    ( Exited == true -> Outcome = det ; Outcome = choice_point ).
