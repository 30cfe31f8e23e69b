"""The largest connected substructure of many molecules, by RDKit's FindMCS.

A molecule is a list of bonds, as in rascal.py.

    find_mcs.py read FILE                  prints the molecules of a file in RDKit's Contrib
    find_mcs.py solve CAP THRESHOLD FILE   for each line of molecules, prints [bonds, seconds]

The bonds are null if CAP seconds were not enough. Building the molecules is not timed.
"""

import json
import sys
import time
from pathlib import Path

from rascal import SHORT_SECONDS, build, print_bonds
from rdkit import Chem, RDConfig, rdBase
from rdkit.Chem import rdFMCS


def read(name: str) -> None:
    path = Path(RDConfig.RDContribDir) / name
    if path.suffix == ".sdf":
        for molecule in Chem.SDMolSupplier(str(path)):
            print_bonds(molecule)
        return
    # The files differ in which column has the SMILES.
    rdBase.DisableLog("rdApp.error")
    for line in path.read_text().splitlines():
        print_bonds(next(filter(None, map(Chem.MolFromSmiles, line.split())), None))


def solve(molecules: list[Chem.Mol], cap: int, threshold: float) -> tuple[int | None, float]:
    start = time.process_time()
    # By default, it maximizes bonds, compares elements, and lets a ring bond match a chain bond.
    result = rdFMCS.FindMCS(
        molecules,
        threshold=threshold,
        timeout=cap,
        bondCompare=rdFMCS.BondCompare.CompareOrderExact,
    )
    seconds = time.process_time() - start
    return (None if result.canceled else result.numBonds), seconds


def solve_all(cap: int, threshold: float, path: str) -> None:
    for line in Path(path).read_text().splitlines():
        molecules = [build(bonds) for bonds in json.loads(line)]
        size, seconds = solve(molecules, cap, threshold)
        if seconds < SHORT_SECONDS:
            seconds = min(seconds, *(solve(molecules, cap, threshold)[1] for _ in range(2)))
        print(json.dumps([size, seconds]), flush=True)


if __name__ == "__main__":
    if sys.argv[1] == "read":
        read(sys.argv[2])
    else:
        solve_all(int(sys.argv[2]), float(sys.argv[3]), sys.argv[4])
