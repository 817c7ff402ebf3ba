//! The LGR control file, which names each grid's name file and places the children in the parent.

use crate::formats::modflow::deck::{as_count, integer_or_zero};
use crate::formats::modflow::writing::joined;
use crate::formats::text::{Input, Record, Result, TextFile, read_values};
use crate::model::{
    Diagnostic, FlowModel, MAX_CELLS, MAX_GRIDS, MAX_LAYERS, Refinement, Severity, SourceLine,
};

/// What exported children have in IBOUND along their interface, plus the child's number.
const FIRST_MARK: i32 = 50;

pub(super) struct ControlFile {
    pub(super) parent: NamedFile,
    pub(super) children: Vec<ChildEntry>,
}

pub(super) struct NamedFile {
    pub path: String,
    pub record: Record,
}

pub(super) struct ChildEntry {
    pub name_file: NamedFile,
    pub refinement: Refinement,
    /// ISHFLG is 1.
    pub starts_from_parent: bool,
    /// IBFLG.
    pub mark: i32,
    /// The line of those two.
    pub flags: Record,
    /// The line of its last layer, row and column.
    pub place: SourceLine,
}

/// If `file` is a control file, all the paths that its lines could be. Its name files are among them.
pub fn sniff(file: &TextFile) -> Option<Vec<String>> {
    file.peek_record()?.take_keyword("LGR").then(|| {
        std::iter::from_fn(|| file.next_record()).flat_map(|mut record| readings(&mut record)).collect()
    })
}

/// A name file's line as it stands, with the extension that MODFLOW adds, and with spaces that lack their quotes.
fn readings(record: &mut Record) -> [String; 3] {
    let spaced = record.rest().split([';', '#']).next().unwrap_or_default().trim_end().to_owned();
    let word = record.next_word().unwrap_or_default();
    [word.clone(), format!("{word}.nam"), spaced]
}

impl ControlFile {
    pub fn read(input: &mut Input, file: &TextFile) -> Result<Self> {
        const GRIDS: &str = "the number of grids (NGRIDS)";
        file.record("the word LGR")?;
        let children = file.record(GRIDS)?.index(GRIDS, MAX_GRIDS)?;
        let parent = NamedFile::read(input, file, "the parent's name file")?;
        read_status(file, "PARENTONLY")?;
        note_saved_boundaries(input, &mut file.record("the units IUPBHSV and IUPBFSV")?)?;
        let children =
            (2..children + 2).map(|grid| ChildEntry::read(input, file, grid)).collect::<Result<_>>()?;
        Ok(Self { parent, children })
    }
}

impl NamedFile {
    fn read(input: &Input, file: &TextFile, what: &str) -> Result<Self> {
        let mut record = file.record(what)?;
        let paths = readings(&mut record);
        let path = paths.iter().find(|path| input.locate(path).is_some()).unwrap_or(&paths[0]).clone();
        Ok(Self { path, record })
    }
}

fn read_status(file: &TextFile, wanted: &str) -> Result<()> {
    let mut record = file.record(wanted)?;
    match record.word(wanted)?.to_ascii_uppercase() {
        status if status == wanted => Ok(()),
        status if status == "PARENTANDCHILD" => Err(record.error(
            "PARENTANDCHILD, a refined grid inside another, is not supported: make each a child of the first grid",
        )),
        _ => Err(record.expected(&format!("{wanted} (the parent comes first, and then its children)"))),
    }
}

fn note_saved_boundaries(input: &mut Input, record: &mut Record) -> Result<()> {
    let heads = integer_or_zero(record, "the unit for the interface's heads")?;
    if heads != 0 || integer_or_zero(record, "the unit for the interface's flows")? != 0 {
        let message = "the interface's heads and flows are not saved for BFH: that does not change heads";
        input.report(Diagnostic::new(Severity::Note, message).at(record.source()));
    }
    Ok(())
}

impl ChildEntry {
    /// `grid` counts from 1.
    fn read(input: &mut Input, file: &TextFile, grid: usize) -> Result<Self> {
        let name_file = NamedFile::read(input, file, &format!("the name file of grid {grid}"))?;
        read_status(file, "CHILDONLY")?;
        let mut record = file.record("ISHFLG and IBFLG")?;
        let starts_from_parent = record.integer("the flag for starting heads (ISHFLG)")? == 1;
        let flags = record.clone();
        let mark = read_mark(&mut record)?;
        note_saved_boundaries(input, &mut record)?;
        const ITERATIONS: &str = "the number of iterations between grids (MXLGRITER)";
        let mut record = file.record(ITERATIONS)?;
        if record.integer(ITERATIONS)? <= 1 {
            return Err(record.error(
                "one-way coupling (MXLGRITER of 1) is not supported, since all grids are solved together: raise it",
            ));
        }
        // These steer an iteration between the grids, of which there is none here.
        for what in ["the relaxation of heads (RELAXH)", "the closure of heads (HCLOSELGR)"] {
            file.record(what)?.real(what)?;
        }
        let (refinement, place) = read_refinement(file)?;
        Ok(Self { name_file, refinement, starts_from_parent, mark, flags, place })
    }
}

fn read_mark(record: &mut Record) -> Result<i32> {
    const MARK: &str = "the code of the interface's cells (IBFLG)";
    if record.clone().integer(MARK)? < 0 {
        record.next_word();
        return Err(record.error(
            "a negative IBFLG is for MODFLOW-LGR 1, whose shared nodes are not supported: lay the child out for \
             MODFLOW-LGR 2, in whole cells of the parent",
        ));
    }
    Ok(record.integer_in(MARK, 1..=i64::from(i32::MAX))? as i32)
}

fn read_refinement(file: &TextFile) -> Result<(Refinement, SourceLine)> {
    let mut record = file.record("the child's first layer, row and column (NPLBEG, NPRBEG, NPCBEG)")?;
    if record.integer("the child's first layer (NPLBEG)")? != 1 {
        return Err(record.expected("1, since a child starts in the parent's top layer (NPLBEG)"));
    }
    let first_row = record.index("the child's first row (NPRBEG)", MAX_CELLS)?;
    let first_column = record.index("the child's first column (NPCBEG)", MAX_CELLS)?;
    let mut record = file.record("the child's last layer, row and column (NPLEND, NPREND, NPCEND)")?;
    let layers = record.index("the child's last layer (NPLEND)", MAX_LAYERS)? + 1;
    let mut span_from = |first: usize, what: &str| -> Result<_> {
        Ok(first..as_count(record.integer_in(what, first as i64 + 1..=MAX_CELLS as i64)?))
    };
    let rows = span_from(first_row, "the child's last row (NPREND)")?;
    let columns = span_from(first_column, "the child's last column (NPCEND)")?;
    const ACROSS: &str = "the number of child cells across a parent cell (NCPP)";
    let cells_across = file.record(ACROSS)?.index(ACROSS, MAX_CELLS)? + 1;
    let counts = read_values::<i32>(file, layers, "the number of child layers in a parent layer (NCPPL)")?;
    let child_layers = counts.into_iter().map(|count| as_count(count.into())).collect();
    Ok((
        Refinement { rows, columns, cells_across, child_layers },
        SourceLine { span: None, ..record.source() },
    ))
}

/// IBFLG of an exported child, whose `model` counts from 1.
pub(super) fn mark(model: usize) -> i32 {
    FIRST_MARK + model as i32
}

/// `name_files` are the parent's and then each child's.
pub fn write(flow: &FlowModel, name_files: &[String]) -> String {
    let mut out = String::from("LGR\n");
    let mut line = |values: String, label: &str| put!(out, "{values:<24} # {label}");
    line(name_files.len().to_string(), "NGRIDS");
    line(name_files[0].clone(), "the parent's name file");
    line("PARENTONLY".into(), "GRIDSTATUS");
    line("0 0".into(), "IUPBHSV IUPBFSV");
    for (model, child) in (1..).zip(&flow.children) {
        let Refinement { rows, columns, cells_across, child_layers } = &child.refinement;
        line(name_files[model].clone(), "a child's name file");
        line("CHILDONLY".into(), "GRIDSTATUS");
        line(format!("0 {} 0 0", mark(model)), "ISHFLG IBFLG IUCBHSV IUCBFSV");
        line("500 0".into(), "MXLGRITER IOUTLGR");
        line("0.4 0.4".into(), "RELAXH RELAXF");
        line("1e-6 1e-5".into(), "HCLOSELGR FCLOSELGR");
        line(joined([1, rows.start + 1, columns.start + 1]), "NPLBEG NPRBEG NPCBEG");
        line(joined([child_layers.len(), rows.end, columns.end]), "NPLEND NPREND NPCEND");
        line(cells_across.to_string(), "NCPP");
        line(joined(child_layers), "NCPPL");
    }
    out
}
