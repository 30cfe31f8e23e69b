/*  Every prolog block of the README and docs/ is a series of queries, each after "?- ", with their
    answers. They are typed into a real toplevel, one for each page, and must print what the page
    shows, apart from spacing. A block that starts with a comment is source text, and must read.
*/
:- module(test_docs, []).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module(library(readutil)).
:- use_module(support/project).

page(Page) :-
    member(Pattern, ['README.md', 'docs/*.md', 'docs/maintaining/*.md']),
    project_file(Pattern, Path),
    expand_file_name(Path, Pages),
    member(Page, Pages),
    exists_file(Page).

examples(Page, Examples) :-
    read_file_to_string(Page, Text, [encoding(utf8)]),
    text_examples(Text, Examples).

text_examples(Text, Examples) :-
    split_string(Text, "\n", "", Lines),
    phrase(page_examples(Examples), Lines).

page_examples(Examples) -->
    ["```prolog"],
    !,
    (   block_examples(Examples, Rest) -> page_examples(Rest)
    ;   source_block -> page_examples(Examples)
    ;   refuse_line
    ).
page_examples(Examples) --> [Line], { \+ is_query(Line) }, !, page_examples(Examples).
page_examples([]) --> \+ [_], !.
page_examples(_) --> refuse_line.

source_block -->
    [First], { string_concat("% ", _, First) }, answer(Lines), ["```"],
    { atomic_list_concat(Lines, '\n', Text),
      setup_call_cleanup(open_string(Text, In), ( repeat, read(In, end_of_file), ! ), close(In))
    }.

is_query(Line) :-
    split_string(Line, "", " \t", [Bare]),
    string_concat("?-", _, Bare).

refuse_line --> ( [Line] -> [] ; { Line = "" } ), { domain_error(query_in_a_prolog_block, Line) }.

block_examples([Query-Answer|Examples], Rest) -->
    [First], { string_concat("?- ", Start, First) },
    query(Start, Query), answer(Lines), { atomic_list_concat(Lines, ' ', Answer) },
    (   ["```"] -> { Examples = Rest } ; block_examples(Examples, Rest) ).

query(Query, Query) --> { string_concat(_, ".", Query) }, !.
query(Start, Query) -->
    [Line], { Line \== "```", atomic_list_concat([Start, Line], '\n', More) }, query(More, Query).

answer([Line|Lines]) -->
    [Line], { Line \== "```", \+ string_concat("?- ", _, Line) }, !, answer(Lines).
answer([]) --> [].

printed_answers(Examples, Answers) :-
    findall(Typed,
            ( member(Query-_, Examples), format(string(Typed), '~w~nwrite(\'<end>\').~n', [Query]) ),
            Parts),
    atomic_list_concat(Parts, Input),
    run_swipl(['-q', '-g', 'use_module(library(generalize))'], Input, Output, exit(0)),
    atomic_list_concat(Printed, '<end>\ntrue.', Output),
    once(append(Answers, [_], Printed)).

expect(Query-Shown, Printed) :-
    normalize_space(string(Expected), Shown),
    normalize_space(string(Got), Printed),
    (   Got == Expected
    ->  true
    ;   print_message(error, format('?- ~w~nprints:~n~w', [Query, Printed])),
        fail
    ).

link(Page, Target) :-
    page(Page),
    read_file_to_string(Page, Text, [encoding(utf8)]),
    atomic_list_concat([_|Rests], '](', Text),
    member(Rest, Rests),
    split_string(Rest, ")", "", [Target|_]).

has_heading(Page, Anchor) :-
    read_file_to_string(Page, Text, [encoding(utf8)]),
    string_lower(Text, Lower),
    split_string(Lower, "\n", "", Lines),
    member(Line, Lines),
    split_string(Line, " ", "#`,", [""|Words]),
    atomic_list_concat(Words, -, Joined),
    atom_string(Joined, Anchor),
    !.

:- begin_tests(docs).

test(links_lead_somewhere, forall(link(Page, Target))) :-
    split_string(Target, "#", "", [Name|Anchors]),
    ( Name == "" -> File = Page ; absolute_file_name(Name, File, [relative_to(Page)]) ),
    exists_file(File),
    maplist(has_heading(File), Anchors).

test(examples, forall(page(Page))) :-
    examples(Page, Examples),
    ( Examples == [] -> Answers = [] ; printed_answers(Examples, Answers) ),
    maplist(expect, Examples, Answers).

test(what_cannot_be_parsed_is_not_skipped,
     [ forall(member(Text, [ "```prolog\nmsg(a, b, G).\n```", "```prolog\n?- true\n```\nText.",
                             "```prolog\n?- true.\ntrue.", "```\n?- true.\n```" ])),
       error(domain_error(query_in_a_prolog_block, _))
     ]) :-
    text_examples(Text, _).

test(the_readme_has_examples) :-
    project_file('README.md', Page),
    examples(Page, [_|_]).

:- end_tests(docs).
