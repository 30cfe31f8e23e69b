:- module(generalize_clones_scan,
          [ scan/4,                     % +Paths, +Settings, :OnProgress, -Scan
            no_progress/2,              % +Stage, +Share
            match_clauses/4             % +Settings, +Goals1, +Goals2, -Matches
          ]).
:- use_module('../../generalize', [msg/4]).
:- use_module(files, [source_files/3]).
:- use_module(literals, [clause_literals/4]).
:- use_module(source, [new_corpus/3, read_clauses/4]).
:- use_module(library(apply), [foldl/4, maplist/3]).
:- use_module(library(lists), [append/3, nth1/3, sum_list/2]).
:- use_module(library(pairs), [group_pairs_by_key/2, pairs_values/2]).

/** <module> From paths to similar pairs

What is compared is a unit(at(File,Line,Indicator), ClauseNumbers, Goals), with
one goal for each of its clauses. Units are numbered in the order of their
places.
*/

:- meta_predicate scan(+, +, 2, -).

%!  scan(+Paths, +Settings:dict, :OnProgress, -Scan:dict) is det.
%
%   Scan has `files`, the `corpus` to read them again with, the number of
%   `warnings` that were printed, `units` as the arguments of one term, and
%   `pairs` as I-J-Similarity. Now and then it calls OnProgress with a stage and
%   the share of it that is done.

scan(Paths, Settings, OnProgress, Scan) :-
    source_files(Paths, Settings.exclude, Files),
    new_corpus(Files, Settings.operators, Corpus),
    length(Files, Count),
    foldl(read_units(Corpus, Settings, OnProgress, Count), Files, 0-0-List, _-Warnings-[]),
    maplist(arg(3), List, Groups),
    Index/Shards = Settings.shard,
    generalize_core:core_similar_groups(Groups, Index, Shards, call(OnProgress, comparing), Pairs,
                                        Settings.search),
    compound_name_arguments(Units, units, List),
    Scan = scan{files: Files, corpus: Corpus, warnings: Warnings, units: Units, pairs: Pairs}.

%!  no_progress(+Stage, +Share) is det.

no_progress(_, _).

:- meta_predicate read_units(+, +, 2, +, +, +, -).

read_units(Corpus, Settings, OnProgress, Count, File, Done0-Warnings0-Units, Done-Warnings-Rest) :-
    Share is Done0 / Count,
    call(OnProgress, reading, Share),
    Done is Done0 + 1,
    % Backtracking frees all that was read but the units, which spares the collector.
    findall(Found-Total, file_units(Corpus, Settings, File, Found, Warnings0, Total), [Own-Warnings]),
    append(Own, Rest, Units).

file_units(Corpus, Settings, File, Units, Warnings0, Warnings) :-
    read_clauses(Corpus, File, [], Items),
    clauses(Items, Clauses, Warnings0, Warnings),
    group(Settings.unit, Clauses, Groups),
    foldl(unit(File, Settings.min_size), Groups, Units, []).

clauses([], [], Warnings, Warnings).
clauses([Item|Items], Clauses, Warnings0, Warnings) :-
    (   Item = clause(Number, Line, Module, Term, _)
    ->  Warnings1 = Warnings0,
        (   clause_literals(Term, Module, Indicator, Literals)
        ->  length(Literals, Length),
            Size is Length - 1,
            Clauses = [Indicator-clause(Number, Line, Size, Literals)|More]
        ;   Clauses = More
        )
    ;   print_message(warning, generalize(Item)),
        Warnings1 is Warnings0 + 1,
        Clauses = More
    ),
    clauses(Items, More, Warnings1, Warnings).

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

%!  match_clauses(+Settings:dict, +Goals1:list, +Goals2:list, -Matches:list) is det.
%
%   Matches has match(I, J, General, Pairing, Substitutions, Unmatched) for each
%   pair of clauses in the best matching of two units.

match_clauses(Settings, Goals1, Goals2, Matches) :-
    Criteria = Settings.criteria,
    (   Goals1 = [_], Goals2 = [_]
    ->  Pairs = [1-1]
    ;   generalize_core:core_match_groups(Goals1, Goals2, Pairs, Criteria)
    ),
    maplist(match(Goals1, Goals2, Criteria), Pairs, Matches).

match(Goals1, Goals2, Criteria, I-J, match(I, J, General, Pairing, Substitutions, Unmatched)) :-
    nth1(I, Goals1, Goal1),
    nth1(J, Goals2, Goal2),
    msg(Goal1, Goal2, General,
        [pairing(Pairing), substitutions(Substitutions), unmatched(Unmatched)|Criteria]).
