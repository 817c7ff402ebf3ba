//! Features as wells and limits.

use gwm::model::{AreaKind, Cell, Direction, Item, Limit, Management, Measure, Relation};

use super::job::Job;
use crate::editor::draft::Draft;
use crate::editor::guide::naming::Namer;
use crate::editor::placing::check_site;
use crate::editor::{Checked, LimitKind, Setting, names};
use crate::plan::Plan;
use crate::wording;

/// Of wells, or of limits in all their periods, from one file.
const MOST_ITEMS: usize = 2000;
const NOT_FREE: &str = "In cells that are inactive, or whose head is constant";

fn check_count(count: usize, noun: &str) -> Checked {
    match count {
        ..=MOST_ITEMS => Ok(()),
        _ => Err(format!(
            "That would be {}, and {MOST_ITEMS} is the most from one file.",
            wording::count(count, noun)
        )),
    }
}

/// What GWM's files can hold of a feature's name, or else the next name with `prefix`.
fn stem(problem: &Management, name: &str, prefix: &str) -> String {
    Some(Namer::legal(name))
        .filter(|name| !name.is_empty())
        .unwrap_or_else(|| names::numbered(problem, prefix))
}

pub(super) fn wells(job: &mut Job, draft: &mut Draft) -> Checked<Vec<Item>> {
    let level = job.level(true);
    let direction =
        [Direction::Withdrawal, Direction::Injection][job.choice("They", &["withdraw", "inject"])];
    let scope = job.scope(level, true)?;
    let [maxima, costs] = [Setting::MaximumRate, Setting::Cost].map(|setting| job.setting(setting, &scope));
    let (maxima, costs, plan) = (maxima?, costs?, Plan::new(job.flow, level));
    let (mut sites, mut unusable) = (Vec::new(), Vec::new());
    for (index, feature) in job.chosen.iter().enumerate() {
        for cell in feature.footprint.cells(&plan) {
            match check_site(job.flow, cell) {
                Ok(()) => sites.push((index, cell)),
                Err(_) => unusable.push(feature.title()),
            }
        }
    }
    check_count(sites.len(), "well")?;
    job.show(&plan, sites.iter().map(|site| site.1));
    job.leave_out(&unusable, sites.len() + unusable.len(), NOT_FREE)?;
    job.form.say(&format!("It adds {}.", wording::count(sites.len(), "well")));
    let mut pen = scope.pen();
    pen.options.direction = direction;
    let add = |(index, cell): (usize, Cell)| {
        pen.set(Setting::MaximumRate, maxima[index], job.flow);
        pen.set(Setting::Cost, costs[index], job.flow);
        let problem = draft.problem();
        let name = names::unused(problem, &stem(problem, job.chosen[index].name, "Q"), "");
        let item = draft.add_well(cell, &pen)?;
        if let Some(well) = draft.problem().flow_variables.last_mut() {
            (well.name, well.periods) = (name, scope.periods.clone());
        }
        Ok(item)
    };
    sites.into_iter().map(add).collect()
}

/// Each feature is one limit, which holds in all of its cells.
pub(super) fn limits(job: &mut Job, draft: &mut Draft, kind: LimitKind) -> Checked<Vec<Item>> {
    let level = job.level(true);
    let relation = [Relation::AtMost, Relation::AtLeast][job.choice("It must be", &["at most", "at least"])];
    let scope = job.scope(level, true)?;
    let (bounds, plan) = (job.setting(Setting::Bound(kind), &scope), Plan::new(job.flow, level));
    check_count(job.chosen.len() * scope.periods.len(), "limit")?;
    let (mut measures, mut unusable, mut passed_over) = (Vec::new(), Vec::new(), 0);
    for (index, feature) in job.chosen.iter().enumerate() {
        let (cells, fixed): (Vec<Cell>, Vec<Cell>) =
            feature.footprint.cells(&plan).into_iter().partition(|&cell| check_site(job.flow, cell).is_ok());
        passed_over += if cells.is_empty() { 0 } else { fixed.len() };
        match (kind, &cells[..]) {
            (_, []) => unusable.push(feature.title()),
            (LimitKind::Head, &[cell]) => measures.push((index, Measure::Head { cell })),
            (LimitKind::Head, _) => measures.push((index, Measure::area(AreaKind::Head, cells))),
            (_, &[cell]) => measures.push((index, Measure::Drawdown { cell })),
            _ => measures.push((index, Measure::area(AreaKind::Drawdown, cells))),
        }
    }
    let cells: Vec<Cell> = measures.iter().flat_map(|(_, measure)| measure.cells()).collect();
    job.show(&plan, cells.iter().copied());
    let bounds = bounds?;
    job.leave_out(&unusable, job.chosen.len(), NOT_FREE)?;
    let count = wording::count(measures.len() * scope.periods.len(), "limit");
    job.form.say(&format!("It adds {count}, held in {}.", wording::count(cells.len(), "cell")));
    if passed_over > 0 {
        draft.remark(format!(
            "Left out of the limits, as inactive or of constant head: {}.",
            wording::count(passed_over, "cell")
        ));
    }
    let (problem, mut added) = (draft.problem(), Vec::new());
    for (index, measure) in measures {
        let stem = stem(problem, job.chosen[index].name, kind.name_prefix());
        for &period in &scope.periods {
            let name = if scope.periods.len() > 1 {
                names::for_period(problem, &stem, period)
            } else {
                names::unused(problem, &stem, "")
            };
            added.push(Item::Limit(problem.limits.len()));
            problem.limits.push(Limit::new(name, measure.clone(), relation, bounds[index], period));
        }
    }
    Ok(added)
}
