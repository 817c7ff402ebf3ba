//! How far a student has come in a lesson, as it is stored beside their work.

use serde::{Deserialize, Serialize};

/// Browser storage holds it as JSON, so its names never change.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Bookmark {
    pub lesson: LessonSource,
    pub step: usize,
    /// The tasks of the steps before this one are done.
    pub reached: usize,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum LessonSource {
    BuiltIn(String),
    /// A teacher's file.
    Text(String),
}

impl Bookmark {
    pub fn to_text(&self) -> String {
        serde_json::to_string(self).unwrap_or_default()
    }

    /// None for work that was not part of a lesson.
    pub fn from_text(text: &str) -> Option<Self> {
        serde_json::from_str(text).ok()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn stored_bookmarks_keep_their_form() {
        let text = r#"{"lesson":{"built_in":"two-wells"},"step":2,"reached":1}"#;
        let bookmark = Bookmark { lesson: LessonSource::BuiltIn("two-wells".into()), step: 2, reached: 1 };
        assert_eq!((Bookmark::from_text(text), bookmark.to_text().as_str()), (Some(bookmark), text));
        assert_eq!(Bookmark::from_text(""), None);
    }
}
