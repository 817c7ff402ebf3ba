"""Reads MODFLOW's output files with FloPy.

Standard input is JSON: the folder that holds out.hds, out.ddn, out.cbc and out.lst.
Standard output is JSON: what they hold for the last step that each has.
"""

import json
import sys
import warnings
from pathlib import Path

from flopy.utils import CellBudgetFile, HeadFile, MfListBudget

warnings.filterwarnings("ignore", module="flopy")
folder = Path(json.load(sys.stdin))
heads = HeadFile(folder / "out.hds")
drawdowns = HeadFile(folder / "out.ddn", text="drawdown")
cells = CellBudgetFile(folder / "out.cbc")
listing = MfListBudget(folder / "out.lst")
last = cells.get_kstpkper()[-1]
rates = listing.get_incremental()[-1]

json.dump(
    {
        "times": [float(time) for time in heads.get_times()],
        "budget_times": [float(time) for time in cells.get_times()],
        "listing_times": [float(time) for time in listing.get_times()],
        "shape": heads.get_data().shape,
        "heads": heads.get_data().ravel().tolist(),
        "drawdowns": drawdowns.get_data().ravel().tolist(),
        "cell_flows": {
            name.strip(): cells.get_data(kstpkper=last, text=name)[0].ravel().tolist()
            for name in cells.get_unique_record_names(decode=True)
        },
        "rates": {name: float(rates[name]) for name in rates.dtype.names},
    },
    sys.stdout,
)
