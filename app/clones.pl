#!/usr/bin/env swipl
/*  Finds near copies in Prolog source: swipl app/clones.pl --help
*/
:- use_module(library(lists), [append/3, member/2]).
:- use_module(library(main), [main/0]).

% The core is where swipl -p foreign=FOLDER says, in lib/ of an installed pack, or where
% scripts/build put it in a checkout. Another copy of the pack would otherwise be searched first.
:- prolog_load_context(file, Started),
   ( read_link(Started, _, Script) -> true ; Script = Started ),
   file_directory_name(Script, App),
   file_directory_name(App, Root),
   current_prolog_flag(arch, Arch),
   atomic_list_concat([Root, lib, Arch], /, Installed),
   atom_concat(Root, '/out', Built),
   findall(Given, ( clause(user:file_search_path(foreign, Given), true), atom(Given) ), Chosen),
   append(Chosen, [Installed, Built], Folders),
   (   member(Folder, Folders),
       absolute_file_name(Folder/generalize4pl, _,
                          [file_type(executable), access(read), file_errors(fail)])
   ->  asserta(user:file_search_path(foreign, Folder))
   ;   print_message(error, format('The core is not built in ~w: run scripts/build there.', [Root])),
       halt(2)
   ),
   atom_concat(Root, '/prolog/generalize/internal/clones/command', Command),
   use_module(Command, [clones_command/1]).

% swipl takes Prolog files that directly follow this one for more scripts: it would run them next,
% and leave them out of argv. They are input, so the arguments are taken from os_argv.
arguments(Arguments) :-
    source_file(arguments(_), Self),
    current_prolog_flag(os_argv, Argv),
    append(_, [Script|Arguments], Argv),
    same_file(Script, Self),
    !.

:- dynamic started/0.
:- multifile user:prolog_load_file/2.

user:prolog_load_file(_:File, _) :-
    \+ started,
    atom(File),
    arguments(Arguments),
    member(Argument, Arguments),
    same_file(Argument, File).

main(Argv) :-
    assertz(started),
    (   arguments(Arguments),
        Arguments \= [--|_]
    ->  clones_command(Arguments)
    ;   clones_command(Argv)
    ).

:- initialization(main, main).
