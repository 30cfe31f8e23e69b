:- module(bench_coverage, [drawn/3]).
:- use_module(library(apply)).
:- use_module(library(generalize)).
:- use_module(library(generalize/ilp)).
:- use_module(library(generalize/modes)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(prolog_code)).
:- use_module(library(random)).
:- use_module(library(solution_sequences)).
:- use_module('../support/learning_problems').
:- use_module('../support/measure').

/** <module> coverage/4 against call/1, and armg/4 against a loop over theta_subsumes/2 */

:- public run/1.
:- dynamic hypothesis/1, directed/2, acts_in/2, genre/2.

run(Options) :-
    large_background,
    findall(Kind-Pair, ( learning_problem(Options, Name, Problem), race(Kind, Name, Problem, Pair) ), Races),
    forall(( work(Kind, Work, Peer, Target), findall(Pair, member(Kind-Pair, Races), Pairs), Pairs \== [] ),
           ratio_row(Work, Peer, Pairs, Target)).

work(short, 'clauses of 2 to 6 literals', 'call/1', 3).
work(long,  'clauses of 30 literals or more', 'call/1', 10).
work(armg,  'armg/4 of 30 literals or more', 'a loop over theta_subsumes/2', 10).

% The times are sums over 12 clauses.
race(Kind, Name, Problem, Ours-Theirs) :-
    set_random(seed(1)),
    findall(Atom, member(example(Atom, _, _), Problem.examples), All),
    random_permutation(All, Shuffled),
    prefix(300, Shuffled, Examples),
    work(Kind, Work, Peer, _),
    findall(Clause, limit(12, ( between(1, 40, _), drawn(Kind, Problem, Clause) )), Clauses),
    Clauses \== [],
    maplist(times(Kind, Problem, Examples), Clauses, Pairs),
    pairs_keys_values(Pairs, OurTimes, TheirTimes),
    maplist(sum_list, [OurTimes, TheirTimes], [Ours, Theirs]),
    format(atom(Row), '~w, ~w', [Name, Work]),
    ratio_row(Row, Peer, [Ours-Theirs], 1).

prefix(Most, List, Prefix) :-
    findall(Item, limit(Most, member(Item, List)), Copy),
    same_length(Copy, Prefix),
    append(Prefix, _, List).

                 /*******************************
                 *           CLAUSES            *
                 *******************************/

% A short clause is a few linked literals of a bottom clause; a long one is its armg for a second example.
drawn(short, Problem, (Head :- Body)) :-
    bottom(Problem, Head, Literals),
    random_between(2, 6, Size),
    linked(Size, Problem, Head, Literals, Chosen),
    Chosen = [_, _|_],
    comma_list(Body, Chosen).
drawn(long, Problem, General) :-
    bottom(Problem, Head, All),
    prefix(250, All, Literals),
    positive(Problem, Example),
    armg(Problem.module:(Head :- Literals), Problem.facts, Example, General, [modes(Problem.modes)]),
    General = (_ :- Body),
    comma_list(Body, Kept),
    length(Kept, Size),
    Size >= 30.
% The peer is syntactic, so rules are left out.
drawn(armg, Problem, (Head :- Literals)) :-
    bottom(Problem, Head, All),
    include(is_looked_up(Problem.facts), All, Plain),
    prefix(250, Plain, Literals),
    length(Literals, Size),
    Size >= 30.

is_looked_up(Facts, Literal) :-
    functor(Literal, Name, Arity),
    functor(Any, Name, Arity),
    generalizes([Any], Facts).

positive(Problem, Example) :-
    findall(Atom, member(example(Atom, 1, _), Problem.examples), Positives),
    random_member(Example, Positives).

bottom(Problem, Head, Literals) :-
    positive(Problem, Example),
    bottom_clause(Problem.module:Example, Problem.modes, (Head :- Body), Problem.saturation),
    comma_list(Body, Literals).

linked(Size, Problem, Known, Literals, Chosen) :-
    term_variables(Known, Variables),
    (   Size > 0,
        random_permutation(Literals, Shuffled),
        select(Literal, Shuffled, Rest),
        has_inputs(Problem.modes, Variables, Literal)
    ->  Chosen = [Literal|More],
        Fewer is Size - 1,
        linked(Fewer, Problem, Variables-Literal, Rest, More)
    ;   Chosen = []
    ).

has_inputs(Modes, Variables, Literal) :-
    functor(Literal, Name, Arity),
    functor(Atom, Name, Arity),
    member(modeb(_, Atom), Modes),
    forall(( arg(I, Atom, +_), arg(I, Literal, Input) ), is_among(Variables, Input)),
    !.

is_among(Variables, Variable) :-
    member(Known, Variables),
    Known == Variable,
    !.

                 /*******************************
                 *            RACES             *
                 *******************************/

times(armg, Problem, _, Clause, Ours-Theirs) :-
    !,
    positive(Problem, Example),
    Facts = Problem.facts,
    armg(Clause, Facts, Example, General),
    armg_by_subsumption(Clause, (Example :- Facts), Kept),
    ( General = (_ :- Body) -> comma_list(Body, Literals) ; Literals = [] ),
    agree('the loop', Literals, Kept),
    best_seconds(armg(Clause, Facts, Example, _), Ours),
    best_seconds(armg_by_subsumption(Clause, (Example :- Facts), _), Theirs).
times(_, Problem, Examples, Clause, Times) :-
    coverage_times(Problem.module, Clause, Problem.facts, Examples, Times).

% Where call/1 thrashes, it counts only until its cut-off.
coverage_times(Module, (Head :- Body), Facts, Examples, Ours-Theirs) :-
    retractall(hypothesis(_)),
    assertz((hypothesis(Head) :- Module:Body)),
    coverage(Module:(Head :- Body), Facts, Examples, Covered),
    maplist(capped_verdict, Examples, Verdicts),
    foldl(checked_example, Examples, Verdicts, Covered, []),
    (   memberchk(unfinished, Verdicts)
    ->  best_seconds(maplist(capped_verdict, Examples, _), Theirs)
    ;   best_seconds(called(Examples, _), Theirs)
    ),
    best_seconds(coverage(Module:(Head :- Body), Facts, Examples, _), Ours).

called([], []).
called([Example|Examples], Covered) :-
    (   hypothesis(Example)
    ->  Covered = [Example|Rest]
    ;   Covered = Rest
    ),
    called(Examples, Rest).

capped_verdict(Example, Verdict) :-
    (   call_with_inference_limit(hypothesis(Example), 20 000, Result)
    ->  ( Result == inference_limit_exceeded -> Verdict = unfinished ; Verdict = yes )
    ;   Verdict = no
    ).

checked_example(Example, Verdict, Covered, Rest) :-
    (   Covered = [Example|Rest]
    ->  agree(call/1, yes, Verdict)
    ;   Rest = Covered,
        agree(call/1, no, Verdict)
    ).

armg_by_subsumption((Head :- Literals), Specific, Kept) :-
    foldl(kept_if_subsuming(Head, Specific), Literals, [], Covering),
    linked_to(Head, Covering, Kept).

kept_if_subsuming(Head, Specific, Literal, Kept0, Kept) :-
    append(Kept0, [Literal], Longer),
    ( theta_subsumes((Head :- Longer), Specific) -> Kept = Longer ; Kept = Kept0 ).

% One pass over the literals for each layer of the clause.
linked_to(Term, Literals, Linked) :-
    term_variables(Term, Known),
    findall(Marks, ( maplist(term_variables, Literals, Own), maplist(=(known), Known), maplist(mark, Own, Marks) ), [Marks]),
    foldl(if_marked, Marks, Literals, Near, []),
    term_variables(Known-Near, More),
    ( More == Known -> Linked = Near ; linked_to(More, Literals, Linked) ).

mark(Variables, Mark) :-
    ( is_among(Variables, known) -> Mark = true ; Mark = false ).

if_marked(true, Literal, [Literal|Rest], Rest).
if_marked(false, _, Rest, Rest).

                 /*******************************
                 *      A LARGE BACKGROUND      *
                 *******************************/

% Made-up films: each has a director, five actors and a genre.
film_fact(Fact) :-
    set_random(seed(1)),
    between(1, 300 000, Number),
    atom_concat(film, Number, Film),
    (   random_name(person, 40 000, Person), Fact = directed(Person, Film)
    ;   between(1, 5, _), random_name(person, 200 000, Person), Fact = acts_in(Person, Film)
    ;   random_name(genre, 20, Genre), Fact = genre(Film, Genre)
    ).

random_name(Kind, Count, Name) :-
    random_between(1, Count, Number),
    atom_concat(Kind, Number, Name).

large_background :-
    findall(Fact, film_fact(Fact), Facts),
    length(Facts, Count),
    findall(worked_with(Director, Actor), limit(5700, film_pair(Facts, Director, Actor)), Examples),
    Body = (directed(D, F), acts_in(A, F), genre(F, genre1)),
    Clause = (worked_with(D, A) :- Body),
    added_megabytes(( prepare_goal(Facts, Handle), coverage(Clause, Handle, Examples, _) ), Ours),
    added_megabytes(( maplist(assertz, Facts), forall(member(worked_with(D, A), Examples), ignore(Body)) ), Theirs),
    coverage_times(bench_coverage, Clause, Handle, Examples, Times),
    format(atom(Work), 'a 3-literal rule, 5,700 examples, ~D facts', [Count]),
    ratio_row(Work, 'call/1', [Times], 1),
    verdict(Ours < Theirs, Verdict),
    row('their handle with its indexes', '~0f MB against ~0f MB for the asserted facts, ~w', [Ours, Theirs, Verdict]),
    maplist(retractall, [directed(_, _), acts_in(_, _), genre(_, _)]).

% Half of the pairs are from one film.
film_pair(Facts, Director, Actor) :-
    nextto(directed(Director, _), acts_in(Own, _), Facts),
    maybe(0.02),
    ( maybe -> Actor = Own ; random_name(person, 200 000, Actor) ).

:- meta_predicate added_megabytes(0, -).

added_megabytes(Goal, Megabytes) :-
    resident_megabytes(Before),
    once(Goal),
    resident_megabytes(After),
    Megabytes is After - Before.

% What the process holds once all that is free has gone back to the system.
resident_megabytes(Megabytes) :-
    peak_megabytes(true, Megabytes).
