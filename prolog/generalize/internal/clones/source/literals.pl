:- module(generalize_clones_literals,
          [ clause_literals/4           % +Clause, +Module, -Indicator, -Literals
          ]).
:- use_module(meta, [meta_arguments/3]).

/** <module> A clause as a goal

The head becomes the literal '$head'(...), and a recursive call '$self'(...),
so that the predicate's own name makes no difference. Control structures are
opened, and so are the goal arguments of the common meta-predicates. Of that
structure only negation is kept: a literal under an odd number of them is
written \+ Literal.

Self is self(Name, Arity, Module, Kind), and Kind is `grammar` or `goal`.
*/

%!  clause_literals(+Clause, +Module, -Indicator, -Literals:list(pair)) is semidet.
%
%   Literals holds Path-Literal, the head first. Path leads from Clause to the
%   literal's source: it is `root`, or step(Argument, ParentPath, Free). Paths
%   share their steps, so Free can remember what is found there. Fails for a term
%   that is no clause. Module is that of the file.

clause_literals(Clause, Module, Indicator, Literals) :-
    clause_parts(Clause, Module, root, Indicator, Literals, []).

clause_parts(Clause, _, _, _) --> { var(Clause) }, !, { fail }.
clause_parts(Module:Clause, _, Path, Module:Indicator) --> !,
    clause_parts(Clause, Module, step(2, Path, _), Indicator).
clause_parts((Head :- Body), Module, Path, Indicator) --> !,
    head(Head, Module, goal, step(1, Path, _), Indicator, Self),
    body(Body, Self, +, step(2, Path, _)).
clause_parts((Left => Body), Module, Path, Indicator) --> !,
    rule(Left, Body, Module, goal, Path, Indicator).
clause_parts((Left --> Body), Module, Path, Indicator) --> !,
    rule(Left, Body, Module, grammar, Path, Indicator).
clause_parts(Fact, Module, Path, Indicator) -->
    head(Fact, Module, goal, Path, Indicator, _).

% After the head there may be a guard, or terminals to push back.
rule(Left, Body, Module, Kind, Path, Indicator) -->
    (   { nonvar(Left), Left = (Head, Extra) }
    ->  head(Head, Module, Kind, step(1, step(1, Path, _), _), Indicator, Self),
        body(Extra, Self, +, step(2, step(1, Path, _), _))
    ;   head(Left, Module, Kind, step(1, Path, _), Indicator, Self)
    ),
    body(Body, Self, +, step(2, Path, _)).

head(Head, Module, Kind, Path, Indicator, Self) -->
    { callable(Head) },
    (   { Head = Other:Plain }
    ->  { Indicator = Other:Local },
        head(Plain, Other, Kind, step(2, Path, _), Local, Self)
    ;   { dict_method(Head, Name, Arity, Literal) }
    ->  { Self = self(Name, Arity, Module, Kind), Indicator = Name/Arity },
        [Path-Literal]
    ;   { name_arity(Head, Name, Arity),
          Self = self(Name, Arity, Module, Kind),
          ( Kind == grammar -> Indicator = Name//Arity ; Indicator = Name/Arity ),
          renamed(Head, '$head', Literal)
        },
        [Path-Literal]
    ).

% Dict.name(Argument, ...) := Value defines a predicate with two more arguments.
dict_method(Call := Value, Name, Arity, '$head'(Nameless, Value)) :-
    compound(Call),
    compound_name_arguments(Call, '.', [Dict, Method]),
    callable(Method),
    name_arity(Method, Name, Given),
    Arity is Given + 2,
    renamed(Method, '$self', Self),
    compound_name_arguments(Nameless, '.', [Dict, Self]).

body(Goal, _, Sign, Path) --> { var(Goal) }, !, literal(Sign, Path, call(Goal)).
body((A, B), Self, Sign, Path) --> !, both(A, B, Self, Sign, Path).
body((A ; B), Self, Sign, Path) --> !, both(A, B, Self, Sign, Path).
body('|'(A, B), Self, Sign, Path) --> !, both(A, B, Self, Sign, Path).
body((A -> B), Self, Sign, Path) --> !, both(A, B, Self, Sign, Path).
body((A *-> B), Self, Sign, Path) --> !, both(A, B, Self, Sign, Path).
body(\+ Goal, Self, Sign, Path) --> !,
    { opposite(Sign, Opposite) },
    body(Goal, Self, Opposite, step(1, Path, _)).
body(_^Goal, Self, Sign, Path) --> !, body(Goal, Self, Sign, step(2, Path, _)).
body(true, _, _, _) --> !.
body([], self(_, _, _, grammar), _, _) --> !.
body({Goal}, self(Name, Arity, Module, grammar), Sign, Path) --> !,
    { Full is Arity + 2 },
    body(Goal, self(Name, Full, Module, goal), Sign, step(1, Path, _)).
body(Module:Goal, Self, Sign, Path) -->
    { arg(3, Self, Home), ( Module == Home ; subsumes_term((_,_), Goal) ) }, !,
    body(Goal, Self, Sign, step(2, Path, _)).
body(Goal, Self, Sign, Path) -->
    (   { \+ callable(Goal) }
    ->  literal(Sign, Path, phrase(Goal))
    ;   { name_arity(Goal, Name, Arity) },
        (   { Self = self(Name, Arity, _, _) }
        ->  { renamed(Goal, '$self', Literal) },
            literal(Sign, Path, Literal)
        ;   { meta_arguments(Name, Arity, Specs) }
        ->  { compound_name_arguments(Goal, Name, Arguments) },
            literal(Sign, Path, Literal),
            arguments(Specs, Arguments, Kept, 1, Self, Path),
            { compound_name_arguments(Literal, Name, Kept) }
        ;   literal(Sign, Path, Goal)
        )
    ).

both(A, B, Self, Sign, Path) -->
    body(A, Self, Sign, step(1, Path, _)),
    body(B, Self, Sign, step(2, Path, _)).

literal(+, Path, Literal) --> [Path-Literal].
literal(-, Path, Literal) --> [Path-(\+ Literal)].

opposite(+, -).
opposite(-, +).

% A goal argument leaves a fresh variable behind.
arguments([], Rest, Rest, _, _, _) --> [].
arguments([Spec|Specs], [Argument|Arguments], [Kept|Rest], I, Self, Path) -->
    (   { Spec == 0, callable(Argument) }
    ->  body(Argument, Self, +, step(I, Path, _))
    ;   { integer(Spec), callable(Argument), name_arity(Argument, Name, Given),
          Arity is Given + Spec, Self = self(Name, Arity, _, _) }
    ->  { renamed(Argument, '$self', Kept) }
    ;   { Kept = Argument }
    ),
    { Next is I + 1 },
    arguments(Specs, Arguments, Rest, Next, Self, Path).

name_arity(Term, Name, Arity) :-
    (   compound(Term)
    ->  compound_name_arity(Term, Name, Arity)
    ;   Name = Term,
        Arity = 0
    ).

renamed(Term, Name, Renamed) :-
    (   compound(Term)
    ->  compound_name_arguments(Term, _, Arguments),
        compound_name_arguments(Renamed, Name, Arguments)
    ;   Renamed = Name
    ).
