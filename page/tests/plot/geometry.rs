use gwm::model::Cell;
use workbench::plot::{FlowField, Flows, Point, Rect, Viewport};

use crate::{assert_near, plan, uneven};

const SCREEN: Point = Point::new(500.0, 500.0);

fn fitted() -> Viewport {
    Viewport::fit(&uneven(), Rect::new(50.0, 0.0, 450.0, 500.0), SCREEN)
}

#[test]
fn cells_are_found_on_an_uneven_grid() {
    let plan = uneven();
    assert_eq!(plan.cell_at(Point::new(62.0, 36.0)), Some(Cell::new(0, 2, 2)));
    assert_eq!(plan.cell_at(Point::new(40.0, 0.0)), Some(Cell::new(0, 0, 1)));
    assert_eq!(plan.cell_at(Point::new(100.0, 10.0)), None);
    assert_eq!(plan.nearest_cell(Point::new(500.0, -3.0)), Cell::new(0, 0, 4));
    assert_eq!(plan.rect(Cell::new(0, 1, 3)), Rect::new(65.0, 5.0, 75.0, 35.0));
    assert_eq!(
        plan.face([Cell::new(0, 1, 3), Cell::new(0, 1, 2)]),
        [Point::new(65.0, 5.0), Point::new(65.0, 35.0)]
    );
}

#[test]
fn a_grid_with_unusable_widths_can_still_be_drawn() {
    assert_eq!(plan(&[0.0, f64::NAN, -4.0, 2.0], &[1.0]).bounds(), Rect::new(0.0, 0.0, 5.0, 1.0));
}

#[test]
fn the_cover_and_outline_of_a_region_have_its_area_and_perimeter() {
    let (plan, outside_hole) = (uneven(), |index| index != 6);
    let area: f64 = plan
        .cover(outside_hole)
        .into_iter()
        .map(Rect::holding)
        .map(|rect| rect.size().x * rect.size().y)
        .sum();
    let outline = plan.outline(outside_hole);
    assert_eq!(area, 6000.0 - 20.0 * 30.0);
    assert_eq!(outline.len(), 8);
    assert_eq!(outline.iter().map(|side| (side[1] - side[0]).length()).sum::<f64>(), 320.0 + 100.0);
}

#[test]
fn the_outline_of_every_region_holds_just_the_faces_with_one_side_in_it() {
    let plan = plan(&[1.0; 4], &[1.0; 3]);
    for region in 0..1u32 << 12 {
        let inside = |index: usize| region >> index & 1 == 1;
        let holds = |x: f64, y: f64| {
            (0.0..4.0).contains(&x) && (0.0..3.0).contains(&y) && inside(y as usize * 4 + x as usize)
        };
        let outline = plan.outline(inside);
        for (x, y) in (0..=4).flat_map(|x| (0..=3).map(move |y| (f64::from(x), f64::from(y)))) {
            for (middle, beyond) in
                [(Point::new(x + 0.5, y), holds(x, y - 1.0)), (Point::new(x, y + 0.5), holds(x - 1.0, y))]
            {
                let over = outline.iter().filter(|side| middle.distance_to_segment(side[0], side[1]) < 1e-9);
                assert_eq!(over.count(), usize::from(holds(x, y) != beyond), "{region:012b} at {middle:?}");
            }
        }
    }
}

#[test]
fn the_grid_is_fitted_to_the_middle_of_its_frame() {
    assert_eq!(fitted().rect_to_screen(uneven().bounds()), Rect::new(50.0, 130.0, 450.0, 370.0));
}

#[test]
fn zooming_keeps_the_point_under_the_pointer_and_has_limits() {
    let (plan, view, pointer) = (uneven(), fitted(), Point::new(300.0, 200.0));
    let closer = view.zoomed(&plan, pointer, 3.0);
    assert_eq!(closer.scale, 12.0);
    assert_near(closer.to_plan(pointer), view.to_plan(pointer));
    assert_eq!(view.zoomed(&plan, pointer, 1e9).scale * 5.0, 240.0);
    assert_eq!(view.zoomed(&plan, pointer, 1e-9).scale, 1.25);
}

#[test]
fn a_pinch_keeps_the_map_under_both_fingers() {
    let before = [Point::new(200.0, 200.0), Point::new(300.0, 250.0)];
    let after = [Point::new(100.0, 220.0), Point::new(300.0, 320.0)];
    let pinched = fitted().pinched(&uneven(), before, after);
    for finger in 0..2 {
        assert_near(pinched.to_plan(after[finger]), fitted().to_plan(before[finger]));
    }
}

#[test]
fn panning_never_loses_the_grid() {
    for shift in [Point::new(1e6, 1e6), Point::new(-1e6, -1e6)] {
        let view = fitted().panned(&uneven(), shift);
        assert_near(
            view.rect_to_screen(uneven().bounds()).intersection(view.screen()).size(),
            Point::new(48.0, 48.0),
        );
    }
}

#[test]
fn the_scale_bar_is_the_longest_round_length_that_fits() {
    assert_eq!([130.0, 200.0, 79.0, 3.0].map(|pixels| fitted().scale_bar(pixels)), [20.0, 50.0, 10.0, 0.5]);
}

#[test]
fn uniform_flow_has_one_direction_whatever_the_cells_sizes() {
    let plan = uneven();
    let flow = |from: Cell, to: Cell| {
        let (size, way) = (plan.rect(from).size(), plan.centre(to) - plan.centre(from));
        if way.y == 0.0 { 3.0 * size.y * way.x.signum() } else { -4.0 * size.x * way.y.signum() }
    };
    let field = FlowField::new(&plan, Flows::Faces(&flow));
    let inner: Vec<_> = field
        .arrows(&plan, fitted())
        .into_iter()
        .filter(|arrow| Rect::new(40.0, 5.0, 75.0, 45.0).contains(arrow.at))
        .collect();
    assert!(inner.len() > 5);
    inner.iter().for_each(|arrow| assert_near(arrow.vector, Point::new(0.6, -0.8)));
}

#[test]
fn still_water_has_no_arrows() {
    assert_eq!(FlowField::new(&uneven(), Flows::Faces(&|_, _| 0.0)).arrows(&uneven(), fitted()), []);
}
