:- module(generalize_clones_units,
          [ open_sources/3,             % +Files, +Settings, -Sources
            read_units/5,               % +Sources, +Settings, +Files, :OnProgress, -Results
            source_hash/2,              % +Terms, -Hash
            unit_at/2, unit_argument/2, unit_numbers/2, unit_size/2, unit_key/2, unit_goals/2,
            result_units/2, result_counts/2, result_unread/2
          ]).
:- use_module('../../core', []).
:- use_module('../source/literals', [clause_items/5, items_goal/3]).
:- use_module('../source/meta', [file_declarations/3, meta_predicates/3]).
:- use_module('../source/reader', [new_corpus/3, read_clauses/4]).
:- use_module(library(apply), [maplist/2, maplist/3]).
:- use_module(library(lists), [append/2, member/2, nth0/3, sum_list/2]).
:- use_module(library(option), [option/2]).
:- use_module(library(pairs), [group_pairs_by_key/2, pairs_keys_values/3, pairs_values/2]).
:- use_module(library(record), [(record)/1, op(_, _, record)]).
:- use_module(library(terms), [mapsubterms/3]).
:- use_module(library(thread), [concurrent/3]).

:- set_prolog_flag(optimise, true).

/** <module> From files to what is compared

A *unit* is a clause or a predicate:

    unit(at(File,Line,Indicator), Argument, ClauseNumbers, Size, Key, Goals)

Goals has one goal for each of its clauses, and Size counts their literals, heads
included. Units with the same Key, code(Hash), are copies: their goals are
variants.

A file that is made mostly of code too short for a unit would hide its own copy.
So that code is one more unit, with the Key short(Hash) and no goals. It pairs
with its copies only.
*/

%!  unit_at(+Unit, -At) is det.
%!  unit_argument(+Unit, -Argument) is det.
%!  unit_numbers(+Unit, -Numbers) is det.
%!  unit_size(+Unit, -Size) is det.
%!  unit_key(+Unit, -Key) is det.
%!  unit_goals(+Unit, -Goals) is det.
%!  result_units(+Result, -Units) is det.
%!  result_counts(+Result, -Counts) is det.
%!  result_unread(+Result, -Unread) is det.
%
%   The fields of a unit, and of a result of read_units/5.

:- record unit(at, argument, numbers, size, key, goals).
:- record result(units, counts, unread).
:- record clause(number, line, size, goal, term).

%!  open_sources(+Files:list, +Settings:dict, -Sources) is det.
%
%   Sources is sources(Corpus, Context): what read_clauses/4 and clause_items/5
%   need for any of Files.

open_sources(Files, Settings, sources(Corpus, context(Known, Braces))) :-
    new_corpus(Files, Settings.operators, Corpus),
    findall(file_declarations(Corpus, File, _), member(File, Files), Jobs),
    run_jobs(Settings, Jobs),
    maplist(job_result, Jobs, Lists),
    pairs_keys_values(Declarations, Files, Lists),
    meta_predicates(Corpus, Declarations, Known),
    Laws = Settings.modulo,
    (   ( Laws == constraints ; is_list(Laws), member(Law, Laws), Law == constraints )
    ->  Braces = apart
    ;   Braces = whole
    ).

run_jobs(Settings, Jobs) :-
    length(Jobs, Count),
    option(threads(Threads), Settings.search),
    Workers is min(Threads, min(Count, 16)),
    (   Workers > 1,
        current_prolog_flag(threads, true)
    ->  concurrent(Workers, Jobs, [])
    ;   maplist(run_job, Jobs)
    ).

% Backtracking frees what was read, at less cost than the garbage collector.
run_job(Job) :-
    findall(Job, once(Job), [Job]).

%!  read_units(+Sources, +Settings:dict, +Files:list(pair), :OnProgress, -Results) is det.
%
%   Results has result(Units, Counts, Unread) for each File-Argument. Counts is
%   counts(Clauses, Ignored, Directives), where Ignored is a number of clauses
%   or `file`. Unread is [], or [unread(File, Line, Formal, Count)] with the
%   first of Count clauses that can't be read.

:- meta_predicate read_units(+, +, +, 1, -).

read_units(Sources, Settings, Files, OnProgress, Results) :-
    length(Files, Count),
    _{unit: Kind, min_size: MinSize} :< Settings,
    ( Kind == clause, Settings.contained == true -> Part = body ; Part = Kind ),
    findall(( call(OnProgress, Share), file_units(Sources, Part, MinSize, File, _) ),
            ( nth0(Done, Files, File), Share is Done / Count ),
            Jobs),
    run_jobs(Settings, Jobs),
    maplist(job_result, Jobs, Results).

job_result(file_declarations(_, _, Result), Result).
job_result((_, file_units(_, _, _, _, Result)), Result).

:- public file_units/5.

file_units(sources(Corpus, Context), Kind, MinSize, File-Argument, result(Units, Counts, Unread)) :-
    read_clauses(Corpus, File, [], Items),
    measured(Items, Context, Clauses, Others),
    length(Clauses, Count),
    count(ignored(_), Others, Left),
    count(directive, Others, Directives),
    (   memberchk(ignored(file), Others)
    ->  Units = [],
        Counts = counts(0, file, Directives),
        Unread = []
    ;   units(Kind, MinSize, File-Argument, Clauses, Units),
        Counts = counts(Count, Left, Directives),
        (   memberchk(problem(Line, Formal), Others)
        ->  count(problem(_, _), Others, Problems),
            Unread = [unread(File, Line, Formal, Problems)]
        ;   Unread = []
        )
    ).

count(Pattern, Items, Count) :-
    findall(x, member(Pattern, Items), Found),
    length(Found, Count).

measured([], _, [], []).
measured([Read|Later], Context, Clauses, Others) :-
    (   Read = clause(Number, Line, Module, Term, _)
    ->  (   clause_items(Term, Module, Context, Indicator, Items)
        ->  items_goal(Items, Goal, Size),
            Clauses = [Indicator-clause(Number, Line, Size, Goal, Term)|More]
        ;   Clauses = More
        ),
        measured(Later, Context, More, Others)
    ;   Others = [Read|More],
        measured(Later, Context, Clauses, More)
    ).

units(Kind, MinSize, Origin, Clauses, Units) :-
    group(Kind, Clauses, Groups),
    long_and_short(Groups, MinSize, Long, Short, 0, Size),
    maplist(code_unit(Origin), Long, Own),
    (   total(unit_size, Own, OwnSize),
        Size >= MinSize,
        Size > OwnSize
    ->  Short = [Indicator-_|_],
        pairs_values(Short, Lists),
        append(Lists, Left),
        sort(1, @<, Left, InOrder),
        maplist(clause_term, InOrder, Terms),
        source_hash(Terms, Hash),
        unit(Origin, Indicator, InOrder, short(Hash), [], Unit),
        sort([3, 1], @<, [Unit|Own], Units)     % by the number of the first clause
    ;   Units = Own
    ).

group(clause, Clauses, Groups) :-
    maplist(alone, Clauses, Groups).
group(body, Clauses, Groups) :-
    maplist(body_alone, Clauses, Groups).
group(predicate, Clauses, Groups) :-
    keysort(Clauses, Sorted),
    group_pairs_by_key(Sorted, Unordered),
    sort([2, 1, 1], @<, Unordered, Groups).     % by the number of the first clause

alone(Indicator-Clause, Indicator-[Clause]).

% Code is pasted without its head.
body_alone(Indicator-clause(Number, Line, Size, Goal, Term),
           Indicator-[clause(Number, Line, Size, Body, Term)]) :-
    ( Goal = [_, First|Rest] -> Body = [First|Rest] ; Body = Goal ).

% The last two arguments add up the size of Short, heads included.
long_and_short([], _, [], [], Size, Size).
long_and_short([Group|Groups], MinSize, Long, Short, Size0, Size) :-
    Group = _-Clauses,
    (   Clauses = [clause(_, _, Bodies, _, _)]
    ->  Heads = 1
    ;   total(clause_size, Clauses, Bodies),
        length(Clauses, Heads)
    ),
    (   Bodies >= MinSize
    ->  Long = [Group|More],
        long_and_short(Groups, MinSize, More, Short, Size0, Size)
    ;   Short = [Group|More],
        Size1 is Size0 + Bodies + Heads,
        long_and_short(Groups, MinSize, Long, More, Size1, Size)
    ).

:- meta_predicate total(2, +, -).

total(Field, Records, Total) :-
    maplist(Field, Records, Numbers),
    sum_list(Numbers, Total).

code_unit(Origin, Indicator-Clauses, Unit) :-
    maplist(clause_goal, Clauses, Goals),
    source_hash(Goals, Hash),
    unit(Origin, Indicator, Clauses, code(Hash), Goals, Unit).

%!  source_hash(+Terms:list, -Hash:atom) is det.
%
%   The same for variants, in each file and in each shard, although a dict orders
%   its keys by where their atoms happen to lie in memory.

source_hash(Terms, Hash) :-
    ( generalize_core:core_holds_dict(Terms) -> maplist(without_dicts, Terms, Plain) ; Plain = Terms ),
    variant_sha1(Plain, Hash).

without_dicts(Term, Plain) :-
    ( generalize_core:core_holds_dict(Term) -> mapsubterms(by_key, Term, Plain) ; Plain = Term ).

by_key(Dict, '$dict'(Tag, Plain)) :-
    is_dict(Dict),
    dict_pairs(Dict, Tag, Pairs),
    mapsubterms(by_key, Pairs, Plain).

unit(File-Argument, Indicator, Clauses, Key, Goals,
     unit(at(File, Line, Indicator), Argument, Numbers, Size, Key, Goals)) :-
    Clauses = [clause(_, Line, _, _, _)|_],
    maplist(clause_number, Clauses, Numbers),
    size(Clauses, Size).

size(Clauses, Size) :-
    total(clause_size, Clauses, Bodies),
    length(Clauses, Heads),
    Size is Bodies + Heads.
