:- module(test_huge_terms, []).
:- use_module(library(apply)).
:- use_module(library(generalize)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module(support/probes).
:- use_module(support/shapes).

% Made once: building them takes longer than most calls do.
through_every_predicate(A) :-
    copy_term(A, B),
    forall(probe(Name), assertion(( probe(Name, [], A, B, General), General =@= A ))).

% One variable is fewer than many.
cuts_at_the_top(lcg-Options) :-
    memberchk(min_vars(true), Options),
    \+ memberchk(relation(renaming), Options).

:- begin_tests(huge_terms).

% Ten bytes of C stack for each level, where a call takes sixteen at the least.
test(deeper_than_the_c_stack_allows) :-
    thread_create(( deep_term(100000, _, Term), through_every_predicate(Term) ), Thread, [c_stack(1000000)]),
    thread_join(Thread).

test(a_million_deep) :-
    deep_term(1000000, _, A),
    copy_term(A, B),
    forall(member(Name, [outputs, term_msg, generalizes]),
           assertion(( probe(Name, [], A, B, General), General =@= A ))).

test(a_long_list) :-
    numlist(1, 100000, Numbers),
    append(Numbers, _, Term),
    through_every_predicate(Term).

test(an_arity_of_100000) :-
    length(Arguments, 100000),
    maplist(=(_), Arguments),
    Term =.. [wide|Arguments],
    through_every_predicate(Term).

test(an_arity_of_100000_with_as_many_variables) :-
    functor(A, wide, 100000),
    copy_term(A, B),
    forall(( probe(Name), \+ cuts_at_the_top(Name) ),
           assertion(( probe(Name, [], A, B, General), General =@= A ))).

% On 32 bits, the first matrix has more bytes than a word can count, and the second more cells.
test(a_matrix_too_large_for_a_word, [forall(member(Count, [50000, 65537])), error(resource_error(memory_limit))]) :-
    findall(p(a, I), between(1, Count, I), A),
    findall(p(I, b), between(1, Count, I), B),
    msg(A, B, _).

:- end_tests(huge_terms).
