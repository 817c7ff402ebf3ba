//! The course of the solve: base simulations, perturbations, linear programs and subproblems.

use super::Report;
use crate::lp::Verdict;
use crate::manage::{Iteration, Status};
use crate::model::MethodKind;
use crate::reports::printing::{put, scientific};

impl Report<'_> {
    pub(super) fn algorithm(&mut self) {
        self.banner("Solution Algorithm");
        put!(self.text, "  Begin Solution Algorithm\n    Running Base Flow Process Simulation");
        self.first_base_status();
        let iterations = &self.solution.iterations;
        match (self.method_kind, iterations.first()) {
            (_, None) => {}
            (MethodKind::Sequential, _) => self.sequence(iterations),
            (MethodKind::Linear, Some(iteration)) => {
                self.responses(iteration);
                self.linear_program(iteration);
            }
            (_, Some(iteration)) => self.responses(iteration),
        }
        self.subproblems();
    }

    fn sequence(&mut self, iterations: &[Iteration]) {
        let detail = self.management.method.iteration_detail;
        for (index, iteration) in iterations.iter().enumerate().filter(|_| detail > 0) {
            let previous = iterations[..index].last();
            if let Some(previous) = previous {
                put!(self.text, "\n  SLP Algorithm: Begin Iteration {:>5}", iteration.number);
                put!(self.text, "    Running Base Flow Process Simulation");
                self.base_status(&previous.simulated);
            }
            self.responses(iteration);
            self.linear_program(iteration);
            previous.iter().for_each(|previous| self.convergence(previous, iteration));
            if let (Some(objective), 2..) = (iteration.objective, detail) {
                self.banner("Solution at This Iteration of SLP");
                self.decisions("OPTIMAL ", &iteration.values);
                self.objective(objective);
            }
            put!(self.text, "  SLP Algorithm: End Iteration {:>4}", iteration.number);
        }
        let verdict = if self.solution.status == Status::Optimal { "have converged" } else { "have ended" };
        put!(self.text, "  SLP Iterations {verdict} at iteration {}", iterations.len());
    }

    fn responses(&mut self, iteration: &Iteration) {
        let method = &self.management.method;
        if method.kind == MethodKind::Linear
            && method.saved_response.is_some()
            && !self.management.pays_for_energy()
        {
            return put!(self.text, "    Reading Response Matrix");
        }
        put!(self.text, "    Calculating Response Matrix");
        if iteration.perturbations.is_empty() {
            put!(self.text, "      By Derivatives of the Flow Equations");
        }
        for ((number, well), change) in
            (1..).zip(&self.management.flow_variables).zip(&iteration.perturbations)
        {
            put!(self.text, "      Perturb Flow Variable {number:>4}");
            put!(
                self.text,
                "       By Perturbation Value:{:>14}",
                scientific(well.direction.sign() * change, 6)
            );
        }
        if let Some(digits) = iteration.significant_digits {
            put!(
                self.text,
                "\n      Average Number of Significant Digits in Matrix{:>14}",
                scientific(digits, 6)
            );
        }
    }

    fn linear_program(&mut self, iteration: &Iteration) {
        put!(self.text, "\n    Solving Linear Program");
        if let Some(limit) = iteration.move_limit {
            put!(self.text, "    Move Limit, as a Fraction of Each Maximum{:>14}", scientific(limit, 6));
        }
        match iteration.objective {
            Some(objective) => put!(self.text, "    Objective Value{:>14}", scientific(objective, 6)),
            None => put!(self.text, "    No Optimum at This Iteration"),
        }
    }

    /// The two sides of equations 69A and 69B.
    fn convergence(&mut self, previous: &Iteration, iteration: &Iteration) {
        let (Some(before), Some(after)) = (previous.objective, iteration.objective) else { return };
        let method = &self.management.method;
        let mut line =
            |label: &str, value: f64| put!(self.text, "    {label:<33}={:>14}", scientific(value, 6));
        line("Relative Change in Objective", (after - before).abs() / (1.0 + after.abs()));
        line("  Tolerance (SLPZCRIT)", method.objective_tolerance);
        let rates = &iteration.values[..self.management.flow_variables.len()];
        line(
            "Relative Change in Flow Rates",
            iteration.step / (1.0 + rates.iter().copied().fold(0.0, f64::max)),
        );
        line("  Tolerance (SLPVCRIT)", method.rate_tolerance);
    }

    fn subproblems(&mut self) {
        let nodes = &self.solution.nodes;
        let Some(last) = nodes.last() else { return };
        if self.management.method.print_subproblems {
            put!(self.text, "\n REPORT BRANCH AND BOUND ITERATIONS");
            (0..nodes.len()).for_each(|index| self.subproblem(index));
        }
        put!(self.text, "\n{:>12} RELAXED PROBLEMS WERE SOLVED.", last.number + 1);
    }

    fn subproblem(&mut self, index: usize) {
        let node = &self.solution.nodes[index];
        let verdict = match node.verdict {
            Verdict::Branched => "UNFATHOMED - IT IS RELAXED",
            Verdict::Infeasible => "FATHOMED - IT IS INFEASIBLE",
            Verdict::Bounded => "FATHOMED - IT IS INFERIOR",
            Verdict::NewBest => "FATHOMED - IT IS INTEGER AND THE NEW BEST SOLUTION",
        };
        put!(self.text, "\n SUBPROBLEM{:>12} IS {verdict}", node.number + 1);
        if let (Some(parent), Some((column, value))) = (node.parent, node.fixed) {
            let management = self.management;
            let first_binary = management.flow_variables.len() + management.external_variables.len();
            let name = &management.binary_variables[column - first_binary].name;
            put!(self.text, "    Branch From Subproblem {} With {name} = {}", parent + 1, u8::from(value));
        }
        for (label, value) in
            [("Objective Function", node.objective), ("Best Solution", node.best), ("Bound", node.bound)]
        {
            value.iter().for_each(|&value| put!(self.text, "    {label:<18} ={:>14}", scientific(value, 6)));
        }
    }
}
