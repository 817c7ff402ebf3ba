//! Whole descents from several starts, and the local optima that they reach.

use gwm::manage::{ConstraintState, Session, Solution};
use gwm::model::{Goal, Project};
use gwm::ordered::Ordered;
use serde::{Deserialize, Serialize};

use super::{Region, Tangent};

const MOST_STEPS: usize = 60;
const LONE_STARTS: usize = 8;
/// A start or a step that dries a well is halved this often.
const MOST_HALVINGS: i32 = 8;
/// A gain under this share of the objective is not worth a step.
const NO_GAIN: f64 = 1e-6;
/// Plans whose rates differ by less than this share of their scales are one optimum.
const SAME_PLAN: f64 = 0.02;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Ending {
    Optimum,
    /// It stopped where limits are broken.
    Stuck,
    /// It ran out of steps or time.
    Unsettled,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Descent {
    /// The rates at which it began: those asked for, or a part of them if they dry a well.
    pub start: Vec<f64>,
    pub steps: usize,
    pub ending: Ending,
    pub plan: Solution,
}

/// Every well off, every well at half of its scale, and each of the first few alone.
pub fn usual_starts(project: &Project, scales: &[f64]) -> Vec<(String, Vec<f64>)> {
    let rates = |share: &dyn Fn(usize) -> f64| {
        scales.iter().enumerate().map(|(well, scale)| share(well) * scale).collect()
    };
    let wells = project.management.flow_variables.iter().enumerate().filter(|&(well, _)| scales[well] > 0.0);
    let alone = wells
        .take(LONE_STARTS)
        .map(|(lone, well)| (format!("{} alone", well.name), rates(&|well| f64::from(well == lone))));
    [("All off".to_owned(), rates(&|_| 0.0)), ("All at half".to_owned(), rates(&|_| 0.5))]
        .into_iter()
        .chain(alone)
        .collect()
}

/// Steps from `start` until the plan no longer moves. The region begins as `largest`. It shrinks when a step turns
/// back or dries a well, and grows again while steps go on to its edge.
pub fn descend(
    session: &mut Session,
    project: &Project,
    start: &[f64],
    largest: &Region,
    has_time: &dyn Fn() -> bool,
) -> Result<Descent, String> {
    let mut part = |halvings: i32| {
        let rates: Vec<f64> = start.iter().map(|rate| rate * 0.5f64.powi(halvings)).collect();
        Tangent::at(session, project, &rates)
    };
    let mut here = (1..=MOST_HALVINGS).fold(part(0), |found, halvings| found.or_else(|_| part(halvings)))?;
    let start = here.values()[..largest.scales.len()].to_vec();
    let (mut region, mut last_move, mut steps) = (largest.clone(), Vec::new(), 0);
    let ending = loop {
        let step = here.step(&region)?;
        let holds = here.plan.constraints.iter().all(|result| result.state != ConstraintState::Broken);
        let gain = here.plan.objective.map_or(f64::INFINITY, |objective| (step.objective - objective).abs());
        if !step.is_eased && holds && (step.is_still() || gain <= NO_GAIN * step.objective.abs()) {
            break Ending::Optimum;
        } else if step.is_eased && step.is_still() {
            break Ending::Stuck;
        } else if steps == MOST_STEPS || !has_time() {
            break Ending::Unsettled;
        }
        steps += 1;
        let Ok(next) = Tangent::at(session, project, &step.values) else {
            region.radius = step.length / 2.0;
            continue;
        };
        let this_move = region.moves(&here.values(), &step.values);
        let last_length = last_move.iter().fold(0.0, |most: f64, share: &f64| most.max(share.abs()));
        let turns_back = this_move.iter().zip(&last_move).map(|(this, last)| this * last).sum::<f64>() < 0.0;
        if turns_back && step.length > 0.7 * last_length {
            region.radius = step.length / 2.0;
        } else if !turns_back && step.length > 0.99 * region.radius {
            region.radius = (1.5 * region.radius).min(largest.radius);
        }
        (here, last_move) = (next, this_move);
    };
    Ok(Descent { start, steps, ending, plan: here.plan })
}

/// For each descent that reached an optimum, the rank of that optimum among those reached: 0 for the best.
pub fn optima(goal: Goal, region: &Region, descents: &[Option<&Descent>]) -> Vec<Option<usize>> {
    let sign = if goal == Goal::Maximize { -1.0 } else { 1.0 };
    let reached = |descent: &Option<&Descent>| {
        let plan = &descent.filter(|descent| descent.ending == Ending::Optimum)?.plan;
        Some((
            sign * plan.objective?,
            plan.variables.iter().map(|variable| variable.value).collect::<Vec<_>>(),
        ))
    };
    let reached: Vec<_> = descents.iter().map(reached).collect();
    let mut in_order: Vec<_> = reached.iter().flatten().collect();
    in_order.order_by(|a, b| a.0.total_cmp(&b.0));
    let is_same = |a: &(f64, Vec<f64>), b: &(f64, Vec<f64>)| {
        (a.0 - b.0).abs() <= 1e-5 * a.0.abs() || region.largest_move(&a.1, &b.1).1 <= SAME_PLAN
    };
    let mut distinct: Vec<&(f64, Vec<f64>)> = Vec::new();
    for plan in in_order {
        if !distinct.iter().any(|known| is_same(known, plan)) {
            distinct.push(plan);
        }
    }
    reached
        .iter()
        .map(|plan| distinct.iter().position(|known| plan.as_ref().is_some_and(|plan| is_same(known, plan))))
        .collect()
}
