//! What reads, stores and exports a problem with a limit over an area.

use gwm::formats::{open_bundle, read_project, write_project};
use gwm::manage::{Candidate, Session, Sweep, unobserved};
use gwm::model::*;
use gwm::reports;

use crate::areas::{block, pit, written_out};
use crate::support::*;

#[test]
fn the_value_of_a_new_well_is_that_of_all_the_cells() {
    let map = |project: &Project| {
        let session = &mut Session::default();
        let solution = solve_in(session, project);
        session.next_well_map(project, &solution, &Candidate::typical(project), &mut unobserved).unwrap()
    };
    for (found, expected) in map(&pit()).into_iter().zip(map(&written_out(&pit()))) {
        assert!((found - expected).abs() < 1e-6, "{found} is not {expected}");
    }
}

#[test]
fn two_variables_have_the_same_region_from_fewer_lines() {
    let [slice, whole] = [pit(), written_out(&pit())].map(|project| solve(&project).slice([0, 6]).unwrap());
    assert!(slice.lines.len() < 20 && whole.lines.len() == 99, "{}", slice.lines.len());
    assert!(slice.lines.iter().all(|line| line.item == Item::Limit(0)));
    let [corners, expected] = [&slice, &whole].map(|slice| slice.region([2e4; 2]));
    assert!(expected.len() >= 4);
    for (these, those) in [(&corners, &expected), (&expected, &corners)] {
        for [x, y] in these {
            assert!(those.iter().any(|corner| (corner[0] - x).hypot(corner[1] - y) < 1e-4), "{x}, {y}");
        }
    }
}

#[test]
fn a_tradeoff_moves_every_cell_and_finds_the_edge() {
    let project = changed(&pit(), |management| {
        management.flow_variables.iter_mut().for_each(|well| well.maximum = 2_000.0)
    });
    let sweep = Sweep { constraints: vec![Item::Limit(0)], from: -100.0, to: 70.0 };
    let curve = Session::default().tradeoff(&project, &sweep, &mut unobserved).unwrap();
    let flat_out = Session::default().evaluate(&project, &[2_000.0; 7], &mut unobserved).unwrap();
    assert!(curve.complete);
    assert_near(curve.infeasible_below.unwrap(), flat_out.constraints[0].simulated.unwrap(), 1e-5);
    for point in curve.points.iter().filter(|point| point.objective.is_some()).skip(1) {
        assert_near(
            point.objective.unwrap(),
            optimum(&written_out(&sweep.project_at(&project, point.bound))),
            1e-9,
        );
    }
}

#[test]
fn a_program_and_a_response_matrix_are_written_with_every_cell() {
    let project = changed(&pit(), |management| {
        (management.method.kind, management.method.program_file) =
            (MethodKind::WriteProgram, Some("p.mps".into()));
        management.method.save_response_as = Some("saved".into());
    });
    let [files, whole] = [project.clone(), written_out(&project)]
        .map(|project| reports::solution_files(&project, &solve(&project)).files);
    assert_eq!((&files["p.mps"], &files["saved"]), (&whole["p.mps"], &whole["saved"]));
    assert!(reports::report(&pit(), &solve(&pit())).contains("99 CELLS"));
}

fn with_every_kind() -> Project {
    changed(&pit(), |management| {
        let area = |kind| Measure::area(kind, block(5..14, 10..21));
        management.limits.extend([
            limit("the wet land, east", area(AreaKind::Drawdown), Relation::AtMost, 90.0),
            limit("the wet land, west", area(AreaKind::InwardGradient), Relation::AtLeast, 0.002),
            limit("井", area(AreaKind::InwardDifference), Relation::AtLeast, 0.1),
            limit("PIT_2", Measure::Head { cell: CENTRE }, Relation::AtMost, 49.0),
        ]);
        management.limits[0].is_locked = true;
    })
}

#[test]
fn it_is_stored_as_version_2() {
    let project = with_every_kind();
    let text = write_project(&project);
    assert!(text.contains("\"version\": 2"), "{}", &text[..80]);
    assert_eq!(read_project(&text).unwrap(), project);
    assert!(!write_project(&example("dewatermb")).contains("is_locked"));
}

#[test]
fn it_exports_as_plain_limits_with_the_same_optimum() {
    let project = with_every_kind();
    let deck = reports::deck(&project).unwrap();
    assert_eq!(deck.warnings.len(), 2, "{:?}", deck.warnings);
    let opened = open_bundle(&deck.files, None).unwrap().project;
    let mut names: Vec<_> = opened.management.limits.iter().map(|limit| limit.name.to_lowercase()).collect();
    names.sort();
    names.dedup();
    assert_eq!(names.len(), 99 + 99 + 40 + 40 + 1);
    assert!(names.iter().all(|name| name.len() <= 10 && name.is_ascii()));
    assert_near(optimum(&opened), optimum(&project), 1e-9);
}
