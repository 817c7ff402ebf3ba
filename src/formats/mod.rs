//! Files in and out: MODFLOW and GWM input, project files, zips and reports.

mod archive;
mod batches;
mod entry;
mod export;
pub mod gwm;
pub mod modflow;
mod open;
pub mod output;
mod project;
mod share_link;
pub mod text;

use std::collections::BTreeMap;

pub use archive::{is_litter, is_zip, zip};
pub use batches::{Batch, open_batches};
pub use entry::{SNIFFED_BYTES, find_entry};
pub use export::{download_stem, export, export_warnings, file_stem};
pub use open::{OpenError, Opened, open, open_bundle};
pub use project::{read_project, write_project};
pub use share_link::{LONGEST_LINK, read_link, write_link};

use crate::model::SourceLine;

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

/// A file as a whole, as the place of a diagnostic.
fn whole_file(path: &str) -> SourceLine {
    text::TextFile::new(path, "").source()
}
