//! What a GIS file holds. Coordinates are the file's own, with the easting or the longitude first.

use super::{MAX_ATTRIBUTE_VALUES, MAX_FEATURES, MAX_RASTER_VALUES, MAX_VERTICES};
use crate::model::Crs;

#[derive(Clone, Debug, PartialEq)]
pub enum Layer {
    Features(Features),
    Raster(Raster),
    Image(Image),
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Features {
    /// The file's name, without its folder.
    pub name: String,
    pub crs: Option<Crs>,
    /// The names of the attributes.
    pub fields: Vec<String>,
    pub features: Vec<Feature>,
    /// What was left out or is in doubt, as sentences.
    pub notes: Vec<String>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Feature {
    pub shape: Shape,
    /// One for each field, and empty where there is none.
    pub values: Vec<String>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Shape {
    Points(Vec<[f64; 2]>),
    Lines(Vec<Vec<[f64; 2]>>),
    /// Rings, whose first point is not repeated. What lies within an odd number of them is inside.
    Area(Vec<Vec<[f64; 2]>>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Raster {
    pub name: String,
    pub crs: Option<Crs>,
    /// Columns and rows.
    pub size: [usize; 2],
    /// GDAL's geotransform, which can be inverted.
    pub transform: [f64; 6],
    /// Each row by row, with NaN for no data.
    pub bands: Vec<Vec<f64>>,
    pub notes: Vec<String>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Image {
    pub name: String,
    pub crs: Option<Crs>,
    /// `image/png` or `image/jpeg`.
    pub media_type: String,
    pub bytes: Vec<u8>,
    /// Width and height.
    pub size: [u32; 2],
    /// GDAL's geotransform, which can be inverted.
    pub transform: Option<[f64; 6]>,
    pub notes: Vec<String>,
}

impl Layer {
    pub fn name(&self) -> &str {
        match self {
            Self::Features(Features { name, .. })
            | Self::Raster(Raster { name, .. })
            | Self::Image(Image { name, .. }) => name,
        }
    }
}

impl Shape {
    /// Each line or ring, or each point alone.
    pub fn paths(&self) -> Vec<&[[f64; 2]]> {
        match self {
            Self::Points(points) => points.chunks(1).collect(),
            Self::Lines(paths) | Self::Area(paths) => paths.iter().map(Vec::as_slice).collect(),
        }
    }

    pub fn vertices(&self) -> impl Iterator<Item = [f64; 2]> {
        self.paths().into_iter().flatten().copied()
    }

    /// The same shape in other coordinates, if every vertex has them.
    pub fn moved(&self, to: &dyn Fn([f64; 2]) -> Option<[f64; 2]>) -> Option<Self> {
        let path = |path: &Vec<[f64; 2]>| path.iter().map(|&point| to(point)).collect::<Option<Vec<_>>>();
        Some(match self {
            Self::Points(points) => Self::Points(path(points)?),
            Self::Lines(lines) => Self::Lines(lines.iter().map(path).collect::<Option<_>>()?),
            Self::Area(rings) => Self::Area(rings.iter().map(path).collect::<Option<_>>()?),
        })
    }

    /// Without repeated points, or parts that have too few.
    fn tidied(mut self) -> Option<Self> {
        match &mut self {
            Self::Points(_) => {}
            Self::Lines(lines) => lines.retain_mut(|line| {
                line.dedup();
                line.len() >= 2
            }),
            Self::Area(rings) => rings.retain_mut(|ring| {
                ring.dedup();
                if ring.first() == ring.last() {
                    ring.pop();
                }
                ring.len() >= 3
            }),
        }
        (!self.paths().is_empty()).then_some(self)
    }
}

/// Gathers features, within the limits on size.
pub(super) struct Gathering {
    layer: Features,
    vertices: usize,
    shapeless: usize,
}

impl Gathering {
    pub fn new(name: &str, fields: Vec<String>) -> Self {
        Self {
            layer: Features { name: name.into(), fields, ..Features::default() },
            vertices: 0,
            shapeless: 0,
        }
    }

    pub fn add(&mut self, shape: Option<Shape>, values: impl FnOnce() -> Vec<String>) -> Result<(), String> {
        let Some(shape) = shape.and_then(Shape::tidied) else {
            self.shapeless += 1;
            return Ok(());
        };
        let count = self.layer.features.len() + 1;
        if shape.vertices().flatten().any(|value| !(-FARTHEST..=FARTHEST).contains(&value)) {
            return Err(format!(
                "feature {} has a coordinate that is no place on a map",
                count + self.shapeless
            ));
        }
        self.vertices += shape.vertices().count();
        if count > MAX_FEATURES || self.vertices > MAX_VERTICES {
            return Err(format!(
                "it has more than {MAX_FEATURES} features or {MAX_VERTICES} vertices: clip it to the site in a GIS"
            ));
        }
        if count.saturating_mul(self.layer.fields.len()) > MAX_ATTRIBUTE_VALUES {
            return Err(format!(
                "its attributes have more than {MAX_ATTRIBUTE_VALUES} values: save it with only those that you need"
            ));
        }
        self.layer.features.push(Feature { shape, values: values() });
        Ok(())
    }

    pub fn finish(mut self) -> Result<Features, String> {
        if self.layer.features.is_empty() {
            return Err("it holds no point, line or polygon".into());
        }
        if self.shapeless > 0 {
            self.layer.notes.push(format!("Features that have no shape are left out: {}.", self.shapeless));
        }
        Ok(self.layer)
    }
}

/// No coordinate on Earth is larger, even in millimetres.
const FARTHEST: f64 = 1e12;

pub(super) fn check_raster_size([columns, rows]: [u64; 2], bands: u64) -> Result<(), String> {
    match columns.saturating_mul(rows).saturating_mul(bands) {
        0 => Err("it has no pixels".into()),
        1..=MAX_RASTER_VALUES => Ok(()),
        _ => Err(format!(
            "it has {columns} by {rows} pixels{}, and at most {} million values are read: \
             clip it to the site, or resample it, in a GIS",
            if bands > 1 { format!(" in {bands} bands") } else { String::new() },
            MAX_RASTER_VALUES / 1_000_000
        )),
    }
}

/// Where a geotransform puts a place that is counted in pixels from the outer corner of the first.
pub fn apply_transform(transform: &[f64; 6], [column, row]: [f64; 2]) -> [f64; 2] {
    let [x, x_by_column, x_by_row, y, y_by_column, y_by_row] = *transform;
    [x + column * x_by_column + row * x_by_row, y + column * y_by_column + row * y_by_row]
}

/// The geotransform from coordinates to pixels. None if the pixels have no area, or lie on no map.
pub fn invert_transform(transform: &[f64; 6]) -> Option<[f64; 6]> {
    let [x, a, b, y, c, d] = *transform;
    let inverse = [b * y - d * x, d, -b, c * x - a * y, -c, a].map(|term| term / (a * d - b * c));
    let is_sound =
        transform.iter().all(|term| term.abs() <= FARTHEST) && inverse.iter().all(|term| term.is_finite());
    is_sound.then_some(inverse)
}
