//! The water budget, and where the plan's water comes from.

use super::html::{Column, Document, Fit};
use super::phrases::{decimals, fixed};
use crate::flow::{BudgetKind, Simulation};
use crate::reports::Study;
use crate::reports::wording::Unit;
use crate::reports::wording::list;

/// A smaller share of the pumping is not named as a source of it.
const LEAST_SHARE: f64 = 0.005;

/// Each term's mean rates in and out, over the whole simulation.
fn mean_rates(simulation: &Simulation) -> Vec<(BudgetKind, [f64; 2])> {
    let Some(end) = simulation.periods.last() else { return Vec::new() };
    let rates = end.budget.iter().map(|term| match end.time > 0.0 {
        true => (term.kind, [term.volume_in / end.time, term.volume_out / end.time]),
        false => (term.kind, [term.inflow, term.outflow]),
    });
    rates.collect()
}

/// The largest difference of inflow and outflow at the end of any period, in percent of their mean.
pub fn discrepancy(simulation: &Simulation) -> f64 {
    let of_period = |budget: &[crate::flow::BudgetTerm]| crate::flow::discrepancy(budget).abs();
    simulation.periods.iter().map(|state| of_period(&state.budget)).fold(0.0, f64::max)
}

pub fn write(document: &mut Document, study: &Study) {
    let project = study.project;
    let Some(mut terms) = study.shown().map(mean_rates) else { return };
    let is_compared = study.simulation.is_some() && study.wells.iter().any(|well| well.is_used());
    let before = study.reference.filter(|_| is_compared).map(mean_rates);
    let net_before = |kind| {
        let found = before.as_ref()?.iter().find(|term| term.0 == kind);
        Some(found.map_or(0.0, |(_, [inflow, outflow])| inflow - outflow))
    };
    terms.retain(|&(kind, rates)| rates != [0.0; 2] || net_before(kind).is_some_and(|net| net != 0.0));
    if terms.is_empty() {
        return;
    }
    let row = |&(kind, [inflow, outflow]): &(BudgetKind, [f64; 2])| {
        let before = net_before(kind).unwrap_or(f64::NAN);
        [inflow, outflow, inflow - outflow, before, inflow - outflow - before]
            .map(|rate| Unit::rate(project).shown(rate))
    };
    let mut rows: Vec<[f64; 5]> = terms.iter().map(row).collect();
    rows.push(std::array::from_fn(|column| rows.iter().map(|row| row[column]).sum()));

    document.section("The water budget");
    let is_transient =
        project.flow.periods.iter().any(|period| !period.steady) || project.flow.periods.len() > 1;
    let changes: Vec<_> = terms.iter().zip(&rows).map(|(term, row)| (term.0, row[4])).collect();
    document.lead(&format!(
        "{} into and out of the aquifer{}, {}. {}",
        if is_transient { "Mean flows" } else { "Flows" },
        if is_transient { " over the whole simulation" } else { "" },
        if study.simulation.is_some() { "as simulated" } else { study.reference_words() },
        sources(&changes).unwrap_or_default()
    ));
    let (decimals, unit) = (decimals(rows.iter().flatten().copied()), Unit::rate(project).symbol);
    let labels = terms.iter().map(|term| term.0.names().title.into()).chain(["Total".into()]);
    let reference = format!("Net {}", study.reference_words());
    let figures =
        ["In", "Out", "Net", &reference, "Change"].into_iter().enumerate().map(|(column, heading)| {
            Column::new(Fit::Figures, heading, rows.iter().map(|row| fixed(row[column], decimals)))
                .in_unit(&unit)
        });
    document.table([Column::new(Fit::Label, "Term", labels)].into_iter().chain(figures).collect(), 1);
    if terms.iter().any(|term| term.0 == BudgetKind::Storage) {
        document.note("Water that is released from storage counts as flowing in, and water that is stored as flowing out.");
    }
}

/// Each term's share of the net pumping, as a sentence.
fn sources(changes: &[(BudgetKind, f64)]) -> Option<String> {
    let pumped = changes.iter().find(|change| change.0 == BudgetKind::ManagedWells)?.1;
    let others = changes.iter().filter(|change| change.0 != BudgetKind::ManagedWells);
    let mut shares: Vec<_> = others.map(|&(kind, change)| (kind, -change / pumped)).collect();
    // Shares mean nothing where terms offset each other, as when all that is taken is put back.
    if !shares.iter().all(|share| (-LEAST_SHARE..=1.0 + LEAST_SHARE).contains(&share.1)) {
        return None;
    }
    shares.retain(|share| share.1 >= LEAST_SHARE);
    shares.sort_by(|a, b| b.1.total_cmp(&a.1));
    let part = |&(kind, share): &(BudgetKind, f64)| {
        let name = match kind {
            BudgetKind::ConstantHead => "constant-head boundaries".into(),
            BudgetKind::Package(kind) => kind.labels().whole.into(),
            _ => kind.names().title.to_lowercase(),
        };
        format!("{name} ({:.0}%)", 100.0 * share)
    };
    let parts: Vec<String> = shares.iter().map(part).collect();
    let parts = list(&parts.iter().map(String::as_str).collect::<Vec<_>>(), parts.len());
    let what = if pumped < 0.0 {
        "takes comes from, or no longer goes to,"
    } else {
        "adds goes to, or no longer comes from,"
    };
    (!shares.is_empty()).then(|| format!("The water that the plan {what} {parts}."))
}
