:- module(generalize_progress, []).
:- use_module(library(debug), [debug/3]).

/** <module> Reports on a long search */

:- public report_progress/3.

%!  report_progress(+Seconds, +Best, +Bound) is det.
%
%   The core calls this after two seconds of search, and whenever the time
%   has doubled.

report_progress(Seconds, Best, Bound) :-
    debug(generalize(progress), 'after ~1f s: best ~d, bound ~d', [Seconds, Best, Bound]).
