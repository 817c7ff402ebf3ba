//! Numbers that are changed by name: `--set`, and the library's `set` and `scale`.

use gwm::{ErrorKind, Project, Solver};

use crate::shell::{
    DEWATER_OPTIMUM, Shell, assert_holds, assert_near, dewater, dewater_in_halves, example, named,
};

fn halves() -> Project {
    Project::from_files(dewater_in_halves().files).unwrap()
}

fn optimum(project: &Project) -> serde_json::Value {
    Solver::new().solve(project).unwrap().objective().into()
}

#[test]
fn a_bound_moves_the_optimum_by_its_price() {
    let shell = Shell::new();
    let plain = shell.json(0, &["solve", &example("dewater")]);
    let price = named(&plain["constraints"], "b-01")["shadow_price"].as_f64().unwrap();
    for change in ["b-01=51", "B-01.Bound = 5.1d1", "b-01*=1.02"] {
        let found = shell.json(0, &["solve", &example("dewater"), "--set", change]);
        assert_near(&found["objective"], DEWATER_OPTIMUM + price, 1e-9);
    }
}

#[test]
fn changes_are_made_in_order_and_a_pattern_takes_all_that_match() {
    let changes = ["--set", "q*.cost=3", "--set", "Q*.cost*=0.5", "--set", "q1=500"];
    let found = Shell::new().json(0, &[&["solve", &example("dewater")], &changes[..]].concat());
    assert_near(&named(&found["variables"], "Q1")["value"], 500.0, 1e-12);
    assert!(found["variables"].as_array().unwrap().iter().all(|well| well["coefficient"] == 1500.0));
}

#[test]
fn every_subcommand_that_reads_a_model_takes_changes() {
    let (shell, deck) = (Shell::new(), example("dewater"));
    shell.expect(0, &["convert", &deck, "wet.gwm.json", "--set", "layer1.transmissivity=100"]);
    assert_near(&shell.json(0, &["solve", "wet.gwm.json"])["objective"], 2.0 * DEWATER_OPTIMUM, 1e-9);
    let curve =
        shell.json(0, &["tradeoff", &deck, "b-01", "--from", "50", "--to", "51", "--set", "conductivity*=2"]);
    assert_near(&curve["points"][0]["objective"], 2.0 * DEWATER_OPTIMUM, 1e-9);
    let inflow = |changes: &[&str]| {
        shell.json(0, &[&["simulate", &deck], changes].concat())["periods"][0]["budget"][0]["inflow"].clone()
    };
    assert_near(&inflow(&["--set", "conductivity*=3"]), 3.0 * inflow(&[]).as_f64().unwrap(), 1e-9);
}

#[test]
fn parameters_still_give_their_cells_after_a_factor() {
    let mut project = halves();
    project.scale("layer1.conductivity", 3.0).unwrap();
    for name in ["west", "EAST.value"] {
        project.scale(name, 0.5).unwrap();
        assert_eq!(project.get(name), Ok(0.25));
    }
    assert_near(&optimum(&project), 1.5 * DEWATER_OPTIMUM, 1e-9);
    let mut stored = Project::from_json(&project.to_json()).unwrap();
    stored.scale("*.value", 2.0).unwrap();
    assert_near(&optimum(&stored), 3.0 * DEWATER_OPTIMUM, 1e-9);
}

#[test]
fn a_factor_on_conductance_leaves_rows_to_their_parameter() {
    let mut deck = dewater(&[("nam", "PCG ", "GHB 17 dewater.ghb\nPCG ")]);
    let rows = "PARAMETER 1 1\n1 0\nPond GHB 10 1\n1 8 15 60 2\n0 1\nPond\n";
    deck.files.insert("dewater.ghb".into(), rows.into());
    let mut project = Project::from_files(deck.files).unwrap();
    let before = optimum(&project).as_f64().unwrap();
    project.scale("conductance", 4.0).unwrap();
    assert!(optimum(&project).as_f64().unwrap() > 1.05 * before);
    project.set("pond", 2.5).unwrap();
    assert_near(&optimum(&project), before, 1e-9);
}

#[test]
fn recharge_is_set_or_scaled_and_may_vanish() {
    let mut deck = dewater(&[("nam", "PCG ", "RCH 17 dewater.rch\nPCG ")]);
    deck.files.insert("dewater.rch".into(), "1 0\n1 0\nCONSTANT 1e-4\n".into());
    let project = Project::from_files(deck.files).unwrap();
    let added = optimum(&project).as_f64().unwrap() - DEWATER_OPTIMUM;
    assert!(added > 1e5);
    let [mut dry, mut scaled, mut set] = [(); 3].map(|()| project.clone());
    dry.scale("recharge", 0.0).unwrap();
    scaled.scale("model.recharge", 1.1).unwrap();
    set.set("Recharge", 1.1e-4).unwrap();
    assert_near(&optimum(&dry), DEWATER_OPTIMUM, 1e-9);
    [scaled, set].iter().for_each(|wet| assert_near(&optimum(wet), DEWATER_OPTIMUM + 1.1 * added, 1e-9));
}

#[test]
fn an_unknown_name_offers_the_near_ones() {
    for (name, offer) in [
        ("b-1", "b-01"),
        ("b-", "write b-*.bound"),
        ("Q1.cots", "Q1.maximum, Q1.minimum or Q1.cost?"),
        ("wets", "WEST"),
        ("conductivty", "did you mean conductivity"),
        ("layer2.conductivity", "layers run from 1 to 1"),
        ("zzz", "the project has b-01"),
    ] {
        let error = halves().set(name, 1.0).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::UnknownName);
        assert_holds(&error.to_string(), &[name, offer]);
    }
}

#[test]
fn a_name_that_two_numbers_have_needs_its_dotted_form() {
    let mut project = Project::from_files(dewater(&[("hedcon", "b-01", "Q1")]).files).unwrap();
    assert_holds(&project.set("q1", 1.0).unwrap_err().to_string(), &["ambiguous", "Q1.bound, Q1.maximum"]);
    project.set("q1.bound", 51.0).unwrap();
    assert_eq!([project.get("Q1.bound"), project.get("Q1.maximum")], [Ok(51.0), Ok(20_000.0)]);
}

#[test]
fn an_impossible_value_is_refused_and_changes_nothing() {
    let mut project = halves();
    for (name, value, cause) in [
        ("west", -1.0, "negative conductivity"),
        ("b-01", f64::NAN, "finite"),
        ("reliability", 90.0, "at most 1"),
        ("realizations", 2.5, "whole number"),
        ("conductivity", 1.0, "EAST, WEST"),
        ("storage", 0.1, "takes a factor"),
        ("recharge", 0.1, "no recharge"),
    ] {
        assert_holds(&project.set(name, value).unwrap_err().to_string(), &[name, cause]);
    }
    assert!(project.scale("conductivity", 0.0).is_err() && project.scale("storage", 2.0).is_err());
    assert_eq!(project, halves());

    let (shell, deck) = (Shell::new(), example("dewater"));
    assert_holds(&shell.expect(1, &["convert", &deck, "a.json", "--set", "Q1=-5"]).stderr, &["--set", "Q1"]);
    for change in ["Q1", "=1", "Q1=1,000", "Q1=inf", "Q1="] {
        assert_holds(&shell.expect(2, &["solve", &deck, "--set", change]).stderr, &["expected"]);
    }
    assert_eq!(shell.names_in("."), [""; 0]);
}
