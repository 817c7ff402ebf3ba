use gwm::manage::{Conflict, Status};
use gwm::model::*;

use crate::support::*;

fn conflict(project: &Project) -> Conflict {
    let solution = solve(project);
    assert_eq!((solution.status, solution.objective), (Status::Infeasible, None), "{:?}", solution.message);
    solution.conflict.unwrap()
}

fn eased(project: &Project, conflict: &Conflict, share: f64) -> Project {
    changed(project, |management| {
        for change in &conflict.relaxation {
            *management.bound_mut(change.item).unwrap() = change.from + share * (change.to - change.from);
        }
    })
}

fn with_high_centre() -> Project {
    changed(&example("dewater"), |management| {
        management.limits.push(limit("high", Measure::Head { cell: CENTRE }, Relation::AtLeast, 58.0));
    })
}

#[test]
fn a_conflict_is_infeasible_and_feasible_without_any_one_member() {
    let project = with_high_centre();
    let names: Vec<String> = conflict(&project).constraints.into_iter().map(|member| member.name).collect();
    let only = |left_out: &str| {
        solve(&changed(&project, |m| {
            m.limits.retain(|limit| names.contains(&limit.name) && limit.name != left_out)
        }))
        .status
    };
    assert!(names.len() > 1);
    assert_eq!(only(""), Status::Infeasible);
    names.iter().for_each(|name| assert_eq!(only(name), Status::Optimal, "without {name}"));
}

#[test]
fn the_relaxation_is_enough_and_a_little_less_is_not() {
    let nonlinear =
        changed(&water_table(), |m| m.sums.push(sum("demand", &[("A", 1.0)], Relation::AtLeast, 2_000.0)));
    for project in [with_high_centre(), nonlinear] {
        let conflict = conflict(&project);
        assert_eq!(solve(&eased(&project, &conflict, 1.0)).status, Status::Optimal);
        assert_eq!(solve(&eased(&project, &conflict, 0.99)).status, Status::Infeasible);
    }
}

#[test]
fn maximums_are_named_when_they_are_the_cause() {
    let project =
        changed(&example("dewater"), |m| m.flow_variables.iter_mut().for_each(|well| well.maximum = 100.0));
    let conflict = conflict(&project);
    assert_eq!((conflict.constraints.len(), conflict.binary_choices), (1, false));
    assert!(!conflict.maximums.is_empty());
    assert_ends(&solve(&project), Status::Infeasible, &["maximum of", &conflict.maximums[0].name]);
}

#[test]
fn binary_choices_are_named_when_they_are_the_cause() {
    let project = changed(&example("dewatermb"), |management| {
        // Q1 is off or at least 100.
        management.sums = vec![sum("trickle", &[("Q1", 1.0)], Relation::Equal, 50.0)];
    });
    let conflict = conflict(&project);
    assert!(conflict.binary_choices);
    assert_eq!(conflict.constraints[0].name, "trickle");
}

#[test]
fn slp_gets_past_a_first_program_that_is_infeasible() {
    // The tangent at rest falls too slowly to reach this head within the maximum; the true curve does.
    let project = changed(&water_table(), |management| {
        management.objective.goal = Goal::Minimize;
        management.limits[0].relation = Relation::AtMost;
    });
    let needed = optimum(&project);
    let tight = changed(&project, |management| management.flow_variables[0].maximum = 1.05 * needed);
    let solution = solve(&tight);
    assert_eq!(solution.iterations[0].objective, None);
    assert_near(solution.objective.unwrap(), needed, 1e-6);
    assert_near(optimum(&changed(&tight, |m| m.method.max_infeasible_iterations = 0)), needed, 1e-6);
}

#[test]
fn no_maximum_and_no_limit_is_unbounded() {
    let project = changed(&example("dewater"), |management| {
        management.objective.goal = Goal::Maximize;
        management.flow_variables[0].maximum = 1e30;
    });
    assert_ends(&solve(&project), Status::Unbounded, &["maximum"]);
}
