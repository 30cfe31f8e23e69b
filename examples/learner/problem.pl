:- module(learner_problem,
          [ read_problem/2,             % +File, -Problem
            make_problem/3              % +Name, +Terms, -Problem
          ]).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(generalize)).
:- use_module(library(generalize/modes)).
:- use_module(library(gensym)).
:- use_module(library(lists)).
:- use_module(library(option)).
:- use_module(library(random)).

/** <module> Reads a learning problem as GILPS ships it

A problem file is a Prolog program with these additions:

    :- modeh(1, active(+drug)).         % and modeb
    :- set(i, 3).                       % and star_default_recall, cross_validation_folds
    :- [atoms, examples].               % more files, which may add to any predicate
    example(active(d1), 1, 4).          % a weight, of which the sign counts, and maybe a fold

Other settings are ignored. pos(Atom) and neg(Atom) are examples too. A problem is a dict of:

  - module
    Holds the program.
  - facts
    A prepared goal of the predicates in modeb that have only ground facts.
  - modes, saturation
    The modes and options of bottom_clause/4.
  - examples
    A list of example(Atom, Sign, Fold), where Sign is 1 or -1.
*/

%!  read_problem(+File, -Problem:dict) is det.

read_problem(File, Problem) :-
    make_problem(File, [(:- [File])], Problem).

%!  make_problem(+Name, +Terms:list, -Problem:dict) is det.
%
%   As read_problem/2, for the terms of a file. Errors show Name.

make_problem(Name, Terms, problem{module: Module, facts: Facts, modes: Modes, examples: Examples,
                                  saturation: [depth(Depth), recall(Recall)]}) :-
    gensym(problem_, Module),
    op(500, fy, Module:[#, -#]),
    phrase(terms(Terms, source(Module, [])), Items),
    findall(Mode, member(mode(Mode), Items), Modes),
    findall(example(Atom, Sign, Fold), member(example(Atom, Sign, Fold), Items), Given),
    require(memberchk(example(_, 1, _), Given), Name, 'has no positive example(Atom, 1)'),
    require(memberchk(example(_, -1, _), Given), Name, 'has no negative example(Atom, -1)'),
    partition(is_head_mode, Modes, Heads, Bodies),
    require(Heads \== [], Name, 'has no :- modeh(Recall, Atom)'),
    require(Bodies \== [], Name, 'has no :- modeb(Recall, Atom)'),
    forall(member(example(Atom, _, _), Given), bottom_clause(Atom, Heads, _, [depth(0)])),
    reverse(Items, LastFirst),
    option(i(Depth), LastFirst, 3),
    option(star_default_recall(Recall), LastFirst, 10),
    option(cross_validation_folds(Count), LastFirst, 1),
    with_folds(Name, Given, Count, Examples),
    prepare_facts(Module, Bodies, Facts).

is_head_mode(Mode) :- functor(Mode, modeh, _).

:- meta_predicate require(0, +, +).

require(Test, Name, Lack) :-
    (   \+ Test
    ->  throw(error(format('~w ~w', [Name, Lack]), _))
    ;   true
    ).

% Each of these lists the modes, settings and examples, and asserts the rest. A source is
% source(Module, Files), with the files that are being read, innermost first.

terms([], _) --> [].
terms([Term|Terms], Source) --> term(Term, Source), terms(Terms, Source).

term(Term, _) --> { var(Term), instantiation_error(Term) }.
term((:- Directive), Source) --> !, directive(Directive, Source).
term(pos(Atom), Source) --> !, term(example(Atom, 1), Source).
term(neg(Atom), Source) --> !, term(example(Atom, -1), Source).
term(example(Atom, Weight), Source) --> !, term(example(Atom, Weight, none), Source).
term(example(Atom, Weight, Fold), _) --> !,
    {   must_be(ground, example(Atom, Weight, Fold)),
        must_be(callable, Atom),
        must_be(number, Weight),
        ( Weight =:= 0 -> domain_error(nonzero_weight, Weight) ; Sign is integer(sign(Weight)) )
    },
    [example(Atom, Sign, Fold)].
term((Example :- Body), Source) -->
    { compound(Example), compound_name_arity(Example, example, Arity), between(2, 3, Arity) },
    !,
    { Source = source(Module, _), findall(Example, Module:Body, Examples) },
    terms(Examples, Source).
term((Head --> Body), Source) --> !, { dcg_translate_rule((Head --> Body), Clause) }, term(Clause, Source).
term(Clause, source(Module, _)) --> { assertz(Module:Clause) }.

directive(Directive, _) --> { var(Directive), instantiation_error(Directive) }.
directive((First, Second), Source) --> !, directive(First, Source), directive(Second, Source).
directive([], _) --> !.
directive([File|Files], Source) --> !, file(File, Source), directive(Files, Source).
directive(consult(Files), Source) --> !, { flatten([Files], List) }, directive(List, Source).
directive(Mode, _) -->
    { functor(Mode, Side, _), memberchk(Side, [modeh, modeb]) },
    !,
    { bottom_clause(checked, [modeh(1, checked), Mode], _, [depth(0)]) },
    [mode(Mode)].
directive(set(Name, Value), _) -->
    { memberchk(Name, [i, star_default_recall, cross_validation_folds]) },
    !,
    { ( Value == inf -> true ; must_be(positive_integer, Value) ), Setting =.. [Name, Value] },
    [Setting].
directive(set(_, _), _) --> !.
directive(determination(_, _), _) --> !.
directive(op(Priority, Type, Name), source(Module, _)) --> !, { op(Priority, Type, Module:Name) }.
directive(Goal, source(Module, _)) -->
    { Module:Goal -> true ; throw(error(format('The directive ~q failed', [Goal]), _)) }.

file(Name, source(Module, Outer), Items, Rest) :-
    ( Outer = [Base|_] -> true ; working_directory(Base, Base) ),
    absolute_file_name(Name, File, [extensions([pl, '']), access(read), relative_to(Base)]),
    require(\+ memberchk(File, Outer), File, 'loads itself'),
    setup_call_cleanup(open(File, read, In, [encoding(utf8), bom(true)]),
                       stream(In, source(Module, [File|Outer]), Items, Rest),
                       close(In)).

stream(In, Source, Items, Rest) :-
    Source = source(Module, [File|_]),
    read_term(In, Term, [module(Module), term_position(Position)]),
    (   Term == end_of_file
    ->  Items = Rest
    ;   stream_position_data(line_count, Position, Line),
        catch(term(Term, Source, Items, More), error(Cause, Context), locate(Cause, Context, File, Line)),
        stream(In, Source, More, Rest)
    ).

locate(Cause, Context, File, Line) :-
    (   nonvar(Context),
        Context = file(_, _, _, _)
    ->  throw(error(Cause, Context))
    ;   throw(error(Cause, file(File, Line, -1, _)))
    ).

% Without two folds in the file, the examples of each sign are dealt out at random.
with_folds(Name, Given, Count, Examples) :-
    setof(Fold, Atom^Sign^member(example(Atom, Sign, Fold), Given), Folds),
    (   Folds = [_, _|_]
    ->  require(\+ memberchk(none, Folds), Name, 'gives a fold to only some of its examples'),
        Examples = Given
    ;   ( integer(Count), Count > 1 -> Parts = Count ; Parts = 10 ),
        set_random(seed(1)),
        random_permutation(Given, Shuffled),
        sort(2, @>=, Shuffled, BySign),
        findall(example(Atom, Sign, Fold),
                ( nth0(Index, BySign, example(Atom, Sign, _)), Fold is Index mod Parts + 1 ),
                Examples)
    ).

prepare_facts(Module, Modes, Handle) :-
    setof(Name/Arity, body_predicate(Modes, Name, Arity), Predicates),
    exclude(is_defined(Module), Predicates, Missing),
    (   Missing == []
    ->  true
    ;   print_message(warning, format('These predicates of modeb have no clauses: ~q', [Missing])),
        dynamic(Module:Missing)
    ),
    findall(Fact, ( member(Predicate, Predicates), fact(Module, Predicate, Fact) ), Facts),
    prepare_goal(Facts, Handle).

body_predicate(Modes, Name, Arity) :-
    member(Mode, Modes),
    ( Mode = modeb(Atom) -> true ; arg(2, Mode, Atom) ),
    functor(Atom, Name, Arity).

is_defined(Module, Name/Arity) :-
    functor(Head, Name, Arity),
    predicate_property(Module:Head, defined).

fact(Module, Name/Arity, Fact) :-
    functor(Fact, Name, Arity),
    predicate_property(Module:Fact, dynamic),
    forall(clause(Module:Fact, Body), ( Body == true, ground(Fact) )),
    clause(Module:Fact, true).
