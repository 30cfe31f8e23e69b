:- module(bench_ilp, [as_goal/2, fragment/2, library_pair/1, molecule_clause/2, transition_case/1]).
:- use_module(library(apply)).
:- use_module(library(generalize)).
:- use_module(library(generalize/ilp)).
:- use_module(library(gensym)).
:- use_module(library(lists)).
:- use_module(library(modules)).
:- use_module(library(prolog_code)).
:- use_module(library(random)).
:- use_module(library(terms)).
:- use_module(library(time)).
:- use_module(library(varnumbers)).
:- use_module('../support/instances').
:- use_module('../support/measure').
:- use_module('../support/peers').

/** <module> Subsumption, reduced lggs and term_msg/3 */

:- public run/1.

run(Options) :-
    phase_transition,
    library_clauses,
    (   molecules(Options, Molecules)
    ->  maplist(molecule_clause, Molecules, Clauses),
        everyday(Molecules, Clauses),
        one_background(Molecules, Clauses),
        reduced_lggs(Clauses)
    ;   true
    ).

answer(Goal, Answer) :-
    (   \+ Goal
    ->  Answer = no
    ;   Answer = yes
    ).

clause_of(Body, (h :- Conjunction)) :-
    comma_list(Conjunction, Body).

% The peer: the specific side is ground, and each literal takes its members in turn.
backtrack([], _).
backtrack([Literal|Literals], Facts) :-
    member(Literal, Facts),
    backtrack(Literals, Facts).

                 /*******************************
                 *     THE PHASE TRANSITION     *
                 *******************************/

% A chain through ten variables, and more literals on random pairs. Each has a predicate of its
% own, with 100 facts. The constants are as many as make one solution the expected number.
transition_case(Literals-Facts) :-
    random_between(15, 30, Count),
    Constants is max(15, min(38, round(100 ** (Count / (2.0 * Count - 10))))),
    findall(Literal, ( between(1, Count, Index), random_literal(Index, Literal) ), Literals),
    findall(Fact, ( member(literal(Name, _, _), Literals), random_fact(Name, Constants, Fact) ), Facts).

random_literal(Index, literal(Name, X, Y)) :-
    atom_concat(p, Index, Name),
    (   Index < 10
    ->  X = Index,
        Y is Index + 1
    ;   randset(2, 10, [X, Y])
    ).

random_fact(Name, Constants, fact(Name, A, B)) :-
    Cells is Constants * Constants,
    randseq(100, Cells, Chosen),
    member(Cell, Chosen),
    divmod(Cell, Constants, Row, B),
    A is Row mod Constants.

as_goal(literal(Name, X, Y), Literal) :- Literal =.. [Name, '$VAR'(X), '$VAR'(Y)].
as_goal(fact(Name, A, B), Literal) :- Literal =.. [Name, A, B].

phase_transition :-
    seeded(24, transition_case(Case), Case, Cases),
    maplist(time_transition_case, Cases, Results),
    forall(member(Answer, [yes, no]),
           (   format(atom(Work), 'subsumption at the phase transition, ~w cases', [Answer]),
               findall(Our-Their, member(times(Answer, Our, Their, _, _), Results), OverList),
               ratio_row(Work, 'backtracking over the list', OverList, 100),
               findall(Our-Their, member(times(Answer, Our, _, Their, _), Results), OverDatabase),
               ratio_row(Work, 'backtracking over indexed facts', OverDatabase, 100),
               findall(Our-Their, member(times(Answer, Our, _, _, Their), Results), Clingo),
               ratio_row(Work, clingo, Clingo, 10)
           )).

time_transition_case(Literals-Facts, times(Answer, Ours, OverList, OverDatabase, Clingo)) :-
    maplist(as_goal, Literals, Numbered),
    varnumbers(Numbered, Body),
    maplist(as_goal, Facts, Ground),
    maplist(clause_of, [Body, Ground], [General, Specific]),
    answer(theta_subsumes(General, Specific), Answer),
    best_seconds(answer(theta_subsumes(General, Specific), Answer), Ours),
    capped(backtrack(Body, Ground), Answer, OverList),
    General = (_ :- Query),
    in_temporary_module(Module, forall(member(Fact, Ground), assertz(Module:Fact)),
                        bench_ilp:capped(Module:Query, Answer, OverDatabase)),
    append(Literals, Facts, Program),
    clingo('subsumption.lp', Program, [[]], 10, Theirs, Clingo),
    agree(clingo, Answer, Theirs).

% A run that reaches the cap counts as the cap.
capped(Goal, Answer, Seconds) :-
    seconds(catch(call_with_time_limit(2, answer(Goal, Theirs)), time_limit_exceeded, Theirs = unfinished),
            Seconds),
    agree(backtracking, Answer, Theirs).

                 /*******************************
                 *           MOLECULES          *
                 *******************************/

molecule_clause(Molecule, Clause) :-
    copy_term(Molecule, Ground),
    term_variables(Ground, Atoms),
    maplist(gensym(atom), Atoms),
    clause_of(Ground, Clause).

% Five connected literals of some molecule, in the order in which a learner would add them.
fragment(Molecules, Fragment) :-
    random_member(Molecule, Molecules),
    random_select(First, Molecule, Rest),
    grow(4, [First], Rest, Fragment).

grow(0, Fragment, _, Fragment) :- !.
grow(Count, Part, Others, Fragment) :-
    random_permutation(Others, Shuffled),
    term_variables(Part, Atoms),
    select(Literal, Shuffled, Rest),
    member(Atom, Atoms),
    arg(_, Literal, Argument),
    Argument == Atom,
    !,
    append(Part, [Literal], Larger),
    Left is Count - 1,
    grow(Left, Larger, Rest, Fragment).

everyday(Molecules, Clauses) :-
    seeded(40, fragment(Molecules, Fragment), Fragment, Fragments),
    findall(Facts, ( member((_ :- Body), Clauses), comma_list(Body, Facts) ), Lists),
    maplist(time_fragment(Clauses, Lists), Fragments, Pairs),
    length(Clauses, Count),
    format(atom(Work), 'subsumption of a 5-literal clause against ~d molecules', [Count]),
    ratio_row(Work, 'backtracking over the list', Pairs, 1).

time_fragment(Clauses, Lists, Fragment, Ours-Theirs) :-
    clause_of(Fragment, General),
    OurGoal = findall(A, ( member(Clause, Clauses), answer(theta_subsumes(General, Clause), A) ), OurAnswers),
    TheirGoal = findall(A, ( member(Facts, Lists), answer(backtrack(Fragment, Facts), A) ), TheirAnswers),
    \+ \+ ( OurGoal, TheirGoal, agree(backtracking, OurAnswers, TheirAnswers) ),
    best_seconds(forall(member(Clause, Clauses), \+ \+ ignore(theta_subsumes(General, Clause))), Ours),
    best_seconds(forall(member(Facts, Lists), \+ \+ ignore(backtrack(Fragment, Facts))), Theirs).

% All molecules in one goal, each fact tagged with the number of its molecule.
one_background(Molecules, Clauses) :-
    findall(Fact, ( nth1(N, Clauses, (_ :- Body)), comma_list(Body, Own), member(Plain, Own), tagged(N, Plain, Fact) ), Facts),
    prepare_goal(Facts, Handle),
    seeded(100, tagged_fragment(Molecules, Query), Query, Queries),
    forall(member(Query, Queries),
           (   answer(generalizes(Query, Handle), Ours),
               answer(backtrack(Query, Facts), Theirs),
               agree(backtracking, Ours, Theirs)
           )),
    best_seconds(forall(member(Query, Queries), ignore(generalizes(Query, Handle))), Prepared),
    best_seconds(forall(member(Query, Queries), ignore(generalizes(Query, Facts))), Unprepared),
    maplist(length, [Queries, Facts], [QueryCount, FactCount]),
    maplist(duration, [Prepared, Unprepared], [PreparedText, UnpreparedText]),
    row('prepare_goal/2', '~d queries against ~D facts take ~w with a handle, ~w without: ~0fx',
        [QueryCount, FactCount, PreparedText, UnpreparedText, Unprepared / Prepared]).

tagged(Tag, Literal, Tagged) :-
    Literal =.. [Name|Arguments],
    Tagged =.. [Name, Tag|Arguments].

tagged_fragment(Molecules, Query) :-
    fragment(Molecules, Fragment),
    length(Molecules, Count),
    random_between(1, Count, Tag),
    maplist(tagged(Tag), Fragment, Query).

reduced_lggs(Clauses) :-
    seeded(50, random_pair(Clauses, Pair), Pair, Pairs),
    maplist(time_lgg, Pairs, Results),
    findall(Raw, member(lgg(Raw, _, _, _), Results), Raws),
    findall(Size, member(lgg(_, Size, _, _), Results), Sizes),
    findall(Time, member(lgg(_, _, Time, _), Results), Times),
    findall(x, member(lgg(_, _, _, optimal), Results), Finished),
    maplist(median, [Raws, Sizes, Times], [Raw, Size, Median]),
    max_list(Times, Worst),
    maplist(duration, [Median, Worst], [MedianText, WorstText]),
    length(Finished, Count),
    row('reduced lgg of two molecules', '~D literals to ~D (medians); median ~w, worst ~w; ~d of 50 finish in 10 s',
        [Raw, Size, MedianText, WorstText, Count]).

time_lgg(First-Second, lgg(RawSize, Size, Seconds, Status)) :-
    seconds(lgg(First, Second, Reduced, [time_limit(10), status(Status)]), Seconds),
    lgg(First, Second, Raw, [reduce(false)]),
    answer(maplist(theta_subsumes, [Reduced, Reduced, Raw], [First, Second, Reduced]), Equivalent),
    agree('the reduced lgg is an lgg', Equivalent, yes),
    maplist(body_size, [Raw, Reduced], [RawSize, Size]).

body_size((_ :- Body), Size) :-
    comma_list(Body, Literals),
    length(Literals, Size).

                 /*******************************
                 *        LIBRARY CLAUSES       *
                 *******************************/

% Each clause with the next of its predicate.
library_pair(First-Second) :-
    member(Library, [lists, apply, assoc, rbtrees, ugraphs, clpfd, prolog_xref, prolog_colour]),
    absolute_file_name(library(Library), File, [file_type(prolog), access(read)]),
    use_module(File, []),
    module_property(Module, file(File)),
    current_predicate(_, Module:Head),
    \+ predicate_property(Module:Head, imported_from(_)),
    \+ predicate_property(Module:Head, foreign),
    findall((Head :- Body), clause(Module:Head, Body), Clauses),
    nextto(First, Second, Clauses).

library_clauses :-
    findall(Pair, library_pair(Pair), Pairs),
    forall(member(First-Second, Pairs),
           (   term_msg(First, Second, Ours),
               term_subsumer(First, Second, Theirs),
               answer(Ours =@= Theirs, Same),
               agree(term_subsumer/3, yes, Same)
           )),
    length(Pairs, Count),
    best_seconds(forall(member(First-Second, Pairs), term_subsumer(First, Second, _)), Peer),
    best_seconds(forall(member(First-Second, Pairs), term_msg(First, Second, _)), Plain),
    best_seconds(forall(member(First-Second, Pairs), term_msg(First, Second, _, [keep_shared(true)])), Keeping),
    format(atom(Work), 'term_msg/3 on ~D pairs of library clauses', [Count]),
    ratio_row(Work, 'term_subsumer/3', [Plain-Peer], 3),
    ratio_row('term_msg/4 with keep_shared(true) on the same', 'term_subsumer/3', [Keeping-Peer], 3).
