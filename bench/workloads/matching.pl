:- module(workloads_matching, []).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(generalize)).
:- use_module(library(generalize/ilp)).
:- use_module(library(generalize/terms)).
:- use_module(library(lists)).
:- use_module(library(prolog_code)).
:- use_module(library(random)).
:- use_module(library(solution_sequences)).
:- use_module(library(varnumbers)).
:- use_module('../suites/coverage', [drawn/3]).
:- use_module('../suites/ilp', [as_goal/2, fragment/2, library_pair/1, molecule_clause/2, transition_case/1]).
:- use_module('../suites/subgraph', [case/3, goal_of_variables/2]).
:- use_module('../support/graph_goals').
:- use_module('../support/graphs').
:- use_module('../support/instances').
:- use_module('../support/learning_problems').

/** <module> Workloads for subsumption, coverage, armg, reduction and the constraint solver */

:- public workload/4, count/3, maps/4, covers/6, kept/5, size_of/3, near/2, slow_step/2.

workload(Name, Techniques, Options, Calls) :-
    (   small_calls(Name, Techniques, Options, Calls)
    ;   learning(Name, Techniques, Options, Calls)
    ;   question(Name, Techniques, Extra, Generator),
        call(Generator, Cases),
        findall(call(O, workloads_matching:maps(General, Specific, All, Value), Value),
                ( member(General-Specific, Cases), append(Extra, O, All) ),
                Calls)
    ;   other(Name, Techniques, Options, Calls)
    ).

one_call(O, Goal, Value, [call(O, workloads_matching:Goal, Value)]).

count(Times, Goal, proved(Count)) :-
    aggregate_all(count, ( between(1, Times, _), Goal ), Count).

maps(General, Specific, Options, proved(Answer)) :-
    ( generalizes(General, Specific, Options) -> Answer = yes ; Answer = no ).

size_of(Goal, Clause, Value) :-
    call(Goal, [status(Status)]),
    Clause = (_ :- Body),
    comma_list(Body, Literals),
    length(Literals, Size),
    ( Status == optimal -> Value = proved(Size) ; Score is -Size, Value = early(Score) ).

                 /*******************************
                 *          SMALL CALLS         *
                 *******************************/

% These always end, and a limit would take longer to read than they take to run.
small_calls('fragments in molecules', [direct_subsumption], Options, Calls) :-
    molecules(Options, Molecules),
    maplist(molecule_clause, Molecules, Clauses),
    findall(Facts, ( member((_ :- Body), Clauses), comma_list(Body, Facts) ), Lists),
    seeded(40, fragment(Molecules, Fragment), Fragment, Fragments),
    one_call(_, count(2, ( member(Small, Fragments), member(Large, Lists), generalizes(Small, Large) ), Value),
             Value, Calls).
small_calls(Name, Techniques, _, Calls) :-
    findall(First-Second, library_pair(First-Second), Pairs),
    member(Name-Techniques-Goal,
           [ 'msgs of library clauses'-[direct_msg]-term_msg(A, B, _),
             'embeddings of library clauses'-[direct_embedding]-embedding_msg([p(A)], [p(B)], _),
             'library clauses, with substitutions'-[list_scan]-theta_subsumes(A, A, [substitution(_)])
           ]),
    one_call(_, count(30, ( member(A-B, Pairs), Goal ), Value), Value, Calls).
small_calls('a goal of 16 literals in itself, injective', [list_scan], _, Calls) :-
    seeded(50, flat_goal(16, Goal), Goal, Goals),
    one_call(_, count(200, ( member(Goal, Goals), generalizes(Goal, Goal, [injective(true)]) ), Value), Value, Calls).
small_calls('three literals in 40, with substitutions', [list_scan], _, Calls) :-
    seeded(50, ( flat_goal(40, Goal), Goal = [A, B, C|_], copy_term([A, B, C], Part) ), Part-Goal, Pairs),
    one_call(_, count(100, ( member(Small-Large, Pairs), generalizes(Small, Large, [substitution(_)]) ), Value), Value, Calls).
small_calls('a path with a last literal that matches nothing', [unmatched_literal], _, Calls) :-
    shape_goal(path(10), Path),
    last(Path, e(X, _)),
    append(Path, [e(X, X)], General),
    random_graph(6, 1, Edges),
    graph_goal(Edges, Specific),
    one_call(_, count(3000, generalizes(General, Specific, [injective(true)]), Value), Value, Calls).

                 /*******************************
                 *           LEARNING           *
                 *******************************/

learning(Name, Techniques, Options, Calls) :-
    member(Data, [mutagenesis, carcinogenesis, zendo]),
    learning_problem(Options, Data, Problem),
    findall(Atom, limit(300, member(example(Atom, _, _), Problem.examples)), Examples),
    learning_task(Data, Kind, Phrase, Techniques),
    format(atom(Name), '~w, ~w', [Data, Phrase]),
    set_random(seed(1)),
    learning_calls(Kind, Problem, Examples, Calls).

learning_task(_, short, 'short clauses', [batch_search, fact_indexes, join_ordering, backtracking]).
learning_task(_, long, 'long clauses', [join_ordering, backjumping, previews, tabulation]).
learning_task(_, armg, armg, [armg_witness, armg_probe]).
learning_task(Data, rlgg, 'rlggs with modes', [reach]) :-
    memberchk(Data, [mutagenesis, zendo]).

learning_calls(rlgg, Problem, Examples, Calls) :-
    !,
    Facts = Problem.facts,
    Modes = Problem.modes,
    findall(call(O, workloads_matching:size_of(limited(rlgg(A, B, Facts, C), [modes(Modes), depth(2)|O]), C, Value), Value),
            ( between(1, 5, _), random_pair(Examples, A-B) ),
            Calls).
learning_calls(Kind, Problem, Examples, Calls) :-
    findall(Problem.module:Clause, limit(8, ( between(1, 20, _), drawn(Kind, Problem, Clause) )), Clauses),
    Clauses \== [],
    (   Kind == armg
    ->  findall(Example, limit(10, member(Example, Examples)), Few),
        one_call(O, kept(Clauses, Problem.facts, Few, O, Value), Value, Calls)
    ;   ( Kind == short -> Times = 60 ; Times = 4 ),
        one_call(O, covers(Times, Clauses, Problem.facts, Examples, O, Value), Value, Calls)
    ).

:- public limited/3.

limited(Goal, Options, More) :-
    append(More, Options, All),
    call(Goal, All).

covers(Times, Clauses, Facts, Examples, Options, proved(Counts)) :-
    findall(Count,
            ( between(1, Times, _), member(Clause, Clauses), coverage(Clause, Facts, Examples, Covered, Options), length(Covered, Count) ),
            Counts).

kept(Clauses, Facts, Examples, Options, proved(Generals)) :-
    findall(General, ( member(Clause, Clauses), member(Example, Examples), armg(Clause, Facts, Example, General, Options) ),
            Generals).

                 /*******************************
                 *        HARD QUESTIONS        *
                 *******************************/

% question(Name, Techniques, Options, Generator)
question('the phase transition', [tabulation], [], transitions).
question('4-colourings of G(110, 0.082)', [parallel_merging, orbit_pruning, complete_search], [],
         graphs(4, apart(random_graph(110, 0.082), random_graph(4, 1)))).
question('3-colourings of G(250, 0.018)', [failure_weights], [],
         graphs(3, apart(random_graph(250, 0.018), random_graph(3, 1)))).
question('4-colourings of 12 copies of a graph', [network_parts], [],
         graphs(4, apart(copies(12, random_graph(90, 0.087)), random_graph(4, 1)))).
question('a shuffled copy of a sparse graph', [copy_match], [], shuffled_copy(scale_free(1500, 2))).
question('regions of meshes', [table_sharing], [injective(true)], graphs(3, own(lattice(triangles, 40), 80))).
question('regions of meshes with a chord', [value_degrees, lazy_propagation], [injective(true)],
         graphs(3, chord(holed(cubes, 10), 60))).
question('a grid in G(500, 0.015)', [common_neighbours], [injective(true)],
         graphs(3, apart(lattice(squares, 4), random_graph(500, 0.015)))).
question('a cycle of 100 in G(150, 0.035)', [restarts], [injective(true)],
         graphs(10, apart(workloads_matching:cycle(100), random_graph(150, 0.035)))).
question('G(13, 0.75) in G(150, 0.45)', [value_order], [injective(true)],
         graphs(10, apart(random_graph(13, 0.75), random_graph(150, 0.45)))).
question('G(12, 0.7) in G(100, 0.3)', [complete_search, lazy_propagation], [injective(true)],
         graphs(3, apart(random_graph(12, 0.7), random_graph(100, 0.3)))).
question('G(20, 0.3) in G(20, 0.6)', [hall_sets], [injective(true)],
         graphs(6, apart(random_graph(20, 0.3), random_graph(20, 0.6)))).
question('K12 in G(150, 0.5)', [clique_bound], [injective(true)],
         graphs(3, apart(random_graph(12, 1), random_graph(150, 0.5)))).
question('8 squares in 7 copies of K7', [orbit_pruning], [injective(true)],
         graphs(1, apart(copies(8, lattice(squares, 2)), copies(7, random_graph(7, 1))))).
question('17 squares in a grid', [packing_bound], [injective(true)],
         graphs(1, apart(copies(17, lattice(squares, 2)), lattice(squares, 9)))).
question('a path too long for a layered graph', [root_consistency], [injective(true)], layered).
question('2,000 literals with a variable each', [row_rotation], [injective(true)], loose_literals(2000)).
question('a colouring beside a long chain', [single_rows], [], beside_a_chain(3000)).

:- public transitions/1, graphs/3, cycle/2, shuffled_copy/2, layered/1, loose_literals/2, beside_a_chain/2.

transitions(Cases) :-
    seeded(8, transition_case(Case), Case, Drawn),
    findall(General-Specific,
            (   member(Literals-Facts, Drawn),
                maplist(maplist(as_goal), [Literals, Facts], [Numbered, Specific]),
                varnumbers(Numbered, General)
            ),
            Cases).

graphs(Count, Kind, Cases) :-
    findall(Case, ( case(Count, Kind, Graphs), as_question(Graphs, Case) ), Cases).

as_question(Pattern-Target, General-Specific) :-
    goal_of_variables(Pattern, General),
    graph_goal(Target, Specific).

cycle(Length, Edges) :-
    findall(A-B, ( between(1, Length, A), B is A mod Length + 1 ), Edges).

shuffled_copy(Graph, [General-Specific]) :-
    call(Graph, Edges),
    goal_of_variables(Edges, General),
    copy_term(General, Copy),
    random_permutation(Copy, Specific).

layered([General-Specific]) :-
    shape_goal(path(30), General),
    findall(e(Layer:A, Next:B),
            ( between(1, 29, Layer), succ(Layer, Next), between(1, 40, A), between(1, 40, B), maybe(0.3) ),
            Specific).

loose_literals(Count, [General-Specific]) :-
    findall(p(_), between(1, Count, _), General),
    findall(p(N), between(0, Count, N), Specific).

beside_a_chain(Length, [[start(First)|General]-[start(1)|Specific]]) :-
    length(Links, Length),
    foldl(link, Links, First, _),
    findall(next(N, M), ( between(1, Length, N), succ(N, M) ), Chain),
    graphs(1, apart(random_graph(90, 0.1), random_graph(4, 1)), [Graph-Colours]),
    append(Links, Graph, General),
    append(Chain, Colours, Specific).

link(next(From, To), From, To).

                 /*******************************
                 *     RULES AND BACKGROUNDS    *
                 *******************************/

other('2,000 colourings of G(50, 0.14)', [table_pruning], _, Calls) :-
    graphs(3, apart(random_graph(50, 0.14), random_graph(4, 1)), Cases),
    findall(call(O, workloads_matching:count(1, limit(2000, each_substitution(General, Specific, _, O)), Value), Value),
            member(General-Specific, Cases),
            Calls).
other('chains in 200,000 random arcs', [batch_search], _, Calls) :-
    findall(e(A, B), ( between(1, 200 000, _), random_between(1, 100 000, A), random_between(1, 100 000, B) ), Facts),
    prepare_goal(Facts, Handle),
    findall(h(N), between(1, 5000, N), Examples),
    one_call(O, covers(10, [(h(X) :- e(X, Y), e(Y, Z), e(Z, W), e(W, X))], Handle, Examples, O, Value), Value, Calls).
other('a slow rule on few values', [remembered_answers], _, Calls) :-
    findall(size(N, Size), ( between(1, 2000, N), Size is N mod 20 ), Facts),
    findall(h(N), member(size(N, _), Facts), Examples),
    one_call(O, covers(10, [(h(X) :- size(X, S), slow_step(S, _))], Facts, Examples, O, Value), Value, Calls).
other('cliques in one of 400 graphs', [table_narrowing], _, Calls) :-
    findall((Copy:A)-(Copy:B), ( between(1, 400, Copy), random_graph(14, 0.6, Own), member(A-B, Own) ), Edges),
    graph_goal(Edges, Facts),
    prepare_goal(Facts, Handle),
    random_graph(7, 1, Clique),
    goal_of_variables(Clique, Body),
    Body = [e(X, _)|_],
    findall(h(Copy:1), between(1, 20, Copy), Examples),
    one_call(O, covers(10, [(h(X) :- Body)], Handle, Examples, O, Value), Value, Calls).
other('a constant that most facts have', [sampling], _, Calls) :-
    findall(Fact, skewed_fact(Fact), Facts),
    findall(h(N), between(1, 300, N), Examples),
    prepare_goal(Facts, Handle),
    one_call(O, covers(10, [(h(X) :- kind(Y, common), owns(X, Y), rare(Y))], Handle, Examples, O, Value), Value, Calls).
other('rlggs in a background of 300 facts', [background_drop], _, Calls) :-
    findall(e(N, M), ( between(1, 300, N), random_between(1, 600, M) ), Facts),
    one_call(O, size_of(limited(rlgg(h(1), h(2), Facts, C), O), C, Value), Value, Calls).
other(Name, [Technique], _, Calls) :-
    member(Name-Technique-Part, [ 'a clause with 12,000 loose literals'-loose_folding-[has(X, _)],
                                  'a clause with 6,000 like branches'-branch_folding-[has(X, Y), red(Y)]
                                ]),
    length(Part, Size),
    Count is 12000 // Size,
    findall(X-Part, between(1, Count, _), Copies),
    maplist(part_of(Owner), Copies, Parts),
    append(Parts, Body),
    one_call(O, size_of(limited(reduce_clause((h(Owner) :- Body), C), O), C, Value), Value, Calls).

part_of(Owner, Owner-Part, Part).

skewed_fact(Fact) :-
    between(1, 6000, N),
    (   ( N mod 2 =:= 0 -> Fact = kind(N, common) ; Fact = kind(N, N) )
    ;   Owner is N mod 300 + 1, Fact = owns(Owner, N)
    ;   Other is -N, Fact = rare(Other)
    ).

near(A, B) :-
    abs(A - B) < 10.

slow_step(Size, Sum) :-
    Last is 100 + Size,
    numlist(1, Last, Numbers),
    sum_list(Numbers, Sum).
