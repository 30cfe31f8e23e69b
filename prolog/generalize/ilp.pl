:- module(generalize_ilp,
          [ lgg/3,                      % +Clause1, +Clause2, -Clause
            lgg/4,                      % +Clause1, +Clause2, -Clause, +Options
            lgg_list/2,                 % +Clauses, -Clause
            lgg_list/3,                 % +Clauses, -Clause, +Options
            rlgg/4,                     % +Example1, +Example2, +Facts, -Clause
            rlgg/5,                     % +Example1, +Example2, +Facts, -Clause, +Options
            theta_subsumes/2,           % +General, +Specific
            theta_subsumes/3,           % +General, +Specific, +Options
            reduce_clause/2,            % +Clause, -Reduced
            reduce_clause/3             % +Clause, -Reduced, +Options
          ]).
:- use_module(internal/core, []).
:- use_module(internal/rules/questions, []).
:- reexport(coverage).
:- reexport(matching, [prepare_goal/2]).

/** <module> Theta-subsumption and least general generalizations

The lattice of clauses that inductive logic programming searches:

    ?- lgg((h :- e(a,b), e(b,a)), (h :- e(c,d), e(d,c)), C).
    C = (h:-e(_A,_B), e(_B,_A)).

A *clause* is a fact or `Head :- Body`, where Body is a conjunction or a list.
The body is a set of literals, read as syntax only. assertz/1 takes every
result: two literals pair only when their sign (\+ or not/1), module and
predicate agree, and a variable where a goal belongs becomes call(V).

To subsume a clause is not always to cover what it covers: `\+ m(X,_)` subsumes
`\+ m(X,a)`, and holds less often. So where the inputs have a negation, a cut or
a test, check the result with coverage/4, or leave those literals out first.

Clauses are renamed apart, and are never bound or changed. Every predicate
with options takes time_limit/1, step_limit/1, memory_limit/1 and threads/1,
as lcg/4 does. All but coverage/4 and armg/4 take rigid/1 too.
*/

:- core_options(lgg/4, 4, lgg).
:- core_options(lgg_list/3, 3, lgg).
:- core_options(rlgg/5, 5, rlgg).
:- core_options(theta_subsumes/3, 3, subsumes).
:- core_options(reduce_clause/3, 3, reduce).

%!  lgg(+Clause1, +Clause2, -Clause) is semidet.
%!  lgg(+Clause1, +Clause2, -Clause, +Options:list) is semidet.
%
%   Clause is Plotkin's least general generalization: it subsumes both, and
%   is subsumed by every clause that does. Fails if the heads differ in
%   predicate. Options, besides the limits:
%
%     - reduce(+Bool)
%       With `false`, Clause has a literal for every two that pair.
%     - modulo(+Laws)
%       Subsumption is under Laws, as for msg/4. If the laws let the heads pair
%       in several ways, there may be no least clause. Clause is then a minimal
%       one: it subsumes no other common generalization but its equivalents.
%     - substitutions(-Substitutions)
%       For each clause, a list of Var=Term that sends Clause into it.
%     - status(-Status)
%       `optimal`, or `limit` if reduction was stopped. Clause is then
%       equivalent to the reduced one, but may be longer.
%
%   @error resource_error(Limit) if a limit leaves no room or time for the
%   unreduced clause, or for the choice among ways to pair the heads. One of some thousand literals is built at any time or
%   step limit.

lgg(Clause1, Clause2, Clause) :-
    generalize_core:core_lgg(Clause1, Clause2, Clause, []).

lgg(Clause1, Clause2, Clause, Options) :-
    generalize_core:core_lgg(Clause1, Clause2, Clause, Options).

%!  lgg_list(+Clauses:list, -Clause) is semidet.
%!  lgg_list(+Clauses:list, -Clause, +Options:list) is semidet.
%
%   As lgg/4, for one clause or more. It reduces after each.

lgg_list(Clauses, Clause) :-
    generalize_core:core_lgg_list(Clauses, Clause, []).

lgg_list(Clauses, Clause, Options) :-
    generalize_core:core_lgg_list(Clauses, Clause, Options).

%!  rlgg(+Example1, +Example2, +Facts:list, -Clause) is semidet.
%!  rlgg(+Example1, +Example2, +Facts:list, -Clause, +Options:list) is semidet.
%
%   Clause is the lgg of two clauses, usually facts, once the ground Facts
%   are added to both bodies. Reduction may use Facts, and none of them stays
%   in Clause. That is quadratic in Facts, so a large background needs modes.
%   Facts may be a handle from prepare_goal/2; with modes, its unrelated facts
%   cost nothing. The options are those of lgg/4, and:
%
%     - modes(+Modes)
%       Declarations as in library(generalize/modes). Clause is then the lgg of
%       the examples' bottom clauses over Facts, less the literals whose inputs
%       nothing binds. It is built outward from the head, and runs in its order.
%     - depth(+Layers)
%       Of those bottom clauses, 2 by default. Only with modes/1.

rlgg(Example1, Example2, Facts, Clause) :-
    generalize_core:core_rlgg(Example1, Example2, Facts, Clause, []).

rlgg(Example1, Example2, Facts, Clause, Options) :-
    generalize_core:core_rlgg(Example1, Example2, Facts, Clause, Options).

%!  theta_subsumes(+General, +Specific) is semidet.
%!  theta_subsumes(+General, +Specific, +Options:list) is semidet.
%
%   Some substitution sends the head of General to that of Specific, and its
%   body into that of Specific. The options `modulo`, `substitution`, `pairing`
%   and `unmatched` are as for generalizes/3, and the heads are the first pair.
%   With injective(true), it is subsumption under object identity: different
%   variables of General, in its head too, stand for different terms.
%
%   The test is syntactic: `X > 1` only matches a literal of >/2. To run a
%   clause with built-ins or rules on examples, use coverage/4.
%
%   @error resource_error(time_limit) or resource_error(step_limit) if a limit
%   comes before the answer.

theta_subsumes(General, Specific) :-
    generalize_core:core_theta_subsumes(General, Specific, []).

theta_subsumes(General, Specific, Options) :-
    generalize_core:core_theta_subsumes(General, Specific, Options).

%!  reduce_clause(+Clause, -Reduced) is det.
%!  reduce_clause(+Clause, -Reduced, +Options:list) is det.
%
%   Reduced subsumes Clause and is subsumed by it. It is Clause less some
%   literals, with the same variables, and a smallest such clause if all
%   literals are logical. The option status(-S) is as for lgg/4.
%
%   If Clause runs, so does Reduced, with the same answers: a literal goes or
%   moves only where that is shown to be safe. The order stays, except that a
%   literal moves up where a built-in or a rule would lose an input. A literal
%   stays if a cut, a negation or a test of an unbound variable could give other
%   answers without it. Rules are judged by their definitions, so load them
%   first. If a literal may have a side effect, all of Clause stays.
%
%   With modulo(Laws), the answers stay the same if the laws are true of the
%   predicates. A symbol inside an argument of a rule, or of a built-in that is
%   no arithmetic, loses its laws in all arguments, since =/2 tells X+Y from Y+X.
%   With rigid(Term), the variables of Term stay as those of the head do.

reduce_clause(Clause, Reduced) :-
    generalize_core:core_reduce_clause(Clause, Reduced, []).

reduce_clause(Clause, Reduced, Options) :-
    generalize_core:core_reduce_clause(Clause, Reduced, Options).
