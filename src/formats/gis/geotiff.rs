//! TIFF files: a raster if they hold measures, and an image if they hold colours.

use tiff::tags::Tag;

use super::ascii_grid::is_no_data;
use super::geo_keys::GeoKeys;
use super::images::check_image_size;
use super::layer::check_raster_size;
use super::side_files::{SideFiles, usable};
use super::tiff_pixels::{Colours, Pixels, Tiff};
use super::{Image, Layer, Raster, apply_transform, invert_transform};

/// An image is scaled down to this many pixels on its longer side, since the project keeps it.
const LONGEST_SIDE: u32 = 3000;
const GDAL_METADATA: Tag = Tag::Unknown(42112);

pub(super) fn read(bytes: &[u8], beside: &SideFiles) -> Result<Layer, String> {
    let mut tiff = Tiff::open(bytes)?;
    let keys = GeoKeys {
        directory: tiff.whole_numbers(Tag::GeoKeyDirectoryTag),
        numbers: tiff.numbers(Tag::GeoDoubleParamsTag),
        text: tiff.text(Tag::GeoAsciiParamsTag),
    };
    let (name, mut notes) = (beside.name().to_owned(), Vec::new());
    let crs = keys.crs().and_then(|crs| usable(crs, &mut notes)).or_else(|| beside.crs(&mut notes));
    let transform = match stated_transform(&mut tiff, &keys) {
        None => beside.transform()?,
        stated => stated,
    };
    let no_data = tiff.text(Tag::GdalNodata).trim().parse().ok();
    let no_data = no_data.or_else(|| beside.auxiliary("NoDataValue")?.trim().parse().ok());
    // Grey bytes that lie nowhere are a scanned page.
    let is_scan = tiff.bits == 1 || tiff.bits <= 8 && transform.is_none();
    if tiff.colours == Colours::Grey && !is_scan {
        let transform = transform
            .ok_or("it does not say where it lies: save it as a GeoTIFF, or drop it with its world file")?;
        check_raster_size(tiff.size.map(u64::from), tiff.samples as u64)?;
        let (size, metadata) = (tiff.size.map(|count| count as usize), tiff.text(GDAL_METADATA));
        let bands = bands(&tiff.pixels()?, no_data, &metadata);
        return Ok(Layer::Raster(Raster { name, crs, size, transform, bands, notes }));
    }
    check_image_size(tiff.size)?;
    let (whole, step) = (tiff.size, tiff.size[0].max(tiff.size[1]).div_ceil(LONGEST_SIDE));
    let size = whole.map(|count| count.div_ceil(step));
    if step > 1 {
        notes.push(format!(
            "It is scaled down from {} by {} pixels to {} by {}.",
            whole[0], whole[1], size[0], size[1]
        ));
    }
    let bytes = png_of(&tiff.pixels()?, step as usize, no_data).map_err(|error| error.to_string())?;
    let step = f64::from(step);
    let transform = transform.map(|[x, a, b, y, c, d]| [x, a * step, b * step, y, c * step, d * step]);
    Ok(Layer::Image(Image { name, crs, media_type: "image/png".into(), bytes, size, transform, notes }))
}

fn stated_transform(tiff: &mut Tiff, keys: &GeoKeys) -> Option<[f64; 6]> {
    let [matrix, scale, tie] = [Tag::ModelTransformationTag, Tag::ModelPixelScaleTag, Tag::ModelTiepointTag]
        .map(|tag| tiff.numbers(tag));
    let mut transform = match (&matrix[..], &scale[..], &tie[..]) {
        (_, &[width, height, ..], &[column, row, _, x, y, ..]) => {
            [x - column * width, width, 0.0, y + row * height, 0.0, -height]
        }
        (&[a, b, _, x, c, d, _, y, ..], ..) => [x, a, b, y, c, d],
        _ => return None,
    };
    if keys.is_pixel_a_point() {
        [transform[0], transform[3]] = apply_transform(&transform, [-0.5, -0.5]);
    }
    invert_transform(&transform).map(|_| transform)
}

fn bands(pixels: &Pixels, no_data: Option<f64>, metadata: &str) -> Vec<Vec<f64>> {
    let [columns, rows] = pixels.size;
    let band = |band: usize| {
        let stated = |role: &str| -> Option<f64> {
            metadata
                .split_once(&format!("sample=\"{band}\" role=\"{role}\">"))?
                .1
                .split_once('<')?
                .0
                .parse()
                .ok()
        };
        let (scale, offset) = (stated("scale").unwrap_or(1.0), stated("offset").unwrap_or(0.0));
        let value = |index: usize| {
            let at = [index % columns, index / columns];
            let stored = pixels.sample(at, band);
            let is_hidden = pixels.alpha.is_some_and(|alpha| pixels.sample(at, alpha) == 0.0);
            if is_hidden || is_no_data(stored, no_data) { f64::NAN } else { stored * scale + offset }
        };
        (0..columns * rows).map(value).collect()
    };
    (0..pixels.samples).filter(|&sample| Some(sample) != pixels.alpha).map(band).collect()
}

/// Each pixel is the mean of a square of `step` by `step`.
fn png_of(pixels: &Pixels, step: usize, no_data: Option<f64>) -> Result<Vec<u8>, png::EncodingError> {
    let [columns, rows] = pixels.size;
    let mut data = Vec::with_capacity(4 * columns.div_ceil(step) * rows.div_ceil(step));
    for top in (0..rows).step_by(step) {
        for left in (0..columns).step_by(step) {
            let (mut sum, mut count) = ([0.0; 4], 0.0);
            for row in top..rows.min(top + step) {
                for column in left..columns.min(left + step) {
                    let [red, green, blue, alpha] = pixels.colour([column, row], no_data);
                    sum =
                        [sum[0] + red * alpha, sum[1] + green * alpha, sum[2] + blue * alpha, sum[3] + alpha];
                    count += 1.0;
                }
            }
            let mean = [sum[0] / sum[3], sum[1] / sum[3], sum[2] / sum[3], sum[3] / count];
            data.extend(mean.map(|share| (255.0 * share).round() as u8));
        }
    }
    let mut bytes = Vec::new();
    let mut encoder =
        png::Encoder::new(&mut bytes, columns.div_ceil(step) as u32, rows.div_ceil(step) as u32);
    encoder.set_color(png::ColorType::Rgba);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(&data)?;
    writer.finish()?;
    Ok(bytes)
}
