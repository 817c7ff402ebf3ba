"""FloPy's models, which are known by what they have, so that FloPy is not needed without them."""

import contextlib
import copy
import io
from pathlib import Path
from typing import Any

_NOT_PACKAGES = ("#", "DATA", "LIST", "GLOBAL")


def write(model: Any, folder: Path) -> Path:
    """Writes a copy of the model, and gives its name file."""
    simulation = getattr(model, "simulation", model)
    if hasattr(simulation, "write_simulation"):
        # MODFLOW 6. The simulation's name file is enough for the engine to say that it is not read.
        path = folder / "mfsim.nam"
        path.write_text("BEGIN MODELS\nEND MODELS\n")
        return path
    if not hasattr(model, "write_input"):
        raise TypeError(f"expected a path, files by name, or a FloPy model; found {type(model).__name__}")
    twin = copy.deepcopy(model)
    # Any of these may lead out of the folder, to the caller's own files.
    twin.namefile = Path(twin.namefile).name
    if twin.external_path is not None:
        twin.external_path = "arrays"
    for package in twin.packagelist:
        package.file_name[0] = Path(package.file_name[0]).name
    externals = zip(twin.external_fnames, twin.external_output, strict=True)
    twin.external_fnames = [
        name if is_output else str(Path(model.model_ws, name).resolve()) for name, is_output in externals
    ]
    with contextlib.redirect_stdout(io.StringIO()):
        twin.change_model_ws(str(folder))
        twin.write_input()
    return folder / str(twin.namefile)


def losses(model: Any) -> list[str]:
    """What the model's own files have, and FloPy dropped in silence as it loaded them."""
    name_file, found = Path(model.model_ws, model.namefile), []
    lines = name_file.read_text(errors="replace").upper().splitlines() if name_file.is_file() else []
    kinds = [line.split()[0] for line in lines if line.strip() and not line.lstrip().startswith(_NOT_PACKAGES)]
    if unknown := [kind for kind in kinds if kind.lower() not in model.mfnam_packages]:
        found.append(f"FloPy does not load {', '.join(unknown)}, so that is left out")
    if model.load_fail:
        found.append("FloPy failed to load a package, so that is left out")
    if model.parameter_load:
        found.append("FloPy turned the deck's parameters into plain values, so an ensemble cannot name them")
    return [f"{loss}; open {name_file} itself to have everything" for loss in found]
