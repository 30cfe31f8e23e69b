:- module(test_clones_teams, []).
:- encoding(utf8).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(generalize/clones)).
:- use_module(library(generalize/internal/clones/compare/graph)).
:- use_module(library(generalize/internal/clones/report/families)).
:- use_module(library(generalize/internal/clones/source/stored)).
:- use_module(library(http/json)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(plunit)).
:- use_module(library(random)).
:- use_module(library(readutil)).
:- use_module(library(sgml)).
:- use_module(library(statistics)).
:- use_module(library(xpath)).
:- use_module(support/needs).
:- use_module(support/project).
:- use_module(support/reports).
:- use_module(support/sources).

% What a team needs: baselines, submissions, stored reports and SARIF.

pairs(Files, Paths, Options, Pairs) :-
    in_folder(Files, find_clones(Paths, Clones, Options)),
    findall(File1:PI1-File2:PI2, member(clone(_, at(File1, _, PI1), at(File2, _, PI2), _), Clones), Found),
    msort(Found, Pairs).

released(Name, File) :-
    released('1.0.0', Name, File).

released(Version, Name, Name-Text) :-
    atomic_list_concat(['test/prolog/fixtures/clones-', Version, /, Name], Relative),
    project_file(Relative, File),
    read_file_to_string(File, Text, []).

% The sources of the stored reports, after some work on them.
edited(Edits, Files) :-
    maplist(released, ['src/bank.pl', 'src/shop.pl'], Sources),
    foldl(edit, Edits, Sources, Edited),
    maplist(released, ['report.json', 'shard1.json', 'shard2.json'], Reports),
    append(Edited, Reports, Files).

% Its links have a list's tail, a recursive call and helpers of one name.
second_release(Files) :-
    maplist(released('1.1.0'), ['src/csv.pl', 'src/tsv.pl', 'report.json', 'shard1.json', 'shard2.json'], Files).

edit(Old/New, Files0, Files) :-
    maplist(replaced(Old, New), Files0, Files).
edit(add(File), Files, [File|Files]).

replaced(Old, New, Name0-Text0, Name-Text) :-
    atomic_list_concat(NameParts, Old, Name0),
    atomic_list_concat(NameParts, New, Name),
    atomic_list_concat(Parts, Old, Text0),
    atomic_list_concat(Parts, New, Text).

since_the_baseline([], []).
since_the_baseline(['pay('/'\n\n% Moved.\nfirst.\npay(', ', '/',\n  '], []).
since_the_baseline(['note(refunded)'/'note(returned)', 'Buyer'/'B'], []).
since_the_baseline(['src/shop'/'src/new/store'], []).
since_the_baseline(['src/'/'src/app/', 'Sum'/'Amount'], []).
since_the_baseline(['close(A)'/'close(A) :- a(A), b, c, d, e.\nclose(A)', 'B =:= 0'/'B =< 0'], []).
since_the_baseline([add('src/zoo.pl'-"shut(S) :- lock(S), balance(S, B), B =:= 0, forget(S), unlock(S).")],
                   ['src/bank.pl':close/1-'src/zoo.pl':shut/1, 'src/shop.pl':shut/1-'src/zoo.pl':shut/1]).

submissions([ 'ann/a.pl'-"given :- g1,g2,g3,g4,g5.\nown :- p,q,r,s,t.\ntwice :- p,q,r,s,t.",
              'bob/b.pl'-"given :- g1,g2,g3,g4,g5,g6.\ncopied :- p,q,r,s,t.\nother :- a,b,c,d,e.",
              'cy/c.pl'-"given :- g1,g2,g3,g4,g5.\nmine :- u,v,w,x,y.",
              'start/s.pl'-"given :- g1,g2,g3,g4." ]).

random_graph(UnitCount, Classes, Edges) :-
    findall(Class-(Id-Side),
            ( between(1, UnitCount, Id), random_between(1, 3, Class), random_between(1, 4, Side) ), Keyed),
    keysort(Keyed, Sorted),
    group_pairs_by_key(Sorted, Groups),
    pairs_values(Groups, Classes),
    length(Classes, Count),
    findall(C-D-S, ( between(1, Count, C), between(C, Count, D), maybe, random_member(S, [0.9, 1.0]) ), Edges).

sarif_schema(File) :-
    project_file('out/sarif/package/lib/schemas/sarif-2.1.0-rtm.5.json', File),
    exists_file(File).

odd_sources(['a <b>%20#[é].pl'-"a(X,Y) :- p(X), q(Y), r('[x](http://y) {0}'), s, t.\n\c
                                b(X,Y) :- p(X), q(X), r(z), s, t.\nc d."]).

:- begin_tests(clone_options).

test(modulo, Found == [[], ['a.pl':a/2-'a.pl':b/2]]) :-
    Files = ['a.pl'-"a(X,Y) :- X < Y + 1, {X > 0, Y = 1, X = 2 * Y}, p.\n\c
                     b(X,Y) :- 1 + Y > X, {Y * 2 = X, 1 = Y, 0 < X}, p."],
    maplist(pairs(Files, '.'), [[], [modulo(constraints)]], Found).

test(contained, Found == [[], ['a.pl':a/1-'a.pl':b/2]]) :-
    Files = ['a.pl'-"a(f(X)) :- p(X), q, r, s, t.\nb(X,Y) :- u, v, p(X), q, r, s, t, w(Y), x, y."],
    maplist(pairs(Files, '.'), [[], [contained(true), threshold(1)]], Found).

test(across_and_starter, Pairs == ['ann/a.pl':own/0-'bob/b.pl':copied/0, 'ann/a.pl':twice/0-'bob/b.pl':copied/0]) :-
    submissions(Files),
    pairs(Files, [ann, bob, cy], [across(true), starter(start)], Pairs).

test(each_two_arguments_get_a_score,
     Rows == [["ann", "bob"]-[18, 13]-0.8378378378378378, ["ann", "cy"]-[6, 6]-0.4,
              ["bob", "cy"]-[7, 6]-0.41935483870967744]) :-
    submissions(Files),
    in_folder(Files, report_in([cy, './bob', 'ann/'], [across(true)], Report)),
    findall(Paths-Shared-Score,
            ( member(Row, Report.argument_pairs), _{arguments: Paths, shared: Shared, score: Score} :< Row ),
            [First, Second, Third]),
    Rows = [First, Third, Second].

test(bad_input) :-
    edited([], Files),
    in_folder(['empty/note.txt'-""|Files],
              ( raises(find_clones(src, _, [across(true)]), domain_error(two_or_more_paths, _)),
                raises(find_clones(src, _, [across(yes)]), type_error(bool, yes)),
                raises(find_clones(src, _, [starter(empty)]), existence_error(_, empty)),
                raises(find_clones(src, _, [modulo(rings)]), domain_error(_, rings)),
                raises(find_clones(src, _, [baseline('src/bank.pl')]), domain_error(clone_report, _)),
                raises(find_clones(src, _, [baseline('report.json'), unit(predicate)]),
                       domain_error(baseline, _)) )).

test(the_version, [condition(on_posix), Output == Expected]) :-
    project_file('pack.pl', Pack),
    read_file_to_terms(Pack, Terms, []),
    memberchk(version(Version), Terms),
    format(string(Expected), 'generalize ~w~n', [Version]),
    run([], 'clones --version', Output, 0).

:- end_tests(clone_options).

:- begin_tests(clone_copies).

test(grouping_changes_no_link_and_no_count) :-
    set_random(seed(15)),
    forall(between(1, 300, _),
           ( random_graph(9, Classes, Edges),
             copies_graph(Classes, Edges, Graph),
             findall([I, J, S],
                     ( member(C-D-S, Edges), nth1(C, Classes, Ours), nth1(D, Classes, Theirs),
                       member(A-Side, Ours), member(B-Other, Theirs), Side \== Other,
                       msort([A, B], [I, J]) ),
                     Listed),
             strongest_first(Listed, Pairs),
             graph_pairs(Graph, Pairs),
             connecting_pairs(Graph, Connecting),
             maplist(spanning_pairs(9), [Pairs, Connecting], [Links, Links]),
             graph_degrees(Graph, Degrees),
             forall(between(1, 9, Id),
                    ( aggregate_all(sum(N), member(Id-N, Degrees), Degree),
                      aggregate_all(count, ( member([I, J, _], Pairs), memberchk(Id, [I, J]) ), Degree) ))
           )).

test(the_work_is_linear) :-
    findall(Inferences,
            ( member(Count, [100, 200]),
              findall(Name-"a :- p,q,r,s,t.\nb :- p,q,r,s,u.",
                      ( between(1, Count, N), format(atom(Name), '~d.pl', [N]) ), Files),
              in_folder(Files, call_time(report_in('.', [], _), Time)),
              get_dict(inferences, Time, Inferences)
            ),
            [Fewer, More]),
    More < 2.3 * Fewer.

% The second process meets the atoms of the keys in the other order.
test(the_order_of_a_dicts_keys_is_no_difference, condition(on_posix)) :-
    run([ 'a.pl'-"a :- p([f(), t{key_1: X, key_2: _{key_1: 1, key_2: Y}}]), q(X), r(Y), s, t.",
          '0.pl'-"% key_2, key_1." ],
        'clones --threads=1 --shard=1/2 -o 1.json .; echo ":- key_2, key_1." > 0.pl; \c
         clones --threads=1 --shard=2/2 -o 2.json .; clones --merge 1.json 2.json', _, 0).

test(shards_merge_with_all_options, Merged == Whole) :-
    submissions(Files),
    maplist(atom_concat('--across --starter=start --baseline=old.json ann bob cy dee '),
            ['--shard=1/2 -o 1.json', '--shard=2/2 -o 2.json', '--format=json'], [First, Second, All]),
    in_folder(['dee/d.pl'-"x :- p,q,r,s,t.\ny :- a,b,c,d,e."|Files],
              maplist(command,
                      [ '--across ann bob -o old.json', First, Second, All,
                        '--merge --format=json 1.json 2.json', '--merge 1.json 2.json' ],
                      [_, _, _, Whole, Merged, Text], [1, 0, 0, 1, 1, 1])),
    aggregate_all(count, sub_string(Text, _, _, _, "  dee\n"), 2).

:- end_tests(clone_copies).

:- begin_tests(clone_baselines).

test(only_new_pairs, [forall(since_the_baseline(Edits, New)), Pairs == New]) :-
    edited(Edits, Files),
    pairs(Files, './src', [baseline('report.json')], Pairs).

test(shards_serve_too, Counts == [4, 0]) :-
    edited([], Files),
    maplist(pairs(Files, src), [[], [baseline('shard1.json'), baseline('shard2.json')]], Found),
    maplist(length, Found, Counts).

test(a_baseline_of_the_second_release, Counts == [3, 0, 0]) :-
    second_release(Files),
    maplist(pairs(Files, src), [[], [baseline('report.json')], [baseline('shard1.json'), baseline('shard2.json')]],
            Found),
    maplist(length, Found, Counts).

test(shards_of_the_second_release_merge, Now =@= Then) :-
    second_release(Files),
    memberchk('report.json'-Whole, Files),
    maplist(atom_concat('--merge shard1.json shard2.json --format='), [html, sarif, text, json], Lines),
    in_folder(Files, maplist(command, Lines, [_, _, _, Merged], [1, 1, 1, 1])),
    atom_json_dict(Merged, Now, []),
    atom_json_dict(Whole, Then, []).

test(the_exit_status, Statuses == [1, 0, 2, 1]) :-
    edited([add('new.txt'-"x(S) :- lock(S), balance(S, B), B =:= 0, forget(S), unlock(S).")], Files),
    in_folder(Files,
              maplist(command,
                      [ 'src -o now.json', '--baseline=now.json src', '--baseline=now.json -o ./now.json src',
                        '--baseline=now.json src new.txt' ],
                      [_, Same, Refused, _], Statuses)),
    contains(Same, "4 more pairs are in the baseline."),
    contains(Refused, "would overwrite the baseline ./now.json: choose another --output.").

test(shards_of_the_release_merge, Output == Expected) :-
    edited([], Files),
    released('report.txt', _-Expected),
    maplist(atom_concat('--merge shard1.json shard2.json --format='), [html, sarif, text], Lines),
    in_folder(Files, maplist(command, Lines, [_, _, Output], [1, 1, 1])).

test(but_not_with_later_ones) :-
    edited([], Files),
    in_folder(Files, maplist(command, ['--shard=2/2 -o shard2.json src', '--merge shard1.json shard2.json'],
                             [_, Output], [0, 2])),
    contains(Output, "different versions").

test(released_keys_keep_their_values) :-
    edited([], Files),
    command(Files, '--format=json src', Output, 1),
    atom_json_dict(Output, Now, [default_tag(json)]),
    in_folder(Files, read_report('report.json', Then)),
    del_dict(digest, Then.input, _, Input),
    extends(Now, Then.put(input, Input)).

extends(Now, Then) :-
    (   is_dict(Then)
    ->  forall(get_dict(Key, Then, Old), ( get_dict(Key, Now, New), extends(New, Old) ))
    ;   is_list(Then)
    ->  maplist(extends, Now, Then)
    ;   Now == Then
    ).

:- end_tests(clone_baselines).

:- begin_tests(clone_formats).

test(sarif_fits_its_schema, [condition(needs(sarif_schema(_), 'the SARIF schema, which scripts/test installs'))]) :-
    sarif_schema(Schema),
    odd_sources(Files),
    format(atom(Line), 'clones -o a.sarif . 2> log; mkdir b; echo a. > b/b.pl; clones -o b.sarif "$PWD/b"; \c
                        /usr/bin/python3 -W ignore -m jsonschema -i a.sarif -i b.sarif "~w" && \c
                        sed s/warning/bad/ a.sarif > c.sarif && \c
                        ! /usr/bin/python3 -W ignore -m jsonschema -i c.sarif "~w" 2> log', [Schema, Schema]),
    run(Files, Line, "", 0).

test(text_stays_text_in_sarif, condition(on_posix)) :-
    odd_sources(Files),
    run(Files, 'clones --format=sarif . 2> log', Output, 1),
    atom_json_dict(Output, Log, []),
    [Run] = Log.runs,
    [Result] = Run.results,
    [Location] = Result.locations,
    assertion(Result.ruleId == "clone-dataflow"),
    assertion(Location.physicalLocation.artifactLocation.uri == "a%20%3Cb%3E%2520%23%5B%C3%A9%5D.pl"),
    assertion(Location.physicalLocation.region.startLine == 2),
    assertion(Result.message.text == "b/2 is 0.85 like [a/2 in a <b>%20#\\[é\\].pl:1](1).\n\c
                                      ! Y  <>  X  in  q(X)\n~ '\\[x\\](http://y) {{0}}'  <>  z"),
    [Invocation] = Run.invocations,
    [_] = Invocation.toolExecutionNotifications.

test(the_page_opens_with_an_overview, condition(on_posix)) :-
    submissions(Files),
    run(['<i>~w/d.pl'-"x :- a,b,c,d,e.\ny z.", 'cy/hidden.pl'-"% clones:ignore-file\na."|Files],
        'clones --across --format=html ann bob cy "<i>~w" 2> log', Output, 1),
    load_html(string(Output), Page, [dialect(html5)]),
    \+ xpath(Page, //i, _),
    findall(Cell, xpath(Page, //details(@id=unread)//td(normalize_space), Cell), Unread),
    assertion(Unread = ['1', '<i>~w/d.pl:2', _]),
    findall(Cell, xpath(Page, //details(@id=ignored)//td(normalize_space), Cell), Ignored),
    assertion(Ignored == [all, 'cy/hidden.pl']),
    findall(Cell, xpath(Page, //nav(@id=arguments)//tbody/tr(1)/td(normalize_space), Cell), Top),
    assertion(Top == ['0.83', ann, bob, '18 and 13', '2 3']),
    findall(Cell, xpath(Page, //nav(@id=files)//tbody/tr/td(1, normalize_space), Cell), Ranked),
    assertion(Ranked == ['ann/a.pl', 'bob/b.pl', '<i>~w/d.pl', 'ann/a.pl']),
    forall(( xpath(Page, //a(@href), Target), atom_concat(#, Id, Target) ), xpath(Page, //section(@id=Id), _)).

:- end_tests(clone_formats).
