:- module(generalize_spans,
          [ argument_position/3,        % +Index, +Position, -ArgumentPosition
            argument_positions/3,       % +Compound, +Position, -ArgumentPositions
            position_range/2,           % +Position, -Range
            generalized_spans/4,        % +General, +Term, +Position, -Spans
            generalized_spans/6,        % +General, +Substitution, +Laws, +Term, +Position, -Spans
            make_rigid/1,               % +Variable
            is_hole/1,                  % @Term
            turned/6,                   % +Laws, +Model, +Term, +Position, -Turned, -TurnedPosition
            styled_pieces/4             % +Text, +Style, +Marks, -Pieces
          ]).
:- use_module('../../generalize', [lcg/4]).
:- use_module(library(apply), [exclude/3, foldl/4, foldl/5, foldl/6, include/3, maplist/2, maplist/4, maplist/5]).
:- use_module(library(lists), [nth1/3, select/3]).
:- use_module(library(pairs), [map_list_to_pairs/3, pairs_keys_values/3, pairs_values/2]).

/** <module> Finds subterms in the text of a term

A position is as the subterm_positions option of read_term/2 gives it. A range
is From-To. Where the text has no finer structure, a subterm gets the position
of the term around it.
*/

%!  argument_position(+Index:positive_integer, +Position, -ArgumentPosition) is det.

argument_position(Index, Position, Argument) :-
    (   inner_positions(Position, Arguments),
        nth1(Index, Arguments, Found)
    ->  Argument = Found
    ;   Argument = Position
    ).

%!  argument_positions(+Compound, +Position, -ArgumentPositions:list) is det.

argument_positions(Compound, Position, Positions) :-
    compound_name_arity(Compound, _, Arity),
    length(Positions, Arity),
    (   inner_positions(Position, Positions)
    ->  true
    ;   Position = dict_position(_, _, TagFrom, TagTo, Entries),
        compound_name_arguments(Compound, _, [_|Stored]),
        entry_positions(Stored, Entries, Rest),
        Positions = [TagFrom-TagTo|Rest]
    ->  true
    ;   position_range(Position, Range),
        maplist(=(Range), Positions)
    ).

% A dict stores each value before its key, and in an order of its own.
entry_positions([], _, []).
entry_positions([_, Key|Stored], Entries, [ValueAt, KeyAt|Positions]) :-
    memberchk(key_value_position(_, _, _, _, Key, KeyAt, ValueAt), Entries),
    entry_positions(Stored, Entries, Positions).

inner_positions(parentheses_term_position(_, _, Inner), Arguments) :-
    inner_positions(Inner, Arguments).
inner_positions(term_position(_, _, _, _, Arguments), Arguments).
inner_positions(brace_term_position(_, _, Argument), [Argument]).
inner_positions(list_position(_, To, [First|Others], Tail), [First, Rest]) :-
    (   Others = [Second|_]
    ->  arg(1, Second, From),
        Rest = list_position(From, To, Others, Tail)
    ;   Tail == none
    ->  Bracket is To - 1,
        Rest = Bracket-To
    ;   Rest = Tail
    ).

%!  position_range(+Position, -Range:pair) is det.

position_range(Position, From-To) :-
    arg(1, Position, From),
    arg(2, Position, To).

%!  make_rigid(+Variable) is det.
%!  is_hole(@Term) is semidet.
%
%   A hole is a variable of a generalization that was not made rigid.

make_rigid(Variable) :-
    put_attr(Variable, generalize_spans, rigid).

is_hole(Term) :-
    var(Term),
    \+ get_attr(Term, generalize_spans, rigid).

has_hole(Term) :-
    term_variables(Term, Variables),
    include(is_hole, Variables, [_|_]).

%!  generalized_spans(+General, +Term, +Position, -Spans:list(pair)) is det.
%
%   Spans has Subterm-Range for each place of Term where General has a hole,
%   from left to right. A dict that holds one counts as a whole.

generalized_spans(General, Term, Position, Spans) :-
    spans(General, Term, Position, Spans, []).

spans(General, Term, Position) -->
    (   { is_hole(General) ; is_dict(General), has_hole(General) }
    ->  { position_range(Position, Range) },
        [Term-Range]
    ;   { same_arity(General, Term) }
    ->  { compound_name_arguments(General, _, Generals),
          compound_name_arguments(Term, _, Terms),
          argument_positions(Term, Position, Positions)
        },
        foldl(spans, Generals, Terms, Positions)
    ;   []
    ).

same_arity(Term1, Term2) :-
    compound(Term1),
    compound(Term2),
    compound_name_arity(Term1, _, Arity),
    compound_name_arity(Term2, _, Arity).

%!  generalized_spans(+General, +Substitution, +Laws, +Term, +Position, -Spans) is det.
%
%   For a Term that General, under Substitution, equals only modulo Laws. Spans
%   is in the order of General.

generalized_spans(General, Substitution, Laws, Term, Position, Spans) :-
    (   Laws == []
    ->  generalized_spans(General, Term, Position, Spans)
    ;   maplist(binding, Substitution, Variables, Values),
        term_variables(General, All),
        exclude(is_hole, All, Rigid),
        copy_term_nat(Rigid-Variables-General, Rigid-Values-Instance),
        turned(Laws, Instance, Term, Position, Turned, TurnedPosition),
        generalized_spans(General, Turned, TurnedPosition, Spans)
    ).

binding(Variable = Value, Variable, Value).

%!  turned(+Laws, +Model, +Term, +Position, -Turned, -TurnedPosition) is det.
%
%   Term equals Model modulo Laws, or is the start of a term that does. Turned is
%   Term written the way Model is, with the position that each part has in Term.

turned(Laws, Model, Term, Position, Turned, TurnedPosition) :-
    (   Model \== Term,
        same_arity(Model, Term)
    ->  compound_name_arguments(Model, Name, Models),
        compound_name_arguments(Term, _, Terms),
        argument_positions(Term, Position, Positions),
        pairs_keys_values(Placed, Terms, Positions),
        foldl(take_equal(Laws), Models, Taken, Placed, Unequal),
        foldl(take_next, Taken, Unequal, []),
        maplist(turned_argument(Laws), Models, Taken, Arguments, Inner),
        compound_name_arguments(Turned, Name, Arguments),
        position_range(Position, From-To),
        TurnedPosition = term_position(From, To, From, To, Inner)
    ;   Turned = Term,
        TurnedPosition = Position
    ).

turned_argument(Laws, Model, Term-Position, Turned, TurnedPosition) :-
    turned(Laws, Model, Term, Position, Turned, TurnedPosition).

take_equal(Laws, Model, Taken, Placed, Rest) :-
    (   select(Term-Position, Placed, Rest),
        equal(Laws, Model, Term)
    ->  Taken = Term-Position
    ;   Rest = Placed
    ).

take_next(Taken, Placed, Rest) :-
    ( var(Taken) -> Placed = [Taken|Rest] ; Rest = Placed ).

% Equal literals count once.
equal(Laws, Term1, Term2) :-
    (   Term1 == Term2
    ->  true
    ;   same_arity(Term1, Term2),
        Goal = [t(Term1), t(Term2)],
        lcg(Goal, Goal, [_], [modulo(Laws)])
    ).

%!  styled_pieces(+Text, +Style, +Marks:list, -Pieces:list(pair)) is det.
%
%   Cuts Text into pieces Style-String. Marks holds From-To-Style; a mark inside
%   another overrides it, and the Style argument is for what none covers.

styled_pieces(Text, Style, Marks, Pieces) :-
    map_list_to_pairs(outer_first, Marks, Keyed),
    sort(Keyed, Sorted),
    pairs_values(Sorted, Nested),
    string_length(Text, Length),
    pieces(Text, 0, Length, Style, Nested, _, Pieces, []).

outer_first(From-To-_, From-Negated) :-
    Negated is -To.

pieces(Text, At, End, Style, Marks, Later) -->
    (   { Marks = [From0-To0-Inner|More], From0 < End }
    ->  { From is max(At, From0), To is max(From, min(To0, End)) },
        piece(Text, At, From, Style),
        pieces(Text, From, To, Inner, More, After),
        pieces(Text, To, End, Style, After, Later)
    ;   piece(Text, At, End, Style),
        { Later = Marks }
    ).

piece(Text, From, To, Style) -->
    (   { To > From }
    ->  { Length is To - From, sub_string(Text, From, Length, _, String) },
        [Style-String]
    ;   []
    ).
