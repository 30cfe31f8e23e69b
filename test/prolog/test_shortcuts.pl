:- module(test_shortcuts, []).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(debug)).
:- use_module(library(dif)).
:- use_module(library(generalize)).
:- use_module(library(generalize/ilp)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module(library(prolog_code)).
:- use_module(library(random)).
:- use_module(support/clauses).

/** <module> Each shortcut gives what the general route gives

A step limit closes the shortcuts, and a list is never looked up as a handle is.
*/

general_route([step_limit(1000000000)]).

odd_term(Pool, Term) :-
    random_member(X, Pool),
    Big is 10 ** 20,
    string_concat("a", "b", String),
    random_member(Term, [[], '[]', 1.0, 0.0, -0.0, -1, 1048576, 5000000000, Big, String, ab, f(X), f(a), f(), [X]]).

argument(Pool, Term) :-
    (   maybe(0.06)
    ->  odd_term(Pool, Term)
    ;   maybe(0.75)
    ->  random_member(Term, Pool)
    ;   random_member(Term, [a, b, 0, 1])
    ).

literal(Pool, Literal) :-
    maplist(argument(Pool), [X, Y]),
    (   maybe(0.05)
    ->  random_member(Literal, [true, r, r(), \+ p(X), not(p(X)), m:p(X), call(X), (p(X) ; r), (p(X), r)])
    ;   random_member(Literal, [p(X), p(X), q(X, Y)])
    ).

literals(Most, Pool, Literals) :-
    random_between(0, Most, Count),
    length(Literals, Count),
    maplist(literal(Pool), Literals).

pool(Pool) :-
    random_member(Pool, [[_], [_], [_, _], [_, _, _], [a, b], [_, a]]).

maybe_constrain(Variable) :-
    ( var(Variable), maybe(0.15) -> dif(Variable, never) ; true ).

maybe_bind(Pool) :-
    random_member(Variable, Pool),
    ( var(Variable), maybe(0.2) -> random_member(Variable, [a, f(_), _|Pool]) ; true ).

% A conjunction loses `true` and its brackets, which the list of a goal keeps.
spelling(Literals, Goal) :-
    random_member(Kind, [list, conjunction, handle, handle]),
    (   Kind == handle
    ->  prepare_goal(Literals, Goal)
    ;   Kind == conjunction,
        Literals \== [],
        \+ ( member(Literal, Literals), ( Literal == true ; Literal = (_, _) ) )
    ->  comma_list(Goal, Literals)
    ;   Goal = Literals
    ).

% Each side is side(Head, Literals, Goal), where Goal is some spelling of Literals.
sides(side(h(A), Few, General), side(h(B), Many, Specific)) :-
    pool(Right),
    ( maybe(0.25) -> Left = Right ; Left = [_, _] ),
    literals(2, Left, Few),
    literals(5, Right, Many),
    argument(Left, A),
    ( maybe(0.3) -> true ; argument(Right, B) ),
    maplist(maybe_constrain, [B|Right]),
    spelling(Few, General),
    spelling(Many, Specific),
    maplist(maybe_constrain, Left),
    maybe_bind([B|Right]).

:- meta_predicate outcome(?, 0, -), agree(?, 0, 0).

% The answers, with the variables of the input in place.
outcome(Template, Goal, Outcome) :-
    catch(findall(Plain, ( Goal, copy_term_nat(Template, Plain) ), Outcome), error(Formal, _),
          functor(Formal, Outcome, _)).

agree(Template, Quick, General) :-
    outcome(Template, Quick, One),
    outcome(Template, General, Other),
    assertion(One =@= Other),
    One = [_|_].

sorted_substitutions(General, Specific, Variables, Sorted) :-
    findall(Plain,
            (   each_substitution(General, Specific, Substitution),
                sort(Substitution, Ordered),
                copy_term_nat(Variables-Ordered, Plain),
                numbervars(Plain)
            ),
            All),
    msort(All, Sorted).

tree(Depth, Pool, Term) :-
    (   Depth > 0,
        maybe(0.7)
    ->  Below is Depth - 1,
        maplist(tree(Below, Pool), [X, Y]),
        random_member(Term, [f(X), g(X, Y), g(X, Y), g(X, X), [X|Y]])
    ;   argument(Pool, Term)
    ).

% The trees hold lists, and the same trees hold some spelling of them.
trees(Left-Right, SpelledLeft-SpelledRight) :-
    pool(Pool),
    literals(1, Pool, Literals),
    ( maybe(0.5) -> prepare_goal(Literals, Goal) ; Goal = Literals ),
    maplist(tree(3, [Hole, Literals|Pool]), [One, Other]),
    copy_term(Pool-Hole-(One-Other), Pool-Goal-(SpelledLeft-SpelledRight)),
    Hole-Left-Right = Literals-One-Other,
    maplist(maybe_constrain, Pool),
    maybe_bind(Pool).

:- meta_predicate holds_often(0, 0).

holds_often(Generator, Test) :-
    aggregate_all(count, ( seeded_case(3000, Generator), Test ), Count),
    assertion(Count > 200).

:- begin_tests(shortcuts).

test(a_head_variable_is_not_that_of_the_handle) :-
    prepare_goal([p(X)], Handle),
    \+ theta_subsumes((h(A) :- p(A)), (h(_) :- Handle)),
    theta_subsumes((h(A) :- p(A)), (h(X) :- Handle)).

test(a_handle_is_its_list_in_a_subterm_that_is_abstracted, General =@= f(V, V)) :-
    prepare_goal([p], Handle),
    term_msg(f(g(Handle), g([p])), f(a, a), General).

test(theta_subsumes) :-
    general_route(Options),
    holds_often(sides(side(G, Few, General), side(S, Many, Specific)),
                (   Plain = theta_subsumes((G :- Few), (S :- Many), Options),
                    ignore(agree(yes, theta_subsumes((G :- General), (S :- Specific), Options), Plain)),
                    ignore(agree(yes, theta_subsumes((G :- General), (S :- Specific), [time_limit(600)]), Plain)),
                    agree(yes, theta_subsumes((G :- General), (S :- Specific)), Plain)
                )).

test(generalizes) :-
    general_route(Options),
    holds_often(sides(side(_, Few, General), side(_, Many, Specific)),
                (   random_member(Option, [injective(true), ordered(true), relation(renaming), modulo([q(X,Y) = q(Y,X)])]),
                    ignore(agree(yes, generalizes(General, Specific, [Option]), generalizes(Few, Many, [Option|Options]))),
                    agree(yes, generalizes(General, Specific), generalizes(Few, Many, Options))
                )).

test(each_substitution) :-
    holds_often(sides(side(_, Few, General), side(_, Many, Specific)),
                (   term_variables(Few-Many, Variables),
                    agree(All, sorted_substitutions(General, Specific, Variables, All),
                          sorted_substitutions(Few, Many, Variables, All)),
                    agree(yes, once(each_substitution(General, Specific, _)), generalizes(Few, Many))
                )).

test(term_msg) :-
    general_route(Options),
    holds_often(trees(Left-Right, One-Other),
                (   agree(Left-Right-G, term_msg(One, Other, G), term_msg(Left, Right, G, Options)),
                    agree(Left-Right-G, term_msg(One, Other, G, [keep_shared(true)]),
                          term_msg(Left, Right, G, [keep_shared(true)|Options]))
                )).

test(term_embeds) :-
    general_route(Options),
    holds_often(trees(Left-Right, One-Other), agree(yes, term_embeds(One, Other), term_embeds(Left, Right, Options))).

test(embedding_msg) :-
    general_route(Options),
    holds_often(sides(side(_, Few, Earlier), side(_, Many, Later)),
                (   random_member(Option, [numbers(any), numbers(magnitude), strict(true), keep_shared(true)]),
                    ignore(agree(Few-Many-G, embedding_msg(Earlier, Later, G, [Option]),
                                 embedding_msg(Few, Many, G, [Option|Options]))),
                    agree(Few-Many-G, embedding_msg(Earlier, Later, G), embedding_msg(Few, Many, G, Options))
                )).

test(the_test_of_words_can_fail) :-
    generalize_core:core_words_behave(f(a, 1), g(a, 1)),
    \+ generalize_core:core_words_behave(f(a, a), g(a, a)).

:- end_tests(shortcuts).
