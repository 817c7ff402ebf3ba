//! The fields and words of a guide, as HTML in which all text is escaped.

use gwm::formats::text::escaped;
use serde::{Deserialize, Serialize};

use super::Standpoint;
use super::picture::Picture;
use crate::editor::Checked;
use crate::editor::parse::{self, Domain};
use crate::wording;

/// Of a table; the rest are counted.
const MOST_ROWS_SHOWN: usize = 8;
/// What a list of the width of one field has room for.
const NARROW_LETTERS: usize = 18;
const UNANSWERED: &str = "Choose…";

/// What was typed or chosen, by the label of its field. The last for a label holds.
pub type Answers = Vec<(String, String)>;

/// One element of the dialog. The page leaves it alone while its HTML is the same, or it has the focus.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Part {
    pub key: String,
    pub html: String,
}

/// Each method that declares a field returns its answer so far. No two fields may have one label.
///
/// A `?` on an answer hides the fields after it, so declare all that belong together first.
pub(super) struct Form {
    pub standpoint: Standpoint,
    pub action: &'static str,
    answers: Answers,
    parts: Vec<Part>,
    /// Errors that stand at their fields, or that only say that a field is still empty.
    said: Vec<String>,
    awaited: Vec<String>,
}

impl Form {
    pub fn new(answers: Answers, standpoint: Standpoint) -> Self {
        Self {
            standpoint,
            action: "Apply",
            answers,
            parts: Vec::new(),
            said: Vec::new(),
            awaited: Vec::new(),
        }
    }

    pub fn into_parts(self) -> Vec<Part> {
        self.parts
    }

    pub fn answer(&self, label: &str) -> Option<&str> {
        self.answers.iter().rfind(|(known, _)| known == label).map(|(_, text)| text.as_str())
    }

    fn add(&mut self, html: String) {
        self.parts.push(Part { key: self.parts.len().to_string(), html });
    }

    fn add_field(&mut self, label: &str, unit: &str, control: &str) {
        let (shown, unit) = (escaped(label), escaped(unit));
        let html =
            format!(r#"<label><span>{shown} <span class="unit">{unit}</span></span>{control}</label>"#);
        self.parts.push(Part { key: format!("field {label}"), html });
    }

    pub fn heading(&mut self, text: &str) {
        self.add(format!("<h3>{}</h3>", escaped(text)));
    }

    pub fn say(&mut self, text: &str) {
        self.add(format!("<p>{}</p>", escaped(text)));
    }

    pub fn warn(&mut self, text: &str) {
        self.add(format!(r#"<p class="caution">{}</p>"#, escaped(text)));
    }

    /// An error that is no fault, since it only tells what is still to be given.
    pub fn awaits(&mut self, sentence: &str) -> String {
        self.awaited.push(sentence.to_owned());
        sentence.to_owned()
    }

    pub fn refuse(&mut self, reason: &str) {
        if self.awaited.iter().any(|known| known == reason) {
            self.add(format!(r#"<p class="hint" role="status">{}</p>"#, escaped(reason)));
        } else if !self.said.iter().any(|known| known == reason) {
            self.add(format!(r#"<p class="reason" role="alert">{}</p>"#, escaped(reason)));
        }
    }

    pub fn check(&mut self, label: &str, default: bool) -> bool {
        let is_on = self.answer(label).map_or(default, |text| text == "true");
        let (name, checked) = (escaped(label), if is_on { " checked" } else { "" });
        let html =
            format!(r#"<label class="check"><input type="checkbox" name="{name}"{checked}>{name}</label>"#);
        self.parts.push(Part { key: format!("field {label}"), html });
        is_on
    }

    /// The index of one of `options`.
    pub fn choice(&mut self, label: &str, options: &[impl AsRef<str>], default: usize) -> usize {
        self.list(label, options.iter().map(AsRef::as_ref).collect(), Some(default)).unwrap_or(default)
    }

    /// As [`Self::choice`], where a default would be a guess.
    pub fn question(&mut self, label: &str, options: &[impl AsRef<str>]) -> Checked<usize> {
        let chosen = self.list(label, options.iter().map(AsRef::as_ref).collect(), None);
        chosen.ok_or_else(|| self.awaits(&format!("Answer “{label}” to go on.")))
    }

    fn list(&mut self, label: &str, options: Vec<&str>, default: Option<usize>) -> Option<usize> {
        let chosen = options.iter().position(|&option| Some(option) == self.answer(label)).or(default);
        let is_wide = options.iter().chain([&label]).any(|text| text.chars().count() > NARROW_LETTERS);
        let class = if is_wide { "wide" } else { "" };
        let mut control = format!(r#"<select class="{class}" name="{0}" aria-label="{0}">"#, escaped(label));
        if chosen.is_none() {
            control += &format!("<option selected disabled>{UNANSWERED}</option>");
        }
        for (index, option) in options.into_iter().enumerate() {
            let selected = if Some(index) == chosen { " selected" } else { "" };
            control += &format!(r#"<option value="{0}"{selected}>{0}</option>"#, escaped(option));
        }
        self.add_field(label, "", &(control + "</select>"));
        chosen
    }

    fn line(&mut self, label: &str, unit: &str, default: &str) -> String {
        let text = self.answer(label).unwrap_or(default).to_owned();
        let (name, value) = (escaped(label), escaped(&text));
        let control =
            format!(r#"<input name="{name}" value="{value}" autocomplete="off" spellcheck="false">"#);
        self.add_field(label, unit, &control);
        text.trim().to_owned()
    }

    pub fn text(&mut self, label: &str, default: &str) -> String {
        self.line(label, "", default)
    }

    /// A line of text and what `read` makes of it. A refusal is shown at the field.
    pub fn parsed<T>(
        &mut self,
        label: &str,
        unit: &str,
        default: &str,
        read: impl FnOnce(&str) -> Checked<T>,
    ) -> Checked<T> {
        let text = self.line(label, unit, default);
        read(&text).map_err(|reason| {
            if text.is_empty() {
                return self.awaits(&format!("Fill in “{label}” to go on."));
            }
            self.refuse(&reason);
            self.said.push(format!("{label}: {reason}"));
            format!("{label}: {reason}")
        })
    }

    pub fn number(&mut self, label: &str, unit: &str, default: Option<f64>, domain: Domain) -> Checked<f64> {
        let default = default.map(parse::number_text).unwrap_or_default();
        self.parsed(label, unit, &default, |text| parse::number(text, domain))
    }

    /// Many lines, as they were pasted.
    pub fn paste(&mut self, label: &str) -> String {
        let text = self.answer(label).unwrap_or_default().to_owned();
        // HTML drops one line break after the tag.
        let control = format!(
            "<textarea name=\"{0}\" aria-label=\"{0}\" rows=\"5\" wrap=\"off\" spellcheck=\"false\">\n{1}</textarea>",
            escaped(label),
            escaped(&text)
        );
        self.add_field(label, "", &control);
        text
    }

    /// Its first rows.
    pub fn table(&mut self, headings: &[impl AsRef<str>], rows: &[Vec<String>]) {
        let cell = |tag: &str, text: &str| format!("<{tag}>{}</{tag}>", escaped(text));
        let head: String = headings.iter().map(|heading| cell("th", heading.as_ref())).collect();
        let line = |row: &Vec<String>| {
            format!("<tr>{}</tr>", row.iter().map(|text| cell("td", text)).collect::<String>())
        };
        let body: String = rows.iter().take(MOST_ROWS_SHOWN).map(line).collect();
        let rest = match rows.len().saturating_sub(MOST_ROWS_SHOWN) {
            0 => String::new(),
            count => format!(r#"<p class="hint">and {}</p>"#, wording::count(count, "more row")),
        };
        self.add(format!(
            r#"<div class="guide-table" tabindex="0"><table><tr>{head}</tr>{body}</table>{rest}</div>"#
        ));
    }

    pub fn picture(&mut self, picture: Picture) {
        self.add(format!("<figure>{}</figure>", picture.into_html()));
    }
}
