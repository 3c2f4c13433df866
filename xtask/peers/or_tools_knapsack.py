"""Times OR-Tools' knapsack solvers on one instance, and prints the fastest as JSON.

Usage: or_tools_knapsack.py SECONDS < instance, where the instance is "n capacity" and then a line
"profit weight" for each item. Only `init` and `solve` are timed. Each solver runs in a process of
its own, which is ended once it can no longer be the fastest.
"""

import json
import multiprocessing
import sys
import time

from ortools.algorithms.python import knapsack_solver

SOLVERS = [
    "MULTIDIMENSION_BRANCH_AND_BOUND",
    "MULTIDIMENSION_CP_SAT",
    "DYNAMIC_PROGRAMMING",
    "DIVIDE_AND_CONQUER",
    "MULTIDIMENSION_SCIP_MIP",
    "MULTIDIMENSION_CBC_MIP",
]

# What starting and ending a process may add to a solver's own time.
GRACE_SECONDS = 0.05


def solve(name, profits, weights, capacity, results):
    kind = getattr(knapsack_solver.SolverType, f"KNAPSACK_{name}_SOLVER")
    solver = knapsack_solver.KnapsackSolver(kind, "peer")
    start = time.perf_counter()
    solver.init(profits, [weights], [capacity])
    objective = solver.solve()
    seconds = time.perf_counter() - start
    results.send({"seconds": seconds, "objective": str(objective), "solver": name.lower()})


def main():
    count, capacity, *numbers = map(int, sys.stdin.read().split())
    profits, weights = numbers[0 : 2 * count : 2], numbers[1 : 2 * count : 2]
    processes = multiprocessing.get_context("fork")
    best = {"seconds": float(sys.argv[1]), "objective": None, "solver": "none in time"}
    for name in SOLVERS:
        receiver, sender = processes.Pipe(duplex=False)
        process = processes.Process(target=solve, args=(name, profits, weights, capacity, sender))
        process.start()
        if receiver.poll(best["seconds"] + GRACE_SECONDS):
            best = min(best, receiver.recv(), key=lambda result: result["seconds"])
        process.kill()
        process.join()
    print(json.dumps(best))


main()
