"""Checks `ss-cli bip` against brute force on models that other programs have written.

Usage: exported_models.py SS_CLI FOLDER [MODELS]. It needs highspy, PuLP, Pyomo, OR-Tools and PySCIPOpt.
Each random model has prices in cents. HiGHS and SCIP must also accept the answer's .sol file.
"""

import itertools
import json
import random
import subprocess
import sys
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import Any

import pulp
import pyomo.environ as pyo


@dataclass
class Row:
    """A sum in cents, and its bounds."""

    cents: list[int]
    lower: int | None
    upper: int | None


@dataclass
class Model:
    """Binary variables with costs in cents."""

    costs: list[int]
    rows: list[Row]
    maximise: bool


def dot(cents: Sequence[int], values: Sequence[int]) -> int:
    return sum(a * x for a, x in zip(cents, values, strict=True))


def random_model(rng: random.Random) -> Model:
    size = rng.randint(4, 10)
    planted = [rng.randint(0, 1) for _ in range(size)]
    rows = []
    for _ in range(rng.randint(1, 3)):
        cents = [rng.randint(-900, 2000) or 1 for _ in range(size)]
        side = dot(cents, planted) + (rng.random() < 0.1)
        rows.append(Row(cents, *rng.choice([(side, side), (side, side), (side, None), (None, side)])))
    return Model([rng.randint(-1500, 2000) or 1 for _ in range(size)], rows, rng.random() < 0.5)


def optimum(model: Model) -> Fraction | None:
    def holds(row: Row, values: Sequence[int]) -> bool:
        total = dot(row.cents, values)
        return (row.lower is None or row.lower <= total) and (row.upper is None or total <= row.upper)

    choices = itertools.product([0, 1], repeat=len(model.costs))
    costs = [dot(model.costs, x) for x in choices if all(holds(row, x) for row in model.rows)]
    return Fraction((max if model.maximise else min)(costs), 100) if costs else None


def price(cents: Sequence[int], variables: Sequence[Any]) -> Any:
    return sum(a / 100 * x for a, x in zip(cents, variables, strict=True))


def constraints(model: Model, variables: Sequence[Any]) -> list[Any]:
    def constraint(row: Row) -> Any:
        total = price(row.cents, variables)
        if row.upper is None:
            return total >= (row.lower or 0) / 100
        return total == row.upper / 100 if row.lower is not None else total <= row.upper / 100

    return [constraint(row) for row in model.rows]


def by_highs(model: Model, path: Path) -> None:
    import highspy

    highs = highspy.Highs()
    highs.silent()
    variables = [highs.addBinary(cost / 100, name=f"x{j}") for j, cost in enumerate(model.costs)]
    for constraint in constraints(model, variables):
        highs.addConstr(constraint)
    if model.maximise:
        highs.changeObjectiveSense(highspy.ObjSense.kMaximize)
    highs.writeModel(str(path))


def by_pulp(model: Model, path: Path) -> None:
    problem = pulp.LpProblem("m", pulp.LpMaximize if model.maximise else pulp.LpMinimize)
    make = getattr(problem, "add_variable", pulp.LpVariable)
    variables = [make(f"x{j}", cat="Binary") for j in range(len(model.costs))]
    problem += price(model.costs, variables)
    for constraint in constraints(model, variables):
        problem += constraint
    (problem.writeLP if path.suffix == ".lp" else problem.writeMPS)(str(path))


def by_pyomo(model: Model, path: Path) -> None:
    problem = pyo.ConcreteModel()
    problem.x = pyo.Var(range(len(model.costs)), domain=pyo.Binary)
    variables = list(problem.x.values())
    sense = pyo.maximize if model.maximise else pyo.minimize
    problem.cost = pyo.Objective(expr=price(model.costs, variables), sense=sense)
    problem.rows = pyo.ConstraintList()
    for constraint in constraints(model, variables):
        problem.rows.add(constraint)
    problem.write(str(path))


def by_ortools(model: Model, path: Path) -> None:
    from ortools.linear_solver import pywraplp

    solver = pywraplp.Solver.CreateSolver("SAT")
    variables = [solver.BoolVar(f"x{j}") for j in range(len(model.costs))]
    for constraint in constraints(model, variables):
        solver.Add(constraint)
    (solver.Maximize if model.maximise else solver.Minimize)(price(model.costs, variables))
    is_lp = path.suffix == ".lp"
    text = solver.ExportModelAsLpFormat(False) if is_lp else solver.ExportModelAsMpsFormat(False, False)
    path.write_text(text)


def by_scip(model: Model, path: Path) -> None:
    import pyscipopt

    scip = pyscipopt.Model()
    variables = [scip.addVar(f"x{j}", vtype="B") for j in range(len(model.costs))]
    for constraint in constraints(model, variables):
        scip.addCons(constraint)
    scip.setObjective(price(model.costs, variables), "maximize" if model.maximise else "minimize")
    scip.writeProblem(str(path), verbose=False)


def accepts(writer: str, path: Path, sol: Path, expected: Fraction) -> bool:
    """Whether HiGHS or SCIP reads the answer, and gives it the same objective."""
    if writer == "highs":
        import highspy

        highs = highspy.Highs()
        highs.silent()
        highs.readModel(str(path))
        is_read = highs.readSolution(str(sol), 0) == highspy.HighsStatus.kOk
        values = zip(highs.getLp().col_cost_, highs.getSolution().col_value, strict=True)
        return is_read and abs(sum(cost * x for cost, x in values) - expected) < 1e-6
    import pyscipopt

    scip = pyscipopt.Model()
    scip.hideOutput()
    scip.readProblem(str(path))
    answer = scip.readSolFile(str(sol))
    return scip.checkSol(answer) and abs(scip.getSolObjVal(answer) - expected) < 1e-6


WRITERS: dict[str, tuple[Callable[[Model, Path], None], list[str]]] = {
    "highs": (by_highs, ["lp", "mps"]),
    "pulp": (by_pulp, ["lp", "mps"]),
    "pyomo": (by_pyomo, ["lp", "mps"]),
    "ortools": (by_ortools, ["lp", "mps"]),
    "scip": (by_scip, ["lp", "mps", "opb"]),
}


def check(program: str, folder: Path, count: int, writer: str) -> Counter[bool]:
    write, endings = WRITERS[writer]
    tally: Counter[bool] = Counter()
    for seed, ending in itertools.product(range(count), endings):
        model = random_model(random.Random(seed))
        if ending == "opb":
            # SCIP cuts 19.81 times 100 down to 1980 as it writes. Quarters are exact in binary.
            model.costs = [25 * (cost // 25) or 25 for cost in model.costs]
        path, sol = folder / f"{writer}-{seed}.{ending}", folder / "answer.sol"
        write(model, path)
        command = [program, "bip", str(path), "--json", "--sol", str(sol)]
        run = subprocess.run(command, capture_output=True, text=True, check=False)
        result, expected = json.loads(run.stdout or "{}"), optimum(model)
        if expected is None:
            is_right = result.get("status") == "infeasible"
        else:
            is_right = result.get("status") == "optimal" and Fraction(result["objective"]) == expected
            if is_right and writer in ("highs", "scip") and ending != "opb":
                is_right = accepts(writer, path, sol, expected)
        if not is_right:
            print(f"{path}: expected {expected}: {run.stdout}{run.stderr}")
        tally[is_right] += 1
    return tally


def main() -> int:
    program, folder = sys.argv[1], Path(sys.argv[2])
    count = int(sys.argv[3]) if len(sys.argv) > 3 else 100
    folder.mkdir(parents=True, exist_ok=True)
    if len(sys.argv) > 4:
        tally = check(program, folder, count, sys.argv[4])
        print(f"{sys.argv[4]}: {tally[True]} files right, {tally[False]} wrong")
        return int(tally[False] > 0)
    # OR-Tools has a HiGHS of its own, which cannot share a process with highspy's.
    commands = [[sys.executable, __file__, program, str(folder), str(count), name] for name in WRITERS]
    return max(subprocess.run(command, check=False).returncode for command in commands)


if __name__ == "__main__":
    sys.exit(main())
