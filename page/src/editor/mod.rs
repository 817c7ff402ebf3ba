//! Commands, undo and drawing tools, free of browser types.
//!
//! An [`Editor`] holds the project. Every command works on a draft copy, which either replaces the
//! project as one undo step or is refused with a reason.

mod areas;
mod bores;
mod commands;
mod defaults;
mod draft;
mod effects;
mod gesture;
pub mod guide;
mod history;
mod inventory;
mod items;
mod layers;
mod moving;
mod names;
mod paint;
mod parameters;
pub mod parse;
mod pending;
mod periods;
mod placing;
mod refine;
mod regrid;
mod reliability;
mod scale;
pub mod schedule;
mod setting;
mod shape;
mod state;
mod stream;
mod stream_gaps;
mod stream_pruning;
mod table;
mod tool;
mod what_if;

pub use bores::bore_label;
pub use commands::{Knob, Structure};
pub use defaults::new_project;
pub use gesture::{Pointer, Preview};
pub use inventory::kept_without_editor;
pub use items::{item_cells, item_name};
pub use layers::{layer_kind_label, layer_kinds};
pub use paint::Paint;
pub use pending::PendingCells;
pub use scale::Scale;
pub use setting::{Setting, spell_unit};
pub use shape::Shape;
pub use state::{Editor, Remark};
pub use table::{Attribute, Block, CellView, Column, Input, Layout, Reading, Row, TableKind, Total};
pub use tool::{LimitKind, Tool, ToolOptions};

/// A value, or the reason why the input or the command is refused, as a sentence.
pub type Checked<T = ()> = Result<T, String>;
