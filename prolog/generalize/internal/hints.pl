:- module(generalize_hints, []).
:- use_module(library(lists), [member/2]).

/** <module> Names the library of a predicate of the pack that is not loaded */

exports(generalize,
        [ lcg/[3, 4], msg/[3, 4], lcg_list/[2, 3], msg_list/[2, 3], clause_lcg/[3, 4], clause_msg/[3, 4],
          clause_lcg_list/[2, 3], clause_msg_list/[2, 3],
          each_lcg/[3, 4], each_msg/[3, 4], kswap_gen/[4, 5], kswap_stable/[4, 5], literal_au/[4], goal_tau/[2],
          generalizes/[2, 3], each_substitution/[3, 4], prepare_goal/[2],
          term_msg/[3, 4], term_embeds/[2, 3], embedding_msg/[3, 4]
        ]).
exports(generalize/ilp,
        [ lgg/[3, 4], lgg_list/[2, 3], rlgg/[4, 5], theta_subsumes/[2, 3], reduce_clause/[2, 3],
          coverage/[4, 5], armg/[4, 5]
        ]).
exports(generalize/modes, [bottom_clause/[3, 4]]).
exports(generalize/show, [show_generalization/[1, 2, 3]]).
exports(generalize/similarity, [goal_similarity/[3, 4], similar_pairs/[2, 3]]).
exports(generalize/clones, [find_clones/[2, 3]]).

library_of(Indicator, Library) :-
    ground(Indicator),
    strip_module(Indicator, _, Plain),
    Plain = Name/Arity,
    exports(Library, Predicates),
    memberchk(Name/Arities, Predicates),
    memberchk(Arity, Arities),
    !.

:- multifile prolog:error_message//1, user:expand_query/4.
:- dynamic user:expand_query/4.

prolog:error_message(existence_error(procedure, Indicator)) -->
    { library_of(Indicator, Library) },
    [ 'Unknown procedure: ~q'-[Indicator], nl,
      'The pack generalize has it: load it with use_module(library(~q)).'-[Library]
    ].

% The toplevel would offer to correct lgg/3 to lcg/3, which is another operation.
user:expand_query(Query, throw(error(existence_error(procedure, Indicator), toplevel)), Bindings, Bindings) :-
    '$current_typein_module'(Module),
    current_prolog_flag(Module:unknown, error),
    acyclic_term(Query),
    calls_unloaded(Query, Module, Indicator),
    !.

calls_unloaded(Goal, Module, Indicator) :-
    compound(Goal),
    compound_name_arity(Goal, Name, Arity),
    (   library_of(Name/Arity, _)
    ->  \+ predicate_property(Module:Goal, visible),
        Indicator = Name/Arity
    ;   member(Name/Arity, [(',')/2, (;)/2, (->)/2, (*->)/2, (\+)/1, time/1, once/1, forall/2]),
        arg(_, Goal, Part),
        calls_unloaded(Part, Module, Indicator)
    ).
