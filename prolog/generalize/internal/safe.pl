:- module(generalize_safe, []).

/** <module> What library(sandbox) may call

These foreign predicates read their arguments and make terms. They open no file
and call no goal of the user's.
*/

:- multifile sandbox:safe_primitive/1.

sandbox:safe_primitive(generalize_core:core_checked_options(_, _, _, _, _)).
sandbox:safe_primitive(generalize_core:core_option_types(_, _)).
sandbox:safe_primitive(generalize_core:core_lcg(_, _, _, _)).
sandbox:safe_primitive(generalize_core:core_msg(_, _, _, _)).
sandbox:safe_primitive(generalize_core:core_lcg_list(_, _, _)).
sandbox:safe_primitive(generalize_core:core_msg_list(_, _, _)).
sandbox:safe_primitive(generalize_core:core_clause_lcg(_, _, _, _)).
sandbox:safe_primitive(generalize_core:core_clause_msg(_, _, _, _)).
sandbox:safe_primitive(generalize_core:core_clause_lcg_list(_, _, _)).
sandbox:safe_primitive(generalize_core:core_clause_msg_list(_, _, _)).
sandbox:safe_primitive(generalize_core:core_each_lcg(_, _, _, _)).
sandbox:safe_primitive(generalize_core:core_each_msg(_, _, _, _)).
sandbox:safe_primitive(generalize_core:core_kswap_gen(_, _, _, _, _)).
sandbox:safe_primitive(generalize_core:core_kswap_stable(_, _, _, _, _)).
sandbox:safe_primitive(generalize_core:core_generalizes(_, _, _)).
sandbox:safe_primitive(generalize_core:core_each_substitution(_, _, _, _, _, _)).
sandbox:safe_primitive(generalize_core:core_prepare_goal(_, _)).
sandbox:safe_primitive(generalize_core:core_literal_au(_, _, _, _)).
sandbox:safe_primitive(generalize_core:core_goal_tau(_, _)).
sandbox:safe_primitive(generalize_core:core_term_msg(_, _, _)).
sandbox:safe_primitive(generalize_core:core_term_msg(_, _, _, _)).
sandbox:safe_primitive(generalize_core:core_term_embeds(_, _)).
sandbox:safe_primitive(generalize_core:core_term_embeds(_, _, _)).
sandbox:safe_primitive(generalize_core:core_embedding_msg(_, _, _)).
sandbox:safe_primitive(generalize_core:core_embedding_msg(_, _, _, _)).
sandbox:safe_primitive(generalize_core:core_read_modes(_, _)).
sandbox:safe_primitive(generalize_core:core_lgg(_, _, _, _)).
sandbox:safe_primitive(generalize_core:core_lgg_list(_, _, _)).
sandbox:safe_primitive(generalize_core:core_rlgg(_, _, _, _, _)).
sandbox:safe_primitive(generalize_core:core_theta_subsumes(_, _, _)).
sandbox:safe_primitive(generalize_core:core_reduce_clause(_, _, _)).
sandbox:safe_primitive(generalize_core:core_goal_similarity(_, _, _, _)).
sandbox:safe_primitive(generalize_core:core_similar_pairs(_, _, _)).
