"""As cp_sat.py, for any number of goals with nested terms.

    cp_sat_tuples.py injective|min_vars CAP FILE

Each line of FILE is a list of goals. A term is a list: the number of its symbol, which is negative
for a variable, and then its arguments. The model has a choice for each tuple of literals, and for
each tuple of subterms, which is cut or expanded.
"""

import itertools
import json
import sys
from collections import defaultdict
from pathlib import Path
from typing import Any

from cp_sat import solve
from ortools.sat.python import cp_model

Term = tuple[Any, ...]
Site = tuple[Term, ...]


def frozen(term: list[Any]) -> Term:
    return (term[0], *map(frozen, term[1:]))


def is_ground(term: Term) -> bool:
    return bool(term[0] >= 0) and all(map(is_ground, term[1:]))


def sites_below(site: Site) -> set[Site]:
    """One ground term of all goals stays as it is, and so needs no choice."""
    below = zip(*(term[1:] for term in site), strict=True)
    return {one for one in below if len(set(one)) > 1 or not is_ground(one[0])}


class Builder:
    def __init__(self) -> None:
        self.model = cp_model.CpModel()
        self.covers: dict[Site, cp_model.IntVar] = {}
        self.cuts: dict[Site, cp_model.IntVar] = {}

    def cover(self, site: Site) -> cp_model.IntVar:
        """True only if the site is cut or expanded."""
        if site not in self.covers:
            self.covers[site] = self.cuts[site] = self.model.NewBoolVar("")
            if site[0][0] >= 0 and all(term[0] == site[0][0] for term in site):
                covered = self.covers[site] = self.model.NewBoolVar("")
                for child in sites_below(site):
                    self.model.AddBoolOr([covered.Not(), self.cuts[site], self.cover(child)])
        return self.covers[site]

    def build(self, problem: str, goals: list[list[Term]]) -> cp_model.CpModel:
        chosen = []
        at_literal = defaultdict(list)
        needing = defaultdict(list)
        most = 0
        for symbol in {literal[0] for literal in goals[0]}:
            members = [[literal for literal in goal if literal[0] == symbol] for goal in goals]
            most += min(map(len, members))
            for literals in itertools.product(*members):
                chosen.append(self.model.NewBoolVar(""))
                for literal in enumerate(literals):
                    at_literal[literal].append(chosen[-1])
                    for site in sites_below(literals):
                        needing[literal, site].append(chosen[-1])
        for rivals in at_literal.values():
            self.model.AddAtMostOne(rivals)
        for (_, site), users in needing.items():
            self.model.AddAtMostOne([*users, self.cover(site).Not()])
        if problem == "min_vars":
            self.model.Add(sum(chosen) == most)
            self.model.Minimize(sum(self.cuts.values()))
            return self.model
        at_term = defaultdict(list)
        for site, cut in self.cuts.items():
            for term in enumerate(site):
                at_term[term].append(cut)
        for rivals in at_term.values():
            self.model.AddAtMostOne(rivals)
        self.model.Maximize(sum(chosen))
        return self.model


def main(problem: str, cap: float, path: str) -> None:
    for line in Path(path).read_text().splitlines():
        goals = [list(map(frozen, goal)) for goal in json.loads(line)]
        print(json.dumps(solve(Builder().build(problem, goals), cap)), flush=True)


if __name__ == "__main__":
    main(sys.argv[1], float(sys.argv[2]), sys.argv[3])
