//! The file that a student hands in: who they are and what they answered. It holds no marks.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::numbers::{Numbers, digest};
use super::{Answer, Lesson, Sheet};
use crate::formats::text::decode;

pub const HAND_IN_ENDING: &str = ".hand-in.json";
const FORMAT: &str = "gwm-hand-in";
const VERSION: u64 = 1;
const LARGEST: usize = 4 << 20;

/// Files hold it, so its names never change.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct HandIn {
    format: String,
    version: u64,
    pub(super) title: String,
    /// The lesson's identity, and a digest of its contents.
    pub(super) lesson: String,
    pub(super) edition: String,
    pub(super) student: String,
    /// In UTC, as ISO 8601 has it, by the student's own clock.
    pub(super) saved: String,
    /// As the student had them. They are compared with a new draw, and never used.
    pub(super) numbers: Numbers,
    /// By the number of their step, from 1.
    pub(super) answers: BTreeMap<usize, Answer>,
    /// A digest of the rest. It shows an accident or an idle edit, and is no signature.
    #[serde(default)]
    checksum: String,
}

/// Whether a file is meant as a hand-in, however damaged it is.
pub fn is_hand_in(name: &str, bytes: &[u8]) -> bool {
    name.to_lowercase().ends_with(HAND_IN_ENDING) || decode(&bytes[..bytes.len().min(200)]).contains(FORMAT)
}

impl Lesson {
    pub(super) fn edition(&self) -> String {
        // A line's end is no part of the lesson.
        let contents = serde_json::to_string(self).unwrap_or_default().replace("\\r\\n", "\\n");
        format!("{:016x}", digest(&[&contents]))
    }
}

impl HandIn {
    /// `answers` go by their steps' places, from 0.
    pub fn new(sheet: &Sheet, student: &str, answers: BTreeMap<usize, Answer>, saved: String) -> Self {
        let given = answers.into_iter().filter(|(_, answer)| !answer.is_blank());
        let unsealed = Self {
            format: FORMAT.into(),
            version: VERSION,
            title: sheet.lesson.title.clone(),
            lesson: sheet.lesson.identity().into(),
            edition: sheet.lesson.edition(),
            student: student.trim().into(),
            saved,
            numbers: sheet.numbers.clone(),
            answers: given.map(|(index, answer)| (index + 1, answer)).collect(),
            checksum: String::new(),
        };
        Self { checksum: unsealed.digest(), ..unsealed }
    }

    pub fn write(&self) -> String {
        serde_json::to_string_pretty(self).unwrap_or_default() + "\n"
    }

    /// An error is a clause.
    pub(super) fn read(bytes: &[u8]) -> Result<Self, String> {
        #[derive(Deserialize)]
        struct Header {
            format: String,
            version: u64,
        }
        if bytes.len() > LARGEST {
            return Err(format!("it is larger than {} MiB", LARGEST >> 20));
        }
        // Decoding would turn a no-break space in an answer into a plain one.
        let text = std::str::from_utf8(bytes).map_or_else(|_| decode(bytes), str::to_owned);
        let text = text.trim_start_matches('\u{feff}');
        let damage = |error: serde_json::Error| match error.is_eof() {
            true => "it is empty or cut short".to_owned(),
            false => error.to_string(),
        };
        let Header { format, version } = serde_json::from_str(text).map_err(damage)?;
        if format != FORMAT {
            return Err(format!("expected \"format\": \"{FORMAT}\""));
        } else if version > VERSION {
            return Err(format!("it was saved by a newer release, as version {version}"));
        }
        let hand_in: Self = serde_json::from_str(text).map_err(damage)?;
        if hand_in.student.trim().is_empty() { Err("it names no student".into()) } else { Ok(hand_in) }
    }

    pub(super) fn is_as_saved(&self) -> bool {
        self.checksum == self.digest()
    }

    fn digest(&self) -> String {
        let contents = serde_json::to_string(&Self { checksum: String::new(), ..self.clone() });
        format!("{:016x}", digest(&[&contents.unwrap_or_default()]))
    }
}
