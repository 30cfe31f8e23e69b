:- module(bench_learning_problems,
          [ learning_problem/3          % +Options, ?Name, -Problem
          ]).
:- use_module(library(apply)).
:- use_module(library(filesex)).
:- use_module(library(lists)).
:- use_module(library(option)).
:- use_module('../../examples/learner/problem').

/** <module> The ILP problems in the folders of --mutagenesis and --ilp */

%!  learning_problem(+Options:list, ?Name, -Problem:dict) is nondet.
%
%   Problem is as for read_problem/2.

learning_problem(Options, Name, Problem) :-
    files(Name, Option, Files),
    option(Option, Options),
    arg(1, Option, Folder),
    maplist(directory_file_path(Folder), Files, Paths),
    findall((:- Mode), popper_mode(Name, Mode), Modes),
    setup_call_cleanup(asserta(user:thread_message_hook(_, warning, _), Quiet),
                       make_problem(Name, [(:- Paths)|Modes], Problem),
                       erase(Quiet)).

files(mutagenesis,    mutagenesis(_), ['mutagenesis.pl']).
files(amine,          ilp(_), ['gilps/alzheimers/amine.pl']).
files(pyrimidines,    ilp(_), ['gilps/pyrimidines/pyrimidines.pl']).
files(proteins,       ilp(_), ['gilps/proteins/proteins.pl']).
files(carcinogenesis, ilp(_), ['gilps/carcinogenesis/carcinogenesis.pl']).
files(trains,         ilp(_), ['popper/trains1/bk.pl', 'popper/trains1/exs.pl']).
files(zendo,          ilp(_), ['popper/zendo2/bk.pl', 'popper/zendo2/exs.pl']).

% Popper's bias files are not Prolog.
popper_mode(trains, modeh(1, f(+train))).
popper_mode(zendo, modeh(1, zendo(+state))).
popper_mode(Problem, modeb(*, Atom)) :-
    predicates(Problem, Names, Places),
    member(Name, Names),
    Atom =.. [Name|Places].

predicates(trains, [has_car], [+train, -car]).
predicates(trains, [has_load], [+car, -load]).
predicates(trains, [short, long, two_wheels, three_wheels, roof_open, roof_closed], [+car]).
predicates(trains, [zero_load, one_load, two_load, three_load, circle, triangle, rectangle], [+load]).
predicates(zendo, [piece], [+state, -piece]).
predicates(zendo, [contact], [+piece, -piece]).
predicates(zendo, [size, coord1, coord2], [+piece, -real]).
predicates(zendo, [blue, green, red, upright, lhs, rhs, strange], [+piece]).
predicates(zendo, [small, medium, large], [+real]).
