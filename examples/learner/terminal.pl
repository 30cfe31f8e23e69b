:- module(learner_terminal,
          [ script_arguments/1,         % -Arguments
            progress/2                  % +Format, +Values
          ]).
:- use_module(library(lists)).

/** <module> The learner's command line, and its line of progress */

%!  script_arguments(-Arguments:list) is semidet.
%
%   What follows learner.pl on the command line. The flag `argv` will not do: swipl takes a
%   problem file for one more script, and leaves it out. Fails if the learner is not the script.

script_arguments(Arguments) :-
    module_property(learner, file(Script)),
    current_prolog_flag(associated_file, Script),
    current_prolog_flag(os_argv, [_|Words]),
    working_directory(Here, Here),
    append(_, [Word|Rest], Words),
    absolute_file_name(Word, File, [relative_to(Here), extensions([pl, '']), access(exist), file_errors(fail)]),
    same_file(File, Script),
    !,
    ( Rest = [--|Arguments] -> true ; Arguments = Rest ).

% Nor may swipl consult it.
:- multifile user:prolog_load_file/2.

user:prolog_load_file(user:File, _) :-
    atom(File),
    script_arguments(Arguments),
    member(Argument, Arguments),
    same_file(Argument, File).

%!  progress(+Format, +Values:list) is det.
%
%   Writes over one line of a terminal, and nothing to a file or a pipe.

progress(Format, Values) :-
    (   stream_property(user_error, tty(true))
    ->  format(user_error, '\r\e[K~@', [format(Format, Values)]),
        flush_output(user_error)
    ;   true
    ).
