"""Opening, building and editing."""

import copy
import doctest
import pickle

import numpy as np
import pytest
from pytest import approx

import gwm

DEWATER_OPTIMUM = 2_865_655  # The 2005 report's.


def test_the_example_of_the_docstring_runs():
    assert doctest.testmod(gwm) == (0, 2)


def test_dewater_has_the_reports_optimum(dewater):
    solution = dewater.solve()
    assert (solution.status, solution.message, solution.assessment) == ("optimal", None, None)
    assert solution.objective == approx(DEWATER_OPTIMUM, rel=1e-6)
    assert (solution.variables["value"] * solution.variables["coefficient"]).sum() == approx(solution.objective)
    assert solution.heads().shape == (1, 1, 20, 30)
    assert solution.heads()[(0, *dewater.limits["place"]["b-01"][0])] == approx(50)


def test_a_project_opens_from_every_kind_of_file(dewater, tmp_path):
    paths = dewater.write_deck(tmp_path / "deck")
    dewater.save(tmp_path / "saved.gwm.json")
    assert gwm.open(tmp_path / "saved.gwm.json") == dewater
    in_memory = {path.name: path.read_bytes() for path in paths}
    for source in [tmp_path / "deck", str(tmp_path / "deck" / "dewater.nam"), in_memory]:
        assert gwm.open(source).solve().objective == approx(DEWATER_OPTIMUM, rel=1e-6)
    with pytest.raises(FileExistsError):
        dewater.write_deck(tmp_path / "deck")


def test_a_fault_has_its_place_and_survives_a_pickle(dewater, tmp_path):
    dewater.write_deck(tmp_path)
    (tmp_path / "dewater.dis").write_text("# A grid\n1 20 thirty 1 4 1\n")
    with pytest.raises(gwm.InputError, match="thirty") as raised:
        gwm.open(tmp_path / "dewater.nam")
    fault = pickle.loads(pickle.dumps(raised.value)).faults[0]
    assert (fault.file.endswith("dewater.dis"), fault.line) == (True, 2)
    with pytest.raises(gwm.InputError, match="cannot read"):
        gwm.open(tmp_path / "absent.nam")


@pytest.mark.parametrize("example", ["dewatermb", "seawater", "supply"])
def test_a_problem_that_is_read_back_can_be_built_again(example):
    first, second = gwm.example(example), gwm.example(example)
    second.clear_problem()
    assert second.wells.empty and second.limits.empty
    for name, well in first.wells.iterrows():
        second.add_well(name, **well.drop("available"))
        second.set_available(name, well.available)
    for name, external in first.externals.iterrows():
        second.add_external(name, **external)
    for name, site in first.sites.iterrows():
        second.add_site(name, **site)
    for name, limit in first.limits.iterrows():
        distance = limit.distance if limit.measure == "gradient" else None
        bound = {limit.relation: limit.bound}
        second.add_limit(name, limit.measure, limit.place, period=limit.period, distance=distance, **bound)
    for name, total in first.sums.iterrows():
        second.add_sum(name, total.terms, **{total.relation: total.bound})
    for table in ["wells", "externals", "sites", "limits", "sums"]:
        assert getattr(second, table).equals(getattr(first, table))
    assert second.solve().objective == approx(first.solve().objective, rel=1e-9)


def test_a_limit_holds_all_over_a_mask(dewater):
    dewater.clear_problem()
    dewater.goal = "maximize"
    marsh = np.zeros((20, 30), bool)
    marsh[8:12, 9:12] = True
    dewater.add_well("well", np.array([0, 10, 20]), 1e6)
    dewater.add_limit("marsh", "drawdown", marsh, at_most=5)
    assert (dewater.simulate() - dewater.solve().heads())[0, 0][marsh].max() == approx(5)


def test_removing_a_well_takes_it_out_of_sites_and_sums(dewater):
    dewater.add_site("pad", "Q1", cost=10)
    dewater.add_sum("total", ["Q1", "Q2", "pad"], at_most=1e9)
    dewater.remove_variable("Q1")
    assert (dewater.sites.empty, dewater.sums["terms"]["total"]) == (True, {"Q2": 1})
    dewater.remove_constraint("total")
    assert dewater.solve().objective > DEWATER_OPTIMUM


@pytest.mark.parametrize(
    ("edit", "kind", "words"),
    [
        (lambda it: it.add_well("W", (0, 20, 0), 1), gwm.InputError, "row 21, column 1 is outside"),
        (lambda it: it.add_well("W", (0, -1, 0), 1), gwm.InputError, "a row must be a whole number"),
        (lambda it: it.add_well("W", (3, 4), 1), gwm.InputError, "expected .layer, row, column"),
        (lambda it: it.add_well("W", (0, 3, 4), float("nan")), gwm.InputError, "maximum"),
        (lambda it: it.add_well("W", (0, 3, 4), 1, periods=[]), gwm.InputError, "no stress period"),
        (lambda it: it.add_well("Q1", (0, 3, 4), 1), gwm.InputError, "another variable"),
        (lambda it: it.add_limit("L", "head", (0, 3, 4)), gwm.InputError, "exactly one"),
        (lambda it: it.add_limit("L", "head", [], at_most=1), gwm.InputError, "no cells"),
        (lambda it: it.add_limit("L", "heed", (0, 3, 4), at_most=1), gwm.InputError, "heed"),
        (lambda it: it.add_limit("L", "head", np.ones((3, 3), bool), at_most=1), gwm.InputError, "shape"),
        (lambda it: it.add_limit("L", "depletion", (0, 0), at_most=1), gwm.InputError, "the model has none"),
        (lambda it: it.add_sum("S", {"Q9": 1}, at_most=1), gwm.UnknownNameError, "Q9"),
        (lambda it: it.add_parameter("rain", "recharge"), gwm.InputError, "no such values"),
        (lambda it: it.add_parameter("conductivity", "conductivity"), gwm.InputError, "ten letters"),
        (lambda it: it.remove_constraint("Q1"), gwm.UnknownNameError, "Q1"),
        (lambda it: it.set("b-99", 1), gwm.UnknownNameError, "b-99"),
        (lambda it: setattr(it, "goal", "max"), gwm.InputError, "minimize, maximize"),
        (lambda it: setattr(it, "reliability", 90), gwm.InputError, "at most 1"),
    ],
)
def test_a_refused_edit_changes_nothing(dewater, edit, kind, words):
    with pytest.raises(kind, match=words):
        edit(dewater)
    assert dewater == gwm.example("dewater")


def test_a_fault_found_on_solving_names_its_variable(dewater):
    dewater.set("Q2.minimum", 1e9)
    with pytest.raises(gwm.InputError) as raised:
        dewater.solve()
    assert [fault.name for fault in raised.value.faults] == ["Q2"]


def test_a_model_too_large_for_its_limit_is_refused(dewater):
    dewater.memory_limit = 1000
    with pytest.raises(gwm.OutOfMemoryError):
        dewater.simulate()


def test_parameters_scale_their_zones(zoned):
    whole = gwm.example("dewater")
    whole.scale("conductivity", 1.2)
    zoned.set("west", 1.2)
    assert DEWATER_OPTIMUM < zoned.solve().objective < whole.solve().objective
    zoned.set("east", 1.2)
    assert zoned.parameters.to_dict() == {"WEST": 1.2, "EAST": 1.2}
    assert zoned.solve().objective == approx(whole.solve().objective)
    with pytest.raises(gwm.InputError, match="follows the parameter WEST"):
        zoned.add_parameter("again", "conductivity")


def test_a_parameter_of_recharge_acts_in_every_period():
    named, scaled = gwm.example("supply"), gwm.example("supply")
    named.add_parameter("rain", "recharge", value=4)
    named.set("rain", 3)
    scaled.scale("recharge", 0.75)
    assert named.simulate() == approx(scaled.simulate(), nan_ok=True)
    assert named.simulate() != approx(gwm.example("supply").simulate(), nan_ok=True)


def test_copies_and_pickles_are_equal_and_apart(zoned, ensemble):
    zoned.set_ensemble(ensemble)
    zoned.reliability = 0.8
    for twin in [zoned.copy(), copy.copy(zoned), copy.deepcopy(zoned), pickle.loads(pickle.dumps(zoned))]:
        assert twin == zoned
        twin.set("b-01", 49)
        assert zoned.get("b-01") == 50
