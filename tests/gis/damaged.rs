//! Damaged files give a layer or an error, and never a panic.

use gwm::formats::Bundle;
use gwm::formats::gis::{Layer, Reprojection, read_layers, wgs_84};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use crate::features::{GEOMETRIES, collection};
use crate::{Desk, images, rasters};

fn samples() -> Vec<Bundle> {
    let (shapes, grids, pictures) =
        (Desk::with("a.geojson", collection(GEOMETRIES[4])), rasters::source(), images::source());
    shapes.run("ogr2ogr -t_srs EPSG:2263 -dim XYZ b.shp a.geojson");
    grids.run("gdal_translate -outsize 9 5 -a_srs +proj=tmerc~+lon_0=16~+ellps=bessel source.asc a.tif");
    grids.run("gdal_translate -ot Float32 -co COMPRESS=DEFLATE -co PREDICTOR=3 -co TILED=YES -co BLOCKXSIZE=16 -co BLOCKYSIZE=16 source.asc b.tif");
    grids.run("gdal_translate -outsize 9 5 -b 1 -b 1 -co INTERLEAVE=BAND -co COMPRESS=LZW source.asc c.tif");
    grids.run("gdal_translate -outsize 4 3 -a_srs EPSG:27700 source.asc d.asc");
    pictures.run("gdal_translate -outsize 9 5 -co NBITS=2 palette.png a.tif");
    pictures.run("gdal_translate -outsize 16 16 -co COMPRESS=JPEG -co PHOTOMETRIC=YCBCR colours.tif b.tif");
    pictures.run("gdal_translate -co WORLDFILE=YES colours.tif c.jpg");
    pictures.run("gdal_translate colours.tif d.png");
    let stems = ["a", "b", "c", "d"];
    [(&shapes, &stems[..2]), (&grids, &stems), (&pictures, &stems)]
        .into_iter()
        .flat_map(|(desk, stems)| stems.iter().map(|stem| desk.files(stem)))
        .collect()
}

/// Whether it is refused.
fn read(files: &Bundle, name: &str, bytes: Vec<u8>) -> bool {
    let mut files = files.clone();
    files.files.insert(name.to_owned(), bytes);
    let layers = read_layers(&files);
    for layer in layers.iter().flatten() {
        let crs = match layer {
            Layer::Features(features) => {
                assert!(
                    features.features.iter().all(|feature| feature.values.len() == features.fields.len())
                );
                &features.crs
            }
            Layer::Raster(raster) => {
                assert!(raster.bands.iter().all(|band| band.len() == raster.size[0] * raster.size[1]));
                &raster.crs
            }
            Layer::Image(image) => &image.crs,
        };
        crs.iter().for_each(|crs| _ = Reprojection::new(crs, &wgs_84()).unwrap().apply([5e5, 2e5]));
    }
    layers.iter().any(Result::is_err)
}

#[test]
fn a_file_that_is_cut_short_or_changed_causes_no_panic() {
    let mut random = Pcg64::seed_from_u64(13);
    for files in samples() {
        assert!(read_layers(&files).iter().all(Result::is_ok));
        let mut refusals = 0;
        for (name, whole) in &files.files {
            for length in (0..whole.len()).step_by(whole.len() / 100 + 1) {
                refusals += usize::from(read(&files, name, whole[..length].to_vec()));
            }
            for _ in 0..400 {
                let mut bytes = whole.clone();
                for _ in 0..random.random_range(1..4) {
                    // Most of what can mislead a reader is in the header.
                    let reach = if random.random() { whole.len().min(400) } else { whole.len() };
                    let choices = [0, 1, 2, 0x7f, 0x80, 0xff, b'9', b'-', b'[', random.random()];
                    bytes[random.random_range(0..reach)] = choices[random.random_range(0..choices.len())];
                }
                refusals += usize::from(read(&files, name, bytes));
            }
        }
        assert!(refusals > 50, "{:?}", files.files.keys());
    }
}
