//! Wells or limits from a table.

mod columns;
mod decimals;
mod limits;
mod places;
mod roles;
mod screens;
mod sheet;
mod wells;

use gwm::formats::gis::{Feature, Features};
use gwm::formats::text::decode;
use gwm::model::{Crs, Item, Project, WellCell};

use super::locating::leave_outside;
use super::naming::Namer;
use super::picture::{Picture, Tone};
use super::{Change, Form};
use crate::editor::Checked;
use crate::editor::draft::Draft;
use crate::wording;
use columns::Columns;
use places::Places;
use roles::Role;
use sheet::{Record, Sheet};

const MOST_BYTES: usize = 20_000_000;

pub(super) fn pasted(project: &Project, form: &mut Form) -> Checked<Change> {
    let text = form.paste("Table, with its headings");
    if text.trim().is_empty() {
        return Err(form.awaits("Paste rows from a spreadsheet: a name, X and Y, and a rate or a limit."));
    }
    guide(project, form, &text)
}

pub(super) fn dropped(project: &Project, form: &mut Form, name: &str, bytes: &[u8]) -> Checked<Change> {
    form.heading(name);
    if bytes.len() > MOST_BYTES {
        return Err(format!("A table can have {} MB.", MOST_BYTES / 1_000_000));
    }
    guide(project, form, &decode(bytes))
}

fn guide(project: &Project, form: &mut Form, text: &str) -> Checked<Change> {
    of_sheet(project, form, Sheet::read(text)?, None)
}

/// A row for each point, whose place takes that of any attributes that give one.
pub(super) fn of_points(project: &Project, form: &mut Form, layer: &Features) -> Checked<Change> {
    let kept = |&field: &usize| !matches!(Role::of(&layer.fields[field]), Some(Role::X | Role::Y));
    let fields: Vec<usize> = (0..layer.fields.len()).filter(kept).collect();
    let row = |place: [String; 2], values: &[String]| {
        place.into_iter().chain(fields.iter().map(|&field| values[field].clone())).collect()
    };
    let points = layer
        .features
        .iter()
        .zip(1..)
        .flat_map(|(feature, line)| feature.shape.vertices().map(move |point| (point, feature, line)));
    let record = |(point, feature, line): ([f64; 2], &Feature, usize)| Record {
        line,
        cells: row(point.map(|value| format!("{value:.10}")), &feature.values),
    };
    let records: Vec<Record> = points.take(sheet::MOST_ROWS + 1).map(record).collect();
    if records.len() > sheet::MOST_ROWS {
        return Err(format!("A table can have {}.", wording::count(sheet::MOST_ROWS, "row")));
    }
    let headings = row(["X", "Y"].map(Into::into), &layer.fields);
    of_sheet(project, form, Sheet { headings, records, delimiter: b',' }, layer.crs.as_ref())
}

fn of_sheet(project: &Project, form: &mut Form, sheet: Sheet, crs: Option<&Crs>) -> Checked<Change> {
    let has = |role| sheet.headings.iter().any(|heading| Role::of(heading) == Some(role));
    let are_limits = form.choice(
        "Add its rows as",
        &["Wells", "Limits"],
        usize::from(has(Role::Bound) && !has(Role::Rate)),
    ) == 1;
    let columns = &Columns::ask(&sheet, if are_limits { limits::ROLES } else { wells::ROLES }, form)?;
    let table = Table { project, columns, places: &Places::ask(project, columns, form, crs)? };
    if are_limits { limits::guide(&table, form) } else { wells::guide(&table, form) }
}

struct Table<'a> {
    project: &'a Project,
    columns: &'a Columns<'a>,
    places: &'a Places<'a>,
}

struct Named<T> {
    /// One that GWM can hold; empty if the row has none.
    name: String,
    given_name: String,
    value: T,
}

impl Table<'_> {
    /// What `read` makes of each row and its cells. It shows them, and asks before it leaves any out.
    fn read<T>(
        &self,
        form: &mut Form,
        noun: &str,
        read: impl Fn(&Record, Vec<WellCell>) -> Checked<T>,
    ) -> Checked<Vec<Named<T>>> {
        let Self { project, columns, places } = *self;
        let (mut usable, mut faults, mut dots, mut outside) = (Vec::new(), Vec::new(), Vec::new(), 0);
        for record in &columns.sheet.records {
            let name = columns.text(record, Role::Name);
            let point = match record.cells.len() > columns.sheet.headings.len() {
                true => Err("It has more cells than there are headings.".to_owned()),
                false => places.point(record),
            };
            let on_grid = point.clone().map(|point| point.filter(|&point| places.is_on_grid(point)));
            let value = on_grid
                .and_then(|point| point.map(|point| read(record, places.cells(record, point)?)).transpose());
            dots.extend(point.ok().flatten().map(|point| (point, name, matches!(value, Ok(Some(_))))));
            match value {
                Ok(Some(value)) => {
                    usable.push(Named { name: Namer::legal(name), given_name: name.to_owned(), value })
                }
                Ok(None) => outside += 1,
                Err(reason) => faults.push(vec![record.line.to_string(), name.to_owned(), reason]),
            }
        }
        let points: Vec<_> = dots.iter().map(|dot| dot.0).collect();
        let mut picture =
            Picture::of_grid(project, places.layer, &points, &format!("The {noun}s on the grid"));
        for (point, name, is_usable) in dots {
            picture.dot(point, name, if is_usable { Tone::New } else { Tone::Bad });
        }
        form.picture(picture);
        let left_outside = leave_outside(form, outside, columns.sheet.records.len(), noun);
        if !faults.is_empty() {
            form.warn(&format!("{} cannot be used.", wording::count(faults.len(), "row")));
            form.table(&["Line", "Name", "Why"], &faults);
            if usable.is_empty() || !form.check("Leave those rows out", false) {
                return Err(form.awaits("Correct those rows, or choose other columns."));
            }
        }
        left_outside.map(|()| usable)
    }

    fn change(
        &self,
        noun: &str,
        count: usize,
        add: impl FnOnce(&mut Draft) -> Checked<Vec<Item>>,
    ) -> Checked<Change> {
        Change::by(self.project, &format!("Add {}", wording::count(count, noun)), |draft| {
            self.places.location.iter().for_each(|location| location.settle(draft));
            add(draft)
        })
    }
}
