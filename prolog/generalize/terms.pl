:- module(generalize_terms,
          [ term_msg/3,                 % +Term1, +Term2, -General
            term_msg/4,                 % +Term1, +Term2, -General, +Options
            term_embeds/2,              % +Small, +Large
            term_embeds/3,              % +Small, +Large, +Options
            embedding_msg/3,            % +Earlier, +Later, -General
            embedding_msg/4             % +Earlier, +Later, -General, +Options
          ]).
:- use_module(internal/core, []).
:- use_module(internal/magnitudes, []).

/** <module> The msg of two terms, and homeomorphic embedding

library(generalize) exports these predicates too. In their terms, a handle from
prepare_goal/2 stands for the list of its literals.
*/

:- core_options(term_msg/4, 4, term_msg).
:- core_options(term_embeds/3, 3, embeds).
:- core_options(embedding_msg/4, 4, embedding_msg).

%!  term_msg(+Term1, +Term2, -General) is det.
%!  term_msg(+Term1, +Term2, -General, +Options:list) is det.
%
%   General is the most specific term of which both are instances. They may
%   be any terms, cyclic ones too. The options are `keep_shared`, `rigid`,
%   `substitutions`, `status` and the limits of lcg/4. With
%   keep_shared(true) it computes what term_subsumer/3 does.
%
%   With modulo(Laws), the terms must be finite. There may then be no single
%   most specific term, and General is one of the highest tau.

term_msg(Term1, Term2, General) :-
    generalize_core:core_term_msg(Term1, Term2, General).

term_msg(Term1, Term2, General, Options) :-
    generalize_core:core_term_msg(Term1, Term2, General, Options).

%!  term_embeds(+Small, +Large) is semidet.
%!  term_embeds(+Small, +Large, +Options:list) is semidet.
%
%   Small is homeomorphically embedded in Large: both are variables, or Small
%   embeds in an argument of Large, or they have one functor and embed
%   argument by argument. The time is at most the product of their sizes.
%   The options are `rigid` and the limits of lcg/4, and:
%
%     - strict(+Bool)
%       Fail if Small is a strict instance of Large.
%     - numbers(+Rule)
%       A number embeds in itself (`equal`, the default), in one of no less
%       magnitude (`magnitude`), or in any number (`any`).
%     - static(+Indicators)
%       Symbols that are not listed as Name/Arity, numbers aside, embed in
%       each other: they count as one symbol, applied to the list of their
%       arguments. Without this option, every symbol is static.
%
%   A limit that comes before the answer is a resource error.

term_embeds(Small, Large) :-
    generalize_core:core_term_embeds(Small, Large).

term_embeds(Small, Large, Options) :-
    generalize_core:core_term_embeds(Small, Large, Options).

%!  embedding_msg(+Earlier, +Later, -General:list) is semidet.
%!  embedding_msg(+Earlier, +Later, -General:list, +Options:list) is semidet.
%
%   The whistle and the generalization of a partial evaluator, in one call.
%   Earlier and Later are goals, read as sequences. Each literal of Earlier is
%   paired, in order, with one of Later that has its predicate and in which it
%   embeds. Among such pairings, General has the highest tau, and then the
%   fewest variables. Fails if there is none.
%
%   It takes the options of term_embeds/3, which hold for each pair of
%   literals, and `keep_shared`, the limits and the outputs of msg/4. A limit
%   is a resource error only if it comes before any pairing is found.
%
%   It never succeeds on a cyclic term. That is a type error, unless the call
%   fails first: it need not read the arguments of every literal to fail.

embedding_msg(Earlier, Later, General) :-
    generalize_core:core_embedding_msg(Earlier, Later, General).

embedding_msg(Earlier, Later, General, Options) :-
    generalize_core:core_embedding_msg(Earlier, Later, General, Options).
