//! Names for many new items at once, which GWM's files can hold.

use std::collections::HashSet;

use gwm::formats::file_stem;
use gwm::model::Management;

use crate::editor::names::{self, LONGEST_NAME};

/// The names in use, in lower case.
pub(super) struct Namer(HashSet<String>);

impl Namer {
    pub fn of(problem: &Management) -> Self {
        let all = problem.variables().chain(problem.constraints());
        Self(all.map(|(_, name)| name.to_ascii_lowercase()).collect())
    }

    /// `wanted`, or the nearest that GWM can hold, which may be in use. Empty if none is near.
    pub fn legal(wanted: &str) -> String {
        if names::check(wanted).is_ok() {
            return wanted.to_owned();
        }
        let stem = if wanted.contains(|letter: char| letter.is_ascii_alphanumeric()) {
            file_stem(wanted)
        } else {
            String::new()
        };
        // What tells wells apart is mostly the number at the end.
        let (start, number) =
            stem.split_at(stem.trim_end_matches(|letter: char| letter.is_ascii_digit()).len());
        let number = &number[number.len().saturating_sub(LONGEST_NAME / 2)..];
        format!("{}{number}", &start[..start.len().min(LONGEST_NAME - number.len())])
    }

    /// An unused name that starts like the legal `stem`, and has this `ending`.
    pub fn take(&mut self, stem: &str, ending: &str) -> String {
        let candidate = |attempt: usize| {
            let ending = if attempt == 1 { ending.to_owned() } else { format!("_{attempt}{ending}") };
            format!("{}{ending}", &stem[..stem.len().min(LONGEST_NAME.saturating_sub(ending.len()))])
        };
        (1..usize::MAX)
            .map(candidate)
            .find(|name| self.0.insert(name.to_ascii_lowercase()))
            .unwrap_or_default()
    }

    /// `stem` alone if there is one period, and else `stem.3`.
    pub fn take_for(&mut self, stem: &str, period: usize, periods: usize) -> String {
        self.take(stem, &if periods > 1 { format!(".{}", period + 1) } else { String::new() })
    }

    /// `Q1`, `Q2` and on, from the first that is free in `problem`.
    pub fn series(problem: &Management, prefix: &'static str) -> impl Iterator<Item = String> + use<> {
        let first = names::numbered(problem, prefix)[prefix.len()..].parse().unwrap_or(1u64);
        (first..).map(move |number| format!("{prefix}{number}"))
    }
}

/// `name`, or else `name (2)` and so on.
pub(super) fn distinct(name: &str, is_taken: impl Fn(&str) -> bool) -> String {
    let mut others = (2..).map(|number| format!("{name} ({number})"));
    if is_taken(name) { others.find(|other| !is_taken(other)).unwrap_or_default() } else { name.to_owned() }
}
