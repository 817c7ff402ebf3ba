//! From a flow model to a name file and its packages, in free format.

use super::file_types::{Treatment, treatment};
use super::name_file::KEPT_MARK;
use super::writing::{FIRST_OUTPUT_UNIT, output_units};
use super::{bas, bcf, dis, hfb, lpf, oc, package_file, solver};
use crate::formats::Bundle;
use crate::formats::text::{Result, base_name};
use crate::model::{Diagnostic, FlowModel, Formulation};

const LISTING_UNIT: i64 = 10;
const FIRST_PACKAGE_UNIT: i64 = LISTING_UNIT + 1;
/// The writer leaves this unit number and the nine after it to its caller.
pub const FIRST_FREE_UNIT: i64 = 70;
const FIRST_KEPT_UNIT: i64 = 101;

/// The files of a valid model: `{stem}.nam`, which ends with `extra_lines`, and its packages.
pub fn write_model(
    model: &FlowModel,
    stem: &str,
    extra_lines: &[String],
) -> std::result::Result<Bundle, Vec<Diagnostic>> {
    let mut files = Files { stem, bundle: Bundle::default(), taken: vec![format!("{stem}.nam")] };
    files
        .taken
        .extend(extra_lines.iter().filter_map(|line| line.split_whitespace().nth(2)).map(String::from));
    let mut entries = String::new();
    for ((file_type, text), unit) in
        packages(model).map_err(|error| vec![error])?.into_iter().zip(FIRST_PACKAGE_UNIT..)
    {
        put!(entries, "{file_type:<13} {unit} {}", files.add(file_type, text));
    }
    let outputs = &model.files;
    let saved = [
        (&outputs.heads, "hds", outputs.heads_format.is_some()),
        (&outputs.drawdown, "ddn", outputs.drawdown_format.is_some()),
        (&outputs.cell_budget, "cbc", false),
    ];
    for (((name, extension, is_text), unit), own_unit) in
        saved.into_iter().zip(output_units(model)).zip(FIRST_OUTPUT_UNIT..)
    {
        if unit == own_unit {
            let file_type = if is_text { "DATA" } else { "DATA(BINARY)" };
            put!(entries, "{file_type:<13} {unit} {} REPLACE", files.reserve(name.as_deref(), extension));
        }
    }
    // Their output units are not declared, and edits may have left them behind, so they are listed as comments.
    let kept = outputs
        .carried
        .iter()
        .filter(|file| matches!(treatment(&file.file_type), Treatment::Solver | Treatment::Skipped));
    for (file, unit) in kept.zip(FIRST_KEPT_UNIT..) {
        put!(
            entries,
            "{KEPT_MARK} {} {unit} {}",
            file.file_type,
            files.add(&file.file_type, file.text.clone())
        );
    }
    for line in extra_lines {
        put!(entries, "{line}");
    }
    let listing = files.reserve(outputs.listing.as_deref(), "lst");
    let name_file = format!("LIST          {LISTING_UNIT} {listing}\n{entries}");
    files.bundle.files.insert(format!("{stem}.nam"), name_file.into_bytes());
    Ok(files.bundle)
}

/// The type and text of each file, in the order of their units.
fn packages(model: &FlowModel) -> Result<Vec<(&'static str, String)>> {
    let lattice = model.grid.lattice().ok_or_else(|| {
        Diagnostic::error("MODFLOW-2005 has only rectangular grids, and this model's cells are polygons: save it as a project file")
    })?;
    let properties = match model.aquifer.formulation {
        Formulation::BlockCentered => ("BCF6", bcf::write(model)),
        Formulation::LayerProperty(options) => ("LPF", lpf::write(model, options)),
    };
    let mut files = vec![("DIS", dis::write(model, lattice)), ("BAS6", bas::write(model)), properties];
    files.extend(hfb::write(&model.aquifer.barriers).map(|text| ("HFB6", text)));
    for package in model.boundaries.packages() {
        let unit = FIRST_PACKAGE_UNIT + files.len() as i64;
        let Some((file_type, text)) = package_file::write(package, model, unit)? else { continue };
        if files.iter().any(|file| file.0 == file_type) {
            return Err(Diagnostic::error(format!(
                "MODFLOW-2005 takes one {file_type} file, and the model has several packages of {}: merge them",
                package.kind().labels().whole
            )));
        }
        files.push((file_type, text));
    }
    files.extend(oc::write(model).map(|text| ("OC", text)));
    files.push(("PCG", solver::write(model)));
    Ok(files)
}

/// Gives every input and output a name of its own, also where letter case does not count.
struct Files<'a> {
    stem: &'a str,
    bundle: Bundle,
    taken: Vec<String>,
}

impl Files<'_> {
    fn add(&mut self, file_type: &str, text: String) -> String {
        let name = self.reserve(None, &file_type.trim_end_matches('6').to_ascii_lowercase());
        self.bundle.files.insert(name.clone(), text.into_bytes());
        name
    }

    fn reserve(&mut self, wanted: Option<&str>, extension: &str) -> String {
        let is_plain = |character: char| character.is_alphanumeric() || "._-+".contains(character);
        let wanted = wanted.map(|name| base_name(name).replace(|character| !is_plain(character), "_"));
        let usual = format!("{}.{extension}", self.stem);
        let numbered = format!("{}.{}.{extension}", self.stem, self.taken.len());
        let is_free = |name: &String| {
            name.contains(char::is_alphanumeric)
                && !self.taken.iter().any(|taken| taken.eq_ignore_ascii_case(name))
        };
        let name = wanted.into_iter().chain([usual]).find(is_free).unwrap_or(numbered);
        self.taken.push(name.clone());
        name
    }
}
