/*  Finds the model that two constraint models are instances of, however each is worded.

        scripts/swipl examples/constraints.pl                   the two schedules, from their residual goals
        scripts/swipl examples/constraints.pl NAME NAME         two of the models below, from their source
        scripts/swipl examples/constraints.pl NAME NAME FILE    two of your own, of one clause each
*/
:- module(constraints,
          [ bakery/1, workshop/1, alloy/1, fodder/1,
            common_model/4,             % +Name1, +Name2, -Model, -Differences
            common_source_model/5       % +File, +Name1, +Name2, -Model, -Differences
          ]).
:- use_module(library(apply)).
:- use_module(library(clpfd)).
:- use_module(library(clpq)).
:- use_module(library(error)).
:- use_module(library(generalize)).
:- use_module(library(lists)).
:- use_module(library(main)).
:- use_module(library(prolog_code)).
:- use_module(library(readutil)).

% Loaded by another program, it only defines its predicates.
:- if(( prolog_load_context(source, File), current_prolog_flag(associated_file, File) )).
:- initialization(main, main).
:- endif.

main([]) :-
    !,
    common_model(bakery, workshop, Model, Differences),
    print_model(Model, Differences).
main([Name1, Name2]) :-
    !,
    module_property(constraints, file(File)),
    main([Name1, Name2, File]).
main([Name1, Name2, File]) :-
    !,
    common_source_model(File, Name1, Name2, Model, Differences),
    print_model(Model, Differences).
main(_) :-
    format(user_error, 'Usage: examples/constraints.pl [NAME NAME [FILE]]~n', []),
    halt(2).

% Two schedules in clpfd: the start times of three tasks.

bakery([Mix, Bake, Pack]) :-
    [Mix, Bake, Pack] ins 0..10,
    Bake #>= Mix + 2,
    Pack #>= Bake + 3.

workshop([Cut, Glue, Paint]) :-
    4 + Glue #=< Paint,
    Paint #\= Cut + 9,
    Cut + 2 #=< Glue,
    [Cut, Glue, Paint] ins 0..12.

% Two blends in clpq: the amounts of two ingredients, and their cost.

alloy([Copper, Tin, Cost]) :-
    { Copper + Tin = 100, Tin >= 12, Cost = 9 * Copper + 25 * Tin }.

fodder([Oats, Beans, Cost]) :-
    { Beans * 5 + Oats * 2 = Cost, 30 =< Beans },
    { Beans < Oats, 100 = Beans + Oats }.

%!  common_model(+Name1, +Name2, -Model, -Differences:list) is det.
%
%   Calls two models of one argument, and compares the goals that their solver
%   leaves. Model is a clause for `model`. Differences has differs(Name, Values,
%   Extra) for each of the two: the values of the parameters of Model, as
%   Var=Value, and the constraints that Model lacks, on the variables of Model.

common_model(Name1, Name2, Model, Differences) :-
    maplist(residual_clause, [Name1, Name2], Clauses),
    compare_clauses([Name1, Name2], Clauses, Model, Differences).

residual_clause(Name, (model(Copy) :- Goals)) :-
    (   call(Name, Variables)
    ->  copy_term(Variables, Copy, Goals)
    ;   domain_error(model_with_a_solution, Name)
    ).

%!  common_source_model(+File, +Name1, +Name2, -Model, -Differences:list) is det.
%
%   As common_model/4, but compares the one clause of each name in File as it was
%   written. File is read with the operators of clpfd, and is not loaded: that
%   would let clpfd compile the constraints away.

common_source_model(File, Name1, Name2, Model, Differences) :-
    read_file_to_terms(File, Terms, [module(constraints), encoding(utf8), bom(true)]),
    maplist(source_clause(File, Terms), [Name1, Name2], Clauses),
    compare_clauses([Name1, Name2], Clauses, Model, Differences).

source_clause(File, Terms, Name, Clause) :-
    findall(Found, ( member(Term, Terms), as_model(Name, Term, Found) ), Clauses),
    (   Clauses = [Clause]
    ->  true
    ;   Clauses == []
    ->  existence_error(model, Name, File)
    ;   domain_error(model_of_one_clause, Name)
    ).

as_model(Name, Term, (Model :- Body)) :-
    clause_parts(Term, Head, Body),
    callable(Head),
    Head =.. [Name|Arguments],
    Model =.. [model|Arguments].

clause_parts(Clause, Head, Body) :-
    (   subsumes_term((_ :- _), Clause)
    ->  Clause = (Head :- Body)
    ;   Head-Body = Clause-true
    ).

% The heads tie the unknowns together by position.
compare_clauses(Names, [Clause1, Clause2], Model, Differences) :-
    (   clause_msg(Clause1, Clause2, Model,
                   [modulo(constraints), min_vars(true), substitutions(Substitutions), unmatched(Extras)])
    ->  term_variables(Model, Variables),
        maplist(differs(Variables), Names, Substitutions, Extras, Differences)
    ;   domain_error(models_with_as_many_arguments, Names)
    ).

differs(Variables, Name, Substitution, Extra, differs(Name, Values, Extra)) :-
    exclude(names_unknown(Variables), Substitution, Values).

% The first variable of the model that stands for an unknown gives it its name. The rest are parameters.
names_unknown(Variables, Variable = Term) :-
    var(Term),
    \+ ( member(Named, Variables), Named == Term ),
    Variable = Term.

print_model(Model, Differences) :-
    clause_parts(Model, Head, Body),
    comma_list(Body, Constraints),
    numbervars(Model-Differences, 0, _),
    format('~@ :-', [show(Head)]),
    foldl(print_constraint, Constraints, '', _),
    format('.~n'),
    forall(member(differs(Name, Values, Extra), Differences),
           format('% ~q: ~@, and also ~@~n', [Name, show(Values), show(Extra)])).

print_constraint(Constraint, Separator, ',') :-
    format('~w~n    ~@', [Separator, show(Constraint)]).

show(Term) :-
    write_term(Term, [module(constraints), numbervars(true), quoted(true), spacing(next_argument), priority(999)]).
