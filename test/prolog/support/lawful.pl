:- module(test_lawful,
          [ test_laws/1,                % -Laws
            spelling/2,                 % +Term, -Spelling
            respelled/2,                % +Term, -Spelling
            is_equal/3,                 % +Laws, +Term1, +Term2
            once_each/3,                % +Laws, +Terms, -Firsts
            matches/3,                  % +Laws, ?Pattern, +Term
            lawfully_subsumes/2,        % +Clause1, +Clause2
            instance/3                  % +Substitution, +Term, -Instance
          ]).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(random)).
:- use_module(library(solution_sequences)).
:- use_module(library(terms)).
:- use_module(clauses).

/** <module> Equality and matching under fixed laws, by trying every spelling

Laws is [] for none, and anything else for those of test_laws/1.
*/

test_laws([q(X,Y) = q(Y,X), g(X,Y) = g(Y,X), r(X,Y,Z) = r(Y,Z,X), p(X) = o(X), lt(X,Y) = gt(Y,X)]).

at_root(Term, Term).
at_root(q(X,Y), q(Y,X)).
at_root(g(X,Y), g(Y,X)).
at_root(r(X,Y,Z), r(Y,Z,X)).
at_root(r(X,Y,Z), r(Z,X,Y)).
at_root(p(X), o(X)).
at_root(o(X), p(X)).
at_root(lt(X,Y), gt(Y,X)).
at_root(gt(X,Y), lt(Y,X)).

spelling(Term, Spelling) :-
    (   compound(Term)
    ->  at_root(Term, Turned),
        mapargs(spelling, Turned, Spelling)
    ;   Spelling = Term
    ).

% A random one, with the variables of Term.
respelled(Term, Spelling) :-
    (   compound(Term)
    ->  aggregate_all(count, at_root(Term, _), Count),
        random_between(1, Count, Choice),
        call_nth(at_root(Term, Turned), Choice),
        mapargs(respelled, Turned, Spelling)
    ;   Spelling = Term
    ).

is_equal(Laws, Term1, Term2) :-
    (   Laws == []
    ->  Term1 == Term2
    ;   once(( spelling(Term1, Spelling), Spelling == Term2 ))
    ).

once_each(_, [], []).
once_each(Laws, [Term|Terms], [Term|Firsts]) :-
    exclude(is_equal(Laws, Term), Terms, Others),
    once_each(Laws, Others, Firsts).

% Term is ground.
matches(Laws, Pattern, Term) :-
    ( Laws == [] -> Pattern = Term ; spelling(Term, Pattern) ).

lawfully_subsumes(Clause1, Clause2) :-
    copy_term(Clause1, General),
    copy_term(Clause2, Specific),
    numbervars(Specific),
    clause_literals(General, Head1, Body1),
    clause_literals(Specific, Head2, Body2),
    findall(Fact, ( member(Literal, Body2), spelling(Literal, Fact) ), Spelled),
    sort(Spelled, Facts),
    \+ \+ ( spelling(Head2, Head1), all_among(Body1, Facts) ).

% The literal with the fewest matches goes first, or the larger products would take too long.
all_among([], _).
all_among([Literal|Literals], Facts) :-
    map_list_to_pairs(match_count(Facts), [Literal|Literals], Counted),
    keysort(Counted, [_-First|Others]),
    pairs_values(Others, Rest),
    member(First, Facts),
    all_among(Rest, Facts).

match_count(Facts, Literal, Count) :-
    aggregate_all(count, member(Literal, Facts), Count).

% The variables that Substitution does not list stay themselves.
instance(Substitution, Term, Instance) :-
    (   var(Term)
    ->  ( member(Variable = Image, Substitution), Variable == Term -> Instance = Image ; Instance = Term )
    ;   compound(Term)
    ->  mapargs(instance(Substitution), Term, Instance)
    ;   Instance = Term
    ).
