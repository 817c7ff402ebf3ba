//! The saved response matrix that SOLN names (IRM 0 and 5).

use super::{Reader, Writer};
use crate::formats::text::{Record, Result};
use crate::model::SavedResponse;

pub(super) fn read(_: &mut Reader, record: &mut Record) -> Result<Option<std::sync::Arc<SavedResponse>>> {
    Err(record.error("saved response matrices cannot be read yet: set IRM to 2"))
}

pub(super) fn write(writer: &mut Writer, saved: &SavedResponse) -> String {
    writer.output(&saved.file)
}
