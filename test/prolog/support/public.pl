/*  The public predicates, found by looking, and a call of each.
*/
:- module(public_interface,
          [ load_libraries/0,
            public_predicate/1,         % -Module:Head
            sample/2                    % ?Goal, ?Options
          ]).
:- use_module(library(lists)).
:- use_module(library(solution_sequences)).
:- use_module(project).

library_file(File) :-
    member(Pattern, ['prolog/*.pl', 'prolog/generalize/*.pl']),
    project_file(Pattern, Path),
    expand_file_name(Path, Files),
    member(File, Files).

load_libraries :-
    forall(library_file(File), use_module(File)).

% Module is the one that defines it.
public_predicate(Module:Head) :-
    distinct(Name/Arity,
             (   library_file(File),
                 module_property(Library, file(File)),
                 module_property(Library, exports(Exports)),
                 member(Name/Arity, Exports)
             )),
    functor(Head, Name, Arity),
    predicate_property(Library:Head, implementation_module(Module)).

% Goal succeeds. If the predicate takes options, they are Options.
sample(public_interface:Goal, Options) :-
    call_of(Long, Options, [p(X, a), q(X), r], [q(Y), p(Y, b), p(_, c), s],
            (h(X) :- p(X, _), p(X, a)), (h(Y) :- p(Y, a), q(Y))),
    (   Goal = Long
    ;   Long =.. List,
        once(( append(Short, [Last], List), Last == Options )),
        Goal =.. Short
    ).

call_of(Goal, O, A, B, _, _) :-
    member(Goal, [ lcg(A, B, _, O), msg(A, B, _, O), each_lcg(A, B, _, O), each_msg(A, B, _, O),
                   lcg_list([A, B, A], _, O), msg_list([A, B, A], _, O), kswap_gen(A, B, 1, _, O),
                   kswap_stable([p], [p], [p-p], 1, O), generalizes([q(_)], B, O),
                   each_substitution([q(_)], B, _, O), prepare_goal(A, _), goal_tau(A, _),
                   literal_au(deep, p(a), p(b), _), term_msg(A, B, _, O), term_embeds(f(_), g(f(_)), O),
                   embedding_msg([q(_)], B, _, O), goal_similarity(A, B, _, O), similar_pairs([A, B, A], _, O),
                   show_generalization(A, B, O), show_generalization([A, B, A])
                 ]).
call_of(Goal, O, _, _, C, D) :-
    member(Goal, [ clause_lcg(C, D, _, O), clause_msg(C, D, _, O), clause_lcg_list([C, D, C], _, O),
                   clause_msg_list([C, D, C], _, O), lgg(C, D, _, O), lgg_list([C, D, C], _, O),
                   theta_subsumes(C, D, O), reduce_clause(C, _, O), show_generalization(C, D, O),
                   rlgg(h(a), h(b), [p(a, a), p(b, a)], _, O), coverage(C, [p(a, a)], [h(a), h(b)], _, O),
                   armg(C, [p(b, b)], h(b), _, O),
                   bottom_clause(h(a), [modeh(1, h(+thing)), modeb(*, colour(+thing, -colour))], _, O)
                 ]).
call_of(find_clones([Folder], _, O), O, _, _, _, _) :-
    project_file(examples, Folder).

:- public colour/2.

colour(a, red).
colour(a, green).
