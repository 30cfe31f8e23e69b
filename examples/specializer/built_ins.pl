:- module(specializer_built_ins, [can_evaluate/1, called/2, argument_kinds/2]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(prolog_code)).
:- use_module(library(terms)).
:- use_module(programs).

/** <module> What the specializer knows of built-ins */

%!  can_evaluate(+Literal) is semidet.
%
%   Literal is a built-in whose outcome no later binding could change. An error
%   or a cyclic term is left for the program to meet when it runs.

can_evaluate(Literal) :-
    catch(( is_decided(Literal) -> \+ ( Literal, cyclic_term(Literal) ) ), error(_, _), fail).

is_decided(true).
is_decided(fail).
is_decided(false).
is_decided(_ = _).
is_decided(\+ Test) :- ground(Test), is_decided(Test).
is_decided(_ is Value) :- is_constant(Value).
is_decided(ground(Term)) :- ground(Term).
is_decided(arg(Index, Term, _)) :- integer(Index), compound(Term).
is_decided(functor(Term, Name, Arity)) :- nonvar(Term) ; atomic(Name), integer(Arity), Arity < 100.
is_decided(Term =.. List) :- nonvar(Term) ; is_list(List), List = [Name|_], atomic(Name).
is_decided(Test) :-
    Test =.. [Name, Term],
    memberchk(Name, [var, nonvar, atom, atomic, number, integer, float, compound, callable]),
    nonvar(Term).
is_decided(Test) :-
    Test =.. [Name, A, B],
    (   memberchk(Name, [==, \==, \=]), ?=(A, B)
    ;   memberchk(Name, [@<, @>, @=<, @>=]), ground(Test)
    ;   memberchk(Name, [<, >, =<, >=, =:=, =\=]), is_constant(A), is_constant(B)
    ).

% Its parts are small too, or a branch that never runs could take all time and memory.
is_constant(Expression) :-
    (   number(Expression)
    ->  true
    ;   compound(Expression),
        Expression =.. [Name|Parts],
        Name \== random,
        maplist(is_constant, Parts),
        \+ ( memberchk(Name, [**, ^, <<, >>]), Parts = [_, Exponent], abs(Exponent) > 100 )
    ),
    abs(Expression) < 1.0e30.

%!  called(+Literal, -Goal) is semidet.
%
%   Literal is call/N of a known Goal.

called(Literal, Goal) :-
    compound(Literal),
    compound_name_arguments(Literal, call, [Closure|More]),
    callable(Closure),
    ( Closure = _:_ -> Goal = Closure ; extend_goal(Closure, More, Goal) ).

%!  argument_kinds(+BuiltIn, -Kinds:list) is semidet.
%
%   BuiltIn calls goals, and sees no more of them than their answers. Kinds has
%   a 0 for each. It is refused if it could reach the source program in any
%   other way, or changes a term in place.

argument_kinds(BuiltIn, Kinds) :-
    (   member(Control, [ (0 ; 0), (0 -> 0), (0 *-> 0), \+ 0, not(0), once(0), ignore(0),
                          forall(0, 0), findall(?, 0, ?), findall(?, 0, ?, ?), catch(0, ?, 0) ]),
        same_functor(Control, BuiltIn),
        forall(arg(Index, Control, 0), ( arg(Index, BuiltIn, Goal), callable(Goal) ))
    ->  Control =.. [_|Kinds]
    ;   member(Property, [meta_predicate(_), transparent]),
        predicate_property(user:BuiltIn, Property),
        \+ is_plain_output(BuiltIn)
    ->  refuse(BuiltIn, 'what it does with a goal or predicate is not known before the program runs')
    ;   memberchk(BuiltIn, [setarg(_, _, _), nb_setarg(_, _, _), nb_linkarg(_, _, _)]),
        refuse(BuiltIn, 'unfolding may copy the term that it changes')
    ).

is_plain_output(write_term(_, _)).
is_plain_output(write_term(_, _, _)).
is_plain_output(Literal) :-
    ( Literal = format(Format, _) ; Literal = format(_, Format, _) ),
    atomic(Format),
    \+ sub_atom(Format, _, _, _, @).
