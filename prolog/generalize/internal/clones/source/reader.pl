:- module(generalize_clones_reader,
          [ new_corpus/3,               % +Files, +OperatorFiles, -Corpus
            read_clauses/4              % +Corpus, +File, +Quoted, -Items
          ]).
:- use_module(directives, [declaration/2, directive/2, imported_operator/3]).
:- use_module(encoding, [declare_encoding/3, open_source/3]).
:- use_module(recovery, [recover/5]).
:- use_module(library(lists), [append/3, list_to_set/2, member/2]).

/** <module> Reads source files without running them

Each file is read in a temporary module, which holds its operators and syntax
flags and nothing else. library(prolog_source) would expand terms and load
libraries, and so run code that the file chooses.

A reader is reader(Corpus, File, Stream, EncodingChoice, Module), and a corpus is
corpus(Table, OperatorFiles, Walk).
*/

%!  new_corpus(+Files:list, +OperatorFiles:list, -Corpus) is det.
%
%   Each of Files is read as if it first loaded OperatorFiles. Corpus also
%   remembers what each loaded file exports. Threads may share it.

new_corpus(Files, OperatorFiles, corpus(Table, OperatorFiles, none)) :-
    trie_new(Table),
    forall(member(File, Files), trie_update(Table, file(File), true)).

%!  read_clauses(+Corpus, +File, +Quoted:list(positive_integer), -Items) is det.
%
%   Items has problem(File, Line, Formal) for each clause that can't be read,
%   and clause(Number, Line, Module, Term, Quote) for each other. For the
%   numbers in Quoted, which ascend, Quote is quote(Text, Positions) with the
%   subterm positions of read_term/2; reading then ends after the last of them.

read_clauses(Corpus, File, Quoted, Items) :-
    with_reader(Corpus, File, Reader, read_all(Reader, Quoted, Items)).

read_all(Reader, Quoted, Items) :-
    Reader = reader(Corpus, _, _, _, _),
    Corpus = corpus(_, OperatorFiles, _),
    forall(( member(File, OperatorFiles),
             exported_operators(Corpus, File, Operators),
             member(Operator, Operators)
           ),
           obey(operator(local, Operator), Reader)),
    items(Reader, 1, user, Quoted, Items).

:- meta_predicate with_reader(+, +, -, 0).

with_reader(Corpus, File, reader(Corpus, File, In, Choice, Module), Goal) :-
    setup_call_cleanup(open_source(File, In, Choice),
                       with_module(Module, Goal),
                       close(In)).

:- meta_predicate with_module(-, 0).

% in_temporary_module/3 never ends under tabling in SWI-Prolog 9.0, and draws from the caller's
% random numbers.
with_module(Module, Goal) :-
    flag(generalize_reader, Number, Number + 1),
    atom_concat('generalize reader ', Number, Module),
    setup_call_cleanup(set_module(Module:class(temporary)), Goal, '$destroy_module'(Module)).

items(Reader, Number, Home, Quoted, Items) :-
    (   Quoted = [Number|_]
    ->  next(Reader, [subterm_positions(Positions)], Start, Read)
    ;   next(Reader, [], Start, Read)
    ),
    (   Read = term(Line, Term)
    ->  (   Term == end_of_file
        ->  Items = []
        ;   directive(Term, Directive)
        ->  findall(Declaration, declaration(Directive, Declaration), Declarations),
            forall(member(Declaration, Declarations), obey(Declaration, Reader)),
            ( memberchk(module(Next), Declarations) -> true ; Next = Home ),
            items(Reader, Number, Next, Quoted, Items)
        ;   Items = [clause(Number, Line, Home, Term, Quote)|More],
            Following is Number + 1,
            (   Quoted = [Number|Later]
            ->  quote(Reader, Start, Positions, Quote),
                ( Later == [] -> More = [] ; items(Reader, Following, Home, Later, More) )
            ;   Quote = none,
                items(Reader, Following, Home, Quoted, More)
            )
        )
    ;   Items = [Read|More],
        items(Reader, Number, Home, Quoted, More)
    ).

% With quasi_quotations/1, the reader does not call their parsers.
next(reader(_, File, In, _, Module), Options, Start, Read) :-
    stream_property(In, position(Start)),
    catch(read_term(In, Term, [module(Module), term_position(At), quasi_quotations(_)|Options]),
          error(Formal, Context), true),
    (   var(Formal)
    ->  stream_position_data(line_count, At, Line),
        Read = term(Line, Term)
    ;   recover(In, Start, Formal, Context, Line),
        Read = problem(File, Line, Formal)
    ).

quote(reader(_, _, In, _, _), Start, Positions, quote(Text, Positions)) :-
    stream_property(In, position(End)),
    stream_position_data(char_count, Start, First),
    stream_position_data(char_count, End, Last),
    arg(1, Positions, From),
    Layout is From - First,
    Length is Last - From,
    set_stream_position(In, Start),
    read_string(In, Layout, _),
    read_string(In, Length, Text),
    set_stream_position(In, End).

% A declaration that Prolog would refuse has no effect there either.
obey(module(_), _).
obey(operator(_, op(Priority, Type, Name)), reader(_, _, _, _, Module)) :-
    catch(op(Priority, Type, Module:Name), error(_, _), true).
obey(flag(Flag, Value), reader(_, _, _, _, Module)) :-
    catch(set_prolog_flag(Module:Flag, Value), error(_, _), true).
obey(encoding(Encoding), reader(_, _, In, Choice, _)) :-
    declare_encoding(Choice, In, Encoding).
obey(load(Scope, Spec, Imports), Reader) :-
    forall(brings(load(Scope, Spec, Imports), Reader, Operator),
           obey(operator(Scope, Operator), Reader)).

brings(operator(_, Operator), _, Operator).
brings(load(_, Spec, Imports), reader(Corpus, From, _, _, _), Operator) :-
    (   resolve(Corpus, From, Spec, File)
    ->  exported_operators(Corpus, File, Exported)
    ;   Exported = []
    ),
    imported_operator(Imports, Exported, Operator).

% A project's own aliases, and its place in library(...), are set by code that is not run. So a
% file that can't be found otherwise is looked for in the corpus, by the end of its path.
resolve(_, From, Spec, File) :-
    catch(absolute_file_name(Spec, File, [ extensions([pl, prolog, '']), access(read),
                                           relative_to(From), file_errors(fail) ]),
          error(_, _), fail),
    exists_file(File).
resolve(corpus(Table, _, _), _, Spec, File) :-
    compound(Spec),
    compound_name_arguments(Spec, _, [Segments]),
    format(atom(Base), '/~w', [Segments]),
    file_name_extension(Base, pl, Ending),
    findall(Found,
            ( trie_gen(Table, file(Found), _),
              atom_concat(/, Found, Rooted),
              sub_atom(Rooted, _, _, 0, Ending)
            ),
            Candidates),
    sort(Candidates, [File|_]).

% Files may load each other. What is found inside such a circle is partial, so it is remembered
% only for the walk from one file.
exported_operators(corpus(Table, OperatorFiles, Walk), File, Operators) :-
    (   trie_lookup(Table, exports(File), Known)
    ->  Operators = Known
    ;   Walk == none
    ->  trie_new(Visited),
        exported_operators(corpus(Table, OperatorFiles, Visited), File, Operators),
        trie_update(Table, exports(File), Operators)
    ;   trie_lookup(Walk, File, Known)
    ->  Operators = Known
    ;   trie_update(Walk, File, []),
        with_reader(corpus(Table, OperatorFiles, Walk), File, Reader, exports(Reader, _, Found)),
        list_to_set(Found, Operators),
        trie_update(Walk, File, Operators)
    ).

% A file that is no module passes on all that it declares. A module's exports are taken from the
% directives before its first clause.
exports(Reader, Scope0, Operators) :-
    next(Reader, [], _, Read),
    (   Read = term(_, Term),
        directive(Term, Directive)
    ->  ( declaration(Directive, module(_)) -> Scope = exported ; Scope = Scope0 ),
        findall(Operator, passed_on(Directive, Reader, Scope, Operator), Found),
        append(Found, More, Operators),
        exports(Reader, Scope, More)
    ;   Read = term(_, Term),
        ( Term == end_of_file ; Scope0 == exported )
    ->  Operators = []
    ;   exports(Reader, Scope0, Operators)
    ).

passed_on(Directive, Reader, Scope, Operator) :-
    declaration(Directive, Declaration),
    (   Declaration = encoding(_)
    ->  obey(Declaration, Reader),
        fail
    ;   arg(1, Declaration, Scope),
        brings(Declaration, Reader, Operator),
        obey(operator(Scope, Operator), Reader)
    ).
