:- module(generalize_matching,
          [ generalizes/2,              % +General, +Goal
            generalizes/3,              % +General, +Goal, +Options
            prepare_goal/2              % +Goal, -Handle
          ]).
:- use_module(core, []).

/** <module> Whether one goal generalizes another

library(generalize) exports these predicates.
*/

:- core_options(generalizes/3, 3, generalizes).

%!  generalizes(+General, +Goal) is semidet.
%!  generalizes(+General, +Goal, +Options:list) is semidet.
%
%   Some substitution sends every literal of General to a literal of Goal.
%   Several may go to the same one. This is NP-complete. The options are
%   `relation`, `injective` and the limits of lcg/4, and
%
%     - substitution(-Substitution)
%       A list of Var=Term, in the order of term_variables(General, _).
%
%   @error resource_error(time_limit) or resource_error(step_limit) if a limit
%   comes before the answer.

generalizes(General, Goal) :-
    generalize_core:core_generalizes(General, Goal, []).

generalizes(General, Goal, Options) :-
    generalize_core:core_generalizes(General, Goal, Options).

%!  prepare_goal(+Goal, -Handle) is det.
%
%   Handle stands for Goal wherever a goal or the body of a clause goes, and
%   shares its variables. As the second argument of generalizes/2, or the
%   second body of theta_subsumes/2, it is neither converted nor indexed again.
%   It can be asserted and shared by threads, but not saved, and is freed by
%   atom garbage collection.

prepare_goal(Goal, Handle) :-
    generalize_core:core_prepare_goal(Goal, Handle).
