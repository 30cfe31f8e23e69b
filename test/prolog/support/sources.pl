:- module(sources,
          [ with_sources/3,             % +Files, -Folder, :Goal
            shell_in/4,                 % +Folder, +Line, -Output, -Status
            run/4,                      % +Files, +Line, -Output, -Status
            contains/2,                 % +Text, +Part
            solver_folder/2,            % +Solver, -Folder
            warnings/2,                 % :Goal, -Problems
            raises/2                    % :Goal, +Formal
          ]).
:- use_module(library(apply)).
:- use_module(library(filesex)).
:- use_module(project).

:- meta_predicate with_sources(+, -, 0), warnings(0, -), raises(0, +).

% Files holds Name-Text, or file(Name, Text, OpenOptions).
with_sources(Files, Folder, Goal) :-
    with_folder(Folder, ( maplist(write_source(Folder), Files), Goal )).

write_source(Folder, Name-Text) :-
    write_source(Folder, file(Name, Text, [encoding(utf8)])).
write_source(Folder, file(Name, Text, Options)) :-
    directory_file_path(Folder, Name, File),
    file_directory_name(File, Parent),
    make_directory_path(Parent),
    setup_call_cleanup(open(File, write, Out, Options), write(Out, Text), close(Out)).

% Runs a line of shell in Folder. In it, `clones` stands for the command.
shell_in(Folder, Line, Output, Status) :-
    maplist(project_file, ['scripts/swipl', 'app/clones.pl'], [Swipl, App]),
    atom_concat('cd "$1" && export SWIPL="$2" APP="$3" && clones() { "$SWIPL" "$APP" "$@"; } && ',
                Line, Script),
    run_command(path(sh), ['-c', Script, sh, Folder, Swipl, App], "", Output, exit(Status)).

run(Files, Line, Output, Status) :-
    with_sources(Files, Folder, shell_in(Folder, Line, Output, Status)).

contains(Text, Part) :-
    once(sub_string(Text, _, _, _, Part)).

% The source of clpq or clpr, whose place in the library depends on the version.
solver_folder(Solver, Folder) :-
    absolute_file_name(library(Solver), File, [file_type(prolog), access(read)]),
    file_name_extension(Folder, _, File).

:- dynamic warned/1.

% Problems holds BaseName:Line for each clause that Goal could not read.
warnings(Goal, Problems) :-
    setup_call_cleanup(
        asserta(( user:thread_message_hook(generalize(problem(File, Line, _)), warning, _) :-
                      file_base_name(File, Base),
                      assertz(sources:warned(Base:Line)) ),
                Hook),
        once(Goal),
        erase(Hook)),
    findall(Problem, retract(warned(Problem)), Problems).

% The error must also have the pack's form, with its advice.
raises(Goal, Formal) :-
    catch(( Goal, Error = none ), Error, true),
    subsumes_term(error(Formal, context(generalize:_, _)), Error).
