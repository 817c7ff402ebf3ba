//! The map and sections of a Voronoi grid, against exact fields.

use gwm::flow::{Simulation, State};
use gwm::model::{Cell, FlowModel, Polygon, Polygons, Tiling};
use workbench::plan::Bearing;
use workbench::plot::chart::{Transect, section_chart};
use workbench::plot::*;

use crate::grids::polygons;
use crate::{painted, points, sampled, scattered};

fn plan() -> Plan {
    Plan::new(&polygons().flow, Level::default())
}

fn plane(at: Point) -> f64 {
    0.02 * at.x - 0.01 * at.y + 50.0
}

fn area(rings: &[Vec<Point>]) -> f64 {
    rings.iter().flat_map(|ring| ring.windows(2)).map(|ends| ends[0].cross(ends[1]) / 2.0).sum()
}

#[test]
fn the_cell_at_a_point_is_the_one_with_the_nearest_centre() {
    let plan = plan();
    assert_eq!(plan.bounds(), Rect::new(0.0, 0.0, 1200.0, 800.0));
    assert!(plan.centre(plan.numbered(0)).y > 700.0, "north is up");
    for point in scattered(plan.bounds().grown(100.0)) {
        let distance = |cell: &Cell| (plan.centre(*cell) - point).length();
        let nearest =
            (0..96).map(|number| plan.numbered(number)).min_by(|a, b| distance(a).total_cmp(&distance(b)));
        assert_eq!(plan.cell_at(point), nearest.filter(|_| plan.bounds().contains(point)), "{point:?}");
        assert_eq!(Some(plan.nearest_cell(point)), nearest);
    }
}

#[test]
fn the_cover_of_a_region_with_holes_has_its_area() {
    let (plan, flow) = (plan(), polygons().flow);
    let inside = |number: usize| !number.is_multiple_of(5);
    let expected: f64 =
        (0..96).filter(|&number| inside(number)).map(|number| flow.grid.area(plan.numbered(number))).sum();
    assert!((area(&plan.cover(inside)) - expected).abs() < 1e-3);
}

#[test]
fn a_plane_has_straight_contours_from_border_to_border() {
    let plan = plan();
    for Contour { level, lines } in contours(&plan, &sampled(&plan, plane), &[52.0, 58.0, 64.0]) {
        let [line] = &lines[..] else { panic!("one line was expected") };
        let inner: Vec<_> =
            line.iter().filter(|&&point| plan.bounds().grown(-100.0).contains(point)).collect();
        assert!(inner.len() > 10 && inner.iter().all(|&&point| (plane(point) - level).abs() < 1e-9));
        assert!([line[0], line[line.len() - 1]].iter().all(|&end| !plan.bounds().grown(-1e-6).contains(end)));
    }
}

#[test]
fn a_cone_has_closed_contours_that_stop_at_an_inactive_cell() {
    let plan = plan();
    let well = plan.centre(plan.nearest_cell(plan.bounds().centre()));
    let mut values = sampled(&plan, |at| (at - well).length());
    let [circle] = &contours(&plan, &values, &[220.0]).remove(0).lines[..] else {
        panic!("one line was expected")
    };
    assert_eq!(circle.first(), circle.last());
    assert!(circle.iter().all(|&point| ((point - well).length() - 220.0).abs() < 15.0));

    let gap = plan.nearest_cell(well + Point::new(220.0, 0.0));
    values[plan.index(gap)] = f64::NAN;
    let [arc] = &contours(&plan, &values, &[220.0]).remove(0).lines[..] else {
        panic!("one line was expected")
    };
    for end in [arc[0], arc[arc.len() - 1]] {
        assert!(plan.ring(gap).windows(2).any(|edge| end.distance_to_segment(edge[0], edge[1]) < 1e-9));
    }
}

#[test]
fn every_pixel_has_the_colour_of_its_cell_or_of_the_plane() {
    let plan = plan();
    let (mut values, scale) = (sampled(&plan, plane), ColourScale::linear(Ramp::Grey, (40.0, 80.0)));
    let is_like = |colour: Rgb, value: f64| colour.0.abs_diff(scale.colour(value).0) <= 1;
    for (point, colour) in painted(&plan, &values, scale, true) {
        assert!(
            !plan.bounds().grown(-100.0).contains(point)
                || colour.is_some_and(|colour| is_like(colour, plane(point)))
        );
    }
    values[40] = f64::NAN;
    for (point, colour) in painted(&plan, &values, scale, false) {
        let value = plan.cell_at(point).map(|cell| values[plan.index(cell)]).filter(|value| !value.is_nan());
        assert_eq!(colour.is_some(), value.is_some(), "{point:?}");
        assert!(colour.zip(value).is_none_or(|(colour, value)| is_like(colour, value)));
    }
}

#[test]
fn a_cell_with_a_notch_leaves_it_to_its_neighbour() {
    let vertices = vec![[0.0, 0.0], [900.0, 0.0], [900.0, 800.0], [450.0, 400.0], [0.0, 800.0]];
    let cells = vec![
        Polygon { centre: [450.0, 200.0], corners: vec![0, 1, 2, 3, 4] },
        Polygon { centre: [450.0, 700.0], corners: vec![2, 3, 4] },
    ];
    let mut flow = FlowModel::clone(&polygons().flow);
    flow.grid.tiling = Tiling::Vertices(Polygons { vertices, cells }.into());
    let (plan, scale) = (Plan::new(&flow, Level::default()), ColourScale::linear(Ramp::Grey, (0.0, 1.0)));
    for (point, colour) in painted(&plan, &[0.0, 1.0], scale, false) {
        assert_eq!(colour, plan.cell_at(point).map(|cell| scale.colour(cell.column() as f64)), "{point:?}");
    }
    let cut = plan.cut(plan.centre(plan.numbered(1)), Bearing::East);
    assert_eq!(cut.iter().map(|stretch| stretch.cell.column()).collect::<Vec<_>>(), [0, 1, 0]);
}

/// `plane` in the top layer, and one less beneath.
fn heads(plan: &Plan) -> Vec<f64> {
    [sampled(plan, plane), sampled(plan, |at| plane(at) - 1.0)].concat()
}

#[test]
fn a_section_has_the_heads_of_its_line_and_not_those_of_the_centres_beside_it() {
    let (project, plan) = (polygons(), plan());
    let simulation = Simulation { periods: vec![State { heads: heads(&plan), ..State::default() }] };
    let slice = Slice {
        flow: &project.flow,
        level: plan.level,
        period: 0,
        simulation: Some(&simulation),
        reference: None,
    };
    for (bearing, extent) in [(Bearing::East, 1200.0), (Bearing::South, 800.0)] {
        let cell = plan.numbered(41);
        let cut = plan.cut(plan.centre(cell), bearing);
        assert!(
            cut.windows(2).all(|pair| pair[0].to == pair[1].from && plan.touch(pair[0].cell, pair[1].cell))
        );
        assert_eq!([cut[0].from, cut[cut.len() - 1].to], [0.0, extent]);
        let chart = section_chart(&project, slice, &plan, Transect { cell, bearing }, true);
        let across = bearing.turn(plan.centre(cell)).y;
        for (name, fall) in [("Head", 0.0), ("Other layers", 1.0)] {
            let mut inner = points(&chart, name).to_vec();
            inner.retain(|point| (100.0..extent - 100.0).contains(&point.0));
            assert!(inner.len() >= 6);
            for (along, head) in inner {
                assert!((plane(bearing.turn(Point::new(along, across))) - fall - head).abs() < 1e-9);
            }
        }
    }
}

#[test]
fn arrows_point_down_the_gradient_with_the_flow_of_darcys_law() {
    let (flow, plan): (&FlowModel, _) = (&polygons().flow, plan());
    let flows = polygon_flows(&plan, &flows_at(flow, &heads(&plan)));
    let expected = Point::new(-0.02, 0.01) * flow.aquifer.layers[0].horizontal.at(0);
    let field = FlowField::new(&plan, Flows::Polygons(&flows));
    for point in scattered(plan.bounds().grown(-200.0)) {
        assert!((field.at(&plan, point).unwrap() - expected).length() < 1e-6 * expected.length());
    }
}

#[test]
fn the_arrow_keys_reach_every_cell() {
    let plan = plan();
    let mut reached = vec![plan.numbered(0)];
    for next in 0..96 {
        for (bearing, count) in
            [(Bearing::East, 1), (Bearing::East, -1), (Bearing::South, 1), (Bearing::South, -1)]
        {
            let cell = plan.step(reached[next], bearing, count);
            assert!(plan.touch(cell, reached[next]));
            reached.extend((!reached.contains(&cell)).then_some(cell));
        }
    }
    assert_eq!(reached.len(), 96);
}
