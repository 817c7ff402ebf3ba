//! The sizes past which input is refused, before anything of that size is allocated.

/// Cells of the grid, active or not.
pub const MAX_CELLS: usize = 20_000_000;
/// A parent and its children.
pub const MAX_GRIDS: usize = 100;
pub const MAX_LAYERS: usize = 1_000;
pub const MAX_PERIODS: usize = 50_000;
/// Time steps of all stress periods together.
pub const MAX_STEPS: usize = 1_000_000;
/// Decision and state variables together.
pub const MAX_VARIABLES: usize = 100_000;
pub const MAX_CONSTRAINTS: usize = 1_000_000;
/// Variables times constraints and state variables: the entries of the response matrix and the linear program.
pub const MAX_COEFFICIENTS: usize = if usize::BITS > 32 { 100_000_000 } else { 20_000_000 };
pub const MAX_REALIZATIONS: usize = 100_000;
/// Uncertain ranges and random fields together.
pub const MAX_RANGES: usize = 2_000;
/// Realizations times parameters, in a table that is saved with the project.
pub const MAX_TABLE_VALUES: usize = 10_000_000;
/// Rows of a stream's table of flows, depths and widths, as in MODFLOW.
pub const MAX_RATING_ROWS: usize = 50;
/// The image under the map, which is saved with the project.
pub const MAX_BACKDROP_BYTES: usize = 24 << 20;
pub const MAX_BACKDROP_PIXELS: u64 = 50_000_000;
/// Of all outlines together.
pub const MAX_OUTLINE_POINTS: usize = 500_000;
/// One input file, or one project file.
pub const MAX_FILE_BYTES: usize = 512 << 20;
/// Everything in a zip together.
pub const MAX_UNZIPPED_BYTES: usize = 1 << 30;
/// Numbers that a deck expands to. Repeat counts, parameters and files that are read again let a
/// small deck ask for far more than it holds.
pub const MAX_VALUES: usize = if usize::BITS > 32 { 500_000_000 } else { 150_000_000 };
/// Above single precision's range, and small enough that the products in the flow equations stay finite.
pub const LARGEST_VALUE: f64 = 1e40;
