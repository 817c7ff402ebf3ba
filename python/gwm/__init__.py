"""Groundwater management: which wells to pump, and how hard, within limits on heads and streams.

>>> import gwm
>>> round(gwm.example("dewater").solve().objective)
2865655

Layers, rows, columns, stress periods, segments and reaches count from 0, as in FloPy. Messages count from 1.
"""

from gwm._native import VERSION as __version__
from gwm.assessment import Assessment, FreshTest
from gwm.errors import Error, Fault, InputError, InputWarning, OutOfMemoryError, SimulationError, UnknownNameError
from gwm.opening import EXAMPLES, example, open
from gwm.project import Project
from gwm.solution import Solution

__all__ = [
    "EXAMPLES",
    "Assessment",
    "Error",
    "Fault",
    "FreshTest",
    "InputError",
    "InputWarning",
    "OutOfMemoryError",
    "Project",
    "SimulationError",
    "Solution",
    "UnknownNameError",
    "__version__",
    "example",
    "open",
]
