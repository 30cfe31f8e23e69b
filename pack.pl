name(generalize).
title('Anti-unification of unordered goals, with proved optima').
version('1.1.0').
requires(prolog >= '9.0.4').
keywords(['anti-unification', generalization, lgg, subsumption, ilp, 'partial evaluation', clones]).
