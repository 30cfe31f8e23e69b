:- module(generalize_abridge,
          [ abridged/3                  % +Term, +Size, -Short
          ]).
:- use_module(library(pairs), [pairs_keys_values/3]).

/** <module> Cuts a term down to what can be printed

The max_depth option of write_term/2 bounds neither the arity, nor the length of
text or numbers, nor the work on terms that are cyclic or share subterms.
*/

%!  abridged(+Term, +Size:nonneg, -Short) is det.
%
%   Short has about the first Size subterms of Term, with `...` for the rest.

abridged(Term, Size, Short) :-
    abridged(Term, Short, Size, _).

abridged(Term, Short, Size0, Size) :-
    Size1 is Size0 - 1,
    (   \+ compound(Term)
    ->  abridged_text(Term, Short),
        Size = Size1
    ;   Size0 =< 0
    ->  Short = '...',
        Size = Size0
    ;   is_dict(Term)
    ->  dict_pairs(Term, Tag, Pairs),
        pairs_keys_values(Pairs, Keys, Values),
        compound_name_arguments(Row, values, Values),
        arguments(1, Row, Kept, Size1, Size),
        same_keys(Kept, Keys, KeptPairs),
        dict_pairs(Short, Tag, KeptPairs)
    ;   compound_name_arity(Term, Whole, _),
        abridged_text(Whole, Name),
        arguments(1, Term, Kept, Size1, Size),
        compound_name_arguments(Short, Name, Kept)
    ).

% The second argument is always written, so that operators and lists stay what they are.
arguments(I, Term, Kept, Size0, Size) :-
    (   arg(I, Term, Argument)
    ->  (   Size0 =< 0, I > 2
        ->  Kept = ['...'],
            Size = Size0
        ;   Kept = [Short|More],
            abridged(Argument, Short, Size0, Size1),
            Next is I + 1,
            arguments(Next, Term, More, Size1, Size)
        )
    ;   Kept = [],
        Size = Size0
    ).

same_keys([], _, []).
same_keys([Value|Values], [Key|Keys], [Key-Value|Pairs]) :-
    same_keys(Values, Keys, Pairs).

abridged_text(Term, Short) :-
    (   ( atom(Term) ; string(Term) ),
        atom_length(Term, Length),
        Length > 400
    ->  sub_string(Term, 0, 200, _, Start),
        (   atom(Term)
        ->  atom_concat(Start, '...', Short)
        ;   string_concat(Start, "...", Short)
        )
    ;   rational(Term, Numerator, Denominator),
        Bits is msb(abs(Numerator) \/ Denominator) + 1,
        Bits > 1024
    ->  format(atom(Short), '<number of ~d bits>', [Bits])
    ;   Short = Term
    ).
