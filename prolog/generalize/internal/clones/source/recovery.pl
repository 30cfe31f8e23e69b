:- module(generalize_clones_recovery,
          [ recover/5,                  % +Stream, +Start, +Formal, +Context, -Skipped
            about_one_clause/1,         % +Formal
            lexeme//0
          ]).
:- autoload(library(dcg/basics), [eos//0, remainder//1, string//1, xdigits//1]).
:- use_module(library(lists), [append/3, member/2, reverse/2]).
:- use_module(library(readutil), [read_line_to_string/2]).

/** <module> Goes on reading after a syntax error

read_term/2 skips to the next full stop, but a stray quote hides full stops from
it, up to the next quote or the end of the file. Layout shows where the clause
ends even then. Where the quotes are in order, the reader is right and layout is
not: a string may well hold lines that look like clauses.
*/

%!  recover(+Stream, +Start, +Formal, +Context, -Skipped) is det.
%
%   Reading from position Start raised error(Formal, Context). Skipped is
%   `directive` or clause(Line). Leaves Stream before the next clause, or throws
%   again if no clause is to blame.

recover(In, Start, Formal, Context, Skipped) :-
    ( about_one_clause(Formal) -> true ; throw(error(Formal, Context)) ),
    stream_property(In, position(End)),
    stream_position_data(line_count, End, EndLine),
    set_stream_position(In, Start),
    skip_layout(In),
    line_count(In, First),
    codes_until(In, End, Codes),
    (   ( append(`:-`, _, Codes) ; append(`?-`, _, Codes) )
    ->  Skipped = directive
    ;   Skipped = clause(Line)
    ),
    (   \+ ( ends_in_full_stop(Codes), phrase(well_quoted, Codes) ),
        find_next_clause(In, EndLine, inside)
    ->  Line = First
    ;   set_stream_position(In, End),
        (   error_line(Context, Line),
            between(First, EndLine, Line)
        ->  true
        ;   Line = First
        )
    ).

codes_until(In, End, Codes) :-
    stream_property(In, position(Here)),
    stream_position_data(char_count, Here, From),
    stream_position_data(char_count, End, To),
    Length is max(0, To - From),
    read_string(In, Length, Text),
    string_codes(Text, Codes),
    set_stream_position(In, Here).

% The reader may have gone one character past the full stop.
ends_in_full_stop(Codes) :-
    reverse(Codes, Backwards),
    member(Last, Backwards),
    \+ memberchk(Last, ` \t\n%`),
    !,
    Last == 0'. .

well_quoted -->
    ( lexeme -> well_quoted ; eos ).

%!  lexeme// is semidet.
%
%   A comment as ISO reads it, a piece of quoted text, or one other character.
%   Fails after a stray quote, where the next opening quote is taken to close:
%   then a word follows at once, or the text ends inside the quotes.

lexeme -->
    (   "%"
    ->  ( past(`\n`) -> [] ; remainder(_) )
    ;   "/*"
    ->  past(`*/`)
    ;   "||"
    ->  ( past(`|}`) -> [] ; [] )
    ;   "0'"
    ->  ( "''" -> [] ; "\\", escape -> [] ; [_] )
    ;   [Quote], { memberchk(Quote, `'"\``) }
    ->  quoted(Quote), \+ ( [Next], { code_type(Next, csym) } )
    ;   [_]
    ).

quoted(Quote) -->
    [Code],
    (   { Code == Quote }
    ->  []
    ;   { Code == 0'\\ }
    ->  escape, quoted(Quote)
    ;   quoted(Quote)
    ).

% A numeric escape may end in a backslash, which then escapes nothing.
escape -->
    ( ( "x" ; [] ), xdigits([_|_]), "\\" -> [] ; [_] ).

past(End) -->
    string(_), string(End), !.

%!  about_one_clause(+Formal) is semidet.
%
%   Reading can go on after this error.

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
