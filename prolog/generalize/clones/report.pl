:- module(generalize_clones_report,
          [ scan_report/3,              % +Settings, +Scan, -Report
            report_summary/2,           % +Report, -Text
            family_title/4,             % +Report, +Number, +Family, -Text
            similarity_text/2           % +Similarity, -Text
          ]).
:- use_module(differences, [compare_quotes/6, quote_units/3]).
:- use_module(families, [families/3, spanning_pairs/2, strongest_first/2]).
:- use_module(library(apply), [foldl/5, maplist/3]).
:- use_module(library(assoc), [get_assoc/3]).
:- use_module(library(lists), [member/2]).

/** <module> The result of a run, as one dict

It holds only what JSON can, and all that the text and the HTML page show. So a
report that was merged from shards prints just as a whole run does.
*/

%!  scan_report(+Settings:dict, +Scan:dict, -Report:dict) is det.

scan_report(Settings, Scan, Report) :-
    compound_name_arguments(Scan.units, _, Units),
    foldl(place, Units, PlaceList, 1, _),
    compound_name_arguments(Places, places, PlaceList),
    maplist(pair(Places), Scan.pairs, Unsorted),
    strongest_first(Unsorted, Pairs),
    spanning_pairs(Pairs, Spanning),
    links(Settings, Scan, Spanning, Links),
    families(Pairs, Links, Families),
    length(Scan.files, FileCount),
    length(Units, UnitCount),
    variant_sha1(Units, Hash),
    Index/Count = Settings.shard,
    Threshold is float(Settings.threshold),
    maplist(atom_string, [Settings.unit, Settings.relation, Hash], [Unit, Relation, Digest]),
    Report = report{ version: 1,
                     settings: settings{ unit: Unit, min_size: Settings.min_size,
                                         threshold: Threshold, relation: Relation,
                                         injective: Settings.injective, ordered: Settings.ordered },
                     input: input{ files: FileCount, units: UnitCount, warnings: Scan.warnings,
                                   digest: Digest },
                     shard: shard{index: Index, count: Count},
                     pairs: Pairs,
                     families: Families }.

place(unit(at(File, Line, Indicator), _, _), place{id: Id, file: Name, line: Line, predicate: Text},
      Id, Next) :-
    atom_string(File, Name),
    format(string(Text), '~q', [Indicator]),
    Next is Id + 1.

pair(Places, I-J-Similarity, pair{similarity: Similarity, left: Left, right: Right}) :-
    arg(I, Places, Left),
    arg(J, Places, Right).

links(Settings, Scan, Pairs, Links) :-
    findall(Id, ( member(Pair, Pairs), member(Side, [left, right]), Id = Pair.Side.id ), Ids),
    sort(Ids, Distinct),
    quote_units(Scan, Distinct, Quotes),
    maplist(link(Settings, Quotes), Pairs, Links).

link(Settings, Quotes, Pair, Link) :-
    get_assoc(Pair.left.id, Quotes, Quotes1),
    get_assoc(Pair.right.id, Quotes, Quotes2),
    compare_quotes(Settings, Quotes1, Quotes2, Size, Side1, Side2),
    Link = Pair.put(_{size: Size, left: Pair.left.put(Side1), right: Pair.right.put(Side2)}).

%!  report_summary(+Report:dict, -Text:string) is det.

report_summary(Report, Text) :-
    length(Report.pairs, PairCount),
    length(Report.families, FamilyCount),
    count_text(PairCount, pair/pairs, Pairs),
    count_text(FamilyCount, family/families, Families),
    unit_count_text(Report, Report.input.units, Units),
    count_text(Report.input.files, file/files, Files),
    count_text(Report.input.warnings, clause/clauses, Skipped),
    with_output_to(string(Text),
                   ( format('~w of clones in ~w, among ~w of ~w.', [Pairs, Families, Units, Files]),
                     (   Report.input.warnings > 0
                     ->  format(' ~w could not be read.', [Skipped])
                     ;   true
                     ),
                     (   Report.shard.count > 1
                     ->  format(' This is shard ~d of ~d.', [Report.shard.index, Report.shard.count])
                     ;   true
                     )
                   )).

%!  family_title(+Report:dict, +Number, +Family:dict, -Text:string) is det.

family_title(Report, Number, Family, Text) :-
    length(Family.members, Count),
    unit_count_text(Report, Count, Units),
    count_text(Family.pairs, pair/pairs, Pairs),
    format(string(Text), 'Family ~d: ~w, ~w', [Number, Units, Pairs]).

%!  similarity_text(+Similarity:float, -Text:string) is det.
%
%   Rounds down, so that 1.00 always means 1.

similarity_text(Similarity, Text) :-
    Hundredths is floor(Similarity * 100 + 1.0e-9),
    format(string(Text), '~2f', [Hundredths / 100]).

unit_count_text(Report, Count, Text) :-
    Unit = Report.settings.unit,
    string_concat(Unit, "s", Plural),
    count_text(Count, Unit/Plural, Text).

count_text(Count, Singular/Plural, Text) :-
    ( Count =:= 1 -> Noun = Singular ; Noun = Plural ),
    format(string(Text), '~D ~w', [Count, Noun]).
