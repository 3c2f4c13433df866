"""What the scripts for 0/1 equations share: how they are called, and what they print.

Usage: SCRIPT.py SECONDS [MAX_SIZE] < equations

The input is "m n", then m rows of n coefficients and a right side. The output is one JSON object.
Its `status` is "found" with `indices`, "stopped", or "gave-up" with a `cause`. Its `seconds` leave
out the start of Python, the imports and the reading.
"""

import json
import sys
import time
from dataclasses import dataclass


@dataclass
class Task:
    rows: list
    targets: list
    seconds: float
    max_size: int | None


class GaveUp(Exception):
    """The peer cannot take the task, or ends it without a solution."""


def serve(solve):
    """Times `solve(task)`, which returns the variables that are one, or None at the time limit."""
    lines = [[int(word) for word in line.split()] for line in sys.stdin][1:]
    max_size = int(sys.argv[2]) if len(sys.argv) > 2 else None
    task = Task([row[:-1] for row in lines], [row[-1] for row in lines], float(sys.argv[1]), max_size)
    start = time.perf_counter()
    try:
        indices = solve(task)
        result = {"status": "stopped"} if indices is None else {"status": "found", "indices": indices}
    except GaveUp as cause:
        result = {"status": "gave-up", "cause": str(cause)}
    print(json.dumps(result | {"seconds": time.perf_counter() - start}))


def require_bits(task, bits):
    """Gives up unless every sum of a row fits in so many bits."""
    for row, target in zip(task.rows, task.targets):
        if max(sum(map(abs, row)), abs(target)).bit_length() > bits:
            raise GaveUp(f"sums of over {bits} bits")
