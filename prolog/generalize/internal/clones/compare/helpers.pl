:- module(generalize_clones_helpers,
          [ differing_helpers/3         % +Scan, +Pairs, -Helpers
          ]).
:- use_module('../source/directives', [plain_indicator/2]).
:- use_module('../source/literals', [clause_calls/5, clause_indicator/3]).
:- use_module('../source/reader', [read_clauses/4, read_declarations/3, remembered/4]).
:- use_module(quotes, [item_tree/2]).
:- use_module(units, [source_hash/2, unit_at/2, unit_numbers/2]).
:- use_module(library(apply), [convlist/3, foldl/4, include/3, maplist/3]).
:- use_module(library(assoc),
              [assoc_to_list/2, empty_assoc/1, get_assoc/3, ord_list_to_assoc/2, put_assoc/4]).
:- use_module(library(lists), [append/2, member/2]).
:- use_module(library(ordsets), [ord_intersection/3]).
:- use_module(library(pairs), [group_pairs_by_key/2]).
:- use_module(library(readutil), [read_file_to_string/3]).

/** <module> Calls that read the same and mean another predicate

A *helper* is a predicate that a unit calls and that its file defines. Each file
is described as far as its units reach, by scope(Hash, IsModule, Definitions).
Definitions maps Name/Arity to `elsewhere`, or to own(ClausesHash, Calls, Private).
*/

%!  differing_helpers(+Scan:dict, +Pairs:list, -Helpers:list(ordset)) is det.
%
%   Helpers has, for each of Pairs, the Name/Arity of what both units call and
%   their files define differently.

differing_helpers(Scan, Pairs, Helpers) :-
    _{units: Units, sources: Sources} :< Scan,
    trie_new(Answers),
    findall(File-(Id-Numbers),
            ( member([I, J, _], Pairs),
              in_two_texts(Answers, Units, I, J),
              member(Id, [I, J]),
              arg(Id, Units, Unit),
              unit_at(Unit, at(File, _, _)),
              unit_numbers(Unit, Numbers)
            ),
            Found),
    sort(Found, Sorted),
    group_pairs_by_key(Sorted, ByFile),
    findall(Described, ( member(File-Wanted, ByFile), describe(Sources, File, Wanted, Described) ), Lists),
    append(Lists, Unsorted),
    keysort(Unsorted, Callers),
    ord_list_to_assoc(Callers, ById),
    maplist(pair_helpers(Units, ById, Answers), Pairs, Helpers).

% Copies of a whole file define the same, and need not be parsed again.
in_two_texts(Answers, Units, I, J) :-
    arg(I, Units, Unit1),
    arg(J, Units, Unit2),
    unit_at(Unit1, at(File1, _, _)),
    unit_at(Unit2, at(File2, _, _)),
    File1 \== File2,
    maplist(text_hash(Answers), [File1, File2], [Hash1, Hash2]),
    Hash1 \== Hash2.

text_hash(Answers, File, Hash) :-
    remembered(Answers, text(File), Hash,
               ( read_file_to_string(File, Bytes, [encoding(octet)]), variant_sha1(Bytes, Hash) )).

% Described has Id-caller(Calls, Scope) for each Id-ClauseNumbers.
describe(sources(Corpus, Context), File, Wanted, Described) :-
    read_declarations(Corpus, File, Declarations),
    read_clauses(Corpus, File, [], Items),
    convlist(numbered, Items, Numbered),
    ord_list_to_assoc(Numbered, ByNumber),
    convlist(by_predicate, Items, Keyed),
    keysort(Keyed, Sorted),
    group_pairs_by_key(Sorted, Groups),
    ord_list_to_assoc(Groups, ByPredicate),
    maplist(caller(Context, ByNumber, Scope), Wanted, Described),
    findall(Called, ( member(_-caller(Calls, _), Described), member(Called, Calls) ), Roots),
    ( memberchk(module(_), Declarations) -> IsModule = true ; IsModule = false ),
    empty_assoc(None),
    foldl(define(file(Context, IsModule, Declarations, ByPredicate)), Roots, None, Definitions),
    assoc_to_list(Definitions, List),
    variant_sha1(IsModule-List, Hash),
    Scope = scope(Hash, IsModule, Definitions).

numbered(clause(Number, _, Module, Term, _), Number-(Module-Term)).

by_predicate(clause(_, _, Module, Term, _), Predicate-(Module-Term)) :-
    clause_indicator(Term, Module, Indicator),
    ( Indicator = Module:Local -> true ; Local = Indicator ),
    plain_indicator(Local, Predicate).

caller(Context, ByNumber, Scope, Id-Numbers, Id-caller(Calls, Scope)) :-
    convlist(numbered_clause(ByNumber), Numbers, Clauses),
    walk(Context, Clauses, _, Calls).

numbered_clause(ByNumber, Number, Clause) :-
    get_assoc(Number, ByNumber, Clause).

walk(Context, Clauses, Trees, Calls) :-
    convlist(clause_tree(Context), Clauses, Trees),
    findall(Called, ( member(Tree, Trees), member(item(call, Called, _), Tree) ), Repeated),
    sort(Repeated, Calls).

clause_tree(Context, Module-Term, Tree) :-
    clause_calls(Term, Module, Context, _, Items),
    item_tree(Items, Tree).

% Outside modules, all files' clauses of a multifile predicate are one definition.
define(File, Predicate, Definitions0, Definitions) :-
    File = file(Context, IsModule, Declarations, ByPredicate),
    (   get_assoc(Predicate, Definitions0, _)
    ->  Definitions = Definitions0
    ;   get_assoc(Predicate, ByPredicate, Clauses),
        \+ ( IsModule == false, memberchk(multifile(Predicate), Declarations) )
    ->  walk(Context, Clauses, Trees, Calls),
        source_hash(Trees, Hash),
        ( memberchk(export(Predicate), Declarations) -> Private = false ; Private = true ),
        put_assoc(Predicate, Definitions0, own(Hash, Calls, Private), Definitions1),
        foldl(define(File), Calls, Definitions1, Definitions)
    ;   put_assoc(Predicate, Definitions0, elsewhere, Definitions)
    ).

pair_helpers(Units, ById, Answers, [I, J, _], Helpers) :-
    (   in_two_texts(Answers, Units, I, J),
        get_assoc(I, ById, caller(Calls1, Scope1)),
        get_assoc(J, ById, caller(Calls2, Scope2))
    ->  ord_intersection(Calls1, Calls2, Both),
        include(differs(Answers, Scope1, Scope2), Both, Helpers)
    ;   Helpers = []
    ).

differs(Answers, Scope1, Scope2, Predicate) :-
    Scope1 = scope(Hash1, _, _),
    Scope2 = scope(Hash2, _, _),
    Hash1 \== Hash2,
    remembered(Answers, Hash1-Hash2-Predicate, Same,
               ( empty_assoc(None), same(Scope1, Scope2, Predicate, None, _) -> Same = true ; Same = false )),
    Same == false.

% Predicate is the same in both files, and so is each helper that it leads to. What one file lacks
% it may load from the other, unless that is private to a module.
same(Scope1, Scope2, Predicate, Seen0, Seen) :-
    Scope1 = scope(_, IsModule1, Definitions1),
    Scope2 = scope(_, IsModule2, Definitions2),
    get_assoc(Predicate, Definitions1, One),
    get_assoc(Predicate, Definitions2, Other),
    (   get_assoc(Predicate, Seen0, _)
    ->  Seen = Seen0
    ;   One = own(Hash1, Calls, _),
        Other = own(Hash2, _, _)
    ->  Hash1 == Hash2,
        put_assoc(Predicate, Seen0, seen, Seen1),
        foldl(same(Scope1, Scope2), Calls, Seen1, Seen)
    ;   \+ ( IsModule1 == true, IsModule2 == true, memberchk(own(_, _, true), [One, Other]) ),
        Seen = Seen0
    ).
