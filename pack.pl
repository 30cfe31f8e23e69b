name(generalize).
title('Exact anti-unification of unordered goals').
version('1.2.0').
requires(prolog >= '9.0.4').
keywords(['anti-unification', generalization, lgg, subsumption, ilp, 'partial evaluation', clones]).
