:- module(generalize_clones_meta,
          [ file_declarations/3,        % +Corpus, +File, -Declarations
            meta_predicates/3,          % +Corpus, +Declarations, -Known
            meta_arguments/4            % +Known, +Name, +Arity, -Specs
          ]).
:- use_module(reader, [loaded_file/4, read_declarations/3, remembered/4]).
:- use_module(library(apply), [convlist/3, maplist/2, maplist/3]).
:- use_module(library(lists), [member/2]).
:- use_module(library(ordsets), [ord_subtract/3]).

/** <module> Which arguments of a predicate are goals

The declarations of all scanned files hold in all of them, so that the same text
compares alike everywhere. Those of libraries are read from their source, so
that no result depends on what happens to be loaded. The first of these counts:

  1. a built-in's declaration;
  2. the few that are listed here, for want of a declaration that says it;
  3. one in a scanned file, or exported by a file that one of those loads;
  4. that of the library which SWI-Prolog would autoload.
*/

%!  file_declarations(+Corpus, +File, -Declarations:list) is det.
%
%   Declarations has meta(Head), and loads(Path) for each file that File uses.

file_declarations(Corpus, File, Declarations) :-
    read_declarations(Corpus, File, List),
    convlist(relevant(Corpus, File), List, Declarations).

relevant(_, _, meta(Head), meta(Head)).
relevant(Corpus, From, uses(Spec), loads(File)) :-
    loaded_file(Corpus, From, Spec, File).

%!  meta_predicates(+Corpus, +Declarations:list(pair), -Known) is det.
%
%   Declarations has File-List for each scanned file, from file_declarations/3.
%   Threads may share Known.

meta_predicates(Corpus, Declarations, known(Corpus, Declared, Answers)) :-
    trie_new(Declared),
    trie_new(Answers),
    forall(( member(_-List, Declarations), member(meta(Head), List) ), declare(Declared, Head)),
    findall(File, ( member(_-List, Declarations), member(loads(File), List) ), Found),
    findall(File, ( member(Name-_, Declarations), absolute_file_name(Name, File) ), Scanned),
    maplist(sort, [Found, Scanned], [Loaded, Read]),
    ord_subtract(Loaded, Read, Files),
    forall(( member(File, Files), exported(Corpus, File, Heads), member(Head, Heads) ),
           declare(Declared, Head)).

declare(Declared, Head) :-
    compound_name_arity(Head, Name, Arity),
    ( trie_lookup(Declared, Name/Arity, _) -> true ; trie_insert(Declared, Name/Arity, Head) ).

exported(Corpus, File, Heads) :-
    read_declarations(Corpus, File, List),
    findall(Head,
            ( member(meta(Head), List),
              compound_name_arity(Head, Name, Arity),
              ( memberchk(module(_), List) -> memberchk(export(Name/Arity), List) ; true )
            ),
            Heads).

%!  meta_arguments(+Known, +Name, +Arity, -Specs:list) is det.
%
%   Specs is as in meta_predicate/1 and html_meta/1. It is [] if it has no goal.

meta_arguments(Known, Name, Arity, Specs) :-
    Known = known(_, _, Answers),
    (   trie_lookup(Answers, Name/Arity, Specs)     % spares most calls the making of a goal
    ->  true
    ;   remembered(Answers, Name/Arity, Specs, specs(Known, Name, Arity, Specs))
    ).

specs(Known, Name, Arity, Specs) :-
    compound_name_arity(Head, Name, Arity),
    (   once(declared(Known, Name, Arity, Head)),
        compound_name_arguments(Head, _, Found),
        member(Spec, Found),
        ( integer(Spec) ; memberchk(Spec, [^, //, html]) )
    ->  Specs = Found
    ;   Specs = []
    ).

declared(_, Name, Arity, Head) :-
    current_predicate(system:Name/Arity),
    compound_name_arity(Call, Name, Arity),
    predicate_property(system:Call, implementation_module(Module)),
    module_property(Module, class(system)),
    predicate_property(system:Call, meta_predicate(Head)).
declared(_, _, _, Head) :-
    undeclared(Head).
declared(known(_, Declared, _), Name, Arity, Head) :-
    trie_lookup(Declared, Name/Arity, Head).
declared(known(Corpus, _, Answers), Name, Arity, Head) :-
    '$in_library'(Name, Arity, Base),
    remembered(Answers, library(Base), Heads,
               ( loaded_file(Corpus, '.', Base, File) -> exported(Corpus, File, Heads) ; Heads = [] )),
    memberchk(Head, Heads).

% The pack reif is often not installed where the scan runs. The others declare just `:`.
undeclared(if_(1, 0, 0)).
undeclared(html(html, ?, ?)).
undeclared(html_post(?, html, ?, ?)).
undeclared(reply_html_page(html, html)).
undeclared(reply_html_page(?, html, html)).
undeclared(Head) :-
    compound_name_arguments(Head, >>, [?, 0|Arguments]),
    maplist(=(?), Arguments).
