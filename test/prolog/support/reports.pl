:- module(reports,
          [ report/3,                   % +Files, +Options, -Report
            report_in/3,                % +Paths, +Options, -Report
            only_link/3,                % +Text, +Options, -Link
            side_marks/2,               % +Side, -Marks
            in_folder/2                 % +Files, :Goal
          ]).
:- use_module(library(generalize/internal/clones/compare/scan)).
:- use_module(library(generalize/internal/clones/report/report)).
:- use_module(library(generalize/internal/clones/settings)).
:- use_module(library(lists)).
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
