% Theta-subsumption with binary literals: literal(P, X, Y) has variables, fact(P, A, B) constants.
variable(X) :- literal(_, X, _).
variable(Y) :- literal(_, _, Y).
constant(A) :- fact(_, A, _).
constant(B) :- fact(_, _, B).

1 { value(X, A) : constant(A) } 1 :- variable(X).

% Each value needs a supporting fact, so unit propagation is arc consistency.
:- literal(P, X, Y), value(X, A), not value(Y, B) : fact(P, A, B).
:- literal(P, X, Y), value(Y, B), not value(X, A) : fact(P, A, B).
