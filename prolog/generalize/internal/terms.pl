:- module(generalize_terms,
          [ term_msg/3,                 % +Term1, +Term2, -General
            term_msg/4,                 % +Term1, +Term2, -General, +Options
            term_embeds/2               % +Small, +Large
          ]).
:- use_module(core, []).

/** <module> The msg of two terms, and homeomorphic embedding

library(generalize) exports these predicates.
*/

:- core_options(term_msg/4, 4, term_msg).

%!  term_msg(+Term1, +Term2, -General) is det.
%!  term_msg(+Term1, +Term2, -General, +Options:list) is det.
%
%   General is the most specific term of which both are instances. They may
%   be any terms, cyclic ones too. The options are `keep_shared`,
%   `substitutions`, `status` and the limits of lcg/4, less `threads`. With
%   keep_shared(true) it computes what term_subsumer/3 does.

term_msg(Term1, Term2, General) :-
    generalize_core:core_term_msg(Term1, Term2, General).

term_msg(Term1, Term2, General, Options) :-
    generalize_core:core_term_msg(Term1, Term2, General, Options).

%!  term_embeds(+Small, +Large) is semidet.
%
%   Small is homeomorphically embedded in Large: both are variables, or Small
%   embeds in an argument of Large, or they have one functor and embed
%   argument by argument. The time is at most the product of their sizes.

term_embeds(Small, Large) :-
    generalize_core:core_term_embeds(Small, Large).
