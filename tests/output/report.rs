use std::ops::ControlFlow;

use gwm::manage::{ResponseMethod, Session, Status};
use gwm::model::{MethodKind, Project, Quantity, StateVariable};
use gwm::reports::{report, solution_files};

use crate::{assert_lines, dewater_with_drawdown, example, solve, solve_by};

fn report_of(project: &Project) -> String {
    report(project, &solve(project))
}

#[test]
fn dewater_has_gwms_sections_and_figures() {
    let project = example("dewater");
    let lines = [
        "FLOW-RATE VARIABLES:",
        "1 Q1 WITHDRAWAL 1 7 14 1.0000",
        "OBJECTIVE TYPE: MIN FUNCTION TYPE: WSDV",
        "HEAD CONSTRAINTS:",
        "1 b-01 1 6 13 < 5.0000E+01 1",
        "SOLNTYP IS LP",
        "Head Bound b-01 Not Met 2.1724E+01",
        "By Perturbation Value: -1.000000E+04",
        "OPTIMAL SOLUTION FOUND",
        "Q1 1.077390E+03 1.077390E+06",
        "TOTALS 2.865655E+03 0.000000E+00 2.865655E+06",
        "OBJECTIVE FUNCTION VALUE 2.865655E+06",
        "Head Bound b-01 Binding -2.7273E+04",
        "Head Bound b-10 Binding -5.1544E+04",
        "Final Flow Process Simulation",
        "Head Bound b-01 Near-Binding",
        "Head Bound b-02 Satisfied 2.0745E+00",
        "Head Bound b-02 4.7926E+01 < 5.0000E+01 -2.0745E+00",
    ];
    assert_lines(&report(&project, &solve_by(&project, ResponseMethod::Perturbation)), &lines);
}

#[test]
fn a_drawdown_is_priced_and_checked_as_the_head_that_it_stands_for() {
    let project = dewater_with_drawdown();
    let solution = solve(&project);
    assert!((solution.constraints[0].shadow_price - 27_273.0).abs() < 0.5);
    let lines = [
        "Head Drawdown b-01 Binding -2.7273E+04",
        "b-01 0.0000E+00 2.1724E+01 1.8496E+01 b-01 b-04",
        "Head Drawdown b-01 5.0000E+01 < 5.0000E+01",
    ];
    assert_lines(&report(&project, &solution), &lines);
}

#[test]
fn binary_variables_and_their_subproblems_are_listed() {
    let mut project = example("dewatermb");
    project.management.method.print_subproblems = true;
    let lines = [
        "SUBPROBLEM 1 IS UNFATHOMED",
        "Branch From Subproblem 1 With BV",
        "OPTIMAL VALUES FOR EACH BINARY VARIABLE",
        "BV1 1 2.000000E+03",
        "TOTALS 3 6.000000E+03",
        "OBJECTIVE FUNCTION VALUE 6.359811E+04",
        "Head Bound b-03 Binding -1.5521E+03",
        "Summation Binlower Binding Not Available",
    ];
    assert_lines(&report_of(&project), &lines);
    project.management.method.print_subproblems = false;
    assert!(!report_of(&project).contains("SUBPROBLEM"));
}

#[test]
fn iterations_are_printed_in_the_detail_asked_for() {
    let mut project = example("seawater");
    let solution = solve(&project);
    let [brief, usual, full] = [0, 1, 2].map(|detail| {
        project.management.method.iteration_detail = detail;
        report(&project, &solution)
    });
    let iterations = solution.iterations.len();
    let counts =
        |text: &str| ["End Iteration", "Solution at This Iteration"].map(|mark| text.matches(mark).count());
    assert_eq!([counts(&brief), counts(&usual), counts(&full)], [[0, 0], [iterations, 0], [iterations; 2]]);
    let lines = [
        "SLP Iterations have converged",
        "Head Gradient gd-06 Binding -5.77",
        "Maximum Flow Rate W1 Binding Not Available",
        "Head Gradient gd-01 1.5519E+00 > 1.5000E+00",
    ];
    assert_lines(&brief, &lines);
}

#[test]
fn external_variables_and_depletions_are_listed() {
    let mut project = example("supply");
    project.management.method.max_iterations = 1;
    let lines = [
        "EXTERNAL VARIABLES:",
        "STREAMFLOW-DEPLETION CONSTRAINTS:",
        "SOLUTION DID NOT CONVERGE",
        "Im9 Import",
    ];
    assert_lines(&report_of(&project), &lines);
}

#[test]
fn a_brief_echo_leaves_out_that_files_tables() {
    let mut project = example("dewater");
    project.management.files.brief_echo = vec!["HEDCON".into()];
    let text = report_of(&project);
    assert_lines(&text, &["1 Q1 WITHDRAWAL", "NUMBER OF HEAD CONSTRAINTS: 10"]);
    assert!(!text.contains("RIGHT-HAND"));
}

#[test]
fn a_forward_run_gives_states_and_status_without_prices() {
    let mut project = example("dewater");
    let management = &mut project.management;
    management.method.kind = MethodKind::ForwardRun;
    management.flow_variables[0].base_rate = Some(1000.0);
    let quantity = Quantity::Head { cell: management.limits[0].measure.cells()[0], period: 0 };
    management.state_variables.push(StateVariable { name: "H1".into(), quantity, cost: 0.0 });
    let text = report_of(&project);
    let lines = [
        "HEAD TYPE STATE VARIABLES:",
        "Head H1 6.1529",
        "FORWARD RUN COMPLETED",
        "VALUES FOR EACH STATE VARIABLE",
        "OBJECTIVE FUNCTION VALUE 1.000000E+06",
        "Head Bound b-01 Not Met 1.1529E+01",
    ];
    assert_lines(&text, &lines);
    assert!(!text.contains("OPTIMAL") && !text.contains("Shadow Price"));
}

#[test]
fn an_infeasible_problem_names_its_conflict_and_writes_no_rates() {
    let mut project = example("dewater");
    project.management.files.wells = Some("rates.wel".into());
    project.management.flow_variables.iter_mut().for_each(|well| well.maximum = 100.0);
    let solution = solve(&project);
    let lines = [
        "PROBLEM IS INFEASIBLE",
        "CONSTRAINTS IN CONFLICT",
        "Head Bound b-",
        "Maximum Flow Rate Q1",
        "LEAST RELAX",
    ];
    assert_lines(&report(&project, &solution), &lines);
    assert!(!solution_files(&project, &solution).files.contains_key("rates.wel"));
}

#[test]
fn a_solve_cancelled_at_any_moment_has_a_report() {
    let mut project = example("dewatermb");
    project.management.method.kind = MethodKind::Sequential;
    project.management.method.iteration_detail = 2;
    for moment in 0.. {
        let mut events = 0..moment;
        let observer = &mut |_: gwm::manage::Event| {
            events.next().map_or(ControlFlow::Break(()), |_| ControlFlow::Continue(()))
        };
        let solution = Session::default().solve(&project, observer).unwrap();
        if solution.status == Status::Optimal {
            return assert!(moment > 3);
        }
        assert_lines(&report(&project, &solution), &["SOLUTION WAS CANCELLED"]);
    }
}
