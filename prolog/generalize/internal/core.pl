:- module(generalize_core, []).
:- use_module(library(shlib), [load_foreign_library/1]).
:- use_module(messages, []).
:- use_module(progress, []).

/** <module> Loads the C++ core

The foreign predicates, all named core_*, live in this module, and check their
own arguments and options. They are private to the pack: programs call
library(generalize) and its sublibraries.

The options are defined in the core alone. A library declares those of a
predicate, for check/0 and the editor, with

    :- core_options(Name/Arity, Argument, Family).

A predicate that is written in Prolog has its options checked, and gets them
as a list of Name(Value), from

    core_checked_options(Name, Arity, Family, Options, List)
*/

:- dynamic pack_version/1.

% Where the libraries were copied out of the pack, the version stays unbound and fits any core.
record_pack_version :-
    prolog_load_context(directory, Here),
    absolute_file_name('../../../pack.pl', File, [relative_to(Here)]),
    (   exists_file(File)
    ->  setup_call_cleanup(open(File, read, In), read_version(In, Version), close(In))
    ;   true
    ),
    retractall(pack_version(_)),
    assertz(pack_version(Version)).

read_version(In, Version) :-
    read_term(In, Term, []),
    ( ( Term = version(Version) ; Term == end_of_file ) -> true ; read_version(In, Version) ).

% A saved state has no pack.pl. It runs load_core/0 again, but no plain directive.
:- record_pack_version.

load_core :-
    catch(load_foreign_library(foreign(generalize4pl)), error(Cause, Context),
          refuse_core(not_loaded(error(Cause, Context)))),
    % In a module for another version, even this call may raise, fail or give anything.
    ( catch(core_built_for(Built), _, fail) -> true ; Built = unknown ),
    current_prolog_flag(version, Running),
    ( Built == Running -> true ; refuse_core(other_version(Built, Running)) ),
    % An upgrade from git keeps the old module, which may be too old to have this predicate.
    ( catch(core_built_from(Source), error(_, _), fail) -> true ; Source = unknown ),
    pack_version(Pack),
    ( Source = Pack -> true ; refuse_core(other_pack(Source, Pack)) ).

refuse_core(Problem) :-
    Error = error(generalize_core(Problem), _),
    forall(core_predicate(Head), disable(Head, Error)),
    throw(Error).

core_predicate(Head) :-
    current_predicate(Name, Head),
    sub_atom(Name, 0, _, _, core_),
    predicate_property(Head, foreign).

% Loading goes on after an error, and a module for another version can silently answer wrongly.
disable(Head, Error) :-
    functor(Head, Name, Arity),
    abolish(Name, Arity),
    assertz((Head :- throw(Error))).

:- multifile prolog:error_message//1.

prolog:error_message(generalize_core(Problem)) -->
    core_problem(Problem),
    [ nl, 'Build it again, with pack_rebuild(generalize) or scripts/build in a checkout, and restart Prolog.' ].

core_problem(words) -->
    [ 'The C++ core of the pack generalize cannot read the terms of this SWI-Prolog: use another version.' ].
core_problem(not_loaded(Error)) -->
    [ 'The C++ core of the pack generalize could not be loaded:', nl ],
    prolog:translate_message(Error).
core_problem(other_version(Built, Running)) -->
    [ 'The C++ core of the pack generalize was built for ' ],
    version(Built),
    [ ', but this is ' ],
    version(Running),
    [ '.' ].
core_problem(other_pack(Source, Pack)) -->
    [ 'The C++ core of the pack generalize was built from ' ],
    ( { Source == unknown } -> [ 'an earlier version' ] ; [ 'version ~w'-[Source] ] ),
    [ ' of the pack, but its Prolog code is version ~w.'-[Pack] ].

version(Number) -->
    (   { integer(Number) }
    ->  { Major is Number // 10000, Minor is Number // 100 mod 100, Patch is Number mod 100 },
        [ 'SWI-Prolog ~d.~d.~d'-[Major, Minor, Patch] ]
    ;   [ 'another version of SWI-Prolog' ]
    ).

:- initialization(load_core, now).

% The core compares terms by the words that hold them, which SWI-Prolog does not promise to allow.
check_words :-
    put_attr(One, generalize_core, 1),
    put_attr(Other, generalize_core, 1),
    Terms = [a, b, [], 0, 1, -1, 1048575, -1048575, 1.0, "a", "b", f(a), f(b), [a], One, Other, _, _],
    Samples =.. [f|Terms],
    Again =.. [g|Terms],
    % Only a core that has been refused already raises here.
    ( catch(core_words_behave(Samples, Again), error(_, _), true) -> true ; refuse_core(words) ).

:- initialization(check_words, now).

% Only now: library(sandbox) checks that what is declared safe exists.
:- use_module(safe, []).

:- multifile system:term_expansion/2.

system:term_expansion((:- core_options(Indicator, Argument, Family)), Clauses) :-
    prolog_load_context(module, Module),
    sub_atom(Module, 0, _, _, generalize),
    (   catch(core_option_types(Family, Types), error(_, _), fail)
    ->  expand_term((:- predicate_options(Indicator, Argument, Types)), Clauses)
    ;   Clauses = []
    ).
