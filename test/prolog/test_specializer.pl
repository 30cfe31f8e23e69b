:- module(test_specializer, []).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module(library(pairs)).
:- use_module(library(plunit)).
:- use_module(library(readutil)).
:- use_module('../../examples/specializer').
:- use_module(support/clauses).
:- use_module(support/programs).
:- use_module(support/project).

word(Letters, Longest, Word) :-
    between(0, Longest, Length),
    length(Word, Length),
    maplist(letter(Letters), Word).

letter(Letters, Letter) :- member(Letter, Letters).

same_answers(Entry, Query, Queries) :-
    source_program(Program),
    specialize(Program, Entry, Residual),
    forall(Queries,
           (   run_program([Entry|Program], Query, Expected, _),
               run_program(Residual, Query, Answers, _),
               assertion(Answers =@= Expected)
           )).

% The source must end on every query.
behaves_alike(Program, Entry, Queries) :-
    specialize(Program, Entry, Residual),
    behaviours(Program, Queries, 100000, Expected),
    assertion(\+ memberchk(endless, Expected)),
    behaviours(Residual, Queries, 100000, Found),
    assertion(Found =@= Expected).

% Gives the number of queries on which the source ends with an answer.
agrees_where_it_ends(Program, Entry, Answered) :-
    length(Queries, 4),
    maplist(random_instance(Entry), Queries),
    behaviours(Program, Queries, 300, Behaviours),
    findall(Query-Behaviour,
            ( nth1(I, Queries, Query), nth1(I, Behaviours, Behaviour), Behaviour \== endless ),
            Ending),
    pairs_keys_values(Ending, Kept, Expected),
    specialize(Program, Entry, Residual),
    behaviours(Residual, Kept, 100000, Found),
    assertion(( Found =@= Expected ; \+ print_message(error, format('~q', [Program-Kept])) )),
    aggregate_all(count, member([_|_]-_, Expected), Answered).

literal_count(Program, Count) :-
    aggregate_all(count, ( sub_term(Term, Program), compound(Term), Term = (_, _) ), Commas),
    length(Program, Clauses),
    Count is Commas + 2 * Clauses.

flip([ (flipflip(X, Y) :- flip(X, T), flip(T, Y)),
       flip(leaf(N), leaf(N)),
       (flip(tree(L, R), tree(FR, FL)) :- flip(L, FL), flip(R, FR))
     ]).

tree(Depth, Tree) :-
    ( Depth =:= 0 -> Tree = leaf(a) ; Below is Depth - 1, tree(Below, Half), Tree = tree(Half, Half) ).

:- begin_tests(specializer_demos).

test(double_append_has_the_same_answers) :-
    demo(double_append, Entry, _),
    same_answers(Entry, join(X, Y, Z, _), maplist(word([a, b], 2), [X, Y, Z])).

test(the_matcher_has_the_same_answers) :-
    demo(matcher, Entry, _),
    same_answers(Entry, has_aaab(Text), word([a, b], 7, Text)),
    same_answers((abab(Text) :- [match([a, b, a, b], Text)]), abab(Text), word([a, b, c], 5, Text)).

test(a_growing_argument_is_generalized) :-
    demo(reverse, Entry, _),
    same_answers(Entry, reversed(List, _), word([a, b], 3, List)).

test(a_growing_conjunction_is_split, Answers == [backwards([a, b, c, d], [d, c, b, a])]) :-
    source_program(Program),
    specialize([(nrev([], []) :- []), (nrev([H|T], R) :- [nrev(T, S), app(S, [H], R)])|Program],
               (backwards(X, Y) :- [nrev(X, Y)]), Residual),
    forall(member((_ :- Body), Residual), assertion(is_list(Body))),
    run_program(Residual, backwards([a, b, c, d], _), Answers, _).

test(fewer_inferences, forall(member(Name, [double_append, matcher]))) :-
    source_program(Program),
    demo(Name, Entry, Query),
    specialize(Program, Entry, Residual),
    run_program([Entry|Program], Query, [Answer], Before),
    run_program(Residual, Query, [Answer], After),
    After < 0.6 * Before.

test(the_page_shows_what_is_printed) :-
    run_swipl(['examples/specializer.pl'], "", Output, exit(0)),
    project_file('docs/partial-evaluation.md', Page),
    read_file_to_string(Page, Text, []),
    split_string(Output, "", "\n", [Printed]),
    once(sub_string(Text, _, _, _, Printed)).

:- end_tests(specializer_demos).

:- begin_tests(specializer).

test(arithmetic_stays_if_it_cannot_be_done) :-
    behaves_alike([len([], 0), (len([_|T], N) :- len(T, M), N is M + 1)],
                  len([a|_], _), [len([a], _), len([a, b, c], _), len([a, b], 1)]).

test(arithmetic_is_done_if_it_can_be, Residual == [power(2, 5, 32)]) :-
    specialize([power(_, 0, 1), (power(X, N, P) :- N > 0, M is N - 1, power(X, M, Q), P is X * Q)],
               power(2, 5, _), Residual).

test(huge_arithmetic_is_left_to_the_run,
     forall(member(Test, [_ is 7**(7**9) mod 2, 7^(7^9) > 0, _ is ((9**90)**90)**90 mod 2]))) :-
    specialize([(p :- Test)], p, Residual),
    assertion(Residual =@= [(p :- Test)]).

test(output_with_options_stays) :-
    behaves_alike([(p(X) :- q(X), write_term(X, [quoted(true)])), q('A')], p(_), [p(_)]).

test(unification_and_plain_facts, Residual == [p(a, b)]) :-
    specialize([(p(X, Y) :- X = a, q(Y)), q(b)], p(_, _), Residual).

test(new_names_are_new, forall(member(Name, [spec0, spec1, spec2, spec_1]))) :-
    Entry =.. [Name, X],
    Query =.. [Name, _],
    behaves_alike([(Entry :- q(X), write(x), r(X)), q(a), q(b), r(b), r(c)], Entry, [Query]).

test(a_term_that_doubles_is_generalized_at_once) :-
    Program = [(q(A, B) :- p(B, _), p(A, a)), (p(C, D) :- q(c(C, C), D))],
    call_with_inference_limit(specialize(Program, q(Y, c(c(Y, a), _)), Residual), 1000000, End),
    assertion(End \== inference_limit_exceeded),
    literal_count(Residual, Count),
    assertion(Count < 200).

test(a_counting_loop_whistles) :-
    Program = [(count(N, N)), (count(N, M) :- N < M, K is N + 1, count(K, M))],
    specialize(Program, count(0, _), Residual),
    assertion(( length(Residual, Count), Count < 10 )),
    behaves_alike(Program, count(0, _), [count(0, 0), count(0, 7)]).

test(a_long_countdown_is_bounded) :-
    Program = [down(0), (down(N) :- N > 0, M is N - 1, down(M))],
    behaves_alike(Program, down(5000), [down(5000)]).

test(the_tree_between_two_flips_is_gone) :-
    flip(Program),
    specialize(Program, flipflip(_, _), Residual),
    forall(member((Head :- _), Residual), assertion(functor(Head, _, 2))),
    tree(5, Tree),
    run_program(Program, flipflip(Tree, _), Answers, Before),
    run_program(Residual, flipflip(Tree, _), Answers, After),
    assertion(After < 0.55 * Before).

% With prune(L, _) ahead of the turn that binds L, it would try all trees.
test(no_consumer_goes_before_its_producer) :-
    Program = [ (both(X, Y) :- turn(X, T), prune(T, Y)),
                turn(leaf(N), leaf(N)),
                (turn(tree(L, R), tree(A, B)) :- turn(L, A), turn(R, B)),
                (turn(tree(L, R), tree(B, A)) :- turn(L, A), turn(R, B)),
                prune(leaf(N), leaf(N)),
                prune(tree(_, _), leaf(0)),
                (prune(tree(L, R), tree(A, B)) :- prune(L, A), prune(R, B))
              ],
    tree(2, Tree),
    behaves_alike(Program, both(_, _), [both(Tree, _)]).

test(nothing_passes_a_built_in,
     forall(member(Body, [ (var(X), X = a), (write(x), fail), (X \== a, X = a), (_ is X + 1, X = 1),
                           (\+ q(X), X = b), (var(Y), Y = X, q(X)), (_ is 1 / 0, fail),
                           (var(X), q(Y)), (X = f(X), q(Y)) ]))) :-
    behaves_alike([(p(X, Y) :- Body), q(a)], p(_, _), [p(_, _), p(Z, Z), p(a, b)]).

test(an_argument_that_is_read_stays) :-
    Program = [ (p(X) :- twice(X, Y, Y), walk(X, Z), write(x), walk(Z, _)),
                twice([], a, b), twice([], c, c), (twice([_|T], A, B) :- twice(T, B, A)),
                walk([], []), (walk([H|T], [H|U]) :- walk(T, U)) ],
    behaves_alike(Program, p(_), [p([]), p([a, b, c])]).

test(what_differs_from_run_to_run_stays,
     forall(member(Value, [random(9), random_float, cputime, cputime(), 1 + realtime]))) :-
    specialize([(p(X) :- X is Value)], p(_), Residual),
    assertion(Residual =@= [(p(Y) :- Y is Value)]).

test(known_closures_are_called) :-
    Program = [ map(_, [], []), (map(F, [X|Xs], [Y|Ys]) :- call(F, X, Y), map(F, Xs, Ys)),
                wrap(Name, Z, Name-Z) ],
    behaves_alike(Program, map(wrap(w), _, _), [map(wrap(w), [a, b], _)]).

test(refuses_by_name,
     forall(member(Clause-Culprit,
                   [ (p(X) :- q(X), !)-(!), (p(X) :- ( q(X) -> ! ; true ))-(!),
                     (p(X) :- findall(Y, (q(Y), !), X))-(!), (p(X) :- X)-call(_),
                     (p(X) :- assertz(q(X)))-assertz(_), (p(X) :- clause(q(X), _))-clause(_, _),
                     (p(X) :- m:q(X))-(m:_), (p(X) :- maplist(q, X))-maplist(_, _),
                     (p(X) :- setof(Y, q(Y), X))-setof(_, _, _), (p(_) => true)-(_ => _),
                     (p(X) :- format("~@", [q(X)]))-format(_, _), (:- table(p/1))-(:- _),
                     (p(X) :- freeze(X, q(X)))-freeze(_, _), (p(X) :- setarg(1, X, a))-setarg(_, _, _),
                     (p(_) :- distinct(q(_)))-distinct(_), (p(X) :- once(X))-once(_),
                     (p(_) :- current_predicate(q/1))-current_predicate(_),
                     (p(X) :- clause(q(X), _, _))-clause(_, _, _), (p(_) :- abolish(q/1))-abolish(_)
                   ]))) :-
    raises(specialize([Clause, p(b), q(a)], p(_), _), domain_error(specializable, Culprit)).

test(bad_input) :-
    raises(specialize(_, p, _), instantiation_error),
    raises(specialize([p], _, _), instantiation_error),
    raises(specialize([p, 1], p, _), type_error(callable, 1)),
    raises(specialize([(p :- 1)], p, _), type_error(callable, 1)),
    raises(specialize([p], q(_), _), existence_error(procedure, q/1)),
    raises(specialize([p], (p, p), _), domain_error(specializable, (p, p))),
    raises(specialize('no such file', p, _), existence_error(source_sink, _)).

test(reads_a_file, [Answers == [greeting([hello, world], [])], cleanup(delete_file(File))]) :-
    tmp_file_stream(text, File, Out),
    format(Out, ':- module(m, []).~ngreeting --> [hello], who.~nwho --> [world].~n', []),
    close(Out),
    specialize(File, greeting(_, []), Residual),
    run_program(Residual, greeting(_, []), Answers, _).

test(binds_no_input) :-
    flip(Program),
    Entry = flipflip(leaf(_), _),
    copy_term(Program-Entry, Copy),
    specialize(Program, Entry, _),
    assertion(Program-Entry =@= Copy).

test(random_programs_behave_alike, forall(member(Kind-Count, [pure-40, built_ins-200, pipeline-40]))) :-
    aggregate_all(sum(Answered),
                  (   seeded_case(Count, random_program(Kind, Program, Entry)),
                      agrees_where_it_ends(Program, Entry, Answered)
                  ),
                  Total),
    assertion(Total >= 20).

:- end_tests(specializer).
