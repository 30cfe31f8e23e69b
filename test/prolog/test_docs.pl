/*  Every prolog block of the README and docs/ that starts with "?-" is typed into a real toplevel,
    one for each page, and must print what the page shows, apart from spacing.
*/
:- module(test_docs, []).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module(library(readutil)).
:- use_module(support/project).

page(Page) :-
    member(Pattern, ['README.md', 'docs/*.md']),
    project_file(Pattern, Path),
    expand_file_name(Path, Pages),
    member(Page, Pages),
    exists_file(Page).

examples(Page, Examples) :-
    read_file_to_string(Page, Text, [encoding(utf8)]),
    split_string(Text, "\n", "", Lines),
    phrase(page_examples(Examples), Lines).

page_examples(Examples) -->
    ["```prolog"], block_examples(Examples, Rest), !, page_examples(Rest).
page_examples(Examples) --> [_], !, page_examples(Examples).
page_examples([]) --> [].

block_examples([Query-Answer|Examples], Rest) -->
    [First], { string_concat("?- ", Start, First) },
    query(Start, Query), answer(Lines), { atomic_list_concat(Lines, ' ', Answer) },
    (   ["```"] -> { Examples = Rest } ; block_examples(Examples, Rest) ).

query(Query, Query) --> { string_concat(_, ".", Query) }, !.
query(Start, Query) --> [Line], { atomic_list_concat([Start, Line], '\n', More) }, query(More, Query).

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

:- begin_tests(docs).

test(examples, forall((page(Page), examples(Page, Examples), Examples \== []))) :-
    printed_answers(Examples, Answers),
    maplist(expect, Examples, Answers).

test(the_readme_has_examples) :-
    project_file('README.md', Page),
    examples(Page, [_|_]).

:- end_tests(docs).
