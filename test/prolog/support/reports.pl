:- module(reports,
          [ report/3,                   % +Files, +Options, -Report
            report_in/3,                % +Paths, +Options, -Report
            only_link/3,                % +Text, +Options, -Link
            side_marks/2,               % +Side, -Marks
            in_folder/2,                % +Files, :Goal
            command/3,                  % +Line, -Output, -Status
            command/4                   % +Files, +Line, -Output, -Status
          ]).
:- use_module(library(generalize/internal/clones/command), []).
:- use_module(library(generalize/internal/clones/compare/scan)).
:- use_module(library(generalize/internal/clones/report/report)).
:- use_module(library(generalize/internal/clones/settings)).
:- use_module(library(lists)).
:- use_module(library(readutil)).
:- use_module(sources).

% The command's report, without starting a process for it.

:- meta_predicate in_folder(+, 0).

in_folder(Files, Goal) :-
    with_sources(Files, Folder,
                 setup_call_cleanup(working_directory(Old, Folder), once(Goal), working_directory(_, Old))).

report(Files, Options, Report) :-
    in_folder(Files, report_in('.', Options, Report)).

report_in(Paths, Options, Report) :-
    clone_settings([threads(1)|Options], Settings),
    scan(Paths, Settings, no_progress, Scan),
    scan_report(Settings, Scan, Report).

% Line has the command's arguments. Output is the report, or the message of the error.
command(Line, Output, Status) :-
    atomic_list_concat(Words, ' ', Line),
    ( append(_, ['-o', File|_], Words) -> Argv = Words ; File = printed, Argv = ['-o', File|Words] ),
    current_output(Old),
    catch(call_cleanup(without_terminal(warnings(generalize_clones_command:run(Argv, Found), _)), set_output(Old)),
          Error, true),
    (   var(Error)
    ->  read_file_to_string(File, Text, [encoding(utf8)])
    ;   phrase(prolog:translate_message(Error), Lines),
        with_output_to(string(Text), print_message_lines(current_output, '', Lines)),
        Found = 2
    ),
    !,
    Output-Status = Text-Found.

command(Files, Line, Output, Status) :-
    in_folder(Files, command(Line, Output, Status)).

% Later plunits capture user_error in a string that poses as a terminal. It has no lock, so the
% threads of a scan would corrupt it with their progress bar.
without_terminal(Goal) :-
    (   stream_property(user_error, tty(true))
    ->  setup_call_cleanup(set_stream(user_error, tty(false)), once(Goal), set_stream(user_error, tty(true)))
    ;   once(Goal)
    ).

% Text holds two units, however little alike.
only_link(Text, Options, Link) :-
    append(Options, [threshold(0), min_size(0)], All),
    report(['a.pl'-Text], All, Report),
    [Family] = Report.families,
    [Link] = Family.links.

% Kind-Text for each mark.
side_marks(Side, Marks) :-
    findall(Kind-Part,
            ( member(Clause, Side.clauses),
              member(Mark, Clause.marks),
              Length is Mark.end - Mark.start,
              sub_atom(Clause.text, Mark.start, Length, _, Part),
              atom_string(Kind, Mark.kind)
            ),
            Marks).
