"""FloPy as an independent reader and writer of MODFLOW input.

Standard input: {"load": [folder, ...]} or {"write": folder}. Standard output: what was loaded, or the folders written.
"""

import contextlib
import json
import sys
import warnings
from pathlib import Path

import numpy as np
from flopy import modflow

LIST_COLUMNS = {
    "WEL": "flux",
    "RIV": "rbot",
    "DRN": "elev",
    "DRT": "cond",
    "GHB": "bhead",
    "CHD": "ehead",
    "STR": "cond",
}


def flat(values):
    return np.ravel(values).astype(float).tolist()


def last_list(package, period):
    data = package.stress_period_data.data
    given = [
        data[key]
        for key in sorted(data)
        if key <= period and not (np.isscalar(data[key]) and data[key] == -1)
    ]
    rows = given[-1]
    return (
        flat(rows[LIST_COLUMNS[package.name[0]]])
        if isinstance(rows, np.ndarray) and rows.size
        else []
    )


def load(folder):
    """Some values of each package, by its file type, in the last stress period."""
    model = modflow.Modflow.load("m.nam", model_ws=folder, check=False, forgive=False)
    last = model.nper - 1
    readers = {
        "DIS": lambda dis: flat(dis.botm.array[-1]),
        "BAS6": lambda bas: flat(bas.strt.array[-1]),
        "BCF6": lambda bcf: flat(
            (bcf.hy if bcf.laycon.array[-1] in (1, 3) else bcf.tran).array[-1]
        ),
        "LPF": lambda lpf: flat(lpf.hk.array[-1]),
        "HFB6": lambda hfb: flat(hfb.hfb_data["hydchr"]),
        "RCH": lambda rch: flat(rch.rech[last].array),
        "EVT": lambda evt: flat(evt.evtr[last].array),
        "FHB": lambda fhb: flat(fhb.bdtime),
        "SFR": lambda sfr: flat(sfr.reach_data["rchlen"]),
        "PCG": lambda pcg: [pcg.hclose],
    } | dict.fromkeys(LIST_COLUMNS, lambda package: last_list(package, last))
    return {
        name: read(model.get_package(name))
        for name, read in readers.items()
        if model.has_package(name)
    }


def write(folder, free, external, binary):
    model = modflow.Modflow(
        "m", model_ws=folder, external_path="ref" if external else None
    )
    ramp = np.arange(2 * 3 * 12).reshape(2, 3, 12) / 4
    modflow.ModflowDis(
        model,
        2,
        3,
        12,
        nper=2,
        top=100,
        botm=[ramp[0], -10],
        steady=[True, False],
        nstp=[1, 3],
    )
    modflow.ModflowBas(
        model, ibound=np.where(ramp % 3 == 0, -1, 1), strt=50 + ramp, ifrefm=free
    )
    lpf = modflow.ModflowLpf(
        model, hk=1 + ramp, laytyp=[1, 0], ss=0.25, sy=0.125, ipakcb=53
    )
    modflow.ModflowWel(
        model, stress_period_data={1: [[1, 2, 11, -12345.5]]}, binary=binary
    )
    modflow.ModflowRiv(model, stress_period_data={0: [[0, 1, 2, 60.5, 1e6, 58.25]]})
    modflow.ModflowChd(model, stress_period_data={0: [[0, 1, 5, 55, 56]]})
    modflow.ModflowRch(model, nrchop=2, rech={0: ramp[0], 1: 0.5}, irch=1)
    modflow.ModflowEvt(model, surf=90, evtr=0.25, exdp=4)
    reaches = [
        [0, 2, column, 1, column, 5000, 61.5, 200, 59, 60, 10, 0.25, 0.125]
        for column in (1, 2)
    ]
    modflow.ModflowStr(
        model,
        mxacts=2,
        nss=1,
        icalc=1,
        const=86400,
        ipakcb=0,
        istcb2=0,
        stress_period_data={0: reaches},
        segment_data={0: [[0] * 11]},
    )
    modflow.ModflowOc(model)
    modflow.ModflowPcg(model, hclose=0.125)
    if binary:
        lpf.hk[0].format.binary = True
    model.write_input()
    return folder


def main():
    request = json.load(sys.stdin)
    warnings.simplefilter("ignore")
    with contextlib.redirect_stdout(sys.stderr):
        if "load" in request:
            answer = [load(folder) for folder in request["load"]]
        else:
            modes = [
                (True, False, False),
                (False, False, False),
                (True, True, False),
                (False, True, False),
                (True, True, True),
            ]
            answer = [
                write(str(Path(request["write"], str(index))), *mode)
                for index, mode in enumerate(modes)
            ]
    json.dump(answer, sys.stdout)


main()
