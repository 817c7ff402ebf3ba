//! The numbers that vary from student to student. A hand-in is marked by drawing them again, so the way in
//! which they are drawn never changes.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};
use unicode_normalization::UnicodeNormalization;

use crate::reports::labels::number_to;

/// By the names of their parameters.
pub(super) type Numbers = BTreeMap<String, f64>;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged, expecting = "expected a number, or the name of a parameter")]
pub enum Amount {
    Number(f64),
    Parameter(String),
}

impl Amount {
    pub(super) fn value(&self, numbers: &Numbers) -> Result<f64, String> {
        match self {
            Self::Number(number) => Ok(*number),
            Self::Parameter(name) => {
                numbers.get(name).copied().ok_or_else(|| format!("there is no parameter \"{name}\""))
            }
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Parameter {
    pub name: String,
    pub from: f64,
    pub to: f64,
    pub step: f64,
}

impl Parameter {
    const MOST_VALUES: f64 = 1e9;

    /// How many values it can take.
    pub(super) fn count(&self) -> Result<u64, String> {
        let count = ((self.to - self.from) / self.step + 1e-9).floor() + 1.0;
        let cause = match () {
            () if ![self.from, self.to, self.step].iter().all(|end| end.is_finite()) => "finite numbers",
            () if self.step <= 0.0 => "a step above 0",
            () if self.to < self.from => "\"to\" at or above \"from\"",
            () if count > Self::MOST_VALUES => "a larger step",
            () => return Ok(count as u64),
        };
        Err(format!("the parameter {} needs {cause}", self.name))
    }

    /// Without the rounding error of the sum, so that the number printed is the number used.
    fn value(&self, index: u64) -> f64 {
        let sum = self.from + index as f64 * self.step;
        if sum.abs() < 1e-9 * self.step { 0.0 } else { format!("{sum:.11e}").parse().unwrap_or(sum) }
    }
}

/// What two spellings of one student's name have in common.
pub fn student_key(student: &str) -> String {
    key_of_normalized(&student.nfkc().collect::<String>())
}

/// As [`student_key`] for a name in NFKC, to which a browser brings it without our tables.
pub fn key_of_normalized(student: &str) -> String {
    student.to_lowercase().split_whitespace().collect::<Vec<_>>().join(" ")
}

pub(super) fn digest(parts: &[&str]) -> u64 {
    let hash = Sha256::digest(parts.join("\n"));
    hash.iter().take(8).fold(0, |value, &byte| value << 8 | u64::from(byte))
}

/// Each parameter is drawn by its own name, so that adding another leaves it as it was.
pub(super) fn drawn(parameters: &[Parameter], student: &str, attempt: usize) -> Result<Numbers, String> {
    let (student, attempt) = (student_key(student), attempt.to_string());
    chosen(parameters, |name, count| digest(&[&student, name, &attempt]) % count)
}

pub(super) fn middle(parameters: &[Parameter]) -> Result<Numbers, String> {
    chosen(parameters, |_, count| (count - 1) / 2)
}

fn chosen(parameters: &[Parameter], index: impl Fn(&str, u64) -> u64) -> Result<Numbers, String> {
    let entry = |parameter: &Parameter| {
        Ok((parameter.name.clone(), parameter.value(index(&parameter.name, parameter.count()?))))
    };
    parameters.iter().map(entry).collect()
}

/// `text` with each `{{name}}` as its number.
pub(super) fn filled(text: &str, numbers: &Numbers) -> String {
    let fill = |text: String, (name, value): (&String, &f64)| {
        text.replace(&format!("{{{{{name}}}}}"), &number_to(*value, 12))
    };
    numbers.iter().fold(text.to_owned(), fill)
}

/// The names that stand in double braces. A single letter there is taken for LaTeX.
pub(super) fn placeholders(text: &str) -> impl Iterator<Item = &str> {
    let names =
        text.split("{{").skip(1).filter_map(|rest| Some(rest.split_once("}}")?.0.trim_start_matches('{')));
    names.filter(|name| name.len() > 1 && name.chars().all(|c| c.is_alphanumeric() || " _-".contains(c)))
}
