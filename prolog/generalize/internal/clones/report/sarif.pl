:- module(generalize_clones_sarif,
          [ sarif_log/3                 % +Report, +Version, -Log
          ]).
:- use_module(wording, [link_rows/2, place_label/2, similarity_text/2]).
:- use_module(library(apply), [foldl/4, foldl/5, maplist/2, maplist/3, maplist/4]).
:- use_module(library(lists), [last/2, member/2]).
:- use_module(library(pairs), [group_pairs_by_key/2, pairs_values/2]).
:- use_module(library(sha), [hash_atom/2, sha_hash/3]).
:- use_module(library(solution_sequences), [limit/2]).
:- use_module(library(utf8), [utf8_codes//1]).

/** <module> The report as a SARIF 2.1.0 log, with one result for each link */

most_listed(20).

% GitHub's code scanning shows so many results of a run, and refuses a run with more than so many.
github_limits(5000, 25000).

%!  sarif_log(+Report:dict, +Version:atom, -Log:dict) is det.

sarif_log(Report, Version, _{'$schema': Schema, version: "2.1.0", runs: [Run]}) :-
    Schema = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json",
    findall(Link, ( member(Family, Report.families), member(Link, Family.links) ), Links),
    warn_if_too_many(Links),
    fingerprints(Links, Fingerprints),
    maplist(result, Links, Fingerprints, Results),
    findall(_{ id: Id, shortDescription: _{text: Short}, fullDescription: _{text: Full},
               help: _{text: Help}, defaultConfiguration: _{level: "warning"} },
            rule(Id, Short, Full, Help), Rules),
    maplist(notification, Report.get(unread, []), Notifications),
    atom_string(Version, Release),
    Run = _{ tool: _{driver: _{name: "generalize-clones", version: Release, rules: Rules}},
             invocations: [_{executionSuccessful: true, toolExecutionNotifications: Notifications}],
             columnKind: "unicodeCodePoints",
             results: Results }.

rule("clone", "Code that is a near copy of other code",
     "This code has most of its literals in common with other code, whatever their order and the \c
      names of their variables. A change to one of the two is easily forgotten in the other.",
     "Move what the two share into one predicate, or put % clones:ignore before the clause.").
rule("clone-dataflow", "A near copy that uses another variable than the code that it is like",
     "This code is a near copy of other code, but their variables do not correspond one to one. \c
      So values flow differently in the two, which may be a slip in editing the copy.",
     "Check each marked variable: it may have been left unchanged when the code was copied.").

warn_if_too_many(Links) :-
    length(Links, Count),
    github_limits(Shown, _),
    ( Count > Shown -> print_message(warning, generalize(many_results(Count))) ; true ).

% A result is known by the words of its code, so that it stays the same when lines move. Those of a
% file that have the same words are counted from its top.
fingerprints(Links, Fingerprints) :-
    maplist(keyed_result, Links, Keyed, Fingerprints),
    msort(Keyed, Sorted),
    group_pairs_by_key(Sorted, Groups),
    maplist(number_alike, Groups).

keyed_result(Link, (File-Hash)-(Id-Fingerprint), Fingerprint) :-
    _{file: File, id: Id, clauses: [First|_]} :< Link.right,
    split_string(First.text, " \t\n", " \t\n", Words),
    atomic_list_concat(Words, Text),
    sha_hash(Text, Bytes, [encoding(utf8)]),
    hash_atom(Bytes, Long),
    sub_atom(Long, 0, 16, _, Hash).

number_alike((_-Hash)-Results) :-
    foldl(fingerprint(Hash), Results, 1, _).

fingerprint(Hash, _-Fingerprint, Number, Next) :-
    format(string(Fingerprint), '~w:~d', [Hash, Number]),
    Next is Number + 1.

result(Link, Fingerprint,
       _{ ruleId: Rule, level: "warning", message: _{text: Text}, locations: [Here],
          relatedLocations: Related, partialFingerprints: _{primaryLocationLineHash: Fingerprint},
          properties: _{similarity: Link.similarity} }) :-
    _{left: Left, right: Right} :< Link,
    ( Right.get(variables, []) == [] -> Rule = "clone" ; Rule = "clone-dataflow" ),
    side_location(Right, Here),
    side_location(Left, There),
    most_listed(Most),
    findall(Location, limit(Most, mark_location(Right, Location)), Marks),
    foldl(with_id, [There|Marks], Related, 1, _),
    maplist(place_label, [Right, Left], [Label, OtherLabel]),
    plain_text(Label, Ours),
    maplist(link_text, [Left.file, OtherLabel], [File, Theirs]),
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
    Side.clauses = [First|_],
    last(Side.clauses, Last),
    string_length(Last.text, Length),
    maplist(point, [First, Last], [0, Length], [Start, End]),
    location(Side.file, Start, End, Location).

mark_location(Side, Described) :-
    member(Clause, Side.clauses),
    member(Mark, Clause.marks),
    maplist(point(Clause), [Mark.start, Mark.end], [Start, End]),
    location(Side.file, Start, End, Location),
    Length is Mark.end - Mark.start,
    sub_string(Clause.text, Mark.start, Length, _, Source),
    normalize_space(string(Excerpt), Source),
    format(string(Raw), '~w: ~w', [Mark.kind, Mark.get(text, Excerpt)]),
    plain_text(Raw, Text),
    Described = Location.put(message, _{text: Text}).

% A stored shard may not say in which column a clause starts.
point(Clause, Offset, Line:Column) :-
    sub_string(Clause.text, 0, Offset, _, Before),
    atomic_list_concat(Lines, '\n', Before),
    length(Lines, Count),
    Line is Clause.line + Count - 1,
    last(Lines, Last),
    atom_length(Last, Length),
    (   Count > 1
    ->  Column is Length + 1
    ;   get_dict(column, Clause, First)
    ->  Column is First + Length
    ;   Column = unknown
    ).

notification(Unread, _{level: "warning", message: _{text: Text}, locations: [Location]}) :-
    format(string(Raw), '~w. Clauses of this file that could not be read: ~d.',
           [Unread.message, Unread.clauses]),
    plain_text(Raw, Text),
    location(Unread.file, Unread.line:unknown, Unread.line:unknown, Location).

location(File, StartLine:StartColumn, EndLine:EndColumn,
         _{physicalLocation: _{artifactLocation: _{uri: Uri}, region: Region}}) :-
    file_uri(File, Uri),
    findall(Key-Value,
            ( member(Key-Value, [ startLine-StartLine, startColumn-StartColumn,
                                  endLine-EndLine, endColumn-EndColumn ]),
              Value \== unknown
            ),
            Known),
    dict_pairs(Region, _, Known).

% By the form of the path alone, since shards may be merged on another system.
file_uri(File, Uri) :-
    string_codes(File, Codes),
    (   Codes = [Drive, 0':, 0'/|Below],
        Drive < 0x80,
        code_type(Drive, csymf)
    ->  format(string(Start), 'file:///~c:/', [Drive])
    ;   Codes = [0'/, 0'/|Below]                % a host and its share
    ->  Start = "file://"
    ;   Codes = [0'/|Below]
    ->  Start = "file:///"
    ;   Start = "",
        Below = Codes
    ),
    phrase(utf8_codes(Below), Bytes),
    foldl(uri_byte, Bytes, Encoded, []),
    format(string(Uri), '~w~s', [Start, Encoded]).

% All but what can't be taken for the syntax of a URI is encoded.
uri_byte(Byte, Codes, Rest) :-
    (   Byte < 0x80,
        ( code_type(Byte, csym) ; memberchk(Byte, `/.-~`) )
    ->  Codes = [Byte|Rest]
    ;   format(codes(Codes, Rest), '%~|~`0t~16R~2+', [Byte])
    ).

% Outside a link, a viewer shows a backslash as it is. So only what could pass for a link is escaped.
plain_text(Raw, Text) :-
    ( sub_string(Raw, _, _, _, "](") -> link_text(Raw, Text) ; escaped([], Raw, Text) ).

link_text(Raw, Text) :-
    escaped(`\\[]`, Raw, Text).

% Braces make placeholders anywhere.
escaped(Special, Raw, Text) :-
    atom_codes(Raw, Codes),
    foldl(escaped_code(Special), Codes, Escaped, []),
    string_codes(Text, Escaped).

escaped_code(Special, Code) -->
    (   { memberchk(Code, Special) }
    ->  [0'\\, Code]
    ;   { memberchk(Code, `{}`) }
    ->  [Code, Code]
    ;   [Code]
    ).

:- multifile prolog:message//1.

prolog:message(generalize(many_results(Count))) -->
    { github_limits(Shown, Taken) },
    [ 'The log has ~D results. GitHub shows only ~D, and refuses more than ~D: '-[Count, Shown, Taken],
      'use --baseline, --exclude, or a higher --threshold or --min-size.' ].
