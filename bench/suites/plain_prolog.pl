:- module(bench_plain_prolog, []).
:- use_module(library(apply)).
:- use_module(library(generalize/ilp)).
:- use_module(library(lists)).
:- use_module(library(prolog_code)).
:- use_module(library(random)).
:- use_module('../support/library_rules').
:- use_module('../support/measure').

/** <module> Work that plain Prolog is good at: tiny subsumption tests, and rules that walk lists

These rows have no target. They show users where a call of the pack does not pay.
*/

:- public run/1.

run(_) :-
    set_random(seed(1)),
    short_bodies,
    coverage_rows.

versus_row(Work, Peer, Count, OurTotal, TheirTotal) :-
    maplist(duration, [OurTotal / Count, TheirTotal / Count], [Ours, Theirs]),
    row(Work, '~w against ~w for ~w (n = ~D): ~2fx', [Ours, Theirs, Peer, Count, TheirTotal / OurTotal]).

                 /*******************************
                 *         SUBSUMPTION          *
                 *******************************/

% Every body meets every other under one head, as when a learner prunes its rules. Most tests fail.
short_bodies :-
    library_rules(['chr_translate.pl', 'guard_entailment.pl'], Rules),
    convlist(short_body, Rules, All),
    evenly(150, All, Bodies),
    copy_term(Bodies, Others),
    best_seconds(subsuming_pairs(by_the_pack, Bodies, Others, _), Ours),
    best_seconds(subsuming_pairs(by_member, Bodies, Others, _), Theirs),
    subsuming_pairs(by_the_pack, Bodies, Others, Found),
    subsuming_pairs(by_member, Bodies, Others, Expected),
    agree('member/2', Found, Expected),
    versus_row('theta_subsumes/2 on library bodies of 3 to 5 literals', 'numbervars/3 and member/2',
               22500, Ours, Theirs).

% Each side gets the body in the form that it reads, so that neither pays for a conversion.
short_body((_ :- Body), (h :- Body)-Literals) :-
    once(comma_list(Body, Literals)),
    length(Literals, Count),
    between(3, 5, Count),
    maplist(is_plain_call, Literals).

is_plain_call(Literal) :-
    callable(Literal),
    Literal \= _:_,
    \+ predicate_property(system:Literal, meta_predicate(_)),
    Literal \== true.

:- meta_predicate subsuming_pairs(2, +, +, -).

subsuming_pairs(Test, Generals, Specifics, Pairs) :-
    findall(I-J, ( nth1(I, Generals, General), nth1(J, Specifics, Specific), call(Test, General, Specific) ), Pairs).

by_the_pack(General-_, Specific-_) :-
    theta_subsumes(General, Specific).

by_member(_-General, _-Specific) :-
    \+ \+ ( numbervars(Specific, 0, _), all_among(General, Specific) ).

all_among([], _).
all_among([Literal|Literals], Targets) :-
    member(Literal, Targets),
    all_among(Literals, Targets).

                 /*******************************
                 *           COVERAGE           *
                 *******************************/

:- dynamic target/1, vowel/1, next/2.
:- public head/2, tail/2, element/2.

head([Head|_], Head).

tail([_|Tail], Tail).

element([Element|_], Element).
element([_|Tail], Element) :- element(Tail, Element).

hypothesis('rules that take a list apart', words, (target(Word) :- tail(Word, Rest), head(Rest, Second), vowel(Second))).
hypothesis('a recursive rule over a list', words, (target(Word) :- element(Word, Letter), vowel(Letter))).
hypothesis('a disjunction of facts', numbers, (target(N) :- ( next(N, M) ; next(M, N) ), next(M, _))).
hypothesis('a cut between facts', numbers, (target(N) :- next(N, M), !, next(M, _))).

example(words, target(Word)) :-
    between(1, 2000, _),
    length(Word, 30),
    maplist(random_between(0'a, 0'z), Word).
example(numbers, target(N)) :-
    between(1, 2000, N).

fact(vowel(Letter)) :- member(Letter, `aeiou`).
fact(next(N, M)) :- between(1, 2000, N), M is N + 1.

coverage_rows :-
    findall(Fact, fact(Fact), Facts),
    maplist(assertz, Facts),
    prepare_goal(Facts, Handle),
    forall(hypothesis(Name, Kind, Rule), coverage_row(Name, Kind, Rule, Handle)).

coverage_row(Name, Kind, Rule, Handle) :-
    findall(Example, example(Kind, Example), Examples),
    retractall(target(_)),
    assertz(Rule),
    coverage(Rule, Handle, Examples, Covered),
    include(call, Examples, Expected),
    agree(call/1, Covered, Expected),
    best_seconds(coverage(Rule, Handle, Examples, _), Ours),
    best_seconds(succeeding(Examples, _), Theirs),
    length(Examples, Count),
    format(atom(Work), 'coverage/4 with ~w, for each example', [Name]),
    versus_row(Work, 'the asserted clause', Count, Ours, Theirs).

succeeding([], []).
succeeding([target(Argument)|Examples], Covered) :-
    ( target(Argument) -> Covered = [target(Argument)|Rest] ; Covered = Rest ),
    succeeding(Examples, Rest).
