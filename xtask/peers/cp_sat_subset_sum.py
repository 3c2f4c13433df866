"""Subset Sum with a size limit, by OR-Tools CP-SAT with its default settings.

Usage: cp_sat_subset_sum.py TARGET MAX_SIZE SECONDS < weights

Prints one JSON object. Its `seconds` leave out the start of Python and the import.
"""

import json
import sys
import time

from ortools.sat.python import cp_model

target, max_size, limit = int(sys.argv[1]), int(sys.argv[2]), float(sys.argv[3])
weights = [int(line) for line in sys.stdin]

start = time.perf_counter()
model = cp_model.CpModel()
taken = [model.new_bool_var(f"x{i}") for i in range(len(weights))]
model.add(cp_model.LinearExpr.weighted_sum(taken, weights) == target)
model.add(sum(taken) <= max_size)
solver = cp_model.CpSolver()
solver.parameters.max_time_in_seconds = limit
status = solver.solve(model)

result = {"seconds": time.perf_counter() - start}
if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
    result |= {"status": "found", "indices": [i for i, x in enumerate(taken) if solver.value(x)]}
else:
    result["status"] = "none" if status == cp_model.INFEASIBLE else "stopped"
print(json.dumps(result))
