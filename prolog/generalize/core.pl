:- module(generalize_core, []).
:- use_module(messages, []).
:- use_module(progress, []).

/** <module> Loads the C++ core

The foreign predicates, all named core_*, live in this module, and check their
own arguments and options. They are private to the pack: programs call
library(generalize) and its sublibraries.

The options are defined in the core alone. A library declares those of a
predicate, for check/0 and the editor, with

    :- core_options(Name/Arity, Argument, Family).
*/

:- use_foreign_library(foreign(generalize4pl)).

:- multifile system:term_expansion/2.

system:term_expansion((:- core_options(Indicator, Argument, Family)), Clauses) :-
    core_option_types(Family, Types),
    expand_term((:- predicate_options(Indicator, Argument, Types)), Clauses).
