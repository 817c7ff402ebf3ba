//! Rows as wells.

use gwm::model::{Direction, FlowVariable, Item, Management, Project, RateUnit, WellCell};

use super::columns::Columns;
use super::roles::{Role, Words};
use super::sheet::Record;
use super::{Named, Table};
use crate::editor::Checked;
use crate::editor::guide::naming::Namer;
use crate::editor::guide::{Change, Form, candidates};
use crate::editor::parse::{self, Domain};
use crate::wording::{self, Unit};

pub const ROLES: &[Role] = {
    use Role::*;
    &[Name, X, Y, Row, Column, Layer, ScreenTop, ScreenBottom, Ground, Rate, Cost, Kind]
};

/// How the column of rates is read.
struct Rates {
    unit: Unit,
    named: Option<RateUnit>,
    /// That of a negative rate, if there is any.
    negative: Option<Direction>,
    /// For a row that has none.
    fallback: Option<f64>,
}

impl Rates {
    fn ask(project: &Project, columns: &Columns, form: &mut Form) -> Checked<Self> {
        let texts = || columns.sheet.records.iter().map(|record| columns.text(record, Role::Rate));
        let given = || texts().filter(|text| !text.is_empty());
        let mut named = RateUnit::split_off(columns.heading(Role::Rate)).map(|(_, unit)| unit);
        let mut unit = Unit::from(wording::rate_unit(&project.flow).as_str());
        let is_convertible = RateUnit::LitresPerSecond.factor(&project.flow).is_some();
        if named.is_none() && is_convertible && given().any(|text| RateUnit::split_off(text).is_none()) {
            let others = RateUnit::named().filter(|other| other.symbol() != Some(unit.symbol.as_str()));
            let units: Vec<Option<RateUnit>> = [None].into_iter().chain(others.map(Some)).collect();
            let symbols: Vec<&str> =
                units.iter().map(|other| other.and_then(RateUnit::symbol).unwrap_or(&unit.symbol)).collect();
            named = units[form.question("Rates are in", &symbols)?];
        }
        if let Some(named) = named {
            let unstated = "The model's units are not stated, so rates cannot be converted. Choose them first, under Units.";
            unit = Unit::rate(project).instead(named).ok_or(unstated)?;
        } else {
            let mut plain = project.clone();
            plain.management.rate_unit = RateUnit::default();
            unit = Unit::rate(&plain);
        }
        let is_negative = |text: &str| text.starts_with(['-', '−']);
        let negative =
            given().any(is_negative).then(|| form.question("A negative rate", &["Pumps out", "Injects"]));
        let negative =
            negative.transpose()?.map(|chosen| [Direction::Withdrawal, Direction::Injection][chosen]);
        let fallback = texts()
            .any(str::is_empty)
            .then(|| candidates::ask_rate(project, form, "Maximum, where none is given"));
        Ok(Self { unit, named, negative, fallback: fallback.transpose()? })
    }

    /// The size of a row's rate, and its direction if a word or a sign gives that.
    fn read(&self, columns: &Columns, record: &Record) -> Checked<(f64, Option<Direction>)> {
        let rate = columns.read(record, Role::Rate, |text| match self.fallback {
            Some(fallback) if text.is_empty() => Ok(fallback),
            _ => parse::amount(text, &self.unit, Domain::Any),
        })?;
        let is_signed = rate != 0.0 && !columns.text(record, Role::Rate).is_empty();
        let by_sign = self.negative.filter(|_| is_signed).map(|negative| match negative {
            _ if rate < 0.0 => negative,
            Direction::Withdrawal => Direction::Injection,
            Direction::Injection => Direction::Withdrawal,
        });
        let direction = columns.read(record, Role::Kind, |text| {
            let words = Words::of(text);
            let pumps = "withdrawal w extraction abstraction pumping pump production supply dewatering out irrigation";
            match (words.has(pumps), words.has("injection inject i recharge infiltration reinjection in")) {
                _ if text.is_empty() => Ok(by_sign),
                (true, false) => Ok(Some(Direction::Withdrawal)),
                (false, true) => Ok(Some(Direction::Injection)),
                _ => Err(format!("“{text}” is neither withdrawal nor injection.")),
            }
        })?;
        Ok((rate.abs(), direction))
    }
}

fn layers(cells: &[WellCell]) -> String {
    let share = |part: &WellCell| format!("{} ({:.0}%)", part.cell.layer + 1, 100.0 * part.share);
    match cells {
        [only] => (only.cell.layer + 1).to_string(),
        _ => cells.iter().map(share).collect::<Vec<_>>().join(", "),
    }
}

pub fn guide(table: &Table, form: &mut Form) -> Checked<Change> {
    let Table { project, columns, .. } = *table;
    let rates = Rates::ask(project, columns, form)?;
    let wells = table.read(form, "well", |record, cells| {
        let (maximum, stated) = rates.read(columns, record)?;
        let direction = stated.unwrap_or(Direction::Withdrawal);
        let cost = if columns.has(Role::Cost) { columns.number(record, Role::Cost)? } else { 1.0 };
        Ok((FlowVariable { direction, cost, ..candidates::well(project, cells, maximum) }, stated))
    })?;
    let mut known = project.management.wells();
    known.retain(|well| wells.iter().any(|new| new.name.eq_ignore_ascii_case(&well.name)));
    let updates = !known.is_empty()
        && form.check(&format!("Update {} of the same name", wording::count(known.len(), "well")), true);
    let shown = rates
        .named
        .filter(|&unit| unit != project.management.rate_unit && rates.unit.size != 1.0)
        .filter(|_| {
            form.check(
                &format!("Show all rates in {}", rates.unit),
                project.management.rate_unit == RateUnit::default(),
            )
        });
    let mut rows = Vec::new();
    let change = table.change("well", wells.len(), |draft| {
        let problem = draft.problem();
        problem.rate_unit = shown.unwrap_or(problem.rate_unit);
        let (mut namer, mut series, mut added) =
            (Namer::of(problem), Namer::series(problem, "Q"), Vec::new());
        for Named { name, given_name, value: (well, stated) } in wells {
            let (place, in_layers) = (wording::place(well.cells[0].cell), layers(&well.cells));
            let (mut direction, maximum) = (well.direction, rates.unit.amount(well.maximum));
            let name = match known.iter().position(|old| updates && old.name.eq_ignore_ascii_case(&name)) {
                Some(index) => {
                    let old = known.swap_remove(index);
                    update(problem, &old.variables, &well, columns, stated)?;
                    direction = problem.flow_variables[old.first()].direction;
                    added.push(Item::FlowVariable(old.first()));
                    old.name
                }
                None => {
                    let name = namer
                        .take(&if name.is_empty() { series.next().unwrap_or_default() } else { name }, "");
                    added.push(Item::FlowVariable(problem.flow_variables.len()));
                    problem.flow_variables.push(FlowVariable { name: name.clone(), ..well });
                    name
                }
            };
            let is_as_given = given_name.is_empty() || given_name.eq_ignore_ascii_case(&name);
            rows.push(vec![
                if is_as_given { name } else { format!("{name} (for {given_name})") },
                place,
                in_layers,
                format!(
                    "{} up to {maximum}",
                    if direction == Direction::Injection { "injects" } else { "pumps" }
                ),
            ]);
        }
        Ok(added)
    });
    form.table(&["Well", "Cell", "Layers", "Rate"], &rows);
    change
}

/// Changes only what the row states.
fn update(
    problem: &mut Management,
    variables: &[usize],
    new: &FlowVariable,
    columns: &Columns,
    direction: Option<Direction>,
) -> Checked {
    for &index in variables {
        let well = &mut problem.flow_variables[index];
        if !well.bores.is_empty() {
            return Err(format!("{} has a bore, which a table cannot move. Take its row out.", well.name));
        }
        well.cells.clone_from(&new.cells);
        if columns.has(Role::Rate) {
            (well.maximum, well.minimum) = (new.maximum, well.minimum.min(new.maximum));
        }
        well.direction = direction.unwrap_or(well.direction);
        if columns.has(Role::Cost) {
            well.cost = new.cost;
        }
    }
    Ok(())
}
