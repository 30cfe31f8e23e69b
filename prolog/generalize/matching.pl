:- module(generalize_matching,
          [ generalizes/2,              % +General, +Goal
            generalizes/3,              % +General, +Goal, +Options
            each_substitution/3,        % +General, +Goal, -Substitution
            each_substitution/4,        % +General, +Goal, -Substitution, +Options
            prepare_goal/2              % +Goal, -Handle
          ]).
:- use_module(internal/core, []).

/** <module> Whether one goal generalizes another

library(generalize) exports these predicates too.
*/

:- core_options(generalizes/3, 3, generalizes).
:- core_options(each_substitution/4, 4, generalizes).

%!  generalizes(+General, +Goal) is semidet.
%!  generalizes(+General, +Goal, +Options:list) is semidet.
%
%   Some substitution sends every literal of General to a literal of Goal.
%   Several may go to the same one. This is NP-complete. The options are
%   `relation`, `injective`, `modulo`, `rigid` and the limits of lcg/4, and
%
%     - ordered(+Bool)
%       With `true`, the instance of General must be a subsequence of Goal.
%     - substitution(-Substitution)
%       A list of Var=Term, in the order of term_variables(General, _).
%       It leaves out the rigid variables.
%     - pairing(-Pairs)
%       Literal-Partner for each literal of General, where Partner is the
%       literal of Goal that it is sent to. Two may have one partner.
%     - unmatched(-Rests)
%       `[[], Rest]`, where Rest has the literals of Goal that are no partner.
%
%   @error resource_error(time_limit) or resource_error(step_limit) if a limit
%   comes before the answer.

generalizes(General, Goal) :-
    generalize_core:core_generalizes(General, Goal, []).

generalizes(General, Goal, Options) :-
    generalize_core:core_generalizes(General, Goal, Options).

%!  each_substitution(+General, +Goal, -Substitution:list) is nondet.
%!  each_substitution(+General, +Goal, -Substitution:list, +Options:list) is nondet.
%
%   Substitution is one with which generalizes/3 holds. Each comes once, when
%   it is asked for, and in no fixed order. The options are those of
%   generalizes/3, and the limits and statistics/1 count over all answers so far.

each_substitution(General, Goal, Substitution) :-
    each_substitution(General, Goal, Substitution, []).

each_substitution(General, Goal, Substitution, Options) :-
    variable_tuple(General, Own),
    variable_tuple(Goal, Others),
    generalize_core:core_each_substitution(General, Goal, Own, Others, Substitution, Options).

% A handle has its variables in one place, and the rest of it may be long.
variable_tuple(Goal, Tuple) :-
    (   nonvar(Goal),
        Goal = '$goal'(_, Open),
        compound(Open)
    ->  arg(1, Open, Part)
    ;   Part = Goal
    ),
    term_variables(Part, Variables),
    compound_name_arguments(Tuple, v, Variables).

%!  prepare_goal(+Goal, -Handle) is det.
%
%   Handle stands for Goal wherever a goal or the body of a clause goes, and
%   shares its variables. As the Goal of generalizes/2 and each_substitution/3,
%   the second body of theta_subsumes/2, or the Facts of coverage/4, armg/4 and
%   the moded rlgg/5, it is neither converted nor indexed again.
%   It can be asserted and shared by threads, but not saved, and is freed by
%   atom garbage collection.

prepare_goal(Goal, Handle) :-
    generalize_core:core_prepare_goal(Goal, Handle).
