:- module(generalize_clones_meta,
          [ meta_arguments/3            % +Name, +Arity, -Specs
          ]).

/** <module> The meta-predicates whose goals the clone finder looks into

They are listed here, so that no result depends on what happens to be loaded.
*/

%!  meta_arguments(+Name, +Arity, -Specs:list) is semidet.
%
%   Specs describes the first arguments, as meta_predicate/1 would.

meta_arguments(aggregate,                  3, [?, 0]).
meta_arguments(aggregate_all,              3, [?, 0]).
meta_arguments(assertion,                  1, [0]).
meta_arguments(bagof,                      3, [?, 0]).
meta_arguments(call_cleanup,               2, [0, 0]).
meta_arguments(call_residue_vars,          2, [0]).
meta_arguments(call_with_depth_limit,      3, [0]).
meta_arguments(call_with_inference_limit,  3, [0]).
meta_arguments(call_with_time_limit,       2, [?, 0]).
meta_arguments(catch,                      3, [0, ?, 0]).
meta_arguments(catch_with_backtrace,       3, [0, ?, 0]).
meta_arguments(convlist,                   3, [2]).
meta_arguments(distinct,                   1, [0]).
meta_arguments(distinct,                   2, [?, 0]).
meta_arguments(exclude,                    3, [1]).
meta_arguments(findall,                    3, [?, 0]).
meta_arguments(findall,                    4, [?, 0]).
meta_arguments(findnsols,                  4, [?, ?, 0]).
meta_arguments(forall,                     2, [0, 0]).
meta_arguments(foreach,                    2, [0, 0]).
meta_arguments(freeze,                     2, [?, 0]).
meta_arguments(ignore,                     1, [0]).
meta_arguments(include,                    3, [1]).
meta_arguments(limit,                      2, [?, 0]).
meta_arguments(not,                        1, [0]).
meta_arguments(notrace,                    1, [0]).
meta_arguments(once,                       1, [0]).
meta_arguments(partition,                  4, [1]).
meta_arguments(setof,                      3, [?, 0]).
meta_arguments(setup_call_catcher_cleanup, 4, [0, 0, ?, 0]).
meta_arguments(setup_call_cleanup,         3, [0, 0, 0]).
meta_arguments(sig_atomic,                 1, [0]).
meta_arguments(snapshot,                   1, [0]).
meta_arguments(thread_create,              2, [0]).
meta_arguments(thread_create,              3, [0]).
meta_arguments(time,                       1, [0]).
meta_arguments(tnot,                       1, [0]).
meta_arguments(transaction,                1, [0]).
meta_arguments(when,                       2, [?, 0]).
meta_arguments(with_mutex,                 2, [?, 0]).
meta_arguments(with_output_to,             2, [?, 0]).
meta_arguments(call,    Arity, [Extra]) :- succ(Extra, Arity).
meta_arguments(foldl,   Arity, [Extra]) :- succ(Extra, Arity).
meta_arguments(maplist, Arity, [Extra]) :- succ(Extra, Arity).
