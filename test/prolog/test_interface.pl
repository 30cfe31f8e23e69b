/*  What holds for every public predicate.
*/
:- module(test_interface, []).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(generalize)).
:- use_module(library(generalize/clones)).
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
    memberchk(Option, [time_limit, step_limit, memory_limit, threads, statistics]).

% A call that ends at its limit either says so in its status or raises an error.
is_stopped(Indicator, Options) :-
    takes_options(Indicator, Names),
    ( memberchk(status, Names) -> All = [status(Status)|Options] ; All = Options ),
    catch(call_with(Indicator, All), error(resource_error(step_limit), _), Status = limit),
    Status == limit,
    !.

% Under these, most of the samples have to search.
searching(Indicator, Options) :-
    takes_options(Indicator, Names),
    findall(Option,
            ( member(Option, [injective(true), threads(1)]), functor(Option, Name, 1), memberchk(Name, Names) ),
            Options).

% The alarm that enforces the limit of bottom_clause/4 costs inferences whenever it happens to ring.
spare_steps(Indicator, Spare) :-
    ( Indicator == bottom_clause/4 -> Spare = 100 ; Spare = 0 ).

are_statistics(Statistics) :-
    dict_pairs(Statistics, statistics, [bytes-Bytes, seconds-Seconds, steps-Steps, techniques-Techniques]),
    maplist(must_be(nonneg), [Bytes, Steps]),
    must_be(between(0.0, inf), Seconds),
    is_dict(Techniques, techniques),
    forall(get_dict(_, Techniques, Counts), ( get_dict(runs, Counts, Runs), Runs > 0 )).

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

test(threads_go_with_the_limits, forall(takes_options(Indicator, _))) :-
    call_with(Indicator, [threads(2), time_limit(600)]),
    raises(call_with(Indicator, [threads(0)]), domain_error(_, 0)).

test(each_gives_statistics, [forall(takes_options(Indicator, _)), First == Second]) :-
    call_with(Indicator, [statistics(First), statistics(Second)]),
    are_statistics(First),
    call_with(Indicator, _{statistics: FromDict}),
    are_statistics(FromDict),
    \+ call_with(Indicator, [statistics(none)]).

test(the_steps_are_enough, forall(searching(Indicator, Options))) :-
    call_with(Indicator, [statistics(Statistics), step_limit(1 000 000 000)|Options]),
    spare_steps(Indicator, Spare),
    get_dict(steps, Statistics, Steps),
    Enough is Steps + Spare,
    \+ is_stopped(Indicator, [step_limit(Enough)|Options]).

% A search that is cut short may have its proof all the same, but it has then used every step.
% Each stage of find_clones/3 has the limit to itself, so it may need less than their sum.
test(fewer_steps_run_out, forall(( searching(Indicator, Options), Indicator \== find_clones/3 ))) :-
    call_with(Indicator, [statistics(Statistics)|Options]),
    get_dict(steps, Statistics, Steps),
    Fewer is Steps - 1,
    (   ( Steps == 0 ; is_stopped(Indicator, [statistics(_), step_limit(Fewer)|Options]) )
    ->  true
    ;   call_with(Indicator, [statistics(Limited), step_limit(Fewer)|Options]),
        get_dict(steps, Limited, Fewer)
    ).

test(statistics_of_cyclic_terms) :-
    Left = f(a, Left),
    Right = f(b, f(c, Right)),
    term_msg(Left, Right, _, [statistics(Statistics)]),
    are_statistics(Statistics),
    get_dict(steps, Statistics, Steps),
    Fewer is Steps - 1,
    term_msg(Left, Right, _, [step_limit(Steps), status(optimal)]),
    term_msg(Left, Right, _, [step_limit(Fewer), status(limit)]).

test(the_bytes_of_a_bottom_clause_are_what_its_limit_counts) :-
    call_with(bottom_clause/4, [statistics(Statistics)]),
    get_dict(bytes, Statistics, Bytes),
    Fewer is Bytes - 1,
    call_with(bottom_clause/4, [memory_limit(Bytes)]),
    raises(call_with(bottom_clause/4, [memory_limit(Fewer)]), resource_error(memory_limit)).

test(a_scan_adds_up_its_stages, true(With > Without)) :-
    project_file('test/prolog/fixtures/clones-1.0.0/src', Folder),
    project_file('test/prolog/fixtures/clones-1.1.0/src', Starter),
    find_clones([Folder], _, [threshold(0), statistics(Plain)]),
    find_clones([Folder], _, [threshold(0), starter(Starter), statistics(Staged)]),
    maplist(get_dict(steps), [Plain, Staged], [Without, With]).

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
