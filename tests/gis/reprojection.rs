//! Coordinate systems in each of their spellings.

use gwm::formats::gis::{Reprojection, epsg_code, metres_per_unit, parse_crs, wgs_84};

use crate::{Desk, distance};

/// A projected system, longitude and latitude on its own datum, and a place in it.
const SYSTEMS: [(u32, u32, [f64; 2]); 13] = [
    (32633, 4326, [16.3, 48.2]),
    (32756, 4326, [151.2, -33.9]),
    (3857, 4326, [-71.1, 42.4]),
    (26911, 4269, [-116.2, 43.6]),
    (2263, 4269, [-73.2, 40.8]),
    (2223, 4269, [-112.0, 33.4]),
    (5070, 4269, [-101.0, 38.0]),
    (26745, 4267, [-118.2, 34.5]),
    (27700, 4277, [-1.5, 52.4]),
    (28992, 4289, [5.9, 52.1]),
    (2056, 4150, [8.5, 47.4]),
    (31467, 4314, [9.2, 48.8]),
    (3035, 4258, [12.5, 41.9]),
];

fn spellings(desk: &Desk, code: u32) -> Vec<String> {
    let written =
        ["wkt_esri", "wkt1", "wkt2"].map(|form| desk.run(&format!("gdalsrsinfo -o {form} EPSG:{code}")));
    // Without its code, a text must be read for what it says.
    let bare = written[1..].iter().map(|text| text.replace("\"EPSG\"", "\"Other\""));
    [code.to_string()].into_iter().chain(written.clone()).chain(bare).collect()
}

#[test]
fn projections_agree_with_gdal_to_a_millimetre_in_every_spelling() {
    let desk = Desk::with("empty", "");
    for (code, geographic, place) in SYSTEMS {
        let expected = desk.transform(&format!("-s_srs EPSG:{geographic} -t_srs EPSG:{code}"), place);
        let degrees = parse_crs(&geographic.to_string()).unwrap();
        for text in spellings(&desk, code) {
            let crs = parse_crs(&text).unwrap_or_else(|reason| panic!("{reason}: {text}"));
            let there = Reprojection::new(&degrees, &crs).unwrap();
            let found = there.apply(place).unwrap();
            assert!(distance(found, expected) < 1e-3, "{found:?} for {expected:?}: {text}");
            assert_eq!(there.caveat(), None, "{text}");
            let back = Reprojection::new(&crs, &degrees).unwrap().apply(expected).unwrap();
            assert!(distance(back, place) < 1e-8, "{back:?} for {place:?}: {text}");
        }
    }
}

/// GDAL picks among several shifts by the place, so the two differ by what the caveat allows.
#[test]
fn a_change_of_datum_is_made_and_told() {
    let desk = Desk::with("empty", "");
    for (code, place, metres, words) in [
        (27700, [-1.5, 52.4], 3.0, "a few metres"),
        (28992, [5.9, 52.1], 3.0, "a few metres"),
        (2056, [8.5, 47.4], 3.0, "a few metres"),
        (31467, [9.2, 48.8], 3.0, "a few metres"),
        (26711, [-116.2, 43.6], 10.0, "NAD27"),
    ] {
        let expected = desk.transform(&format!("-s_srs EPSG:4326 -t_srs EPSG:{code}"), place);
        let on_web = desk.transform("-s_srs EPSG:4326 -t_srs EPSG:3857", place);
        for text in spellings(&desk, code) {
            for (from, point) in [("4326", place), ("3857", on_web), ("7844", place)] {
                let there = Reprojection::new(&parse_crs(from).unwrap(), &parse_crs(&text).unwrap()).unwrap();
                let miss = distance(there.apply(point).unwrap(), expected);
                assert!(miss < metres, "{miss} m from {from}: {text}");
                assert!(there.caveat().unwrap().contains(words), "{text}");
            }
        }
    }
    let unknown = parse_crs("+proj=utm +zone=36 +ellps=helmert").unwrap();
    assert!(Reprojection::new(&wgs_84(), &unknown).unwrap().caveat().unwrap().contains("hundred metres"));
}

#[test]
fn systems_have_names_units_and_codes() {
    for text in ["32633", " epsg:32633\n", "EPSG 32633", "urn:ogc:def:crs:EPSG::32633", "+init=epsg:32633"] {
        let crs = parse_crs(text).unwrap();
        assert_eq!((&*crs.name, &*crs.definition), ("UTM zone 33N, WGS84 (EPSG:32633)", "EPSG:32633"));
    }
    let desk = Desk::with("empty", "");
    assert!(
        spellings(&desk, 32756)[..4].iter().all(|text| epsg_code(&parse_crs(text).unwrap()) == Some(32756))
    );
    for text in spellings(&desk, 2263) {
        assert!((metres_per_unit(&parse_crs(&text).unwrap()).unwrap() - 1200.0 / 3937.0).abs() < 1e-12);
    }
    assert_eq!(metres_per_unit(&wgs_84()), None);
}

#[test]
fn what_is_no_system_is_refused_with_the_reason() {
    for (text, words) in [
        ("", "an EPSG code such as"),
        ("UTM", "an EPSG code such as"),
        ("99999", "EPSG:99999 is not among"),
        ("+proj=nzmg +ellps=intl", "\"nzmg\" is not known"),
        ("+proj=geocent", "not that of a map"),
        ("LOCAL_CS[\"Mine grid\",UNIT[\"Meter\",1]]", "not known here"),
        (&"A[".repeat(100_000), "too many brackets"),
    ] {
        assert!(parse_crs(text).unwrap_err().contains(words), "{words}");
    }
    let there = Reprojection::new(&wgs_84(), &parse_crs("32633").unwrap()).unwrap();
    assert_eq!([[500_000.0, 5e6], [f64::NAN, 0.0]].map(|point| there.apply(point)), [None; 2]);
}
