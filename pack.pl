name(generalize).
title('Anti-unification of unordered goals, with proved optima').
version('1.0.0').
keywords(['anti-unification', generalization, lgg, subsumption, ilp, 'partial evaluation', clones]).
