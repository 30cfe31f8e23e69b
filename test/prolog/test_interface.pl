/*  What holds for every public predicate.
*/
:- module(test_interface, []).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module(library(predicate_options)).
:- use_module(library(readutil)).
:- use_module(library(yall)).
:- use_module(support/project).
:- use_module(support/public).
:- use_module(support/sources).

:- initialization(load_libraries, now).

takes_options(Name/Arity, Options) :-
    public_predicate(Module:Head),
    functor(Head, Name, Arity),
    once(current_predicate_options(Module:Name/Arity, Arity, Types)),
    maplist([Type, Option]>>functor(Type, Option, _), Types, Options).

call_with(Name/Arity, Options) :-
    functor(Head, Name, Arity),
    once(sample(Module:Head, Options)),
    with_output_to(string(_), Module:Head).

% The rows of the table under a heading of docs/options.md, each as the `names` in its cells.
documented_rows(Heading, Rows) :-
    project_file('docs/options.md', Page),
    read_file_to_string(Page, Text, [encoding(utf8)]),
    atomic_list_concat(Sections, '\n## ', Text),
    once(( member(Section, Sections), sub_atom(Section, 0, _, _, Heading) )),
    split_string(Section, "\n", "", Lines),
    findall(Row,
            ( member(Line, Lines),
              string_concat("| `", _, Line),
              atomic_list_concat([_|Cells], '| ', Line),
              maplist(quoted_names, Cells, Row) ),
            Rows).

quoted_names(Cell, Names) :-
    split_string(Cell, "`", "", Pieces),
    findall(Name,
            ( nth0(I, Pieces, Piece), I mod 2 =:= 1, split_string(Piece, "(", "", [Start|_]), atom_string(Name, Start) ),
            Names).

% All take these, as the page says.
limit(Option) :-
    memberchk(Option, [time_limit, step_limit, memory_limit, statistics]).

:- begin_tests(interface).

test(what_is_documented_as_det_leaves_no_choice_point, Output == "[]") :-
    run_swipl(['-g', print_faults, '-t', halt, 'test/prolog/support/unindexed.pl'], "", Output, exit(0)).

test(the_options_may_be_left_out, forall(takes_options(Name/Arity, _))) :-
    Fewer is Arity - 1,
    functor(Head, Name, Fewer),
    once(public_predicate(_:Head)).

test(a_call_that_takes_options_declares_them, forall(public_predicate(_:Head))) :-
    once(sample(_:Head, Options)),
    functor(Head, Name, Arity),
    ( arg(Arity, Head, Last), Last == Options -> once(takes_options(Name/Arity, _)) ; true ).

test(options_may_be_a_dict, forall(takes_options(Indicator, _))) :-
    call_with(Indicator, _{time_limit: 600, memory_limit: 1.0e9}),
    raises(call_with(Indicator, _{tim_limit: 1}), domain_error(generalize_option, _)).

test(a_limit_may_be_infinite, forall(( takes_options(Indicator, _), member(None, [inf, infinite]) ))) :-
    call_with(Indicator, [time_limit(None), step_limit(None), memory_limit(None)]).

test(the_page_gives_each_predicate_its_options, Documented == Declared) :-
    documented_rows('Which predicate', Rows),
    findall(Name-Option,
            ( member([Names, Options], Rows), member(Name, Names), member(Option, [time_limit|Options]) ),
            Listed),
    sort(Listed, Documented),
    findall(Name-Option,
            ( takes_options(Name/_, Options), member(Option, Options), ( Option == time_limit ; \+ limit(Option) ) ),
            Taken),
    sort(Taken, Declared).

test(the_page_explains_each_option, Explained == Declared) :-
    documented_rows('What each', Rows),
    findall(Option, ( member([Options|_], Rows), member(Option, Options) ), Listed),
    sort(Listed, Explained),
    setof(Option, Indicator^Options^( takes_options(Indicator, Options), member(Option, Options) ), Declared).

:- end_tests(interface).
