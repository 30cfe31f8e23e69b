:- module(generalize_clones_recovery,
          [ recover/5                   % +Stream, +Start, +Formal, +Context, -Line
          ]).
:- use_module(library(readutil), [read_line_to_string/2]).

/** <module> Goes on reading after a syntax error

read_term/2 skips to the next full stop, but a stray quote hides full stops from
it, up to the next quote or the end of the file. Layout shows where the clause
ends even then.
*/

%!  recover(+Stream, +Start, +Formal, +Context, -Line) is det.
%
%   Reading from position Start raised error(Formal, Context), at Line. Leaves
%   Stream before the next clause, or throws again if no clause is to blame.

recover(In, Start, Formal, Context, Line) :-
    ( about_one_clause(Formal) -> true ; throw(error(Formal, Context)) ),
    stream_property(In, position(End)),
    stream_position_data(line_count, End, EndLine),
    set_stream_position(In, Start),
    skip_layout(In),
    line_count(In, First),
    (   find_next_clause(In, EndLine, inside)
    ->  Line = First
    ;   set_stream_position(In, End),
        (   error_line(Context, Line),
            between(First, EndLine, Line)
        ->  true
        ;   Line = First
        )
    ).

about_one_clause(syntax_error(_)).
about_one_clause(duplicate_key(_)).
about_one_clause(representation_error(_)).
about_one_clause(resource_error(c_stack)).
about_one_clause(type_error(_, _)).

error_line(Context, Line) :-
    nonvar(Context),
    ( Context = file(_, Line, _, _) ; Context = stream(_, Line, _, _) ).

skip_layout(In) :-
    stream_property(In, position(Here)),
    get_char(In, Char),
    (   Char \== end_of_file,
        char_type(Char, space)
    ->  skip_layout(In)
    ;   Char == '%'
    ->  skip(In, 0'\n),
        skip_layout(In)
    ;   Char == /,
        get_char(In, *),
        skip_comment(In)
    ->  skip_layout(In)
    ;   set_stream_position(In, Here)
    ).

skip_comment(In) :-
    skip(In, 0'*),
    peek_char(In, Next),
    Next \== end_of_file,
    ( Next == / -> get_char(In, _) ; skip_comment(In) ).

% A clause starts in the first column, after a line that ends in a full stop.
find_next_clause(In, EndLine, State) :-
    line_count(In, Line),
    Line =< EndLine,
    peek_char(In, Char),
    Char \== end_of_file,
    (   State == ended,
        ( char_type(Char, lower) ; Char == (:) ; Char == '\'' )
    ->  true
    ;   read_line_to_string(In, Text),
        split_string(Text, "%", " \t\r", [Code|_]),
        (   Code == ""
        ->  Next = State
        ;   sub_string(Code, _, _, 0, ".")
        ->  Next = ended
        ;   Next = inside
        ),
        find_next_clause(In, EndLine, Next)
    ).
