:- module(generalize_clones_reader,
          [ new_corpus/3,               % +Files, +OperatorFiles, -Corpus
            read_clauses/4,             % +Corpus, +File, +Quoted, -Items
            read_declarations/3,        % +Corpus, +File, -Declarations
            loaded_file/4,              % +Corpus, +From, +Spec, -File
            remembered/4                % +Trie, +Key, -Value, :Goal
          ]).
:- use_module('../../spans', [position_range/2]).
:- use_module(comments, [ignores_clause/3, marker/3]).
:- use_module(directives, [declaration/2, directive/2, imported_operator/3]).
:- use_module(encoding, [declare_encoding/3, last_mention/3, open_source/3]).
:- use_module(recovery, [about_one_clause/1, recover/5]).
:- autoload(nesting, [read_unnested/5]).
:- autoload(quotations, [spell_out/1]).
:- use_module(library(apply), [maplist/2]).
:- use_module(library(lists), [append/3, list_to_set/2, max_list/2, member/2]).
:- use_module(library(record), [(record)/1, op(_, _, record)]).

:- set_prolog_flag(optimise, true).

/** <module> Reads source files without running them

Each file is read in a temporary module, which holds its operators and syntax
flags and nothing else. library(prolog_source) would expand terms and load
libraries, and so run code that the file chooses.

A reader is reader(Corpus, File, Stream, Content, Module), and a corpus is
corpus(Table, OperatorFiles, Walk).
*/

:- record reader(corpus, file, stream, content, module).

%!  new_corpus(+Files:list, +OperatorFiles:list, -Corpus) is det.
%
%   Each of Files is read as if it first loaded OperatorFiles. Corpus also
%   remembers what each loaded file exports. Threads may share it.

new_corpus(Files, OperatorFiles, corpus(Table, OperatorFiles, none)) :-
    trie_new(Table),
    forall(( member(File, Files), file_base_name(File, Base) ),
           trie_update(Table, file(Base, File), true)).

%!  read_clauses(+Corpus, +File, +Quoted:list(positive_integer), -Items) is det.
%
%   Items has, in the order of the file:
%
%     - clause(Number, Line, Module, Term, Quote)
%       For the numbers in Quoted, which ascend, Quote is quote(Text, Column,
%       Positions) with the subterm positions of read_term/2, and Term has its
%       quasi quotations spelled out. Reading ends after the last of them.
%     - problem(Line, Formal), for a clause that can't be read
%     - directive
%     - ignored(clause), in place of a clause, and ignored(file), as comments ask

read_clauses(Corpus, File, Quoted, Items) :-
    with_reader(Corpus, File, Reader, read_all(Reader, Quoted, Items)).

read_all(Reader, Quoted, Items) :-
    Reader = reader(Corpus, _, In, Content, _),
    Corpus = corpus(_, OperatorFiles, _),
    forall(( member(File, OperatorFiles),
             exported_operators(Corpus, File, Operators),
             member(Operator, Operators)
           ),
           obey(operator(local, Operator), Reader)),
    ( last_mention(Content, ":ignore", _) -> Markers = true ; Markers = false ),
    stream_property(In, position(Top)),
    items(Reader, Markers, 1, user, Quoted, Items),
    (   Quoted == []
    ->  true
    ;   set_stream_position(In, Top),
        maplist(find_column(In), Items)
    ).

% Columns count characters, from 1. The stream's own count takes a tab for up to eight.
find_column(In, Item) :-
    (   Item = clause(_, Line, _, _, quote(_, Column, Positions)),
        var(Column)
    ->  skip_to_line(In, Line),
        character_count(In, First),
        position_range(Positions, From-_),
        Column is max(1, From - First + 1)
    ;   true
    ).

skip_to_line(In, Line) :-
    (   line_count(In, Here),
        Here < Line,
        \+ at_end_of_stream(In)
    ->  skip(In, 0'\n),
        skip_to_line(In, Line)
    ;   true
    ).

:- meta_predicate with_reader(+, +, -, 0).

with_reader(Corpus, File, reader(Corpus, File, In, Content, Module), Goal) :-
    quietly(setup_call_cleanup(open_source(File, In, Content), with_module(Module, once(Goal)), close(In))).

:- meta_predicate with_module(-, 0).

% in_temporary_module/3 never ends under tabling in SWI-Prolog 9.0, and draws from the caller's
% random numbers.
with_module(Module, Goal) :-
    flag(generalize_reader, Number, Number + 1),
    atom_concat('generalize reader ', Number, Module),
    setup_call_cleanup(set_module(Module:class(temporary)), Goal, '$destroy_module'(Module)).

:- meta_predicate quietly(0).

% The reader warns of outdated syntax and odd bytes that it reads all the same.
quietly(Goal) :-
    setup_call_cleanup(asserta(user:thread_message_hook(_, warning, _), Hook), once(Goal), erase(Hook)).

items(Reader, Markers, Number, Home, Quoted, Items) :-
    ( Quoted = [Number|_] -> Wanted = [subterm_positions(Positions)] ; Wanted = [] ),
    ( Markers == true -> Options = [comments(Comments)|Wanted] ; Options = Wanted, Comments = [] ),
    next(Reader, Options, Start, Read),
    (   Read = term(At, Term, Quotations)
    ->  (   Comments \== [], marker(Comments, file, _)
        ->  Items = [ignored(file)]
        ;   Term == end_of_file
        ->  Items = []
        ;   directive(Term, Directive)
        ->  Items = [directive|More],
            findall(Declaration, declaration(Directive, Declaration), Declarations),
            forall(member(Declaration, Declarations), obey(Declaration, Reader)),
            ( memberchk(module(Next), Declarations) -> true ; Next = Home ),
            items(Reader, Markers, Number, Next, Quoted, More)
        ;   Comments \== [], ignores_clause(Comments, Start, At)
        ->  Items = [ignored(clause)|More],
            items(Reader, Markers, Number, Home, Quoted, More)
        ;   stream_position_data(line_count, At, Line),
            Items = [clause(Number, Line, Home, Term, Quote)|More],
            Following is Number + 1,
            (   Quoted = [Number|Later]
            ->  maplist(spell_out, Quotations),
                quote(Reader, Start, At, Positions, Quote),
                ( Later == [] -> More = [] ; items(Reader, Markers, Following, Home, Later, More) )
            ;   Quote = none,
                items(Reader, Markers, Following, Home, Quoted, More)
            )
        )
    ;   Markers == true, skipped_marker(Reader, Start, Marker)
    ->  Items = [ignored(Marker)|More],
        ( Marker == file -> More = [] ; items(Reader, Markers, Number, Home, Quoted, More) )
    ;   Items = [Read|More],
        items(Reader, Markers, Number, Home, Quoted, More)
    ).

% With quasi_quotations/1, the reader does not call their parsers.
next(reader(_, _, In, _, Module), Options, Start, Read) :-
    source_term(In, Start, Term,
                [module(Module), term_position(At), quasi_quotations(Quotations)|Options],
                error(Formal, Context)),
    (   var(Formal)
    ->  Read = term(At, Term, Quotations)
    ;   recover(In, Start, Formal, Context, Skipped),
        ( Skipped = clause(Line) -> Read = problem(Line, Formal) ; Read = directive )
    ).

% Formal stays unbound if a term was read.
source_term(In, Start, Term, Options, error(Formal, Context)) :-
    stream_property(In, position(Start)),
    catch(read_term(In, Term, Options), error(Raised, Where), true),
    (   Raised == syntax_error(end_of_file_in_block_comment)
    ->  read_unnested(In, Start, Term, Options, error(Formal, Context))
    ;   Formal = Raised,
        Context = Where
    ).

% With a syntax error, the reader gives no comments.
skipped_marker(Reader, Start, Marker) :-
    stream_position_data(char_count, Start, First),
    text_since(Reader, Start, First, Text),
    ( marker([Start-Text], file, _) -> Marker = file ; marker([Start-Text], Marker, _) ).

quote(Reader, Start, At, Positions, quote(Text, Column, Positions)) :-
    ( stream_position_data(line_position, At, 0) -> Column = 1 ; true ),
    position_range(Positions, From-_),
    text_since(Reader, Start, From, Text).

% From character From, which is not before position Start, to where the stream is.
text_since(reader(_, _, In, _, _), Start, From, Text) :-
    stream_property(In, position(End)),
    stream_position_data(char_count, Start, First),
    stream_position_data(char_count, End, Last),
    Layout is From - First,
    Length is Last - From,
    set_stream_position(In, Start),
    read_string(In, Layout, _),
    read_string(In, Length, Text),
    set_stream_position(In, End).

%!  read_declarations(+Corpus, +File, -Declarations:list) is det.
%
%   What declaration/2 finds, but for load/3. It reads the directives before the
%   first clause, and on from there only if the text shows that more are to come.

read_declarations(Corpus, File, Declarations) :-
    with_reader(Corpus, File, Reader, header(Reader, Declarations)).

header(Reader, Declarations) :-
    reader_content(Reader, Content),
    findall(Offset,
            ( member(Word, ["meta_predicate", "html_meta", ":- use_module"]),
              last_mention(Content, Word, Offset)
            ),
            Offsets),
    max_list([0|Offsets], Last),
    obey(operator(local, op(1150, fx, html_meta)), Reader),
    findall(Declaration, declared_until(Reader, Last, Declaration), Declarations).

declared_until(Reader, Last, Declaration) :-
    Reader = reader(_, _, In, _, Module),
    repeat,
    source_term(In, _, Term, [module(Module), quasi_quotations(_)], error(Formal, Context)),
    ( ( var(Formal) ; about_one_clause(Formal) ) -> true ; throw(error(Formal, Context)) ),
    (   directive(Term, Directive)
    ->  declaration(Directive, Declaration),
        Declaration \= load(_, _, _),
        obey(Declaration, Reader)
    ;   byte_count(In, Offset),
        ( Offset > Last, nonvar(Term) ; at_end_of_stream(In) )
    ->  !,
        fail
    ).

% A declaration that Prolog would refuse has no effect there either.
obey(module(_), _).
obey(export(_), _).
obey(multifile(_), _).
obey(meta(_), _).
obey(uses(_), _).
obey(operator(_, op(Priority, Type, Name)), reader(_, _, _, _, Module)) :-
    catch(op(Priority, Type, Module:Name), error(_, _), true).
obey(flag(Flag, Value), reader(_, _, _, _, Module)) :-
    catch(set_prolog_flag(Module:Flag, Value), error(_, _), true).
obey(encoding(Encoding), reader(_, _, In, Content, _)) :-
    declare_encoding(Content, In, Encoding).
obey(load(Scope, Spec, Imports), Reader) :-
    forall(brings(load(Scope, Spec, Imports), Reader, Operator),
           obey(operator(Scope, Operator), Reader)).

brings(operator(_, Operator), _, Operator).
brings(load(_, Spec, Imports), reader(Corpus, From, _, _, _), Operator) :-
    (   loaded_file(Corpus, From, Spec, File)
    ->  exported_operators(Corpus, File, Exported)
    ;   Exported = []
    ),
    imported_operator(Imports, Exported, Operator).

%!  loaded_file(+Corpus, +From, +Spec, -File) is semidet.
%
%   The file From means File by Spec. A project's own aliases, and its place in
%   library(...), are set by code that is not run. So a file that can't be found
%   otherwise is looked for in the corpus, by the end of its path.

loaded_file(Corpus, From, Spec, File) :-
    Corpus = corpus(Table, _, _),
    (   compound(Spec),
        compound_name_arity(Spec, _, 1)         % an alias means the same from any file
    ->  remembered(Table, alias(Spec), Found, findall(Path, once(resolve(Corpus, '.', Spec, Path)), Found)),
        Found = [File]
    ;   once(resolve(Corpus, From, Spec, File))
    ).

%!  remembered(+Trie, +Key, -Value, :Goal) is det.
%
%   Goal binds Value, unless Trie has it. Threads that ask at once must find the
%   same value, and only the first stores it.

:- meta_predicate remembered(+, +, -, 0).

remembered(Trie, Key, Value, Goal) :-
    (   trie_lookup(Trie, Key, Value)
    ->  true
    ;   once(Goal),
        with_mutex(generalize_clones_memory,
                   ( trie_lookup(Trie, Key, _) -> true ; trie_insert(Trie, Key, Value) ))
    ).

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
    file_base_name(Ending, Name),
    findall(Found,
            ( trie_gen(Table, file(Name, Found), _),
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
    (   Read = term(_, Term, _),
        directive(Term, Directive)
    ->  ( declaration(Directive, module(_)) -> Scope = exported ; Scope = Scope0 ),
        findall(Operator, passed_on(Directive, Reader, Scope, Operator), Found),
        append(Found, More, Operators),
        exports(Reader, Scope, More)
    ;   Read = term(_, Term, _),
        ( Term == end_of_file ; Scope0 == exported )
    ->  Operators = []
    ;   exports(Reader, Scope0, Operators)
    ).

passed_on(Directive, Reader, Scope, Operator) :-
    declaration(Directive, Declaration),
    (   Declaration = encoding(_)
    ->  obey(Declaration, Reader),
        fail
    ;   ( Declaration = operator(Scope, _) ; Declaration = load(Scope, _, _) ),
        brings(Declaration, Reader, Operator),
        obey(operator(Scope, Operator), Reader)
    ).
