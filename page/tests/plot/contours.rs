use proptest::prelude::*;
use workbench::plot::{Plan, Point, Rect, Room, Viewport, contours};

use crate::{plan, sampled, uneven};

fn lines(plan: &Plan, values: &[f64], level: f64) -> Vec<Vec<Point>> {
    contours(plan, values, &[level]).remove(0).lines
}

#[test]
fn a_plane_is_contoured_exactly_on_an_uneven_grid() {
    let (plan, plane) = (uneven(), |at: Point| 2.0 * at.x + at.y);
    let [line] = &lines(&plan, &sampled(&plan, plane), 150.0)[..] else { panic!("one line was expected") };
    let between_centres = Rect::new(20.0, 2.5, 87.5, 52.5);
    for &point in line.iter().filter(|&&point| between_centres.contains(point)) {
        assert!((plane(point) - 150.0).abs() < 1e-9, "{point:?}");
    }
    let mut ends = [line[0].y, line[line.len() - 1].y];
    ends.sort_by(f64::total_cmp);
    assert_eq!(ends, [0.0, 60.0]);
}

#[test]
fn a_cone_has_closed_circles() {
    let (plan, well) = (plan(&[1.0; 41], &[1.0; 41]), Point::new(20.5, 20.5));
    for contour in contours(&plan, &sampled(&plan, |at| (at - well).length()), &[5.0, 12.0, 18.0]) {
        let [circle] = &contour.lines[..] else { panic!("one line was expected") };
        assert_eq!(circle.first(), circle.last());
        assert!(circle.iter().all(|&point| ((point - well).length() - contour.level).abs() < 0.04));
    }
}

#[test]
fn a_line_stops_at_the_faces_of_an_inactive_cell() {
    let plan = uneven();
    let mut values = sampled(&plan, |at| at.y);
    values[plan.index(gwm::model::Cell::new(0, 1, 1))] = f64::NAN;
    let mut spans: Vec<_> =
        lines(&plan, &values, 20.0).iter().map(|line| [line[0].x, line[line.len() - 1].x]).collect();
    spans.iter_mut().for_each(|span| span.sort_by(f64::total_cmp));
    spans.sort_by(|first, second| first[0].total_cmp(&second[0]));
    assert_eq!(spans, [[0.0, 40.0], [60.0, 100.0]]);
}

#[test]
fn cells_that_touch_only_at_a_corner_have_no_line_between_them() {
    assert!(lines(&plan(&[1.0; 2], &[1.0; 2]), &[0.0, f64::NAN, f64::NAN, 10.0], 5.0).is_empty());
}

#[test]
fn a_single_row_is_contoured() {
    let found = lines(&plan(&[2.0, 6.0], &[3.0]), &[0.0, 4.0], 2.0);
    assert_eq!(found.len(), 1);
    assert!(found[0].iter().all(|point| (point.x - 3.0).abs() < 1e-12));
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: proptest::test_runner::RngSeed::Fixed(7), ..ProptestConfig::default() })]

    #[test]
    fn lines_keep_to_cells_with_values_and_end_only_at_their_border(
        cells in prop::collection::vec(prop::option::weighted(0.8, 0u8..5), 20),
        level in prop::sample::select(vec![1.5, 2.0, 2.25]),
    ) {
        let plan = uneven();
        let values: Vec<f64> = cells.iter().map(|cell| cell.map_or(f64::NAN, f64::from)).collect();
        let (live, border) = (plan.cover(|index| cells[index].is_some()), plan.outline(|index| cells[index].is_some()));
        for line in lines(&plan, &values, level) {
            for pair in line.windows(2) {
                prop_assert!(live.iter().any(|ring| Rect::holding(ring.clone()).grown(1e-9).contains(pair[0].towards(pair[1], 0.5))));
            }
            let ends = [line[0], line[line.len() - 1]];
            let on_border = |end: &Point| border.iter().any(|side| end.distance_to_segment(side[0], side[1]) < 1e-9);
            prop_assert!((ends[0] - ends[1]).length() < 1e-9 || ends.iter().all(on_border), "{line:?}");
        }
    }
}

const LABEL: Point = Point::new(30.0, 12.0);

fn view_at(origin: Point) -> Viewport {
    Viewport { origin, scale: 4.0, size: Point::new(600.0, 600.0) }
}

#[test]
fn labels_follow_their_line_upright_and_move_with_the_map() {
    let leftwards = [Point::new(90.0, 90.0), Point::new(10.0, 10.0)];
    let place = |origin| Room::new(view_at(origin).screen()).along(&leftwards, view_at(origin), LABEL);
    let (first, shifted) = (place(Point::default()), place(Point::new(70.0, 30.0)));
    assert_eq!(first.len(), 1);
    assert!((first[0].angle - std::f64::consts::FRAC_PI_4).abs() < 1e-9);
    crate::assert_near(shifted[0].at - first[0].at, Point::new(70.0, 30.0));
}

#[test]
fn labels_keep_clear_of_symbols_and_of_each_other() {
    let (view, well) = (view_at(Point::default()), Rect::new(180.0, 180.0, 220.0, 220.0));
    let mut room = Room::new(view.screen());
    room.take(well);
    let mut boxes = vec![well];
    for y in [49.0, 50.0, 51.0] {
        let [label] = room.along(&[Point::new(0.0, y), Point::new(100.0, y)], view, LABEL)[..] else {
            panic!("one label was expected")
        };
        assert!(!boxes.iter().any(|taken| taken.overlaps(Rect::around(label.at, LABEL))));
        boxes.push(Rect::around(label.at, LABEL));
    }
}

#[test]
fn a_name_goes_to_the_side_that_has_room() {
    let mut room = Room::new(Rect::new(0.0, 0.0, 100.0, 100.0));
    assert_eq!(
        room.beside(Rect::new(80.0, 40.0, 90.0, 50.0), LABEL),
        Some(Rect::new(50.0, 39.0, 80.0, 51.0))
    );
}

#[test]
fn short_labels_stay_level_and_apart_on_close_upright_lines() {
    let (view, size) = (view_at(Point::default()), Point::new(20.0, 12.0));
    let mut room = Room::new(view.screen());
    let [first, second] =
        [50.0, 54.0].map(|x| room.along(&[Point::new(x, 0.0), Point::new(x, 100.0)], view, size)[0]);
    assert_eq!([first.angle, second.angle], [0.0, 0.0]);
    assert!(!Rect::around(first.at, size).overlaps(Rect::around(second.at, size)));
}
