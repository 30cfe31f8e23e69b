:- module(shapes,
          [ complete_graph/2,           % +Count, -Goal
            mycielski_graph/2,          % +Colours, -Goal
            flat_goal/3,                % +Seed, +Size, -Goal
            shared_term/3,              % +Levels, +Leaf, -Term
            deep_term/3,                % +Depth, +Leaf, -Term
            valid_answer/4,             % :Generalize, +Goals, +Options, -General
            raises/2                    % :Goal, +Formal
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(random)).
:- use_module(library(varnumbers)).

:- meta_predicate valid_answer(4, +, +, -), raises(0, +).

complete_graph(Count, Goal) :-
    findall(e('$VAR'(I), '$VAR'(J)), ( between(1, Count, I), between(1, Count, J), I \== J ), Edges),
    varnumbers(Edges, Goal).

% It needs that many colours, but has no triangle: that fewer won't do is hard to prove.
mycielski_graph(Colours, Goal) :-
    mycielski_edges(Colours, _, Pairs),
    findall(e('$VAR'(I), '$VAR'(J)), either_way(Pairs, I, J), Edges),
    varnumbers(Edges, Goal).

mycielski_edges(2, 2, [1-2]) :- !.
mycielski_edges(Colours, Apex, Pairs) :-
    Fewer is Colours - 1,
    mycielski_edges(Fewer, Count, Old),
    Apex is 2 * Count + 1,
    findall(Twin-J,
            ( ( either_way(Old, I, J) ; between(1, Count, I), J = Apex ), Twin is Count + I ),
            Pairs, Old).

either_way(Pairs, I, J) :-
    member(Pair, Pairs),
    ( Pair = I-J ; Pair = J-I ).

flat_goal(Seed, Size, Goal) :-
    set_random(seed(Seed)),
    Variables is max(2, Size * 9 // 20),
    findall(Literal,
            ( between(1, Size, _),
              random_member(Name/Arity, [f/1, g/2, g/2, h/3, h/3]),
              findall('$VAR'(N), ( between(1, Arity, _), N is random(Variables) ), Arguments),
              Literal =.. [Name|Arguments]
            ),
            Literals),
    varnumbers(Literals, Goal).

shared_term(0, Term, Term) :- !.
shared_term(Levels, Leaf, Term) :-
    Fewer is Levels - 1,
    shared_term(Fewer, n(Leaf, Leaf), Term).

deep_term(0, Term, Term) :- !.
deep_term(Depth, Leaf, Term) :-
    Less is Depth - 1,
    deep_term(Less, d(Leaf, x), Term).

% Calls Generalize, and checks its answer against the definitions.
valid_answer(Generalize, [Goal1, Goal2], Options, General) :-
    call(Generalize, Goal1, Goal2, General,
         [pairing(Pairs), substitutions([S1, S2]), unmatched([Rest1, Rest2])|Options]),
    pairs_keys_values(Pairs, Used1, Used2),
    valid_side(General, Options, Goal1, Used1, Rest1, S1),
    valid_side(General, Options, Goal2, Used2, Rest2, S2).

valid_side(General, Options, Goal, Used, Rest, Substitution) :-
    append(Used, Rest, All),
    msort(All, Sorted),
    sort(Goal, Set),
    Sorted == Set,
    maplist(arg(1), Substitution, Domain),
    term_variables(General, Variables),
    Variables == Domain,
    maplist(arg(2), Substitution, Images),
    \+ \+ ( Domain = Images, General == Used ),
    ( memberchk(injective(true), Options) -> is_set(Images) ; true ),
    ( memberchk(relation(renaming), Options) -> maplist(var, Images) ; true ).

raises(Goal, Formal) :-
    catch(( Goal, Raised = nothing ), error(Raised, _), true),
    !,
    subsumes_term(Formal, Raised).
