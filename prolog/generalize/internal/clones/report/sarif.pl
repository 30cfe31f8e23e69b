:- module(generalize_clones_sarif,
          [ sarif_log/3                 % +Report, +Version, -Log
          ]).
:- use_module(wording, [link_rows/2, place_label/2, similarity_text/2]).
:- use_module(library(apply), [foldl/4, foldl/5, maplist/3]).
:- use_module(library(lists), [append/2, last/2, member/2]).
:- use_module(library(pairs), [pairs_values/2]).
:- use_module(library(solution_sequences), [limit/2]).
:- use_module(library(utf8), [utf8_codes//1]).

/** <module> The report as a SARIF 2.1.0 log, with one result for each link */

most_listed(20).

%!  sarif_log(+Report:dict, +Version:atom, -Log:dict) is det.

sarif_log(Report, Version, _{'$schema': Schema, version: "2.1.0", runs: [Run]}) :-
    Schema = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json",
    findall(Result,
            ( member(Family, Report.families), member(Link, Family.links), result(Link, Result) ),
            Results),
    findall(_{ id: Id, shortDescription: _{text: Text}, help: _{text: Help},
               defaultConfiguration: _{level: "warning"} },
            rule(Id, Text, Help), Rules),
    maplist(notification, Report.get(unread, []), Notifications),
    atom_string(Version, Release),
    Run = _{ tool: _{driver: _{name: "generalize-clones", version: Release, rules: Rules}},
             invocations: [_{executionSuccessful: true, toolExecutionNotifications: Notifications}],
             columnKind: "unicodeCodePoints",
             results: Results }.

rule("clone", "Code that is a near copy of other code",
     "Move what the two share into one predicate, or put % clones:ignore before the clause.").
rule("clone-dataflow", "A near copy that uses another variable than the code that it is like",
     "Check each marked variable: it may have been left unchanged when the code was copied.").

result(Link, _{ ruleId: Rule, level: "warning", message: _{text: Text}, locations: [Here],
                relatedLocations: Related, properties: _{similarity: Link.similarity} }) :-
    _{left: Left, right: Right} :< Link,
    ( Right.get(variables, []) == [] -> Rule = "clone" ; Rule = "clone-dataflow" ),
    side_location(Right, Here),
    side_location(Left, There),
    most_listed(Most),
    findall(Location, limit(Most, mark_location(Right, Location)), Marks),
    foldl(with_id, [There|Marks], Related, 1, _),
    maplist(place_label, [Right, Left], Labels),
    maplist(plain_text, [Left.file|Labels], [File, Ours, Theirs]),
    similarity_text(Link.similarity, Score),
    format(string(Start), '~w is ~w like [~w in ~w:~d](1).', [Ours, Score, Theirs, File, Left.line]),
    link_rows(Link, Rows),
    findall(Line, ( limit(Most, member(Row, Rows)), row_text(Row, Line) ), Lines),
    atomic_list_concat([Start|Lines], '\n', Joined),
    atom_string(Joined, Text).

row_text(Row, Text) :-
    pairs_values(Row, Pieces),
    atomic_list_concat(Pieces, Raw),
    plain_text(Raw, Text).

with_id(Location, Location.put(id, Id), Id, Next) :-
    Next is Id + 1.

side_location(Side, Location) :-
    last(Side.clauses, Last),
    string_length(Last.text, Length),
    line_at(Last, Length, End),
    location(Side.file, Side.line, End, Location).

mark_location(Side, Described) :-
    member(Clause, Side.clauses),
    member(Mark, Clause.marks),
    maplist(line_at(Clause), [Mark.start, Mark.end], [First, Last]),
    location(Side.file, First, Last, Location),
    Length is Mark.end - Mark.start,
    sub_string(Clause.text, Mark.start, Length, _, Source),
    normalize_space(string(Excerpt), Source),
    format(string(Raw), '~w: ~w', [Mark.kind, Excerpt]),
    plain_text(Raw, Text),
    Described = Location.put(message, _{text: Text}).

line_at(Clause, Offset, Line) :-
    sub_string(Clause.text, 0, Offset, _, Before),
    split_string(Before, "\n", "", Lines),
    length(Lines, Count),
    Line is Clause.line + Count - 1.

notification(Unread, _{level: "warning", message: _{text: Text}, locations: [Location]}) :-
    format(string(Raw), '~w. Clauses of this file that could not be read: ~d.',
           [Unread.message, Unread.clauses]),
    plain_text(Raw, Text),
    location(Unread.file, Unread.line, Unread.line, Location).

location(File, First, Last,
         _{physicalLocation: _{artifactLocation: _{uri: Uri}, region: _{startLine: First, endLine: Last}}}) :-
    string_codes(File, Codes),
    phrase(utf8_codes(Codes), Bytes),
    foldl(uri_byte, Bytes, Encoded, []),
    ( is_absolute_file_name(File) -> Scheme = "file://" ; Scheme = "" ),
    format(string(Uri), '~w~s', [Scheme, Encoded]).

% All but what can't be taken for the syntax of a URI is encoded.
uri_byte(Byte, Codes, Rest) :-
    (   Byte < 0x80,
        ( code_type(Byte, csym) ; memberchk(Byte, `/.-~`) )
    ->  Codes = [Byte|Rest]
    ;   format(codes(Codes, Rest), '%~|~`0t~16R~2+', [Byte])
    ).

% In a message, brackets make links and braces placeholders.
plain_text(Raw, Text) :-
    atom_codes(Raw, Codes),
    maplist(plain_code, Codes, Lists),
    append(Lists, Escaped),
    string_codes(Text, Escaped).

plain_code(Code, Codes) :-
    (   memberchk(Code, `\\[]`)
    ->  Codes = [0'\\, Code]
    ;   memberchk(Code, `{}`)
    ->  Codes = [Code, Code]
    ;   Codes = [Code]
    ).
