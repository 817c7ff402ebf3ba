//! GWM's input, of every release up to 1.5.2: one file here for each of its files, the reader beside the writer.

mod bores;
pub(crate) mod conventions;
mod decvar;
mod gwm_file;
mod hedcon;
mod limits;
mod names;
mod objfnc;
mod periods;
mod reader;
pub(crate) mod response_file;
mod soln;
mod stavar;
mod strmcon;
mod sumcon;
mod unwritable;
mod varcon;
mod writer;

pub(super) use gwm_file::{GwmFile, LGR_REFUSAL, sniff};
use reader::Reader;
pub(super) use unwritable::unwritable;
use writer::Writer;

use super::Bundle;
use super::modflow::{FIRST_FREE_UNIT, NameFile};
use super::text::{Input, Result, TextFile};
use crate::model::{FlowModel, Management, Project};

/// One of the files that the GWM file lists.
struct Part {
    keyword: &'static str,
    is_required: bool,
    /// Whether it defines names that later parts refer to.
    defines_variables: bool,
    read: fn(&mut Reader, &TextFile) -> Result<()>,
    /// Writes nothing if the problem has nothing for this file.
    write: fn(&mut Writer),
}

/// In the order in which they are read: each may refer to those before it.
const PARTS: [Part; 8] = [
    decvar::PART,
    stavar::PART,
    objfnc::PART,
    varcon::PART,
    sumcon::PART,
    hedcon::PART,
    strmcon::PART,
    soln::PART,
];

const WELL_FILE_UNIT: i64 = FIRST_FREE_UNIT + 1;
const BORE_FILE_UNIT: i64 = FIRST_FREE_UNIT + 2;

/// Reads and validates the problem, reporting to `input`. Without a flow model, it finds what errors it can.
pub(super) fn read_management(
    input: &mut Input,
    gwm_file: &GwmFile,
    name_file: &NameFile,
    flow: Option<&FlowModel>,
) -> Management {
    let mut reader = Reader::new(input, name_file, flow);
    reader.management.files.report = gwm_file.report_name(name_file);
    for part in &PARTS {
        let result = gwm_file.open(reader.input, part).and_then(|file| match file {
            Some(file) => reader.read_part(part, &file),
            None => Ok(()),
        });
        if reader.keep(result).is_none() && part.defines_variables {
            reader.names.mark_incomplete();
        }
    }
    reader.finish()
}

/// What is written as the manual says, and GWM-2005 does not read so.
pub(super) fn doubts(
    project @ Project { management, flow, .. }: &Project,
) -> impl Iterator<Item = &'static str> {
    objfnc::doubt(management, flow).into_iter().chain(stavar::doubt(management)).chain(bores::doubt(project))
}

#[derive(Default)]
pub(super) struct Written {
    pub files: Bundle,
    pub name_file_lines: Vec<String>,
    /// The files that a run of these would write.
    pub outputs: Vec<String>,
    /// Whether the files include the flow model's MNW2 file.
    pub has_multi_node_wells: bool,
}

/// The files of a valid problem in which nothing is [`unwritable`]; none if it has no variables.
pub(super) fn write_management(project: &Project, stem: &str) -> Written {
    let management = &project.management;
    if management.flow_variables.is_empty() {
        return Written::default();
    }
    let mut writer = Writer::new(project, stem);
    let report = management.files.report.as_deref().map(|name| writer.output(name));
    let mut listed: Vec<_> = report.map(|name| ("OUT", name)).into_iter().collect();
    listed.extend(PARTS.iter().filter_map(|part| Some((part.keyword, writer.write_part(part)?))));
    let wells = management.files.wells.as_deref().map(|name| writer.output(name));
    let package = bores::write_package(&mut writer);

    let mut written = writer.finish();
    written.has_multi_node_wells = package.is_some();
    written.name_file_lines.extend(package.map(|name| format!("MNW2 {BORE_FILE_UNIT} {name}")));
    written.files.files.insert(format!("{stem}.gwm"), gwm_file::write(&project.description, &listed).into());
    written.name_file_lines.push(format!("GWM {FIRST_FREE_UNIT} {stem}.gwm"));
    written.name_file_lines.extend(wells.map(|name| format!("DATA {WELL_FILE_UNIT} {name}")));
    written
}
