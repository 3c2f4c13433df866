"""0/1 equations by HiGHS with its default settings. See protocol.py for the usage."""

import highspy
from protocol import GaveUp, require_bits, serve


def solve(task):
    # HiGHS computes in doubles.
    require_bits(task, 53)
    count = len(task.rows[0])
    columns = list(range(count))
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("time_limit", task.seconds)
    highs.addVars(count, [0] * count, [1] * count)
    highs.changeColsIntegrality(count, columns, [highspy.HighsVarType.kInteger] * count)
    bounded = [(row, target, target) for row, target in zip(task.rows, task.targets)]
    if task.max_size is not None:
        bounded.append(([1] * count, 0, task.max_size))
    for row, least, most in bounded:
        if highs.addRow(least, most, count, columns, row) == highspy.HighsStatus.kError:
            raise GaveUp("refuses the coefficients")
    highs.run()
    status = highs.getModelStatus()
    if status == highspy.HighsModelStatus.kOptimal:
        return [i for i, value in enumerate(highs.getSolution().col_value) if value > 0.5]
    if status == highspy.HighsModelStatus.kTimeLimit:
        return None
    raise GaveUp(highs.modelStatusToString(status).lower())


serve(solve)
