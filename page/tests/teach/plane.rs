use gwm::model::{Item, Project};
use workbench::plot::Point;
use workbench::plot::chart::{Palette, Plane, Projection};

use crate::programs::{assert_near, with_wells};
use crate::solve;

fn plane_of(project: &Project) -> Plane {
    Plane::new(solve(project).slice([0, 1]).unwrap())
}

fn two_wells() -> Project {
    with_wells(&["Q1", "Q7"])
}

#[test]
fn the_binding_lines_and_the_objectives_contour_pass_through_the_optimum() {
    let plane = plane_of(&two_wells());
    let chart = plane.chart(&plane.grips(None, &[]), None, &Default::default());
    let [x, y] = plane.slice.optimum;
    let through =
        chart.series.iter().filter(|series| ["binding", "same objective"].contains(&series.name.as_str()));
    let lines: Vec<_> = through.flat_map(|series| series.points.chunks(3)).collect();
    assert_eq!(lines.len(), 3);
    for line in lines {
        let ((ax, ay), (bx, by)) = (line[0], line[1]);
        assert!(((bx - ax) * (y - ay) - (by - ay) * (x - ax)).abs() < 1e-3);
    }
    assert!(chart.notes.iter().any(|note| note.text == "b-06"));
}

#[test]
fn the_objectives_line_touches_feasible_plans_only_beyond_the_optimum() {
    let plane = plane_of(&two_wells());
    let (optimum, step) = (plane.slice.optimum, plane.step(plane.slice.objective));
    let meets_all = |[x, y]: [f64; 2]| {
        plane.slice.lines.iter().all(|line| line.normal[0] * x + line.normal[1] * y <= line.rhs + 1e-9)
    };
    assert_eq!(plane.touch(plane.slid(optimum, 0.4)), None);
    for steps in [-20.0, -1.0, 1.0, 20.0] {
        let objective = 1000.0 * (optimum[0] + optimum[1]) + steps * step;
        for aim in [plane.slid(optimum, steps), [objective / 1000.0, 0.0]] {
            let touch = plane.touch(aim).unwrap();
            assert_near(touch.objective, objective, "the line");
            assert_near(1000.0 * (touch.plan[0] + touch.plan[1]), objective, "the plan");
            assert_eq!((touch.is_feasible, meets_all(touch.plan)), (steps > 0.0, steps > 0.0));
        }
    }
}

#[test]
fn a_dragged_limit_follows_the_hand_and_foretells_the_next_solve() {
    let mut project = two_wells();
    let plane = plane_of(&project);
    let line = plane.slice.lines.iter().find(|line| line.name == "b-06").unwrap().clone();
    let bound = plane.dragged(line.normal, 50.0, [200.0, 0.0]);
    assert!((bound - 50.0 - 200.0 * line.normal[0]).abs() <= plane.step(line.normal).abs() / 2.0);
    assert!(bound < 50.0 && bound.to_string().len() <= 4, "{bound}");

    *project.management.bound_mut(Item::Limit(5)).unwrap() = bound;
    let moved = plane.clone().moved(|own| if own.name == line.name { bound - 50.0 } else { 0.0 });
    for (foretold, solved) in moved.optimum.unwrap().into_iter().zip(plane_of(&project).slice.optimum) {
        assert!((foretold - solved).abs() < 1e-3);
    }
    let beyond = plane.moved(|_| -500.0);
    assert!(beyond.region().is_empty() && beyond.optimum.is_none());
}

#[test]
fn a_projection_agrees_with_the_chart() {
    let (plane, size) = (plane_of(&two_wells()), Point::new(500.0, 300.0));
    let (chart, palette) =
        (plane.chart(&[], None, &Default::default()), Palette { font_size: 13.0, ..Palette::default() });
    let projection = Projection::of(&chart, size, &palette).unwrap();
    let pixel = projection.pixel(plane.slice.optimum);
    let (x, y) = chart.locate(size, &palette, pixel).unwrap();
    for (axis, located) in [x, y].into_iter().enumerate() {
        assert_near(located, plane.slice.optimum[axis], "located");
        assert_near(projection.values(pixel)[axis], located, "projected");
    }
}
