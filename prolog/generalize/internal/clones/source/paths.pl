:- module(generalize_clones_paths,
          [ existing_path/2,            % +Spec, -Path
            plain_path/2,               % +Path, -Plain
            relative_path/2,            % +Path, -Relative
            real_path/2,                % +Path, -Real
            path_in/3,                  % +Folder, +Entry, -Path
            real_path_in/3,             % +RealFolder, +Entry, -Real
            folded/2                    % +Name, -Folded
          ]).
:- use_module('../../messages', [refuse/3, require_type/4]).
:- use_module(library(apply), [foldl/4, maplist/3]).
:- use_module(library(lists), [append/3, reverse/2]).

/** <module> One spelling for each path

absolute_file_name/2 won't do: it names a folder by whichever link the process
met first, so a report would depend on what had been loaded.
*/

%!  existing_path(+Spec, -Path:atom) is det.
%
%   Spec is text, or a term such as library(clp). Path is plain, unless a link
%   gives a `..` in it another meaning.

existing_path(Spec, Path) :-
    require_type(find_clones/3, ground, Spec, 'A path is unbound: give it a value'),
    (   candidate_path(Spec, Given),
        ( exists_file(Given) ; exists_directory(Given) )
    ->  plain_path(Given, Plain),
        ( same_file(Given, Plain) -> Path = Plain ; real_path(Given, Path) )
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

%!  plain_path(+Path, -Plain:atom) is det.
%
%   Plain has no needless `.`, `..` or slash. It is absolute if Path is.

plain_path(Path, Plain) :-
    (   is_absolute_file_name(Path)
    ->  segments(Path, Segments),
        absolute(Segments, Plain)
    ;   relative_path(Path, Plain)
    ).

%!  relative_path(+Path, -Relative:atom) is det.
%
%   Relative is the plain path from the working directory. To another drive there
%   is none, and Relative is absolute.

relative_path(Path, Relative) :-
    segments('.', Here),
    segments(Path, There),
    (   Here = [Home|_],
        There = [Root|_],
        same_name(Home, Root)
    ->  without_common_start(Here, There, Above, Below),
        maplist(parent, Above, Up),
        append(Up, Below, Steps),
        ( Steps == [] -> Relative = '.' ; atomic_list_concat(Steps, /, Relative) )
    ;   absolute(There, Relative)
    ).

parent(_, '..').

without_common_start([One|Here], [Other|There], Above, Below) :-
    same_name(One, Other),
    !,
    without_common_start(Here, There, Above, Below).
without_common_start(Above, Below, Above, Below).

same_name(One, Other) :-
    folded(One, Folded),
    folded(Other, Folded).

%!  folded(+Name:atom, -Folded:atom) is det.
%
%   Folded is in lower case on Windows, which ignores case, and where Prolog may
%   give the working directory in lower case. Elsewhere it is Name.

folded(Name, Folded) :-
    ( current_prolog_flag(windows, true) -> downcase_atom(Name, Folded) ; Folded = Name ).

%!  real_path(+Path, -Real:atom) is det.
%
%   Real is absolute and leads through no link. On Windows, it is in lower case.

real_path(Path, Real) :-
    walk(real_step, Path, Segments),
    absolute(Segments, Absolute),
    folded(Absolute, Real).

real_step(Name, Trail0, Trail) :-
    step(Name, Trail0, Next),
    reverse(Next, Segments),
    absolute(Segments, Path),
    (   access_file(Path, exist),               % so the links don't lead in a circle
        read_link(Path, Link, _)
    ->  (   is_absolute_file_name(Link)
        ->  Target = Link
        ;   file_directory_name(Path, Folder),
            path_in(Folder, Link, Target)
        ),
        walk(real_step, Target, Real),
        reverse(Real, Trail)
    ;   Trail = Next
    ).

% The segments of an absolute path start with its root: '', a drive, or //host/share.
segments(Path, Segments) :-
    walk(step, Path, Segments).

:- meta_predicate walk(3, +, -).

walk(Step, Path, Segments) :-
    working_directory(Here, Here),
    ( current_prolog_flag(windows, true) -> System = windows ; System = posix ),
    from_root(System, Here, Path, [Root|Names]),
    foldl(Step, Names, [Root], Trail),
    reverse(Trail, Segments).

from_root(posix, Here, Path, Segments) :-
    ( is_absolute_file_name(Path) -> Full = Path ; atom_concat(Here, Path, Full) ),
    atomic_list_concat(Segments, /, Full).
from_root(windows, Here, Path, [Root|Names]) :-
    windows_path(Here, Home, Folders),
    windows_path(Path, Given, Steps),
    ( Given == none -> Root = Home ; Root = Given ),
    (   Root == Home,
        Steps \= ['', _|_]
    ->  append(Folders, Steps, Names)
    ;   Names = Steps
    ).

% Steps starts with '' if the path goes on from the top of its root.
windows_path(Path, Root, Steps) :-
    split_string(Path, "\\/", "", Strings),
    maplist(atom_string, Parts, Strings),
    windows_root(Parts, Root, Steps).

windows_root(Parts, Root, Steps) :-
    (   Parts = ['', '', ?|Long]
    ->  ( Long = ['UNC'|Shared] -> Short = ['', ''|Shared] ; Short = Long ),
        windows_root(Short, Root, Steps)
    ;   Parts = ['', '', Host, Share|Below]
    ->  atomic_list_concat(['', '', Host, Share], /, Root),
        Steps = ['', '.'|Below]
    ;   Parts = [First|Below],
        sub_atom(First, 1, 1, _, :)
    ->  sub_atom(First, 0, 2, After, Drive),
        sub_atom(First, 2, After, 0, Name),
        upcase_atom(Drive, Root),
        Steps = [Name|Below]
    ;   Root = none,
        Steps = Parts
    ).

step(Name, Trail0, Trail) :-
    (   ( Name == '' ; Name == '.' ; Name == '..', Trail0 = [_] )
    ->  Trail = Trail0
    ;   Name == '..'
    ->  Trail0 = [_|Trail]
    ;   Trail = [Name|Trail0]
    ).

absolute([Root|Names], Path) :-
    atomic_list_concat(Names, /, Below),
    atomic_list_concat([Root, Below], /, Path).

%!  path_in(+Folder:atom, +Entry:atom, -Path:atom) is det.
%
%   Path is plain if Folder is.

path_in(Folder, Entry, Path) :-
    (   Folder == '.'
    ->  Path = Entry
    ;   sub_atom(Folder, _, _, 0, /)
    ->  atom_concat(Folder, Entry, Path)
    ;   atomic_list_concat([Folder, Entry], /, Joined),
        ( file_base_name(Folder, '..') -> relative_path(Joined, Path) ; Path = Joined )
    ).

%!  real_path_in(+RealFolder:atom, +Entry:atom, -Real:atom) is det.
%
%   Real is spelled as real_path/2 would, if Entry is no link.

real_path_in(RealFolder, Entry, Real) :-
    path_in(RealFolder, Entry, Path),
    folded(Path, Real).
