//! Wells that have a rate for each period, and the demands and annual caps that they serve.
//!
//! Nothing here is stored. A schedule is flow variables, and a demand or a cap is a sum of a certain form.

mod following;
mod splitting;
mod timetable;

pub use splitting::{add_period, give_schedules, renamed_variables, split_variable};
pub use timetable::{Role, Timetable};

pub(super) use following::follow_schedules;
pub(super) use splitting::extend_schedules;

use gwm::model::{Project, RateUnit, Relation, Sum};

use super::{Checked, names};
use crate::wording::{self, Unit};

/// The unit of caps: the volume that goes with the project's unit of rate.
pub fn volume_unit(project: &Project) -> Unit {
    use RateUnit::*;
    let (symbol, rate, seconds) = match project.management.rate_unit {
        ModelUnits => ("", ModelUnits, 0.0),
        GallonsPerMinute | GallonsPerDay | MillionGallonsPerDay => ("Mgal", MillionGallonsPerDay, 86_400.0),
        AcreFeetPerYear => ("ac-ft", AcreFeetPerYear, 365.25 * 86_400.0),
        CubicFeetPerSecond | CubicFeetPerDay => ("ft³", CubicFeetPerSecond, 1.0),
        MegalitresPerDay => ("ML", MegalitresPerDay, 86_400.0),
        LitresPerSecond | LitresPerMinute | CubicMetresPerSecond | CubicMetresPerHour | CubicMetresPerDay => {
            ("m³", CubicMetresPerSecond, 1.0)
        }
    };
    let own = wording::volume_unit(&project.flow);
    match rate.factor(&project.flow).zip(project.flow.time_unit.seconds()) {
        Some((factor, time)) if rate != ModelUnits && symbol != own => {
            let mut unit = Unit::from(symbol);
            unit.size = factor * seconds / time;
            unit
        }
        _ => own.as_str().into(),
    }
}

/// Asks that all withdrawal wells and imports together supply at least `demands[period]`; none lifts that demand.
pub fn set_demands(project: &mut Project, demands: &[Option<f64>]) -> Checked {
    let bounds: Vec<_> =
        demands.iter().enumerate().map(|(period, &rate)| (Role::Demand(period), rate)).collect();
    set_bounds(project, &bounds)
}

/// Gives each role a sum with this bound, or takes its sum away. Wells count as in [`Timetable::wells`].
pub fn set_bounds(project: &mut Project, bounds: &[(Role, Option<f64>)]) -> Checked {
    for index in place_bounds(project, bounds)?.into_iter().rev() {
        project.management.sums.remove(index);
    }
    Ok(())
}

/// As [`set_bounds`], but leaves it to the caller to remove the sums that it returns, ascending.
pub(super) fn place_bounds(project: &mut Project, bounds: &[(Role, Option<f64>)]) -> Checked<Vec<usize>> {
    let mut table = Timetable::of(project);
    let mut is_lifted = Vec::new();
    for &(role, bound) in bounds {
        let index = match (table.sum(role), bound) {
            (None, None) => continue,
            (Some(index), _) if Some(project.management.sums[index].bound) == bound => continue,
            (Some(index), _) => {
                // The other periods or years that it stands for keep what they have.
                for place in 0..table.roles.len() {
                    let (other, sum) = table.roles[place];
                    if sum == index && other != role {
                        let copy = project.management.sums[index].clone();
                        table.roles[place].1 = table.add_sum(project, other, copy);
                        project.management.sums[index].name = String::new();
                    }
                }
                if project.management.sums[index].name.is_empty() {
                    project.management.sums[index].name = table.sum_name(project, role);
                }
                index
            }
            (None, Some(bound)) => {
                let terms = table.terms(project, role, true);
                if terms.is_empty() {
                    return Err(format!("No well can run in {}.", table.when(role)));
                }
                let relation =
                    if matches!(role, Role::Demand(_)) { Relation::AtLeast } else { Relation::AtMost };
                let index = table.add_sum(
                    project,
                    role,
                    Sum { name: String::new(), terms, relation, bound, is_locked: false },
                );
                table.roles.push((role, index));
                index
            }
        };
        is_lifted.resize(project.management.sums.len(), false);
        is_lifted[index] = bound.is_none();
        project.management.sums[index].bound = bound.unwrap_or_default();
    }
    Ok((0..is_lifted.len()).filter(|&index| is_lifted[index]).collect())
}

impl Timetable {
    fn sum_name(&self, project: &Project, role: Role) -> String {
        let is_alone = project.flow.periods.len() == 1;
        let (stem, suffix) = match role {
            Role::Demand(_) if is_alone => (timetable::DEMAND, String::new()),
            Role::Demand(period) => (timetable::DEMAND, format!(".{}", period + 1)),
            Role::MostSupply(period) => ("most", format!(".{}", period + 1)),
            Role::Cap { well, year } => {
                (well.map_or(timetable::CAP, |well| &self.wells[well].name), format!(".y{}", year + 1))
            }
        };
        names::unused(&project.management, stem, &suffix)
    }

    /// Names it for its role, and returns its place.
    fn add_sum(&self, project: &mut Project, role: Role, sum: Sum) -> usize {
        let name = self.sum_name(project, role);
        project.management.sums.push(Sum { name, ..sum });
        project.management.sums.len() - 1
    }
}
