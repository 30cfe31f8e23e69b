:- module(generalize_clones_git,
          [ ignored_by_git/2            % +Folder, -Ignored
          ]).
:- use_module('../../messages', [refuse/3]).
:- use_module(paths, [path_in/3, real_path/2]).
:- use_module(library(lists), [member/2]).
:- use_module(library(process), [process_create/3, process_wait/2]).

/** <module> Asks git what it ignores */

%!  ignored_by_git(+Folder, -Ignored:ordset) is det.
%
%   Ignored has the real paths of the outermost files and folders in Folder that
%   git ignores. If git has no answer for Folder, there is a warning.

ignored_by_git(Folder, Ignored) :-
    real_path(Folder, Real),
    % A repository's own settings could name a program for git to run as its monitor.
    git([ '-C', Real, '-c', 'core.fsmonitor=false',
          'ls-files', '-z', '--others', '--ignored', '--exclude-standard', '--directory' ],
        Listing, Status),
    ( Status == exit(0) -> true ; print_message(warning, generalize(no_repository(Folder))) ),
    atomic_list_concat(Entries, '\0\', Listing),
    findall(Path,
            ( member(Entry, Entries),
              ( atom_concat(Name, /, Entry) -> true ; Name = Entry ),
              path_in(Real, Name, Path)
            ),
            Paths),
    sort(Paths, Ignored).

git(Arguments, Output, Status) :-
    catch(process_create(path(git), Arguments,
                         [stdin(null), stdout(pipe(Out)), stderr(null), process(Process)]),
          error(existence_error(_, _), _),
          refuse(find_clones/3, existence_error(program, git),
                 'The option gitignore needs git: install it, or use exclude')),
    call_cleanup(( set_stream(Out, encoding(text)), read_string(Out, _, Output) ), close(Out)),
    process_wait(Process, Status).

:- multifile prolog:message//1.

prolog:message(generalize(no_repository(Folder))) -->
    [ '~w is in no repository that git can read, so git ignores nothing there.'-[Folder] ].
