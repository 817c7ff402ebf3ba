//! The optimum against the bound of one constraint, or of a group moved together.
//!
//! Every point is a whole solve. Between two points, the next is put where their tangents cross: on a linear
//! problem that lands exactly on each break point, and on others it goes where the curve bends most.

use std::ops::ControlFlow;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Observer, Session, Solution, Status};
use crate::lp::{self, Program};
use crate::model::{Diagnostic, Item, MethodKind, Project};

const MOST_POINTS: usize = 120;
/// As shares of the sweep: how near the edge of feasibility and a jump are found, and how far a curved or
/// jumping stretch may stray from its chord.
const EDGE_PRECISION: f64 = 1e-3;
const CHORD_PRECISION: f64 = 1e-3;
/// Of the bound. A limit that the base rates all but meet would otherwise be swept over next to nothing.
const LEAST_REACH: f64 = 0.02;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Sweep {
    /// Limits or sums. The others move by as much as the first.
    pub constraints: Vec<Item>,
    /// The first constraint's bound at the two ends.
    pub from: f64,
    pub to: f64,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Tradeoff {
    /// By rising bound.
    pub points: Vec<TradeoffPoint>,
    /// The problem is infeasible below the first of these bounds, and above the second.
    pub infeasible_below: Option<f64>,
    pub infeasible_above: Option<f64>,
    /// False if the sweep was cancelled, or ran out of points before it had every break.
    pub complete: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct TradeoffPoint {
    pub bound: f64,
    pub status: Status,
    /// Absent without a plan, as are the values.
    pub objective: Option<f64>,
    /// d(objective)/d(bound): the sum of the group's shadow prices.
    pub slope: f64,
    /// As [`Solution::variables`].
    pub values: Vec<f64>,
    /// The set of binding constraints and bounds changes here.
    pub is_break: bool,
}

impl Sweep {
    /// A sweep about the constraints' present bounds, wide enough to pass the first break on either side.
    pub fn around(project: &Project, solution: &Solution, constraints: Vec<Item>) -> Option<Self> {
        let first = *constraints.first()?;
        let bound = project.management.bound(first)?;
        let result = solution.constraints.iter().find(|result| result.item == first);
        let ends = result.and_then(|result| result.range.as_ref()).map(|range| [&range.lower, &range.upper]);
        let to_break =
            ends.into_iter().flatten().flatten().map(|end| (end.value - bound).abs()).reduce(f64::min);
        let at_base = if let Item::Limit(limit) = first { solution.base_values.get(limit) } else { None };
        let effect = at_base.map_or(bound, |value| value - bound).abs();
        let reach = to_break.map_or(0.0, |distance| 1.5 * distance).max(0.5 * effect);
        let reach =
            if reach > 0.0 { reach.max(LEAST_REACH * bound.abs()) } else { 0.25 * bound.abs().max(4.0) };
        let [from, to] = [bound - reach, bound + reach].map(|end| rounded(end, reach / 5.0));
        Some(Self { constraints, from, to })
    }

    /// The project with the first constraint at `bound`, and the others moved with it.
    pub fn project_at(&self, project: &Project, bound: f64) -> Project {
        let mut moved = project.clone();
        let first =
            self.constraints.first().and_then(|&item| project.management.bound(item)).unwrap_or(bound);
        for &item in &self.constraints {
            if let (Some(old), Some(new)) = (project.management.bound(item), moved.management.bound_mut(item))
            {
                *new = bound + (old - first);
            }
        }
        moved
    }
}

/// `value` to the decimal place of `precision`'s first digit.
pub fn rounded(value: f64, precision: f64) -> f64 {
    let exponent = precision.log10().floor();
    format!("{}e{exponent}", (value / 10f64.powf(exponent)).round()).parse().unwrap_or(value)
}

impl Session {
    pub fn tradeoff(
        &mut self,
        project: &Project,
        sweep: &Sweep,
        observer: Observer,
    ) -> Result<Tradeoff, Vec<Diagnostic>> {
        let mut bounds = sweep.constraints.iter().map(|&item| project.management.bound(item));
        let present = bounds.next().flatten().filter(|_| bounds.all(|bound| bound.is_some()));
        let Some(present) = present else {
            return Err(vec![Diagnostic::error("a trade-off needs limits or sums to move")]);
        };
        let (low, high) = (sweep.from.min(sweep.to), sweep.from.max(sweep.to));
        if !((sweep.to - sweep.from).is_finite() && low < high) {
            return Err(vec![Diagnostic::error("a trade-off needs two different numbers as its ends")]);
        }
        let mut project = project.clone();
        if project.management.method.kind != MethodKind::Sequential {
            project.management.method.kind = MethodKind::Linear;
        }
        let mut tracer = Tracer {
            session: self,
            project: &project,
            sweep,
            observer,
            samples: Vec::new(),
            span: high - low,
        };
        let mut curve = Tradeoff::default();
        match tracer.trace(low, present.clamp(low, high), high, &mut curve) {
            Ok(()) => curve.complete = true,
            Err(Halt::Unfinished) => {}
            Err(Halt::Unusable(errors)) => return Err(errors),
        }
        curve.points = tracer.samples.into_iter().map(|sample| sample.point).collect();
        Ok(curve)
    }
}

enum Halt {
    Unfinished,
    Unusable(Vec<Diagnostic>),
}

#[derive(Clone)]
struct Sample {
    point: TradeoffPoint,
    /// The rows of the moved constraints, and the program that they are in.
    rows: Vec<usize>,
    program: Option<Arc<Program>>,
    /// Which constraints bind, which variables rest on a bound, and which sites are built.
    pattern: Vec<bool>,
    /// One linear program without binary variables gave this point.
    linear: bool,
}

struct Tracer<'a> {
    session: &'a mut Session,
    project: &'a Project,
    sweep: &'a Sweep,
    observer: Observer<'a>,
    /// By rising bound.
    samples: Vec<Sample>,
    span: f64,
}

impl Tracer<'_> {
    fn trace(&mut self, low: f64, present: f64, high: f64, curve: &mut Tradeoff) -> Result<(), Halt> {
        let inner = [0.5, 0.25, 0.75].map(|share| low + share * self.span);
        for bound in [present, low, high] {
            self.sample(bound)?;
        }
        for bound in inner {
            // Without convexity, two tangents say little about what lies between them.
            if !self.samples.iter().any(|sample| sample.linear) {
                self.sample(bound)?;
            }
        }
        let planned: Vec<Sample> =
            self.samples.iter().filter(|sample| sample.point.objective.is_some()).cloned().collect();
        let (Some(first), Some(last)) = (planned.first(), planned.last()) else { return Ok(()) };
        curve.infeasible_below = self.find_edge(first.clone(), -1.0)?;
        curve.infeasible_above = self.find_edge(last.clone(), 1.0)?;
        self.refine()
    }

    fn sample(&mut self, bound: f64) -> Result<Sample, Halt> {
        let place = self.samples.partition_point(|sample| sample.point.bound < bound);
        if let Some(known) = self.samples.get(place).filter(|sample| sample.point.bound == bound) {
            return Ok(known.clone());
        }
        let solution = self
            .session
            .solve(&self.sweep.project_at(self.project, bound), self.observer)
            .map_err(Halt::Unusable)?;
        if solution.status == Status::Cancelled || self.samples.len() == MOST_POINTS {
            return Err(Halt::Unfinished);
        }
        let moved = solution
            .constraints
            .iter()
            .enumerate()
            .filter(|(_, result)| self.sweep.constraints.contains(&result.item));
        let moved: Vec<usize> = moved.map(|(index, _)| index).collect();
        let groups = solution.program.iter().flat_map(|program| program.row_groups()).enumerate();
        let rows = groups.filter(|(index, _)| moved.contains(index)).flat_map(|(_, rows)| rows).collect();
        let sample = Sample {
            point: TradeoffPoint {
                bound,
                status: solution.status,
                objective: solution.objective,
                slope: moved.iter().map(|&index| solution.constraints[index].shadow_price).sum(),
                values: solution.variables.iter().map(|variable| variable.value).collect(),
                is_break: false,
            },
            rows,
            pattern: (solution.constraints.iter().map(|result| result.shadow_price != 0.0))
                .chain(
                    solution
                        .variables
                        .iter()
                        .flat_map(|result| [result.value == 0.0, result.maximum_price != 0.0]),
                )
                .collect(),
            linear: solution.objective.is_some()
                && solution.iterations.len() == 1
                && solution.nodes.is_empty()
                && !self.project.management.pays_for_energy(),
            program: solution.program,
        };
        self.samples.insert(place, sample.clone());
        Ok(sample)
    }

    /// The bound beyond which there is no plan, going in `direction` from `inside`, if the next sample that way is
    /// infeasible. Where the program does not give that exactly, it is one that was found infeasible.
    fn find_edge(&mut self, mut inside: Sample, direction: f64) -> Result<Option<f64>, Halt> {
        let ahead = |sample: &&Sample| (sample.point.bound - inside.point.bound) * direction > 0.0;
        let infeasible =
            self.samples.iter().filter(ahead).filter(|sample| sample.point.status == Status::Infeasible);
        let nearest = infeasible
            .map(|sample| sample.point.bound)
            .min_by(|a, b| (a * direction).total_cmp(&(b * direction)));
        let Some(mut outside) = nearest else { return Ok(None) };
        let mut margin = 0.002;
        loop {
            let gap = (outside - inside.point.bound).abs();
            let room = inside.room(direction).unwrap_or(gap);
            let precision = self.span * if inside.linear { 1e-7 } else { EDGE_PRECISION };
            if inside.linear && room.min(gap) <= precision {
                return Ok(Some(inside.point.bound));
            } else if gap <= precision {
                return Ok(Some(outside));
            }
            let advance = if room <= 0.9 * precision {
                // Just past the edge, and further each time that this still finds a plan.
                margin *= 4.0;
                (room + margin * precision).min(0.9 * gap)
            } else if room < gap {
                room - 0.5 * precision
            } else {
                0.5 * gap
            };
            let next = self.sample(inside.point.bound + direction * advance)?;
            if next.point.objective.is_some() {
                inside = next;
            } else {
                outside = next.point.bound;
            }
        }
    }

    fn refine(&mut self) -> Result<(), Halt> {
        let objectives = || self.samples.iter().filter_map(|sample| sample.point.objective);
        let height = objectives().fold(f64::MIN, f64::max) - objectives().fold(f64::MAX, f64::min);
        let rounding = 1e-9 * objectives().map(f64::abs).fold(0.0, f64::max);
        // An area has a break wherever another of its cells comes to bind: too many to find, and too slight to see.
        let has_area = self.project.management.limits.iter().any(|limit| limit.measure.is_area());
        let mut left = 0;
        while let [a, b, ..] = &self.samples[left..] {
            let tolerance = if a.linear && b.linear && !has_area {
                rounding
            } else {
                rounding.max(CHORD_PRECISION * height)
            };
            match next_between(a, b, tolerance, self.span) {
                Some(bound) => drop(self.sample(bound)?),
                None => left += 1,
            }
            // Only the edges needed them, and they can be large.
            self.samples.iter_mut().for_each(|sample| sample.program = None);
        }
        self.mark_breaks(rounding);
        Ok(())
    }

    fn mark_breaks(&mut self, rounding: f64) {
        for middle in 1..self.samples.len().saturating_sub(1) {
            let [a, b, c] = [middle - 1, middle, middle + 1].map(|index| &self.samples[index]);
            let (Some(first), Some(second), Some(third)) =
                (a.point.objective, b.point.objective, c.point.objective)
            else {
                continue;
            };
            let share = (b.point.bound - a.point.bound) / (c.point.bound - a.point.bound);
            let bends = (first + share * (third - first) - second).abs() > rounding;
            self.samples[middle].point.is_break = if b.linear { bends } else { a.pattern != b.pattern };
        }
    }
}

/// Where to sample between two neighbours, unless the curve is straight or unknown there.
fn next_between(a: &Sample, b: &Sample, tolerance: f64, span: f64) -> Option<f64> {
    let width = b.point.bound - a.point.bound;
    let rise = b.point.objective? - a.point.objective?;
    let [miss_a, miss_b] = [a, b].map(|end| rise - end.point.slope * width);
    let linear = a.linear && b.linear;
    // On a convex curve, a chord that is the tangent at either end is the curve.
    let miss = if linear { miss_a.abs().min(miss_b.abs()) } else { miss_a.abs().max(miss_b.abs()) };
    let changes_far_apart = !linear && a.pattern != b.pattern && width > span / 32.0;
    if width <= span * if linear { 1e-9 } else { EDGE_PRECISION } || (miss <= tolerance && !changes_far_apart)
    {
        return None;
    }
    let crossing = miss_b / (miss_b - miss_a);
    let usable = if linear { 1e-9..1.0 - 1e-9 } else { 0.05..0.95 };
    Some(a.point.bound + width * if usable.contains(&crossing) { crossing } else { 0.5 })
}

impl Sample {
    /// How far the bound can move in `direction` before this sample's linear program turns infeasible.
    fn room(&self, direction: f64) -> Option<f64> {
        let mut program = Program { maximize: true, constant: 0.0, ..self.program.as_deref()?.clone() };
        program.columns.iter_mut().for_each(|column| column.cost = 0.0);
        for &row in &self.rows {
            program.rows[row].terms.push((program.columns.len(), -direction));
        }
        program.columns.push(lp::Column {
            name: "shift".to_owned(),
            cost: 1.0,
            lower: 0.0,
            upper: f64::INFINITY,
            binary: false,
        });
        let options = lp::Options { max_pivots: 100_000, max_subproblems: 10_000, ..lp::Options::default() };
        let outcome = lp::solve(&program, options, &mut |_| ControlFlow::Continue(()));
        outcome.optimum.filter(|_| outcome.status == lp::Status::Optimal).map(|optimum| optimum.objective)
    }
}
