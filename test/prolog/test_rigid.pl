/*  The option rigid/1. By its definition, a call gives what it would with atoms for those variables.
*/
:- module(test_rigid, []).
:- use_module(library(apply)).
:- use_module(library(dif)).
:- use_module(library(generalize)).
:- use_module(library(generalize/ilp)).
:- use_module(library(generalize/internal/spans)).
:- use_module(library(generalize/modes)).
:- use_module(library(generalize/show)).
:- use_module(library(generalize/similarity)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(plunit)).
:- use_module(library(random)).
:- use_module(library(solution_sequences)).
:- use_module(library(yall)).
:- use_module(support/clauses).
:- use_module(support/lawful).

% A call on the goals A and B that lacks only its options, with the options to try it with.
call_on(A, B, Call, Options) :-
    member(Call, [lcg(A, B, _), msg(A, B, _), each_msg(A, B, _), each_lcg(A, B, _), msg_list([A, B, A], _),
                  lcg_list([A, B], _), clause_msg((h :- A), (h :- B), _), clause_lcg((h :- A), (h :- B), _),
                  goal_similarity(A, B, _)]),
    member(Problem, [[], [injective(true)], [relation(renaming), min_vars(true)], [ordered(true), keep_shared(true)]]),
    Options = [pairing(_), substitutions(_), unmatched(_), bound(_)|Problem].
call_on(A, B, Call, [modulo(Laws)|Options]) :-
    ( Laws = [] ; test_laws(Laws) ),
    member(Call-Options,
           [ msg(A, B, _)-[substitutions(_)], kswap_gen(A, B, 1, _)-[pairing(_)], kswap_stable(A, B, [], 0)-[],
             term_msg(A, B, _)-[], term_msg(A, B, _)-[keep_shared(true), substitutions(_)],
             generalizes(A, B)-[], generalizes(A, B)-[substitution(_), pairing(_), unmatched(_)],
             each_substitution(A, B, _)-[pairing(_)], each_substitution(A, B, _)-[relation(renaming)],
             theta_subsumes((h :- A), (h :- B))-[], theta_subsumes((h :- A), (h :- B))-[substitution(_)],
             lgg((h :- A), (h :- B), _)-[substitutions(_)], lgg_list([(h :- A), (h :- B), (h :- A)], _)-[],
             rlgg((h :- A), (h :- B), [p(a)], _)-[], similar_pairs([A, B, A], _)-[threshold(0.3), threads(1)] ]).
call_on(A, B, Call, [connected(true), injective(true), substitutions(_)|Options]) :-
    member(Call-Options,
           [ msg(A, B, _)-[], msg_list([A, B, B], _)-[min_support(2), support(_)],
             clause_lcg_list([(h(A) :- A), (h(B) :- B), (h(A) :- B)], _)-[] ]).
call_on(A, B, Call, Options) :-
    member(Call, [term_embeds(A, B), embedding_msg(A, B, _)]),
    member(Options, [[], [strict(true)], [numbers(any)]]).

% The second goal often holds an instance of the first, and the two share their variables.
random_goals(A, B, Rigid) :-
    random_literals(3, 4, 1, A),
    random_literals(2, 4, 1, Others),
    term_variables(A, Variables),
    term_variables(Others, Own),
    maplist(either([_|Variables]), Own),
    random_subseq(Variables, Rigid, Free),
    ( maybe -> Kept = Rigid ; Kept = [] ),
    copy_term(Kept-Free-A, Kept-Images-Instance),
    maplist(either([a, _, _|Variables]), Images),
    append(Instance, Others, B).

either(Terms, Term) :-
    random_member(Term, Terms).

as_atoms(Rigid) :-
    foldl([Atom, Number, Next]>>(atom_concat(rigid, Number, Atom), Next is Number + 1), Rigid, 1, _).

is_as_with_atoms(Call, Options, Rigid) :-
    findall(Rigid-Call-Options,
            ( limit(5, call(Call, [rigid(Rigid)|Options])), maplist(var, Rigid), as_atoms(Rigid) ),
            Given),
    findall(Rigid-Call-Options, ( as_atoms(Rigid), limit(5, call(Call, [rigid(Rigid)|Options])) ), Expected),
    Given =@= Expected.

shown(Goal1, Goal2, Options, Text) :-
    with_output_to(string(Text), show_generalization(Goal1, Goal2, Options)).

:- begin_tests(rigid).

test(kept_in_the_generalization, General-Tau =@= [X >= _, Y >= _]-4) :-
    msg([X >= 0, Y >= 5], [Y >= 1, X >= 6], General, [rigid(X-Y), bound(Tau)]),
    General = [First >= _, Second >= _],
    First-Second == X-Y.

test(as_with_atoms, forall(seeded_case(40, random_goals(A, B, Rigid)))) :-
    forall(call_on(A, B, Call, Options), assertion(is_as_with_atoms(Call, Options, Rigid))).

test(with_handles, forall(seeded_case(15, random_goals(A, B, Rigid)))) :-
    prepare_goal(A, HandleA),
    prepare_goal(B, HandleB),
    forall(call_on(HandleA, HandleB, Call, Options), assertion(is_as_with_atoms(Call, Options, Rigid))).

test(a_handle_without_them_is_searched_in_place, Substitution == [A = X, B = Y]) :-
    prepare_goal([q(Y)], Handle),
    theta_subsumes((h(A, X) :- q(B)), (h(X, X) :- Handle), [rigid(X), substitution(Substitution)]),
    \+ generalizes([q(X)], Handle, [rigid(X)]).

test(no_attributed_variable_wakes, General == f(X, Y, Z)) :-
    maplist([Variable]>>freeze(Variable, throw(woken)), [X, Y]),
    dif(Y, Z),
    term_msg(f(X, Y, Z), f(X, Y, Z), General, [rigid([Z, Y, X])]),
    generalizes([p(X, _)], [p(Y, a), p(X, Z)], [rigid(X), pairing([_-Partner])]),
    Partner == p(X, Z).

test(cyclic_terms, General =@= Expected) :-
    Left = f(X, a, Left),
    Right = f(X, b, Right),
    term_msg(Left, Right, General, [rigid(Left)]),
    Expected = f(_, _, Expected),
    arg(1, General, Kept),
    Kept == X.

test(many_of_them, General == Variables) :-
    length(Variables, 50 000),
    term_msg(Variables, Variables, General, _{rigid: Variables}).

test(under_renaming_no_variable_stands_for_one, General == []) :-
    lcg([p(X)], [p(_)], General, [rigid(X), relation(renaming)]).

test(where_a_goal_belongs, Clause == (h :- call(X), \+ call(X), (a ; call(X)))) :-
    lgg((h :- X, \+ X, (a ; X)), (h :- call(X), \+ X, (a ; call(X))), Clause, [rigid(X)]),
    theta_subsumes(Clause, (h :- X, \+ X, (a ; X)), [rigid(X)]),
    \+ theta_subsumes((h :- X), (h :- _), [rigid(X)]).

test(it_is_no_goal_or_head) :-
    raises(msg(X, [p], _, [rigid(X)]), instantiation_error),
    raises(msg([X], [p], _, [rigid(X)]), instantiation_error),
    raises(msg([p|X], [p], _, [rigid(X)]), instantiation_error),
    raises(lgg((X :- p), p, _, [rigid(X)]), instantiation_error),
    raises(lgg((p :- [q|X]), p, _, [rigid(X)]), instantiation_error).

test(facts_may_hold_them, Clause =@= (h(A) :- near(A, _))) :-
    Modes = [modeh(1, h(+thing)), modeb(*, near(+thing, #(place)))],
    prepare_goal([near(a, X), near(b, X)], Facts),
    rlgg(h(a), h(b), Facts, Clause, [rigid(X), modes(Modes)]),
    Clause = (_ :- near(_, Place)),
    Place == X.

test(reduction_does_not_move_them, Reduced == (h :- q(X, a), q(Y, a))) :-
    reduce_clause((h :- q(X, a), q(_, a), q(Y, a)), Reduced, [rigid(X+Y)]).

% Were X a constant, the second test would be a repeat that no binding could tell apart.
test(reduction_knows_that_they_may_be_unbound, Reduced == Clause) :-
    Clause = (h :- var(X), p(X), var(X)),
    reduce_clause(Clause, Reduced, [rigid(X)]).

test(shown_as_constants) :-
    shown([X = 1+Y], [Y+2 = X], [rigid(X-Y), modulo(constraints), variable_names(['X'=X, 'Y'=Y])], Text),
    once(sub_string(Text, _, _, _, "X=V1+Y")),
    once(sub_string(Text, _, _, _, "size 1, tau 4, variables 1: optimal")).

test(only_the_other_variables_are_coloured, Marked == [2]) :-
    make_rigid(X),
    term_string(_, "2+X", [subterm_positions(Position)]),
    generalized_spans(X+V, [V = 2], constraints, 2+X, Position, Spans),
    pairs_keys(Spans, Marked).

test(what_runs_a_clause_refuses_it) :-
    raises(coverage(h, [], [h], _, [rigid(_)]), domain_error(generalize_option, rigid(_))),
    raises(bottom_clause(h, [modeh(1, h)], _, [rigid(_)]), domain_error(generalize_option, rigid(_))).

:- end_tests(rigid).
