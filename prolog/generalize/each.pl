:- module(generalize_each,
          [ each_lcg/3,                 % +Goal1, +Goal2, -General
            each_lcg/4,                 % +Goal1, +Goal2, -General, +Options
            each_msg/3,                 % +Goal1, +Goal2, -General
            each_msg/4                  % +Goal1, +Goal2, -General, +Options
          ]).
:- use_module(internal/core, []).

/** <module> All optimal generalizations

library(generalize) exports these predicates too.
*/

:- core_options(each_lcg/4, 4, generalize).
:- core_options(each_msg/4, 4, generalize).

%!  each_lcg(+Goal1, +Goal2, -General:list) is multi.
%!  each_lcg(+Goal1, +Goal2, -General:list, +Options:list) is multi.
%!  each_msg(+Goal1, +Goal2, -General:list) is multi.
%!  each_msg(+Goal1, +Goal2, -General:list, +Options:list) is multi.
%
%   As lcg/4 and msg/4, with one answer for each optimal pairing; with
%   min_vars(true), for each that reaches the fewest variables. Answers are
%   found on demand, so the first costs what lcg/4 does. The time and step
%   limits are for all answers together, without what the caller spends
%   between them. Likewise, statistics/1 counts over all answers so far.
%
%   @error resource_error(time_limit) or resource_error(step_limit) at a limit.

each_lcg(Goal1, Goal2, General) :-
    generalize_core:core_each_lcg(Goal1, Goal2, General, []).

each_lcg(Goal1, Goal2, General, Options) :-
    generalize_core:core_each_lcg(Goal1, Goal2, General, Options).

each_msg(Goal1, Goal2, General) :-
    generalize_core:core_each_msg(Goal1, Goal2, General, []).

each_msg(Goal1, Goal2, General, Options) :-
    generalize_core:core_each_msg(Goal1, Goal2, General, Options).
