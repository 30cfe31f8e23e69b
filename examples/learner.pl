/*  A bottom-up learner in the style of ProGolem: it generalizes the bottom clause of one example
    towards others, and keeps what covers the most.

        scripts/swipl examples/learner.pl            learns family relations
        scripts/swipl examples/learner.pl FILE       learns a problem in the format of GILPS
        scripts/swipl examples/learner.pl FOLDER     learns what makes a molecule mutagenic

    FOLDER holds atom_bond.pl and examples.pl of the mutagenesis data (Srinivasan and others).
*/
:- module(learner, [learn/3, cross_validate/3, family_rules/2, read_molecules/2]).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(generalize/ilp)).
:- use_module(library(generalize/modes)).
:- use_module(library(listing)).
:- use_module(library(lists)).
:- use_module(library(main)).
:- use_module(library(ordsets)).
:- use_module(library(prolog_code)).
:- use_module(library(random)).
:- use_module(learner/problem).
:- use_module(learner/samples).
:- use_module(learner/terminal).

% Loaded by another program, it only defines its predicates.
:- if(script_arguments(_)).
:- initialization(main, main).
:- endif.

main(_) :-
    script_arguments(Arguments),
    catch(run(Arguments), error(Cause, Context),
          ( progress('', []), print_message(error, error(Cause, Context)), halt(2) )).

run([]) =>
    forall(member(Relation, [grandparent, father, aunt]),
           ( family_rules(Relation, Rules), maplist(portray_clause, Rules) )).
run([Folder]), exists_directory(Folder) =>
    read_molecules(Folder, Problem),
    report(Problem, '% In ~d active and ~d inactive molecules:~n').
run([File]), \+ sub_atom(File, 0, _, _, -) =>
    read_problem(File, Problem),
    report(Problem, '% In ~d positive and ~d negative examples:~n').
run(_) =>
    format(user_error, 'Usage: learner.pl [FILE | FOLDER]~n', []),
    halt(2).

report(Problem, Heading) :-
    learn(coverage, Problem, Rules),
    progress('', []),
    by_sign(Problem.examples, Positives, Negatives),
    forall(member(Rule, Rules),
           (   maplist(count(coverage, Problem, Rule, []), [Positives, Negatives], Counts),
               format(Heading, Counts),
               portray_clause(Rule)
           )),
    cross_validate(Problem, Accuracy, Baseline),
    progress('', []),
    format('Cross-validated accuracy ~1f%, majority baseline ~1f%.~n', [100 * Accuracy, 100 * Baseline]).

%!  family_rules(+Relation, -Rules:list) is det.

family_rules(Relation, Rules) :-
    family_problem(Relation, Problem),
    learn(coverage, Problem, Rules).

%!  learn(:Coverage, +Problem:dict, -Rules:list) is det.
%
%   Coverage is coverage/5, or another predicate that does its work.

:- meta_predicate learn(5, +, -).

learn(Coverage, Problem, Rules) :-
    set_random(seed(1)),
    by_sign(Problem.examples, Positives, Negatives),
    random_permutation(Positives, Seeds),
    cover(Seeds, 0, task(Coverage, Problem, Positives, Negatives), Rules).

by_sign(Examples, Positives, Negatives) :-
    findall(Atom, member(example(Atom, 1, _), Examples), Unsorted),
    msort(Unsorted, Positives),
    findall(Atom, member(example(Atom, -1, _), Examples), Negatives).

% Each seed is a positive example that no rule covers. Ten in a row that give no rule end it.
cover([Seed|Seeds], Misses, Task, Rules) :-
    Misses < 10,
    !,
    Task = task(Coverage, Problem, Positives, Negatives),
    length(Positives, Count),
    progress('~w: ~D positive examples to cover', [Problem.get(stage, 'All examples'), Count]),
    (   rule(Task, Seed, Rule)
    ->  Rules = [Rule|More],
        covered(Coverage, Problem, Rule, [], Positives, Covered),
        ord_subtract(Positives, Covered, Uncovered),
        random_permutation(Uncovered, Left),
        cover(Left, 0, task(Coverage, Problem, Uncovered, Negatives), More)
    ;   Next is Misses + 1,
        cover(Seeds, Next, Task, Rules)
    ).
cover(_, _, _, []).

% A rule must score at least as much as it has literals.
rule(Task, Seed, Rule) :-
    Task = task(_, Problem, _, Negatives),
    Module = Problem.module,
    bottom_clause(Module:Seed, Problem.modes, Bottom, Problem.saturation),
    length(Negatives, Count),
    scored(Task, Bottom, -2 * Count, Start),
    climb(Task, Start, Score0-Clause),
    literals(Clause, _, Body),
    prune(Task, Seed, Body, Score0-Clause, Score-Pruned),
    reduce_clause(Pruned, Rule),
    literals(Rule, _, Kept),
    length(Kept, Length),
    Score >= max(2, Length).

% Generalizes the clause towards each of ten examples, and goes on from the best while that gains.
climb(Task, Score0-Clause, Best) :-
    Task = task(Coverage, Problem, Positives, _),
    covered(Coverage, Problem, Clause, [], Positives, Covered),
    ord_subtract(Positives, Covered, Others),
    findall(Scored,
            (   sample(10, Others, Example),
                generalized(Problem, Clause, Example, General),
                scored(Task, General, Score0 + 1, Scored)
            ),
            Candidates),
    (   sort(1, @>=, Candidates, [Better|_])
    ->  climb(Task, Better, Best)
    ;   Best = Score0-Clause
    ).

sample(Most, List, Element) :-
    length(List, Length),
    Count is min(Most, Length),
    randseq(Count, Length, Positions),
    member(Position, Positions),
    nth1(Position, List, Element).

% Drops a block of literals if the score allows, and else tries its halves, the later one first.
% The clause covers Seed, so generalizing towards it only drops what has lost its inputs.
prune(Task, Seed, Block, Score0-Clause, Best) :-
    Task = task(_, Problem, _, _),
    literals(Clause, Head, Body),
    partition(is_among(Block), Body, Dropped, Rest),
    (   Dropped == []
    ->  Best = Score0-Clause
    ;   generalized(Problem, (Head :- Rest), Seed, Shorter),
        scored(Task, Shorter, Score0, Scored)
    ->  Best = Scored
    ;   halves(Dropped, Front, Back)
    ->  foldl(prune(Task, Seed), [Back, Front], Score0-Clause, Best)
    ;   Best = Score0-Clause
    ).

is_among(Literals, Literal) :-
    member(Other, Literals),
    Other == Literal,
    !.

halves(List, Front, Back) :-
    length(List, Length),
    Half is Length // 2,
    Half > 0,
    length(Front, Half),
    append(Front, Back, List).

literals(Clause, Head, Literals) :-
    (   Clause = (Head :- Body)
    ->  comma_list(Body, Literals)
    ;   Head = Clause,
        Literals = []
    ).

generalized(Problem, Clause, Example, General) :-
    Module = Problem.module,
    armg(Module:Clause, Problem.facts, Example, General, [modes(Problem.modes)]).

% Fails if the score is below Least, as soon as the negative examples show that.
scored(task(Coverage, Problem, Positives, Negatives), Clause, Least, Score-Clause) :-
    count(Coverage, Problem, Clause, [], Positives, Right),
    Right >= Least,
    TooMany is (Right - Least) // 2 + 1,
    count(Coverage, Problem, Clause, [at_most(TooMany)], Negatives, Wrong),
    Wrong < TooMany,
    Score is Right - 2 * Wrong.

count(Coverage, Problem, Clause, Options, Examples, Count) :-
    covered(Coverage, Problem, Clause, Options, Examples, Covered),
    length(Covered, Count).

covered(Coverage, Problem, Clause, Options, Examples, Covered) :-
    Module = Problem.module,
    call(Coverage, Module:Clause, Problem.facts, Examples, Covered, Options).

%!  cross_validate(+Problem:dict, -Accuracy:float, -Baseline:float) is det.
%
%   Each fold is judged by the rules of the others. Baseline is the share of
%   the larger class.

cross_validate(Problem, Accuracy, Baseline) :-
    Examples = Problem.examples,
    setof(Fold, Atom^Sign^member(example(Atom, Sign, Fold), Examples), Folds),
    aggregate_all(count, is_judged_right(Problem, Folds), Right),
    by_sign(Examples, Positives, Negatives),
    maplist(length, [Examples, Positives, Negatives], [Count, Active, Inactive]),
    Accuracy is Right / float(Count),
    Baseline is max(Active, Inactive) / float(Count).

% Succeeds once for each such example.
is_judged_right(Problem, Folds) :-
    length(Folds, Count),
    nth1(Number, Folds, Fold),
    format(atom(Stage), 'Fold ~d of ~d', [Number, Count]),
    partition(subsumes_term(example(_, _, Fold)), Problem.examples, Held, Training),
    learn(coverage, Problem.put(_{examples: Training, stage: Stage}), Rules),
    member(example(Atom, Sign, _), Held),
    (   member(Rule, Rules),
        covered(coverage, Problem, Rule, [], [Atom], [_])
    ->  Sign =:= 1
    ;   Sign =:= -1
    ).
