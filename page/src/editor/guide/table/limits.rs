//! Rows as limits on heads and drawdowns.

use gwm::model::{Item, Limit, Measure, Relation};

use super::roles::{Role, Words};
use super::{Named, Table};
use crate::editor::guide::naming::Namer;
use crate::editor::guide::{Change, Form};
use crate::editor::{Checked, parse};
use crate::wording;

/// Rows times their periods.
const MOST_LIMITS: usize = 50_000;

pub const ROLES: &[Role] = {
    use Role::*;
    &[Name, X, Y, Row, Column, Layer, ScreenTop, ScreenBottom, Ground, Bound, Kind, Relation, Period]
};

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Head,
    Drawdown,
    DepthToWater,
}

fn kind(text: &str) -> Option<Kind> {
    let words = Words::of(text);
    match () {
        () if words.has("drawdown") => Some(Kind::Drawdown),
        () if words.is_depth() == Some(true) => Some(Kind::DepthToWater),
        () => (words.has("head") || words.is_depth() == Some(false)).then_some(Kind::Head),
    }
}

fn relation(text: &str) -> Option<Relation> {
    let words = Words::of(text);
    let at_most = text.contains(['<', '≤']) || words.has("max maximum most le highest greatest upper");
    let at_least = text.contains(['>', '≥']) || words.has("min minimum least ge lowest lower");
    (at_most != at_least).then_some(if at_most { Relation::AtMost } else { Relation::AtLeast })
}

pub fn guide(table: &Table, form: &mut Form) -> Checked<Change> {
    let Table { project, columns, places } = *table;
    let (flow, heading) = (&*project.flow, columns.heading(Role::Bound));
    let common_kind = match kind(heading) {
        None if !columns.has(Role::Kind) => {
            let chosen = form.question("The limits are on", &["Head", "Drawdown", "Depth to water"])?;
            Some([Kind::Head, Kind::Drawdown, Kind::DepthToWater][chosen])
        }
        known => known,
    };
    let common_relation = match relation(heading) {
        None if !columns.has(Role::Relation) => Some(
            [Relation::AtMost, Relation::AtLeast][form.question("It must be", &["At most", "At least"])?],
        ),
        known => known,
    };
    if common_kind == Some(Kind::DepthToWater) && !columns.has(Role::Ground) {
        form.warn(
            "No column gives the ground level, so the depth to water is taken from the top of the model.",
        );
    }
    let limits = table.read(form, "limit", |record, cells| {
        let kind = columns.read(record, Role::Kind, |text| {
            kind(text).or(common_kind).ok_or_else(|| format!("“{text}” is neither head nor drawdown."))
        })?;
        let relation = columns.read(record, Role::Relation, |text| {
            relation(text)
                .or(common_relation.filter(|_| text.is_empty()))
                .ok_or_else(|| format!("“{text}” is neither <= nor >=."))
        })?;
        let periods = columns.read(record, Role::Period, |text| {
            parse::periods(if text.is_empty() { "all" } else { text }, flow.periods.len())
        })?;
        let cell = cells.iter().max_by(|a, b| a.share.total_cmp(&b.share)).ok_or("It has no cell.")?.cell;
        let bound = columns.length(record, Role::Bound, places.length_unit, flow)?;
        let (measure, relation, bound) = match kind {
            Kind::Head => (Measure::Head { cell }, relation, bound),
            Kind::Drawdown => (Measure::Drawdown { cell }, relation, bound),
            Kind::DepthToWater => {
                let turned = if relation == Relation::AtMost { Relation::AtLeast } else { Relation::AtMost };
                (Measure::Head { cell }, turned, places.ground(record, cell)? - bound)
            }
        };
        Ok((Limit::new("", measure, relation, bound, 0), cell, periods))
    })?;
    if limits.iter().map(|limit| limit.value.2.len()).sum::<usize>() > MOST_LIMITS {
        return Err(format!(
            "With their periods, these are more than {}.",
            wording::count(MOST_LIMITS, "limit")
        ));
    }
    let mut rows = Vec::new();
    let change = table.change("limit", limits.len(), |draft| {
        let problem = draft.problem();
        let (mut namer, mut series, mut added) =
            (Namer::of(problem), Namer::series(problem, "h"), Vec::new());
        for Named { name, value: (limit, cell, periods), .. } in limits {
            let stem = if name.is_empty() { series.next().unwrap_or_default() } else { name };
            let first = problem.limits.len();
            for &period in &periods {
                problem.limits.push(Limit {
                    name: namer.take_for(&stem, period, periods.len()),
                    period,
                    ..limit.clone()
                });
            }
            added.push(Item::Limit(first));
            let name = problem.limits[first].name.clone();
            rows.push(vec![
                name,
                cell.to_string(),
                wording::limit(project, &limit),
                parse::periods_text(&periods),
            ]);
        }
        Ok(added)
    });
    form.table(&["Limit", "Cell", "Holds", "Periods"], &rows);
    change
}
