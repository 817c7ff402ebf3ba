//! A line of MNW1, in which keywords may stand anywhere, and words that are not numbers are passed over.

use crate::formats::text::{Record, Result, TextFile, parse_real};

pub struct Line {
    pub record: Record,
    /// Up to any `!`.
    pub text: String,
    /// The same in capitals.
    pub capitals: String,
}

impl Line {
    pub fn read(file: &TextFile, expected: &str) -> Result<Self> {
        loop {
            let line = Self::of(file.record(expected)?);
            if line.has("REDIRECT") && line.has(":") {
                return Err(line.record.error("REDIRECT is not supported: put the other file's lines here"));
            }
            if !line.text.trim().is_empty() {
                return Ok(line);
            }
        }
    }

    pub fn of(record: Record) -> Self {
        let text = record.text().split('!').next().unwrap_or_default().to_owned();
        Self { capitals: text.to_ascii_uppercase(), text, record }
    }

    pub fn has(&self, keyword: &str) -> bool {
        self.capitals.contains(keyword)
    }

    pub fn after(&self, keyword: &str) -> Option<&str> {
        self.capitals.split_once(keyword).map(|(_, rest)| rest)
    }

    /// Takes `SITE:name` out of the line.
    pub fn take_site(&mut self) -> String {
        let Some(start) = self.capitals.find("SITE") else { return String::new() };
        let first = self.text.ceil_char_boundary(start + "SITE:".len());
        let end = self.text[first..].find([' ', '\t']).map_or(self.text.len(), |length| first + length);
        self.capitals.replace_range(start..end, &" ".repeat(end - start));
        self.text[first..end].to_owned()
    }
}

pub fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split([' ', '\t', ',', ':', '=']).filter(|word| !word.is_empty())
}

pub fn numbers(text: &str) -> impl Iterator<Item = f64> {
    words(text).filter_map(parse_real)
}
