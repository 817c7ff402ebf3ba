//! `gwm tradeoff` and `gwm map`.

use serde_json::json;

use crate::shell::{Shell, assert_holds, assert_near, dewater, example, named};

#[test]
fn the_tradeoff_of_seawaters_gradients_has_the_published_ends() {
    let found = Shell::new()
        .json(0, &["tradeoff", &example("seawater"), "GD-*", "--from", "0.00375", "--to", "0.00425"]);
    assert_eq!(found["constraints"].as_array().unwrap().len(), 20);
    let points = found["points"].as_array().unwrap();
    assert_near(&points[0]["objective"], 14088.0, 1e-4);
    assert_near(&points[points.len() - 1]["objective"], 10666.0, 1e-4);
    assert_eq!(found["variables"][0], "W1");
    assert_near(&points[0]["values"][0], 10000.0, 1e-9);
}

#[test]
fn a_tradeoff_finds_its_own_range_with_a_break_in_it() {
    let ran = Shell::new().expect(0, &["tradeoff", &example("dewater"), "b-01"]);
    assert_holds(&ran.stdout, &["the optimum against b-01", "2,865,655", "break"]);
}

#[test]
fn a_tradeoff_without_any_optimum_exits_with_3() {
    let found =
        Shell::new().json(3, &["tradeoff", &example("dewater"), "b-01", "--from", "-9e5", "--to", "-8e5"]);
    assert_eq!(found["points"][0]["status"], "infeasible");
}

#[test]
fn the_next_well_map_holds_the_reduced_cost_of_an_idle_well() {
    let (shell, deck) = (Shell::new(), example("dewater"));
    let reduced_cost =
        named(&shell.json(0, &["solve", &deck])["variables"], "Q3")["reduced_cost"].as_f64().unwrap();
    let found = shell.json(0, &["map", &deck, "--like", "q3"]);
    assert_eq!(found["well"], json!({"kind": "withdrawal", "periods": [1], "cost": 1.0}));
    assert_eq!(found["shape"], json!({"layers": 1, "rows": 20, "columns": 30}));
    assert_near(&found["values"][7 * 30 + 14], reduced_cost, 1e-6);
    assert_holds(
        &shell.expect(0, &["map", &deck]).stdout,
        &["would improve the objective from", "Layer  Row  Column"],
    );
}

#[test]
fn a_response_map_is_reciprocal() {
    let response = |limit, cell: usize| {
        Shell::new().json(0, &["map", &example("dewater"), "--limit", limit])["values"][cell].clone()
    };
    let (first, last) = (5 * 30 + 12, 13 * 30 + 16);
    assert_near(&response("b-01", last), response("b-10", first).as_f64().unwrap(), 1e-9);
    assert!(response("b-01", first).as_f64().unwrap() < -0.01);
}

#[test]
fn there_is_no_next_well_without_an_optimum() {
    let found = Shell::with(&dewater(&[("hedcon", "LE  50", "GE  90")])).json(3, &["map", "deck"]);
    assert_eq!((&found["status"], &found["values"]), (&json!("infeasible"), &json!([])));
}

#[test]
fn an_unknown_name_is_answered_with_the_known_ones() {
    let (shell, deck) = (Shell::new(), example("dewater"));
    assert_holds(
        &shell.expect(1, &["tradeoff", &deck, "c-1"]).stderr,
        &["no constraint named `c-1`", "b-01, b-02"],
    );
    assert_holds(&shell.expect(1, &["map", &deck, "--limit", "b*"]).stderr, &["several limits"]);
}
