//! The echo of the flow variables that are multi-node wells.

use super::Report;
use super::grid_echo::grid_note;
use super::variable_echo::{availability, cell_columns, direction_label};
use crate::model::{Bore, ManagedBore, Openings, WellLoss};
use crate::reports::printing::{put, scientific};

impl Report<'_> {
    pub(super) fn echo_bores(&mut self) {
        let wells = (1..).zip(&self.management.flow_variables).filter(|(_, well)| !well.bores.is_empty());
        for (count, (number, well)) in wells.enumerate() {
            if count == 0 {
                let headings = "  NUMBER     NAME       TYPE      NUMBER   WELLID          OF FLOW";
                self.table(
                    "FLOW-RATE VARIABLES: MNW2-TYPE",
                    &format!("{:37}MNW WELL{:13}FRACTION\n{headings}", "", ""),
                );
            }
            let mut lead = format!("{number:>5}      {:<10} {}", well.name, direction_label(well));
            for (number, ManagedBore { bore, share }) in (1..).zip(&well.bores) {
                let grid = grid_note(bore.sites().into_iter().map(|cell| cell.model));
                put!(
                    self.text,
                    "{:<33}{number:>5} {:<20} {share:.4}{grid}",
                    std::mem::take(&mut lead),
                    bore.name
                );
                self.echo_openings(bore);
            }
            put!(self.text, "{}", availability(well));
        }
    }

    fn echo_openings(&mut self, bore: &Bore) {
        let (losses, flag) = (bore.losses(), u8::from(bore.partial_penetration));
        put!(
            self.text,
            "{:11}NNODES:{:>5} LOSSTYPE: {:<20} PPFLAG:{flag:>4}",
            "",
            losses.len(),
            losses[0].keyword()
        );
        let figure = |value: f64| format!("{:>12}", scientific(value, 4));
        let figures = |loss: WellLoss| -> String {
            loss.values().into_iter().map(|(_, value)| figure(value)).collect()
        };
        let names: String = losses[0].values().into_iter().map(|(name, _)| format!("{name:>12}")).collect();
        match &bore.openings {
            Openings::Cells(cells) => {
                let if_partial = |text: String| if bore.partial_penetration { text } else { String::new() };
                put!(self.text, "{:10}Node  Lay  Row  Col{names}{}", "", if_partial(format!("{:>12}", "PP")));
                for (number, open) in (1..).zip(cells) {
                    let share = if_partial(figure(open.penetration));
                    put!(
                        self.text,
                        "{number:>14}{}{}{share}",
                        cell_columns(open.cell, 5),
                        figures(open.loss)
                    );
                }
            }
            Openings::Screens { site, screens } => {
                put!(self.text, "{:10}Interval{:>12}{:>12}  Row  Col{names}", "", "Ztop", "Zbotm");
                let (row, column) = (site.row() + 1, site.column() + 1);
                for (number, screen) in (1..).zip(screens) {
                    let ends = figure(screen.top) + &figure(screen.bottom);
                    put!(self.text, "{number:>18}{ends}{row:>5}{column:>5}{}", figures(screen.loss));
                }
            }
        }
    }
}
