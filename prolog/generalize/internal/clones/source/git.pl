:- module(generalize_clones_git,
          [ ignored_by_git/2            % +Folder, -Ignored
          ]).
:- use_module('../../messages', [refuse/3]).
:- use_module(paths, [real_path/2, real_path_in/3]).
:- use_module(library(apply), [foldl/4]).
:- use_module(library(lists), [member/2]).
:- use_module(library(process), [process_create/3, process_wait/2]).

/** <module> Asks git what it ignores */

%!  ignored_by_git(+Folder, -Ignored:ordset) is det.
%
%   Ignored has the real paths of the outermost files and folders in Folder that
%   git ignores. If git has no answer for Folder, a warning gives its reason.

ignored_by_git(Folder, Ignored) :-
    real_path(Folder, Real),
    % A repository's own settings could name a program for git to run as its monitor.
    Arguments = [ '-C', Real, '-c', 'core.fsmonitor=false',
                  'ls-files', '-z', '--others', '--ignored', '--exclude-standard', '--directory' ],
    git(Arguments, stdout, Listing, Status),
    (   Status == exit(0)
    ->  true
    ;   git(Arguments, stderr, Reason, _),
        print_message(warning, generalize(git_failed(Folder, Reason)))
    ),
    atomic_list_concat(Entries, '\0\', Listing),
    findall(Path,
            ( member(Entry, Entries),
              ( atom_concat(Name, /, Entry) -> true ; Name = Entry ),
              real_path_in(Real, Name, Path)
            ),
            Paths),
    sort(Paths, Ignored).

% One stream at a time, since git would wait on a full pipe that is not being read.
git(Arguments, Stream, Output, Status) :-
    (   Stream == stdout
    ->  Streams = [stdout(pipe(Out)), stderr(null)]
    ;   Streams = [stdout(null), stderr(pipe(Out))]
    ),
    catch(outside_hook(process_create(path(git), Arguments, [stdin(null), process(Process)|Streams])),
          error(existence_error(_, _), _),
          refuse(find_clones/3, existence_error(program, git),
                 'The option gitignore needs git: install it, or use exclude')),
    call_cleanup(( set_stream(Out, encoding(text)), read_string(Out, _, Output) ), close(Out)),
    process_wait(Process, Status).

:- meta_predicate outside_hook(0).

% A hook gets variables that name its repository, and with those git takes any folder for the
% root. process_create/3 can't take a variable away. Those that carry settings stay.
outside_hook(Goal) :-
    with_mutex(generalize_clones_git,
               ( findall(Name-Value, ( repository_variable(Name), getenv(Name, Value) ), Set),
                 setup_call_cleanup(forall(member(Name-_, Set), unsetenv(Name)),
                                    Goal,
                                    forall(member(Name-Value, Set), setenv(Name, Value)))
               )).

repository_variable(Name) :-
    member(Name, [ 'GIT_DIR', 'GIT_WORK_TREE', 'GIT_IMPLICIT_WORK_TREE', 'GIT_COMMON_DIR',
                   'GIT_INDEX_FILE', 'GIT_PREFIX', 'GIT_INTERNAL_SUPER_PREFIX', 'GIT_OBJECT_DIRECTORY',
                   'GIT_ALTERNATE_OBJECT_DIRECTORIES', 'GIT_GRAFT_FILE', 'GIT_SHALLOW_FILE' ]).

:- multifile prolog:message//1.

prolog:message(generalize(git_failed(Folder, Reason))) -->
    { split_string(Reason, "\n", "\r\n", Lines) },
    [ '--gitignore leaves nothing out of ~w, because git says:'-[Folder] ],
    foldl(reason_line, Lines).

reason_line(Line) -->
    [ nl, '    ~w'-[Line] ].
