//! The wells and their rates, the other choices, and what the objective is made of.

use super::html::{Column, Document, Fit};
use super::phrases::{self, MOST_ROWS, agreeing, decimals, figures, names};
use super::question::aim;
use super::schedule;
use crate::manage::{Status, VariableResult};
use crate::model::{Direction, ExternalKind, Item};
use crate::reports::Study;
use crate::reports::labels::volume_unit;
use crate::reports::study::PlacedWell;
use crate::reports::wording::Unit;
use crate::reports::wording::{self, count};

pub fn write(document: &mut Document, study: &Study) {
    if study.solution.variables.is_empty() {
        return;
    }
    document.section(match study.solution.status {
        Status::Optimal => "The plan",
        Status::Evaluated => "The rates that were simulated",
        Status::Unconfirmed => "The plan that failed its check",
        _ => "The plan so far",
    });
    let used: Vec<&PlacedWell> = study.wells.iter().filter(|well| well.is_used()).collect();
    if !used.is_empty() {
        wells(document, study, &used);
    }
    idle_wells(document, study);
    sites(document, study);
    energy(document, study);
    schedule::write(document, study, &used);
    other_variables(document, study);
    parts_of_objective(document, study);
}

fn wells(document: &mut Document, study: &Study, used: &[&PlacedWell]) {
    let project = study.project;
    let is_transient = project.flow.periods.len() > 1;
    let mut directions = vec![Direction::Withdrawal, Direction::Injection];
    directions.retain(|&direction| used.iter().any(|well| well.direction == direction));
    let is_mixed = directions != [Direction::Withdrawal];
    directions.retain(|_| used.len() > 1);
    let use_of = |direction| if direction == Direction::Withdrawal { "Withdrawal" } else { "Injection" };

    let with_totals = |value: &dyn Fn(&PlacedWell) -> f64| -> Vec<f64> {
        let of = |direction| used.iter().filter(move |well| well.direction == direction);
        let totals = directions.iter().map(|&direction| of(direction).map(|well| value(well)).sum());
        used.iter().map(|well| value(well)).chain(totals).collect()
    };
    let words = |heading, fit, cell: &dyn Fn(&PlacedWell) -> String| {
        Column::new(fit, heading, used.iter().map(|well| cell(well)))
    };
    let (rate, unit) = (|value| Unit::rate(project).shown(value), &Unit::rate(project).symbol);
    let (([east, north], length), place) =
        (phrases::axes(project), phrases::coordinates(project, study.plan.narrowest()));
    let labels = used.iter().map(|well| well.name.clone()).chain(directions.iter().map(|_| "Total".into()));
    let uses = used.iter().map(|well| well.direction).chain(directions.iter().copied());
    let mut columns = vec![
        Column::new(Fit::Label, "Well", labels),
        Column::new(Fit::Label, "Use", uses.filter(|_| is_mixed).map(|direction| use_of(direction).into())),
        words(east, Fit::Figures, &|well| place(well.sites[0].0)[0].clone()).in_unit(length),
        words(north, Fit::Figures, &|well| place(well.sites[0].0)[1].clone()).in_unit(length),
    ];
    if project.flow.layers() > 1 {
        columns.push(words("Layers", Fit::Figures, &|well| phrases::runs(&well.layers)));
    }
    let highest = with_totals(&|well| rate(well.highest_rate));
    if is_transient {
        let duration = project.calendar().end();
        let (means, volumes) =
            (with_totals(&|well| rate(well.volume / duration)), with_totals(&|well| well.volume));
        let of_rates = decimals(means.iter().chain(&highest[..used.len()]).copied());
        columns.extend([
            figures("Mean rate", unit, of_rates, &means),
            figures("Highest rate", unit, of_rates, &highest[..used.len()]),
            figures("Volume", &volume_unit(&project.flow), decimals(volumes.iter().copied()), &volumes),
        ]);
    } else {
        columns.push(figures("Rate", unit, decimals(highest.iter().copied()), &highest));
    }
    let maximum = |well: &PlacedWell| {
        phrases::span(well.maximums().into_iter().flat_map(|(low, high)| [rate(low), rate(high)]), "")
    };
    columns.push(words("Maximum", Fit::Figures, &maximum).in_unit(unit));
    columns.push(words("Note", Fit::Words, &remark));
    document.table(columns, directions.len());

    let origin = match project.flow.grid.placement {
        Some(_) => "",
        None => ", measured from the grid's own origin",
    };
    let bores = used
        .iter()
        .any(|well| well.sites.len() > 1)
        .then_some(" A well in several places is listed at the first.");
    let grids = (!project.flow.children.is_empty()).then_some(" Layers are those of the well's own grid.");
    document.note(&format!(
        "Coordinates are those of the centre of each well's cell in the model{origin}.{}{}",
        bores.unwrap_or_default(),
        grids.unwrap_or_default()
    ));
}

fn energy(document: &mut Document, study: &Study) {
    let pumps = &study.solution.energy;
    let Some(total) = wording::energy_total(study.project, pumps) else { return };
    let lifts = pumps.iter().filter(|pump| pump.energy > 0.0).map(|pump| pump.lift);
    match phrases::span(lifts, study.project.flow.grid.length_unit.symbol()) {
        lifts if lifts.is_empty() => document.paragraph(&total),
        lifts => document.paragraph(&format!("The pumps lift the water by {lifts}. {total}")),
    }
}

fn remark(well: &PlacedWell) -> String {
    let pairs = || well.variables.iter().zip(&well.results).filter(|(_, result)| result.value > 0.0);
    let full = pairs().filter(|(variable, result)| result.value >= variable.maximum * (1.0 - 1e-9)).count();
    let rate = match full {
        0 => None,
        _ if pairs().any(|(variable, result)| result.value > variable.maximum * (1.0 + 1e-9)) => {
            Some("over its maximum".into())
        }
        _ if full == pairs().count() => Some("at its maximum".into()),
        _ => Some("at times at its maximum".to_owned()),
    };
    let places = (well.sites.len() > 1).then(|| format!("in {} places", well.sites.len()));
    phrases::capitalized(&rate.into_iter().chain(places).collect::<Vec<_>>().join("; "))
}

fn idle_wells(document: &mut Document, study: &Study) {
    let sentence = |is_available: bool, state: &str| {
        let idle = study.wells.iter().filter(|well| !well.is_used() && well.is_available() == is_available);
        let idle: Vec<&str> = idle.map(|well| &*well.name).collect();
        let (wells, verb) = (count(idle.len(), "well"), agreeing(idle.len(), "is", "are"));
        (!idle.is_empty()).then(|| format!("{wells} {verb} {state}: {}. ", wording::list(&idle, MOST_ROWS)))
    };
    document.paragraph(&String::from_iter(
        [sentence(true, "not used"), sentence(false, "not available")].into_iter().flatten(),
    ));
}

fn sites(document: &mut Document, study: &Study) {
    let sites =
        || study.solution.variables.iter().filter(|result| matches!(result.item, Item::BinaryVariable(_)));
    let built: Vec<&str> = sites().filter(|result| result.value > 0.5).map(|result| &*result.name).collect();
    match sites().count() {
        0 => {}
        1 => {
            let (name, verb) =
                (names(sites().map(|site| &*site.name)), if built.is_empty() { "is not" } else { "is" });
            document.paragraph(&format!("The site {name} {verb} built."));
        }
        all if built.is_empty() => {
            document.paragraph(&format!("Of {}, none is built.", count(all, "possible site")))
        }
        all => document.paragraph(&format!(
            "Of {}, {} {} built: {}.",
            count(all, "possible site"),
            built.len(),
            agreeing(built.len(), "is", "are"),
            wording::list(&built, MOST_ROWS)
        )),
    }
}

/// The external variables, and the states that follow from the plan.
fn other_variables(document: &mut Document, study: &Study) {
    let (project, solution) = (study.project, study.solution);
    let (mut rows, mut idle) = (Vec::<[String; 4]>::new(), Vec::new());
    let periods = |periods: &[usize]| {
        if project.flow.periods.len() > 1 { phrases::runs(periods) } else { String::new() }
    };
    for result in &solution.variables {
        let Item::ExternalVariable(index) = result.item else { continue };
        let variable = &project.management.external_variables[index];
        let (kind, when) = (external_kind(variable.kind), periods(&variable.periods));
        match result.value {
            0.0 => idle.push(&*result.name),
            value => rows.push([
                result.name.clone(),
                kind.into(),
                when,
                Unit::of(project, result.item).amount(value),
            ]),
        }
    }
    for (index, result) in solution.state_variables.iter().enumerate() {
        let when = periods(&Vec::from_iter(project.management.state_variables[index].quantity.periods()));
        let value = result.simulated.map(|value| Unit::of(project, Item::StateVariable(index)).amount(value));
        rows.push([result.name.clone(), "Simulated".into(), when, value.unwrap_or("unknown".into())]);
    }
    if rows.is_empty() && idle.is_empty() {
        return;
    }
    document.subsection("Other quantities");
    let headings =
        [(Fit::Label, "Name"), (Fit::Label, "Kind"), (Fit::Words, "Periods"), (Fit::Figures, "Value")];
    document.table(Column::of_rows(headings, &rows[..rows.len().min(MOST_ROWS)]), 0);
    document.note(&phrases::rest(rows.len()));
    if !idle.is_empty() {
        document.paragraph(&format!("Left at 0: {}.", names(idle)));
    }
}

fn external_kind(kind: ExternalKind) -> &'static str {
    match kind {
        ExternalKind::Import => "Import",
        ExternalKind::Export => "Export",
        _ => "Chosen",
    }
}

fn parts_of_objective(document: &mut Document, study: &Study) {
    let (project, solution) = (study.project, study.solution);
    let Some(objective) = solution.objective.filter(|objective| objective.is_finite()) else { return };
    let of = |is_kind: fn(&VariableResult) -> bool| -> f64 {
        solution
            .variables
            .iter()
            .filter(|result| is_kind(result))
            .map(|result| result.value * result.coefficient)
            .sum()
    };
    let states = solution.state_variables.iter().filter(|state| state.coefficient != 0.0);
    let are_imports =
        project.management.external_variables.iter().all(|other| other.kind == ExternalKind::Import);
    let energy = solution.energy.iter().map(|well| well.cost).sum();
    let mut parts = vec![
        ("Energy", project.management.objective.as_loss(energy)),
        ("Pumping", of(|result| matches!(result.item, Item::FlowVariable(_)))),
        ("Building sites", of(|result| matches!(result.item, Item::BinaryVariable(_)))),
        (
            if are_imports { "Imports" } else { "Other quantities" },
            of(|result| matches!(result.item, Item::ExternalVariable(_))),
        ),
        ("Simulated quantities", states.map(|state| state.value * state.coefficient).sum()),
    ];
    parts.retain(|part| part.1 != 0.0);
    if parts.len() > 1 {
        parts.push(("Total", objective));
        document.subsection(&format!("What makes up the {}", aim(project)));
        let amounts = parts.iter().map(|part| Unit::objective(project).amount(part.1));
        let labels = Column::new(Fit::Label, "Part", parts.iter().map(|part| part.0.into()));
        document.table(vec![labels, Column::new(Fit::Figures, "Amount", amounts)], 1);
    }
}
