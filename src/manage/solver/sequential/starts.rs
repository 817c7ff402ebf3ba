//! Other starts: the way across flat ground, and out of a local optimum.

use std::collections::VecDeque;

use super::plain::is_close;
use super::{Ending, Point, Sequence};
use crate::flow::Observation;
use crate::lp;
use crate::manage::assembly::NO_MAXIMUM;
use crate::manage::solver::{Stop, sentence};
use crate::manage::trial::{Trial, Trouble};
use crate::manage::{ResponseMethod, Solution, Status};
use crate::model::{Direction, FlowVariable, Quantity, Relation};

/// The [effort](crate::flow::Simulator::effort) that scouting may take where something has gone dry, and where a
/// stream or drain that matters only might. A million is about a tenth of a second.
const EFFORT_IF_ROUGH: u64 = 20_000_000;
const EFFORT_IF_CALM: u64 = 2_000_000;
/// With a plan in hand, the second is spent only if the first descent took no more than this.
const QUICK_DESCENT: u64 = 150_000;
/// Below this it is spent without probing for a kink first, since probes miss a few.
const INSTANT_DESCENT: u64 = 50_000;
/// A well that takes over is tried at this many times all the rates of the optimum.
const TAKEOVER: f64 = 1.5;
/// Without a plan, this many starts are tried whatever they cost.
const LEAST_STARTS: usize = 3;
/// Starts with one well alone, and with every rate drawn.
const LONE_STARTS: usize = 12;
const SCATTERED_STARTS: usize = 8;
const MOST_SAMPLES: usize = 300;
/// A well without a maximum is tried at these multiples of its scale.
const LADDER: [f64; 3] = [1.0, 30.0, 1000.0];
/// In place of base rates that are of no use: the shares of their maxima that injections and withdrawals get.
const STAND_INS: [(f64, f64); 5] = [(0.1, 0.0), (1.0, 0.0), (0.0, 0.0), (0.0, 0.01), (0.0, 0.1)];
/// A start that cannot be simulated is halved this often.
const MOST_HALVINGS: i32 = 6;
/// A start is moved to within this share of the edge of the feasible plans, in at most so many simulations.
const NEAR_EDGE: f64 = 0.1;
const MOST_BISECTIONS: usize = 10;

impl Sequence<'_, '_> {
    /// For base rates that dry a cell or do not converge: the first stand-in that does neither.
    pub(super) fn stand_in_for_base(&mut self, trouble: Trouble) -> Result<Trial, Stop> {
        let problem = self.solver.problem;
        let base = problem.base_rates();
        let plan = |(injected, withdrawn): (f64, f64)| {
            let rate = |well: &FlowVariable| match well.direction {
                _ if !well.available || well.maximum >= NO_MAXIMUM => 0.0,
                Direction::Injection => injected * well.maximum,
                Direction::Withdrawal => withdrawn * well.maximum,
            };
            problem.wells().iter().map(rate).collect::<Vec<f64>>()
        };
        let mut plans = STAND_INS.map(plan).to_vec();
        plans.dedup();
        for rates in plans.iter().filter(|&rates| *rates != base) {
            if let Ok(trial) = self.solver.simulate_given(rates)? {
                let found = sentence("At the base rates", &trouble);
                self.solver.solution.warn(format!("{found} SLP started from other rates instead."));
                return Ok(trial);
            }
        }
        Err(Stop::by_input(trouble, "At the base rates"))
    }

    /// Whether the same cells, reaches and observed drains are dry in both.
    pub(super) fn is_alike(&self, first: &Trial, second: &Trial) -> bool {
        let (first, second) = (&first.run, &second.run);
        !first.dries_unlike(second) && !self.observed_flows().any(|flow| first.responds_unlike(second, flow))
    }

    /// The states that are flows of streams and drains.
    fn observed_flows(&self) -> impl Iterator<Item = &Observation> {
        self.solver.problem.observations.iter().filter(|state| is_flow(state))
    }

    /// The effort that is worth spending on other starts.
    fn allowance(&mut self, base: &Point, first: &Ending) -> Result<u64, Stop> {
        let is_flat = |flow| first.plan().unwrap_or(base).trial.run.is_flat(flow);
        let is_rough = self.is_rough || self.observed_flows().any(is_flat);
        Ok(match first.plan() {
            // The report's method seeks one optimum.
            Some(_) if self.solver.options.response != ResponseMethod::Auto => 0,
            _ if is_rough => EFFORT_IF_ROUGH,
            Some(optimum) if !self.may_have_kink(optimum)? => 0,
            _ => EFFORT_IF_CALM,
        })
    }

    /// Whether a stream or drain that matters would dry or start to flow, if one well took over all the pumping.
    /// Where to ask is not cheap, no; where scouting itself takes a moment, it may as well.
    fn may_have_kink(&mut self, optimum: &Point) -> Result<bool, Stop> {
        if self.observed_flows().next().is_none() || self.effort() > QUICK_DESCENT {
            return Ok(false);
        } else if self.effort() <= INSTANT_DESCENT {
            return Ok(true);
        }
        let total: f64 = optimum.trial.rates.iter().sum();
        for lone in self.lone_wells() {
            let rates =
                self.rates_at(&|well| if well == lone { TAKEOVER * total / self.scales[well] } else { 0.0 });
            if !self.is_rough && rates[lone] > 0.0 {
                _ = self.simulate(&rates, optimum)?;
            }
        }
        Ok(self.is_rough || self.may_let_go_when_driest(optimum)?)
    }

    /// Whether a limit on a flow may stop holding the optimum back at the most pumping: cells dry there, which can
    /// cut a stream off, or the limit is met again, as one on depletion is once the stream has no more to give.
    fn may_let_go_when_driest(&mut self, optimum: &Point) -> Result<bool, Stop> {
        let Some(driest) = self.simulate_start(&self.all_at(Direction::Withdrawal, 1.0), optimum)? else {
            return Ok(false);
        };
        if driest.trial.run.first_to_dry(&optimum.trial.run).is_some() {
            return Ok(true);
        }
        let problem = self.solver.problem;
        let readings = optimum.readings.iter().zip(&driest.readings);
        Ok(problem.constraints.iter().zip(readings).any(|(constraint, (near, far))| {
            let mut states = constraint.state_terms.iter();
            states.any(|&(state, _)| is_flow(problem.observation(state)))
                && near.slack() <= near.rounding()
                && !far.is_broken()
        }))
    }

    /// Every well of one direction at a share of its scale.
    fn all_at(&self, direction: Direction, share: f64) -> Vec<f64> {
        let wells = self.solver.problem.wells();
        self.rates_at(&|well| if wells[well].direction == direction { share } else { 0.0 })
    }

    fn lone_wells(&self) -> impl Iterator<Item = usize> + use<> {
        (0..self.scales.len()).step_by(self.scales.len().div_ceil(LONE_STARTS).max(1))
    }

    fn effort(&self) -> u64 {
        self.solver.flow.effort() - self.solver.effort_at_start
    }

    /// Descends from other starts for as long as that is cheap. The ledger keeps what they find.
    pub(super) fn scout(&mut self, base: &Point, first: &Ending) -> Result<(), Stop> {
        let allowance = self.allowance(base, first)?;
        if allowance == 0 {
            return Ok(());
        }
        let (kept, basis) = (self.solver.solution.clone(), self.solver.memory.basis.clone());
        (self.is_scouting, self.solver.is_quiet) = (true, true);
        let until = self.effort() + allowance;
        let scouted = self.scout_all(base, until).and_then(|()| self.sample(base, until));
        (self.is_scouting, self.solver.is_quiet) = (false, false);
        self.solver.solution = Solution { work: self.solver.solution.work, ..kept };
        self.solver.memory.basis = basis;
        scouted
    }

    /// Descends from the edge of the feasible plans on the way to each start, and then from the starts themselves.
    fn scout_all(&mut self, base: &Point, until: u64) -> Result<(), Stop> {
        let mut starts = self.starts();
        starts.splice(..0, starts.iter().filter_map(|rates| self.sized_to_demand(rates)).collect::<Vec<_>>());
        let starts = starts.into_iter().filter(|rates| *rates != base.trial.rates);
        let mut waiting: VecDeque<_> = starts.map(|rates| (rates, true)).collect();
        let (mut last, mut count) = (self.effort(), 0);
        while let Some((rates, seeks_edge)) = waiting.pop_front() {
            let (now, has_plan) = (self.effort(), self.ledger.best.is_some());
            if now + last > until && (has_plan || count >= LEAST_STARTS) {
                break;
            }
            let Some(mut start) = self.simulate_start(&rates, base)? else { continue };
            if seeks_edge && start.is_feasible() != base.is_feasible() {
                waiting.push_back((start.trial.rates.clone(), false));
                start = self.edge_between(base.clone(), start)?;
            }
            match self.descend(start) {
                Ok(Ending::Interrupted(lp::Status::Cancelled)) => return Err(Stop::cancelled()),
                // A start whose responses cannot be found is only a poor one.
                Ok(_) | Err(Stop::Early(Status::NotConverged, _)) => {
                    (last, count) = (self.effort() - now, count + 1)
                }
                Err(stop) => return Err(stop),
            }
        }
        Ok(())
    }

    /// The last resort where there is no plan: simulates rates of every size, since the feasible ones may be an
    /// island to which no slope leads.
    fn sample(&mut self, base: &Point, until: u64) -> Result<(), Stop> {
        for sample in 1..=MOST_SAMPLES {
            if self.ledger.best.is_some() || self.effort() > until {
                break;
            }
            // Every other well is off, and the rest are spread over three orders of magnitude.
            let share = |well: usize| {
                Some(scatter(sample, well)).filter(|&draw| draw < 0.5).map_or(0.0, |draw| 1e-6_f64.powf(draw))
            };
            let rates = self.rates_at(&share);
            if let Ok(trial) = self.simulate(&self.sized_to_demand(&rates).unwrap_or(rates), base)? {
                self.note_rates(trial);
            }
        }
        Ok(())
    }

    /// The same shares of just enough to meet every demand: a sum of rates with a least value. None without one.
    fn sized_to_demand(&self, rates: &[f64]) -> Option<Vec<f64>> {
        let problem = self.solver.problem;
        let demands = problem
            .constraints
            .iter()
            .filter(|sum| sum.state_terms.is_empty() && sum.relation != Relation::AtMost);
        let factors = demands.map(|sum| {
            let terms = sum
                .decision_terms
                .iter()
                .filter_map(|&(decision, weight)| Some(weight * rates.get(decision)?));
            sum.bound / terms.sum::<f64>()
        });
        let factor = factors.filter(|factor| factor.is_finite() && *factor > 0.0).reduce(f64::max)?;
        Some(
            rates.iter().zip(problem.wells()).map(|(rate, well)| (factor * rate).min(well.maximum)).collect(),
        )
    }

    /// Each available well at a share of its scale.
    fn rates_at(&self, share: &dyn Fn(usize) -> f64) -> Vec<f64> {
        let wells = self.solver.problem.wells().iter().zip(&self.scales).enumerate();
        let rate = |(index, (well, scale)): (usize, (&FlowVariable, &f64))| match well.available {
            true => (share(index) * scale).min(well.maximum),
            false => 0.0,
        };
        wells.map(rate).collect()
    }

    fn simulate_start(&mut self, rates: &[f64], base: &Point) -> Result<Option<Point>, Stop> {
        for halvings in 0..=MOST_HALVINGS {
            let rates: Vec<f64> = rates.iter().map(|rate| rate * 0.5_f64.powi(halvings)).collect();
            if let Ok(trial) = self.simulate(&rates, base)? {
                return Ok(Some(self.note_rates(trial)));
            }
        }
        Ok(None)
    }

    /// Of two plans of which just one is feasible: a feasible plan near the limit that lies between them.
    /// Responses from farther off often lead to the same optimum as the base's did.
    fn edge_between(&mut self, first: Point, second: Point) -> Result<Point, Stop> {
        let (mut inside, outside) = if first.is_feasible() { (first, second) } else { (second, first) };
        let mut outside = outside.trial.rates;
        for _ in 0..MOST_BISECTIONS {
            if is_close(&inside.trial.rates, &outside, NEAR_EDGE) {
                break;
            }
            let middle: Vec<f64> =
                inside.trial.rates.iter().zip(&outside).map(|(a, b)| (a + b) / 2.0).collect();
            match self.simulate(&middle, &inside)?.map(|trial| self.note_rates(trial)) {
                Ok(point) if point.is_feasible() => inside = point,
                _ => outside = middle,
            }
        }
        Ok(inside)
    }

    /// The wettest plan, the driest, each well alone, and then plans scattered over the bounds.
    fn starts(&self) -> Vec<Vec<f64>> {
        let mut starts = Vec::new();
        for rung in LADDER {
            for direction in [Direction::Injection, Direction::Withdrawal] {
                starts.push(self.all_at(direction, rung));
            }
        }
        starts.extend(self.lone_wells().map(|lone| self.rates_at(&|well| f64::from(well == lone))));
        starts
            .extend((1..=SCATTERED_STARTS).map(|start| self.rates_at(&|well| scatter(start, well).powi(2))));
        let mut distinct: Vec<Vec<f64>> = Vec::new();
        for start in starts {
            if !distinct.contains(&start) {
                distinct.push(start);
            }
        }
        distinct
    }
}

/// Whether it is of a stream or a drain.
fn is_flow(state: &Observation) -> bool {
    state.terms.iter().any(|(quantity, _)| {
        !matches!(
            quantity,
            Quantity::Head { .. } | Quantity::WellHead { .. } | Quantity::StorageChange { .. }
        )
    })
}

/// A share from 0 to 1, the same in every run. Multiples of unrelated irrational numbers fill a cube evenly.
fn scatter(start: usize, well: usize) -> f64 {
    (start as f64 * (4.0 * well as f64 + 2.0).sqrt()).fract()
}
