//! The limits that conflict, are broken, bind, or have room.

use std::collections::BTreeSet;

use super::html::{Column, Document, Fit};
use super::phrases::{self, MOST_NAMED, MOST_ROWS, agreeing, capitalized};
use super::question::{aim, subject};
use crate::manage::{Conflict, ConstraintResult, VariableResult};
use crate::model::{Item, Measure};
use crate::reports::Study;
use crate::reports::study::Standing;
use crate::reports::wording::Unit;
use crate::reports::wording::{self, count};

/// A limit with less than this share of its bound to spare has no room to speak of.
const JUST_MET: f64 = 1e-6;

pub fn write(document: &mut Document, study: &Study) {
    if let Some(conflict) = &study.solution.conflict {
        return conflicting(document, study, conflict);
    }
    let results = &study.solution.constraints;
    let of =
        |standing| -> Vec<_> { results.iter().filter(|result| Standing::of(result) == standing).collect() };
    let [broken, binding, slack] = [Standing::Broken, Standing::Binding, Standing::Slack].map(of);
    let is_priced = |result: &&VariableResult| {
        study.has_prices()
            && result.value != 0.0
            && (result.maximum_price != 0.0 || result.minimum_price != 0.0)
    };
    let held: Vec<_> = study.solution.variables.iter().filter(is_priced).collect();
    if broken.len() + binding.len() + slack.len() + held.len() == 0 {
        return;
    }
    document.section(if study.has_prices() { "The limits, and what they cost" } else { "The limits" });
    let project = study.project;
    if study.is_tuned() {
        document.paragraph(
            "Each value here is that of the worst realization among those in which the plan is to hold, and each \
             price is summed over them.",
        );
    }
    let distance = |result: &ConstraintResult| result.simulated.map(|value| (value - result.bound).abs());
    let amount = |result: &ConstraintResult, value: Option<f64>| {
        value.map_or("dry".into(), |value| Unit::of(project, result.item).amount(value))
    };
    let simulated = |result: &ConstraintResult| amount(result, result.simulated);
    let apart = |result: &ConstraintResult| amount(result, distance(result));

    if !broken.is_empty() {
        document.subsection("Broken limits");
        let broken = ranked(study, broken, |result| -distance(result).unwrap_or(f64::INFINITY));
        table(
            document,
            study,
            &broken,
            &[(Fit::Figures, "Simulated", &simulated), (Fit::Figures, "Missed by", &apart)],
        );
    }
    if !binding.is_empty() && study.has_prices() {
        document.lead(&format!(
            "A limit binds when the plan meets it with nothing to spare. Its price is what a change of that limit alone \
             would do to the {}, with the plan adjusted to suit{}. {}",
            aim(project),
            if project.management.binary_variables.is_empty() { "" } else { " and the same sites built" },
            match project.is_linear() && !project.management.pays_for_energy() {
                true => "It holds over the range given.",
                false => "As the problem is not linear, it holds only for small changes, even within a range.",
            }
        ));
        let binding = ranked(study, binding, |result| -result.shadow_price.abs());
        let worth = |result: &ConstraintResult| price(study, result);
        table(document, study, &binding, &[(Fit::Words, "Price", &worth)]);
    } else if !binding.is_empty() {
        document.subsection("Limits that are just met");
        table(document, study, &binding, &[(Fit::Figures, "Simulated", &simulated)]);
    }
    if !held.is_empty() {
        document.subsection("Rates that are held by their own bounds");
        let row = |result: &&VariableResult| {
            let value = Unit::of(project, result.item).amount(result.value);
            [result.name.clone(), value, wording::variable_sentence(project, result)]
        };
        let rows: Vec<_> = held.iter().take(MOST_ROWS).map(row).collect();
        document.table(
            Column::of_rows([(Fit::Label, "Name"), (Fit::Figures, "Value"), (Fit::Words, "Price")], &rows),
            0,
        );
        document.note(&phrases::rest(held.len()));
    }
    let (met, slack): (Vec<_>, Vec<_>) =
        slack.into_iter().partition(|result| distance(result) <= Some(JUST_MET * result.bound.abs()));
    if !met.is_empty() {
        let worth = if study.has_prices() { ", though easing one alone gains nothing" } else { "" };
        let met = phrases::names(met.iter().map(|result| &*result.name));
        document.paragraph(&format!("Also just met{worth}: {met}."));
    }
    if !slack.is_empty() {
        document.subsection("Limits with room to spare");
        let mut slack = ranked(study, slack, |result| distance(result).unwrap_or(f64::INFINITY));
        if slack.len() > 2 * MOST_NAMED {
            document.lead(&format!(
                "{} have room to spare. These are the tightest of each kind.",
                count(slack.len(), "limit")
            ));
            let kinds: Vec<_> = slack.chunk_by(|a, b| kind(study, a.item) == kind(study, b.item)).collect();
            let each = MOST_NAMED.div_ceil(kinds.len());
            slack = kinds.iter().flat_map(|like| like.iter().take(each).copied()).collect();
        }
        table(
            document,
            study,
            &slack,
            &[(Fit::Figures, "Simulated", &simulated), (Fit::Figures, "To spare", &apart)],
        );
    }
}

fn price(study: &Study, result: &ConstraintResult) -> String {
    if result.shadow_price == 0.0 {
        return "Easing it alone gains nothing.".into();
    }
    let unit = Unit::of(study.project, result.item);
    // The price of a whole unit of gradient would be that of a change a thousand times the limit.
    let (mut step, size) = (unit.clone(), unit.shown(result.bound).abs());
    if size > 0.0 && size < 0.1 {
        let part = 10f64.powf(size.log10().floor() - 1.0);
        (step.symbol, step.size) = (wording::amount(part, &unit.symbol), part * unit.size);
    }
    let holds = result.range.as_ref().map(|range| format!(", {}", wording::range(range, &unit)));
    format!(
        "Raising it {}{}.",
        wording::worth(study.project, result.shadow_price, &step),
        holds.unwrap_or_default()
    )
}

/// Only limits of one kind can be compared.
fn kind(study: &Study, item: Item) -> (bool, &'static str, String) {
    let unit = Unit::of(study.project, item).symbol;
    match item {
        Item::Limit(index) => (false, study.limits[index].limit.measure.label(), unit),
        _ => (true, "", unit),
    }
}

/// By kind, and then by `rank`, the least first.
fn ranked<'a>(
    study: &Study,
    results: Vec<&'a ConstraintResult>,
    rank: impl Fn(&ConstraintResult) -> f64,
) -> Vec<&'a ConstraintResult> {
    let mut keyed: Vec<_> =
        results.into_iter().map(|result| (kind(study, result.item), rank(result), result)).collect();
    keyed.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
    keyed.into_iter().map(|(_, _, result)| result).collect()
}

type Finding<'a> = (Fit, &'a str, &'a dyn Fn(&ConstraintResult) -> String);

fn table(document: &mut Document, study: &Study, all: &[&ConstraintResult], findings: &[Finding]) {
    // Every kind keeps its place in a table that is cut short.
    let kinds: Vec<_> = all.chunk_by(|a, b| kind(study, a.item) == kind(study, b.item)).collect();
    let each = if all.len() > MOST_ROWS { MOST_ROWS.div_ceil(kinds.len()) } else { MOST_ROWS };
    let listed: Vec<_> = kinds.iter().flat_map(|like| like.iter().take(each)).collect();
    let mut columns = described(study, listed.iter().map(|result| (result.item, &*result.name)));
    for (fit, heading, cell) in findings {
        columns.push(Column::new(*fit, heading, listed.iter().map(|result| cell(result))));
    }
    document.table(columns, 0);
    if listed.len() < all.len() {
        document.note(&format!(
            "These come first of {}. The workbook lists them all.",
            count(all.len(), "such limit")
        ));
    }
}

/// Each one's name, what it asks, and where and when.
pub fn described<'a>(study: &Study, items: impl Iterator<Item = (Item, &'a str)>) -> Vec<Column> {
    let project = study.project;
    let row = |(item, name): (Item, &str)| {
        let (what, kind, bound, is_locked, period) = match item {
            Item::Limit(index) => {
                let limit = study.limits[index].limit;
                (subject(&limit.measure), limit.relation, limit.bound, limit.is_locked, Some(limit.period))
            }
            Item::Sum(index) => {
                let sum = &project.management.sums[index];
                ("total", sum.relation, sum.bound, sum.is_locked, None)
            }
            _ => return [name.into(), String::new(), String::new(), String::new()],
        };
        let bound = Unit::of(project, item).amount(bound).replace(' ', "\u{a0}");
        let asks = format!(
            "{} {} {bound}{}",
            capitalized(what),
            kind.words(),
            if is_locked { " (locked)" } else { "" }
        );
        let when = period.filter(|_| project.flow.periods.len() > 1).map(|period| study.period_name(period));
        [name.into(), asks, place(study, item), capitalized(&when.unwrap_or_default())]
    };
    let headings =
        [(Fit::Label, "Limit"), (Fit::Words, "Requires"), (Fit::Label, "Applies to"), (Fit::Label, "When")];
    Column::of_rows(headings, &items.map(row).collect::<Vec<_>>())
}

fn place(study: &Study, item: Item) -> String {
    let project = study.project;
    let placed = match item {
        Item::Limit(index) => &study.limits[index],
        Item::Sum(index) => {
            let terms = project.management.sums[index].terms.iter().map(|term| &*term.variable);
            let terms = Vec::from_iter(terms);
            return wording::list(&terms, if terms.len() == 3 { 3 } else { 2 });
        }
        _ => return String::new(),
    };
    let layers = Vec::from_iter(placed.cells.iter().map(|cell| cell.layer).collect::<BTreeSet<_>>());
    let layers = match project.flow.layers() {
        1 => String::new(),
        _ => format!(", {}\u{a0}{}", agreeing(layers.len(), "layer", "layers"), phrases::runs(&layers)),
    };
    match (&placed.limit.measure, placed.limit.measure.reach(), placed.cells.first()) {
        (Measure::WellHead { bore }, ..) => format!("In {bore}"),
        (_, Some(reach), _) => format!("Segment {}, reach {}", reach.segment + 1, reach.reach + 1),
        _ if placed.is_area() => {
            let tight = match placed.tight_cells.len() {
                0 => String::new(),
                cells => format!("; {} in {}", placed.standing.word(), wording::number(cells as f64)),
            };
            format!("{}{layers}{tight}", count(placed.cells.len(), "cell"))
        }
        (_, _, Some(&cell)) => {
            let [east, north] =
                phrases::coordinates(project, study.plan.narrowest())(study.plan.centre(cell));
            format!("{east}\u{a0}E, {north}\u{a0}N{layers}")
        }
        _ => String::new(),
    }
}

fn conflicting(document: &mut Document, study: &Study, conflict: &Conflict) {
    document.section("The limits in conflict");
    let members = &conflict.constraints;
    if members.len() > 1 {
        document.lead("These cannot hold together.");
    }
    document
        .table(described(study, members.iter().take(MOST_ROWS).map(|named| (named.item, &*named.name))), 0);
    if members.len() > MOST_ROWS {
        document.note(&format!("The GWM report lists {} more.", members.len() - MOST_ROWS));
    }
    if !conflict.relaxation.is_empty() {
        document.subsection("The least change that allows a plan");
        let changes = conflict.relaxation.iter().take(MOST_ROWS);
        document
            .list(&Vec::from_iter(changes.map(|change| wording::relaxation(study.project, change) + ".")));
        let more = conflict.relaxation.len().saturating_sub(MOST_ROWS);
        let rest = if more > 0 { format!("The GWM report lists {more} more. ") } else { String::new() };
        let together = agreeing(conflict.relaxation.len(), "", "The changes are to be made together. ");
        document.note(&format!("{rest}{together}The changed problem was not solved or simulated."));
    }
}
