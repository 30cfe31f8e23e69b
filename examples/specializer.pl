/*  A conjunctive partial evaluator for pure programs. Embedding is its whistle, and the ordered msg
    its generalization.

        scripts/swipl examples/specializer.pl

    The one built-in that it knows is \==, whose arguments must be ground when the program runs.
*/
:- module(specializer, [specialize/3, source_program/1, demo/3, run_program/4]).
:- use_module(library(apply)).
:- use_module(library(generalize)).
:- use_module(library(listing)).
:- use_module(library(lists)).
:- use_module(library(modules)).
:- use_module(library(pairs)).
:- use_module(library(prolog_code)).

% Loaded by another program, it only defines its predicates.
:- if(( prolog_load_context(source, File), current_prolog_flag(associated_file, File) )).
:- initialization(main, main).
:- endif.

main :-
    source_program(Program),
    forall(demo(Name, Entry, Query), show(Program, Name, Entry, Query)).

show(Program, Name, Entry, Query) :-
    specialize(Program, Entry, Residual),
    run_program([Entry|Program], Query, _, Before),
    run_program(Residual, Query, _, After),
    format('~n% ~w: ~D inferences before, ~D after~n', [Name, Before, After]),
    forall(member(Clause, Residual), ( as_prolog(Clause, Shown), portray_clause(Shown) )).

%!  source_program(-Program:list) is det.
%
%   A program is a list of clauses whose bodies are lists.

source_program(
    [ (app([], L, L) :- []),
      (app([H|T], L, [H|R]) :- [app(T, L, R)]),
      (match(Pattern, Text) :- [scan(Pattern, Text, Pattern, Text)]),
      (scan([], _, _, _) :- []),
      (scan([A|Ps], [A|Ts], Pattern, Text) :- [scan(Ps, Ts, Pattern, Text)]),
      (scan([A|_], [B|_], Pattern, [_|Text]) :- [A \== B, scan(Pattern, Text, Pattern, Text)]),
      (rev([], L, L) :- []),
      (rev([H|T], L, R) :- [rev(T, [H|L], R)])
    ]).

%!  demo(?Name, -Entry, -Query) is nondet.

demo(double_append, (join(X, Y, Z, R) :- [app(X, Y, T), app(T, Z, R)]), join(Long, [a], [b], _)) :-
    numlist(1, 100, Long).
demo(matcher, (has_aaab(Text) :- [match([a, a, a, b], Text)]), has_aaab(Long)) :-
    length(Start, 100),
    maplist(=(a), Start),
    append(Start, [b], Long).
demo(reverse, (reversed(L, R) :- [rev(L, [], R)]), reversed(Long, _)) :-
    numlist(1, 100, Long).

%!  specialize(+Program:list, +Entry, -Residual:list) is det.
%
%   Residual defines the head of the clause Entry as Program and Entry do.

specialize(Program, Entry, [(Head :- Calls)|Clauses]) :-
    copy_term(Entry, (Head :- Body)),
    fold_body(Body, Calls, [], Definitions),
    define(Program, 0, Definitions, Clauses).

% Global control. A definition is Head-Conjunction: a new predicate, and what it stands for.

define(Program, Done, Definitions0, Clauses) :-
    (   nth0(Done, Definitions0, Head-Conjunction)
    ->  findall(Head-Leaf, unfold(Program, Conjunction, Leaf), Leaves),
        foldl(fold_leaf, Leaves, Own, Definitions0, Definitions),
        (   Own == []
        ->  Clauses = [(Head :- [a \== a])|More]
        ;   append(Own, More, Clauses)
        ),
        Next is Done + 1,
        define(Program, Next, Definitions, More)
    ;   Clauses = []
    ).

fold_leaf(Head-Leaf, (Head :- Calls)) -->
    fold_body(Leaf, Calls).

% Tests stay, and each run of literals between them becomes calls of new predicates.
fold_body([], []) --> [].
fold_body([Literal|Literals], Calls) -->
    (   { is_test(Literal) }
    ->  { Calls = [Literal|More], Rest = Literals }
    ;   { once(( append(Run, Rest, [Literal|Literals]), ( Rest = [Next|_] -> is_test(Next) ; true ) )) },
        fold_run(Run, Own),
        { append(Own, More, Calls) }
    ),
    fold_body(Rest, More).

is_test(_ \== _).

fold_run(Run, [Call], Definitions, Definitions) :-
    known_call(Definitions, Run, Call),
    !.
fold_run(Run, Calls, Definitions0, Definitions) :-
    member(_-Earlier, Definitions0),
    term_embeds(Earlier, Run),
    msg(Earlier, Run, General, [ordered(true), pairing(Pairs), unmatched([[], Unmatched])]),
    !,
    % What the earlier conjunction lacks is split off, before and after the part that it has.
    pairs_values(Pairs, Matched),
    Matched = [First|_],
    once(( append(Before, [Literal|_], Run), Literal == First )),
    once(( same_length(Before, Skipped), append(Skipped, After, Unmatched) )),
    add_definition(General, Definitions0, Definitions1),
    known_call(Definitions1, Matched, Call),
    foldl(fold_body, [Before, After], [Early, Late], Definitions1, Definitions),
    append(Early, [Call|Late], Calls).
fold_run(Run, [Call], Definitions0, Definitions) :-
    add_definition(Run, Definitions0, Definitions),
    known_call(Definitions, Run, Call).

known_call(Definitions, Run, Call) :-
    member(Definition, Definitions),
    copy_term(Definition, Call-Conjunction),
    subsumes_term(Conjunction, Run),
    !,
    Conjunction = Run.

add_definition(Conjunction, Definitions, Definitions) :-
    known_call(Definitions, Conjunction, _),
    !.
add_definition(Conjunction, Definitions0, Definitions) :-
    length(Definitions0, Count),
    atom_concat(spec, Count, Name),
    term_variables(Conjunction, Variables),
    Head =.. [Name|Variables],
    copy_term(Head-Conjunction, Definition),
    append(Definitions0, [Definition], Definitions).

% Local control: one step on the first literal, then steps that leave no choice. Each literal
% carries its ancestors, and is left alone once one of them embeds in it.

unfold(Program, [First|Others], Leaf) :-
    step(Program, First-[], Body),
    maplist(with_ancestors([]), Others, Rest),
    append(Body, Rest, Goal),
    unfold_determinate(Program, Goal, Leaf).

unfold_determinate(Program, Goal, Leaf) :-
    (   append(Before, [Literal-Ancestors|After], Goal),
        \+ is_test(Literal),
        \+ ( member(Ancestor, Ancestors), term_embeds(Ancestor, Literal) ),
        findall(x, step(Program, Literal-Ancestors, _), Ways),
        Ways \= [_, _|_]
    ->  step(Program, Literal-Ancestors, Body),
        append([Before, Body, After], Next),
        unfold_determinate(Program, Next, Leaf)
    ;   pairs_keys(Goal, Literals),
        decide_tests(Literals, Leaf)
    ).

step(Program, Literal-Ancestors, Goal) :-
    copy_term(Literal, Ancestor),
    member(Clause, Program),
    copy_term(Clause, (Head :- Body)),
    unify_with_occurs_check(Head, Literal),
    decide_tests(Body, Undecided),
    maplist(with_ancestors([Ancestor|Ancestors]), Undecided, Goal).

with_ancestors(Ancestors, Literal, Literal-Ancestors).

decide_tests(Literals, Undecided) :-
    \+ ( member(A \== B, Literals), A == B ),
    exclude(always_holds, Literals, Undecided).

always_holds(A \== B) :- A \= B.

%!  run_program(+Program:list, +Query, -Answers:list, -Inferences) is det.

run_program(Program, Query, Answers, Inferences) :-
    maplist(as_prolog, Program, Clauses),
    in_temporary_module(Module, true, count_inferences(Module, Clauses, Query, Answers, Inferences)).

count_inferences(Module, Clauses, Query, Answers, Inferences) :-
    forall(member(Clause, Clauses), assertz(Module:Clause)),
    findall(Query, Module:Query, Answers),
    inferences_of(Module:Query, Total),
    inferences_of(true, Overhead),              % depends on the version of Prolog
    Inferences is Total - Overhead.

inferences_of(Goal, Inferences) :-
    statistics(inferences, Before),
    forall(Goal, true),
    statistics(inferences, After),
    Inferences is After - Before.

as_prolog((Head :- []), Head) :- !.
as_prolog((Head :- Literals), (Head :- Body)) :-
    comma_list(Body, Literals).
