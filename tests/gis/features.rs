//! GeoJSON and shapefiles.

use gwm::formats::gis::{Features, Layer, Reprojection, Shape, is_site_data, parse_crs, read_layers, wgs_84};
use gwm::formats::{Bundle, zip};

use crate::{Desk, distance, one_file, only_layer, refusal};

/// A geometry of each kind, on Long Island.
pub const GEOMETRIES: [&str; 6] = [
    r#""Point", "coordinates": [-73.2, 40.8, 12]"#,
    r#""MultiPoint", "coordinates": [[-73.2, 40.8], [-73.21, 40.81]]"#,
    r#""LineString", "coordinates": [[-73.2, 40.8], [-73.21, 40.81], [-73.23, 40.81]]"#,
    r#""MultiLineString", "coordinates": [[[-73.2, 40.8], [-73.21, 40.81]], [[-73.3, 40.8], [-73.31, 40.81]]]"#,
    r#""Polygon", "coordinates": [[[-73.2, 40.8], [-73.3, 40.8], [-73.3, 40.9], [-73.2, 40.9], [-73.2, 40.8]],
        [[-73.24, 40.84], [-73.24, 40.86], [-73.26, 40.86], [-73.24, 40.84]]]"#,
    r#""MultiPolygon", "coordinates": [[[[-73.2, 40.8], [-73.3, 40.8], [-73.3, 40.9], [-73.2, 40.8]]],
        [[[-73.4, 40.8], [-73.5, 40.8], [-73.5, 40.9], [-73.4, 40.8]]]]"#,
];

pub fn collection(geometry: &str) -> String {
    format!(
        r#"{{"type": "FeatureCollection", "features": [
            {{"type": "Feature", "properties": {{"name": "lost"}}, "geometry": null}},
            {{"type": "Feature", "properties": {{"name": "Süd é", "k": 0.000125, "n": 3}}, "geometry": {{"type": {geometry}}}}}]}}"#
    )
}

#[track_caller]
fn features(files: &Bundle) -> Features {
    let Layer::Features(features) = only_layer(files) else { panic!("no features") };
    features
}

fn value<'a>(layer: &'a Features, field: &str) -> &'a str {
    &layer.features[0].values[layer.fields.iter().position(|known| known == field).unwrap()]
}

#[track_caller]
fn assert_same(read: &Features, source: &Features) {
    let to_degrees = Reprojection::new(read.crs.as_ref().unwrap(), &wgs_84()).unwrap();
    let ([found], [expected]) = (&read.features[..], &source.features[..]) else { panic!("{read:?}") };
    let shape = found.shape.moved(&|point| to_degrees.apply(point)).unwrap();
    assert_eq!(std::mem::discriminant(&shape), std::mem::discriminant(&expected.shape));
    assert_eq!(shape.paths().len(), expected.shape.paths().len());
    for (path, wanted) in shape.paths().into_iter().zip(expected.shape.paths()) {
        // A ring may have been turned round.
        let is_there = |&point: &[f64; 2]| path.iter().any(|&other| distance(point, other) < 1e-8);
        assert!(path.len() == wanted.len() && wanted.iter().all(is_there), "{path:?}");
        assert!(distance(path[0], wanted[0]) < 1e-8);
    }
    assert_eq!(["name", "k", "n"].map(|field| value(read, field)), ["Süd é", "0.000125", "3"]);
    assert_eq!(read.notes, ["Features that have no shape are left out: 1."]);
}

#[test]
fn what_ogr2ogr_writes_is_read_in_its_place() {
    for geometry in GEOMETRIES {
        let desk = Desk::with("source.geojson", collection(geometry));
        let source = features(&desk.files("source"));
        for (options, name) in [
            ("-t_srs EPSG:2263 -dim XY", "feet.shp"),
            ("-t_srs EPSG:32618 -dim XYZM -lco ENCODING=UTF-8", "heights.shp"),
            ("-t_srs EPSG:3857 -dim XYM", "measures.shp"),
            ("-t_srs EPSG:32618", "old.geojson"),
        ] {
            desk.run(&format!("ogr2ogr {options} {name} source.geojson"));
            let files = desk.files(name.split('.').next().unwrap());
            assert_same(&features(&files), &source);
            assert_same(&features(&one_file("all.zip", zip(&files).unwrap())), &source);
        }
    }
}

#[test]
fn a_zip_may_hold_several_shapefiles_and_each_may_lack_its_side_files() {
    let desk = Desk::with("source.geojson", collection(GEOMETRIES[4]));
    desk.run("ogr2ogr site.shp source.geojson");
    let whole = desk.files("site").files;
    let mut files: Bundle =
        whole.iter().map(|(name, bytes)| (format!("a/{}", name.to_uppercase()), bytes.clone())).collect();
    files.files.insert("b/site.shp".into(), whole["site.shp"].clone());
    let layers = read_layers(&one_file("both.zip", zip(&files).unwrap()));
    let [Ok(Layer::Features(full)), Ok(Layer::Features(bare))] = &layers[..] else { panic!("{layers:?}") };
    assert_eq!((value(full, "n"), full.crs.is_some()), ("3", true));
    assert_eq!((&bare.crs, bare.fields.len()), (&None, 0));
    assert!(bare.notes.iter().any(|note| note.contains("No .dbf")));
    assert_eq!(bare.features[0].shape, full.features[0].shape);
    assert!(refusal(&one_file("site.dbf", whole["site.dbf"].clone())).contains("drop it together"));
}

#[test]
fn a_deleted_record_takes_its_own_shape_with_it() {
    let desk = Desk::with("source.csv", "name,x,y\nA,1,2\nB,3,4\nC,5,6\n");
    desk.run("ogr2ogr wells.shp source.csv -oo X_POSSIBLE_NAMES=x -oo Y_POSSIBLE_NAMES=y");
    let mut files = desk.files("wells");
    let table = files.files.get_mut("wells.dbf").unwrap();
    let first_record = usize::from(u16::from_le_bytes([table[8], table[9]]));
    table[first_record] = b'*';
    let layer = features(&files);
    assert_eq!((layer.features.len(), value(&layer, "name")), (2, "B"));
    assert_eq!(layer.features[0].shape, Shape::Points(vec![[3.0, 4.0]]));
}

#[test]
fn geojson_is_in_degrees_only_if_it_can_be() {
    let point = |more: &str, at: &str| {
        features(&one_file("a.json", format!(r#"{{"type": "Point", {more} "coordinates": [{at}]}}"#)))
    };
    assert_eq!(point("", "16, 48").crs, Some(wgs_84()));
    let projected = point("", "500000, 5300000");
    assert!(projected.crs.is_none() && projected.notes[0].contains("cannot be"));
    let named = point(r#""crs": {"type": "EPSG", "properties": {"code": 32633}},"#, "500000, 5300000");
    assert_eq!(named.crs, parse_crs("32633").ok());
    let unknown = point(r#""crs": {"type": "name", "properties": {"name": "EPSG:1"}},"#, "16, 48");
    assert!(unknown.crs.is_none() && unknown.notes[0].contains("EPSG:1 is not among"));
}

#[test]
fn files_are_told_apart_and_faults_named() {
    assert!(is_site_data("A.SHP", b"") && is_site_data("a.json", collection(GEOMETRIES[0]).as_bytes()));
    assert!(
        !is_site_data("a.json", b"{}")
            && !is_site_data("wells.txt", b"name x y")
            && !is_site_data("a.nam", b"")
    );
    assert!(refusal(&one_file("a.gpkg", "")).contains("as GeoJSON or as a shapefile"));
    assert!(refusal(&one_file("a.geojson", "{\n\"type\": }")).contains("line 2"));
    assert!(
        refusal(&one_file("a.geojson", r#"{"type": "FeatureCollection", "features": []}"#))
            .contains("holds no point")
    );
    let many = vec!["[1,2]"; 2_000_001].join(",");
    let refused =
        refusal(&one_file("a.geojson", format!(r#"{{"type": "MultiPoint", "coordinates": [{many}]}}"#)));
    assert!(refused.contains("2000000 vertices"), "{refused}");
}
