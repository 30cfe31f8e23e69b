:- module(generalize_clones_shards,
          [ merge_shards/2              % +Files, -Report
          ]).
:- use_module(families, [families/4, link_pair/2, spanning_pairs/3, strongest_first/2]).
:- use_module('../source/encoding', [open_source/3]).
:- use_module('../source/paths', [existing_path/2]).
:- use_module(library(apply), [maplist/2, maplist/3]).
:- use_module(library(assoc), [get_assoc/3, list_to_assoc/2]).
:- if((current_prolog_flag(version, Version), Version >= 100000)).
:- use_module(library(json), [json_read_dict/3]).
:- else.
:- use_module(library(http/json), [json_read_dict/3]).
:- endif.
:- use_module(library(lists), [append/2, member/2, nextto/3]).
:- use_module(library(pairs), [map_list_to_pairs/3, pairs_keys_values/3]).

/** <module> Merges the JSON reports of shards */

%!  merge_shards(+Files:list, -Report:dict) is det.
%
%   Files must hold each shard of one run, once.

merge_shards(Files, Report) :-
    maplist(read_report, Files, Reports),
    pairs_keys_values(Named, Files, Reports),
    Named = [First|_],
    maplist(require_same_run(First), Named),
    require_each_shard_once(Named),
    First = _-Model,
    gather(places, Reports, Repeated),
    sort(id, @<, Repeated, Places),
    gather(pairs, Reports, Unsorted),
    strongest_first(Unsorted, Pairs),
    spanning_pairs(Model.input.units, Pairs, Spanning),
    gather(families, Reports, Parts),
    gather(links, Parts, Offered),
    map_list_to_pairs(link_pair, Offered, Keyed),
    list_to_assoc(Keyed, ByPair),
    maplist(link_of(ByPair), Spanning, Links),
    families(Model.input.units, Pairs, Links, Families),
    Report = Model.put(_{ shard: shard{index: 1, count: 1}, places: Places, pairs: Pairs,
                          families: Families }).

link_of(ByPair, Pair, Link) :-
    get_assoc(Pair, ByPair, Link).

gather(Key, Dicts, Items) :-
    maplist(get_dict(Key), Dicts, Lists),
    append(Lists, Items).

read_report(File, Report) :-
    existing_path(File, Path),
    (   exists_file(Path),
        setup_call_cleanup(open_source(Path, In, _),
                           catch(json_read_dict(In, Report, [default_tag(json)]),
                                 error(syntax_error(_), _), fail),
                           close(In)),
        is_dict(Report),
        _{version: 1, settings: _, input: _, shard: Shard, places: _, pairs: _, families: _}
            :< Report,
        is_dict(Shard),
        _{index: _, count: _} :< Shard
    ->  true
    ;   throw(generalize(not_a_report(File)))
    ).

require_same_run(File1-Report1, File2-Report2) :-
    (   Report1.settings \== Report2.settings
    ->  throw(generalize(other_run(File1, File2, options)))
    ;   Report1.input \== Report2.input
    ->  throw(generalize(other_run(File1, File2, 'source files or paths')))
    ;   Report1.shard.count \== Report2.shard.count
    ->  throw(generalize(other_run(File1, File2, 'numbers of shards')))
    ;   true
    ).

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

prolog:message(generalize(not_a_report(File))) -->
    [ '~w is not a whole JSON report: give files that --format=json wrote.'-[File] ].
prolog:message(generalize(other_run(File1, File2, What))) -->
    [ '~w and ~w were made with different ~w: run all shards alike.'-[File1, File2, What] ].
prolog:message(generalize(repeated_shard(Shard, File1, File2))) -->
    [ '~w and ~w both hold shard ~w: give each shard once.'-[File1, File2, Shard] ].
prolog:message(generalize(missing_shard(Shard))) -->
    [ 'Shard ~w is missing: give the reports of all shards.'-[Shard] ].
