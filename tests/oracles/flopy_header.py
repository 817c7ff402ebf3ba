"""FloPy as an independent reader and writer of a name file's header.

Standard input: {"folder": ..., "write": {"xul": ..., ...}}, or without "write" to load the deck that is there.
Standard output: where FloPy then has the grid.
"""

import contextlib
import json
import sys
import warnings

from flopy import modflow


def write(folder, place):
    model = modflow.Modflow("m", model_ws=folder)
    modflow.ModflowDis(model, 1, 2, 3, delr=[10, 20, 40], delc=[5, 15], **place)
    modflow.ModflowBas(model, ibound=-1)
    modflow.ModflowLpf(model)
    model.write_input()
    return model


def main():
    request = json.load(sys.stdin)
    warnings.simplefilter("ignore")
    with contextlib.redirect_stdout(sys.stderr):
        if "write" in request:
            model = write(request["folder"], request["write"])
        else:
            model = modflow.Modflow.load(
                "m.nam", model_ws=request["folder"], check=False, forgive=False
            )
    grid = model.modelgrid
    centres = zip(grid.xcellcenters.ravel(), grid.ycellcenters.ravel(), strict=True)
    json.dump([list(centres), grid.epsg, str(model.start_datetime)], sys.stdout)


main()
