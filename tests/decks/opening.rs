//! Finding the deck among the files that a person gives.

use gwm::examples::{EXAMPLES, Example};
use gwm::formats::{
    Batch, Bundle, OpenError, Opened, download_stem, file_stem, open_batches, open_bundle, write_project, zip,
};

use crate::sample::{assert_one_error, deck, edit, edited, opened, project, with_file};

fn inside(folder: &str, deck: Bundle) -> Bundle {
    deck.files.into_iter().map(|(path, bytes)| (format!("{folder}/{path}"), bytes)).collect()
}

#[test]
fn the_name_file_is_known_by_its_content() {
    let mut renamed = with_file(deck(), "notes.docx", zip(&deck()).unwrap());
    let name_file = renamed.files.remove("m.nam").unwrap();
    assert_eq!(opened(&with_file(renamed, "m.txt", name_file)).project, project());
}

#[test]
fn paths_in_the_gwm_file_are_found_when_files_are_dropped_flat() {
    let paths = edited(&[
        ("m.gwm", "m.decvar", "..\\data\\M.DECVAR"),
        ("m.gwm", "m.varcon", "\"C:\\My Models\\m.varcon\""),
        ("m.gwm", "m.soln", "my method.soln"),
    ]);
    let soln = paths.files["m.soln"].clone();
    assert_eq!(opened(&with_file(paths, "my method.soln", soln)).project, project());
}

#[test]
fn a_zip_opens_as_a_folder_without_its_litter() {
    let packed = with_file(inside("farm", deck()), "__MACOSX/farm/._m.nam", deck().files["m.nam"].clone());
    let found = opened(&Bundle::from_iter([("farm.zip", zip(&packed).unwrap())]));
    assert_eq!(found.project, project());
    assert!(found.files.contains("farm.zip/farm/m.soln"));
}

#[test]
fn a_truncated_zip_is_named() {
    let bytes = zip(&deck()).unwrap();
    assert_one_error(
        &Bundle::from_iter([("farm.zip", &bytes[..bytes.len() / 2])]),
        &["farm.zip: the zip cannot be read"],
    );
}

#[test]
fn several_decks_are_a_question() {
    let mut both = with_file(inside("a", deck()), "saved (1).json", write_project(&project()));
    both.files.extend(inside("b", edited(&[("m.objfnc", "1.5", "7")])).files);
    let entries = ["a/m.nam", "b/m.nam", "saved (1).json"].map(String::from).to_vec();
    assert_eq!(open_bundle(&both, None).unwrap_err(), OpenError::Ambiguous { entries });
    assert_eq!(open_bundle(&both, Some("b/m.nam")).unwrap().project.management.flow_variables[0].cost, 7.0);
}

#[test]
fn missing_files_are_listed_and_accepted_afterwards() {
    let mut partial = deck();
    let later = ["m.bcf", "m.decvar", "m.soln"].map(|file| (file, partial.files.remove(file).unwrap()));
    let given = Bundle::from_iter([("farm.zip", zip(&partial).unwrap())]);
    let Err(OpenError::Unusable { missing, .. }) = open_bundle(&given, None) else { panic!("it opened") };
    assert_eq!(missing, ["m.bcf", "m.decvar", "m.soln"]);
    let whole = later.into_iter().fold(given, |given, (file, bytes)| with_file(given, file, bytes));
    assert_eq!(opened(&whole).project, project());
}

#[test]
fn what_is_not_a_deck_says_what_to_give() {
    assert_one_error(&Bundle::from_iter([("photo.png", b"\x89PNG")]), &["found no model", "name file"]);
    for (entry, advice) in [("m.gwm", "has no NAM line"), ("m.dis", "expected a MODFLOW name file")] {
        let error = format!("{:?}", open_bundle(&deck(), Some(entry)).unwrap_err());
        assert!(error.contains(advice), "{error}");
    }
}

#[test]
fn the_examples_hold_every_file_of_their_folders_and_need_them_all() {
    for example in EXAMPLES {
        let folder = std::fs::read_dir(crate::shell::example(example.id)).unwrap();
        let on_disk = folder.map(|entry| entry.unwrap().file_name().into_string().unwrap());
        assert_eq!(opened(&example.files()).files, on_disk.collect());
        assert_eq!(example.project().name, example.id);
    }
}

fn in_turns<const N: usize>(turns: [Bundle; N]) -> Result<Opened, OpenError> {
    open_batches(&turns.map(|files| Batch { files, chosen: None }))
}

fn only(file: &str, contents: impl Into<Vec<u8>>) -> Bundle {
    with_file(Bundle::default(), file, contents)
}

#[test]
fn a_mended_file_replaces_the_one_inside_a_zip() {
    let broken = inside("farm", edited(&[("m.objfnc", "1.5", "one")]));
    let mended = || only("M.OBJFNC", deck().files["m.objfnc"].clone());
    let zipped = |files: &Bundle| only("farm.zip", zip(files).unwrap());
    assert!(in_turns([zipped(&broken)]).is_err());
    assert_eq!(in_turns([zipped(&broken), mended()]).unwrap().project, project());
    let with_a_copy = with_file(broken, "old/m.objfnc", "stale");
    assert_eq!(in_turns([zipped(&with_a_copy), mended()]).unwrap().project, project());
}

#[test]
fn a_bad_zip_stands_in_the_way_of_no_other_files() {
    let bad = || only("farm.zip", b"PK\x03\x04 cut short".to_vec());
    let mut partial = deck();
    let later = only("m.soln", partial.files.remove("m.soln").unwrap());
    let found = in_turns([bad(), partial.clone(), later.clone()]).unwrap();
    assert_eq!((found.project, found.diagnostics), (project(), opened(&deck()).diagnostics));
    assert_eq!(in_turns([partial, bad(), later]).unwrap().project, project());
    let beside = opened(&with_file(deck(), "farm.zip", bad().files["farm.zip"].clone()));
    assert!(
        beside.diagnostics.iter().any(|found| !found.is_error() && found.to_string().starts_with("farm.zip"))
    );
}

#[test]
fn missing_files_that_come_with_another_deck_complete_the_first() {
    let files = |id| Example::find(id).unwrap().files();
    // As in the USGS's own deck, the flow model's files are DEWATER's.
    let mut partial =
        edit(files("dewatermb"), &[("dewatermb.nam", "dewatermb.dis", "..\\data\\dewater.dis")]);
    partial.files.remove("dewatermb.dis");
    assert_eq!(in_turns([partial.clone(), files("dewater")]).unwrap().project.name, "dewatermb");
    assert_eq!(in_turns([partial, files("supply")]).unwrap().project.name, "supply");
}

#[test]
fn saved_names_keep_their_letters_and_those_in_a_deck_are_plain() {
    assert_eq!(["Río Ñuble 2", "井戸/../x", "?"].map(download_stem), ["Río_Ñuble_2", "井戸_.._x", "model"]);
    assert_eq!(file_stem("Río Ñuble 2"), "Rio_Nuble_2");
}
