:- module(generalize_definitions,
          [ skeleton/3,                 % +Goal, -Head, -Indicator
            modules/3,                  % +Scope, +Head, -Modules
            definition/2,               % +Head, -Definition
            stamp/2,                    % +Head, -Stamp
            remembered/4                % +Module, +Head, :Question, -Answer
          ]).
:- use_module(library(lists), [member/2]).
:- use_module('../messages', [pack_module/1]).
:- use_module(built_ins, [built_in/3, pure_library/1]).
:- use_module(limits, [uncounted/1]).

/** <module> What a name stands for in the running program

A goal stands in a *scope*: a module, or any(module) for a literal of a clause
that does not say where it will run. Nothing here calls a rule, or imports into
the user's modules.
*/

:- meta_predicate remembered(+, +, 3, -).
:- public may_compute/2.

% kept(Head, Module, Question, Answer, Stamps). Each thread has its own, as it has of thread_local rules.
:- thread_local kept/5.
:- volatile kept/5.

%!  remembered(+Module, +Head, :Question, -Answer) is det.
%
%   Answer is from call(Question, Module:Head, Answer, Stamps), and is kept until a stamp changes.

remembered(Module, Head, Question, Answer) :-
    (   kept(Head, Module, Question, Kept, Stamps),
        are_current(Stamps)
    ->  true
    ;   % Learners set a depth limit, which would make a part of the question fail.
        call_with_depth_limit(uncounted(call(Question, Module:Head, Kept, Stamps)), 1 000 000 000, _)
    ->  retractall(kept(Head, Module, Question, _, _)),
        % A transaction's changes can be undone without a trace in the stamps.
        ( current_transaction(_) -> true ; assertz(kept(Head, Module, Question, Kept, Stamps)) )
    ),
    Answer = Kept.

are_current([]).
are_current([Stamp|Stamps]) :-
    Stamp = stamp(Head, _, _),
    stamp(Head, Stamp),
    are_current(Stamps).

%!  stamp(+Head, -Stamp) is det.
%
%   Stamp changes with what a call of Head runs. predicate_property/2 would autoload it.

stamp(Head, stamp(Head, Generation, Wrappers)) :-
    (   '$get_predicate_attribute'(Head, last_modified_generation, Last)
    ->  Generation = Last,
        ( '$wrapped_predicate'(Head, Pairs) -> findall(Name, member(Name-_, Pairs), Wrappers) ; Wrappers = [] )
    ;   Generation = none,
        Wrappers = []
    ).

%!  skeleton(+Goal:callable, -Head, -Indicator) is det.

skeleton(Goal, Head, Name/Arity) :-
    ( compound(Goal) -> compound_name_arity(Goal, Name, Arity) ; Name = Goal, Arity = 0 ),
    functor(Head, Name, Arity).

%!  modules(+Scope, +Head, -Modules:list) is det.
%
%   Head may be called in each of Modules. None can redefine a predicate of the standard.

modules(Scope, Head, Modules) :-
    (   atom(Scope)
    ->  Modules = [Scope]
    ;   '$get_predicate_attribute'(system:Head, iso, 1)
    ->  Modules = [system]
    ;   findall(Module, ( has_own(Module, Head), is_program(Module) ), Found),
        ( Found == [] -> Modules = [user] ; Modules = Found )
    ).

% It defines or imports Head, and does not just inherit it.
has_own(Module, Head) :-
    functor(Head, Name, Arity),
    current_predicate(Module:Name/Arity),
    '$c_current_predicate'(_, Module:Head).

is_program(Module) :-
    (   Module == user
    ->  true
    ;   module_property(Module, class(Class)),
        \+ memberchk(Class, [system, library, development]),
        \+ pack_module(Module)
    ).

%!  definition(+Head, -Definition) is det.
%
%   Definition is provided(Home, Conduct, Trust) for a predicate that built_ins.pl knows,
%   clauses(Home, Conduct, Trust) for one whose bodies tell the rest, `missing` or `hidden`.

definition(Module:Head, Definition) :-
    functor(Head, Name, Arity),
    (   '$get_predicate_attribute'(Module:Head, defined, 1)
    ->  predicate_property(Module:Head, implementation_module(Home)),
        stamp(Home:Head, stamp(_, _, Wrappers)),
        (   Wrappers == [],
            provided(Home, Name/Arity, Conduct, Trust)
        ->  Definition = provided(Home, Conduct, Trust)
        ;   declared(Home:Head, Wrappers, Conduct, Trust)
        ->  Definition = clauses(Home, Conduct, Trust)
        ;   Definition = hidden
        )
    ;   autoloads_from_library(Module:Head, File, Home),
        ( pure_library(Home) ; built_in(Name/Arity, _, _) )
    ->  use_module(File, []),
        % Its first call imports it, which no inference limit may interrupt.
        (   provided(Home, Name/Arity, Conduct, Trust), Trust \== opaque
        ->  Definition = provided(Home, Conduct, pure)
        ;   Definition = hidden
        )
    ;   ( is_provided(Module:Head, true, _) ; \+ predicate_property(Module:Head, implementation_module(Module)) )
    ->  Definition = hidden
    ;   Definition = missing
    ).

provided(Home, Indicator, Conduct, Trust) :-
    module_property(Home, class(Class)),
    (   ( Class == system ; Home == backward_compatibility )
    ->  built_in(Indicator, Conduct, Trust)
    ;   Class == library,
        pure_library(Home),
        ( built_in(Indicator, Conduct, Trust) -> true ; Conduct = unknown, Trust = pure )
    ).

autoloads_from_library(Module:Head, File, Home) :-
    \+ ( current_predicate(Module:'$autoload'/3), Module:'$autoload'(Source, _, _), Source \= library(_) ),
    predicate_property(Module:Head, autoload(File)),
    predicate_property(Module:Head, implementation_module(Home)).

% A table refuses an attributed variable. One with modes keeps only the best answers, and calls
% predicates that its clauses do not name.
declared(Home:Head, Wrappers, Conduct, Trust) :-
    \+ module_property(Home, class(system)),
    \+ predicate_property(Home:Head, foreign),
    \+ predicate_property(Home:Head, transparent),
    ( Wrappers == [] -> Plain = lookup-harmless ; Wrappers == [table], Plain = typed-pure ),
    (   Wrappers == [table],
        \+ ( current_predicate(Home:'$table_mode'/3), Home:'$table_mode'(Head, Variant, _), Variant == Head )
    ->  Conduct-Trust = nonlogical-opaque
    ;   predicate_property(Home:Head, ssu)
    ->  Conduct = nonlogical,
        Plain = _-Trust
    ;   Plain = Conduct-Trust
    ).

%   may_compute(+Name, +Arity) is semidet.
%
%   For the core: the predicate is built in, can be autoloaded, or has a rule in some module.

may_compute(Name, Arity) :-
    functor(Head, Name, Arity),
    (   remembered(generalize_definitions, Head, is_provided, true)
    ->  true
    ;   has_own(Module, Head),
        \+ predicate_property(Module:Head, number_of_rules(0))
    ->  true
    ).

% To ask the library's index takes as long as a small reduction, so this answer is kept for good.
is_provided(Module:Head, Provided, []) :-
    functor(Head, Name, Arity),
    (   ( Name == call ; current_predicate(system:Name/Arity) ; predicate_property(Module:Head, autoload(_)) )
    ->  Provided = true
    ;   Provided = false
    ).
