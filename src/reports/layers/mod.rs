//! A result as layers for a GIS: wells, limits and contours as GeoJSON, and heads and drawdowns as GeoTIFF.

mod features;
mod rasters;

use super::Study;
use crate::formats::gis::write_geo_json;
use crate::formats::{Bundle, zip};

/// A file, and sentences on where a GIS may take it amiss.
pub struct Layers {
    pub bytes: Vec<u8>,
    pub warnings: Vec<String>,
}

/// The wells, limits and contours in one file.
pub fn geo_json(study: &Study) -> Layers {
    let records = features::layers(study).map(|(_, records)| records).concat();
    let (text, warning) = write_geo_json(&records, study.project.flow.grid.crs());
    Layers { bytes: text.into_bytes(), warnings: Vec::from_iter(warning) }
}

/// A file for each of them, and the rasters. An error is a sentence for the user.
pub fn zipped(study: &Study) -> Result<Layers, String> {
    let (mut files, mut warnings) = (Bundle::default(), Vec::new());
    for (name, records) in features::layers(study).into_iter().filter(|layer| !layer.1.is_empty()) {
        let (text, warning) = write_geo_json(&records, study.project.flow.grid.crs());
        files.files.insert(format!("{name}.geojson"), text.into_bytes());
        warnings.extend(warning);
    }
    warnings.dedup();
    warnings.extend(rasters::add(study, &mut files)?);
    Ok(Layers { bytes: zip(&files).map_err(|problem| problem.to_string())?, warnings })
}
