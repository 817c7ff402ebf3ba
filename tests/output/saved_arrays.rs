//! The forms of head files that output control asks for, and flows between constant heads.

use gwm::formats::{Bundle, export, open_bundle, read_project, write_project};
use gwm::manage::{Session, unobserved};
use gwm::model::Project;
use gwm::reports::simulation_files;

use crate::python::python;

/// Two layers of one row. The heads of the first two columns are constant, at 12 and 10.5.
fn project(options: &str, statuses: &str, heads: &str, control: &str) -> Project {
    let names = "LIST 9 m.lst\nDIS 11 m.dis\nBAS6 12 m.bas\nBCF6 13 m.bcf\nOC 14 m.oc\nDATA 51 m.hds\nDATA 52 m.ddn\nDATA(BINARY) 53 m.cbc\n";
    let grid = "2 1 3 1 4 2\n0 0\nCONSTANT 10\nCONSTANT 10\nCONSTANT 9\nCONSTANT 5\nCONSTANT 0\n2.5 1 1 SS\n";
    let control = format!(
        "{control}HEAD SAVE UNIT 51\nDRAWDOWN SAVE UNIT 52\nPERIOD 1 STEP 1\nSAVE HEAD\nSAVE DRAWDOWN\nSAVE BUDGET\n"
    );
    let deck = Bundle::from_iter([
        ("m.nam", names),
        ("m.dis", grid),
        ("m.bas", &format!("{options}\n{statuses}-99\n{heads}")),
        ("m.bcf", "53 -888 0 0 0 0\n0 0\nCONSTANT 1\nCONSTANT 50\nCONSTANT 0.1\nCONSTANT 50\n"),
        ("m.oc", &control),
    ]);
    let project = open_bundle(&deck, None).unwrap().project;
    assert_eq!(read_project(&write_project(&project)).unwrap(), project);
    assert_eq!(open_bundle(&export(&project).unwrap(), None).unwrap().project, project);
    project
}

fn layered(control: &str) -> Project {
    let (statuses, heads) = ("INTERNAL 1 (FREE) 0\n-1 -1 1\n", "INTERNAL 1 (FREE) 0\n12 10.5 11\n");
    project("FREE", &statuses.repeat(2), &heads.repeat(2), control)
}

fn outputs(project: &Project) -> Bundle {
    simulation_files(project, &Session::default().simulate(project, &[], &mut unobserved).unwrap())
}

fn integers(bytes: &[u8]) -> Vec<i32> {
    bytes.as_chunks().0.iter().map(|&word| i32::from_le_bytes(word)).collect()
}

fn reals(bytes: &[u8]) -> Vec<f32> {
    bytes.as_chunks().0.iter().map(|&word| f32::from_le_bytes(word)).collect()
}

#[test]
fn heads_and_drawdown_are_formatted_where_output_control_asks() {
    let files =
        outputs(&layered("HEAD SAVE FORMAT '(2(1X,1PE12.5))' LABEL\nDRAWDOWN SAVE FORMAT (10F7.2)\n")).files;
    assert_eq!(str::from_utf8(&files["m.ddn"]).unwrap(), "   0.00   0.00   0.50\n".repeat(2));
    let expected = "     1    1   2.500000E+00   2.500000E+00             HEAD     3     1     1 (2(1X,1PE12.5))\n  1.20000E+01  1.05000E+01\n  1.05000E+01\n";
    assert_eq!(&str::from_utf8(&files["m.hds"]).unwrap()[..expected.len()], expected);

    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("m.hds");
    std::fs::write(&path, &files["m.hds"]).unwrap();
    let read: (Vec<f64>, Vec<f64>) = python("formatted_heads.py", &path);
    assert_eq!(read, (vec![2.5], [12.0, 10.5, 10.5].repeat(2)));
}

#[test]
fn a_cross_section_is_saved_as_one_array() {
    let statuses = "INTERNAL 1 (FREE) 0\n-1 -1 1\n-1 -1 0\n";
    let heads = "INTERNAL 1 (FREE) 0\n12 10.5 11\n12 10.5 11\n";
    let saved = &outputs(&project("XSECTION FREE", statuses, heads, "")).files["m.hds"];
    assert_eq!(integers(&saved[32..44]), [3, 2, -1]);
    assert_eq!(reals(&saved[44..]), [12.0, 10.5, 10.5, 12.0, 10.5, -99.0]);
}

#[test]
fn no_flow_is_saved_between_two_constant_heads() {
    let statuses = "INTERNAL 1 (FREE) 0\n-1 -1 1\nINTERNAL 1 (FREE) 0\n1 1 1\n";
    let saved = &outputs(&project("FREE", statuses, "INTERNAL 1 (FREE) 0\n12 10.5 11\nCONSTANT 11\n", ""))
        .files["m.cbc"];
    let label = saved.windows(15).position(|window| window == b"FLOW RIGHT FACE").unwrap();
    let flows = reals(&saved[label + 44..][..24]);
    assert!(flows[0] == 0.0 && flows[1] < 0.0 && flows[3] > 0.0, "{flows:?}");
}
