:- module(test_toplevel, []).
:- encoding(utf8).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(generalize/show)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module(support/project).
:- use_module(support/sources).

shown(Goal1, Goal2, Options, Lines) :-
    with_output_to(string(Text), show_generalization(Goal1, Goal2, Options)),
    split_string(Text, "\n", "", Lines).

list_shown(Goals, Options, Lines) :-
    with_output_to(string(Text), show_generalization(Goals, Options)),
    split_string(Text, "\n", "", Lines).

numbered_goals(Count, Goals) :-
    findall([open(File, read, In), parse(In, tree(I)), log(File)], between(1, Count, I), Goals).

goal_titles(Lines, Positions) :-
    findall(Position,
            ( member(Line, Lines),
              split_string(Line, "|", " ", Cells),
              member(Cell, Cells),
              string_concat("Goal ", Digits, Cell),
              number_string(Position, Digits)
            ),
            Positions).

typed(Queries, Output) :-
    atomic_list_concat(Queries, '\n', Input),
    run_swipl(['-g', 'maplist(use_module, [library(generalize), library(generalize/show), \c
                                           library(generalize/clones)])'],
              Input, Output, exit(0)).

% What show_generalization/3 would send to a terminal.
on_terminal(Goal, Text) :-
    current_prolog_flag(color_term, Old),
    setup_call_cleanup(set_prolog_flag(color_term, true),
                       with_output_to(string(Text), ( set_stream(current_output, tty(true)), Goal )),
                       set_prolog_flag(color_term, Old)).

doubled(0, Term, Term) :-
    !.
doubled(Depth, Term, Tree) :-
    Next is Depth - 1,
    doubled(Next, n(Term, Term), Tree).

% Two random graphs on 40 variables: far beyond an exact answer in seconds.
hard_goals('assertz((hard(G) :- length(Vs, 40), length(G, 160), \c
                                maplist({Vs}/[e(X,Y)]>>(random_member(X,Vs), random_member(Y,Vs)), G))).').

:- begin_tests(show).

test(layout, Lines == [ "Goal 1  | msg     | Goal 2",
                        "---------------------------",
                        "p(X, a) | p(V1,   | p(1+2,",
                        "        |   a)    |   a)",
                        "-- left out ---------------",
                        "q(_1)   |         |",
                        "-- substitutions ----------",
                        "X       | V1      | 1+2",
                        "---------------------------",
                        "size 1, tau 2, variables 1: optimal", "" ]) :-
    shown([p(X, a), q(_)], [p(1+2, a)], [variable_names(['X'=X]), width(27)], Lines).

test(fits_the_width, forall(member(Width, [24, 37, 80, 131]))) :-
    numlist(1, 60, Numbers),
    shown([p(Numbers, an_atom_that_is_longer_than_any_narrow_column)], [p(Numbers, b)],
          [width(Width)], Lines),
    once(append(Table, [_Status, ""], Lines)),
    maplist(string_length, Table, Lengths),
    max_list(Lengths, Longest),
    Longest =< Width,
    Longest > Width - 4.

test(lines_break_between_tokens, forall(between(40, 70, Width))) :-
    Term = p(f(g(Abc, hij(Klm+1.25=..'q r', [nop|Abc])), Klm)),
    shown([Term], [Term], [variable_names(['_Abc'=Abc, '_Klm'=Klm]), keep_shared(true), width(Width)], Lines),
    atomic_list_concat(Lines, '\n', Text),
    forall(member(Token-Count, ['_Abc'-9, '_Klm'-9, 'hij('-3, '1.25'-3, '=..'-3, '\'q r\''-3, nop-3]),
           assertion(aggregate_all(count, sub_atom(Text, _, _, _, Token), Count))).

test(clauses, Lines == [ "Goal 1 | msg     | Goal 2",
                         "-------------------------",
                         "h(X)   | h(V1)   | h(a)",
                         "\\+q(X) | \\+q(V1) | \\+q(a)" ]) :-
    shown((h(X) :- \+ q(X), r), (h(a) :- s, \+ q(a)), [variable_names(['X'=X])], [A, B, C, D|_]),
    Lines = [A, B, C, D].

test(a_fact_beside_a_rule) :-
    shown(h(a), (h(b) :- p), [measure(size)], Lines),
    memberchk("size 1, tau 1, variables 1: optimal", Lines),
    \+ shown(h(a), (h(b) :- p), [bound(7)], _).

test(heads_that_differ_are_left_out,
     Lines == [ "Goal 1 | msg   | Goal 2", "-------------------------", "a(X)   | a(V1) | a(Y)",
                "-- left out -------------", "pay(X) |       | repay(Y)", "-- substitutions --------",
                "X      | V1    | Y", "-------------------------", "size 1, tau 1, variables 1: optimal", "" ]) :-
    shown((pay(X) :- a(X)), (repay(Y) :- a(Y)), [variable_names(['X'=X, 'Y'=Y]), bound(1)], Lines),
    shown(g, (h :- p), [], _).

test(wide_characters_take_two_columns, Row == "p(日本) | p(V1) | p(b)") :-
    shown([p('日本')], [p(b)], [], ["Goal 1  | msg   | Goal 2", _, Row|_]).

test(colours_the_generalized_subterms) :-
    on_terminal(show_generalization([p((1+2)*x)], [p(3*x)], [width(80)]), Text),
    contains(Text, "p(\e[1;36m(1+2)\e[0m*x)"),
    contains(Text, "p(\e[1;36mV1\e[0m*x)"),
    on_terminal(show_generalization([p(a)], [p(b)], [width(80), color(false)]), Plain),
    \+ contains(Plain, "\e").

test(colours_each_side_as_it_was_written) :-
    on_terminal(show_generalization([a+1 < 2], [2 > 1+c*d], [modulo(constraints), width(80)]), Text),
    contains(Text, "\e[1;36ma\e[0m+1<2"),
    contains(Text, "2>1+\e[1;36mc*d\e[0m").

test(a_limit_is_said) :-
    shown([p(a)], [p(b)], [measure(size), step_limit(0)], Lines),
    memberchk("size 0, tau 0, variables 0: stopped at a limit; size is at most 1", Lines).

test(leaves_its_input_alone) :-
    freeze(X, throw(woke)),
    shown([p(X, '$VAR'(1), Y)], [p(k, '$VAR'(1), Y)], [variable_names(['X'=X])], [_, _, Row|_]),
    contains(Row, "p(X, '$VAR'(1), _1)"),
    frozen(X, Frozen),
    Frozen \== true,
    term_attvars(Y, []).

test(huge_and_odd_terms) :-
    doubled(70, _, Shared),
    numlist(1, 100000, Long),
    Wide =.. [w|Long],
    current_output(Blob),
    forall(member(Term, [Shared, Long, Wide, Blob, f(), _{k: _}, 1r3]),
           ( shown([p(Term, a)], [p(Term, b)], [measure(size)], Lines),
             length(Lines, Count),
             between(6, 200, Count) )).

test(huge_numbers_and_names, true(Length < 5000)) :-
    Integer is -(2 ** 5000000),
    Rational is 1 rdiv Integer,
    format(atom(Name), '~*c', [100000, 0'n]),
    Compound =.. [Name, 0],
    with_output_to(string(Text), show_generalization([p(Integer, Rational, Compound)], [p(0, 1, 2)])),
    once(sub_string(Text, _, _, _, "5000001")),
    string_length(Text, Length).

test(rows_beyond_the_cap_are_counted) :-
    functor(Wide, w, 5000),
    copy_term(Wide, Copy),
    shown([Wide], [Copy], [], Lines),
    length(Lines, Count),
    Count < 200,
    once(( member(Line, Lines), contains(Line, "| 4,900 more") )).

test(bad_input) :-
    raises(show_generalization([1], []), type_error(callable, 1)),
    forall(member(Options-Formal, [ none-type_error(list, none), [width(0)]-type_error(_, 0),
                                    [colour(true)]-domain_error(generalize_option, _),
                                    [variable_names([x])]-type_error(_, x) ]),
           raises(show_generalization([], [], Options), Formal)).

:- end_tests(show).

:- begin_tests(show_list).

test(layout, Lines == [ "lcg   | Goal 1 | Goal 2 | Goal 3",
                        "--------------------------------",
                        "p(V1) | p(X)   | p(a)   | p(b)",
                        "-- left out --------------------",
                        "      | q      |        | r",
                        "      |        |        | s",
                        "-- substitutions ---------------",
                        "V1    | X      | a      | b",
                        "--------------------------------",
                        "size 1, tau 1, variables 1: optimal", "" ]) :-
    list_shown([[p(X), q], [p(a)], (r, p(b), s)], [variable_names(['X'=X]), measure(size)], Lines).

test(every_goal_is_shown_once_within_the_width,
     forall(( member(Count, [1, 2, 3, 7, 10]), member(Width, [40, 80, 200]) ))) :-
    numbered_goals(Count, Goals),
    list_shown(Goals, [width(Width)], Lines),
    goal_titles(Lines, Positions),
    numlist(1, Count, Positions),
    forall(member(Line, Lines), ( string_length(Line, Length), Length =< Width )).

test(a_long_list_shows_its_start) :-
    numbered_goals(100, Goals),
    list_shown(Goals, [], Lines),
    goal_titles(Lines, Ten),
    numlist(1, 10, Ten),
    memberchk("shown: the first 10 of 100 goals; max_rows(inf) shows all", Lines),
    list_shown(Goals, [max_rows(inf)], More),
    goal_titles(More, All),
    numlist(1, 100, All).

test(the_chosen_goals_keep_their_numbers, Support-Positions == [2, 4]-[2, 4]) :-
    list_shown([[q], [p(a)], [r], [p(b)]], [min_support(2), support(Support)], Lines),
    goal_titles(Lines, Positions),
    memberchk("chosen: 2 of 4 goals, without 1, 3", Lines).

test(clauses, Rows == ["h(V1)   | h(a)   | h(b)   | h(c)", "\\+q(V1) | \\+q(a) | \\+q(b) | \\+q(c)"]) :-
    list_shown([(h(a) :- \+ q(a)), (h(b) :- \+ r(b), \+ q(b)), (h(c) :- \+ q(c))], [], [_, _, A, B|_]),
    Rows = [A, B].

test(heads_that_differ_are_left_out, Unmatched == [[g], [k]]) :-
    Clauses = [(g :- p(a)), (h :- q), (k :- p(b))],
    list_shown(Clauses, [min_support(2), unmatched(Unmatched), bound(1)], _),
    raises(show_generalization(Clauses, [connected(true)]), domain_error(_, connected(true))).

test(colours_each_goal_as_it_was_written) :-
    on_terminal(show_generalization([[a+1 < 2], [2 > 1+b], [1+c < 2]], [modulo(constraints), width(80)]), Text),
    contains(Text, "2>1+\e[1;36mb\e[0m"),
    contains(Text, "1+\e[1;36mc\e[0m<2").

test(two_arguments_are_two_goals_unless_they_can_only_be_a_list_and_options,
     forall(member(First-Second-Start,
                   [ [p(a), q]-[]-"Goal 1", [width(3)]-[width(4)]-"Goal 1", [[p]]-[[q]]-"Goal 1",
                     [[p], q]-[width(50)]-"Goal 1", [[p]]-[width(50), q]-"Goal 1", []-[]-"Goal 1",
                     [[p], []]-[]-"msg", [(p, q)]-[width=50]-"msg", [(h :- p)]-_{width: 50}-"msg" ]))) :-
    list_shown(First, Second, [Header|_]),
    sub_string(Header, 0, _, _, Start).

test(without_options_any_list_will_do) :-
    with_output_to(string(Text), show_generalization([h(a), (h(b) :- p), h(c)])),
    contains(Text, "h(V1) | h(a)   | h(b)   | h(c)").

test(bad_input) :-
    raises(show_generalization(_), instantiation_error),
    raises(show_generalization([]), domain_error(non_empty_list, [])),
    raises(show_generalization([[p], [1]]), type_error(callable, 1)),
    raises(show_generalization([[p]], [min_support(2)]), domain_error(min_support, 2)),
    forall(member(Option, [min_support(2), exact(true), support(_)]),
           raises(show_generalization([p], [p], [Option]), domain_error(generalize_option, Option))).

:- end_tests(show_list).

:- begin_tests(toplevel).

test(a_typed_search_reports_and_a_program_does_not) :-
    hard_goals(Define),
    Search = 'hard(_A), hard(_B), lcg(_A, _B, _, [relation(renaming), injective(true), time_limit(2.3)])',
    format(atom(Program), 'assertz((program :- ~w)).', [Search]),
    format(atom(Query), '\\+ \\+ ( ~w ).', [Search]),
    typed([Define, Program, 'program.', 'write(next).', Query], Output),
    atomic_list_concat([Before, After], next, Output),
    \+ contains(Before, "Searching"),
    \+ contains(Before, "ERROR"),
    contains(After, "% Searching for 2 s: the best so far is"),
    contains(After, "Ctrl-C").

test(other_searches_report_too) :-
    typed([ 'use_module(test/prolog/support/shapes), use_module(bench/support/instances, [nested_goal/2]).',
            '\\+ \\+ ( length(_Gs, 3), maplist(nested_goal(200), _Gs), msg_list(_Gs, _, [time_limit(2.5)]) ).',
            'mycielski_graph(8, _A), complete_graph(7, _B), catch(generalizes(_A, _B, [time_limit(2.5)]), _, true).'
          ], Output),
    contains(Output, "% Searching for 2 s: the best so far is"),
    contains(Output, "% Searching for 2 s. To stop").

test(a_search_on_a_list_reports) :-
    hard_goals(Define),
    typed([ Define, '\\+ \\+ ( length(_Gs, 3), maplist(hard, _Gs), \c
                             show_generalization(_Gs, [injective(true), time_limit(2.5), max_rows(0)]) ).'
          ], Output),
    contains(Output, "% Searching for 2 s: the best so far is").

test(quick_answers_do_not_add_up_to_a_report) :-
    typed([ 'length(_G, 20), maplist([p(_)]>>true, _G), \c
             catch(forall(each_lcg(_G, _G, _, [time_limit(2.3)]), true), error(_E, _), print(_E)).' ], Output),
    contains(Output, "resource_error(time_limit)"),
    \+ contains(Output, "Searching").

% A toplevel for each: 9.2 starts its tracer at any second error in a row.
test(errors_keep_their_advice_and_name_only_the_users_frames) :-
    maplist(typed, [ ['X = [a|X], msg([p(X)], [], _).'], ['find_clones(nowhere, _, []).'],
                     ['assertz((mine :- msg((a :- b), [], _), nl)).', 'mine.'] ], Outputs),
    atomic_list_concat(Outputs, Output),
    contains(Output, "found p([a, a, a, a, a, a, a, a|...])\n"),
    contains(Output, "Not found: nowhere\nERROR: There is no such file or folder: check the path.\n"),
    contains(Output, "ERROR: This is a clause: pass its body"),
    contains(Output, "] mine"),
    \+ contains(Output, "core_").

:- end_tests(toplevel).
