"""The outcome of a solve, and the questions that start from it."""

import os
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from gwm import _native, _places, _tables
from gwm._attendant import AnyExecutor, Attendant
from gwm._tables import Table
from gwm.assessment import Assessment
from gwm.errors import Error, _warn

if TYPE_CHECKING:
    from gwm.project import Project

Status: TypeAlias = Literal[
    "optimal", "unconfirmed", "infeasible", "unbounded", "not_converged", "cancelled", "not_optimized"
]

# A plan that is found again differs from the first by the tolerances of SLP.
_SAME_PLAN = 1e-4


class Solution:
    """A plan and its prices, or why there is none. Later edits of the project do not change it.

    A pickle holds the project, the tables, the heads and the response matrix. Anything else that is asked of an
    unpickled solution solves the project again first.
    """

    status: Status
    #: Unless it is optimal: what happened, where, and what to try.
    message: str | None
    warnings: list[str]
    #: Present whenever there is a plan, even one that is not optimal.
    objective: float | None
    #: After a search: no plan is better than `bound`, and `gap` is the share of the objective between them.
    bound: float | None
    gap: float | None
    #: By name. The plan stays optimal while a coefficient lies from `coefficient_low` to `coefficient_high`.
    variables: pd.DataFrame
    #: By name. A shadow price is d(objective)/d(bound), and holds from `bound_low` to `bound_high`.
    constraints: pd.DataFrame
    #: The values of the state variables.
    states: "pd.Series[float]"
    #: Of a plan made by hand: a sentence for each variable that is outside its bounds, or pumps a cell dry.
    broken_bounds: list[str]
    #: If it is infeasible: constraints that cannot hold together, though they can without any one of them.
    conflict: list[str]
    #: If it is infeasible: the least change of bounds that makes it feasible, from `bound` to `relaxed`.
    relaxation: pd.DataFrame
    #: If a reliability was asked for. `test` gives one for any plan.
    assessment: Assessment | None

    def __init__(
        self, project: "Project", native: _native.Solution, gap: float = 0.0, by_hand: dict[str, float] | None = None
    ) -> None:
        self._project, self._allowed_gap, self._by_hand = project, gap, by_hand
        self._native: _native.Solution | None = native
        self._pickled_arrays: tuple[bytearray, tuple[list[str], bytearray] | None] | None = None
        found = native.summary()
        self._plan = [variable["value"] for variable in found["variables"]]
        self.status, self.message, self.warnings = found["status"], found["message"], found["warnings"]
        self.objective, self.bound, self.gap = found["objective"], found["bound"], found["gap"]
        self.broken_bounds, self.conflict = found["broken_bounds"], found["conflict"]
        self.variables = _tables.frame(
            found["variables"],
            kind=str,
            value=float,
            reduced_cost=float,
            maximum_price=float,
            coefficient=float,
            coefficient_low=float,
            coefficient_high=float,
        )
        self.constraints = _tables.frame(
            found["constraints"],
            bound=float,
            value=float,
            simulated=float,
            binding=bool,
            broken=bool,
            shadow_price=float,
            bound_low=float,
            bound_high=float,
        )
        self.states = pd.Series(dict(found["states"]), dtype=float)
        self.relaxation = pd.DataFrame(found["relaxation"], columns=["name", "bound", "relaxed"]).set_index("name")
        self.assessment = found["assessment"] and Assessment(found["assessment"])

    @property
    def project(self) -> "Project":
        """A copy of the project as it was solved."""
        return self._project.copy()

    def heads(self, grid: int = 0) -> NDArray[np.float64]:
        """Those of the last simulation, by period, layer, row and column. NaN where a cell is inactive or dry."""
        heads = self._pickled_arrays[0] if self._pickled_arrays else self._whole().heads()
        return _places.by_cell(heads, self._project.shapes, grid)

    def response_matrix(self) -> pd.DataFrame:
        """d(value)/d(rate), with a row for each limit and state variable, and a column for each well."""
        matrix = self._pickled_arrays[1] if self._pickled_arrays else self._whole().response_matrix()
        if matrix is None:
            raise Error(f"this solution has no response matrix. {self.message or ''}".rstrip())
        rows, wells = matrix[0], self._project.wells.index
        return pd.DataFrame(np.frombuffer(matrix[1]).reshape(len(wells), len(rows)).T, rows, wells, copy=True)

    def next_well_map(self, *, like: str | None = None, grid: int = 0) -> NDArray[np.float64]:
        """By layer, row and column: d(objective)/d(rate) of a new well there, with the others adjusting.

        It has the direction, periods and cost of the well named by `like`, or else of the first available one.
        """
        return self._map(None, like, grid)

    def response_map(self, limit: str, *, like: str | None = None, grid: int = 0) -> NDArray[np.float64]:
        """Likewise d(value of the limit)/d(rate). For a limit on depletion, it is the map of capture."""
        return self._map(limit, like, grid)

    def test(self, *, ensemble: Table | None = None, executor: AnyExecutor | None = None) -> Assessment:
        """How this plan fares in `ensemble`, or else in the realizations that the project had when it was solved."""
        project = self._project._with_ensemble(ensemble)
        with Attendant(project.memory_limit, executor) as attendant:
            return Assessment(project._solver.test(attendant, project._native, self._whole()))

    def relaxed(self) -> "Project":
        """A copy of the project with the `relaxation` made."""
        project = self.project
        for name, bound in self.relaxation["relaxed"].items():
            project._native.set_bound(str(name), bound)
        return project

    def report(self) -> str:
        """The GWM report."""
        return self._whole().report()

    def export(self, path: str | os.PathLike[str]) -> None:
        """By extension: .csv (the plan), .xlsx (every table), .html (the memo), .geojson or .zip (GIS layers)."""
        contents, doubts = self._whole().export(Path(path).suffix.lower())
        _warn(doubts)
        _tables.write_file(Path(path), contents)

    def write_outputs(self, folder: str | os.PathLike[str], *, overwrite: bool = False) -> list[Path]:
        """Writes every file that the deck asks of a solve: the report, the listing, saved heads and the like."""
        return _tables.write_files(folder, self._whole().files(), overwrite)

    def __getstate__(self) -> dict[str, Any]:
        arrays = self._pickled_arrays or (self._whole().heads(), self._whole().response_matrix())
        return {**self.__dict__, "_native": None, "_pickled_arrays": arrays}

    def __repr__(self) -> str:
        objective = "" if self.objective is None else f", objective {self.objective:.7g}"
        return f"<gwm.Solution of {self._project.name}: {self.status}{objective}>"

    def _map(self, limit: str | None, like: str | None, grid: int) -> NDArray[np.float64]:
        project = self._project
        with Attendant(project.memory_limit) as attendant:
            values = project._solver.map(attendant, self._whole(), limit, like)
        return _places.by_cell(values, project.shapes, grid).squeeze(0)

    def _whole(self) -> _native.Solution:
        if self._native is None:
            project = self._project
            again = project.solve(gap=self._allowed_gap) if self._by_hand is None else project.evaluate(self._by_hand)
            tolerance = _SAME_PLAN * max(map(abs, self._plan), default=0.0)
            is_alike = again.status == self.status and len(again._plan) == len(self._plan)
            if not (is_alike and np.allclose(again._plan, self._plan, rtol=0, atol=tolerance)):
                raise Error(
                    "this needs more than a pickle holds, and solving again gave another plan; "
                    'use solution.project.evaluate(solution.variables["value"])'
                )
            self._native = again._whole()
        return self._native
