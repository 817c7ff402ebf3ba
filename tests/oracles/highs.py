"""Solves a batch of programs with HiGHS.

Standard input is a JSON list, each entry a program or the text of an MPS file.
Standard output is a JSON list of statuses and objectives.
"""

import json
import sys
import tempfile
from pathlib import Path

import highspy

INFINITY = highspy.kHighsInf
Status = highspy.HighsModelStatus


def add_program(highs, program):
    for index, column in enumerate(program["columns"]):
        # JSON writes an infinite bound as null.
        lower = -INFINITY if column["lower"] is None else column["lower"]
        upper = INFINITY if column["upper"] is None else column["upper"]
        highs.addCol(column["cost"], lower, upper, 0, [], [])
        if column["binary"]:
            highs.changeColIntegrality(index, highspy.HighsVarType.kInteger)
    for row in program["rows"]:
        lower = -INFINITY if row["sense"] == "at_most" else row["rhs"]
        upper = INFINITY if row["sense"] == "at_least" else row["rhs"]
        columns = [column for column, _ in row["terms"]]
        highs.addRow(
            lower, upper, len(columns), columns, [value for _, value in row["terms"]]
        )
    highs.changeObjectiveOffset(program["constant"])
    if program["maximize"]:
        highs.changeObjectiveSense(highspy.ObjSense.kMaximize)


def read_mps(highs, text):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "program.mps")
        path.write_text(text, encoding="utf-8")
        assert highs.readModel(str(path)) != highspy.HighsStatus.kError, text


def solve(entry):
    highs = highspy.Highs()
    options = {
        "output_flag": False,
        "threads": 1,
        "presolve": "off",
        "mip_rel_gap": 0.0,
        "mip_abs_gap": 0.0,
        "mip_feasibility_tolerance": 1e-9,
        "primal_feasibility_tolerance": 1e-9,
        "dual_feasibility_tolerance": 1e-9,
        "small_matrix_value": 1e-12,
    }
    for name, value in options.items():
        highs.setOptionValue(name, value)
    (read_mps if isinstance(entry, str) else add_program)(highs, entry)
    highs.run()
    status = highs.getModelStatus()
    if status == Status.kOptimal:
        return {"status": "optimal", "objective": highs.getObjectiveValue()}
    if status != Status.kInfeasible:
        # HiGHS does not always tell unbounded from infeasible; without costs it must.
        count = highs.getNumCol()
        highs.changeColsCost(count, list(range(count)), [0.0] * count)
        highs.clearSolver()
        highs.setOptionValue("presolve", "on")
        highs.run()
        status = highs.getModelStatus()
    verdicts = {Status.kOptimal: "unbounded", Status.kInfeasible: "infeasible"}
    return {"status": verdicts[status]}


json.dump([solve(entry) for entry in json.load(sys.stdin)], sys.stdout)
