//! Which of some files are a site's data, and which reader each needs.

use super::side_files::{SIDE_EXTENSIONS, SideFiles, split_extension};
use super::{Layer, ascii_grid, geo_json, geotiff, images, shapes};
use crate::formats::archive::{Allowance, is_litter, unzip};
use crate::formats::{Bundle, whole_file};
use crate::model::Diagnostic;

const READ: [&str; 8] = ["geojson", "shp", "asc", "tif", "tiff", "png", "jpg", "jpeg"];
const OTHER_FEATURES: [&str; 6] = ["gpkg", "kml", "kmz", "gml", "dxf", "dwg"];
const OTHER_IMAGES: [&str; 7] = ["gif", "webp", "bmp", "heic", "jp2", "sid", "ecw"];

/// `start` is the file's first bytes, which tell GeoJSON in a `.json` file and a grid in a `.txt` file.
pub fn is_site_data(file_name: &str, start: &[u8]) -> bool {
    let known = [&READ[..], &SIDE_EXTENSIONS, &OTHER_FEATURES, &OTHER_IMAGES];
    match split_extension(file_name).1.as_str() {
        "json" => geo_json::is_likely(start),
        "txt" | "grd" => ascii_grid::is_likely(start),
        other => known.iter().any(|known| known.contains(&other)),
    }
}

/// Each layer among the files and in their zips, with its side files. Files of other kinds are passed over.
pub fn read_layers(files: &Bundle) -> Vec<Result<Layer, Diagnostic>> {
    let mut layers = read_loose(files);
    let mut allowance = Allowance::default();
    for (path, bytes) in files.files.iter().filter(|(path, _)| split_extension(path).1 == "zip") {
        match unzip(bytes, &mut allowance) {
            Ok(inner) => layers.extend(read_loose(&inner)),
            Err(error) => layers.push(Err(Diagnostic::error(error.to_string()).at(whole_file(path)))),
        }
    }
    layers
}

fn read_loose(files: &Bundle) -> Vec<Result<Layer, Diagnostic>> {
    let wanted = || files.files.iter().filter(|(path, _)| !is_litter(path));
    let fault = |path: &str, message: String| Diagnostic::error(message).at(whole_file(path));
    let mut layers: Vec<_> = wanted()
        .filter_map(|(path, bytes)| {
            Some(read(bytes, &SideFiles { files, path })?.map_err(|error| fault(path, error)))
        })
        .collect();
    if layers.is_empty()
        && let Some((path, _)) =
            wanted().find(|(path, _)| SIDE_EXTENSIONS.contains(&split_extension(path).1.as_str()))
    {
        let message = "it only describes another file: drop it together with its .shp, image or raster";
        layers.push(Err(fault(path, message.into())));
    }
    layers
}

fn read(bytes: &[u8], beside: &SideFiles) -> Option<Result<Layer, String>> {
    Some(match split_extension(beside.path).1.as_str() {
        "geojson" => geo_json::read(bytes, beside.name()).map(Layer::Features),
        "json" if geo_json::is_likely(bytes) => geo_json::read(bytes, beside.name()).map(Layer::Features),
        "shp" => shapes::read(bytes, beside).map(Layer::Features),
        "asc" => ascii_grid::read(bytes, beside).map(Layer::Raster),
        "txt" | "grd" if ascii_grid::is_likely(bytes) => ascii_grid::read(bytes, beside).map(Layer::Raster),
        "tif" | "tiff" => geotiff::read(bytes, beside),
        "png" | "jpg" | "jpeg" => images::read(bytes, beside).map(Layer::Image),
        other if OTHER_FEATURES.contains(&other) => {
            Err(format!(".{other} files are not read: save it from a GIS as GeoJSON or as a shapefile"))
        }
        other if OTHER_IMAGES.contains(&other) => {
            Err(format!(".{other} files are not read: save it as PNG, JPEG or GeoTIFF"))
        }
        _ => return None,
    })
}
