:- module(test_clones_reading, []).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(generalize/clones)).
:- use_module(library(generalize/internal/clones/report/wording)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module(support/needs).
:- use_module(support/reports).
:- use_module(support/sources).

% With the default options.
pairs(Files, Pairs) :-
    pairs(Files, [], Pairs, []).

pairs(Files, Options, Pairs, Problems) :-
    in_folder(Files, warnings(find_clones('.', Clones, Options), Problems)),
    findall(File1:Line1-File2:Line2-Similarity,
            member(clone(Similarity, at(File1, Line1, _), at(File2, Line2, _), _), Clones), Found),
    msort(Found, Pairs).

% A header, and a clause whose NAME varies. Its six goals are in one literal.
nested("", "NAME(L) :- maplist([X,Y]>>(p(X),q(X,Y),r,s,t,u), L, _).").
nested("", "NAME(L) :- unknown(Z/[X]>>(p(X),q(X,Z),r,s,t,u), L).").
nested("", "NAME(L) :- maplist(maplist(\\X^(p(X),q,r,s,t,u)), L).").
nested("", "NAME(L) :- maplist(m:([X]>>(p(X),q,r,s,t,u)), L).").
nested("", "NAME(X) :- >>([Y], (p(Y),q,r,s,t,u), X).").
nested(":- use_module(library(reif)).", "NAME(X) :- if_(X = 1, (p,q,r), (s,t,u)).").
nested(":- meta_predicate mine(+, 0).", "NAME :- mine(x, (p,q,r,s,t,u)).").
nested("x. :- meta_predicate([m:other(0), mine(//, ?, ?)]).", "NAME --> mine((p,q,r,s,t,u)).").
nested("", "NAME :- elsewhere((p,q,r,s,t,u)).").
nested("", "NAME :- call_nth((p,q,r,s,t,u), 2).").
nested("", "NAME(L) :- phrase((p,q,r,s,t,u), L).").
nested(":- use_module(library(dcg/high_order)).", "NAME --> optional((p,q,r), (s,t,u)).").
nested("", "NAME --> html([\\p, \\q, div(class(x), [\\r, \\s]), \\t, \\u]).").
nested("", "NAME --> html([h1(p), p(q), ul([li(r), li(s)]), p(t)]).").
nested(":- use_module(library(http/html_write)). :- html_meta box(html, ?, ?).",
       "NAME --> box([\\p, \\q, \\r, \\s, \\t, \\u]).").
nested(":- use_module(library(chr)).", "NAME @ NAME(X) <=> X > 0 | p(X), q, r, s, t, u.").
nested(":- use_module(library(chr)).", "NAME(X), k(X) \\ l(X) <=> p, q, r, s, t, u pragma x.").
nested(":- use_module(library(chr)).", "NAME(X) ==> p(X), q, r, s, t, u.").

named(Template, Name, Clause) :-
    atomic_list_concat(Parts, 'NAME', Template),
    atomic_list_concat(Parts, Name, Clause).

short("f(1).\nf(2).\ng(X) :- f(X).\nh(X) :- g(X).").

% Comments that never close for SWI-Prolog, on line 1, and one inside the clause on line 3.
unnested("/* loads data/*.csv */", "").
unnested("/* a/*.csv, b/*.csv */ /* c */ x('/*', \"/*\", 0'\", 0'%). % /*", "").
unnested("/* a /*/", "").
unnested("/* a /* nested */ one */ x.", "/* data/* */").
unnested("/* a/*.pl */ :- op(700, xfx, ===>). /* b/*.pl */ x ===> y.", "/* data/* */").
unnested(Long, "") :- format(string(Long), '/* a/* ~*c */ x("~*c").', [3000, 0'., 3000, 0'x]).

summary(Files, Text) :-
    warnings(report(Files, [], Report), _),
    report_summary(Report, Text).

:- begin_tests(clone_reading).

test(goals_inside_a_literal, [forall(nested(Header, Template)), Pairs == ['a.pl':2-'a.pl':3-1.0]]) :-
    maplist(named(Template), [a, b], Clauses),
    atomic_list_concat([Header|Clauses], '\n', Text),
    pairs(['a.pl'-Text, 'other.pl'-":- meta_predicate elsewhere(0)."], Pairs).

test(data_is_no_goal, Pairs == []) :-
    pairs(['a.pl'-"a :- mine((p,q,r,s,t,u)).\nb :- mine((p,q,r,s,t,u)).\nc :- p,q,r,s,t,u,v,w."], Pairs).

test(a_qualified_call_is_not_recursive, Pairs == ['a.pl':1-'a.pl':2-1.0]) :-
    pairs(['a.pl'-"a(X) :- m:a(X), m:p, q, r, s.\nb(X) :- m:a(X), p, q, r, s."], Pairs).

test(files_of_short_clauses, [forall(member(Unit, [clause, predicate])), Pairs == ['a.pl':1-'b.pl':2-1.0]]) :-
    short(Text),
    string_concat("% the same\n", Text, Copy),
    string_concat(Text, "\ni.", Other),
    pairs(['a.pl'-Text, 'b.pl'-Copy, 'c.pl'-Other, 'd.pl'-"a.", 'e.pl'-"a."], [unit(Unit)], Pairs, []).

test(their_common_part, General =@= ['$head'(1), '$head'(2), '$head'(X), f(X), '$head'(Y), g(Y)]) :-
    short(Text),
    in_folder(['a.pl'-Text, 'b.pl'-Text], find_clones('.', [clone(_, _, _, common(General, _, [[], []]))])).

test(directives_are_not_counted, Text == "0 pairs of clones in 0 families, among 1 clause of 1 file.") :-
    summary(['a.pl'-":- block w(-,?).\n% c\n:- data s/1.\na :- p,q,r,s,t."], Text).

test(the_numbers_read_compared_and_unreadable,
     Text == "0 pairs of clones in 0 families, among 1 clause of 2 files. 4 clauses were read: \c
              1 compared, 2 too short, 1 ignored. 2 clauses could not be read. 1 file is ignored.") :-
    summary([ 'a.pl'-"a :- p,q,r,s,t.\nb.\nc.\nd e.\nf g.\n% clones:ignore\nh.",
              'b.pl'-"% clones:ignore-file\na." ], Text).

test(one_line_for_a_file, [condition(on_posix), Lines == 2]) :-
    run(['a.pl'-"a :- x +++ y.\nb :- x +++ y.\nc(\"one\\\n   two\").\nd :- x +++ y.",
         file('utf16.pl', "%\0\\0\\330\x\0\", [encoding(octet)])], 'clones .', Output, 0),
    contains(Output, "a.pl:1: Syntax error: Operator expected (3 clauses of this file"),
    contains(Output, "--operators"),
    aggregate_all(count, sub_string(Output, _, _, _, "\n"), Lines).

test(clauses_in_a_string_after_an_error,
     [ forall(member(Open-Close, ["\""-"\"", "'"-"'", "0'\", /*"-"*/ x", "'\\x41\\', \""-"\"", "{|s||"-"|}"])),
       Pairs-Problems == ['a.pl':5-'a.pl':6-1.0]-['a.pl':1] ]) :-
    format(string(Text), 'x :- a b, c(~w.~na :- p,q,r,s,t.~nb :- p,q,r,s,t.~n~w).~n\c
                          c :- u,v,w,x,y.~nd :- u,v,w,x,y.~n', [Open, Close]),
    pairs(['a.pl'-Text], [], Pairs, Problems).

test(a_binary_file_stops_no_scan, Pairs-Problems == ['a.pl':1-'a.pl':2-1.0]-['zip.pl':1]) :-
    pairs(['a.pl'-"a :- p,q,r,s,t.\nb :- p,q,r,s,t.", file('zip.pl', "PK\3\\4\\0\\377\x", [encoding(octet)])],
          [], Pairs, Problems).

test(a_comment_that_never_closes_is_read_as_iso_reads_it,
     [ forall(( unnested(Before, Inside),
                member(Saved, [[], [newline(dos)], [encoding(utf16le), bom(true)]]) )),
       Pairs == ['a.pl':2-'a.pl':3-1.0] ]) :-
    format(string(Text), '~w~na :- p,q,r,s,t.~nb :- p,q,~w r,s,t.', [Before, Inside]),
    pairs([file('a.pl', Text, Saved)], Pairs).

test(declarations_after_such_a_comment, Pairs == ['a.pl':2-'a.pl':3-1.0]) :-
    pairs([ 'a.pl'-":- use_module(m).\na :- mine((p,q,r,s,t ===> u)).\nb :- mine((p,q,r,s,t ===> u)).",
            'm.pl'-"/* a/*.pl */ :- module(m, [op(700, xfx, ===>)]).\n:- meta_predicate mine(0)." ], Pairs).

test(errors_and_markers_after_such_a_comment, Pairs-Problems == ['a.pl':3-'a.pl':6-1.0]-['a.pl':2]) :-
    pairs(['a.pl'-"/* a/* */\nx y.\na :- p,q,r,s,t.\n/* clones:ignore b/* */\nb :- p,q,r,s,t.\nc :- p,q,r,s,t."],
          [], Pairs, Problems).

test(such_a_comment_is_quoted_as_written, Text-Marks == "b :- /* a/* */ p(2)."-[differs-'2']) :-
    only_link("a :- p(1).\nb :- /* a/* */ p(2).", [], Link),
    [Clause] = Link.right.clauses,
    Text = Clause.text,
    side_marks(Link.right, Marks).

test(ignored_by_a_comment, Pairs == ['a.pl':1-'a.pl':6-1.0, 'a.pl':1-'a.pl':8-1.0, 'a.pl':6-'a.pl':8-1.0]) :-
    pairs([ 'a.pl'-"a :- p,q,r,s,t.\n% Generated.\n%  clones:ignore, because\nb :- p,q,r,s,t.\n\c
                    % not clones:ignore\nc :- p,q,r,s,t.\n/* clones:ignore */ d :- p,q,r,s,t.\ne :- p,q,r,s,t.\n\c
                    % clones:ignore\nf g.",
            'b.pl'-"a :- p,q,r,s,t.\nb c.\n% clones:ignore-file\n",
            'c.pl'-"% clones:ignore-file\nb c.\na :- p,q,r,s,t." ],
          Pairs).

test(a_trailing_comment_hides_no_other_clause, Pairs == ['a.pl':2-'a.pl':3-1.0]) :-
    pairs(['a.pl'-"x. /* clones:ignore */ a :- p,q,r,s,t.\nb :- p,q,r,s,t. % clones:ignore\nc :- p,q,r,s,t.",
           'b.pl'-"% clones:ignore\nd :- p,q,r,s,t."], Pairs).

:- end_tests(clone_reading).
