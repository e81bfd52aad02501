"""Times SciPy for solvers.js: a line of JSON on standard input, and then the matrices' arrays."""
import json
import sys
import timeit

import numpy as np
from scipy.optimize import linear_sum_assignment
from scipy.sparse import csr_array
from scipy.sparse.csgraph import min_weight_full_bipartite_matching


def read(dtype, count):
    return np.frombuffer(sys.stdin.buffer.read(count * np.dtype(dtype).itemsize), dtype).copy()


def read_matrix(rows, columns, pairs, sparse):
    data = read(np.float64, pairs)
    if not sparse:
        return data.reshape(rows, columns)
    offsets, indices = read(np.int32, rows + 1), read(np.int32, pairs)
    return csr_array((data, indices, offsets), (rows, columns))


def solve(matrix):
    if isinstance(matrix, np.ndarray):
        return linear_sum_assignment(matrix)
    return min_weight_full_bipartite_matching(matrix)


job = json.loads(sys.stdin.buffer.readline())
matrices = [read_matrix(**shape) for shape in job["shapes"]]
timer = timeit.Timer(lambda: [solve(matrix) for matrix in matrices])
times = []
while 1000 * sum(times) < job["budgetMs"]:
    times.append(timer.timeit(1))
totals = [float(matrix[solve(matrix)].sum()) for matrix in matrices]
print(json.dumps({"ms": 1000 * min(times) / len(matrices), "totals": totals}))
