:- module(generalize_clones_settings,
          [ clone_settings/2            % +Options, -Settings
          ]).
:- use_module('../core', []).
:- use_module('../messages', [refuse/3, require_type/4]).
:- use_module('../../similarity', []).
:- use_module(files, [existing_path/2]).
:- use_module(library(apply), [include/3, maplist/2, maplist/3]).
:- use_module(library(lists), [member/2]).
:- use_module(library(option), [option/3]).

/** <module> Checks the options of find_clones/3 */

%!  clone_settings(+Options:list, -Settings:dict) is det.
%
%   Settings has a key for each option that affects the result, and two lists
%   of options for the core: `criteria` for one msg, `search` for all pairs.

clone_settings(Given, Settings) :-
    require_type(find_clones/3, list, Given, 'Put the options in a list'),
    maplist(known_option, Given, Options),
    option(unit(Unit), Options, clause),
    require(Unit, memberchk(Unit, [clause, predicate]), unit, 'unit must be clause or predicate'),
    option(min_size(Size), Options, 5),
    require_type(find_clones/3, integer, Size, 'min_size must be a whole number'),
    require(Size, Size >= 0, not_less_than_zero, 'min_size can\'t be negative'),
    option(shard(Shard), Options, 1/1),
    require(Shard, is_shard(Shard), shard, 'shard must be I/N, with I from 1 to N'),
    findall(File, ( member(operators(Spec), Options), operator_file(Spec, File) ), OperatorFiles),
    findall(Pattern, member(exclude(Pattern), Options), Patterns),
    maplist(require_pattern, Patterns),
    include(is_for(criteria), Options, Criteria),
    include(is_for(search), Options, Limited),
    generalize_similarity:on_all_cores(Limited, Search),
    generalize_core:core_similar_groups([], 1, 1, _, _, _, Search),   % checks the values
    option(threshold(Threshold), Options, 0.8),
    option(relation(Relation), Options, substitution),
    option(injective(Injective), Options, false),
    option(ordered(Ordered), Options, false),
    Settings = settings{ unit: Unit, min_size: Size, threshold: Threshold, relation: Relation,
                         injective: Injective, ordered: Ordered, shard: Shard,
                         exclude: Patterns, operators: OperatorFiles,
                         criteria: Criteria, search: Search }.

option_uses(unit,         []).
option_uses(min_size,     []).
option_uses(threshold,    [search]).
option_uses(relation,     [search, criteria]).
option_uses(injective,    [search, criteria]).
option_uses(ordered,      [search, criteria]).
option_uses(exclude,      []).
option_uses(operators,    []).
option_uses(shard,        []).
option_uses(time_limit,   [search]).
option_uses(step_limit,   [search]).
option_uses(memory_limit, [search, criteria]).
option_uses(threads,      [search]).

known_option(Given, Option) :-
    require_type(find_clones/3, nonvar, Given, 'An option is unbound: give it a value'),
    (   ( Given = (Name = Value) ; compound(Given), compound_name_arguments(Given, Name, [Value]) ),
        atom(Name),
        option_uses(Name, _)
    ->  Option =.. [Name, Value]
    ;   findall(Known, option_uses(Known, _), Names),
        atomic_list_concat(Names, ', ', List),
        atom_concat('The options of this predicate are ', List, Advice),
        refuse(find_clones/3, domain_error(generalize_option, Given), Advice)
    ).

is_for(Use, Option) :-
    functor(Option, Name, 1),
    option_uses(Name, Uses),
    memberchk(Use, Uses).

:- meta_predicate require(+, 0, +, +).

require(Value, Test, Domain, Advice) :-
    require_type(find_clones/3, ground, Value, Advice),
    (   Test
    ->  true
    ;   refuse(find_clones/3, domain_error(Domain, Value), Advice)
    ).

is_shard(Index/Count) :-
    integer(Index),
    integer(Count),
    between(1, Count, Index).

require_pattern(Pattern) :-
    require(Pattern, catch(ignore(wildcard_match(Pattern, '')), error(_, _), fail), pattern,
            'exclude must be a wildcard pattern, such as *_generated.pl').

operator_file(Spec, File) :-
    existing_path(Spec, File),
    require(File, exists_file(File), file, 'operators must name a file, not a folder').
