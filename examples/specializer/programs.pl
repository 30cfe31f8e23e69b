:- module(specializer_programs,
          [ source_terms/2, as_prolog/2, program/3, literals/2, is_defined/2, is_pure/2, refuse/2,
            run_program/4
          ]).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(library(modules)).
:- use_module(library(occurs)).
:- use_module(library(prolog_code)).
:- use_module(library(readutil)).
:- use_module(library(terms)).

/** <module> Reads, checks and runs the programs of the specializer */

%!  program(+Terms:list, +Goal, -Program) is det.
%
%   Program is program(Clauses, Pure, Prefix): the clauses with lists as bodies,
%   the pure predicates, and a prefix that no name in Terms or Goal has.

program(Terms, Goal, program(Clauses, Pure, Prefix)) :-
    must_be(acyclic, Terms-Goal),
    copy_term_nat(Terms, Copies),
    maplist(as_prolog, Copies, Given),
    maplist(checked_clause, Given, Clauses),
    findall(Name, ( member((Head :- _), Clauses), pi_head(Name, Head) ), Names),
    sort([(=)/2, true/0|Names], Candidates),
    pure_predicates(Clauses, Candidates, Pure),
    unused_prefix(Clauses-Goal, spec, Prefix).

checked_clause(Clause, (Head :- Literals)) :-
    ( Clause = (Head :- Body) -> literals(Body, Literals) ; Clause = Head, Literals = [] ),
    must_be(callable, Head),
    (   ( memberchk(Head, [(:- _), (?- _), (_ => _), _:_]) ; predicate_property(system:Head, iso) )
    ->  refuse(Head, 'it is no plain clause of a predicate of your own')
    ;   true
    ).

%!  literals(+Body, -Literals:list) is det.

literals(Body, Literals) :-
    checked_body(Body, Checked),
    comma_list(Checked, Literals).

checked_body(Body, Checked) :-
    (   var(Body)
    ->  Checked = call(Body)
    ;   memberchk(Body, [(_, _), (_ ; _), (_ -> _), (_ *-> _), \+ _])
    ->  mapargs(checked_body, Body, Checked)
    ;   memberchk(Body, [!, $, _:_, '|'(_, _)])
    ->  refuse(Body, 'cuts and modules are not supported')
    ;   must_be(callable, Body),
        Checked = Body
    ).

%!  refuse(+Culprit, +Reason:atom) is erroneous.

refuse(Culprit, Reason) :-
    throw(error(domain_error(specializable, Culprit), context(specialize/3, Reason))).

pure_predicates(Clauses, Candidates, Pure) :-
    (   member((Head :- Body), Clauses),
        member(Literal, Body),
        \+ is_among(Candidates, Literal),
        pi_head(Name, Head),
        selectchk(Name, Candidates, Others)
    ->  pure_predicates(Clauses, Others, Pure)
    ;   Pure = Candidates
    ).

%!  is_pure(+Program, +Literal) is semidet.
%
%   Literal calls no built-in but =/2 and true/0, however indirectly.

is_pure(program(_, Pure, _), Literal) :-
    is_among(Pure, Literal).

is_among(Names, Literal) :-
    pi_head(Name, Literal),
    memberchk(Name, Names).

%!  is_defined(+Program, +Literal) is semidet.

is_defined(program(Clauses, _, _), Literal) :-
    most_general_goal(Literal, Head),
    \+ \+ memberchk((Head :- _), Clauses).

unused_prefix(Terms, Tried, Prefix) :-
    (   sub_term(Term, Terms),
        ( compound(Term) -> compound_name_arity(Term, Name, _) ; Name = Term ),
        atom(Name),
        sub_atom(Name, 0, _, _, Tried)
    ->  atom_concat(Tried, '_', Longer),
        unused_prefix(Terms, Longer, Prefix)
    ;   Prefix = Tried
    ).

%!  source_terms(+Source, -Terms:list) is det.

source_terms(Source, Terms) :-
    (   ( var(Source) ; Source == [] ; Source = [_|_] )
    ->  must_be(list(callable), Source),
        Terms = Source
    ;   read_file_to_terms(Source, Read, [extensions(['', pl])]),
        exclude(is_harmless, Read, Terms)
    ).

is_harmless(Term) :-
    nonvar(Term),
    memberchk(Term, [(:- module(_, _)), (:- discontiguous(_)), (:- use_module(library(lists)))]).

%!  as_prolog(+Term, -Clause) is det.
%
%   Translates a grammar rule, or a clause whose body is a list.

as_prolog(Term, Clause) :-
    must_be(callable, Term),
    (   Term = (_ --> _)
    ->  dcg_translate_rule(Term, Clause)
    ;   Term = (Head :- Literals),
        is_list(Literals)
    ->  ( Literals == [] -> Clause = Head ; comma_list(Body, Literals), Clause = (Head :- Body) )
    ;   Clause = Term
    ).

%!  run_program(+Source, +Query, -Answers:list, -Inferences) is det.
%
%   Inferences is what it takes to find all Answers.

run_program(Source, Query, Answers, Inferences) :-
    source_terms(Source, Terms),
    maplist(as_prolog, Terms, Clauses),
    in_temporary_module(Module, true, count_inferences(Module, Clauses, Query, Answers, Inferences)).

count_inferences(Module, Clauses, Query, Answers, Inferences) :-
    forall(member(Clause, Clauses), assertz(Module:Clause)),
    findall(Query, Module:Query, Answers),
    inferences_of(Module:Query, Total),
    inferences_of(true, Overhead),              % depends on the version of Prolog
    Inferences is Total - Overhead.

inferences_of(Goal, Inferences) :-
    statistics(inferences, Before),
    forall(Goal, true),
    statistics(inferences, After),
    Inferences is After - Before.
