"""Realizations and batches on one machine."""

import pickle

import numpy as np
import pandas as pd
import pyemu
import pytest
from pytest import approx

import gwm


def one_by_one(project, ensemble, plan):
    """The plan in each realization, without the engine's ensembles."""
    for _, values in ensemble.iterrows():
        realization = project.copy()
        for name, value in values.items():
            realization.set(name, value)
        yield realization.evaluate(plan).constraints


@pytest.mark.parametrize("reliability", [0.8, None])
def test_a_reliable_plan_holds_as_often_as_asked(zoned, ensemble, reliability):
    solution = zoned.solve(ensemble=ensemble, reliability=reliability)
    results = list(one_by_one(zoned, ensemble, solution.variables["value"]))
    holds = [not result["broken"].any() for result in results]
    assert (solution.status, np.mean(holds)) == ("optimal", reliability or 1)
    assessment = pickle.loads(pickle.dumps(solution)).assessment
    assert assessment.realizations["holds"].to_dict() == dict(zip(ensemble.index, holds, strict=True))
    assert assessment.values.to_numpy() == approx(np.array([result["value"] for result in results]))
    assert zoned.reliability is None


def test_a_plain_optimum_fails_in_some_realizations(zoned, ensemble):
    best = zoned.solve()
    chances = best.test(ensemble=ensemble)
    holds = pd.DataFrame([~result["broken"] for result in one_by_one(zoned, ensemble, best.variables["value"])])
    assert chances.chances.to_dict() == approx(holds.mean().to_dict())
    assert 0 < chances.reliability == holds.all(axis=1).mean() < 1
    assert {name.lower() for name in chances.influences.index} == {"west", "east"}


def test_an_ensemble_is_a_path_a_frame_or_pyemus(zoned, ensemble, tmp_path):
    control = pyemu.Pst.from_par_obs_names(list(ensemble.columns), ["unused"])
    logarithms = pyemu.ParameterEnsemble(control, ensemble.copy())
    logarithms.to_csv(tmp_path / "reals.csv")
    logarithms.transform()
    forms = [tmp_path / "reals.csv", pd.read_csv(tmp_path / "reals.csv"), ensemble.reset_index(drop=True), logarithms]
    expected = zoned.solve(ensemble=ensemble).objective
    assert [zoned.solve(ensemble=form).objective for form in forms] == approx([expected] * 4, rel=1e-9)
    assert logarithms.istransformed


def test_a_bad_ensemble_is_a_located_error(zoned, ensemble):
    with pytest.raises(gwm.InputError, match="north"):
        zoned.solve(ensemble=ensemble.assign(north=1.0))
    ensemble.loc["r3", "east"] = np.nan
    with pytest.raises(gwm.InputError) as raised:
        zoned.solve(ensemble=ensemble)
    assert raised.value.faults[0].line == 5


def test_certainty_has_a_price_and_a_fresh_test(dewater):
    dewater.add_range("T", "conductivity", 0.8, 1.25)
    dewater.add_field("patches", 1.3, 500)
    dewater.set_sample(20, seed=3)
    curve = dewater.reliability_curve([0.5, 0.75, 1])
    assert (curve["objective"].diff().dropna() > 0).all()
    assert (curve["fresh_low"] <= curve["fresh"]).all() and (curve["fresh"] <= curve["fresh_high"]).all()
    solution = dewater.solve(reliability=0.75)
    assert (solution.objective, solution.assessment.fresh.reliability) == approx(tuple(curve.loc[0.75].iloc[:2]))


def test_a_batch_reports_a_failed_row_and_goes_on(dewater):
    table = pd.DataFrame(
        {"b-01": [51, np.nan, -1e6, 50], "conductivity*": [np.nan, 1.1, 1, -1]}, index=[10, 20, 30, 40]
    )
    results = dewater.batch(table)
    assert results["status"].to_dict() == {10: "optimal", 20: "optimal", 30: "infeasible", 40: "failed"}
    assert "conductivity" in results["message"][40]
    assert results["objective"][20] == approx(1.1 * dewater.solve().objective)
    dewater.set("b-01", 51)
    solution = dewater.solve()
    assert results.loc[10, solution.variables.index].tolist() == approx(solution.variables["value"].tolist())
    assert results["binding"][10] == approx(solution.constraints.query("binding")["shadow_price"].to_dict())
    with pytest.raises(gwm.InputError, match="b-99"):
        dewater.batch(pd.DataFrame({"b-99": [1]}))


def test_a_grid_of_scenarios_keeps_its_index(dewater):
    grid = pd.MultiIndex.from_product([[49, 50], [1, 2]], names=["b-01", "Q1.cost"])
    results = dewater.batch(grid.to_frame())
    assert results.index.equals(grid) and (results["status"] == "optimal").all()
    assert results["objective"][50, 1] == approx(dewater.solve().objective)
