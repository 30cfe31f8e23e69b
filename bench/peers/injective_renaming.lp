% pair(I,J): the literals I and J are variants.  needs(I,J,X,Y): pairing them maps X to Y.
{ paired(I,J) } :- pair(I,J).
maps(X,Y) :- paired(I,J), needs(I,J,X,Y).
:- needs(_,_,X,_), 2 { maps(X,Y) }.
:- needs(_,_,_,Y), 2 { maps(X,Y) }.

% Redundant, but they let clingo reason about literals, and not about pairs.
:- pair(I,_), 2 { paired(I,J) }.
:- pair(_,J), 2 { paired(I,J) }.
kept(I) :- paired(I,_).
#minimize { 1,I : pair(I,_), not kept(I) }.
