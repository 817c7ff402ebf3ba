"""How sure a plan is."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from gwm import _tables


@dataclass(frozen=True)
class FreshTest:
    """A plan in realizations that it was not tuned to. `interval` is Wilson's, at 95% confidence."""

    count: int
    reliability: float
    interval: tuple[float, float]
    #: Those that could not be simulated, or went dry.
    failed: list[str]


class Assessment:
    """How a plan fares in the realizations. Shares run from 0 to 1."""

    #: The share in which all constraints hold together.
    reliability: float
    #: The reliability that the plan was optimized for; None if it was only tested.
    asked: float | None
    #: Where realizations are drawn: the same plan in others.
    fresh: FreshTest | None
    #: For each: whether all constraints hold, those that bind the plan there, the objective, and why it failed.
    realizations: pd.DataFrame
    #: The share in which each constraint holds.
    chances: "pd.Series[float]"
    #: Each constraint's value, with a row for each realization. NaN where that failed or is dry.
    values: pd.DataFrame
    #: What moves the objective, the greatest first: the share of its variance, and whether it rises with the input.
    influences: pd.DataFrame
    #: The same by constraint and input, for those that bind or are broken somewhere.
    constraint_influences: pd.DataFrame

    def __init__(self, found: dict[str, Any]) -> None:
        self.reliability, self.asked = found["reliability"], found["asked"]
        self.fresh = found["fresh"] and FreshTest(**found["fresh"])
        self.realizations = _tables.frame(
            found["realizations"], holds=bool, binding=object, objective=float, failure=str
        )
        constraints = found["constraints"]
        self.chances = _tables.frame(constraints, reliability=float)["reliability"]
        values = np.frombuffer(found["values"]).reshape(len(constraints), len(self.realizations))
        self.values = pd.DataFrame(values.T, index=self.realizations.index, columns=self.chances.index)
        columns = ["constraint", "input", "share", "raises"]
        self.influences = pd.DataFrame(found["influences"], columns=columns[1:]).set_index("input")
        rows = [(one["name"], *influence) for one in constraints for influence in one["influences"]]
        self.constraint_influences = pd.DataFrame(rows, columns=columns).set_index(columns[:2])

    def __repr__(self) -> str:
        holding, failed = self.realizations["holds"].sum(), self.realizations["failure"].notna().sum()
        failures = f", and {failed} failed to simulate" if failed else ""
        return f"<gwm.Assessment: all constraints hold in {holding} of {len(self.realizations)} realizations{failures}>"
