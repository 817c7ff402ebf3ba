//! What the game needs of a linear project: how each well raises the lift at every other, and the limits.

use gwm::lp::Row;
use gwm::manage::{Session, unobserved};
use gwm::model::{Direction, FlowVariable, Goal, Limit, Measure, Project, Relation};
use serde::{Deserialize, Serialize};

use crate::wording;

const MOST_WELLS: usize = 40;
/// A maximum this large stands for none.
const NO_MAXIMUM: f64 = 1e20;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Basin {
    /// The available withdrawal wells. Every other variable stays at 0.
    pub wells: Vec<Well>,
    /// The project's limits, and its sums of these wells alone.
    pub rules: Vec<Rule>,
    pub currency: String,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Well {
    pub name: String,
    /// Its place among the project's flow variables.
    pub variable: usize,
    /// Infinite if it has none.
    pub maximum: f64,
    /// The time for which it pumps.
    pub duration: f64,
    /// Of a unit of its water, unless the game says otherwise.
    pub usual_worth: f64,
    /// From its head to the top of the model with every well off, and what a unit of each well's rate adds to
    /// that. Both are means over its cells and periods.
    pub lift_at_rest: f64,
    pub lift_responses: Vec<f64>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Rule {
    pub unit: String,
    /// Its columns are the basin's wells.
    pub row: Row,
}

impl Well {
    pub fn lift(&self, rates: &[f64]) -> f64 {
        self.lift_at_rest
            + self.lift_responses.iter().zip(rates).map(|(response, rate)| response * rate).sum::<f64>()
    }
}

impl Basin {
    /// An error is a sentence for the user.
    pub fn survey(session: &mut Session, project: &Project) -> Result<Self, String> {
        crate::teach::require_linear_objective(project)?;
        let management = &project.management;
        let plays =
            |(_, well): &(usize, &FlowVariable)| well.available && well.direction == Direction::Withdrawal;
        let players: Vec<_> = management.flow_variables.iter().enumerate().filter(plays).collect();
        if !project.is_linear() {
            return Err(
                "The game needs a linear aquifer, in which the wells' drawdowns add up. This one is not."
                    .into(),
            );
        } else if management.limits.iter().any(|limit| limit.measure.is_area()) {
            return Err("The game needs limits at points. This project has one over an area.".into());
        } else if !(1..=MOST_WELLS).contains(&players.len()) {
            return Err(format!(
                "The game needs from 1 to {MOST_WELLS} wells that withdraw. This project has {}.",
                players.len()
            ));
        }
        // A limit on the head in each well makes the engine find its responses.
        let mut gauged = project.clone();
        let gauges: Vec<_> = players.iter().map(|(_, well)| gauge(&mut gauged, well)).collect();
        let at_rest = session.linearize(&gauged, &[], &mut unobserved).map_err(|errors| {
            format!(
                "The problem cannot be solved as it is: {}.",
                errors.iter().find(|found| found.is_error()).map_or("", |error| &error.message)
            )
        })?;
        let (Some(response), Some(program)) = (&at_rest.response, &at_rest.program) else {
            return Err(at_rest.message.unwrap_or_default());
        };

        let well = |(&(variable, well), gauges): (&(usize, &FlowVariable), &Vec<Gauge>)| {
            let mean = |value: &dyn Fn(&Gauge) -> f64| {
                gauges.iter().map(|gauge| gauge.weight * value(gauge)).sum::<f64>()
            };
            let is_earning = management.objective.goal == Goal::Maximize && well.cost > 0.0;
            Well {
                name: well.name.clone(),
                variable,
                maximum: if well.maximum < NO_MAXIMUM { well.maximum } else { f64::INFINITY },
                duration: well.periods.iter().map(|&period| length(project, period)).sum(),
                usual_worth: if is_earning { well.cost } else { 1.0 },
                lift_at_rest: mean(&|gauge| gauge.surface - response.base_values[gauge.limit]).max(0.0),
                lift_responses: players
                    .iter()
                    .map(|&(other, _)| -mean(&|gauge| response.columns[other][gauge.limit]))
                    .collect(),
            }
        };
        let place = |column: usize| players.iter().position(|&(variable, _)| variable == column);
        let limits = management.limits.len();
        let rows = program.rows[..limits].iter().chain(&program.rows[gauged.management.limits.len()..]);
        let rule = |(index, ((item, _), row)): (usize, ((_, &str), &Row))| {
            let terms: Vec<_> =
                row.terms.iter().filter_map(|&(column, slope)| Some((place(column)?, slope))).collect();
            (index < limits || terms.len() == row.terms.len())
                .then(|| Rule { unit: wording::item_unit(project, item), row: Row { terms, ..row.clone() } })
        };
        let unit = management.objective.unit.as_str();
        Ok(Self {
            wells: players.iter().zip(&gauges).map(well).collect(),
            rules: management.constraints().zip(rows).enumerate().filter_map(rule).collect(),
            currency: if wording::CURRENCIES.contains(&unit) { unit } else { "$" }.to_owned(),
        })
    }

    /// The price of lift at which, with every well at its maximum, lifting the water would cost all that it is
    /// usually worth; rounded up to one digit. Selfish owners then pump hard, but short of their maxima.
    pub fn usual_lift_price(&self) -> f64 {
        let without_maximum =
            |(index, well): (usize, &Well)| well.lift_at_rest.max(1.0) / well.lift_responses[index];
        let rate = |(index, well): (usize, &Well)| {
            [well.maximum, without_maximum((index, well))]
                .into_iter()
                .find(|rate| rate.is_finite())
                .unwrap_or(0.0)
        };
        let rates: Vec<f64> = self.wells.iter().enumerate().map(rate).collect();
        let total = |each: &dyn Fn(&Well) -> f64| -> f64 {
            self.wells.iter().zip(&rates).map(|(well, rate)| well.duration * rate * each(well)).sum()
        };
        let price = total(&|well| well.usual_worth) / total(&|well| well.lift(&rates));
        let exponent = price.log10().floor();
        let rounded = format!("{}e{exponent}", (price / 10f64.powf(exponent) - 1e-9).ceil());
        rounded.parse().ok().filter(|price: &f64| price.is_normal()).unwrap_or(1.0)
    }

    /// The project's flow variables, from the rates of the basin's wells.
    pub fn values(&self, rates: &[f64]) -> Vec<f64> {
        let mut values = vec![0.0; self.wells.last().map_or(0, |well| well.variable + 1)];
        self.wells.iter().zip(rates).for_each(|(well, &rate)| values[well.variable] = rate);
        values
    }
}

/// The head in one cell of a well, in one period.
struct Gauge {
    limit: usize,
    /// Its share of the well's water.
    weight: f64,
    surface: f64,
}

/// A steady period may have no length, and then counts as one unit of time.
fn length(project: &Project, period: usize) -> f64 {
    project.flow.periods.get(period).map(|period| period.length).filter(|&length| length > 0.0).unwrap_or(1.0)
}

fn gauge(project: &mut Project, well: &FlowVariable) -> Vec<Gauge> {
    let mut gauges = Vec::new();
    for part in &well.cells {
        let (cell, model) =
            (part.cell, project.flow.model(part.cell.model).filter(|_| project.flow.contains(part.cell)));
        let surface = model.map_or(0.0, |model| model.aquifer.top.at(model.grid.plan_index(cell)));
        for &period in &well.periods {
            let weight = part.share * length(project, period);
            let limits = &mut project.management.limits;
            gauges.push(Gauge { limit: limits.len(), weight, surface });
            let (name, measure) = (format!("lift.{}", limits.len()), Measure::Head { cell });
            limits.push(Limit::new(name, measure, Relation::AtMost, surface, period));
        }
    }
    let total: f64 = gauges.iter().map(|gauge| gauge.weight).sum();
    gauges.iter_mut().for_each(|gauge| gauge.weight /= total);
    gauges
}
