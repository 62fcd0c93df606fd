"""`peer.py MODULE FILE SECONDS`: find a setting's best welfare with one peer, at zero gap, and print JSON.

Only the peer's solve call is timed. HiGHS and CP-SAT may use every core, and SCIP uses one.
"""

import json
import os
import sys
import time

from formulation import formulate


def timed(solve):
    start = time.perf_counter()
    result = solve()
    return time.perf_counter() - start, result


def with_highs(program, limit):
    import highspy

    model = highspy.HighsLp()
    model.sense_ = highspy.ObjSense.kMaximize
    model.num_col_, model.num_row_ = columns, rows = len(program.worth), len(program.rows)
    model.col_cost_, model.col_lower_, model.col_upper_ = program.worth, [0] * columns, [1] * columns
    model.row_lower_, model.row_upper_ = [0] * rows, [highspy.kHighsInf] * rows
    starts = [0]
    for row in program.rows:
        starts.append(starts[-1] + len(row))
    matrix = model.a_matrix_
    matrix.format_, matrix.start_ = highspy.MatrixFormat.kRowwise, starts
    matrix.index_ = [column for row in program.rows for column in row]
    matrix.value_ = [entry for row in program.rows for entry in row.values()]
    options = {"output_flag": False, "time_limit": limit, "mip_rel_gap": 0.0, "threads": os.cpu_count()}
    if any(program.binary):
        model.integrality_ = [highspy.HighsVarType(int(binary)) for binary in program.binary]
    else:
        # On these linear programs, presolve takes longer than it saves.
        options["presolve"] = "off"
    solver = highspy.Highs()
    for name, value in options.items():
        solver.setOptionValue(name, value)
    solver.passModel(model)
    seconds, _ = timed(solver.run)
    feasible = solver.getInfo().primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible
    proven = solver.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return seconds, proven, list(solver.getSolution().col_value) if feasible else None


def with_scip(program, limit):
    import pyscipopt

    model = pyscipopt.Model()
    model.hideOutput()
    model.setParams({"limits/time": limit, "limits/gap": 0.0})
    model.setMaximize()
    kinds = ["B" if binary else "C" for binary in program.binary]
    columns = [model.addVar(vtype=kind, lb=0, ub=1, obj=worth) for kind, worth in zip(kinds, program.worth)]
    for row in program.rows:
        model.addCons(pyscipopt.quicksum(entry * columns[column] for column, entry in row.items()) >= 0)
    seconds, _ = timed(model.optimize)
    values = [model.getVal(column) for column in columns] if model.getNSols() > 0 else None
    return seconds, model.getStatus() == "optimal", values


def with_cp_sat(program, limit):
    from ortools.sat.python import cp_model

    model, solver, dot = cp_model.CpModel(), cp_model.CpSolver(), cp_model.LinearExpr.weighted_sum
    columns = [model.new_bool_var(f"x{index}") for index in range(len(program.worth))]
    model.maximize(dot(columns, program.worth))
    for row in program.rows:
        model.add(dot([columns[column] for column in row], list(row.values())) >= 0)
    solver.parameters.max_time_in_seconds = limit
    seconds, status = timed(lambda: solver.solve(model))
    values = list(map(solver.value, columns)) if status in (cp_model.FEASIBLE, cp_model.OPTIMAL) else None
    return seconds, status == cp_model.OPTIMAL, values


def report(module, path, limit):
    program = formulate(path)
    integral = all(program.binary)
    if module == "ortools" and not integral:
        return {"status": "inapplicable"}
    solve = {"highspy": with_highs, "pyscipopt": with_scip, "ortools": with_cp_sat}[module]
    seconds, proven, values = solve(program, float(limit))
    result = {"status": "optimal" if proven else "stopped", "seconds": seconds, "exact": integral}
    if values is not None:
        if integral:
            values = [round(value) for value in values]
            if any(sum(entry * values[column] for column, entry in row.items()) < 0 for row in program.rows):
                result["status"] = "infeasible"
        result["welfare"] = sum(worth * value for worth, value in zip(program.worth, values))
    return result


if __name__ == "__main__":
    print(json.dumps(report(*sys.argv[1:])))
