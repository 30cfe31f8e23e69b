:- module(generalize_messages, []).
:- use_module(library(lists), [append/3]).

/** <module> How the pack's errors read

An error from the core is error(Formal, context(generalize:Name/Arity, Advice)),
where Advice is a sentence that says what to change. The term at fault may be
huge or cyclic, so only its top is shown.
*/

:- multifile prolog:message//1.

prolog:message(error(Formal, Context)) -->
    { subsumes_term(context(generalize:_, _), Context),
      Context = context(_:Indicator, Advice),
      atom(Advice)
    },
    [ '~q: '-[Indicator] ],
    formal(Formal),
    [ nl, '~w.'-[Advice] ].

formal(instantiation_error) -->
    [ 'Arguments are not sufficiently instantiated.' ].
formal(type_error(Type, Culprit)) -->
    [ 'Type error: ~w expected, found '-[Type] ],
    culprit(Culprit).
formal(domain_error(Domain, Culprit)) -->
    [ 'Domain error: ~w expected, found '-[Domain] ],
    culprit(Culprit).
formal(resource_error(Resource)) -->
    [ 'Not enough resources: ~w.'-[Resource] ].

culprit(Term) -->
    { outline(4, Term, Outline) },
    [ '~W'-[Outline, [quoted(true), spacing(next_argument), priority(999), max_depth(8)]] ].

% write_term/2's max_depth alone bounds neither the arity nor the work on cycles.
outline(Depth, Term, Outline) :-
    (   var(Term)
    ->  true
    ;   atomic(Term)
    ->  Outline = Term
    ;   ( Depth =:= 0 ; is_dict(Term) )
    ->  Outline = '...'
    ;   compound_name_arity(Term, Name, Arity),
        Shown is min(Arity, 6),
        Below is Depth - 1,
        findall(Arg, ( between(1, Shown, I), arg(I, Term, Sub), outline(Below, Sub, Arg) ), Args),
        (   Shown < Arity
        ->  append(Args, ['...'], All)
        ;   All = Args
        ),
        compound_name_arguments(Outline, Name, All)
    ).
