"""From a FloPy model and a pyemu ensemble to a plot of what certainty costs.

    pip install ./python flopy pyemu matplotlib
    python python/examples/flopy_to_plot.py reliability.png

A town pumps a valley's aquifer, and may lower the head under a marsh by half a metre.
"""

import sys

import flopy
import matplotlib.pyplot as plt
import numpy as np
import pyemu

import gwm

ROWS, COLUMNS, CELL = 20, 30, 100.0  # Metres and days.
ALLOWED_DRAWDOWN, RELIABILITY = 0.5, 0.9
row, column = np.indices((ROWS, COLUMNS))
gravel = abs(row - 13) <= 2
marsh = (abs(row - 5) <= 1) & (abs(column - 12) <= 2)

# The flow model: sand with a gravel channel, between a lake in the west and a river in the east.
model = flopy.modflow.Modflow("valley", exe_name=None)
flopy.modflow.ModflowDis(model, 1, ROWS, COLUMNS, delr=CELL, delc=CELL, top=10, botm=-30, lenuni=2)
flopy.modflow.ModflowBas(model, ibound=np.where(column == 0, -1, 1), strt=20)
flopy.modflow.ModflowLpf(model, hk=np.where(gravel, 60.0, 15.0))
flopy.modflow.ModflowRch(model, rech=3e-4)
flopy.modflow.ModflowGhb(model, stress_period_data=[(0, river, COLUMNS - 1, 18, 900) for river in range(ROWS)])
flopy.modflow.ModflowPcg(model)

# The problem: the most water from four wells.
project = gwm.open(model)
project.goal, project.weighting = "maximize", "none"
for name, cell in {"west": (0, 13, 5), "middle": (0, 15, 14), "east": (0, 13, 24), "north": (0, 3, 25)}.items():
    project.add_well(name, cell, maximum=1200)
project.add_limit("marsh", "drawdown", marsh, at_most=ALLOWED_DRAWDOWN)

# FloPy keeps arrays and no parameters, so those that pyemu varies are named here.
project.add_parameter("hk_sand", "conductivity", ~gravel, value=15)
project.add_parameter("hk_gravel", "conductivity", gravel, value=60)

control = pyemu.Pst.from_par_obs_names(["hk_sand", "hk_gravel"], ["unused"])
control.parameter_data.loc[["hk_sand", "hk_gravel"], ["parval1", "parlbnd", "parubnd"]] = [[15, 8, 28], [60, 25, 145]]
ensemble = pyemu.ParameterEnsemble.from_gaussian_draw(control, num_reals=100, rng=np.random.default_rng(1))

plain = project.solve()
chances = plain.test(ensemble=ensemble)
safe = project.solve(ensemble=ensemble, reliability=RELIABILITY)
curve = project.reliability_curve(np.linspace(0.5, 1, 11), ensemble=ensemble)
assert safe.assessment is not None, safe.message
print(f"The plain optimum gives {plain.objective:.0f} m3/d, and holds in {chances.reliability:.0%} of realizations.")
print(f"The reliable one gives {safe.objective:.0f} m3/d, and holds in {safe.assessment.reliability:.0%}.")
print(safe.variables["value"].round(), safe.assessment.influences, sep="\n")

figure, (plan, spread, price) = plt.subplots(1, 3, figsize=(14, 4), layout="constrained", width_ratios=(4, 3, 3))
image = plan.imshow((project.simulate() - safe.heads())[-1, 0], cmap="Blues")
figure.colorbar(image, label="Drawdown, m", shrink=0.8)
plan.contour(marsh, levels=[0.5], colors="darkgreen")
plan.text(12, 5, "marsh", ha="center", va="center")
for name, ((_, y, x),) in project.wells["cells"].items():
    plan.plot(x, y, "o", color="darkorange")
    plan.text(x, y + 2, f"{safe.variables['value'][name]:.0f}", ha="center")
plan.set(title=f"The plan at {RELIABILITY:.0%}, in m³/d", xlabel="Column", ylabel="Row", yticks=range(0, ROWS, 5))

drawdowns = {"Plain optimum": chances.values["marsh"], "Reliable plan": safe.assessment.values["marsh"]}
edges = ALLOWED_DRAWDOWN + 1e-6 + np.arange(-5, 13) * 0.05  # What is just at the limit falls to its left.
spread.hist(drawdowns.values(), bins=edges, label=list(drawdowns), color=("grey", "tab:blue"))
spread.axvline(ALLOWED_DRAWDOWN, color="black", linestyle="--", label="Limit")
spread.set(title="The marsh in 100 realizations", xlabel="Drawdown, m", ylabel="Realizations")
spread.legend()

price.plot(100 * curve.index, curve["objective"], marker="o")
price.set(title="The price of certainty", xlabel="Reliability, %", ylabel="Yield, m³/d")
figure.savefig(sys.argv[1] if len(sys.argv) > 1 else "reliability.png")
