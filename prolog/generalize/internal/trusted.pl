:- module(generalize_trusted,
          [ trusted/2,                  % +Indicator, -Conduct
            argument_kinds/2,           % +Indicator, -Kinds
            is_grounding/1              % +Indicator
          ]).
:- use_module(library(lists), [member/2]).

/** <module> The built-in and library predicates that reduce_clause/2 knows

None has a side effect, or leaves a goal suspended that could tell when it is
woken. Of any other, nothing is assumed. conduct.pl defines the conducts.
*/

%!  trusted(+Indicator, -Conduct) is semidet.
%
%   Conduct is that of the predicate, apart from the goals that it is given.

%!  argument_kinds(+Indicator, -Kinds:list) is semidet.
%
%   As in meta_predicate/1, with `e` for an arithmetic expression.

%!  is_grounding(+Indicator) is semidet.
%
%   Each answer leaves all the arguments ground.

term_expansion(trusted(Conduct, Predicates), Clauses) :-
    findall(trusted(Indicator, Conduct), ( member(Predicate, Predicates), indicator(Predicate, Indicator) ), Facts),
    findall(argument_kinds(Indicator, Kinds),
            ( member(Spec, Predicates), Spec \= _/_, indicator(Spec, Indicator), Spec =.. [_|Kinds] ),
            Clauses, Facts).
term_expansion(grounding(Indicators), Clauses) :-
    findall(is_grounding(Indicator), member(Indicator, Indicators), Clauses).

indicator(Predicate, Name/Arity) :-
    ( Predicate = Name/Arity -> true ; functor(Predicate, Name, Arity) ).

:- discontiguous trusted/2, argument_kinds/2.

trusted(logical,
        [ true/0, fail/0, false/0, (=)/2, dif/2, is(?, e), e < e, e > e, e =< e, e >= e, e =:= e, e =\= e,
          call(0), call(1, ?), call(2, ?, ?), call(3, ?, ?, ?), call(4, ?, ?, ?, ?), call(5, ?, ?, ?, ?, ?),
          member/2, append/3, prefix/2, select/3, select/4, nextto/3, last/2, reverse/2, same_length/2,
          pairs_keys_values/3, pairs_keys/2, pairs_values/2,
          maplist(1, ?), maplist(2, ?, ?), maplist(3, ?, ?, ?), foldl(3, ?, ?, ?)
        ]).
trusted(typed,
        [ between/3, succ/2, plus/3, length/2, nth0/3, nth1/3, nth0/4, nth1/4, numlist/3, permutation/2,
          append/2, sum_list/2, sumlist/2, max_list/2, min_list/2, functor/3, arg/3, (=..)/2, atom_length/2
        ]).
trusted(nonlogical,
        [ var/1, nonvar/1, ground/1, atom/1, atomic/1, number/1, integer/1, float/1, rational/1, string/1,
          compound/1, callable/1, is_list/1, (\=)/2, (==)/2, (\==)/2, (@<)/2, (@>)/2, (@=<)/2, (@>=)/2,
          (=@=)/2, (\=@=)/2, (?=)/2, compare/3, subsumes_term/2, unify_with_occurs_check/2, copy_term/2,
          term_variables/2, throw/1, must_be/2, type_error/2, domain_error/2, instantiation_error/1,
          sort/2, sort/4, msort/2, keysort/2, memberchk/2, selectchk/3, delete/3, subtract/3, intersection/3,
          union/3, subset/2, list_to_set/2, is_set/1, flatten/2, max_member/2, min_member/2,
          list_to_ord_set/2, ord_memberchk/2, ord_subset/2, ord_union/3, ord_subtract/3, ord_intersection/3,
          atom_codes/2, atom_chars/2, char_code/2, atom_number/2, number_codes/2, number_chars/2, name/2,
          atom_string/2, atom_concat/3, sub_atom/5, atomic_list_concat/2, atomic_list_concat/3,
          upcase_atom/2, downcase_atom/2, char_type/2, code_type/2, string_concat/3, string_chars/2,
          string_codes/2, string_length/2, sub_string/5, split_string/4,
          \+(0), not(0), once(0), ignore(0), forall(0, 0), catch(0, ?, 0), limit(?, 0),
          findall(?, 0, ?), findall(?, 0, ?, ?), bagof(?, ^, ?), setof(?, ^, ?),
          include(1, ?, ?), exclude(1, ?, ?), partition(1, ?, ?, ?), aggregate(e, ^, ?), aggregate_all(e, 0, ?)
        ]).

grounding([ true/0, fail/0, false/0, (is)/2, (<)/2, (>)/2, (=<)/2, (>=)/2, (=:=)/2, (=\=)/2, between/3, succ/2,
            plus/3, numlist/3, sum_list/2, sumlist/2, atom_length/2, ground/1, atom/1, atomic/1, number/1,
            integer/1, float/1, rational/1, string/1
          ]).
