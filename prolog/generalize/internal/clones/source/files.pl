:- module(generalize_clones_files,
          [ source_files/3,             % +Paths, +Filter, -Files
            has_prolog_extension/1      % +File
          ]).
:- use_module('../../messages', [refuse/3, require_type/4]).
:- use_module(paths, [ existing_path/2, folded/2, path_in/3, plain_path/2, real_path/2, real_path_in/3,
                       relative_path/2 ]).
:- autoload(git, [ignored_by_git/2]).
:- use_module(library(apply), [foldl/4, maplist/3]).
:- use_module(library(lists), [member/2]).
:- use_module(library(ordsets), [ord_memberchk/2]).
:- use_module(library(record), [(record)/1, op(_, _, record)]).

/** <module> Finds source files */

:- record found(real, route, file).

%!  source_files(+Paths, +Filter:dict, -Files:list(pair)) is det.
%
%   Files is sorted, and has File-Argument for each file once, however many
%   paths lead to it. Argument is the one of Paths that it was found by, the
%   innermost if they nest. Filter says what to leave out of folders, by the
%   keys `exclude` and `gitignore`.

source_files(Paths, Filter, Files) :-
    (   ( var(Paths) ; Paths = [] ; Paths = [_|_] )
    ->  require_type(find_clones/3, list, Paths, 'Give a file, a folder or a proper list of them'),
        Specs = Paths
    ;   Specs = [Paths]
    ),
    maplist(existing_path, Specs, Existing),
    sort(0, @>, Existing, InnerFirst),
    foldl(exclusions, Filter.exclude, Exclusions, []),
    foldl(argument_files(Exclusions, Filter.gitignore), InnerFirst, Found, []),
    sort(2, @=<, Found, LinksLast),
    sort(1, @<, LinksLast, Distinct),
    maplist(found_file, Distinct, Unsorted),
    sort(Unsorted, Files).

% Gives found(RealPath, Route, File-Argument). A file's own name is preferred to a link's.
argument_files(Exclusions, Git, Path) -->
    { real_path(Path, Real) },
    (   { exists_directory(Path) }
    ->  { ignored(Git, Path, Ignored) },
        folder(walk(Path, Exclusions, Git), Ignored, Path, Real)
    ;   file(Path, Path, Real)
    ).

file(Argument, Path, Location) -->
    (   { read_link(Path, _, _) }
    ->  { real_path(Path, Real) },
        [found(Real, link, Path-Argument)]
    ;   [found(Location, direct, Path-Argument)]
    ).

folder(Walk, Ignored, Folder, Real) -->
    { folder_entries(Folder, Entries), msort(Entries, Sorted) },
    foldl(entry(Walk, Ignored, Folder, Real), Sorted).

folder_entries(Folder, Entries) :-
    catch(directory_files(Folder, Entries), error(syntax_error(illegal_multibyte_sequence), _),
          refuse(find_clones/3, domain_error(readable_folder, Folder),
                 'A name in this folder is not in the encoding of the locale: set LC_ALL to one \c
                  that fits, rename the file, or exclude the folder')).

% A link to a folder is not followed, because it may lead in a circle.
entry(Walk, Ignored, Folder, RealFolder, Entry) -->
    { Walk = walk(Argument, Exclusions, Git) },
    (   { \+ sub_atom(Entry, 0, _, _, '.'),
          path_in(Folder, Entry, Path),
          real_path_in(RealFolder, Entry, Real),
          \+ ord_memberchk(Real, Ignored),
          \+ ( member(Exclusion, Exclusions), excludes(Exclusion, Entry, Path, Real) )
        }
    ->  (   { exists_directory(Path), \+ read_link(Path, _, _) }
        ->  { is_repository(Path) -> ignored(Git, Path, Inner) ; Inner = Ignored },
            folder(Walk, Inner, Path, Real)
        ;   { has_prolog_extension(Entry), exists_file(Path) }
        ->  file(Argument, Path, Real)
        ;   []
        )
    ;   []
    ).

is_repository(Folder) :-
    path_in(Folder, '.git', Git),
    access_file(Git, exist).

ignored(false, _, []).
ignored(true, Folder, Ignored) :-
    ignored_by_git(Folder, Ignored).

% Patterns and paths meet in one spelling, so that of neither makes a difference.
exclusions(Pattern) -->
    { plain_path(Pattern, Plain), relative_path(Pattern, Relative) },
    (   { sub_atom(Plain, _, _, _, /) }
    ->  [path(Relative)]
    ;   [name(Plain)]
    ),
    ( { is_absolute_file_name(Plain) } -> { folded(Plain, Folded) }, [real(Folded)] ; [] ),
    ( { access_file(Pattern, exist) } -> { real_path(Pattern, Real) }, [same(Real)] ; [] ).

excludes(name(Pattern), Entry, Path, _) :-
    (   wildcard_match(Pattern, Entry)
    ->  true
    ;   relative_path(Path, Relative),
        \+ sub_atom(Relative, 0, _, _, '../'),
        wildcard_match(Pattern, Relative)
    ).
excludes(path(Pattern), _, Path, _) :-
    relative_path(Path, Relative),
    ( Spelled = Relative ; atom_concat('./', Relative, Spelled) ),
    wildcard_match(Pattern, Spelled).
excludes(real(Pattern), _, _, Real) :-
    wildcard_match(Pattern, Real).
excludes(same(Real), _, _, Real).

%!  has_prolog_extension(+File) is semidet.

has_prolog_extension(File) :-
    file_name_extension(_, Extension, File),
    downcase_atom(Extension, Lower),
    memberchk(Lower, [pl, plt, pro, prolog, yap]).
