:- module(generalize_walk,
          [ goal_verdict/3,             % +Scope, +Goal, -Verdict
            predicate_verdict/3,        % +Scope, +Skeleton, -Verdict
            control/4,                  % +Construct, -Parts, -Rebuilt, -NewParts
            conjuncts//1,               % +Body
            conduct_rank/2              % ?Conduct, ?Rank
          ]).
:- use_module(library(apply), [foldl/4, foldl/5]).
:- use_module(library(assoc), [assoc_to_values/2, empty_assoc/1, get_assoc/3, put_assoc/4]).
:- use_module(library(lists), [append/3]).
:- use_module(built_ins, [evaluates/1, function/3]).
:- use_module(definitions).

/** <module> Judges a goal by all that it can call

A *verdict* is Conduct-Trust, each the worst of all that the goal can reach.
The *conduct* says what reduce_clause/2 may assume:

  - `lookup`: it looks up facts. So does a predicate that has no definition.
  - `logical`: on an instance, it gives the instances of its answers.
  - `typed`: or it raises an error there, as between/3 does.
  - `nonlogical`: it can tell an unbound variable from its values.
  - `cut`: it cuts the clause that it stands in. Only questions.pl says this.
  - `unknown`: it may have a side effect, or leave a goal suspended.

The *trust* says which shortcuts coverage/4 may take:

  - `harmless`: pure, without recursion, and it catches and loads nothing. An
    inference limit then stops it cleanly, so it may be tried on any values.
  - `pure`: its answers depend on its arguments alone, and it does nothing but
    answer or raise an error(_,_). So a call of it may be left out.
  - `opaque`: anything else, and anything that can't be seen.
*/

:- set_prolog_flag(optimise, true).

%!  goal_verdict(+Scope, +Goal, -Verdict) is det.

goal_verdict(Scope, Goal, Verdict) :-
    functions([Goal], 10 000, found(lookup-harmless, top), Found),
    goal(Scope, top, Goal, Found, found(Verdict, _)).

%!  predicate_verdict(+Scope, +Skeleton, -Verdict) is semidet.
%
%   Verdict holds for every call of a predicate. Fails if the arguments matter.

predicate_verdict(Scope, Skeleton, Verdict) :-
    callable(Skeleton),
    Skeleton \= _:_,
    Skeleton \== !,
    \+ control(Skeleton, _, _, _),
    (   atom(Scope)
    ->  remembered(Scope, Skeleton, judge, Verdict-none)
    ;   modules(Scope, Skeleton, Modules),
        foldl(plain_call(Skeleton), Modules, lookup-harmless, Verdict)
    ).

plain_call(Head, Module, Verdict0, Verdict) :-
    remembered(Module, Head, judge, Own-none),
    worse(Verdict0, Own, Verdict).

% The verdict on the predicate itself, and how its arguments matter.
judge(Module:Goal, Verdict-Use, Stamps) :-
    skeleton(Goal, Head, _),
    empty_assoc(Empty),
    predicate(Module:Head, [], Use, found(lookup-harmless, Empty), found(Verdict, Seen)),
    assoc_to_values(Seen, Stamps).

%!  control(+Construct, -Parts:list, -Rebuilt, -NewParts:list) is semidet.
%
%   Rebuilt is Construct in its usual spelling, with NewParts for its Parts.

control((A, B), [A, B], (C, D), [C, D]).
control((A ; B), [A, B], (C ; D), [C, D]).
control('|'(A, B), [A, B], (C ; D), [C, D]).
control((A -> B), [A, B], (C -> D), [C, D]).
control((A *-> B), [A, B], (C *-> D), [C, D]).
control(\+ A, [A], \+ B, [B]).
control(not(A), [A], \+ B, [B]).

%!  conjuncts(+Body)// is det.

conjuncts(Body) -->
    ( { nonvar(Body), Body = (A, B) } -> conjuncts(A), conjuncts(B) ; [Body] ).

%!  conduct_rank(?Conduct, ?Rank) is nondet.
%
%   Rank is the place in the core's Conduct.

conduct_rank(lookup, 0).
conduct_rank(logical, 1).
conduct_rank(typed, 2).
conduct_rank(nonlogical, 3).
conduct_rank(cut, 4).
conduct_rank(unknown, 5).

worse(Conduct1-Trust1, Conduct2-Trust2, Conduct-Trust) :-
    conduct_rank(Conduct1, Rank1),
    conduct_rank(Conduct2, Rank2),
    ( Rank1 >= Rank2 -> Conduct = Conduct1 ; Conduct = Conduct2 ),
    ( ( Trust2 == harmless ; Trust1 == opaque ) -> Trust = Trust1 ; Trust = Trust2 ).

%   The state is found(Verdict, Seen), where Seen has a stamp for each predicate met. Callers lists
%   the predicates whose bodies are being walked. Both are `top` in a goal that is not to be remembered.

note(Own, found(Verdict0, Seen), found(Verdict, Seen)) :-
    worse(Verdict0, Own, Verdict).

unseen --> note(unknown-opaque).

goal(_, _, _, Found, Found) :-
    Found = found(unknown-opaque, _),
    !.
goal(Scope, Callers, Goal) -->
    (   { \+ callable(Goal) }
    ->  unseen
    ;   { Goal = Module:Inner }
    ->  ( { atom(Module) } -> goal(Module, Callers, Inner) ; unseen )
    ;   { Goal == ! }
    ->  note(nonlogical-harmless)
    ;   { control(Goal, Parts, Kind, _) }
    ->  ( { Kind = (_, _) ; Kind = (_ ; _) } -> note(logical-harmless) ; note(nonlogical-harmless) ),
        foldl(goal(Scope, Callers), Parts)
    ;   { skeleton(Goal, Head, _), modules(Scope, Head, Modules) },
        calls(Modules, Head, Scope, Callers, Goal)
    ).

calls([], _, _, _, _) --> [].
calls([Module|Modules], Head, Scope, Callers, Goal) -->
    (   { Callers == top }
    ->  { remembered(Module, Head, judge, Verdict-Use) },
        note(Verdict)
    ;   predicate(Module:Head, Callers, Use)
    ),
    arguments(Use, Scope, Callers, Goal),
    calls(Modules, Head, Scope, Callers, Goal).

predicate(Module:Head, Callers, Use) -->
    { definition(Module:Head, Definition), functor(Head, Name, Arity) },
    meet(Module:Head, Module:Name/Arity, IsNew),
    (   { Definition = provided(Home, Conduct, Trust) }
    ->  note(Conduct-Trust),
        { argument_use(Home:Head, Name/Arity, Use) }
    ;   { Use = none, Definition = clauses(Home, Conduct, Trust) }
    ->  note(Conduct-Trust),
        (   { memberchk(Home:Name/Arity, Callers) }
        ->  note(lookup-pure)
        ;   { IsNew == false }
        ->  []
        ;   { bodies(Home:Head, Bodies) }
        ->  foldl(body(Home, [Home:Name/Arity|Callers]), Bodies)
        ;   unseen
        )
    ;   { Use = none },
        ( { Definition == missing } -> note(lookup-opaque) ; unseen )
    ).

meet(Head, Key, IsNew, found(Verdict, Seen0), found(Verdict, Seen)) :-
    (   get_assoc(Key, Seen0, _)
    ->  IsNew = false,
        Seen = Seen0
    ;   IsNew = true,
        stamp(Head, Stamp),
        put_assoc(Key, Seen0, Stamp, Seen)
    ).

% Fails for code that clause/2 may not read.
bodies(Head, Bodies) :-
    (   predicate_property(Head, number_of_rules(0))
    ->  Bodies = []
    ;   catch(findall(Body, ( clause(Head, Body), Body \== true ), Bodies),
              error(permission_error(_, _, _), _), fail)
    ).

% An expression may be built in one place of a body and evaluated in another.
body(Module, Callers, Body) -->
    note(logical-harmless),
    functions([Body], 1 000 000),
    goal(Module, Callers, Body).

% Shared subterms can make a term exponential as a tree, so only so many are read.
functions([], _) --> [].
functions([Term|Terms], Most) -->
    (   { Most =:= 0 }
    ->  unseen
    ;   { compound(Term) -> compound_name_arguments(Term, Name, Arguments) ; Name = Term, Arguments = [] },
        ( { atom(Name), function(Name, Conduct, Trust) } -> note(Conduct-Trust) ; [] ),
        { append(Arguments, Terms, Rest), Fewer is Most - 1 },
        functions(Rest, Fewer)
    ).

argument_use(Home:Head, Indicator, Use) :-
    (   evaluates(Indicator)
    ->  Use = expressions
    ;   Indicator == throw/1
    ->  Use = ball
    ;   Home == yall
    ->  Use = lambda
    ;   predicate_property(Home:Head, meta_predicate(Declared))
    ->  Declared =.. [_|Specifiers],
        Use = goals(Specifiers)
    ;   Use = none
    ).

arguments(none, _, _, _) --> [].
arguments(expressions, _, _, _) --> [].
% Any other ball than an error is a way to answer.
arguments(ball, _, _, throw(Ball)) -->
    ( { subsumes_term(error(_, _), Ball) } -> [] ; note(lookup-opaque) ).
arguments(lambda, Scope, Callers, Goal) -->
    (   { Goal =.. [>>, Parameters, Body|Arguments],
          ( nonvar(Parameters), Parameters = _/List -> true ; List = Parameters ),
          is_list(List),
          length(List, Count),
          length(Taken, Count),
          append(Taken, More, Arguments)
        }
    ->  closure(Scope, Callers, Body, More)
    ;   unseen
    ).
arguments(goals(Specifiers), Scope, Callers, Goal) -->
    { Goal =.. [Name|Arguments] },
    (   { Name == call, Arguments = [Closure|More] }
    ->  closure(Scope, Callers, Closure, More)
    ;   foldl(argument(Scope, Callers), Specifiers, Arguments)
    ).

argument(Scope, Callers, Specifier, Argument) -->
    (   { integer(Specifier) ; Specifier == // }
    ->  { Specifier == // -> More = [_, _] ; length(More, Specifier) },
        closure(Scope, Callers, Argument, More)
    ;   { Specifier == ^ }
    ->  (   { nonvar(Argument), Argument = _^Inner }
        ->  argument(Scope, Callers, ^, Inner)
        ;   goal(Scope, Callers, Argument)
        )
    ;   { Specifier == (:) }
    ->  unseen
    ;   []
    ).

closure(Scope, Callers, Closure, More) -->
    (   { More == [] ; \+ callable(Closure) }
    ->  goal(Scope, Callers, Closure)
    ;   { Closure = Module:Inner }
    ->  ( { atom(Module) } -> closure(Module, Callers, Inner, More) ; unseen )
    ;   { compound(Closure) -> compound_name_arguments(Closure, Name, Own) ; Name = Closure, Own = [] },
        { append(Own, More, Arguments), compound_name_arguments(Goal, Name, Arguments) },
        goal(Scope, Callers, Goal)
    ).
