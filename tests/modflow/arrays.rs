//! Control records, Fortran formats and binary arrays.

use gwm::model::{CellStatus, Field};

use crate::support::{Deck, values};

const HEADS: [f64; 6] = [1.5, 1.5, 1.5, 4.0, 0.0, -6.25];
const ROWS: &str = "1.5 1.5 1.5\n4 0 -6.25\n";

fn with_heads(array: &str) -> Deck {
    Deck::new().replace("m.bas6", "CONSTANT 40\n", array)
}

#[track_caller]
fn heads(deck: Deck) -> Vec<f64> {
    values(&deck.model().aquifer.layers[0].starting_head)
}

#[test]
fn arrays_in_the_file_take_every_format() {
    for array in [
        "INTERNAL 1 (free)\n3*1.5\n4., 0,-6.25\n",
        "internal 0.5 (FREE) -1\n3 3\n\n3 stale\n8 0 -12.5\n",
        "INTERNAL 0 '(2es10.2)' 3\n  1.50E+00  1.50E+00\n  1.50E+00\n  4.00E+00  0.00E+00\n -6.25E+00\n",
        "INTERNAL 1 (3F4.2) 0\n 150 150 1.5\n 400    -625\n",
        "INTERNAL 1 (1P10G8.2) 0\n 1.5E+00    15.0  0.15D1\n    40.0      0.   -62.5\n",
        "INTERNAL 1 (3(2X, F5.0)) 0\nab  1.5ab  1.5ab  1.5\nab    4ab     ab-6.25\n",
        "INTERNAL 1 (F3.0,/(2F6.0)) 0\n1.5\n   1.5   1.5\n 4\n     0 -6.25\n",
        "INTERNAL 1 (3F10.0) 0\n1.5\t1.5\t1.5\n4.,0.,-6.25\n",
        "        12   2.00000(10e6.3)                    -1\n  0.75  0.75  0.75\n   2.0   0.0-3.125\n",
        "12 1.00000(10e6.3)\n   1.5   1.5   1.5\n   4.0   0.0 -6.25\n",
    ] {
        assert_eq!(heads(with_heads(array)), HEADS, "{array}");
    }
}

#[test]
fn constants_take_the_old_control_record_too() {
    for (array, head) in [("         0      12.5(10F8.0)\n", 12.5), ("0 7.25\n", 7.25), ("         0\n", 0.0)]
    {
        assert_eq!(heads(with_heads(array)), [head; 6], "{array}");
    }
}

#[test]
fn integers_may_touch() {
    let touching = Deck::new().replace("m.bas6", "(FREE) 0\n-1 1 1\n1 1 1", "(40I2)\n-1-2 0\n 7");
    let [fixed, off, on] = [CellStatus::ConstantHead, CellStatus::Inactive, CellStatus::Active];
    assert_eq!(
        touching.model().aquifer.layers[0].status,
        Field::from_cells(vec![fixed, fixed, off, on, off, off])
    );
}

#[test]
fn an_external_file_is_read_on_from_where_it_was_left() {
    let deck = with_heads("        30         1(FREE)\n")
        .replace("m.dis", "CONSTANT 50", "EXTERNAL 30 10 (FREE) 0")
        .listing("DATA 30 arrays.dat")
        .file("arrays.dat", format!("3*5\n3*5\n{ROWS}"));
    assert_eq!(deck.model().aquifer.top, Field::Uniform(50.0));
    assert_eq!(heads(deck), HEADS);
    assert_eq!(heads(with_heads("OPEN/CLOSE 'ref\\my heads' 1 (FREE)\n").file("ref/my heads", ROWS)), HEADS);
    with_heads("EXTERNAL 31 1 (FREE) 0\n").assert_refused("unit 31 is not in the name file");
}

fn binary(real_size: usize, marked: bool) -> Vec<u8> {
    let size = [3_i32, 2, 1].map(i32::to_le_bytes).concat();
    let header = [&vec![0; 8 + 2 * real_size][..], b"            HEAD", &size].concat();
    let single = HEADS.map(|head| (head as f32).to_le_bytes()).concat();
    let body = if real_size == 4 { single } else { HEADS.map(f64::to_le_bytes).concat() };
    let record = |bytes: Vec<u8>| {
        let mark = &(bytes.len() as u32).to_le_bytes()[..if marked { 4 } else { 0 }];
        [mark, &bytes, mark].concat()
    };
    [record(header), record(body)].concat()
}

#[test]
fn binary_arrays_are_read_in_either_precision_with_or_without_record_marks() {
    for bytes in [binary(4, false), binary(4, true), binary(8, false), binary(8, true)] {
        assert_eq!(heads(with_heads("OPEN/CLOSE h.bin 1 (BINARY) 0\n").file("h.bin", &bytes)), HEADS);
        let twice = with_heads("       -30         1\n")
            .replace("m.dis", "CONSTANT 0", "EXTERNAL 30 1 (binary) 0")
            .listing("DATA(BINARY) 30 h.bin")
            .file("h.bin", bytes.repeat(2));
        assert_eq!(heads(twice), HEADS);
    }
    let short = with_heads("OPEN/CLOSE h.bin 1 (BINARY) 0\n").file("h.bin", &binary(4, false)[..60]);
    short.assert_refused("binary array of 2 by 3, found the end of the file");
}

#[test]
fn an_array_that_does_not_fit_its_format_is_an_error() {
    with_heads("INTERNAL 1 (3F10.0) 0\n1.5 1.5\n").assert_refused("row 1 of the starting heads");
    for format in ["(3A4)", "(3X)", "(0F5.0)", "(3F5.0", "(999(999(999F5.0)))", ""] {
        with_heads(&format!("INTERNAL 1 {format}\n{ROWS}")).assert_refused("expected a format");
    }
}

#[test]
fn a_cross_section_has_one_array_for_all_layers() {
    let model = Deck::new()
        .file(
            "m.dis",
            "2 1 3 1 4 2\n0 0\nCONSTANT 1\nCONSTANT 1\nCONSTANT 2\nCONSTANT 1\nCONSTANT 0\n1 1 1 SS\n",
        )
        .file("m.bas6", format!("xsection,free,showprogress\nCONSTANT 1\n0\nINTERNAL 1 (FREE)\n{ROWS}"))
        .file("m.bcf6", "0 0 0\n2*0\nCONSTANT 1\nCONSTANT 5\nCONSTANT 0.1\nCONSTANT 5\n")
        .model();
    let heads: Vec<_> = model.aquifer.layers.iter().flat_map(|layer| layer.starting_head.iter(3)).collect();
    assert_eq!(heads, HEADS);
}
