//! A game as it is stored beside the work: what the teacher changed, and the bids of each round.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

/// Browser storage holds it as JSON, so its names never change. Wells go by name, so it outlasts edits.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Game {
    /// Of the wells that do not go by their own name.
    pub owners: BTreeMap<String, String>,
    /// Of a unit of each well's water, where it was typed.
    pub worths: BTreeMap<String, f64>,
    /// Of lifting a unit of water by a unit of length, if it was typed.
    pub lift_price: Option<f64>,
    pub rounds: Vec<Round>,
    /// The round that is being made up.
    pub next: Round,
    /// Pasted text that has not been read without fault.
    pub pasted: String,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Round {
    /// Rates. A well without one is off.
    pub bids: BTreeMap<String, f64>,
    pub is_taxed: bool,
}

impl Game {
    /// Empty if no game was begun.
    pub fn to_text(&self) -> String {
        if *self == Self::default() { String::new() } else { serde_json::to_string(self).unwrap_or_default() }
    }

    pub fn from_text(text: &str) -> Self {
        serde_json::from_str(text).unwrap_or_default()
    }
}
