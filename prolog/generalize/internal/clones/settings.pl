:- module(generalize_clones_settings,
          [ clone_option/5,             % ?Name, ?Owner, ?Default, ?Meta, ?Help
            option_type/2,              % +Name, -Type
            option_declarations/1,      % -Types
            clone_settings/2            % +Options, -Settings
          ]).
:- use_module('../core', []).
:- use_module('../messages', [refuse/3, require_type/4]).
:- use_module(compare/tally, [new_tally/2]).
:- use_module(source/paths, [existing_path/2]).
:- use_module(library(apply), [convlist/3, include/3, maplist/3]).
:- use_module(library(lists), [append/3, member/2]).

/** <module> The options of find_clones/3 and the flags of the command, in one table */

%!  clone_option(?Name, ?Owner, ?Default, ?Meta, ?Help) is nondet.
%
%   Meta names the value in the help. Owner is one of:
%
%     - core(Use)
%       The core knows the type and checks the value. Use is `pair` if the msg
%       of one pair takes the option too, else `search`.
%     - one(Type), many(Type)
%       The clone finder's own. Those of `many` may be repeated.
%     - command(Type)
%       A flag that find_clones/3 does not take.

clone_option(unit, one(oneof([clause, predicate])), clause, 'UNIT',
             "Compare each clause, or each predicate").
clone_option(threshold, core(search), 0.8, 'T',
             "The least similarity to report, from 0 to 1").
clone_option(min_size, one(nonneg), 5, 'N',
             "Leave out code with fewer body literals").
clone_option(relation, core(pair), substitution, 'R',
             "With renaming, pair only literals that differ in nothing but variables").
clone_option(injective, core(pair), false, -,
             "Require variables to correspond one to one").
clone_option(ordered, core(pair), false, -,
             "Pair literals only in their order").
clone_option(modulo, core(pair), [], 'LAWS',
             "With constraints, X < Y equals Y > X, X + Y equals Y + X, and so on").
clone_option(contained, core(search), false, -,
             "Score by the smaller unit, to find code that was pasted into a larger one").
clone_option(across, one(boolean), false, -,
             "Pair only code from different arguments, and score each two arguments").
clone_option(starter, many(path), [], 'PATH',
             "Leave out what is a clone of the code in PATH").
clone_option(baseline, many(file), [], 'REPORT.json',
             "Leave out the pairs that an earlier report has").
clone_option(exclude, many(pattern), [], 'PATTERN',
             "In folders, skip files and folders whose name or path fits PATTERN").
clone_option(gitignore, one(boolean), false, -,
             "In folders, skip what git ignores").
clone_option(operators, many(file), [], 'FILE',
             "Read each file with the operators of FILE").
clone_option(format, command(oneof([text, json, html, sarif])), none, 'FORMAT',
             "text, json, html or sarif. Default: by the ending of --output, else json for a \c
              shard, else text").
clone_option(output, command(file), none, 'FILE',
             "Write the report to FILE").
clone_option(exit_zero, command(boolean), false, -,
             "Exit with 0 when there are clones, too").
clone_option(shard, one(shard), 1/1, 'I/N',
             "Find the I-th of N shares of the pairs, and exit with 0").
clone_option(merge, command(boolean), false, -,
             "Merge the shards' JSON reports, given in place of source files").
clone_option(threads, core(search), none, 'N',
             "Default: one for each core").
clone_option(time_limit, core(search), none, 'SECONDS',
             "Stop with an error if comparing takes longer").
clone_option(step_limit, core(search), none, 'STEPS',
             "The same in steps, which do not depend on the machine").
clone_option(memory_limit, core(pair), none, 'BYTES',
             "For comparing (2 GiB)").
clone_option(version, command(boolean), false, -,
             "Print the version of the pack").

%!  option_type(+Name, -Type) is det.

option_type(Name, Type) :-
    once(clone_option(Name, Owner, _, _, _)),
    (   Owner = core(_)
    ->  generalize_core:core_option_types(similar_pairs, Declarations),
        Declaration =.. [Name, Type],
        memberchk(Declaration, Declarations)
    ;   arg(1, Owner, Type)
    ).

library_option(Name, Owner, Default) :-
    clone_option(Name, Owner, Default, _, _),
    Owner \= command(_).

%!  option_declarations(-Types:list) is det.
%
%   For predicate_options/3. A core that could not be loaded has said so already.

option_declarations([statistics(-any)|Types]) :-
    findall(Declaration,
            ( library_option(Name, _, _),
              catch(option_type(Name, Own), error(_, _), fail),
              ( memberchk(Own, [pattern, file, path, shard]) -> Type = any ; Type = Own ),
              Declaration =.. [Name, Type]
            ),
            Types).

%!  clone_settings(+Options, -Settings:dict) is det.
%
%   Settings has a key for each input option of find_clones/3, a `tally` for
%   statistics/1, and two lists of options for the core: `criteria` for one msg,
%   `search` for all pairs.

clone_settings(Given, Settings) :-
    (   is_dict(Given)
    ->  dict_pairs(Given, _, Pairs),
        maplist(pair_option, Pairs, List)
    ;   require_type(find_clones/3, list, Given, 'Put the options in a list or a dict'),
        List = Given
    ),
    maplist(known_option, List, Options),
    include(is_for_core(_), Options, Chosen),
    current_prolog_flag(cpu_count, Cores),
    append(Chosen, [threads(Cores)], Unchecked),
    generalize_core:core_checked_options(find_clones, 3, similar_pairs, Unchecked, Search),
    include(is_for_core(pair), Search, Criteria),
    findall(Name-Value, setting(Options, Name, Value), Values),
    convlist(wanted_statistics, Options, Wanted),
    new_tally(Wanted, Tally),
    dict_pairs(Settings, settings, [criteria-Criteria, search-Search, tally-Tally|Values]).

wanted_statistics(statistics(Dict), Dict).

pair_option(Name-Value, Name = Value).

known_option(Given, Option) :-
    require_type(find_clones/3, nonvar, Given, 'An option is unbound: give it a value'),
    (   ( Given = (Name = Value) ; compound(Given), compound_name_arguments(Given, Name, [Value]) ),
        atom(Name),
        option_name(Name)
    ->  Option =.. [Name, Value]
    ;   findall(Known, option_name(Known), Names),
        atomic_list_concat(Names, ', ', List),
        atom_concat('The options of this predicate are ', List, Advice),
        refuse(find_clones/3, domain_error(generalize_option, Given), Advice)
    ).

% The one output is no flag of the command, and so has no row in the table.
option_name(Name) :-
    ( library_option(Name, _, _) ; Name = statistics ).

is_for_core(Use, Option) :-
    functor(Option, Name, 1),
    \+ \+ clone_option(Name, core(Use), _, _, _).

setting(Options, Name, Value) :-
    library_option(Name, Owner, Default),
    Option =.. [Name, Given],
    findall(Checked, ( member(Option, Options), checked(Owner, Name, Given, Checked) ), Values),
    (   Owner = many(_)
    ->  Value = Values
    ;   Values = [First|_]
    ->  Value = First
    ;   Value = Default
    ).

checked(Owner, Name, Given, Value) :-
    (   Owner = core(_)
    ->  Value = Given
    ;   arg(1, Owner, Type),
        type_text(Type, Expected),
        format(atom(Advice), '~w must be ~w', [Name, Expected]),
        require_type(find_clones/3, ground, Given, Advice),
        ( memberchk(Type, [file, path]) -> existing_path(Given, Value) ; Value = Given ),
        ( fault(Type, Name, Value, Formal) -> refuse(find_clones/3, Formal, Advice) ; true )
    ).

type_text(oneof(Values), Text) :- atomic_list_concat(Values, ' or ', Text).
type_text(boolean, 'true or false').
type_text(nonneg,  'a whole number, 0 or more').
type_text(shard,   'I/N, with I from 1 to N').
type_text(pattern, 'a wildcard pattern, such as *_generated.pl').
type_text(file,    'a file, not a folder').
type_text(path,    'a file or a folder').

fault(oneof(Values), Name, Value, domain_error(Name, Value)) :-
    \+ memberchk(Value, Values).
fault(boolean, _, Value, type_error(bool, Value)) :-
    \+ memberchk(Value, [true, false]).
fault(nonneg, _, Value, type_error(integer, Value)) :-
    \+ integer(Value).
fault(nonneg, _, Value, domain_error(not_less_than_zero, Value)) :-
    Value < 0.
fault(shard, _, Value, domain_error(shard, Value)) :-
    \+ ( Value = Index/Count, integer(Index), integer(Count), between(1, Count, Index) ).
fault(pattern, _, Value, domain_error(pattern, Value)) :-
    \+ catch(( atomic(Value), ignore(wildcard_match(Value, '')) ), error(_, _), fail).
fault(file, _, Value, domain_error(file, Value)) :-
    \+ exists_file(Value).
