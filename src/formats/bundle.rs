//! Files in memory.

use std::collections::BTreeMap;

/// Files in memory, by path with forward slashes.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Bundle {
    pub files: BTreeMap<String, Vec<u8>>,
}

impl<P: Into<String>, C: Into<Vec<u8>>> FromIterator<(P, C)> for Bundle {
    fn from_iter<I: IntoIterator<Item = (P, C)>>(files: I) -> Self {
        Self { files: files.into_iter().map(|(path, contents)| (path.into(), contents.into())).collect() }
    }
}
