//! `gwm tradeoff`.

use gwm::manage::{Options, Status, Sweep, Tradeoff, TradeoffPoint};

use crate::table::{figure, first_few, table};
use crate::{Exit, Outcome, arguments, console, input, json, names, progress, solve};

pub fn run(arguments: &arguments::Tradeoff) -> Outcome {
    let input = input::open_plain_problem(&arguments.input)?;
    let project = input.project.model();
    let mut moved = Vec::new();
    for pattern in &arguments.names {
        let mut found = names::matching(project.management.constraints(), pattern, "constraint")?;
        found.retain(|constraint| !moved.contains(constraint));
        moved.extend(found);
    }
    let (constraints, names): (Vec<_>, Vec<_>) = moved.into_iter().unzip();
    let mut solver = arguments.engine.start(Options::default())?;
    let curve = progress::watch(|observer| {
        let sweep = match arguments.from.zip(arguments.to) {
            Some((from, to)) => Sweep { constraints, from, to },
            None => Sweep::around(
                project,
                solver.solve_observed(&input.project, observer)?.details(),
                constraints,
            )
            .expect("there is a constraint to move"),
        };
        solver.tradeoff(&input.project, &sweep, observer)
    })?;
    if arguments.input.json {
        console::print_json(&json::Tradeoff::new(project, &names, &curve, input.warnings()))?;
    } else {
        console::print_text(&summary(&project.name, &names, &curve))?;
    }
    let best = curve.points.iter().find(|point| point.status == Status::Optimal).or(curve.points.first());
    Ok(best.map_or(Exit::NotConverged, |point| solve::exit(point.status)))
}

fn summary(project: &str, names: &[&str], curve: &Tradeoff) -> String {
    let row = |point: &TradeoffPoint| {
        let remark = match point.status {
            Status::Optimal if point.is_break => "break".to_owned(),
            Status::Optimal => String::new(),
            other => json::status_name(other).replace('_', " "),
        };
        let [objective, slope] = [point.objective, point.objective.and(Some(point.slope))];
        [
            figure(point.bound),
            objective.map(figure).unwrap_or_default(),
            slope.map(figure).unwrap_or_default(),
            remark,
        ]
    };
    let mut text = format!("{project}: the optimum against {}\n", first_few(names.iter().copied()));
    for (side, edge) in [("below", curve.infeasible_below), ("above", curve.infeasible_above)] {
        text.extend(edge.map(|bound| format!("Infeasible {side} {}\n", figure(bound))));
    }
    if !curve.complete {
        text += "Some breaks may be missing: try a narrower range\n";
    }
    // A long curve is thinned evenly, and keeps its ends, its breaks and its changes of status.
    let (points, stride) = (&curve.points, curve.points.len().div_ceil(12));
    let differs = |index: usize, other: usize| {
        points.get(other).is_none_or(|other| other.status != points[index].status)
    };
    let telling = (0..points.len()).filter(|&index| {
        index % stride == 0
            || points[index].is_break
            || differs(index, index.wrapping_sub(1))
            || differs(index, index + 1)
    });
    text + &table([names[0], "Objective", "Slope", ""], 0, telling.map(|index| row(&points[index])))
}
