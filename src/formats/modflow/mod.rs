//! MODFLOW-2000 and MODFLOW-2005 input: one file per package, the reader beside the writer.

/// Appends a formatted line to a `String`.
macro_rules! put {
    ($out:expr, $($format:tt)*) => {{
        $out.push_str(&format!($($format)*));
        $out.push('\n');
    }};
}

mod areal;
mod bas;
mod bcf;
mod chd;
mod deck;
mod definitions;
mod dis;
mod drn;
mod drt;
mod evt;
mod fhb;
mod file_types;
mod ghb;
mod header;
mod hfb;
pub(super) mod lgr;
mod list;
mod lpf;
mod mnw1;
mod mnw2;
mod name_file;
mod oc;
mod package_file;
mod parameters;
mod rch;
mod read;
mod riv;
mod sfr;
mod solver;
mod str;
mod streams;
mod wel;
mod write;
mod writing;
mod zone_mult;

pub(super) use header::read_start_date;
pub(super) use mnw2::write_multi_node_wells;
pub use name_file::{NameEntry, NameFile, is_name_file};
pub use read::read_model;
pub use write::write_model;
pub(super) use write::{first_free_unit, unwritten_parameters, write_grids};
pub(super) use writing::Writing;
