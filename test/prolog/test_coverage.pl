:- module(test_coverage, []).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(generalize)).
:- use_module(library(generalize/ilp)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module(library(prolog_code)).
:- use_module(library(random)).
:- use_module(library(time)).
:- use_module(support/clauses).
:- use_module(support/hypotheses).
:- use_module(support/shapes, [mycielski_graph/2]).

:- public warm/1, counted/1, endless/1, raises_at/2, guarded/1, covered_inside/1, fresh_name/2, noisy/1.

warm(Degrees) :- Degrees > 20.
counted(_) :- flag(test_coverage, Count, Count + 1).
endless(X) :- endless(X).
raises_at(Bad, Value) :- ( Value == Bad -> throw(reached(Bad)) ; true ).
guarded(X) :- setup_call_cleanup(true, member(X, [1, 2, 3]), counted(_)).
covered_inside(X) :- coverage((h(Y) :- p(Y), warm(Y)), [p(10), p(30)], [h(X)], [_]).
fresh_name(N, Name) :- atom_concat(only_in_an_answer_, N, Name), garbage_collect_atoms.
noisy(_) :- numlist(1, 20000, List), garbage_collect, length(List, _).

:- meta_predicate calls_of(0, -).

calls_of(Goal, Count) :-
    flag(test_coverage, _, 0),
    once(Goal),
    flag(test_coverage, Count, Count).

random_program(Kinds, Nodes, Length, program((Head :- Body), Facts, Examples)) :-
    random_facts(Nodes, Facts),
    random_member(Head, [h(X, _), h(X, _), h(X, X), h(X, 2)]),
    random_body(Kinds, Length, Head, Literals),
    comma_list(Body, Literals),
    findall(h(A, B), ( between(1, Nodes, A), between(1, 2, B) ), Examples).

examples_with(Verdicts, Clause, Examples, Chosen) :-
    findall(Example, ( member(Example, Examples), verdict(Clause, Example, Verdict), memberchk(Verdict, Verdicts) ), Chosen).

% Counts the examples on which it has agreed, so that no run passes for want of any.
agrees_with_call(program(Clause, Facts, Examples)) :-
    examples_with([yes, no], Clause, Examples, Decided),
    examples_with([yes], Clause, Decided, Expected),
    ( maybe -> Background = Facts ; prepare_goal(Facts, Background) ),
    coverage(test_hypotheses:Clause, Background, Decided, Covered),
    Covered == Expected,
    length(Covered, Count),
    flag(test_coverage, Sum, Sum + Count).

mix(200, [edge, fact], 5, 5).
mix(40,  [edge, edge, fact], 20, 6).
mix(300, [edge, fact, fact, compare], 5, 4).
mix(300, [edge, fact, fact, unify, not], 4, 4).
mix(400, [edge, fact, fact, compare, unify, not, rule], 4, 4).
mix(150, [edge, edge, fact, unify, not, rule, control], 4, 4).
mix(300, [edge, edge, fact, unify, not, rule, odd_rule, odd_rule, control], 4, 4).
mix(60,  [edge, edge, edge, edge, edge, edge, edge, edge, edge, edge, edge, edge, odd_rule], 5, 16).
mix(30,  [edge, edge, edge, edge, edge, edge, edge, edge, edge, edge, edge, edge, rule], 6, 12).

% No colouring has fewer colours than Order, and backtracking takes very long to see it.
colouring(Order, Colours, Edges, Facts) :-
    mycielski_graph(Order, Edges),
    all_edges(Colours, Facts),
    term_variables(Facts, Names),
    numlist(1, Colours, Names).

numbered_trains(Count, Handle) :-
    findall(Fact, ( between(1, Count, T), member(Fact, [car(T, c(T, 1)), car(T, c(T, 2)), short(c(T, 2)), db:closed(c(T, 2))]) ), Facts),
    prepare_goal([db:rare(0)|Facts], Handle).

:- begin_tests(coverage).

test(agrees_with_call, [forall(mix(Cases, Kinds, Nodes, Length)), true(Covered > Cases / 4)]) :-
    calls_of(for_cases(Cases, random_program(Kinds, Nodes, Length, Program), agrees_with_call(Program)), Covered).

test(built_ins_negation_and_rules,
     [ forall(member(Test, [T >= 30, T \= 15, T = 35, \+ T < 30, \+ temp(R, 15), warm(T), (T > 99 ; warm(T)), (U is T - 30, U > 0)])),
       Covered == [hot(r1)]
     ]) :-
    coverage((hot(R) :- temp(R, T), Test), [temp(r1, 35), temp(r2, 15)], [hot(r2), hot(r1), hot(r3)], Covered).

test(examples_keep_their_order_and_repeats, Covered == [h(b), h(a), h(b)]) :-
    coverage((h(X) :- [p(X)]), [p(a), p(b)], [h(b), other(a), h(c), h(a), h, h(b)], Covered).

% The expected lists come from arithmetic. Some values are in no fact, and some are too large for a word.
test(many_examples_on_one_handle, forall(member(Base, [0, -700, 1 << 23, 1 << 62, 1 << 70]))) :-
    findall(Fact,
            ( between(1, 1100, I), X is Base + I, between(0, 2, K), Y is I mod 7 + K,
              member(Fact, [r(X, Y), s(X, Y, K)]) ),
            Facts),
    prepare_goal([q(1), q(8)|Facts], Handle),
    findall(h(X), ( between(-3, 1103, I), X is Base + I ), Examples),
    forall(member(Body-Rests, [ (r(A, B), q(B))-[0, 1, 6], s(A, B, B)-[0], (s(A, B, 2), r(A, C), C = B, q(C))-[6],
                                (r(A, _), r(A, 3))-[1, 2, 3], (r(A, B), q(B), B > 1)-[6] ]),
           ( findall(h(X), ( between(1, 1100, I), Rest is I mod 7, memberchk(Rest, Rests), X is Base + I ), Expected),
             coverage((h(A) :- Body), Handle, Examples, Expected),
             Expected = [First, Second|_],
             coverage((h(A) :- Body), Handle, Examples, [First, Second], [at_most(2)])
           )).

test(heads_of_any_shape) :-
    coverage(h, [], [g, h], [h]),
    coverage(h(f(X), X), [], [h(f(a), a), h(f(a), b), h(a, a)], [h(f(a), a)]),
    coverage((h(Y) :- p(Y)), [p("s"), p(1.0), p(t{a:1}), p(100000000000000000000)],
             [h(s), h("s"), h(1), h(1.0), h(t{a:1}), h(t{b:1}), h(100000000000000000000)], Covered),
    Covered == [h("s"), h(1.0), h(t{a:1}), h(100000000000000000000)].

test(a_predicate_with_a_fact_is_never_called) :-
    coverage((h(X) :- warm(X)), [warm(5)], [h(5), h(30)], [h(5)]),
    coverage((h(X) :- db:warm(X), test_coverage:counted(X)), [db:warm(5)], [h(5), h(30)], [h(5)]).

test(a_cyclic_term_is_no_fact) :-
    coverage((h :- X = f(X), \+ p(X)), [p(f(a))], [h], [h]).

test(binds_nothing_and_wakes_nothing) :-
    freeze(Y, fail),
    coverage((h(X) :- p(X, Y), ( Y = b ; fail )), [p(a, b)], [h(a)], [_]),
    var(X),
    var(Y).

test(errors_come_through) :-
    Facts = [p(a, heavy), p(b, 1.0e308)],
    raises(coverage((h(X) :- p(X, Y), Y > 1), Facts, [h(a)], _), type_error(evaluable, heavy/0)),
    raises(coverage((h(X) :- p(X, Y), Y * Y > 1), Facts, [h(b)], _), evaluation_error(float_overflow)),
    raises(coverage((h(X) :- Y > 1, p(X, Y)), Facts, [h(b)], _), instantiation_error),
    raises(coverage((h(X) :- not_defined(X)), Facts, [h(a)], _), existence_error(procedure, _)),
    catch(( coverage((h(X) :- p(X, Y), raises_at(heavy, Y)), Facts, [h(a)], _), fail ), reached(heavy), true).

% The shorter table q/1 would be the better one to start with.
test(a_rule_gets_no_value_that_call_would_not_give_it) :-
    coverage((h :- p(X), q(Y), r(X, Y), raises_at(2, X)), [p(1), p(2), p(3), q(a), q(b), r(2, a), r(1, b)], [h], [h]).

test(answers_are_taken_as_needed) :-
    coverage((h(X) :- between(1, inf, N), N * N >= X, p(N)), [p(7)], [h(4), h(49), h(9)], [_, _, _]).

test(very_many_answers_are_not_kept) :-
    coverage((h :- between(1, 300000, N), N < 0), [], [h], [], [memory_limit(20 000 000)]).

test(a_pure_goal_is_called_once, [forall(member(Pure-Expected, [true-2, false-100])), Calls == Expected]) :-
    findall(h(N), between(1, 100, N), Examples),
    findall(p(N, Parity), ( between(1, 100, N), Parity is N mod 2 ), Facts),
    calls_of(coverage((h(X) :- p(X, Y), counted(Y)), Facts, Examples, Examples, [pure(Pure)]), Calls).

test(open_goals_are_closed, [forall(( member(Last, [Y > 0, raises_at(1, Y)]), member(Pure, [true, false]) )), Cleanups == 1]) :-
    calls_of(catch(coverage((h :- guarded(Y), Last), [], [h], [h], [pure(Pure)]), reached(1), true), Cleanups).

test(a_rule_may_call_the_pack, Covered == [h(30)]) :-
    coverage((h(X) :- covered_inside(X)), [], [h(10), h(30), h(40)], Covered).

test(a_rule_may_collect_garbage, forall(member(Pure, [true, false]))) :-
    Examples = [h(1, f("a")), h(2, f("b"))],
    coverage((h(N, F) :- fresh_name(N, A), noisy(F), fresh_name(0, B), A \== B, atom_length(A, 19)), [], Examples, Covered,
             [pure(Pure)]),
    Covered == Examples.

test(a_rule_can_be_interrupted, Caught == time_limit_exceeded) :-
    catch(call_with_time_limit(0.05, coverage((h :- guarded(X), endless(X)), [], [h], _)), Caught, true).

test(a_limit_ends_a_rule,
     [ forall(( member(Limit, [time_limit(0.02), step_limit(10000)]), member(Body, [endless(1), (fail ; endless(1))]) )) ]) :-
    functor(Limit, Name, 1),
    raises(coverage((h :- Body), [], [h], _, [Limit]), resource_error(Name)).

test(a_limit_ends_a_search, forall(member(Limit, [time_limit(0.02), step_limit(5000), memory_limit(20000)]))) :-
    colouring(8, 7, Edges, Facts),
    functor(Limit, Name, 1),
    raises(coverage((h :- Edges), Facts, [h], _, [Limit]), resource_error(Name)).

test(thrashing_goes_to_the_solver, forall(member(Colours-Covered, [4-[], 5-[h]]))) :-
    colouring(5, Colours, Edges, Facts),
    term_variables(Edges, [A, B|_]),
    append(Edges, [A < B, \+ A = 2, integer(B)], Body),
    coverage((h :- Body), Facts, [h], Covered, [step_limit(100 000)]).

test(at_most_stops_early, [forall(member(Count-Expected, [0-[], 2-[h(1), h(2)]])), Covered == Expected]) :-
    coverage((h(X) :- raises_at(3, X)), [], [h(1), h(2), h(3)], Covered, [at_most(Count)]).

test(threads_agree_with_one, forall(member(Most, [inf, 900]))) :-
    findall(e(I, J), ( between(1, 3000, I), between(1, 4, K), J is (I * K + 7) mod 3000 ), Edges),
    prepare_goal([e(2990, 1+1)|Edges], Facts),
    findall(h(I), between(1, 3000, I), Examples),
    Clause = (h(A) :- e(A, B), e(B, C), C < 400, \+ e(C, A)),
    coverage(Clause, Facts, Examples, Covered, [at_most(Most)]),
    Covered = [_|_],
    coverage(Clause, Facts, Examples, Covered, [at_most(Most), threads(3)]).

test(unrelated_facts_cost_no_steps_and_no_memory) :-
    numbered_trains(10000, Facts),
    Limits = [step_limit(20), memory_limit(100 000)],
    Clause = (east(T) :- car(T, C), short(C), db:closed(C)),
    % The first query builds the indexes.
    coverage(Clause, Facts, [east(1)], [_]),
    coverage(Clause, Facts, [east(9000)], [_], Limits),
    theta_subsumes(Clause, (east(9000) :- Facts), Limits),
    aggregate_all(count, each_substitution([car(9000, _)], Facts, _, Limits), 2).

test(modulo_laws, forall(( List = [bond(a, b), child(b, c), sum(c, 1+a)], ( Facts = List ; prepare_goal(List, Facts) ) ))) :-
    Laws = [constraints, bond(X, Y) = bond(Y, X), parent(X, Y) = child(Y, X)],
    forall(member(Last, [sum(C, B+1), (fail ; sum(C, B+1)), (sum(C, S), S = B+1), (sum(C, S), !, S = B+1),
                         (sum(C, S), counted(_), S == B+1), \+ bond(B, C)]),
           coverage((h(A) :- bond(A, B), parent(C, A), Last), Facts, [h(a), h(b)], [h(b)], [modulo(Laws)])),
    armg((h(A) :- bond(A, B), bond(B, B), parent(C, A)), Facts, h(b), General, [modulo(Laws)]),
    General == (h(A) :- bond(A, B), parent(C, A)).

test(bad_input) :-
    raises(coverage(_, [], [], _), instantiation_error),
    raises(coverage((h :- 1), [], [h], _), type_error(callable, 1)),
    raises(coverage(h, _, [h], _), instantiation_error),
    raises(coverage(h, [p(_)], [h], _), instantiation_error),
    raises(coverage(h, [], [h|_], _), instantiation_error),
    raises(coverage(h, [], h, _), type_error(list, h)),
    raises(coverage(h(_), [], [h(f(_))], _), instantiation_error),
    raises(coverage(h(_), [], [3], _), type_error(callable, 3)),
    raises(coverage(h, [], [h], _, [at_most(-1)]), _),
    raises(coverage(h, [], [h], _, [injective(true)]), domain_error(_, _)),
    Cycle = f(Cycle),
    raises(coverage(h(_), [], [h(Cycle)], _), type_error(acyclic_term, _)).

test(a_rule_among_the_facts_is_to_be_asserted, forall(( Facts = [(p(X) :- q(X))] ; prepare_goal([(p :- q)], Facts) ))) :-
    catch(coverage(h, Facts, [h], _), error(type_error(fact, _), context(_, Advice)), true),
    once(sub_atom(Advice, _, _, _, assert)).

:- end_tests(coverage).

                 /*******************************
                 *             ARMG             *
                 *******************************/

% Fails if call/1 can't tell.
armg_by_definition((Head :- Body), Example, Kept) :-
    comma_list(Body, Literals),
    foldl(kept_if_covering(Head, Example), Literals, [], Covering),
    linked_variables(Head, Covering, Linked),
    include(shares_with(Linked), Covering, Kept).

kept_if_covering(Head, Example, Literal, Kept0, Kept) :-
    append(Kept0, [Literal], Longer),
    comma_list(Body, Longer),
    verdict((Head :- Body), Example, Verdict),
    memberchk(Verdict-Kept, [yes-Longer, no-Kept0]).

linked_variables(Term, Literals, Linked) :-
    term_variables(Term, Known),
    include(shares_with(Known), Literals, Near),
    term_variables(Known-Near, More),
    ( More == Known -> Linked = Known ; linked_variables(More, Literals, Linked) ).

shares_with(Variables, Term) :-
    term_variables(Term, Own),
    member(A, Own), member(B, Variables), A == B,
    !.

meets_its_definition(program(Clause, Facts, Examples)) :-
    Clause = (Head :- _),
    random_member(Example, Examples),
    (   Head \= Example
    ->  \+ armg(test_hypotheses:Clause, Facts, Example, _)
    ;   armg_by_definition(Clause, Example, Expected)
    ->  armg(test_hypotheses:Clause, Facts, Example, General),
        clause_literals(General, Same, Kept),
        Same-Kept == Head-Expected,
        counted(_)
    ;   true
    ).

armg_mix(200, [edge, edge, fact], 5, 14).
armg_mix(300, [edge, edge, fact, fact, compare, unify, not, rule], 4, 8).
armg_mix(200, [edge, edge, edge, fact, not, rule, odd_rule], 4, 10).

:- begin_tests(armg).

test(meets_its_definition, [forall(armg_mix(Cases, Kinds, Nodes, Length)), true(Checked > Cases / 4)]) :-
    calls_of(for_cases(Cases, random_program(Kinds, Nodes, Length, Program), meets_its_definition(Program)), Checked).

test(drops_what_blocks_and_what_hangs_loose, General == (h(X) :- car(X, C), short(C))) :-
    armg((h(X) :- car(X, C), load(C, L), round(L), short(C), long(C)), [car(t, c), short(c), long(d), load(d, l), round(l)], h(t), General).

test(a_test_that_loses_its_input_goes, General == (h(X) :- q(X))) :-
    armg((h(X) :- p(X, Y), warm(Y), Y > 1, q(X)), [p(b, 30), q(a)], h(a), General).

test(other_errors_come_through) :-
    raises(armg((h(X) :- p(X, Y), warm(Y)), [p(a, heavy)], h(a), _), type_error(evaluable, _)),
    raises(armg((h(_) :- warm(_)), [], h(a), _), instantiation_error).

test(modes_drop_what_has_no_input) :-
    Clause = (h(X) :- p(X, Y), q(Y, X)),
    Facts = [p(b, c), q(c, a)],
    armg(Clause, Facts, h(a), Free),
    Free == (h(X) :- q(Y, X)),
    armg(Clause, Facts, h(a), Moded, [modes([modeh(1, h(+t)), modeb(*, p(+t, -u)), modeb(*, q(+u, -t))])]),
    Moded == h(X).

test(fails_on_another_head) :-
    \+ armg((h(X, X) :- p(X)), [p(a)], h(a, b), _),
    \+ armg((h(X) :- p(X)), [p(a)], g(a), _).

test(takes_limits) :-
    colouring(8, 7, Edges, Facts),
    raises(armg((h :- Edges), Facts, h, _, [step_limit(5000)]), resource_error(step_limit)),
    raises(armg((h(X) :- endless(X)), [], h(a), _, [time_limit(0.02)]), resource_error(time_limit)).

:- end_tests(armg).
