//! All that is asked of the libraries for projections.

use proj4rs::Proj;
use proj4rs::adaptors::transform_xy;
use proj4rs::errors::Error;

pub(super) struct Projection(Proj);

impl Projection {
    /// `method` is the name that `text` gives it.
    pub fn new(text: &str, method: &str) -> Result<Self, String> {
        let proj = Proj::from_proj_string(text).map_err(|error| match error {
            Error::ProjectionNotFound => format!("the projection \"{method}\" is not known here"),
            error => format!("the coordinate system cannot be used ({error})"),
        })?;
        let is_map = !proj.is_geocent() && proj.to_meter().is_normal() && proj.to_meter() > 0.0;
        is_map.then_some(Self(proj)).ok_or_else(|| "the coordinate system is not that of a map".into())
    }

    pub fn text_of_wkt(wkt: &str) -> Option<String> {
        proj4wkt::wkt_to_projstring(wkt).ok()
    }

    /// None for degrees.
    pub fn metres_per_unit(&self) -> Option<f64> {
        (!self.0.is_latlong()).then(|| self.0.to_meter())
    }

    /// Of the ellipsoid, at the equator and at the poles.
    pub fn radii(&self) -> (f64, f64) {
        self.0.ellipse_parameters()
    }

    pub fn carry_to(&self, other: &Self, point: [f64; 2]) -> Option<[f64; 2]> {
        let [x, y] = if self.0.is_latlong() { point.map(f64::to_radians) } else { point };
        let moved: [f64; 2] = transform_xy(&self.0, &other.0, x, y).ok()?.into();
        Some(if other.0.is_latlong() { moved.map(f64::to_degrees) } else { moved })
    }
}
