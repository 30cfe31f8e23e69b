:- module(generalize_conduct, []).
:- use_module(definitions, [is_provided/2]).
:- use_module(messages, [pack_module/1]).
:- use_module(trusted).
:- use_module(library(apply), [foldl/5, include/3, maplist/2, maplist/3]).
:- use_module(library(assoc), [empty_assoc/1, get_assoc/3, put_assoc/4]).
:- use_module(library(lists), [append/3, member/2]).

/** <module> What reduce_clause/2 may assume of a goal

The *conduct* of a goal is the most that a call of it may do. Each includes
those before it:

  - lookup
    It looks up facts. So does a predicate that has no definition.
  - logical
    On an instance, it gives the instances of its answers.
  - typed
    Or it raises an error there, as between/3 does.
  - nonlogical
    It can tell an unbound variable from its values.
  - cut
    It cuts the clause that it stands in.
  - unknown
    It may have a side effect, or leave a goal suspended.

A rule has the worst conduct of all that it can reach. Nothing is called or
loaded to find that out.

A goal stands in a *scope*: in(Module), or `any` for a literal of the clause,
which does not say where it will run.
*/

:- set_prolog_flag(optimise, true).

:- public conduct_rank/2, grounds_bit/2.

%   conduct_rank(+Goal, -Rank) is semidet.
%   grounds_bit(+Goal, -Bit) is semidet.
%
%   Rank is the place of Goal's conduct in the core's Conduct. Bit is 1 if each answer is shown to
%   leave Goal ground. The core first asks with all arguments unbound, and these fail if the
%   arguments matter. It then asks with 0 for each variable.

conduct_rank(Goal, Rank) :-
    \+ lacks_arguments(Goal),
    (   is_arithmetic(Goal)                         % most goals whose arguments matter are
    ->  ( is_unsteady(Goal) -> rank(unknown, Rank) ; rank(logical, Rank) )
    ;   goal(Goal, any, Items, []),
        worst(conduct, Items, Rank)
    ).

grounds_bit(Goal, Bit) :-
    \+ subsumes_term(Goal, _:_),
    (   plain_call(Goal, any, Call),
        worst(grounding, [Call], 0)
    ->  Bit = 1
    ;   Bit = 0
    ).

lacks_arguments(Goal) :-
    compound(Goal),
    arg(1, Goal, First),
    var(First),
    compound_name_arity(Goal, Name, Arity),
    ( is_control(Goal) -> true ; argument_kinds(Name/Arity, _) ).

is_arithmetic(Goal) :-
    compound(Goal),
    compound_name_arity(Goal, Name, 2),
    argument_kinds(Name/2, [_, e]).

is_control(_:_).
is_control((_, _)).
is_control((_ ; _)).
is_control('|'(_, _)).
is_control((_ -> _)).
is_control((_ *-> _)).
is_control(!).

rank(lookup, 0).
rank(logical, 1).
rank(typed, 2).
rank(nonlogical, 3).
rank(cut, 4).
rank(unknown, 5).

%   worst(+Question, +Items, -Rank)
%
%   An *item* is a conduct, call(Scope, Indicator) or definition(Module, Indicator). The last two
%   lead to further items. For the question `grounding`, all that is not shown leads to `unknown`.

worst(Question, Items, Rank) :-
    empty_assoc(Seen),
    worst(Items, Question, Seen, 0, Rank).

worst([], _, _, Rank, Rank).
worst([Item|Items], Question, Seen0, Rank0, Rank) :-
    (   Item == unknown
    ->  rank(unknown, Rank)
    ;   atom(Item)
    ->  rank(Item, Own),
        Rank1 is max(Rank0, Own),
        worst(Items, Question, Seen0, Rank1, Rank)
    ;   get_assoc(Item, Seen0, _)
    ->  worst(Items, Question, Seen0, Rank0, Rank)
    ;   put_assoc(Item, Seen0, true, Seen),
        leads_to(Item, Question, Further),
        append(Further, Items, All),
        worst(All, Question, Seen, Rank0, Rank)
    ).

% No module can redefine a predicate of the standard.
leads_to(call(Scope, Name/Arity), Question, Items) :-
    functor(Head, Name, Arity),
    (   '$get_predicate_attribute'(system:Head, iso, 1)
    ->  ( provided(Question, Name/Arity, Item) -> Items = [Item] ; Items = [] )
    ;   findall(Item, meaning(Scope, Name/Arity, Question, Item), Items)
    ).
leads_to(definition(Module, Indicator), Question, Items) :-
    summary(Module, Indicator, Question, Items).

% A predicate that the program defines hides the library's, in all modules that do not import that.
meaning(any, Name/Arity, Question, Item) :-
    functor(Head, Name, Arity),
    (   current_predicate(Module:Name/Arity),
        '$c_current_predicate'(_, Module:Head),     % cheaply skips the modules that only inherit it
        \+ is_library(Module),
        \+ pack_module(Module)
    *-> (   '$get_predicate_attribute'(Module:Head, defined, 1),
            \+ '$get_predicate_attribute'(Module:Head, imported, _)
        ->  Item = definition(Module, Name/Arity)
        ;   meaning(in(Module), Name/Arity, Question, Item)
        )
    ;   is_provided(Name, Arity),
        provided(Question, Name/Arity, Item)
    ).
meaning(in(Module), Name/Arity, Question, Item) :-
    functor(Head, Name, Arity),
    (   current_module(Module),
        predicate_property(Module:Head, implementation_module(Owner))
    ->  true
    ;   Owner = Module
    ),
    (   current_module(Owner),
        '$get_predicate_attribute'(Owner:Head, defined, 1)
    ->  ( is_library(Owner) -> provided(Question, Name/Arity, Item) ; Item = definition(Owner, Name/Arity) )
    ;   is_provided(Name, Arity)
    ->  provided(Question, Name/Arity, Item)
    ;   Owner \== Module                            % it waits to be autoloaded
    ->  Item = unknown
    ).

is_library(Module) :-
    module_property(Module, class(Class)),
    memberchk(Class, [system, library, development]).

provided(conduct, Indicator, Conduct) :-
    ( trusted(Indicator, Trusted) -> Conduct = Trusted ; Conduct = unknown ).
provided(grounding, Indicator, unknown) :-
    \+ is_grounding(Indicator).

% The items of a definition are kept until it changes. A thread may have clauses of its own.
:- thread_local kept_summary/6.
:- volatile kept_summary/6.

summary(Module, Name/Arity, Question, Items) :-
    functor(Head, Name, Arity),
    (   '$get_predicate_attribute'(Module:Head, last_modified_generation, Generation)
    ->  (   kept_summary(Name, Arity, Module, Question, Generation, Kept)
        ->  true
        ;   % The clauses of a foreign or protected predicate can't be read.
            catch(findall(Item, definition_item(Question, Module:Head, Item), Found),
                  error(permission_error(_, _, _), _), Found = [unknown]),
            sort(Found, Kept),
            retractall(kept_summary(Name, Arity, Module, Question, _, _)),
            assertz(kept_summary(Name, Arity, Module, Question, Generation, Kept))
        ),
        ( Question == conduct, declared(Module:Head, Conduct) -> Items = [Conduct|Kept] ; Items = Kept )
    ;   Items = [unknown]
    ).

% A table refuses an attributed variable, and one with modes keeps only the best answers.
declared(Module:Head, Conduct) :-
    (   '$get_predicate_attribute'(Module:Head, ssu, 1)
    ->  Conduct = nonlogical
    ;   '$get_predicate_attribute'(Module:Head, tabled, 1)
    ->  (   current_predicate(Module:'$table_mode'/3),
            Module:'$table_mode'(Head, Variant, _),
            Variant == Head
        ->  Conduct = typed
        ;   Conduct = nonlogical
        )
    ).

definition_item(conduct, Module:Head, Item) :-
    \+ ( predicate_property(Module:Head, number_of_rules(0)), \+ predicate_property(Module:Head, foreign) ),
    clause(Module:Head, Body),
    Body \== true,
    opaque(Body, in(Module), Items, []),
    member(Item, [logical|Items]).
% By induction on a proof, a recursive call may be taken to ground its arguments.
definition_item(grounding, Module:Head, Item) :-
    clause(Module:Head, Body),
    \+ ground(Head),
    term_variables(Head, Variables),
    conjuncts(Body, Goals, []),
    include(may_ground(Variables, Module), Goals, Binders),
    term_variables(Binders, Bound),
    (   term_variables(Bound-Variables, All),
        All == Bound
    ->  member(Binder, Binders),
        Binder \= (_ = _),
        plain_call(Binder, in(Module), Item)
    ;   Item = unknown
    ).

conjuncts(Body) -->
    (   { nonvar(Body), Body = (First, Second) }
    ->  conjuncts(First),
        conjuncts(Second)
    ;   [Body]
    ).

may_ground(Variables, Module, Goal) :-
    plain_call(Goal, in(Module), call(_, Indicator)),
    \+ \+ ( term_variables(Goal, Own), maplist(=(0), Variables), member(Variable, Own), nonvar(Variable) ),
    (   Goal = (Left = Right)
    ->  ( ground(Left) -> true ; ground(Right) )
    ;   trusted(Indicator, _)
    ->  is_grounding(Indicator)
    ;   true
    ).

plain_call(Goal, Scope, Call) :-
    callable(Goal),
    (   Goal = Module:Inner
    ->  atom(Module),
        plain_call(Inner, in(Module), Call)
    ;   \+ is_control(Goal),
        ( compound(Goal) -> compound_name_arity(Goal, Name, Arity) ; Name = Goal, Arity = 0 ),
        Call = call(Scope, Name/Arity)
    ).

% The items of a goal.

goal(Goal, _) --> { \+ callable(Goal) }, !, [unknown].
goal(!, _) --> !, [cut].
goal(Module:Goal, _) --> !, ( { atom(Module) } -> goal(Goal, in(Module)) ; [unknown] ).
goal(Goal, Scope) -->
    { is_control(Goal) },
    !,
    { Goal =.. [Name, First, Second] },
    (   { memberchk(Name, [(->), (*->)]) }
    ->  [nonlogical],
        opaque(First, Scope)
    ;   [logical],
        goal(First, Scope)
    ),
    goal(Second, Scope).
goal(Goal, Scope) -->
    { plain_call(Goal, Scope, call(_, Indicator)) },
    [call(Scope, Indicator)],
    (   { argument_kinds(Indicator, Kinds) }
    ->  { Goal =.. [_|Arguments] },
        foldl(argument(Scope), Kinds, Arguments)
    ;   []
    ).

% A cut in this goal is local to it.
opaque(Goal, Scope, Items, Rest) :-
    goal(Goal, Scope, Own, []),
    maplist(localized, Own, Local),
    append(Local, Rest, Items).

localized(Item, Local) :-
    ( Item == cut -> Local = nonlogical ; Local = Item ).

argument(Scope, Kind, Argument) -->
    (   { integer(Kind) }
    ->  { extended(Argument, Kind, Goal) },
        opaque(Goal, Scope)
    ;   { Kind == (^) }
    ->  ( { nonvar(Argument), Argument = _^Inner } -> argument(Scope, ^, Inner) ; opaque(Argument, Scope) )
    ;   { Kind == e, is_unsteady(Argument) }
    ->  [unknown]
    ;   []
    ).

extended(Closure, Count, Goal) :-
    (   ( Count == 0 ; \+ callable(Closure) )
    ->  Goal = Closure
    ;   Closure = Module:Inner
    ->  Goal = Module:Extended,
        extended(Inner, Count, Extended)
    ;   ( atom(Closure) -> Name = Closure, Given = [] ; compound_name_arguments(Closure, Name, Given) ),
        length(Added, Count),
        append(Given, Added, Arguments),
        compound_name_arguments(Goal, Name, Arguments)
    ).

% Its value can change from one call to the next.
is_unsteady(Expression) :-
    (   atom(Expression)
    ->  memberchk(Expression, [random, random_float, cputime, realtime])
    ;   compound(Expression),
        compound_name_arguments(Expression, Name, Arguments),
        member(Part, [Name|Arguments]),
        is_unsteady(Part)
    ->  true
    ).
