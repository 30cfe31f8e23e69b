:- module(generalize_clones_scan,
          [ scan/5,                     % +Paths, +Settings, :OnProgress, ?Commons, -Scan
            no_progress/2               % +Stage, +Share
          ]).
:- use_module('../core', []).
:- use_module(source/files, [source_files/3]).
:- use_module(source/literals, [clause_literals/4]).
:- use_module(source/reader, [new_corpus/3, read_clauses/4]).
:- use_module(library(apply), [foldl/4, maplist/2, maplist/3, maplist/4, partition/4]).
:- use_module(library(lists), [append/2, member/2, nth0/3, sum_list/2]).
:- use_module(library(option), [option/2]).
:- use_module(library(pairs), [group_pairs_by_key/2, pairs_keys/2, pairs_values/2]).
:- use_module(library(thread), [concurrent/3]).

/** <module> From paths to similar pairs

What is compared is a unit(at(File,Line,Indicator), ClauseNumbers, Goals), with
one goal for each of its clauses. Units are numbered in the order of their
places.
*/

:- meta_predicate scan(+, +, 2, ?, -).

%!  scan(+Paths, +Settings:dict, :OnProgress, ?Commons, -Scan:dict) is det.
%
%   Scan has `files`, the `corpus` to read them again with, the number of
%   `warnings` that were printed, `units` as the arguments of one term, and
%   `pairs` as I-J-Similarity. Now and then it calls OnProgress with a stage and
%   the share of it that is done, from any thread. Unless Commons is `none`, it
%   has the common/3 term of each pair.

scan(Paths, Settings, OnProgress, Commons, Scan) :-
    source_files(Paths, Settings, Found),
    pairs_keys(Found, Files),
    new_corpus(Files, Settings.operators, Corpus),
    read_files(Corpus, Settings, OnProgress, Files, UnitLists, ProblemLists),
    append(UnitLists, List),
    append(ProblemLists, Notes),
    partition(==(read), Notes, Read, Problems),
    length(Read, ReadCount),
    forall(member(Problem, Problems), print_message(warning, generalize(Problem))),
    length(Problems, Warnings),
    maplist(arg(3), List, Groups),
    Index/Shards = Settings.shard,
    generalize_core:core_similar_groups(Groups, Index, Shards, call(OnProgress, comparing), Pairs,
                                        Commons, Settings.search),
    compound_name_arguments(Units, units, List),
    Scan = scan{files: Files, read: ReadCount, corpus: Corpus, warnings: Warnings, units: Units, pairs: Pairs}.

%!  no_progress(+Stage, +Share) is det.

no_progress(_, _).

:- meta_predicate read_files(+, +, 2, +, -, -).

read_files(Corpus, Settings, OnProgress, Files, UnitLists, ProblemLists) :-
    length(Files, Count),
    findall(( call(OnProgress, reading, Share), file_units(Corpus, Settings, File, _, _) ),
            ( nth0(Done, Files, File), Share is Done / Count ),
            Jobs),
    option(threads(Threads), Settings.search),
    (   min(Threads, Count) > 1,
        current_prolog_flag(threads, true)
    ->  Workers is min(Threads, min(Count, 16)),
        concurrent(Workers, Jobs, [])
    ;   maplist(call, Jobs)
    ),
    maplist(job_result, Jobs, UnitLists, ProblemLists).

job_result((_, file_units(_, _, _, Units, Problems)), Units, Problems).

:- public file_units/5.

file_units(Corpus, Settings, File, Units, Problems) :-
    _{unit: Kind, min_size: MinSize} :< Settings,
    read_clauses(Corpus, File, [], Items),
    ( Kind == clause -> Least = MinSize ; Least = 0 ),
    clauses(Items, Least, Clauses, Unread),
    ( memberchk(clause(_, _, _, _, _), Items) -> Problems = [read|Unread] ; Problems = Unread ),
    group(Kind, Clauses, Groups),
    foldl(unit(File, MinSize), Groups, Units, []).

clauses([], _, [], []).
clauses([Item|Items], Least, Clauses, Problems) :-
    (   Item = problem(_, _, _)
    ->  Problems = [Item|Later],
        clauses(Items, Least, Clauses, Later)
    ;   Item = clause(Number, Line, Module, Term, _),
        clause_literals(Term, Module, Indicator, Literals),
        length(Literals, Length),
        Length > Least
    ->  Size is Length - 1,
        Clauses = [Indicator-clause(Number, Line, Size, Literals)|More],
        clauses(Items, Least, More, Problems)
    ;   clauses(Items, Least, Clauses, Problems)
    ).

group(clause, Clauses, Groups) :-
    maplist(alone, Clauses, Groups).
group(predicate, Clauses, Groups) :-
    keysort(Clauses, Sorted),
    group_pairs_by_key(Sorted, Unordered),
    sort([2, 1, 1], @<, Unordered, Groups).     % by the number of the first clause

alone(Indicator-Clause, Indicator-[Clause]).

unit(File, MinSize, Indicator-Clauses) -->
    (   { maplist(arg(3), Clauses, Sizes), sum_list(Sizes, Size), Size >= MinSize }
    ->  { Clauses = [clause(_, Line, _, _)|_],
          maplist(arg(1), Clauses, Numbers),
          maplist(arg(4), Clauses, Literals),
          maplist(pairs_values, Literals, Goals)
        },
        [unit(at(File, Line, Indicator), Numbers, Goals)]
    ;   []
    ).
