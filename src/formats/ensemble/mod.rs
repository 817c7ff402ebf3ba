//! Tables of realizations, as pyemu and PEST++ write them: a name, and then a value for each parameter.

mod binary;
mod sheet;

use super::text::{decode, format_number};
use super::whole_file;
use crate::model::{Diagnostic, FlowModel, RealizationTable, Tally};

/// From CSV, also as spreadsheets save it, or from one of PEST++'s binary matrices.
pub fn read_ensemble(
    file_name: &str,
    bytes: &[u8],
    flow: &FlowModel,
) -> Result<RealizationTable, Vec<Diagnostic>> {
    let refuse = |message: String| vec![Diagnostic::error(message).at(whole_file(file_name))];
    if super::is_zip(bytes) {
        return Err(refuse(
            "expected a table in CSV, found a workbook or a zip: save the table as CSV".into(),
        ));
    }
    if !binary::is_matrix(bytes) {
        return sheet::read(file_name, &decode(bytes), flow);
    }
    let table = binary::read(file_name, bytes).map_err(refuse)?;
    let mut errors = Tally::default();
    for fault in table.faults(flow) {
        errors.add(fault.row.is_some(), Diagnostic::error(table.describe(&fault)).at(whole_file(file_name)));
    }
    let errors = errors.finish();
    if errors.is_empty() { Ok(table.with_exact_names()) } else { Err(errors) }
}

/// As CSV, with names in small letters as PEST++ has them.
pub fn write_ensemble(table: &RealizationTable) -> String {
    let mut writer = csv::WriterBuilder::new().flexible(true).from_writer(Vec::new());
    let mut put = |name: &str, cells: Vec<String>| {
        writer.write_record([name.to_owned()].into_iter().chain(cells)).expect("memory takes it");
    };
    put(
        "real_name",
        table.parameters.iter().map(|name| sheet::as_text(&name.to_ascii_lowercase())).collect(),
    );
    for row in &table.realizations {
        put(&sheet::as_text(&row.name), row.values.iter().copied().map(format_number).collect());
    }
    String::from_utf8(writer.into_inner().expect("memory takes it")).expect("it is made of text")
}
