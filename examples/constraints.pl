/*  Finds the model that two clpfd models are instances of, from their residual goals.

        scripts/swipl examples/constraints.pl
*/
:- module(constraints, [bakery/1, workshop/1, common_model/4]).
:- use_module(library(apply)).
:- use_module(library(clpfd)).
:- use_module(library(generalize)).
:- use_module(library(listing)).
:- use_module(library(lists)).

% Loaded by another program, it only defines its predicates.
:- if(( prolog_load_context(source, File), current_prolog_flag(associated_file, File) )).
:- initialization(main, main).
:- endif.

main :-
    common_model(bakery, workshop, Model, Differences),
    numbervars(Model, 0, _),
    portray_clause(current_output, Model, [module(constraints)]),
    Style = [module(constraints), numbervars(true), spacing(next_argument)],
    forall(member(differs(Name, Values, Extra), Differences),
           format('% ~w: ~W, and also ~W~n', [Name, Values, Style, Extra, Style])).

% Two schedules: the start times of three tasks.

bakery([Mix, Bake, Pack]) :-
    [Mix, Bake, Pack] ins 0..10,
    Bake #>= Mix + 2,
    Pack #>= Bake + 3.

workshop([Cut, Glue, Paint]) :-
    Paint #>= Glue + 4,
    Paint #\= Cut + 9,
    Glue #>= Cut + 2,
    [Cut, Glue, Paint] ins 0..12.

%!  common_model(+Name1, +Name2, -Model, -Differences:list) is det.
%
%   Model is a clause for model/1. Differences has differs(Name, Values, Extra)
%   for each of the two: the values of the parameters of Model, as Var=Value,
%   and the constraints that Model lacks, on the variables of Model.

common_model(Name1, Name2, Model, [Differs1, Differs2]) :-
    residual_clause(Name1, Clause1),
    residual_clause(Name2, Clause2),
    clause_msg(Clause1, Clause2, Model, [substitutions([Values1, Values2]), unmatched([Extra1, Extra2])]),
    differs(Name1, Values1, Extra1, Differs1),
    differs(Name2, Values2, Extra2, Differs2).

residual_clause(Name, (model(Copy) :- Goals)) :-
    call(Name, Variables),
    copy_term(Variables, Copy, Goals).

% A variable that stands for a variable is one of the unknowns, and the rest are parameters.
differs(Name, Substitution, Extra, differs(Name, Values, Extra)) :-
    partition(is_unknown, Substitution, Unknowns, Values),
    maplist(call, Unknowns).

is_unknown(_ = Term) :- var(Term).
