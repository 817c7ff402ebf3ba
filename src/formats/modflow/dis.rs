//! DIS: the grid, the layers' elevations and the stress periods.

use super::deck::{count_or_zero, options};
use super::writing::{joined, numbers};
use crate::formats::text::{Input, Record, Result, Shape, TextFile, read_array, read_values, write_array};
use crate::model::{
    Aquifer, ConfiningBed, Field, FlowModel, Formulation, Grid, InterblockMean, Lattice, Layer, LayerKind,
    LengthUnit, MAX_CELLS, MAX_LAYERS, MAX_PERIODS, MAX_STEPS, StressPeriod, TimeUnit,
};

/// By ITMUNI.
const TIME_UNITS: [TimeUnit; 6] = [
    TimeUnit::Undefined,
    TimeUnit::Seconds,
    TimeUnit::Minutes,
    TimeUnit::Hours,
    TimeUnit::Days,
    TimeUnit::Years,
];
/// By LENUNI.
const LENGTH_UNITS: [LengthUnit; 4] =
    [LengthUnit::Undefined, LengthUnit::Feet, LengthUnit::Meters, LengthUnit::Centimeters];

pub(super) struct Discretization {
    pub grid: Grid,
    /// With elevations only: BAS6, and BCF6 or LPF, give the rest.
    pub aquifer: Aquifer,
    pub time_unit: TimeUnit,
    pub periods: Vec<StressPeriod>,
}

pub(super) fn read(input: &mut Input, file: &TextFile) -> Result<Discretization> {
    let mut record = file.record("the numbers of layers, rows, columns and stress periods")?;
    let layers = record.index("the number of layers (NLAY)", MAX_LAYERS)? + 1;
    let rows = record.index("the number of rows (NROW)", MAX_CELLS)? + 1;
    let columns = record.index("the number of columns (NCOL)", MAX_CELLS)? + 1;
    if layers.saturating_mul(rows).saturating_mul(columns) > MAX_CELLS {
        return Err(record.error(format!(
            "a grid of {layers} layers, {rows} rows and {columns} columns \
             is past the limit of {MAX_CELLS} cells"
        )));
    }
    let period_count = record.index("the number of stress periods (NPER)", MAX_PERIODS)? + 1;
    let time_unit = read_unit(&mut record, "the time unit (ITMUNI)", &TIME_UNITS)?;
    let length_unit = read_unit(&mut record, "the length unit (LENUNI)", &LENGTH_UNITS)?;
    let has_bed: Vec<i32> = read_values(file, layers, "a confining-bed flag for each layer (LAYCBD)")?;
    let column_widths: Field = read_array(input, file, Shape::line(columns), "the column widths (DELR)")?;
    let row_heights: Field = read_array(input, file, Shape::line(rows), "the row heights (DELC)")?;
    let aquifer = read_elevations(input, file, Shape { rows, columns }, &has_bed)?;
    let mut periods = Vec::new();
    for period in 1..=period_count {
        let record = file.record(&format!("the length and steps of stress period {period}"))?;
        // The other packages need to know no more of a faulty period than this.
        let stand_in = StressPeriod {
            length: 1.0,
            steps: 1,
            step_multiplier: 1.0,
            steady: !options(record.clone()).contains(&"TR".into()),
        };
        periods.push(input.keep(read_period(record)).unwrap_or(stand_in));
    }
    if periods.iter().fold(0, |sum, period| period.steps.saturating_add(sum)) > MAX_STEPS {
        return Err(
            file.error(format!("the stress periods have more than the limit of {MAX_STEPS} time steps"))
        );
    }
    let (column_widths, row_heights) = (column_widths.to_cells(columns), row_heights.to_cells(rows));
    Ok(Discretization {
        grid: Grid::rectangular(column_widths, row_heights, length_unit),
        aquifer,
        time_unit,
        periods,
    })
}

/// MODFLOW takes any other code as undefined.
fn read_unit<T: Copy>(record: &mut Record, what: &str, units: &[T]) -> Result<T> {
    Ok(*units.get(count_or_zero(record, what)?).unwrap_or(&units[0]))
}

fn read_elevations(input: &mut Input, file: &TextFile, shape: Shape, has_bed: &[i32]) -> Result<Aquifer> {
    let top = read_array(input, file, shape, "the top of layer 1")?;
    let mut layers = Vec::new();
    for (number, &flag) in (1..).zip(has_bed) {
        let bottom = read_array(input, file, shape, &format!("the bottom of layer {number}"))?;
        let confining_bed = (flag != 0 && number < has_bed.len())
            .then(|| read_array(input, file, shape, &format!("the bottom of the bed below layer {number}")))
            .transpose()?
            .map(|bottom| ConfiningBed { bottom, vertical_conductivity: Field::default() });
        layers.push(Layer {
            kind: LayerKind::Confined,
            mean: InterblockMean::Harmonic,
            status: Field::default(),
            starting_head: Field::default(),
            bottom,
            horizontal: Field::default(),
            anisotropy: Field::Uniform(1.0),
            vertical: Field::default(),
            vertical_is_ratio: false,
            storage: Field::default(),
            specific_yield: Field::default(),
            wetting_threshold: None,
            confining_bed,
        });
    }
    Ok(Aquifer {
        formulation: Formulation::BlockCentered,
        top,
        layers,
        rewetting: None,
        barriers: Vec::new(),
    })
}

fn read_period(mut record: Record) -> Result<StressPeriod> {
    let length = record.real("the length of the stress period (PERLEN)")?;
    let steps = record.index("the number of time steps (NSTP)", MAX_STEPS)? + 1;
    let step_multiplier = record.real("the time-step multiplier (TSMULT)")?;
    let steady = match record.word("SS or TR")?.to_ascii_uppercase().as_str() {
        "SS" => true,
        "TR" => false,
        _ => return Err(record.expected("SS or TR")),
    };
    Ok(StressPeriod { length, steps, step_multiplier, steady })
}

pub(super) fn write(model: &FlowModel, lattice: &Lattice) -> String {
    let FlowModel { grid, aquifer, periods, .. } = model;
    let shape @ Shape { rows, columns } = Shape::of(grid);
    let time_unit = TIME_UNITS.iter().position(|&unit| unit == model.time_unit).unwrap_or(0);
    let length_unit = LENGTH_UNITS.iter().position(|&unit| unit == grid.length_unit).unwrap_or(0);
    let mut out = String::new();
    let counts = joined([model.layers(), rows, columns, periods.len(), time_unit, length_unit]);
    put!(out, "{counts}  NLAY NROW NCOL NPER ITMUNI LENUNI");
    put!(out, "{}", joined(aquifer.layers.iter().map(|layer| u8::from(layer.confining_bed.is_some()))));
    write_array(&mut out, &Field::from_cells(lattice.column_widths.clone()), Shape::line(columns), "DELR");
    write_array(&mut out, &Field::from_cells(lattice.row_heights.clone()), Shape::line(rows), "DELC");
    write_array(&mut out, &aquifer.top, shape, "TOP");
    for (number, layer) in (1..).zip(&aquifer.layers) {
        write_array(&mut out, &layer.bottom, shape, &format!("BOTM, layer {number}"));
        if let Some(bed) = &layer.confining_bed {
            write_array(&mut out, &bed.bottom, shape, &format!("BOTM, bed below layer {number}"));
        }
    }
    for period in periods {
        let values = numbers(&[period.length, period.steps as f64, period.step_multiplier]);
        put!(out, "{values} {}  PERLEN NSTP TSMULT", if period.steady { "SS" } else { "TR" });
    }
    out
}
