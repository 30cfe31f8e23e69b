:- module(generalize_clones,
          [ find_clones/2,              % +Paths, -Clones
            find_clones/3               % +Paths, -Clones, +Options
          ]).

:- if(current_prolog_flag(traditional, true)).

refuse_traditional :-
    throw(error(permission_error(load, library, generalize/clones),
                context(_, 'it needs dicts: start swipl without --traditional'))).

find_clones(_, _) :- refuse_traditional.
find_clones(_, _, _) :- refuse_traditional.

:- initialization(refuse_traditional).

:- else.

:- use_module(internal/clones/compare/commons, [common_parts/4]).
:- use_module(internal/clones/compare/graph, [graph_pairs/2]).
:- use_module(internal/clones/compare/scan, [no_progress/2, scan/4]).
:- use_module(internal/clones/compare/tally, [unify_statistics/1]).
:- use_module(internal/clones/compare/units, [unit_at/2]).
:- use_module(internal/clones/settings, [clone_settings/2, option_declarations/1]).
:- use_module(library(apply), [maplist/4]).
:- use_module(library(pairs), [pairs_values/2]).

/** <module> Finds near copies in Prolog source

Two clauses are clones when, as goals, they are alike in the sense of
goal_similarity/3. The names of variables, the name of the head and of
recursive calls, and the order of literals make no difference. Literals inside
control structures, lambdas and meta-predicates take part.

The command app/clones.pl reports the same findings as text, JSON, HTML or
SARIF, and marks where two clones differ.
*/

term_expansion(options_from_the_table, Clauses) :-
    option_declarations(Types),
    expand_term((:- predicate_options(find_clones/3, 3, Types)), Clauses).

options_from_the_table.

%!  find_clones(+Paths, -Clones:list) is det.
%!  find_clones(+Paths, -Clones:list, +Options:list) is det.
%
%   Paths is a file, a folder or a list of them. Folders are searched
%   recursively. Files are read and never run; a file with clauses that can't be
%   read costs a warning. Clones has each pair once, with the earlier place
%   first:
%
%       clone(Similarity, at(File1,Line1,PI1), at(File2,Line2,PI2),
%             common(General, Substitutions, Unmatched))
%
%   The most similar come first, and among those the longest. `common` is as
%   msg/4 gives it, with '$head' for the name of the head and '$self' for that of
%   a recursive call. Options:
%
%     - unit(+Unit)
%       `clause` (default), or `predicate` for all the clauses of a predicate
%       in one file, which are matched in any order.
%     - min_size(+Count)
%       Leave out units with fewer body literals. Default 5.
%     - threshold(+Similarity)
%       Default 0.8.
%     - across(+Bool)
%       Give only pairs between different elements of Paths.
%     - starter(+Path)
%       Leave out what is a clone of the code in Path. May be repeated.
%     - baseline(+File)
%       Leave out the pairs that this JSON report of the command has, also if
%       their code has moved since. May be repeated.
%     - gitignore(+Bool)
%       In folders, skip what git ignores.
%     - exclude(+Pattern)
%       In folders, skip what has a name or path that fits Pattern, as in
%       wildcard_match/2. May be repeated.
%     - operators(+File)
%       Read each file as if it first loaded File. May be repeated.
%     - shard(+I/N)
%       Find the I-th of N shares of the pairs.
%     - statistics(-Dict)
%       As for lcg/4. A scan compares in several stages, each of which has the
%       limits to itself. Their `steps` and `techniques` are added up, `bytes`
%       is that of the largest, and `seconds` includes reading the files.
%
%   `relation`, `injective`, `ordered`, `modulo`, `contained`, `threads` and the
%   limits are as for similar_pairs/3. A comment `% clones:ignore` leaves out the
%   next clause, and `% clones:ignore-file` its file.
%
%   @error existence_error(source_sink, Path) for a path that is missing.

find_clones(Paths, Clones) :-
    find_clones(Paths, Clones, []).

find_clones(Paths, Clones, Options) :-
    clone_settings(Options, Settings),
    scan(Paths, Settings, no_progress, Scan),
    graph_pairs(Scan.graph, Pairs),
    common_parts(Settings, Scan, Pairs, Commons),
    maplist(ranked_clone(Scan.units), Pairs, Commons, Ranked),
    sort(1, @>=, Ranked, Sorted),
    pairs_values(Sorted, Found),
    unify_statistics(Settings.tally),
    !,                                          % whatever clause indexing leaves
    Clones = Found.

ranked_clone(Units, [I, J, Similarity], Common, Similarity-Size-clone(Similarity, At1, At2, Common)) :-
    arg(I, Units, Unit1),
    arg(J, Units, Unit2),
    unit_at(Unit1, At1),
    unit_at(Unit2, At2),
    Common = common(General, _, _),
    length(General, Size).

:- endif.
