//! Which realizations to keep, as far as their responses tell.

use std::ops::ControlFlow;
use std::sync::Arc;

use super::{Outcome, Study};
use crate::lp::{self, ChanceProgram, Choice, Row, Sense};
use crate::manage::assembly::assemble;
use crate::manage::{Event, Observer, Stage};
use crate::model::{Diagnostic, ResponseMatrix};

/// A realization, and its responses.
pub(super) type Responding = (usize, Arc<Outcome>);

impl Study<'_, '_, '_> {
    /// Chooses `needed` of `open`. `plan` is where costs that depend on the aquifer are taken.
    pub(super) fn choose(
        &mut self,
        open: &[Responding],
        needed: usize,
        plan: &[f64],
        observer: Observer,
    ) -> Result<Choice, Vec<Diagnostic>> {
        let problem = self.problem;
        let idle: Vec<bool> = problem.wells().iter().map(|well| !well.available).collect();
        let (mut frame, mut blocks) = (None, Vec::new());
        let is_uncertain =
            |row: usize| problem.constraints.get(row).is_some_and(|own| !own.state_terms.is_empty());
        for (_, outcome) in open {
            let response = ResponseMatrix {
                base_rates: outcome.rates.clone(),
                base_values: outcome.states.clone(),
                columns: outcome.columns.clone(),
                datums: Vec::new(),
            };
            let mut program = assemble(problem, &response, &idle, Vec::new()).program;
            let mut places = 0..;
            let own = program.rows.extract_if(.., |_| places.next().is_some_and(is_uncertain));
            blocks.push(own.chain(outcome.dry_wells.iter().map(|&well| kept_off(well))).collect());
            program.families.clear();
            frame.get_or_insert(program);
        }
        let mut frame = frame.unwrap_or_default();
        if self.has_aquifer_costs()
            && let Some(own) = self.own_linearization(plan, observer)?
        {
            frame.constant = own.constant;
            frame.columns.iter_mut().zip(&own.columns).for_each(|(column, own)| column.cost = own.cost);
        }
        // The deck's limits are meant for its own program. This search has a limit of its own.
        let options =
            lp::Options { gap: self.options.gap, search: self.options.search, ..lp::Options::default() };
        let watch: lp::Watch = &mut |_| -> ControlFlow<()> {
            observer(Event::Progress { stage: Stage::Optimizing, fraction: 0.0 })
        };
        let mut choice = lp::choose_blocks(&ChanceProgram { frame, blocks, needed }, options, watch);
        choice.kept.iter_mut().for_each(|block| *block = open[*block].0);
        self.work.subproblems += choice.subproblems;
        Ok(choice)
    }

    /// Whether the objective depends on heads or flows, and so on the model that it is counted in.
    pub(super) fn has_aquifer_costs(&self) -> bool {
        self.problem.management.pays_for_energy() || self.problem.state_costs.iter().any(|&cost| cost != 0.0)
    }

    fn own_linearization(
        &mut self,
        plan: &[f64],
        observer: Observer,
    ) -> Result<Option<Arc<lp::Program>>, Vec<Diagnostic>> {
        let own = self.session.linearize(self.project, plan, observer)?;
        self.work = self.work.plus(own.work);
        Ok(own.program)
    }
}

/// A realization in which a well is dry holds only while that well is off.
fn kept_off(well: usize) -> Row {
    Row { name: String::new(), terms: vec![(well, 1.0)], sense: Sense::AtMost, rhs: 0.0, is_rounded: false }
}
