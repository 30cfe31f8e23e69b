:- module(generalize_clones_nesting,
          [ read_unnested/5             % +Stream, +Start, -Term, +Options, -Error
          ]).
:- use_module(recovery, [lexeme//0]).
:- use_module(library(apply), [maplist/3]).

/** <module> Reads a clause whose comments do not nest

SWI-Prolog nests block comments, and ISO does not. So a wildcard after a slash,
in a comment that was written for another Prolog, opens one that never closes.
The flag `iso` is no help, since it changes the rest of the syntax too.
*/

%!  read_unnested(+Stream, +Start, -Term, +Options, -Error) is det.
%
%   As read_term/3 from position Start, but each comment ends at the first chance.
%   Error is what the reader raised, if anything.

read_unnested(In, Start, Term, Options, Error) :-
    read_ahead(1024, In, Start, Term-Options-Error).

% Only the reader knows where the clause ends, so it gets more text until some is left over.
read_ahead(Length, In, Start, Read) :-
    set_stream_position(In, Start),
    read_string(In, Length, Text),
    string_codes(Text, Codes),
    unnested(Codes, Flat),
    (   read_copy(Start, Flat, Read, Taken),
        ( Taken < Length - 1 ; at_end_of_stream(In) )
    ->  set_stream_position(In, Start),
        read_string(In, Taken, _)
    ;   Longer is 2 * Length,
        read_ahead(Longer, In, Start, Read)
    ).

% Layout stands for what is before Start, so that offsets and lines are those of the file.
read_copy(Start, Codes, Term-Options-error(Formal, Context), Taken) :-
    maplist(position_data(Start), [char_count, line_count, line_position], [Offset, Line, Column]),
    Breaks is Line - 1,
    Indent is min(Column, 1),
    Blanks is Offset - Breaks - Indent,
    format(string(Text), '~*c~*c~*c~s', [Blanks, 0'\s, Breaks, 0'\n, Indent, 0'\s, Codes]),
    setup_call_cleanup(open_string(Text, Copy),
                       ( catch(read_term(Copy, Term, Options), error(Formal, Context), true),
                         character_count(Copy, End)
                       ),
                       close(Copy)),
    Taken is End - Offset.

position_data(Position, Field, Value) :-
    stream_position_data(Field, Position, Value).

unnested(Codes, Flat) :-
    (   Codes = [0'/, 0'*|Inside]
    ->  Flat = [0'/, 0'*|More],
        in_comment(Inside, More)
    ;   lexeme(Codes, Rest)
    ->  copy_until(Codes, Rest, Flat, More),
        unnested(Rest, More)
    ;   Flat = Codes
    ).

in_comment([], []).
in_comment([Code|Codes], [Kept|Flat]) :-
    ( Code == 0'/, Codes = [0'*|_] -> Kept = 0'\s ; Kept = Code ),
    (   Code == 0'*, Codes = [0'/|After]
    ->  Flat = [0'/|More],
        unnested(After, More)
    ;   in_comment(Codes, Flat)
    ).

copy_until(Codes, Rest, Copy, Tail) :-
    (   same_term(Codes, Rest)
    ->  Copy = Tail
    ;   Codes = [Code|Later],
        Copy = [Code|More],
        copy_until(Later, Rest, More, Tail)
    ).
