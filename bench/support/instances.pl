:- module(bench_instances,
          [ seeded/4,                   % +Count, :Generator, ?Template, -Instances
            flat_goal/2,                % +Size, -Goal
            nested_goal/2,              % +Size, -Goal
            nested_goal/4,              % +Size, +Predicates, +Depth, -Goal
            goal_pair/2,                % +Kind, -Goals
            molecules/2,                % +Options, -Molecules
            ground_molecules/2,         % +Options, -Molecules
            random_pair/2               % +Items, -Pair
          ]).
:- use_module(library(apply)).
:- use_module(library(filesex)).
:- use_module(library(lists)).
:- use_module(library(option)).
:- use_module(library(pairs)).
:- use_module(library(random)).
:- use_module(library(readutil)).
:- use_module(library(solution_sequences)).
:- use_module(library(varnumbers)).

/** <module> Goals to measure on */

:- meta_predicate seeded(+, 0, ?, -).

%!  seeded(+Count, :Generator, ?Template, -Instances:list) is det.
%
%   Count instances of Template, the same on every run.

seeded(Count, Generator, Template, Instances) :-
    findall(Template, ( between(1, Count, Seed), set_random(seed(Seed)), once(Generator) ), Instances).

%!  flat_goal(+Size, -Goal:list) is det.
%
%   Size distinct literals f/1, g/2 and h/3 over 0.45 * Size variables.

flat_goal(Size, Goal) :-
    Variables is max(3, round(0.45 * Size)),
    random_goal(Size, [f/1, g/2, h/3], Variables, flat, Goal).

%!  nested_goal(+Size, -Goal:list) is det.
%!  nested_goal(+Size, +Predicates:list, +Depth, -Goal:list) is det.
%
%   Size distinct literals, by default p/2 and q/1, whose arguments are
%   terms over f/1, g/2, a, b and Size / 2 variables, by default two deep.

nested_goal(Size, Goal) :-
    nested_goal(Size, [p/2, q/1], 2, Goal).

nested_goal(Size, Predicates, Depth, Goal) :-
    Variables is max(2, Size // 2),
    random_goal(Size, Predicates, Variables, Depth, Goal).

random_goal(Size, Predicates, Variables, Depth, Goal) :-
    findall(Literal,
            limit(Size, distinct(Literal, ( repeat, random_literal(Predicates, Variables, Depth, Literal) ))),
            Literals),
    varnumbers(Literals, Goal).

random_literal(Predicates, Variables, Depth, Literal) :-
    random_member(Name/Arity, Predicates),
    length(Arguments, Arity),
    maplist(random_term(Variables, Depth), Arguments),
    Literal =.. [Name|Arguments].

random_term(Variables, Depth, Term) :-
    random(Draw),
    (   ( Depth == flat ; Draw < 0.35 ; Depth == 0, Draw < 0.7 )
    ->  Number is random(Variables),
        Term = '$VAR'(Number)
    ;   ( Depth == 0 ; Draw < 0.5 )
    ->  random_member(Term, [a, b])
    ;   Below is Depth - 1,
        random_literal([f/1, g/2], Variables, Below, Term)
    ).

% A random set cover, in the paper's reduction to min_vars: e(V) for each element on the left, and
% e(Set) for each membership on the right.
cover_goals(Elements, Sets, Size, Goal1, Goal2) :-
    length(Variables, Sets),
    foldl(random_set(Elements, Size), Variables, Goal2, []),
    findall(Name, ( member(Literal, Goal2), functor(Literal, Name, 1) ), All),
    sort(All, Names),
    maplist(unary(_), Names, Goal1).

random_set(Elements, Size, Set, Literals, Tail) :-
    randseq(Size, Elements, Numbers),
    maplist(atom_concat(e), Numbers, Names),
    maplist(unary(Set), Names, Own),
    append(Own, Tail, Literals).

unary(Argument, Name, Literal) :-
    Literal =.. [Name, Argument].

%!  goal_pair(+Kind, -Goals:pair) is det.
%
%   Two random goals. Kind is flat(Size), nested(Size), or cover(Size) for as
%   many elements as sets of 6.

goal_pair(flat(Size), Goal1-Goal2) :- maplist(flat_goal(Size), [Goal1, Goal2]).
goal_pair(nested(Size), Goal1-Goal2) :- maplist(nested_goal(Size), [Goal1, Goal2]).
goal_pair(cover(Size), Goal1-Goal2) :- cover_goals(Size, Size, 6, Goal1, Goal2).

%!  molecules(+Options:list, -Molecules:list(list)) is semidet.
%
%   The compounds in the folder of the option mutagenesis(Folder), as goals
%   of atm(Atom, Element, Type) and bond(Atom1, Atom2, Type) with variables
%   for the atoms. Says so and fails without that option.

molecules(Options, Molecules) :-
    (   option(mutagenesis(Folder), Options)
    ->  directory_file_path(Folder, 'atom_bond.pl', File),
        read_file_to_terms(File, Facts, []),
        convlist(structure, Facts, Pairs),
        keysort(Pairs, Sorted),
        group_pairs_by_key(Sorted, Groups),
        findall(Goal, ( member(_-Named, Groups), varnumbers_names(Named, Goal, _) ), Molecules)
    ;   format('- (rows on molecules skipped: give --mutagenesis=FOLDER)~n'),
        fail
    ).

structure(atm(Id, A, Element, Type, _), Id-atm('$VAR'(A), Element, Type)).
structure(bond(Id, A, B, Type), Id-bond('$VAR'(A), '$VAR'(B), Type)).

%!  ground_molecules(+Options:list, -Molecules:list(list)) is semidet.
%
%   The same compounds, each as the facts that the file has for it. Fails
%   without the option mutagenesis(Folder).

ground_molecules(Options, Molecules) :-
    option(mutagenesis(Folder), Options),
    directory_file_path(Folder, 'atom_bond.pl', File),
    read_file_to_terms(File, Facts, []),
    map_list_to_pairs(arg(1), Facts, Keyed),
    keysort(Keyed, Sorted),
    group_pairs_by_key(Sorted, Groups),
    pairs_values(Groups, Molecules).

%!  random_pair(+Items:list, -Pair:pair) is det.
%
%   Two different members of Items.

random_pair(Items, First-Second) :-
    random_select(First, Items, Rest),
    random_member(Second, Rest).
