//! The cells of a well's bore: its radius, its screens and where it stands.

use gwm::model::{Bore, Cell, FlowVariable, Openings, Project, Screen};
use gwm::ordered::Ordered;

use super::places::{coordinate_view, type_coordinate};
use super::{Attribute, CellView, Input};
use crate::editor::Checked;
use crate::editor::bores::first_bore;
use crate::editor::draft::Draft;
use crate::editor::parse::{self, Domain};
use crate::wording;

/// Whether it is a column that tells a well with a bore from one without, or says where a well is.
pub(super) fn is_of_bore(well: &FlowVariable, attribute: Attribute) -> bool {
    let is_place = attribute == Attribute::Cells
        || well.sites().first().is_some_and(|&site| coordinate_view(site, attribute).is_some());
    matches!(attribute, Attribute::Radius | Attribute::Screens) || is_place && !well.bores.is_empty()
}

/// What a table cannot hold, such as a slanted bore's cells, is shown and not edited.
pub(super) fn view(project: &Project, well: &FlowVariable, attribute: Attribute) -> Option<CellView> {
    let fixed = |text: String| Some(CellView::new(Input::ReadOnly, text));
    let bore = match (&well.bores[..], attribute) {
        ([], Attribute::Radius) => return Some(CellView::optional(None)),
        ([], _) => return Some(CellView::new(Input::Text, "")),
        (_, Attribute::Cells) => return None,
        ([only], _) => &only.bore,
        (several, Attribute::Screens) => return fixed(wording::count(several.len(), "bore")),
        _ => return None,
    };
    let (sites, losses) = (bore.sites(), bore.losses());
    match (attribute, &bore.openings) {
        (Attribute::Radius, _) => match losses.first()?.radius() {
            Some(radius) if losses.iter().all(|loss| loss.radius() == Some(radius)) => {
                Some(CellView::number(radius))
            }
            Some(_) => fixed("varies".into()),
            None => None,
        },
        (Attribute::Screens, Openings::Screens { screens, .. }) => {
            Some(CellView::new(Input::Text, screens_text(screens)))
        }
        (Attribute::Screens, Openings::Cells(cells)) => fixed(wording::count(cells.len(), "whole cell")),
        (Attribute::Layer, _) => {
            let cells = if bore.is_sound(&project.flow) { bore.cells(&project.flow) } else { Vec::new() };
            let mut layers: Vec<usize> = cells.iter().map(|cell| cell.layer).collect();
            layers.order();
            layers.dedup();
            fixed(parse::periods_text(&layers))
        }
        _ => {
            let is_vertical = sites.iter().all(|site| site.place == sites[0].place);
            let cell = coordinate_view(*sites.first()?, attribute)?;
            if is_vertical { Some(cell) } else { fixed(cell.text) }
        }
    }
}

fn screens_text(screens: &[Screen]) -> String {
    let text = |screen: &Screen| [screen.top, screen.bottom].map(parse::number_text).join(" to ");
    screens.iter().map(text).collect::<Vec<_>>().join("; ")
}

/// The top and bottom of each, from the highest down.
fn parse_screens(text: &str) -> Checked<Vec<[f64; 2]>> {
    let screen = |text: &str| {
        let words: Vec<_> = text.split_whitespace().filter(|word| !word.eq_ignore_ascii_case("to")).collect();
        let [first, second] = words[..] else {
            return Err("Give the elevations of each screen's top and bottom: 50 to 20; 10 to -5.".to_owned());
        };
        let (first, second) = (parse::number(first, Domain::Any)?, parse::number(second, Domain::Any)?);
        if first == second {
            Err("A screen needs a length.".to_owned())
        } else {
            Ok([first.max(second), first.min(second)])
        }
    };
    let mut screens = text.trim_end_matches(';').split(';').map(screen).collect::<Checked<Vec<_>>>()?;
    screens.order_by(|a, b| b[0].total_cmp(&a[0]));
    if screens.windows(2).any(|pair| pair[1][0] > pair[0][1]) {
        Err("These screens overlap.".to_owned())
    } else {
        Ok(screens)
    }
}

impl Draft {
    pub(super) fn type_bore(&mut self, index: usize, attribute: Attribute, text: &str) -> Checked {
        if text.is_empty() && matches!(attribute, Attribute::Radius | Attribute::Screens) {
            return self.remove_bore(index);
        }
        let well = &self.project.management.flow_variables[index];
        let mut bore: Bore = well
            .bores
            .first()
            .map_or_else(|| first_bore(&self.project, well), |part| Ok(part.bore.clone()))?;
        match (attribute, &mut bore.openings) {
            (Attribute::Radius, _) => {
                let typed = parse::number(text, Domain::Positive)?;
                bore.radii_mut().into_iter().for_each(|radius| *radius = typed);
            }
            (Attribute::Screens, Openings::Screens { screens, .. }) => {
                let last = screens.last().ok_or("The bore has no screen to take a radius from.")?;
                let loss = |place: usize| screens.get(place).unwrap_or(last).loss;
                let typed = parse_screens(text)?.into_iter().enumerate();
                *screens =
                    typed.map(|(place, [top, bottom])| Screen { top, bottom, loss: loss(place) }).collect();
            }
            _ => {
                let typed = |site: &mut Cell| type_coordinate(self.flow(), site, attribute, text);
                bore.sites_mut().into_iter().try_for_each(typed)?;
            }
        }
        self.set_bore(index, bore)
    }
}
