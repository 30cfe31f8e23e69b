:- module(generalize_clones_files,
          [ source_files/3,             % +Paths, +Excluded, -Files
            existing_path/2,            % +Spec, -Path
            has_prolog_extension/1,     % +File
            open_source/3,              % +File, -Stream, -Choice
            declare_encoding/3          % +Choice, +Stream, +Encoding
          ]).
:- use_module('../core', []).
:- use_module('../messages', [refuse/3, require_type/4]).
:- use_module(library(apply), [foldl/4, maplist/3]).
:- use_module(library(filesex), [directory_file_path/3]).
:- use_module(library(lists), [member/2]).
:- use_module(library(pairs), [map_list_to_pairs/3, pairs_values/2]).

/** <module> Finds source files, and opens each in its encoding */

%!  source_files(+Paths, +Excluded:list, -Files:list(atom)) is det.
%
%   Files is sorted, and names each file once, by the path that led to it.
%   Excluded holds wildcard patterns for what to leave out of folders.

source_files(Paths, Excluded, Files) :-
    (   ( var(Paths) ; Paths = [] ; Paths = [_|_] )
    ->  require_type(find_clones/3, list, Paths, 'Give a file, a folder or a proper list of them'),
        Specs = Paths
    ;   Specs = [Paths]
    ),
    maplist(existing_path, Specs, Existing),
    foldl(files_at(Excluded), Existing, Found, []),
    map_list_to_pairs(real_name, Found, Keyed),
    sort(1, @<, Keyed, Distinct),
    pairs_values(Distinct, Unsorted),
    sort(Unsorted, Files).

%!  existing_path(+Spec, -Path:atom) is det.
%
%   Spec is text, or a term such as library(clp).

existing_path(Spec, Path) :-
    require_type(find_clones/3, ground, Spec, 'A path is unbound: give it a value'),
    (   candidate_path(Spec, Path),
        ( exists_file(Path) ; exists_directory(Path) )
    ->  true
    ;   candidate_path(Spec, Other),
        access_file(Other, exist)
    ->  refuse(find_clones/3, existence_error(source_sink, Spec),
               'This is a pipe or a device, and source is read more than once: save it to a file')
    ;   refuse(find_clones/3, existence_error(source_sink, Spec),
               'There is no such file or folder: check the path')
    ).

candidate_path(Spec, Path) :-
    (   atomic(Spec)
    ->  atom_string(Path, Spec)
    ;   absolute_file_name(Spec, Path, [extensions(['', pl]), solutions(all), file_errors(fail)])
    ).

files_at(Excluded, Path) -->
    (   { exists_directory(Path) }
    ->  { folder_entries(Path, Entries), msort(Entries, Sorted) },
        foldl(folder_entry(Excluded, Path), Sorted)
    ;   [Path]
    ).

folder_entries(Folder, Entries) :-
    catch(directory_files(Folder, Entries), error(syntax_error(illegal_multibyte_sequence), _),
          refuse(find_clones/3, domain_error(readable_folder, Folder),
                 'A name in this folder is not in the encoding of the locale: set LC_ALL to one \c
                  that fits, rename the file, or exclude the folder')).

% A link to a folder is not followed, because it may lead in a circle.
folder_entry(Excluded, Folder, Entry) -->
    { directory_file_path(Folder, Entry, Path) },
    (   { member(Pattern, ['.*'|Excluded]),
          ( wildcard_match(Pattern, Entry) ; wildcard_match(Pattern, Path) )
        }
    ->  []
    ;   { exists_directory(Path), \+ read_link(Path, _, _) }
    ->  files_at(Excluded, Path)
    ;   { has_prolog_extension(Entry), exists_file(Path) }
    ->  [Path]
    ;   []
    ).

%!  has_prolog_extension(+File) is semidet.

has_prolog_extension(File) :-
    file_name_extension(_, Extension, File),
    downcase_atom(Extension, Lower),
    memberchk(Lower, [pl, plt, pro, prolog, yap]).

real_name(File, Real) :-
    (   read_link(File, _, Target)
    ->  absolute_file_name(Target, Real)
    ;   absolute_file_name(File, Real)
    ).

%!  open_source(+File, -Stream, -Choice) is det.
%
%   Opens File past its byte-order mark and its #! line. Choice is `certain`
%   when the bytes prove the encoding, else the guess: `utf8` if they are valid
%   as that, or `iso_latin_1`.

open_source(File, In, Choice) :-
    open(File, read, In, [bom(true)]),
    catch(prepare(File, In, Choice), Error, ( close(In), throw(Error) )).

prepare(File, In, Choice) :-
    (   stream_property(In, bom(true))
    ->  Choice = certain
    ;   set_stream(In, encoding(iso_latin_1)),
        size_file(File, Size),
        peek_string(In, Size, Bytes),
        guess_encoding(Bytes, Encoding, Choice),
        set_stream(In, encoding(Encoding))
    ),
    (   peek_char(In, #),
        stream_property(In, position(Start)),
        read_string(In, 2, Two)
    ->  (   Two == "#!"
        ->  skip(In, 0'\n)
        ;   set_stream_position(In, Start)
        )
    ;   true
    ).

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

%!  declare_encoding(+Choice, +Stream, +Encoding) is det.
%
%   Follows `:- encoding(Encoding)`, unless the bytes contradict it, as they do
%   once an editor has saved the file in another encoding.

declare_encoding(Choice, In, Encoding) :-
    (   Choice \== certain,
        ( Encoding == iso_latin_1 ; Encoding == utf8, Choice == utf8 )
    ->  set_stream(In, encoding(Encoding))
    ;   true
    ).
