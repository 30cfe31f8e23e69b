:- module(generalize_messages,
          [ refuse/3,                   % +Indicator, +Formal, +Advice
            require_type/4,             % +Indicator, +Type, +Value, +Advice
            pack_module/1               % +Module
          ]).
:- use_module(abridge, [abridged/3]).
:- use_module(hints, []).
:- use_module(library(apply), [exclude/3]).
:- use_module(library(error), [must_be/2]).
:- use_module(library(lists), [append/3, member/2]).
:- autoload(library(prolog_stack), [print_prolog_backtrace/2]).

/** <module> How the pack's errors and warnings read

An error of the pack is error(Formal, context(generalize:Name/Arity, Advice)),
where Advice is a sentence that says what to change. The term at fault may be
huge or cyclic, so only its start is shown.
*/

%!  refuse(+Indicator, +Formal, +Advice:atom) is det.
%
%   Throws an error of the public predicate Indicator.

refuse(Indicator, Formal, Advice) :-
    throw(error(Formal, context(generalize:Indicator, Advice))),
    fail.                       % keeps this frame in a backtrace, for raised_by_pack/1

%!  require_type(+Indicator, +Type, +Value, +Advice:atom) is det.
%
%   As must_be/2, with an error of the pack.

require_type(Indicator, Type, Value, Advice) :-
    catch(must_be(Type, Value), error(Formal, _), refuse(Indicator, Formal, Advice)).

%!  pack_module(+Module:atom) is semidet.

pack_module(Module) :-
    ( Module == generalize -> true ; sub_atom(Module, 0, _, _, generalize_) ).

:- multifile prolog:message//1, prolog:message//2.

prolog:message(error(Formal, Context)) -->
    { subsumes_term(context(generalize:_, _), Context),
      Context = context(_:Indicator, Advice),
      atom(Advice),
      nonvar(Formal)
    },
    [ '~q: '-[Indicator] ],
    advised(Formal, Advice).

% When nothing catches an error, library(prolog_stack) puts a backtrace in place of the predicate.
% Its rule for those may be loaded before ours, but a rule that takes the language is tried first.
prolog:message(_Language, error(Formal, Context)) -->
    { subsumes_term(context(prolog_stack([_|_]), _), Context),
      Context = context(prolog_stack(Frames), Advice),
      atom(Advice),
      nonvar(Formal),
      raised_by_pack(Frames),
      once(( append(Inner, [Toplevel|_], Frames), frame_module(Toplevel, '$toplevel')
           ; Inner = Frames
           )),
      exclude(is_internal, Inner, Callers)
    },
    advised(Formal, Advice),
    callers(Callers).

raised_by_pack([First|Frames]) :-
    (   frame_module(First, generalize_core)
    ->  true
    ;   Frames = [frame(_, _, Goal)|_],
        subsumes_term(generalize_messages:refuse(_, _, _), Goal)
    ).

is_internal(Frame) :-
    frame_module(Frame, Module),
    (   pack_module(Module)
    ->  true
    ;   module_property(Module, class(Class)),
        memberchk(Class, [system, library])
    ).

frame_module(frame(_, Where, Goal), Module) :-
    (   member(Term, [Goal, Where]),
        nonvar(Term),
        ( Term = Found:_ ; Term = foreign(Found:_) ; Term = pred_line(Found:_, _) )
    ->  Module = Found
    ;   Where = clause(Clause, _),
        clause_property(Clause, predicate(Found:_))
    ->  Module = Found
    ;   Module = system
    ).

callers([]) --> !.
callers(Frames) -->
    { with_output_to(string(Text), print_prolog_backtrace(current_output, Frames)),
      split_string(Text, "\n", "\n", Lines)
    },
    [ nl, 'In:' ],
    lines(Lines).

lines([]) --> [].
lines([Line|Lines]) --> [ nl, '~w'-[Line] ], lines(Lines).

advised(Formal, Advice) -->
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
formal(existence_error(_, Culprit)) -->
    [ 'Not found: ' ],
    culprit(Culprit).
formal(resource_error(Resource)) -->
    [ 'Not enough resources: ~w.'-[Resource] ].

culprit(Term) -->
    { abridged(Term, 16, Short),
      copy_term_nat(Short, Copy),
      numbervars(Copy, 0, _, [singletons(true)])
    },
    [ '~W'-[Copy, [quoted(true), numbervars(true), spacing(next_argument), priority(999)]] ].
