:- module(generalize_clones_scan,
          [ scan/4,                     % +Paths, +Settings, :OnProgress, -Scan
            no_progress/2,              % +Stage, +Share
            problem_text/2              % +Formal, -Text
          ]).
:- use_module('../../core', []).
:- use_module('../../messages', [refuse/3]).
:- use_module('../source/files', [source_files/3]).
:- use_module(graph, [copies_graph/3, graph_pairs/2, pairs_graph/3]).
:- use_module(tally, [tallied/3]).
:- use_module(units, [ open_sources/3, read_units/5, result_counts/2, result_units/2, result_unread/2,
                       unit_argument/2, unit_goals/2, unit_key/2 ]).
:- autoload(baseline, [read_baseline/3, without_baseline/3]).
:- use_module(library(apply),
              [exclude/3, foldl/5, maplist/2, maplist/3, maplist/4, partition/4]).
:- use_module(library(assoc), [get_assoc/3, ord_list_to_assoc/2]).
:- use_module(library(lists), [append/2, append/3, member/2, nth1/3]).
:- use_module(library(pairs), [group_pairs_by_key/2, map_list_to_pairs/3, pairs_keys/2, pairs_values/2]).

/** <module> From paths to similar pairs

Units are numbered in the order of their places. Of each set of copies, only one
goes to the core.
*/

:- meta_predicate scan(+, +, 2, -).

%!  scan(+Paths, +Settings:dict, :OnProgress, -Scan:dict) is det.
%
%   Now and then it calls OnProgress with a stage and the share of it that is
%   done, from any thread. Scan has:
%
%     - files, as File-Argument, and the sources to read them again with
%     - counts and unread, as read_units/5 gives them, for all files
%     - units, as the arguments of one term, and starter: those left out as such
%     - graph, the pairs
%     - baseline, the reports that were read, and known: how many pairs they hold

scan(Paths, Settings, OnProgress, Scan) :-
    require_arguments(Paths, Settings),
    source_files(Paths, Settings, Files),
    starter_files(Settings, StarterFiles),
    (   Settings.baseline == []
    ->  Baseline = []
    ;   maplist(read_baseline(Settings.unit), Settings.baseline, Baseline)
    ),
    append(Files, StarterFiles, All),
    pairs_keys(All, Names),
    open_sources(Names, Settings, Sources),
    read_units(Sources, Settings, Files, call(OnProgress, reading), Results),
    maplist(result_counts, Results, Counts),
    gather(result_units, Results, Read),
    gather(result_unread, Results, Unread),
    maplist(warn, Unread),
    without_starter(Sources, Settings, StarterFiles, Read, Starter, Own),
    without_lone_files(Own, List),
    compound_name_arguments(Units, units, List),
    similar_units(Settings, call(OnProgress, comparing), List, Graph),
    Found = scan{ files: Files, sources: Sources, counts: Counts, unread: Unread, units: Units,
                  starter: Starter, graph: Graph, baseline: Baseline, known: 0 },
    ( Baseline == [] -> Scan = Found ; without_baseline(Baseline, Found, Scan) ).

%!  no_progress(+Stage, +Share) is det.

no_progress(_, _).

require_arguments(Paths, Settings) :-
    (   Settings.across == true,
        nonvar(Paths),
        Paths \= [_, _|_]
    ->  refuse(find_clones/3, domain_error(two_or_more_paths, Paths),
               'The option across pairs code from different arguments: name each one, as in \c
                submissions/*')
    ;   true
    ).

:- meta_predicate gather(2, +, -).

gather(Field, Results, Items) :-
    maplist(Field, Results, Lists),
    append(Lists, Items).

starter_files(Settings, Files) :-
    source_files(Settings.starter, Settings.put(_{exclude: [], gitignore: false}), Files),
    (   member(Path, Settings.starter),
        Files == []
    ->  refuse(find_clones/3, existence_error(source_sink, Path),
               'There is no Prolog file in the starter code: check the path')
    ;   true
    ).

% A unit that only contains starter code is its author's all the same. A shard needs all of
% this answer, and starter code of any size may have grown into a unit.
without_starter(_, _, [], Units, [], Units) :-
    !.
without_starter(Sources, Settings, Files, Units, Starter, Own) :-
    read_units(Sources, Settings, Files, no_progress(reading), Results),
    read_units(Sources, Settings.put(min_size, 0), Files, no_progress(reading), AnySize),
    gather(result_unread, Results, Unread),
    maplist(warn, Unread),
    append(Results, AnySize, Both),
    gather(result_units, Both, Given),
    maplist(one_of_each, [Given, Units], [Ours, Theirs]),
    append(Ours, Theirs, List),
    findall(Part, ( member(Part-Some, [1-Ours, 2-Theirs]), member(_, Some) ), Parts),
    join(List, Parts, Settings.put(_{shard: 1/1, search: [contained(false)|Settings.search]}),
         no_progress(comparing), Pairs),
    compound_name_arguments(Row, units, List),
    findall(Key-starter,
            ( ( member(Unit, Ours) ; member(_-J-_, Pairs), arg(J, Row, Unit) ), unit_key(Unit, Key) ),
            Found),
    sort(Found, Sorted),
    ord_list_to_assoc(Sorted, Keys),
    partition(has_key(Keys), Units, Starter, Own).

one_of_each(Units, Distinct) :-
    map_list_to_pairs(unit_key, Units, Keyed),
    sort(1, @<, Keyed, Sorted),
    pairs_values(Sorted, Distinct).

has_key(Keys, Unit) :-
    unit_key(Unit, Key),
    get_assoc(Key, Keys, _).

% The short clauses of a file are a unit only where there is a copy of them.
without_lone_files(Units, Kept) :-
    findall(short(Hash)-x, ( member(Unit, Units), unit_key(Unit, short(Hash)) ), Found),
    keysort(Found, Sorted),
    group_pairs_by_key(Sorted, Groups),
    findall(Key-lone, member(Key-[_], Groups), Lone),
    ord_list_to_assoc(Lone, Keys),
    exclude(has_key(Keys), Units, Kept).

:- meta_predicate similar_units(+, 1, +, -), join(+, +, +, 1, -).

similar_units(Settings, OnProgress, Units, Graph) :-
    foldl(keyed_member(Settings.across), Units, Keyed, 1, _),
    keysort(Keyed, Sorted),
    group_pairs_by_key(Sorted, Grouped),
    pairs_values(Grouped, Unordered),
    sort([1, 1, 1], @<, Unordered, Classes),    % by the id of the first member
    maplist(class_parts, Classes, Members, Models),
    ( Settings.across == true -> parts(Members, Parts) ; findall(0, member(_, Members), Parts) ),
    join(Models, Parts, Settings, OnProgress, Between),
    findall(C-C-1.0, nth1(C, Members, [_, _|_]), Within),
    length(Units, Count),
    shard_graph(Settings.shard, Count, Members, Within, Between, Graph).

% The core has shared out the edges between classes. The pairs within them are shared out here.
shard_graph(Index/Shards, UnitCount, Classes, Within, Between, Graph) :-
    (   Shards =:= 1
    ->  append(Within, Between, Edges),
        copies_graph(Classes, Edges, Graph)
    ;   maplist(copies_graph(Classes), [Within, Between], Graphs),
        maplist(graph_pairs, Graphs, [Copies, Others]),
        findall([I, J, S], ( member([I, J, S], Copies), J mod Shards =:= Index - 1 ), Pairs, Others),
        pairs_graph(UnitCount, Pairs, Graph)
    ).

keyed_member(Across, Unit, Key-((Id-Side)-Unit), Id, Next) :-
    unit_key(Unit, Key),
    ( Across == true -> unit_argument(Unit, Side) ; Side = Id ),
    Next is Id + 1.

class_parts(Class, Members, Model) :-
    Class = [_-Model|_],
    pairs_keys(Class, Members).

% Two classes that lie on one and the same side need not be compared. Part 0 meets all.
parts(Classes, Parts) :-
    maplist(pairs_values, Classes, SideLists),
    maplist(sort, SideLists, SideSets),
    findall([Side], member([Side], SideSets), Found),
    sort(Found, Single),
    findall(Set-Part, nth1(Part, Single, Set), Numbered),
    ord_list_to_assoc(Numbered, Numbers),
    findall(Part, ( member(Set, SideSets), ( get_assoc(Set, Numbers, Part) -> true ; Part = 0 ) ),
            Parts).

% Pairs has I-J-Similarity by position in Units. Those without goals take no part.
join(Units, Parts, Settings, OnProgress, Pairs) :-
    Index/Shards = Settings.shard,
    with_goals(Units, Parts, 1, Positions, Groups, Chosen),
    tallied(Settings.tally, generalize_core:core_join_groups(Groups, Chosen, Index, Shards, OnProgress, Found),
            Settings.search),
    compound_name_arguments(Row, positions, Positions),
    maplist(by_position(Row), Found, Pairs).

with_goals([], [], _, [], [], []).
with_goals([Unit|Units], [Part|Parts], Position, Positions0, Groups0, Chosen0) :-
    unit_goals(Unit, Goals),
    (   Goals == []
    ->  Positions0 = Positions, Groups0 = Groups, Chosen0 = Chosen
    ;   Positions0 = [Position|Positions], Groups0 = [Goals|Groups], Chosen0 = [Part|Chosen]
    ),
    Next is Position + 1,
    with_goals(Units, Parts, Next, Positions, Groups, Chosen).

by_position(Row, Left-Right-Similarity, I-J-Similarity) :-
    arg(Left, Row, I),
    arg(Right, Row, J).

warn(unread(File, Line, Formal, Count)) :-
    print_message(warning, generalize(problem(File, Line, skipped(Count, Formal)))).

%!  problem_text(+Formal, -Text:string) is det.
%
%   SWI-Prolog's words for an error of its reader, on one line.

problem_text(Formal, Text) :-
    phrase(prolog:translate_message(error(Formal, _)), Lines),
    with_output_to(string(Written), print_message_lines(current_output, '', Lines)),
    normalize_space(string(Text), Written).

:- multifile prolog:message//1.

prolog:message(generalize(problem(File, Line, skipped(Count, Formal)))) -->
    { problem_text(Formal, Text) },
    [ url(File:Line), ': ~w '-[Text] ],
    (   { Count =:= 1 }
    ->  [ '(this clause is skipped' ]
    ;   [ '(~D clauses of this file are skipped'-[Count] ]
    ),
    [ '; if it needs operators from another file, give --operators=FILE)' ].
