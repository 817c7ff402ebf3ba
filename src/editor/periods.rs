//! Changing the stress periods, keeping what still fits.

use super::Checked;
use super::draft::Draft;
use super::items::set_quantity_periods;
use crate::model::{Field, FlowModel, Item, Schedule, StepOutput, Streams, StressPeriod, TimeUnit};

impl Draft {
    pub(super) fn set_periods(&mut self, periods: Vec<StressPeriod>, unit: TimeUnit) -> Checked {
        let (old_count, count) = (self.flow().periods.len(), periods.len());
        if count == 0 {
            return Err("A model needs at least one stress period.".to_owned());
        }
        if ![self.flow().time_unit, unit].contains(&TimeUnit::Undefined) && self.flow().time_unit != unit {
            self.remark("Units are labels: no value is converted.");
        }
        let flow = self.flow_mut();
        follow_last_steps(flow, &periods);
        let lost_stresses = drop_later_stresses(flow, count);
        (flow.periods, flow.time_unit) = (periods, unit);
        let lacks_storage = flow.periods.iter().any(|period| !period.steady)
            && (flow.aquifer.layers.iter())
                .all(|layer| [&layer.storage, &layer.specific_yield] == [&Field::Uniform(0.0); 2]);
        if lost_stresses {
            self.remark(format!("Removed: the stresses that began after period {count}."));
        }
        if lacks_storage {
            self.remark("The aquifer has no storage yet: paint some for the transient periods.");
        }
        if count < old_count {
            self.drop_later_items(count);
        }
        if count > old_count {
            self.extend_variables(old_count, count);
        }
        Ok(())
    }

    fn drop_later_items(&mut self, count: usize) {
        let problem = &self.project.management;
        let all_later = |periods: &[usize]| periods.iter().all(|&period| period >= count);
        let later = self.items_where(|item| match item {
            Item::FlowVariable(index) => all_later(&problem.flow_variables[index].periods),
            Item::ExternalVariable(index) => all_later(&problem.external_variables[index].periods),
            Item::StateVariable(index) => *problem.state_variables[index].quantity.periods().start() >= count,
            Item::Limit(index) => problem.limits[index].period >= count,
            Item::BinaryVariable(_) | Item::Sum(_) => false,
        });
        self.delete_because(&later, &format!("after period {count}"));
        self.variable_periods().for_each(|periods| periods.retain(|&period| period < count));
        for state in &mut self.problem().state_variables {
            let (first, last) = state.quantity.periods().into_inner();
            set_quantity_periods(&mut state.quantity, first, last.min(count - 1));
        }
    }

    fn extend_variables(&mut self, old_count: usize, count: usize) {
        let throughout = self.variable_periods().filter(|periods| periods.len() == old_count);
        if throughout.map(|periods| periods.extend(old_count..count)).count() > 0 {
            self.remark("Variables that acted in every period act in the new ones too.");
        }
        if !self.problem().limits.is_empty() {
            self.remark("Limits keep their periods; their tables can repeat them over the others.");
        }
    }

    fn variable_periods(&mut self) -> impl Iterator<Item = &mut Vec<usize>> {
        let problem = self.problem();
        (problem.flow_variables.iter_mut().map(|well| &mut well.periods))
            .chain(problem.external_variables.iter_mut().map(|external| &mut external.periods))
    }
}

/// Output at the end of a period stays at its end.
fn follow_last_steps(flow: &mut FlowModel, periods: &[StressPeriod]) {
    let steps = |periods: &[StressPeriod]| periods.iter().map(|period| period.steps).collect::<Vec<_>>();
    if flow.files.output_control.is_empty() || steps(periods) == steps(&flow.periods) {
        return;
    }
    let old = std::mem::take(&mut flow.files.output_control);
    for (index, period) in periods.iter().enumerate() {
        let source = index.min(flow.periods.len() - 1);
        let follow = |output: &StepOutput| match output.step + 1 {
            step if step == flow.periods[source].steps => {
                Some(StepOutput { step: period.steps - 1, ..*output })
            }
            step => (step < period.steps).then_some(*output),
        };
        flow.files.output_control.set_from(index, old.list(source).iter().filter_map(follow).collect());
    }
}

/// Returns whether there were any.
fn drop_later_stresses(flow: &mut FlowModel, count: usize) -> bool {
    fn cut<T>(schedule: &mut Schedule<T>, count: usize) -> bool {
        schedule.changes.extract_if(.., |change| change.from_period >= count).count() > 0
    }
    let boundaries = &mut flow.boundaries;
    cut(&mut boundaries.wells, count)
        | cut(&mut boundaries.recharge, count)
        | cut(&mut boundaries.rivers, count)
        | cut(&mut boundaries.drains, count)
        | cut(&mut boundaries.return_drains, count)
        | cut(&mut boundaries.general_heads, count)
        | cut(&mut boundaries.evapotranspiration, count)
        | cut(&mut boundaries.segmented_evapotranspiration, count)
        | cut(&mut boundaries.specified_heads, count)
        | match &mut boundaries.streams {
            Some(Streams::Str(network)) => cut(&mut network.segments, count),
            Some(Streams::Sfr(network)) => cut(&mut network.segments, count),
            None => false,
        }
}
