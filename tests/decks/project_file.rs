//! The `.gwm.json` format.

use gwm::formats::{Bundle, read_project, write_project};
use gwm::model::Diagnostic;
use serde_json::Value;

use crate::sample::{opened, project};

fn error(text: &str) -> String {
    read_project(text).unwrap_err()[0].to_string()
}

/// Everything in `old` is in `new`, which may have more fields.
fn assert_kept(old: &Value, new: &Value, path: &str) {
    match (old, new) {
        (Value::Object(fields), _) => {
            fields.iter().for_each(|(name, old)| assert_kept(old, &new[name], &format!("{path}.{name}")));
        }
        (Value::Array(old), Value::Array(new)) if old.len() == new.len() => {
            old.iter().zip(new).for_each(|(old, new)| assert_kept(old, new, path));
        }
        _ => assert_eq!(old, new, "{path}"),
    }
}

/// These files stand for users' saved work, and must never be edited or written again.
#[test]
fn version_1_files_open_and_lose_nothing() {
    let files = [include_str!("version-1/farm.gwm.json"), include_str!("version-1/packages.gwm.json")];
    for text in files {
        let opened = read_project(text).unwrap();
        assert!(!opened.validate().iter().any(Diagnostic::is_error), "{:?}", opened.validate());
        let saved: Value = serde_json::from_str(text).unwrap();
        assert_kept(&saved["project"], &serde_json::to_value(opened).unwrap(), "project");
    }
    assert_eq!(read_project(files[0]).unwrap().management, project().management);
}

#[test]
fn a_newer_version_asks_for_an_update() {
    let found = error(r#"{"format": "gwm-project", "version": 2, "project": {"all": "different"}}"#);
    assert!(found.contains("newer release (format version 2"), "{found}");
}

#[test]
fn damage_is_named_with_its_line() {
    let text = write_project(&project());
    assert!(error(&text[..text.len() / 2]).contains("it ends too soon"));
    assert!(error(r#"{"type": "FeatureCollection"}"#).contains("not a GWM project"));
    assert!(error("").contains("damaged"));
    let line = 1 + text.lines().position(|line| line.contains("withdrawal")).unwrap();
    let found = error(&text.replace("withdrawal", "sideways"));
    assert!(
        found.contains(&format!("line {line}: the project is damaged: unknown variant `sideways`")),
        "{found}"
    );
}

#[test]
fn a_flow_model_that_is_not_safe_to_index_is_refused() {
    let mut broken = project();
    std::sync::Arc::make_mut(&mut broken.flow).grid.column_widths.push(100.0);
    assert!(read_project(&write_project(&broken)).is_err());
}

#[test]
fn unfinished_work_opens_with_its_errors() {
    let mut unfinished = project();
    unfinished.management.sums[0].terms[0].variable = "Nobody".into();
    let text = write_project(&unfinished);
    assert_eq!(read_project(&text).unwrap(), unfinished);
    let found = opened(&Bundle::from_iter([("draft.gwm.json", format!("\u{feff}{text}"))]));
    assert_eq!(found.project, unfinished);
    assert!(found.diagnostics.iter().any(Diagnostic::is_error));
}
