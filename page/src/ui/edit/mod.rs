//! Everything that changes the project: the workspace, the tools, the tables and the inspector.

mod bore;
mod dialogs;
mod field;
mod icons;
mod inspector;
mod slider;
mod table;
mod tool_options;
mod tool_panel;
mod workspace;

pub use field::{NumberField, Reason, segmented};
pub use inspector::Inspector;
pub use table::{EditTable, unit_button};
pub use tool_panel::ToolPanel;
pub use workspace::{Workspace, leave_field};
