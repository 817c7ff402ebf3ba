//! What was asked.

use std::collections::BTreeMap;

use super::html::Document;
use super::phrases::{self, agreeing, capitalized, names};
use crate::model::{Direction, ExternalKind, Goal, Measure, Project, Weighting};
use crate::reports::Study;
use crate::reports::labels::{CURRENCIES, objective_unit};
use crate::reports::study::PlacedLimit;
use crate::reports::wording::Unit;
use crate::reports::wording::count;

/// More areas or sums than this are not each named.
const MOST_APART: usize = 4;

pub fn write(document: &mut Document, study: &Study) {
    let management = &study.project.management;
    document.section("The question");
    study.project.description.split("\n\n").for_each(|paragraph| document.paragraph(paragraph));
    let wells = study.wells.iter().filter(|well| well.is_available()).count();
    let conditions = conditions(study);
    let within = match management.constraints().count() {
        0 => "",
        limits => agreeing(limits, ", within this limit", ", within these limits"),
    };
    let question = if management.variables().next().is_none() {
        "No well is managed, so this memo shows only how the model behaves as it stands.".into()
    } else {
        let best = if management.objective.goal == Goal::Minimize { "least" } else { "greatest" };
        let which =
            if management.binary_variables.is_empty() { "At" } else { "Which sites should be built, and at" };
        let choice = match wells {
            0 => "What plan gives".into(),
            _ => format!(
                "{which} what {} should {} be pumped for",
                agreeing(wells, "rate", "rates"),
                count(wells, "candidate well")
            ),
        };
        format!("{choice} the {best} {}{within}?", aim(study.project))
    };
    document.lead(&question);
    document.list(&conditions);
}

/// What the objective is, as far as its terms tell.
pub fn aim(project: &Project) -> &'static str {
    let management = &project.management;
    let objective = &management.objective;
    let mut unlabelled = project.clone();
    unlabelled.management.objective.unit.clear();
    let own_unit = objective_unit(&unlabelled);
    let is_supply = |kind| matches!(kind, ExternalKind::Import | ExternalKind::Export);
    let prices_water = objective_unit(project).is_empty()
        && management.state_variables.iter().all(|state| state.cost == 0.0)
        && management.external_variables.iter().all(|other| other.cost == 0.0 || is_supply(other.kind));
    if prices_water || CURRENCIES.contains(&&*objective.unit) || management.pays_for_energy() {
        return if objective.goal == Goal::Minimize { "cost" } else { "net benefit" };
    }
    let counts = |withdrawal: f64, injection: f64| {
        let wells = management.flow_variables.iter();
        let weight = |direction| if direction == Direction::Withdrawal { withdrawal } else { injection };
        !management.flow_variables.is_empty()
            && wells.into_iter().all(|well| well.cost == weight(well.direction))
    };
    let words = match () {
        _ if own_unit.is_empty() || own_unit != objective_unit(project) => return "value of the objective",
        _ if counts(1.0, 1.0) => ["volume pumped", "sum of rates"],
        _ if counts(1.0, 0.0) => ["volume withdrawn", "sum of withdrawals"],
        _ if counts(1.0, -1.0) => ["net volume withdrawn", "net withdrawal"],
        _ => return "value of the objective",
    };
    words[usize::from(objective.weighting == Weighting::None)]
}

/// One for each kind of limit.
fn conditions(study: &Study) -> Vec<String> {
    let project = study.project;
    let areas = study.limits.iter().filter(|placed| placed.limit.measure.is_area()).count();
    let mut kinds = BTreeMap::<_, Vec<&PlacedLimit>>::new();
    for placed in &study.limits {
        let (limit, is_area) = (placed.limit, placed.limit.measure.is_area());
        let apart = (is_area && areas <= MOST_APART).then_some(placed.item);
        kinds
            .entry((!is_area, apart, subject(&limit.measure), limit.relation.words()))
            .or_default()
            .push(placed);
    }
    let condition = |((_, _, subject, relation), like): (_, Vec<&PlacedLimit>)| {
        let bounds = like.iter().map(|placed| Unit::of(project, placed.item).shown(placed.limit.bound));
        let bounds = phrases::span(bounds, &Unit::of(project, like[0].item).symbol);
        let extent = match (&like[..], &like[0].limit.measure) {
            ([only], Measure::Area { kind, cells }) if kind.is_on_edge() => {
                format!("all around {} ({})", only.limit.name, count(cells.len(), "cell"))
            }
            ([only], Measure::Area { cells, .. }) => {
                format!("everywhere in {} ({})", only.limit.name, count(cells.len(), "cell"))
            }
            ([only], _) => format!("at {}", only.limit.name),
            (_, Measure::Area { .. }) => format!("({}, each over an area)", count(like.len(), "limit")),
            _ => format!("({})", count(like.len(), "limit")),
        };
        format!("{} must be {relation} {bounds} {extent}.", capitalized(subject))
    };
    let sums = &project.management.sums;
    let totals = (!sums.is_empty()).then(|| {
        let named = match sums.len() {
            ..=MOST_APART => format!(": {}", names(sums.iter().map(|sum| &*sum.name))),
            _ => String::new(),
        };
        let verb = agreeing(sums.len(), "is on a total", "are on totals");
        format!("{} {verb} of rates or other choices{named}.", count(sums.len(), "limit"))
    });
    kinds.into_iter().map(condition).chain(totals).collect()
}

pub fn subject(measure: &Measure) -> &'static str {
    match measure {
        Measure::Depletion { .. } => "streamflow depletion",
        Measure::BoundaryDepletion { .. } => "river and drain depletion",
        Measure::Leakage { .. } => "leakage from the stream",
        _ => measure.label(),
    }
}
