"""Prints the triangles of the Delaunay triangulation of the points in a file, as a Prolog list."""

import sys

import numpy
from scipy.spatial import Delaunay

if __name__ == "__main__":
    print(Delaunay(numpy.loadtxt(sys.argv[1])).simplices.tolist())
