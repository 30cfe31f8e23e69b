:- module(test_clones_sarif, []).
:- encoding(utf8).
:- use_module(library(apply)).
:- use_module(library(generalize/internal/clones/report/sarif)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module(support/reports).

% What GitHub's code scanning and the standard ask beyond the schema.

report_run(Report, Run) :-
    sarif_log(Report, '1.0.0', Log),
    [Run] = Log.runs.

results(Files, Results) :-
    report(Files, [threshold(0.5)], Report),
    report_run(Report, Run),
    Results = Run.results.

region(Location, [Line, Column, EndLine, EndColumn]) :-
    _{startLine: Line, startColumn: Column, endLine: EndLine, endColumn: EndColumn}
        :< Location.physicalLocation.region.

fingerprints(Text, Fingerprints) :-
    results(['a.pl'-Text], Results),
    maplist(fingerprint, Results, Fingerprints).

fingerprint(Result, Result.partialFingerprints.primaryLocationLineHash).

one_link(Link) :-
    only_link("a :- p.\nb :- p.", [], Link).

links_run(Links, Run) :-
    report_run(_{families: [_{links: Links}]}, Run).

:- dynamic warned/1.

:- begin_tests(clone_sarif).

test(rules_are_described, Ids == ["clone", "clone-dataflow"]) :-
    links_run([], Run),
    findall(Id, ( member(Rule, Run.tool.driver.rules),
                  string_length(Rule.fullDescription.text, Length),
                  between(1, 1000, Length),
                  get_dict(id, Rule, Id) ),
            Ids).

test(columns_count_characters,
     [ forall(( member(Saved, [ [encoding(utf8)], [encoding(utf8), bom(true), newline(dos)],
                                [encoding(utf16le), bom(true)] ]),
                member(Comment, ["/* a */", "/* /**/"]) )),
       Regions == [[3, 18, 4, 11], [2, 1, 2, 25], [3, 25, 3, 26], [4, 8, 4, 9]] ]) :-
    format(string(Text), '#!/bin/swipl~na :- p(1), q, r, s,t(1).~n\tx(\'é\'). ~w b :- p(2), q, r,~n\ts,  t(2).',
           [Comment]),
    results([file('a.pl', Text, Saved)], [Result]),
    append(Result.locations, Result.relatedLocations, Locations),
    maplist(region, Locations, Regions).

test(fingerprints_are_distinct_and_outlast_layout, After == Before) :-
    fingerprints("a :- p,q,r,s,t.\nb :- p,q,r,s,t.\nb :- p,q,r,s,t.\nc :- p,q,r,s,t.", Before),
    sort(Before, [_, _, _]),
    fingerprints("x.\n\na :- p,q,r,s,t. b :-\n  p, q, r, s, t.\nb :- p,q,r,s,t.\n\nc :- p,q,r,s,t.", After).

test(only_links_are_escaped,
     Texts == ["b/1 is 0.76 like [a/1 in \\[1\\].pl:1](1).\n~ O  <>  []\n- X \\== [a]", "differs: []"]) :-
    results(['[1].pl'-"a(X) :- p, q, r, s, t([k|O]), X \\== [a].\nb(X) :- p, q, r, s, t([k])."], [Result]),
    [_, Mark] = Result.relatedLocations,
    Texts = [Result.message.text, Mark.message.text].

test(absolute_paths, [ forall(member(File-Expected,
         [ "C:/my src/a.pl"-"file:///C:/my%20src/a.pl", "//host/share/a.pl"-"file://host/share/a.pl",
           "/src/a:b.pl"-"file:///src/a%3Ab.pl", "c:a.pl"-"c%3Aa.pl" ])),
       Uri == Expected ]) :-
    one_link(Link),
    links_run([Link.put(right/file, File)], Run),
    [Result] = Run.results,
    [Location] = Result.locations,
    Uri = Location.physicalLocation.artifactLocation.uri.

test(more_results_than_github_shows, Counts == [5001]) :-
    one_link(Link),
    setup_call_cleanup(
        asserta(( user:thread_message_hook(generalize(many_results(N)), warning, _) :-
                      assertz(test_clones_sarif:warned(N)) ),
                Hook),
        forall(member(Count, [5000, 5001]),
               ( length(Links, Count), maplist(=(Link), Links), links_run(Links, _) )),
        erase(Hook)),
    findall(Warned, retract(test_clones_sarif:warned(Warned)), Counts).

:- end_tests(clone_sarif).
