use std::io::Write;
use std::sync::Arc;

use base64::Engine;
use gwm::examples::{EXAMPLES, Example};
use gwm::formats::{LONGEST_LINK, read_link, write_link};
use gwm::manage::{Session, unobserved};
use gwm::model::Field;

#[test]
fn every_example_fits_in_a_link_and_comes_back_whole() {
    for project in EXAMPLES.iter().map(|example| example.project()) {
        assert_eq!(read_link(&write_link(&project).unwrap()).unwrap(), project);
    }
}

#[test]
fn a_link_of_version_1_still_opens() {
    let project = read_link(include_str!("version-1.link").trim()).unwrap();
    assert_eq!(
        Session::default().solve(&project, &mut unobserved).unwrap().objective.map(f64::round),
        Some(63_598.0)
    );
}

#[test]
fn a_cut_or_altered_link_is_refused() {
    let link = write_link(&Example::find("dewater").unwrap().project()).unwrap();
    for place in (2..link.len() - 8).step_by(17) {
        assert!(read_link(&link[..place]).is_err(), "cut at {place}");
        let other = if &link[place..=place] == "A" { "B" } else { "A" };
        assert!(
            read_link(&format!("{}{other}{}", &link[..place], &link[place + 1..])).is_err(),
            "altered at {place}"
        );
    }
    assert!(read_link("2.abc").unwrap_err().contains("newer release"));
}

#[test]
fn too_much_is_refused_both_ways() {
    let mut project = Example::find("dewater").unwrap().project();
    let layer = &mut Arc::make_mut(&mut project.flow).aquifer.layers[0];
    layer.horizontal = Field::from_cells((1..9_000).map(|index| f64::from(index).sqrt()).collect());
    assert_eq!(write_link(&project), None);
    assert!(read_link(&format!("1.{}", "A".repeat(LONGEST_LINK))).unwrap_err().contains("as a file"));

    let mut encoder = flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::default());
    encoder.write_all(&vec![b' '; 17 << 20]).unwrap();
    let swelling =
        format!("1.{}", base64::engine::general_purpose::URL_SAFE_NO_PAD.encode(encoder.finish().unwrap()));
    assert!(swelling.len() < LONGEST_LINK);
    assert!(read_link(&swelling).unwrap_err().contains("as a file"));
}
