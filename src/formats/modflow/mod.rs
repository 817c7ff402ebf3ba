//! MODFLOW-2000 and MODFLOW-2005 input: one file per package, the reader beside the writer.
#![allow(unused_variables)]

mod name_file;

pub use name_file::{NameEntry, NameFile, is_name_file};

use crate::formats::Bundle;
use crate::formats::text::Input;
use crate::model::{Diagnostic, FlowModel};

/// The writer leaves this unit number and the nine after it to its caller.
pub const FIRST_FREE_UNIT: i64 = 70;

/// Reads the flow packages, reporting to `input`. There is a model, not yet validated, unless they have errors.
pub fn read_model(input: &mut Input, names: &NameFile) -> Option<FlowModel> {
    todo!()
}

/// The files of a valid model: `{stem}.nam`, which ends with `extra_lines`, and its packages.
pub fn write_model(model: &FlowModel, stem: &str, extra_lines: &[String]) -> Result<Bundle, Vec<Diagnostic>> {
    todo!()
}
