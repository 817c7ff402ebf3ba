//! A site's own data: features, rasters and images, and the coordinate systems that they are in.

mod ascii_grid;
mod crs;
mod datums;
mod dbase;
mod files;
mod geo_json;
mod geo_keys;
mod geotiff;
mod images;
mod layer;
#[cfg_attr(not(feature = "projections"), path = "no_projection.rs")]
mod projection;
mod reprojection;
mod shapes;
mod side_files;
mod tiff_copies;
mod tiff_pixels;
mod write_geo_json;
mod write_geotiff;

pub use crs::{epsg_code, metres_per_unit, parse_crs, wgs_84};
pub use files::{is_site_data, read_layers};
pub use layer::{Feature, Features, Image, Layer, Raster, Shape, apply_transform, invert_transform};
pub use reprojection::{Reprojection, could_be_degrees};
pub use write_geo_json::{Record, write_geo_json};
pub use write_geotiff::Georeference;

/// Of a GeoJSON file or an image, which is held whole.
const MAX_BYTES: usize = 50 << 20;
const MAX_FEATURES: usize = 100_000;
const MAX_VERTICES: usize = 2_000_000;
/// Features times their attributes.
const MAX_ATTRIBUTE_VALUES: usize = 5_000_000;
/// Pixels times bands.
const MAX_RASTER_VALUES: u64 = 25_000_000;
const MAX_IMAGE_PIXELS: u64 = 100_000_000;
