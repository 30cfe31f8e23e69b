:- module(generalize_clones_stored,
          [ read_report/2,              % +File, -Report
            write_json/1                % +Dict
          ]).
:- use_module('../../messages', [refuse/3]).
:- use_module(encoding, [open_source/3]).
:- use_module(paths, [existing_path/2]).
:- if((current_prolog_flag(version, Version), Version >= 100000)).
:- use_module(library(json), [json_read_dict/3, json_write_dict/3]).
:- else.
:- use_module(library(http/json), [json_read_dict/3, json_write_dict/3]).
:- endif.
:- use_module(library(apply), [maplist/2]).

/** <module> Reports as JSON */

%!  write_json(+Dict:dict) is det.

write_json(Dict) :-
    json_write_dict(current_output, Dict, [width(0)]),
    nl.

%!  read_report(+File, -Report:dict) is det.
%
%   Report has at least the keys that version 1.0.0 wrote.

read_report(File, Report) :-
    existing_path(File, Path),
    (   exists_file(Path),
        setup_call_cleanup(open_source(Path, In, _),
                           catch(json_read_dict(In, Report, [default_tag(json)]),
                                 error(Formal, Context), not_json(Formal, Context)),
                           close(In)),
        fits(report, Report)
    ->  true
    ;   format(atom(Advice), '~w is not a whole JSON report: give a file that --format=json wrote',
               [File]),
        refuse(find_clones/3, domain_error(clone_report, File), Advice)
    ).

not_json(Formal, Context) :-
    Formal \= syntax_error(_),
    Formal \= duplicate_key(_),
    throw(error(Formal, Context)).

keys(report,   [ version-one, settings-settings, input-input, shard-shard, places-[place],
                 pairs-[pair], families-[family] ]).
keys(settings, [unit-string]).
keys(input,    [files-integer, units-integer, warnings-integer]).
keys(shard,    [index-integer, count-integer]).
keys(place,    [id-integer, file-string, line-integer, predicate-string]).
keys(family,   [links-[link]]).
keys(link,     [similarity-number, size-integer, left-side, right-side]).
keys(side,     [id-integer, clauses-[clause]]).
keys(clause,   [line-integer, text-string]).

fits(Type, Value) :-
    (   Type = [Element]
    ->  is_list(Value),
        maplist(fits(Element), Value)
    ;   keys(Type, Keys)
    ->  is_dict(Value),
        maplist(has_key(Value), Keys)
    ;   has_type(Type, Value)
    ).

has_key(Dict, Key-Type) :-
    get_dict(Key, Dict, Value),
    fits(Type, Value).

has_type(one, 1).
has_type(integer, Value) :- integer(Value).
has_type(number, Value) :- number(Value).
has_type(string, Value) :- string(Value).
has_type(pair, [Low, High, Similarity]) :- integer(Low), integer(High), number(Similarity).
