:- module(generalize_questions,
          [ goal_trust/2,               % :Goal, -Trust
            predicate_trust/2           % :Skeleton, -Trust
          ]).
:- use_module(library(apply), [include/3, maplist/2]).
:- use_module(library(assoc), [empty_assoc/1, get_assoc/3, put_assoc/4]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(library(solution_sequences), [distinct/2]).
:- use_module(built_ins, [built_in/3, is_grounding/1]).
:- use_module(definitions).
:- use_module(limits, [uncounted/1]).
:- use_module(walk).

/** <module> What the core asks about a rule

Coverage asks for its trust. Reduction asks for its conduct, and whether it
grounds its arguments. The core first asks with all arguments unbound, and that
fails if the arguments matter.
*/

:- meta_predicate
    goal_trust(:, -),
    predicate_trust(:, -).

:- public goal_conduct/2, grounds_bit/2.

%!  goal_trust(:Goal, -Trust) is det.
%!  predicate_trust(:Skeleton, -Trust) is semidet.

goal_trust(Module:Goal, Trust) :-
    (   callable(Goal),
        skeleton(Goal, Head, _),
        predicate_verdict(Module, Head, _-Found)
    ->  true
    ;   copy_term_nat(Goal, Plain),
        uncounted(goal_verdict(Module, Plain, _-Found))
    ),
    Trust = Found.

predicate_trust(Module:Skeleton, Trust) :-
    predicate_verdict(Module, Skeleton, _-Trust).

%   goal_conduct(+Goal, -Rank) is semidet.
%
%   When the core asks again, it writes 0 for each variable.

goal_conduct(Goal, Rank) :-
    (   compound(Goal), arg(1, Goal, First), var(First)
    ->  predicate_verdict(any(module), Goal, Conduct-_)
    ;   goal_verdict(any(module), Goal, Found-_),
        ( Found == nonlogical, cuts(Goal) -> Conduct = cut ; Conduct = Found )
    ),
    conduct_rank(Conduct, Rank).

cuts(Goal) :-
    (   Goal = _:Inner
    ->  cuts(Inner)
    ;   control(Goal, Parts, Kind, _)
    ->  ( ( Kind = (_, _) ; Kind = (_ ; _) ) -> member(Part, Parts) ; Parts = [_, Part] ),
        cuts(Part)
    ;   Goal == !
    ).

%   grounds_bit(+Goal, -Bit) is semidet.
%
%   Bit is 1 if each answer is shown to leave Goal ground.

grounds_bit(Goal, Bit) :-
    \+ subsumes_term(Goal, _:_),
    (   plain_call(Goal, any(module), Scope:Head),
        modules(Scope, Head, Modules),
        empty_assoc(Seen),
        forall(member(Module, Modules), all_ground([Module:Head], Seen))
    ->  Bit = 1
    ;   Bit = 0
    ).

% By induction on a proof, a recursive call may be taken to ground its arguments.
all_ground([], _).
all_ground([Module:Head|Calls], Seen0) :-
    functor(Head, Name, Arity),
    (   get_assoc(Module:Name/Arity, Seen0, _)
    ->  all_ground(Calls, Seen0)
    ;   remembered(Module, Head, binders, Binders),
        \+ memberchk(none, Binders),
        put_assoc(Module:Name/Arity, Seen0, true, Seen),
        append(Binders, Calls, All),
        all_ground(All, Seen)
    ).

% Head grounds its arguments if all the Binders do, among which `none` never does.
binders(Module:Head, Binders, [Stamp]) :-
    stamp(Module:Head, Stamp),
    definition(Module:Head, Definition),
    functor(Head, Name, Arity),
    (   Definition = clauses(Home, _, _)
    ->  catch(findall(Binder, distinct(Binder, binder(Home:Head, Binder)), Binders),
              error(permission_error(_, _, _), _), Binders = [none])
    ;   ( Definition == missing ; Definition = provided(_, _, _), is_grounding(Name/Arity) )
    ->  Binders = []
    ;   Binders = [none]
    ).

binder(Module:Head, Binder) :-
    clause(Module:Head, Body),
    \+ ground(Head),
    term_variables(Head, Variables),
    phrase(conjuncts(Body), Goals),
    include(may_ground(Variables), Goals, Binders),
    term_variables(Binders, Bound),
    (   term_variables(Bound-Variables, All),
        All == Bound
    ->  member(Goal, Binders),
        Goal \= (_ = _),
        plain_call(Goal, Module, Binder)
    ;   Binder = none
    ).

may_ground(Variables, Goal) :-
    plain_call(Goal, user, _:Head),
    \+ \+ ( term_variables(Goal, Own), maplist(=(0), Variables), member(Variable, Own), nonvar(Variable) ),
    functor(Head, Name, Arity),
    (   Goal = (Left = Right)
    ->  ( ground(Left) -> true ; ground(Right) )
    ;   built_in(Name/Arity, _, _)
    ->  is_grounding(Name/Arity)
    ;   true
    ).

plain_call(Goal, Scope, Call) :-
    callable(Goal),
    (   Goal = Module:Inner
    ->  atom(Module),
        plain_call(Inner, Module, Call)
    ;   Goal \== !,
        \+ control(Goal, _, _, _),
        skeleton(Goal, Head, _),
        Call = Scope:Head
    ).
