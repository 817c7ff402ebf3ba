//! What a result says of wells and limits, and where its tight limits are.

use std::collections::BTreeMap;

use gwm::manage::{AreaResult, ConstraintState};
use gwm::model::{Limit, Project};

use super::Level;

/// What a result says of the wells and limits, which it knows by name.
pub trait Outcome {
    fn rate(&self, well: &str) -> Option<f64>;
    /// Its state and shadow price.
    fn standing(&self, limit: &Limit) -> Option<(ConstraintState, f64)>;
    fn in_conflict(&self, name: &str) -> bool;

    /// Where a limit over an area is tight, if that is known.
    fn area(&self, _limit: &Limit) -> Option<&AreaResult> {
        None
    }
}

/// The state of a limit whose simulated value is `level`, for a plan that has no prices yet.
pub fn state_at(limit: &Limit, level: f64) -> ConstraintState {
    let (slack, rounding) = (limit.relation.slack(level, limit.bound), (1e-4 * limit.bound.abs()).max(1e-7));
    match slack {
        _ if slack > rounding => ConstraintState::Slack,
        _ if slack >= -rounding => ConstraintState::Binding,
        _ => ConstraintState::Broken,
    }
}

/// The broken limits of one layer and period, or its binding ones if none is broken.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tight {
    pub level: Level,
    pub period: usize,
    pub state: ConstraintState,
    pub count: usize,
}

/// The next layer and period, going round, with binding or broken limits that the map of `level` and
/// `period` does not show.
pub fn tight_elsewhere(
    project: &Project,
    outcome: &dyn Outcome,
    level: Level,
    period: usize,
) -> Option<Tight> {
    let mut places: BTreeMap<(usize, Level), Vec<ConstraintState>> = BTreeMap::new();
    for limit in &project.management.limits {
        let cells = outcome.area(limit).map_or(&limit.measure, |area| &area.worst.measure).cells();
        let home = if cells.iter().any(|cell| level.shows(&project.flow, *cell)) {
            level
        } else {
            cells.first().map_or(level, |&cell| Level::of(&project.flow, cell))
        };
        let state =
            outcome.standing(limit).map(|(state, _)| state).filter(|&state| state != ConstraintState::Slack);
        if let Some(state) = state.filter(|_| (home, limit.period) != (level, period)) {
            places.entry((limit.period, home)).or_default().push(state);
        }
    }
    let (&(period, level), states) = places.range((period, level)..).next().or(places.first_key_value())?;
    let state = if states.contains(&ConstraintState::Broken) {
        ConstraintState::Broken
    } else {
        ConstraintState::Binding
    };
    Some(Tight { level, period, state, count: states.iter().filter(|&&found| found == state).count() })
}
