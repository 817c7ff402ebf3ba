//! What a search has found and shown so far, and whether it may go on. Both searches keep one.
//!
//! Objectives here are *costs*: in the program's units, but minimized and without the constant.

use super::{Event, Node, Optimum, Options, Outcome, Program, Standing, Status, Verdict, Watch};

/// A subproblem must promise this relative gain on the best solution to be worth exploring.
const LEAST_GAIN: f64 = 1e-9;
/// So many subproblems are all recorded. Of later ones, about a quarter as many for each doubling.
const FULLY_RECORDED: usize = 2048;

/// How a subproblem came from its parent.
#[derive(Clone, Copy)]
pub struct Origin {
    pub parent: usize,
    pub column: usize,
    pub value: bool,
}

pub struct Ledger<'a> {
    program: &'a Program,
    options: Options<'a>,
    watch: Watch<'a>,
    nodes: Vec<Node>,
    /// The last subproblem, if it is not among `nodes`.
    unrecorded: Option<Node>,
    pub subproblems: usize,
    pub best: Option<Optimum>,
    /// Every solution's cost is a multiple of this, if it is above 0.
    pub cost_step: f64,
    /// What costs this much or more is not worth exploring.
    pub cutoff: f64,
    /// No solution that is still to be explored costs less than `open`, and none passed over less than `discarded`.
    open: f64,
    discarded: f64,
    stopped: Option<Status>,
}

impl<'a> Ledger<'a> {
    pub fn new(program: &'a Program, options: Options<'a>, watch: Watch<'a>) -> Self {
        Self {
            program,
            options,
            watch,
            nodes: Vec::new(),
            unrecorded: None,
            subproblems: 0,
            best: None,
            cost_step: 0.0,
            cutoff: f64::INFINITY,
            open: f64::NEG_INFINITY,
            discarded: f64::INFINITY,
            stopped: None,
        }
    }

    fn objective(&self, cost: f64) -> f64 {
        self.program.sign() * cost + self.program.constant
    }

    fn terms(&self, optimum: &Optimum) -> impl Iterator<Item = f64> {
        let values = self.program.columns.iter().zip(&optimum.values);
        values.map(|(column, value)| self.program.sign() * column.cost * value)
    }

    /// Keeps a solution if it is the best so far.
    pub fn offer(&mut self, optimum: Optimum) -> bool {
        let (cost, size) =
            self.terms(&optimum).fold((0.0, 0.0), |sums, term| (sums.0 + term, sums.1 + term.abs()));
        if self.best.as_ref().is_some_and(|best| cost >= self.terms(best).sum::<f64>() - 1e-12 * size) {
            return false;
        }
        let rounding = LEAST_GAIN * f64::abs(cost).max(1e-3 * size);
        // Short of the gap by rounding, so that the gap reported is never above the one asked for.
        let allowed = (1.0 - 1e-9) * self.options.gap * optimum.objective.abs();
        self.cutoff = self.cutoff.min(cost - rounding.max(allowed).max(self.cost_step * (1.0 - 1e-4)));
        let standing = Standing { best: Some(optimum.objective), ..self.standing() };
        let flow = (self.watch)(Event::Best(&optimum.values, standing));
        self.best = Some(optimum);
        if flow.is_break() {
            self.stop(Status::Cancelled);
        }
        true
    }

    /// Notes that solutions which cost `bound` or more were passed over.
    pub fn discard(&mut self, bound: f64) {
        self.discarded = self.discarded.min(bound);
    }

    /// Notes that nothing still to be explored costs less than `bound`.
    pub fn raise_bound(&mut self, bound: f64) {
        self.open = self.open.max(bound);
    }

    fn standing(&self) -> Standing {
        let mut bound = self.open.min(self.discarded);
        if self.cost_step > 0.0 {
            bound = (bound / self.cost_step - 5e-5).ceil() * self.cost_step;
        }
        let best = self.best.as_ref().map(|best| best.objective);
        let is_met = self.best.as_ref().is_some_and(|best| {
            let size: f64 = self.terms(best).map(f64::abs).sum();
            bound >= self.terms(best).sum::<f64>() - 2.0 * LEAST_GAIN * size
        });
        Standing { best, bound: if is_met { best } else { bound.is_finite().then(|| self.objective(bound)) } }
    }

    /// Records a subproblem, and gives its number.
    pub fn close(&mut self, origin: Option<Origin>, cost: Option<f64>, verdict: Verdict) -> usize {
        let (number, Standing { best, bound }) = (self.subproblems, self.standing());
        let node = Node {
            number,
            parent: origin.map(|origin| origin.parent),
            fixed: origin.map(|origin| (origin.column, origin.value)),
            objective: cost.map(|cost| self.objective(cost)),
            verdict,
            best,
            bound,
        };
        self.subproblems += 1;
        let spacing = (2 * number / FULLY_RECORDED).next_power_of_two();
        if number < FULLY_RECORDED || verdict == Verdict::NewBest || number.is_multiple_of(spacing) {
            if (self.watch)(Event::Node(&node)).is_break() {
                self.stop(Status::Cancelled);
            }
            self.nodes.push(node);
            self.unrecorded = None;
        } else {
            self.unrecorded = Some(node);
            self.go_on();
        }
        if self.subproblems >= self.options.max_subproblems {
            self.stop(Status::SubproblemLimit);
        }
        number
    }

    /// Asks the watcher.
    pub fn go_on(&mut self) -> bool {
        let standing = self.standing();
        if self.stopped.is_none() && (self.watch)(Event::Working(standing)).is_break() {
            self.stop(Status::Cancelled);
        }
        !self.is_stopped()
    }

    pub fn stop(&mut self, status: Status) {
        self.stopped.get_or_insert(status);
    }

    pub fn is_stopped(&self) -> bool {
        self.stopped.is_some()
    }

    pub fn into_outcome(mut self, pivots: usize) -> Outcome {
        let status = match self.stopped {
            Some(status) if self.open.min(self.discarded) < self.cutoff => status,
            _ if self.best.is_some() => Status::Optimal,
            _ => Status::Infeasible,
        };
        let Standing { best, bound } = self.standing();
        self.nodes.extend(self.unrecorded.take());
        if let Some(last) = self.nodes.last_mut() {
            (last.best, last.bound) = (best, bound);
        }
        let optimum = self.best.filter(|_| status != Status::Unbounded).map(|best| Optimum { bound, ..best });
        Outcome { status, optimum, bound, nodes: self.nodes, subproblems: self.subproblems, pivots }
    }
}
