:- module(generalize_clones_literals,
          [ clause_items/5,             % +Clause, +Module, +Context, -Indicator, -Items
            clause_calls/5,             % +Clause, +Module, +Context, -Indicator, -Items
            clause_indicator/3,         % +Clause, +Module, -Indicator
            items_goal/3,               % +Items, -Goal, -Size
            unqualified/2,              % +Literal, -Plain
            item_block/2
          ]).
:- use_module(meta, [meta_arguments/4]).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(lists), [append/3]).
:- use_module(library(record), [(record)/1, op(_, _, record)]).
:- use_module(library(terms), [mapsubterms/3]).

:- set_prolog_flag(optimise, true).

/** <module> A clause as a goal, and the control structure around its literals

A clause is a tree. Its nodes are *blocks*: conjunctions, whose order does not
count. A block holds *items*, and an item may hold blocks, as `(If -> Then)` and
`findall(X, Goal, L)` do. Each block is a fresh variable, which stands for it in
the item that holds it. The tree is then just a list of

    item(Role, Literal, Block, Path)

  - Role `goal` is for the literals that similarity is measured on. The head is
    '$head'(...) and a recursive call '$self'(...), so that the predicate's own
    name makes no difference. A literal under an odd number of negations is
    written \+ Literal.
  - Role `control` is for the rest: the neck, `;`, `->`, a module qualifier.
  - Role `element` is for an HTML element, which is part of a literal and only
    adds to the size.
  - Role `qualifier` says that a literal has a closure with a module. That is
    written '$qualified'(Module, Closure), and similarity sees only Closure.
  - Role `call` has the Name/Arity of a goal or closure that is looked up in the
    clause's own module, and is not recursive. Only clause_calls/5 gives it.

Path leads from the clause to the item's source: it is `root`, or step(Argument,
ParentPath, Free). Paths share their steps, so Free can remember what is found
there.

The walk carries in(Own, Mode, Sign, Block). Own is own(Context, Module, Self),
where Self is Name/Arity or `none`. Mode is `goal` or `grammar`. In place of
Braces, a Context may have `calls` to give those too, or `heads` to skip bodies.
*/

%!  item_block(+Item, -Block) is det.
%
%   The field of an item that other modules read.

:- record item(role, literal, block, path).
:- record in(own, mode, sign, block).

%!  clause_items(+Clause, +Module, +Context, -Indicator, -Items:list) is semidet.
%
%   The first goal of Items is the head. Fails for a term that is no clause.
%   Module is that of the file. Context is context(MetaPredicates, Braces), and
%   Braces is `apart` to read the goal {A, B} as {A}, {B}.

clause_items(Clause, Module, Context, Indicator, Items) :-
    any_clause(Clause, in(own(Context, Module, _), goal, +, _), root, Indicator, Items, []).

%!  clause_calls(+Clause, +Module, +Context, -Indicator, -Items:list) is semidet.
%
%   As clause_items/5, with the calls among Items and with braces left whole.

clause_calls(Clause, Module, context(Known, _), Indicator, Items) :-
    clause_items(Clause, Module, context(Known, calls), Indicator, Items).

%!  clause_indicator(+Clause, +Module, -Indicator) is semidet.
%
%   As clause_items/5 gives it, without a walk of the body.

clause_indicator(Clause, Module, Indicator) :-
    clause_items(Clause, Module, context(none, heads), Indicator, _).

%!  items_goal(+Items, -Goal:list, -Size:nonneg) is det.
%
%   Size counts the literals of the body, and its HTML elements.

items_goal(Items, Goal, Size) :-
    literals(Items, Literals, -1, Size, Qualified),
    ( Qualified == true -> maplist(unqualified, Literals, Goal) ; Goal = Literals ).

literals([], [], Size, Size, _).
literals([item(Role, Literal, _, _)|Items], Goal, Size0, Size, Qualified) :-
    (   Role == goal
    ->  Goal = [Literal|More],
        Size1 is Size0 + 1
    ;   Goal = More,
        ( Role == element -> Size1 is Size0 + 1 ; Size1 = Size0 ),
        ( Role == qualifier -> Qualified = true ; true )
    ),
    literals(Items, More, Size1, Size, Qualified).

%!  unqualified(+Literal, -Plain) is det.
%
%   Plain is Literal without the modules of its closures.

unqualified(Literal, Plain) :-
    mapsubterms(without_module, Literal, Plain).

without_module('$qualified'(_, Closure), Plain) :-
    unqualified(Closure, Plain).

any_clause(Clause, _, _, _) --> { var(Clause) }, !, { fail }.
any_clause(Module:Clause, In, Path, Module:Indicator) --> !,
    at_home(Module, In, Path, Inner),
    any_clause(Clause, Inner, step(2, Path, _), Indicator).
any_clause(@(_Name, Rule), In, Path, Indicator) -->
    { chr_rule(Rule) }, !,
    any_clause(Rule, In, step(2, Path, _), Indicator).
any_clause(pragma(Rule, Pragmas), In, Path, Indicator) -->
    { chr_rule(Rule) }, !,
    control(pragma(head, Pragmas), In, Path),
    any_clause(Rule, In, step(1, Path, _), Indicator).
any_clause(Rule, in(Own, _, _, Block), Path, Indicator) -->
    { rule_parts(Rule, Neck, Left, Body, Mode, Item, Inner) },
    left(Left, Neck, in(Own, Mode, +, Block), step(1, Path, _), Indicator, Home), !,
    [item(control, Item, Block, Path)],
    rule_body(Body, in(Home, Mode, +, Inner), step(2, Path, _)).
any_clause(Fact, In, Path, Indicator) -->
    { Fact \= (_ :- _), Fact \= (_ --> _) },
    head(Fact, In, Path, Indicator, _).

rule_parts((Left :- Body),    (:-),  Left, Body, goal,    (head :- Block),    Block).
rule_parts((Left => Body),    (=>),  Left, Body, goal,    (head => Block),    Block).
rule_parts((Left --> Body),   (-->), Left, Body, grammar, (head --> Block),   Block).
rule_parts('<=>'(Left, Body), '<=>', Left, Body, goal,    '<=>'(head, Block), Block).
rule_parts('==>'(Left, Body), '==>', Left, Body, goal,    '==>'(head, Block), Block).

chr_rule(Rule) :-
    compound(Rule),
    compound_name_arguments(Rule, Neck, [Left, _]),
    callable(Left),
    memberchk(Neck, ['<=>', '==>', pragma]).

% After the head there may be a guard, terminals to push back, or more heads of a CHR rule.
left(Left, Neck, In, Path, Indicator, Own) -->
    (   { Neck \== (:-),
          compound(Left),
          compound_name_arguments(Left, Name, [Head, Extra]),
          ( Name == ',' ; Name == (\) )
        }
    ->  left(Head, Neck, In, step(1, Path, _), Indicator, Own),
        { compound_name_arguments(Item, Name, [head, Block]), in_mode(In, Mode) },
        control(Item, In, Path),
        rule_body(Extra, in(Own, Mode, +, Block), step(2, Path, _))
    ;   head(Left, In, Path, Indicator, Own)
    ).

head(Head, In, Path, Indicator, Own) -->
    { callable(Head), In = in(own(Context, Module, _), Mode, _, Block) },
    (   { Head = Other:Plain }
    ->  { Indicator = Other:Local },
        at_home(Other, In, Path, Inner),
        head(Plain, Inner, step(2, Path, _), Local, Own)
    ;   { Head = (_ := _), dict_method(Head, Indicator, Literal) }
    ->  { Own = own(Context, Module, Indicator) },
        literal(Literal, In, Path)
    ;   { name_arity(Head, Name, Arity),
          (   Mode == grammar
          ->  Indicator = Name//Arity,
              Full is Arity + 2
          ;   Indicator = Name/Arity,
              Full = Arity
          ),
          Own = own(Context, Module, Name/Full),
          renamed(Head, '$head', Literal)
        },
        [item(goal, Literal, Block, Path)]
    ).

% The name of the clause's own module makes no difference either.
at_home(Module, In, Path, in(own(Context, Module, Self), Mode, Sign, Block)) -->
    { In = in(own(Context, _, Self), Mode, Sign, _), home_name(Module, Shown) },
    control(Shown:Block, In, Path).

home_name(Module, Shown) :-
    ( var(Module) -> Shown = Module ; Shown = '$home' ).

% Dict.name(Argument, ...) := Value defines a predicate with two more arguments.
dict_method(Call := Value, Name/Arity, '$head'(Nameless, Value)) :-
    compound(Call),
    compound_name_arguments(Call, '.', [Dict, Method]),
    callable(Method),
    name_arity(Method, Name, Given),
    Arity is Given + 2,
    renamed(Method, '$self', Self),
    compound_name_arguments(Nameless, '.', [Dict, Self]).

rule_body(Body, In, Path) -->
    ( { In = in(own(context(_, heads), _, _), _, _, _) } -> [] ; body(Body, In, Path) ).

body(Goal, In, Path) --> { var(Goal) }, !,
    control('$variable', In, Path),
    literal(call(Goal), In, Path).
body((A, B), In, Path) --> !,
    body(A, In, step(1, Path, _)),
    body(B, In, step(2, Path, _)).
body((A ; B), In, Path) --> !, both(A, B, (X ; Y), X, Y, In, Path).
body('|'(A, B), In, Path) --> !, both(A, B, '|'(X, Y), X, Y, In, Path).
body((A -> B), In, Path) --> !, both(A, B, (X -> Y), X, Y, In, Path).
body((A *-> B), In, Path) --> !, both(A, B, (X *-> Y), X, Y, In, Path).
body(\+ Goal, In, Path) --> !,
    { In = in(Own, Mode, Sign, _), opposite(Sign, Opposite) },
    control(\+ Block, In, Path),
    body(Goal, in(Own, Mode, Opposite, Block), step(1, Path, _)).
body(Free^Goal, In, Path) --> !,
    control(Free^Block, In, Path),
    block(Goal, Block, In, step(2, Path, _)).
body(true, In, Path) --> !, control(true, In, Path).
body([], In, Path) --> { in_mode(In, grammar) }, !, control([], In, Path).
body({Goal}, In, Path) --> { In = in(Own, grammar, Sign, _) }, !,
    control({Block}, In, Path),
    body(Goal, in(Own, goal, Sign, Block), step(1, Path, _)).
body({Store}, In, Path) --> { In = in(own(context(_, apart), _, _), _, _, _) }, !,
    constraints(Store, In, step(1, Path, _)).
body(Module:Goal, In, Path) --> { In = in(own(_, Home, _), _, _, _), Module == Home }, !,
    at_home(Module, In, Path, Inner),
    body(Goal, Inner, step(2, Path, _)).
body(Module:Goal, In, Path) --> { callable(Goal), In = in(own(Context, Home, _), Mode, Sign, _) }, !,
    control(Module:Block, In, Path),
    body(Goal, in(own(Context, Home, none), Mode, Sign, Block), step(2, Path, _)).
body(Goal, In, Path) -->
    (   { callable(Goal) }
    ->  { In = in(_, Mode, Sign, Block),
          ( Mode == goal -> Extra = 0 ; Extra = 2 ),
          ( Sign == (+) -> Signed = Literal ; Signed = (\+ Literal) )
        },
        [item(goal, Signed, Block, Path)],
        closure(Goal, Extra, Literal, In, Path)
    ;   literal(phrase(Goal), In, Path)
    ).

both(A, B, Item, BlockA, BlockB, In, Path) -->
    control(Item, In, Path),
    block(A, BlockA, In, step(1, Path, _)),
    block(B, BlockB, In, step(2, Path, _)).

block(Goal, Block, in(Own, Mode, Sign, _), Path) -->
    body(Goal, in(Own, Mode, Sign, Block), Path).

constraints(Store, In, Path) -->
    (   { nonvar(Store), Store = (A, B) }
    ->  constraints(A, In, step(1, Path, _)),
        constraints(B, In, step(2, Path, _))
    ;   literal({Store}, In, step(around, Path, _))
    ).

control(Item, in(_, _, _, Block), Path) -->
    [item(control, Item, Block, Path)].

literal(Literal, in(_, _, Sign, Block), Path) -->
    (   { Sign == (+) }
    ->  [item(goal, Literal, Block, Path)]
    ;   [item(goal, \+ Literal, Block, Path)]
    ).

opposite(+, -).
opposite(-, +).

% Closure is called with Extra more arguments. In Kept, the goals inside it are blocks.
closure(Closure, Extra, Kept, In, Path) -->
    { In = in(own(context(Known, View), _, Self), _, _, _),
      ( compound(Closure) -> compound_name_arity(Closure, Name, Given) ; Name = Closure, Given = 0 ),
      Arity is Given + Extra,
      ( Self = Name/Arity -> renamed(Closure, '$self', Named) ; Named = Closure )
    },
    ( { View == calls, Self \== none, Self \== Name/Arity } -> [item(call, Name/Arity, _, Path)] ; [] ),
    (   { Given > 0,
          goal_arguments(Known, Name, Arity, Closure, Specs)
        }
    ->  { compound_name_arguments(Named, KeptName, Arguments) },
        arguments(Arguments, Specs, KeptArguments, 1, In, Path),
        { compound_name_arguments(Kept, KeptName, KeptArguments) }
    ;   { Kept = Named }
    ).

% Most calls have only variables for arguments, and need no look-up.
goal_arguments(Known, Name, Arity, Closure, Specs) :-
    arg(_, Closure, Some),
    callable(Some),
    !,
    meta_arguments(Known, Name, Arity, Specs),
    (   Specs == []
    ->  arg(_, Closure, Argument),
        compound(Argument),
        lambda(Argument, _, _, _, _)
    ;   true
    ).

arguments([], _, [], _, _, _) --> [].
arguments([Argument|Arguments], Specs, [Kept|Rest], I, In, Path) -->
    { Specs = [Spec|Later] -> true ; Spec = (?), Later = [] },
    (   { callable(Argument) }
    ->  argument(Spec, Argument, Kept, In, step(I, Path, _))
    ;   { Kept = Argument }
    ),
    { Next is I + 1 },
    arguments(Arguments, Later, Rest, Next, In, Path).

argument(Spec, Argument, Kept, In, Path) -->
    (   { lambda(Argument, Kept, Block, I, Body) }
    ->  inside(Body, goal, Block, In, step(I, Path, _))
    ;   { Spec == 0 ; Spec == (^) }
    ->  inside(Argument, goal, Kept, In, Path)
    ;   { Spec == (//) }
    ->  inside(Argument, grammar, Kept, In, Path)
    ;   { Spec == html }
    ->  markup(Argument, Kept, In, Path)
    ;   { integer(Spec) }
    ->  qualified_closure(Argument, Spec, Kept, In, Path)
    ;   { Kept = Argument }
    ).

% As with a goal, only the clause's own module has its recursive calls.
qualified_closure(Closure, Extra, Kept, In, Path) -->
    (   { Closure = Module:Plain, callable(Plain) }
    ->  { In = in(own(Context, Home, Self), Mode, Sign, Block),
          ( Module == Home -> home_name(Module, Shown), Own = Self ; Shown = Module, Own = none ),
          Kept = '$qualified'(Shown, Inner)
        },
        [item(qualifier, (:), Block, Path)],
        argument(Extra, Plain, Inner, in(own(Context, Home, Own), Mode, Sign, Block), step(2, Path, _))
    ;   closure(Closure, Extra, Kept, In, Path)
    ).

inside(Goal, Mode, Block, in(Own, _, _, _), Path) -->
    body(Goal, in(Own, Mode, +, Block), Path).

% lambda(+Term, -Kept, -Block, -Argument, -Body), for library(yall) and the pack lambda.
lambda(Parameters>>Body, Parameters>>Block, Block, 2, Body) :-
    callable(Body),
    nonvar(Parameters),
    ( Parameters = _/List -> is_list(List) ; is_list(Parameters) ).
lambda(\Body, \Block, Block, 1, Body) :-
    subsumes_term(_^_, Body).
lambda('+\\'(Free, Body), '+\\'(Free, Block), Block, 2, Body) :-
    subsumes_term(_^_, Body).

% The terms of library(http/html_write). An element's content is its last argument.
markup(Term, Kept, In, Path) -->
    (   { \+ compound(Term) ; is_dict(Term) ; compound_name_arity(Term, _, 0) }
    ->  { Kept = Term }
    ;   { Term = [First|Rest] }
    ->  { Kept = [KeptFirst|KeptRest] },
        markup(First, KeptFirst, In, step(1, Path, _)),
        markup(Rest, KeptRest, In, step(2, Path, _))
    ;   { Term = \Rule }
    ->  (   { callable(Rule), Rule \= [_|_] }
        ->  { Kept = \Block },
            inside(Rule, grammar, Block, In, step(1, Path, _))
        ;   { Kept = Term }
        )
    ;   { compound_name_arguments(Term, Name, Arguments),
          length(Arguments, Last),
          once(append(Attributes, [Content], Arguments)),
          append(Attributes, [KeptContent], KeptArguments),
          compound_name_arguments(Kept, Name, KeptArguments)
        },
        [item(element, Name, _, Path)],
        markup(Content, KeptContent, In, step(Last, Path, _))
    ).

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
