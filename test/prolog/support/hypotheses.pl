:- module(test_hypotheses,
          [ random_facts/2,             % +Nodes, -Facts
            random_body/4,              % +Kinds, +Length, +Head, -Literals
            verdict/3                   % +Clause, +Example, -Verdict
          ]).
:- use_module(library(apply)).
:- use_module(library(dif)).
:- autoload(library(listing), [portray_clause/1]).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module(library(prolog_code)).
:- use_module(library(random)).
:- use_module(library(wfs)).

/** <module> Random facts and clauses with built-ins, negation and rules, and what call/1 says of them

Nodes are small integers. The clauses run in this module.
*/

:- dynamic edge/2, mark/1, weight/2, label/2.
:- public near/2, even/1, fussy/1, anything/1.

near(X, Y) :- ( Y is X + 1 ; Y is X - 1 ; Y = X ).
even(X) :- X mod 2 =:= 0.
fussy(X) :- ( X == 3 -> throw(error(domain_error(not_three, X), _)) ; X \== 1 ).
anything(_).

% These do what a shortcut must not disturb.
:- public guarded/1, thrower/1, printer/1, reaches/2, unsure/1, apart/2, later/1, noted/1, turn/1.
:- table reaches/2, unsure/1.

guarded(X) :- catch(( fussy(X), X > 0 ), _, X == 3).
thrower(X) :- ( X == 4 -> throw(ball(X)) ; X \== 2 ).
printer(X) :- with_output_to(string(Text), portray_clause(X)), Text \== "1.\n".
reaches(X, Y) :- reaches(X, Z), edge(Z, Y).
reaches(X, Y) :- edge(X, Y).
unsure(X) :- ( X == 2 -> undefined ; X \== 1 ).
apart(X, Y) :- dif(X, Y).
later(X) :- freeze(X, X \== 2).
noted(X) :- nb_getval(test_notes, Notes), nb_setval(test_notes, [X|Notes]).
turn(Turn) :- nb_getval(test_notes, Notes), length(Notes, Count), Turn is Count mod 3 + 1, noted(turn).

%!  random_facts(+Nodes:positive_integer, -Facts:list) is det.
%
%   They are also asserted, in place of the last ones.

random_facts(Nodes, Facts) :-
    maplist(retractall, [edge(_, _), mark(_), weight(_, _), label(_, _)]),
    random_member(Density, [0.3, 0.5, 0.7]),
    findall(Fact, ( between(1, Nodes, X), fact_of(X, Nodes, Density, Fact) ), Sorted),
    random_permutation(Sorted, Facts),
    maplist(assertz, Facts),
    abolish_module_tables(test_hypotheses).

fact_of(X, Nodes, Density, edge(X, Y)) :- between(1, Nodes, Y), maybe(Density).
fact_of(X, _, _, mark(X)) :- maybe.
fact_of(X, _, _, weight(X, Weight)) :- between(1, 2, _), maybe(0.8), random_number(Weight).
fact_of(X, Nodes, _, label(X, Label)) :-
    between(1, 2, _),
    random_between(1, Nodes, Y),
    random_member(Label, [f(X, Y), f(Y, Y), g(Y), g(g(X)), [Y], a, "a", g()]).

random_number(Number) :-
    (   maybe(0.85)
    ->  random_member(Number, [0, 1, 2, -3, 1.0, 2.5, 0.0, -0.0])
    ;   Infinite is inf,
        Undefined is nan,
        random_member(Number, [ 9223372036854775807, -9223372036854775808, 100000000000000000000, 9007199254740993,
                                9007199254740992.0, 1.0e308, 5.0e-324, 1r3, Infinite, Undefined, pi, 1+1, heavy ])
    ).

%!  random_body(+Kinds:list, +Length:nonneg, +Head, -Literals:list) is det.
%
%   Kinds are drawn from edge, fact, compare, unify, not, rule, odd_rule, effect and control.

random_body(Kinds, Length, Head, Literals) :-
    term_variables(Head, Nodes),
    length(Literals, Length),
    foldl(random_literal(Kinds), Literals, known(Nodes, [], []), _).

random_literal(Kinds, Literal, Known0, Known) :-
    random_member(Kind, Kinds),
    findall(Form, form(Kind, Form), Forms),
    random_member(Form, Forms),
    filled(Kinds, Form, Literal, Known0, Known).

form(edge, edge(+node, ?(node))).
form(edge, edge(?(node), +node)).
form(fact, Form) :-
    member(Form, [ mark(+node), mark(?(node)), weight(+node, ?(number)), weight(+node, ?(number)), label(+node, ?(term)),
                   label(?(node), f(+node, ?(node))), label(+node, g(?(term))), edge(?(node), ?(node)) ]).
form(compare, Form) :-
    member(Name, [<, =<, >, >=, =:=, =\=]),
    member(Left, [+number, +node, (+number) + (+number), (+number) * (+node), abs(+number) - 1, -(+number), (+number) / 2]),
    member(Right, [+number, 1]),
    Form =.. [Name, Left, Right].
form(unify, Form) :-
    member(Name, [=, =, \=, ==, \==]),
    member(Left-Right, [ (+node)-(?(node)), (+number)-(+number), (+term)-f(?(node), ?(node)), (?(term))-g(?(term)),
                         f(?(node), +node)-f(?(node), ?(node)), (?(node))-(?(node)) ]),
    Form =.. [Name, Left, Right].
form(not, \+ body(Length)) :- between(1, 3, Length).
form(rule, Form) :-
    member(Form, [ near(+node, ?(node)), even(+node), fussy(+node), anything(?(node)), ?(number) is (+number) * 2,
                   member(?(node), [+node, 2]), atom(+term), between(1, +node, ?(node)) ]).
form(odd_rule, Form) :-
    member(Form, [ guarded(+node), thrower(+node), printer(+node), reaches(+node, ?(node)), unsure(+node),
                   apart(+node, ?(node)), apart(?(node), ?(node)), later(?(node)) ]).
form(effect, Form) :-
    member(Form, [noted(+node), turn(?(node))]).
form(control, Form) :-
    member(Form, [!, true, (body(1) ; body(2)), (body(1) -> body(1) ; body(1))]).

% +Type is a variable that has occurred, if there is one; ?(Type) may be a new one.
filled(_, +Type, Term, Known, Known) :-
    atom(Type),
    !,
    pool(Type, Known, Pool, _, _),
    (   Pool \== [], maybe(0.95) -> random_member(Term, Pool) ; random_between(1, 3, Term) ).
filled(Kinds, ?(Type), Term, Known0, Known) :-
    !,
    (   maybe(0.6)
    ->  pool(Type, Known0, Pool, [Term|Pool], Known)
    ;   filled(Kinds, +Type, Term, Known0, Known)
    ).
filled(Kinds, body(Length), Body, Known0, Known) :-
    !,
    subtract(Kinds, [not, control], Flat),
    ( maybe(0.2) -> Inner = Kinds ; Inner = Flat ),
    length(Literals, Length),
    foldl(random_literal(Inner), Literals, Known0, Inside),
    comma_list(Body, Literals),
    ( maybe(0.2) -> Known = Inside ; Known = Known0 ).
filled(Kinds, Form, Term, Known0, Known) :-
    Form =.. [Name|Forms],
    foldl(filled(Kinds), Forms, Arguments, Known0, Known),
    Term =.. [Name|Arguments].

pool(node,   known(Old, B, C), Old, New, known(New, B, C)).
pool(number, known(A, Old, C), Old, New, known(A, New, C)).
pool(term,   known(A, B, Old), Old, New, known(A, B, New)).

%!  verdict(+Clause, +Example, -Verdict) is det.
%
%   Verdict is yes, no, raised(Ball), or `unknown` if call/1 takes too long.

verdict((Head :- Body), Example, Verdict) :-
    % The inference limit must not come in the middle of autoloading.
    ( sub_term(Term, Body), subsumes_term(printer(_), Term) -> printer(0) ; true ),
    catch(call_with_inference_limit(( \+ is_true(( Head = Example, Body )) -> Answer = no ; Answer = yes ),
                                    100 000, Result),
          Ball, Answer = raised(Ball)),
    (   Result == inference_limit_exceeded
    ->  Verdict = unknown
    ;   Verdict = Answer
    ),
    !.

is_true(Goal) :-
    call_delays(Goal, Delays),
    Delays == true.
