:- module(generalize_clones_text,
          [ write_text_report/1         % +Report
          ]).
:- use_module(report, [family_title/4, report_summary/2, similarity_text/2]).
:- use_module(library(ansi_term), [ansi_format/3]).
:- use_module(library(apply), [foldl/4, maplist/2, maplist/3, maplist/4]).
:- use_module(library(lists), [append/2, append/3]).

/** <module> The report as text, with one file:line for each clone */

%!  write_text_report(+Report:dict) is det.

write_text_report(Report) :-
    foldl(write_family(Report), Report.families, 1, _),
    report_summary(Report, Summary),
    format('~w~n', [Summary]).

write_family(Report, Family, Number, Next) :-
    family_title(Report, Number, Family, Title),
    ansi_format([bold], '~w', [Title]),
    nl,
    Family.links = [First|_],
    write_place(First.left),
    nl,
    maplist(write_link, Family.links),
    nl,
    Next is Number + 1.

write_place(Place) :-
    maplist(printable, [Place.file, Place.predicate], [File, Predicate]),
    format('~w:~d: ~w', [File, Place.line, Predicate]).

write_link(Link) :-
    _{left: Left, right: Right, similarity: Similarity} :< Link,
    write_place(Right),
    similarity_text(Similarity, Score),
    printable(Left.file, File),
    format(' is ~w like ~w:~d~n', [Score, File, Left.line]),
    maplist(changed, Left.differs, Right.differs, Changed),
    maplist(only(red, -), Left.only, Dropped),
    maplist(only(green, +), Right.only, Added),
    append([Changed, Dropped, Added], Rows),
    length(Shown, 8),
    (   append(Shown, [_,_|Beyond], Rows)
    ->  maplist(write_row, Shown),
        length([_,_|Beyond], More),
        format('    and ~d more differences~n', [More])
    ;   maplist(write_row, Rows)
    ).

changed(Old, New, [[]-'~ ', [fg(red)]-Old, []-'  <>  ', [fg(green)]-New]).

only(Colour, Sign, Text, [[]-Sign, []-' ', [fg(Colour)]-Text]).

write_row(Pieces) :-
    write('    '),
    maplist(write_piece, Pieces),
    nl.

write_piece(Style-Text) :-
    (   sub_string(Text, 0, 67, After, Start),
        After > 3
    ->  string_concat(Start, "...", Short)
    ;   Short = Text
    ),
    printable(Short, Safe),
    ( Style == [] -> write(Safe) ; ansi_format(Style, '~w', [Safe]) ).

% Control characters in source text or file names must not drive the terminal.
printable(Text, Safe) :-
    string_codes(Text, Codes),
    maplist(printable_code, Codes, Replaced),
    string_codes(Safe, Replaced).

printable_code(Code, Safe) :-
    ( ( Code < 0x20 ; Code >= 0x7F, Code < 0xA0 ) -> Safe = 0'? ; Safe = Code ).
