//! Where and when a model is, as FloPy says in the comments that start a name file.

use super::NameFile;
use crate::formats::text::{Input, Record, TextFile, format_number, parse_real};
use crate::model::{Crs, Date, FlowModel, Grid, LARGEST_VALUE, LengthUnit, Placement};

/// The USGS's archives say the same in this file, beside the name file.
const REFERENCE_FILE: &str = "usgs.model.reference";
/// What FloPy writes when it was given no date.
const NO_DATE: Date = Date { year: 1970, month: 1, day: 1 };
/// The share of the grid's height by which six digits of `yul` may miss.
const ROUNDING: f64 = 1e-5;

/// Keys in lower case, each with its value and its line.
struct Header(Vec<(String, String, Record)>);

/// None if neither the name file nor a reference file places the grid.
pub(super) fn read_placement(input: &mut Input, names: &NameFile, grid: &Grid) -> Option<Placement> {
    let placement = Header::of_name_file(&names.file).placement(input, grid);
    placement.or_else(|| Header::of_reference_file(input)?.placement(input, grid))
}

pub fn read_start_date(input: &mut Input, names: &NameFile) -> Option<Date> {
    Header::of_name_file(&names.file).start_date().or_else(|| Header::of_reference_file(input)?.start_date())
}

impl Header {
    /// Items are `key:value`, between semicolons or, from the first releases, commas.
    fn of_name_file(file: &TextFile) -> Self {
        let file = TextFile::new(file.name(), file.text());
        let mut items = Vec::new();
        while let Some(line) = file.next_line().filter(Record::is_comment) {
            let text = line.text().replace('#', "");
            let separator = if text.contains(';') || text.contains('[') { ";" } else { ", " };
            for (key, value) in text.split(separator).filter_map(|item| item.split_once(':')) {
                items.push((key.trim().to_ascii_lowercase(), value.trim().to_owned(), line.clone()));
            }
        }
        Self(items)
    }

    /// Lines are `key value # comment`.
    fn of_reference_file(input: &mut Input) -> Option<Self> {
        let file = input.open_path(&input.locate(REFERENCE_FILE)?).ok()?;
        let item = |line: Record| {
            let (key, value) = line.text().split('#').next()?.trim().split_once(char::is_whitespace)?;
            Some((key.to_ascii_lowercase(), value.trim().trim_matches(['\'', '"']).to_owned(), line.clone()))
        };
        Some(Self(std::iter::from_fn(|| file.next_record()).filter_map(item).collect()))
    }

    /// The first of `keys` that has a value.
    fn get(&self, keys: &[&str]) -> Option<(&str, &Record)> {
        let says_something = |value: &str| !value.is_empty() && !value.eq_ignore_ascii_case("none");
        let find = |key: &&str| self.0.iter().find(|item| item.0 == *key && says_something(&item.1));
        keys.iter().find_map(find).map(|(_, value, line)| (value.as_str(), line))
    }

    /// `Err` after a warning, if it is there and is no number.
    fn number(&self, input: &mut Input, key: &str) -> Result<Option<f64>, ()> {
        let Some((text, line)) = self.get(&[key]) else { return Ok(None) };
        let is_usable = |value: &f64| {
            value.abs() < LARGEST_VALUE && (key != "length_multiplier" || *value > 1.0 / LARGEST_VALUE)
        };
        parse_real(text).filter(is_usable).map(Some).ok_or_else(|| {
            input.report(line.warning(format!("{key} is not a usable number, so the grid is left unplaced")))
        })
    }

    fn placement(&self, input: &mut Input, grid: &Grid) -> Option<Placement> {
        let mut number = |key| self.number(input, key).ok();
        let lower_left = number("xll")?.zip(number("yll")?);
        let upper_left = number("xul")?.zip(number("yul")?);
        let (rotation, multiplier) = (number("rotation")?.unwrap_or(0.0), number("length_multiplier")?);
        let height = grid.size()[1];
        let (x, y) = upper_left.or(lower_left)?;
        let crs = self.crs(input);
        let is_default_top = |scale: f64| (y - height * scale).abs() <= ROUNDING * height * scale;
        let is_default = y == 0.0 || upper_left.is_some() && is_default_top(multiplier.unwrap_or(1.0));
        if x == 0.0 && is_default && rotation == 0.0 && crs.is_none() {
            return None;
        }
        let scale = multiplier.unwrap_or_else(|| self.scale(input, grid, crs.as_ref()));
        let placement = Placement { origin: [x, y], rotation, crs, scale };
        if upper_left.is_none() {
            return Some(placement);
        }
        let mut placed = grid.clone();
        placed.place_upper_left([x, y], placement);
        placed.placement
    }

    fn crs(&self, input: &mut Input) -> Option<Crs> {
        let (text, line) = self.get(&["crs", "epsg", "proj4_str", "proj4"])?;
        systems::parse(text).unwrap_or_else(|reason| {
            input.report(line.warning(format!("the coordinate system is left out: {reason}")));
            None
        })
    }

    /// A reference file states the model's unit, and means it to be converted. FloPy converts nothing.
    fn scale(&self, input: &mut Input, grid: &Grid, crs: Option<&Crs>) -> f64 {
        let stated = match self.get(&["length_units"]).map(|(unit, _)| unit.to_ascii_lowercase()).as_deref() {
            Some("feet" | "foot" | "ft") => Some(LengthUnit::Feet),
            Some("meters" | "metres" | "meter" | "m") => Some(LengthUnit::Meters),
            _ => None,
        };
        let metres = stated.unwrap_or(grid.length_unit).metres();
        let ratio = metres.zip(crs.and_then(systems::metres_per_unit)).map(|(own, map)| own / map);
        // The survey foot is no other unit than the foot.
        let Some(ratio) = ratio.filter(|ratio| (ratio - 1.0).abs() > 1e-5) else { return 1.0 };
        if let (None, Some((_, line))) = (stated, self.get(&["xll", "xul"])) {
            input.report(line.warning(
                "the model's unit of length is not that of its coordinate system. As in FloPy, its lengths are \
                 laid on the map unconverted: to convert them, place the grid anew in the page",
            ));
        }
        stated.map_or(1.0, |_| ratio)
    }

    /// The year comes first, or else last after the month and the day. A time of day is left out.
    fn start_date(&self) -> Option<Date> {
        let (text, _) = self.get(&["start_datetime", "start_date"])?;
        let parts: Vec<&str> = text.split([' ', 'T']).next()?.split(['-', '/']).collect();
        let date = match parts[..] {
            [year, month, day] if year.len() == 4 => Date::parse(&format!("{year}-{month}-{day}")),
            [month, day, year] => Date::parse(&format!("{year}-{month}-{day}")),
            _ => None,
        };
        date.filter(|&date| date != NO_DATE)
    }
}

/// The line that starts the name file of one of the grids. Empty if there is nothing to say.
pub(super) fn write(whole: &FlowModel, number: usize, start: Option<Date>) -> String {
    let mut items = Vec::new();
    if let Some(Placement { origin, rotation, crs, scale }) = &whole.grid.placement {
        let [x, y] = child_origin(whole, number).unwrap_or(*origin).map(format_number);
        items.push(format!("xll:{x}; yll:{y}; rotation:{}", format_number(*rotation)));
        items.extend(crs.as_ref().map(|crs| format!("crs:{}", one_item(&systems::shortest(crs)))));
        let is_unconverted = || {
            let map = crs.as_ref().and_then(systems::metres_per_unit);
            map.zip(whole.grid.length_unit.metres()).is_some_and(|(map, own)| map != own)
        };
        if *scale != 1.0 || is_unconverted() {
            items.push(format!("length_multiplier:{}", format_number(*scale)));
        }
    }
    items.extend(start.map(|date| format!("start_datetime:{date}")));
    if items.is_empty() { String::new() } else { format!("#{}\n", items.join("; ")) }
}

fn child_origin(whole: &FlowModel, number: usize) -> Option<[f64; 2]> {
    let (block, lattice) = (&whole.children.get(number.checked_sub(1)?)?.refinement, whole.grid.lattice()?);
    let corner = [&lattice.column_widths[..block.columns.start], &lattice.row_heights[..block.rows.end]];
    Some(whole.grid.frame().to_world(corner.map(|sizes| sizes.iter().sum())))
}

/// Nothing in it may end the item, or the comment.
fn one_item(text: &str) -> String {
    let is_break = |letter: char| letter.is_whitespace() || letter.is_control() || ";#".contains(letter);
    text.split(is_break).filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ")
}

#[cfg(feature = "gis")]
mod systems {
    pub use crate::formats::gis::metres_per_unit;
    use crate::formats::gis::{epsg_code, parse_crs};
    use crate::model::Crs;

    /// None for degrees: no grid is in those, but old releases of FloPy wrote EPSG:4326 when given nothing.
    pub fn parse(text: &str) -> Result<Option<Crs>, String> {
        Ok(Some(parse_crs(text)?).filter(|crs| metres_per_unit(crs).is_some()))
    }

    pub fn shortest(crs: &Crs) -> String {
        epsg_code(crs).map_or_else(|| crs.definition.clone(), |code| format!("EPSG:{code}"))
    }
}

/// Without the GIS libraries, a coordinate system is only carried along.
#[cfg(not(feature = "gis"))]
mod systems {
    use crate::model::Crs;

    pub fn parse(text: &str) -> Result<Option<Crs>, String> {
        let is_degrees = text.to_ascii_uppercase().ends_with("EPSG:4326");
        Ok((!is_degrees).then(|| Crs { name: text.into(), definition: text.into() }))
    }

    pub fn metres_per_unit(_: &Crs) -> Option<f64> {
        None
    }

    pub fn shortest(crs: &Crs) -> String {
        crs.definition.clone()
    }
}
