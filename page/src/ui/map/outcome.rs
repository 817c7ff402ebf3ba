//! The results on show, as the map's markers ask for them.

use std::collections::HashSet;
use std::sync::Arc;

use gwm::manage::{AreaResult, ConstraintState};
use gwm::model::{Item, Limit};
use leptos::prelude::*;
use workbench::plot::{Outcome, state_at};

use crate::results::{Plan, Results, Solved, Source};

pub struct Shown {
    plan: Option<Arc<Plan>>,
    /// Only if it is the plan on show.
    solved: Option<Arc<Solved>>,
    conflict: HashSet<String>,
}

impl Shown {
    pub fn read(results: Results) -> Self {
        let plan = results.plan.get();
        let solved =
            results.solved.get().filter(|_| plan.as_ref().is_none_or(|plan| plan.source == Source::Solution));
        let members = solved.iter().flat_map(|solved| &solved.solution.conflict);
        let members = members.flat_map(|conflict| conflict.constraints.iter().chain(&conflict.maximums));
        Self { conflict: members.map(|member| member.name.clone()).collect(), plan, solved }
    }
}

impl Outcome for Shown {
    fn rate(&self, well: &str) -> Option<f64> {
        self.plan.as_ref()?.value(well)
    }

    fn standing(&self, limit: &Limit) -> Option<(ConstraintState, f64)> {
        match &self.solved {
            Some(solved) => solved.constraint(&limit.name).map(|result| (result.state, result.shadow_price)),
            None => Some((state_at(limit, self.plan.as_ref()?.level(&limit.name)?), 0.0)),
        }
    }

    fn area(&self, limit: &Limit) -> Option<&AreaResult> {
        let solved = self.solved.as_ref()?;
        let Item::Limit(index) = solved.constraint(&limit.name)?.item else { return None };
        solved.solution.area(index)
    }

    fn in_conflict(&self, name: &str) -> bool {
        self.conflict.contains(name)
    }
}
