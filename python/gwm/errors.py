"""What is raised. A problem that is infeasible or does not converge is no error: see `Solution.status`."""

import warnings
from collections.abc import Iterable
from dataclasses import dataclass


@dataclass(frozen=True)
class Fault:
    """One cause, and as much of its place as is known. `name` is a variable's or a constraint's."""

    message: str
    file: str | None = None
    line: int | None = None
    name: str | None = None
    cell: tuple[int, ...] | None = None


class Error(Exception):
    """The base of all. It prints one line for each of its `faults`."""

    def __init__(self, message: str, faults: Iterable[Fault] = ()) -> None:
        super().__init__(message)
        self.faults = tuple(faults) or (Fault(message),)


class InputError(Error, ValueError):
    """A file or a value cannot be used."""


class UnknownNameError(InputError, LookupError):
    """The project has nothing of that name."""


class SimulationError(Error, RuntimeError):
    """The flow equations could not be solved."""


class OutOfMemoryError(Error, MemoryError):
    """The model needs more than `Project.memory_limit`, or than there is."""


class InputWarning(UserWarning):
    """A file that was read or written is doubtful."""


def _warn(doubts: Iterable[str]) -> None:
    """As from the caller of the function that calls this."""
    for doubt in doubts:
        warnings.warn(doubt, InputWarning, stacklevel=3)
