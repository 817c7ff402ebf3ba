"""Has HiGHS, GLPK and CBC each read one MPS file and solve it.

Standard input is JSON: the text of the file.
Standard output is JSON: each solver's optimum, and the values of the columns in order.
"""

import json
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import TypedDict

import highspy


class Answer(TypedDict):
    objective: float
    values: list[float]


def highs(program: Path) -> Answer:
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("mip_rel_gap", 0.0)
    assert solver.readModel(str(program)) != highspy.HighsStatus.kError
    solver.run()
    assert solver.getModelStatus() == highspy.HighsModelStatus.kOptimal
    values = list(solver.getSolution().col_value)
    return {"objective": solver.getObjectiveValue(), "values": values}


def solution_lines(command: list[str | Path], solution: Path) -> list[list[str]]:
    ran = subprocess.run(
        [*command, solution], capture_output=True, text=True, check=False
    )
    assert solution.is_file(), ran.stdout
    return [line.split() for line in solution.read_text().splitlines()]


def glpk(program: Path) -> Answer:
    command = ["glpsol", "--freemps", program, "--write"]
    lines = solution_lines(command, program.with_suffix(".glpk"))
    _, kind, _, _, *status, objective = next(line for line in lines if line[0] == "s")
    assert status in (["o"], ["f", "f"]), status
    place = 2 if kind == "mip" else 3
    values = [float(line[place]) for line in lines if line[0] == "j"]
    return {"objective": float(objective), "values": values}


def cbc(program: Path) -> Answer:
    command = ["cbc", program, "solve", "printingOptions", "all", "solution"]
    verdict, *lines = solution_lines(command, program.with_suffix(".cbc"))
    assert verdict[0] == "Optimal", verdict
    # Rows come first, and the columns are numbered from 0 again.
    first = max(index for index, line in enumerate(lines) if line[0] == "0")
    values = [float(line[2]) for line in lines[first:]]
    return {"objective": float(verdict[-1]), "values": values}


with tempfile.TemporaryDirectory() as folder:
    path = Path(folder, "program.mps")
    path.write_text(json.load(sys.stdin), encoding="utf-8")
    json.dump({"HiGHS": highs(path), "GLPK": glpk(path), "CBC": cbc(path)}, sys.stdout)
