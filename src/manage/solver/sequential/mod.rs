//! Sequential linear programming: the report's iteration, and what takes over where that loses its way.
//!
//! A *descent* runs from one start to a local optimum. It is `plain` for as long as that makes progress, and
//! then `safeguarded`. Where something goes dry, more descents follow from other `starts`.

mod cuts;
mod ending;
mod guards;
mod plain;
mod point;
mod region;
mod safeguarded;
mod starts;
mod step;

use ending::Ending;
use point::{Ledger, Point};
use region::Region;

use super::{Linearization, Optimizer, Stop};
use crate::manage::infeasibility;
use crate::manage::trial::{Trial, Trouble};

/// Another plan must beat a local optimum by this share to replace it. Less is rounding in the limits.
const WORTHWHILE_GAIN: f64 = 1e-4;
/// A maximum beyond this many telling rates says nothing of the rates that matter.
const PLAUSIBLE_MAXIMUM: f64 = 100.0;

struct Sequence<'s, 'a> {
    solver: &'s mut Optimizer<'a>,
    ledger: Ledger,
    /// For each well, the size of the rates that matter: its maximum, unless that stands for none.
    scales: Vec<f64>,
    /// The count of iterations at which the present descent must end.
    last_iteration: usize,
    /// Whether the present descent only scouts: it is coarse, and leaves no record.
    is_scouting: bool,
    /// Whether anything has gone dry or failed on the way, so that there may well be other optima.
    is_rough: bool,
}

impl Optimizer<'_> {
    /// `base` is the simulation of the base rates, or why they are of no use.
    pub(super) fn solve_sequentially(&mut self, base: Result<Trial, Trouble>) -> Result<(), Stop> {
        let mut sequence = Sequence {
            solver: self,
            ledger: Ledger::default(),
            scales: Vec::new(),
            last_iteration: 0,
            is_scouting: false,
            is_rough: false,
        };
        sequence.ledger.families = sequence.solver.problem.families.clone();
        match sequence.run(base) {
            Ok(ending) => sequence.conclude(ending),
            Err(Stop::Early(status, reason)) => {
                sequence.keep_best();
                self.solution.end_early(status, &reason);
                Ok(())
            }
            Err(unusable) => Err(unusable),
        }
    }
}

impl Sequence<'_, '_> {
    fn run(&mut self, base: Result<Trial, Trouble>) -> Result<Ending, Stop> {
        let base = match base {
            Ok(base) => base,
            Err(trouble) => self.stand_in_for_base(trouble)?,
        };
        self.measure_scales(&base);
        let start = self.note_rates(base);
        let first = self.descend(start.clone())?;
        if first.is_final() || self.is_proved_infeasible()? {
            return Ok(first);
        }
        self.scout(&start, &first)?;
        let reached = first.plan().map(|point| point.cost);
        let is_better =
            |best: &Point| reached.is_none_or(|cost| best.cost < cost - WORTHWHILE_GAIN * cost.abs());
        match self.ledger.best.clone().filter(is_better) {
            Some(best) => {
                self.allow_iterations();
                let region = self.region_around(&best, 0.1);
                self.safeguarded(best, region)
            }
            None => Ok(first),
        }
    }

    fn descend(&mut self, start: Point) -> Result<Ending, Stop> {
        self.allow_iterations();
        self.ledger.begin_descent(&start);
        let stall = match self.plain(start.clone())? {
            Ok(ending) => return Ok(ending),
            Err(stall) => stall,
        };
        // An iterate that overshoots is usually nearer to the optimum than any that is feasible.
        let mut ending = Ending::Stuck(None);
        for centre in self.ledger.fallbacks(start) {
            if centre.is_feasible() || !self.ledger.has_found_feasible() || self.ledger.is_promising(&centre)
            {
                let region = Region::new(&self.scales, stall.radius);
                ending = self.safeguarded(centre, region)?;
            }
            if !matches!(ending, Ending::Stuck(_)) {
                break;
            }
        }
        Ok(ending)
    }

    /// Whether the sums alone leave no plan, so that no start could help.
    fn is_proved_infeasible(&mut self) -> Result<bool, Stop> {
        let Some(nearest) = self.ledger.nearest.clone() else { return Ok(false) };
        let Linearization { assembly, .. } = self.linearize(&nearest)?;
        let conflict =
            infeasibility::explain(self.solver.problem, &assembly, false, self.solver.lp_options(None));
        Ok(conflict.is_some_and(|conflict| !conflict.is_local))
    }

    fn allow_iterations(&mut self) {
        self.last_iteration =
            self.solver.solution.iterations.len().saturating_add(self.solver.method.max_iterations);
    }

    fn is_out_of_iterations(&self) -> bool {
        self.solver.solution.iterations.len() >= self.last_iteration
    }

    fn measure_scales(&mut self, base: &Trial) {
        let telling = base.rates.iter().copied().fold(base.run.telling_rate(), f64::max);
        let scale = |maximum: f64| if maximum > PLAUSIBLE_MAXIMUM * telling { telling } else { maximum };
        self.scales = self.solver.problem.wells().iter().map(|well| scale(well.maximum)).collect();
    }

    fn largest_scale(&self) -> f64 {
        self.scales.iter().copied().fold(0.0, f64::max)
    }

    /// A trust region whose radius is `share` of the largest rate.
    fn region_around(&self, centre: &Point, share: f64) -> Region {
        let largest = centre.trial.rates.iter().copied().fold(0.0, f64::max);
        Region::new(&self.scales, share * if largest > 0.0 { largest } else { self.largest_scale() })
    }

    /// The first linearization also settles what a miss of each constraint weighs.
    fn linearize(&mut self, base: &Point) -> Result<Linearization, Stop> {
        let linearization = self.solver.linearize(&base.trial)?;
        if self.ledger.weights.is_empty() {
            let mut program = linearization.assembly.program.clone();
            for (column, scale) in program.columns.iter_mut().zip(&self.scales) {
                column.upper = column.upper.min(*scale);
            }
            self.ledger.weights = infeasibility::weights(self.solver.problem, &program);
        }
        Ok(linearization)
    }
}
