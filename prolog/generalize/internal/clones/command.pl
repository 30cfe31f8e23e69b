:- module(generalize_clones_command,
          [ clones_command/1            % +Argv
          ]).
:- use_module(compare/graph, [graph_pairs/2]).
:- use_module(compare/scan, [scan/4]).
:- use_module(report/report, [scan_report/3]).
:- use_module(report/text, [write_text_report/1]).
:- use_module(settings, [clone_option/5, clone_settings/2, option_type/2]).
:- use_module(source/files, [has_prolog_extension/1]).
:- autoload('report/html', [write_html_report/1]).
:- autoload('report/merge', [merge_shards/3]).
:- autoload('report/sarif', [sarif_log/3]).
:- autoload('source/stored', [write_json/1]).
:- autoload(library(readutil), [read_file_to_terms/3]).
:- use_module(library(apply), [exclude/3, maplist/3]).
:- use_module(library(lists), [member/2, reverse/2]).
:- use_module(library(main), [argv_options/4]).
:- use_module(library(option), [option/2]).

/** <module> The command line of app/clones.pl */

% For library(main).
opt_type(Flag, Name, FlagType) :-
    clone_option(Name, _, _, _, _),
    ( Flag = Name ; Name == output, Flag = o ),
    option_type(Name, Type),
    flag_type(Type, FlagType).

flag_type(Type, FlagType) :-
    (   memberchk(Type-Found, [ any-term, shard-term, positive_integer-natural, pattern-atom,
                                path-file ])
    ->  FlagType = Found
    ;   FlagType = Type
    ).

opt_help(help(header), "Finds near copies in Prolog source, which it reads and never runs.").
opt_help(help(usage),  " [options] FILE_OR_FOLDER ...").
opt_help(help(footer), "Exit status: 0 for no clones, 1 for clones, 2 for an error.").
opt_help(Name, Help) :-
    clone_option(Name, _, Default, _, Text),
    (   memberchk(Default, [none, false, []])
    ->  Help = Text
    ;   format(string(Help), '~w (~w)', [Text, Default])
    ).

opt_meta(Name, Meta) :-
    clone_option(Name, _, _, Meta, _),
    Meta \== (-).

%!  clones_command(+Argv:list(atom)) is det.
%
%   Runs the command, and halts with its exit status.

clones_command(Argv) :-
    on_signal(int, _, interrupted),
    catch(on_signal(pipe, _, default), error(_, _), true),      % `| head` is no error
    lift_stack_limit,
    widen_locale,
    catch(( run(Argv, Status) -> true ; throw(generalize(damaged_input)) ), Error,
          ( clear_progress, print_message(error, Error), Status = 2 )),
    halt(Status).

% The default of 1 GiB is too little for a large corpus. One set by swipl --stack-limit is kept.
lift_stack_limit :-
    (   current_prolog_flag(stack_limit, 0x40000000),
        current_prolog_flag(address_bits, 64)
    ->  set_prolog_flag(stack_limit, 0x400000000)
    ;   true
    ).

% Containers often set no locale, and then a folder with one name beyond ASCII can't be listed.
widen_locale :-
    (   setlocale(ctype, Locale, _),
        memberchk(Locale, ['C', 'POSIX'])
    ->  catch(setlocale(ctype, _, 'C.UTF-8'), error(_, _), true)
    ;   true
    ).

interrupted(_Signal) :-
    clear_progress,
    halt(130).

run(Argv, 0) :-
    member(Help, ['--help', '-h', '-?']),
    memberchk(Help, Argv),
    !,
    phrase(prolog:message(opt_usage(generalize_clones_command)), Usage),
    maplist(with_dashes, Usage, Lines),
    print_message_lines(user_output, '', Lines).
run(Argv, Status) :-
    argv_options(Argv, Paths, Given, []),
    reverse(Given, Options),                    % the last of two wins
    (   option(version(true), Options)
    ->  pack_version(Version),
        format('generalize ~w~n', [Version]),
        Status = 0
    ;   Paths == []
    ->  throw(generalize(no_paths))
    ;   run(Paths, Options, Status)
    ).

run(Paths, Options, Status) :-
    require_writable(Options),
    exclude(is_about_output, Options, Search),
    report(Paths, Search, Options, Report, Graph),
    clear_progress,
    output_format(Options, Format),
    with_report_output(Options, Format, write_report(Format, Report, Graph)),
    (   ( Report.families == [] ; option(exit_zero(true), Options) ; option(shard(_), Options) )
    ->  Status = 0
    ;   Status = 1
    ).

pack_version(Version) :-
    module_property(generalize_clones_command, file(Here)),
    absolute_file_name('../../../../pack.pl', File, [relative_to(Here)]),
    read_file_to_terms(File, Terms, []),
    memberchk(version(Version), Terms).

% library(main) accepts --min-size, but would print --min_size.
with_dashes(Element, Dashed) :-
    (   Element = ansi(Style, '--~w', [Name])
    ->  dashed(Name, Flag),
        Dashed = ansi(Style, '--~w', [Flag])
    ;   Dashed = Element
    ).

dashed(Name, Flag) :-
    atomic_list_concat(Words, '_', Name),
    atomic_list_concat(Words, -, Flag).

is_about_output(Option) :-
    functor(Option, Name, 1),
    clone_option(Name, command(_), _, _, _).

report(Paths, Search, Options, Report, Graph) :-
    option(merge(true), Options),
    !,
    (   Search = [Option|_]
    ->  functor(Option, Name, _),
        dashed(Name, Flag),
        throw(generalize(not_with_merge(Flag)))
    ;   merge_shards(Paths, Report, Graph)
    ).
report(Paths, Search, _, Report, Graph) :-
    clone_settings(Search, Settings),
    scan(Paths, Settings, show_progress, Scan),
    require_source(Paths, Scan),
    show_progress(reporting, 1),
    Graph = Scan.graph,
    scan_report(Settings, Scan, Report).

% A run that read nothing must not pass for one that found nothing. Files of nothing but
% directives, as a commit hook may give, were read.
require_source(Paths, Scan) :-
    _{files: Files, counts: Counts, unread: Unread} :< Scan,
    (   Files == []
    ->  throw(generalize(no_files(Paths)))
    ;   member(counts(Clauses, Ignored, Directives), Counts),
        ( Clauses > 0 ; Ignored \== 0 ; Directives > 0, Unread == [] )
    ->  true
    ;   throw(generalize(no_clauses))
    ).

% Before the scan, so that a long run is not lost. A slip such as `-o *.pl` must not cost a source.
require_writable(Options) :-
    (   option(output(File), Options)
    ->  (   exists_file(File),
            has_prolog_extension(File)
        ->  throw(generalize(would_overwrite('source file', File)))
        ;   member(baseline(Baseline), Options),
            same_file(Baseline, File)
        ->  throw(generalize(would_overwrite(baseline, File)))
        ;   access_file(File, write),
            \+ exists_directory(File)
        ->  true
        ;   throw(generalize(cannot_write(File)))
        )
    ;   true
    ).

output_format(Options, Format) :-
    (   option(format(Format), Options)
    ->  true
    ;   option(output(File), Options),
        file_name_extension(_, Extension, File),
        downcase_atom(Extension, Ending),
        memberchk(Ending-Format, [json-json, html-html, htm-html, sarif-sarif])
    ->  true
    ;   option(shard(_), Options)
    ->  Format = json
    ;   Format = text
    ).

:- meta_predicate with_report_output(+, +, 0).

with_report_output(Options, Format, Goal) :-
    (   option(output(File), Options)
    ->  setup_call_cleanup(( open(File, write, Out, [encoding(utf8)]), set_output(Out) ),
                           Goal, close(Out))
    ;   ( Format == text -> true ; set_stream(user_output, encoding(utf8)) ),
        set_stream(user_output, buffer(full)),
        call(Goal),
        flush_output
    ).

write_report(text, Report, _) :-
    write_text_report(Report).
write_report(html, Report, _) :-
    write_html_report(Report).
write_report(json, Report, Graph) :-
    graph_pairs(Graph, Pairs),
    write_json(Report.put(pairs, Pairs)).
write_report(sarif, Report, _) :-
    pack_version(Version),
    sarif_log(Report, Version, Log),
    write_json(Log).

show_progress(Stage, Share) :-
    (   stream_property(user_error, tty(true))
    ->  Filled is round(30 * Share),
        Empty is 30 - Filled,
        Percent is round(100 * Share),
        format(user_error, '\r\e[K[~*c~*c] ~d% ~w', [Filled, 0'#, Empty, 0'., Percent, Stage]),
        flush_output(user_error),
        flag(generalize_progress_bar, _, shown)
    ;   true
    ).

clear_progress :-
    (   flag(generalize_progress_bar, shown, 0)
    ->  format(user_error, '\r\e[K', []),
        set_stream(user_error, line_position(0))
    ;   true
    ).

:- multifile user:message_hook/3, prolog:message//1.

user:message_hook(generalize(_), warning, _) :-
    clear_progress,
    fail.

prolog:message(generalize(no_paths)) -->
    [ 'Name at least one file or folder. --help lists the options.' ].
prolog:message(generalize(no_files(Paths))) -->
    { atomic_list_concat(Paths, ', ', List) },
    [ 'No Prolog file was found in ~w: check the paths, and what is excluded.'-[List] ].
prolog:message(generalize(no_clauses)) -->
    [ 'No clause could be read: check that the files hold Prolog source.' ].
prolog:message(generalize(not_with_merge(Name))) -->
    [ '--~w has no effect on --merge: give it to the shards.'-[Name] ].
prolog:message(generalize(would_overwrite(What, File))) -->
    [ 'The report would overwrite the ~w ~w: choose another --output.'-[What, File] ].
prolog:message(generalize(cannot_write(File))) -->
    [ 'The report can\'t be written to ~w: choose another --output.'-[File] ].
prolog:message(generalize(damaged_input)) -->
    [ 'An input is damaged, or changed during the run: make it again.' ].
