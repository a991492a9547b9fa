"""Times SciPy's matching on a list of routes. Its sparse matrix is built before the clock starts."""

import json
import sys
import time

import numpy as np
import scipy
from scipy.sparse.csgraph import min_weight_full_bipartite_matching

sources, targets, costs = np.loadtxt(sys.argv[1], delimiter=",", skiprows=1, unpack=True)
matrix = scipy.sparse.csr_matrix((costs, (sources.astype(int), targets.astype(int))))
began = time.perf_counter()
rows, columns = min_weight_full_bipartite_matching(matrix)
seconds = time.perf_counter() - began
json.dump({"version": scipy.__version__, "seconds": seconds, "cost": float(matrix[rows, columns].mean())}, sys.stdout)
