//! The bound and the gap, and what the command keeps when it stops early.

use gwm::examples::Example;
use gwm::formats::Bundle;
use serde_json::Value;

use crate::shell::{Shell, assert_holds, example};

/// The fewest of 30 equal wells that meet a demand of 7.5 of them. The plain tree finds 8 at once, and
/// takes millions of subproblems to prove it.
fn equal_wells(most_subproblems: usize) -> Bundle {
    let each = |line: &dyn Fn(usize) -> String| (1..=30).map(|well| line(well) + "\n").collect::<String>();
    let wells = each(&|well| format!("Q{well} 1 1 {} {} W Y 1", 2 + well % 15, 5 + well / 15));
    let sites = each(&|well| format!("B{well} 1 Q{well}"));
    let costs = each(&|well| format!("Q{well} 0")) + &each(&|well| format!("B{well} 1"));
    let mut deck = Example::find("dewatermb").unwrap().files();
    for (extension, text) in [
        ("decvar", format!("0 0\n30 0 30\n{wells}{sites}")),
        ("objfnc", format!("0\nMIN WSDV\n30 0 30\n{costs}")),
        ("varcon", format!("0\n{}", each(&|well| format!("Q{well} 0 20 0")))),
        ("sumcon", format!("0\n1\nDEMAND 30 GE 150\n{}", each(&|well| format!("Q{well} 1")))),
        ("hedcon", "0\n1 0 0 0\nWET 1 10 15 GE 1 1\n".to_owned()),
        ("soln", format!("LP\n2\n10000 {most_subproblems}\n0.5\n1 10 0.5\n0 0\n0\n")),
    ] {
        deck.files.insert(format!("dewatermb.{extension}"), text.into_bytes());
    }
    deck
}

#[track_caller]
fn assert_keeps_eight_wells(found: &Value, status: &str, words: &[&str]) {
    assert_eq!((found["status"].as_str(), found["objective"].as_f64()), (Some(status), Some(8.0)));
    let (bound, gap) = (found["bound"].as_f64().unwrap(), found["gap"].as_f64().unwrap());
    assert!((bound - 7.5).abs() < 1e-9 && (gap - 0.0625).abs() < 1e-9, "{bound} {gap}");
    assert!(found["constraints"][0]["simulated"].is_number());
    assert_holds(found["message"].as_str().unwrap_or_default(), words);
}

#[test]
fn a_proved_optimum_meets_its_bound() {
    let found = Shell::with(&equal_wells(1000)).json(0, &["solve", "deck"]);
    assert_eq!([&found["objective"], &found["bound"], &found["gap"]], [8.0, 8.0, 0.0]);
    assert_eq!(found["work"]["subproblems"], 1);
    let summary = Shell::new().expect(0, &["solve", &example("dewatermb")]).stdout;
    assert_holds(&summary, &[": optimal\n", "Minimum: 63,598", "Bound: 63,598", "(gap 0%)"]);
}

#[test]
fn a_gap_ends_the_search_and_every_output_says_so() {
    let shell = Shell::with(&equal_wells(1000));
    assert_keeps_eight_wells(
        &shell.json(0, &["solve", "deck", "--plain-tree", "--gap", "0.07"]),
        "optimal",
        &[],
    );
    let summary = shell.expect(0, &["solve", "deck", "--plain-tree", "--gap", "7%", "--out", "out"]).stdout;
    assert_holds(&summary, &["within 6.3% of optimal", "Objective: 8", "Bound: 7.5 (gap 6.3%)"]);
    let outputs = shell.names_in("out").into_iter().map(|name| shell.read(&format!("out/{name}")));
    assert!(
        outputs.into_iter().any(|bytes| String::from_utf8_lossy(&bytes).contains("within 6.3% of the bound"))
    );
}

#[test]
fn the_limit_on_subproblems_keeps_the_best_plan() {
    let found = Shell::with(&equal_wells(200)).json(4, &["solve", "deck", "--plain-tree"]);
    assert_keeps_eight_wells(&found, "not_converged", &["BBITMAX", "within 6.3%"]);
}

#[test]
fn a_time_limit_keeps_the_best_plan() {
    let shell = Shell::with(&equal_wells(100_000_000));
    let within = |seconds: &str| shell.json(4, &["solve", "deck", "--plain-tree", "--time-limit", seconds]);
    let at_once = within("1e-9");
    assert!(at_once["objective"].is_null() && at_once["gap"].is_null());
    assert_holds(at_once["message"].as_str().unwrap(), &["time limit"]);
    // A busy machine needs longer to find a plan.
    let found = ["0.2", "1", "5"].into_iter().map(within).find(|found| found["objective"] == 8.0).unwrap();
    assert_keeps_eight_wells(&found, "not_converged", &["time limit", "within 6.3%"]);
}

#[cfg(unix)]
#[test]
fn an_interrupt_keeps_the_best_plan() {
    use std::process::{Command, Stdio};
    let shell = Shell::with(&equal_wells(100_000_000));
    let interrupted_after = |milliseconds| {
        let mut command = shell.command(&["solve", "deck", "--plain-tree", "--json", "--time-limit", "60"]);
        let child = command.stdout(Stdio::piped()).spawn().unwrap();
        std::thread::sleep(std::time::Duration::from_millis(milliseconds));
        assert!(
            Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap().success()
        );
        child.wait_with_output().unwrap()
    };
    // Until there is a plan, an interrupt ends the process.
    let output =
        [200, 1000, 5000].into_iter().map(interrupted_after).find(|output| output.status.code() == Some(4));
    let found: Value = serde_json::from_slice(&output.unwrap().stdout).unwrap();
    assert_keeps_eight_wells(&found, "cancelled", &["cancelled", "within 6.3%"]);
}

#[test]
fn gaps_and_time_limits_that_mean_nothing_are_refused() {
    for (flag, values) in
        [("--gap", ["-0.1", "1", "nan", "200%"]), ("--time-limit", ["0", "-1", "nan", "soon"])]
    {
        for value in values {
            assert_holds(
                &Shell::new().expect(2, &["solve", "deck", flag, value]).stderr,
                &[flag, "expected"],
            );
        }
    }
    Shell::new().expect(0, &["solve", &example("dewater"), "--time-limit", "1e30", "--gap", "0"]);
}

#[test]
fn the_library_takes_a_gap_and_gives_the_bound() {
    let (project, mut solver) = (gwm::Project::example("dewatermb").unwrap(), gwm::Solver::new());
    let exact = solver.solve(&project).unwrap();
    assert_eq!((exact.bound(), exact.gap()), (exact.objective(), Some(0.0)));
    assert!(solver.set_gap(f64::NAN).is_err() && solver.set_gap(0.5).is_ok());
    let rough = solver.solve(&project).unwrap();
    assert!(rough.bound() < exact.objective() && rough.gap().is_some_and(|gap| 0.0 < gap && gap <= 0.5));
}
