//! Files in and out: MODFLOW and GWM input, project files, links and zips.

mod archive;
mod batches;
mod bore;
mod bundle;
mod ensemble;
mod entry;
mod export;
#[cfg(feature = "gis")]
pub mod gis;
pub(crate) mod gwm;
pub mod modflow;
mod open;
mod project;
mod share_link;
pub(crate) mod sheet;
pub mod text;

pub use archive::{is_litter, is_zip, unzip_alone, zip};
pub use batches::{Batch, open_batches};
pub use bundle::Bundle;
pub use ensemble::{read_ensemble, write_ensemble};
pub use entry::{SNIFFED_BYTES, find_entry};
pub use export::{download_stem, export, export_warnings, file_stem, grid_stems};
pub use gwm::response_file::{read_response, write_response};
pub use open::{OpenError, Opened, open, open_bundle};
pub use project::{read_project, write_project};
pub use share_link::{LONGEST_LINK, pack, read_link, unpack, write_link};

use crate::model::SourceLine;

/// A file as a whole, as the place of a diagnostic.
pub(crate) fn whole_file(path: &str) -> SourceLine {
    text::TextFile::new(path, "").source()
}
