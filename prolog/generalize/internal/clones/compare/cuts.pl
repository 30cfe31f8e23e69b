:- module(generalize_clones_cuts,
          [ cut_scopes/2,               % +Items, -Cuts
            cuts_before/4,              % +Cuts, +Block, +Position, -Count
            side_of_cut/4               % +Cut, +Block, +Position, ?Side
          ]).
:- use_module('../../spans', [position_range/2]).
:- use_module(library(apply), [convlist/3, include/3]).
:- use_module(library(lists), [member/2]).

/** <module> Which side of a cut a goal is on

The order within a conjunction does not count, but a goal that passes a cut
changes what the cut commits to. A cut divides its own block and those around
it, as far as the control constructs are transparent to it.
*/

%!  cut_scopes(+Items:list, -Cuts:list) is det.
%
%   Cuts has cut(Position, Blocks) for each cut, with the blocks that it divides.

cut_scopes(Items, Cuts) :-
    convlist(cut_scope(Items), Items, Cuts).

cut_scope(Items, item(goal, Literal, Block, Position), cut(Position, Blocks)) :-
    ( Literal = (\+ Plain) -> true ; Plain = Literal ),
    ( Plain == ! -> true ; Plain == ($) ),
    scope(Items, Block, Blocks).

scope(Items, Block, [Block|Around]) :-
    (   member(item(control, Construct, Outer, _), Items),
        transparent(Construct, Inner),
        Inner == Block
    ->  scope(Items, Outer, Around)
    ;   Around = []
    ).

transparent((Left ; Right), Block) :- ( Block = Left ; Block = Right ).
transparent('|'(Left, Right), Block) :- ( Block = Left ; Block = Right ).
transparent((_ -> Block), Block).
transparent((_ *-> Block), Block).
transparent({Block}, Block).
transparent(_:Block, Block).

%!  cuts_before(+Cuts:list, +Block, +Position, -Count:nonneg) is det.
%
%   No reordering changes Count, unless it takes a goal past a cut.

cuts_before(Cuts, Block, Position, Count) :-
    include(precedes(Block, Position), Cuts, Earlier),
    length(Earlier, Count).

precedes(Block, Position, Cut) :-
    side_of_cut(Cut, Block, Position, after).

%!  side_of_cut(+Cut, +Block, +Position, ?Side) is semidet.
%
%   The item at Position is `before` Cut or `after` it. Fails if Cut does not
%   divide Block. A construct that holds the cut is before it.

side_of_cut(cut(At, Blocks), Block, Position, Side) :-
    member(Divided, Blocks),
    Divided == Block,
    !,
    position_range(At, Cut-_),
    position_range(Position, Start-_),
    ( Start > Cut -> Side = after ; Side = before ).
