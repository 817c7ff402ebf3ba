//! The files that lie beside another, and say where it is.

use super::{invert_transform, parse_crs};
use crate::formats::Bundle;
use crate::formats::text::{base_name, decode};
use crate::model::Crs;

pub(super) const SIDE_EXTENSIONS: [&str; 13] =
    ["dbf", "shx", "prj", "cpg", "pgw", "pngw", "jgw", "jpgw", "jpegw", "tfw", "tifw", "tiffw", "wld"];

/// The extension is in lower case.
pub(super) fn split_extension(path: &str) -> (&str, String) {
    path.rsplit_once('.')
        .map_or((path, String::new()), |(stem, extension)| (stem, extension.to_ascii_lowercase()))
}

pub(super) struct SideFiles<'a> {
    pub files: &'a Bundle,
    /// Of the main file.
    pub path: &'a str,
}

impl SideFiles<'_> {
    pub fn name(&self) -> &str {
        base_name(self.path)
    }

    pub fn get(&self, extension: &str) -> Option<&[u8]> {
        let wanted = format!("{}.{extension}", split_extension(self.path).0);
        self.files
            .files
            .iter()
            .find(|(path, _)| path.eq_ignore_ascii_case(&wanted))
            .map(|(_, bytes)| &bytes[..])
    }

    /// What an element holds in the `.aux.xml` file, where GDAL keeps what a format has no room for.
    pub fn auxiliary(&self, element: &str) -> Option<String> {
        let text = decode(self.get(&format!("{}.aux.xml", split_extension(self.path).1))?);
        let (_, rest) = text.split_once(&format!("<{element}"))?.1.split_once('>')?;
        Some(rest.split_once('<')?.0.replace("&quot;", "\"").replace("&amp;", "&"))
    }

    pub fn crs(&self, notes: &mut Vec<String>) -> Option<Crs> {
        let text = self.get("prj").map(decode).or_else(|| self.auxiliary("SRS"))?;
        usable(parse_crs(&text), notes)
    }

    /// From a world file, which places the centre of the first pixel.
    pub fn transform(&self) -> Result<Option<[f64; 6]>, String> {
        let extensions: &[&str] = match split_extension(self.path).1.as_str() {
            "png" => &["pgw", "pngw", "wld"],
            "jpg" | "jpeg" => &["jgw", "jpgw", "jpegw", "wld"],
            _ => &["tfw", "tifw", "tiffw", "wld"],
        };
        let Some(world_file) = extensions.iter().find_map(|extension| self.get(extension)) else {
            let stated = self.auxiliary("GeoTransform").and_then(|text| six_numbers(&text.replace(',', " ")));
            return Ok(stated.filter(|transform| invert_transform(transform).is_some()));
        };
        let [a, c, b, d, x, y] = six_numbers(&decode(world_file).replace(',', "."))
            .ok_or("its world file should hold six numbers, one on each line")?;
        let transform = [x - (a + b) / 2.0, a, b, y - (c + d) / 2.0, c, d];
        invert_transform(&transform).ok_or("its world file gives the pixels no size or no place")?;
        Ok(Some(transform))
    }
}

/// Data whose coordinate system cannot be read is still of use to someone who knows it.
pub(super) fn usable(crs: Result<Crs, String>, notes: &mut Vec<String>) -> Option<Crs> {
    crs.map_err(|error| notes.push(format!("The file's own coordinate system cannot be used: {error}."))).ok()
}

fn six_numbers(text: &str) -> Option<[f64; 6]> {
    let numbers = text.split_whitespace().take(6).map(|word| word.parse().ok());
    numbers.collect::<Option<Vec<f64>>>()?.try_into().ok()
}
