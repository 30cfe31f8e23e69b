:- module(specializer_arguments, [drop_unread_arguments/3]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module(library(terms)).
:- use_module(library(ugraphs)).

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
    findall(Name,
            ( member((Head :- _), Clauses), \+ same_functor(Head, Entry), functor(Head, Name, _) ),
            All),
    sort(All, Names),
    findall(Reader-Place, ( member(Clause, Clauses), reads(Names, Clause, Reader, Place) ), Edges),
    vertices_edges_to_ugraph([program], Edges, Graph),
    reachable(program, Graph, Read),
    mapsubterms(keep_read(Names, Read), Clauses, Lean).

% A place is Name-Index. It is read by the program itself, or whenever a place of the head is.
reads(Names, (Head :- Body), Reader, Name-Index) :-
    term_singletons(Body, Singletons),
    sub_term(Call, Body),
    is_call(Names, Call, Name),
    arg(Index, Call, Argument),
    (   member(Singleton, Singletons),
        Singleton == Argument
    ->  compound(Head),
        arg(Position, Head, Outer),
        contains_var(Argument, Outer),
        ( is_call(Names, Head, Caller) -> Reader = Caller-Position ; Reader = program )
    ;   Reader = program
    ).

keep_read(Names, Read, Call, Lean) :-
    is_call(Names, Call, Name),
    findall(Index, member(Name-Index, Read), Indexes),
    maplist(argument_of(Call), Indexes, Kept),
    Lean =.. [Name|Kept].

argument_of(Call, Index, Argument) :-
    arg(Index, Call, Argument).

is_call(Names, Term, Name) :-
    compound(Term),
    compound_name_arity(Term, Name, _),
    memberchk(Name, Names).
