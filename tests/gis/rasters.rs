//! ASCII grids and GeoTIFFs.

use gwm::formats::Bundle;
use gwm::formats::gis::{Layer, Raster, Reprojection, apply_transform, wgs_84};

use crate::{Desk, distance, one_file, only_layer, refusal};

const SIZE: [usize; 2] = [37, 21];
const NO_DATA: usize = 99;

fn value_at(index: usize) -> usize {
    index * 7 % 101
}

/// In UTM zone 33, with pixels of 10 m.
pub fn source() -> Desk {
    let values: Vec<String> = (0..SIZE[0] * SIZE[1]).map(|index| value_at(index).to_string()).collect();
    let rows: Vec<String> = values.chunks(SIZE[0]).map(|row| row.join(" ")).collect();
    let header = "ncols 37\nnrows 21\nxllcorner 600000\nyllcorner 5300000\ncellsize 10\nNODATA_value 99";
    Desk::with("source.asc", format!("{header}\n{}\n", rows.join("\n")))
}

#[track_caller]
fn raster(files: &Bundle) -> Raster {
    let Layer::Raster(raster) = only_layer(files) else { panic!("no raster") };
    raster
}

fn known(values: &[f64]) -> Vec<Option<f64>> {
    values.iter().map(|&value| Some(value).filter(|value| !value.is_nan())).collect()
}

#[test]
fn every_layout_of_pixels_gives_the_same_raster() {
    let desk = source();
    let expected: Vec<_> = (0..SIZE[0] * SIZE[1])
        .map(value_at)
        .map(|value| (value != NO_DATA).then_some(value as f64))
        .collect();
    let tiled = "-co TILED=YES -co BLOCKXSIZE=16 -co BLOCKYSIZE=16";
    let types = ["Byte", "Int16", "UInt16", "Int32", "UInt32", "Int64", "Float32", "Float64"]
        .map(|kind| format!("-ot {kind}"));
    let layouts = [
        "-ot Int16 -co COMPRESS=LZW -co PREDICTOR=2 -co BLOCKYSIZE=4".to_owned(),
        format!("-ot Int32 -co COMPRESS=LZW -co PREDICTOR=2 {tiled}"),
        format!("-ot Float32 -co COMPRESS=DEFLATE -co PREDICTOR=3 {tiled}"),
        "-ot Float32 -co COMPRESS=LZW -co PREDICTOR=2".into(),
        "-ot Float64 -co COMPRESS=DEFLATE -co PREDICTOR=3".into(),
        "-ot Float64 -co COMPRESS=PACKBITS -co ENDIANNESS=BIG -co BIGTIFF=YES".into(),
        "-ot Float32 -co NBITS=16".into(),
        format!("-ot Int16 -co COMPRESS=LZW -co ENDIANNESS=BIG -co BIGTIFF=YES {tiled}"),
        "-ot Float32 -of COG".into(),
        "-mo AREA_OR_POINT=Point".into(),
        "-co PROFILE=BASELINE -co TFW=YES".into(),
        "-ot Float32 -b 1 -b 1 -co INTERLEAVE=PIXEL".into(),
        format!("-ot Float32 -b 1 -b 1 -b 1 -co INTERLEAVE=BAND -co COMPRESS=LZW {tiled}"),
    ];
    for (index, options) in types.iter().chain(&layouts).enumerate() {
        desk.run(&format!("gdal_translate -a_srs EPSG:32633 {options} source.asc {index}.tif"));
        let mut read = raster(&desk.files(&index.to_string()));
        assert_eq!(
            (read.size, read.transform),
            (SIZE, [600_000.0, 10.0, 0.0, 5_300_210.0, 0.0, -10.0]),
            "{options}"
        );
        assert_eq!(gwm::formats::gis::epsg_code(&read.crs.unwrap()), Some(32633), "{options}");
        assert_eq!(read.bands.len(), options.matches("-b ").count().max(1));
        assert!(known(&read.bands.pop().unwrap()) == expected, "{options}");
    }
}

/// Each pixel of what GDAL made of the source is where GDAL says, with the value that it says.
#[track_caller]
fn assert_as_gdal_reads(desk: &Desk, name: &str) {
    let read = raster(&desk.files(name.split('.').next().unwrap()));
    let to_degrees = Reprojection::new(read.crs.as_ref().expect(name), &wgs_84()).unwrap();
    let corner = read.size.map(|count| count as f64);
    let found = to_degrees.apply(apply_transform(&read.transform, corner)).unwrap();
    assert!(distance(found, desk.transform(&format!("-t_srs EPSG:4326 {name}"), corner)) < 1e-8, "{name}");
    let listing =
        desk.run(&format!("gdal_translate -q -of XYZ -ot Float64 -a_ullr 0 1 1 0 {name} /vsistdout/"));
    let values = listing.lines().map(|line| line.rsplit(' ').next().unwrap().parse::<f64>().unwrap());
    let expected: Vec<_> =
        values.map(|value| (value >= 0.0 && value != NO_DATA as f64).then_some(value)).collect();
    assert!(expected.contains(&None) && known(&read.bands[0]) == expected, "{name}");
}

#[test]
fn what_gdalwarp_writes_is_read_in_its_place() {
    let desk = source();
    for (name, options) in [
        ("degrees", "-t_srs EPSG:4326 -ot Float32 -dstnodata nan"),
        ("web", "-t_srs EPSG:3857 -ot Float32 -dstnodata -3.4028234663852886e+38"),
        ("europe", "-t_srs EPSG:3035 -tr 8 13"),
        (
            "feet",
            "-t_srs +proj=lcc~+lat_1=47~+lat_2=49~+lat_0=46~+lon_0=15~+x_0=300000~+datum=WGS84~+units=us-ft",
        ),
        ("zone", "-t_srs +proj=utm~+zone=34~+ellps=GRS80~+units=ft"),
        ("local", "-t_srs +proj=tmerc~+lat_0=47~+lon_0=16~+k=0.9999~+y_0=500~+datum=WGS84"),
        ("albers", "-t_srs +proj=aea~+lat_1=45~+lat_2=50~+lat_0=40~+lon_0=10~+datum=WGS84"),
    ] {
        desk.run(&format!("gdalwarp -s_srs EPSG:32633 {options} source.asc {name}.tif"));
        assert_as_gdal_reads(&desk, &format!("{name}.tif"));
    }
    for name in ["europe", "feet"] {
        desk.run(&format!("gdal_translate -of AAIGrid {name}.tif {name}-grid.asc"));
        assert_as_gdal_reads(&desk, &format!("{name}-grid.asc"));
    }
}

#[test]
fn a_rotated_raster_keeps_its_rotation() {
    let desk = source();
    desk.run("gdal_translate -co PROFILE=BASELINE source.asc plain.tif");
    std::fs::remove_file(desk.0.path().join("plain.tif.aux.xml")).unwrap();
    desk.write("plain.tfw", "8\n6\n6\n-8\n600000\n5300000\n");
    desk.run("gdal_translate -a_srs EPSG:32633 -a_nodata 99 -mo AREA_OR_POINT=Point plain.tif turned.tif");
    assert_as_gdal_reads(&desk, "turned.tif");
    assert_eq!(raster(&desk.files("turned")).transform, raster(&desk.files("plain")).transform);
}

#[test]
fn a_stated_scale_is_applied_and_a_clear_pixel_has_no_data() {
    let desk = source();
    desk.run("gdal_translate -a_scale 0.5 -a_offset 100 source.asc scaled.tif");
    assert_eq!(raster(&desk.files("scaled")).bands[0][..3], [100.0, 103.5, 107.0]);
    desk.run("gdalwarp -dstalpha -ot Float32 source.asc clear.tif");
    let [clear, plain] = ["clear", "source"].map(|stem| raster(&desk.files(stem)).bands);
    assert!(clear.len() == 1 && known(&clear[0]) == known(&plain[0]));
}

#[test]
fn an_ascii_grid_may_be_placed_by_its_first_centre() {
    let text = "NCOLS 2\r\nNROWS 2\r\nXLLCENTER 5\r\nYLLCENTER 20\r\nDX 10\r\nDY 4\r\n1,5 -9999 3\r\n4e1";
    let read = raster(&one_file("top.txt", text));
    assert_eq!((read.transform, read.crs), ([0.0, 10.0, 0.0, 26.0, 0.0, -4.0], None));
    assert_eq!(known(&read.bands[0]), [Some(1.5), None, Some(3.0), Some(40.0)]);
}

#[test]
fn faults_are_named() {
    let grid = |size: &str, body: &str| {
        refusal(&one_file("a.asc", format!("{size}\nxllcorner 0\nyllcorner 0\ncellsize 1\n{body}")))
    };
    assert_eq!(grid("ncols 2 nrows 2", "1 2 3"), "a.asc: its header promises 2 by 2 values, and it has 3");
    assert!(grid("ncols 2 nrows 2", "1 2\n3 four").contains("line 6 has \"four\""));
    assert!(grid("ncols 100000 nrows 100000", "1").contains("at most 25 million"));
    assert!(grid("nrows 2", "1").contains("no ncols"));
    let desk = source();
    for (name, line, words) in [
        ("zstd", "gdal_translate -co COMPRESS=ZSTD source.asc", "save it with LZW"),
        (
            "huge",
            "gdal_create -outsize 30000 30000 -ot Float32 -a_ullr 0 1 1 0 -co SPARSE_OK=YES",
            "at most 25 million",
        ),
        ("sparse", "gdal_create -outsize 30 30 -ot Float32 -a_ullr 0 1 1 0 -co SPARSE_OK=YES", "sparse"),
        ("nowhere", "gdal_create -outsize 3 3 -ot Float32", "does not say where"),
    ] {
        desk.run(&format!("{line} {name}.tif"));
        let refused = refusal(&desk.files(name));
        assert!(refused.contains(words), "{refused}");
    }
}
