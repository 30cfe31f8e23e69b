:- module(generalize_trust,
          [ goal_trust/2,               % :Goal, -Trust
            predicate_trust/2           % :Skeleton, -Trust
          ]).
:- use_module(library(apply), [foldl/4, foldl/5, maplist/2]).
:- use_module(library(assoc), [assoc_to_values/2, empty_assoc/1, get_assoc/3, put_assoc/4]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(library(occurs), [sub_term/2]).
:- use_module(library(solution_sequences), [call_nth/2]).
:- use_module(limits, [uncounted/1]).

/** <module> Which shortcuts are safe around a rule

A goal's *trust* is what its definition, and all that it calls, shows:

  - `harmless`
    Pure, without recursion, and it catches and loads nothing. An inference
    limit then stops it cleanly, so it may be tried on any values.
  - `pure`
    Its answers depend on its arguments alone, and it does nothing but answer
    or raise an error(_,_). So a call of it may be left out.
  - `opaque`
    Anything else, and anything that can't be seen.

Only what is listed here is trusted, so an omission costs speed and never an
answer. Judging imports nothing into the user's modules.
*/

:- meta_predicate
    goal_trust(:, -),
    predicate_trust(:, -).

% known(Skeleton, Module, Trust, Stamps). Each thread has its own, as it has of thread_local rules.
:- thread_local known/4.
:- volatile known/4.

%!  goal_trust(:Goal, -Trust) is det.

goal_trust(Module:Goal, Trust) :-
    copy_term_nat(Goal, Plain),
    empty_assoc(Seen),
    uncounted(goal(Module, top, Plain, found(harmless, Seen), found(Trust, _))).

%!  predicate_trust(:Skeleton, -Trust) is semidet.
%
%   Trust holds for every call of a predicate. Fails if the arguments matter.

predicate_trust(Module:Skeleton, Trust) :-
    callable(Skeleton),
    \+ control(Skeleton, _),
    (   known(Skeleton, Module, Known, Stamps),
        maplist(is_current, Stamps)
    ->  true
    ;   empty_assoc(Empty),
        uncounted(goal(Module, [], Skeleton, found(harmless, Empty), found(Found, Seen))),
        ( arguments_matter(Module:Skeleton) -> Known = varies ; Known = Found ),
        assoc_to_values(Seen, Stamps),
        retractall(known(Skeleton, Module, _, _)),
        assertz(known(Skeleton, Module, Known, Stamps))
    ),
    Known \== varies,
    Trust = Known.

arguments_matter(Head) :-
    definition(Head, provided(Home, _)),
    Head = _:Plain,
    ( evaluates(Plain) ; Plain = throw(_) ; predicate_property(Home:Plain, transparent) ),
    !.

% A stamp changes with what a call of Head runs. predicate_property/2 would autoload it.
stamp(Head, stamp(Head, Generation, Wrappers)) :-
    ( '$get_predicate_attribute'(Head, last_modified_generation, Last) -> Generation = Last ; Generation = none ),
    (   Generation \== none,
        '$wrapped_predicate'(Head, Pairs)
    ->  findall(Name, member(Name-_, Pairs), Wrappers)
    ;   Wrappers = []
    ).

is_current(Stamp) :-
    arg(1, Stamp, Head),
    stamp(Head, Stamp).

                 /*******************************
                 *           THE WALK           *
                 *******************************/

%   The state is found(Trust, Seen), where Seen has a stamp for each predicate met. Callers lists
%   the predicates whose bodies are being walked, or is `top` in a goal that is not to be remembered.

goal(_, _, _, Found, Found) :-
    Found = found(opaque, _),
    !.
goal(Module, Callers, Goal) -->
    (   { \+ callable(Goal) }
    ->  at_most(opaque)
    ;   { Goal = Other:Inner }
    ->  ( { atom(Other) } -> goal(Other, Callers, Inner) ; at_most(opaque) )
    ;   { control(Goal, Parts) }
    ->  foldl(goal(Module, Callers), Parts)
    ;   { skeleton(Goal, Head) },
        (   { Callers == top, predicate_trust(Module:Head, Trust) }
        ->  at_most(Trust)
        ;   { definition(Module:Head, Definition) },
            meet(Module:Head, IsNew),
            call_of(Definition, IsNew, Module, Callers, Goal)
        )
    ).

control(_:_, []).
control(!, []).
control((A, B), [A, B]).
control((A ; B), [A, B]).
control('|'(A, B), [A, B]).
control((A -> B), [A, B]).
control((A *-> B), [A, B]).
control(\+ A, [A]).

skeleton(Goal, Head) :-
    (   compound(Goal)
    ->  compound_name_arity(Goal, Name, Arity),
        functor(Head, Name, Arity)
    ;   Head = Goal
    ).

at_most(Most, found(Trust0, Seen), found(Trust, Seen)) :-
    ( ( Most == harmless ; Trust0 == opaque ) -> Trust = Trust0 ; Trust = Most ).

meet(Module:Head, IsNew, found(Trust, Seen0), found(Trust, Seen)) :-
    functor(Head, Name, Arity),
    (   get_assoc(Module:Name/Arity, Seen0, _)
    ->  IsNew = false,
        Seen = Seen0
    ;   IsNew = true,
        stamp(Module:Head, Stamp),
        put_assoc(Module:Name/Arity, Seen0, Stamp, Seen)
    ).

call_of(hidden, _, _, _, _) -->
    at_most(opaque).
call_of(provided(Home, Trust), _, Module, Callers, Goal) -->
    at_most(Trust),
    arguments(Home, Module, Callers, Goal).
call_of(clauses(Home:Head, Trust), IsNew, _, Callers, _) -->
    at_most(Trust),
    { functor(Head, Name, Arity) },
    (   { Callers \== top, memberchk(Home:Name/Arity, Callers) }
    ->  at_most(pure)
    ;   { IsNew == false }
    ->  []
    ;   { bodies(Home:Head, Bodies) }
    ->  { Callers == top -> Inner = [Home:Name/Arity] ; Inner = [Home:Name/Arity|Callers] },
        foldl(body(Home, Inner), Bodies)
    ;   at_most(opaque)
    ).

% Fails for code that clause/2 may not read.
bodies(Head, Bodies) :-
    (   predicate_property(Head, number_of_rules(0))
    ->  Bodies = []
    ;   catch(findall(Body, ( clause(Head, Body), Body \== true ), Bodies),
              error(permission_error(_, _, _), _), fail)
    ).

% An expression may be built in one place of a body and evaluated in another.
body(Module, Callers, Body) -->
    ( { sub_term(Term, Body), nonvar(Term), function(Term, opaque) } -> at_most(opaque) ; [] ),
    goal(Module, Callers, Body).

arguments(Home, Module, Callers, Goal) -->
    (   { evaluates(Goal) }
    ->  functions(Goal)
    ;   { Goal = throw(Ball) }
    ->  % Any other ball is a way to answer.
        ( { subsumes_term(error(_, _), Ball) } -> [] ; at_most(opaque) )
    ;   { Home == yall }
    ->  lambda(Module, Callers, Goal)
    ;   { compound(Goal), compound_name_arguments(Goal, call, [Closure|More]) }
    ->  closure(Module, Callers, Closure, More)
    ;   { predicate_property(Home:Goal, meta_predicate(Declared)) }
    ->  { Declared =.. [_|Specifiers], Goal =.. [_|Arguments] },
        foldl(argument(Module, Callers), Specifiers, Arguments)
    ;   []
    ).

% Shared subterms can make an expression exponential as a tree, so a large one is not read.
functions(Goal) -->
    (   { call_nth(sub_term(_, Goal), 10 000) }
    ->  at_most(opaque)
    ;   { findall(Trust, ( sub_term(Term, Goal), nonvar(Term), function(Term, Trust) ), Trusts) },
        foldl(at_most, Trusts)
    ).

argument(Module, Callers, Specifier, Argument) -->
    (   { integer(Specifier) ; Specifier == // }
    ->  { Specifier == // -> More = [_, _] ; length(More, Specifier) },
        closure(Module, Callers, Argument, More)
    ;   { Specifier == ^ }
    ->  (   { nonvar(Argument), Argument = _^Inner }
        ->  argument(Module, Callers, ^, Inner)
        ;   goal(Module, Callers, Argument)
        )
    ;   { Specifier == (:) }
    ->  at_most(opaque)
    ;   []
    ).

closure(Module, Callers, Qualified, More) -->
    { strip_module(Module:Qualified, Context, Closure) },
    (   { More == [] }
    ->  goal(Context, Callers, Closure)
    ;   { callable(Closure), Closure \= _:_ }
    ->  { compound(Closure) -> compound_name_arguments(Closure, Name, Own) ; Name = Closure, Own = [] },
        { append(Own, More, Arguments), compound_name_arguments(Goal, Name, Arguments) },
        goal(Context, Callers, Goal)
    ;   at_most(opaque)
    ).

lambda(Module, Callers, Goal) -->
    (   { Goal =.. [>>, Parameters, Body|Arguments],
          ( nonvar(Parameters), Parameters = _/List -> true ; List = Parameters ),
          is_list(List),
          length(List, Count),
          length(Taken, Count),
          append(Taken, More, Arguments)
        }
    ->  closure(Module, Callers, Body, More)
    ;   at_most(opaque)
    ).

                 /*******************************
                 *          DEFINITIONS         *
                 *******************************/

%   definition(+Head, -Definition) is det.
%
%   Definition is provided(Home, Trust) for a listed predicate of SWI-Prolog, clauses(Head, Trust)
%   for one whose bodies may tell, and otherwise `hidden`.

definition(Module:Head, Definition) :-
    functor(Head, Name, Arity),
    (   '$get_predicate_attribute'(Module:Head, defined, 1)
    ->  predicate_property(Module:Head, implementation_module(Home)),
        stamp(Home:Head, stamp(_, _, Wrappers)),
        (   Wrappers == [],
            provided(Home, Name/Arity, Trust)
        ->  Definition = provided(Home, Trust)
        ;   has_plain_clauses(Home:Head, Wrappers, Trust)
        ->  Definition = clauses(Home:Head, Trust)
        ;   Definition = hidden
        )
    ;   autoloads_from_library(Module:Head, File, Home),
        library_module(Home)
    ->  use_module(File, []),
        % Its first call loads it, which no inference limit may interrupt.
        ( provided(Home, Name/Arity, _) -> Definition = provided(Home, pure) ; Definition = hidden )
    ;   Definition = hidden
    ).

autoloads_from_library(Module:Head, File, Home) :-
    \+ ( current_predicate(Module:'$autoload'/3), Module:'$autoload'(Source, _, _), Source \= library(_) ),
    predicate_property(Module:Head, autoload(File)),
    predicate_property(Module:Head, implementation_module(Home)).

% A table with modes calls predicates that its clauses do not name.
has_plain_clauses(Home:Head, Wrappers, Trust) :-
    \+ module_property(Home, class(system)),
    \+ predicate_property(Home:Head, foreign),
    \+ predicate_property(Home:Head, transparent),
    (   Wrappers == []
    ->  Trust = harmless
    ;   Wrappers == [table],
        \+ ( current_predicate(Home:'$table_update'/4), clause(Home:'$table_update'(Head, _, _, _), _) ),
        Trust = pure
    ).

provided(Home, Indicator, Trust) :-
    module_property(Home, class(Class)),
    (   Class == system
    ->  ( Indicator = call/_ -> Trust = harmless ; built_ins(Trust, Listed), memberchk(Indicator, Listed) )
    ;   Class == library,
        library_module(Home),
        % Its option random_value/1 sets the seed.
        Indicator \== labeling/2,
        ( memberchk(Indicator, [append/3, last/2, member/2, select/3]) -> Trust = harmless ; Trust = pure )
    ),
    !.

library_module(Module) :-
    memberchk(Module, [ aggregate, apply, assoc, clpfd, dif, error, heaps, lists, nf_q, nf_r, occurs, ordsets, pairs,
                        rbtrees, solution_sequences, ugraphs, when, yall ]).

% One call of a harmless built-in ends soon, and has finitely many answers.
built_ins(harmless,
          [ true/0, fail/0, false/0, not/1, once/1, ignore/1, forall/2, findall/3, findall/4,
            (=)/2, (\=)/2, (==)/2, (\==)/2, (@<)/2, (@=<)/2, (@>)/2, (@>=)/2, (=@=)/2, (\=@=)/2, compare/3, (?=)/2,
            unify_with_occurs_check/2, subsumes_term/2,
            (is)/2, (<)/2, (=<)/2, (>)/2, (>=)/2, (=:=)/2, (=\=)/2, succ/2, plus/3, divmod/4,
            var/1, nonvar/1, atom/1, number/1, atomic/1, compound/1, callable/1, integer/1, float/1, rational/1,
            string/1, is_list/1, ground/1, arg/3, (=..)/2, copy_term/2, term_variables/2, compound_name_arguments/3,
            memberchk/2, msort/2, sort/2, sort/4, keysort/2,
            atom_codes/2, atom_chars/2, char_code/2, atom_length/2, atom_number/2, atom_string/2, number_codes/2,
            number_chars/2, number_string/2, name/2, atom_concat/3, sub_atom/5, atomic_list_concat/2,
            atomic_list_concat/3, upcase_atom/2, downcase_atom/2, char_type/2, code_type/2, string_chars/2,
            string_codes/2, string_concat/3, string_length/2, string_code/3, sub_string/5, split_string/4 ]).
built_ins(pure,
          [ between/3, length/2, repeat/0, functor/3, compound_name_arity/3, bagof/3, setof/3, phrase/2, phrase/3,
            catch/3, throw/1, freeze/2, dif/2 ]).

evaluates(Goal) :-
    compound(Goal),
    compound_name_arity(Goal, Name, 2),
    memberchk(Name, [is, <, =<, >, >=, =:=, =\=]).

% The functions that have a state, and those that can make one inference take minutes.
function(random(_), opaque).
function(random_float, opaque).
function(cputime, opaque).
function(realtime, opaque).
function(_ ** _, pure).
function(_ ^ _, pure).
function(_ << _, pure).
