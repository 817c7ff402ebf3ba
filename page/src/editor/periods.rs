//! Changing the stress periods, keeping what still fits.

use gwm::model::{Field, FlowModel, Item, Package, StepOutput, StressPeriod, TimeUnit, Visitor};

use super::Checked;
use super::draft::Draft;
use super::items::set_quantity_periods;
use super::schedule::extend_schedules;
use crate::wording;

impl Draft {
    pub(super) fn set_periods(&mut self, periods: Vec<StressPeriod>, unit: TimeUnit) -> Checked {
        let (old_count, count) = (self.flow().periods.len(), periods.len());
        if count == 0 {
            return Err("A model needs at least one stress period.".to_owned());
        }
        if ![self.flow().time_unit, unit].contains(&TimeUnit::Undefined) && self.flow().time_unit != unit {
            self.remark("Units are labels: no value is converted.");
        }
        let (mut lost_stresses, mut lacks_storage) = (Vec::new(), false);
        for model in 0..=self.flow().children.len() {
            self.on_grid(model, |draft| {
                let flow = draft.flow_mut();
                follow_last_steps(flow, &periods);
                let lost = drop_later_stresses(flow, count);
                lost_stresses.extend(
                    lost.into_iter().filter(|kind| !lost_stresses.contains(kind)).collect::<Vec<_>>(),
                );
                (flow.periods, flow.time_unit) = (periods.clone(), unit);
                lacks_storage |= flow.periods.iter().any(|period| !period.steady)
                    && (flow.aquifer.layers.iter())
                        .all(|layer| [&layer.storage, &layer.specific_yield] == [&Field::Uniform(0.0); 2]);
            });
        }
        if !lost_stresses.is_empty() {
            let kinds = wording::list(&lost_stresses, lost_stresses.len());
            self.remark(format!("Removed, after period {count}: the changes of {kinds}."));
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
        let mut shortened = Vec::new();
        for (item, periods) in self.variable_periods() {
            if periods.extract_if(.., |period| *period >= count).count() > 0 {
                shortened.push(item);
            }
        }
        for (index, state) in self.problem().state_variables.iter_mut().enumerate() {
            let (first, last) = state.quantity.periods().into_inner();
            if last >= count {
                set_quantity_periods(&mut state.quantity, first, count - 1);
                shortened.push(Item::StateVariable(index));
            }
        }
        self.note(&format!("Cut short, with no periods after {count}"), shortened);
    }

    fn extend_variables(&mut self, old_count: usize, count: usize) {
        let mut extended = Vec::new();
        for (item, periods) in self.variable_periods().filter(|(_, periods)| periods.len() == old_count) {
            periods.extend(old_count..count);
            extended.push(item);
        }
        self.note("These acted in every period, and act in the new ones too", extended);
        let added = extend_schedules(&mut self.project, old_count);
        self.note("Added, to carry on their schedules", added);
        if !self.problem().limits.is_empty() {
            self.remark("Limits keep their periods; their tables can repeat them over the others.");
        }
    }

    fn variable_periods(&mut self) -> impl Iterator<Item = (Item, &mut Vec<usize>)> {
        let problem = self.problem();
        let wells = problem.flow_variables.iter_mut().map(|well| &mut well.periods);
        let external = problem.external_variables.iter_mut().map(|external| &mut external.periods);
        (0..).map(Item::FlowVariable).zip(wells).chain((0..).map(Item::ExternalVariable).zip(external))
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

/// Returns the kinds that had any.
fn drop_later_stresses(flow: &mut FlowModel, count: usize) -> Vec<&'static str> {
    struct Cut {
        count: usize,
        has_cut: bool,
    }
    impl Visitor for Cut {
        fn keeps_period(&mut self, period: usize) -> bool {
            self.has_cut |= period >= self.count;
            period < self.count
        }
    }
    let cut = |package: &mut Package| {
        let mut cut = Cut { count, has_cut: false };
        package.visit(&mut cut);
        cut.has_cut.then(|| package.kind().labels().whole)
    };
    for parameter in &mut flow.parameters {
        parameter.members.changes.retain(|change| change.from_period < count);
    }
    flow.boundaries.packages_mut().filter_map(cut).collect()
}
