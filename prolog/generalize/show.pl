:- module(generalize_show,
          [ show_generalization/2,      % +Goal1, +Goal2
            show_generalization/3       % +Goal1, +Goal2, +Options
          ]).
:- use_module('../generalize', [goal_tau/2, lcg/4, msg/4]).
:- use_module(internal/abridge, [abridged/3]).
:- use_module(internal/messages, [refuse/3, require_type/4]).
:- use_module(internal/spans, [generalized_spans/4, styled_pieces/4]).
:- use_module(internal/table, [write_table/3]).
:- use_module(library(apply), [foldl/4, maplist/2, maplist/3, maplist/5, partition/4]).
:- use_module(library(lists), [append/2, member/2]).
:- use_module(library(option), [option/2, option/3]).
:- use_module(library(pairs), [pairs_keys_values/3]).

/** <module> Prints two goals beside their generalization */

:- predicate_options(show_generalization/3, 3,
                     [ measure(oneof([size,tau])), width(positive_integer), color(boolean),
                       max_rows(nonneg), variable_names(list), pass_to(generalize:msg/4, 4)
                     ]).

%!  show_generalization(+Goal1, +Goal2) is det.
%!  show_generalization(+Goal1, +Goal2, +Options:list) is semidet.
%
%   Prints Goal1, their msg and Goal2 side by side, with paired literals on one
%   row and the generalized subterms in colour. Below come the literals that were
%   left out, what each variable stands for, and the status. Of a huge literal,
%   only the start is shown. It takes the options of msg/4, fails only if an
%   output option does not unify, and also takes:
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

show_generalization(Goal1, Goal2) :-
    show_generalization(Goal1, Goal2, []).

show_generalization(Goal1, Goal2, Options) :-
    require_type(show_generalization/3, list, Options, 'Put the options in a list'),
    partition(is_own_option, Options, Own, Others),
    maplist(check_option, Own),
    option(measure(Measure), Own, tau),
    Outputs = [pairing(Pairing), substitutions(Thetas), unmatched(Rests), status(Status), bound(Bound)],
    append([Others, Outputs], All),
    catch(generalization(Measure, Goal1, Goal2, General, All),
          error(Formal, context(generalize:_, Advice)),
          own_error(Formal, Advice)),
    ( option(variable_names(Bindings), Own) -> true ; typed_names(Bindings) ),
    copy_term_nat(Bindings-answer(General, Pairing, Thetas, Rests), Names-Answer),
    name_variables(Names, Answer),
    option(max_rows(Most), Own, 100),
    rows(Answer, Measure, Most, Rows),
    ( option(width(Width), Own) -> true ; output_width(Width) ),
    Columns is max(24, Width),
    option(color(Colour), Own, true),
    write_table(Rows, Columns, Colour),
    write_status(General, Measure, Status, Bound).

generalization(tau, Goal1, Goal2, General, Options) :-
    msg(Goal1, Goal2, General, Options).
generalization(size, Goal1, Goal2, General, Options) :-
    lcg(Goal1, Goal2, General, Options).

own_error(Formal, Advice0) :-
    (   sub_atom(Advice0, 0, _, _, 'The options of this predicate')
    ->  atom_concat(Advice0, '; also measure, variable_names, width, max_rows and color', Advice)
    ;   Advice = Advice0
    ),
    refuse(show_generalization/3, Formal, Advice).

option_type(measure,        oneof([size, tau]), 'measure must be size or tau').
option_type(width,          positive_integer,   'width must be a number of columns').
option_type(max_rows,       nonneg,             'max_rows must be a whole number').
option_type(color,          boolean,            'color must be true or false').
option_type(variable_names, list,               'variable_names must be a list of Name=Var').

is_own_option(Option) :-
    split_option(Option, Name, _),
    option_type(Name, _, _).

split_option(Option, Name, Value) :-
    compound(Option),
    ( Option = (Name = Value) -> atom(Name) ; compound_name_arguments(Option, Name, [Value]) ).

check_option(Option) :-
    split_option(Option, Name, Value),
    option_type(Name, Type, Advice),
    require_type(show_generalization/3, Type, Value, Advice),
    (   Type == list,
        member(Binding, Value),
        \+ ( nonvar(Binding), Binding = (Key = _), atom(Key) )
    ->  refuse(show_generalization/3, type_error(variable_name, Binding), Advice)
    ;   true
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

rows(answer(General, Pairing, [Theta1, Theta2], [Rest1, Rest2]), Measure, Most, Rows) :-
    ( Measure == tau -> Title = "msg" ; Title = "lcg" ),
    pairs_keys_values(Paired, General, Pairing),
    side_by_side(Rest1, Rest2, Leftovers),
    pairs_keys_values(Variables, Theta1, Theta2),
    maplist(section(Most), ['', 'left out', substitutions], [paired_row, leftover_row, variable_row],
            [Paired, Leftovers, Variables], Sections),
    append(Sections, Body),
    Header = [[[bold]-"Goal 1"], [[bold]-Title], [[bold]-"Goal 2"]],
    append([[Header], Body, [rule('')]], Rows).

section(_, _, _, [], []) :-
    !.
section(Most, Title, Kind, Items, [rule(Title)|Rows]) :-
    first_rows(Items, Kind, Most, Rows).

first_rows([], _, _, []).
first_rows([Item|Items], Kind, Most, [Row|Rows]) :-
    (   Most > 0
    ->  row(Kind, Item, Row),
        Left is Most - 1,
        first_rows(Items, Kind, Left, Rows)
    ;   length([Item|Items], Count),
        format(string(Text), '~D more', [Count]),
        Row = [[[]-"..."], [[]-Text], [[]-"..."]],
        Rows = []
    ).

row(paired_row, General-(Literal1-Literal2), Row) :-
    maplist(cell(General), [Literal1, General, Literal2], Row).
row(variable_row, (Variable = Term1)-(_ = Term2), Row) :-
    maplist(cell(Variable), [Term1, Variable, Term2], Row).
row(leftover_row, Literals1-Literals2, [Left, [], Right]) :-
    maplist(plain_piece, Literals1, Left),
    maplist(plain_piece, Literals2, Right).

plain_piece(Literal, []-Text) :-
    term_text(Literal, _, Text).

% Each side of a pair is a list of one literal, or of none.
side_by_side([], [], []) :-
    !.
side_by_side(Rest1, Rest2, [Left-Right|Pairs]) :-
    at_most_one(Rest1, Left, More1),
    at_most_one(Rest2, Right, More2),
    side_by_side(More1, More2, Pairs).

at_most_one([], [], []).
at_most_one([Literal|Literals], [Literal], Literals).

% The text is read back to learn where its subterms are. With a blob in it, it stays uncoloured.
cell(General, Term, Cell) :-
    term_text(Term, Short, Text),
    Colour = [bold, fg(cyan)],
    (   var(General)
    ->  Cell = [Colour-Text]
    ;   catch(term_string(_, Text, [subterm_positions(Position), quasi_quotations(_)]),
              error(syntax_error(_), _), fail)
    ->  generalized_spans(General, Short, Position, Spans),
        findall(Range-Colour, member(_-Range, Spans), Marks),
        styled_pieces(Text, [], Marks, Cell)
    ;   Cell = [[]-Text]
    ).

term_text(Term, Short, Text) :-
    abridged(Term, 200, Short),
    term_variables(Short, Variables),
    maplist(variable_name, Variables, Names),
    copy_term_nat(Short-Names, Plain-Bindings),
    format(string(Text), '~W',
           [Plain, [quoted(true), spacing(next_argument), priority(999), variable_names(Bindings)]]).

variable_name(Variable, Name = Variable) :-
    get_attr(Variable, generalize_show, Name).

write_status(General, Measure, Status, Bound) :-
    length(General, Size),
    catch(goal_tau(General, Tau), error(resource_error(tau), _), Tau = 'over 2^62'),
    term_variables(General, Variables),
    length(Variables, Count),
    format('size ~d, tau ~w, variables ~d: ', [Size, Tau, Count]),
    (   Status == limit
    ->  format('stopped at a limit; ~w is at most ~d~n', [Measure, Bound])
    ;   format('~w~n', [Status])
    ).

% It looks at the stack for the names of variables, and at the terminal for its width: no more.
:- multifile sandbox:safe_primitive/1.

sandbox:safe_primitive(generalize_show:show_generalization(_, _, _)).
