"""`peer.py MODULE FILE SECONDS`: find a setting's best welfare with one peer, and print JSON.

Only the peer's solve call is timed. HiGHS and CP-SAT may use every core.
"""

import json
import os
import sys
from math import inf

from formulation import Program, formulate
from timing import timed

# The seconds, whether the solution is proven the best, and the solution.
Run = tuple[float, bool, list[float] | None]
# A constant and entries, whose sum lies in one of Clarabel's cones.
Sum = tuple[float, dict[int, float]]
# The gap where curves bend, which is Clarabel's default.
CURVED_GAP = 1e-8


def with_highs(program: Program, limit: float) -> Run | None:
    import highspy

    if program.powers:
        return None
    model = highspy.HighsLp()
    model.sense_ = highspy.ObjSense.kMaximize
    model.num_col_, model.num_row_ = len(program.worth), len(program.rows)
    model.col_cost_, model.col_lower_, model.col_upper_ = program.worth, [0] * len(program.worth), program.upper
    model.row_lower_, model.row_upper_ = [row.least for row in program.rows], [row.most for row in program.rows]
    starts = [0]
    for row in program.rows:
        starts.append(starts[-1] + len(row.entries))
    matrix = model.a_matrix_
    matrix.format_, matrix.start_ = highspy.MatrixFormat.kRowwise, starts
    matrix.index_ = [column for row in program.rows for column in row.entries]
    matrix.value_ = [entry for row in program.rows for entry in row.entries.values()]
    options = {"output_flag": False, "time_limit": limit, "mip_rel_gap": 0.0, "threads": os.cpu_count()}
    if any(program.integer):
        model.integrality_ = [highspy.HighsVarType(int(integer)) for integer in program.integer]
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


def with_scip(program: Program, limit: float) -> Run | None:
    import pyscipopt

    model = pyscipopt.Model()
    model.hideOutput()
    model.setParams({"limits/time": limit, "limits/gap": CURVED_GAP if program.powers else 0.0})
    model.setMaximize()
    columns = [
        model.addVar(vtype="I" if integer else "C", lb=0, ub=upper, obj=worth)
        for integer, upper, worth in zip(program.integer, program.upper, program.worth, strict=True)
    ]
    for row in program.rows:
        total = pyscipopt.quicksum(entry * columns[column] for column, entry in row.entries.items())
        least, most = (None if abs(limit) == inf else limit for limit in (row.least, row.most))
        model.addCons(pyscipopt.scip.ExprCons(total, lhs=least, rhs=most))
    for column, (root, exponent) in program.powers.items():
        power = columns[root] ** exponent
        model.addCons(power <= columns[column] if exponent > 1 else power >= columns[column])
    seconds, _ = timed(model.optimize)
    values = [model.getVal(column) for column in columns] if model.getNSols() > 0 else None
    return seconds, model.getStatus() in ("optimal", "gaplimit"), values


def with_cp_sat(program: Program, limit: float) -> Run | None:
    from ortools.sat.python import cp_model

    if not program.is_whole:
        return None
    model, solver, dot = cp_model.CpModel(), cp_model.CpSolver(), cp_model.LinearExpr.weighted_sum
    columns = [model.new_int_var(0, upper, f"x{index}") for index, upper in enumerate(program.upper)]
    model.maximize(dot(columns, program.worth))
    for row in program.rows:
        total = dot([columns[column] for column in row.entries], list(row.entries.values()))
        model.add_linear_constraint(total, max(row.least, cp_model.INT_MIN), min(row.most, cp_model.INT_MAX))
    solver.parameters.max_time_in_seconds = limit
    seconds, status = timed(lambda: solver.solve(model))
    values = list(map(solver.value, columns)) if status in (cp_model.FEASIBLE, cp_model.OPTIMAL) else None
    return seconds, status == cp_model.OPTIMAL, values


def with_clarabel(program: Program, limit: float) -> Run | None:
    import clarabel
    import numpy
    from scipy import sparse

    if any(program.integer):
        return None
    zeros: list[Sum] = []
    sums: list[Sum] = []
    for row in program.rows:
        scale = max(map(abs, row.entries.values()))
        for bound, sign in (row.least, 1 / scale), (row.most, -1 / scale):
            side = (-bound * sign, {column: entry * sign for column, entry in row.entries.items()})
            if row.least == row.most:
                zeros.append(side)
                break
            if abs(bound) < inf:
                sums.append(side)
    for column, upper in enumerate(program.upper):
        if column not in program.powers:
            sums += [(0, {column: 1})] + [(upper, {column: -1})] * (upper < inf)
    cones = [clarabel.ZeroConeT(len(zeros)), clarabel.NonnegativeConeT(len(sums))]
    sums = zeros + sums
    for column, (root, exponent) in program.powers.items():
        if exponent == 2:
            sums += [(1, {column: 1}), (-1, {column: 1}), (0, {root: 2})]
            cones.append(clarabel.SecondOrderConeT(3))
        else:
            greater, lesser = (column, root) if exponent > 1 else (root, column)
            sums += [(0, {greater: 1}), (1, {}), (0, {lesser: 1})]
            cones.append(clarabel.PowerConeT(min(exponent, 1 / exponent)))
    triples = [(-entry, at, column) for at, (_, entries) in enumerate(sums) for column, entry in entries.items()]
    entries, *places = zip(*triples, strict=True)
    size = len(program.worth)
    matrix = sparse.csc_matrix((entries, tuple(places)), shape=(len(sums), size), dtype=float)
    costs = numpy.array(program.worth) / -max(map(abs, program.worth))
    constants = numpy.array([constant for constant, _ in sums], dtype=float)
    settings = clarabel.DefaultSettings()
    settings.verbose, settings.time_limit = False, limit
    solver = clarabel.DefaultSolver(sparse.csc_matrix((size, size)), costs, matrix, constants, cones, settings)
    seconds, solution = timed(solver.solve)
    # It also says "almost" of a rough point at which its time ran out.
    solved = str(solution.status) in ("Solved", "AlmostSolved") and seconds < limit
    return seconds, solved, solution.x if solved else None


def with_ipopt(program: Program, limit: float) -> Run | None:
    import casadi

    if any(program.integer) or not program.powers:
        return None
    # It takes each power as it is, with no column of its own.
    free = [column for column in range(len(program.worth)) if column not in program.powers]
    unknowns = casadi.SX.sym("x", len(free))
    columns = dict(zip(free, casadi.vertsplit(unknowns), strict=True))
    columns |= {column: columns[root] ** exponent for column, (root, exponent) in program.powers.items()}
    values = casadi.vertcat(*(columns[column] for column in range(len(program.worth))))
    triples = [(at, column, entry) for at, row in enumerate(program.rows) for column, entry in row.entries.items()]
    rows, places, entries = map(list, zip(*triples, strict=True))
    matrix = casadi.DM.triplet(rows, places, casadi.DM(entries), len(program.rows), len(program.worth))
    problem = {"x": unknowns, "f": -casadi.dot(casadi.DM(program.worth), values), "g": matrix @ values}
    # A root has no value just below 0, so bounds are not relaxed.
    options = {"print_level": 0, "sb": "yes", "max_wall_time": limit, "tol": CURVED_GAP, "bound_relax_factor": 0}
    solver = casadi.nlpsol("peer", "ipopt", problem, {"ipopt": options, "print_time": False})
    limits = {
        "lbx": 0,
        "ubx": [program.upper[column] for column in free],
        "lbg": [row.least for row in program.rows],
        "ubg": [row.most for row in program.rows],
    }
    seconds, solution = timed(lambda: solver(x0=0.1, **limits))
    solved = solver.stats()["success"]
    found = casadi.Function("values", [unknowns], [values])(solution["x"]).elements()
    return seconds, solved, found if solved else None


SOLVERS = {
    "highspy": with_highs,
    "pyscipopt": with_scip,
    "ortools": with_cp_sat,
    "clarabel": with_clarabel,
    "casadi": with_ipopt,
}


def report(module: str, path: str, limit: str) -> dict[str, object]:
    program = formulate(path)
    if not (run := SOLVERS[module](program, float(limit))):
        return {"status": "inapplicable"}
    seconds, proven, values = run
    is_exact = all(program.integer) or module == "ortools"
    result = {"status": "optimal" if proven else "stopped", "seconds": seconds}
    # A solver's own tolerance on the row of a power is multiplied by the power's coefficient.
    result["tolerance"] = 0 if is_exact else 1e-5 if program.powers else 1e-6
    if values is not None:
        if is_exact:
            values = whole = [round(value) for value in values]
            if not all(row.holds(whole) for row in program.rows):
                result["status"] = "infeasible"
        result["welfare"] = sum(worth * value for worth, value in zip(program.worth, values, strict=True))
    return result


if __name__ == "__main__":
    print(json.dumps(report(*sys.argv[1:])))
