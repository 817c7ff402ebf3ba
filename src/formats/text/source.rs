//! Where files come from, and which file a path written in a deck means.

use std::borrow::Cow;
use std::collections::BTreeSet;

use crate::formats::Bundle;

/// A folder or a bundle. Paths have forward slashes, and are absolute or start from the working folder.
pub trait FileSource {
    fn is_file(&self, path: &str) -> bool;

    /// The names of the files and folders in `folder`; the working folder is `""`.
    fn names_in(&self, folder: &str) -> Vec<String>;

    /// The paths among which a file is sought by its base name alone, when all else has failed.
    fn given_files(&self) -> Vec<String>;

    /// The contents, or why not. A source that must load them refuses more than
    /// [`MAX_FILE_BYTES`](crate::model::MAX_FILE_BYTES) first.
    fn read(&self, path: &str) -> Result<Cow<'_, [u8]>, String>;
}

impl FileSource for Bundle {
    fn is_file(&self, path: &str) -> bool {
        self.files.contains_key(path)
    }

    fn names_in(&self, folder: &str) -> Vec<String> {
        let prefix = join(folder, "");
        let inside = self.files.range(prefix.clone()..).map_while(|(path, _)| path.strip_prefix(&prefix));
        let names: BTreeSet<_> = inside.filter_map(|rest| rest.split('/').next()).collect();
        names.into_iter().map(String::from).collect()
    }

    fn given_files(&self) -> Vec<String> {
        self.files.keys().cloned().collect()
    }

    fn read(&self, path: &str) -> Result<Cow<'_, [u8]>, String> {
        self.files.get(path).map(Cow::from).ok_or_else(|| "no such file was given".into())
    }
}

/// What follows the last slash, backslash or drive letter.
pub fn base_name(path: &str) -> &str {
    path.rsplit(['/', '\\', ':']).next().unwrap_or(path)
}

/// What precedes the last slash.
pub fn folder_of(path: &str) -> &str {
    path.rfind('/').map_or("", |slash| &path[..slash.max(1)])
}

/// The path with forward slashes, and with `..` at its start only.
pub fn normalize_path(path: &str) -> String {
    let mut parts = Vec::new();
    for part in path.split(['/', '\\']) {
        match part {
            "" | "." => {}
            ".." if parts.last().is_some_and(|&last| last != "..") => _ = parts.pop(),
            _ => parts.push(part),
        }
    }
    let root = if path.starts_with('/') { "/" } else { "" };
    format!("{root}{}", parts.join("/"))
}

fn join(folder: &str, name: &str) -> String {
    let separator = if folder.is_empty() || folder.ends_with('/') { "" } else { "/" };
    format!("{folder}{separator}{name}")
}

fn same_name(a: &str, b: &str) -> bool {
    a.chars().flat_map(char::to_lowercase).eq(b.chars().flat_map(char::to_lowercase))
}

/// The files that `written` may mean, by the first rule that finds any.
pub(super) fn candidates(source: &dyn FileSource, folder: &str, written: &str) -> Vec<String> {
    // Two leading separators name a network share, which opening a deck must never reach for.
    let written = if written.starts_with("//") { base_name(written) } else { written };
    let beside = if written.starts_with('/') { written.into() } else { join(folder, written) };
    for path in [normalize_path(&beside), normalize_path(written)] {
        if source.is_file(&path) {
            return vec![path];
        }
        let found = ignoring_case(source, &path);
        if !found.is_empty() {
            return found;
        }
    }
    let name = base_name(written);
    let found = ignoring_case(source, &join(folder, name));
    let mut given = source.given_files();
    given.retain(|path| same_name(base_name(path), name));
    if given.is_empty() { found } else { closest(given, written) }
}

/// Those of `paths` whose last folders agree with the most of `written`'s.
fn closest(mut paths: Vec<String>, written: &str) -> Vec<String> {
    let agreement = |path: &str| {
        path.rsplit('/').zip(written.rsplit(['/', '\\'])).take_while(|(a, b)| same_name(a, b)).count()
    };
    let best = paths.iter().map(|path| agreement(path)).max();
    paths.retain(|path| Some(agreement(path)) == best);
    paths
}

fn ignoring_case(source: &dyn FileSource, path: &str) -> Vec<String> {
    let mut found = vec![String::from(if path.starts_with('/') { "/" } else { "" })];
    for part in path.split('/').filter(|part| !part.is_empty()) {
        let step = |folder: &String| {
            let mut names = if part == ".." { vec![part.into()] } else { source.names_in(folder) };
            names.retain(|name| same_name(name, part));
            names.iter().map(|name| join(folder, name)).collect::<Vec<_>>()
        };
        found = found.iter().flat_map(step).collect();
    }
    found.retain(|path| source.is_file(path));
    found
}
