:- module(bench_groups,
          [ clause_bodies/3,            % +Source, +Options, -Bodies
            similar_groups/4            % +Bodies, +Size, +Count, -Groups
          ]).
:- use_module(library(apply)).
:- use_module(library(filesex)).
:- use_module(library(generalize/similarity)).
:- use_module(library(lists)).
:- use_module(library(option)).
:- use_module(library(pairs)).
:- use_module(library(prolog_code)).
:- use_module(library(random)).
:- use_module(library(readutil)).
:- use_module(instances).
:- use_module(library_rules).

/** <module> Groups of real clause bodies that are much alike */

%!  clause_bodies(+Source, +Options:list, -Bodies:list(list)) is semidet.
%
%   The distinct bodies of 5 to 30 literals in SWI-Prolog's `library`, or in the
%   folder of the option horn(Folder) if Source is `horn`. Says so and fails
%   without that option.

clause_bodies(Source, Options, Bodies) :-
    source_rules(Source, Options, Rules),
    findall(Hash-Body,
            ( member((_ :- Conjunction), Rules),
              once(comma_list(Conjunction, Goals)),
              include(callable, Goals, Literals),
              list_to_set(Literals, Body),
              length(Body, Length),
              between(5, 30, Length),
              variant_sha1(Body, Hash)
            ),
            Keyed),
    sort(1, @<, Keyed, Distinct),
    pairs_values(Distinct, Bodies).

source_rules(library, _, Rules) :-
    library_rules([], Rules).
source_rules(horn, Options, Rules) :-
    (   option(horn(Folder), Options)
    ->  findall(Rule,
                ( directory_member(Folder, File, [extensions([pl])]), read_file_to_terms(File, All, []), member(Rule, All) ),
                Rules)
    ;   format('- (rows on Horn clauses skipped: give --horn=FOLDER)~n'),
        fail
    ).

%!  similar_groups(+Bodies:list, +Size, +Count, -Groups:list(list)) is det.
%
%   Each group has a random body, and others drawn from the 2 * Size that are
%   most similar to it. Those must reach a similarity of 0.4.

similar_groups(Bodies, Size, Count, Groups) :-
    seeded(Count, ( between(1, 1000, _), similar_group(Bodies, Size, Group) ), Group, Groups).

similar_group(Bodies, Size, [First|Others]) :-
    random_select(First, Bodies, Rest),
    findall(Score-Body, ( member(Body, Rest), goal_similarity(First, Body, Score), Score >= 0.4 ), Scored),
    sort(1, @>=, Scored, Ranked),
    pairs_values(Ranked, Similar),
    length(Similar, Found),
    Most is min(Found, 2 * Size),
    length(Nearest, Most),
    append(Nearest, _, Similar),
    random_permutation(Nearest, Shuffled),
    Fewer is Size - 1,
    length(Others, Fewer),
    append(Others, _, Shuffled).
