:- module(reference, [write_reference/0]).
:- use_module(library(doc_files), [doc_save/2]).
:- use_module(library(filesex), [make_directory_path/1]).
:- use_module(library(lists), [member/2]).
:- use_module(library(pldoc), [doc_collect/1]).
:- use_module(library(pldoc/doc_process), [doc_comment/4]).

%!  write_reference is det.

write_reference :-
    doc_collect(true),
    expand_file_name('prolog/generalize/*.pl', Sublibraries),
    Libraries = ['prolog/generalize.pl'|Sublibraries],
    forall(member(Library, Libraries), use_module(Library, [])),
    forall(undocumented(Export), print_message(warning, format('~q has no PlDoc', [Export]))),
    make_directory_path('out/reference'),
    absolute_file_name(prolog, Root, [file_type(directory)]),
    forall(( member(Library, Libraries), absolute_file_name(Library, File) ),
           doc_save(File, [source_root(Root), doc_root('out/reference')])).

undocumented(Module:Name/Arity) :-
    module_property(Module, exports(Exports)),
    sub_atom(Module, 0, _, _, generalize),
    member(Name/Arity, Exports),
    functor(Head, Name, Arity),
    \+ predicate_property(Module:Head, imported_from(_)),
    \+ doc_comment(Module:Name/Arity, _, _, _),
    \+ ( Arity >= 2, Short is Arity - 2, doc_comment(Module:Name//Short, _, _, _) ).
