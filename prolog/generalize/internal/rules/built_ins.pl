:- module(generalize_built_ins,
          [ built_in/3,                 % +Indicator, -Conduct, -Trust
            pure_library/1,             % +Module
            is_grounding/1,             % +Indicator
            evaluates/1,                % +Indicator
            function/3                  % +Name, -Conduct, -Trust
          ]).
:- use_module(library(lists), [member/2]).

/** <module> What is known of SWI-Prolog's own predicates

Only what is listed here is relied on, so an omission costs speed or a
reduction, and never an answer. walk.pl defines the conducts and the trusts.
*/

%!  built_in(+Indicator, -Conduct, -Trust) is semidet.
%!  function(+Name, -Conduct, -Trust) is semidet.
%
%   The verdict on a predicate, apart from the goals that it is given; and on an arithmetic function
%   that has a state, or can make one inference take minutes.

%!  pure_library(+Module) is semidet.
%!  is_grounding(+Indicator) is semidet.
%!  evaluates(+Indicator) is semidet.
%
%   All that Module exports is pure, unless built_in/3 says otherwise; each answer leaves all the
%   arguments ground; the arguments hold arithmetic expressions.

term_expansion(each(Key, Fact, Keys), Facts) :-
    findall(Fact, member(Key, Keys), Facts).

each(P, built_in(P, logical, harmless),
     [ true/0, fail/0, false/0, (=)/2, (is)/2, (<)/2, (>)/2, (=<)/2, (>=)/2, (=:=)/2, (=\=)/2,
       call/1, call/2, call/3, call/4, call/5, call/6, call/7, call/8, member/2, append/3, select/3, last/2 ]).
each(P, built_in(P, logical, pure),
     [ dif/2, prefix/2, select/4, nextto/3, reverse/2, same_length/2, pairs_keys_values/3, pairs_keys/2,
       pairs_values/2, maplist/2, maplist/3, maplist/4, foldl/4 ]).
each(P, built_in(P, typed, harmless), [succ/2, plus/3, arg/3, (=..)/2, atom_length/2]).
each(P, built_in(P, typed, pure),
     [ between/3, length/2, functor/3, nth0/3, nth1/3, nth0/4, nth1/4, numlist/3, permutation/2, append/2,
       sum_list/2, sumlist/2, max_list/2, min_list/2 ]).
each(P, built_in(P, nonlogical, harmless),
     [ var/1, nonvar/1, ground/1, atom/1, atomic/1, number/1, integer/1, float/1, rational/1, string/1,
       compound/1, callable/1, is_list/1, (\=)/2, (==)/2, (\==)/2, (@<)/2, (@>)/2, (@=<)/2, (@>=)/2,
       (=@=)/2, (\=@=)/2, (?=)/2, compare/3, subsumes_term/2, unify_with_occurs_check/2, copy_term/2,
       term_variables/2, compound_name_arguments/3, divmod/4, sort/2, sort/4, msort/2, keysort/2, memberchk/2,
       atom_codes/2, atom_chars/2, char_code/2, atom_number/2, number_codes/2, number_chars/2, number_string/2,
       name/2, atom_string/2, atom_concat/3, sub_atom/5, atomic_list_concat/2, atomic_list_concat/3,
       upcase_atom/2, downcase_atom/2, char_type/2, code_type/2, string_concat/3, string_chars/2,
       string_codes/2, string_code/3, string_length/2, sub_string/5, split_string/4,
       once/1, ignore/1, forall/2, findall/3, findall/4 ]).
each(P, built_in(P, nonlogical, pure),
     [ catch/3, throw/1, must_be/2, type_error/2, domain_error/2, instantiation_error/1, compound_name_arity/3,
       selectchk/3, delete/3, subtract/3, intersection/3, union/3, subset/2, list_to_set/2, is_set/1, flatten/2,
       max_member/2, min_member/2, list_to_ord_set/2, ord_memberchk/2, ord_subset/2, ord_union/3, ord_subtract/3,
       ord_intersection/3, limit/2, bagof/3, setof/3, include/3, exclude/3, partition/4, aggregate/3,
       aggregate_all/3 ]).
each(P, built_in(P, unknown, pure), [repeat/0, phrase/2, phrase/3, freeze/2]).
% Its option random_value/1 sets the seed.
built_in(labeling/2, unknown, opaque).

each(F, function(F, unknown, opaque), [random, random_float, cputime, realtime]).
each(F, function(F, lookup, pure), [(**), (^), (<<)]).

each(M, pure_library(M),
     [ aggregate, apply, assoc, clpfd, dif, error, heaps, lists, nf_q, nf_r, occurs, ordsets, pairs, rbtrees,
       solution_sequences, ugraphs, when, yall ]).

each(P, is_grounding(P),
     [ true/0, fail/0, false/0, (is)/2, (<)/2, (>)/2, (=<)/2, (>=)/2, (=:=)/2, (=\=)/2, between/3, succ/2,
       plus/3, numlist/3, sum_list/2, sumlist/2, atom_length/2, ground/1, atom/1, atomic/1, number/1,
       integer/1, float/1, rational/1, string/1 ]).

each(P, evaluates(P),
     [(is)/2, (<)/2, (>)/2, (=<)/2, (>=)/2, (=:=)/2, (=\=)/2, sum_list/2, sumlist/2, max_list/2, min_list/2]).
