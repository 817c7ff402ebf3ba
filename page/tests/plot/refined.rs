//! Children inside their parent.

use std::sync::Arc;

use gwm::flow::{Simulation, State};
use gwm::model::*;
use workbench::editor::Paint;
use workbench::plan::{Bearing, total_cells};
use workbench::plot::chart::{Transect, section_chart};
use workbench::plot::*;

use crate::grids::{in_grid, refined};
use crate::{assert_near, painted, points, sampled, scattered};

const LOWER_HALF: Level = Level { layer: 0, sublayer: 1 };

fn plan(level: Level) -> Plan {
    Plan::new(&refined().flow, level)
}

fn plane(at: Point) -> f64 {
    0.02 * at.x - 0.01 * at.y + 50.0
}

/// `plane` in every cell of every grid.
fn heads(flow: &FlowModel) -> Vec<f64> {
    let plan = plan(Level::default());
    (0..total_cells(flow)).map(|index| plane(plan.centre(flow.cell(index)))).collect()
}

#[test]
fn the_pointer_finds_the_finest_cell_at_each_level() {
    let flow = refined().flow;
    let levels: Vec<Level> = Level::all(&flow).collect();
    assert_eq!(levels, [Level::top_of(0), LOWER_HALF, Level::top_of(1)]);
    let found =
        |x, y| levels.iter().map(|&level| plan(level).cell_at(Point::new(x, y)).unwrap()).collect::<Vec<_>>();
    assert_eq!(found(340.0, 270.0), [in_grid(1, 0, 2, 1), in_grid(1, 1, 2, 1), Cell::new(1, 2, 3)]);
    assert_eq!(found(1099.0, 501.0), [in_grid(2, 0, 0, 3), in_grid(2, 0, 0, 3), in_grid(2, 1, 0, 3)]);
    assert_eq!(found(299.0, 270.0), [Cell::new(0, 2, 2), Cell::new(0, 2, 2), Cell::new(1, 2, 2)]);
    assert_eq!(Level::of(&flow, in_grid(1, 1, 0, 0)), LOWER_HALF);
    assert_eq!(Level::of(&flow, in_grid(2, 1, 0, 0)), Level::top_of(1));
    assert_near(
        plan(levels[2]).centre(in_grid(1, 0, 8, 11)),
        Point::new(700.0 - 50.0 / 3.0, 500.0 - 50.0 / 3.0),
    );
}

#[test]
fn a_level_takes_each_grids_own_values() {
    let flow = refined().flow;
    let indices: Vec<f64> = (0..total_cells(&flow)).map(|index| index as f64).collect();
    for level in Level::all(&flow) {
        let (plan, values) = (plan(level), level.pick(&flow, &indices).unwrap());
        assert_eq!(values.len(), plan.cells());
        for cell in scattered(plan.bounds()).into_iter().filter_map(|point| plan.cell_at(point)) {
            assert_eq!(values[plan.index(cell)], flow.index(cell) as f64);
        }
    }
}

#[test]
fn a_child_shows_its_own_properties_and_boundaries() {
    let mut flow = Arc::unwrap_or_clone(refined().flow);
    flow.aquifer.layers[0].status = Field::Uniform(CellStatus::ConstantHead);
    let layer = &mut flow.children[0].flow.aquifer.layers[1];
    (layer.status.cells_mut(108)[13], layer.horizontal) = (CellStatus::ConstantHead, Field::Uniform(7.0));
    let cells = Feature::ConstantHead.cells(&flow, LOWER_HALF, 0);
    assert_eq!((cells.len(), cells.last()), (96 - 12 - 4 + 1, Some(&in_grid(1, 1, 1, 1))));
    let values = Property::Painted(Paint::Conductivity).values(&flow, LOWER_HALF, 0).unwrap();
    assert_eq!(values[plan(LOWER_HALF).index(in_grid(1, 1, 4, 4))], 7.0);
}

#[test]
fn a_plane_is_contoured_and_coloured_straight_through_the_frames() {
    let plan = plan(Level::default());
    let values = plan.level.pick(&refined().flow, &heads(&refined().flow)).unwrap();
    let inner = plan.bounds().grown(-50.0);
    for Contour { level, lines } in contours(&plan, &values, &[56.3, 64.2]) {
        assert_eq!(lines.len(), 3, "before the child, in it and after it");
        assert!(
            lines
                .concat()
                .into_iter()
                .all(|point| !inner.contains(point) || (plane(point) - level).abs() < 1e-9)
        );
    }
    let scale = ColourScale::linear(Ramp::Grey, (40.0, 80.0));
    for (point, colour) in painted(&plan, &values, scale, true) {
        assert_eq!(colour.is_some(), plan.bounds().contains(point));
        assert!(!inner.contains(point) || colour.unwrap().0.abs_diff(scale.colour(plane(point)).0) <= 4);
    }
}

#[test]
fn the_contours_of_a_cone_meet_at_the_frame() {
    let (plan, well) = (plan(Level::default()), Point::new(420.0, 330.0));
    let values = sampled(&plan, |at| (at - well).length().ln());
    for Contour { lines, .. } in contours(&plan, &values, &[130f64.ln(), 160f64.ln(), 230f64.ln()]) {
        assert!(lines.len() > 1);
        for end in lines.iter().filter_map(|line| line.last()) {
            let starts = lines.iter().filter(|next| (next[0] - *end).length() < 1e-9);
            assert_eq!(starts.count(), 1, "{end:?} in {lines:?}");
        }
    }
}

#[test]
fn uniform_flow_is_the_same_on_both_sides_of_a_frame() {
    let (flow, plan) = (refined().flow, plan(Level::default()));
    let heads = heads(&flow);
    let between = flows_at(&flow, &heads);
    let field = FlowField::new(&plan, Flows::Faces(&between));
    for point in scattered(plan.bounds().grown(-100.0)) {
        assert_near(
            field.at(&plan, point).unwrap(),
            Point::new(-0.02, 0.01) * flow.aquifer.layers[0].horizontal.at(0),
        );
    }
}

#[test]
fn a_stream_runs_on_into_the_child_that_it_feeds() {
    let mut flow = Arc::unwrap_or_clone(refined().flow);
    for (model, row, columns) in [(0, 3, 1..3), (1, 4, 0..5)] {
        let reach = |column| SfrReach { cell: Cell::new(0, row, column), length: 1.0, bed: None };
        let reaches = vec![columns.map(reach).collect()];
        let network = SfrNetwork {
            manning_constant: 1.0,
            depth_tolerance: 1e-4,
            reaches,
            segments: Schedule::default(),
            inflow_tables: Vec::new(),
            unsaturated_zone: None,
        };
        flow.model_mut(model).unwrap().boundaries.get_or_add(|| Streams::Sfr(network));
    }
    let [from, to] = [0, 1].map(|model| SegmentId { model, segment: 0 });
    flow.children[0].stream_crossings.push(StreamCrossing { from, to });
    let courses = courses(&flow, &plan(Level::default()), 0);
    assert_eq!((courses.len(), courses[2].cell), (7, in_grid(1, 0, 4, 0)));
    assert!(courses.windows(2).all(|pair| pair[0].to == pair[1].from));
}

#[test]
fn a_section_passes_through_the_child() {
    let (project, plan) = (refined(), plan(LOWER_HALF));
    let simulation = Simulation { periods: vec![State { heads: heads(&project.flow), ..State::default() }] };
    let slice = Slice {
        flow: &project.flow,
        level: plan.level,
        period: 0,
        simulation: Some(&simulation),
        reference: None,
    };
    let transect = Transect { cell: in_grid(1, 1, 4, 0), bearing: Bearing::East };
    let chart = section_chart(&project, slice, &plan, transect, true);
    assert_eq!((chart.title.as_str(), points(&chart, "Head").len()), ("Section: grid 2, row 5", 8 + 12));
    assert!(
        points(&chart, "Head").iter().all(|&(x, head)| (plane(Point::new(x, 350.0)) - head).abs() < 1e-9)
    );
    // The layers' outlines fill the section once.
    let outlines = chart.series.iter().filter(|series| series.style == chart::Style::Area);
    let sides = outlines.flat_map(|series| series.points.windows(2));
    let areas = sides.map(|ends| (ends[1].0 - ends[0].0) * ends[0].1).filter(|area| !area.is_nan());
    assert!((areas.sum::<f64>() - 1200.0 * 60.0).abs() < 1e-6);
}

#[test]
fn the_arrow_keys_and_lines_go_into_the_child_and_out() {
    let plan = plan(Level::default());
    assert_eq!(plan.step(Cell::new(0, 3, 2), Bearing::East, 1), in_grid(1, 0, 4, 0));
    assert_eq!(plan.step(in_grid(1, 0, 0, 5), Bearing::South, -1), Cell::new(0, 1, 4));
    let line = plan.line(Cell::new(0, 3, 1), Cell::new(0, 3, 8));
    assert_eq!(line.len(), 4 + 12);
    assert!(line.windows(2).all(|pair| plan.touch(pair[0], pair[1])));
}
