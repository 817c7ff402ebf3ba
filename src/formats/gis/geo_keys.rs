//! The keys by which a GeoTIFF names its coordinate system, or spells it out.

use super::crs::Terms;
use super::{metres_per_unit, parse_crs};
use crate::model::Crs;

const MODEL_TYPE: u16 = 1024;
const RASTER_TYPE: u16 = 1025;
const GEOGRAPHIC_SYSTEM: u16 = 2048;
const DATUM: u16 = 2050;
const SEMI_MAJOR_AXIS: u16 = 2057;
const SEMI_MINOR_AXIS: u16 = 2058;
const INVERSE_FLATTENING: u16 = 2059;
const SHIFT_TO_WGS_84: u16 = 2062;
const PROJECTED_SYSTEM: u16 = 3072;
const PROJECTION: u16 = 3074;
const METHOD: u16 = 3075;
const LINEAR_UNIT: u16 = 3076;
const LINEAR_UNIT_SIZE: u16 = 3077;

/// A PROJ term, and the keys that may give it.
const PARAMETERS: [(&str, &[u16]); 7] = [
    ("lat_1", &[3078]),
    ("lat_2", &[3079]),
    ("lon_0", &[3084, 3080, 3088]),
    ("lat_0", &[3085, 3081, 3089]),
    ("x_0", &[3086, 3082, 3090]),
    ("y_0", &[3087, 3083, 3091]),
    ("k_0", &[3092, 3093]),
];

const USER_DEFINED: u16 = 32767;
const AMONG_NUMBERS: u16 = 34736;

pub(super) struct GeoKeys {
    /// After a header, each key with where its value is, how many there are, and the value or its place.
    pub directory: Vec<u16>,
    pub numbers: Vec<f64>,
    pub text: String,
}

impl GeoKeys {
    fn entry(&self, key: u16) -> Option<[u16; 4]> {
        self.directory.as_chunks().0.iter().skip(1).find(|entry| entry[0] == key).copied()
    }

    fn code(&self, key: u16) -> Option<u32> {
        let [_, place, _, code] = self.entry(key)?;
        (place == 0 && (1..USER_DEFINED).contains(&code)).then_some(code.into())
    }

    fn numbers(&self, key: u16) -> Option<&[f64]> {
        let [_, _, count, start] = self.entry(key).filter(|entry| entry[1] == AMONG_NUMBERS)?;
        self.numbers.get(start.into()..)?.get(..count.into())
    }

    fn number(&self, key: u16) -> Option<f64> {
        self.numbers(key)?.first().copied()
    }

    /// Whether the tie point is a pixel's centre, and not its corner.
    pub fn is_pixel_a_point(&self) -> bool {
        self.code(RASTER_TYPE) == Some(2)
    }

    pub fn crs(&self) -> Option<Result<Crs, String>> {
        if let Some(code) = self.code(PROJECTED_SYSTEM) {
            return Some(self.in_stated_unit(code));
        }
        if let Some((_, wkt)) = self.text.split_once("ESRI PE String = ") {
            return Some(parse_crs(wkt.split('|').next()?));
        }
        let terms = match (self.code(MODEL_TYPE), self.code(GEOGRAPHIC_SYSTEM)) {
            (Some(2), Some(code)) => return Some(parse_crs(&code.to_string())),
            (Some(2), None) => Some(Terms::of_proj("+proj=longlat")),
            (Some(1), _) => self.projection(),
            _ => return None,
        };
        let spelt_out = terms.and_then(|terms| self.with_datum(terms));
        Some(spelt_out.map_or(Err("its projection is not one that is read from a GeoTIFF".into()), |terms| {
            parse_crs(&terms.text())
        }))
    }

    fn unit_in_metres(&self) -> Option<f64> {
        match self.code(LINEAR_UNIT) {
            Some(9001) => Some(1.0),
            Some(9002) => Some(0.3048),
            Some(9003) => Some(1200.0 / 3937.0),
            _ => self.number(LINEAR_UNIT_SIZE),
        }
    }

    /// Surveys in feet often name a system in metres, and then the foot.
    fn in_stated_unit(&self, code: u32) -> Result<Crs, String> {
        let crs = parse_crs(&code.to_string())?;
        match (self.unit_in_metres(), metres_per_unit(&crs), Terms::of_code(code)) {
            (Some(stated), Some(own), Some(mut terms)) if (stated / own - 1.0).abs() > 1e-9 => {
                terms.remove(&["units"]);
                terms.set("to_meter", stated);
                let name = format!("{}, in units of {stated:.4} m", crs.name);
                Ok(Crs { name, ..parse_crs(&terms.text())? })
            }
            _ => Ok(crs),
        }
    }

    fn projection(&self) -> Option<Terms> {
        let mut terms = Terms::of_proj(&match (self.code(PROJECTION), self.code(METHOD)) {
            (Some(code @ 16001..=16060), _) => format!("+proj=utm +zone={}", code - 16000),
            (Some(code @ 16101..=16160), _) => format!("+proj=utm +zone={} +south", code - 16100),
            (_, Some(1)) => "+proj=tmerc".into(),
            (_, Some(8)) => "+proj=lcc".into(),
            (_, Some(9)) => format!("+proj=lcc +lat_1={}", self.number(3081)?),
            (_, Some(10)) => "+proj=laea".into(),
            (_, Some(11)) => "+proj=aea".into(),
            (_, Some(16)) => "+proj=sterea".into(),
            _ => return None,
        });
        let unit = self.unit_in_metres().or(self.entry(LINEAR_UNIT).is_none().then_some(1.0))?;
        for (term, keys) in PARAMETERS {
            if let Some(value) = keys.iter().find_map(|&key| self.number(key)) {
                terms.set(term, if matches!(term, "x_0" | "y_0") { value * unit } else { value });
            }
        }
        terms.set("to_meter", unit);
        Some(terms)
    }

    fn with_datum(&self, mut terms: Terms) -> Option<Terms> {
        // A datum's code is 2000 above that of longitude and latitude on it.
        let of_datum = self.code(DATUM).filter(|code| (6000..7000).contains(code)).map(|code| code - 2000);
        if let Some(known) = self.code(GEOGRAPHIC_SYSTEM).or(of_datum).and_then(Terms::of_code) {
            terms.take_datum_of(&known);
            known.get("pm").into_iter().for_each(|meridian| terms.set("pm", meridian));
        } else {
            terms.set("a", self.number(SEMI_MAJOR_AXIS)?);
            match self.number(INVERSE_FLATTENING).filter(|&inverse| inverse != 0.0) {
                Some(inverse) => terms.set("rf", inverse),
                None => terms.set("b", self.number(SEMI_MINOR_AXIS).or(self.number(SEMI_MAJOR_AXIS))?),
            }
        }
        if let Some(shift) = self.numbers(SHIFT_TO_WGS_84) {
            terms.set("towgs84", shift.iter().map(f64::to_string).collect::<Vec<_>>().join(","));
        }
        Some(terms)
    }
}
