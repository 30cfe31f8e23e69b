:- module(generalize_clones_report,
          [ scan_report/3,              % +Settings, +Scan, -Report
            report_summary/2,           % +Report, -Text
            family_title/4,             % +Report, +Number, +Family, -Text
            similarity_text/2           % +Similarity, -Text
          ]).
:- use_module(differences, [compare_quotes/6, quote_units/3]).
:- use_module(families, [families/4, spanning_pairs/3, strongest_first/2]).
:- use_module(library(apply), [maplist/2, maplist/3, maplist/4]).
:- use_module(library(assoc), [get_assoc/3]).
:- use_module(library(lists), [member/2]).

/** <module> The result of a run, as one dict

It holds only what JSON can, and all that the text and the HTML page show. So a
report that was merged from shards prints just as a whole run does.
*/

%!  scan_report(+Settings:dict, +Scan:dict, -Report:dict) is det.

scan_report(Settings, Scan, Report) :-
    compound_name_arguments(Scan.units, _, Units),
    length(Units, UnitCount),
    maplist(pair, Scan.pairs, Unsorted),
    strongest_first(Unsorted, Pairs),
    spanning_pairs(UnitCount, Pairs, Spanning),
    findall(Id, ( member([I, J, _], Spanning), member(Id, [I, J]) ), Ids),
    sort(Ids, Involved),
    maplist(place(Scan.units), Involved, Places),
    quote_units(Scan, Involved, Quotes),
    findall(Link, ( member(Pair, Spanning), link(Settings, Scan.units, Quotes, Pair, Link) ), Links),
    families(UnitCount, Pairs, Links, Families),
    length(Scan.files, FileCount),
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
                     places: Places,
                     pairs: Pairs,
                     families: Families }.

pair(I-J-Similarity, [I, J, Similarity]).

place(Units, Id, place{id: Id, file: Name, line: Line, predicate: Text}) :-
    arg(Id, Units, unit(at(File, Line, Indicator), _, _)),
    atom_string(File, Name),
    copy_term(Indicator, Named),
    term_variables(Named, Modules),
    maplist(=('$VAR'('_')), Modules),
    format(string(Text), '~W', [Named, [quoted(true), numbervars(true)]]).

link(Settings, Units, Quotes, [I, J, Similarity], Link) :-
    get_assoc(I, Quotes, Quotes1),
    get_assoc(J, Quotes, Quotes2),
    compare_quotes(Settings, Quotes1, Quotes2, Size, Side1, Side2),
    maplist(place(Units), [I, J], Places),
    maplist(put_dict, Places, [Side1, Side2], [Left, Right]),
    Link = link{similarity: Similarity, size: Size, left: Left, right: Right}.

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
