:- module(bench_python_peers,
          [ python/2,                   % +Options, -Python
            cp_sat/5,                   % +Python, +Problem, +Cap, +Cases, -Results
            cp_sat_tuples/5,            % +Python, +Problem, +Cap, +Groups, -Results
            rascal/4,                   % +Python, +Cap, +Cases, -Results
            find_mcs/5,                 % +Python, +Cap, +Threshold, +Groups, -Results
            nci_molecules/3,            % +Python, +Count, -Molecules
            drug_like_molecules/3       % +Python, -Set, -Molecules
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(option)).
:- use_module(peers).

/** <module> OR-Tools' CP-SAT and RDKit's RASCAL and FindMCS

One process solves a list of cases, on one thread, and times only the solver.
A result is Optimum-Seconds, where Optimum may be `unfinished`. Both ways, the
data are lines that JSON and Prolog read alike.
*/

%!  python(+Options:list, -Python) is semidet.
%
%   The program of the option python(Python), which must have RDKit and
%   OR-Tools. Says so and fails without that option.

python(Options, Python) :-
    (   option(python(Python), Options)
    ->  true
    ;   format('- (rows against RDKit and OR-Tools skipped: give --python=PROGRAM)~n'),
        fail
    ).

%!  cp_sat(+Python, +Problem, +Cap, +Cases:list(pair), -Results:list(pair)) is det.
%
%   For each pair of goals, the size of the lcg if Problem is `injective`, or
%   its fewest variables if it is `min_vars`. The arguments of the literals
%   are variables.

cp_sat(Python, Problem, Cap, Cases, Results) :-
    maplist(candidates, Cases, Inputs),
    results(Python, 'cp_sat.py', [Problem, Cap], Inputs, Results).

candidates(Goals, Candidates) :-
    copy_term(Goals, Left-Right),
    term_variables(Left-Right, Variables),
    foldl(count, Variables, 0, _),
    findall([I, J, Links],
            ( nth0(I, Left, A),
              nth0(J, Right, B),
              A =.. [Name|Xs],
              B =.. [Name|Ys],
              maplist(link, Xs, Ys, Links)
            ),
            Candidates).

count(Number, Number, Next) :-
    Next is Number + 1.

link(X, Y, [X, Y]).

%!  cp_sat_tuples(+Python, +Problem, +Cap, +Groups:list(list), -Results:list(pair)) is det.
%
%   As cp_sat/5, for lists of goals whose literals are any terms.

cp_sat_tuples(Python, Problem, Cap, Groups, Results) :-
    maplist(numbered_group, Groups, Inputs),
    results(Python, 'cp_sat_tuples.py', [Problem, Cap], Inputs, Results).

numbered_group(Goals, Numbered) :-
    copy_term(Goals, Copy),
    term_variables(Copy, Variables),
    foldl(mark_variable, Variables, -1, _),
    foldl(foldl(numbered_term), Copy, Numbered, [], _).

mark_variable('$variable'(Number), Number, Next) :-
    Next is Number - 1.

% A term is the number of its symbol, which is negative for a variable, and then its arguments.
numbered_term('$variable'(Number), [Number], Symbols, Symbols) :-
    !.
numbered_term(Term, [Number|Numbered], Symbols0, Symbols) :-
    ( compound(Term) -> compound_name_arguments(Term, Name, Arguments), length(Arguments, Arity) ; Name = Term, Arguments = [], Arity = none ),
    (   nth0(Number, Symbols0, Name/Arity)
    ->  Symbols1 = Symbols0
    ;   length(Symbols0, Number),
        append(Symbols0, [Name/Arity], Symbols1)
    ),
    foldl(numbered_term, Arguments, Numbered, Symbols1, Symbols).

%!  rascal(+Python, +Cap:integer, +Cases:list(pair), -Results:list(pair)) is det.
%
%   For each pair of molecules, the most bonds that they have in common. A
%   molecule is a list of [Atom1, Atom2, Element1, Element2, Order], with
%   numbers for atoms, strings for elements, and 7 for an aromatic bond.

rascal(Python, Cap, Cases, Results) :-
    findall([Left, Right], member(Left-Right, Cases), Inputs),
    results(Python, 'rascal.py', [solve, Cap], Inputs, Results).

%!  find_mcs(+Python, +Cap:integer, +Threshold:number, +Groups:list(list), -Results:list(pair)) is det.
%
%   For each group of molecules, the most bonds of a connected substructure
%   that the fraction Threshold of them have.

find_mcs(Python, Cap, Threshold, Groups, Results) :-
    results(Python, 'find_mcs.py', [solve, Cap, Threshold], Groups, Results).

%!  drug_like_molecules(+Python, -Set:atom, -Molecules:list(list)) is multi.
%
%   Each of six sets that RDKit ships. The first two are series of
%   analogues, and the last is diverse.

drug_like_molecules(Python, Set, Molecules) :-
    member(Set-File, [ chembl2321810-'FreeWilson/data/CHEMBL2321810.smi',
                       cmet-'FreeWilson/data/cmet_ligands.sdf',
                       egfr-'PBF/testData/egfr.sdf',
                       cdk2-'Fastcluster/cdk2.smi',
                       chembl11265-'fraggle/data/ChEMBL_11265_actives.smi',
                       zinc-'SA_Score/data/zim.100.txt'
                     ]),
    printed_terms(Python, 'find_mcs.py', [read, File], [], Molecules).

%!  nci_molecules(+Python, +Count, -Molecules:list(list)) is det.
%
%   Those that RDKit can read among the first Count of its NCI sample.

nci_molecules(Python, Count, Molecules) :-
    printed_terms(Python, 'rascal.py', [sample, Count], [], Molecules).

results(Python, Script, Arguments, Inputs, Results) :-
    printed_terms(Python, Script, Arguments, Inputs, Lines),
    (   maplist(result, Inputs, Lines, Results)
    ->  true
    ;   throw(error(format('~w did not answer every case: does ~w have its packages?', [Script, Python]), _))
    ).

result(_, [Printed, Seconds], Optimum-Seconds) :-
    (   Printed == null
    ->  Optimum = unfinished
    ;   Optimum = Printed
    ).

% The scripts cap each case themselves.
printed_terms(Python, Script, Arguments, Inputs, Terms) :-
    peer_file(Script, File),
    run_peer(Python, [File|Arguments], forall(member(Input, Inputs), format('~q~n', [Input])), 3600, Output, _),
    split_string(Output, "\n", "", Lines),
    exclude(==(""), Lines, Filled),
    maplist(term_string, Terms, Filled).
