:- module(test_clones_command, []).
:- encoding(utf8).
:- use_module(library(apply)).
:- use_module(library(filesex)).
:- use_module(library(http/json)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module(library(readutil)).
:- use_module(library(sgml)).
:- use_module(library(xpath)).
:- use_module(support/needs).
:- use_module(support/project).
:- use_module(support/reports).
:- use_module(support/sources).

% A prolog block of docs/clones.md that starts with a comment is a file, and a console block a run.
documented(Language, First, Rest) :-
    project_file('docs/clones.md', Page),
    read_file_to_string(Page, Text, [encoding(utf8)]),
    atomic_list_concat(Blocks, '```', Text),
    member(Block, Blocks),
    split_string(Block, "\n", "", [Language, First|Lines]),
    atomic_list_concat(Lines, '\n', Rest).

as_tested(Documented, Line) :-
    atomic_list_concat(Parts, 'swipl app/clones.pl', Documented),
    atomic_list_concat(Parts, '"$SWIPL" "$APP"', Line).

recipe(Flag, Line) :-
    once(( documented("sh", Documented, _), contains(Documented, Flag) )),
    as_tested(Documented, Line).

pair('a.pl'-"a(X) :- load(X), note(X,info).\nb(Y) :- note(Y,warn), load(Y).").

alike(Count, 'a.pl'-Text) :-
    findall(Line, ( between(1, Count, N), format(string(Line), 'a~d :- p, q, r, s, t(~d).~n', [N, N]) ),
            Lines),
    atomic_list_concat(Lines, Text).

refused('clones', "Name at least one").
refused('clones no/such.pl', "no/such.pl").
refused('echo a. | clones /dev/stdin', "pipe").
refused('clones --treshold=1 .', "--treshold").
refused('mkdir odd; touch odd/$(printf "\\377"); clones .; s=$?; rm -r odd; exit $s', "found odd").

% These need no shell. The runs that come first, the run that is refused, and the cause.
refused([], 'empty', "No Prolog file was found in empty").
refused([], '--exclude=*.pl .', "No Prolog file was found").
refused([], 'perl.txt', "No clause could be read").
refused([], '--threshold=80 .', "from 0 to 1").
refused([], '--shard=3/2 .', "I/N").
refused([], '-o a.pl .', "overwrite").
refused([], '-o no/r.txt .', "no/r.txt").
refused([], '--time-limit=0 .', "time_limit").
refused([], '--merge a.pl', "a.pl is not a whole JSON report").
refused([], '--merge --min-size=1 a.pl', "--min-size").
refused(['--shard=1/2 -o 1.json .'], '--merge 1.json', "Shard 2/2 is missing").
refused(['--shard=1/1 -o 1.json .'], '--merge 1.json 1.json', "both hold shard 1/1").
refused(['--shard=1/2 -o 1.json .', '--shard=2/2 -o 2.json . more.txt'], '--merge 1.json 2.json',
        "different source files").
refused(['--shard=1/2 -o 1.json .', '--shard=2/2 --threshold=1 -o 2.json .'], '--merge 1.json 2.json',
        "different options").

:- begin_tests(clones_command).

test(the_documented_runs, [condition(on_posix), forall(member(File, ['orders.pl', 'bank.pl'])), Printed == Shown]) :-
    string_concat("% ", File, Comment),
    once(documented("prolog", Comment, Source)),
    once(( documented("console", Prompted, Shown),
           string_concat("$ ", Documented, Prompted),
           contains(Documented, File) )),
    as_tested(Documented, Line),
    atomic_list_concat([Comment, Source], '\n', Text),
    run([File-Text], Line, Output, 1),
    atom_string(Printed, Output).

test(the_documented_recipes, [condition(on_posix), Output == "0 1 1 submissions/ann\n"]) :-
    maplist(recipe, ["--exit-zero", "--baseline", "--starter"], [Record, Check, Rank]),
    format(atom(Line), 'git init -q . && ~w && ~w; old=$?; cp submissions/ann/a.pl src/b.pl; ~w; new=$?; \c
                        ~w; echo $old $new $? $(grep -o "submissions/ann" report.html | head -1)',
           [Record, Check, Check, Rank]),
    Copy = "a :- p, q, r, s, t.",
    run([ 'src/a.pl'-Copy, 'src/c.pl'-Copy, 'submissions/ann/a.pl'-Copy, 'submissions/bob/a.pl'-Copy,
          'handout/h.pl'-"h." ], Line, Output, 0).

test(the_documented_shards_merge_into_the_whole_run, condition(on_posix)) :-
    once(( documented("sh", Split, Merge), string_concat("parallel", _, Split) )),
    solver_folder(clpq, Source),
    maplist(as_tested, [Split, Merge], [SplitLine, MergeLine]),
    format(atom(Line), 'export PARALLEL_HOME="$PWD"; ln -s "~w" src && ~w || exit 9~n~w\c
                        clones src -o whole.html; \c
                        grep -q "Family 10:" whole.html && cmp whole.html clones.html',
           [Source, SplitLine, MergeLine]),
    run([], Line, "", 0).

test(text, Output == "Family 1: 2 clauses, 1 pair\na.pl:1: a/1\na.pl:2: b/1 is 0.75 like a.pl:1\n    \c
                      ~ info  <>  warn\n\n1 pair of clones in 1 family, among 2 clauses of 1 file.\n") :-
    pair(File),
    command([File], '--min-size=1 --threshold=0.6 a.pl', Output, 1).

test(exit_codes, [condition(on_posix), Output == "0 1 0 0"]) :-
    alike(2, File),
    run([File], 'for o in --threshold=1 --threshold=0.8 --exit-zero --help; do \c
                 clones $o . > out; s="$s $?"; done; printf %s "${s# }"', Output, 0).

test(files_right_after_the_script_are_not_run, condition(on_posix)) :-
    run(['a.pl'-":- halt(7).", 'b.pl'-":- halt(8)."], 'clones a.pl b.pl', Output, 0),
    contains(Output, "of 2 files").

test(through_a_symbolic_link, condition(on_posix)) :-
    alike(2, File),
    run([File], 'mkdir bin && ln -s "$APP" bin/link && ln -s link bin/clones && "$SWIPL" bin/clones a.pl',
        Output, 1),
    contains(Output, "Family 1").

test(a_warning_names_its_place, condition(on_posix)) :-
    run(['a.pl'-"a.\nb :- (.\n"], 'clones .', Output, 0),
    contains(Output, "a.pl:2: Syntax error"),
    contains(Output, "1 clause could not be read").

test(errors, [condition(on_posix), forall(refused(Line, Cause))]) :-
    alike(3, File),
    run([File], Line, Output, 2),
    contains(Output, Cause).

test(errors_in_the_input, forall(refused(Earlier, Line, Cause))) :-
    alike(3, File),
    in_folder([File, 'empty/note'-"", 'perl.txt'-"use strict; print 1.", 'more.txt'-"z :- p,q,r,s,t(1)."],
              ( forall(member(Run, Earlier), command(Run, _, 0)), command(Line, Output, 2) )),
    contains(Output, Cause).

test(twenty_alike_clauses_are_one_family, Counts == [190, 20, 19]) :-
    alike(20, File),
    command([File], '--format=json .', Output, 1),
    atom_json_dict(Output, Report, []),
    [Family] = Report.families,
    maplist(length, [Report.pairs, Family.members, Family.links], Counts).

test(marks_cover_what_differs,
     [condition(on_posix), forall(member(Options, [[encoding(utf8)], [encoding(utf16le), bom(true), newline(dos)]])),
      Marked == ["differs"-"'é😀'", "differs"-"(1+2)", "only"-"gone(X)", "control"-"p('é😀')"]]) :-
    Text = "% ü\nz.\na(X) :- p('é😀'),\n  \\+ q([a,(1+2)]), findall(X, gone(X), _), r, p('é😀').\n\c
            z.\nb(Y) :- r, findall(Y, _, _), \\+ q([a,3]), p(e).",
    run([file('a.pl', Text, Options)], 'clones --min-size=1 --threshold=0.5 --format=json .', Output, 1),
    atom_json_dict(Output, Report, []),
    [Family] = Report.families,
    [Link] = Family.links,
    [Clause] = Link.left.clauses,
    findall(Kind-Part,
            ( member(Mark, Clause.marks),
              _{kind: Kind, start: Start, end: End} :< Mark,
              Length is End - Start,
              sub_string(Clause.text, Start, Length, _, Part) ),
            Marked).

test(source_stays_text_in_the_page, [condition(on_posix), Sources-Marks == [One, Two]-['\'<script>\'', '"</pre>&lt;é"']]) :-
    One = 'a :- p(\'<script>\'), q.',
    Two = 'b :- p("</pre>&lt;é"), q.',
    atomic_list_concat([One, Two], '\n', Text),
    command(['<img src=x>.pl'-Text], '--min-size=1 --threshold=0.5 --format=html .', Output, 1),
    load_html(string(Output), Page, [dialect(html5)]),
    \+ ( member(Tag, [script, img, link]), xpath(Page, //Tag, _) ),
    findall(Source, xpath(Page, //pre(@class=source, text), Source), Sources),
    findall(Mark, xpath(Page, //pre/mark(text), Mark), Marks).

test(control_characters_do_not_reach_the_terminal) :-
    command(['a.pl'-"a :- p,q,r,s,t('\e[2J').\nb :- p,q,r,s,t(x)."], '.', Output, 1),
    contains(Output, "'?[2J'").

:- end_tests(clones_command).

:- begin_tests(clones_command_names).

test(beyond_ascii_without_a_locale, [condition(on_posix), Status == 1]) :-
    pair(File),
    run([File], 'n=$(printf "\\303\\251.pl"); cp a.pl $n; export LC_ALL=C; clones --min-size=1 .; \c
                 s=$?; rm $n; exit $s', Output, Status),
    contains(Output, "of 2 files").

test(a_variable_module) :-
    command(['a.pl'-"M:a :- p(M).\nM:b :- p(M)."], '--min-size=1 a.pl', Output, 1),
    contains(Output, "a.pl:2: _:b/0 is").

:- end_tests(clones_command_names).
