//! Multi-node wells as decision variables.

use gwm::formats::{export, read_project, write_project};
use gwm::manage::{Session, Solution, Status, unobserved};
use gwm::model::*;

use crate::bore_cases::{MANAGED_OPTIMUM, managed};
use crate::sample::{assert_one_error, edit, opened, text};

fn project() -> Project {
    opened(&managed()).project
}

fn solve(project: &Project) -> Solution {
    Session::default().solve(project, &mut unobserved).unwrap()
}

#[test]
fn the_optimum_is_gwm_2005s() {
    let solution = solve(&project());
    assert_eq!(solution.status, Status::Optimal);
    assert!((solution.objective.unwrap() / MANAGED_OPTIMUM - 1.0).abs() < 1e-5, "{:?}", solution.objective);
    let periods = solution.run.as_ref().unwrap().simulation().periods;
    let well = |period: usize, name| periods[period].bores.iter().find(|bore| bore.name == name);
    assert!((well(1, "Deep").unwrap().head - 84.0).abs() < 1e-4 && well(0, "Deep").is_none());
    assert!((well(0, "South").unwrap().rate + 0.75 * solution.variables[0].value).abs() < 1e-6);
    assert!((well(1, "North").unwrap().head - solution.state_variables[0].value).abs() < 1e-4);
}

#[test]
fn they_are_exported_as_they_are() {
    let again = opened(&export(&project()).unwrap()).project;
    assert_eq!(
        (&again.management, &again.flow.boundaries),
        (&project().management, &project().flow.boundaries)
    );
}

#[test]
fn the_stored_form_stays_as_it_is() {
    let text = include_str!("version-2/bores.gwm.json");
    assert_eq!(read_project(text).unwrap().management, project().management);
    assert_eq!(write_project(&read_project(text).unwrap()), text);
}

#[test]
fn an_export_has_an_mnw2_file_with_room_for_them() {
    let mut project = project();
    std::sync::Arc::make_mut(&mut project.flow).boundaries.remove::<MultiNodeWells>();
    assert_eq!(text(&export(&project).unwrap(), "m.mnw2"), "0 0 0\n0\n-1\n");
    let bore = |number| ManagedBore {
        bore: Bore::screened(format!("B{number}"), Cell::new(0, 0, 3), [90.0, 30.0], 0.1),
        share: 0.0,
    };
    project.management.flow_variables[0].bores.extend((0..20).map(bore));
    let exported = export(&project).unwrap();
    let file = text(&exported, "m.mnw2");
    assert!(file.starts_with("-1 68 0 0\nUNUSED1 1\n") && file.ends_with("\n1\nUNUSED1 0\n-1\n"), "{file}");
    let [before, after] =
        [project, opened(&exported).project].map(|project| solve(&project).objective.unwrap());
    assert!((after / before - 1.0).abs() < 1e-6, "{before} {after}");
}

#[test]
fn a_bore_that_runs_dry_is_named_with_the_head_to_keep() {
    let mut project = project();
    project.management.flow_variables[0].maximum = 0.0;
    project.management.limits.clear();
    let solution = solve(&project);
    let message = solution.message.unwrap_or_default();
    assert_eq!(solution.status, Status::NotConverged, "{message}");
    assert!(
        message.contains("the bore Deep of well Town") && message.contains("head in it above 20"),
        "{message}"
    );
    // The plan that is kept comes near that head.
    let bores = solution.run.unwrap().simulation().periods.pop().unwrap().bores;
    assert!((20.0..21.0).contains(&bores.last().unwrap().head), "{bores:?}");
}

#[test]
fn the_simulator_is_kept_until_a_bore_changes() {
    let (mut session, mut project) = (Session::default(), project());
    let mut orderings =
        |project: &Project| session.solve(project, &mut unobserved).unwrap().work.flow.orderings;
    assert_eq!(orderings(&project), 1);
    project.management.limits[0].bound -= 1.0;
    assert_eq!(orderings(&project), 0);
    project.management.flow_variables[1].bores[0].bore.sites_mut()[0].layer = 1;
    assert_eq!(orderings(&project), 1);
}

#[test]
fn a_faulty_bore_does_not_stop_the_model_alone() {
    let mut project = project();
    project.management.flow_variables[1].bores[0].bore.sites_mut()[0].layer = 9;
    assert!(Session::default().simulate(&project, &[], &mut unobserved).is_ok());
    let errors = Session::default().solve(&project, &mut unobserved).unwrap_err();
    assert!(errors[0].message.contains("its bore Deep at layer 10, row 2, column 3 is outside the grid"));
}

#[test]
fn the_report_repeats_them() {
    let project = gwm::Project::from_json(&write_project(&project())).unwrap();
    let report = gwm::Solver::new().solve(&project).unwrap().report();
    for line in [
        "FLOW-RATE VARIABLES: MNW2-TYPE",
        "2 South                0.7500",
        "LOSSTYPE: GENERAL",
        "D2          Deep",
    ] {
        assert!(report.contains(line), "no {line:?} in {report}");
    }
}

#[test]
fn faults_are_named_with_their_place() {
    for (change, words) in [
        (("m.hedcon", "0 Deep", "0 Old"), ["m.hedcon, line 5", "a multi-node well in DECVAR, found `Old`"]),
        (("m.hedcon", "GE 84 2", "GE 84 1"), ["m.hedcon, line 5", "has no head in stress period 1"]),
        (("m.hedcon", "3 0 0 0", "2 1 0 0"), ["m.hedcon, line 5", "takes only a head limit"]),
        (("m.stavar", "north", "west"), ["m.stavar, line 3", "found `west`"]),
        (("m.decvar", "95 50 1 3", "50 95 1 3"), ["m.decvar, line 3", "top is not above its bottom"]),
        (("m.decvar", "2 3 4 0.5", "2 3 4"), ["m.decvar, line 11", "expected Rskin"]),
        (
            (
                "m.mnw",
                "Old 1\nTHIEM 0 1 0 0\n0.2\n3 3 2\n92 0\n1\nOld",
                "DEEP 1\nNONE 0 0 0 0\n3 3 2\n1\nDEEP",
            ),
            ["m.decvar, line 13", "another multi-node well is named Deep"],
        ),
    ] {
        assert_one_error(&edit(managed(), &[change]), &words);
    }
}
