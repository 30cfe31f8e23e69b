:- module(test_modes, []).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(generalize)).
:- use_module(library(generalize/ilp)).
:- use_module(library(generalize/modes)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module(library(pairs)).
:- use_module(library(plunit)).
:- use_module(library(prolog_code)).
:- use_module(library(random)).
:- use_module(library(solution_sequences)).
:- use_module(library(time)).
:- use_module(support/clauses).

/** <module> Bottom clauses, and rlgg/5 with modes */

parent(ann, bob). parent(ann, cy). parent(bob, di). parent(di, ed).
age(ann, 70). age(bob, 45). age(cy, 45).
older(X, Y) :- age(X, A), age(Y, B), A > B.
anything(_, _).

:- dynamic world:e/2, world:c/2, world:t/3, world:u/1, world:n/2.

family([modeh(1, g(+p, -p)), modeb(*, parent(+p, -p))]).

random_world(world(Facts, Modes, Depth)) :-
    length(Drawn, 14),
    maplist(random_fact(5), Drawn),
    list_to_set(Drawn, Facts),
    random_subseq([ e(+v,-v), e(-v,+v), e(+v,+v), c(+v,#k), c(+v,-k), c(-v,+k), t(+v,+v,-v), u(+v), u(-v),
                    n(+v,[-v|#k])
                  ],
                  Atoms, _),
    maplist(random_mode, Atoms, Body),
    random_member(Head, [h(+v,+v), h(+v,-v), h(+v,#v)]),
    Modes = [modeh(1, Head)|Body],
    random_between(0, 3, Depth),
    forall(member(Fact, [e(_,_), c(_,_), t(_,_,_), u(_), n(_,_)]), retractall(world:Fact)),
    forall(member(Fact, Facts), assertz(world:Fact)).

random_fact(Values, Fact) :-
    maplist(random_between(1, Values), [X, Y, Z]),
    random_between(1, 2, K),
    random_member(Fact, [e(X,Y), e(X,Y), c(X,K), t(X,Y,Z), u(X), n(X,[Y|K])]).

random_mode(Atom, modeb(Recall, Atom)) :-
    random_member(Recall, [*, *, 1, 2]).

% The terms at the places of a role, if the literal has the mode's shape.
places(Role, Mode, Term, Terms) :-
    phrase(places(Role, Mode, Term), Terms).

places(Role, Mode, Term) -->
    (   { Mode =.. [Mark, _], memberchk(Mark, [+, -, #]) }
    ->  ( { Mark == Role } -> [Term] ; [] )
    ;   { nonvar(Term), Mode =.. [Name|Modes], Term =.. [Name|Terms] },
        foldl(places(Role), Modes, Terms)
    ).

has_inputs(Modes, Bound, Literal) :-
    member(modeb(_, Mode), Modes),
    places(+, Mode, Literal, Inputs),
    forall(member(Input, Inputs), contains_var(Input, Bound)),
    !.

head_inputs([modeh(_, Mode)|_], Head, Inputs-Constants) :-
    places(+, Mode, Head, Inputs),
    places(#, Mode, Head, Constants).

obeys(Modes, Clause) :-
    clause_literals(Clause, Head, Body),
    head_inputs(Modes, Head, Bound),
    forall(append(Before, [Literal|_], Body), has_inputs(Modes, Bound-Before, Literal)).

reachable(Modes, Bound, Literals, Reached) :-
    partition(has_inputs(Modes, Bound), Literals, Ready, Waiting),
    (   Ready == []
    ->  Reached = []
    ;   reachable(Modes, Bound-Ready, Waiting, More),
        append(Ready, More, Reached)
    ).

defined_rlgg(First, Second, world(_, Modes, Depth), (Head :- Reached)) :-
    bottom_clause(world:First, Modes, Left, [depth(Depth)]),
    bottom_clause(world:Second, Modes, Right, [depth(Depth)]),
    lgg(Left, Right, Product, [reduce(false)]),
    clause_literals(Product, Head, Literals),
    head_inputs(Modes, Head, Bound),
    reachable(Modes, Bound, Literals, Reached).

% By the definition: every answer to every call on what the layers before have given.
plain_layers(0, _, _, []) :- !.
plain_layers(Depth, Modes, Known, Literals) :-
    findall(Literal-Outputs,
            (   member(modeb(Recall, Mode), Modes),
                call_of(Mode, Known, Literal, Outputs, []),
                ( Recall == * -> call(world:Literal) ; limit(Recall, world:Literal) )
            ),
            Found),
    pairs_keys_values(Found, Layer, Lists),
    append([Known|Lists], Repeated),
    sort(Repeated, Now),
    Less is Depth - 1,
    plain_layers(Less, Modes, Now, Later),
    append(Layer, Later, Literals).

call_of(Mode, Known, Term) -->
    (   { Mode = +Type } -> { member(Type-Term, Known) }
    ;   { Mode = -Type } -> [Type-Term]
    ;   { Mode = #_ } -> []
    ;   { Mode =.. [Name|Modes] },
        foldl(argument_of(Known), Modes, Terms),
        { Term =.. [Name|Terms] }
    ).

argument_of(Known, Mode, Term) --> call_of(Mode, Known, Term).

chain(Count, Facts) :-
    findall(e(I, J), ( between(1, Count, I), J is I + 1 ), Facts).

advice(Goal, Resource, Advice) :-
    catch(( Goal, fail ), error(resource_error(Resource), context(_, Advice)), true).

:- begin_tests(bottom_clause).

test(two_layers, Clause =@= (g(A,D) :- parent(A,B), parent(A,_), parent(B,D))) :-
    family(Modes),
    bottom_clause(g(ann, di), Modes, Clause).

test(options) :-
    family(Modes),
    bottom_clause(g(ann, di), Modes, g(_, _), [depth(0)]),
    bottom_clause(g(ann, di), Modes, Clause, _{depth: inf, recall: 1, ground: true}),
    Clause == (g(ann,di) :- parent(ann,bob), parent(bob,di), parent(di,ed)).

test(rules_built_ins_and_constants,
     Clause =@= (g(A,B) :- age(A,X), age(B,Y), older(A,B), \+ older(B,A), X = 70, Y = 45)) :-
    bottom_clause(g(ann, bob),
                  [ modeh(g(+p, +q)), modeb(1, age(+p, -n)), modeb(1, age(+q, -n)), modeb(1, older(+p, +q), normal),
                    modeb(1, \+ older(+q, +p)), modeb(1, (+n) = (#n)), modeb(*, anything(+p, -p))
                  ],
                  Clause).

test(nested_terms, Clause =@= (last([_|T], X) :- T = [X|_])) :-
    bottom_clause(last([1,2], 2), [modeh(1, last([], #no)), modeh(1, last([+i|+l], -i)), modeb(1, (+l) = [-i|(-l)])],
                  Clause, [depth(1)]).

test(a_term_of_two_types_is_two_variables, Clause =@= g(_, _)) :-
    bottom_clause(g(1, 1), [modeh(1, g(+a, +b))], Clause).

test(the_example_is_not_its_own_reason, Clause =@= (parent(A,_) :- parent(A,_))) :-
    bottom_clause(parent(ann, bob), [modeh(1, parent(+p, -p)), modeb(*, parent(+p, -p))], Clause).

test(equals_its_definition_runs_and_covers) :-
    for_cases(150, random_world(world(Facts, Modes, Depth)),
        (   bottom_clause(world:h(1,2), Modes, Ground, [depth(Depth), ground(true)]),
            clause_literals(Ground, h(1,2), Body),
            ( Modes = [modeh(_, h(_, +_))|_] -> Known = [v-1, v-2] ; Known = [v-1] ),
            plain_layers(Depth, Modes, Known, Expected),
            msort(Body, Sorted),
            sort(Expected, Sorted),
            bottom_clause(world:h(1,2), Modes, Clause, [depth(Depth)]),
            obeys(Modes, Clause),
            theta_subsumes(Clause, (h(1,2) :- Facts)),
            clause_literals(Clause, h(1,2), Lifted),
            comma_list(Goal, [true|Lifted]),
            once(world:Goal)
        )).

test(limits, forall(member(Limit, [time_limit(0.02), step_limit(1000), memory_limit(1.0e5)]))) :-
    functor(Limit, Resource, 1),
    Modes = [modeh(1, h(+n)), modeb(*, between(+n, inf, -n))],
    raises(bottom_clause(h(1), Modes, _, [Limit]), resource_error(Resource)),
    bottom_clause(h(1), Modes, (h(_) :- _), [recall(2), time_limit(infinite), step_limit(inf), memory_limit(inf)]).

test(an_outer_time_limit_is_not_its_own, Caught == time_limit_exceeded) :-
    Modes = [modeh(1, h(+n)), modeb(1, sleep(+n))],
    catch(call_with_time_limit(0.02, bottom_clause(h(60), Modes, _, [time_limit(50)])), Caught, true).

test(bad_input) :-
    family(Modes),
    raises(bottom_clause(g(_, a), Modes, _), instantiation_error),
    raises(bottom_clause(3, Modes, _), type_error(callable, 3)),
    raises(bottom_clause(f(a), Modes, _), domain_error(moded_example, f(a))),
    raises(bottom_clause(g(a, b), [modeb(1, no_such(+p))|Modes], _), existence_error(procedure, _)),
    raises(bottom_clause(g(a, b), Modes, _, [depth(-1)]), _),
    raises(bottom_clause(g(a, b), Modes, _, [injective(true)]), domain_error(generalize_option, _)).

test(bad_modes, forall(member(Modes-Error, [ _-instantiation_error,
                                             modeh(1, h)-type_error(list, _),
                                             [mode(1, p)]-domain_error(mode, _),
                                             [modeb(1, p, q)]-domain_error(mode, _),
                                             [modeb(0, p)]-domain_error(recall, 0),
                                             [modeb(all, p)]-domain_error(recall, all),
                                             [modeb(1, p(_))]-instantiation_error,
                                             [modeb(1, +p)]-type_error(callable, +p),
                                             [modeb(1, 3)]-type_error(callable, 3)
                                           ]))) :-
    raises(bottom_clause(h, Modes, _), Error),
    raises(rlgg(h, h, [], _, [modes(Modes)]), Error).

test(a_mode_that_unfolds_without_end_is_refused) :-
    doubled(60, +a, Huge),
    raises(bottom_clause(h, [modeb(1, Huge)], _), resource_error(memory_limit)).

:- end_tests(bottom_clause).

:- begin_tests(rlgg_with_modes).

test(grandparent, Rule =@= (g(A,C) :- parent(A,B), parent(B,C))) :-
    findall(parent(X, Y), parent(X, Y), Facts),
    family(Modes),
    rlgg(g(ann, di), g(bob, ed), Facts, Rule, [modes(Modes)]),
    prepare_goal(Facts, Handle),
    rlgg(g(ann, di), g(bob, ed), Handle, Same, [modes(Modes), depth(2), status(optimal)]),
    Same =@= Rule.

test(equals_its_definition) :-
    for_cases(200, ( random_world(World), random_member(Second, [h(3,4), h(2,1), h(1,2), h(5,5)]) ),
        (   World = world(Facts, Modes, Depth),
            defined_rlgg(h(1,2), Second, World, Expected),
            forall(member(Reduce, [true, false]),
                   (   rlgg(h(1,2), Second, Facts, Rule,
                            [modes(Modes), depth(Depth), reduce(Reduce), substitutions([_, S])]),
                       theta_subsumes(Rule, Expected),
                       theta_subsumes(Expected, Rule),
                       obeys(Modes, Rule),
                       maplist(call, S),
                       clause_literals(Rule, Head, Body),
                       Head == Second,
                       ground(Body),
                       subset(Body, Facts)
                   ))
        )).

test(the_body_of_an_example_is_its_own_facts, Rule =@= (h(A) :- e(A,B), u(B))) :-
    rlgg((h(1) :- e(1,2)), (h(3) :- e(3,4)), [u(2), u(4)], Rule,
         [modes([modeh(1, h(+v)), modeb(*, e(+v,-v)), modeb(1, u(+v))])]).

test(unrelated_facts_are_never_paired, Rule =@= (h(A) :- e(A,B), e(B,_))) :-
    chain(30000, Facts),
    rlgg(h(1), h(500), Facts, Rule, [modes([modeh(1, h(+v)), modeb(*, e(+v,-v))]), memory_limit(50000000)]).

% Each predicate gets enough facts for an index.
test(a_handle_gives_what_its_list_does) :-
    for_cases(60, ( random_world(world(_, Modes, Depth)), length(Facts, 120), maplist(random_fact(15), Facts) ),
        (   prepare_goal(Facts, Handle),
            Options = [modes(Modes), depth(Depth), reduce(false)],
            rlgg(h(1,2), (h(3,4) :- e(3,9)), Facts, Expected, [substitutions(Values)|Options]),
            rlgg(h(1,2), (h(3,4) :- e(3,9)), Handle, Rule, [substitutions(Same)|Options]),
            Rule-Same =@= Expected-Values
        )).

test(odd_terms_in_a_handle, Rule =@= (h(f(A)) :- e(A,B), e(B,_), m:c(B,Odd))) :-
    Odd = ["text", 1.5, 100000000000000000000, t{k: 1}, g()],
    chain(50, Chain),
    prepare_goal([m:c(2,Odd), m:c(8,Odd)|Chain], Handle),
    rlgg(h(f(1)), h(f(7)), Handle, Rule, [modes([modeh(1, h(f(+v))), modeb(*, e(+v,-v)), modeb(1, m:c(+v,#k))])]).

test(unrelated_facts_of_a_handle_are_not_copied, Rule =@= (h(A) :- e(A,B), e(B,_))) :-
    chain(30000, Facts),
    prepare_goal(Facts, Handle),
    Options = [modes([modeh(1, h(+v)), modeb(*, e(+v,-v))]), memory_limit(1000000)],
    raises(rlgg(h(1), h(500), Facts, _, Options), resource_error(memory_limit)),
    rlgg(h(1), h(500), Handle, Rule, Options).

test(bad_input) :-
    family(Modes),
    prepare_goal([(parent(a, b) :- c)], Rules),
    raises(rlgg(g(a, b), g(b, a), Rules, _, [modes(Modes)]), type_error(fact, _)),
    \+ rlgg(g(a, b), f(a), [], _, [modes(Modes)]),
    raises(rlgg(f(a), f(b), [], _, [modes(Modes)]), domain_error(moded_example, f(a))),
    raises(rlgg(f(a), f(b), [], _, [depth(1)]), domain_error(generalize_option, _)).

test(the_limits_cover_the_product,
     forall(member(Limit, [time_limit(0), step_limit(1000), memory_limit(10000000)]))) :-
    functor(Limit, Resource, 1),
    chain(1500, Facts),
    forall(member(Goal, [ rlgg(h(1), h(2), Facts, _, [Limit]),
                          lgg((h :- Facts), (h :- Facts), _, [Limit, reduce(false)]),
                          rlgg(h, h, Facts, _, [Limit, reduce(false), modes([modeh(1, h), modeb(*, e(-v,-v))])])
                        ]),
           (   advice(Goal, Resource, Advice),
               sub_atom(Advice, _, _, _, 'modes('),
               sub_atom(Advice, _, _, _, 'depth(')
           )).

:- end_tests(rlgg_with_modes).

shade(a, red). shade(b, red). shade(c, blue).
warm(red).
twin(a, red).

constant_output([modeh(1, h(+thing)), modeb(1, shade(+thing, -#colour)), modeb(1, warm(+colour))]).

:- begin_tests(constant_outputs).

test(it_stays_and_leads_on, Clause =@= (h(X) :- shade(X, red), warm(red))) :-
    constant_output(Modes),
    bottom_clause(test_modes:h(a), Modes, Clause).

test(with_brackets, Clause =@= (h(X) :- shade(X, red), warm(red))) :-
    bottom_clause(test_modes:h(a), [modeh(h(+thing)), modeb(shade(+thing, -(#(colour)))), modeb(warm(+colour))], Clause).

test(an_input_takes_the_variable_if_one_is_bound, Clause =@= (h(X) :- twin(X, Y), shade(X, red), warm(Y))) :-
    constant_output(Modes),
    All = [modeb(1, twin(+thing, -colour))|Modes],
    bottom_clause(test_modes:h(a), All, Clause),
    rlgg(h(a), h(a), [twin(a, red), shade(a, red), warm(red)], Lgg, [modes(All)]),
    theta_subsumes(Lgg, Clause),
    theta_subsumes(Clause, Lgg).

test(in_the_rlgg, forall(member(Spell, [=, prepare_goal]))) :-
    constant_output(Modes),
    call(Spell, [shade(a, red), shade(b, red), shade(c, pink), warm(red), warm(pink)], Facts),
    rlgg(h(a), h(b), Facts, Same, [modes(Modes)]),
    Same =@= (h(X) :- shade(X, red), warm(red)),
    rlgg(h(a), h(c), Facts, Different, [modes(Modes)]),
    Different =@= (h(X) :- shade(X, Y), warm(Y)).

test(in_armg, General == (h(X) :- q(X, Y))) :-
    armg((h(X) :- p(Y, red), q(X, Y)), [p(b, red), q(a, b)], h(a), General,
         [modes([modeh(1, h(+t)), modeb(1, p(+t, -#colour))])]).

:- end_tests(constant_outputs).

% Each whole has 100 parts, either itself or through a frame.
part_fact(Link, Fact) :-
    member(Whole, [a, b]),
    (   Fact = frame(Whole, f(Whole))
    ;   between(1, 100, Kind),
        ( Link == direct -> Owner = Whole ; Owner = f(Whole) ),
        member(Fact, [part(Owner, Whole-Kind), kind(Whole-Kind, Kind)])
    ).

:- begin_tests(many_parts).

test(parts_of_different_kinds_fold_without_a_search, [forall(member(Link, [direct, framed])), Status-Size == optimal-202]) :-
    findall(Fact, part_fact(Link, Fact), Facts),
    Modes = [modeh(h(+whole)), modeb(frame(+whole, -whole)), modeb(part(+whole, -part)), modeb(kind(+part, #kind))],
    rlgg(h(a), h(b), Facts, (Head :- Body), [modes(Modes), depth(3), step_limit(20000), status(Status)]),
    comma_list(Body, Literals),
    length([Head|Literals], Size).

:- end_tests(many_parts).
