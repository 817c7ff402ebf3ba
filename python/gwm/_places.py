"""Cells, reaches and periods as callers give them, and values by cell as arrays."""

import operator
from collections.abc import Iterable, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from gwm.errors import InputError

#: (layer, row, column); in a refined grid, (grid, layer, row, column).
Cell: TypeAlias = Sequence[int]
#: One cell, several, or a boolean array of the first grid's shape.
Cells: TypeAlias = Cell | Iterable[Cell] | NDArray[Any]
Shape: TypeAlias = tuple[int, int, int]


def counted(number: Any, what: str) -> int:
    """A whole number of 0 or more."""
    try:
        whole = operator.index(number)
    except TypeError:
        whole = -1
    if not 0 <= whole < 2**32:
        raise InputError(f"{what} must be a whole number from 0, not {number!r}")
    return whole


def counted_or_none(number: int | None, what: str) -> int | None:
    return None if number is None else counted(number, what)


def periods(given: int | Iterable[int] | None) -> list[int] | None:
    if given is None:
        return None
    return [counted(period, "a stress period") for period in (given if isinstance(given, Iterable) else [given])]


def _with_grid(place: Any, parts: tuple[str, ...]) -> list[int]:
    numbers = list(place) if isinstance(place, Iterable) else []
    if len(numbers) == len(parts):
        numbers.insert(0, 0)
    if len(numbers) != len(parts) + 1:
        raise InputError(f"expected ({', '.join(parts)}), found {place!r}")
    return [counted(number, f"a {part}") for number, part in zip(numbers, ("grid", *parts), strict=True)]


def reach(given: Any) -> list[int]:
    return _with_grid(given, ("segment", "reach"))


def cells(given: Any, shape: Shape) -> list[list[int]]:
    if isinstance(given, np.ndarray) and given.dtype == bool:
        mask = given[np.newaxis] if given.ndim == 2 and shape[0] == 1 else given
        if mask.shape != shape:
            raise InputError(f"a mask must have the grid's shape of {shape}, not {given.shape}")
        return [[0, *cell] for cell in np.argwhere(mask).tolist()]
    listed = list(given) if isinstance(given, Iterable) else [given]
    if listed and not isinstance(listed[0], Iterable):
        listed = [given]
    return [_with_grid(cell, ("layer", "row", "column")) for cell in listed]


def by_cell(doubles: bytearray, shapes: Sequence[Shape], grid: int) -> NDArray[np.float64]:
    """One grid's part of values that run through all the grids, once or more: by time, layer, row and column."""
    if counted(grid, "a grid") >= len(shapes):
        raise InputError(f"the model's grids run from 0 to {len(shapes) - 1}, so there is no grid {grid}")
    sizes = [layers * rows * columns for layers, rows, columns in shapes]
    first = sum(sizes[:grid])
    values = np.frombuffer(doubles, dtype=np.float64).reshape(-1, sum(sizes))
    return values[:, first : first + sizes[grid]].reshape(-1, *shapes[grid]).copy()
