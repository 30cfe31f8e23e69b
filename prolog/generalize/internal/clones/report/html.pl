:- module(generalize_clones_html,
          [ write_html_report/1         % +Report
          ]).
:- use_module('../../spans', [styled_pieces/4]).
:- use_module(wording, [ count_text/3, family_title/4, place_label/2, report_summary/2,
                         similarity_text/2 ]).
:- use_module(library(apply), [foldl/4, maplist/3]).
:- use_module(library(assoc), [get_assoc/3, list_to_assoc/2]).
:- use_module(library(http/html_write), [html//1, print_html/1]).
:- use_module(library(lists), [append/2, append/3, member/2, nth1/3, numlist/3]).
:- use_module(library(ordsets), [ord_intersection/3]).
:- use_module(library(pairs), [group_pairs_by_key/2]).

/** <module> The report as one HTML page, with no script and nothing to fetch

All text goes through html//1, which escapes it.
*/

% How much is shown, so that a page of thousands of clones stays quick to open.
most(ranked_rows, 200).
most(families_in_a_row, 12).
most(links_in_full, 4).         % in each family; beyond those, the ones that mark something new

%!  write_html_report(+Report:dict) is det.

write_html_report(Report) :-
    style(Style),
    format('<!DOCTYPE html>~n<html lang="en">~n<head>~n<meta charset="utf-8">~n\c
            <meta name="viewport" content="width=device-width, initial-scale=1">~n\c
            <title>Clones</title>~n<style>~w</style>~n</head>~n<body>~n', [Style]),
    report_summary(Report, Summary),
    settings_text(Report.settings, Settings),
    write_html(header([h1('Clones'), p(Summary), p(class(quiet), Settings)])),
    maplist(unread_row, Report.get(unread, []), Unread),
    write_left_out(unread, 'that could not be read', ['Clauses', 'The first', 'Cause'], Unread),
    maplist(ignored_row, Report.get(ignored, []), Ignored),
    write_left_out(ignored, 'that a comment says to ignore', ['Clauses', 'File'], Ignored),
    write_ranking(Report, argument, Report.argument_pairs),
    write_ranking(Report, file, Report.file_pairs),
    write_html(p(class(legend), [ mark(class(variable), 'another variable'), ' ',
                                  mark(class(differs), 'another term'), ' ',
                                  mark(class(only), 'on one side only'), ' ',
                                  mark(class(control), 'control structure') ])),
    foldl(write_family(Report), Report.families, 1, _),
    format('~n</body>~n</html>~n').

settings_text(Settings, Text) :-
    ( Settings.injective == true -> Injective = 'injective ' ; Injective = '' ),
    findall(Phrase, setting_phrase(Settings, Phrase), Phrases),
    atomic_list_concat(Phrases, More),
    format(string(Text), 'Similarity ~w or more, under ~w~w~w; ~d or more body literals.',
           [Settings.threshold, Injective, Settings.relation, More, Settings.min_size]).

setting_phrase(Settings, Phrase) :-
    member(Key-Phrase, [ ordered-', in order', contained-', by the smaller unit',
                         across-', across arguments' ]),
    get_dict(Key, Settings, true).
setting_phrase(Settings, Phrase) :-
    get_dict(modulo, Settings, Laws),
    Laws \== "[]",
    string_concat(", modulo ", Laws, Phrase).

% One piece at a time, so that the page is never in memory as a whole.
write_html(Element) :-
    \+ \+ ( phrase(html(Element), Tokens), print_html(Tokens) ).

write_left_out(Id, Why, Headings, Rows) :-
    length(Rows, Count),
    (   Count =:= 0
    ->  true
    ;   count_text(Count, 'file has'/'files have', Files),
        table(Headings, Rows, Table),
        ( Count =< 5 -> Open = [open(open)] ; Open = [] ),
        write_html(details([id(Id)|Open], [summary([Files, ' clauses ', Why]), Table]))
    ).

ignored_row(Ignored, tr([td(class(number), Ignored.clauses), td(class(path), Ignored.file)])).

unread_row(Unread, tr([ td(class(number), Unread.clauses), td(class(path), [Unread.file, ':', Unread.line]),
                        td(Unread.message) ])).

table(Headings, Rows, div(class(wide), table([thead(tr(Cells)), tbody(Rows)]))) :-
    findall(th(Heading), member(Heading, Headings), Cells).

write_ranking(_, _, []) :-
    !.
write_ranking(Report, Holder, Pairs) :-
    families_by(Holder, Report.families, Families),
    most(ranked_rows, Most),
    first(Most, Pairs, Shown, Beyond),
    maplist(ranked_row(Holder, Families), Shown, Rows),
    ranking(Holder, Id, Title, Headings),
    append(Headings, ['Literals with a clone in the other', 'Families'], All),
    table(All, Rows, Table),
    (   Beyond =:= 0
    ->  Note = []
    ;   Note = [p(class(quiet), '~D more pairs are in the text and JSON reports.'-[Beyond])]
    ),
    write_html(nav(id(Id), [h2(Title), Table|Note])).

ranking(argument, arguments, 'The arguments that have most of their code in common', ['Score', 'One', 'The other']).
ranking(file, files, 'The files that share most', ['One', 'The other']).

families_by(Holder, Families, ByHolder) :-
    findall(Name-Number,
            ( nth1(Number, Families, Family),
              member(Link, Family.links),
              member(Key, [left, right]),
              get_dict(Key, Link, Side),
              get_dict(Holder, Side, Name)
            ),
            Found),
    sort(Found, Sorted),
    group_pairs_by_key(Sorted, Groups),
    list_to_assoc(Groups, ByHolder).

ranked_row(Holder, Families, Pair, tr(Cells)) :-
    (   Holder == argument
    ->  [One, Other] = Pair.arguments,
        similarity_text(Pair.score, Score),
        Cells = [td(b(Score))|More]
    ;   [One, Other] = Pair.files,
        Cells = More
    ),
    get_assoc(One, Families, Ours),
    get_assoc(Other, Families, Theirs),
    ord_intersection(Ours, Theirs, Both),
    most(families_in_a_row, Most),
    first(Most, Both, Shown, Beyond),
    foldl(family_reference, Shown, References, Rest),
    ( Beyond =:= 0 -> Rest = [] ; Rest = [span(class(quiet), 'and ~D more'-[Beyond])] ),
    More = [ td(class(path), One), td(class(path), Other), td(class(number), '~D and ~D'-Pair.shared),
             td(References) ].

family_reference(Number) -->
    { atom_concat('#family-', Number, Target) },
    [a(href(Target), Number), ' '].

first(Most, Items, First, Beyond) :-
    length(Items, Count),
    Taken is min(Most, Count),
    Beyond is Count - Taken,
    length(First, Taken),
    append(First, _, Items).

write_family(Report, Family, Number, Next) :-
    family_title(Report, Number, Family, Title),
    format('~n<section id="family-~d">', [Number]),
    write_html(h2(Title)),
    trie_new(Seen),
    forall(nth1(Index, Family.links, Link), write_link(Seen, Index, Link)),
    format('</section>'),
    Next is Number + 1.

write_link(Seen, Index, Link) :-
    _{left: Left, right: Right} :< Link,
    similarity_text(Link.similarity, Score),
    maplist(place_label, [Left, Right], [Label1, Label2]),
    findall(Mark, ( member(Side, [Left, Right]), member(Clause, Side.clauses), member(Mark, Clause.marks) ),
            Marks),
    maplist(get_dict(text), Right.clauses, Texts),
    variant_sha1(Texts-Marks, Hash),
    ( trie_insert(Seen, Hash, seen) -> New = true ; New = false ),
    most(links_in_full, Most),
    (   ( Index =< Most ; Marks \== [], New == true )
    ->  ( Index =:= 1 -> Open = [open(open)] ; Open = [] ),
        kinds_of(Marks, Kinds),
        maplist(side, [Left, Right], Sides),
        write_html(details(Open, [ summary([b(Score), ' ', Label1, ' and ', Label2|Kinds]),
                                   div(class(sides), Sides) ]))
    ;   ( Marks == [] -> Ending = ', with nothing to mark' ; Ending = ', with the marks of a copy above' ),
        atomic_list_concat([ Score, ' ', Right.file, ':', Right.line, ' ', Label2, ' is like ',
                             Left.file, ':', Left.line, Ending ], Line),
        write_html(div(class(copy), Line))
    ).

% So that a closed link shows what a score can't.
kinds_of(Marks, Elements) :-
    findall([' ', mark(class(Kind), Text)],
            ( member(Kind-Text, ["variable"-variables, "control"-control]),
              once(( member(Mark, Marks), get_dict(kind, Mark, Kind) ))
            ),
            Lists),
    append(Lists, Elements).

side(Side, div([h3([Side.file, ':', Side.line])|Clauses])) :-
    maplist(source_block, Side.clauses, Clauses).

source_block(Clause, div(class(clause), [pre(class(lines), Numbers), pre(class(source), Content)])) :-
    split_string(Clause.text, "\n", "", Lines),
    length(Lines, Count),
    Last is Clause.line + Count - 1,
    numlist(Clause.line, Last, List),
    atomic_list_concat(List, '\n', Numbers),
    maplist(mark, Clause.marks, Marks),
    styled_pieces(Clause.text, plain, Marks, Pieces),
    maplist(piece, Pieces, Content).

mark(Mark, Mark.start-Mark.end-Mark.kind).

piece(Kind-Text, Element) :-
    ( Kind == plain -> Element = Text ; Element = mark(class(Kind), Text) ).

style("
:root { color-scheme: light dark; --rule: #d0d7de; --quiet: #59636e; --code: #f6f8fa;
  --differs: #ffe08a; --only: #ffcecb; --variable: #e2c4ff; --control: #b6e3ff; }
@media (prefers-color-scheme: dark) {
  :root { --rule: #3d444d; --quiet: #9198a1; --code: #1b2028; --differs: #66510d; --only: #792e2d;
    --variable: #6b35b0; --control: #14507d; }
}
body { font: 15px/1.45 system-ui, sans-serif; max-width: 100rem; margin: 0 auto; padding: 1rem; }
section { content-visibility: auto; contain-intrinsic-size: auto 24rem; }
h2 { font-size: 1.1rem; margin: 1.6rem 0 .4rem; border-bottom: 1px solid var(--rule); }
h3 { font: 13px monospace; margin: .4rem 0; overflow-wrap: anywhere; }
summary { cursor: pointer; padding: .15rem 0; overflow-wrap: anywhere; }
.wide { overflow: auto; max-height: 32rem; }
table { border-collapse: collapse; }
th, td { text-align: left; vertical-align: baseline; padding: .15rem 1.2rem .15rem 0; }
th { position: sticky; top: 0; background: Canvas; font-weight: 600; }
.path, .copy { font: 13px/1.6 monospace; }
.copy { overflow-wrap: anywhere; }
.number { white-space: nowrap; }
.legend { margin-top: 1.6rem; }
.legend mark, summary mark { padding: 0 .3em; white-space: nowrap; }
.quiet, h3, .lines, .copy { color: var(--quiet); }
.sides { display: grid; grid-template-columns: repeat(2, minmax(0, 1fr)); gap: 1rem; }
.clause { display: flex; background: var(--code); margin-bottom: .4rem; border-radius: 4px; }
pre { font: 13px/1.4 monospace; margin: 0; padding: .5rem; }
.lines { text-align: right; min-width: 4ch; user-select: none; }
.source { flex: 1; overflow-x: auto; }
mark { color: inherit; border-radius: 2px; }
.differs { background: var(--differs); }
.only { background: var(--only); text-decoration: underline dotted; }
.variable { background: var(--variable); font-weight: bold; outline: 1px solid; }
.control { background: var(--control); text-decoration: underline dashed; }
").
