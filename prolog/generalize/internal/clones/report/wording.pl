:- module(generalize_clones_wording,
          [ report_summary/2,           % +Report, -Text
            family_title/4,             % +Report, +Number, +Family, -Text
            place_label/2,              % +Place, -Text
            similarity_text/2,          % +Similarity, -Text
            link_rows/2,                % +Link, -Rows
            count_text/3                % +Count, +Nouns, -Text
          ]).
:- use_module(library(aggregate), [aggregate_all/3]).
:- use_module(library(apply), [convlist/3, exclude/3, maplist/3, maplist/4]).
:- use_module(library(lists), [append/2, member/2]).

/** <module> What all formats of the report say alike

A report that was merged from shards of version 1.0.0 lacks the later keys.
*/

%!  report_summary(+Report:dict, -Text:string) is det.

report_summary(Report, Text) :-
    findall(Sentence, sentence(Report, Sentence), Sentences),
    atomics_to_string(Sentences, ' ', Text).

atomics_to_string(Parts, Separator, Text) :-
    atomic_list_concat(Parts, Separator, Atom),
    atom_string(Atom, Text).

sentence(Report, Text) :-
    _{families: Families, input: Input, settings: Settings} :< Report,
    aggregate_all(sum(N), ( member(Family, Families), get_dict(pairs, Family, N) ), PairCount),
    length(Families, FamilyCount),
    ( Settings.unit == "clause" -> UnitCount = Input.get(compared, Input.units) ; UnitCount = Input.units ),
    unit_nouns(Report, Nouns),
    maplist(count_text, [PairCount, FamilyCount, UnitCount, Input.files],
            [pair/pairs, family/families, Nouns, file/files], Counts),
    format(string(Text), '~w of clones in ~w, among ~w of ~w.', Counts).
sentence(Report, Text) :-
    _{clauses: Clauses, compared: Compared, starter: Starter, ignored: Ignored, warnings: Warnings}
        :< Report.input,
    Read is Clauses + Ignored,
    ( Read > Compared -> true ; Warnings > 0 ),
    Short is Clauses - Compared - Starter,
    convlist(share_text, [Short-'too short', Starter-'like starter code', Ignored-ignored], Shares),
    count_text(Read, 'clause was'/'clauses were', Start),
    format(string(First), '~D compared', [Compared]),
    atomics_to_string([First|Shares], ', ', List),
    format(string(Text), '~w read: ~w.', [Start, List]).
sentence(Report, Text) :-
    member(Count-Nouns-Ending,
           [ Report.input.warnings-clause/clauses-'could not be read',
             Report.input.get(ignored_files, 0)-'file is'/'files are'-ignored,
             Report.get(known_pairs, 0)-'more pair is'/'more pairs are'-'in the baseline' ]),
    Count > 0,
    count_text(Count, Nouns, Start),
    format(string(Text), '~w ~w.', [Start, Ending]).
sentence(Report, Text) :-
    Report.shard.count > 1,
    format(string(Text), 'This is shard ~d of ~d.', [Report.shard.index, Report.shard.count]).

share_text(Count-What, Text) :-
    Count > 0,
    format(string(Text), '~D ~w', [Count, What]).

%!  family_title(+Report:dict, +Number, +Family:dict, -Text:string) is det.

family_title(Report, Number, Family, Text) :-
    Family.links = [Link|_],
    ( get_dict(short_clauses, Link.left, _) -> Nouns = file/files ; unit_nouns(Report, Nouns) ),
    length(Family.members, Count),
    count_text(Count, Nouns, Units),
    count_text(Family.pairs, pair/pairs, Pairs),
    format(string(Text), 'Family ~d: ~w, ~w', [Number, Units, Pairs]).

unit_nouns(Report, Unit/Plural) :-
    get_dict(unit, Report.settings, Unit),
    string_concat(Unit, "s", Plural).

%!  place_label(+Place:dict, -Text:string) is det.

place_label(Place, Text) :-
    (   get_dict(short_clauses, Place, Count)
    ->  count_text(Count, 'short clause'/'short clauses', Clauses),
        format(string(Text), 'a file of ~w', [Clauses])
    ;   get_dict(predicate, Place, Text)
    ).

%!  similarity_text(+Similarity:float, -Text:string) is det.
%
%   Rounds down, so that 1.00 always means 1.

similarity_text(Similarity, Text) :-
    Hundredths is floor(Similarity * 100 + 1.0e-9),
    format(string(Text), '~2f', [Hundredths / 100]).

%!  link_rows(+Link:dict, -Rows:list) is det.
%
%   One row for each difference. A row is a list of Style-Text, where Style is
%   `plain`, `left` or `right`.

link_rows(Link, Rows) :-
    _{left: Left, right: Right} :< Link,
    maplist(variable_row, Left.get(variables, []), Right.get(variables, []), Variables),
    maplist(differs_row, Left.differs, Right.differs, Changed),
    maplist(only_row(left, '- '), Left.only, Dropped),
    maplist(only_row(right, '+ '), Right.only, Added),
    exclude(is_on_both_sides, Left.get(control, []), Gone),
    maplist(control_row(left), Gone, LeftControl),
    maplist(control_row(right), Right.get(control, []), RightControl),
    append([Variables, Changed, Dropped, Added, LeftControl, RightControl], Rows).

variable_row(Old, New, [ plain-'! ', left-Old.name, plain-'  <>  ', right-New.name, plain-'  in  ',
                         plain-New.literal ]).

differs_row(Old, New, [plain-'~ ', left-Old, plain-'  <>  ', right-New]).

only_row(Side, Sign, Text, [plain-Sign, Side-Text]).

is_on_both_sides(Entry) :-
    get_dict(change, Entry, Change),
    memberchk(Change, ["moved", "definition"]).

control_row(Side, Entry, [plain-'> ', plain-Words, Side-Entry.text]) :-
    memberchk(Side-Entry.change-Words,
              [ left-"only"-'without  ', left-"repeated"-'once less  ', right-"only"-'with  ',
                right-"repeated"-'once more  ', right-"moved"-'moved  ',
                right-"definition"-'another definition of  ' ]).

%!  count_text(+Count, +Nouns, -Text:string) is det.

count_text(Count, Singular/Plural, Text) :-
    ( Count =:= 1 -> Noun = Singular ; Noun = Plural ),
    format(string(Text), '~D ~w', [Count, Noun]).
