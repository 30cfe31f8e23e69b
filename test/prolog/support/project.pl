:- module(project,
          [ project_file/2,             % +Relative, -Path
            swipl_executable/1,         % -Executable
            run_swipl/4,                % +Arguments, +Input, -Output, -Status
            run_command/5,              % +Executable, +Arguments, +Input, -Output, -Status
            with_folder/2               % -Folder, :Goal
          ]).
:- use_module(library(filesex)).
:- use_module(library(process)).

:- meta_predicate with_folder(-, 0).

project_file(Relative, Path) :-
    module_property(project, file(Here)),
    file_directory_name(Here, Folder),
    atom_concat('../../../', Relative, Up),
    absolute_file_name(Up, Path, [relative_to(Folder)]).

% Under an emulator, the flag `executable` names a file that can't be started by itself.
swipl_executable(Executable) :-
    (   current_prolog_flag(windows, true)
    ->  current_prolog_flag(executable, Executable)
    ;   Executable = path(swipl)
    ).

% As scripts/swipl does, which Windows can't run.
run_swipl(Arguments, Input, Output, Status) :-
    project_file(prolog, Library),
    absolute_file_name(foreign(generalize4pl), Core, [file_type(executable), access(read)]),
    file_directory_name(Core, Folder),
    atom_concat('library=', Library, LibraryPath),
    atom_concat('foreign=', Folder, ForeignPath),
    swipl_executable(Swipl),
    run_command(Swipl, ['-p', LibraryPath, '-p', ForeignPath, '-f', none, '--no-packs'|Arguments], Input, Output, Status).

% Output holds both standard output and standard error.
run_command(Executable, Arguments, Input, Output, Status) :-
    project_file('.', Root),
    process_create(Executable, Arguments,
                   [ stdin(pipe(In, [encoding(utf8)])), stdout(pipe(Out)), stderr(pipe(Out)),
                     cwd(Root), environment(['LC_ALL'='C.UTF-8']), process(Process)
                   ]),
    set_stream(Out, encoding(utf8)),
    % Windows would drop every carriage return, and not only those that end a line.
    set_stream(Out, newline(posix)),
    call_cleanup(write(In, Input), close(In, [force(true)])),
    call_cleanup(read_string(Out, _, Raw), close(Out)),
    process_wait(Process, Status),
    with_posix_lines(Raw, Output).

with_posix_lines(Raw, Text) :-
    (   current_prolog_flag(windows, true)
    ->  atomic_list_concat(Lines, '\r\n', Raw),
        atomic_list_concat(Lines, '\n', Joined),
        atom_string(Joined, Text)
    ;   Text = Raw
    ).

with_folder(Folder, Goal) :-
    tmp_file(generalize, Folder),
    setup_call_cleanup(make_directory(Folder), once(Goal), delete_directory_and_contents(Folder)).
