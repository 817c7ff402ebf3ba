//! The public face, used as an outside program would.

use gwm::{Project, Solver, Status};

use crate::support::assert_near;

fn dewater() -> Project {
    Project::example("dewater").unwrap()
}

#[test]
fn a_project_survives_both_kinds_of_file() {
    let project = dewater();
    assert_eq!(Project::from_json(&project.to_json()).unwrap(), project);
    let read = Project::from_files(project.to_files().unwrap()).unwrap();
    assert_near(Solver::with_perturbation().solve(&read).unwrap().objective().unwrap(), 2_865_655.0, 2e-6);
}

#[test]
fn edits_reach_the_solution() {
    let (mut project, mut solver) = (dewater(), Solver::new());
    project.set_cost("Q3", 0.5).unwrap();
    project.set_maximum("Q3", 10.0).unwrap();
    let solution = solver.solve(&project).unwrap();
    assert_eq!(solution.variables().find(|well| well.name == "Q3").unwrap().value, 10.0);
    assert_near(solution.heads()[0][5 * 30 + 12].unwrap(), 50.0, 1e-9);
    assert!(solution.report().contains("OPTIMAL SOLUTION FOUND"));

    project.set_bound("b-01", -1e6).unwrap();
    let solution = solver.solve(&project).unwrap();
    assert_eq!((solution.status(), solution.conflict().collect()), (Status::Infeasible, vec!["b-01"]));
}

#[test]
fn simulating_leaves_the_wells_off() {
    let heads = Solver::new().simulate(&dewater()).unwrap();
    assert_near(heads[0][12].unwrap(), 80.0 - 20.0 * 12.0 / 29.0, 1e-12);
}

#[test]
fn faults_are_errors_and_cancelling_is_a_status() {
    let mut project = dewater();
    assert_eq!(project.set_bound("Q1", 1.0).unwrap_err().faults(), ["there is no limit or sum named \"Q1\""]);
    assert!(project.set_cost("Q1", f64::NAN).is_err());
    assert!(Project::from_files([("notes.txt".to_owned(), b"hello".to_vec())]).is_err());
    assert_eq!(Solver::new().solve_while(&project, || false).unwrap().status(), Status::Cancelled);
}
