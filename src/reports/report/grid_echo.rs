//! The grids, and which of them each place is in.

use super::Report;
use crate::model::{Child, FlowModel};
use crate::reports::printing::put;

impl Report<'_> {
    pub(super) fn echo_grids(&mut self, flow: &FlowModel) {
        if flow.children.is_empty() {
            return;
        }
        let headings = "  GRID   LAYERS      ROWS   COLUMNS  NCPP  NAME";
        self.table("CHILD GRIDS", &format!("{:12}COVERED IN GRID 1\n{headings}", ""));
        for (number, Child { name, refinement, .. }) in (2..).zip(&flow.children) {
            let [layers, rows, columns] =
                [&(0..refinement.child_layers.len()), &refinement.rows, &refinement.columns]
                    .map(|span| format!("{}-{}", span.start + 1, span.end));
            let name = name.replace(char::is_control, " ");
            put!(
                self.text,
                "{number:>6}{layers:>9}{rows:>10}{columns:>10}{:>6}  {name}",
                refinement.cells_across
            );
        }
        put!(self.text, "\n A PLACE BELOW IS IN GRID 1, THE PARENT, UNLESS ITS LINE NAMES ANOTHER.\n");
    }
}

/// What ends a line whose places are in these models.
pub fn grid_note(models: impl IntoIterator<Item = usize>) -> String {
    let mut numbers: Vec<String> = models.into_iter().map(|model| (model + 1).to_string()).collect();
    numbers.dedup();
    if numbers.iter().all(|number| number == "1") {
        String::new()
    } else {
        format!("   GRID {}", numbers.join(" AND "))
    }
}
