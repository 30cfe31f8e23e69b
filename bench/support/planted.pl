:- module(bench_planted,
          [ originals/1,                % -Clauses
            plant/4,                    % +Edits, +Donors, +Original, -Copy
            write_clauses/3             % +Folder, +Name, +Clauses
          ]).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(filesex)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module(library(prolog_code)).
:- use_module(library(random)).
:- use_module(library_rules).

/** <module> Edited copies of library clauses

The originals are rules of SWI-Prolog's library that people wrote, with six
literals or more, so that a copy which loses one still has the default size. The
edits share no code with the clone finder.
*/

%!  originals(-Clauses:list) is det.

originals(Clauses) :-
    library_rules(['chr_translate.pl', 'guard_entailment.pl'], Rules),      % both are generated
    include(is_long_clause, Rules, Clauses).

is_long_clause(Clause) :-
    Clause = (Head :- _),
    Head \= _:_,
    size(Clause, Size),
    Size >= 6.

size((_ :- Body), Size) :-
    aggregate_all(count, ( literal(Body, Literal, _, _), Literal \== true ), Size).

%!  write_clauses(+Folder, +Name, +Clauses:list) is det.
%
%   One to a line, so that a copy is on the line of its original.

write_clauses(Folder, Name, Clauses) :-
    directory_file_path(Folder, Name, File),
    setup_call_cleanup(open(File, write, Out, [encoding(utf8)]),
                       forall(member(Clause, Clauses),
                              write_term(Out, Clause, [quoted(true), fullstop(true), nl(true)])),
                       close(Out)).

%!  plant(+Edits:list, +Donors:list, +Original, -Copy) is semidet.
%
%   Fails if Original has nothing that an edit could change.

plant(Edits, Donors, Original, Copy) :-
    foldl(edit(Donors), Edits, Original, Copy).

edit(_, rename, (Head0 :- Body0), (Head :- Body)) :-
    rename(Head0, Head0, Head),
    map_goals(rename(Head0), Body0, Body).
edit(_, reorder, (Head :- Body0), (Head :- Body)) :-
    reorder(random_permutation, Body0, Body).
edit(_, reorder_between_cuts, (Head :- Body0), (Head :- Body)) :-
    reorder(between_cuts, Body0, Body).
edit(_, move_cut, (Head :- Body0), (Head :- Body)) :-
    comma_list(Body0, Goals0),
    findall(Goals0-Moved,
            ( append(Before, [Cut, Next|After], Goals0),
              Cut == !,
              Next \== !,
              append(Before, [Next, Cut|After], Moved)
            ),
            Choices),
    random_member(Goals0-Goals, Choices),
    comma_list(Body, Goals).
edit(Donors, add, Clause0, Clause) :-
    donated(Donors, New),
    edit_literal(Clause0, Old, (Old, New), Clause).
edit(_, drop, Clause0, Clause) :-
    edit_literal(Clause0, _, true, Clause).
edit(Donors, replace, Clause0, Clause) :-
    donated(Donors, New),
    edit_literal(Clause0, _, New, Clause).
edit(_, change, Clause0, Clause) :-
    repeat,
    edit_literal(Clause0, Old, New, Clause),
    compound(Old),
    compound_name_arguments(Old, Name, Arguments0),
    random_select(Argument, Arguments0, _),
    !,
    once(( append(Before, [Same|After], Arguments0), Same == Argument )),
    append(Before, [changed|After], Arguments),
    compound_name_arguments(New, Name, Arguments).
edit(_, variable(Old, New), Clause0, Clause) :-
    findall(Clause0-Found-Hole-Rest, ( Clause0 = (Head :- Body), occurrence(Body, Found, Hole, Body1),
                                       Rest = (Head :- Body1) ),
            Choices),
    random_member(Clause0-Old-New-Clause, Choices).
edit(_, swap, (Head :- Body0), (Head :- Body)) :-
    findall(Body0-Swapped, swapped(Body0, Swapped), Choices),
    random_member(Body0-Body, Choices).
edit(_, turn, (Head :- Body0), (Head :- Body)) :-
    map_goals(turn, Body0, Body),
    Body \== Body0.
edit(Donors, paste, Original, (Head :- Before, Body, After)) :-
    Original = (_ :- Body),
    size(Original, Size),
    random_member(Donor, Donors),
    copy_term(Donor, (Head :- _)),
    length(Added, Size),
    maplist(donated(Donors), Added),
    Last is Size - 1,
    random_between(1, Last, Count),
    length(Firsts, Count),
    append(Firsts, Lasts, Added),
    maplist(comma_list, [Before, After], [Firsts, Lasts]).

% An argument that is a variable, at any depth, and the term with Hole in its place.
occurrence(Term, Variable, Hole, WithHole) :-
    compound(Term),
    \+ is_dict(Term),
    compound_name_arguments(Term, Name, Arguments),
    select(Argument, Arguments, Changed, NewArguments),
    (   var(Argument)
    ->  Variable = Argument,
        Changed = Hole
    ;   occurrence(Argument, Variable, Hole, Changed)
    ),
    compound_name_arguments(WithHole, Name, NewArguments).

swapped(Goal, Swapped) :-
    is_control(Goal),
    (   Goal = (Left ; Right),
        (   nonvar(Left), ( Left = (If -> Then) ; Left = (If *-> Then) )
        ->  Then \=@= Right,
            Left =.. [Arrow, If, Then],
            Turned =.. [Arrow, If, Right],
            Swapped = (Turned ; Then)
        ;   Left \=@= Right,
            Swapped = (Right ; Left)
        )
    ;   Goal =.. [Name|Parts],
        select(Part, Parts, Changed, NewParts),
        swapped(Part, Changed),
        Swapped =.. [Name|NewParts]
    ).

turn(Goal, Turned) :-
    (   compound(Goal),
        compound_name_arguments(Goal, Name, [Left, Right]),
        (   member(Name-Converse, [(<)-(>), (>)-(<), (=<)-(>=), (>=)-(=<), (@<)-(@>), (@>)-(@<)])
        ;   memberchk(Name, [=, \=, ==, \==, =:=, =\=]),
            Converse = Name
        )
    ->  compound_name_arguments(Turned, Converse, [Right, Left])
    ;   Turned = Goal
    ).

donated(Donors, Literal) :-
    random_member(Donor, Donors),
    edit_literal(Donor, Found, _, _),
    copy_term(Found, Literal).

% Old is a random literal of the body, and New takes its place.
edit_literal((Head :- Body0), Old, New, (Head :- Body)) :-
    findall(Body0-Literal-Hole-Rest, ( literal(Body0, Literal, Hole, Rest), Literal \== true ), Choices),
    random_member(Body0-Old-New-Body, Choices).

literal(Body, Literal, Hole, WithHole) :-
    (   is_control(Body)
    ->  Body =.. [Name|Parts],
        select(Part, Parts, Changed, NewParts),
        literal(Part, Literal, Hole, Changed),
        WithHole =.. [Name|NewParts]
    ;   Literal = Body,
        WithHole = Hole
    ).

is_control(Goal) :-
    compound(Goal),
    compound_name_arity(Goal, Name, Arity),
    memberchk(Name/Arity, [(',')/2, (;)/2, (->)/2, (*->)/2, (\+)/1]).

rename(Head, Goal, Renamed) :-
    (   callable(Goal),
        functor(Head, Name, Arity, Type),
        functor(Goal, Name, Arity, Type)
    ->  Goal =.. [_|Arguments],
        Renamed =.. [planted_copy|Arguments]
    ;   compound(Goal),
        Goal =.. [Caller, Closure|Others],
        memberchk(Caller, [call, maplist, foldl]),
        callable(Closure),
        Closure =.. [Name|Given],
        append(Given, Others, All),
        length(All, Arity),
        functor(Head, Name, Arity)
    ->  Copy =.. [planted_copy|Given],
        Renamed =.. [Caller, Copy|Others]
    ;   Renamed = Goal
    ).

:- meta_predicate reorder(2, +, -).

reorder(Permute, Body0, Body) :-
    (   nonvar(Body0),
        Body0 = (_, _)
    ->  comma_list(Body0, Goals0),
        maplist(reorder(Permute), Goals0, Goals1),
        call(Permute, Goals1, Goals),
        comma_list(Body, Goals)
    ;   map_goal_arguments(reorder(Permute), Body0, Body)
    ).

% A goal that holds a cut stays, and no other passes it.
between_cuts(Goals0, Goals) :-
    (   append(Before0, [Fixed|After0], Goals0),
        sub_term(Cut, Fixed),
        ( Cut == ! ; Cut == ($) )
    ->  random_permutation(Before0, Before),
        between_cuts(After0, After),
        append(Before, [Fixed|After], Goals)
    ;   random_permutation(Goals0, Goals)
    ).

:- meta_predicate map_goals(2, +, -), map_goal_arguments(2, +, -), map_if_goal(2, +, +, -).

map_goals(Change, Goal0, Goal) :-
    map_goal_arguments(map_goals(Change), Goal0, Goal1),
    call(Change, Goal1, Goal).

% Inside every control structure and meta-predicate that is built in.
map_goal_arguments(Change, Goal0, Goal) :-
    (   compound(Goal0),
        Goal0 \= _:_,
        current_predicate(_, system:Goal0),
        predicate_property(system:Goal0, meta_predicate(Declaration))
    ->  Declaration =.. [Name|Specs],
        Goal0 =.. [Name|Arguments0],
        maplist(map_if_goal(Change), Specs, Arguments0, Arguments),
        Goal =.. [Name|Arguments]
    ;   Goal = Goal0
    ).

map_if_goal(Change, Spec, Argument0, Argument) :-
    ( Spec == 0 -> call(Change, Argument0, Argument) ; Argument = Argument0 ).
