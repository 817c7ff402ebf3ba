//! The share of realizations in which the plan must hold.

use super::parse::{self, Domain};
use super::{Checked, Editor};

const CHANGE: &str = "Change the reliability";

impl Editor {
    /// None asks for the plain optimum.
    pub fn set_reliability(&mut self, reliability: Option<f64>) {
        self.command(CHANGE, |draft| {
            draft.problem().reliability = reliability;
            Ok(())
        });
    }

    /// In percent, with or without the sign. No text asks for the plain optimum.
    pub fn type_reliability(&mut self, text: &str) -> Checked {
        let text = text.trim().trim_end_matches('%');
        let percent = (!text.is_empty()).then(|| parse::number(text, Domain::Any)).transpose()?;
        if percent.is_some_and(|percent| percent <= 0.0 || percent > 100.0) {
            return Err("Expected more than 0, and at most 100.".into());
        }
        self.set_reliability(percent.map(|percent| percent / 100.0));
        Ok(())
    }

    /// One undo step, until [`Self::end_slide`].
    pub fn slide_reliability(&mut self, reliability: f64) {
        self.drag(CHANGE, |draft| {
            draft.problem().reliability = Some(reliability);
            Ok(())
        });
    }
}
