:- module(generalize_clones_text,
          [ write_text_report/1         % +Report
          ]).
:- use_module(wording,
              [family_title/4, link_rows/2, place_label/2, report_summary/2, similarity_text/2]).
:- use_module(library(ansi_term), [ansi_format/3]).
:- use_module(library(apply), [foldl/4, maplist/2, maplist/3]).
:- use_module(library(lists), [append/3, member/2, numlist/3]).

/** <module> The report as text, with one file:line for each clone */

%!  write_text_report(+Report:dict) is det.

write_text_report(Report) :-
    foldl(write_family(Report), Report.families, 1, _),
    write_ranking(Report.argument_pairs),
    report_summary(Report, Summary),
    format('~w~n', [Summary]).

write_family(Report, Family, Number, Next) :-
    family_title(Report, Number, Family, Title),
    write_heading(Title),
    Family.links = [First|_],
    write_place(First.left),
    nl,
    forall(member(Link, Family.links), write_link(Link)),
    nl,
    Next is Number + 1.

write_heading(Title) :-
    ansi_format([bold], '~w', [Title]),
    nl.

write_place(Place) :-
    place_label(Place, Text),
    maplist(printable, [Place.file, Text], [File, Label]),
    format('~w:~d: ~w', [File, Place.line, Label]).

write_link(Link) :-
    _{left: Left, right: Right, similarity: Similarity} :< Link,
    write_place(Right),
    similarity_text(Similarity, Score),
    printable(Left.file, File),
    format(' is ~w like ~w:~d~n', [Score, File, Left.line]),
    link_rows(Link, Rows),
    length(Shown, 8),
    (   append(Shown, [_,_|Beyond], Rows)
    ->  maplist(write_row, Shown),
        length([_,_|Beyond], More),
        format('    and ~d more differences~n', [More])
    ;   maplist(write_row, Rows)
    ).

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
    (   memberchk(Style-Colour, [left-red, right-green])
    ->  ansi_format([fg(Colour)], '~w', [Safe])
    ;   write(Safe)
    ).

write_ranking(Rows) :-
    (   Rows == []
    ->  true
    ;   write_heading('The share of their code that two arguments have in common'),
        forall(member(Row, Rows), write_ranked(Row)),
        nl
    ).

write_ranked(Row) :-
    similarity_text(Row.score, Score),
    maplist(printable, Row.arguments, [One, Other]),
    format('~w  ~w  ~w~n', [Score, One, Other]).

% Control characters in source text or file names must not drive the terminal.
% split_string/4 splits at NUL in any case.
printable(Text, Safe) :-
    control_characters(Controls),
    split_string(Text, Controls, "", Parts),
    atomic_list_concat(Parts, ?, Safe).

term_expansion(control_characters, control_characters(Controls)) :-
    numlist(1, 0x1F, Low),
    numlist(0x7F, 0x9F, High),
    append(Low, High, Codes),
    string_codes(Controls, Codes).

control_characters.
