"""The injective lcg, or the lcg with the fewest variables, by OR-Tools' CP-SAT on one thread.

    cp_sat.py injective|min_vars CAP FILE

Each line of FILE is a problem: a list of [left literal, right literal, links], where a link is
[left term, right term] and becomes a variable of the generalization. For each, this prints
[optimum, seconds], with null if CAP seconds were not enough. Only the solver is timed, with the
better of its default and its full linear relaxation.
"""

import json
import sys
import time
from collections import defaultdict
from pathlib import Path

import numpy
from ortools.sat.python import cp_model
from scipy.optimize import linear_sum_assignment

Candidate = tuple[int, int, list[tuple[int, int]]]
LINEARIZATION_LEVELS = (2, 1)


def most_pairs(candidates: list[Candidate]) -> int:
    size = 1 + max((max(left, right) for left, right, _ in candidates), default=0)
    allowed = numpy.zeros((size, size))
    for left, right, _ in candidates:
        allowed[left, right] = 1
    return int(allowed[linear_sum_assignment(allowed, maximize=True)].sum())


def build(problem: str, candidates: list[Candidate]) -> cp_model.CpModel:
    model = cp_model.CpModel()
    pairs = []
    links: dict[tuple[int, int], cp_model.IntVar] = {}
    at_literal = defaultdict(list)
    needing = defaultdict(list)
    for left, right, needs in candidates:
        pair = model.NewBoolVar("")
        pairs.append(pair)
        for literal in ((0, left), (1, right)):
            at_literal[literal].append(pair)
            for one, other in {(one, other) for one, other in needs}:
                needing[literal, (one, other)].append(pair)
    for rivals in at_literal.values():
        model.AddAtMostOne(rivals)
    # A literal has one partner, so its pairs may be summed: much tighter than one rule for each.
    for (_, link), users in needing.items():
        if link not in links:
            links[link] = model.NewBoolVar("")
        model.AddAtMostOne([*users, links[link].Not()])
    if problem == "injective":
        at_term = defaultdict(list)
        for link, variable in links.items():
            for side, term in enumerate(link):
                at_term[side, term].append(variable)
        for rivals in at_term.values():
            model.AddAtMostOne(rivals)
        model.Maximize(sum(pairs))
    else:
        model.Add(sum(pairs) == most_pairs(candidates))
        model.Minimize(sum(links.values()))
    return model


def solve(model: cp_model.CpModel, cap: float) -> tuple[int | None, float]:
    optimum = None
    for level in LINEARIZATION_LEVELS:
        solver = cp_model.CpSolver()
        solver.parameters.num_workers = 1
        solver.parameters.linearization_level = level
        solver.parameters.max_time_in_seconds = cap
        start = time.process_time()
        if solver.Solve(model) == cp_model.OPTIMAL:
            # Only a faster run matters, so this one caps the next.
            optimum, cap = round(solver.ObjectiveValue()), min(cap, time.process_time() - start)
    return optimum, cap


def main(problem: str, cap: float, path: str) -> None:
    for line in Path(path).read_text().splitlines():
        print(json.dumps(solve(build(problem, json.loads(line)), cap)), flush=True)


if __name__ == "__main__":
    main(sys.argv[1], float(sys.argv[2]), sys.argv[3])
