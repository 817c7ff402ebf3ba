//! GWM's input, of every release up to 1.5.2: one file here for each of its files, the reader beside the writer.

pub(crate) mod areas;
mod bores;
pub(crate) mod conventions;
mod decvar;
mod grids;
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

pub(super) use gwm_file::{GwmFile, sniff};
use reader::Reader;
pub(super) use unwritable::unwritable;
use writer::Writer;

use super::Bundle;
use super::modflow::{NameFile, Writing, first_free_unit};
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

/// The parts that belong to the problem as a whole, which the first grid's GWM file lists. Each grid has its own
/// of the others.
const SHARED_PARTS: [&str; 3] = [objfnc::PART.keyword, sumcon::PART.keyword, soln::PART.keyword];

/// What one grid's name file leads to.
pub(super) struct GridFiles<'a> {
    pub name_file: &'a NameFile,
    pub gwm_file: Option<GwmFile>,
}

/// Reads and validates the problem, reporting to `input`, and gives it after its description. Without a flow
/// model, it finds what errors it can.
pub(super) fn read_management(
    input: &mut Input,
    grids: &[GridFiles],
    flow: Option<&FlowModel>,
) -> (String, Management) {
    let Some(GridFiles { name_file, gwm_file: Some(first) }) = grids.first() else {
        let stray = grids.iter().find_map(|grid| grid.name_file.entry("GWM"));
        if let Some(line) = stray.filter(|_| grids[0].name_file.entry("GWM").is_none()) {
            input.report(
                line.record
                    .error("a child has a GWM file and its parent has none: add one, with OBJFNC and SOLN"),
            );
        }
        return Default::default();
    };
    let mut reader = Reader::new(input, grids, flow);
    reader.management.files.report = first.report_name(name_file);
    for part in &PARTS {
        let mut files = Vec::new();
        for model in 0..grids.len() {
            reader.enter(model);
            let result = open_part(&mut reader, part).and_then(|file| {
                file.iter().try_for_each(|file| (part.read)(&mut reader, file)).map(|()| file)
            });
            match reader.keep(result) {
                Some(file) => files.extend(file),
                None if part.defines_variables => reader.names.mark_incomplete(),
                None => {}
            }
        }
        decvar::read_binaries(&mut reader);
        files.iter().for_each(|file| reader.note_stale_lines(file));
    }
    (first.description(), reader.finish())
}

/// None if the grid that is being read has no such file, and needs none.
fn open_part(reader: &mut Reader, part: &Part) -> Result<Option<TextFile>> {
    let (grids, model) = (reader.grids, reader.model);
    let Some(gwm_file) = &grids[model].gwm_file else { return Ok(None) };
    if model > 0 && SHARED_PARTS.contains(&part.keyword) {
        return gwm_file.pass_over(reader.input, part).map(|()| None);
    }
    let has_variables =
        |grid: &GridFiles| grid.gwm_file.as_ref().is_some_and(|file| file.lists(&decvar::PART));
    let owns_variables = has_variables(&grids[model]) || model == 0 && !grids.iter().any(has_variables);
    gwm_file.open(
        reader.input,
        part,
        part.is_required && (owns_variables || SHARED_PARTS.contains(&part.keyword)),
    )
}

/// What is written as the manual says, and GWM-2005 does not read so.
pub(super) fn doubts(project: &Project) -> impl Iterator<Item = &'static str> {
    let management = grids::lowered(&project.management);
    let doubts =
        [objfnc::doubt(&management, &project.flow), stavar::doubt(&management), bores::doubt(project)];
    doubts.into_iter().flatten().chain(grids::doubts(project))
}

#[derive(Default)]
pub(super) struct Written {
    pub files: Bundle,
    /// By model.
    pub name_file_lines: Vec<Vec<String>>,
    /// The files that a run of these would write.
    pub outputs: Vec<String>,
    /// The models whose MNW2 files are among the files.
    pub models_with_bores: Vec<usize>,
}

/// The files of a valid problem in which nothing is [`unwritable`]; none if it has no variables. `stems` are by model.
pub(super) fn write_management(project: &Project, stems: &[String]) -> Written {
    let mut written = Written::default();
    if project.management.flow_variables.is_empty() {
        return written;
    }
    let whole = grids::lowered(&project.management);
    for (number, stem) in stems.iter().enumerate() {
        let own = grids::share_of(&whole, number);
        let flow = Writing::new(&project.flow, number);
        let description = if number == 0 { &project.description } else { "" };
        write_grid(Writer::new(&flow, &own, stem, &mut written), &whole, description);
    }
    written
}

fn write_grid<'a>(mut writer: Writer<'a>, whole: &'a Management, description: &str) {
    let (own, model) = (writer.management, writer.flow.number);
    let report = whole.files.report.as_deref().filter(|_| model == 0).map(|name| writer.output(name));
    let mut listed: Vec<_> = report.map(|name| ("OUT", name)).into_iter().collect();
    for part in &PARTS {
        let is_shared = SHARED_PARTS.contains(&part.keyword);
        writer.management = if is_shared { whole } else { own };
        let is_left_out =
            if is_shared { model > 0 } else { part.is_required && own.flow_variables.is_empty() };
        if !is_left_out {
            listed.extend(writer.write_part(part).map(|name| (part.keyword, name)));
        }
    }
    writer.management = own;
    let wells = own.files.wells.as_deref().map(|name| writer.output(name));
    let package = bores::write_package(&mut writer);
    let gwm_file =
        (!listed.is_empty()).then(|| writer.add_file("gwm", gwm_file::write(description, &listed).into()));
    let unit = first_free_unit(model);
    writer.written.models_with_bores.extend(package.is_some().then_some(model));
    let lines =
        [("MNW2", unit + 2, package), ("GWM", unit, gwm_file), ("DATA", well_file_unit(model), wells)];
    let line =
        |(file_type, unit, name): (&str, i64, Option<String>)| Some(format!("{file_type} {unit} {}", name?));
    writer.written.name_file_lines.push(lines.into_iter().filter_map(line).collect());
}

fn well_file_unit(model: usize) -> i64 {
    first_free_unit(model) + 1
}
