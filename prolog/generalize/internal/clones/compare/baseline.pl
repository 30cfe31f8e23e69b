:- module(generalize_clones_baseline,
          [ read_baseline/3,            % +Unit, +File, -Baseline
            without_baseline/3          % +Baselines, +Scan0, -Scan
          ]).
:- use_module('../../messages', [refuse/3]).
:- use_module('../../../similarity', [goal_similarity/3]).
:- use_module('../source/paths', [relative_path/2]).
:- use_module('../source/stored', [read_report/2]).
:- use_module(graph, [graph_pairs/2, pairs_graph/3]).
:- use_module(quotes, [indicator_text/2, quote_text/2, quote_units/3]).
:- use_module(units, [unit_at/2]).
:- use_module(library(apply), [foldl/4, maplist/3, partition/4]).
:- use_module(library(assoc), [get_assoc/3, list_to_assoc/2]).
:- use_module(library(lists), [append/3, member/2, selectchk/3]).
:- use_module(library(pairs), [group_pairs_by_key/2, map_list_to_pairs/3, pairs_keys/2]).
:- use_module(library(record), [(record)/1, op(_, _, record)]).

/** <module> Leaves out the pairs that an earlier report has

Lines move, so each place of the report is traced to one unit of today by its
predicate, its file and its words. One place takes one unit: a further copy of an
old clone is new.

Both are described as code(Id, File, Predicate, Words).
*/

:- record code(id, file, predicate, words).

%!  read_baseline(+Unit, +File, -Baseline) is det.

read_baseline(Unit, File, baseline(Places, Pairs)) :-
    read_report(File, Report),
    (   atom_string(Unit, Report.settings.unit)
    ->  true
    ;   format(atom(Advice), 'The baseline was made with --unit=~w: use that, or make it again',
               [Report.settings.unit]),
        refuse(find_clones/3, domain_error(baseline, File), Advice)
    ),
    findall(Id-Clauses,
            ( member(Family, Report.families),
              member(Link, Family.links),
              member(Side, [Link.left, Link.right]),
              _{id: Id, clauses: Clauses} :< Side
            ),
            Repeated),
    sort(1, @<, Repeated, Distinct),
    list_to_assoc(Distinct, ById),
    findall(Code,
            ( member(Place, Report.places),
              get_assoc(Place.id, ById, Clauses),
              maplist(get_dict(text), Clauses, Texts),
              code(Place.id, Place.file, Place.predicate, Texts, Code)
            ),
            Places),
    Pairs = Report.pairs.

code(Id, Path, Predicate, Texts, code(Id, File, Predicate, Words)) :-
    relative_path(Path, File),
    atomic_list_concat(Texts, ' ', Text),
    split_string(Text, " \t\n,()[]|", " \t\n,()[]|", Words).

%!  without_baseline(+Baselines:list, +Scan0:dict, -Scan:dict) is det.

without_baseline(Baselines, Scan0, Scan) :-
    findall(Predicate-x, ( member(baseline(Places, _), Baselines),
                           member(code(_, _, Predicate, _), Places) ), Named),
    sort(Named, Sorted),
    list_to_assoc(Sorted, Predicates),
    candidates(Scan0, Predicates, Candidates),
    trie_new(Known),
    forall(( member(Baseline, Baselines), traced_pair(Baseline, Candidates, Pair) ),
           trie_update(Known, Pair, true)),
    graph_pairs(Scan0.graph, Pairs),
    partition(is_known(Known), Pairs, Old, New),
    length(Old, Count),
    compound_name_arity(Scan0.units, _, UnitCount),
    pairs_graph(UnitCount, New, Graph),
    Scan = Scan0.put(_{graph: Graph, known: Count}).

is_known(Known, [Low, High, _]) :-
    trie_lookup(Known, Low-High, _).

% Whether or not they have a clone here, so that all shards trace alike.
candidates(Scan, Predicates, Candidates) :-
    Units = Scan.units,
    findall(Id-(File-Predicate),
            ( arg(Id, Units, Unit),
              unit_at(Unit, at(File, _, Indicator)),
              indicator_text(Indicator, Predicate),
              get_assoc(Predicate, Predicates, _)
            ),
            Found),
    pairs_keys(Found, Ids),
    quote_units(Scan, Ids, Quotes),
    maplist(candidate(Quotes), Found, Candidates).

candidate(Quotes, Id-(File-Predicate), Code) :-
    get_assoc(Id, Quotes, quoted(_, _, Clauses)),
    maplist(quote_text, Clauses, Texts),
    code(Id, File, Predicate, Texts, Code).

traced_pair(baseline(Places, Pairs), Candidates, Low-High) :-
    foldl(pass, [same(path), edited(path), same(name), same(none), edited(name)],
          state(Places, Candidates, []), state(_, _, Traced)),
    sort(1, @<, Traced, Sorted),
    list_to_assoc(Sorted, Today),
    member([Old1, Old2, _], Pairs),
    get_assoc(Old1, Today, New1),
    get_assoc(Old2, Today, New2),
    msort([New1, New2], [Low, High]).

% Each pass asks less of what is left. A report from another checkout has other paths.
pass(Pass, state(Places0, Units0, Traced0), state(Places, Units, Traced)) :-
    map_list_to_pairs(key(Pass), Places0, Old),
    map_list_to_pairs(key(Pass), Units0, New),
    findall(Key-Entry,
            ( member(Key-Code, Old), Entry = old(Code) ; member(Key-Code, New), Entry = new(Code) ),
            Entries),
    keysort(Entries, Sorted),
    group_pairs_by_key(Sorted, Groups),
    foldl(trace_group, Groups, state([], [], Traced0), state(Places1, Units1, Traced)),
    maplist(sort, [Places1, Units1], [Places, Units]).

key(same(Part), code(_, File, Predicate, Words), key(Where, Predicate, Words)) :-
    file_part(Part, File, Where).
key(edited(Part), code(_, File, Predicate, _), key(Where, Predicate)) :-
    file_part(Part, File, Where).

file_part(path, File, File).
file_part(name, File, Name) :- file_base_name(File, Name).
file_part(none, _, anywhere).

trace_group(_-Entries, State0, State) :-
    findall(Code, member(old(Code), Entries), Places),
    findall(Code, member(new(Code), Entries), Units),
    trace_each(Places, Units, State0, State).

trace_each(Places, Units, state(Places0, Units0, Traced), State) :-
    (   Places = [Place|Later],
        nearest(Place, Units, Unit)
    ->  selectchk(Unit, Units, Others),
        code_id(Place, Old),
        code_id(Unit, New),
        trace_each(Later, Others, state(Places0, Units0, [Old-New|Traced]), State)
    ;   append(Places, Places0, Places1),
        append(Units, Units0, Units1),
        State = state(Places1, Units1, Traced)
    ).

% By the words that they share.
nearest(code(_, _, _, Words), Units, Unit) :-
    Units = [First|Others],
    (   ( Others == [] ; code_words(First, Words) )
    ->  Unit = First
    ;   map_list_to_pairs(shared_words(Words), Units, Scored),
        sort(1, @>=, Scored, [_-Unit|_])
    ).

shared_words(Words1, code(_, _, _, Words2), Similarity) :-
    maplist(maplist(atom_string), [Goal1, Goal2], [Words1, Words2]),
    goal_similarity(Goal1, Goal2, Similarity).
