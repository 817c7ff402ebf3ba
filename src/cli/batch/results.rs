//! A batch's results as a table, and in brief.

use std::collections::BTreeMap;
use std::path::PathBuf;

use gwm::model::Project;
use gwm::reports::reliability::percent;
use gwm::reports::tables::{self, Table, Value};
use gwm::{Change, Operation, Row, Scenario};

use crate::json::row_status_name;
use crate::table::{self, counted, figure};

#[derive(Clone)]
pub struct Export {
    pub path: PathBuf,
    is_workbook: bool,
}

impl Export {
    pub fn parse(text: &str) -> Result<Self, &'static str> {
        let path = PathBuf::from(text);
        match path.extension().map(|ending| ending.to_string_lossy().to_lowercase()).as_deref() {
            Some(ending @ ("csv" | "xlsx")) => Ok(Self { is_workbook: ending == "xlsx", path }),
            _ => Err("expected a name that ends in .csv or .xlsx"),
        }
    }

    pub fn contents(&self, table: &Table) -> Result<Vec<u8>, String> {
        if self.is_workbook { tables::sheets(&[("Scenarios", table)]) } else { Ok(table.csv().into_bytes()) }
    }
}

/// Its heading in the table of results, where a well's own name is taken by its rate.
fn input(change: &Change) -> Option<(String, f64)> {
    match change.operation {
        Operation::Set(value) => Some((format!("set {}", change.name), value)),
        Operation::Scale(factor) => Some((format!("scale {}", change.name), factor)),
        Operation::Keep | Operation::Unreadable(_) => None,
    }
}

/// In the order of the table that they came from, each of whose rows has a change for every column.
fn inputs(scenarios: &[Scenario]) -> impl Iterator<Item = (String, Vec<Value>)> {
    let mut columns = BTreeMap::new();
    for (row, scenario) in scenarios.iter().enumerate() {
        for (place, change) in scenario.changes().iter().enumerate() {
            let Some((heading, value)) = input(change) else { continue };
            columns.entry((place, heading)).or_insert_with(|| vec![Value::Empty; scenarios.len()])[row] =
                value.into();
        }
    }
    columns.into_iter().map(|((_, heading), cells)| (heading, cells))
}

pub fn table(project: &Project, scenarios: &[Scenario], rows: &[Row]) -> Table {
    let mut columns: Vec<(String, Vec<Value>)> = Vec::new();
    columns.push(("scenario".into(), scenarios.iter().map(|scenario| scenario.name().into()).collect()));
    columns.extend(inputs(scenarios));
    let mut add = |heading: &str, cell: &dyn Fn(&Row) -> Value| {
        columns.push((heading.to_owned(), rows.iter().map(cell).collect()));
    };
    add("status", &|row| row_status_name(row).into());
    add("objective", &|row| row.objective.into());
    type Share = fn(&Row) -> Option<f64>;
    let shares: [(_, Share); 3] = [
        ("gap", |row| row.gap),
        ("reliability", |row| row.reliability),
        ("fresh_reliability", |row| row.fresh_reliability),
    ];
    for (heading, share) in
        shares.into_iter().filter(|(_, share)| rows.iter().any(|row| share(row).is_some()))
    {
        add(heading, &|row| share(row).into());
    }
    let decisions = project.management.variables().count() - project.management.state_variables.len();
    for (place, (_, name)) in project.management.variables().take(decisions).enumerate() {
        add(name, &|row| row.variables.get(place).copied().into());
    }
    add("binding", &|row| row.binding.iter().map(|(name, _)| &**name).collect::<Vec<_>>().join(" ").into());
    add("message", &|row| row.message.as_deref().into());
    add("warnings", &|row| row.warnings.join("; ").into());
    Table {
        rows: (0..rows.len())
            .map(|row| columns.iter().map(|(_, cells)| cells[row].clone()).collect())
            .collect(),
        headings: columns.into_iter().map(|(heading, _)| heading).collect(),
    }
}

pub fn summary(project: &Project, scenarios: &[Scenario], rows: &[Row]) -> String {
    let status = |row: &Row| row_status_name(row).replace('_', " ");
    let mut tally: Vec<(String, usize)> = Vec::new();
    for status in rows.iter().map(status) {
        match tally.iter_mut().find(|(known, _)| *known == status) {
            Some((_, count)) => *count += 1,
            None => tally.push((status, 1)),
        }
    }
    let tally: Vec<_> =
        tally.iter().map(|(status, count)| format!("{} {status}", figure(*count as f64))).collect();
    let line = |(scenario, row): (&Scenario, &Row)| {
        let [objective, reliability] = [row.objective.map(figure), row.reliability.map(percent)];
        [
            scenario.name().to_owned(),
            status(row),
            objective.unwrap_or_default(),
            reliability.unwrap_or_default(),
        ]
    };
    let lines = table::table(
        ["Scenario", "Status", "Objective", "Reliability"],
        2,
        scenarios.iter().zip(rows).map(line),
    );
    format!("{}: {}; {}\n{lines}\n", project.name, counted(rows.len(), "scenario"), tally.join(", "))
}
