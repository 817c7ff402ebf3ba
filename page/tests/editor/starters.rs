//! Starters, and fixed wells that become managed.

use std::ops::ControlFlow;
use std::sync::Arc;

use gwm::examples::Example;
use gwm::manage::{Session, Solution, Status};
use gwm::model::{
    Cell, Direction, LayerKind, Listed, Management, MethodKind, Outline, Project, Schedule, StressPeriod,
    Well,
};
use workbench::editor::guide::Topic;
use workbench::editor::{Editor, new_project};

use crate::guides::{answer, change};

/// With an outline round rows 9 to 12 and columns 13 to 18.
fn with_pit() -> Project {
    let mut project = new_project();
    let ring = vec![[1200.0, 800.0], [1800.0, 800.0], [1800.0, 1200.0], [1200.0, 1200.0]];
    let pit = Outline { name: "Pit".into(), paths: vec![ring], is_closed: true };
    Arc::make_mut(&mut project.site).outlines.push(Arc::new(pit));
    project
}

fn pit() -> impl Iterator<Item = Cell> {
    (8..12).flat_map(|row| (12..18).map(move |column| Cell::new(0, row, column)))
}

fn solve(project: &Project) -> Solution {
    let solution = Session::default().solve(project, &mut |_| ControlFlow::Continue(())).unwrap();
    assert_eq!(solution.status, Status::Optimal, "{:?}", solution.message);
    solution
}

fn head(run: &gwm::flow::Run, cell: Cell, period: usize) -> f64 {
    let terms = vec![(gwm::model::Quantity::Head { cell, period }, 1.0)];
    run.observe(&gwm::flow::Observation { terms }).unwrap()
}

fn posed(project: &Project, answers: &[(&str, &str)]) -> Arc<Project> {
    change(project, Topic::Starters, &[], &[answers, &[("Maximum of each", "50,000")]].concat()).project
}

#[test]
fn dewatering_rings_the_area_with_wells_and_holds_every_cell() {
    let project = posed(&with_pit(), &[("Head at most", "55")]);
    let wells = &project.management.flow_variables;
    let is_next_to_pit = |site: Cell| {
        pit().map(|cell| cell.row().abs_diff(site.row()) + cell.column().abs_diff(site.column())).min()
            == Some(1)
    };
    assert!(wells.len() == 8 && wells.iter().all(|well| is_next_to_pit(well.cells[0].cell)), "{wells:?}");
    let run = solve(&project).run.unwrap();
    let highest = pit().map(|cell| head(&run, cell, 0)).fold(f64::MIN, f64::max);
    assert!((highest - 55.0).abs() < 1e-6, "{highest}");
}

#[test]
fn clicked_corners_make_the_area_and_too_few_are_asked_for() {
    let corners = |clicks| [("Head at most", "55"), ("Maximum of each", "1"), ("Corners", clicks)];
    assert!(
        answer(&new_project(), Topic::Starters, &[], &corners("0.4,0.4 0.6,0.4"))
            .outcome
            .unwrap_err()
            .contains("three corners")
    );
    // The picture has a margin of 120 ft.
    let clicks = [[1200.0, 800.0], [1800.0, 800.0], [1800.0, 1200.0], [1200.0, 1200.0]]
        .map(|[x, y]| format!("{},{}", (x + 120.0) / 3240.0, (y + 120.0) / 2240.0))
        .join(" ");
    assert_eq!(
        posed(&new_project(), &corners(&clicks)).management.limits[0].measure.cells(),
        pit().collect::<Vec<_>>()
    );
}

#[test]
fn the_greatest_yield_draws_down_just_as_far_as_it_may() {
    let project = posed(&new_project(), &[("Problem", "The greatest yield"), ("Drawdown at most", "5")]);
    let solution = solve(&project);
    let (run, reference) = (solution.run.unwrap(), solution.reference_run.unwrap());
    let deepest =
        project.flow.cells().map(|cell| head(&reference, cell, 0) - head(&run, cell, 0)).fold(0.0, f64::max);
    assert!((deepest - 5.0).abs() < 1e-6 && solution.objective.unwrap() > 0.0, "{deepest}");
}

#[test]
fn a_demand_is_met_in_each_period() {
    let mut project = new_project();
    Arc::make_mut(&mut project.flow).periods =
        vec![StressPeriod { length: 30.0, steps: 2, step_multiplier: 1.0, steady: false }; 3];
    let answers = [
        ("Problem", "Meet a demand"),
        ("Drawdown at most", "4"),
        ("Demand", "1000; 5,000; 2000"),
        ("Wells to add", "3"),
    ];
    let project = posed(&project, &answers);
    let solution = solve(&project);
    let supply = |period| {
        let rates = project.management.flow_variables.iter().zip(&solution.variables);
        rates
            .filter(|(well, _)| well.periods.contains(&period))
            .map(|(_, rate)| rate.value)
            .sum::<f64>()
            .round()
    };
    assert_eq!(([0, 1, 2].map(supply), project.management.wells().len()), ([1000.0, 5000.0, 2000.0], 3));
}

#[test]
fn containing_makes_water_enter_through_every_face() {
    let project = posed(&with_pit(), &[("Problem", "Contain an area")]);
    let run = solve(&project).run.unwrap();
    let mut gradients = Vec::new();
    for cell in pit() {
        let (row, column) = (cell.row(), cell.column());
        let sides = [(row - 1, column), (row + 1, column), (row, column - 1), (row, column + 1)];
        let outside = sides
            .into_iter()
            .map(|(row, column)| Cell::new(0, row, column))
            .filter(|next| !pit().any(|own| own == *next));
        gradients.extend(outside.map(|next| (head(&run, next, 0) - head(&run, cell, 0)) / 100.0));
    }
    let least = gradients.iter().copied().fold(f64::MAX, f64::min);
    assert!(gradients.len() == 20 && (least - 1e-4).abs() < 1e-9, "{gradients:?}");
}

#[test]
fn a_starter_keeps_a_project_s_costs_only_where_they_fit_and_says_so() {
    let built = Example::find("dewatermb").unwrap().project();
    let answers = [
        ("Problem", "The greatest yield"),
        ("Drawdown at most", "5"),
        ("Remove the limits and sums that there are", "true"),
    ];
    let change = change(&built, Topic::Starters, &[], &answers);
    assert!(
        change.remarks.iter().any(|remark| remark.contains("in place of the costs")),
        "{:?}",
        change.remarks
    );
    let solution = solve(&change.project);
    let rates = solution.variables.iter().take(built.management.flow_variables.len());
    assert!((solution.objective.unwrap() - rates.map(|rate| rate.value).sum::<f64>()).abs() < 1e-6);
}

#[test]
fn a_nonlinear_model_starts_on_slp_however_its_first_well_comes() {
    let mut project =
        Project { management: Management::default(), ..Example::find("seawater").unwrap().project() };
    assert!(
        project.flow.aquifer.layers[0].kind == LayerKind::Unconfined
            && project.management.method.kind == MethodKind::Linear
    );
    let mut editor = Editor::new(project.clone());
    editor.add_well(Cell::new(0, 10, 10));
    assert_eq!(editor.project().management.method.kind, MethodKind::Sequential);
    project = (*change(&project, Topic::Managing, &[], &[("Wells that", "Do either")]).project).clone();
    assert_eq!(project.management.method.kind, MethodKind::Sequential);
}

#[test]
fn managed_wells_at_their_present_rates_give_the_heads_of_the_fixed_ones() {
    let mut project = with_pit();
    let flow = Arc::make_mut(&mut project.flow);
    flow.periods = vec![StressPeriod { length: 30.0, steps: 2, step_multiplier: 1.0, steady: false }; 4];
    let well = |column, rate| Well { cell: Cell::new(0, 9, column), rate };
    let mut wells =
        Schedule::always(vec![well(14, -300.0), well(14, -200.0), well(5, -900.0), well(16, 50.0)]);
    wells.set_from(2, vec![well(5, -900.0)]);
    wells.set_from(3, vec![well(14, -700.0), well(5, -900.0)]);
    flow.boundaries.set::<Listed<Well>>(wells);
    let simulate = |project: &Project| {
        let rates: Vec<f64> =
            project.management.flow_variables.iter().map(|well| well.reference_rate).collect();
        Session::default().simulate(project, &rates, &mut |_| ControlFlow::Continue(())).unwrap()
    };
    let before = simulate(&project);
    for (answers, wells, rates) in [
        (&[("Within", "Pit")][..], 1, 2),
        (&[("A new rate", "In every period"), ("Wells that", "Do either")], 3, 12),
    ] {
        let managed = change(&project, Topic::Managing, &[], answers).project;
        let (problem, after) = (&managed.management, simulate(&managed));
        assert_eq!((problem.wells().len(), problem.flow_variables.len()), (wells, rates));
        let pumps_in_pit = |well: &&gwm::model::FlowVariable| {
            well.cells[0].cell.column() == 14 && well.direction == Direction::Withdrawal
        };
        assert_eq!(problem.flow_variables.iter().find(pumps_in_pit).unwrap().maximum, 1400.0);
        for (cell, period) in pit().flat_map(|cell| (0..4).map(move |period| (cell, period))) {
            assert!(
                (head(&before, cell, period) - head(&after, cell, period)).abs() < 1e-8,
                "{cell} in {period}"
            );
        }
    }
}

#[test]
fn only_outlines_of_the_very_same_name_are_numbered() {
    let mut project = with_pit();
    let outlines = &mut Arc::make_mut(&mut project.site).outlines;
    let named = |name: &str| Arc::new(Outline { name: name.into(), ..Outline::clone(&outlines[0]) });
    *outlines = ["Pit north", "Pit", "Pit"].map(named).into();
    let answers = [("Add", "A range, by layer or zone"), ("Where", "Inside an outline")];
    let html = answer(&project, Topic::Uncertainty, &[], &answers).html();
    assert!([">Pit north<", ">Pit<", ">Pit (2)<"].iter().all(|option| html.contains(option)), "{html}");
}
