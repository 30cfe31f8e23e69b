:- module(generalize_clones_report,
          [ scan_report/3,              % +Settings, +Scan, -Report
            with_findings/4             % +Base, +Graph, +Links, -Report
          ]).
:- use_module('../compare/differences', [compare_quotes/8]).
:- use_module('../compare/graph', [connecting_pairs/2, graph_degrees/2]).
:- use_module('../compare/helpers', [differing_helpers/3]).
:- use_module('../compare/quotes', [indicator_text/2, quote_text/2, quote_units/3, unit_texts/3]).
:- use_module('../compare/scan', [problem_text/2]).
:- use_module('../compare/units', [unit_argument/2, unit_at/2, unit_key/2, unit_numbers/2, unit_size/2]).
:- use_module(families, [families/4, spanning_pairs/3]).
:- use_module(overlap, [argument_pairs/4, file_pairs/3]).
:- use_module(library(aggregate), [aggregate_all/3]).
:- use_module(library(apply), [foldl/5, include/3, maplist/3, maplist/4, maplist/5]).
:- use_module(library(assoc), [get_assoc/3, list_to_assoc/2]).
:- use_module(library(lists), [member/2, sum_list/2]).
:- use_module(library(pairs), [group_pairs_by_key/2, pairs_keys_values/3]).

/** <module> The result of a run, as one dict

It holds only what JSON can, and all that the other formats show. So a report
that was merged from shards prints just as a whole run does. The list of all
`pairs` can be huge, and is added only for JSON.
*/

%!  scan_report(+Settings:dict, +Scan:dict, -Report:dict) is det.

scan_report(Settings, Scan, Report) :-
    compound_name_arity(Scan.units, _, UnitCount),
    connecting_pairs(Scan.graph, Connecting),
    spanning_pairs(UnitCount, Connecting, Spanning),
    ids(Spanning, Involved),
    maplist(place(Settings.across, Scan.units), Involved, Places),
    links(Settings, Scan, Involved, Places, Spanning, Links),
    settings(Settings, Shown),
    input(Settings, Scan, Input),
    maplist(unread, Scan.unread, Unread),
    foldl(ignored, Scan.files, Scan.counts, Ignored, []),
    arguments(Settings.across, Scan, Arguments),
    Index/Count = Settings.shard,
    Base = report{ version: 1, settings: Shown, input: Input, unread: Unread, ignored: Ignored,
                   arguments: Arguments, shard: shard{index: Index, count: Count},
                   known_pairs: Scan.known, places: Places },
    with_findings(Base, Scan.graph, Links, Report).

%!  with_findings(+Base:dict, +Graph, +Links:list(dict), -Report:dict) is det.
%
%   Links span Graph, the strongest first.

with_findings(Base, Graph, Links, Report) :-
    graph_degrees(Graph, Degrees),
    families(Base.input.units, Degrees, Links, Families),
    file_pairs(Base.places, Graph, FilePairs),
    argument_pairs(Base.get(arguments, []), Base.places, Graph, ArgumentPairs),
    Report = Base.put(_{families: Families, file_pairs: FilePairs, argument_pairs: ArgumentPairs}).

settings(Settings, Shown) :-
    Threshold is float(Settings.threshold),
    maplist(atom_string, [Settings.unit, Settings.relation], [Unit, Relation]),
    copy_term_nat(Settings.modulo, Laws),
    numbervars(Laws, 0, _),
    format(string(Modulo), '~W', [Laws, [quoted(true), numbervars(true)]]),
    Shown = settings{ unit: Unit, min_size: Settings.min_size, threshold: Threshold,
                      relation: Relation, injective: Settings.injective, ordered: Settings.ordered,
                      modulo: Modulo, contained: Settings.contained, across: Settings.across }.

input(Settings, Scan, Input) :-
    _{files: Files, counts: Counts, units: Row, unread: Unread, starter: Starter} :< Scan,
    compound_name_arguments(Row, _, Units),
    maplist(length, [Files, Units], [FileCount, UnitCount]),
    aggregate_all(sum(N), member(counts(N, _, _), Counts), Clauses),
    aggregate_all(sum(N), ( member(counts(_, N, _), Counts), integer(N) ), Ignored),
    aggregate_all(count, member(counts(_, file, _), Counts), IgnoredFiles),
    aggregate_all(sum(N), member(unread(_, _, _, N), Unread), Warnings),
    maplist(clause_count, [Units, Starter], [Compared, FromStarter]),
    maplist(identity(Settings.across), Units, Identities),
    variant_sha1(Identities-Scan.baseline, Hash),
    atom_string(Hash, Digest),
    Input = input{ files: FileCount, units: UnitCount, warnings: Warnings, digest: Digest,
                   clauses: Clauses, compared: Compared, starter: FromStarter, ignored: Ignored,
                   ignored_files: IgnoredFiles }.

clause_count(Units, Count) :-
    aggregate_all(sum(N), ( member(Unit, Units), unit_numbers(Unit, Numbers), length(Numbers, N) ), Count).

identity(Across, Unit, unit(At, Side, Numbers, Key)) :-
    unit_at(Unit, At),
    unit_numbers(Unit, Numbers),
    unit_key(Unit, Key),
    ( Across == true -> unit_argument(Unit, Side) ; Side = any ).

unread(unread(File, Line, Formal, Count), unread{file: Name, line: Line, clauses: Count, message: Text}) :-
    atom_string(File, Name),
    problem_text(Formal, Text).

% By name, since the author of a submission can write such comments too.
ignored(File-_, counts(_, Ignored, _)) -->
    (   { Ignored == 0 }
    ->  []
    ;   { atom_string(File, Name), ( Ignored == file -> Clauses = "all" ; Clauses = Ignored ) },
        [ignored{file: Name, clauses: Clauses}]
    ).

arguments(false, _, []).
arguments(true, Scan, Arguments) :-
    _{files: Files, units: Units} :< Scan,
    findall(Argument-Size,
            (   member(_-Argument, Files), Size = 0
            ;   arg(_, Units, Unit), unit_argument(Unit, Argument), unit_size(Unit, Size)
            ),
            Sizes),
    keysort(Sizes, Sorted),
    group_pairs_by_key(Sorted, Groups),
    maplist(argument, Groups, Arguments).

argument(Argument-Sizes, argument{path: Path, size: Size}) :-
    atom_string(Argument, Path),
    sum_list(Sizes, Size).

place(Across, Units, Id, Place) :-
    arg(Id, Units, Unit),
    unit_at(Unit, at(File, Line, Indicator)),
    unit_argument(Unit, Argument),
    unit_numbers(Unit, Numbers),
    unit_size(Unit, Size),
    maplist(atom_string, [File, Argument], [Name, Path]),
    indicator_text(Indicator, Text),
    ( unit_key(Unit, short(_)) -> length(Numbers, Count), Short = [short_clauses-Count] ; Short = [] ),
    ( Across == true -> Extra = [argument-Path|Short] ; Extra = Short ),
    dict_pairs(Place, place, [id-Id, file-Name, line-Line, predicate-Text, size-Size|Extra]).

ids(Pairs, Ids) :-
    findall(Id, ( member([I, J, _], Pairs), member(Id, [I, J]) ), Repeated),
    sort(Repeated, Ids).

% Two texts are compared once, however many links join copies of them.
links(Settings, Scan, Ids, Places, Pairs, Links) :-
    include(joins_copies(Scan.units), Pairs, OfCopies),
    ids(OfCopies, Copies),
    unit_texts(Scan, Copies, Texts),
    differing_helpers(Scan, Pairs, Helpers),
    maplist(model(Texts), Pairs, Helpers, Models),
    ids(Models, Quoted),
    quote_units(Scan, Quoted, Quotes),
    pairs_keys_values(Numbered, Ids, Places),
    list_to_assoc(Numbered, PlaceOf),
    maplist(firsts(Quotes), Models, Helpers, Keys),
    sort(Keys, Distinct),
    findall(Key-Comparison,
            ( member(Key, Distinct), comparison(Settings.criteria, Scan.units, Quotes, Key, Comparison) ),
            Compared),
    list_to_assoc(Compared, Comparisons),
    maplist(link(known(PlaceOf, Texts, Quotes), Comparisons), Pairs, Keys, Links).

joins_copies(Units, [I, J, _]) :-
    arg(I, Units, Unit1),
    arg(J, Units, Unit2),
    unit_key(Unit1, Key),
    unit_key(Unit2, Key).

% Where there is nothing to mark, the first such copy stands for both sides.
model(Texts, [I, J, Similarity], Helpers, Model) :-
    (   Helpers == [],
        get_assoc(I, Texts, texts(First, _, _)),
        get_assoc(J, Texts, texts(First, _, _))
    ->  Model = [First, First, Similarity]
    ;   Model = [I, J, Similarity]
    ).

firsts(Quotes, [I, J, _], Helpers, First1-First2-Helpers) :-
    get_assoc(I, Quotes, quoted(First1, _, _)),
    get_assoc(J, Quotes, quoted(First2, _, _)).

comparison(Criteria, Units, Quotes, I-J-Helpers, compared(Size, Side1, Side2)) :-
    get_assoc(I, Quotes, quoted(_, _, Quotes1)),
    get_assoc(J, Quotes, quoted(_, _, Quotes2)),
    ( joins_copies(Units, [I, J, _]) -> Copies = true ; Copies = false ),
    (   compare_quotes(Criteria, Copies, Helpers, Quotes1, Quotes2, Size, Side1, Side2)
    ->  true
    ;   throw(generalize(damaged_input))
    ).

link(Known, Comparisons, [I, J, Similarity], Key,
     link{similarity: Similarity, size: Size, left: Left, right: Right}) :-
    get_assoc(Key, Comparisons, compared(Size, Side1, Side2)),
    maplist(side(Known), [I, J], [Side1, Side2], [Left, Right]).

side(known(PlaceOf, Texts, Quotes), Id, Compared, Side) :-
    get_assoc(Id, PlaceOf, Place),
    (   get_assoc(Id, Texts, texts(_, Lines, Strings))
    ->  true
    ;   get_assoc(Id, Quotes, quoted(_, Lines, ClauseQuotes)),
        maplist(quote_text, ClauseQuotes, Strings)
    ),
    maplist(own_clause, Compared.clauses, Lines, Strings, Clauses),
    Side = Compared.put(Place).put(clauses, Clauses).

own_clause(Clause, Line:Column, Text, clause{line: Line, column: Column, text: Text, marks: Clause.marks}).
