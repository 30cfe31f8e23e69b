:- module(test_clones_marks, []).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(generalize/internal/spans)).
:- use_module(library(generalize/internal/clones/compare/variables)).
:- use_module(library(generalize/internal/clones/report/wording)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(plunit)).
:- use_module(library(prolog_code)).
:- use_module(library(random)).
:- use_module(support/reports).

marks(Clause1, Clause2, Options, Similarity, [Marks1, Marks2]) :-
    atomic_list_concat([Clause1, Clause2], '\n', Text),
    only_link(Text, Options, Link),
    get_dict(similarity, Link, Similarity),
    maplist(get_dict, [left, right], [Link, Link], Sides),
    maplist(side_marks, Sides, [Marks1, Marks2]).

shown(Side, Text-Marks) :-
    [Clause] = Side.clauses,
    Text = Clause.text,
    side_marks(Side, Marks).

% Two clauses of similarity 1.0, and the marks of each.
hidden("a(From,To,S) :- debit(From,S), credit(To,S), log(To).",
       "b(From,To,S) :- log(To), credit(From,S), debit(From,S).", [variable-'To'], [variable-'From']).
hidden("a :- p(X), q(X).", "b :- p(Y), q(X).", [variable-'X'], [variable-'Y']).
hidden("a(X) :- q('$clone block'(99), f(), X).", "b(_) :- q('$clone block'(99), f(), Y).",
       [variable-'X'], [variable-'Y']).
hidden("a(X) :- q(X).", "b(Y) :- q(_).", [variable-'X'], [variable-'_']).
hidden("a(A,B) :- p(_{to:B, from:A}), q(A), r(B).", "b(A,B) :- p(_{from:A, to:A}), q(A), r(B).",
       [variable-'B'], [variable-'A']).
hidden("a(A,B) :- setof(x, A^p(A,B), _).", "b(A,B) :- setof(x, B^p(A,B), _).", [variable-'A'], [variable-'B']).
hidden("a(K) :- ( K -> allow ; deny ).", "b(K) :- ( K -> deny ; allow ).",
       [control-allow, control-deny], [control-deny, control-allow]).
hidden("a :- p, q, r.", "b :- p, ( q ; r ).", [], [control-(;)]).
hidden("a :- ( p ; q ).", "b :- ( q ; p ).", [control-p, control-q], [control-q, control-p]).
hidden("a :- ( p -> q ; r ).", "b :- ( p *-> q ; r ).", [control-(->)], [control-(*->)]).
hidden("a :- ( p -> q, r ; s ).", "b :- ( p, q -> r ; s ).", [control-q], [control-q]).
hidden("a :- p.", "b :- \\+ \\+ p.", [], [control-(\+), control-(\+)]).
hidden("a :- p.", "b => p.", [control-(:-)], [control-(=>)]).
hidden("a :- p.", "b :- p, true.", [], [control-true]).
hidden("a :- p.", "b :- p, p.", [], [control-p]).
hidden("a(G) :- G.", "b(G) :- call(G).", [control-'G'], []).
hidden("a :- forall(p, q).", "b :- forall(q, p).", [control-p, control-q], [control-q, control-p]).
hidden("a :- once((p, q)).", "b :- once(p), q.", [control-q], [control-q]).
hidden("a --> p, q.", "b --> p, {q}.", [], [control-'{']).
hidden("a(X) :- append(X,X,_).", "b(X) :- lists:append(X,X,_).", [], [control-'lists:']).
hidden("a(L) :- maplist(f, L).", "b(L) :- maplist(m:f, L).", [differs-f], [differs-'m:f']).
hidden("a(L) :- maplist(maplist(m:f(L)), L).", "b(L) :- maplist(maplist(n:f(_)), L).",
       [differs-m, variable-'L'], [differs-n, variable-'_']).
hidden("a(K,L) :- call(m:f, K), maplist(f, L).", "b(K,L) :- call(f, K), maplist(m:f, L).",
       [differs-'m:f', differs-f], [differs-f, differs-'m:f']).
hidden("a :- p, !, q.", "b :- p, q, !.", [control-(!)], [control-(!)]).
hidden("a :- p, !, q.", "b :- q, !, p.", [control-(!)], [control-(!)]).
hidden("a :- p, $, q.", "b :- $, p, q.", [control-($)], [control-($)]).
hidden("a :- p, ( q -> ! ; r ).", "b :- ( q -> ! ; r ), p.", [control-(!)], [control-(!)]).
hidden("a :- \\+ (p, !).", "b :- \\+ (!, p).", [control-(!)], [control-(!)]).
hidden("a --> p, {!}, q.", "b --> {!}, p, q.", [control-(!)], [control-(!)]).
hidden("a :- m:p.", "b :- n:p.", [differs-m], [differs-n]).
hidden("a --> html([\\p, \\q]).", "b --> html([\\q, \\p]).", [control-p, control-q], [control-q, control-p]).
hidden("a(X) :- p({|s(X)||one X|}).", "b(X) :- p({|s(X)||two X|}).",
       [differs-'{|s(X)||one X|}'], [differs-'{|s(X)||two X|}']).

unmarked("a(X,Y) :- p(X), ( q(Y), r(X) -> a(Y,X) ; s ), p(Y).",
         "b(B,A) :- p(A), ( r(B), q(A) -> b(A,B) ; s ), p(B).", []).
unmarked("a(X) :- p({|s(X)||X and Xs|}).", "b(Y) :- p({|s(Y)||Y and Xs|}).", []).
unmarked("a :- p, w(_), !, w(_), p, !, q, p.", "b :- w(_), p, !, p, w(_), !, p, q.", []).
unmarked("a :- p, once((q, !)), ( ! -> r ; s ).", "b :- ( ! -> r ; s ), once((q, !)), p.", []).
unmarked("m:a(L) :- maplist(m:a, L), p.", "n:b(L) :- p, maplist(n:b, L).", []).
unmarked("a(L) :- maplist(m:f, L), p.", "b(L) :- p, maplist(m:f, L).", [relation(renaming)]).
unmarked("m:a(X) :- m:p(X), q.", "n:b(X) :- q, n:p(X).", []).
unmarked("a(X,Y) :- X < Y + 1, {X > 0, Y = 1}.", "b(X,Y) :- {1 = Y, 0 < X}, 1 + Y > X.", [modulo(constraints)]).
unmarked("a(X,Y) :- p(X), q(Y).\na(X,X) :- p(X), q(X).", "b(X,Y) :- q(Y), p(X).\nb(X,X) :- q(X), p(X).",
         [unit(predicate)]).

rows(Link, Texts) :-
    link_rows(Link, Rows),
    maplist(pairs_values, Rows, Pieces),
    maplist(atomic_list_concat, Pieces, Texts).

worded("a :- t([k|O]).\nb :- t([k]).", ['~ O  <>  []']).
worded("a :- t([k|O]).\nb :- t([k, j, l|T]).", ['~ O  <>  [j, l|T]']).
worded("a :- t([k, [j]]).\nb :- t([k ]).", ['~ [[j]]  <>  []']).
worded("a :- t([k|[j]], x, y).\nb :- t([k|[]], [ ], `ab`).", ['~ [j]  <>  []', '~ x  <>  [ ]', '~ y  <>  `ab`']).
worded("a(X) :- p, b(X).\nb(X) :- p, b(X).", ['- b(X)', '+ recursive call b(X)']).
worded("a(X) :- p, \\+ a(X).\nb(X) :- p, \\+ a(X).", ['~ recursive call a(X)  <>  a(X)']).
worded("a(X) :- p, \\+ a(X).\nb(X) :- p, a(X).", ['- recursive call \\+ a(X)', '+ a(X)', '> without  \\+']).
worded("a --> p, b.\nb --> p, b.", ['- b', '+ recursive call b']).
worded("a(X) :- maplist(b, X).\nb(X) :- maplist(b, X).", ['~ b  <>  recursive call b']).
worded("m:a :- m:p.\nn:b :- m:p.", ['~ own module m  <>  m']).

% A clause that two files have, the rest of each file, and the calls that are marked.
helper(Rule, M, N, Marked) :-
    Rule = "a(X) :- p, q, r, s, h(X).",
    member(M-N-Marked,
           [ ":- module(m, []). h(1)."-":- module(n, []). h(2)."-['h(X)'],
             "h(1)."-"h(1). h(2)."-['h(X)'],
             "h(X) :- g(X). g(X) :- h(X), u."-"h(X) :- g(X). g(X) :- h(X), v."-['h(X)'],
             ":- module(m, []). m:h(1)."-":- module(n, [])."-['h(X)'],
             ":- module(m, [h/1]). h(1)."-":- module(n, []). :- use_module(m)."-[],
             ":- module(m, []). h(X) :- g(X). g(Y) :- h(Y)."-":- module(n, []). g(A) :- h(A). h(B) :- g(B)."-[],
             "h(1, 1)."-"h(2, 2)."-[],
             "h(1)."-""-[],
             ":- multifile h/1. h(1)."-":- multifile h/1. h(2)."-[] ]).
helper("a(X) :- p, q, r, s, maplist(h, X).", "h(1).", "h(2).", [h]).
helper("a --> p, q, r, s, h.", "h --> [x].", "h([y|T], T).", [h]).
helper("a(X) :- p, q, r, s, h(X).", "h(X), g(u) => true.", "h(X), g(v) => true.", ['h(X)']).
helper("a(X) :- p, q, r, s, o:h(X).", "h(1).", "h(2).", []).

helper_row(Call, Row) :-
    atom_concat('> another definition of  ', Call, Row).

control_mark(Call, control-Call).

random_body(Variables, Depth, Body) :-
    random_between(1, 2, Count),
    length(Goals, Count),
    maplist(random_goal(Variables, Depth), Goals),
    comma_list(Body, Goals).

random_goal(Variables, Depth, Goal) :-
    (   Depth > 0, maybe(0.5)
    ->  Inner is Depth - 1,
        random_member(Goal-Parts, [(A ; B)-[A, B], (A -> B)-[A, B], (\+ A)-[A], once(A)-[A]]),
        maplist(random_body(Variables, Inner), Parts)
    ;   random_member(X, Variables),
        random_member(Y, Variables),
        random_member(Goal, [p(X), p(X), q(X, Y), !])
    ).

% Every order within conjunctions, which have one goal or two. With Cuts `fixed`, none passes a cut.
reordered(Cuts, Body, Goals) :-
    comma_list(Body, List),
    ( Cuts == fixed, commits(Body) -> Permuted = List ; permutation(List, Permuted) ),
    maplist(reordered_goal(Cuts), Permuted, Goals).

reordered_goal(Cuts, Goal, Reordered) :-
    Goal =.. [Name|Parts],
    ( memberchk(Name, [p, q]) -> Inner = Parts ; maplist(reordered(Cuts), Parts, Inner) ),
    Reordered =.. [Name|Inner].

commits(!).
commits((A, B)) :- ( commits(A) ; commits(B) ).
commits((A ; B)) :- ( commits(A) ; commits(B) ).
commits((_ -> B)) :- commits(B).

as_body(Goals, Body) :-
    maplist(as_goal, Goals, List),
    comma_list(Body, List).

as_goal(Listed, Goal) :-
    Listed =.. [Name|Parts],
    ( memberchk(Name, [p, q]) -> Inner = Parts ; maplist(as_body, Parts, Inner) ),
    Goal =.. [Name|Inner].

% A reordered copy, often with the variables or the parts of one subterm exchanged.
random_pair((a(X) :- Body), (b(X) :- Copy)) :-
    random_body([X, _, _], 2, Body),
    findall(Body-Goals, reordered(free, Body, Goals), Orders),
    random_member(Body-Goals, Orders),
    as_body(Goals, Same),
    findall(Same-Changed, ( Changed = Same ; exchanged(Same, Changed) ), Choices),
    random_member(Same-Copy, Choices).

exchanged(Term, Changed) :-
    compound(Term),
    Term =.. [Name|Parts],
    (   reverse(Parts, New)
    ;   Name == p, New = [_]
    ;   select(Part, Parts, Other, New), exchanged(Part, Other)
    ),
    Changed =.. [Name|New].

same_but_for_order((a(X) :- Body1), (b(Y) :- Body2)) :-
    once(reordered(fixed, Body1, Goals1)),
    reordered(fixed, Body2, Goals2),
    X-Goals1 =@= Y-Goals2,
    !.

clause_text(Clause, Text) :-
    format(string(Text), '~k.', [Clause]).

fewest_broken(Pairs, Fewest) :-
    sort(Pairs, Distinct),
    aggregate_all(min(Count),
                  ( one_to_one(Distinct, Kept),
                    aggregate_all(count, ( member(Pair, Pairs), \+ memberchk(Pair, Kept) ), Count) ),
                  Fewest).

one_to_one([], []).
one_to_one([V-W|Pairs], Kept) :-
    one_to_one(Pairs, Others),
    ( Kept = Others ; \+ memberchk(V-_, Others), \+ memberchk(_-W, Others), Kept = [V-W|Others] ).

:- begin_tests(clone_marks).

test(what_similarity_does_not_see, [ forall(hidden(Clause1, Clause2, Marks1, Marks2)),
                                     Similarity-Marks == 1.0-[Marks1, Marks2] ]) :-
    marks(Clause1, Clause2, [], Similarity, Marks).

test(names_and_order_are_not_marked, [ forall(unmarked(Clause1, Clause2, Options)),
                                       Similarity-Marks == 1.0-[[], []] ]) :-
    marks(Clause1, Clause2, Options, Similarity, Marks).

test(a_turned_comparison_shows_its_own_difference,
     Marks == [[differs-'1', variable-'Y'], [variable-'X', differs-'2']]) :-
    marks("a(X,Y) :- p(X), q(Y), X + 1 < f(Y).", "b(X,Y) :- p(X), q(Y), f(X) > 2 + X.",
          [modulo(constraints)], _, Marks).

test(each_copy_keeps_its_own_text,
     Shown == [ ["a(X) :- p(X), q(X)."-[], "b(Long) :- p(Long),q(Long)."-[]],
                ["a(X) :- p(X), q(X)."-[], "c(Y) :- p(Y) ; q(Y)."-[control-(;)]],
                ["a(X) :- p(X), q(X)."-[], "d(Zed) :- p(Zed) ; q(Zed)."-[control-(;)]] ]) :-
    report(['a.pl'-"a(X) :- p(X), q(X).\nb(Long) :- p(Long),q(Long).\n\c
                    c(Y) :- p(Y) ; q(Y).\nd(Zed) :- p(Zed) ; q(Zed)."], [min_size(2)], Report),
    [Family] = Report.families,
    findall(Sides, ( member(Link, Family.links), maplist(shown, [Link.left, Link.right], Sides) ), Shown).

test(the_two_sides_of_a_row_are_whole_and_told_apart, [forall(worded(Text, Expected)), Rows == Expected]) :-
    only_link(Text, [], Link),
    rows(Link, Rows).

test(helpers_of_one_name, [forall(helper(Rule, M, N, Marked)), Found == 1.0-Rows-[Marks, Marks]]) :-
    maplist(atomic_list_concat, [[M, '\n', Rule], [N, '\n', Rule]], [One, Other]),
    report(['m.pl'-One, 'n.pl'-Other], [], Report),
    [Family] = Report.families,
    [Link] = Family.links,
    rows(Link, Shown),
    maplist(side_marks, [Link.left, Link.right], Sides),
    Found = Link.similarity-Shown-Sides,
    maplist(helper_row, Marked, Rows),
    maplist(control_mark, Marked, Marks).

test(each_copy_has_its_own_helpers, Rows == [[], ['> another definition of  h'], []]) :-
    findall(Name-Text,
            ( member(Name-Helper, ['1.pl'-x, '2.pl'-x, '3.pl'-y, '4.pl'-x]),
              format(string(Text), 'a :- p, q, r, s, h.~nh :- ~w.', [Helper]) ),
            Files),
    report(Files, [], Report),
    [Family] = Report.families,
    maplist(rows, Family.links, Rows).

test(clauses_in_another_order, Marks == [[control-'a(0)'], [control-'b(0)']]) :-
    marks("a(0).\na(1).\na(2).", "b(1).\nb(2).\nb(0).", [unit(predicate)], 1.0, Marks).

test(a_new_branch_marks_no_other, Marks == [[], [only-n, control-(->), only-m, control-(;)]]) :-
    marks("a :- ( p -> q ; r -> s ; t ).", "b :- ( p -> q ; n -> m ; r -> s ; t ).", [], _, Marks).

test(what_the_criteria_leave_unpaired, [ forall(member(Options-Expected,
         [ [relation(renaming)]-[[only-'p(1)', variable-'X'], [variable-'Y', only-'p(2)']],
           [ordered(true)]-[[only-'p(1)', variable-'X'], [variable-'Y', only-'p(2)']],
           [injective(true)]-[[differs-'1', only-'q(X)'], [only-'q(Y)', differs-'2']] ])),
       Marks == Expected ]) :-
    marks("a(X,Y) :- p(1), r(X,Y), q(X).", "b(X,Y) :- r(X,Y), q(Y), p(2).", Options, _, Marks).

test(nothing_is_marked_just_when_the_clauses_are_the_same, Kinds == [false, true]) :-
    set_random(seed(15)),
    findall(Same,
            ( between(1, 150, _),
              random_pair(Clause1, Clause2),
              ( same_but_for_order(Clause1, Clause2) -> Same = true ; Same = false ),
              maplist(clause_text, [Clause1, Clause2], [Text1, Text2]),
              (   marks(Text1, Text2, [], _, Marks)
              ->  assertion(( Marks == [[], []] -> Same == true ; Same == false ))
              ;   assertion(Text1-Text2 == linked)
              )
            ),
            All),
    sort(All, Kinds).

test(as_few_occurrences_as_possible) :-
    set_random(seed(15)),
    forall(between(1, 100, _),
           ( findall(seen(V-W, Same, V-W),
                     ( between(1, 9, _), maplist(random_between(1, 4), [V, W]),
                       random_member(Same, [true, false]) ),
                     Occurrences),
             broken_occurrences(Occurrences, Broken),
             maplist(arg(1), Occurrences, Pairs),
             fewest_broken(Pairs, Fewest),
             length(Broken, Fewest)
           )).

test(spans_modulo_laws, Parts == ['f(b)', c]) :-
    Text = 'x > f(c) + f(b)',
    term_string(Term, Text, [subterm_positions(Position)]),
    generalized_spans(V + f(W) < x, [V = f(b), W = c], constraints, Term, Position, Spans),
    findall(Part, ( member(_-(From-To), Spans), Length is To - From, sub_atom(Text, From, Length, _, Part) ),
            Parts).

:- end_tests(clone_marks).
