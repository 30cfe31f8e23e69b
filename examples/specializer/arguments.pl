:- module(specializer_arguments, [drop_unread_arguments/3]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module(library(ordsets)).
:- use_module(library(terms)).

/** <module> Redundant argument filtering

Once a producer and its consumer are one predicate, nothing reads the term that
passed between them. An argument is unread if every call has a variable there
that occurs nowhere else, but in unread arguments of the clause's head. Such a
variable unifies with anything and tells no one, so the argument can go.
*/

%!  drop_unread_arguments(+Entry, +Clauses:list, -Lean:list) is det.
%
%   All predicates but that of Entry must have names that stand for nothing else.

drop_unread_arguments(Entry, Clauses, Lean) :-
    findall(Name-Index,
            ( member((Head :- _), Clauses), \+ same_functor(Head, Entry), argument(Head, Name-Index, _) ),
            All),
    sort(All, Candidates),
    unread(Clauses, Candidates, Unread),
    mapsubterms(without(Unread), Clauses, Lean).

unread(Clauses, Candidates, Unread) :-
    findall(Place, ( member(Clause, Clauses), reads(Candidates, Clause, Place) ), Places),
    sort(Places, Read),
    ord_subtract(Candidates, Read, Fewer),
    ( Fewer == Candidates -> Unread = Fewer ; unread(Clauses, Fewer, Unread) ).

reads(Unread, (Head :- Body), Place) :-
    ( without(Unread, Head, Kept) -> true ; Kept = Head ),
    term_singletons(Kept-Body, Singletons),
    sub_term(Call, Body),
    argument(Call, Place, Argument),
    \+ ( member(Singleton, Singletons), Singleton == Argument ).

without(Unread, Call, Lean) :-
    compound(Call),
    compound_name_arguments(Call, Name, Arguments),
    memberchk(Name-_, Unread),
    foldl(keep(Unread, Name), Arguments, 1-Kept, _-[]),
    Lean =.. [Name|Kept].

keep(Unread, Name, Argument, Index-Kept, Next-More) :-
    Next is Index + 1,
    ( ord_memberchk(Name-Index, Unread) -> Kept = More ; Kept = [Argument|More] ).

argument(Call, Name-Index, Argument) :-
    compound(Call),
    compound_name_arity(Call, Name, _),
    arg(Index, Call, Argument).
