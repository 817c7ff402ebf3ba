//! `gwm solve`, `simulate` and `check`, end to end.

use serde_json::{Value, json};

use crate::sample;
use crate::shell::{Shell, assert_holds, assert_near, dewater, example, named};

fn assert_published(id: &str, response: &str, objective: f64, tolerance: f64) {
    let found = Shell::new().json(0, &["solve", &example(id), "--response", response]);
    assert_eq!(found["status"], "optimal");
    assert_near(&found["objective"], objective, tolerance);
}

macro_rules! published_optima {
    ($($id:ident: $objective:literal within $tolerance:literal,)*) => {$(
        mod $id {
            #[test]
            fn by_derivatives() {
                super::assert_published(stringify!($id), "auto", $objective, $tolerance);
            }

            #[test]
            fn by_perturbation() {
                super::assert_published(stringify!($id), "perturbation", $objective, $tolerance);
            }
        }
    )*};
}

published_optima! {
    dewater: 2865655.0 within 2e-6,
    dewatermb: 63598.11 within 2e-6,
    seawater: 14087.82 within 2e-6,
    supply: 53021.68 within 1e-5,
}

/// The names of an object's fields, which are a promise.
fn fields(object: &Value) -> String {
    let mut names: Vec<_> = object.as_object().unwrap().keys().map(String::as_str).collect();
    names.sort_unstable();
    names.join(" ")
}

#[test]
fn the_json_of_a_solve() {
    let found = Shell::new().json(0, &["solve", &example("dewater")]);
    assert_eq!(
        fields(&found),
        "conflict conflict_is_local conflict_needs_binaries constraints goal iterations message objective \
         offered_limits relaxation state_variables status units variables warnings work"
    );
    let (well, limit) = (named(&found["variables"], "Q1"), named(&found["constraints"], "b-01"));
    assert_eq!(
        fields(well),
        "cells coefficient coefficient_range kind maximum_price minimum_price name periods reach reduced_cost value"
    );
    assert_eq!(
        fields(limit),
        "bound cells kind name periods range reach relation shadow_price simulated state value"
    );
    assert_eq!([&well["cells"], &limit["periods"]], [&json!([[1, 7, 14]]), &json!([1])]);
    assert_eq!(fields(&limit["range"]["lower"]), "entering leaving value");
    assert_eq!(fields(&found["iterations"][0]), "objective step worst_violation");
    assert_eq!(
        fields(&found["work"]),
        "factorizations pivots response_columns simulations solves subproblems"
    );
    assert_eq!(
        [&well["kind"], &limit["kind"], &limit["relation"], &limit["state"]],
        ["withdrawal", "head", "<=", "binding"]
    );
    assert_eq!(
        (&found["goal"], &found["units"]),
        (&json!("minimize"), &json!({"length": "ft", "time": "d"}))
    );
    assert_near(&well["value"], 1077.39, 1e-5);
    assert_near(&limit["shadow_price"], -27273.0, 1e-4);
}

#[test]
fn results_are_exported_by_their_files_endings() {
    let shell = Shell::new();
    shell.expect(0, &["solve", &example("dewater"), "--export", "tables/plan.CSV", "--export", "all.xlsx"]);
    assert_holds(&String::from_utf8(shell.read("tables/plan.CSV")).unwrap(), &["\nQ1,withdrawal,1077.3"]);
    assert!(shell.read("all.xlsx").starts_with(b"PK"));
    let exports = ["memo.html", "site.geojson", "layers.zip"].map(|name| ["--export", name]);
    let ran = shell.expect(0, &[&["solve", &example("dewater")], exports.as_flattened()].concat());
    assert_eq!(ran.stderr.matches("grid's own coordinates").count(), 1, "{}", ran.stderr);
    assert_holds(&String::from_utf8(shell.read("memo.html")).unwrap(), &["Pump 4 of the 7 wells"]);
    assert_holds(&String::from_utf8(shell.read("site.geojson")).unwrap(), &["FeatureCollection", "\"Q7\""]);
    assert!(shell.read("layers.zip").starts_with(b"PK"));
    shell.expect(2, &["solve", &example("dewater"), "--export", "plan.pdf"]);
    shell.expect(1, &["solve", &example("dewater"), "--export", "all.xlsx/plan.csv"]);
}

#[test]
fn the_summary_of_a_solve() {
    let ran = Shell::new().expect(0, &["solve", &example("dewater")]);
    let parts = [
        "dewater: optimal\nMinimum: 2,865,655\n",
        "1,077.39",
        "At zero: Q3, Q5, Q6",
        "head ≤ 50",
        "dewater.gwmout",
    ];
    assert_holds(&ran.stdout, &parts);
    assert_eq!(ran.stderr, "");
}

#[test]
fn the_answer_does_not_depend_on_threads() {
    let [one, three] = ["1", "3"]
        .map(|threads| Shell::new().json(0, &["solve", &example("seawater"), "--threads", threads]));
    assert_eq!(one, three);
}

#[test]
fn an_infeasible_problem_exits_with_3_and_names_its_conflict() {
    let shell = Shell::with(&dewater(&[("hedcon", "b-02  1  6 15  LE  50", "floor  1  6 13  GE  55")]));
    let found = shell.json(3, &["solve", "deck"]);
    assert_eq!((&found["status"], &found["objective"]), (&json!("infeasible"), &Value::Null));
    assert_eq!(
        found["conflict"],
        json!([{"name": "b-01", "kind": "head"}, {"name": "floor", "kind": "head"}])
    );
    let changes = found["relaxation"].as_array().unwrap().iter();
    let moved: f64 =
        changes.map(|change| (change["to"].as_f64().unwrap() - change["from"].as_f64().unwrap()).abs()).sum();
    assert!((5.0..5.01).contains(&moved), "{moved}");
    assert_holds(
        &shell.expect(3, &["solve", "deck"]).stdout,
        &["infeasible", "In conflict", "head ≥ 55", "Least relaxation"],
    );
}

#[test]
fn a_limit_on_iterations_exits_with_4() {
    let seawater = gwm::examples::Example::find("seawater").unwrap().files();
    let shell = Shell::with(&sample::edit(seawater, &[("seawater.soln", "10  1000", "1  1000")]));
    let found = shell.json(4, &["solve", "deck"]);
    assert_eq!(found["status"], "not_converged");
    assert!(found["message"].is_string());
}

#[test]
fn an_unbounded_problem_exits_with_3() {
    let shell = Shell::with(&dewater(&[("objfnc", "MIN", "MAX"), ("varcon", "20000", "1e30")]));
    assert_eq!(shell.json(3, &["solve", "deck"])["status"], "unbounded");
}

#[test]
fn an_optimum_that_the_last_simulation_contradicts_exits_with_4() {
    let mut project = gwm::examples::Example::find("seawater").unwrap().project();
    project.management.method.kind = gwm::model::MethodKind::Linear;
    let found = Shell::with(&gwm::formats::export(&project).unwrap()).json(4, &["solve", "deck"]);
    assert_eq!(found["status"], "unconfirmed");
}

#[test]
fn misuse_exits_with_2() {
    for arguments in
        [&[][..], &["solve"], &["solve", "x", "--threads", "0"], &["solve", "x", "--response", "guess"]]
    {
        assert_eq!(Shell::new().expect(2, arguments).stdout, "");
    }
}

#[test]
fn bad_input_exits_with_1_and_shows_every_line_at_fault() {
    let shell = Shell::with(&dewater(&[
        ("hedcon", "b-02  1  6", "b-02  1 66"),
        ("varcon", "Q3  0  20000", "Q3  0  lots"),
    ]));
    for arguments in [&["check", "deck"][..], &["solve", "deck", "--json"]] {
        let ran = shell.expect(1, arguments);
        assert_eq!(ran.stdout, "");
        assert_holds(
            &ran.stderr,
            &["a row from 1 to 20, found `66`", "deck/dewater.hedcon:5:9", "b-02  1 66", "^^", "`lots`"],
        );
    }
    assert_eq!(shell.names_in(""), ["deck"]);
    assert_holds(&shell.expect(1, &["solve", "nowhere.nam"]).stderr, &["cannot read nowhere.nam"]);
    assert_holds(&shell.expect(1, &["check", &example("")]).stderr, &["several models", "seawater.nam"]);
}

#[test]
fn check_counts_what_it_read_and_writes_nothing() {
    let shell = Shell::with(&sample::deck());
    let parts = [
        "m: no errors",
        "2 layers, 3 rows, 4 columns, 12 stress periods",
        "7 state variables, 7 limits, 2 sums",
    ];
    assert_holds(&shell.expect(0, &["check", "deck/m.nam"]).stdout, &parts);
    assert_eq!(shell.names_in(""), ["deck"]);
}

#[test]
fn simulate_gives_heads_with_the_managed_wells_off() {
    let shell = Shell::with(&dewater(&[("nam", "\nGWM ", "\n# GWM ")]));
    for path in ["deck", &example("dewater")] {
        let found = shell.json(0, &["simulate", path]);
        assert_eq!(fields(&found), "message periods shape status units warnings");
        assert_eq!(fields(&found["periods"][0]), "budget heads reaches time");
        assert_near(&found["periods"][0]["heads"][40], 80.0 - 20.0 * 10.0 / 29.0, 1e-9);
        assert_near(
            &named(&found["periods"][0]["budget"], "constant_heads")["inflow"],
            20.0 * 50.0 * 20.0 / 29.0,
            1e-9,
        );
    }
    assert_holds(
        &shell.expect(0, &["simulate", "deck"]).stdout,
        &["Lowest head (ft)", "constant heads", "689.6552"],
    );
    assert_holds(&shell.expect(1, &["solve", "deck"]).stderr, &["no management problem", "gwm simulate"]);
}

#[test]
fn an_inactive_cell_has_a_null_head() {
    let found = Shell::with(&dewater(&[("bas", "-1  28*1", "-1 0 27*1")])).json(0, &["simulate", "deck"]);
    assert_eq!(found["periods"][0]["heads"].as_array().unwrap()[..2], [json!(80.0), Value::Null]);
}
