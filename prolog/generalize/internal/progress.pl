:- module(generalize_progress, []).
:- use_module(messages, [pack_module/1]).

/** <module> Reports on a long search, to a user who typed it at the toplevel

A program that calls the pack stays silent, wherever it was started. The stack
alone can't tell the two apart, because a program's last call leaves no frame.
So the query must also name the predicate that is running.
*/

:- public report_progress/3.

% The names of the pack's predicates that the current query calls.
:- thread_local typed/1.

:- multifile user:message_hook/3, prolog:message//1.

user:message_hook(toplevel_goal(Query, _), silent, _) :-
    retractall(typed(_)),
    forall(calls(Query, user, Name), assertz(typed(Name))),
    fail.

calls(Goal, Module, Name) :-
    callable(Goal),
    (   Goal = Other:Plain
    ->  atom(Other),
        calls(Plain, Other, Name)
    ;   current_predicate(_, Module:Goal),
        predicate_property(Module:Goal, implementation_module(Home)),
        pack_module(Home)
    ->  functor(Goal, Name, _)
    ;   current_predicate(_, Module:Goal),
        predicate_property(Module:Goal, meta_predicate(Specs)),
        arg(I, Specs, Spec),
        ( Spec == 0 ; Spec == ^ ),
        arg(I, Goal, Inner),
        calls(Inner, Module, Name)
    ).

%!  report_progress(+Seconds, ?Best, ?Bound) is det.
%
%   The core calls this after two seconds of search, and whenever the time
%   has doubled. Best and Bound are unbound for a search that has neither.

report_progress(Seconds, Best, Bound) :-
    (   typed(_),
        prolog_current_frame(Here),
        prolog_frame_attribute(Here, parent, Core),
        called_from_toplevel(Core, none, Running),
        is_typed(Running)
    ->  ( var(Best) -> Message = progress(Seconds) ; Message = progress(Seconds, Best, Bound) ),
        print_message(informational, generalize(Message))
    ;   true
    ).

% Running is the outermost of the pack's predicates. Fails on meeting a frame of a program.
called_from_toplevel(Frame, Running0, Running) :-
    prolog_frame_attribute(Frame, predicate_indicator, Indicator),
    ( Indicator = Module:Name/_ -> true ; Module = user ),
    (   Module == '$toplevel'
    ->  Running = Running0
    ;   (   pack_module(Module)
        ->  \+ compares_many(Name),
            Outer = Name
        ;   module_property(Module, class(Class)),
            memberchk(Class, [system, library]),
            Outer = Running0
        ),
        prolog_frame_attribute(Frame, parent, Parent),
        called_from_toplevel(Parent, Outer, Running)
    ).

% Their best and bound would be those of whichever pair is at hand.
compares_many(core_similar_pairs).
compares_many(core_join_groups).
compares_many(core_common_parts).
compares_many(core_match_groups).

% Of the call to lcg/4, only the frame of core_lcg/4 may be left.
is_typed(Running) :-
    typed(Name),
    ( Running == Name ; atom_concat(core_, Name, Running) ).

prolog:message(generalize(progress(Seconds))) -->
    [ 'Searching for ~0f s. To stop, press Ctrl-C and then a.'-[Seconds] ].
prolog:message(generalize(progress(Seconds, Best, Bound))) -->
    [ 'Searching for ~0f s: the best so far is ~D, and the bound is ~D.'-[Seconds, Best, Bound] ],
    ( { Best =:= Bound } -> [ ' The fewest variables are not yet known.' ] ; [] ),
    (   { Seconds < 4 }
    ->  [ nl, 'To stop, press Ctrl-C and then a. To get the best so far, add the option ',
          ansi(code, 'time_limit(Seconds)', []), '.' ]
    ;   []
    ).
