:- module(bench_clones, []).
:- use_module(library(apply)).
:- use_module(library(filesex)).
:- use_module(library(generalize/clones)).
:- use_module(library(generalize/internal/clones/compare/scan)).
:- use_module(library(generalize/internal/clones/report/html)).
:- use_module(library(generalize/internal/clones/report/report)).
:- use_module(library(generalize/internal/clones/report/text)).
:- use_module(library(generalize/internal/clones/settings)).
:- use_module(library(generalize/internal/clones/source/files)).
:- use_module(library(generalize/similarity)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module('../support/library_rules').
:- use_module('../support/measure').

/** <module> The speed of find_clones/3 and similar_pairs/3, on SWI-Prolog's library */

:- public run/1.

run(_) :-
    library_folder(Folder),
    scan_row(Folder),
    report_row(Folder),
    library_rules([], Rules),
    rule_goals(Rules, Goals),
    loop_row(Goals),
    large_pairs_row(Goals),
    large_scan_row(Folder),
    submission_rows.

% The two take turns, so that both meet the same load on the machine.
scan_row(Folder) :-
    source_files(Folder, _{exclude: [], gitignore: false}, Found),
    pairs_keys(Found, Files),
    findall(Scan-Read,
            ( between(1, 5, _),
              seconds(\+ \+ find_clones(Folder, _, []), Scan),
              seconds(maplist(read_file, Files), Read)
            ),
            Times),
    pairs_keys_values(Times, Scans, Reads),
    maplist(min_list, [Scans, Reads], [Ours, Theirs]),
    maplist(duration, [Ours, Theirs], [OurText, TheirText]),
    Ratio is Ours / Theirs,
    verdict(Ratio =< 5, Verdict),
    peak_megabytes(find_clones(Folder, Clones, []), Megabytes),
    maplist(length, [Files, Clones], [FileCount, CloneCount]),
    row('find_clones/3 on the library',
        '~w against ~w for read_term/2 alone: ~1fx as long, target at most 5x, ~w; \c
         ~D files, ~D pairs, ~0f MB',
        [OurText, TheirText, Ratio, Verdict, FileCount, CloneCount, Megabytes]).

read_file(File) :-
    setup_call_cleanup(open(File, read, In), read_to_end(In), close(In)).

read_to_end(In) :-
    repeat,
    catch(read_term(In, Term, []), error(syntax_error(_), _), fail),
    Term == end_of_file,
    !.

loop_row(All) :-
    evenly(2000, All, Goals),
    seconds(loop(Goals, Expected), Loop),
    forall(member(Work-Options, [ 'similar_pairs/3 on 2,000 clauses'-[],
                                  'the same on one thread'-[threads(1)] ]),
           ( similar_pairs(Goals, Pairs, Options),
             agree(Work, Pairs, Expected),
             best_seconds(similar_pairs(Goals, _, Options), Ours),
             ratio_row(Work, 'a loop over goal_similarity/3', [Ours-Loop], 100)
           )).

loop(Goals, Pairs) :-
    Row =.. [row|Goals],
    length(Goals, Count),
    findall(I-J-Similarity,
            ( arg(I, Row, Goal1),
              Next is I + 1,
              between(Next, Count, J),
              arg(J, Row, Goal2),
              goal_similarity(Goal1, Goal2, Similarity),
              Similarity >= 0.8
            ),
            Pairs).

large_pairs_row(All) :-
    evenly(20000, All, Goals),
    peak_megabytes(seconds(similar_pairs(Goals, Pairs, []), Seconds), Megabytes),
    length(Pairs, Count),
    size_row('similar_pairs/3 on 20,000 clauses', Seconds, Megabytes, Count).

report_row(Folder) :-
    command_row('the command\'s text report on the library', Folder, [], write_text_report).

% Every clause now has nine exact copies, so there are over a hundred times as many pairs.
large_scan_row(Folder) :-
    with_scratch_folder(Scratch,
                        ( copies(Folder, 10, Scratch, _),
                          command_row('the same on ten copies of the library', Scratch, [],
                                      write_text_report)
                        )).

copies(Folder, Count, Scratch, Copies) :-
    findall(Copy, ( between(1, Count, N), format(atom(Copy), '~w/~d', [Scratch, N]) ), Copies),
    maplist(copy_directory(Folder), Copies).

% Seven modules of the library, of some 2,500 lines together, stand for a submission.
submission_rows :-
    with_scratch_folder(Submission,
                        ( forall(member(Name, [heaps, pairs, gensym, varnumbers, occurs, nb_set, ugraphs]),
                                 ( absolute_file_name(library(Name), File, [file_type(prolog), access(read)]),
                                   copy_file(File, Submission)
                                 )),
                          with_scratch_folder(Scratch, submission_rows(Submission, Scratch))
                        )).

submission_rows(Submission, Scratch) :-
    copies(Submission, 300, Scratch, Copies),
    forall(( member(Flags-Options, [''-[], ' --across'-[across(true)]]),
             member(Format-Write, [text-write_text_report, html-write_html_report])
           ),
           ( format(atom(Work), '300 copies of a seven-file submission, --unit=predicate~w --format=~w \c
                                 (target: under 10 s and 500 MB)', [Flags, Format]),
             command_row(Work, Copies, [unit(predicate)|Options], Write)
           )).

:- meta_predicate command_row(+, +, +, 1), write_report(+, +, 1, -).

command_row(Work, Paths, Options, Write) :-
    \+ \+ ( peak_megabytes(seconds(write_report(Paths, Options, Write, Report), Seconds), Megabytes),
            maplist(get_dict(pairs), Report.families, Counts),
            sum_list(Counts, Count),
            size_row(Work, Seconds, Megabytes, Count)
          ).

write_report(Paths, Options, Write, Report) :-
    clone_settings(Options, Settings),
    scan(Paths, Settings, no_progress, Scan),
    scan_report(Settings, Scan, Report),
    current_output(Old),
    setup_call_cleanup(( open_null_stream(Out), set_output(Out) ), call(Write, Report),
                       ( set_output(Old), close(Out) )).

size_row(Work, Seconds, Megabytes, Count) :-
    duration(Seconds, Text),
    row(Work, '~w, ~0f MB for the whole process, ~D pairs', [Text, Megabytes, Count]).
