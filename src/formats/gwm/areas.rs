//! Limits over areas, as the plain limits that GWM's files hold.

use std::borrow::Cow;
use std::collections::HashSet;

use super::names::LONGEST_NAME;
use crate::model::{Management, Project};

/// Gives out names that GWM can read, and that differ in more than case from every other.
pub struct FreeNames(HashSet<String>);

impl FreeNames {
    pub fn beside(management: &Management) -> Self {
        Self(
            management
                .variables()
                .chain(management.constraints())
                .map(|(_, name)| name.to_lowercase())
                .collect(),
        )
    }

    /// As much of `stem` as there is room for, and a number that rises from 1: `pit_1`, `pit_2`.
    pub fn numbered(&mut self, stem: &str) -> impl Iterator<Item = String> {
        let stem: String = stem.chars().filter(char::is_ascii_alphanumeric).collect();
        let stem = if stem.is_empty() { "area".to_owned() } else { stem };
        let name = move |number: usize| {
            let end = format!("_{number}");
            format!("{}{end}", &stem[..stem.len().min(LONGEST_NAME.saturating_sub(end.len()))])
        };
        (1..).map(name).filter(|name| self.0.insert(name.to_lowercase()))
    }
}

/// A valid project, with a limit of its own name for each member of an area.
pub fn with_plain_limits(project: &Project) -> Cow<'_, Project> {
    let (mut plain, families) = project.written_out();
    let mut names = FreeNames::beside(&project.management);
    for family in families {
        let members = &mut plain.to_mut().management.limits[family];
        let stem = members.first().map(|member| member.name.clone()).unwrap_or_default();
        members.iter_mut().zip(names.numbered(&stem)).for_each(|(member, name)| member.name = name);
    }
    plain
}

pub fn doubts(management: &Management) -> impl Iterator<Item = &'static str> + use<> {
    let has_area = management.limits.iter().any(|limit| limit.measure.is_area());
    let has_lock = management.constraints().any(|(item, _)| management.is_locked(item));
    [
        has_area.then_some(
            "GWM has no limit over an area, so each of its cells or faces is written as a limit of its own, numbered after it",
        ),
        has_lock.then_some("GWM's files cannot say that a limit or sum is locked; that changes no optimum"),
    ]
    .into_iter()
    .flatten()
}
