"""Tables and files, in and out."""

import io
import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, Protocol, TypeAlias

import pandas as pd

from gwm.errors import Fault, InputError


class ParameterEnsemble(Protocol):
    """pyemu's."""

    def copy(self) -> Any: ...

    def to_csv(self, filename: Any, /) -> Any: ...


Table: TypeAlias = str | os.PathLike[str] | pd.DataFrame | ParameterEnsemble

# What `read_csv` calls the names of the rows, if it was not told to make them the index.
_NAME_COLUMNS = {"real_name", "scenario", "name", "Unnamed: 0"}


def as_csv(table: Table, what: str, rows: str) -> tuple[str, bytes]:
    """A name for messages, and the text. Tables in memory go through the reader of files, and so meet its checks."""
    if isinstance(table, str | os.PathLike):
        path = Path(table)
        try:
            return path.name, path.read_bytes()
        except OSError as error:
            fault = Fault(error.strerror or "it cannot be read", file=str(path))
            raise InputError(f"cannot read {path}: {fault.message}", [fault]) from error
    text = io.StringIO()
    if isinstance(table, pd.DataFrame):
        if isinstance(table.index, pd.MultiIndex):
            table = table.set_axis([str(levels) for levels in table.index])
        has_names = bool(_NAME_COLUMNS.intersection(table.columns[:1]))
        (table.set_index(table.columns[0]) if has_names else table).to_csv(text, index_label=rows)
    elif hasattr(table, "to_csv"):
        # To write one that holds logarithms, pyemu turns them back and forth in place.
        table.copy().to_csv(text)
    else:
        raise TypeError(f"expected {what} as a path or a DataFrame, found {type(table).__name__}")
    return what, text.getvalue().encode()


def frame(records: Iterable[Mapping[str, Any]], **columns: type) -> pd.DataFrame:
    """Indexed by name. It has its columns, and their types, even without rows."""
    table = pd.DataFrame(list(records), columns=["name", *columns]).set_index("name")
    return table.astype({column: kind for column, kind in columns.items() if kind is not str})


def write_files(folder: str | os.PathLike[str], files: Mapping[str, bytes], overwrite: bool) -> list[Path]:
    paths = {Path(folder, name): contents for name, contents in files.items()}
    taken = [path for path in paths if path.exists()]
    if taken and not overwrite:
        raise FileExistsError(f"{taken[0]} exists, so nothing was written; choose another folder, or overwrite=True")
    for path, contents in paths.items():
        write_file(path, contents)
    return list(paths)


def write_file(path: Path, contents: bytes) -> None:
    """Whole or not at all."""
    path.parent.mkdir(parents=True, exist_ok=True)
    staged = path.with_name(f".{path.name}.{os.urandom(4).hex()}")
    try:
        staged.write_bytes(contents)
        staged.replace(path)
    finally:
        staged.unlink(missing_ok=True)
