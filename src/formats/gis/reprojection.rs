//! From one coordinate system to another.

use super::crs::{Terms, epsg_code};
use super::datums::NAD_27_SHIFT;
use super::projection::Projection;
use crate::model::Crs;

pub struct Reprojection {
    /// None between a system and itself.
    ends: Option<Box<[Projection; 2]>>,
    caveat: Option<&'static str>,
}

impl Reprojection {
    pub fn new(from: &Crs, to: &Crs) -> Result<Self, String> {
        if from.definition == to.definition || epsg_code(from).is_some_and(|code| Some(code) == epsg_code(to))
        {
            return Ok(Self { ends: None, caveat: None });
        }
        let end = |crs: &Crs| End::of(crs).map_err(|error| format!("{}: {error}", crs.name));
        let (from, to) = (end(from)?, end(to)?);
        let caveat = caveat(&from, &to);
        Ok(Self { ends: Some(Box::new([from.projection, to.projection])), caveat })
    }

    /// Degrees are given and returned as longitude, latitude. None for a point that either system cannot hold.
    pub fn apply(&self, point: [f64; 2]) -> Option<[f64; 2]> {
        let Some([from, to]) = self.ends.as_deref() else { return Some(point) };
        if !point.iter().all(|value| value.is_finite())
            || from.metres_per_unit().is_none() && !could_be_degrees(point)
        {
            return None;
        }
        from.carry_to(to, point).filter(|moved| moved.iter().all(|value| value.is_finite()))
    }

    pub fn changes_nothing(&self) -> bool {
        self.ends.is_none()
    }

    /// How far off a change of datum may leave a point, as a sentence.
    pub fn caveat(&self) -> Option<&'static str> {
        self.caveat
    }
}

pub fn could_be_degrees([longitude, latitude]: [f64; 2]) -> bool {
    (-180.0..=360.0).contains(&longitude) && latitude.abs() <= 90.0
}

struct End {
    projection: Projection,
    shift: Shift,
}

/// From a datum to WGS 84.
#[derive(PartialEq)]
enum Shift {
    /// Within a metre or two, as for NAD83 and ETRS89.
    Negligible,
    Stated(String),
    /// With the ellipsoid's larger radius, in whole metres.
    Unknown(i64),
}

const WGS_84_RADIUS: i64 = 6_378_137;

impl End {
    fn of(crs: &Crs) -> Result<Self, String> {
        let mut terms = Terms::of(&crs.definition)?;
        let (radius, polar_radius) = terms.projection()?.radii();
        let is_zero = |shift: &str| shift.split(',').all(|term| term.parse() == Ok(0.0));
        let shift = match (terms.get("towgs84"), terms.get("datum")) {
            (Some(shift), _) if !is_zero(shift) => Shift::Stated(shift.into()),
            (Some(_), _) | (None, Some("WGS84" | "NAD83")) => Shift::Negligible,
            (None, Some(datum)) => Shift::Stated(datum.into()),
            (None, None) if radius.round() as i64 == WGS_84_RADIUS => Shift::Negligible,
            (None, None) => Shift::Unknown(radius.round() as i64),
        };
        // Without it, the shift at the other end would be left out too.
        if shift == Shift::Negligible && terms.get("datum").is_none() {
            if radius == polar_radius {
                terms.remove(&["towgs84"]);
                terms.set("nadgrids", "@null");
            } else {
                terms.set("towgs84", "0,0,0");
            }
        }
        Ok(Self { projection: terms.projection()?, shift })
    }
}

fn caveat(from: &End, to: &End) -> Option<&'static str> {
    let shifts = [&from.shift, &to.shift];
    if from.shift == to.shift {
        None
    } else if shifts.iter().any(|shift| matches!(shift, Shift::Unknown(_))) {
        Some(
            "The shift between the two datums is not known here, and is left out: places may be off by \
             a few hundred metres. Reproject the data in a GIS first.",
        )
    } else if shifts.contains(&&Shift::Stated(NAD_27_SHIFT.into())) {
        Some(
            "The exact shift of NAD27 needs grids that are not here, so its mean for the 48 contiguous states is used: \
             places may be off by 10 to 20 m there, and by more elsewhere.",
        )
    } else {
        Some(
            "The datum is shifted by a formula, without a survey's grids: places may be off by a few metres.",
        )
    }
}
