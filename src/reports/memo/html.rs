//! The memo's markup. All that it is given is plain text, and stays so.

use std::fmt::{self, Display, Write};

use crate::formats::text::escaped;

const STYLE: &str = include_str!("memo.css");
/// Were any markup to get in, it could still run nothing and fetch nothing.
const POLICY: &str = "default-src 'none'; img-src data:; style-src 'unsafe-inline'";
/// A table of so few rows is not split between pages.
const SHORT_TABLE: usize = 14;
/// In characters, of the title at the foot of each page.
const LONGEST_FOOTER: usize = 80;

/// Text for an element, or for an attribute in double quotes.
pub struct Escaped<'a>(pub &'a str);

impl Display for Escaped<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // An override of direction would reverse the figures after a name.
        let is_override = |letter| matches!(letter, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
        f.write_str(&escaped(&self.0.replace(is_override, "").replace(char::is_control, " ")))
    }
}

/// How far a verdict can be relied on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tone {
    Sound,
    Doubtful,
    Failed,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fit {
    /// Kept on one line, if it is not long.
    Label,
    Words,
    Figures,
}

pub struct Column {
    pub heading: String,
    pub unit: String,
    pub fit: Fit,
    pub cells: Vec<String>,
}

impl Column {
    pub fn new(fit: Fit, heading: &str, cells: impl IntoIterator<Item = String>) -> Self {
        Self { heading: heading.into(), unit: String::new(), fit, cells: cells.into_iter().collect() }
    }

    pub fn of_rows<const N: usize>(headings: [(Fit, &str); N], rows: &[[String; N]]) -> Vec<Self> {
        let column = |(place, (fit, heading)): (usize, _)| {
            Self::new(fit, heading, rows.iter().map(|row| row[place].clone()))
        };
        headings.into_iter().enumerate().map(column).collect()
    }

    pub fn in_unit(self, unit: &str) -> Self {
        Self { unit: unit.into(), ..self }
    }

    fn class(&self) -> &'static str {
        match self.fit {
            Fit::Figures => " class=\"figures\"",
            Fit::Label if self.cells.iter().all(|cell| cell.chars().count() <= 24) => " class=\"label\"",
            Fit::Label | Fit::Words => "",
        }
    }
}

fn is_wordy(columns: &[Column]) -> bool {
    columns.iter().flat_map(|column| &column.cells).any(|cell| cell.chars().count() > 36)
}

#[derive(Default)]
pub struct Document {
    body: String,
    sections: usize,
}

impl Document {
    fn element(&mut self, tag: &str, attributes: &str, text: &str) {
        _ = write!(self.body, "<{tag}{attributes}>{}</{tag}>", Escaped(text));
    }

    pub fn header(&mut self, kind: &str, title: &str) {
        self.body += "<header>";
        self.element("p", "", kind);
        self.element("h1", "", title);
        self.body += "</header>\n";
    }

    pub fn section(&mut self, title: &str) {
        self.sections += 1;
        _ = writeln!(self.body, "<h2><span>{}</span> {}</h2>", self.sections, Escaped(title));
    }

    pub fn subsection(&mut self, title: &str) {
        self.element("h3", "", title);
    }

    /// Nothing if `text` is empty.
    pub fn paragraph(&mut self, text: &str) {
        self.paragraph_with("", text);
    }

    /// A paragraph that stays on the page of what follows it.
    pub fn lead(&mut self, text: &str) {
        self.paragraph_with(" class=\"lead\"", text);
    }

    /// Small print under a table.
    pub fn note(&mut self, text: &str) {
        self.paragraph_with(" class=\"note\"", text);
    }

    fn paragraph_with(&mut self, attributes: &str, text: &str) {
        if !text.trim().is_empty() {
            self.element("p", attributes, text.trim());
            self.body.push('\n');
        }
    }

    pub fn list(&mut self, entries: &[String]) {
        if !entries.is_empty() {
            self.body += "<ul>";
            entries.iter().for_each(|entry| self.element("li", "", entry));
            self.body += "</ul>\n";
        }
    }

    pub fn verdict(&mut self, tone: Tone, headline: &str, sentences: &[String]) {
        let class = match tone {
            Tone::Sound => "sound",
            Tone::Doubtful => "doubtful",
            Tone::Failed => "failed",
        };
        _ = write!(self.body, "<div class=\"verdict {class}\">");
        self.paragraph_with(" class=\"headline\"", headline);
        self.paragraph(&sentences.join(" "));
        self.body += "</div>\n";
    }

    pub fn facts(&mut self, facts: &[(&str, String)]) {
        self.body += "<table class=\"facts short\">";
        for (name, fact) in facts {
            self.body += "<tr>";
            self.element("th", " scope=\"row\"", name);
            self.element("td", "", fact);
            self.body += "</tr>\n";
        }
        self.body += "</table>\n";
    }

    /// Its last `totals` rows are set apart. A column with nothing in it is left out.
    pub fn table(&mut self, mut columns: Vec<Column>, totals: usize) {
        columns.retain(|column| column.cells.iter().any(|cell| !cell.is_empty()));
        let Some(rows) = columns.iter().map(|column| column.cells.len()).max() else { return };
        let classes: Vec<_> = columns.iter().map(Column::class).collect();
        let length = if rows <= SHORT_TABLE { "short" } else { "long" };
        let width = if columns.len() <= 2 && !is_wordy(&columns) { "narrow" } else { "wide" };
        _ = write!(self.body, "<table class=\"{length} {width}\">");
        self.body += "<thead><tr>";
        for (Column { heading, unit, .. }, class) in columns.iter().zip(&classes) {
            // A well's name may be too long for its column.
            let is_long = heading.split(' ').any(|word| word.chars().count() > 14);
            let wrapping = if is_long { " style=\"overflow-wrap: anywhere\"" } else { "" };
            _ = write!(self.body, "<th scope=\"col\"{class}{wrapping}>{}", Escaped(heading));
            if !unit.is_empty() {
                _ = write!(self.body, " <small>{}</small>", Escaped(unit));
            }
            self.body += "</th>";
        }
        self.body += "</tr></thead><tbody>\n";
        for row in 0..rows {
            self.body += if row + totals >= rows { "<tr class=\"total\">" } else { "<tr>" };
            for (column, class) in columns.iter().zip(&classes) {
                self.element("td", class, column.cells.get(row).map_or("", String::as_str));
            }
            self.body += "</tr>\n";
        }
        self.body += "</tbody></table>\n";
    }

    pub fn figure(&mut self, drawing: &super::svg::Svg, caption: &str) {
        _ = write!(self.body, "<figure>{drawing}");
        self.element("figcaption", "", caption);
        self.body += "</figure>\n";
    }

    pub fn finish(self, title: &str) -> String {
        let footer: String =
            title.chars().take(LONGEST_FOOTER).map(|letter| format!("\\{:x}", u32::from(letter))).collect();
        format!(
            "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
             <meta http-equiv=\"Content-Security-Policy\" content=\"{POLICY}\">\n\
             <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
             <title>{}</title>\n<style>\n{STYLE}@page {{ @bottom-left {{ content: \"{footer}\"; }} }}\n</style>\n\
             </head>\n<body>\n<main>\n{}</main>\n</body>\n</html>\n",
            Escaped(title),
            self.body
        )
    }
}
