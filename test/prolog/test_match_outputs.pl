/*  pairing/1 and unmatched/1 of a match, and theta-subsumption under object identity.
*/
:- module(test_match_outputs, []).
:- use_module(library(apply)).
:- use_module(library(generalize)).
:- use_module(library(generalize/ilp)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(plunit)).
:- use_module(library(prolog_code)).
:- use_module(library(random)).
:- use_module(library(solution_sequences)).
:- use_module(support/clauses).
:- use_module(support/lawful).
:- use_module(support/switches).

% Goal holds an instance of General, in order, unless General is then made more specific.
random_question(Laws, General, Goal) :-
    ( maybe -> Laws = [] ; test_laws(Laws) ),
    random_member(Depth, [0, 1]),
    random_literals(3, 3, Depth, General),
    copy_term(General, Instance),
    term_variables(Instance, Images),
    maplist(either([a, b, _, _, g(a, b), p(a)]), Images),
    random_literals(2, 2, Depth, [Before, After]),
    append([[Before], Instance, [After], Instance], Written),
    ( Laws == [] -> Goal = Written ; respelled(Written, Goal) ),
    ( maybe(0.2), term_variables(General, [X, X|_]) -> true ; true ).

either(Terms, Term) :-
    random_member(Term, Terms).

given_as(list, Literals, Literals).
given_as(conjunction, Literals, Conjunction) :-
    comma_list(Conjunction, Literals).
given_as(handle, Literals, Handle) :-
    prepare_goal(Literals, Handle).

% The outputs by their definition, for a given substitution.
expected(Laws, false, General, Goal, Substitution, Pairs, Rest) :-
    once_each(Laws, General, Literals),
    once_each(Laws, Goal, Others),
    maplist(first_partner(Laws, Substitution, Others), Literals, Partners),
    pairs_keys_values(Pairs, Literals, Partners),
    exclude(is_among(Partners), Others, Rest).
expected(Laws, true, General, Goal, Substitution, Pairs, Rest) :-
    in_order(General, Goal, Laws, Substitution, Pairs, Rest).

first_partner(Laws, Substitution, Goal, Literal, Partner) :-
    instance(Substitution, Literal, Instance),
    once(( member(Partner, Goal), is_equal(Laws, Instance, Partner) )).

is_among(Terms, Term) :-
    once(( member(Other, Terms), Other == Term )).

in_order([], Rest, _, _, [], Rest).
in_order([Literal|Literals], [Other|Goal], Laws, Substitution, Pairs, Rest) :-
    (   first_partner(Laws, Substitution, [Other], Literal, _)
    ->  Pairs = [Literal-Other|More],
        in_order(Literals, Goal, Laws, Substitution, More, Rest)
    ;   Rest = [Other|More],
        in_order([Literal|Literals], Goal, Laws, Substitution, Pairs, More)
    ).

match(false, General, Goal, Substitution, [Pairing|Options]) :-
    Pairing = pairing(Pairs),
    theta_subsumes((h :- General), (h :- Goal), [substitution(Substitution), pairing([h-h|Pairs])|Options]).
match(Ordered, General, Goal, Substitution, Options) :-
    generalizes(General, Goal, [ordered(Ordered), substitution(Substitution)|Options]).
match(Ordered, General, Goal, Substitution, Options) :-
    limit(4, each_substitution(General, Goal, Substitution, [ordered(Ordered)|Options])).

has_right_outputs(Laws, General, Goal, Shape, Ordered) :-
    given_as(Shape, General, Given1),
    given_as(Shape, Goal, Given2),
    forall(( member(Outputs, [[pairing(Pairs)], [pairing(Pairs), unmatched(Rests)]]),
             append(Outputs, [modulo(Laws)], Options),
             match(Ordered, Given1, Given2, Substitution, Options) ),
           ( expected(Laws, Ordered, General, Goal, Substitution, ExpectedPairs, Rest),
             Pairs == ExpectedPairs,
             ( Outputs = [_] -> true ; Rests == [[], Rest] ) )),
    (   generalizes(General, Goal, [modulo(Laws), ordered(Ordered)])
    ->  generalizes(Given1, Given2, [modulo(Laws), ordered(Ordered), pairing(_), unmatched(_)])
    ;   \+ generalizes(Given1, Given2, [modulo(Laws), ordered(Ordered), pairing(_)])
    ).

subsumes_injectively(Laws, [Head1|Body1], [Head2|Body2]) :-
    \+ \+ ( term_variables(Head1-Body1, Variables),
            numbervars(Head2-Body2),
            matches(Laws, Head1, Head2),
            maplist(matches_one(Laws, Body2), Body1),
            once_each(Laws, Variables, Variables) ).

matches_one(Laws, Goal, Pattern) :-
    member(Literal, Goal),
    matches(Laws, Pattern, Literal).

agrees_on_object_identity(Laws, [Head1|Body1], [Head2|Body2], Shape) :-
    given_as(Shape, Body2, Given),
    Options = [modulo(Laws), injective(true), substitution(Substitution)],
    (   theta_subsumes((Head1 :- Body1), (Head2 :- Given), Options)
    ->  maplist(arg(2), Substitution, Images),
        once_each(Laws, Images, Distinct),
        Distinct == Images,
        maplist(first_partner(Laws, Substitution, [Head2]), [Head1], _),
        maplist(first_partner(Laws, Substitution, Body2), Body1, _)
    ;   \+ subsumes_injectively(Laws, [Head1|Body1], [Head2|Body2])
    ).

random_clauses(Laws, General, Specific) :-
    random_question(Laws, General, [_|Specific]).

:- begin_tests(match_outputs).

test(as_defined, forall(seeded_case(150, random_question(Laws, General, Goal)))) :-
    forall(( member(Shape, [list, conjunction, handle]), member(Ordered, [false, true]) ),
           assertion(has_right_outputs(Laws, General, Goal, Shape, Ordered))).

test(two_may_have_one_partner, Pairs-Rests == [e(X,Y)-e(k,k), e(Y,X)-e(k,k)]-[[], [e(a,"b")]]) :-
    generalizes([e(X,Y), e(Y,X)], [e(a,"b"), e(k,k)], [pairing(Pairs), unmatched(Rests)]).

test(the_heads_come_first, Pairs-Rests == [p(X)-p(a)]-[[], [q]]) :-
    theta_subsumes(p(X), (p(a) :- q), [pairing(Pairs), unmatched(Rests)]).

test(braces_are_read_apart, Pairs-Rests == [{X > 0}-{0 < a}]-[[], [{a = 1}]]) :-
    generalizes({X > 0}, {a = 1, 0 < a}, [modulo(constraints), pairing(Pairs), unmatched(Rests)]).

test(a_variable_goal_is_shown_as_written, Pairs == [h-h, (call(V) ; call(b))-(a ; call(b))]) :-
    theta_subsumes((h :- (call(V) ; call(b))), (h :- (a ; call(b))), [pairing(Pairs)]).

test(each_answer_outlives_a_collection, Partners == [p("a", Y), p(1r3, Y)]) :-
    findall(Y-Partner,
            ( each_substitution([p(_, _)], [p("a", Y), p(1r3, Y)], _, [pairing([_-Partner])]), garbage_collect ),
            Found),
    pairs_keys_values(Found, [Y, Y], Partners).

test(object_identity, forall(seeded_case(400, random_clauses(Laws, General, Specific)))) :-
    forall(( member(Shape, [list, handle]), member(Switches, [[], [tabulation-eager]]) ),
           assertion(switched(Switches, agrees_on_object_identity(Laws, General, Specific, Shape)))).

test(object_identity_includes_the_head) :-
    theta_subsumes((p(X) :- q(X, _)), (p(a) :- q(a, a))),
    \+ theta_subsumes((p(X) :- q(X, _)), (p(a) :- q(a, a)), [injective(true)]),
    \+ theta_subsumes(p(_, _), p(a, a), [injective(true)]).

test(a_variable_may_stand_for_the_head, forall(member(Switches, [[], [tabulation-eager]]))) :-
    prepare_goal([q(b), q(p(a)), r(p(a)), r(c)], Handle),
    switched(Switches, theta_subsumes((p(_) :- q(Y), r(Y)), (p(a) :- Handle), [injective(true)])).

:- end_tests(match_outputs).
