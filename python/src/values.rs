//! Words, places and arrays, to and from Python.

use gwm::{
    Cell, Goal, Measure, Method, ParameterKind, Property, Reach, Relation, Status, VariableKind, Weighting,
};
use pyo3::prelude::*;
use pyo3::types::{PyByteArray, PyTuple};

use crate::errors::input_error;

/// A choice that Python makes and reads by a word.
pub trait Worded: Copy + PartialEq + 'static {
    const WORDS: &[(&str, Self)];

    fn word(self) -> &'static str {
        Self::WORDS.iter().find(|entry| entry.1 == self).map_or("unknown", |entry| entry.0)
    }

    fn of_word(word: &str) -> PyResult<Self> {
        let found = Self::WORDS.iter().find(|entry| entry.0 == word).map(|entry| entry.1);
        found.ok_or_else(|| {
            let known: Vec<_> = Self::WORDS.iter().map(|entry| entry.0).collect();
            input_error(format!("expected one of {}; found \"{word}\"", known.join(", ")))
        })
    }
}

macro_rules! worded {
    ($($kind:ident { $($variant:ident: $word:literal),* $(,)? })*) => {
        $(impl Worded for $kind {
            const WORDS: &[(&str, Self)] = &[$(($word, Self::$variant)),*];
        })*
    };
}

worded! {
    Goal { Minimize: "minimize", Maximize: "maximize" }
    Weighting { All: "all", Wells: "wells", None: "none" }
    Relation { AtMost: "at_most", AtLeast: "at_least", Equal: "equal_to" }
    VariableKind { Well: "well", External: "external", Site: "site" }
    Method {
        Linear: "linear", Sequential: "sequential", ForwardRun: "forward_run", ResponseOnly: "response_only",
        WriteProgram: "write_program",
    }
    Status {
        Optimal: "optimal", Unconfirmed: "unconfirmed", Infeasible: "infeasible", Unbounded: "unbounded",
        NotConverged: "not_converged", Cancelled: "cancelled", NotOptimized: "not_optimized",
    }
    ParameterKind {
        Conductivity: "conductivity", VerticalConductivity: "vertical_conductivity", Storage: "storage",
        SpecificYield: "specific_yield", Recharge: "recharge",
    }
    Property {
        Conductivity: "conductivity", VerticalConductivity: "vertical_conductivity", Storage: "storage",
        Recharge: "recharge", Conductance: "conductance", BoundaryHead: "boundary_head",
    }
}

pub fn cell([grid, layer, row, column]: [usize; 4]) -> Cell {
    Cell::new(layer, row, column).in_grid(grid)
}

pub fn cell_tuple(py: Python, cell: Cell) -> PyResult<Bound<PyTuple>> {
    place_tuple(py, &[cell.grid, cell.layer, cell.row, cell.column])
}

/// The first grid goes without saying.
fn place_tuple<'py>(py: Python<'py>, numbers: &[usize]) -> PyResult<Bound<'py, PyTuple>> {
    PyTuple::new(py, numbers.strip_prefix(&[0]).unwrap_or(numbers))
}

/// `place` is a list of cells, a reach, or a bore's name, as the word needs.
pub fn measure(word: &str, place: &Bound<PyAny>, distance: f64) -> PyResult<Measure> {
    let cells = || PyResult::Ok(place.extract::<Vec<_>>()?.into_iter().map(cell).collect::<Vec<_>>());
    let pair = || {
        <[Cell; 2]>::try_from(cells()?)
            .map_err(|_| input_error(format!("a {word} needs two cells, the higher first")))
    };
    let reach = || {
        place.extract::<[usize; 3]>().map(|[grid, segment, reach]| Reach::new(segment, reach).in_grid(grid))
    };
    Ok(match word {
        "head" => Measure::Head(cells()?),
        "drawdown" => Measure::Drawdown(cells()?),
        "head_difference" => pair().map(|[higher, lower]| Measure::HeadDifference(higher, lower))?,
        "gradient" => pair().map(|[higher, lower]| Measure::Gradient(higher, lower, distance))?,
        "inward_difference" => Measure::InwardDifference(cells()?),
        "inward_gradient" => Measure::InwardGradient(cells()?),
        "streamflow" => Measure::Streamflow(reach()?),
        "depletion" => Measure::Depletion(reach()?),
        "leakage" => Measure::Leakage(reach()?),
        "boundary_depletion" => Measure::BoundaryDepletion(cells()?),
        "well_head" => Measure::WellHead(place.extract()?),
        _ => return Err(input_error(format!("there is no measure named \"{word}\""))),
    })
}

/// The inverse of [`measure`].
pub fn described<'py>(
    py: Python<'py>,
    measure: &Measure,
) -> PyResult<(&'static str, Bound<'py, PyAny>, Option<f64>)> {
    let list = |cells: &[Cell]| {
        cells.iter().map(|&cell| cell_tuple(py, cell)).collect::<PyResult<Vec<_>>>()?.into_pyobject(py)
    };
    let reach = |id: &Reach| place_tuple(py, &[id.grid, id.segment, id.reach]).map(Bound::into_any);
    Ok(match measure {
        Measure::Head(cells) => ("head", list(cells)?, None),
        Measure::Drawdown(cells) => ("drawdown", list(cells)?, None),
        &Measure::HeadDifference(higher, lower) => ("head_difference", list(&[higher, lower])?, None),
        &Measure::Gradient(higher, lower, distance) => ("gradient", list(&[higher, lower])?, Some(distance)),
        Measure::InwardDifference(cells) => ("inward_difference", list(cells)?, None),
        Measure::InwardGradient(cells) => ("inward_gradient", list(cells)?, None),
        Measure::Streamflow(id) => ("streamflow", reach(id)?, None),
        Measure::Depletion(id) => ("depletion", reach(id)?, None),
        Measure::Leakage(id) => ("leakage", reach(id)?, None),
        Measure::BoundaryDepletion(cells) => ("boundary_depletion", list(cells)?, None),
        Measure::WellHead(bore) => ("well_head", bore.into_pyobject(py)?.into_any(), None),
        _ => ("unknown", py.None().into_bound(py), None),
    })
}

/// For `numpy.frombuffer`.
pub fn doubles(py: Python, values: impl IntoIterator<Item = f64>) -> Bound<PyByteArray> {
    PyByteArray::new(py, &values.into_iter().flat_map(f64::to_ne_bytes).collect::<Vec<_>>())
}

pub fn doubles_or_nan<'py, 'a>(
    py: Python<'py>,
    values: impl IntoIterator<Item = &'a Option<f64>>,
) -> Bound<'py, PyByteArray> {
    doubles(py, values.into_iter().map(|value| value.unwrap_or(f64::NAN)))
}
