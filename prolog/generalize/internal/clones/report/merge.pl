:- module(generalize_clones_merge,
          [ merge_shards/3              % +Files, -Report, -Graph
          ]).
:- use_module('../compare/graph', [pairs_graph/3, strongest_first/2]).
:- use_module('../source/stored', [read_report/2]).
:- use_module(families, [link_pair/2, spanning_pairs/3]).
:- use_module(report, [with_findings/4]).
:- use_module(library(apply), [convlist/3, maplist/2, maplist/3]).
:- use_module(library(assoc), [get_assoc/3, list_to_assoc/2]).
:- use_module(library(lists), [append/2, member/2, nextto/3, sum_list/2]).
:- use_module(library(pairs), [map_list_to_pairs/3, pairs_keys/2, pairs_keys_values/3]).

/** <module> Merges the JSON reports of shards */

%!  merge_shards(+Files:list, -Report:dict, -Graph) is det.
%
%   Files must hold each shard of one run, once.

merge_shards(Files, Report, Graph) :-
    maplist(read_report, Files, Reports),
    pairs_keys_values(Named, Files, Reports),
    Named = [First|_],
    maplist(require_same_run(First), Named),
    require_each_shard_once(Named),
    First = _-Model,
    gather(places, Reports, Repeated),
    sort(id, @<, Repeated, Places),
    gather(pairs, Reports, Pairs),
    pairs_graph(Model.input.units, Pairs, Graph),
    gather(families, Reports, Parts),
    gather(links, Parts, Offered),
    map_list_to_pairs(link_pair, Offered, Keyed),
    pairs_keys(Keyed, Unsorted),
    strongest_first(Unsorted, Connecting),
    spanning_pairs(Model.input.units, Connecting, Spanning),
    list_to_assoc(Keyed, ByPair),
    maplist(link_of(ByPair), Spanning, Links),
    convlist(get_dict(known_pairs), Reports, Counts),
    sum_list(Counts, Known),
    Base = Model.put(_{shard: shard{index: 1, count: 1}, places: Places, known_pairs: Known}),
    with_findings(Base, Graph, Links, Report).

link_of(ByPair, Pair, Link) :-
    get_assoc(Pair, ByPair, Link).

gather(Key, Dicts, Items) :-
    maplist(get_dict(Key), Dicts, Lists),
    append(Lists, Items).

require_same_run(File1-Report1, File2-Report2) :-
    maplist(key_names, [Report1.settings, Report2.settings], [Keys1, Keys2]),
    (   Keys1 \== Keys2
    ->  throw(generalize(other_run(File1, File2, 'versions of the pack')))
    ;   Report1.settings \== Report2.settings
    ->  throw(generalize(other_run(File1, File2, options)))
    ;   Report1.input \== Report2.input
    ->  throw(generalize(other_run(File1, File2, 'source files, paths or baselines')))
    ;   Report1.shard.count \== Report2.shard.count
    ->  throw(generalize(other_run(File1, File2, 'numbers of shards')))
    ;   true
    ).

key_names(Dict, Keys) :-
    dict_pairs(Dict, _, Pairs),
    pairs_keys(Pairs, Keys).

require_each_shard_once(Named) :-
    findall(Index-File, ( member(File-Report, Named), Index = Report.shard.index ), Found),
    keysort(Found, Sorted),
    Named = [_-First|_],
    Count = First.shard.count,
    (   nextto(Twice-File1, Twice-File2, Sorted)
    ->  throw(generalize(repeated_shard(Twice/Count, File1, File2)))
    ;   between(1, Count, Missing),
        \+ memberchk(Missing-_, Sorted)
    ->  throw(generalize(missing_shard(Missing/Count)))
    ;   true
    ).

:- multifile prolog:message//1.

prolog:message(generalize(other_run(File1, File2, What))) -->
    [ '~w and ~w were made with different ~w: run all shards alike.'-[File1, File2, What] ].
prolog:message(generalize(repeated_shard(Shard, File1, File2))) -->
    [ '~w and ~w both hold shard ~w: give each shard once.'-[File1, File2, Shard] ].
prolog:message(generalize(missing_shard(Shard))) -->
    [ 'Shard ~w is missing: give the reports of all shards.'-[Shard] ].
