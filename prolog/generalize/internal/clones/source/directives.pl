:- module(generalize_clones_directives,
          [ directive/2,                % +Term, -Directive
            declaration/2,              % +Directive, -Declaration
            plain_indicator/2,          % +Indicator, -Plain
            imported_operator/3         % +Imports, +Exported, -Operator
          ]).
:- use_module(library(lists), [member/2]).

/** <module> What a directive says about how to read clauses

Directives are only ever looked at. None is run.
*/

%!  directive(+Term, -Directive) is semidet.

directive(Term, Directive) :-
    nonvar(Term),
    ( Term = (:- Directive) -> true ; Term = (?- Directive) ).

%!  declaration(+Directive, -Declaration) is nondet.
%
%   Scope is `exported` for what a module passes on to those who load it, else
%   `local`. Declaration is one of:
%
%     - module(Name)
%     - operator(Scope, op(Priority, Type, Name))
%     - load(Scope, FileSpec, Imports)
%     - encoding(Encoding)
%     - flag(Flag, Value)
%     - meta(Head), as meta_predicate/1 has it
%     - export(Name/Arity), multifile(Name/Arity)
%     - uses(FileSpec), for any file whose predicates may be called

declaration(Directive, Declaration) :-
    nonvar(Directive),
    declares(Directive, Declaration).

declares((First, Second), Declaration) :-
    ( declaration(First, Declaration) ; declaration(Second, Declaration) ).
declares(_:Directive, Declaration) :-
    declaration(Directive, Declaration).
declares(initialization(Directive, now), Declaration) :-
    declaration(Directive, Declaration).
declares(module(Name, _), module(Name)) :-
    atom(Name).
declares(module(_, Exports), operator(exported, Operator)) :-
    listed_operator(Exports, Operator).
declares(module(_, Exports), export(Name/Arity)) :-
    is_list(Exports),
    member(Export, Exports),
    plain_indicator(Export, Name/Arity).
declares(multifile(Indicators), multifile(Name/Arity)) :-
    meta_head(Indicators, Indicator),
    plain_indicator(Indicator, Name/Arity).
declares(module(Name, Exports, _), Declaration) :-
    declares(module(Name, Exports), Declaration).
declares(op(Priority, Type, Names), operator(Scope, op(Priority, Type, Name))) :-
    operator_name(Names, local, Scope, Name).
declares(encoding(Encoding), encoding(Encoding)).
declares(set_prolog_flag(Flag, Value), flag(Flag, Value)) :-
    atom(Flag),
    memberchk(Flag, [back_quotes, character_escapes, rational_syntax, var_prefix]).
declares(meta_predicate(Heads), meta(Head)) :-
    meta_head(Heads, Head).
declares(html_meta(Heads), meta(Head)) :-
    meta_head(Heads, Head).
declares(Directive, load(Scope, Spec, Imports)) :-
    loads(Directive, Scope, Specs, Imports),
    file_spec(Specs, Spec),
    \+ ( is_list(Imports), \+ memberchk(op(_,_,_), Imports) ).
declares(Directive, uses(Spec)) :-
    ( loads(Directive, _, Specs, _) ; Directive = autoload(Specs) ; Directive = autoload(Specs, _) ),
    file_spec(Specs, Spec).

%!  plain_indicator(+Indicator, -Plain) is semidet.
%
%   Plain is Name/Arity, also for a nonterminal.

plain_indicator(Indicator, Name/Arity) :-
    ground(Indicator),
    ( Indicator = Name//Given, integer(Given) -> Arity is Given + 2 ; Indicator = Name/Arity ).

file_spec(Specs, Spec) :-
    ground(Specs),
    ( is_list(Specs) -> member(Spec, Specs) ; Spec = Specs ).

meta_head(Heads, Head) :-
    compound(Heads),
    (   ( Heads = (First, Rest) ; Heads = [First|Rest] )
    ->  ( meta_head(First, Head) ; meta_head(Rest, Head) )
    ;   Heads = _:Plain
    ->  meta_head(Plain, Head)
    ;   ground(Heads),
        Head = Heads
    ).

loads(use_module(Specs),         local,    Specs, except([])).
loads(use_module(Spec, Imports), local,    Spec, Imports).
loads(ensure_loaded(Specs),      local,    Specs, except([])).
loads(consult(Specs),            local,    Specs, except([])).
loads(load_files(Specs),         local,    Specs, except([])).
loads(load_files(Specs, _),      local,    Specs, except([])).
loads([Spec|Specs],              local,    [Spec|Specs], except([])).
loads(include(Spec),             local,    Spec, except([])).
loads(expects_dialect(Dialect),  local,    library(dialect/Dialect), except([])).
loads(reexport(Specs),           exported, Specs, except([])).
loads(reexport(Spec, Imports),   exported, Spec, Imports).

listed_operator(List, op(Priority, Type, Name)) :-
    is_list(List),
    member(Entry, List),
    subsumes_term(op(_,_,_), Entry),
    Entry = op(Priority, Type, Names),
    operator_name(Names, local, _, Name).

% The qualifier goes, so that no operator reaches a module of the running program.
operator_name(Names, Scope0, Scope, Name) :-
    nonvar(Names),
    (   Names = Module:Plain
    ->  (   ( Module == user ; Module == system )
        ->  operator_name(Plain, exported, Scope, Name)
        ;   operator_name(Plain, Scope0, Scope, Name)
        )
    ;   Names = [First|Rest]
    ->  (   operator_name(First, Scope0, Scope, Name)
        ;   Rest \== [],
            operator_name(Rest, Scope0, Scope, Name)
        )
    ;   atomic(Names),
        Scope = Scope0,
        Name = Names
    ).

%!  imported_operator(+Imports, +Exported:list, -Operator) is nondet.
%
%   Imports is as for use_module/2.

imported_operator(Imports, Exported, Operator) :-
    member(Operator, Exported),
    (   is_list(Imports)
    ->  \+ \+ memberchk(Operator, Imports)
    ;   Imports = except(Excluded),
        is_list(Excluded)
    ->  \+ memberchk(Operator, Excluded)
    ;   true
    ).
imported_operator(Imports, _, Operator) :-
    listed_operator(Imports, Operator),
    ground(Operator).
