//! Which column has which role, and the numbers in them.

use gwm::model::{FlowModel, LengthUnit};

use super::decimals::Mark;
use super::roles::{Role, Words};
use super::sheet::{Record, Sheet};
use crate::editor::Checked;
use crate::editor::guide::Form;
use crate::editor::parse::{self, Domain};
use crate::wording;

const NO_COLUMN: &str = "(none)";

pub struct Columns<'a> {
    pub sheet: &'a Sheet,
    chosen: Vec<(Role, usize)>,
    mark: Mark,
}

impl<'a> Columns<'a> {
    /// Matches them by their headings, and shows the choice if it is asked for or in doubt.
    pub fn ask(sheet: &'a Sheet, roles: &[Role], form: &mut Form) -> Checked<Self> {
        let found: Vec<Option<Role>> = sheet.headings.iter().map(|heading| Role::of(heading)).collect();
        let matches =
            |role| (0..found.len()).filter(|&column| found[column] == Some(role)).collect::<Vec<_>>();
        let chosen = roles.iter().filter_map(|&role| Some((role, *matches(role).first()?))).collect();
        let mut columns = Self { sheet, chosen, mark: Mark::Point };
        let is_in_doubt = columns.lack(roles).is_some() || roles.iter().any(|&role| matches(role).len() > 1);
        if form.check("Choose the columns", is_in_doubt) {
            let options: Vec<&str> =
                [NO_COLUMN].into_iter().chain(sheet.headings.iter().map(String::as_str)).collect();
            let mut choose = |role: Role| {
                let default = columns.column(role).map_or(0, |column| column + 1);
                Some((role, form.choice(role.label(), &options, default).checked_sub(1)?))
            };
            columns.chosen = roles.iter().filter_map(|&role| choose(role)).collect();
        } else {
            form.say(&columns.summary());
        }
        if let Some(lack) = columns.lack(roles) {
            return Err(form.awaits(lack));
        }
        let numeric = columns.chosen.iter().filter(|(role, _)| role.is_number());
        let numbers =
            numeric.flat_map(|&(_, column)| sheet.records.iter().map(move |record| record.cell(column)));
        columns.mark = Mark::of(numbers, sheet.delimiter, form)?;
        Ok(columns)
    }

    fn lack(&self, roles: &[Role]) -> Option<&'static str> {
        let has = |role| self.has(role);
        if !(has(Role::X) && has(Role::Y) || has(Role::Row) && has(Role::Column)) {
            Some("Choose the columns that hold X and Y.")
        } else if has(Role::ScreenTop) != has(Role::ScreenBottom) {
            Some("Choose columns for both ends of the screen, or for neither.")
        } else {
            (roles.contains(&Role::Bound) && !has(Role::Bound))
                .then_some("Choose the column that holds the limit.")
        }
    }

    fn summary(&self) -> String {
        let headings = &self.sheet.headings;
        let used =
            self.chosen.iter().map(|&(role, column)| format!("{} from “{}”", role.label(), headings[column]));
        let unused =
            (0..headings.len()).filter(|&column| self.chosen.iter().all(|chosen| chosen.1 != column));
        let unused: Vec<&str> = unused.map(|column| headings[column].as_str()).collect();
        let rest = if unused.is_empty() {
            String::new()
        } else {
            format!(" Not used: {}.", wording::list(&unused, 10))
        };
        format!("{}.{rest}", used.collect::<Vec<_>>().join(", "))
    }

    fn column(&self, role: Role) -> Option<usize> {
        self.chosen.iter().find(|chosen| chosen.0 == role).map(|chosen| chosen.1)
    }

    pub fn has(&self, role: Role) -> bool {
        self.column(role).is_some()
    }

    /// Empty if no column has the role.
    pub fn heading(&self, role: Role) -> &'a str {
        self.column(role).map_or("", |column| &self.sheet.headings[column])
    }

    pub fn text<'b>(&self, record: &'b Record, role: Role) -> &'b str {
        self.column(role).map_or("", |column| record.cell(column))
    }

    /// What `read` makes of the cell, once it has a decimal point. An error names the column.
    pub fn read<T>(&self, record: &Record, role: Role, read: impl FnOnce(&str) -> Checked<T>) -> Checked<T> {
        let text = self.text(record, role);
        let text = if role.is_number() { self.mark.to_point(text) } else { text.to_owned() };
        read(&text).map_err(|reason| format!("{}: {reason}", self.heading(role)))
    }

    pub fn number(&self, record: &Record, role: Role) -> Checked<f64> {
        self.read(record, role, |text| parse::number(text, Domain::Any))
    }

    /// In the model's lengths. The unit is the cell's own, else its heading's, else `usual`.
    pub fn length(&self, record: &Record, role: Role, usual: LengthUnit, flow: &FlowModel) -> Checked<f64> {
        self.read(record, role, |text| {
            let bare = text.trim_end_matches(char::is_alphabetic);
            let own = Words::of(&text[bare.len()..]).length_unit();
            let unit = own.or_else(|| Words::of(self.heading(role)).length_unit()).unwrap_or(usual);
            let value = parse::number(if own.is_some() { bare } else { text }, Domain::Any)?;
            match (unit.metres(), flow.grid.length_unit.metres()) {
                (Some(given), Some(model)) if given != model => Ok(value * given / model),
                (Some(_), None) => {
                    Err("The model's unit of length is not stated. Choose it first, under Grid.".into())
                }
                _ => Ok(value),
            }
        })
    }

    /// The unit of those of the `roles` whose headings name none.
    pub fn ask_length_unit(&self, roles: &[Role], flow: &FlowModel, form: &mut Form) -> LengthUnit {
        const UNITS: [LengthUnit; 3] = [LengthUnit::Meters, LengthUnit::Feet, LengthUnit::Centimeters];
        let units = || {
            roles
                .iter()
                .filter(|&&role| self.has(role))
                .map(|&role| Words::of(self.heading(role)).length_unit())
        };
        let likely = units().flatten().next().unwrap_or(flow.grid.length_unit);
        match UNITS.iter().position(|&unit| unit == likely) {
            Some(default) if units().any(|unit| unit.is_none()) => {
                UNITS[form.choice("Levels are in", &UNITS.map(LengthUnit::symbol), default)]
            }
            _ => likely,
        }
    }
}
