:- module(generalize_kswap,
          [ kswap_gen/4,                % +Goal1, +Goal2, +K, -General
            kswap_gen/5,                % +Goal1, +Goal2, +K, -General, +Options
            kswap_stable/4,             % +Goal1, +Goal2, +Pairing, +K
            kswap_stable/5              % +Goal1, +Goal2, +Pairing, +K, +Options
          ]).
:- use_module(internal/core, []).

/** <module> K-swap stable generalizations

An injective generalization is *K-swap stable* when no exchange of at most K of
its pairs for at most K+1 others makes it better. Finding the best one is
NP-hard; under renaming and without laws, finding a stable one takes polynomial
time for a fixed K. library(generalize) exports these predicates too.
*/

:- core_options(kswap_gen/5, 5, kswap).
:- core_options(kswap_stable/5, 5, kswap_stable).

%!  kswap_gen(+Goal1, +Goal2, +K, -General:list) is det.
%!  kswap_gen(+Goal1, +Goal2, +K, -General:list, +Options:list) is det.
%
%   General is a K-swap stable injective generalization. K is a natural
%   number, or `inf` for an optimum. The limits, the outputs, modulo/1, rigid/1
%   and keep_shared/1 are as for lcg/4. The status is `stable`, or `optimal` if that happens to be
%   proved, or `limit`. Further options:
%
%     - relation(+Relation)
%       `renaming` (default) or `substitution`, under which the pairs that are
%       kept may be cut anew, and the time is not polynomial.
%     - measure(+Measure)
%       Raise the `size` (default) or `tau`.

kswap_gen(Goal1, Goal2, K, General) :-
    generalize_core:core_kswap_gen(Goal1, Goal2, K, General, []).

kswap_gen(Goal1, Goal2, K, General, Options) :-
    generalize_core:core_kswap_gen(Goal1, Goal2, K, General, Options).

%!  kswap_stable(+Goal1, +Goal2, +Pairing:list(pair), +K) is semidet.
%!  kswap_stable(+Goal1, +Goal2, +Pairing:list(pair), +K, +Options:list) is semidet.
%
%   Pairing, a list of Literal1-Literal2, is K-swap stable under injective
%   renaming. Options are measure/1, modulo/1, rigid/1 and the limits. Under
%   laws, an exchange may take the pairs that it keeps in other forms.
%
%   @error domain_error(pairing, Pairing) if it is no injective renaming of
%          literals of the two goals.
%   @error resource_error(time_limit) or resource_error(step_limit) at a limit.

kswap_stable(Goal1, Goal2, Pairing, K) :-
    generalize_core:core_kswap_stable(Goal1, Goal2, Pairing, K, []).

kswap_stable(Goal1, Goal2, Pairing, K, Options) :-
    generalize_core:core_kswap_stable(Goal1, Goal2, Pairing, K, Options).
