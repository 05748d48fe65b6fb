"""Times SciPy's assignment. Each input line is a JSON list of flat square matrices; each reply, their milliseconds."""

import json
import math
import sys
import time

import numpy
import scipy
from scipy.optimize import linear_sum_assignment

print(json.dumps(scipy.__version__), flush=True)
for line in sys.stdin:
    matrices = [numpy.array(cells, dtype=float).reshape(math.isqrt(len(cells)), -1) for cells in json.loads(line)]
    milliseconds = []
    for matrix in matrices:
        start = time.perf_counter()
        linear_sum_assignment(matrix, maximize=True)
        milliseconds.append(1000 * (time.perf_counter() - start))
    print(json.dumps(milliseconds), flush=True)
