:- module(bench_clones, []).
:- use_module(library(apply)).
:- use_module(library(filesex)).
:- use_module(library(generalize/clones)).
:- use_module(library(generalize/internal/clones/source/files)).
:- use_module(library(generalize/internal/clones/source/literals)).
:- use_module(library(generalize/internal/clones/report/report)).
:- use_module(library(generalize/internal/clones/scan)).
:- use_module(library(generalize/internal/clones/settings)).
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
    library_rules([], Rules),
    convlist(rule_goal, Rules, Goals),
    loop_row(Goals),
    large_pairs_row(Goals),
    large_scan_row(Folder).

% The two take turns, so that both meet the same load on the machine.
scan_row(Folder) :-
    source_files(Folder, _{exclude: [], gitignore: false}, Found),
    pairs_keys(Found, Files),
    findall(Scan-Read,
            ( between(1, 5, _),
              seconds(\+ find_clones(Folder, _, []), Scan),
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

rule_goal(Rule, Goal) :-
    clause_literals(Rule, user, _, Literals),
    pairs_values(Literals, Goal).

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
    size_row('similar_pairs/3 on 20,000 clauses', Seconds, Megabytes, Pairs).

% Every clause now has nine exact copies, so there are over a hundred times as many pairs.
large_scan_row(Folder) :-
    with_scratch_folder(Scratch,
                        ( forall(between(1, 10, Copy),
                                 ( format(atom(Target), '~w/~d', [Scratch, Copy]),
                                   copy_directory(Folder, Target)
                                 )),
                          peak_megabytes(seconds(report(Scratch, Report), Seconds), Megabytes)
                        )),
    size_row('the command\'s report on ten copies of the library', Seconds, Megabytes, Report.pairs).

report(Folder, Report) :-
    clone_settings([], Settings),
    scan(Folder, Settings, no_progress, none, Scan),
    scan_report(Settings, Scan, Report).

size_row(Work, Seconds, Megabytes, Pairs) :-
    duration(Seconds, Text),
    length(Pairs, Count),
    row(Work, '~w, ~0f MB for the whole process, ~D pairs', [Text, Megabytes, Count]).
