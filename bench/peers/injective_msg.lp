% msg under injective substitution. Terms are numbered, and equal terms have one number.
%   pair(I, J):            left literal I and right literal J have one predicate.
%   place(I, J, P, S, T):  at the path P, which is not `root`, they have the terms S and T.
%   alike(I, J, P):        those terms have one functor.
%   below(Q, P):           the path Q leads to an argument of the term at P.
{ chosen(I, J) : pair(I, J) } 1 :- pair(I, _).
:- pair(_, J), 2 { chosen(I, J) }.

kept(I, J, root) :- chosen(I, J).
reached(I, J, Q) :- kept(I, J, P), below(Q, P), place(I, J, Q, _, _).
{ kept(I, J, P) } :- reached(I, J, P), alike(I, J, P).
variable(S, T) :- reached(I, J, P), not kept(I, J, P), place(I, J, P, S, T).
:- place(_, _, _, S, _), 2 { variable(S, T) }.
:- place(_, _, _, _, T), 2 { variable(S, T) }.

% One point for each path of a left literal, whichever its partner: that gives small cores.
scores(I, P) :- kept(I, _, P).
#maximize { 1, I, P : scores(I, P) }.
#show.
