"""A project as data: reading, editing and saving it."""

import os
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Literal, TypeAlias, cast

import pandas as pd

from gwm import _native, _places, _tables
from gwm._places import Cells, Shape
from gwm._tables import Table
from gwm.errors import InputError, _warn

Goal: TypeAlias = Literal["minimize", "maximize"]
Weighting: TypeAlias = Literal["all", "wells", "none"]
Method: TypeAlias = Literal["linear", "sequential", "forward_run", "response_only", "write_program"]
ParameterKind: TypeAlias = Literal["conductivity", "vertical_conductivity", "storage", "specific_yield", "recharge"]
Property: TypeAlias = Literal[
    "conductivity", "vertical_conductivity", "storage", "recharge", "conductance", "boundary_head"
]
Measure: TypeAlias = Literal[
    "head",
    "drawdown",
    "head_difference",
    "gradient",
    "inward_difference",
    "inward_gradient",
    "streamflow",
    "depletion",
    "leakage",
    "boundary_depletion",
    "well_head",
]


class Problem:
    """The part of `Project` that solves nothing. An edit that is refused changes nothing, and tables are copies."""

    def __init__(self, native: _native.Project) -> None:
        self._native = native

    @property
    def name(self) -> str:
        return str(self._native.outline()["name"])

    @property
    def shapes(self) -> list[Shape]:
        """The numbers of layers, rows and columns of the grid, and then of each refined grid inside it."""
        return [(layers, rows, columns) for layers, rows, columns in self._native.outline()["shapes"]]

    @property
    def periods(self) -> list[float]:
        """The length of each stress period."""
        return list(self._native.outline()["periods"])

    @property
    def is_linear(self) -> bool:
        return self._native.is_linear()

    @property
    def goal(self) -> Goal:
        return cast(Goal, self._native.outline()["goal"])

    @goal.setter
    def goal(self, goal: Goal) -> None:
        self._native.set_goal(goal)

    @property
    def weighting(self) -> Weighting:
        """Which variables the objective multiplies by the time for which they act. Sites never are."""
        return cast(Weighting, self._native.outline()["weighting"])

    @weighting.setter
    def weighting(self, weighting: Weighting) -> None:
        self._native.set_weighting(weighting)

    @property
    def method(self) -> Method:
        return cast(Method, self._native.outline()["method"])

    @method.setter
    def method(self, method: Method) -> None:
        self._native.set_method(method)

    @property
    def reliability(self) -> float | None:
        """The share of realizations in which all constraints must hold together. None: in the model as it stands."""
        return cast(float | None, self._native.outline()["reliability"])

    @reliability.setter
    def reliability(self, reliability: float | None) -> None:
        self._native.set_reliability(reliability)

    @property
    def wells(self) -> pd.DataFrame:
        return _tables.frame(
            self._native.wells(),
            cells=object,
            shares=object,
            injects=bool,
            periods=object,
            minimum=float,
            maximum=float,
            cost=float,
            reference_rate=float,
            available=bool,
        )

    @property
    def externals(self) -> pd.DataFrame:
        return _tables.frame(self._native.externals(), periods=object, minimum=float, maximum=float, cost=float)

    @property
    def sites(self) -> pd.DataFrame:
        return _tables.frame(self._native.sites(), members=object, cost=float)

    @property
    def limits(self) -> pd.DataFrame:
        limits = self._native.limits()
        return _tables.frame(
            limits, measure=str, place=object, distance=float, relation=str, bound=float, period=int, locked=bool
        )

    @property
    def sums(self) -> pd.DataFrame:
        sums = [{**one, "terms": _added_up(one["terms"])} for one in self._native.sums()]
        return _tables.frame(sums, terms=object, relation=str, bound=float, locked=bool)

    @property
    def parameters(self) -> "pd.Series[float]":
        """The values of the deck's parameters, and of those that `add_parameter` made."""
        return pd.Series(dict(self._native.parameters()), dtype=float)

    def add_well(
        self,
        name: str,
        cells: Cells,
        maximum: float,
        *,
        cost: float = 1.0,
        injects: bool = False,
        periods: int | Iterable[int] | None = None,
        shares: Iterable[float] | None = None,
        minimum: float = 0.0,
        reference_rate: float = 0.0,
    ) -> None:
        """One rate, by default in every period, and in equal shares among its cells.

        `minimum` holds only while a site switches the well on. Drawdown and depletion are measured from
        `reference_rate`. The first well of a model that is not linear also makes the method sequential.
        """
        places = _places.cells(cells, self.shapes[0])
        parts = [1.0] * len(places) if shares is None else [float(share) for share in shares]
        if len(parts) != len(places):
            raise InputError(f"well {name}: it has {len(places)} cells and {len(parts)} shares")
        fields = {
            "cells": list(zip(places, parts, strict=True)),
            "injects": bool(injects),
            "periods": _places.periods(periods),
            "minimum": float(minimum),
            "maximum": float(maximum),
            "cost": float(cost),
            "reference_rate": float(reference_rate),
        }
        self._native.add_well(name, fields)

    def add_external(
        self,
        name: str,
        maximum: float,
        *,
        cost: float,
        periods: int | Iterable[int] | None = None,
        minimum: float = 0.0,
    ) -> None:
        """A quantity that does not act on the aquifer, such as imported water."""
        self._native.add_external(name, _places.periods(periods), (minimum, maximum), cost)

    def add_site(self, name: str, members: str | Iterable[str], *, cost: float = 0.0) -> None:
        """A binary variable. Its wells and external variables are 0 unless it is built, at `cost`."""
        self._native.add_site(name, [members] if isinstance(members, str) else list(members), cost)

    def add_limit(
        self,
        name: str,
        measure: Measure,
        place: Cells | str,
        *,
        at_most: float | None = None,
        at_least: float | None = None,
        period: int | None = None,
        distance: float | None = None,
        locked: bool = False,
    ) -> None:
        """A bound on the state at the end of `period`, by default the last.

        | `measure`                          | `place`                                                    |
        |------------------------------------|------------------------------------------------------------|
        | head, drawdown                     | A cell, cells or a mask. It holds in each                  |
        | head_difference, gradient          | Two cells, the higher first. A gradient needs a `distance` |
        | inward_difference, inward_gradient | Cells or a mask. It holds across each face of their edge   |
        | streamflow, depletion, leakage     | (segment, reach)                                           |
        | boundary_depletion                 | Cells or a mask, whose rivers and drains are added up      |
        | well_head                          | The name of a multi-node well's bore                       |

        A relaxation leaves a `locked` bound as it is.
        """
        relation, bound = _only_bound(name, at_most=at_most, at_least=at_least)
        if (measure == "gradient") != (distance is not None):
            raise InputError(f"limit {name}: a gradient needs a distance, and no other measure takes one")
        where: object = place
        if measure in ("streamflow", "depletion", "leakage"):
            where = _places.reach(place)
        elif measure != "well_head":
            where = _places.cells(place, self.shapes[0])
        fields = {
            "measure": measure,
            "place": where,
            "distance": float(distance or 0),
            "relation": relation,
            "bound": bound,
            "period": _places.counted_or_none(period, "a stress period"),
            "locked": bool(locked),
        }
        self._native.add_limit(name, fields)

    def add_sum(
        self,
        name: str,
        terms: "Mapping[str, float] | pd.Series[float] | Iterable[str]",
        *,
        at_most: float | None = None,
        at_least: float | None = None,
        equal_to: float | None = None,
        locked: bool = False,
    ) -> None:
        """A bound on a sum of variables, given as coefficients by name, or as names that each count once."""
        relation, bound = _only_bound(name, at_most=at_most, at_least=at_least, equal_to=equal_to)
        if isinstance(terms, Mapping | pd.Series):
            pairs = [(str(variable), float(coefficient)) for variable, coefficient in terms.items()]
        else:
            pairs = [(variable, 1.0) for variable in ([terms] if isinstance(terms, str) else terms)]
        self._native.add_sum(name, pairs, relation, bound, bool(locked))

    def add_parameter(
        self, name: str, property: ParameterKind, cells: Cells | None = None, *, value: float = 1.0
    ) -> None:
        """Names a property in some cells, or in all, so that `set`, an ensemble or a batch can vary it.

        The model stays as it is, and counts as having `value`: the property changes in proportion. So at 1 the
        parameter is a multiplier, and at a uniform zone's own value it is that value. The name has up to ten letters.
        """
        places = None if cells is None else _places.cells(cells, self.shapes[0])
        self._native.add_parameter(name, property, places, value)

    def remove_variable(self, name: str) -> None:
        """Also takes it out of sums and sites. A site that this empties goes too."""
        self._native.remove_variable(name)

    def remove_constraint(self, name: str) -> None:
        self._native.remove_constraint(name)

    def clear_problem(self) -> None:
        """Removes every variable and constraint."""
        self._native.clear_problem()

    def get(self, name: str) -> float:
        """A number, named as for `set`."""
        return self._native.get(name)

    def set(self, name: str, value: float) -> None:
        """Sets a number, named as the command's `--set` names it: `b-01`, `Q1.cost`, `Q*.maximum`, `HK_1`."""
        self._native.set(name, value)

    def scale(self, name: str, factor: float) -> None:
        """Multiplies a number as for `set`, or a property everywhere: `conductivity`, `recharge`, `storage`."""
        self._native.scale(name, factor)

    def set_available(self, well: str, available: bool) -> None:
        self._native.set_available(well, bool(available))

    def set_locked(self, constraint: str, locked: bool) -> None:
        self._native.set_locked(constraint, bool(locked))

    def set_ensemble(self, ensemble: Table) -> None:
        """Takes realizations from a table, in place of any ranges and fields.

        It is a CSV file, a DataFrame or a pyemu `ParameterEnsemble`, with a row for each realization and a column for
        each of the `parameters` that varies.
        """
        self._native.set_ensemble(*_tables.as_csv(ensemble, "the ensemble", "real_name"))

    def add_range(self, name: str, property: Property, low: float, high: float, *, layer: int | None = None) -> None:
        """Draws realizations with a factor on `property` that lies from `low` to `high` in 19 of 20.

        For `boundary_head` the two are lengths that are added.
        """
        self._native.add_range(name, property, _places.counted_or_none(layer, "a layer"), (low, high))

    def add_field(self, name: str, factor: float, correlation_length: float, *, layer: int | None = None) -> None:
        """Draws realizations whose conductivity varies smoothly: in 19 cells of 20, within `factor` of the model's."""
        self._native.add_field(name, _places.counted_or_none(layer, "a layer"), factor, correlation_length)

    def set_sample(self, count: int, seed: int = 1) -> None:
        """How many realizations are drawn: at first 100."""
        self._native.set_sample(_places.counted(count, "a count"), _places.counted(seed, "a seed"))

    def clear_uncertainty(self) -> None:
        """Forgets the table, the ranges and the fields. Usual ranges then stand in."""
        self._native.clear_uncertainty()

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes a project file, which the page and the command open too. Its name should end in `.gwm.json`."""
        _tables.write_file(Path(path), _native.Project.to_json(self._native).encode())

    def write_deck(self, folder: str | os.PathLike[str], *, overwrite: bool = False) -> list[Path]:
        """Writes the standard MODFLOW and GWM files. What they cannot hold is told as an `InputWarning`."""
        files, doubts = _native.Project.to_files(self._native)
        _warn(doubts)
        return _tables.write_files(folder, files, overwrite)


def _only_bound(name: str, **bounds: float | None) -> tuple[str, float]:
    given = [(relation, float(bound)) for relation, bound in bounds.items() if bound is not None]
    if len(given) != 1:
        raise InputError(f"{name}: give exactly one of {', '.join(bounds)}")
    return given[0]


def _added_up(terms: Sequence[tuple[str, float]]) -> dict[str, float]:
    totals: dict[str, float] = {}
    for variable, coefficient in terms:
        totals[variable] = totals.get(variable, 0.0) + coefficient
    return totals
