"""Each what-if is checked by making the change, and solving again."""

import pickle
import zipfile

import pandas as pd
import pytest
from pytest import approx

import gwm


def test_a_shadow_price_holds_to_the_end_of_its_range(dewater):
    first = dewater.solve()
    limit = first.constraints.loc["b-01"]
    dewater.set("b-01", limit.bound_high)
    assert dewater.solve().objective - first.objective == approx(limit.shadow_price * (limit.bound_high - 50))
    assert first.project.get("b-01") == 50


def test_a_plan_by_hand_is_judged():
    project = gwm.example("dewatermb")
    best = project.solve()
    rates = best.variables.query("kind != 'site'")["value"]
    same = project.evaluate(rates)
    assert (same.status, same.objective) == ("not_optimized", approx(best.objective))
    assert not same.constraints["broken"].any()
    assert project.evaluate(rates / 2).constraints["broken"].any()
    assert project.evaluate({rates.index[0]: 1e7}).broken_bounds
    with pytest.raises(gwm.UnknownNameError):
        project.evaluate({"nowhere": 1})


def test_each_point_of_a_tradeoff_is_an_optimum(dewater):
    curve = dewater.tradeoff("b-01", (40, 60))
    assert curve.attrs["complete"] and curve["is_break"].any()
    for bound, point in curve.iterrows():
        dewater.set("b-01", bound)
        assert point.objective == approx(dewater.solve().objective)
        assert 1000 * point[dewater.wells.index].sum() == approx(point.objective)


def test_the_maps_and_the_matrix_foretell_a_new_well(dewater):
    best, cell = dewater.solve(), (0, 9, 13)
    dewater.add_well("new", cell, 1)
    after = dewater.solve()
    assert after.objective - best.objective == approx(min(best.next_well_map()[cell], 0), abs=1e-3)
    assert best.next_well_map().min() < 0
    assert after.response_matrix().loc["b-03", "new"] == approx(best.response_map("b-03")[cell])
    lowered = dewater.evaluate({"new": 1}).constraints["value"] - dewater.evaluate({}).constraints["value"]
    assert after.response_matrix()["new"].to_numpy() == approx(lowered.to_numpy())


def test_a_conflict_is_named_and_relaxed(dewater):
    dewater.add_sum("pumps", dewater.wells.index, at_most=100, locked=True)
    none = dewater.solve()
    assert (none.status, none.objective, none.variables.empty) == ("infeasible", None, True)
    assert "pumps" in none.conflict and "pumps" not in none.relaxation.index
    assert none.relaxed().solve().status == "optimal"


def test_results_are_exported(dewater, tmp_path):
    solution = dewater.solve()
    for name in ["plan.csv", "book.xlsx", "memo.HTML"]:
        solution.export(tmp_path / name)
    with pytest.warns(gwm.InputWarning, match="coordinate"):
        solution.export(tmp_path / "layers.geojson")
    assert pd.read_csv(tmp_path / "plan.csv").iloc[:, 0].tolist() == solution.variables.index.tolist()
    assert "xl/workbook.xml" in zipfile.ZipFile(tmp_path / "book.xlsx").namelist()
    assert "<svg" in (tmp_path / "memo.HTML").read_text()
    assert "FeatureCollection" in (tmp_path / "layers.geojson").read_text()
    assert tmp_path / "out" / "dewater.gwmout" in solution.write_outputs(tmp_path / "out")
    with pytest.raises(gwm.InputError, match="xlsx"):
        solution.export(tmp_path / "memo.pdf")


@pytest.mark.parametrize("name", ["dewater", "seawater"])
def test_a_pickled_solution_answers_the_same(name):
    first = gwm.example(name).solve()
    second = pickle.loads(pickle.dumps(pickle.loads(pickle.dumps(first))))
    assert second.variables.equals(first.variables) and second.constraints.equals(first.constraints)
    assert second.heads() == approx(first.heads(), nan_ok=True)
    assert second.response_matrix().equals(first.response_matrix())
    assert second.next_well_map() == approx(first.next_well_map(), nan_ok=True)
    assert "OPTIMAL SOLUTION FOUND" in second.report()
