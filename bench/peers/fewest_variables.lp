% min_vars without injectivity, where no pair of literals has a choice of cuts.
%   pair(I, J, W):    left literal I can pair with right literal J, which is worth W.
%   needs(I, J, V):   that pair has the variable V.
%   paired_left(I), paired_right(J): every optimum pairs this literal.
{ chosen(I, J) : pair(I, J, _) } 1 :- pair(I, _, _).
:- pair(_, J, _), 2 { chosen(I, J) }.
:- paired_left(I), not chosen(I, _).
:- paired_right(J), not chosen(_, J).

% The value as each literal's loss against its best pair, which gives the solver small cores.
best(I, B) :- pair(I, _, _), B = #max { W : pair(I, _, W) }.
reaches(I, 1..W) :- chosen(I, J), pair(I, J, W).
variable(V) :- chosen(I, J), needs(I, J, V).

#minimize { 1@2, I, K : best(I, B), K = 1..B, not reaches(I, K), weighted }.
#minimize { 1@1, V : variable(V) }.
#defined weighted/0. #defined paired_left/1. #defined paired_right/1.
#show.
