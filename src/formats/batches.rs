//! Files that a person gives in turns, because the first did not open.

use std::collections::HashMap;

use super::open::{Unpacked, entry_of};
use super::text::base_name;
use super::{Bundle, OpenError, Opened, open};

/// The files of one pick or drop.
#[derive(Default)]
pub struct Batch {
    pub files: Bundle,
    /// The deck that was then chosen among all the files so far.
    pub chosen: Option<String>,
}

/// Opens the deck that the batches make up. Later files supply what it lacks and replace their namesakes, also
/// inside a zip. A whole deck that supplies nothing takes the place of the earlier one.
pub fn open_batches(batches: &[Batch]) -> Result<Opened, OpenError> {
    let (mut all, mut entry) = (Unpacked::default(), None);
    for batch in batches {
        let added = Unpacked::of(&batch.files);
        if all.files.files.is_empty() {
            (all, entry) = (added, None);
        } else {
            add(&mut all, &mut entry, added);
        }
        entry = batch.chosen.clone().or(entry);
    }
    all.open(entry.as_deref())
}

fn key(path: &str) -> String {
    base_name(path).to_lowercase()
}

fn by_name(bundle: &Bundle) -> HashMap<String, Vec<String>> {
    let mut paths = HashMap::<String, Vec<String>>::new();
    bundle.files.keys().for_each(|path| paths.entry(key(path)).or_default().push(path.clone()));
    paths
}

fn add<'a>(all: &mut Unpacked<'a>, entry: &mut Option<String>, added: Unpacked<'a>) {
    let deck = entry.clone().or_else(|| entry_of(&all.files).ok());
    let (faults, missing) = match deck.as_ref().map(|deck| open(&*all.files, deck)) {
        Some(Err(OpenError::Unusable { diagnostics, missing })) => (diagnostics, missing),
        _ => Default::default(),
    };
    let (earlier, later) = (by_name(&all.files), by_name(&added.files));
    let supplies = missing.iter().any(|name| later.contains_key(&key(name)));
    if !supplies && !matches!(added.open(None), Err(OpenError::Unusable { .. })) {
        (*all, *entry) = (added, None);
        return;
    }
    // Another deck may come along with the files that were asked for. It neither opens nor replaces anything.
    let is_foreign =
        supplies && entry_of(&added.files).is_ok_and(|other| !earlier.contains_key(&key(&other)));
    if supplies {
        *entry = deck;
    }
    let is_at_fault = |path: &&String| {
        faults.iter().any(|fault| fault.source.as_ref().is_some_and(|source| source.file == **path))
    };
    for (path, bytes) in added.files.into_owned().files {
        let namesakes = earlier.get(&key(&path)).map_or(&[][..], Vec::as_slice);
        let replaced = match namesakes {
            [_, ..] if is_foreign => continue,
            _ if namesakes.contains(&path) || later[&key(&path)].len() > 1 => None,
            [only] => Some(only),
            _ => namesakes.iter().find(is_at_fault),
        };
        all.files.to_mut().files.insert(replaced.cloned().unwrap_or(path), bytes);
    }
    // A zip that could not be read was reported in its turn, and is forgotten.
    all.bad_zips = added.bad_zips;
}
