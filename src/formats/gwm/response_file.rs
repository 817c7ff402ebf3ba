//! Response matrix files as GWM-2005 has them: heads and flows per unit of inflow.
//!
//! The binary file is a Fortran record of four integers (the counts of flow, external and binary variables,
//! and IBASE), and then one record for each double-precision number: see [`slots`].

use super::conventions::{limit_order, state_order, state_per_unit};
use crate::model::{Management, ResponseMatrix};

/// A row of the file: its place in a [`ResponseMatrix`], and the file's change per unit of ours.
#[derive(Clone, Copy)]
pub struct Line {
    pub row: usize,
    scale: f64,
}

/// The head constraints, the stream constraints and the state variables, each in GWM's order.
pub fn groups(management: &Management) -> [Vec<Line>; 3] {
    let limits = &management.limits;
    let (heads, streams) = (limit_order(management).into_iter())
        .map(|row| Line { row, scale: state_per_unit(&limits[row].measure) })
        .partition(|line| limits[line.row].measure.reach().is_none());
    let states =
        state_order(management).into_iter().map(|index| Line { row: limits.len() + index, scale: 1.0 });
    [heads, streams, states.collect()]
}

enum Slot {
    /// The head or flow from which a drawdown or depletion is measured.
    Reference(Line),
    Base(Line),
    Response(Line, usize),
}

/// The numbers of the binary file, in order.
fn slots(management: &Management) -> impl Iterator<Item = Slot> {
    let groups = groups(management);
    let is_relative =
        |line: &Line| management.limits.get(line.row).is_some_and(|limit| limit.measure.is_relative());
    let mut states = Vec::new();
    for group in &groups {
        states.extend(group.iter().copied().filter(is_relative).map(Slot::Reference));
        states.extend(group.iter().copied().map(Slot::Base));
    }
    let lines = groups.concat();
    let column = move |column| lines.clone().into_iter().map(move |line| Slot::Response(line, column));
    states.into_iter().chain((0..management.flow_variables.len()).flat_map(column))
}

fn header(management: &Management) -> [u32; 4] {
    let Management { flow_variables, external_variables, binary_variables, .. } = management;
    let has_base_rates = flow_variables.iter().any(|well| well.base_rate.is_some());
    [flow_variables.len(), external_variables.len(), binary_variables.len(), has_base_rates.into()]
        .map(|n| n as u32)
}

/// The file does not hold these: the deck that reads it must give the same.
fn base_rates(management: &Management) -> Vec<f64> {
    management.flow_variables.iter().map(|well| well.base_rate.unwrap_or(well.reference_rate)).collect()
}

pub fn response_scale(management: &Management, line: Line, column: usize) -> f64 {
    line.scale * management.flow_variables[column].direction.sign()
}

/// The binary file, about the base rates that `management` gives. `matrix` must be of its size.
pub fn write_response(management: &Management, matrix: &ResponseMatrix) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut record = |contents: &[u8]| {
        let mark = (contents.len() as u32).to_le_bytes();
        [&mark, contents, &mark].iter().for_each(|part| bytes.extend_from_slice(part));
    };
    record(header(management).map(u32::to_le_bytes).as_flattened());
    let moves: Vec<f64> =
        base_rates(management).iter().zip(&matrix.base_rates).map(|(to, from)| to - from).collect();
    let datum = |row: usize| matrix.datums.get(row).copied().unwrap_or(0.0);
    for slot in slots(management) {
        let value = match slot {
            Slot::Reference(Line { row, scale }) => scale * datum(row),
            Slot::Base(Line { row, scale }) => {
                let shift: f64 =
                    matrix.columns.iter().zip(&moves).map(|(column, step)| column[row] * step).sum();
                scale * (datum(row) + matrix.base_values[row] + shift)
            }
            Slot::Response(line, column) => {
                response_scale(management, line, column) * matrix.columns[column][line.row]
            }
        };
        record(&value.to_le_bytes());
    }
    bytes
}

/// Reads a binary file, with or without record marks. `management` must be complete, its base rates too.
pub fn read_response(bytes: &[u8], management: &Management) -> Result<ResponseMatrix, String> {
    let numbers = numbers(bytes, management)?;
    let rows = management.limits.len() + management.state_variables.len();
    let mut matrix = ResponseMatrix {
        base_rates: base_rates(management),
        base_values: vec![0.0; rows],
        datums: vec![0.0; rows],
        columns: vec![vec![0.0; rows]; management.flow_variables.len()],
    };
    for (slot, value) in slots(management).zip(numbers) {
        match slot {
            Slot::Reference(Line { row, scale }) => matrix.datums[row] = value / scale,
            Slot::Base(Line { row, scale }) => matrix.base_values[row] = value / scale - matrix.datums[row],
            Slot::Response(line, column) => {
                matrix.columns[column][line.row] = value / response_scale(management, line, column);
            }
        }
    }
    Ok(matrix)
}

/// The numbers after the header, once both are seen to fit the problem.
fn numbers(bytes: &[u8], management: &Management) -> Result<Vec<f64>, String> {
    const ADVICE: &str = "compute it anew (IRM 1)";
    if !bytes.iter().take(32).any(|&byte| byte == 0) || bytes.len() < 24 {
        return Err(format!("expected a binary response matrix, found text or next to nothing: {ADVICE}"));
    }
    let is_marked = [0, 20].iter().all(|&offset| bytes[offset..offset + 4] == 16_u32.to_le_bytes());
    let mark = if is_marked { 4 } else { 0 };
    let found: Vec<u32> =
        bytes[mark..mark + 16].as_chunks().0.iter().map(|&word| u32::from_le_bytes(word)).collect();
    let expected = header(management);
    if found != expected {
        let describe = |counts: &[u32]| {
            format!(
                "{} flow, {} external and {} binary variables and IBASE {}",
                counts[0], counts[1], counts[2], counts[3]
            )
        };
        let (expected, found) = (describe(&expected), describe(&found));
        return Err(format!("expected the response matrix of {expected}, found that of {found}: {ADVICE}"));
    }
    let records = bytes[16 + 2 * mark..].chunks_exact(8 + 2 * mark);
    let references = management.limits.iter().filter(|limit| limit.measure.is_relative()).count() as u64;
    let rows = (management.limits.len() + management.state_variables.len()) as u64;
    let wanted = references + rows * (1 + u64::from(expected[0]));
    if records.len() as u64 != wanted {
        let found = records.len();
        return Err(format!(
            "expected {wanted} numbers for these limits and state variables, found {found}: {ADVICE}"
        ));
    }
    let number = |record: &[u8]| record[mark..].first_chunk().map(|&word| f64::from_le_bytes(word));
    let numbers: Option<Vec<f64>> =
        records.map(|record| number(record).filter(|value| value.is_finite())).collect();
    numbers.ok_or_else(|| format!("the response matrix holds a value that is not a finite number: {ADVICE}"))
}
