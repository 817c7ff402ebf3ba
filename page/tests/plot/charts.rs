use gwm::flow::{BudgetKind, BudgetTerm, Simulation, State};
use gwm::lp::{Node, Verdict};
use gwm::manage::Iteration;
use gwm::model::{Cell, ResponseMatrix};
use workbench::plan::Bearing;
use workbench::plot::chart::*;
use workbench::plot::{Point, Ramp, Rgb, Slice};

use crate::{example, points};

const SIZE: Point = Point::new(400.0, 200.0);

fn palette() -> Palette {
    Palette {
        background: Rgb(1, 2, 3),
        accent: Rgb(4, 5, 6),
        font: "\"Segoe UI\", serif".into(),
        font_size: 13.0,
        ..Palette::default()
    }
}

fn line(points: &[(f64, f64)]) -> Chart {
    Chart { series: vec![Series::new("", Style::Dots, Tone::Accent, points.to_vec())], ..Chart::default() }
}

#[track_caller]
#[test]
fn names_stay_text_wherever_they_land() {
    let name = "<b>x</b>&\u{1}";
    let chart = Chart {
        title: name.into(),
        x: Axis::new(name, Spacing::Named(vec![name.into()])),
        y: Axis::new(name, Spacing::Linear),
        series: vec![Series::new(name, Style::Line, Tone::Accent, [(0.0, 1.0)])],
        notes: vec![Note { at: (0.0, 1.0), text: name.into() }],
        ..Chart::default()
    };
    let svg = chart.svg(SIZE, &palette());
    assert_eq!(svg.matches("&lt;b&gt;x&lt;/b&gt;&amp;").count(), 6, "{svg}");
    assert!(!svg.contains("<b>") && !svg.contains('\u{1}') && !svg.contains("\"Segoe"));
}

#[test]
fn a_note_that_would_cover_another_is_left_out() {
    let note = |x, text: &str| Note { at: (x, 0.5), text: text.into() };
    let notes = vec![note(0.1, "first"), note(0.12, "covering"), note(0.6, "apart")];
    let svg = Chart { notes, ..line(&[(0.0, 0.0), (1.0, 1.0)]) }.svg(SIZE, &palette());
    assert_eq!(["first", "covering", "apart"].map(|text| svg.contains(text)), [true, false, true]);
}

#[test]
fn a_chart_has_the_size_and_colours_asked_for() {
    let svg = line(&[(0.0, 1.0)]).svg(SIZE, &palette());
    assert!(svg.starts_with(r#"<svg width="400" height="200""#) && svg.ends_with("</svg>\n"));
    assert!(svg.contains("#010203") && svg.contains("#040506"));
}

#[test]
fn a_click_on_a_point_gives_its_values() {
    let mut chart = line(&[(3.0, 0.01), (7.0, 50.0)]);
    chart.y.spacing = Spacing::Logarithmic;
    let svg = chart.svg(SIZE, &palette());
    let number =
        |name: &str| svg.split(name).nth(1).unwrap().split('"').nth(1).unwrap().parse::<f64>().unwrap() / 4.0;
    let (x, y) = chart.locate(SIZE, &palette(), Point::new(number(" cx="), number(" cy="))).unwrap();
    assert!((x - 3.0).abs() < 0.01 && (y / 0.01 - 1.0).abs() < 0.02, "{x}, {y}");
    assert_eq!(chart.locate(SIZE, &palette(), Point::new(1.0, 1.0)), None);
}

#[test]
fn awkward_values_and_sizes_are_drawn() {
    let awkward: [&[(f64, f64)]; 5] = [
        &[],
        &[(0.0, 0.0)],
        &[(1.0, f64::NAN), (f64::INFINITY, -1.0)],
        &[(1e-300, 1e300), (2e-300, -1e300)],
        &[(1e15, 5.0), (1e15 + 1.0, 5.0)],
    ];
    for values in awkward {
        for spacing in [Spacing::Linear, Spacing::Whole, Spacing::Logarithmic, Spacing::Named(Vec::new())] {
            for size in [SIZE, Point::new(3.0, 2.0)] {
                let axis = Axis::new("", spacing.clone());
                let svg = Chart { x: axis.clone(), y: axis, ..line(values) }.svg(size, &palette());
                assert!(
                    svg.ends_with("</svg>\n") && !svg.contains("NaN") && svg.len() < 20_000,
                    "{values:?}, {spacing:?}"
                );
            }
        }
    }
}

#[test]
fn iterations_are_charted_with_zeros_apart() {
    let iteration = |number, step| Iteration {
        number,
        objective: Some(10.0 - step),
        step,
        simulated: vec![0.0],
        ..Iteration::default()
    };
    let [objective, step, violation] =
        iteration_charts(&[&iteration(1, 0.5), &iteration(2, 0.0)], [&"$".into(), &"ft³/d".into()], Some(2));
    assert_eq!((objective.title.as_str(), objective.cursor), ("Objective ($)", Some(2.0)));
    assert_eq!(points(&objective, ""), [(1.0, 9.5), (2.0, 10.0)]);
    assert_eq!([points(&step, ""), points(&step, "zero")], [[(1.0, 0.5)], [(2.0, 0.0)]]);
    assert_eq!(points(&violation, ""), [(1.0, 0.0), (2.0, 0.0)]);
}

fn search() -> Vec<Node> {
    let node = |number, parent, fixed, verdict, best, bound| Node {
        number,
        parent,
        fixed,
        objective: best,
        verdict,
        best,
        bound: Some(bound),
    };
    vec![
        node(0, None, None, Verdict::Branched, None, 5.0),
        node(1, Some(0), Some((0, true)), Verdict::Branched, None, 5.0),
        node(2, Some(1), Some((1, false)), Verdict::NewBest, Some(8.0), 5.0),
        node(3, Some(1), Some((1, true)), Verdict::Bounded, Some(8.0), 6.0),
        node(4, Some(0), Some((0, false)), Verdict::Infeasible, Some(8.0), 8.0),
    ]
}

#[test]
fn the_bound_closes_on_the_best_plan_in_steps() {
    let chart = bound_chart(&search(), &"".into());
    assert_eq!(points(&chart, "Best plan"), [(3.0, 8.0), (5.0, 8.0)]);
    assert_eq!(points(&chart, "Bound")[..5], [(1.0, 5.0), (4.0, 5.0), (4.0, 6.0), (5.0, 6.0), (5.0, 8.0)]);
}

#[test]
fn the_tree_says_why_each_node_was_closed() {
    let names = ["A", "B"].map(String::from);
    let chart = tree_chart(&search(), &names);
    let leaves = ["Infeasible", "New best", "No better"].map(|name| points(&chart, name));
    assert_eq!(leaves, [[(-1.0, -1.0)], [(0.0, -2.0)], [(1.0, -2.0)]]);
    let sentence = node_sentence(&search(), 3, &names, &"$".into()).unwrap();
    assert_eq!(sentence, "With A = 1, B = 1: it cannot beat the best plan so far, $8.");
}

#[test]
fn a_section_follows_its_row_or_column() {
    let project = example("dewater");
    let plan = workbench::plot::Plan::new(&project.flow, Default::default());
    let through = |bearing| Transect { cell: Cell::new(0, 5, 13), bearing };
    let heads = (0..600).map(f64::from).collect();
    let simulation = Simulation { periods: vec![State { heads, ..State::default() }] };
    let slice = Slice {
        flow: &project.flow,
        level: plan.level,
        period: 0,
        simulation: Some(&simulation),
        reference: None,
    };
    let (row, column) = (
        section_chart(&project, slice, &plan, through(Bearing::East), true),
        section_chart(&project, slice, &plan, through(Bearing::South), false),
    );
    assert_eq!(points(&row, "Head")[2], (250.0, 152.0));
    assert_eq!(points(&row, "Limit")[0], (1250.0, 50.0));
    assert_eq!(points(&column, "Well")[0], (650.0, 193.0));
}

#[test]
fn a_hydrograph_sets_out_from_the_starting_head_and_steps_in_steady_periods() {
    let mut project = example("dewater");
    let periods = &mut std::sync::Arc::make_mut(&mut project.flow).periods;
    periods.push(periods[0]);
    periods[0].steady = false;
    let chart = hydrograph_chart(&project, Cell::new(0, 5, 12), 0, [&[(1000.0, 49.0), (2000.0, 45.0)], &[]]);
    assert_eq!(points(&chart, "Head"), [(0.0, 70.0), (1000.0, 49.0), (1000.0, 45.0), (2000.0, 45.0)]);
    assert_eq!(points(&chart, "Limit"), [(1000.0, 50.0)]);
}

#[test]
fn the_budget_leaves_out_idle_terms_and_gives_net_rates() {
    let term = |kind, inflow, outflow| BudgetTerm { kind, inflow, outflow, volume_in: 0.0, volume_out: 0.0 };
    let budget = [
        term(BudgetKind::Storage, 0.0, 0.0),
        term(BudgetKind::Package(gwm::model::PackageKind::Rivers), 5.0, 2.0),
        term(BudgetKind::ManagedWells, 0.0, 3.0),
    ];
    let chart = budget_chart(&budget, &"ft³/d".into());
    assert_eq!(chart.y.spacing, Spacing::Named(vec!["Managed wells".into(), "Rivers".into()]));
    assert!(chart.notes.iter().map(|note| &note.text).eq(["3 out", "net 3 in"]));
}

#[test]
fn a_large_response_matrix_keeps_its_strongest_entries() {
    let mut management = example("dewater").management;
    management.limits = vec![management.limits[0].clone(); 800];
    let mut matrix = ResponseMatrix {
        base_values: vec![0.0; 800],
        columns: vec![vec![0.0; 800]; 1500],
        ..ResponseMatrix::default()
    };
    matrix.columns[0][799] = -2.0;
    let tiles = response_chart(&management, &matrix).tiles;
    let strong: Vec<_> =
        tiles.iter().filter(|tile| tile.1 == Ramp::Diverging.at(0.0)).map(|tile| tile.0).collect();
    assert!(tiles.len() < 8000 && strong.len() == 1);
    assert_eq!((strong[0].max.x, response_well(&matrix, strong[0].min.y - 0.5)), (799.5, Some(0)));
}
