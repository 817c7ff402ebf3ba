//! Names of wells and constraints that are given as arguments.

use gwm::model::{Diagnostic, Item};

/// The items among `named` that `pattern` means, of which there is at least one: that of its very
/// spelling, or else those of any case. A final `*` matches any ending.
pub fn matching<'a>(
    named: impl Iterator<Item = (Item, &'a str)>,
    pattern: &str,
    what: &str,
) -> Result<Vec<(Item, &'a str)>, Vec<Diagnostic>> {
    let named: Vec<_> = named.collect();
    if let Some(&exact) = named.iter().find(|(_, name)| *name == pattern) {
        return Ok(vec![exact]);
    }
    let wanted = pattern.to_lowercase();
    let is_match =
        |name: String| wanted.strip_suffix('*').map_or(name == wanted, |start| name.starts_with(start));
    let found: Vec<_> = named.iter().copied().filter(|(_, name)| is_match(name.to_lowercase())).collect();
    if found.is_empty() {
        let known = crate::table::first_few(named.iter().map(|&(_, name)| name));
        let known = if known.is_empty() { "none" } else { &known };
        return Err(crate::errors(format!("there is no {what} named `{pattern}`; the problem has {known}")));
    }
    Ok(found)
}
