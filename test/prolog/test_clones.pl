:- module(test_clones, []).
:- encoding(utf8).
:- use_module(library(apply)).
:- use_module(library(filesex)).
:- use_module(library(generalize/clones)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module(support/needs).
:- use_module(support/sources).

clones(Files, Options, Clones, Problems) :-
    append(Options, [min_size(1)], All),
    with_sources(Files, Folder, warnings(find_clones(Folder, Clones, All), Problems)).

clones(Text, Options, Clones) :-
    clones(['a.pl'-Text], Options, Clones, []).

lines(Clones, Lines) :-
    findall(Line1-Line2, member(clone(_, at(_, Line1, _), at(_, Line2, _), _), Clones), Lines).

exact("a(X) :- p(X), a(X), q(X,k).", "b(Y) :- q(Y,k), b(Y), p(Y).", a/1, b/1).
exact("a(X) :- ( p(X) -> q ; r ), \\+ s(X).", "b(X) :- \\+ s(X), ( r ; q *-> p(X) ).", a/1, b/1).
exact("a(L) :- findall(X, (p(X), a(X)), L).", "b(L) :- findall(X, (b(X), p(X)), L).", a/1, b/1).
exact("a(L) :- maplist(a, L), p.", "b(L) :- p, maplist(b, L).", a/1, b/1).
exact("a(G) :- G, p.", "b(G) :- p, call(G).", a/1, b/1).
exact("a --> [x], \"y\", a, { p, q }.", "b --> { q }, \"y\", b, [], [x], { p }.", a//0, b//0).
exact("a, [x] --> p.", "b, [x] --> p.", a//0, b//0).
exact("a(X), var(X) => p(X).", "b(X) :- p(X), var(X).", a/1, b/1).
exact("m:a(X) :- m:a(X), o:p(X).", "n:(b(X) :- b(X), o:p(X)).", m:a/1, n:b/1).
exact("a(D) :- p(D.k, _{x:1, y:2}).", "b(E) :- p(E.k, _{y:2, x:1}).", a/1, b/1).
exact("M.a(F) := M.x*F :- p(M).", "N.b(G) := N.x*G :- p(N).", a/3, b/3).
exact("a() :- p(), 1.", "b() :- 1, p().", a/0, b/0).

:- begin_tests(clones).

test(one_pair_that_shows_its_difference) :-
    clones("a(X) :- load(X), note(X,info).\nb(Y) :- note(Y,warn), load(Y).", [threshold(0.6)], Clones),
    Clones = [clone(0.75, at(File, 1, a/1), at(File, 2, b/1), Common)],
    Common =@= common(['$head'(V), load(V), note(V, W)], [[V=_, W=info], [V=_, W=warn]], [[], []]).

test(exact_copies, [forall(exact(Clause1, Clause2, PI1, PI2)), Found == [1.0, PI1, PI2]]) :-
    atomic_list_concat([Clause1, Clause2], '\n', Text),
    clones(Text, [], [clone(Similarity, at(_, _, Name1), at(_, _, Name2), _)]),
    Found = [Similarity, Name1, Name2].

test(negation_is_a_difference, Rests == [[s], [\+ s]]) :-
    clones("a :- p, q, r, s.\nb :- p, q, r, \\+ s.", [threshold(0.5)],
           [clone(_, _, _, common(_, _, Rests))]).

test(defaults, Lines == [1-2, 1-3, 2-3]) :-
    with_sources(['a.pl'-"a :- p,q,r,s,t.\nb :- p,q,r,s,t.\nc :- p,q,r,s,u.\nd :- p,q,r,s.\ne :- p,q,r,v,w."],
                 Folder, find_clones(Folder, Clones, [])),
    lines(Clones, Lines).

test(options_reach_the_core) :-
    Text = "a :- p(f(a)), q(X, X).\nb :- q(_, _), p(f(b)).",
    forall(member(Options-Similarity, [ []-0.8, [relation(renaming)]-0.4, [ordered(true)]-0.6,
                                        [relation(renaming), injective(true)]-0.2 ]),
           clones(Text, [threshold(0)|Options], [clone(Similarity, _, _, _)])).

test(predicates_match_their_clauses_in_any_order, Found == [0.875, 1, 2, [[], ['$head'(z)]]]) :-
    clones("a([]).\nb([_|T]) :- q, b(T), p.\na([_|T]) :- p, q, a(T).\nb(z).\nb([]).",
           [unit(predicate)], [clone(Similarity, at(_, Line1, a/1), at(_, Line2, b/1), common(_, _, Rests))]),
    Found = [Similarity, Line1, Line2, Rests].

test(each_file_counts_once, [condition(on_posix), Names == ['a.pl', 'b.pro']]) :-
    Clause = "a :- p.",
    with_sources(['a.pl'-Clause, 'deep/b.pro'-Clause, 'c.txt'-Clause, '.git/d.pl'-Clause,
                  'gen/e.pl'-Clause], Folder,
                 ( maplist(directory_file_path(Folder), ['deep/../a.pl', 'link.pl', loop], [A, Link, Loop]),
                   link_file('a.pl', Link, symbolic),
                   link_file(Folder, Loop, symbolic),
                   find_clones([Folder, A], Clones, [min_size(1), exclude('g*')])
                 )),
    Clones = [clone(_, at(File1, _, _), at(File2, _, _), _)],
    maplist(file_base_name, [File1, File2], Names).

test(shards_split_the_pairs, Merged == Whole) :-
    findall(Line, ( between(1, 9, N), format(string(Line), 'a~d :- p, q.~n', [N]) ), Parts),
    atomic_list_concat(Parts, Text),
    findall(Lines, ( member(Shard, [1/1, 1/2, 2/2]), clones(Text, [shard(Shard)], Clones), lines(Clones, Lines) ),
            [Whole, [A|As], [B|Bs]]),
    append([A|As], [B|Bs], Both),
    msort(Both, Merged).

test(clpq_and_clpr) :-
    maplist(solver_folder, [clpq, clpr], Folders),
    find_clones(Folders, Clones, []),
    memberchk(clone(1.0, at(_, _, solve/5), at(_, _, solve/5), _), Clones),
    memberchk(clone(Similarity, at(_, _, bb_narrow_lower/1), at(_, _, bb_narrow_lower/1), _), Clones),
    Similarity < 1.

test(paths_may_be_aliases, Counts == [1, 3]) :-
    with_sources(['a.pl'-"a(X) :- p(X).\nb(X) :- p(X).", 'more/c.pl'-"c(X) :- p(X).\nd(X) :- p(X).\ne(X) :- p(X)."],
                 Folder,
                 setup_call_cleanup(
                     asserta(user:file_search_path(clone_test, Folder), Alias),
                     findall(Count,
                             ( member(Path, [clone_test(a), clone_test(more)]),
                               find_clones([Path], Clones, [min_size(1)]),
                               length(Clones, Count)
                             ),
                             Counts),
                     erase(Alias))).

test(options_are_optional_or_a_dict, Counts == [1, 3]) :-
    with_sources(['a.pl'-"a :- p,q,r,s,t.\nb :- p,q,r,s,t.\nc :- p,q,r,s."], Folder,
                 ( find_clones(Folder, Default),
                   find_clones(Folder, More, _{min_size: 4, time_limit: infinite, step_limit: inf})
                 )),
    maplist(length, [Default, More], Counts).

test(bad_input) :-
    raises(find_clones(['no/such.pl'], _, []), existence_error(source_sink, 'no/such.pl')),
    raises(find_clones(_, _, []), instantiation_error),
    raises(find_clones([_], _, []), instantiation_error),
    forall(member(Option-Formal,
                  [ minsize(1)-domain_error(generalize_option, minsize(1)), _-instantiation_error,
                    min_size(-1)-domain_error(_, -1), min_size(a)-type_error(integer, a),
                    unit(file)-domain_error(unit, file), threshold(2)-domain_error(_, 2),
                    shard(3/2)-domain_error(shard, 3/2), exclude('[')-domain_error(pattern, _),
                    relation(equal)-domain_error(relation, equal),
                    operators(nowhere)-existence_error(_, nowhere) ]),
           raises(find_clones([], _, [Option]), Formal)).

:- end_tests(clones).

uses_operator("a :- x ===> y.\nb :- x ===> y.").

declared(":- op(700, xfx, ===>).", []).
declared(":- op(700, xfx, [<===, user:(===>)]).", []).
declared("?- true, op(700, xfx, ===>).", []).
declared(":- module(a, [op(700, xfx, ===>)]).", []).
declared(":- use_module(ops).", [Ops]) :- ops(Ops).
declared(":- use_module(ops, [op(_, _, _)]).", [Ops]) :- ops(Ops).
declared(":- use_module(library(mine/ops)).", ['prolog/mine/ops.pl'-Text]) :- ops(_-Text).
declared(":- use_module(via).", ['via.pl'-":- module(via, []). :- reexport([via, ops]).", Ops]) :- ops(Ops).
declared(":- include('h.inc').", ['h.inc'-"f. :- [a]. :- op(700, xfx, ===>)."]).

undeclared("", [Ops]) :- ops(Ops).
undeclared(":- use_module(ops, []).", [Ops]) :- ops(Ops).
undeclared(":- use_module(ops, except([op(_, _, ===>)])).", [Ops]) :- ops(Ops).
undeclared(":- use_module(own).", ['own.pl'-":- module(own, []). :- op(700, xfx, ===>)."]).

ops('ops.pl'-":- module(ops, [op(700, xfx, ===>)]).").

with_header(Header, Others, Clones, Problems) :-
    uses_operator(Clauses),
    atomic_list_concat([Header, Clauses], '\n', Text),
    clones(['a.pl'-Text|Others], [], Clones, Problems).

saved_as("", [encoding(utf8)]).
saved_as("", [encoding(utf8), bom(true)]).
saved_as("", [encoding(utf16le), bom(true)]).
saved_as("", [encoding(utf16be), bom(true), newline(dos)]).
saved_as("", [encoding(utf16le)]).
saved_as("", [encoding(iso_latin_1), newline(dos)]).
saved_as(":- encoding(iso_latin_1).", [encoding(iso_latin_1)]).
saved_as(":- encoding(utf8).", [encoding(iso_latin_1)]).
saved_as(":- encoding(utf8).", [encoding(utf16le), bom(true)]).
saved_as("#!/usr/bin/env swipl", [encoding(utf8), bom(true)]).

broken("x :- p(.").
broken("x :- p('oops), q.").
broken("x :- p(\"oops). % a note").
broken("x :- p(_{k:1, k:2}).").

:- begin_tests(clone_sources).

test(operators, forall(declared(Header, Others))) :-
    with_header(Header, Others, [_], []),
    \+ current_op(_, _, user:(===>)).

test(operators_that_are_not_imported, forall(undeclared(Header, Others))) :-
    with_header(Header, Others, [], ['a.pl':2]).

test(operators_of_a_library, Lines == [2-3]) :-
    clones(":- use_module(library(clpfd)).\na(X) :- X #= 1.\nb(X) :- X #= 1.", [], Clones),
    lines(Clones, Lines).

test(files_that_all_load_each_other) :-
    findall(Name, ( between(1, 14, N), format(atom(Name), 'f~d.pl', [N]) ), Names),
    findall(Name-Text,
            ( member(Name, Names),
              ( Name == 'f14.pl' -> Operator = (===>) ; Operator = Name ),
              format(string(Text), ':- ensure_loaded(~q). :- op(700, xfx, ~q).', [Names, Operator]) ),
            Others),
    with_header(":- [f1].", Others, [_], []).

test(operators_by_option) :-
    uses_operator(Text),
    ops(Ops),
    with_sources(['a.pl'-Text, Ops], Folder,
                 ( directory_file_path(Folder, 'ops.pl', File),
                   find_clones(Folder, [_], [min_size(1), operators(File)]) )).

test(syntax_flags_stay_in_their_file, General == ['$head', p('Foo')]) :-
    clones(":- set_prolog_flag(var_prefix, true).\na :- p(Foo).\nb :- p('Foo').", [],
           [clone(_, _, _, common(General, _, _))]),
    current_prolog_flag(var_prefix, false).

test(encodings, [forall(saved_as(Header, Options)), Found == [1.0, 3, été/0]]) :-
    format(string(Text), '~w~n% à~nété :- p(\'é\').~n', [Header]),
    clones([file('a.pl', Text, Options), 'b.pl'-"b :- p('é')."], [],
           [clone(Similarity, at(_, Line, PI), _, _)], []),
    Found = [Similarity, Line, PI].

test(line_ends, [forall(( member(End, ['\r', '\r\n', '\r\r\n']), member(Encoding, [utf8, utf16le]) )),
                 Lines == [2-4]]) :-
    atomic_list_concat(['% é', 'a :- p. % one', '', 'b :- p.'], End, Text),
    clones([file('a.pl', Text, [encoding(Encoding)])], [], Clones, []),
    lines(Clones, Lines).

test(a_declared_encoding_beats_the_guess, Similarity == 1.0) :-
    clones([file('a.pl', ":- encoding(iso_latin_1). a :- p('Ã©').", [encoding(iso_latin_1)]),
            'b.pl'-"b :- p('Ã©')."], [], [clone(Similarity, _, _, _)], []).

test(an_error_costs_one_clause, [forall(broken(Clause)), Lines-Problems == [1-5, 1-6, 5-6]-['a.pl':4]]) :-
    format(string(Text), 'a :- p.~n/* It ends.~nhere */~n~w~nb :- p.~nc :- p. % it\'s "', [Clause]),
    clones(['a.pl'-Text], [], Clones, Problems),
    lines(Clones, Lines).

test(odd_files, Clones-Problems == []-['comment.pl':2]) :-
    clones(['empty.pl'-"", 'one.pl'-"#", 'terms.pl'-"X. 1. \"s\". (X :- p). :- X. :- op(_, _, _).",
            'comment.pl'-"a.\n/* never closed"], [], Clones, Found),
    exclude(=('one.pl':1), Found, Problems).

test(nothing_runs, Lines == [5-6]) :-
    clones(":- use_module(library(strings)), flag(ran, _, 1).\n\c
            :- initialization(flag(ran, _, 1)).\n\c
            :- if(flag(ran, _, 1)).\n\c
            user:term_expansion(_, _) :- flag(ran, _, 1).\n\c
            a(X) :- p({|undefined_syntax(X)||text|}).\n\c
            b(X) :- p({|undefined_syntax(X)||text|}).", [], Clones),
    flag(ran, 0, 0),
    lines(Clones, Lines).

:- end_tests(clone_sources).

:- table tabled_lines/1.

tabled_lines(Lines) :-
    clones("a :- p.\nb :- p.", [threads(1)], Clones),
    lines(Clones, Lines).

:- begin_tests(clone_callers).

test(from_a_tabled_predicate, all(Lines == [[1-2]])) :-
    tabled_lines(Lines).

test(random_numbers_are_left_alone, After == Before) :-
    with_sources(['a.pl'-"a :- p."], Folder,
                 ( random_property(state(Before)),
                   find_clones(Folder, _, []),
                   random_property(state(After)) )).

:- end_tests(clone_callers).
