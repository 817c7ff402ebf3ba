//! The shifts from older datums to WGS 84, where a definition leaves them out.

/// The mean for the 48 contiguous states, in metres. The exact shift is a grid.
pub(super) const NAD_27_SHIFT: &str = "-8,160,176";

/// A datum's names in ESRI's and in the OGC's WKT, and the EPSG code of longitude and latitude on it.
const DATUMS: [(&[&str], u32); 22] = [
    (&["northamerican1927", "northamericandatum1927"], 4267),
    (&["osgb1936", "ordnancesurveyofgreatbritain1936"], 4277),
    (&["european1950", "europeandatum1950"], 4230),
    (&["amersfoort"], 4289),
    (&["deutscheshauptdreiecksnetz"], 4314),
    (&["ch1903"], 4149),
    (&["ch1903+"], 4150),
    (&["belge1972", "reseaunationalbelge1972"], 4313),
    (&["mgi", "militargeographischeinstitut"], 4312),
    (&["sjtsk"], 4156),
    (&["tm65"], 4299),
    (&["tm75", "geodeticdatumof1965"], 4300),
    (&["ntf", "nouvelletriangulationfrancaise"], 4275),
    (&["montemario"], 4265),
    (&["hungarian1972", "hungariandatum1972"], 4237),
    (&["ggrs1987", "greekgeodeticreferencesystem1987"], 4121),
    (&["pulkovo1942"], 4284),
    (&["tokyo"], 4301),
    (&["australian1966", "australiangeodeticdatum1966"], 4202),
    (&["australian1984", "australiangeodeticdatum1984"], 4203),
    (&["newzealand1949", "newzealandgeodeticdatum1949"], 4272),
    (&["southamerican1969", "southamericandatum1969"], 4618),
];

pub(super) fn geographic_code(datum: &str) -> Option<u32> {
    let mut name = datum.trim_start_matches("D_").to_ascii_lowercase();
    name.retain(|letter| letter.is_ascii_alphanumeric() || letter == '+');
    DATUMS.iter().find(|(names, _)| names.contains(&name.as_str())).map(|&(_, code)| code)
}
