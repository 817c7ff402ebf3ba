"""Where projects come from."""

import os
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any, Protocol

from gwm import _flopy, _native
from gwm.errors import Fault, UnknownNameError, _warn
from gwm.project import Project

EXAMPLES = tuple(_native.EXAMPLES)


class FloPyModel(Protocol):
    def write_input(self) -> Any: ...


def example(name: str) -> Project:
    """One of the built-in problems, which `EXAMPLES` names."""
    project = _native.Project.example(name)
    if project is None:
        message = f'there is no example named "{name}"; there are {", ".join(EXAMPLES)}'
        raise UnknownNameError(message, [Fault(message, name=name)])
    return Project(project)


def open(
    source: str | os.PathLike[str] | Mapping[str, bytes | str] | FloPyModel, *, entry: str | None = None
) -> Project:
    """Reads a model, and the problem on it if it has one. What is doubtful is told as an `InputWarning`.

    `source` is one of:

    - the path of a name file, a project file, or a zip or folder that holds one;
    - the contents of files, by name. Among several decks, `entry` names the one to read;
    - a `flopy.modflow.Modflow`, as it stands in memory. Neither it nor its folder is changed.
    """
    if isinstance(source, Mapping):
        files = {name: text.encode() if isinstance(text, str) else text for name, text in source.items()}
        project, doubts = _native.Project.open_files(files, entry)
    elif entry is not None:
        raise TypeError("entry is only for files in memory; give the path of the name file itself")
    elif isinstance(source, str | os.PathLike):
        project, doubts = _native.Project.open(source)
    else:
        with tempfile.TemporaryDirectory(prefix="gwm-") as folder:
            project, doubts = _native.Project.open(_flopy.write(source, Path(folder)))
            doubts = [doubt.replace(Path(folder).as_posix() + "/", "") for doubt in doubts] + _flopy.losses(source)
    _warn(doubts)
    return Project(project)
