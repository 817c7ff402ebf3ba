//! SOLN: the method of solution, and what it writes.

use std::collections::HashSet;

use super::response_file::{read_response, write_response};
use super::{Part, Reader, Writer, reader, writer};
use crate::formats::text::{Record, Result, TextFile, base_name, format_number};
use crate::model::{Item, Method, MethodKind, SavedResponse, Subject};

pub(super) const PART: Part =
    Part { keyword: "SOLN", is_required: true, defines_variables: false, read, write };

const KINDS: &[(&str, MethodKind)] = &[
    ("LP", MethodKind::Linear),
    ("SLP", MethodKind::Sequential),
    ("FR", MethodKind::ForwardRun),
    ("NS", MethodKind::ResponseOnly),
    ("MPS", MethodKind::WriteProgram),
];

/// The largest of Fortran's integers.
const MOST: usize = i32::MAX as usize;

fn read(reader: &mut Reader, file: &TextFile) -> Result<()> {
    const KIND: &str = "the method";
    let mut record = file.record(KIND)?;
    let mut method = Method { kind: reader::keyword(&mut record, KIND, KINDS)?, ..Method::default() };
    reader.origins.insert(Subject::Method, record.source());
    let mut saved = None;
    match method.kind {
        MethodKind::Linear => saved = read_linear(&mut method, file)?,
        MethodKind::Sequential => read_sequential(&mut method, file)?,
        MethodKind::ForwardRun => {}
        MethodKind::ResponseOnly => {
            read_perturbation(&mut method, file)?;
            let mut record = file.record("the name of the response file (RMNAME)")?;
            let name = Some(output_name(&mut record)?);
            match record.optional_integer("the response file's form (IRM)")? {
                None | Some(0 | 1) => method.save_response_as = name,
                Some(_) => method.print_response_as = name,
            }
        }
        MethodKind::WriteProgram => {
            read_perturbation(&mut method, file)?;
            method.program_file = Some(output_name(&mut file.record("the name of the MPS file (MPSNAME)")?)?);
        }
    }
    reader.management.method = method;
    read_base_rates(reader, file)?;
    saved.map_or(Ok(()), |name| read_saved_response(reader, &name))
}

/// `name` is at the file's name. The file can be matched only to a problem that has been read whole.
fn read_saved_response(reader: &mut Reader, name: &Record) -> Result<()> {
    let path = reader.input.find(name.last_word(), &name.source())?;
    let bytes = reader.input.read(&path)?;
    if !reader.input.has_errors() {
        let matrix = read_response(&bytes, &reader.management).map_err(|cause| name.error(cause))?;
        let saved = SavedResponse { file: base_name(&path).to_owned(), matrix };
        reader.management.method.saved_response = Some(saved.into());
    }
    Ok(())
}

fn output_name(record: &mut Record) -> Result<String> {
    Ok(base_name(&record.word("a file name")?).to_owned())
}

/// Returns the place where a saved response matrix is named, if one is.
fn read_linear(method: &mut Method, file: &TextFile) -> Result<Option<Record>> {
    const HANDLING: &str = "what to do with the response matrix (IRM)";
    let handling = file.record(HANDLING)?.count(HANDLING, 5)?;
    read_work_limits(method, &mut file.record("LPITMAX and BBITMAX")?)?;
    read_perturbation(method, file)?;
    read_printing(method, &mut file.record("BBITPRT and RANGE")?)?;
    if handling == 2 {
        return Ok(None);
    }
    let mut names = file.record(&format!("the name of the response file, since IRM is {handling}"))?;
    let mut saved = None;
    match handling {
        0 | 5 => saved = Some(names.word("a file name").map(|_| names.clone())?),
        1 | 4 => method.save_response_as = Some(output_name(&mut names)?),
        _ => {}
    }
    if handling >= 3 {
        method.print_response_as = Some(output_name(&mut names)?);
    }
    Ok(saved)
}

fn read_sequential(method: &mut Method, file: &TextFile) -> Result<()> {
    let mut record = file.record("SLPITMAX, LPITMAX and BBITMAX")?;
    method.max_iterations = record.count("the most iterations (SLPITMAX)", MOST)?;
    read_work_limits(method, &mut record)?;

    let mut record = file.record("SLPVCRIT, SLPZCRIT, DINIT, DMIN and DSC")?;
    method.rate_tolerance = record.real("the rates' tolerance (SLPVCRIT)")?;
    method.objective_tolerance = record.real("the objective's tolerance (SLPZCRIT)")?;
    method.perturbation = record.real("the first perturbation (DINIT)")?;
    method.final_perturbation = record.real("the last perturbation (DMIN)")?;
    method.perturbation_decay = record.real("the perturbation's decay (DSC)")?;

    read_retries(method, file)?;

    let mut record = file.record("SLPITPRT, BBITPRT and RANGE")?;
    method.iteration_detail = record.count("the detail of iterations to report (SLPITPRT)", 2)? as u8;
    read_printing(method, &mut record)
}

fn read_work_limits(method: &mut Method, record: &mut Record) -> Result<()> {
    method.max_pivots = record.count("the most pivots (LPITMAX)", MOST)?;
    method.max_subproblems = optional_count(record, "the most subproblems (BBITMAX)")?;
    Ok(())
}

fn read_perturbation(method: &mut Method, file: &TextFile) -> Result<()> {
    const WHAT: &str = "the perturbation (DELTA)";
    method.perturbation = file.record(WHAT)?.real(WHAT)?;
    read_retries(method, file)
}

fn read_retries(method: &mut Method, file: &TextFile) -> Result<()> {
    let mut record = file.record("NSIGDIG, NPGNMX and PGFACT")?;
    method.significant_digits = record.count("the significant digits of responses (NSIGDIG)", MOST)?;
    method.max_retries = record.count("the most retries (NPGNMX)", MOST)?;
    method.perturbation_retry_factor = record.real("the perturbation's retry factor (PGFACT)")?;
    if method.kind == MethodKind::Sequential {
        method.base_retry_factor = record.real("the base rates' retry factor (AFACT)")?;
        method.max_infeasible_iterations =
            optional_count(&mut record, "the most infeasible iterations (NINFMX)")?;
    }
    method.accepted_discrepancy = record.optional_real("the accepted budget error (CRITMFC)")?.unwrap_or(0.0);
    Ok(())
}

fn read_printing(method: &mut Method, record: &mut Record) -> Result<()> {
    method.print_subproblems = record.integer("whether to report subproblems (BBITPRT)")? > 0;
    method.print_ranges = optional_count(record, "whether to report ranges (RANGE)")? > 0;
    Ok(())
}

fn optional_count(record: &mut Record, what: &str) -> Result<usize> {
    if record.has_number() { record.count(what, MOST) } else { Ok(0) }
}

fn read_base_rates(reader: &mut Reader, file: &TextFile) -> Result<()> {
    const WHAT: &str = "whether base rates follow (IBASE)";
    let count = file.record(WHAT)?.count(WHAT, 1)? * reader.declared[0];
    let mut seen = HashSet::new();
    reader.each_line(file, count, "base rate", |reader, record| {
        let well =
            reader.names.refer(record, "a flow variable", |item| matches!(item, Item::FlowVariable(_)))?;
        let Some((Item::FlowVariable(index), name)) = well else { return Ok(()) };
        if !seen.insert(index) {
            return Err(record.error(format!("`{name}` has a base rate already: each well needs one line")));
        }
        reader.management.flow_variables[index].base_rate = Some(reader.last_real(record, "the base rate")?);
        Ok(())
    })
}

fn write(writer: &mut Writer) {
    let method = &writer.management.method;
    writer.labelled(writer::keyword(KINDS, method.kind), "SOLNTYP");
    match method.kind {
        MethodKind::Linear => write_linear(writer, method),
        MethodKind::Sequential => write_sequential(writer, method),
        MethodKind::ForwardRun => {}
        MethodKind::ResponseOnly => {
            write_perturbation(writer, method);
            let (name, form) = match (&method.save_response_as, &method.print_response_as) {
                (None, Some(printed)) => (writer.output(printed), 3),
                (saved, _) => (writer.output(saved.as_deref().unwrap_or("response.bin")), 1),
            };
            writer.labelled(format!("{name} {form}"), "RMNAME IRM");
        }
        MethodKind::WriteProgram => {
            write_perturbation(writer, method);
            let name = writer.output(method.program_file.as_deref().unwrap_or("program.mps"));
            writer.labelled(name, "MPSNAME");
        }
    }
    let wells = &writer.management.flow_variables;
    let has_base_rates = wells.iter().any(|well| well.base_rate.is_some());
    writer.labelled(u8::from(has_base_rates), "IBASE");
    for well in wells.iter().filter(|_| has_base_rates) {
        writer.line(format_args!(
            "{:<10} {}",
            well.name,
            format_number(well.base_rate.unwrap_or(well.reference_rate))
        ));
    }
}

fn write_linear(writer: &mut Writer, method: &Method) {
    let printed = method.print_response_as.as_deref().map(|name| writer.output(name));
    let (handling, binary) = match (&method.saved_response, &method.save_response_as, printed.is_some()) {
        (Some(saved), _, prints) => (
            if prints { 5 } else { 0 },
            Some(writer.add_file("response", write_response(writer.management, &saved.matrix))),
        ),
        (None, Some(name), prints) => (if prints { 4 } else { 1 }, Some(writer.output(name))),
        (None, None, prints) => (if prints { 3 } else { 2 }, None),
    };
    writer.labelled(handling, "IRM");
    writer.labelled(work_limits(writer, method), "LPITMAX BBITMAX");
    write_perturbation(writer, method);
    writer.labelled(printing(method), "BBITPRT RANGE");
    if handling != 2 {
        writer.labelled(binary.into_iter().chain(printed).collect::<Vec<_>>().join(" "), "RMNAME");
    }
}

fn write_sequential(writer: &mut Writer, method: &Method) {
    let limits = format!("{} {}", method.max_iterations.min(MOST), work_limits(writer, method));
    writer.labelled(limits, "SLPITMAX LPITMAX BBITMAX");
    let tolerances = [method.rate_tolerance, method.objective_tolerance].map(format_number).join(" ");
    let perturbations = [method.perturbation, method.final_perturbation, method.perturbation_decay];
    let perturbations = perturbations.map(format_number).join(" ");
    writer.labelled(format!("{tolerances} {perturbations}"), "SLPVCRIT SLPZCRIT DINIT DMIN DSC");
    let [factor, discrepancy] = [method.base_retry_factor, method.accepted_discrepancy].map(format_number);
    let retries =
        format!("{} {factor} {} {discrepancy}", retries(method), method.max_infeasible_iterations.min(MOST));
    writer.labelled(retries, "NSIGDIG NPGNMX PGFACT AFACT NINFMX CRITMFC");
    writer.labelled(
        format!("{} {}", method.iteration_detail.min(2), printing(method)),
        "SLPITPRT BBITPRT RANGE",
    );
}

fn write_perturbation(writer: &mut Writer, method: &Method) {
    writer.labelled(format_number(method.perturbation), "DELTA");
    let discrepancy = format_number(method.accepted_discrepancy);
    writer.labelled(format!("{} {discrepancy}", retries(method)), "NSIGDIG NPGNMX PGFACT CRITMFC");
}

fn work_limits(writer: &Writer, method: &Method) -> String {
    // GWM stops at once if it may not branch.
    let least = if writer.management.binary_variables.is_empty() { 0 } else { 2 };
    format!("{} {}", method.max_pivots.min(MOST), method.max_subproblems.clamp(least, MOST))
}

fn retries(method: &Method) -> String {
    let factor = format_number(method.perturbation_retry_factor);
    format!("{} {} {factor}", method.significant_digits.min(MOST), method.max_retries.min(MOST))
}

fn printing(method: &Method) -> String {
    format!("{} {}", u8::from(method.print_subproblems), u8::from(method.print_ranges))
}
