:- module(generalize_show,
          [ show_generalization/1,      % +Goals
            show_generalization/2,      % +Goal1, +Goal2, or +Goals, +Options
            show_generalization/3       % +Goal1, +Goal2, +Options
          ]).
:- use_module('../generalize',
              [ clause_lcg/4, clause_lcg_list/3, clause_msg/4, clause_msg_list/3, goal_tau/2, lcg/4,
                lcg_list/3, msg/4, msg_list/3
              ]).
:- use_module(internal/columns, [column_rows/3]).
:- use_module(internal/core, []).
:- use_module(internal/messages, [refuse/3]).
:- use_module(internal/spans, [make_rigid/1]).
:- use_module('internal/table', [table_width/2, write_table/3]).
:- use_module(library(apply), [foldl/4, include/3, maplist/2, maplist/3, maplist/4, partition/4]).
:- use_module(library(lists), [append/3, member/2, nth1/3, numlist/3, subset/2]).
:- use_module(library(option), [option/2, option/3]).
:- use_module(library(ordsets), [ord_subtract/3]).

/** <module> Prints goals beside their generalization */

:- set_prolog_flag(double_quotes, string).

:- core_options(show_generalization/3, 3, show).

%!  show_generalization(+Goal1, +Goal2) is semidet.
%!  show_generalization(+Goal1, +Goal2, +Options:list) is semidet.
%
%   Prints Goal1, their msg and Goal2 side by side, with paired literals on one
%   row and the generalized subterms in colour. Below come the literals that were
%   left out, what each variable stands for, and the status. Of a huge literal,
%   only the start is shown. Under modulo/1, each goal is shown as it was
%   written. If one of the two is `Head :- Body`, both are clauses, as for
%   clause_msg/4. The heads are the first row or, if they have no
%   generalization, are left out. It fails only if an output option does not
%   unify. It takes the options of msg/4, whose statistics/1 leaves out the
%   printing, and:
%
%     - measure(+Measure)
%       `tau` (default) shows the msg, `size` the lcg.
%     - variable_names(+Bindings)
%       A list of Name=Var. Default: the names typed at the toplevel.
%     - width(+Columns)
%       Default: the terminal's, or 80 for other output. At least 24 are used.
%     - max_rows(+Count)
%       For each of the three parts. Default 100.
%     - color(+Bool)
%       With `false`, a terminal gets plain text too.

show_generalization(Goal1, Goal2, Options) :-
    show(pair, [Goal1, Goal2], Options, 3),
    !.              % keeps this frame, by which a long search knows that it was typed

%!  show_generalization(+Goals:list) is semidet.
%!  show_generalization(+Goals:list, +Options:list) is semidet.
%
%   The same for one goal or more, or for clauses if one of them is
%   `Head :- Body`. The generalization is the first column. Goals that do not fit
%   beside it go to further tables, and only the first ten are shown, unless there
%   is max_rows(inf). It takes the options of msg_list/3, and those for the layout.
%
%   Two arguments are read as Goals and Options if the first is a list of nothing
%   but lists, conjunctions, rules or prepared goals, and the second has nothing
%   but options of this predicate. Read as two goals, those would have no literal
%   to pair. So with options, write a fact as `Head :- true`, and a goal of one
%   literal as a list.

show_generalization(Goals) :-
    show(list, Goals, [], 1),
    !.

show_generalization(First, Second) :-
    (   are_goals_and_options(First, Second)
    ->  show(list, First, Second, 2)
    ;   show_generalization(First, Second, [])
    ),
    !.

are_goals_and_options(Goals, Options) :-
    is_list(Goals),
    Goals \== [],
    maplist(is_no_plain_literal, Goals),
    (   is_list(Options)
    ->  generalize_core:core_option_types(show, Types),
        maplist(is_option(Types), Options)
    ;   is_dict(Options)
    ).

is_no_plain_literal(Term) :-
    nonvar(Term),
    ( is_list(Term) ; Term = (_, _) ; is_rule(Term) ; Term = '$goal'(_, _) ),
    !.

is_option(Types, Term) :-
    compound(Term),
    ( Term = (Name = _) -> atom(Name) ; compound_name_arity(Term, Name, 1) ),
    functor(Type, Name, 1),
    memberchk(Type, Types).

% Form is `pair` or `list`.
show(Form, Goals, Given, Arity) :-
    generalize_core:core_checked_options(show_generalization, Arity, show, Given, Options),
    option(measure(Measure), Options, tau),
    generalize_core:core_option_types(many_goals, Types),
    include(is_option(Types), Options, Passed),
    Outputs = [pairing(Pairing), substitutions(Thetas), unmatched(Rests), status(Status), bound(Bound)],
    partition(is_option([support(_)|Outputs]), Passed, Wanted, Settings),
    catch(( check_form(Form, Passed),
            generalization(task(Form, Measure, Settings), Goals, General, Support, Outputs)
          ),
          error(Formal, context(generalize:_, Advice)),
          refuse(show_generalization/Arity, Formal, Advice)),
    subset(Wanted, [support(Support)|Outputs]),
    ( Form == pair -> maplist(pair_tuple, Pairing, Tuples) ; Tuples = Pairing ),
    ( option(variable_names(Bindings), Options) -> true ; typed_names(Bindings) ),
    option(rigid(Rigid), Options, []),
    term_variables(Rigid, Constants),
    copy_term_nat(Bindings-Constants-answer(General, Tuples, Thetas, Rests), Names-Copies-Answer),
    name_variables(Names, Answer),
    maplist(make_rigid, Copies),
    option(max_rows(Most), Options, 100),
    shown_goals(Support, Most, Shown),
    write_answer(Form, Answer, Measure, Shown, Most, Options),
    write_support(Goals, Support, Shown, Most),
    with_atoms_for(Constants, General, Counted),
    write_status(Counted, Measure, Status, Bound).

check_form(Form, Options) :-
    (   Form == pair,
        generalize_core:core_option_types(generalize, Types),
        member(Option, Options),
        \+ is_option(Types, Option)
    ->  refuse(show_generalization/3, domain_error(generalize_option, Option),
               'This option is for a list of goals: call show_generalization(Goals, Options)')
    ;   true
    ).

pair_tuple(Left-Right, [Left, Right]).

write_answer(Form, answer(General, Tuples, Thetas, Rests), Measure, Shown, Most, Options) :-
    option(modulo(Laws), Options, []),
    ( option(width(Wanted), Options) -> true ; output_width(Wanted) ),
    Width is max(24, Wanted),
    option(color(Colour), Options, true),
    ( Measure == tau -> Title = "msg" ; Title = "lcg" ),
    Thetas = [Theta|_],
    Own = general(Title, General, Theta),
    goal_columns(Shown, 1, General, Tuples, Thetas-Rests, Laws, Columns),
    (   Form == pair
    ->  Columns = [Left, Right],
        column_rows([Left, Own, Right], Most, Rows),
        write_table(Rows, Width, Colour)
    ;   write_tables(Own, Columns, Most, Width, Colour)
    ).

generalization(Task, Goals, General, Support, Outputs) :-
    (   is_list(Goals),
        member(Goal, Goals),
        is_rule(Goal)
    ->  (   of_clauses(Task, Goals, General, Support, Outputs)
        ->  true
        ;   of_bodies(Task, Goals, General, Support, Outputs)
        )
    ;   solve(Task, goals, Goals, General, Support, Outputs)
    ).

solve(task(Form, Measure, Settings), Kind, Inputs, General, Support, Outputs) :-
    append(Settings, Outputs, Options),
    (   Form == pair
    ->  Inputs = [First, Second],
        Support = [1, 2],
        solve_pair(Kind-Measure, First, Second, General, Options)
    ;   solve_list(Kind-Measure, Inputs, General, [support(Support)|Options])
    ).

solve_pair(goals-tau, First, Second, General, Options) :- msg(First, Second, General, Options).
solve_pair(goals-size, First, Second, General, Options) :- lcg(First, Second, General, Options).
solve_pair(clauses-tau, First, Second, Clause, Options) :- clause_msg(First, Second, Clause, Options).
solve_pair(clauses-size, First, Second, Clause, Options) :- clause_lcg(First, Second, Clause, Options).

solve_list(goals-tau, Goals, General, Options) :- msg_list(Goals, General, Options).
solve_list(goals-size, Goals, General, Options) :- lcg_list(Goals, General, Options).
solve_list(clauses-tau, Clauses, Clause, Options) :- clause_msg_list(Clauses, Clause, Options).
solve_list(clauses-size, Clauses, Clause, Options) :- clause_lcg_list(Clauses, Clause, Options).

of_clauses(Task, Clauses, General, Support, Outputs) :-
    solve(Task, clauses, Clauses, Clause, Support, Outputs),
    memberchk(pairing(Pairing), Outputs),
    clause_literals(Pairing, Clause, General).

% The bodies are still read as those of clauses, under an atom that counts 1 in either measure.
of_bodies(Task, Clauses, General, Support,
          [pairing(Pairing), Substitutions, unmatched(Unmatched), Status, bound(Bound)]) :-
    (   Task = task(_, _, Settings),
        option(connected(true), Settings)
    ->  refuse(show_generalization/3, domain_error(generalize_option, connected(true)),
               'The heads have no generalization for the body to be linked to: pass the bodies')
    ;   true
    ),
    maplist(behead, Clauses, Heads, Beheaded),
    Outputs = [pairing([_|Pairing]), Substitutions, unmatched(Rests), Status, bound(WithHead)],
    of_clauses(Task, Beheaded, [_|General], Support, Outputs),
    maplist(with_head(Heads), Support, Rests, Unmatched),
    Bound is WithHead - 1.

behead(Clause, Head, (head :- Body)) :-
    ( Clause = (Head :- Body) -> true ; Head = Clause, Body = true ).

with_head(Heads, Position, Rest, [Head|Rest]) :-
    nth1(Position, Heads, Head).

is_rule(Term) :-
    nonvar(Term),
    ( Term = _:Inner -> nonvar(Inner), Inner = (_ :- _) ; Term = (_ :- _) ).

% There is a literal for each pair.
clause_literals([_|Pairs], Clause, [Head|Literals]) :-
    (   Pairs == []
    ->  Head = Clause,
        Literals = []
    ;   Clause = (Head :- Body),
        conjuncts(Pairs, Body, Literals)
    ).

conjuncts([_|Pairs], Body, [Literal|Literals]) :-
    (   Pairs == []
    ->  Literal = Body,
        Literals = []
    ;   Body = (Literal, Rest),
        conjuncts(Pairs, Rest, Literals)
    ).

% No hook gives the query's own variables, only copies, so they are taken from the toplevel's frame.
typed_names(Bindings) :-
    prolog_current_frame(Frame),
    typed_names(Frame, Bindings).

typed_names(Frame, Bindings) :-
    (   prolog_frame_attribute(Frame, predicate_indicator, Indicator),
        Indicator == '$toplevel':'$execute_goal2'/3,
        prolog_frame_attribute(Frame, argument(2), Typed),
        is_list(Typed)
    ->  Bindings = Typed
    ;   prolog_frame_attribute(Frame, parent, Parent)
    ->  typed_names(Parent, Bindings)
    ;   Bindings = []
    ).

output_width(Width) :-
    current_output(Out),
    (   stream_property(Out, tty(true)),
        catch(tty_size(_, Columns), error(_, _), fail),
        Columns > 0
    ->  Width = Columns
    ;   Width = 80
    ).

% Each name becomes an attribute. The generalization's own variables are V1, V2..., and nameless
% ones of the goals _1, _2...
name_variables(Names, Answer) :-
    maplist(give_name, Names),
    Answer = answer(_, Pairing, _, Rests),
    term_variables(Pairing-Rests, Inputs),
    foldl(invent_name(Names, '_'), Inputs, 1, _),
    term_variables(Answer, All),
    foldl(invent_name(Names, 'V'), All, 1, _).

give_name(Name = Variable) :-
    (   var(Variable),
        \+ attvar(Variable)
    ->  put_attr(Variable, generalize_show, Name)
    ;   true
    ).

invent_name(Names, Prefix, Variable, Number, Next) :-
    (   attvar(Variable)
    ->  Next = Number
    ;   atom_concat(Prefix, Number, Name),
        Following is Number + 1,
        (   memberchk(Name = _, Names)
        ->  invent_name(Names, Prefix, Variable, Following, Next)
        ;   give_name(Name = Variable),
            Next = Following
        )
    ).

% The generalization is written the way of the first goal, so only the others need the laws.
goal_columns([], _, _, _, _, _, []).
goal_columns([Position|Positions], Place, General, Tuples, [Theta|Thetas]-[Rest|Rests], Laws,
             [goal(Position, General, Paired, Rest, Theta, OwnLaws)|Columns]) :-
    maplist(nth1(Place), Tuples, Paired),
    ( Place =:= 1 -> OwnLaws = [] ; OwnLaws = Laws ),
    Next is Place + 1,
    goal_columns(Positions, Next, General, Tuples, Thetas-Rests, Laws, Columns).

% A list shows its first ten goals, unless there is no limit on the rows.
shown_goals(Support, Most, Shown) :-
    length(Ten, 10),
    ( integer(Most), append(Ten, _, Support) -> Shown = Ten ; Shown = Support ).

% Each table has the generalization, and two goals or as many as fit without wrapping.
write_tables(General, Goals, Most, Width, Colour) :-
    (   Goals = [First, Second|Others]
    ->  Least = [General, First, Second]
    ;   Least = [General|Goals],
        Others = []
    ),
    column_rows(Least, Most, Narrow),
    widest_table(Others, Least, Most, Width, Narrow, Rows, Later),
    write_table(Rows, Width, Colour),
    ( Later == [] -> true ; nl, write_tables(General, Later, Most, Width, Colour) ).

widest_table(Others, Columns, Most, Width, Rows0, Rows, Later) :-
    (   Others = [Next|More],
        append(Columns, [Next], Wider),
        column_rows(Wider, Most, Rows1),
        table_width(Rows1, Needed),
        Needed =< Width
    ->  widest_table(More, Wider, Most, Width, Rows1, Rows, Later)
    ;   Rows = Rows0,
        Later = Others
    ).

write_support(Goals, Support, Shown, Most) :-
    maplist(length, [Goals, Support, Shown], [All, Chosen, Count]),
    (   Chosen < All
    ->  numlist(1, All, Positions),
        ord_subtract(Positions, Support, Others),
        shown_goals(Others, Most, First),
        atomic_list_concat(First, ', ', Text),
        ( First == Others -> End = '' ; End = '...' ),
        format('chosen: ~D of ~D goals, without ~w~w~n', [Chosen, All, Text, End])
    ;   true
    ),
    (   Count < Chosen
    ->  format('shown: the first ~D of ~D goals; max_rows(inf) shows all~n', [Count, Chosen])
    ;   true
    ).

% Rigid variables count in tau, and are no variables of the generalization.
with_atoms_for(Variables, Term, Copy) :-
    copy_term_nat(Variables-Term, Atoms-Copy),
    foldl(numbered_atom, Atoms, 1, _).

numbered_atom(Atom, Number, Next) :-
    atom_concat('$generalize_rigid_', Number, Atom),
    Next is Number + 1.

write_status(General, Measure, Status, Bound) :-
    length(General, Size),
    catch(goal_tau(General, Tau), error(resource_error(tau), _), Tau = 'over 2^62'),
    term_variables(General, Variables),
    length(Variables, Count),
    format('size ~d, tau ~w, variables ~d: ', [Size, Tau, Count]),
    (   Status == limit
    ->  format('stopped at a limit; ~w is at most ~d~n', [Measure, Bound])
    ;   Status == approximate
    ->  format('approximate; ~w is at most ~d~n', [Measure, Bound])
    ;   format('~w~n', [Status])
    ).

% It looks at the stack for the names of variables, and at the terminal for its width: no more.
:- multifile sandbox:safe_primitive/1.

sandbox:safe_primitive(generalize_show:show_generalization(_)).
sandbox:safe_primitive(generalize_show:show_generalization(_, _)).
sandbox:safe_primitive(generalize_show:show_generalization(_, _, _)).
