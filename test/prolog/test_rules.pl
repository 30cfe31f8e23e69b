% Rules that are not well behaved, in coverage/4, armg/4 and bottom_clause/3.
:- module(test_rules, []).
:- use_module(library(apply)).
:- use_module(library(clpfd), [(#<)/2, op(_, _, #<)]).
:- use_module(library(filesex)).
:- use_module(library(generalize/ilp)).
:- use_module(library(generalize/internal/rules/questions)).
:- use_module(library(generalize/modes)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module(library(prolog_code)).
:- use_module(library(prolog_wrap)).
:- use_module(library(random)).
:- use_module(library(wfs)).
:- use_module(library(yall)).
:- use_module(support/clauses).
:- use_module(support/hypotheses).
:- use_module(support/project).

:- public swallows/2, spins/1, slow_yes/1, nested/1, unsure/1, filling/1, filling_quietly/1, leaves/1, single_sided/1,
          first_only/1, loops_on/2, eight/8, calls/1.
:- dynamic changing/1, helper/1, undone/1.

countdown(0) :- !.
countdown(N) :- M is N - 1, countdown(M).

forever :- forever.

swallows(errors, _) :- catch(forever, error(_, _), fail).
swallows(all, _) :- catch(forever, _, fail).
swallows(and_says_yes, _) :- catch(forever, _, true).
swallows(again_and_again, X) :- spins(X).
swallows(and_goes_on, _) :- catch(forever, _, forever).

spins(_) :- repeat, catch(forever, _, true), fail.

slow_yes(_) :- catch(countdown(120 000), _, fail).
first_only(X) :- ( X == 1 -> true ; throw(never_reached(X)) ).
loops_on(Bad, X) :- ( X == Bad -> between(1, inf, N), N == none ; true ).
single_sided(X), X > 1 => true.
single_sided(_) => flag(test_rules, N, N + 1).

nested(0) :- !.
nested(N) :- M is N - 1, coverage((h(X) :- nested(X)), [], [h(M)], [_]).

leaves(X) :- shift(X).
calls(Goal) :- call(Goal).
eight(X, _, _, _, _, _, _, X).

:- table unsure/1, filling/1, filling_quietly/1.

unsure(X) :- ( X == a -> tnot(unsure(a)) ; true ).
filling(X) :- coverage((h(Y) :- filling(Y)), [], [h(X)], _).
filling_quietly(X) :- coverage((h(Y) :- catch(filling_quietly(Y), _, fail)), [], [h(X)], _).

limited(coverage, Literal, Limit, coverage((h(X) :- Goal), [], [h(a), h(b)], _, [Limit])) :- with(Literal, X, Goal).
limited(vouched, Literal, Limit, coverage((h(X) :- Goal), [], [h(a)], _, [Limit, pure(true)])) :- with(Literal, X, Goal).
limited(armg, Literal, Limit, armg((h(X) :- Goal), [], h(a), _, [Limit])) :- with(Literal, X, Goal).
limited(bottom_clause, Literal, Limit, bottom_clause(h(a), [modeh(1, h(+t)), modeb(1, Mode)], _, [Limit])) :-
    with(Literal, +t, Mode).

with(Closure, Argument, Goal) :-
    Closure =.. Parts,
    append(Parts, [Argument], Longer),
    Goal =.. Longer.

% Only A = 1 is reached from the left, and it takes much backtracking to find the rest of its solution.
thrashing(Rule, (h :- start(A), digit(B), digit(C), digit(D), digit(E), B + C + D + E =:= 36, Goal), Facts) :-
    with(Rule, A, Goal),
    findall(Fact, ( member(Fact, [start(1), start(2)]) ; between(0, 9, Digit), Fact = digit(Digit) ), Facts).

% Module gets late/1 by autoloading, which takes a million inferences.
slow_library(Folder, Module) :-
    atom_concat(slow_for_, Module, Name),
    directory_file_path(Folder, Name, Base),
    file_name_extension(Base, pl, File),
    setup_call_cleanup(open(File, write, Out),
                       format(Out, ':- module(~q, [late/1]).~n:- test_rules:countdown(500000).~nlate(_).~n', [Name]),
                       close(Out)),
    format(string(Text), ':- autoload(~q, [late/1]).', [File]),
    setup_call_cleanup(open_string(Text, In), load_files(Module:Module, [stream(In)]), close(In)).

% What is covered, or else raised, and what the rules have noted by then.
outcome(Goal, Covered, Result-Notes) :-
    nb_setval(test_notes, []),
    catch(( Goal, Result = Covered ), Ball, ( Ball = error(Formal, _) -> Result = Formal ; Result = Ball )),
    nb_getval(test_notes, Notes).

plainly_covers((Head :- Body), Example) :-
    \+ \+ ( Head = Example, call_delays(test_hypotheses:Body, Delays), Delays == true ).

effectful_program(Kinds, Length, program((h(X) :- noted(X), Body), Facts, [h(1), h(2), h(3), h(1)])) :-
    random_facts(3, Facts),
    random_body(Kinds, Length, h(X), Literals),
    comma_list(Body, Literals).

makes_the_same_calls(program(Clause, Facts, Examples)) :-
    outcome(coverage(test_hypotheses:Clause, Facts, Examples, Covered), Covered, Ours),
    outcome(include(plainly_covers(Clause), Examples, Expected), Expected, Theirs),
    Ours =@= Theirs.

:- begin_tests(rules).

test(a_limit_is_raised_whatever_a_rule_catches,
     forall(( member(Way, [errors, all, and_says_yes, again_and_again, and_goes_on]),
              member(Limit, [time_limit(0.01), step_limit(1000)]),
              limited(_, swallows(Way), Limit, Goal) ))) :-
    functor(Limit, Name, 1),
    raises(Goal, resource_error(Name)).

test(a_step_limit_holds_for_a_rule_that_ends_before_it_is_noticed) :-
    raises(coverage((h :- slow_yes(_), slow_yes(1)), [], [h], _, [step_limit(10)]), resource_error(step_limit)),
    coverage((h :- slow_yes(_), slow_yes(1)), [], [h], [h], [step_limit(10 000 000)]).

test(an_outer_limit_passes_through_an_inner_call) :-
    Inner = coverage((h :- forever), [], [h], _, [time_limit(1000)]),
    raises(coverage((h :- catch(Inner, _, true)), [], [h], _, [step_limit(1000)]), resource_error(step_limit)).

test(an_inner_limit_is_the_rules_to_catch) :-
    Inner = coverage((h :- forever), [], [h], _, [step_limit(1000)]),
    coverage((h :- catch(Inner, error(resource_error(step_limit), _), true)), [], [h], [h], [time_limit(1000)]).

test(values_that_prolog_never_reaches_change_nothing, forall(member(Rule, [slow_yes, first_only, loops_on(2)]))) :-
    thrashing(Rule, Clause, Facts),
    coverage(Clause, Facts, [h], [h]).

test(no_library_is_left_half_loaded, forall(member(Module, [unreached, limited]))) :-
    with_folder(Folder,
                ( slow_library(Folder, Module),
                  assertz(Module:(rule(X) :- X == 1 -> true ; late(X))),
                  (   Module == unreached
                  ->  thrashing(rule, Clause, Facts),
                      coverage(Module:Clause, Facts, [h], [h])
                  ;   raises(coverage(Module:(h :- rule(2)), [], [h], _, [step_limit(1)]), resource_error(step_limit))
                  ),
                  call(Module:rule, 2) )).

test(armg_gives_a_rule_no_value_that_call_would_not, forall(member(Rule, [first_only(X), loops_on(2, X), 1 / (2 - X) > 0]))) :-
    % The shorter table q/1 gives the first witness, in which X is 2.
    findall(p(N), between(1, 20, N), Many),
    Clause = (h(A) :- s(A), p(X), q(Y), r(Y, A, X), Rule),
    append(Many, [s(e), q(a), q(b), r(a, e, 2), r(b, e, 1)], Facts),
    armg(Clause, Facts, h(e), General),
    General == Clause.

test(deep_nesting_is_a_resource_error) :-
    nested(20),
    raises(nested(1 000 000), resource_error(c_stack)),
    thread_create(raises(nested(1 000 000), resource_error(c_stack)), Thread, [c_stack(400 000)]),
    thread_join(Thread).

test(an_undefined_answer_covers_nothing, forall(member(Pure, [true, false]))) :-
    coverage((h(X) :- unsure(X)), [], [h(a), h(b)], [h(b)], [pure(Pure)]),
    coverage((h(X) :- member(Y, [X, b]), unsure(Y)), [], [h(a)], [h(a)], [pure(Pure)]),
    armg((h(X) :- unsure(X)), [], h(a), General, [pure(Pure)]),
    General == h(X),
    bottom_clause(h(a), [modeh(1, h(+t)), modeb(1, unsure(+t))], h(_)).

test(an_incomplete_table_is_an_error, forall(member(Goal, [filling(a), filling_quietly(a)]))) :-
    raises(Goal, permission_error(call, incomplete_table, _)).

test(a_body_is_compiled_as_call_compiles_it,
     forall(( member(Body, [ \+ (member(X, [1, 2]), !, X > 1), (true, call(eight, 1, 2, 3, 4, 5, 6, 7, 1)) ]),
              member(Literal, [Body, calls(Body)]) ))) :-
    % A table that was filled earlier changes nothing.
    unsure(b),
    coverage((h :- Literal), [], [h], [h], [step_limit(100 000)]).

test(no_continuation_leaves_a_rule) :-
    raises(reset(coverage((h :- leaves(1)), [], [h], _), _, _), permission_error(shift, continuation, 1)).

test(opaque_rules_get_the_calls_of_call,
     forall(member(Kinds-Length, [ [edge, fact, unify, not, rule, odd_rule, effect, effect, control]-4,
                                   [edge, edge, edge, edge, edge, edge, edge, edge, edge, effect]-10 ]))) :-
    for_cases(200, effectful_program(Kinds, Length, Program), makes_the_same_calls(Program)).

test(a_long_run_beside_an_opaque_rule_does_not_thrash, forall(member(Side, [before, after]))) :-
    length(Digits, 12),
    maplist([Digit, digit(Digit)]>>true, Digits, Choices),
    last(Digits, Last),
    append(Choices, [absent(Last)], Run),
    ( Side == before -> Body = [first_only(1)|Run] ; append(Run, [first_only(1)], Body) ),
    findall(digit(N), between(0, 9, N), Facts),
    coverage((h :- Body), [absent(none)|Facts], [h], [], [step_limit(1000)]).

test(facts_are_unified_as_asserted_ones_would_be) :-
    Facts = [p(f(1, g(a)), 1.5), p(f(2, g(b)), "s"), p(f(2, g(c)), 0.0), p(t{k:1}, 100000000000000000000), p([], f()), m:q(1), r],
    forall(member(Goal, [ p(f(2, _), _), p(f(_, g(c)), 0.0), p(_, "s"), p(t{k:_}, _), p(_, 100000000000000000000), p([], f()),
                          p(_, 1.5), m:q(_), r, \+ p(f(3, _), _), \+ p(A, A), \+ p(_, -0.0), \+ m:q(2),
                          (dif(B, 1), p(f(B, g(C)), _), !, C == b) ]),
           coverage((h :- ( fail ; Goal )), Facts, [h], [h])).

:- end_tests(rules).

:- begin_tests(trust).

test(what_definitions_show,
     [ forall(member(Expected-Goals,
                     [ harmless-[ test_hypotheses:near(_, _), test_hypotheses:edge(_, _), _ is _ + 1, member(_, _),
                                  \+ atom(_), findall(X, test_hypotheses:even(X), _), call(succ, _, _) ],
                       pure-[ slow_yes(_), forever, loops_on(_, _), _ is 2 ** _, test_hypotheses:reaches(_, _),
                              test_hypotheses:fussy(_), test_hypotheses:later(_), dif(_, _), _ #< _, sum_list(_, _),
                              maplist([Y]>>(Y > 1), _), setof(Z, W^member(Z, W), _), not_yet_imported:pairs_keys(_, _) ],
                       opaque-[ first_only(_), unsure(_), single_sided(_), leaves(_), nested(_), _ is random(9), call(_),
                                maplist(writeln, _), maplist([V]>>print(V), _), freeze(_, nl), catch(true, _, nl),
                                sum_list([random(9)], _), aggregate_all(max(random(9)), true, _),
                                random_member(_, _), test_hypotheses:printer(_), never_defined, _:atom(_) ] ])),
       Wrong == []
     ]) :-
    exclude([Goal]>>goal_trust(Goal, Expected), Goals, Wrong).

test(judging_imports_nothing) :-
    goal_trust(left_alone:sum_list(_, _), pure),
    assertz(left_alone:sum_list(own, own)).

test(a_change_is_seen, Trusts == [harmless, harmless, opaque, harmless, opaque]) :-
    assertz((changing(X) :- helper(X))),
    findall(Trust,
            ( member(Change, [ true, assertz(helper(1)), assertz((helper(_) :- nl)), retract((helper(_) :- nl)),
                               wrap_predicate(helper(_), logged, Wrapped, (nl, Wrapped)) ]),
              once(Change),
              goal_trust(changing(_), Trust) ),
            Trusts),
    unwrap_predicate(helper/1, logged),
    retractall(helper(_)).

test(a_change_that_is_undone_is_seen, cleanup(retractall(undone(_)))) :-
    assertz((undone(_) :- nl)),
    snapshot(( retractall(undone(_)), goal_trust(undone(_), harmless) )),
    goal_trust(undone(_), opaque).

test(a_depth_limit_leaves_no_wrong_verdict, forall(member(Depth, [12, 16, 20, 24]))) :-
    atom_concat(shallow_, Depth, Module),
    maplist(assertz, [Module:(a(X) :- b(X)), Module:(b(X) :- c(X)), Module:(c(X) :- X > 0)]),
    ignore(call_with_depth_limit(goal_trust(Module:a(_), _), Depth, _)),
    goal_trust(Module:a(_), harmless).

test(a_compound_without_arguments_is_a_goal) :-
    coverage((h :- true()), [], [h], [h]).

test(a_programs_own_version_of_a_library_predicate_is_read) :-
    assertz(own_library:(last(_, _) :- nl)),
    goal_trust(own_library:last(_, _), opaque).

:- end_tests(trust).
