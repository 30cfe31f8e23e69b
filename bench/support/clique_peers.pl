:- module(bench_clique_peers,
          [ peer_lcg/5                  % +Peer, +Goals, +Cap, -Size, -Seconds
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(solution_sequences)).
:- use_module(peers).

/** <module> The lcg under injective renaming, by other programs

The encodings are made here, without the pack, and are not timed.
*/

%!  peer_lcg(+Peer, +Goals:pair, +Cap, -Size, -Seconds) is det.
%
%   Peer is `clingo` or `cliquer`, timed as whole processes, or `plain`, the
%   textbook clique search, timed without its input. Size may be `unfinished`.
%   With clingo(symmetric(Name)), the two arguments of Name may swap: the left
%   goal has each such literal one way, and the right goal both ways.

peer_lcg(clingo, Goals, Cap, Size, Seconds) :-
    clingo_lcg(Goals, Cap, Size, Seconds).
peer_lcg(clingo(symmetric(Name)), Left-Right, Cap, Size, Seconds) :-
    maplist(oriented(Name), Left, Oriented),
    sort(Oriented, Once),
    maplist(mirrored(Name), Right, Mirrored),
    append(Right, Mirrored, Both),
    sort(Both, Twice),
    clingo_lcg(Once-Twice, Cap, Size, Seconds).
peer_lcg(cliquer, Goals, Cap, Size, Seconds) :-
    run_peer(cliquer, ['-q', '-q', '-u', '-s'], write_graph(Goals), Cap, Output, Seconds),
    (   Output == unfinished
    ->  Size = unfinished
    ;   split_string(Output, "=,", "", [_, Text|_]),
        number_string(Size, Text)
    ).
peer_lcg(plain, Goals, Cap, Size, Seconds) :-
    absolute_file_name(foreign('bench/plain_clique'), Program, [access(execute)]),
    run_peer(Program, [], write_graph(Goals), Cap, Output, _),
    (   Output == unfinished
    ->  Size = unfinished,
        Seconds = Cap
    ;   split_string(Output, " ", "\n", Words),
        maplist(number_string, [Size, Seconds], Words)
    ).

clingo_lcg(Goals, Cap, Size, Seconds) :-
    candidates(Goals, Candidates),
    findall(Fact, clingo_fact(Candidates, Fact), Facts),
    clingo('injective_renaming.lp', Facts, optimize, Cap, Answer, Seconds),
    (   Answer = costs([Lost])
    ->  findall(I, distinct(I, member(pair(I, _, _), Candidates)), Pairable),
        length(Pairable, Count),
        Size is Count - Lost
    ;   Size = Answer
    ).

mirrored(Name, Literal, Mirrored) :-
    (   Literal =.. [Name, X, Y]
    ->  Mirrored =.. [Name, Y, X]
    ;   Mirrored = Literal
    ).

oriented(Name, Literal, Least) :-
    mirrored(Name, Literal, Mirrored),
    msort([Literal, Mirrored], [Least, _]).

% pair(I, J, Links) for all variants, where Links pairs the numbers of their variables.
candidates(Left-Right, Candidates) :-
    maplist(numbered, [Left, Right], [LeftNumbers, RightNumbers]),
    findall(pair(I, J, Links),
            ( nth1(I, LeftNumbers, A-Xs),
              nth1(J, RightNumbers, B-Ys),
              A =@= B,
              pairs_keys_values(Links, Xs, Ys)
            ),
            Candidates).

numbered(Goal, Numbered) :-
    maplist(term_variables, Goal, Variables),
    copy_term(Variables, Numbers),
    term_variables(Numbers, All),
    foldl(count, All, 0, _),
    pairs_keys_values(Numbered, Goal, Numbers).

count(Number, Number, Next) :-
    Next is Number + 1.

clingo_fact(Candidates, Fact) :-
    member(pair(I, J, Links), Candidates),
    (   Fact = pair(I, J)
    ;   member(X-Y, Links),
        Fact = needs(I, J, X, Y)
    ).

write_graph(Goals) :-
    candidates(Goals, Candidates),
    findall(N-Links, nth1(N, Candidates, pair(_, _, Links)), Vertices),
    findall(N-M,
            ( append(_, [N-Links|Later], Vertices),
              member(M-Others, Later),
              \+ conflict(Links, Others)
            ),
            Edges),
    length(Vertices, VertexCount),
    length(Edges, EdgeCount),
    format('p edge ~d ~d~n', [VertexCount, EdgeCount]),
    forall(member(N-M, Edges), format('e ~d ~d~n', [N, M])).

conflict(Links, Others) :-
    member(X-Y, Links),
    member(U-V, Others),
    (   X == U
    ->  Y \== V
    ;   Y == V
    ).
