//! Where a grid lies on the earth.

use serde::{Deserialize, Serialize};

use super::{Grid, Tiling};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Placement {
    /// The easting and northing of the lower-left corner. For a grid of vertices, those of its own 0, 0.
    pub origin: [f64; 2],
    /// Degrees anticlockwise about the origin.
    pub rotation: f64,
    pub crs: Option<Crs>,
    /// Units of the CRS in one of the model's lengths.
    pub scale: f64,
}

/// At 0, 0, unrotated, in the model's own lengths.
impl Default for Placement {
    fn default() -> Self {
        Self { origin: [0.0; 2], rotation: 0.0, crs: None, scale: 1.0 }
    }
}

/// A coordinate reference system.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Crs {
    /// For people.
    pub name: String,
    /// `EPSG:32633`, a PROJ string, or WKT.
    pub definition: String,
}

/// Converts between eastings and northings and the plan, which runs along the rows and down the columns from the
/// grid's upper-left corner, in the model's lengths.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Frame {
    /// Where the plan's 0, 0 is.
    corner: [f64; 2],
    /// One of the model's lengths along a row.
    step: [f64; 2],
}

impl Frame {
    /// `rotation` and `scale` are as in a [`Placement`].
    pub fn from_upper_left(corner: [f64; 2], rotation: f64, scale: f64) -> Self {
        let (sine, cosine) = rotation.to_radians().sin_cos();
        Self { corner, step: [scale * cosine, scale * sine] }
    }

    pub fn to_world(self, [x, y]: [f64; 2]) -> [f64; 2] {
        let Self { corner, step: [east, north] } = self;
        [corner[0] + (x * east + y * north), corner[1] + (x * north - y * east)]
    }

    pub fn to_plan(self, [easting, northing]: [f64; 2]) -> [f64; 2] {
        let Self { corner, step: [east, north] } = self;
        let (x, y, square) = (easting - corner[0], northing - corner[1], east * east + north * north);
        [(x * east + y * north) / square, (x * north - y * east) / square]
    }
}

impl Grid {
    /// With no placement, as if the origin were at 0, 0.
    pub fn frame(&self) -> Frame {
        let Placement { origin, rotation, scale, .. } =
            *self.placement.as_ref().unwrap_or(&Placement::default());
        let [x, y, ..] = self.extent();
        let corner = Frame::from_upper_left(origin, rotation, scale).to_world([x, -y]);
        Frame::from_upper_left(corner, rotation, scale)
    }

    /// Places the grid with its upper-left corner at `corner`, and otherwise as `like` says.
    pub fn place_upper_left(&mut self, corner: [f64; 2], like: Placement) {
        let [x, y, ..] = self.extent();
        let origin = Frame::from_upper_left(corner, like.rotation, like.scale).to_world([-x, y]);
        self.placement = Some(Placement { origin, ..like });
    }

    pub fn crs(&self) -> Option<&Crs> {
        self.placement.as_ref()?.crs.as_ref()
    }

    /// Along its rows, and along its columns.
    pub fn size(&self) -> [f64; 2] {
        let [left, top, right, bottom] = self.extent();
        [right - left, top - bottom]
    }

    /// Its left, top, right and bottom, from the origin and before rotation.
    fn extent(&self) -> [f64; 4] {
        match &self.tiling {
            Tiling::Rectangular(lattice) => {
                [0.0, lattice.row_heights.iter().sum(), lattice.column_widths.iter().sum(), 0.0]
            }
            Tiling::Vertices(polygons) => {
                let corners = polygons.cells.iter().flat_map(|cell| &cell.corners);
                let nothing = [f64::INFINITY, f64::NEG_INFINITY, f64::NEG_INFINITY, f64::INFINITY];
                corners.filter_map(|&corner| polygons.vertices.get(corner)).fold(
                    nothing,
                    |[left, top, right, bottom], &[x, y]| {
                        [left.min(x), top.max(y), right.max(x), bottom.min(y)]
                    },
                )
            }
        }
    }
}
