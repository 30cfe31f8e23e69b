:- module(generalize,
          [ lcg/3,                      % +Goal1, +Goal2, -General
            lcg/4,                      % +Goal1, +Goal2, -General, +Options
            msg/3,                      % +Goal1, +Goal2, -General
            msg/4,                      % +Goal1, +Goal2, -General, +Options
            lcg_list/2,                 % +Goals, -General
            lcg_list/3,                 % +Goals, -General, +Options
            msg_list/2,                 % +Goals, -General
            msg_list/3,                 % +Goals, -General, +Options
            clause_lcg/3,               % +Clause1, +Clause2, -Clause
            clause_lcg/4,               % +Clause1, +Clause2, -Clause, +Options
            clause_msg/3,               % +Clause1, +Clause2, -Clause
            clause_msg/4,               % +Clause1, +Clause2, -Clause, +Options
            clause_lcg_list/2,          % +Clauses, -Clause
            clause_lcg_list/3,          % +Clauses, -Clause, +Options
            clause_msg_list/2,          % +Clauses, -Clause
            clause_msg_list/3,          % +Clauses, -Clause, +Options
            literal_au/4,               % +Operator, +Literal1, +Literal2, -Literal
            goal_tau/2                  % +Goal, -Tau
          ]).
:- use_module(generalize/internal/core, []).
:- use_module(generalize/internal/cycles, []).
:- reexport(generalize/each).
:- reexport(generalize/kswap).
:- reexport(generalize/matching).
:- reexport(generalize/terms).

/** <module> Anti-unification of unordered goals

Given two sets of literals, this library finds the most that they have in
common, whatever their order:

    ?- msg([p(t(X),Y), q(3,f(X))], [p(5,Z), q(3,f(Z))], G).
    G = [p(_,_), q(3,f(_))].

A *literal* is any callable term, read as syntax only. A *goal* is a list of
literals or a conjunction; literals that are == count once. A *generalization*
has one literal for each pair of a one-to-one *pairing* of two goals' literals,
and one variable for each pair of subterms that it abstracts. It is a list in
the order of the first goal. The *tau* of a goal is the number of its
non-variable subterms, literals included.

These hold for every predicate:

  - The goals are renamed apart: a variable in both counts as two.
  - Input is never bound or changed, and no attributed variable wakes.
  - Results and output options are unified after the search, so
    status(optimal) is a test.
  - With one thread and no time limit, a call always gives the same answer.
  - Options are a list or a dict, and may be left out. One that the predicate
    can't honour is a domain error. A limit may be `inf` or `infinite`.

@see Yernaux and Vanhoof, "Anti-unification of Unordered Goals", CSL 2022.
*/

:- core_options(lcg/4, 4, generalize).
:- core_options(msg/4, 4, generalize).
:- core_options(lcg_list/3, 3, many_goals).
:- core_options(msg_list/3, 3, many_goals).
:- core_options(clause_lcg/4, 4, generalize).
:- core_options(clause_msg/4, 4, generalize).
:- core_options(clause_lcg_list/3, 3, many_goals).
:- core_options(clause_msg_list/3, 3, many_goals).

%!  lcg(+Goal1, +Goal2, -General:list) is det.
%!  lcg(+Goal1, +Goal2, -General:list, +Options:list) is det.
%
%   General is a largest common generalization: none has more literals.
%   These options choose the problem:
%
%     - relation(+Relation)
%       With `substitution` (default) a variable of General may stand for any
%       term; with `renaming`, only for a variable.
%     - injective(+Bool)
%       Different variables must stand for different terms, in each goal.
%     - min_vars(+Bool)
%       Among the optima, give one with the fewest variables.
%     - ordered(+Bool)
%       The goals are sequences: duplicates count, and the pairing keeps
%       their order. Not with `injective`.
%     - connected(+Bool)
%       Shared variables must link all literals of General. A ground term that
%       is the same in all goals stays as it is, and so links nothing. Not with
%       `ordered`.
%     - modulo(+Laws)
%       Terms are equal when Laws turn one into the other. Laws is a list of
%       equations that permute arguments, such as X+Y = Y+X or (X<Y) = (Y>X),
%       and of named sets, or the one named set `constraints`.
%     - keep_shared(+Bool)
%       A variable that stands for the same variable in both goals is
%       replaced by it.
%     - rigid(+Term)
%       The variables of Term are constants: each equals only itself, counts in
%       tau, and stays in General. They are not renamed apart, and never bound.
%
%   These limit the search, which then gives its best so far:
%
%     - time_limit(+Seconds)
%     - step_limit(+Steps)
%       Unlike time, steps give the same answer on every run.
%     - memory_limit(+Bytes)
%       Default 2 GiB. What can't be done within it is a resource error.
%     - threads(+Count)
%       For the exact searches. Default 1. Every predicate that takes the
%       limits takes it, and one that can't share its work runs on one thread.
%
%   These describe the answer:
%
%     - pairing(-Pairs)
%       Literal1-Literal2 for each literal of General.
%     - substitutions(-Substitutions)
%       For each goal, a list of Var=Term in the order of term_variables/2.
%     - unmatched(-Rests)
%       For each goal, its literals that were left out.
%     - status(-Status)
%       `optimal` when proved, `limit` when stopped early.
%     - bound(-Bound)
%       A proved upper bound on the size, or on tau for msg/4.
%
%   Every predicate that takes the limits also takes:
%
%     - statistics(-Dict)
%       What the call took: its `steps`, as step_limit/1 counts them, its
%       `seconds`, and the most `bytes` that it held, as memory_limit/1 counts
%       them. `techniques` is a dict of the methods that ran, with the counters
%       of each; its keys may change from one version to the next. A call that
%       fails or raises an error gives none.

lcg(Goal1, Goal2, General) :-
    generalize_core:core_lcg(Goal1, Goal2, General, []).

lcg(Goal1, Goal2, General, Options) :-
    generalize_core:core_lcg(Goal1, Goal2, General, Options).

%!  msg(+Goal1, +Goal2, -General:list) is det.
%!  msg(+Goal1, +Goal2, -General:list, +Options:list) is det.
%
%   General is a most specific generalization: none has a higher tau. The
%   options are those of lcg/4.

msg(Goal1, Goal2, General) :-
    generalize_core:core_msg(Goal1, Goal2, General, []).

msg(Goal1, Goal2, General, Options) :-
    generalize_core:core_msg(Goal1, Goal2, General, Options).

%!  lcg_list(+Goals:list, -General:list) is det.
%!  lcg_list(+Goals:list, -General:list, +Options:list) is det.
%!  msg_list(+Goals:list, -General:list) is det.
%!  msg_list(+Goals:list, -General:list, +Options:list) is det.
%
%   As lcg/4 and msg/4, for one goal or more. The option `pairing` gives a
%   list [Literal1, ..., LiteralN] for each literal of General. There are also
%
%     - min_support(+Count)
%       The best over every choice of Count or more of the goals. General is in
%       the order of the first that is chosen, and the other outputs describe
%       the chosen goals alone.
%     - support(-Positions)
%       Of the chosen goals, from 1 and ascending.
%     - exact(+Bool)
%       With `true`, the search goes on until it has a proof or meets a limit.
%       That is the default under a finite time or step limit. Otherwise, three
%       goals or more with `injective`, or with `min_vars` and not `ordered`,
%       get a fixed number of steps, worth about a tenth of a second. The status
%       is then `approximate` unless the answer is proved optimal.

lcg_list(Goals, General) :-
    generalize_core:core_lcg_list(Goals, General, []).

lcg_list(Goals, General, Options) :-
    generalize_core:core_lcg_list(Goals, General, Options).

msg_list(Goals, General) :-
    generalize_core:core_msg_list(Goals, General, []).

msg_list(Goals, General, Options) :-
    generalize_core:core_msg_list(Goals, General, Options).

%!  clause_lcg(+Clause1, +Clause2, -Clause) is semidet.
%!  clause_lcg(+Clause1, +Clause2, -Clause, +Options:list) is semidet.
%!  clause_msg(+Clause1, +Clause2, -Clause) is semidet.
%!  clause_msg(+Clause1, +Clause2, -Clause, +Options:list) is semidet.
%
%   As lcg/4 and msg/4, for facts or clauses `Head :- Body`. The heads are
%   always paired, as a first literal that counts in tau, injectivity and the
%   outputs. Fails if they have no generalization.
%
%   assertz/1 takes Clause: two literals pair only when their sign (\+ or
%   not/1), module and predicate agree, and a variable where a goal belongs
%   becomes call(V). But it need not run as the inputs do. A body is a set, so
%   pass ordered(true) to keep repeated goals, and the order of both. And a
%   generalized negation holds less often, so check Clause with coverage/4.

clause_lcg(Clause1, Clause2, Clause) :-
    generalize_core:core_clause_lcg(Clause1, Clause2, Clause, []).

clause_lcg(Clause1, Clause2, Clause, Options) :-
    generalize_core:core_clause_lcg(Clause1, Clause2, Clause, Options).

clause_msg(Clause1, Clause2, Clause) :-
    generalize_core:core_clause_msg(Clause1, Clause2, Clause, []).

clause_msg(Clause1, Clause2, Clause, Options) :-
    generalize_core:core_clause_msg(Clause1, Clause2, Clause, Options).

%!  clause_lcg_list(+Clauses:list, -Clause) is semidet.
%!  clause_lcg_list(+Clauses:list, -Clause, +Options:list) is semidet.
%!  clause_msg_list(+Clauses:list, -Clause) is semidet.
%!  clause_msg_list(+Clauses:list, -Clause, +Options:list) is semidet.
%
%   As clause_lcg/4 and clause_msg/4, for one clause or more, with the options
%   of lcg_list/3. With connected(true), the body is linked to the head. Fails
%   if the heads have no generalization or, with min_support(Count), if no Count
%   of them have one.

clause_lcg_list(Clauses, Clause) :-
    generalize_core:core_clause_lcg_list(Clauses, Clause, []).

clause_lcg_list(Clauses, Clause, Options) :-
    generalize_core:core_clause_lcg_list(Clauses, Clause, Options).

clause_msg_list(Clauses, Clause) :-
    generalize_core:core_clause_msg_list(Clauses, Clause, []).

clause_msg_list(Clauses, Clause, Options) :-
    generalize_core:core_clause_msg_list(Clauses, Clause, Options).

%!  literal_au(+Operator, +Literal1, +Literal2, -Literal) is semidet.
%
%   Applies one of the paper's operators, and fails where that has no result.
%
%     - shallow
%       Each pair of arguments becomes a variable, unless it is one constant.
%     - renaming
%       The literals may differ in their variables only.
%     - deep
%       All common structure is kept.

literal_au(Operator, Literal1, Literal2, Literal) :-
    generalize_core:core_literal_au(Operator, Literal1, Literal2, Literal).

%!  goal_tau(+Goal, -Tau:nonneg) is det.
%
%   Tau is the number of non-variable subterms of Goal, literals included.

goal_tau(Goal, Tau) :-
    generalize_core:core_goal_tau(Goal, Tau).
