:- module(generalize_clones_alignment,
          [ align/5                     % +Criteria, +Items1, +Items2, +Unpaired, -Findings
          ]).
:- use_module('../../../../generalize', [msg/4]).
:- use_module('../../spans', [argument_positions/3, position_range/2, turned/6]).
:- use_module('../source/literals', [item_block/2, unqualified/2]).
:- use_module(cuts, [cut_scopes/2, cuts_before/4, side_of_cut/4]).
:- use_module(variables, [best_renaming/4]).
:- use_module(library(apply),
              [convlist/3, foldl/4, foldl/5, foldl/7, include/3, maplist/2, maplist/3,
               maplist/4, partition/4]).
:- use_module(library(lists), [append/3, member/2, select/3]).
:- use_module(library(option), [option/3]).
:- use_module(library(record), [(record)/1, op(_, _, record)]).
:- use_module(library(terms), [mapsubterms/3]).

/** <module> Lays two clauses side by side, item by item

Similarity sees neither which variables are shared nor which block a literal is
in. Blocks are variables too, so one search sees both:

  1. The best injective renaming of the two lists of items says which variables
     and blocks are the same. It is total just when the clauses differ in nothing
     but names and an order within blocks that takes no goal past a cut.
  2. Each variable becomes a constant, the same on both sides where the renaming
     has it. An msg then pairs the items, and now prefers those that agree in
     their variables, their block and their side of the cuts.
  3. Each pair is walked in step, for its subterms, variables and blocks.

An item is worked on as node(Role, Literal, Block, Values, Position, Partner).
Values is what the variables of Literal have become, the blocks that it holds
among them. Partner is unbound until it is paired(OtherBlock, OtherPosition), or
`none`.
*/

:- record node(role, literal, block, values, position, partner).

%!  align(+Criteria, +Items1, +Items2, +Unpaired, -Findings:list) is det.
%
%   Unpaired has, for each side, the literals that Criteria let pair with
%   nothing. In Findings, Side is 1 or 2, and At1 and At2 are at(Range,
%   LiteralRange):
%
%     - differs(Term1-Position1, Term2-Position2)
%     - occurrence(Variable1, Variable2, At1, At2), with variables as numbers
%     - only(Side, Literal, Range)
%     - control(Side, Change, Range), where Change is `only`, `moved` or `repeated`

align(Criteria, Items1, Items2, [Unpaired1, Unpaired2], Findings) :-
    include(is_for_any_problem, Criteria, Options),
    option(ordered(Ordered), Criteria, false),
    nodes(Items1, Unpaired1, Ordered, Nodes1, Cuts1),
    nodes(Items2, Unpaired2, Ordered, Nodes2, Cuts2),
    number_variables(Nodes1-Cuts1, Nodes2-Cuts2, Options, Count),
    foldl(pair_nodes(Nodes1-Cuts1, Nodes2-Cuts2, Options), [goal, control], Found, []),
    partition(is_block_pair, Found, BlockPairs, InPairs),
    same_blocks(Count, BlockPairs, Nodes1, Nodes2, Blocks1, Blocks2),
    foldl(node_finding(1, Nodes1, Blocks1, Blocks2), Nodes1, Findings1, Findings2),
    foldl(node_finding(2, Nodes2, Blocks2, Blocks1), Nodes2, Findings2, Findings3),
    foldl(cut_finding(Nodes1, Cuts2), Cuts1, Findings3, []),
    append(InPairs, Findings1, Findings).

is_for_any_problem(modulo(_)).
is_for_any_problem(memory_limit(_)).

is_block_pair(blocks(_, _)).

% Variables and blocks are wrapped, so that neither kind is renamed to the other.
nodes(Items0, Unpaired0, Ordered, Nodes, Cuts) :-
    convlist(escaped_item, Items0, Items1),
    mapsubterms(escaped, Unpaired0, Unpaired1),
    copy_term(Items1-Unpaired1, Items-Unpaired),
    cut_scopes(Items, Cuts),
    foldl(node(Ordered), Items, Nodes, Unpaired, _),
    maplist(node_values, Nodes, Lists),
    term_variables(Lists, Variables),
    Items = [item(_, _, Root, _)|_],
    Root = '$clone block'(1),
    maplist(item_block, Items, Blocks),
    maplist(wrap('$clone block'(_)), Blocks),
    maplist(wrap('$clone variable'(_)), Variables).

escaped_item(item(Role, Literal, Block, Position), item(Role, Escaped, Block, Position)) :-
    Role \== qualifier,
    Role \== call,
    mapsubterms(escaped, Literal, Escaped).

% The source may hold terms that look like the wrappers.
escaped(Term, Escaped) :-
    compound(Term),
    compound_name_arguments(Term, Name, [Argument]),
    atom(Name),
    sub_atom(Name, 0, _, _, '$clone '),
    atom_concat(Name, ' in source', Other),
    mapsubterms(escaped, Argument, Inner),
    compound_name_arguments(Escaped, Other, [Inner]).

wrap(Wrapper, Variable) :-
    ( var(Variable) -> copy_term(Wrapper, Variable) ; true ).

% In a sequence, a literal that occurs twice may be unpaired once.
node(Ordered, item(Role, Literal, Block, Position),
     node(Role, Literal, Block, Variables, Position, Partner), Unpaired0, Unpaired) :-
    term_variables(Literal, Variables),
    (   Role == goal,
        Unpaired0 \== [],
        unqualified(Literal, Plain),
        select(Other, Unpaired0, Rest),
        Other == Plain
    ->  Partner = none,
        ( Ordered == true -> Unpaired = Rest ; Unpaired = Unpaired0 )
    ;   Unpaired = Unpaired0
    ).

% Each literal takes part with and without its place, so that it still speaks for its variables
% when it has moved.
number_variables(Nodes1-Cuts1, Nodes2-Cuts2, Options, Count) :-
    foldl(with_and_without_place(Cuts1), Nodes1, Goal1, []),
    foldl(with_and_without_place(Cuts2), Nodes2, Goal2, []),
    best_renaming(Goal1, Goal2, _, [substitutions([Theta1, Theta2])|Options]),
    maplist(same_value, Theta1, Theta2),
    term_variables(Goal1-Goal2, Numbers),
    foldl(number, Numbers, 1, Count).

with_and_without_place(Cuts, node(_, Literal, Block, _, Position, _)) -->
    [in(Block, Literal), anywhere(Literal)],
    { cuts_before(Cuts, Block, Position, Count) },
    ( { Count > 0 } -> [after_cuts(Count, Block, Literal)] ; [] ).

same_value(_ = Value, _ = Value).

number(Number, Last, Number) :-
    Number is Last + 1.

pair_nodes(Side1, Side2, Options, Role) -->
    { entries(Side1, Role, 1, Row1, Goal1),
      entries(Side2, Role, -1, Row2, Goal2),
      msg(Goal1, Goal2, General, [pairing(Pairing), substitutions([_, Theta])|Options]),
      foldl(with_same_predicate, General, Pairing, Pairs, []),
      maplist(apply_binding, Theta),
      option(modulo(Laws), Options, [])
    },
    foldl(node_pair(Row1, Row2, Laws), Pairs).

entries(Nodes-Cuts, Role, Sign, Row, Goal) :-
    include(is_free(Role), Nodes, Free),
    compound_name_arguments(Row, nodes, Free),
    foldl(entry(Sign, Cuts), Free, Goal, 0, _).

is_free(Role, node(Role, _, _, _, _, Partner)) :-
    var(Partner).

% The literal counts five times, so that no two places in common outweigh it.
entry(Sign, Cuts, node(_, Literal, Block, _, Position, _),
      entry(Index, Block, Count, Literal, Literal, Literal, Literal, Literal), Last, Index) :-
    cuts_before(Cuts, Block, Position, Count),
    Index is Last + Sign.

with_same_predicate(entry(_, _, _, General, _, _, _, _), Entry1-Entry2) -->
    (   { var(General) }
    ->  []
    ;   { Entry1 = entry(I, _, _, _, _, _, _, _), Entry2 = entry(Negated, _, _, _, _, _, _, _), J is -Negated },
        [pair(I, J, General)]
    ).

apply_binding(Value = Value).

% Instance is the second literal, written the way the first is.
node_pair(Row1, Row2, Laws, pair(I, J, Instance)) -->
    { arg(I, Row1, node(Role, Signed1, Block1, _, Position1, paired(Block2, Position2))),
      arg(J, Row2, node(Role, Signed2, Block2, _, Position2, paired(Block1, Position1))),
      maplist(unsigned(Role), [Signed1, Signed2, Instance], [Literal1, Literal2, Model]),
      turned(Laws, Model, Literal2, Position2, Turned, TurnedPosition),
      maplist(position_range, [Position1, Position2], [Range1, Range2])
    },
    in_step(Range1-Range2, Literal1, Turned, Position1, TurnedPosition).

% The position of a negated literal is that of the goal inside.
unsigned(Role, Literal, Plain) :-
    ( Role == goal, Literal = (\+ Inner) -> Plain = Inner ; Plain = Literal ).

in_step(Literals, Term1, Term2, Position1, Position2) -->
    (   { atomic(Term1), Term1 == Term2 }
    ->  []
    ;   { wrapped(Term1, Kind1, Number1), wrapped(Term2, Kind2, Number2) }
    ->  (   { Kind1 \== Kind2 }                 % what the block holds is marked
        ->  []
        ;   { Kind1 == block }
        ->  [blocks(Number1, Number2)]
        ;   { Literals = Literal1-Literal2,
              position_range(Position1, Range1),
              position_range(Position2, Range2)
            },
            [occurrence(Number1, Number2, at(Range1, Literal1), at(Range2, Literal2))]
        )
    ;   { same_functor_and_keys(Term1, Term2) }
    ->  { compound_name_arguments(Term1, _, Terms1),
          compound_name_arguments(Term2, _, Terms2),
          argument_positions(Term1, Position1, Positions1),
          argument_positions(Term2, Position2, Positions2)
        },
        foldl(in_step(Literals), Terms1, Terms2, Positions1, Positions2)
    ;   [differs(Term1-Position1, Term2-Position2)]
    ).

wrapped('$clone block'(Number), block, Number) :- integer(Number).
wrapped('$clone variable'(Number), variable, Number) :- integer(Number).

same_functor_and_keys(Term1, Term2) :-
    compound(Term1),
    compound(Term2),
    compound_name_arity(Term1, Name, Arity),
    compound_name_arity(Term2, Name, Arity),
    (   is_dict(Term1)
    ->  forall(( arg(Index, Term1, Key), Index > 1, Index mod 2 =:= 1 ), arg(Index, Term2, Key))
    ;   true
    ).

% Argument N of Blocks1 equals argument M of Blocks2 when the blocks N and M are the same. A
% block that only one side has counts as the block around it: its operator is marked, and no more.
same_blocks(Count, BlockPairs, Nodes1, Nodes2, Blocks1, Blocks2) :-
    maplist(compound_name_arity, [Blocks1, Blocks2], [blocks, blocks], [Count, Count]),
    maplist(same_block(Blocks1, Blocks2), [blocks(1, 1)|BlockPairs]),
    maplist(inherit_blocks(Blocks1), Nodes1),
    maplist(inherit_blocks(Blocks2), Nodes2).

same_block(Blocks1, Blocks2, blocks(Number1, Number2)) :-
    arg(Number1, Blocks1, Number1),
    arg(Number2, Blocks2, Number1).

inherit_blocks(Blocks, node(_, _, '$clone block'(Outer), Values, _, _)) :-
    arg(Outer, Blocks, Around),
    convlist(block_number, Values, Numbers),
    maplist(inherit_block(Blocks, Around), Numbers).

block_number('$clone block'(Number), Number).

inherit_block(Blocks, Around, Number) :-
    arg(Number, Blocks, Same),
    ( var(Same) -> Same = Around ; true ).

node_finding(Side, Nodes, Ours, Theirs, Node) -->
    { Node = node(Role, Literal, '$clone block'(Block), _, Position, Partner) },
    (   { is_paired(Partner) }
    ->  (   { Partner = paired('$clone block'(Other), _),
              arg(Block, Ours, Same),
              arg(Other, Theirs, Same)
            }
        ->  []
        ;   control(Side, moved, Node)
        )
    ;   { Role == control }
    ->  control(Side, only, Node)
    ;   { var(Partner), member(node(goal, Literal, _, _, _, Twin), Nodes), is_paired(Twin) }
    ->  control(Side, repeated, Node)
    ;   { position_range(Position, Range) },
        [only(Side, Literal, Range)]
    ).

is_paired(Partner) :-
    subsumes_term(paired(_, _), Partner).

% A cut has moved if something is before it in one clause and after it in the other.
cut_finding(Nodes, OtherCuts, Cut) -->
    (   { Cut = cut(At, _),
          paired_node(Nodes, _, At, _, OtherAt),
          OtherCut = cut(OtherAt, _),
          memberchk(OtherCut, OtherCuts),
          paired_node(Nodes, Block, Position, OtherBlock, OtherPosition),
          side_of_cut(Cut, Block, Position, Side),
          side_of_cut(OtherCut, OtherBlock, OtherPosition, OtherSide),
          Side \== OtherSide
        }
    ->  { position_range(At, Range), position_range(OtherAt, OtherRange) },
        [control(1, moved, Range), control(2, moved, OtherRange)]
    ;   []
    ).

paired_node(Nodes, Block, Position, OtherBlock, OtherPosition) :-
    member(node(_, _, Block, _, Position, Partner), Nodes),
    is_paired(Partner),
    Partner = paired(OtherBlock, OtherPosition).

% Of an item that holds blocks, only the operator or the name is marked.
control(Side, Change, node(_, Literal, _, Values, Position, _)) -->
    {   memberchk('$clone block'(_), Values)
    ->  operator_range(Position, Literal, Range)
    ;   position_range(Position, Range)
    },
    [control(Side, Change, Range)].

operator_range(Position, Literal, Range) :-
    (   Position = parentheses_term_position(_, _, Inner)
    ->  operator_range(Inner, Literal, Range)
    ;   Position = term_position(Start, _, From, To, _)
    ->  ( Literal = _:_ -> Range = Start-To ; Range = From-To )
    ;   Position = brace_term_position(From, _, _)
    ->  To is From + 1,
        Range = From-To
    ;   position_range(Position, Range)
    ).
