"""The maximum common edge subgraph of molecules, by RDKit's RASCAL.

A molecule is a list of bonds [atom, atom, element, element, order], where order 7 is aromatic.

    rascal.py sample COUNT     prints the first molecules of RDKit's NCI sample, one a line
    rascal.py solve CAP FILE   for each line [molecule, molecule], prints [bonds, seconds]

The bonds are null if CAP seconds were not enough. Building the molecules is not timed.
"""

import json
import sys
import time
from pathlib import Path

from rdkit import Chem, RDConfig
from rdkit.Chem import rdRascalMCES

Bond = tuple[int, int, str, str, int]

BOND_TYPES = {
    1: Chem.BondType.SINGLE,
    2: Chem.BondType.DOUBLE,
    3: Chem.BondType.TRIPLE,
    4: Chem.BondType.QUADRUPLE,
    5: Chem.BondType.QUINTUPLE,
    7: Chem.BondType.AROMATIC,
}
ORDERS = {kind: order for order, kind in BOND_TYPES.items()}
SHORT_SECONDS = 0.01


def print_bonds(molecule: Chem.Mol | None) -> None:
    if molecule is None or any(b.GetBondType() not in ORDERS for b in molecule.GetBonds()):
        return
    bonds = [
        (
            bond.GetBeginAtomIdx(),
            bond.GetEndAtomIdx(),
            bond.GetBeginAtom().GetSymbol().lower(),
            bond.GetEndAtom().GetSymbol().lower(),
            ORDERS[bond.GetBondType()],
        )
        for bond in molecule.GetBonds()
    ]
    print(json.dumps(bonds))


def sample(count: int) -> None:
    lines = (Path(RDConfig.RDDataDir) / "NCI" / "first_5K.smi").read_text().splitlines()
    for line in lines[:count]:
        print_bonds(Chem.MolFromSmiles(line.split()[0]))


def build(bonds: list[Bond]) -> Chem.Mol:
    molecule = Chem.RWMol()
    index: dict[int, int] = {}
    for one, other, one_element, other_element, order in bonds:
        for atom, element in ((one, one_element), (other, other_element)):
            if atom not in index:
                index[atom] = molecule.AddAtom(Chem.Atom(element.capitalize()))
        molecule.AddBond(index[one], index[other], BOND_TYPES[order])
    molecule.UpdatePropertyCache(strict=False)
    Chem.FastFindRings(molecule)
    return molecule.GetMol()


def solve(left: Chem.Mol, right: Chem.Mol, cap: int) -> tuple[int | None, float]:
    options = rdRascalMCES.RascalOptions()
    options.similarityThreshold = 0.0
    options.completeAromaticRings = False
    options.maxBondMatchPairs = 100_000
    options.timeout = cap
    start = time.process_time()
    results = rdRascalMCES.FindMCES(left, right, options)
    seconds = time.process_time() - start
    if results and results[0].timedOut:
        return None, seconds
    return (len(results[0].bondMatches()) if results else 0), seconds


def solve_all(cap: int, path: str) -> None:
    for line in Path(path).read_text().splitlines():
        left, right = map(build, json.loads(line))
        size, seconds = solve(left, right, cap)
        if seconds < SHORT_SECONDS:
            seconds = min(seconds, *(solve(left, right, cap)[1] for _ in range(2)))
        print(json.dumps([size, seconds]), flush=True)


if __name__ == "__main__":
    if sys.argv[1] == "sample":
        sample(int(sys.argv[2]))
    else:
        solve_all(int(sys.argv[2]), sys.argv[3])
