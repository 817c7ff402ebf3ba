//! Tables of realizations.

use gwm::formats::{read_ensemble, write_ensemble};
use gwm::model::{Diagnostic, RealizationTable, TableRealization};
use gwm::realizations::Realizations;

use crate::setting::{deck, project};
use crate::support::assert_mentions;

const PLAIN: &str = "real_name,hk_west,base\n0,12.5,0.0004\nbase,8,3e-4\n";

fn read(bytes: impl AsRef<[u8]>) -> Result<RealizationTable, Vec<Diagnostic>> {
    read_ensemble("data/t.csv", bytes.as_ref(), &deck().model())
}

fn expected() -> RealizationTable {
    let row = |name: &str, values: [f64; 2]| TableRealization { name: name.into(), values: values.into() };
    RealizationTable {
        name: "t.csv".into(),
        parameters: vec!["HK_WEST".into(), "BASE".into()],
        realizations: vec![row("0", [12.5, 4e-4]), row("base", [8.0, 3e-4])],
    }
}

#[test]
fn a_table_reads_alike_however_it_was_saved() {
    for text in [
        PLAIN,
        ",HK_West,BASE\r\n0,1.25E+01,4.0d-4\r\nbase,8.,0.0003",
        "\u{feff}Prior, drawn in May\n\n\"real_name\",\"hk_west\",\"base\",,\n0,12.5,0.0004,,\n,,,,\nbase, 8 ,3e-4\n",
        "sep=;\nName;hk_west (m/d);base [m/d]\n0;12,5;0,0004\nbase;8;3,00E-04\n",
        "real_name\thk_west\tbase\n\t(m/d)\t(m/d)\n0\t12.5\t0.0004\nbase\t8\t3e-4\n",
        "real_name  hk_west    base\n0             12.5  0.0004\nbase             8  3e-4\n",
        "hk_west,base,real_name\n12.5,0.0004,0\n8,3e-4,base\n",
        &write_ensemble(&expected()),
    ] {
        assert_eq!(read(text), Ok(expected()), "{text}");
    }
    let utf_16: Vec<u8> =
        "\u{feff}".encode_utf16().chain(PLAIN.encode_utf16()).flat_map(u16::to_le_bytes).collect();
    assert_eq!(read(utf_16), Ok(expected()));
    assert_eq!(read("hk_west,base\n1,2\n3,4\n").unwrap().realizations[1].name, "2");
}

#[test]
fn ten_characters_of_a_name_count() {
    let model = deck().replace("m.lpf", "HK_WEST", "HK_WESTERN_PLAIN").model();
    let table = read_ensemble("t.csv", b"real_name,hk_western_plain\na,3\n", &model).unwrap();
    assert_eq!(table.parameters, ["HK_WESTERN"]);
    let errors =
        read_ensemble("t.csv", b"real_name,hk_western_plain,hk_western_hill\na,3,4\n", &model).unwrap_err();
    assert_mentions(
        &[errors[0].to_string()],
        "column 3: `hk_western_hill` is a second column for HK_WESTERN",
    );
}

#[test]
fn a_fault_is_named_with_its_line_and_column() {
    for (old, new, words) in [
        ("hk_west", "hk_wset", "line 1: column 2: `hk_wset` is not a parameter"),
        (",base\n", ",HK_WEST\n", "line 1: column 3: `HK_WEST` is a second column"),
        ("\nbase", "\n\n0", "line 4: column 1: there is an earlier realization `0`"),
        ("\nbase", "\n", "line 3: column 1: the realization has no name"),
        ("12.5", "", "line 2: column 2: the value of `hk_west` is empty"),
        (",3e-4", "", "line 3: column 3: the value of `base` is empty"),
        ("12.5", "nan", "line 2: column 2: the value of `hk_west` is `nan`"),
        ("12.5", "\"1,250\"", "line 2: column 2: the value of `hk_west` is `1,250`"),
        ("12.5", "12,5", "line 2: column 4: this value has no heading"),
        (",8,", ",-8,", "line 3: column 2: HK_WEST cannot be -8"),
        ("\n0,12.5,0.0004\nbase,8,3e-4", "", "a row for each realization"),
        (PLAIN, "hk_wset,base\n1.5,2\n", "line 1: column 1: `hk_wset` is not a parameter"),
        (PLAIN, "", "expected a row of parameters' names"),
    ] {
        let errors = read(PLAIN.replacen(old, new, 1)).unwrap_err();
        assert_eq!(errors.len(), 1, "{errors:?}");
        assert_mentions(&[errors[0].to_string()], words);
    }
    let source = read(PLAIN.replace(",8,", ",-8,")).unwrap_err().remove(0).source.unwrap();
    assert_eq!((source.file.as_str(), &source.text[source.span.clone().unwrap()]), ("data/t.csv", "-8"));
}

#[test]
fn binary_matrices_are_read_and_cut_ones_refused() {
    let integers = |values: &[i32]| Vec::from_iter(values.iter().flat_map(|value| value.to_le_bytes()));
    let names = |[columns, rows]: [usize; 2]| {
        format!("{:columns$}{:columns$}{:rows$}{:rows$}", "hk_west", "base", "0", "base").into_bytes()
    };
    let (mut short, mut long) = (integers(&[-2, -2, 4]), integers(&[2, 2, 4]));
    let mut dense = [integers(&[0, -2, -2, 7, 4]), b"hk_westbase".to_vec()].concat();
    for (row, TableRealization { name, values }) in (0..).zip(expected().realizations) {
        dense.extend([integers(&[name.len() as i32]), name.into_bytes()].concat());
        for (column, value) in (0..).zip(values) {
            short.extend(integers(&[2 * column + row + 1]));
            long.extend(integers(&[row, column]));
            [&mut short, &mut long, &mut dense]
                .into_iter()
                .for_each(|bytes| bytes.extend(value.to_le_bytes()));
        }
    }
    for bytes in [[short, names([12, 20])].concat(), [long, names([200, 200])].concat(), dense] {
        assert_eq!(read(&bytes), Ok(expected()));
        assert_mentions(&[read(&bytes[..bytes.len() - 3]).unwrap_err()[0].to_string()], "is cut short");
    }
}

#[test]
fn a_realization_is_the_deck_with_its_values() {
    let mut project = project(&deck());
    std::sync::Arc::make_mut(&mut project.uncertainty).table = Some(expected());
    let realizations = Realizations::new(&project).unwrap();
    assert_eq!(
        (realizations.count(), realizations.name(1), realizations.are_drawn()),
        (2, "base".into(), false)
    );
    assert_eq!(realizations.model(0), deck().package("PVAL", "2\nhk_west 12.5\nbase 4e-4\n").model());
    assert_eq!(realizations.inputs(1), [libm::log(8.0), 3e-4]);
    std::sync::Arc::make_mut(&mut project.uncertainty).table.as_mut().unwrap().realizations[1].values.pop();
    assert_mentions(
        &[Realizations::new(&project).err().unwrap()[0].to_string()],
        "one value for each parameter",
    );
}
