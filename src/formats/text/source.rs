//! Where files come from, and which file a path written in a deck means.

use std::borrow::Cow;
use std::cell::{OnceCell, RefCell};
use std::collections::{BTreeSet, HashMap};

use unicode_normalization::char::decompose_canonical;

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

/// A name in lower case, with accents apart from their letters as macOS stores them.
fn folded(name: &str) -> String {
    let mut folded = String::new();
    name.to_lowercase().chars().for_each(|letter| decompose_canonical(letter, |part| folded.push(part)));
    folded
}

/// Names or paths, by their [`folded`] base names.
type Index = HashMap<String, Vec<String>>;

fn index(paths: Vec<String>) -> Index {
    let mut index = Index::new();
    for path in paths {
        index.entry(folded(base_name(&path))).or_default().push(path);
    }
    index
}

/// Finds the files of one deck. Each folder is listed once, since a deck may name thousands of files.
pub(super) struct Finder<'a> {
    source: &'a dyn FileSource,
    folder: String,
    pub second_folder: Option<String>,
    listings: RefCell<HashMap<String, Index>>,
    given: OnceCell<Index>,
}

impl<'a> Finder<'a> {
    pub fn new(source: &'a dyn FileSource, folder: &str) -> Self {
        Self {
            source,
            folder: folder.into(),
            second_folder: None,
            listings: RefCell::default(),
            given: OnceCell::new(),
        }
    }

    /// The files that `written` may mean, by the first rule that finds any.
    pub fn candidates(&self, written: &str) -> Vec<String> {
        let beside = |folder| if written.starts_with('/') { written.into() } else { join(folder, written) };
        let folders = [self.folder.as_str()].into_iter().chain(self.second_folder.as_deref()).chain([""]);
        for path in folders.map(|folder| normalize_path(&beside(folder))) {
            let found = if self.source.is_file(&path) { vec![path] } else { self.ignoring_case(&path) };
            if !found.is_empty() {
                return found;
            }
        }
        let name = base_name(written);
        match self.given.get_or_init(|| index(self.source.given_files())).get(&folded(name)) {
            Some(paths) => closest(paths.clone(), written),
            None => self.ignoring_case(&join(&self.folder, name)),
        }
    }

    /// The files whose names are `written`'s but for the letters outside ASCII. Neither a zip nor a name file
    /// says which code page it is in.
    pub fn miscoded(&self, written: &str) -> Vec<String> {
        let outline =
            |path: &str| base_name(path).replace(|letter: char| !letter.is_ascii(), "?").to_ascii_lowercase();
        if base_name(written).is_ascii() {
            return Vec::new();
        }
        let given = self.given.get_or_init(|| index(self.source.given_files()));
        let wanted = outline(written);
        given.values().flatten().filter(|path| outline(path) == wanted).cloned().collect()
    }

    fn ignoring_case(&self, path: &str) -> Vec<String> {
        let mut found = vec![String::from(if path.starts_with('/') { "/" } else { "" })];
        for part in path.split('/').filter(|part| !part.is_empty()) {
            found = found.iter().flat_map(|folder| self.matches_in(folder, part)).collect();
        }
        found.retain(|path| self.source.is_file(path));
        found
    }

    fn matches_in(&self, folder: &str, name: &str) -> Vec<String> {
        if name == ".." || name.ends_with(':') {
            return vec![join(folder, name)];
        }
        let mut listings = self.listings.borrow_mut();
        let listing = listings.entry(folder.into()).or_insert_with(|| index(self.source.names_in(folder)));
        listing.get(&folded(name)).into_iter().flatten().map(|name| join(folder, name)).collect()
    }
}

/// Those of `paths` whose last folders agree with the most of `written`'s.
fn closest(mut paths: Vec<String>, written: &str) -> Vec<String> {
    let written = written.to_lowercase();
    let agreement = |path: &str| {
        path.to_lowercase().rsplit('/').zip(written.rsplit(['/', '\\'])).take_while(|(a, b)| a == b).count()
    };
    let best = paths.iter().map(|path| agreement(path)).max();
    paths.retain(|path| Some(agreement(path)) == best);
    paths
}
