"""0/1 equations by lattice reduction with fpylll, on one thread. See protocol.py for the usage.

The lattice is the centred one of Coster, Joux, LaMacchia, Odlyzko, Schnorr and Stern, in which a
solution is a vector of ones and minus ones. LLL comes first, then BKZ with growing blocks. The basis
is searched for a solution after each tour.
"""

import glob
import os

from cysignals.alarm import AlarmInterrupt, alarm, cancel_alarm
from fpylll import BKZ, LLL, IntegerMatrix, load_strategies_json
from fpylll.util import ReductionError
from protocol import GaveUp, serve

FIRST_BLOCK, BLOCK_STEP, LAST_BLOCK = 10, 2, 70
TOURS_PER_BLOCK = 8

# The equations outweigh the expected length of a reduced vector by so many bits.
SCALE_MARGIN_BITS = 16

# fpylll's wheels come without the pruning strategies; a system's fplll package has them.
STRATEGY_FILES = [BKZ.DEFAULT_STRATEGY.decode(), *glob.glob("/usr/share/*fplll*/strategies/default.json")]


def tours():
    """The parameters of a single tour, for each block size."""
    files = [file for file in STRATEGY_FILES if os.path.exists(file)]
    strategies = load_strategies_json(files[0].encode()) if files else None
    return [
        BKZ.Param(block, strategies and strategies[: block + 1], flags=BKZ.GH_BND, max_loops=1)
        for block in range(FIRST_BLOCK, LAST_BLOCK + 1, BLOCK_STEP)
    ]


def embed(task):
    count = len(task.rows[0])
    bits = sum(max(map(abs, row)).bit_length() for row in task.rows)
    scale = 1 << (bits // count + SCALE_MARGIN_BITS)
    basis = [
        [2 * (i == j) for j in range(count + 1)] + [scale * row[i] for row in task.rows]
        for i in range(count)
    ]
    return IntegerMatrix.from_matrix(basis + [[1] * (count + 1) + [scale * t for t in task.targets]])


def solution_in(basis, count):
    for vector in basis:
        if all(abs(vector[i]) == 1 for i in range(count + 1)) and not any(list(vector)[count + 1 :]):
            return [i for i in range(count) if vector[i] != vector[count]]
    return None


def search(task):
    count = len(task.rows[0])
    basis = LLL.reduction(embed(task))
    if (found := solution_in(basis, count)) is not None:
        return found
    # Only the vectors that meet the equations matter from here on, and their entries are small.
    kernel = [row[: count + 1] for row in map(list, basis) if not any(row[count + 1 :])]
    if len(kernel) >= count + 1 - len(task.rows):
        basis = IntegerMatrix.from_matrix(kernel)
    for tour in TOURS:
        for _ in range(TOURS_PER_BLOCK):
            before = str(basis)
            BKZ.reduction(basis, tour)
            if (found := solution_in(basis, count)) is not None:
                return found
            if str(basis) == before:
                break
    raise GaveUp(f"no solution in the basis at block size {LAST_BLOCK}")


def solve(task):
    if task.max_size is not None:
        raise GaveUp("takes no size limit")
    try:
        alarm(task.seconds)
        return search(task)
    except AlarmInterrupt:
        return None
    except (ReductionError, RuntimeError) as error:
        raise GaveUp(str(error)) from error
    finally:
        cancel_alarm()


TOURS = tours()
serve(solve)
