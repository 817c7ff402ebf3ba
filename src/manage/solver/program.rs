//! Solves one linear or mixed-binary program, with any cost of energy, and words how that ended.

use super::{Optimizer, Stop};
use crate::lp::{self, Basis, Product, Program};
use crate::manage::{Event, Stage, Status};
use crate::model::Method;

impl Optimizer<'_> {
    pub(super) fn lp_options<'b>(&self, start: Option<&'b Basis>) -> lp::Options<'b> {
        lp::Options {
            max_pivots: self.method.max_pivots,
            max_subproblems: self.method.max_subproblems,
            gap: self.options.gap,
            search: self.options.search,
            start,
        }
    }

    /// `products` are the cost of energy. With any, the search descends from `start`.
    pub(super) fn optimize(
        &mut self,
        program: &Program,
        products: &[Product],
        start: &[f64],
    ) -> Result<lp::Outcome, Stop> {
        let outcome = self.optimize_until_cancelled(program, products, start)?;
        if outcome.status == lp::Status::Cancelled { Err(Stop::cancelled()) } else { Ok(outcome) }
    }

    /// As `optimize`, but a search that is cancelled still gives its best solution.
    pub(super) fn optimize_until_cancelled(
        &mut self,
        program: &Program,
        products: &[Product],
        start: &[f64],
    ) -> Result<lp::Outcome, Stop> {
        self.begin(Stage::Optimizing)?;
        let options = self.lp_options(self.memory.basis.as_ref());
        let watch: lp::Watch = &mut |event| match self.is_quiet {
            true => (self.observer)(Event::Progress { stage: Stage::Optimizing, fraction: 0.0 }),
            false => (self.observer)(Event::Search(event)),
        };
        let mut outcome = if products.is_empty() {
            lp::solve(program, options, watch)
        } else {
            let is_first = self.solution.iterations.is_empty();
            let curved = lp::solve_curved(program, products, start, is_first, options, watch);
            self.solution.may_have_other_optima = !curved.is_global;
            curved.outcome
        };
        self.solution.work.pivots += outcome.pivots;
        self.solution.work.subproblems += outcome.subproblems;
        self.solution.nodes = std::mem::take(&mut outcome.nodes);
        if let Some(optimum) = &outcome.optimum {
            self.memory.basis = Some(optimum.basis.clone());
        }
        Ok(outcome)
    }

    /// At a limit, the message tells of the plan that the solution already holds.
    pub(super) fn end_by_program(&mut self, status: lp::Status) {
        let Method { max_pivots, max_subproblems, .. } = self.method;
        match status {
            lp::Status::Optimal => (self.solution.status, self.solution.message) = (Status::Optimal, None),
            lp::Status::Infeasible => {
                let summary = self.solution.conflict.as_ref().map(|conflict| conflict.summary());
                self.end(Status::Infeasible, summary.unwrap_or_else(|| "No plan meets all the constraints.".to_owned()));
            }
            lp::Status::Unbounded => self.end(
                Status::Unbounded,
                "The objective improves without end. Give the variables a maximum, or add a limit that holds them.",
            ),
            lp::Status::PivotLimit if self.problem.management.pays_for_energy() => self.solution.end_early(
                Status::NotConverged,
                "The search for the least cost of energy did not settle. Give each variable a realistic maximum.",
            ),
            lp::Status::PivotLimit => self.solution.end_early(
                Status::NotConverged,
                &format!("The simplex method did not finish in {max_pivots} iterations. Raise that limit (LPITMAX)."),
            ),
            lp::Status::SubproblemLimit => self.solution.end_early(
                Status::NotConverged,
                &format!("Branch and bound did not finish in {max_subproblems} subproblems. Raise that limit (BBITMAX)."),
            ),
            lp::Status::Cancelled => self.solution.end_early(Status::Cancelled, "The solve was cancelled."),
        }
    }
}
