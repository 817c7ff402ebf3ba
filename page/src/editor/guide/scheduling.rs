//! Sets up a schedule: dated periods, a rate for each, a demand, and limits that hold throughout.

use gwm::model::{
    Calendar, Date, Field, Formulation, Item, LayerKind, Limit, Management, Measure, Project, StressPeriod,
    TimeUnit,
};

use super::{Change, Form};
use crate::editor::draft::Draft;
use crate::editor::items::set_quantity_periods;
use crate::editor::parse::{self, Domain};
use crate::editor::schedule::{Role, Timetable, give_schedules, set_bounds};
use crate::editor::{Checked, names};
use crate::wording::{self, Unit};

const MOST_PERIODS: usize = 600;
/// Each with its months, and how many are offered.
const SPANS: [(&str, usize, f64); 4] =
    [("As they are", 0, 0.0), ("Calendar months", 1, 12.0), ("Quarters", 3, 4.0), ("Years", 12, 10.0)];
const STEPS_A_PERIOD: usize = 3;

/// New periods, after a steady one if `has_lead`.
struct Periods {
    list: Vec<StressPeriod>,
    unit: TimeUnit,
    has_lead: bool,
    /// For the layers, if they have none: confined, and at a water table.
    storage: Option<[f64; 2]>,
}

fn date(text: &str) -> Checked<Date> {
    Date::parse(text).ok_or_else(|| "Write a date as year, month and day: 2027-04-01.".to_owned())
}

pub(super) fn guide(project: &Project, form: &mut Form) -> Checked<Change> {
    let (flow, problem) = (&project.flow, &project.management);
    let is_single = flow.periods.len() == 1;
    let frame = match SPANS[form.choice("Periods", &SPANS.map(|span| span.0), usize::from(is_single))] {
        (_, 0, _) => kept_start(project, form).map(|start| (start, None)),
        (_, months, count) => {
            dated_periods(project, form, months, count).map(|(start, periods)| (Some(start), Some(periods)))
        }
    };
    let (mut wells, mut limits, mut demand) = (Vec::new(), Vec::new(), Ok(None));
    if !(is_single && matches!(frame, Ok((_, None)))) {
        let of_wells = problem.variables().take(problem.flow_variables.len()).collect();
        wells = chosen(form, "A rate for each period", "wells", of_wells, is_single);
        let of_limits = problem.constraints().take(problem.limits.len()).collect();
        limits = chosen(form, "Hold in every period", "limits", of_limits, is_single);
        let unit = Unit::rate(project);
        let read = |text: &str| {
            (!text.is_empty()).then(|| parse::amount(text, &unit, Domain::NotNegative)).transpose()
        };
        demand = form.parsed("Demand in every period", &unit.symbol, "", read);
        form.say("The demand may stay empty. The Schedule table takes one for each period, and annual caps.");
    }
    let ((start, periods), demand) = (frame?, demand?);
    let change = Change::by(project, "Set up the schedule", |draft| {
        if let Some(periods) = periods {
            draft.take_periods(periods)?;
        }
        draft.problem().start_date = start;
        draft.follow_schedules(project);
        let all = &draft.project.management.flow_variables;
        let wells: Vec<usize> = (0..all.len()).filter(|&index| wells.contains(&&*all[index].name)).collect();
        give_schedules(&mut draft.project, &wells);
        draft.hold_throughout(&limits);
        if demand.is_some() {
            let table = Timetable::of(&draft.project);
            let roles = (0..draft.flow().periods.len()).map(Role::Demand);
            let can_be_met = |&role: &Role| !table.terms(&draft.project, role, true).is_empty();
            let bounds: Vec<_> = roles.filter(can_be_met).map(|role| (role, demand)).collect();
            if bounds.is_empty() {
                return Err("A demand needs a well to meet it. Place one first.".to_owned());
            }
            set_bounds(&mut draft.project, &bounds)?;
        }
        Ok(Vec::new())
    })?;
    form.say(&outcome(&change.project));
    Ok(change)
}

fn kept_start(project: &Project, form: &mut Form) -> Checked<Option<Date>> {
    let known = project.management.start_date.map(|date| date.to_string()).unwrap_or_default();
    form.parsed("Start date", "of period 1, if any", &known, |text| match text {
        "" => Ok(None),
        _ if project.flow.time_unit == TimeUnit::Undefined => {
            Err("Dates need a unit of time. Choose one under Periods.".to_owned())
        }
        _ => date(text).map(Some),
    })
}

/// With the date on which the first of them starts.
fn dated_periods(project: &Project, form: &mut Form, months: usize, count: f64) -> Checked<(Date, Periods)> {
    let flow = &project.flow;
    let can_lead = flow.periods[0].steady && flow.periods.get(1).is_none_or(|second| !second.steady);
    let calendar = project.calendar();
    let known = calendar.date(calendar.times(usize::from(can_lead)).start).map(|date| date.to_string());
    let first = form.parsed("First day", "as 2027-01-01", &known.unwrap_or_default(), date);
    let count = form.parsed("How many", "", &parse::number_text(count), |text| {
        match parse::number(text, Domain::Count)? as usize {
            count @ ..=MOST_PERIODS => Ok(count),
            _ => Err(format!("Up to {MOST_PERIODS} periods are made here.")),
        }
    });
    let regimes =
        ["Transient, after a steady state", "Transient, from the starting heads", "Steady in each period"];
    let regime = form.choice("Flow", &regimes[usize::from(!can_lead)..], 0) + usize::from(!can_lead);
    let (has_lead, steady) = (regime == 0, regime == 2);
    let mut layers = flow.models().flat_map(|model| &model.aquifer.layers);
    let mut storage = None;
    if !steady && layers.all(|layer| [&layer.storage, &layer.specific_yield] == [&Field::Uniform(0.0); 2]) {
        let has_water_table = flow.aquifer.layers.iter().any(|layer| layer.kind != LayerKind::Confined);
        let is_specific = matches!(flow.aquifer.formulation, Formulation::LayerProperty(options) if !options.storage_coefficient);
        let confined = match is_specific {
            true => form.number(
                "Specific storage",
                &format!("1/{}", flow.grid.length_unit.symbol()),
                None,
                Domain::Positive,
            ),
            false => form.number("Storage coefficient", "", None, Domain::Positive),
        };
        let free =
            if has_water_table { form.number("Specific yield", "", None, Domain::Fraction) } else { Ok(0.0) };
        storage = Some([confined?, free?]);
    }
    let unit = if flow.time_unit == TimeUnit::Undefined { TimeUnit::Days } else { flow.time_unit };
    let (first, count) = (first?, count?);
    let edges: Option<Vec<Date>> = (0..=count).map(|place| first.months_later(place * months)).collect();
    let dated = edges.and_then(|mut edges| {
        if has_lead {
            edges.insert(0, first.days_later(-1)?);
        }
        let calendar = Calendar::starting(Some(edges[0]), unit);
        let period = |ends: &[Date]| {
            let length = calendar.time(ends[1])? - calendar.time(ends[0])?;
            let steady = steady || ends[0] < first;
            Some(StressPeriod {
                length,
                steps: if steady { 1 } else { STEPS_A_PERIOD },
                step_multiplier: 1.0,
                steady,
            })
        };
        Some((edges[0], edges.windows(2).map(period).collect::<Option<Vec<_>>>()?))
    });
    let (start, list) = dated.ok_or("These periods would run past the year 9999.")?;
    if flow.time_unit == TimeUnit::Undefined {
        form.warn("The model states no unit of time. Its rates and conductivities are taken to be per day.");
    }
    Ok((start, Periods { list, unit, has_lead, storage }))
}

/// The names of all of `items`, of those that are selected, or of none.
fn chosen<'a>(
    form: &mut Form,
    label: &str,
    plural: &str,
    items: Vec<(Item, &'a str)>,
    is_usual: bool,
) -> Vec<&'a str> {
    let selected: Vec<&str> = items
        .iter()
        .filter(|(item, _)| form.standpoint.selection.contains(item))
        .map(|&(_, name)| name)
        .collect();
    let mut options = vec![(format!("All {plural}"), items.iter().map(|&(_, name)| name).collect())];
    let default = if is_usual { 0 } else { 1 };
    if !selected.is_empty() {
        options.push((format!("The selected {plural}"), selected));
    }
    options.push(("No change".to_owned(), Vec::new()));
    let labels: Vec<&String> = options.iter().map(|option| &option.0).collect();
    if items.is_empty() { Vec::new() } else { options[form.choice(label, &labels, default)].1.clone() }
}

fn outcome(project: &Project) -> String {
    let (problem, calendar) = (&project.management, project.calendar());
    let last = calendar.date(calendar.end()).and_then(|end| end.days_later(-1));
    let dates =
        calendar.start().zip(last).map(|(first, last)| format!(", {} to {}", first.label(), last.label()));
    format!(
        "That makes {}{}, with {} for {}, and {}.",
        wording::count(project.flow.periods.len(), "period"),
        dates.unwrap_or_default(),
        wording::count(problem.flow_variables.len(), "rate"),
        wording::count(problem.wells().len(), "well"),
        wording::count(problem.limits.len(), "limit"),
    )
}

impl Draft {
    fn take_periods(&mut self, Periods { list, unit, has_lead, storage }: Periods) -> Checked {
        let (was_single, last) = (self.flow().periods.len() == 1, list.len() - 1);
        for (model, [confined, free]) in
            (0..=self.flow().children.len()).filter_map(|model| Some((model, storage?)))
        {
            self.on_grid(model, |draft| {
                for layer in &mut draft.flow_mut().aquifer.layers {
                    (layer.storage, layer.specific_yield) = (Field::Uniform(confined), Field::Uniform(free));
                }
            });
        }
        self.set_periods(list, unit)?;
        if !was_single {
            return Ok(());
        }
        // Nothing was lost, and what the one period held now holds for the new ones, but not for the steady state.
        self.effects.clear();
        let problem = self.problem();
        let wells = problem.flow_variables.iter_mut().map(|well| &mut well.periods);
        for periods in
            wells.chain(problem.external_variables.iter_mut().map(|external| &mut external.periods))
        {
            periods.retain(|&period| !has_lead || period > 0);
        }
        problem.limits.iter_mut().for_each(|limit| limit.period = last);
        for state in &mut problem.state_variables {
            set_quantity_periods(&mut state.quantity, usize::from(has_lead), last);
        }
        Ok(())
    }

    /// Copies the limits of these names into each period that has none like them, from the first in which a well acts.
    fn hold_throughout(&mut self, names: &[&str]) {
        let (count, table) = (self.flow().periods.len(), Timetable::of(&self.project));
        let problem = self.problem();
        let first =
            problem.flow_variables.iter().filter_map(|well| well.periods.first().copied()).min().unwrap_or(0);
        for index in 0..problem.limits.len() {
            let limit = problem.limits[index].clone();
            let mut added = 0;
            for period in (first..count).filter(|_| names.contains(&limit.name.as_str())) {
                let Some(measure) = measure_in(problem, &table, &limit.measure, period) else { continue };
                let is_it = |other: &Limit| {
                    (other.period, other.relation) == (period, limit.relation) && other.measure == measure
                };
                if !problem.limits.iter().any(is_it) {
                    let name = names::for_period(problem, &limit.name, period);
                    problem.limits.push(Limit { name, measure, period, ..limit.clone() });
                    added += 1;
                }
            }
            if added > 0 && added + 1 == count - first {
                problem.limits[index].name.clear();
                problem.limits[index].name = names::for_period(problem, &limit.name, limit.period);
            }
        }
    }
}

/// A well has a level only while it acts, and each of its variables has bores of its own.
fn measure_in(problem: &Management, table: &Timetable, measure: &Measure, period: usize) -> Option<Measure> {
    let Measure::WellHead { bore } = measure else { return Some(measure.clone()) };
    let mut variables = problem.flow_variables.iter().enumerate();
    let (index, place) = variables.find_map(|(index, well)| {
        Some((index, well.bores.iter().position(|part| part.bore.name == *bore)?))
    })?;
    let acting = &problem.flow_variables[table.well(index)?.variable_in(problem, period)?];
    Some(Measure::WellHead { bore: acting.bores.get(place)?.bore.name.clone() })
}
