:- module(generalize_clones_commons,
          [ common_parts/4              % +Settings, +Scan, +Pairs, -Commons
          ]).
:- use_module('../../../../generalize', [msg/4]).
:- use_module('../../core', []).
:- use_module(quotes, [quote_goal/2, quote_units/3]).
:- use_module(tally, [tallied/3]).
:- use_module(units, [unit_goals/2, unit_key/2]).
:- use_module(library(apply), [maplist/2, maplist/3, partition/4]).
:- use_module(library(assoc), [get_assoc/3, list_to_assoc/2]).
:- use_module(library(lists), [append/2, append/3]).
:- use_module(library(pairs), [pairs_keys_values/3]).
:- use_module(library(record), [(record)/1, op(_, _, record)]).

/** <module> What find_clones/3 gives as the common part of a pair */

:- record part(general, left, right).

%!  common_parts(+Settings:dict, +Scan:dict, +Pairs:list, -Commons:list) is det.
%
%   Commons has common(General, Substitutions, Unmatched) for each pair. It is
%   worked out once for all copies of the two units.

common_parts(Settings, Scan, Pairs, Commons) :-
    maplist(keyed_pair(Scan.units), Pairs, Keyed),
    sort(1, @<, Keyed, Distinct),
    partition(is_short, Distinct, Short, Code),
    code_parts(Settings, Scan.units, Code, CodeParts),
    maplist(short_part(Settings, Scan), Short, ShortParts),
    append(CodeParts, ShortParts, Parts),
    list_to_assoc(Parts, ByKeys),
    maplist(common_part(ByKeys), Keyed, Commons).

keyed_pair(Units, [I, J, _], (Key1-Key2)-(I-J)) :-
    arg(I, Units, Unit1),
    arg(J, Units, Unit2),
    unit_key(Unit1, Key1),
    unit_key(Unit2, Key2).

is_short(short(_)-_-_).

common_part(ByKeys, Keys-Pair, Common) :-
    get_assoc(Keys, ByKeys, First-Shared),
    ( Pair == First -> Common = Shared ; copy_term(Shared, Common) ).

% The core converts only the units that are in a pair.
code_parts(Settings, Units, Keyed, Parts) :-
    pairs_keys_values(Keyed, Keys, Pairs),
    compound_name_arity(Units, _, Count),
    length(Groups, Count),
    compound_name_arguments(Row, groups, Groups),
    maplist(fill(Units, Row), Pairs),
    maplist(or_empty, Groups),
    tallied(Settings.tally, generalize_core:core_common_parts(Groups, Pairs, Commons), Settings.search),
    pairs_keys_values(Found, Pairs, Commons),
    pairs_keys_values(Parts, Keys, Found).

fill(Units, Row, I-J) :-
    maplist(fill_one(Units, Row), [I, J]).

fill_one(Units, Row, Id) :-
    arg(Id, Units, Unit),
    unit_goals(Unit, Goals),
    arg(Id, Row, Goals).

or_empty(Group) :-
    ( var(Group) -> Group = [] ; true ).

% Files of short clauses are exact copies, so their clauses pair off in order.
short_part(Settings, Scan, Keys-(I-J), Keys-(I-J-common(General, [Theta1, Theta2], [[], []]))) :-
    quote_units(Scan, [I], Quotes),
    get_assoc(I, Quotes, quoted(_, _, Clauses)),
    maplist(clause_part(Settings), Clauses, Parts),
    maplist(concatenated(Parts), [part_general, part_left, part_right], [General, Theta1, Theta2]).

clause_part(Settings, Quote, part(General, Theta1, Theta2)) :-
    quote_goal(Quote, Goal),
    copy_term(Goal, Copy),
    tallied(Settings.tally, msg(Goal, Copy, General), [substitutions([Theta1, Theta2])|Settings.criteria]).

:- meta_predicate concatenated(+, 2, -).

concatenated(Parts, Field, List) :-
    maplist(Field, Parts, Lists),
    append(Lists, List).
