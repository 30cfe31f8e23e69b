:- module(generalize_modes,
          [ bottom_clause/3,            % :Example, +Modes, -Clause
            bottom_clause/4,            % :Example, +Modes, -Clause, +Options
            op(500, fy, #),
            op(500, fy, -#)
          ]).
:- use_module(internal/core, []).
:- use_module(internal/rules/limits, [start_watch/0, within_limits/3]).
:- use_module(internal/messages, [refuse/3, require_type/4]).
:- use_module(internal/rules/runner, [true_answer/2]).
:- use_module(library(apply), [foldl/4, foldl/5, include/3, maplist/2, maplist/3]).
:- use_module(library(assoc), [empty_assoc/1, get_assoc/3, put_assoc/4]).
:- use_module(library(lists), [append/2, append/3, list_to_set/2, member/2]).
:- use_module(library(option), [option/2, option/3]).
:- use_module(library(pairs), [group_pairs_by_key/2]).
:- use_module(library(prolog_code), [comma_list/2]).
:- use_module(library(solution_sequences), [limit/2]).
:- use_module(library(terms), [term_size/2]).

/** <module> Mode declarations and bottom clauses

A *mode* says which literals a learner may put in a clause. It is written as
for Progol, Aleph and GILPS:

    modeh(1, active(+drug))
    modeb(*, atm(+drug, -atom, #element))

modeh/2 declares a head and modeb/2 a literal of the body. At any depth,
`+Type` is an input, which must be bound when the literal runs, `-Type` is an
output, `#Type` is a constant, and `-#Type` is a constant that is also an
output. Types are only names: they are never called.
The first argument, the *recall*, is how many answers to one call count: a
positive integer, or `*` for all. It may be left out, for `*`.

rlgg/5 and armg/5 of library(generalize/ilp) take the same modes.
*/

:- meta_predicate
    bottom_clause(:, +, -),
    bottom_clause(:, +, -, +).

:- core_options(bottom_clause/4, 4, bottom_clause).

%!  bottom_clause(:Example, +Modes:list, -Clause) is det.
%!  bottom_clause(:Example, +Modes:list, -Clause, +Options:list) is det.
%
%   Clause is Progol's most specific clause for the ground atom Example. Its
%   head follows the first modeh/2 that Example fits. Its body is built in
%   layers: each modeb/2 is called, in Example's module, on the inputs that the
%   head and the earlier layers give. Answers that are not ground or are
%   `undefined`, and Example itself, are left out. Each term of a type then
%   becomes one variable, except at `#Type` and `-#Type`, and at an input that
%   only `-#Type` has given. Clause runs in its order, and covers Example. Options:
%
%     - depth(+Layers)
%       The number of layers, 2 by default.
%     - recall(+Count)
%       What `*` stands for. By default, all answers.
%     - ground(+Bool)
%       With `true`, the terms stay.
%     - time_limit(+Seconds), step_limit(+Inferences), memory_limit(+Bytes)
%       A resource error if the calls take longer, or their answers more room.
%     - statistics(-Dict)
%       As for lcg/4, in the units of these limits: `steps` are inferences, and
%       `bytes` is the size of the answers. There are no `techniques`.
%
%   @error domain_error(moded_example, Example) if it fits no modeh/2.

bottom_clause(Example, Modes, Clause) :-
    bottom_clause(Example, Modes, Clause, []).

bottom_clause(Qualified, Declarations, Clause, Given) :-
    generalize_core:core_checked_options(bottom_clause, 4, bottom_clause, Given, Options),
    generalize_core:core_read_modes(Declarations, Modes),
    strip_module(Qualified, Module, Example),
    head_step(Example, Modes, Head),
    option(depth(Depth), Options, 2),
    option(recall(Recall), Options, inf),
    option(memory_limit(Bytes), Options, inf),
    ( ( is_finite(Bytes) ; memberchk(statistics(_), Options) ) -> Room = room(0, Bytes) ; Room = unmeasured ),
    get_time(Start),
    limited(Options, saturate(search(Module, Example, Modes, Recall, Room), Head, Depth, Steps), Inferences),
    (   option(ground(true), Options)
    ->  maplist(arg(1), [Head|Steps], Literals)
    ;   empty_assoc(Variables),
        lift(+, Head, Lifted, Variables, Bound),
        foldl(lift(-), Steps, Others, Bound, _),
        Literals = [Lifted|Others]
    ),
    list_to_set(Literals, [First|Rest]),
    (   Rest == []
    ->  Clause = First
    ;   comma_list(Body, Rest),
        Clause = (First :- Body)
    ),
    ( Room = room(Taken, _) -> unify_statistics(Options, Start, Inferences, Taken) ; true ),
    !.

unify_statistics(Options, Start, Inferences, Bytes) :-
    get_time(End),
    Seconds is End - Start,
    dict_pairs(Techniques, techniques, []),
    dict_pairs(Statistics, statistics, [steps-Inferences, seconds-Seconds, bytes-Bytes, techniques-Techniques]),
    maplist(unify_if_statistics(Statistics), Options).

unify_if_statistics(Statistics, Option) :-
    ( Option = statistics(Wanted) -> Wanted = Statistics ; true ).

:- meta_predicate limited(+, 0, -).

% The watch counts its own inferences too. So it gets a margin, and only stops a Goal that runs on;
% the limit is then held against the very count that statistics/1 gives.
limited(Options, Goal, Inferences) :-
    option(time_limit(Seconds), Options, inf),
    option(step_limit(Most), Options, inf),
    ( is_finite(Most) -> Ceiling is Most + 1000 ; Ceiling = inf ),
    advice(Advice),
    within_limits(limits(Seconds, Ceiling), bottom_clause/4-Advice,
                  ( start_watch, statistics(inferences, Before), Goal, statistics(inferences, After) )),
    Inferences is After - Before,
    ( is_finite(Most), Inferences > Most -> exceeded(step_limit) ; true ).

is_finite(Limit) :-
    number(Limit),
    Limit < 1.0e15.

%   The core gives each mode as mode(Side, Recall, Pattern, Places), with a place(Role, Type, Term)
%   for each variable of Pattern. A *step* is step(Literal, Places, Mode), for a ground instance.

head_step(Example, Modes, Step) :-
    require_type(bottom_clause/4, acyclic, Example, 'An example is a finite, ground atom'),
    require_type(bottom_clause/4, callable, Example, 'An example is a ground atom'),
    require_type(bottom_clause/4, ground, Example, 'An example is a ground atom'),
    (   new_step(modeh, Modes, _, Step),
        arg(1, Step, Example)
    ->  true
    ;   refuse(bottom_clause/4, domain_error(moded_example, Example),
               'The example must fit a modeh(Recall, Atom) among the modes')
    ).

new_step(Side, Modes, Recall, step(Literal, Places, Mode)) :-
    member(Mode, Modes),
    Mode = mode(Side, Recall, Pattern, Open),
    copy_term(Pattern-Open, Literal-Places).

saturate(Search, Head, Depth, Steps) :-
    empty_assoc(Known),
    layers(Depth, Search, first, [+], [Head], Known, [], Layers),
    append(Layers, Steps).

%   The places of Roles in the Last steps give the new terms. Known has every Type-Term before them,
%   and so has Old, as a list of Type-Terms. Only calls with a new input are made again.

layers(Depth, Search, Which, Roles, Last, Known0, Old, Layers) :-
    findall(Type-Term,
            ( member(step(_, Places, _), Last), member(place(Role, Type, Term), Places), memberchk(Role, Roles) ),
            Found),
    new_terms(Found, Known0, Known, Fresh),
    (   ( Depth == 0 ; Fresh == [], Which == later )
    ->  Layers = []
    ;   keysort(Fresh, Sorted),
        group_pairs_by_key(Sorted, New),
        append(Old, New, All),
        findall(Step, layer_step(Search, Which, terms(Old, New, All), Step), Layer),
        Layers = [Layer|More],
        ( integer(Depth) -> Less is Depth - 1 ; Less = Depth ),
        layers(Less, Search, later, [-, (-#)], Layer, Known, All, More)
    ).

new_terms([], Known, Known, []).
new_terms([Typed|Found], Known0, Known, Fresh) :-
    (   get_assoc(Typed, Known0, _)
    ->  new_terms(Found, Known0, Known, Fresh)
    ;   put_assoc(Typed, Known0, true, Known1),
        Fresh = [Typed|More],
        new_terms(Found, Known1, Known, More)
    ).

layer_step(search(Module, Example, Modes, Star, Room), Which, Terms, Step) :-
    new_step(modeb, Modes, Declared, Step),
    Step = step(Literal, Places, _),
    include(is_input, Places, Inputs),
    (   Inputs == []
    ->  Which == first
    ;   some_new(Inputs, Terms)
    ),
    ( Declared == * -> Recall = Star ; Recall = Declared ),
    (   integer(Recall)
    ->  limit(Recall, true_answer(bottom_clause/4, Module:Literal))
    ;   true_answer(bottom_clause/4, Module:Literal)
    ),
    ground(Literal),
    Literal \== Example,
    take_room(Room, Step).

is_input(place(+, _, _)).

% Each choice of inputs once: by the first of them that is new.
some_new([Input|Inputs], terms(Old, New, All)) :-
    (   choose(New, Input),
        choose_all(Inputs, All)
    ;   Inputs \== [],
        choose(Old, Input),
        some_new(Inputs, terms(Old, New, All))
    ).

choose_all([], _).
choose_all([Input|Inputs], Groups) :-
    choose(Groups, Input),
    choose_all(Inputs, Groups).

choose(Groups, place(_, Type, Term)) :-
    member(Type-Terms, Groups),
    member(Term, Terms).

% The places of the role Gives bind their variables. Variables has Variable-IsBound for a Type-Term.
lift(Gives, step(_, Places, mode(_, _, Pattern, Open)), Literal, Variables0, Variables) :-
    copy_term(Pattern-Open, Literal-Lifted),
    foldl(lift_place(Gives), Places, Lifted, Variables0, Variables),
    maplist(note_bound(Gives, Variables), Places).

lift_place(Gives, place(Role, Type, Term), place(_, _, Lifted), Variables0, Variables) :-
    (   get_assoc(Type-Term, Variables0, Variable-IsBound)
    ->  Variables = Variables0
    ;   put_assoc(Type-Term, Variables0, Variable-IsBound, Variables)
    ),
    (   ( Role == Gives ; Role == (-) ; Role == (+), IsBound == true )
    ->  Lifted = Variable
    ;   Lifted = Term
    ).

note_bound(Gives, Variables, place(Role, Type, Term)) :-
    ( Role == Gives -> get_assoc(Type-Term, Variables, _-true) ; true ).

% Measuring an answer is slow, so it is done only on demand. Room is then
% room(Taken, Most), in bytes, and Taken changes in place.
take_room(Room, Step) :-
    (   Room = room(Before, Most)
    ->  term_size(Step, Cells),
        Taken is Before + 8 * Cells,
        ( number(Most), Taken > Most -> exceeded(memory_limit) ; nb_setarg(1, Room, Taken) )
    ;   true
    ).

exceeded(Limit) :-
    advice(Format),
    format(atom(Advice), Format, [Limit]),
    refuse(bottom_clause/4, resource_error(Limit), Advice).

advice('Raise ~w, or lower depth(I) or recall(N)').
