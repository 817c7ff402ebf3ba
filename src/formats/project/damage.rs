//! What is wrong with a project file, in its writer's terms and not the parser's.

use crate::model::{Diagnostic, SourceLine};

pub(super) fn describe(file: &str, text: &str, error: &serde_json::Error) -> Diagnostic {
    let line_start: usize =
        text.split_inclusive('\n').take(error.line().saturating_sub(1)).map(str::len).sum();
    let fault = text.floor_char_boundary(line_start + error.column().saturating_sub(1));
    let wording = error.to_string();
    let wording = wording.rsplit_once(" at line ").map_or(wording.as_str(), |(cause, _)| cause);
    let message = if error.is_eof() {
        "the project is damaged: it ends too soon, so it may not have been saved or copied whole".to_owned()
    } else if text[fault..].starts_with([']', '}']) && text[..fault].trim_end().ends_with(',') {
        "the project is damaged: a comma follows the last entry; remove it".to_owned()
    } else {
        // A missing field is noticed at the closing brace, and belongs to the whole object.
        let place =
            path(&text[..text.ceil_char_boundary(fault + usize::from(text[fault..].starts_with('}')))]);
        let place = if place.is_empty() { place } else { format!(" at {place}") };
        format!("the project is damaged{place}: {}", reworded(wording))
    };
    Diagnostic::error(message).at(excerpt(file, error.line(), &text[line_start..], fault - line_start))
}

/// serde tells its kinds of error apart by their wording alone.
fn reworded(wording: &str) -> String {
    let after = |start| wording.strip_prefix(start);
    let mismatch = after("invalid type: ").or(after("invalid value: ")).or(after("invalid length "));
    if let Some((found, expected)) = mismatch.and_then(|rest| rest.rsplit_once(", expected ")) {
        format!("expected {}, found {}", expected_kind(expected), found_kind(found))
    } else if let Some((found, choices)) =
        after("unknown variant ").and_then(|rest| rest.rsplit_once(", expected "))
    {
        format!("expected {choices}, found {found}")
    } else if let Some(field) = after("missing field ") {
        format!("the field {field} is missing")
    } else if let Some(field) = after("duplicate field ") {
        format!("the field {field} is given twice")
    } else {
        match wording {
            "expected value" | "expected ident" => {
                "expected a value of this field's kind, such as 2.5, true, \"a_word\" or {\"uniform\": 2.5}"
            }
            "key must be a string" => "expected a field's name in double quotes",
            "trailing characters" => "there is more text after its last brace",
            "invalid number" => "expected a number such as 0.5 or 2e-3",
            "number out of range" => "the number is too large",
            "invalid escape" => "a backslash in text must be written twice",
            other => other,
        }
        .to_owned()
    }
}

fn expected_kind(expected: &str) -> String {
    match expected {
        "f64" => "a number".to_owned(),
        "a boolean" => "true or false".to_owned(),
        "a string" => "text in double quotes".to_owned(),
        "a sequence" => "a list in square brackets".to_owned(),
        "unit" => "this kind as a plain word".to_owned(),
        _ if expected.contains("variant") => "this kind with its values, as {\"kind\": ...}".to_owned(),
        _ => expected.replace("an array of length", "a list of"),
    }
}

fn found_kind(found: &str) -> String {
    match found.split_once(['`', '"']) {
        Some(("string ", text)) => format!("the text \"{text}"),
        Some((_, value)) => format!("`{value}"),
        None => match found {
            "sequence" => "a list",
            "map" => "fields in braces",
            "unit variant" => "its name alone",
            other => other,
        }
        .to_owned(),
    }
}

enum PathPart<'a> {
    Field(Option<&'a str>),
    Entry(usize),
}

/// Where the JSON in `start` stops, such as `management.limits[2].bound`.
fn path(start: &str) -> String {
    let (mut steps, mut quote, mut is_escaped) = (Vec::new(), None, false);
    for (offset, byte) in start.bytes().enumerate() {
        match (quote, byte, steps.last_mut()) {
            (Some(_), ..) if is_escaped => is_escaped = false,
            (Some(_), b'\\', _) => is_escaped = true,
            (Some(opening), b'"', step) => {
                if let Some(PathPart::Field(name @ None)) = step {
                    *name = Some(&start[opening + 1..offset]);
                }
                quote = None;
            }
            (None, b'"', _) => quote = Some(offset),
            (None, b'{', _) => steps.push(PathPart::Field(None)),
            (None, b'[', _) => steps.push(PathPart::Entry(0)),
            (None, b'}' | b']', _) => _ = steps.pop(),
            (None, b',', Some(PathPart::Field(name))) => *name = None,
            (None, b',', Some(PathPart::Entry(index))) => *index += 1,
            _ => {}
        }
    }
    let mut path = String::new();
    // No part of a project lies deeper than this.
    for step in steps.iter().take(16) {
        match step {
            PathPart::Field(Some(name)) => path.extend([".", name]),
            PathPart::Field(None) => {}
            PathPart::Entry(index) => path += &format!("[{index}]"),
        }
    }
    path.strip_prefix(".project.").unwrap_or(path.trim_start_matches('.')).to_owned()
}

/// The text around a fault in the line that `rest` starts with; a whole file may be one line.
fn excerpt(file: &str, number: usize, rest: &str, fault: usize) -> SourceLine {
    const CONTEXT: usize = 60;
    let line = rest.lines().next().unwrap_or_default();
    let fault = line.floor_char_boundary(fault);
    let start = line.floor_char_boundary(fault.saturating_sub(CONTEXT));
    SourceLine {
        file: file.to_owned(),
        line: number,
        text: line[start..line.floor_char_boundary(fault + CONTEXT)].to_owned(),
        span: Some(fault - start..line.ceil_char_boundary((fault + 1).min(line.len())) - start),
    }
}
