"""0/1 equations by OR-Tools CP-SAT with its default settings. See protocol.py for the usage."""

from ortools.sat.python import cp_model
from protocol import GaveUp, require_bits, serve


def solve(task):
    require_bits(task, 62)
    model = cp_model.CpModel()
    taken = [model.new_bool_var(f"x{i}") for i in range(len(task.rows[0]))]
    for row, target in zip(task.rows, task.targets):
        model.add(cp_model.LinearExpr.weighted_sum(taken, row) == target)
    if task.max_size is not None:
        model.add(sum(taken) <= task.max_size)
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = task.seconds
    status = solver.solve(model)
    if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return [i for i, x in enumerate(taken) if solver.value(x)]
    if status == cp_model.UNKNOWN:
        return None
    raise GaveUp(solver.status_name(status).lower())


serve(solve)
