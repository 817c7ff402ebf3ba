//! `--export`: results as files of the kind that their names end in.

use std::cell::LazyCell;
use std::path::{Path, PathBuf};

use gwm::manage::Solution;
use gwm::model::{Diagnostic, name_some};
use gwm::reports::layers::{self, Layers};
use gwm::reports::tables::{self, Kind};
use gwm::reports::{Study, memo};

use crate::input::Input;
use crate::outputs;

#[derive(Clone)]
pub struct Export {
    path: PathBuf,
    format: Format,
}

#[derive(Clone, Copy)]
enum Format {
    Plan,
    Workbook,
    Memo,
    GeoJson,
    Layers,
}

impl Export {
    pub fn parse(text: &str) -> Result<Self, String> {
        let path = PathBuf::from(text);
        let format = match path.extension().map(|ending| ending.to_string_lossy().to_lowercase()).as_deref() {
            Some("csv") => Format::Plan,
            Some("xlsx") => Format::Workbook,
            Some("html") => Format::Memo,
            Some("geojson") => Format::GeoJson,
            Some("zip") => Format::Layers,
            _ => {
                return Err(
                    "expected a name that ends in .csv (the plan), .xlsx (every table), .html (the memo), \
                            .geojson (wells, limits and contours) or .zip (those, and rasters as GeoTIFF)"
                        .into(),
                );
            }
        };
        Ok(Self { path, format })
    }

    pub fn shows_reliability(&self) -> bool {
        matches!(self.format, Format::Workbook | Format::Memo)
    }

    pub fn folder(&self) -> &Path {
        outputs::folder_of(&self.path)
    }
}

/// Says what it wrote, and adds its warnings to those of `input`.
pub fn write(exports: &[Export], input: &mut Input, solution: &Solution) -> Result<String, Vec<Diagnostic>> {
    if exports.is_empty() {
        return Ok(String::new());
    }
    let (project, mut warnings) = (input.project.model(), Vec::new());
    let simulations = LazyCell::new(|| {
        [&solution.run, &solution.reference_run].map(|run| run.as_ref().map(|run| run.simulation()))
    });
    let study = || Study::new(project, solution, simulations[0].as_ref(), simulations[1].as_ref());
    let mut noted = |layers: Layers| {
        warnings.extend(layers.warnings);
        layers.bytes
    };
    let contents = |export: &Export| match export.format {
        Format::Plan => Ok(tables::table(Kind::Plan, project, solution).csv().into_bytes()),
        Format::Workbook => tables::workbook(project, solution),
        Format::Memo => Ok(memo(&study()).into_bytes()),
        Format::GeoJson => Ok(noted(layers::geo_json(&study()))),
        Format::Layers => layers::zipped(&study()).map(&mut noted),
    };
    let contents = exports.iter().map(contents).collect::<Result<Vec<_>, _>>().map_err(crate::errors)?;
    let paths = exports.iter().map(|export| export.path.clone());
    outputs::write(&paths.zip(contents.iter().map(Vec::as_slice)).collect::<Vec<_>>(), &input.files)?;
    warnings.into_iter().for_each(|warning| input.warn(&[warning]));
    Ok(format!("Exported {}\n", name_some(exports.iter().map(|export| export.path.display()))))
}
