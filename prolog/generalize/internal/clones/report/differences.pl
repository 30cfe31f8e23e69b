:- module(generalize_clones_differences,
          [ quote_units/3,              % +Scan, +Ids, -Quotes
            compare_quotes/6            % +Settings, +Quotes1, +Quotes2, -Size, -Side1, -Side2
          ]).
:- use_module('../../../../generalize', [msg/4]).
:- use_module('../../core', []).
:- use_module('../../messages', [refuse/3]).
:- use_module('../../spans', [argument_position/3, generalized_spans/4, position_range/2]).
:- use_module('../source/literals', [clause_literals/4]).
:- use_module('../source/reader', [read_clauses/4]).
:- use_module(library(apply), [foldl/4, foldl/5, maplist/3]).
:- use_module(library(assoc), [get_assoc/3, list_to_assoc/2]).
:- use_module(library(lists), [append/2, list_to_set/2, member/2, nth1/3]).
:- use_module(library(pairs),
              [group_pairs_by_key/2, pairs_keys_values/3, pairs_values/2, transpose_pairs/2]).

/** <module> Where two clones differ, in their source text

A scan keeps no text, so the clauses to be shown are read again. Each becomes a
quote(Line, Text, Offset, Goal, Positions): Text starts at character Offset of
the file, and Positions maps each literal of Goal to the places that hold it.
*/

%!  quote_units(+Scan:dict, +Ids:list, -Quotes:assoc) is det.
%
%   Quotes maps each of the units Ids, which ascend, to the quotes of its clauses.

quote_units(Scan, Ids, Quotes) :-
    Units = Scan.units,
    findall(File-(Id-Numbers), ( member(Id, Ids), arg(Id, Units, unit(at(File, _, _), Numbers, _)) ),
            Wanted),
    group_pairs_by_key(Wanted, ByFile),
    maplist(quote_file(Scan.corpus), ByFile, Lists),
    append(Lists, Pairs),
    list_to_assoc(Pairs, Quotes).

quote_file(Corpus, File-Wanted, Pairs) :-
    pairs_keys_values(Wanted, Ids, NumberLists),
    append(NumberLists, Numbers),
    sort(Numbers, Sorted),
    findall(Number-Quote,
            ( read_clauses(Corpus, File, Sorted, Items),
              member(Item, Items),
              quote(Item, Number, Quote)
            ),
            Found),
    list_to_assoc(Found, ByNumber),
    maplist(maplist(quote_of(File, ByNumber)), NumberLists, Quotes),
    pairs_keys_values(Pairs, Ids, Quotes).

quote_of(File, ByNumber, Number, quote(Line, Text, Offset, Goal, Positions)) :-
    (   get_assoc(Number, ByNumber, read(Line, Text, Offset, Placed))
    ->  pairs_values(Placed, Goal),
        transpose_pairs(Placed, ByLiteral),
        group_pairs_by_key(ByLiteral, Grouped),
        list_to_assoc(Grouped, Positions)
    ;   refuse(find_clones/3, existence_error(clause, File),
               'The file changed during the scan: run it again')
    ).

quote(clause(Number, Line, Module, Term, quote(Text, Position)), Number,
      read(Line, Text, Offset, Placed)) :-
    arg(1, Position, Offset),
    clause_literals(Term, Module, _, Literals),
    maplist(placed(Position), Literals, Placed).

placed(Clause, Path-Literal, Position-Literal) :-
    path_position(Path, Clause, Position).

path_position(root, Clause, Clause).
path_position(step(Index, Parent, Remembered), Clause, Remembered) :-
    (   nonvar(Remembered)
    ->  true
    ;   path_position(Parent, Clause, Above),
        argument_position(Index, Above, Remembered)
    ).

%!  compare_quotes(+Settings, +Quotes1, +Quotes2, -Size, -Side1:dict, -Side2:dict) is det.
%
%   Size is the number of paired literals. A side has `clauses`, each with its
%   `line`, `text` and `marks`; `only`, the text of its unpaired literals; and
%   `differs`, the text of the subterms that differ, in step with the other side.

compare_quotes(Settings, Quotes1, Quotes2, Size, Side1, Side2) :-
    maplist(arg(4), Quotes1, Goals1),
    maplist(arg(4), Quotes2, Goals2),
    match_clauses(Settings, Goals1, Goals2, Matches),
    foldl(add_size, Matches, 0, Size),
    foldl(differences(Quotes1, Quotes2), Matches, Repeated, []),
    list_to_set(Repeated, Differences),
    pairs_keys_values(Differences, Differs1, Differs2),
    side(1, Quotes1, Matches, Differs1, Side1),
    side(2, Quotes2, Matches, Differs2, Side2).

% One match(I, J, General, Pairing, Unmatched) for each pair of clauses in the best matching.
match_clauses(Settings, Goals1, Goals2, Matches) :-
    Criteria = Settings.criteria,
    (   Goals1 = [_], Goals2 = [_]
    ->  Pairs = [1-1]
    ;   generalize_core:core_match_groups(Goals1, Goals2, Pairs, Criteria)
    ),
    maplist(match(Goals1, Goals2, Criteria), Pairs, Matches).

match(Goals1, Goals2, Criteria, I-J, match(I, J, General, Pairing, Unmatched)) :-
    nth1(I, Goals1, Goal1),
    nth1(J, Goals2, Goal2),
    msg(Goal1, Goal2, General, [pairing(Pairing), unmatched(Unmatched)|Criteria]).

add_size(match(_, _, General, _, _), Size0, Size) :-
    length(General, Length),
    Size is Size0 + Length.

differences(Quotes1, Quotes2, match(I, J, General, Pairing, _)) -->
    { nth1(I, Quotes1, Quote1), nth1(J, Quotes2, Quote2) },
    foldl(literal_differences(Quote1, Quote2), General, Pairing).

literal_differences(Quote1, Quote2, General, Literal1-Literal2) -->
    { once(differing_ranges(Quote1, General, Literal1, Literal2, Ranges1)),
      once(differing_ranges(Quote2, General, Literal2, Literal1, Ranges2))
    },
    foldl(difference(Quote1, Quote2), Ranges1, Ranges2).

difference(Quote1, Quote2, Range1, Range2) -->
    { excerpt(Quote1, Range1, Text1), excerpt(Quote2, Range2, Text2) },
    [Text1-Text2].

% One answer for each place of Literal. A variable against a variable is no difference.
differing_ranges(Quote, General, Literal, Other, Ranges) :-
    literal_position(Quote, Literal, Position),
    (   Literal =@= Other
    ->  Ranges = []
    ;   maplist(unsigned, [General, Literal, Other], [Plain, Ours, Theirs]),
        generalized_spans(Plain, Ours, Position, OurSpans),
        generalized_spans(Plain, Theirs, Position, TheirSpans),
        foldl(differing_range, OurSpans, TheirSpans, Ranges, [])
    ).

differing_range(Ours-Range, Theirs-_) -->
    ( { Ours =@= Theirs } -> [] ; [Range] ).

% The position of a negated literal is that of the goal inside.
unsigned(Literal, Plain) :-
    ( Literal = (\+ Inner) -> Plain = Inner ; Plain = Literal ).

literal_position(quote(_, _, _, _, Positions), Literal, Position) :-
    get_assoc(Literal, Positions, Places),
    member(Position, Places).

excerpt(quote(_, Text, Offset, _, _), From-To, Excerpt) :-
    Start is From - Offset,
    Length is To - From,
    sub_string(Text, Start, Length, _, Source),
    normalize_space(string(Excerpt), Source).

side(Side, Quotes, Matches, Differs, side{clauses: Clauses, differs: Differs, only: Only}) :-
    foldl(marked_clause(Side, Matches), Quotes, Clauses, 1-Only, _-[]).

marked_clause(Side, Matches, Quote, clause{line: Line, text: Text, marks: Marks},
              Number-Only, Next-MoreOnly) :-
    Next is Number + 1,
    Quote = quote(Line, Text, Offset, Goal, _),
    Match = match(_, _, General, Pairing, Unmatched),
    arg(Side, Match, Number),
    (   memberchk(Match, Matches)
    ->  nth1(Side, Unmatched, Unpaired),
        pairs_keys_values(Paired, General, Pairing)
    ;   list_to_set(Goal, Unpaired),
        Paired = []
    ),
    foldl(unpaired_text(Quote), Unpaired, Only, MoreOnly),
    findall(mark{kind: Kind, start: Start, end: End},
            ( mark(Side, Quote, Paired, Unpaired, Kind, From-To),
              Start is From - Offset,
              End is To - Offset
            ),
            Unsorted),
    sort(start, @=<, Unsorted, Marks).

unpaired_text(Quote, Literal) -->
    { once(literal_position(Quote, Literal, Position)),
      position_range(Position, Range),
      excerpt(Quote, Range, Plain),
      ( Literal = (\+ _) -> string_concat("\\+ ", Plain, Text) ; Text = Plain )
    },
    [Text].

mark(_, Quote, _, Unpaired, "only", Range) :-
    member(Literal, Unpaired),
    literal_position(Quote, Literal, Position),
    position_range(Position, Range).
mark(Side, Quote, Paired, _, "differs", Range) :-
    member(General-Pair, Paired),
    arg(Side, Pair, Literal),
    Opposite is 3 - Side,
    arg(Opposite, Pair, Other),
    differing_ranges(Quote, General, Literal, Other, Ranges),
    member(Range, Ranges).
