:- module(generalize_clones_html,
          [ write_html_report/1         % +Report
          ]).
:- use_module('../../spans', [styled_pieces/4]).
:- use_module(report, [family_title/4, report_summary/2, similarity_text/2]).
:- use_module(library(apply), [foldl/4, maplist/3]).
:- use_module(library(http/html_write), [html//1, print_html/1]).
:- use_module(library(lists), [numlist/3]).

/** <module> The report as one HTML page, with no script and nothing to fetch

All text goes through html//1, which escapes it.
*/

%!  write_html_report(+Report:dict) is det.

write_html_report(Report) :-
    style(Style),
    format('<!DOCTYPE html>~n<html lang="en">~n<head>~n<meta charset="utf-8">~n\c
            <meta name="viewport" content="width=device-width, initial-scale=1">~n\c
            <title>Clones</title>~n<style>~w</style>~n</head>~n<body>~n', [Style]),
    report_summary(Report, Summary),
    settings_text(Report.settings, Settings),
    write_html(header([ h1('Clones'), p(Summary),
                        p(class(quiet), [ Settings, ' ', mark(class(differs), differs), ' ',
                                          mark(class(only), 'on one side only') ])
                      ])),
    foldl(write_family(Report), Report.families, 1, _),
    format('~n</body>~n</html>~n').

settings_text(Settings, Text) :-
    ( Settings.injective == true -> Injective = 'injective ' ; Injective = '' ),
    ( Settings.ordered == true -> Ordered = ', in order' ; Ordered = '' ),
    format(string(Text), 'Similarity ~w or more, under ~w~w~w; ~d or more body literals.',
           [Settings.threshold, Injective, Settings.relation, Ordered, Settings.min_size]).

% One family at a time, so that the page is never in memory as a whole.
write_html(Element) :-
    \+ \+ ( phrase(html(Element), Tokens), print_html(Tokens) ).

write_family(Report, Family, Number, Next) :-
    family_title(Report, Number, Family, Title),
    Family.links = [First|Others],
    link([open(open)], First, Shown),
    maplist(link([]), Others, Folded),
    atom_concat('family-', Number, Id),
    write_html(section(id(Id), [h2(Title), Shown|Folded])),
    Next is Number + 1.

link(Attributes, Link, details(Attributes, [Summary, div(class(sides), Sides)])) :-
    similarity_text(Link.similarity, Score),
    Summary = summary([b(Score), ' ', Link.left.predicate, ' and ', Link.right.predicate]),
    maplist(side, [Link.left, Link.right], Sides).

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
  --differs: #ffe08a; --only: #ffcecb; }
@media (prefers-color-scheme: dark) {
  :root { --rule: #3d444d; --quiet: #9198a1; --code: #1b2028; --differs: #66510d; --only: #792e2d; }
}
body { font: 15px/1.45 system-ui, sans-serif; max-width: 100rem; margin: 0 auto; padding: 1rem; }
section { content-visibility: auto; contain-intrinsic-size: auto 24rem; }
h2 { font-size: 1.1rem; margin: 1.6rem 0 .4rem; border-bottom: 1px solid var(--rule); }
h3 { font: 13px monospace; margin: .4rem 0; overflow-wrap: anywhere; }
summary { cursor: pointer; padding: .15rem 0; overflow-wrap: anywhere; }
.quiet, h3, .lines { color: var(--quiet); }
.sides { display: grid; grid-template-columns: repeat(2, minmax(0, 1fr)); gap: 1rem; }
.clause { display: flex; background: var(--code); margin-bottom: .4rem; border-radius: 4px; }
pre { font: 13px/1.4 monospace; margin: 0; padding: .5rem; }
.lines { text-align: right; min-width: 4ch; user-select: none; }
.source { flex: 1; overflow-x: auto; }
mark { color: inherit; border-radius: 2px; }
.differs { background: var(--differs); }
.only { background: var(--only); text-decoration: underline dotted; }
").
