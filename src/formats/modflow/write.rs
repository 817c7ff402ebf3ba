//! From a flow model to a name file and its packages, in free format.

use super::file_types::{Treatment, treatment};
use super::name_file::KEPT_MARK;
use super::writing::{Writing, output_units, unit_of};
use super::{bas, bcf, dis, header, hfb, lgr, lpf, oc, package_file, sfr, solver};
use crate::formats::text::{Result, Shape, base_name};
use crate::formats::{Bundle, grid_stems};
use crate::model::{Date, Diagnostic, FlowModel, Formulation, Streams};

const LISTING_UNIT: i64 = 10;
const FIRST_PACKAGE_UNIT: i64 = LISTING_UNIT + 1;
const FIRST_FREE_UNIT: i64 = 70;
const FIRST_KEPT_UNIT: i64 = 101;

/// The writer leaves this unit number of a model, and the nine after it, to its caller.
pub fn first_free_unit(model: usize) -> i64 {
    unit_of(model, FIRST_FREE_UNIT)
}

/// The files of a valid model: `{stem}.nam`, which ends with `extra_lines`, and its packages.
pub fn write_model(
    model: &FlowModel,
    stem: &str,
    extra_lines: &[String],
) -> std::result::Result<Bundle, Vec<Diagnostic>> {
    write_grids(model, &grid_stems(model, stem), &[extra_lines.to_vec()], None)
}

/// The same with a stem for each model, and lines for some. With children there is a control file too.
pub fn write_grids(
    whole: &FlowModel,
    stems: &[String],
    extra_lines: &[Vec<String>],
    start: Option<Date>,
) -> std::result::Result<Bundle, Vec<Diagnostic>> {
    let name_files: Vec<String> = stems.iter().map(|stem| format!("{stem}.nam")).collect();
    let mut files = Files { stem: "", bundle: Bundle::default(), taken: name_files.clone() };
    let named = extra_lines.iter().flatten().filter_map(|line| line.split_whitespace().nth(2));
    files.taken.extend(named.map(String::from));
    if !whole.children.is_empty() {
        files.stem = &stems[0];
        files.add("lgr", lgr::write(whole, &name_files));
    }
    for (number, (stem, name_file)) in stems.iter().zip(name_files).enumerate() {
        files.stem = stem;
        let lines = extra_lines.get(number).map_or(&[][..], Vec::as_slice);
        let text =
            write_grid(&Writing::new(whole, number), &mut files, lines).map_err(|error| vec![error])?;
        files.bundle.files.insert(name_file, (header::write(whole, number, start) + &text).into_bytes());
    }
    Ok(files.bundle)
}

/// Adds one model's packages to `files`, and returns the text of its name file.
fn write_grid(model: &Writing, files: &mut Files, extra_lines: &[String]) -> Result<String> {
    let mut entries = String::new();
    for ((file_type, text), unit) in
        packages(model)?.into_iter().zip(unit_of(model.number, FIRST_PACKAGE_UNIT)..)
    {
        put!(entries, "{file_type:<13} {unit} {}", files.add(file_type, text));
    }
    let network = model.boundaries.streams().and_then(Streams::sfr);
    for (table, unit) in
        network.iter().flat_map(|network| &network.inflow_tables).zip(model.first_table_unit()..)
    {
        let name = files.add(&format!("segment{}.tab", table.segment + 1), sfr::write_table(table));
        put!(entries, "{:<13} {unit} {name}", "DATA");
    }
    let outputs = &model.files;
    let saved = [
        (&outputs.heads, "hds", outputs.heads_format.is_some()),
        (&outputs.drawdown, "ddn", outputs.drawdown_format.is_some()),
        (&outputs.cell_budget, "cbc", false),
    ];
    for (((name, extension, is_text), unit), own_unit) in
        saved.into_iter().zip(output_units(model)).zip(model.first_output_unit()..)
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
    Ok(format!("LIST          {} {listing}\n{entries}", unit_of(model.number, LISTING_UNIT)))
}

/// The type and text of each file, in the order of their units.
fn packages(model: &Writing) -> Result<Vec<(&'static str, String)>> {
    let lattice = model.grid.lattice().ok_or_else(|| {
        Diagnostic::error("MODFLOW-2005 has only rectangular grids, and this model's cells are polygons: save it as a project file")
    })?;
    let properties = match model.aquifer.formulation {
        Formulation::BlockCentered => ("BCF6", bcf::write(model)),
        Formulation::LayerProperty(options) => ("LPF", lpf::write(model, options)),
    };
    let mut files = vec![("DIS", dis::write(model, lattice)), ("BAS6", bas::write(model)), properties];
    files.extend(hfb::write(model).map(|text| ("HFB6", text)));
    for package in model.boundaries.packages() {
        let unit = unit_of(model.number, FIRST_PACKAGE_UNIT) + files.len() as i64;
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
    files.extend(model.register.borrow().files(Shape::of(&model.grid)));
    Ok(files)
}

/// The names of the parameters that some grid's files give as plain values.
pub fn unwritten_parameters(whole: &FlowModel) -> Vec<String> {
    let mut names = Vec::new();
    for model in (0..=whole.children.len()).map(|number| Writing::new(whole, number)) {
        if !model.parameters.is_empty() && packages(&model).is_ok() {
            let written = &model.register.borrow().values;
            let all = model.parameters.iter().map(|parameter| parameter.name.clone());
            names.extend(all.filter(|name| written.iter().all(|(other, _)| other != name)));
        }
    }
    names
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
