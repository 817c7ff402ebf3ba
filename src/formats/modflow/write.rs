//! From a flow model to a name file and its packages, in free format.

use super::file_types::{Treatment, treatment};
use super::name_file::KEPT_MARK;
use super::writing::{FIRST_OUTPUT_UNIT, output_units};
use super::{bas, bcf, dis, evt, fhb, hfb, list, lpf, oc, rch, sfr, solver, str};
use crate::formats::Bundle;
use crate::formats::text::{Result, base_name};
use crate::model::{Diagnostic, FlowModel, Formulation, Streams};

const LISTING_UNIT: i64 = 10;
/// Packages take the units after the listing's, in order. FHB, the fourth, must name its own.
const FHB_UNIT: i64 = LISTING_UNIT + 4;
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
        packages(model).map_err(|error| vec![error])?.into_iter().zip(LISTING_UNIT + 1..)
    {
        if let Some(text) = text {
            put!(entries, "{file_type:<13} {unit} {}", files.add(file_type, text));
        }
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

fn packages(model: &FlowModel) -> Result<Vec<(&'static str, Option<String>)>> {
    let boundaries = &model.boundaries;
    let properties = match model.aquifer.formulation {
        Formulation::BlockCentered => ("BCF6", Some(bcf::write(model))),
        Formulation::LayerProperty(options) => ("LPF", Some(lpf::write(model, options))),
    };
    let streams = match &boundaries.streams {
        Some(Streams::Str(network)) => ("STR", str::write(model, network)?),
        Some(Streams::Sfr(network)) => ("SFR", sfr::write(model, network)),
        None => ("STR", None),
    };
    Ok(vec![
        ("DIS", Some(dis::write(model))),
        ("BAS6", Some(bas::write(model))),
        properties,
        ("FHB", fhb::write(model, FHB_UNIT)),
        ("HFB6", hfb::write(&model.aquifer.barriers)),
        ("WEL", list::write_package(model, &boundaries.wells)),
        ("RCH", rch::write(model)?),
        ("RIV", list::write_package(model, &boundaries.rivers)),
        ("DRN", list::write_package(model, &boundaries.drains)),
        ("DRT", list::write_package(model, &boundaries.return_drains)),
        ("GHB", list::write_package(model, &boundaries.general_heads)),
        ("EVT", evt::write_evt(model)?),
        ("ETS", evt::write_ets(model)?),
        ("CHD", list::write_package(model, &boundaries.specified_heads)),
        streams,
        ("OC", oc::write(model)),
        ("PCG", Some(solver::write(model))),
    ])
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
