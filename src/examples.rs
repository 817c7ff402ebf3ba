//! The sample problems of the 2005 report, built in.

use crate::formats::Bundle;

pub struct Example {
    /// As in the page's links: `#example=dewater`.
    pub id: &'static str,
    pub title: &'static str,
    pub summary: &'static str,
}

pub const EXAMPLES: &[Example] = &[];

impl Example {
    pub fn find(id: &str) -> Option<&'static Self> {
        EXAMPLES.iter().find(|example| example.id == id)
    }

    pub fn files(&self) -> Bundle {
        todo!()
    }

    pub fn project(&self) -> crate::model::Project {
        todo!()
    }
}
