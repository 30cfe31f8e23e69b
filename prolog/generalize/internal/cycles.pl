:- module(generalize_cycles, []).

/** <module> Turns a cyclic term into finite equations, for the core */

:- public untie/3.

%!  untie(+Term, -Skeleton, -Equations:list) is det.
%
%   Skeleton and Equations are finite, and have the variables of Term. Each
%   equation is Var=Compound, and solving them all makes Skeleton equal Term.

untie(Term, Skeleton, Equations) :-
    term_variables(Term, Variables),
    % Factorizing rewrites its input in place, so it gets a copy that shares nothing.
    copy_term_nat(Variables-Term, Plain),
    duplicate_term(Plain, Fresh-Copy),
    '$factorize_term'(Copy, Skeleton, Equations),
    Fresh = Variables.
