:- module(generalize_show,
          [ show_generalization/2,      % +Goal1, +Goal2
            show_generalization/3       % +Goal1, +Goal2, +Options
          ]).
:- use_module('../generalize', [clause_lcg/4, clause_msg/4, goal_tau/2, lcg/4, msg/4]).
:- use_module(internal/abridge, [abridged/3]).
:- use_module(internal/core, []).
:- use_module(internal/messages, [refuse/3]).
:- use_module(internal/spans, [generalized_spans/6, is_hole/1, make_rigid/1, styled_pieces/4]).
:- use_module('internal/table', [write_table/3]).
:- use_module(library(apply), [foldl/4, include/3, maplist/2, maplist/3, partition/4]).
:- use_module(library(lists), [append/2, append/3, subset/2]).
:- use_module(library(option), [option/2, option/3]).
:- use_module(library(pairs), [pairs_keys_values/3]).

/** <module> Prints two goals beside their generalization */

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

show_generalization(Goal1, Goal2) :-
    show_generalization(Goal1, Goal2, []).

show_generalization(Goal1, Goal2, Given) :-
    generalize_core:core_checked_options(show_generalization, 3, show, Given, Options),
    option(measure(Measure), Options, tau),
    generalize_core:core_option_types(generalize, Types),
    include(is_among(Types), Options, Passed),
    Outputs = [pairing(Pairing), substitutions(Thetas), unmatched(Rests), status(Status), bound(Bound)],
    partition(is_among(Outputs), Passed, Wanted, Settings),
    catch(generalization(Measure, Goal1, Goal2, General, Settings, Outputs),
          error(Formal, context(generalize:_, Advice)),
          refuse(show_generalization/3, Formal, Advice)),
    subset(Wanted, Outputs),
    ( option(variable_names(Bindings), Options) -> true ; typed_names(Bindings) ),
    option(rigid(Rigid), Options, []),
    term_variables(Rigid, Constants),
    copy_term_nat(Bindings-Constants-answer(General, Pairing, Thetas, Rests), Names-Copies-Answer),
    name_variables(Names, Answer),
    maplist(make_rigid, Copies),
    option(max_rows(Most), Options, 100),
    option(modulo(Laws), Options, []),
    rows(Answer, Measure, Laws, Most, Rows),
    ( option(width(Width), Options) -> true ; output_width(Width) ),
    Columns is max(24, Width),
    option(color(Colour), Options, true),
    write_table(Rows, Columns, Colour),
    with_atoms_for(Constants, General, Counted),
    write_status(Counted, Measure, Status, Bound),
    !.

is_among(Types, Option) :-
    functor(Option, Name, 1),
    functor(Type, Name, 1),
    memberchk(Type, Types).

generalization(Measure, Goal1, Goal2, General, Settings, Outputs) :-
    append(Settings, Outputs, Options),
    (   ( is_rule(Goal1) ; is_rule(Goal2) )
    ->  (   of_clauses(Measure, Goal1, Goal2, General, Options)
        ->  true
        ;   of_bodies(Measure, Goal1, Goal2, General, Settings, Outputs)
        )
    ;   Measure == tau
    ->  msg(Goal1, Goal2, General, Options)
    ;   lcg(Goal1, Goal2, General, Options)
    ).

of_clauses(Measure, Clause1, Clause2, General, Options) :-
    (   Measure == tau
    ->  clause_msg(Clause1, Clause2, Clause, Options)
    ;   clause_lcg(Clause1, Clause2, Clause, Options)
    ),
    memberchk(pairing(Pairing), Options),
    clause_literals(Pairing, Clause, General).

% The bodies are still read as those of clauses, under an atom that counts 1 in either measure.
of_bodies(Measure, Clause1, Clause2, General, Settings,
          [pairing(Pairing), Substitutions, unmatched([[Head1|Rest1], [Head2|Rest2]]), Status, bound(Bound)]) :-
    maplist(head_and_body, [Clause1, Clause2], [Head1, Head2], [Body1, Body2]),
    Outputs = [pairing([_|Pairing]), Substitutions, unmatched([Rest1, Rest2]), Status, bound(WithHead)],
    append(Settings, Outputs, Options),
    of_clauses(Measure, (head :- Body1), (head :- Body2), [_|General], Options),
    Bound is WithHead - 1.

head_and_body(Clause, Head, Body) :-
    ( Clause = (Head :- Body) -> true ; Head = Clause, Body = true ).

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

rows(answer(General, Pairing, [Theta1, Theta2], [Rest1, Rest2]), Measure, Laws, Most, Rows) :-
    ( Measure == tau -> Title = "msg" ; Title = "lcg" ),
    pairs_keys_values(Paired, General, Pairing),
    side_by_side(Rest1, Rest2, Leftovers),
    pairs_keys_values(Variables, Theta1, Theta2),
    section(Most, '', paired_row(Laws, Theta2), Paired, Top),
    section(Most, 'left out', leftover_row, Leftovers, Middle),
    section(Most, substitutions, variable_row, Variables, Bottom),
    Header = [[[bold]-"Goal 1"], [[bold]-Title], [[bold]-"Goal 2"]],
    append([[Header], Top, Middle, Bottom, [rule('')]], Rows).

:- meta_predicate section(+, +, 2, +, -), first_rows(+, 2, +, -).

section(_, _, _, [], []) :-
    !.
section(Most, Title, Kind, Items, [rule(Title)|Rows]) :-
    first_rows(Items, Kind, Most, Rows).

first_rows([], _, _, []).
first_rows([Item|Items], Kind, Most, [Row|Rows]) :-
    (   Most \== 0
    ->  call(Kind, Item, Row),
        ( integer(Most) -> Left is Most - 1 ; Left = Most ),
        first_rows(Items, Kind, Left, Rows)
    ;   length([Item|Items], Count),
        format(string(Text), '~D more', [Count]),
        Row = [[[]-"..."], [[]-Text], [[]-"..."]],
        Rows = []
    ).

% The generalization is written the way of the first goal, so only the second needs the laws.
paired_row(Laws, Theta2, General-(Literal1-Literal2), [Left, Middle, Right]) :-
    maplist(cell([], [], General), [Literal1, General], [Left, Middle]),
    cell(Laws, Theta2, General, Literal2, Right).

variable_row((Variable = Term1)-(_ = Term2), Row) :-
    maplist(cell([], [], Variable), [Term1, Variable, Term2], Row).

leftover_row(Literals1-Literals2, [Left, [], Right]) :-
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
% So does the mere start of a term under laws, since it does not tell which argument is which.
cell(Laws, Theta, General, Term, Cell) :-
    term_text(Term, Short, Text),
    Colour = [bold, fg(cyan)],
    (   is_hole(General)
    ->  Cell = [Colour-Text]
    ;   ( Laws == [] ; Short == Term ),
        catch(term_string(_, Text, [subterm_positions(Position), quasi_quotations(_)]),
              error(syntax_error(_), _), fail)
    ->  generalized_spans(General, Theta, Laws, Short, Position, Spans),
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
    ;   format('~w~n', [Status])
    ).

% It looks at the stack for the names of variables, and at the terminal for its width: no more.
:- multifile sandbox:safe_primitive/1.

sandbox:safe_primitive(generalize_show:show_generalization(_, _, _)).
