"""The questions that a project answers."""

import math
import zlib
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from gwm import _native, _places, _tables
from gwm._attendant import AnyExecutor, Attendant
from gwm._tables import Table
from gwm.problem import Problem
from gwm.solution import Solution


class Project(Problem):
    """A flow model, the management problem on it, and what is not known about it. Get one from `open` or `example`.

    It keeps factors and responses between calls, so a solve after an edit redoes only what the edit touched. Long
    calls release the GIL, and end at Ctrl-C.

    `executor` is any `concurrent.futures.Executor`, or a Dask client. Without one, this machine's threads work.
    """

    #: The most memory that one process plans on, in bytes.
    memory_limit: int | None = None

    def __init__(self, native: _native.Project, solver: _native.Solver | None = None) -> None:
        super().__init__(native)
        self._solver = solver or _native.Solver()

    def solve(
        self,
        *,
        ensemble: Table | None = None,
        reliability: float | None = None,
        executor: AnyExecutor | None = None,
        gap: float = 0.0,
        time_limit: float | None = None,
    ) -> Solution:
        """The best plan. The arguments do not change the project.

        With a `reliability`, all constraints hold together in at least that share of the realizations: those of
        `ensemble`, or else the project's own. With an ensemble alone, in the project's reliability or else in all.

        A search may end once its plan is within `gap` of the best: 0.01 for 1%. After `time_limit` seconds the status
        is "cancelled", and the best plan so far is kept.
        """
        asked = self._with_ensemble(ensemble)
        if reliability is not None:
            asked.reliability = reliability
        elif ensemble is not None and asked.reliability is None:
            asked.reliability = 1.0
        with Attendant(self.memory_limit, executor, gap, time_limit) as attendant:
            return Solution(asked, self._solver.solve(attendant, asked._native), gap=gap)

    def evaluate(self, plan: "Mapping[str, float] | pd.Series[float]") -> Solution:
        """Simulates a plan made by hand: what it costs, and which constraints it breaks. What is left out is 0."""
        asked, values = self.copy(), {str(name): float(value) for name, value in plan.items()}
        with Attendant(self.memory_limit) as attendant:
            found = self._solver.evaluate(attendant, asked._native, list(values.items()))
        return Solution(asked, found, by_hand=values)

    def simulate(self, grid: int = 0) -> NDArray[np.float64]:
        """Heads with the managed wells off, by period, layer, row and column. NaN where a cell is inactive or dry."""
        with Attendant(self.memory_limit) as attendant:
            return _places.by_cell(self._solver.simulate(attendant, self._native), self.shapes, grid)

    def tradeoff(self, constraints: str | Iterable[str], between: tuple[float, float] | None = None) -> pd.DataFrame:
        """The optimum against the bound of a constraint. Any others move by as much as the first.

        Without `between`, it passes the first break on either side. It has a row for each bound, and the columns
        status, objective, slope, is_break and then each variable. Its `attrs` hold `complete`, `infeasible_below`
        and `infeasible_above`.
        """
        names = [constraints] if isinstance(constraints, str) else list(constraints)
        ends = None if between is None else (between[0], between[1])
        with Attendant(self.memory_limit) as attendant:
            curve = self._solver.tradeoff(attendant, self._native, names, ends)
        points, variables = curve.pop("points"), self._variable_names()
        table = pd.DataFrame(points, columns=["bound", "status", "objective", "slope", "is_break"])
        plans = [dict(zip(variables, point["values"], strict=False)) for point in points]
        table = self._with_plans(table.astype({"objective": float}).set_index("bound"), plans)
        table.attrs = dict(curve.items())
        return table

    def reliability_curve(
        self,
        reliabilities: Iterable[float] = (0.5, 0.6, 0.7, 0.8, 0.9, 0.95, 1.0),
        *,
        ensemble: Table | None = None,
        executor: AnyExecutor | None = None,
    ) -> pd.DataFrame:
        """The best objective at each reliability; NaN where no plan was found.

        Where realizations are drawn, `fresh` is each plan's reliability in others, and `fresh_low` and `fresh_high`
        are its interval at 95% confidence.
        """
        asked = self._with_ensemble(ensemble)
        with Attendant(self.memory_limit, executor) as attendant:
            points = self._solver.reliability_curve(attendant, asked._native, list(reliabilities))
        unknown: dict[str, Any] = {"reliability": math.nan, "interval": (math.nan, math.nan)}
        rows = [(point["asked"], point["objective"], point["fresh"] or unknown) for point in points]
        return pd.DataFrame(
            [(share, objective, fresh["reliability"], *fresh["interval"]) for share, objective, fresh in rows],
            columns=["reliability", "objective", "fresh", "fresh_low", "fresh_high"],
            dtype=float,
        ).set_index("reliability")

    def batch(self, table: Table, *, executor: AnyExecutor | None = None, gap: float = 0.0) -> pd.DataFrame:
        """One solve for each row of a CSV file or a DataFrame, whose columns are named as for `gwm batch`.

        The result has a row for each scenario: status, objective, gap, reliability, message, warnings, binding (the
        shadow prices by name), and then each variable. A row that cannot be solved has the status "failed".
        """
        name, text = _tables.as_csv(table, "the scenarios", "scenario")
        with Attendant(self.memory_limit, executor, gap) as attendant:
            rows = self._solver.batch(attendant, self._native, name, text)
        rows = [{**row, "binding": dict(row["binding"])} for row in rows]
        results = _tables.frame(
            rows,
            status=str,
            objective=float,
            gap=float,
            reliability=float,
            message=str,
            warnings=object,
            binding=object,
        )
        results = self._with_plans(results, [dict(row["variables"]) for row in rows])
        if isinstance(table, pd.DataFrame) and [str(name) for name in table.index] == list(results.index):
            results.index = table.index
        return results

    def copy(self) -> "Project":
        """One that can be edited apart. The two share the flow model and its factors until it changes."""
        twin = Project(self._native.copy(), self._solver)
        twin.memory_limit = self.memory_limit
        return twin

    __copy__ = copy

    def __eq__(self, other: object) -> bool:
        return self._native.equals(other._native) if isinstance(other, Project) else NotImplemented

    def __getstate__(self) -> dict[str, Any]:
        # As a project file, which later releases read too.
        packed = zlib.compress(_native.Project.to_json(self._native).encode(), 1)
        return {"project": packed, "memory_limit": self.memory_limit}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._native = _native.Project.from_json(zlib.decompress(state["project"]).decode())
        self._solver, self.memory_limit = _native.Solver(), state["memory_limit"]

    def __repr__(self) -> str:
        shape, variables = " x ".join(map(str, self.shapes[0])), len(self._variable_names())
        constraints = len(self._native.limits()) + len(self._native.sums())
        return f"<gwm.Project {self.name}: {shape} cells, {variables} variables, {constraints} constraints>"

    def _with_ensemble(self, ensemble: Table | None) -> "Project":
        twin = self.copy()
        if ensemble is not None:
            twin.set_ensemble(ensemble)
        return twin

    def _variable_names(self) -> list[str]:
        return [one["name"] for one in self._native.wells() + self._native.externals() + self._native.sites()]

    def _with_plans(self, table: pd.DataFrame, plans: list[dict[str, float]]) -> pd.DataFrame:
        """A variable that is named as one of the table's columns gets `.value` after its name."""
        values = pd.DataFrame(plans, columns=self._variable_names(), index=table.index, dtype=float)
        return pd.concat([table, values.rename(columns={name: f"{name}.value" for name in table.columns})], axis=1)
