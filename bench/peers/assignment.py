"""Solves the assignment problem in a file with scipy; prints the optimum and the seconds."""

import sys
import time

import numpy
from scipy.optimize import linear_sum_assignment


def main(path: str) -> None:
    # Already the float costs that scipy minimizes, so that it has nothing to convert.
    costs = -numpy.loadtxt(path)
    times = []
    for _ in range(3):
        start = time.perf_counter()
        rows, columns = linear_sum_assignment(costs)
        times.append(time.perf_counter() - start)
    print(int(-costs[rows, columns].sum()), f"{min(times):.6f}")


if __name__ == "__main__":
    main(sys.argv[1])
