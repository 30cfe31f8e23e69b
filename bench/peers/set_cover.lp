% The fewest sets that cover all elements. in(E, S): set S holds element E.
{ chosen(S) } :- in(_, S).
:- in(E, _), not chosen(S) : in(E, S).
#minimize { 1, S : chosen(S) }.
#show.
