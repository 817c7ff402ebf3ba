//! Refining around the wells keeps the model's meaning.

use std::f64::consts::{PI, SQRT_2};
use std::sync::Arc;

use gwm::examples::Example;
use gwm::manage::Status;
use gwm::model::*;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;
use workbench::editor::guide::Topic;
use workbench::editor::{Editor, Structure, new_project};
use workbench::plan::{Level, Plan};

use crate::guides::{answer, change};
use crate::{cell, errors, fresh, solve, support, with_wells};

const SIDE: &str = "Largest cell at a well";

fn refine(project: &Project, side: f64) -> Project {
    Arc::unwrap_or_clone(change(project, Topic::Refining, &[], &[(SIDE, &side.to_string())]).project)
}

fn plan(project: &Project) -> Plan {
    Plan::new(&project.flow, Level::default())
}

#[track_caller]
fn assert_near(found: f64, wanted: f64, tolerance: f64) {
    assert!((found - wanted).abs() <= tolerance * wanted.abs(), "{found} is not {wanted}");
}

#[test]
fn cells_grow_gently_from_wells_that_stay_where_they_were() {
    for seed in 0..200 {
        let mut random = Pcg64::seed_from_u64(seed);
        let spots: Vec<_> = (0..random.random_range(1..6))
            .map(|_| (random.random_range(1..=20), random.random_range(2..=29)))
            .collect();
        let (before, side) = (with_wells(fresh(), &spots).project().clone(), random.random_range(1.0..99.0));
        let after = refine(&before, side);
        let lattice = after.flow.grid.lattice().unwrap();
        for (widths, length) in [(&lattice.column_widths, 3000.0), (&lattice.row_heights, 2000.0)] {
            assert_near(widths.iter().sum(), length, 1e-8);
            let growth =
                widths.windows(2).map(|pair| (pair[0] / pair[1]).max(pair[1] / pair[0])).fold(1.0, f64::max);
            assert!(
                growth <= 1.5 + 1e-6 && widths.iter().all(|&width| width <= 100.001),
                "seed {seed}: {widths:?}"
            );
        }
        for (old, new) in before.management.flow_variables.iter().zip(&after.management.flow_variables) {
            let (old, new) = (plan(&before).rect(old.cells[0].cell), plan(&after).rect(new.cells[0].cell));
            assert!((old.centre() - new.centre()).length() < 1e-4, "seed {seed}");
            assert!(new.size().x.max(new.size().y) <= side + 1e-6, "seed {seed}");
        }
    }
}

#[test]
fn the_head_in_a_wells_cell_falls_as_thiem_says() {
    let drawdown = |project: &Project| {
        let mut project = project.clone();
        let well = &mut project.management.flow_variables[0];
        (well.maximum, well.cost) = (1000.0, -1.0);
        let measure = Measure::Drawdown { cell: well.cells[0].cell };
        project.management.limits = vec![Limit::new("D", measure, Relation::AtMost, 100.0, 0)];
        solve(&Editor::new(project)).constraints[0].simulated.unwrap()
    };
    let coarse = with_wells(fresh(), &[(10, 15)]).project().clone();
    let fine = refine(&coarse, 5.0);
    // The head of a cell is that at a radius in proportion to its side.
    let further = 1000.0 / (2.0 * PI * 500.0) * (100.0_f64 / 5.0).ln();
    assert_near(drawdown(&fine) - drawdown(&coarse), further, 0.1);
    let widths = &fine.flow.grid.lattice().unwrap().column_widths;
    assert!(
        widths[..10].iter().chain(&widths[widths.len() - 10..]).all(|&width| width == 100.0),
        "{widths:?}"
    );
}

#[test]
fn totals_and_ground_are_carried_over() {
    let mut project = Project::clone(with_wells(fresh(), &[(10, 15)]).project());
    let flow = Arc::make_mut(&mut project.flow);
    let line = || (3..=18).map(|row| cell((row, 15)));
    let rivers = line().map(|cell| River { cell, stage: 66.0, conductance: 30.0, bottom: 60.0 });
    flow.boundaries.set(Schedule::always(Vec::from_iter(rivers)));
    flow.boundaries.set(Schedule::always(vec![Well { cell: cell((10, 16)), rate: -70.0 }]));
    let flux = Field::from_cells((0..600).map(|index| f64::from(index % 7) * 1e-4).collect());
    flow.boundaries.set(Schedule::always(Recharge { flux, target: ArealTarget::TopLayer }));
    let wall = |row| Barrier { between: [cell((row, 17)), cell((row, 18))], hydraulic_characteristic: 0.1 };
    flow.aquifer.barriers = (1..=20).map(wall).collect();
    let pit = (8..=12).flat_map(|row| (13..=17).map(move |column| cell((row, column))));
    let gradient = Measure::Gradient { higher: cell((10, 14)), lower: cell((10, 15)), distance: 100.0 };
    project.management.limits = vec![
        Limit::new("Pit", Measure::area(AreaKind::Head, pit), Relation::AtMost, 70.0, 0),
        Limit::new("Slope", gradient, Relation::AtLeast, 0.0, 0),
    ];
    let after = refine(&project, 10.0);
    let totals = |Project { flow, .. }: &Project| {
        let flux = &flow.boundaries.get::<kind::Recharge>().unwrap().at(0).unwrap().flux;
        let length = |barrier: &Barrier| flow.grid.lattice().unwrap().row_heights[barrier.between[0].row()];
        [
            flow.boundaries.entries::<River>(0).map(|river| river.conductance).sum::<f64>(),
            flow.boundaries.entries::<Well>(0).map(|well| well.rate).sum(),
            flow.cells().map(|cell| flux.at(flow.grid.plan_index(cell)) * flow.grid.area(cell)).sum(),
            flow.aquifer.barriers.iter().map(length).sum(),
        ]
    };
    totals(&after).into_iter().zip(totals(&project)).for_each(|(new, old)| assert_near(new, old, 1e-7));
    let (limits, new_plan) = (&after.management.limits, plan(&after));
    let inside = |cell: &Cell| {
        let centre = new_plan.centre(*cell);
        (1200.0..1700.0).contains(&centre.x) && (700.0..1200.0).contains(&centre.y)
    };
    assert_eq!(limits[0].measure.cells(), Vec::from_iter(after.flow.cells().filter(inside)));
    let Measure::Gradient { higher, lower, distance } = limits[1].measure else { panic!("no gradient") };
    assert_near(distance, (new_plan.centre(higher) - new_plan.centre(lower)).length(), 1e-9);
    assert!(distance > 100.0 / SQRT_2 && distance != 100.0);
    assert_eq!(errors(&Editor::new(after)), []);
}

#[test]
fn streams_stay_whole_and_their_limits_keep_their_places() {
    let before = Example::find("supply").unwrap().project();
    let after = refine(&before, 50.0);
    let [old, new] =
        [&before, &after].map(|project| project.flow.boundaries.streams().unwrap().reach_cells(0));
    assert!(new.len() > old.len());
    let gaps = |reaches: &[(ReachId, Cell)]| {
        let is_gap = |pair: &&[(ReachId, Cell)]| {
            let [(first, from), (second, to)] = [pair[0], pair[1]];
            first.segment == second.segment
                && from.row().abs_diff(to.row()).max(from.column().abs_diff(to.column())) > 1
        };
        reaches.windows(2).filter(is_gap).count()
    };
    assert_eq!(gaps(&new), gaps(&old));
    let [first, second] = [before, after].map(|project| solve(&Editor::new(project)));
    assert_eq!(second.status, Status::Optimal);
    assert_near(second.objective.unwrap(), first.objective.unwrap(), 0.02);
}

#[test]
fn refining_again_and_on_uneven_grids_leaves_a_sound_model() {
    for seed in 0..60 {
        let mut random = Pcg64::seed_from_u64(seed);
        let mut widths =
            |count| Vec::from_iter((0..count).map(|_| 10f64.powf(random.random_range(1.0..2.5))));
        let mut editor = fresh();
        editor
            .restructure(Structure::Grid(Grid::rectangular(widths(30), widths(20), LengthUnit::Feet)))
            .unwrap();
        let before = with_wells(editor, &[(1, 2), (9, 14), (10, 15)]).project().clone();
        let once = with_wells(Editor::new(refine(&before, 6.0)), &[(12, 12)]).project().clone();
        let twice = refine(&once, 2.0);
        (0..2)
            .for_each(|axis| assert_near(twice.flow.grid.size()[axis], before.flow.grid.size()[axis], 1e-7));
        assert_eq!(errors(&Editor::new(twice)), [], "seed {seed}");
    }
}

#[test]
fn it_says_what_it_cannot_refine() {
    let refusal =
        |project: &Project, side| answer(project, Topic::Refining, &[], &[(SIDE, side)]).outcome.unwrap_err();
    let one = with_wells(fresh(), &[(5, 5)]).project().clone();
    assert!(refusal(&new_project(), "5").contains("no well"));
    assert!(refusal(&one, "100").contains("no larger"));
    assert!(refusal(&one, "1e-9").contains("millionth"));
    assert!(refusal(&support::polygons(), "5").contains("rows and columns"));
    assert!(refusal(&support::refined(), "5").contains("single grid"));
}
