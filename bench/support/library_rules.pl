:- module(bench_library_rules,
          [ library_folder/1,           % -Folder
            library_rules/2,            % +Excluded, -Rules
            rule_goals/2,               % +Rules, -Goals
            evenly/3,                   % +Count, +Items, -Sample
            with_scratch_folder/2       % -Folder, :Goal
          ]).
:- use_module(library(filesex)).
:- use_module(library(generalize/internal/clones/source/files)).
:- use_module(library(generalize/internal/clones/source/literals)).
:- use_module(library(generalize/internal/clones/source/meta)).
:- use_module(library(generalize/internal/clones/source/reader)).
:- use_module(library(lists)).
:- use_module(library(pairs)).

/** <module> Real clauses to measure on: those of SWI-Prolog's installed library */

% A few files need operators from XPCE, or from code that must run first.
:- multifile user:message_hook/3.
user:message_hook(generalize(problem(_, _, _)), warning, _).

%!  library_folder(-Folder:atom) is det.

library_folder(Folder) :-
    absolute_file_name(swi(library), Folder, [file_type(directory)]).

%!  library_rules(+Excluded:list, -Rules:list) is det.
%
%   All rules of all kinds, but for the files that fit a pattern in Excluded.

library_rules(Excluded, Rules) :-
    library_folder(Folder),
    source_files(Folder, _{exclude: Excluded, gitignore: false}, Found),
    pairs_keys(Found, Files),
    new_corpus(Files, [], Corpus),
    findall(Rule,
            ( member(File, Files),
              read_clauses(Corpus, File, [], Items),
              member(clause(_, _, _, Rule, _), Items),
              compound(Rule),
              compound_name_arity(Rule, Neck, 2),
              memberchk(Neck, [(:-), (-->), (=>)])
            ),
            Rules).

%!  rule_goals(+Rules:list, -Goals:list) is det.
%
%   Each as the clone finder would compare it.

rule_goals(Rules, Goals) :-
    new_corpus([], [], Corpus),
    meta_predicates(Corpus, [], Known),
    findall(Goal,
            ( member(Rule, Rules),
              clause_items(Rule, user, context(Known, whole), _, Items),
              items_goal(Items, Goal, _)
            ),
            Goals).

%!  evenly(+Count, +Items:list, -Sample:list) is det.
%
%   Count of Items, evenly spaced. Some are taken twice if there are too few.

evenly(Count, Items, Sample) :-
    Row =.. [row|Items],
    length(Items, Length),
    findall(Item, ( between(1, Count, I), At is (I - 1) * Length // Count + 1, arg(At, Row, Item) ),
            Sample).

%!  with_scratch_folder(-Folder, :Goal) is semidet.

:- meta_predicate with_scratch_folder(-, 0).

with_scratch_folder(Folder, Goal) :-
    tmp_file(clones, Folder),
    setup_call_cleanup(make_directory(Folder), once(Goal), delete_directory_and_contents(Folder)).
