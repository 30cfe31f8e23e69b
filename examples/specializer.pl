/*  A conjunctive partial evaluator. embedding_msg/4 is both its whistle and its generalization.

        scripts/swipl examples/specializer.pl

    Wherever the source program ends, the residual one gives the same answers in the same order, with
    the same output and errors. docs/partial-evaluation.md says why. The folder specializer/ has what
    is not about control: reading and running programs, built-ins, and dropping unread arguments.
*/
:- module(specializer, [specialize/3, source_program/1, demo/3, run_program/4]).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(generalize)).
:- use_module(library(listing)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(prolog_code)).
:- use_module(library(terms)).
:- use_module(specializer/arguments).
:- use_module(specializer/built_ins).
:- use_module(specializer/programs).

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
%   The program of the demos. A body may be a list, as here.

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

% The whistles end each branch, but late. These bound the work, and cost only precision.
most(steps, 200).                               % for one residual clause
most(literals, 16).                             % in one, for unfolding to go on
most(proof_steps, 4).                           % to show that a literal may move
most(definitions, 200).
most(length, 4).                                % of a conjunction
most(tau, 10000).                               % of a literal

reaches(Bound, List) :-
    most(Bound, Most),
    length(List, Length),
    Length >= Most.

%!  specialize(+Source, +Entry, -Residual:list) is det.
%
%   Source is a list of clauses and grammar rules, or a file of them. Entry is
%   a goal, or one more clause, whose head is then the goal. Residual answers
%   the instances of that goal. Its bodies are lists if that of Entry is one.
%
%   @error domain_error(specializable, Culprit) for a cut, a module, a
%   directive, or a call of a goal that is not known until the program runs.

specialize(Source, Entry, Residual) :-
    source_terms(Source, Terms),
    must_be(callable, Entry),
    (   Entry = (Head :- Body)
    ->  program([Entry|Terms], Head, Program)
    ;   Entry = (_, _)
    ->  refuse(Entry, 'give a conjunction as the body of a clause')
    ;   program(Terms, Entry, Program),
        Head = Entry
    ),
    ( is_defined(Program, Head) -> true ; pi_head(Name, Head), existence_error(procedure, Name) ),
    copy_term_nat(Head, Goal),
    define(Program, 0, [definition(Goal, [Goal], [])], Defined),
    drop_unread_arguments(Goal, Defined, Clauses),
    ( is_list(Body) -> Residual = Clauses ; maplist(as_prolog, Clauses, Residual) ).

% Global control. A definition is a new predicate, the conjunction that it stands for, and the
% conjunctions on the way to it, nearest first. The DCGs pass the list of definitions along.

define(Program, Done, Definitions0, Clauses) :-
    (   nth0(Done, Definitions0, definition(Head, Conjunction, Ancestors))
    ->  findall(Head-Leaf, unfold(Program, Head, Conjunction, Leaf), Leaves),
        foldl(fold_leaf(Program-[Conjunction|Ancestors]), Leaves, Own, Definitions0, Definitions),
        ( Own == [] -> Clauses = [(Head :- [fail])|More] ; append(Own, More, Clauses) ),
        Next is Done + 1,
        define(Program, Next, Definitions, More)
    ;   Clauses = []
    ).

fold_leaf(Program-Ancestors, Head-Leaf, (Head :- Calls)) -->
    { gather(Leaf, Program, Gathered) },
    fold_body(Program-Ancestors, Gathered, Calls).

fold_body(Context, Literals, Calls) -->
    { Context = Program-_, runs(Literals, Program, Runs) },
    foldl(fold_run(Context), Runs, Parts),
    { append(Parts, Calls) }.

% A run is a built-in, or adjacent literals of the program that share variables.
runs([], _, []).
runs([First|Literals], Program, [[First|More]|Runs]) :-
    append(More, Rest, Literals),
    \+ ( \+ reaches(length, [First|More]),
         is_defined(Program, First),
         append(Ahead, _, Rest),
         maplist(is_defined(Program), Ahead),
         share_a_variable([First|More], Ahead) ),
    !,
    runs(Rest, Program, Runs).

share_a_variable(One, Other) :-
    maplist(term_variables, [One, Other, One-Other], [Ones, Others, All]),
    append(Ones, Others, Apart),
    Apart \== All.

fold_run(Program-Ancestors, [BuiltIn], [Call]) -->
    { \+ is_defined(Program, BuiltIn) },
    !,
    fold_built_in(Program-Ancestors, BuiltIn, Call).
fold_run(_, Run, [Call], Definitions, Definitions) :-
    member(definition(Head, Conjunction, _), Definitions),
    Conjunction =@= Run,
    !,
    copy_term(Head-Conjunction, Call-Run).
fold_run(Program-Ancestors, Run, Calls, Definitions0, Definitions) :-
    abstraction(Ancestors, Definitions0, Run, Parts),
    Parts \=@= [Run],
    !,
    foldl(fold_body(Program-Ancestors), Parts, Folded, Definitions0, Definitions),
    append(Folded, Calls),
    append(Parts, Run).
fold_run(program(_, _, Prefix)-Ancestors, Run, [Call], Definitions0, Definitions) :-
    length(Definitions0, Count),
    atom_concat(Prefix, Count, Name),
    term_variables(Run, Variables),
    Call =.. [Name|Variables],
    copy_term(Call-Run, Head-Conjunction),
    append(Definitions0, [definition(Head, Conjunction, Ancestors)], Definitions).

% Parts, end to end, are at least as general as Run. Splitting keeps the order of the literals.
abstraction(_, Definitions, Run, Parts) :-
    ( reaches(definitions, Definitions) ; is_huge(Run) ),
    !,
    findall([General], ( member(Literal, Run), most_general_goal(Literal, General) ), Parts).
abstraction(Ancestors, _, Run, Parts) :-
    member(Earlier, Ancestors),
    embedding_msg(Earlier, Run, General, [numbers(any), pairing(Pairs)]),
    pairs_values(Pairs, Matched),
    (   Matched == Run
    ->  Parts = [General]
    ;   same_length(Matched, Middle),
        append(Before, Rest, Run),
        append(Middle, After, Rest),
        Middle == Matched
    ->  Parts = [Before, Matched, After]
    ;   maplist(singleton, Run, Parts)
    ).

singleton(Item, [Item]).

is_huge(Literals) :-
    most(tau, Most),
    member(Literal, Literals),
    goal_tau([Literal], Tau),
    Tau > Most.

% A built-in stays in its place, and the goals among its arguments are specialized on their own.
fold_built_in(Context, BuiltIn, Call) -->
    (   { called(BuiltIn, Goal) }
    ->  fold_argument(Context, 0, Goal, Folded),
        { Call = call(Folded) }
    ;   { argument_kinds(BuiltIn, Kinds) }
    ->  { BuiltIn =.. [Name|Arguments] },
        foldl(fold_argument(Context), Kinds, Arguments, Folded),
        { Call =.. [Name|Folded] }
    ;   { Call = BuiltIn }
    ).

fold_argument(Context, Kind, Argument, Folded) -->
    (   { Kind == 0 }
    ->  { literals(Argument, Literals) },
        fold_body(Context, Literals, Calls),
        { comma_list(Folded, Calls) }
    ;   { Folded = Argument }
    ).

% The one move. To bring a consumer next to its producer, it may pass pure literals, if it is proved
% to end with at most one answer once the producer has succeeded.
gather([], _, []).
gather([Producer|Literals], Program, [Producer|Gathered]) :-
    (   append(Between, [Consumer|After], Literals),
        maplist(is_pure(Program), Between),
        keeps_pace(Program, Producer, Consumer)
    ->  append([Consumer|Between], After, Rest)
    ;   Rest = Literals
    ),
    gather(Rest, Program, Gathered).

% By induction on the producer's proof: after each of its clauses, the consumer unfolds without a
% choice to literals that stand to the clause's own as the consumer does to the producer.
keeps_pace(Program, Producer, Consumer) :-
    share_a_variable(Producer, Consumer),
    forall(member(Literal, [Producer, Consumer]),
           ( is_defined(Program, Literal), is_pure(Program, Literal) )),
    copy_term(Producer-Consumer, Pattern),
    most(proof_steps, Steps),
    forall(( resolve(Program, Producer, Body),
             unfold_determinate(Program, Producer-Consumer, Steps, [Consumer-[]], Rest),
             member(Left, Rest) ),
           ( member(Own, Body), subsumes_term(Pattern, Own-Left) )).

% Local control: one step on the first literal, then steps that leave no choice. Each literal
% carries its ancestors, and is left alone once one of them embeds in it.

unfold(Program, Head, [First|Others], Leaf) :-
    step(Program, First-[], Body),
    maplist(with_ancestors([]), Others, Rest),
    append(Body, Rest, Goal),
    most(steps, Steps),
    unfold_determinate(Program, Head, Steps, Goal, Leaf).

unfold_determinate(Program, Head, Steps, Goal, Leaf) :-
    (   Steps > 0,
        \+ reaches(literals, Goal),
        append(Before, [Literal-Ancestors|After], Goal),
        \+ ( member(Ancestor, Ancestors),
             same_functor(Ancestor, Literal),
             term_embeds(Ancestor, Literal, [numbers(magnitude), strict(true)]) ),
        pairs_keys(Before, Passed),
        is_determinate(Program, Head, Passed, Literal),
        \+ is_huge([Literal])
    ->  step(Program, Literal-Ancestors, Body),
        append([Before, Body, After], Next),
        Fewer is Steps - 1,
        unfold_determinate(Program, Head, Fewer, Next, Leaf)
    ;   pairs_keys(Goal, Leaf)
    ).

% A literal that is not pure must not see a binding, or a failure, from its right.
is_determinate(Program, Head, Passed, Literal) :-
    once(( is_defined(Program, Literal) ; can_evaluate(Literal) ; called(Literal, _) )),
    (   maplist(is_pure(Program), Passed)
    ->  findall(x, resolve(Program, Literal, _), Ways),
        Ways \= [_, _|_]
    ;   term_variables(Head-Passed, Visible),
        findall(Visible, resolve(Program, Literal, _), [Afterwards]),
        Afterwards =@= Visible
    ).

step(Program, Literal-Ancestors, Goal) :-
    copy_term(Literal, Ancestor),
    resolve(Program, Literal, Body),
    maplist(with_ancestors([Ancestor|Ancestors]), Body, Goal).

with_ancestors(Ancestors, Literal, Literal-Ancestors).

resolve(program(Clauses, _, _), Literal, Body) :-
    (   called(Literal, Goal)
    ->  literals(Goal, Literals)
    ;   can_evaluate(Literal)
    ->  Literals = [Literal]
    ;   member(Clause, Clauses),
        \+ Clause \= (Literal :- _),
        copy_term(Clause, (Head :- Own)),
        Literals = [Literal = Head|Own]
    ),
    evaluate_guard(Literals, Body).

evaluate_guard(Literals, Rest) :-
    (   Literals = [First|Others],
        can_evaluate(First)
    ->  call(First),
        evaluate_guard(Others, Rest)
    ;   Rest = Literals
    ).
