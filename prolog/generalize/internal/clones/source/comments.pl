:- module(generalize_clones_comments,
          [ marker/3                    % +Comments, ?Marker, -Offset
          ]).
:- use_module(library(lists), [member/2]).

/** <module> The comments that tell the clone finder to leave code out */

%!  marker(+Comments:list, ?Marker, -Offset:nonneg) is nondet.
%
%   A line of one of Comments, as read_term/2 gives them, starts with the word
%   `clones:ignore` (Marker is `clause`) or `clones:ignore-file` (`file`). The
%   comment starts at character Offset.

marker(Comments, Marker, Offset) :-
    member(Position-Comment, Comments),
    split_string(Comment, "\n", "%/* \t", Lines),
    member(Line, Lines),
    split_string(Line, " \t", ".,;:", [Word|_]),
    memberchk(Word-Marker, ["clones:ignore"-clause, "clones:ignore-file"-file]),
    stream_position_data(char_count, Position, Offset).
