//! What the view of reliability shows of a plan: its words, its table, a histogram, and the marks on the map.

use std::sync::Arc;

use gwm::formats::text::escaped;
use gwm::manage::ensemble::{Assessment, ConstraintChance};
use gwm::manage::{ConstraintState, Solution, Status};
use gwm::model::{Cell, Item, MOST_NAMED, Project};
use gwm::reports::reliability::{self, percent};
use serde::{Deserialize, Serialize};

use super::chart::{Figure, histogram};
use crate::wording::{self, list};

const MOST_ROWS: usize = 100;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Findings {
    /// HTML.
    pub summary: String,
    /// Which realizations it rests on.
    pub basis: String,
    /// HTML: the constraints, the least sure first. Each row has its constraint's name as `data-name`.
    pub table: String,
    /// Of the chosen constraint, and what moves that one.
    pub histogram: Option<Figure>,
    pub influences: String,
    pub chances: Option<Arc<Chances>>,
}

/// The shares of realizations in which limits hold.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Chances {
    /// With its period, for each limit.
    pub limits: Vec<(usize, f64)>,
    /// With its period, for each cell of an area. A cell of several members has the least.
    pub cells: Vec<(Cell, usize, f64)>,
}

impl Chances {
    fn new(project: &Project, assessment: &Assessment) -> Self {
        let (mut limits, mut cells) = (Vec::new(), Vec::new());
        for (limit, chance) in project.management.limits.iter().zip(&assessment.constraints) {
            limits.push((limit.period, chance.reliability));
            if limit.measure.is_area() {
                let members = limit.measure.members(&project.flow).into_iter().zip(&chance.members);
                cells.extend(
                    members.filter_map(|(member, &own)| Some((member.cells().pop()?, limit.period, own))),
                );
            }
        }
        cells.sort_by(|a, b| (a.0, a.1).cmp(&(b.0, b.1)).then(a.2.total_cmp(&b.2)));
        cells.dedup_by_key(|&mut (cell, period, _)| (cell, period));
        Self { limits, cells }
    }

    /// The least of those of `items` that are limits of this period.
    pub fn of_limits(&self, items: &[Item], period: usize) -> Option<f64> {
        let find = |item: &Item| if let Item::Limit(index) = *item { self.limits.get(index) } else { None };
        items.iter().filter_map(find).filter(|found| found.0 == period).map(|found| found.1).reduce(f64::min)
    }

    pub fn of_cell(&self, cell: Cell, period: usize) -> Option<f64> {
        self.cells.iter().find(|found| (found.0, found.1) == (cell, period)).map(|found| found.2)
    }
}

impl Findings {
    /// The histogram is that of the first constraint in `selection`, or else of the least sure.
    pub fn new(project: &Project, solution: Option<&Solution>, selection: &[Item]) -> Self {
        let basis = basis(project);
        let Some((solution, assessment)) = solution.and_then(|own| Some((own, own.assessment.as_deref()?)))
        else {
            let summary = solution.map(|solution| without_plan(project, solution)).unwrap_or_default();
            return Self { summary, basis, ..Self::default() };
        };
        let mut ranked: Vec<_> = assessment.constraints.iter().collect();
        ranked.sort_by(|a, b| a.reliability.total_cmp(&b.reliability));
        let selected = |item: &Item| ranked.iter().find(|chance| chance.item == *item);
        let chosen = selection.iter().find_map(selected).or(ranked.first());
        let influences = |chance: &&ConstraintChance| {
            let inputs = reliability::influences(&chance.influences)?;
            Some(format!("What matters most to {}: {inputs}.", chance.name))
        };
        Self {
            summary: summary(solution, assessment),
            basis,
            table: table(project, solution, &ranked),
            histogram: chosen.and_then(|chance| histogram(project, chance)),
            influences: chosen.and_then(influences).unwrap_or_default(),
            chances: (!project.management.limits.is_empty())
                .then(|| Chances::new(project, assessment).into()),
        }
    }
}

fn paragraph(class: &str, text: &str) -> String {
    format!(r#"<p class="{class}">{}</p>"#, escaped(text))
}

fn basis(project: &Project) -> String {
    let inputs = reliability::assumptions(project);
    let names: Vec<&str> = inputs.iter().map(|[name, _]| name.as_str()).collect();
    match &names[..] {
        [] => reliability::source(project),
        _ => format!("{} They differ in {}.", reliability::source(project), list(&names, MOST_NAMED)),
    }
}

fn without_plan(project: &Project, solution: &Solution) -> String {
    let Some(asked) = project.management.reliability.filter(|_| solution.status == Status::Infeasible) else {
        return paragraph("explore-finding", "There is no plan to test.");
    };
    let headline = format!("There is no plan at {}.", percent(asked));
    paragraph("explore-finding", &headline) + &paragraph("", solution.message.as_deref().unwrap_or_default())
}

fn summary(solution: &Solution, assessment: &Assessment) -> String {
    let headline = match assessment.constraints.len() {
        0 => "This problem has no limits, so none can be broken.".to_owned(),
        _ => reliability::verdict(assessment),
    };
    let gap = solution
        .gap()
        .filter(|&gap| assessment.asked.is_some() && gap > 1e-6)
        .map(|gap| format!("The plan is within {} of the best possible.", gwm::manage::percentage(gap)));
    let sentences = [
        ("", reliability::fresh(assessment).filter(|_| !assessment.constraints.is_empty())),
        ("explore-bad", reliability::failed(assessment)),
        ("", reliability::binding(assessment).filter(|_| assessment.asked.is_some())),
        ("", gap),
        ("", reliability::what_matters(assessment)),
    ];
    let rest = sentences.into_iter().filter_map(|(class, text)| Some(paragraph(class, &text?)));
    paragraph("explore-finding", &headline) + &rest.collect::<String>()
}

fn table(project: &Project, solution: &Solution, ranked: &[&ConstraintChance]) -> String {
    if ranked.is_empty() {
        return String::new();
    }
    let row = |chance: &&ConstraintChance| {
        let result = solution.constraints.iter().find(|result| result.item == chance.item);
        let binds = result.is_some_and(|result| result.state == ConstraintState::Binding);
        let most =
            chance.influences.first().filter(|_| reliability::influences(&chance.influences).is_some());
        format!(
            r#"<tr data-name="{name}"><th scope="row"><button class="link" title="{asks}">{name}</button>{badge}</th><td class="number">{share}</td><td>{most}</td></tr>"#,
            name = escaped(&chance.name),
            asks = escaped(&wording::constraint(project, chance.item)),
            badge = if binds { r#" <span class="badge binding">Binding</span>"# } else { "" },
            share = percent(chance.reliability),
            most = most.map(|influence| escaped(&influence.name)).unwrap_or_default(),
        )
    };
    let rows: String = ranked.iter().take(MOST_ROWS).map(row).collect();
    let rest = match ranked.len().saturating_sub(MOST_ROWS) {
        0 => String::new(),
        more => paragraph("hint", &format!("The workbook lists the other {more}, which are no less sure.")),
    };
    format!(
        r#"<table class="data-table" data-testid="chances"><thead><tr><th scope="col">Limit</th><th scope="col" class="number">Holds in</th><th scope="col">Matters most</th></tr></thead><tbody>{rows}</tbody></table>{rest}"#
    )
}
