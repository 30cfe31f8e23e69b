:- module(generalize_clones_comments,
          [ marker/3,                   % +Comments, ?Marker, -Position
            ignores_clause/3            % +Comments, +Start, +At
          ]).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(lists), [member/2]).

/** <module> The comments that tell the clone finder to leave code out */

%!  marker(+Comments:list, ?Marker, -Position) is nondet.
%
%   A line of one of Comments, as read_term/2 gives them, starts with the word
%   `clones:ignore` (Marker is `clause`) or `clones:ignore-file` (`file`). The
%   comment starts at the stream position Position.

marker(Comments, Marker, Position) :-
    member(Position-Comment, Comments),
    split_string(Comment, "\n", "%/* \t", Lines),
    member(Line, Lines),
    split_string(Line, " \t", ".,;:", [Word|_]),
    memberchk(Word-Marker, ["clones:ignore"-clause, "clones:ignore-file"-file]).

%!  ignores_clause(+Comments:list, +Start, +At) is semidet.
%
%   Comments were read from position Start on, with the clause at At. A marker
%   that trails the clause before is not meant for this one.

ignores_clause(Comments, Start, At) :-
    marker(Comments, clause, Position),
    maplist(stream_position_data(char_count), [Position, At], [Offset, First]),
    Offset < First,
    maplist(stream_position_data(line_count), [Start, Position, At], [Above, Line, Own]),
    ( Line > Above ; Line =:= Own ; stream_position_data(line_position, Start, 0) ),
    !.
