/*  Runs every test_*.pl beside this file, or the files named as arguments.
    It ends with the counts, and fails if a test failed or none ran.
*/
:- use_module(library(main)).
:- use_module(library(plunit)).

:- dynamic summary/1.

main(Named) :-
    test_files(Named, Files),
    load_files(Files, []),
    ignore(run_tests),
    summary(Summary),
    % From 9.2 on, a failed assertion fails its test, and timeouts are counted apart.
    Failed is Summary.failed + Summary.get(failed_assertions, 0) + Summary.get(timeout, 0),
    format('plunit: ~d passed, ~d failed~n', [Summary.passed, Failed]),
    Failed =:= 0,
    Summary.passed > 0.

test_files([], Files) :-
    !,
    source_file(test_files(_, _), Here),
    file_directory_name(Here, Folder),
    directory_file_path(Folder, 'test_*.pl', Pattern),
    expand_file_name(Pattern, Files).
test_files(Files, Files).

:- multifile user:message_hook/3.

user:message_hook(plunit(Summary), _, _) :-
    is_dict(Summary, plunit),
    asserta(summary(Summary)),
    fail.
