import subprocess
import sys
from pathlib import Path

import flopy
import matplotlib.image
import numpy as np
import pytest
from pytest import approx

import gwm


def strip(folder, **options):
    """Recharge between two constant heads, whose exact heads are a parabola."""
    model = flopy.modflow.Modflow("strip", exe_name=None, model_ws=folder, **options)
    flopy.modflow.ModflowDis(model, 1, 2, 11, delr=10, delc=10, top=0, botm=-10)
    flopy.modflow.ModflowBas(model, ibound=np.tile([-1] + [1] * 9 + [-1], (1, 2, 1)), strt=5)
    flopy.modflow.ModflowLpf(model, hk=np.full((1, 2, 11), 2.0))
    flopy.modflow.ModflowRch(model, rech=2**-7)
    flopy.modflow.ModflowPcg(model)
    flopy.modflow.ModflowOc(model)
    return model


def parabola(conductivity):
    x = np.arange(11) * 10
    return 5 + 2**-7 * x * (100 - x) / (2 * 10 * conductivity)


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.mark.parametrize("arrays", [None, "arrays"])
@pytest.mark.parametrize("is_loaded", [False, True])
def test_a_model_opens_as_it_stands_and_its_files_are_left_alone(tmp_path, arrays, is_loaded):
    model = strip(tmp_path, external_path=arrays)
    model.write_input()
    if is_loaded:
        model = flopy.modflow.Modflow.load("strip.nam", exe_name=None, model_ws=tmp_path, check=False)
    before = contents(tmp_path)
    assert gwm.open(model).simulate()[0, 0, 0] == approx(parabola(2))
    model.lpf.hk = 4.0
    assert gwm.open(model).simulate()[0, 0, 0] == approx(parabola(4))
    assert (Path(model.model_ws), contents(tmp_path)) == (tmp_path, before)


def test_a_package_with_a_path_of_its_own_is_not_written_there(tmp_path):
    model = strip(tmp_path)
    model.remove_package("RCH")
    flopy.modflow.ModflowRch(model, rech=2**-7, filenames=str(tmp_path / "mine.rch"))
    assert gwm.open(model).simulate()[0, 0, 0] == approx(parabola(2))
    assert not contents(tmp_path)


def test_what_flopy_dropped_on_loading_is_told(dewater, tmp_path):
    dewater.write_deck(tmp_path)
    model = flopy.modflow.Modflow.load("dewater.nam", exe_name=None, model_ws=tmp_path, check=False)
    with pytest.warns(gwm.InputWarning, match="FloPy does not load GWM"):
        project = gwm.open(model)
    assert project.wells.empty and project.simulate() == approx(dewater.simulate())


def test_modflow_6_is_refused(tmp_path):
    simulation = flopy.mf6.MFSimulation(sim_ws=tmp_path)
    for source in [simulation, flopy.mf6.ModflowGwf(simulation)]:
        with pytest.raises(gwm.InputError, match="MODFLOW 6 input is not supported"):
            gwm.open(source)


def test_the_example_goes_from_flopy_and_pyemu_to_a_plot(tmp_path):
    script = Path(__file__).parents[1] / "examples" / "flopy_to_plot.py"
    ran = subprocess.run(
        [sys.executable, script, "plot.png"], check=False, cwd=tmp_path, capture_output=True, text=True
    )
    assert ran.returncode == 0, ran.stderr
    assert "and holds in 90%." in ran.stdout
    assert matplotlib.image.imread(tmp_path / "plot.png").std() > 0.1
