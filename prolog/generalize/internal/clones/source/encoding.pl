:- module(generalize_clones_encoding,
          [ open_source/3,              % +File, -Stream, -Content
            declare_encoding/3,         % +Content, +Stream, +Encoding
            last_mention/3              % +Content, +Word, -Offset
          ]).
:- use_module('../../core', []).

/** <module> Opens a source file in its encoding, with any kind of line end */

%!  open_source(+File, -Stream, -Content) is det.
%
%   Opens File past its byte-order mark and its #! line. Content is
%   content(Choice, Bytes). Choice is `certain` when the bytes prove the encoding,
%   else the guess: `utf8` if they are valid as that, or `iso_latin_1`. Bytes is
%   what Stream holds, or `unknown` if ASCII can't be searched for in that.

open_source(File, In, Content) :-
    open(File, read, Raw, [bom(true)]),
    catch(prepare(File, Raw, In, Content), Error, ( close(Raw), throw(Error) )).

prepare(File, Raw, In, Content) :-
    stream_property(Raw, encoding(Marked)),
    set_stream(Raw, encoding(iso_latin_1)),
    set_stream(Raw, newline(posix)),
    size_file(File, Size),
    peek_string(Raw, Size, Bytes),
    (   stream_property(Raw, bom(true))
    ->  Encoding = Marked,
        Choice = certain
    ;   guess_encoding(Bytes, Encoding, Choice)
    ),
    set_stream(Raw, encoding(Encoding)),
    (   memberchk(Encoding, [utf8, iso_latin_1]),
        \+ generalize_core:core_has_lone_return(Bytes)
    ->  set_stream(Raw, newline(dos)),
        In = Raw,
        Content = content(Choice, Bytes)
    ;   with_line_feeds(Raw, In),
        Content = content(certain, unknown)
    ),
    skip_script_line(In).

% Prolog text starts with ASCII, which in UTF-16 has a zero byte.
guess_encoding(Bytes, Encoding, certain) :-
    sub_string(Bytes, 0, 2, _, Start),
    string_codes(Start, [First, Second]),
    ( Second == 0 -> Encoding = utf16le ; First == 0, Encoding = utf16be ),
    !.
guess_encoding(Bytes, utf8, utf8) :-
    generalize_core:core_is_utf8(Bytes),
    !.
guess_encoding(_, iso_latin_1, iso_latin_1).

% The reader ends a % comment only at a line feed.
with_line_feeds(Raw, In) :-
    read_string(Raw, _, Text0),
    replace('\r\r\n', Text0, Text1),            % CRLF, converted twice
    replace('\r\n', Text1, Text2),
    replace('\r', Text2, Text),
    open_string(Text, In),
    close(Raw).

replace(LineEnd, Text0, Text) :-
    atomic_list_concat(Lines, LineEnd, Text0),
    atomic_list_concat(Lines, '\n', Text).

skip_script_line(In) :-
    (   peek_char(In, #),
        stream_property(In, position(Start)),
        read_string(In, 2, Two)
    ->  (   Two == "#!"
        ->  skip(In, 0'\n)
        ;   set_stream_position(In, Start)
        )
    ;   true
    ).

%!  declare_encoding(+Content, +Stream, +Encoding) is det.
%
%   Follows `:- encoding(Encoding)`, unless the bytes contradict it, as they do
%   once an editor has saved the file in another encoding.

declare_encoding(content(Choice, _), In, Encoding) :-
    (   Choice \== certain,
        ( Encoding == iso_latin_1 ; Encoding == utf8, Choice == utf8 )
    ->  set_stream(In, encoding(Encoding))
    ;   true
    ).

%!  last_mention(+Content, +Word:string, -Offset:integer) is semidet.
%
%   Word starts nowhere after byte Offset. Fails if the file can't hold Word.

last_mention(content(_, Bytes), Word, Offset) :-
    (   Bytes == unknown
    ->  current_prolog_flag(max_tagged_integer, Offset)
    ;   generalize_core:core_last_offset(Bytes, Word, Offset)
    ).
