:- module(long_calls,
          [ endless_call/2,             % ?Name, -Goal
            process_field/2             % +Name, -Number
          ]).
:- use_module(library(generalize)).
:- use_module(library(generalize/ilp)).
:- use_module(library(generalize/similarity)).
:- use_module(library(lists)).
:- use_module(library(prolog_code)).
:- use_module(library(readutil)).
:- use_module(library(varnumbers)).
:- use_module(shapes).

% Searches that take far longer than any test waits.
endless_call(Name, long_calls:Goal) :-
    flat_goal(1, 150, A),
    flat_goal(2, 150, B),
    endless_call(Name, A, B, Goal).

endless_call(renaming(Threads), A, B, lcg(A, B, _, [relation(renaming), injective(true), threads(Threads)])) :-
    member(Threads, [1, 3]).
endless_call(substitution(Threads), A, B, msg([p(f(X), X)|A], [p(f(a), b)|B], _, [injective(true), threads(Threads)])) :-
    member(Threads, [1, 3]).
endless_call(min_vars(Threads), A, B, lcg(A, B, _, [min_vars(true), threads(Threads)])) :-
    member(Threads, [1, 3]).
endless_call(kswap(Relation), A, B, kswap_gen([g(a, b)|A], [g(b, c)|B], 25, _, [relation(Relation)])) :-
    member(Relation, [renaming, substitution]).
endless_call(each_lcg, A, B, forall(each_lcg(A, B, _, []), true)).
endless_call(each_lcg_filtered, A, B, each_lcg(A, B, [], [])).
endless_call(generalizes(Threads), _, _, generalizes(Large, Small, [threads(Threads)])) :-
    member(Threads, [1, 3]),
    mycielski_graph(8, Large),
    complete_graph(7, Small).
endless_call(reduce_clause, _, _, reduce_clause((h :- Body), _)) :-
    set_random(seed(1)),
    findall(Edge,
            ( between(1, 90, I), between(1, I, J), I \== J, random(10) < 9,
              member(Edge, [e('$VAR'(I), '$VAR'(J)), e('$VAR'(J), '$VAR'(I))]) ),
            Edges),
    varnumbers(Edges, Graph),
    comma_list(Body, Graph).
endless_call(similar_pairs, A, B, similar_pairs([A, B, A, B], _, [injective(true), threshold(0.1), threads(3)])).

% From /proc/self/status: Threads, for one.
process_field(Name, Number) :-
    read_file_to_string('/proc/self/status', Status, []),
    split_string(Status, "\n:", " \tkB", Fields),
    atom_string(Name, Key),
    once(nextto(Key, Text, Fields)),
    number_string(Number, Text).
