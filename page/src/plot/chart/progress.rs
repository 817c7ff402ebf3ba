//! Charts of the optimizer at work: SLP's iterations, and branch and bound.

use gwm::lp::{Node, Verdict};
use gwm::manage::Iteration;

use super::{Axis, BREAK, Chart, Note, Series, Spacing, Style, Tone, titled};
use crate::wording::Unit;

/// The most subproblems drawn in the tree.
pub const LARGEST_TREE: usize = 500;
/// A tree with more leaves has no room for labels.
const LABELLED_LEAVES: usize = 16;

/// The objective, the step and the worst violation of each iteration. `shown` is an iteration's number.
pub fn iteration_charts(
    iterations: &[&Iteration],
    [objective, rate]: [&Unit; 2],
    shown: Option<usize>,
) -> [Chart; 3] {
    let chart = |title: String, y: Axis, tone: Tone, read: fn(&Iteration) -> Option<f64>| {
        let point = |iteration: &&Iteration| (iteration.number as f64, read(iteration).unwrap_or(f64::NAN));
        let line = Series::new("", Style::Dotted, tone, iterations.iter().map(point));
        let last = iterations.last().map_or(1, |iteration| iteration.number).max(3);
        let mut chart = Chart {
            title,
            x: Axis::new("Iteration", Spacing::Whole).between(0.5, last as f64 + 0.5),
            y,
            series: vec![line],
            cursor: shown.map(|number| number as f64),
            ..Chart::default()
        };
        if chart.y.spacing == Spacing::Logarithmic {
            show_zeros(&mut chart);
        }
        chart
    };
    let violation = |iteration: &Iteration| {
        let worst = iteration.worst_violation.as_ref().map_or(0.0, |(_, amount)| amount.abs());
        (!iteration.simulated.is_empty()).then_some(worst)
    };
    let logarithmic = || Axis::new("", Spacing::Logarithmic);
    let step = titled("Step size", if rate.size == 1.0 { "" } else { &rate.symbol });
    [
        chart(
            titled("Objective", &objective.symbol),
            Axis::default().in_unit(objective),
            Tone::Accent,
            |iteration| iteration.objective,
        ),
        chart(step, logarithmic().in_unit(rate), Tone::Binding, |iteration| Some(iteration.step)),
        chart("Worst violation".into(), logarithmic(), Tone::Bad, violation),
    ]
}

/// A logarithmic axis has no zero, so zeros become rings on its floor.
fn show_zeros(chart: &mut Chart) {
    let line = &mut chart.series[0];
    if !line.points.iter().any(|point| point.1 > 0.0) {
        chart.y = Axis::new("", Spacing::Whole).between(0.0, 1.0);
        return;
    }
    let zeros = Series::new(
        "zero",
        Style::Rings,
        line.tone,
        line.points.iter().copied().filter(|point| point.1 == 0.0),
    );
    line.points.retain(|point| point.1 != 0.0);
    chart.series.push(zeros);
}

/// The best plan found, and the best that could still exist, after each subproblem.
pub fn bound_chart(nodes: &[Node], objective_unit: &Unit) -> Chart {
    let staircase = |read: fn(&Node) -> Option<f64>| {
        let mut points: Vec<(f64, f64)> = Vec::new();
        for (count, value) in nodes.iter().filter_map(|node| Some(((node.number + 1) as f64, read(node)?))) {
            match points.last() {
                Some(&(_, last)) if last == value => {}
                Some(&(_, last)) => points.extend([(count, last), (count, value)]),
                None => points.push((count, value)),
            }
        }
        points.extend(
            points.last().zip(nodes.last()).map(|(&(_, last), node)| ((node.number + 1) as f64, last)),
        );
        points
    };
    Chart {
        title: titled("Objective", &objective_unit.symbol),
        y: Axis::default().in_unit(objective_unit),
        x: Axis::new("Subproblems solved", Spacing::Whole),
        series: vec![
            Series::new("Best plan", Style::Line, Tone::Good, staircase(|node| node.best)),
            Series::new("Bound", Style::Dashed, Tone::Accent, staircase(|node| node.bound)),
        ],
        ..Chart::default()
    }
}

/// Where each of the first [`LARGEST_TREE`] nodes lies: leaves side by side, parents above their children.
pub fn tree_places(nodes: &[Node]) -> Vec<(f64, f64)> {
    let nodes = &nodes[..nodes.len().min(LARGEST_TREE)];
    let parent = |index: usize| nodes[index].parent.filter(|&parent| parent < index);
    let mut leaves = vec![0.0_f64; nodes.len()];
    for index in (0..nodes.len()).rev() {
        leaves[index] = leaves[index].max(1.0);
        if let Some(parent) = parent(index) {
            leaves[parent] += leaves[index];
        }
    }
    // The side with a site left unbuilt takes the left of its parent's span, the other side the right.
    let mut places: Vec<(f64, f64)> = Vec::with_capacity(nodes.len());
    for (index, node) in nodes.iter().enumerate() {
        places.push(parent(index).map_or((0.0, 0.0), |parent| {
            let side = if matches!(node.fixed, Some((_, true))) { 0.5 } else { -0.5 };
            (places[parent].0 + side * (leaves[parent] - leaves[index]), places[parent].1 - 1.0)
        }));
    }
    places
}

/// The line from a parent to its child, square so that it passes between their labels.
pub fn branch(parent: (f64, f64), child: (f64, f64)) -> [(f64, f64); 5] {
    [parent, (parent.0, parent.1 - 0.5), (child.0, parent.1 - 0.5), child, BREAK]
}

/// The tree of subproblems, with why each was closed. `names` are those of the program's columns.
pub fn tree_chart(nodes: &[Node], names: &[String]) -> Chart {
    let places = tree_places(nodes);
    let placed = || nodes.iter().zip(places.iter().copied());
    let edges =
        placed().filter_map(|(node, place)| Some(branch(*places.get(node.parent?)?, place))).flatten();
    let mut series = vec![Series::new("", Style::Thin, Tone::Muted, edges)];
    for (verdict, name, style, tone) in [
        (Verdict::Branched, "Branched", Style::Dots, Tone::Accent),
        (Verdict::NewBest, "New best", Style::Stars, Tone::Good),
        (Verdict::Bounded, "No better", Style::Rings, Tone::Muted),
        (Verdict::Infeasible, "Infeasible", Style::Crosses, Tone::Bad),
    ] {
        let points = placed().filter(|(node, _)| node.verdict == verdict).map(|(_, place)| place);
        series.push(Series::new(name, style, tone, points));
    }
    let leaves = placed().filter(|(node, _)| node.verdict != Verdict::Branched).count();
    let notes = placed()
        .filter(|_| leaves <= LABELLED_LEAVES)
        .filter_map(|(node, at)| Some(Note { at, text: choice(node, names)? }));
    let title = if nodes.len() > places.len() {
        format!("First {LARGEST_TREE} subproblems")
    } else {
        "Subproblems".into()
    };
    let (bare, half) =
        (Axis::new("", Spacing::Bare), places.iter().map(|place| place.0.abs()).fold(0.0, f64::max));
    Chart {
        title,
        x: bare.clone().between(-half - 0.3, half * 1.1 + 0.7),
        y: bare,
        series,
        notes: notes.collect(),
        ..Chart::default()
    }
}

fn choice(node: &Node, names: &[String]) -> Option<String> {
    let (column, built) = node.fixed?;
    Some(format!("{} = {}", names.get(column)?, u8::from(built)))
}

/// A node's index and then its ancestors', as far as they were recorded.
pub fn lineage(nodes: &[Node], index: usize) -> impl Iterator<Item = usize> {
    let parent =
        |&index: &usize| nodes.binary_search_by_key(&nodes.get(index)?.parent?, |node| node.number).ok();
    std::iter::successors(Some(index), parent).take(nodes.len())
}

/// What was chosen on the way to one subproblem, and why it was closed or branched.
pub fn node_sentence(
    nodes: &[Node],
    index: usize,
    names: &[String],
    objective_unit: &Unit,
) -> Option<String> {
    let node = nodes.get(index)?;
    let ancestors: Vec<&Node> = lineage(nodes, index).map(|index| &nodes[index]).collect();
    let mut choices: Vec<String> = ancestors.iter().filter_map(|node| choice(node, names)).collect();
    choices.extend(ancestors.last()?.parent.map(|_| "earlier choices".to_owned()));
    choices.reverse();
    let fixed = if choices.is_empty() { "nothing fixed".into() } else { choices.join(", ") };
    let amount = |value: Option<f64>| objective_unit.amount(value.unwrap_or(f64::NAN));
    let why = match node.verdict {
        Verdict::Branched => {
            format!("{} with a site built in part, so it was split in two", amount(node.objective))
        }
        Verdict::Infeasible => "no plan meets the limits".into(),
        Verdict::Bounded => format!("it cannot beat the best plan so far, {}", amount(node.best)),
        Verdict::NewBest => {
            format!("{} with every site built or not, the best plan so far", amount(node.objective))
        }
    };
    Some(format!("With {fixed}: {why}."))
}
