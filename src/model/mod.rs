//! Plain data: a flow model, the management problem posed on it, and their validation.
//!
//! Layers, rows, columns, stress periods, segments and reaches count from 0 here. Everything a
//! person reads counts from 1.
//!
//! These types are serialized only to reach the worker. Nothing stored depends on their names or order.

mod aquifer;
mod area;
mod bore;
mod boundaries;
mod calendar;
mod cell;
mod children;
mod constraints;
mod diagnostic;
mod field;
mod files;
mod grid;
mod inflow_table;
mod interface;
mod lift;
mod limits;
mod management;
mod method;
mod no_data;
mod packages;
mod parameters;
mod placement;
mod polygons;
mod project;
mod rate_unit;
mod removal;
mod schedule;
mod sides;
mod site;
mod streams;
mod time;
mod uncertainty;
mod unsaturated;
mod validate_bore;
mod validate_flow;
mod validate_management;
mod validate_table;
mod variables;
mod well_geometry;
mod wells;

pub use aquifer::*;
pub use area::{AreaKind, cell_set};
pub use bore::*;
pub use boundaries::*;
pub use calendar::*;
pub use cell::*;
pub use children::*;
pub use constraints::*;
pub use diagnostic::*;
pub use field::*;
pub use files::*;
pub use grid::*;
pub use inflow_table::*;
pub(crate) use interface::*;
pub use lift::*;
pub use limits::*;
pub use management::*;
pub use method::*;
pub use no_data::is_no_data;
pub use packages::*;
pub use parameters::*;
pub use placement::*;
pub use polygons::*;
pub use project::*;
pub use rate_unit::*;
pub use removal::LostMembers;
pub use schedule::*;
pub use sides::*;
pub use site::*;
pub use streams::*;
pub use time::*;
pub use uncertainty::*;
pub use unsaturated::*;
pub(crate) use validate_table::TableFault;
pub use variables::*;
pub(crate) use well_geometry::equivalent_radius;
pub use wells::*;
