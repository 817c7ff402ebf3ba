//! Writes one band of values as a GeoTIFF.

use std::io::Cursor;

use tiff::TiffResult;
use tiff::encoder::colortype::Gray32Float;
use tiff::encoder::{Compression, DeflateLevel, TiffEncoder};
use tiff::tags::Tag;

use super::{epsg_code, metres_per_unit};
use crate::formats::text::escaped_content;
use crate::model::Crs;

/// MODFLOW's HDRY by custom, which no head or drawdown comes near.
const NO_DATA: f32 = -1e30;
/// Codes from this one up are not EPSG's to GeoTIFF.
const USER_DEFINED: u16 = 32767;

/// Where a raster's pixels lie.
pub struct Georeference<'a> {
    /// Columns and rows.
    pub size: [u32; 2],
    /// GDAL's geotransform.
    pub transform: [f64; 6],
    pub crs: Option<&'a Crs>,
}

impl Georeference<'_> {
    /// `values` go row by row, with NaN for no data.
    pub fn geotiff(&self, values: impl Iterator<Item = f64>) -> Result<Vec<u8>, String> {
        let pixels: Vec<f32> =
            values.map(|value| if value.is_nan() { NO_DATA } else { value as f32 }).collect();
        self.encode(&pixels).map_err(|error| format!("The raster cannot be written: {error}"))
    }

    /// For a system that has no EPSG code: the text of the `.aux.xml` file, in which GDAL and ArcGIS look for it.
    pub fn side_file(&self) -> Option<String> {
        let crs = self.crs.filter(|_| self.code().is_none())?;
        let definition = escaped_content(&crs.definition);
        Some(format!(
            "<PAMDataset>\n  <SRS dataAxisToSRSAxisMapping=\"1,2\">{definition}</SRS>\n</PAMDataset>\n"
        ))
    }

    fn code(&self) -> Option<u16> {
        epsg_code(self.crs?)?.try_into().ok().filter(|&code| code < USER_DEFINED)
    }

    /// The directory of keys: the kind of system, that a pixel is an area, and the system's code.
    fn keys(&self) -> Option<[u16; 16]> {
        let (kind, key) = if metres_per_unit(self.crs?).is_some() { (1, 3072) } else { (2, 2048) };
        Some([1, 1, 0, 3, 1024, 0, 1, kind, 1025, 0, 1, 1, key, 0, 1, self.code()?])
    }

    fn encode(&self, pixels: &[f32]) -> TiffResult<Vec<u8>> {
        let mut file = Cursor::new(Vec::new());
        let mut encoder =
            TiffEncoder::new(&mut file)?.with_compression(Compression::Deflate(DeflateLevel::Fast));
        let mut image = encoder.new_image::<Gray32Float>(self.size[0], self.size[1])?;
        let (tags, [x, x_by_column, x_by_row, y, y_by_column, y_by_row]) = (image.encoder(), self.transform);
        // Every reader knows the form for a raster with north up, and not all know the other.
        if x_by_row == 0.0 && y_by_column == 0.0 && x_by_column > 0.0 {
            tags.write_tag(Tag::ModelPixelScaleTag, &[x_by_column, -y_by_row, 0.0][..])?;
            tags.write_tag(Tag::ModelTiepointTag, &[0.0, 0.0, 0.0, x, y, 0.0][..])?;
        } else {
            let matrix = [
                [x_by_column, x_by_row, 0.0, x],
                [y_by_column, y_by_row, 0.0, y],
                [0.0; 4],
                [0.0, 0.0, 0.0, 1.0],
            ];
            tags.write_tag(Tag::ModelTransformationTag, matrix.as_flattened())?;
        }
        if let Some(keys) = self.keys() {
            tags.write_tag(Tag::GeoKeyDirectoryTag, &keys[..])?;
        }
        tags.write_tag(Tag::GdalNodata, &*format!("{:e}", f64::from(NO_DATA)))?;
        image.write_data(pixels)?;
        Ok(file.into_inner())
    }
}
