//! What is drawn with the grid to show the site. It changes no answer.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Diagnostic, LARGEST_VALUE, MAX_BACKDROP_BYTES, MAX_BACKDROP_PIXELS, MAX_OUTLINE_POINTS};

/// All of it is in the coordinates of the grid's [`Placement`](super::Placement).
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Site {
    pub backdrop: Option<Arc<Backdrop>>,
    pub outlines: Vec<Arc<Outline>>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Backdrop {
    pub name: String,
    /// `image/png` or `image/jpeg`.
    pub media_type: String,
    #[serde(with = "serde_bytes")]
    pub bytes: Vec<u8>,
    /// Pixels across and down.
    pub size: [u32; 2],
    /// GDAL's geotransform: see [`Self::to_world`].
    pub transform: [f64; 6],
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Outline {
    pub name: String,
    /// A path of one point is a point.
    pub paths: Vec<Vec<[f64; 2]>>,
    pub is_closed: bool,
}

impl Backdrop {
    /// From pixels right of the image's upper-left corner and below it.
    pub fn to_world(&self, [x, y]: [f64; 2]) -> [f64; 2] {
        let [easting, east_by_x, east_by_y, northing, north_by_x, north_by_y] = self.transform;
        [easting + x * east_by_x + y * east_by_y, northing + x * north_by_x + y * north_by_y]
    }

    /// Upper left, upper right, lower right and lower left.
    pub fn corners(&self) -> [[f64; 2]; 4] {
        let [width, height] = self.size.map(f64::from);
        [[0.0, 0.0], [width, 0.0], [width, height], [0.0, height]].map(|pixel| self.to_world(pixel))
    }

    /// An error completes "the backdrop".
    pub fn check(&self) -> Result<(), String> {
        let [_, east_by_x, east_by_y, _, north_by_x, north_by_y] = self.transform;
        let pixels = u64::from(self.size[0]) * u64::from(self.size[1]);
        if !matches!(self.media_type.as_str(), "image/png" | "image/jpeg") {
            Err("must be a PNG or a JPEG".into())
        } else if self.bytes.len() > MAX_BACKDROP_BYTES {
            Err(format!("is larger than {} MB", MAX_BACKDROP_BYTES >> 20))
        } else if !(1..=MAX_BACKDROP_PIXELS).contains(&pixels) {
            Err(format!("must have from 1 to {} million pixels", MAX_BACKDROP_PIXELS / 1_000_000))
        } else if !are_usable(&self.transform) || east_by_x * north_by_y == east_by_y * north_by_x {
            Err("is placed so that it covers no ground".into())
        } else {
            Ok(())
        }
    }
}

impl Site {
    pub fn is_empty(&self) -> bool {
        self.backdrop.is_none() && self.outlines.is_empty()
    }

    /// Whether it can be drawn and saved.
    pub fn validate(&self) -> Result<(), Diagnostic> {
        let refuse = |message| Err(Diagnostic::error(message));
        if let Some(Err(fault)) = self.backdrop.as_deref().map(Backdrop::check) {
            return refuse(format!("the backdrop {fault}"));
        }
        let paths = || self.outlines.iter().flat_map(|outline| &outline.paths);
        let points: usize = paths().map(Vec::len).sum();
        if points > MAX_OUTLINE_POINTS {
            return refuse(format!(
                "the outlines have {points} points, and {MAX_OUTLINE_POINTS} is the most"
            ));
        }
        if !paths().all(|path| are_usable(path.as_flattened())) {
            return refuse("an outline has a coordinate that is not a number, or is past 1e40".into());
        }
        Ok(())
    }
}

fn are_usable(values: &[f64]) -> bool {
    values.iter().all(|value| value.abs() < LARGEST_VALUE)
}
