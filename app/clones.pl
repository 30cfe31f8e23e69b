#!/usr/bin/env swipl
/*  Finds near copies in Prolog source: swipl app/clones.pl --help
*/
:- use_module(library(lists), [append/3, member/2]).
:- use_module(library(main), [main/0]).

% The core is in lib/ of an installed pack, or where scripts/build put it in a checkout.
:- prolog_load_context(directory, App),
   file_directory_name(App, Root),
   current_prolog_flag(arch, Arch),
   forall(member(Parts, [[Root, lib, Arch], [Root, out]]),
          ( atomic_list_concat(Parts, /, Folder),
            assertz(user:file_search_path(foreign, Folder))
          )).

:- use_module('../prolog/generalize/clones/command', [clones_command/1]).

main(Argv) :-
    clones_command(Argv).

% swipl takes Prolog files that directly follow this one for more scripts, and would run them next.
% They are input, so in that case the command starts now, and halts before swipl gets to them.
claim_scripts :-
    source_file(claim_scripts, Self),
    current_prolog_flag(os_argv, Argv),
    (   once(( append(_, [Script|Arguments], Argv), is_script(Script, Self) )),
        Arguments = [First|_],
        \+ sub_atom(First, 0, _, _, -)
    ->  clones_command(Arguments)
    ;   true
    ).

is_script(Argument, Self) :-
    ( File = Argument ; file_name_extension(Argument, pl, File) ),
    same_file(File, Self).

:- initialization(claim_scripts).
:- initialization(main, main).
