:- module(bench_subgraph, [case/3, goal_of_variables/2]).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(generalize)).
:- use_module(library(lists)).
:- use_module(library(option)).
:- use_module(library(ordsets)).
:- use_module(library(pairs)).
:- use_module(library(ugraphs)).
:- use_module(library(varnumbers)).
:- use_module('../support/graphs').
:- use_module('../support/instances').
:- use_module('../support/measure').
:- use_module('../support/peers').

/** <module> Injective generalizes/3 against the Glasgow Subgraph Solver

Our time is the whole call. Glasgow's is the one that it reports, which leaves out starting it and
reading its files. A run of either that reaches the cap counts as the cap.
*/

:- public run/1.

cap(10).

run(Options) :-
    (   option(glasgow(Glasgow), Options)
    ->  findall(Family-Runs, family_runs(Glasgow, family, Family, Runs), Families),
        findall(Family-Runs, family_runs(Glasgow, further_family, Family, Runs), Further),
        forall(relation(Relation), report(Relation, Families, Further))
    ;   true
    ).

% The target's vertices are numbers under the first, which is the default, and variables under the second.
relation(substitution).
relation(renaming).

:- public family/2, further_family/2.

family_runs(Glasgow, Table, Family, Runs) :-
    call(Table, Family, Kinds),
    findall(Run, ( member(Count-Kind, Kinds), case(Count, Kind, Case), time_case(Glasgow, Case, Run) ), Runs).

report(Relation, Families, Further) :-
    maplist(family_ratio(Relation), Families, Ratios),
    geometric_mean(Ratios, Mean),
    verdict(Mean >= 1, Verdict),
    format(atom(Work), 'injective ~w, the geometric mean of the families', [Relation]),
    row(Work, '~1fx, target 1x, ~w', [Mean, Verdict]),
    maplist(family_ratio(Relation), Further, _).

family_ratio(Relation, Family-Runs, Ratio) :-
    findall(Times, member(run(Relation, _, Times), Runs), Pairs),
    format(atom(Work), 'injective ~w, ~w', [Relation, Family]),
    ratio_row(Work, 'Glasgow', Pairs, 0.33),
    findall(Each, ( member(Ours-Theirs, Pairs), Each is Theirs / Ours ), Ratios),
    geometric_mean(Ratios, Ratio),
    min_list(Ratios, Worst),
    aggregate_all(count, member(run(Relation, yes, _), Runs), Yes),
    aggregate_all(count, member(run(Relation, no, _), Runs), No),
    row('of those', '~d are yes and ~d no; the worst is ~2fx', [Yes, No, Worst]).

% How many cases of each kind. A pattern is from its target, and then the answer is yes; or it is
% from another graph of that kind, or has a chord, and then it is mostly no.
family(meshes,
       [ 2-own(lattice(triangles, 40), 80), 2-other(lattice(triangles, 40), 80),
         2-own(holed(squares, 40), 100), 2-chord(holed(squares, 40), 60),
         2-own(holed(cubes, 10), 100), 2-chord(holed(cubes, 10), 60)
       ]).
family('scale-free',
       [ 3-most(scale_free(200, 5), 180), 3-most(scale_free(600, 5), 540),
         3-own(scale_free(1000, 3), 40), 3-other(scale_free(300, 3), 100)
       ]).
family('Delaunay',
       [ 2-own(delaunay(1000), 30), 2-other(delaunay(1000), 30),
         2-own(delaunay(4000), 150), 2-other(delaunay(4000), 150)
       ]).
family('G(20, 0.5) in G(150, 0.3)', [3-apart(random_graph(20, 0.5), random_graph(150, 0.3))]).
family('K12 in G(150, 0.5)', [5-apart(random_graph(12, 1), random_graph(150, 0.5))]).

% These stay out of the mean.
further_family('G(12, 0.7) in G(100, 0.3)', [3-apart(random_graph(12, 0.7), random_graph(100, 0.3))]).
further_family('a grid of 8 by 8 in one of 6 by 6 by 6', [1-apart(lattice(squares, 8), lattice(cubes, 6))]).
further_family('8 squares in 7 copies of K7', [1-apart(copies(8, lattice(squares, 2)), copies(7, random_graph(7, 1)))]).
further_family('17 squares in a grid of 9 by 9', [1-apart(copies(17, lattice(squares, 2)), lattice(squares, 9))]).

case(Count, Kind, Pattern-Target) :-
    seeded(Count, ( graphs(Kind, Small, Large), maplist(shuffled, [Small, Large], Graphs) ), Graphs, Cases),
    member([Pattern, Target], Cases).

graphs(own(Graph, Size), Pattern, Target) :-
    call(Graph, Target),
    region(Target, Size, Pattern).
graphs(other(Graph, Size), Pattern, Target) :-
    graphs(own(Graph, Size), Pattern, _),
    call(Graph, Target).
graphs(chord(Graph, Size), Pattern, Target) :-
    graphs(own(Graph, Size), Region, Target),
    with_chord(Region, Pattern).
graphs(most(Graph, Size), Pattern, Target) :-
    graphs(own(Graph, Size), Region, Target),
    thinned(Region, 0.9, Pattern).
graphs(apart(Small, Large), Pattern, Target) :-
    call(Small, Pattern),
    call(Large, Target).

:- public copies/3, holed/3.

copies(Count, Graph, Edges) :-
    call(Graph, Block),
    findall((Copy:A)-(Copy:B), ( between(1, Count, Copy), member(A-B, Block) ), Edges).

holed(Kind, Side, Edges) :-
    lattice(Kind, Side, Whole),
    thinned(Whole, 0.95, Edges).

time_case(Glasgow, Pattern-Target, run(Relation, OurAnswer, Ours-Theirs)) :-
    glasgow(Glasgow, Pattern, Target, TheirAnswer, Theirs),
    relation(Relation),
    ours(Relation, Pattern, Target, OurAnswer, Ours),
    (   OurAnswer == unfinished
    ->  true
    ;   agree('Glasgow', OurAnswer, TheirAnswer)
    ).

ours(Relation, Pattern, Target, Answer, Seconds) :-
    goal_of_variables(Pattern, General),
    (   Relation == renaming
    ->  goal_of_variables(Target, Specific),
        Options = [injective(true), relation(renaming)]
    ;   graph_goal(Target, Specific),
        Options = [injective(true)]
    ),
    cap(Cap),
    seconds(answer(General, Specific, [time_limit(Cap)|Options], Found), First),
    checked(Found, General, Specific, Answer),
    (   First > 0.1
    ->  Seconds = First
    ;   best_seconds(ignore(generalizes(General, Specific, Options)), Seconds)
    ).

goal_of_variables(Edges, Goal) :-
    findall('$VAR'(A)-'$VAR'(B), member(A-B, Edges), Numbered),
    graph_goal(Numbered, Literals),
    varnumbers(Literals, Goal).

answer(General, Specific, Options, Found) :-
    catch(( generalizes(General, Specific, [substitution(Substitution)|Options])
          ->  Found = yes(Substitution)
          ;   Found = no
          ),
          error(resource_error(time_limit), _),
          Found = unfinished).

checked(yes(Substitution), General, Specific, Answer) :-
    !,
    (   \+ is_embedding(Substitution, General, Specific)
    ->  Answer = wrong
    ;   Answer = yes
    ).
checked(Answer, _, _, Answer).

is_embedding(Substitution, General, Specific) :-
    numbervars(Specific, 0, _),
    maplist(call, Substitution),
    is_set(Substitution),
    maplist(sort, [General, Specific], [Used, Given]),
    ord_subset(Used, Given).

glasgow(Glasgow, Pattern, Target, Answer, Seconds) :-
    cap(Cap),
    setup_call_cleanup(
        tmp_file_stream(text, File, Stream),
        (   call_cleanup(write_lad(Stream, Pattern), close(Stream)),
            run_peer(Glasgow, ['--format', lad, File], write_lad(current_output, Target), Cap, Output, _)
        ),
        delete_file(File)),
    (   Output == unfinished
    ->  Answer = unfinished,
        Seconds = Cap
    ;   split_string(Output, "=\n", " ", Words),
        once(nextto("status", Status, Words)),
        memberchk(Status-Answer, ["true"-yes, "false"-no]),
        once(nextto("runtime", Text, Words)),
        number_string(WholeMilliseconds, Text),
        Seconds is (WholeMilliseconds + 0.5) / 1000
    ).

:- public write_lad/2.

write_lad(Stream, Edges) :-
    vertices_edges_to_ugraph([], Edges, Graph),
    length(Graph, Count),
    format(Stream, '~d~n', [Count]),
    pairs_values(Graph, Lists),
    forall(member(Neighbours, Lists),
           (   length(Neighbours, Degree),
               atomic_list_concat([Degree|Neighbours], ' ', Line),
               format(Stream, '~w~n', [Line])
           )).
