:- module(generalize_clones_quotations,
          [ spell_out/1                 % +Quotation
          ]).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(occurs), [contains_var/2]).

/** <module> Quasi quotations as terms that can be compared */

%!  spell_out(+Quotation) is det.
%
%   Quotation is as the option quasi_quotations/1 of read_term/2 gives it. Binds
%   the variable that stands for it to its syntax and its words. A word that
%   names a variable of the syntax is that variable, so that renaming it makes no
%   difference.

spell_out(quasi_quotation(Syntax, Codes, Names, '$quotation'(Syntax, Terms))) :-
    phrase(words(Words), Codes),
    maplist(word_term(Syntax, Names), Words, Terms).

word_term(Syntax, Names, Word, Term) :-
    (   memberchk(Word = Variable, Names),
        contains_var(Variable, Syntax)
    ->  Term = Variable
    ;   Term = Word
    ).

words(Words) -->
    (   [Code]
    ->  ( { code_type(Code, csym) } -> rest_of_word(Rest) ; { Rest = [] } ),
        { atom_codes(Word, [Code|Rest]), Words = [Word|More] },
        words(More)
    ;   { Words = [] }
    ).

rest_of_word(Codes) -->
    (   [Code], { code_type(Code, csym) }
    ->  { Codes = [Code|More] },
        rest_of_word(More)
    ;   { Codes = [] }
    ).
