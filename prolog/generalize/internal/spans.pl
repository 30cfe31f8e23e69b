:- module(generalize_spans,
          [ argument_position/3,        % +Index, +Position, -ArgumentPosition
            position_range/2,           % +Position, -Range
            generalized_spans/4,        % +General, +Term, +Position, -Spans
            styled_pieces/4             % +Text, +Style, +Marks, -Pieces
          ]).
:- use_module(library(apply), [foldl/6, maplist/2]).
:- use_module(library(lists), [nth1/3, same_length/2]).
:- use_module(library(pairs), [map_list_to_pairs/3, pairs_values/2]).

/** <module> Finds subterms in the text of a term

A position is as the subterm_positions option of read_term/2 gives it. A range
is From-To. Where the text has no finer structure, a subterm gets the position
of the term around it.
*/

%!  argument_position(+Index:positive_integer, +Position, -ArgumentPosition) is det.

argument_position(Index, Position, Argument) :-
    (   argument_positions(Position, Arguments),
        nth1(Index, Arguments, Found)
    ->  Argument = Found
    ;   Argument = Position
    ).

argument_positions(parentheses_term_position(_, _, Inner), Arguments) :-
    argument_positions(Inner, Arguments).
argument_positions(term_position(_, _, _, _, Arguments), Arguments).
argument_positions(brace_term_position(_, _, Argument), [Argument]).
argument_positions(list_position(_, To, [First|Others], Tail), [First, Rest]) :-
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

%!  generalized_spans(+General, +Term, +Position, -Spans:list(pair)) is det.
%
%   Spans has Subterm-Range for each place of Term where General has a variable,
%   from left to right. A dict that holds one counts as a whole.

generalized_spans(General, Term, Position, Spans) :-
    spans(General, Term, Position, Spans, []).

spans(General, Term, Position) -->
    (   { var(General) ; is_dict(General), \+ ground(General) }
    ->  { position_range(Position, Range) },
        [Term-Range]
    ;   { compound(General),
          compound(Term),
          compound_name_arguments(General, _, Generals),
          compound_name_arguments(Term, _, Terms),
          same_length(Generals, Terms),
          same_length(Generals, Positions)
        }
    ->  { argument_positions(Position, Positions) -> true ; maplist(=(Position), Positions) },
        foldl(spans, Generals, Terms, Positions)
    ;   []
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
