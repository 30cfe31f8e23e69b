:- module(probes,
          [ probe/1,                    % ?Name
            probe/5,                    % ?Name, +Options, +Term1, +Term2, -General
            takes_options/1             % ?Name
          ]).
:- use_module(library(apply)).
:- use_module(library(generalize)).
:- use_module(library(generalize/ilp)).
:- use_module(library(generalize/show)).
:- use_module(library(generalize/similarity)).
:- use_module(library(lists)).

/*  Sends two terms that are variants through every public predicate and problem. General comes
    back as their generalization; a test that gives no term gives a copy of the first.
*/

probe(Name) :-
    route(Name, _, _, _, _, _).

takes_options(Name) :-
    route(Name, Options, _, _, _, Goal),
    term_variables(Goal, Variables),
    once(( member(Variable, Variables), Variable == Options )).

probe(Name, Options, A, B, General) :-
    once(route(Name, Options, A, B, General, Goal)),
    once(Goal).

problem([relation(Relation), injective(Injective), min_vars(MinVars)]) :-
    member(Relation, [substitution, renaming]),
    member(Injective, [false, true]),
    member(MinVars, [false, true]).
problem([ordered(true)]).
problem([ordered(true), min_vars(true)]).
problem([modulo([q(X, Y) = q(Y, X)]), injective(true)]).

% The further literals keep the searches from seeing the answer at once.
route(Best-Problem, O, A, B, G, Goal) :-
    member(Best, [lcg, msg]),
    problem(Problem),
    append(Problem, O, Options),
    Goal =.. [Best, [p(A), q(A, 1)], [p(B), q(c, B), q(B, 1)], [p(G)|_], Options].
route(outputs, O, A, B, G,
      (   msg([p(A), q(A)], [p(B)], [p(G)], [pairing(Pairs), unmatched(Rests), substitutions([S, _])|O]),
          Pairs-Rests == [p(A)-p(B)]-[[q(A)], []],
          term_variables(A, Variables),
          maplist(arg(2), S, Images),
          Images == Variables
      )).
route(conjunction, O, A, B, G, lcg((p(A), true, p(A)), p(B), [p(G)], O)).
route(keep_shared, O, A, _, G, ( msg([p(A)], [p(A)], [p(Same)], [keep_shared(true)|O]), Same == A, copy_term_nat(A, G) )).
route(kswap(Relation), O, A, B, G,
      kswap_gen([p(A), q(A, 1)], [p(B), q(c, B), q(B, 1)], 1, [p(G)|_], [relation(Relation), measure(tau)|O])) :-
    member(Relation, [renaming, substitution]).
route(kswap_stable, O, A, B, G, ( kswap_stable([p(A)], [p(B)], [p(A)-p(B)], 1, O), copy_term_nat(A, G) )).
route(each_lcg, O, A, B, G, each_lcg([p(A)], [p(B)], [p(G)], O)).
route(each_msg, O, A, B, G, each_msg([p(A)], [p(B)], [p(G)], O)).
route(lcg_list, O, A, B, G, lcg_list([[p(A)], [p(B)], [p(A)]], [p(G)], [injective(true)|O])).
route(msg_list, O, A, B, G, msg_list([[p(A)], [p(B), p(c)], [p(A), p(c)]], [p(G)], O)).
route(clause_lcg, O, A, B, G, clause_lcg((h(A) :- \+ p(A)), (h(B) :- \+ p(B)), (h(G) :- _), [injective(true)|O])).
route(clause_msg, O, A, B, G, clause_msg((h :- m:p(A)), (h :- m:p(B)), (h :- m:p(G)), O)).
route(literal_au(Operator), _, A, B, G, literal_au(Operator, p(A), p(B), p(G))) :-
    member(Operator, [renaming, deep]).
route(literal_au(shallow), _, A, B, G, ( literal_au(shallow, p(A), p(B), p(_)), copy_term_nat(A, G) )).
route(goal_tau, _, A, B, G, ( goal_tau([p(A)], Tau), goal_tau([p(B)], Tau), copy_term_nat(A, G) )).
route(term_msg, _, A, B, G, term_msg(A, B, G)).
route(term_msg_outputs, O, A, B, G, term_msg(A, B, G, [substitutions(_)|O])).
route(term_embeds, _, A, B, G, ( term_embeds(A, f(B)), copy_term_nat(A, G) )).
route(embedding_msg, O, A, B, G, embedding_msg([p(A)], [q, p(B)], [p(G)], [strict(true)|O])).
route(each_substitution, O, A, B, G, ( each_substitution([p(A)], [q, p(B)], _, O), copy_term_nat(A, G) )).
route(coverage, O, A, _, G, ( coverage((h :- \+ p(A, d)), [p(c, c)], [h], [h], O), copy_term_nat(A, G) )).
route(armg, O, A, _, G, ( armg((h :- p(A, d)), [p(c, c)], h, _, O), copy_term_nat(A, G) )).
route(generalizes, _, A, B, G, ( generalizes([p(A)], [p(c), p(B)]), copy_term_nat(A, G) )).
route(generalizes_injectively, O, A, B, G,
      ( generalizes([p(A)], [p(B)], [injective(true), substitution(_)|O]), copy_term_nat(A, G) )).
route(prepared, O, A, B, G, ( prepare_goal([p(B)], Handle), generalizes([p(A)], Handle, O), msg([p(A)], Handle, [p(G)]) )).
route(lgg, O, A, B, G, lgg((h :- p(A)), (h :- p(B), p(c)), (h :- p(G)), O)).
route(lgg_list, O, A, B, G, lgg_list([h(A), h(B), h(A)], h(G), O)).
route(rlgg, O, A, B, G, rlgg(h(A), h(B), [p(c)], h(G), O)).
route(theta_subsumes, O, A, B, G, ( theta_subsumes((h :- p(A)), (h :- p(c), p(B)), O), copy_term_nat(A, G) )).
route(reduce_clause, O, A, _, G, ( reduce_clause((h :- p(A), p(_)), (h :- p(Kept)), O), copy_term_nat(Kept, G) )).
route(goal_similarity, O, A, B, G, ( goal_similarity([p(A)], [p(B)], 1.0, O), copy_term_nat(A, G) )).
route(similar_pairs, O, A, B, G, ( similar_pairs([[p(A)], [q], [p(B)]], [1-3-1.0], O), copy_term_nat(A, G) )).
route(show, O, A, B, G,
      ( with_output_to(string(_), show_generalization([p(A)], [p(B)], O)), copy_term_nat(A, G) )).
