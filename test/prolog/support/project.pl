:- module(project,
          [ project_file/2,             % +Relative, -Path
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

run_swipl(Arguments, Input, Output, Status) :-
    project_file('scripts/swipl', Swipl),
    run_command(Swipl, ['-f', none, '--no-packs'|Arguments], Input, Output, Status).

% Output holds both standard output and standard error.
run_command(Executable, Arguments, Input, Output, Status) :-
    project_file('.', Root),
    process_create(Executable, Arguments,
                   [ stdin(pipe(In, [encoding(utf8)])), stdout(pipe(Out)), stderr(pipe(Out)),
                     cwd(Root), environment(['LC_ALL'='C.UTF-8']), process(Process)
                   ]),
    set_stream(Out, encoding(utf8)),
    call_cleanup(write(In, Input), close(In, [force(true)])),
    call_cleanup(read_string(Out, _, Output), close(Out)),
    process_wait(Process, Status).

with_folder(Folder, Goal) :-
    tmp_file(generalize, Folder),
    setup_call_cleanup(make_directory(Folder), once(Goal), delete_directory_and_contents(Folder)).
