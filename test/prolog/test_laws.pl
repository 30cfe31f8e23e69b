/*  The option modulo/1, in every predicate that takes it. laws_test.cpp has the brute force. */
:- module(test_laws, []).
:- use_module(library(apply)).
:- use_module(library(generalize)).
:- use_module(library(generalize/ilp)).
:- use_module(library(generalize/show)).
:- use_module(library(generalize/similarity)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module(library(random)).
:- use_module(library(time)).
:- use_module(support/sources).

problem([relation(Relation), injective(Injective), min_vars(MinVars)]) :-
    member(Relation, [substitution, renaming]),
    member(Injective, [false, true]),
    member(MinVars, [false, true]).

random_model(Size, Goal) :-
    length(Goal, Size),
    maplist(random_constraint([X, Y, Z, X, Y, Z, 1, 2, X+1, Y*Z, X-Y, 2*X+Z]), Goal).

random_constraint(Terms, Constraint) :-
    random_member(A, Terms),
    random_member(B, Terms),
    random_member(Constraint, [A = B, A < B, A > B, {A =< B}, {A = B}, m:dif(A, B), p(A)]).

copies_of_blocks(Goal) :-
    findall(Block,
            ( between(1, 2, _),
              random_member(Block, [ [X = Y, Y = Z, Z = X], [X = Y, Y = Z, Z = W, W = X], [X < Y, Y < Z, Z > X],
                                     [X = Y + Z, Y < Z, p(X)], [p(X + Y), p(Y + Z), p(Z + X)] ]),
              between(1, 2, _)
            ),
            Blocks),
    append(Blocks, Literals),
    random_permutation(Literals, Goal).

% The size or tau that was proved, which the generalization must have, and the fewest variables.
optimum(Best, Goal1, Goal2, Options, Value-Fewest) :-
    call(Best, Goal1, Goal2, General, [modulo(constraints), bound(Value), status(optimal)|Options]),
    (   Best == lcg
    ->  length(General, Value)
    ;   Row =.. [row|General],
        goal_tau([Row], Tau),
        Value =:= Tau - 1
    ),
    term_variables(General, Variables),
    ( memberchk(min_vars(true), Options) -> length(Variables, Fewest) ; Fewest = any ).

converse(Name, Name) :- memberchk(Name, [=, +, *, dif]).
converse(<, >).
converse(>, <).
converse(=<, >=).

reworded(Term, Other) :-
    (   compound(Term)
    ->  mapargs(reworded, Term, Inside),
        (   Inside =.. [Name, A, B], converse(Name, Converse), maybe
        ->  Other =.. [Converse, B, A]
        ;   Other = Inside
        )
    ;   Other = Term
    ).

% The laws by which f/Arity takes its arguments in any order or, with `even`, in half of all orders.
permuting(Kind, Arity, [Term = Rotated, Term = Swapped]) :-
    length(Arguments, Arity),
    Arguments = [A, B, C|Rest],
    append([B, C|Rest], [A], Rotation),
    ( Kind == even -> Swap = [B, C, A|Rest] ; Swap = [B, A, C|Rest] ),
    maplist([List, Made]>>(Made =.. [f|List]), [Arguments, Rotation, Swap], [Term, Rotated, Swapped]).

% A balanced sum of 2^Depth leaves, each of which is one of Leaves.
random_sum(0, Leaves, Leaf) :-
    !,
    random_member(Leaf, Leaves).
random_sum(Depth, Leaves, A + B) :-
    Below is Depth - 1,
    random_sum(Below, Leaves, A),
    random_sum(Below, Leaves, B).

add_to_both(Number, A-B, (A + Number)-(x(Number) + B)).

:- begin_tests(laws).

test(braces_are_read_apart, General =@= [{_ > 0}, {_ = 1}]) :-
    msg({_ > 0, _ = 1}, {_ = 1, _ > 0}, General, [modulo(constraints)]).

test(so_are_modules, General-Rests =@= [_:p(_), m:{_ < 1}]-[[m:q], [m:{r}]]) :-
    msg(m:(p(a), q, {_ < 1}), [n:p(b), m:{1 > _, r}], General, [modulo(constraints), unmatched(Rests)]).

test(wrapped_literals_need_one_predicate, [forall(( problem(Options), member(Best, [lcg, msg]) )), General == []]) :-
    call(Best, [{_ < _}, m:p(_), {_}], [{_ = _}, m:q(_), p(_), _ < _], General, [modulo(constraints)|Options]).

test(what_is_wrapped_is_never_cut, General =@= [{_ < _}]) :-
    lcg({_ < _}, {_ < _}, General, [modulo(constraints), min_vars(true)]).

test(other_laws_read_nothing_apart, General =@= [{_, _}]) :-
    msg({a, b}, {c, d}, General, [modulo([X+Y = Y+X])]).

test(but_may_rewrite_braces, General == [{a}]) :-
    msg([{a}], [f(a)], General, [modulo([{X} = f(X)])]).

test(each_constraint_has_its_law, forall(member(Name-Converse,
        [ (=)-(=), (\=)-(\=), (==)-(==), (\==)-(\==), (=:=)-(=:=), (=\=)-(=\=), '#='-'#=', '#\\='-'#\\=',
          dif-dif, (+)-(+), (*)-(*), min-min, max-max, '#/\\'-'#/\\', '#\\/'-'#\\/', '#<==>'-'#<==>',
          (<)-(>), (=<)-(>=), '#<'-'#>', '#=<'-'#>=', (@<)-(@>), (@=<)-(@>=) ]))) :-
    Left =.. [Name, a, b],
    Right =.. [Converse, b, a],
    forall(member(Laws, [constraints, [constraints], [g(X, Y) = g(Y, X), constraints]]),
           ( msg([Left], [Right], General, [modulo(Laws)]), General == [Left] )).

test(nothing_else_is_known, General =@= [_ > _, p(_ - _), q(_ + _)]) :-
    msg([_ > 0, p(a-b), q((a+b)+c)], [_ > 5, p(b-a), q(d+e)], General, [modulo(constraints)]).

test(outputs_hold_the_users_terms) :-
    msg([X > 1+Y, p(Y+X), q(b > a)], [A+1 < B, p(f(A*2)), r(b+a)], General,
        [modulo(constraints), pairing(Pairs), unmatched(Rests), substitutions([Left, Right]), bound(4)]),
    General = [U > 1+V, p(W)],
    Pairs == [(X > 1+Y)-(A+1 < B), p(Y+X)-p(f(A*2))],
    Rests == [[q(b > a)], [r(b+a)]],
    Left == [U = X, V = Y, W = Y+X],
    Right == [U = B, V = A, W = f(A*2)].

test(the_first_goal_keeps_both_its_spellings, Values == [a+b, b+a]) :-
    msg([p(a+b, b+a)], [p(c, d)], _, [modulo(constraints), substitutions([Left, _])]),
    maplist(arg(2), Left, Values).

test(equal_literals_count_once, General-Rests == [a < b]-[[], []]) :-
    lcg([a < b, b > a], [b > a, a < b], General, [modulo(constraints), unmatched(Rests)]).

test(but_not_in_order, General == [a < b, b > a]) :-
    lcg([a < b, b > a], [b > a, a < b], General, [modulo(constraints), ordered(true)]).

test(equal_pairs_get_one_variable, General =@= [p(V, V)]) :-
    msg([p(a+b, b+a)], [p(c, c)], General, [modulo(constraints)]).

test(equal_values_are_not_injective, General == []) :-
    lcg([p(a+b, b+a)], [p(c, d)], General, [modulo(constraints), injective(true)]).

test(a_law_may_share_variables_with_the_goals_and_binds_none, General =@= [f(_, a)]) :-
    freeze(X, fail),
    msg([f(X, a)], [f(a, Y)], General, [modulo([f(X, Y) = f(Y, X)])]),
    var(X), var(Y), X \== Y.

test(laws_combine, General == [parent(a, b)]) :-
    msg([parent(a, b)], [sire(a, b)], General, [modulo([parent(X, Y) = child(Y, X), sire(X, Y) = child(Y, X)])]).

test(compounds_without_arguments, General == [p(f())]) :-
    msg([p(f())], [p(g())], General, [modulo([f() = g()])]).

test(keep_shared, General == [X = Y+1]) :-
    msg([X = Y+1], [1+Y = X], General, [modulo(constraints), keep_shared(true)]).

test(ties_go_to_the_written_order, forall(member(Best, [lcg, msg]))) :-
    call(Best, [p(Y), _ = Y], [_ = B, p(B)], General, [modulo(constraints)]),
    General =@= [p(U), _ = U],
    call(Best, [p(Y), {f(_ + Y) < 1}], [{1 > f(_ + B)}, p(B)], Inside, [modulo(constraints)]),
    Inside =@= [p(V), {f(_ + V) < 1}].

test(but_variables_line_up_first, General =@= [p(U), _ = U + _]) :-
    msg([p(X), _ = X + 1], [p(Y), _ = 2 + Y], General, [modulo(constraints)]).

test(ties_in_a_term, General =@= t(_, U, _ * U)) :-
    term_msg(t(x, b, a * b), t(c, d, c * d), General, [modulo(constraints)]).

test(rewording_changes_no_optimum, forall(( ( problem(Options) ; Options = [ordered(true)] ), member(Best, [lcg, msg]) ))) :-
    set_random(seed(1)),
    forall(between(1, 12, _),
           (   maplist(random_model(5), [A, B]),
               maplist(reworded, [A, B], [C, D]),
               optimum(Best, A, B, Options, Optimum),
               optimum(Best, D, C, Options, Optimum)
           )).

% Goals of this size are split into parts, and their symmetry is broken.
test(nor_does_it_on_copies_of_blocks, forall(( problem(Options), member(Best, [lcg, msg]) ))) :-
    set_random(seed(6)),
    forall(between(1, 4, _),
           (   maplist(copies_of_blocks, [A, B]),
               maplist(reworded, [A, B], [C, D]),
               optimum(Best, A, B, Options, Optimum),
               optimum(Best, D, C, Options, Optimum)
           )).

test(no_laws_change_nothing, forall(( problem(Options), member(Best, [lcg, msg]) ))) :-
    set_random(seed(2)),
    forall(between(1, 12, _),
           (   maplist(random_model(5), [A, B]),
               call(Best, A, B, G, [pairing(P), substitutions(S)|Options]),
               call(Best, A, B, H, [pairing(Q), substitutions(T), modulo([])|Options]),
               A-B-G-P-S =@= A-B-H-Q-T
           )).

:- end_tests(laws).

:- begin_tests(laws_in_each_predicate).

test(each_msg, All =@= [[_ < 1], [_ < 1]]) :-
    findall(General, each_msg([_ < 1], [1 > a, b < 1, 1 < c], General, [modulo(constraints)]), All).

test(each_lcg, All == [[(a < b)-(d > c)]]) :-
    findall(Pairs, each_lcg([a < b, b > a], [d > c, c < d], _, [modulo(constraints), pairing(Pairs)]), All).

test(clauses, [forall(member(Best, [clause_lcg, clause_msg])), General =@= (h(U, V) :- {U > V}, {V = 1})]) :-
    call(Best, (h(X, Y) :- {X > Y, Y = 1}), (h(A, B) :- {1 = B}, {B < A}), General,
         [modulo(constraints), injective(true)]).

test(kswap_gen, [forall(member(Relation, [renaming, substitution])), General =@= [U = V, V < W, p(U, W)]]) :-
    kswap_gen([X = Y, Y < Z, p(X, Z)], [p(A, C), C > B, B = A], inf, General, [modulo(constraints), relation(Relation)]).

test(term_msg, General =@= f(a, _)) :-
    term_msg(f(a, b), f(c, a), General, [modulo([f(X, Y) = f(Y, X)])]).

test(generalizes, Substitution == [X = b*a, Y = c]) :-
    generalizes([X+1 < Y, p(X)], [c > 1+b*a, p(a*b)], [modulo(constraints), substitution(Substitution)]),
    \+ generalizes([X+1 < Y, p(X)], [c > 1+b*a, p(a*b)]).

test(theta_subsumes) :-
    theta_subsumes((h(X) :- {X > 0, X = _}), (h(a) :- {b = a}, {0 < a}), [modulo(constraints)]).

test(coverage, Covered == [h(a), h(b)]) :-
    coverage((h(X) :- bond(X, _)), [bond(a, b)], [h(a), h(b), h(c)], Covered, [modulo([bond(A, B) = bond(B, A)])]).

test(prepared_goals, General == [a < b]) :-
    prepare_goal([b > a], Handle),
    generalizes([a < _], Handle, [modulo(constraints)]),
    msg([a < b], Handle, General, [modulo(constraints)]).

test(goal_similarity, Similarity == 1.0) :-
    goal_similarity({X = Y+1, X < Z}, ({Z > X}, {1+Y = X}, {X < Z}), Similarity, [modulo(constraints)]).

test(similar_pairs_loses_no_pair,
     [ forall(( problem(Problem), memberchk(min_vars(false), Problem), member(Contained, [false, true]) )),
       Pairs == Expected
     ]) :-
    set_random(seed(3)),
    findall(Goal, ( between(1, 20, _), random_between(1, 3, Size), random_model(Size, Model),
                    ( Goal = Model ; reworded(Model, Goal) ) ),
            Goals),
    Options = [modulo(constraints), contained(Contained)|Problem],
    findall(I-J-Similarity,
            ( nth1(I, Goals, Goal1), nth1(J, Goals, Goal2), I < J,
              goal_similarity(Goal1, Goal2, Similarity, Options), Similarity >= 0.6 ),
            Expected),
    memberchk(1-2-1.0, Expected),
    similar_pairs(Goals, Pairs, [threshold(0.6)|Options]).

test(show_generalization) :-
    with_output_to(string(Text), show_generalization([a+1 < b, p(e)], [d > 1+c, p(f)], [modulo(constraints)])),
    maplist(contains(Text), ["a+1<b", "V1+1<V2", "d>1+c"]).

test(others_refuse_it) :-
    raises(term_embeds(p, p, [modulo(constraints)]), domain_error(generalize_option, _)).

:- end_tests(laws_in_each_predicate).

:- begin_tests(bad_laws).

test(no_law, forall(member(Law, [ (X+Y)+Z = X+(Y+Z), f(X, X) = f(X, X), f(X, Y) = f(X, X), f(X, Y) = g(X),
                                  f(X) = g(Y), f(X, a) = f(a, X), f(X) = X, a = b, f(X, Y), commutative, 7,
                                  {X} = f(X), f(X, Y) = X:Y,
                                  "constraints", [f(X, Y) = f(Y, X)], _{a:X} = _{a:X} ]))) :-
    catch(msg([p], [p], _, [modulo([constraints, Law])]), error(domain_error(law, Culprit), _), true),
    Culprit =@= Law.

test(no_list_of_laws) :-
    raises(msg([p], [p], _, [modulo(_)]), instantiation_error),
    raises(msg([p], [p], _, [modulo([_])]), instantiation_error),
    raises(msg([p], [p], _, [modulo([constraints|_])]), instantiation_error),
    raises(msg([p], [p], _, [modulo(X+Y = Y+X)]), type_error(list, _)),
    raises(msg([p], [p], _, [modulo(arithmetic)]), domain_error(law, arithmetic)),
    Cycle = [constraints|Cycle],
    raises(msg([p], [p], _, [modulo(Cycle)]), type_error(list, _)).

test(every_predicate_checks,
     forall(member(Goal, [ lcg([], [], _), each_msg([], [], _), clause_msg(p, p, _), kswap_gen([], [], 1, _),
                           term_msg(a, a, _), generalizes([], []), theta_subsumes(p, p), coverage(p, [], [], _),
                           goal_similarity([], [], _), similar_pairs([], _), show_generalization([], []) ]))) :-
    raises(call(Goal, [modulo([a = b])]), domain_error(law, a = b)).

:- end_tests(bad_laws).

:- begin_tests(laws_at_scale).

test(a_fully_symmetric_symbol_is_polynomial, [forall(member(Relation, [substitution, renaming])), Tau == 201]) :-
    permuting(any, 100, Laws),
    findall(g(N, _), between(1, 100, N), Arguments),
    random_permutation(Arguments, Shuffled),
    A =.. [f|Arguments],
    copy_term(Shuffled, Copies),
    B =.. [f|Copies],
    msg([A], [B], General, [modulo(Laws), relation(Relation), memory_limit(10 000 000)]),
    goal_tau(General, Tau).

test(too_many_forms_meet_the_limits) :-
    permuting(even, 15, Laws),
    raises(msg([p], [p], _, [modulo(Laws), memory_limit(1 000 000)]), resource_error(memory_limit)),
    raises(msg([p], [p], _, [modulo(Laws), time_limit(0.05)]), resource_error(time_limit)),
    raises(msg([p], [p], _, [modulo(Laws), step_limit(1000)]), resource_error(step_limit)),
    catch(call_with_time_limit(0.05, msg([p], [p], _, [modulo(Laws)])), Caught, true),
    Caught == time_limit_exceeded.

% Each call ends, with an answer that is one or with the error that names its limit.
test(every_problem_keeps_its_limits, forall(( problem(Options), member(Kind, [wide, deep]) ))) :-
    set_random(seed(4)),
    (   Kind == wide
    ->  permuting(any, 14, Laws),
        maplist([T]>>functor(T, f, 14), [A, B])
    ;   Laws = constraints,
        length(Leaves, 12),
        maplist(random_sum(8, Leaves), [A, B])
    ),
    catch(( msg([A, p(A)], [B, p(B)], General,
                [modulo(Laws), step_limit(200), memory_limit(5 000 000), bound(Bound)|Options]),
            goal_tau(General, Tau),
            Tau =< Bound
          ),
          error(resource_error(Limit), _),
          memberchk(Limit, [step_limit, memory_limit])).

test(hundreds_of_commutative_nodes, General == [p(Sum)]) :-
    numlist(1, 50, Leaves),
    random_sum(9, Leaves, Sum),
    reworded(Sum, Other),
    msg([p(Sum)], [p(Other)], General, [modulo(constraints)]).

test(a_limit_leaves_a_generalization) :-
    set_random(seed(5)),
    maplist(random_sum(11, [a, b, c, _]), [A, B]),
    msg([p(A)], [p(B)], [p(General)], [modulo(constraints), step_limit(10), status(limit), bound(Bound)]),
    subsumes_term(General, A),
    msg([p(A)], [p(B)], Best, [modulo(constraints)]),
    goal_tau(Best, Tau),
    Tau =< Bound.

test(shared_subterms_are_not_unfolded, Tau =:= 2**41) :-
    numlist(1, 40, Levels),
    foldl([_, T, T+T]>>true, Levels, f(a), A),
    foldl([_, T, T+T]>>true, Levels, f(_), B),
    msg([{A < 1}], [{2 > B}], _, [modulo(constraints), bound(Bound)]),
    Tau is Bound - 1.

test(depth_takes_no_stack, Tau == 100001) :-
    numlist(1, 100000, Numbers),
    foldl(add_to_both, Numbers, a-b, A-B),
    msg([p(A)], [p(B)], _, [modulo(constraints), bound(Tau)]).

:- end_tests(laws_at_scale).
