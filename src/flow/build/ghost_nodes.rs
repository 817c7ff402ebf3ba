//! The links between a parent and its children, as MODFLOW-LGR 2 defines them.

use super::conductance::Conductances;
use crate::flow::ghost::{ByDepth, GhostLink, Offset};
use crate::flow::link::{Conductance, Variable};
use crate::flow::numbering::{GridNodes, Numbering};
use crate::model::{Axis, Cell, Child, Contact, FlowModel, Formulation, Lattice, Sides};

/// A ghost node within this fraction of its cell from the centre is off it only because widths were rounded.
const CENTRED: f64 = 1e-6;

/// Each link, with the way through its face.
pub fn links(parent: &FlowModel, numbering: &Numbering) -> Vec<(GhostLink, Axis)> {
    let mut links = Vec::new();
    for (child, fine_nodes) in parent.children.iter().zip(&numbering.grids[1..]) {
        let (Some(coarse), Some(fine)) =
            (Medium::of(parent, &numbering.grids[0]), Medium::of(&child.flow, fine_nodes))
        else {
            continue;
        };
        let (conductances, sides) = (Conductances::new(parent), Sides::of(&parent.grid));
        let interface = Interface { child, coarse, fine, conductances, sides };
        let contacts = child.contacts(parent).into_iter();
        links.extend(contacts.filter_map(|contact| Some((interface.link(contact)?, contact.axis))));
    }
    links
}

struct Interface<'a> {
    child: &'a Child,
    coarse: Medium<'a>,
    fine: Medium<'a>,
    /// The parent's.
    conductances: Conductances<'a>,
    sides: Sides<'a>,
}

impl Interface<'_> {
    fn link(&self, contact @ Contact { fine, coarse, axis }: Contact) -> Option<GhostLink> {
        let ends = [self.coarse.nodes.node(coarse)?, self.fine.nodes.node(fine)?];
        let (resistances, fixed_resistance) = match axis {
            Axis::Downward => self.beneath(contact)?,
            _ => (self.beside(contact)?, 0.0),
        };
        let mut others = Axis::ALL.into_iter().filter(|&other| other != axis);
        let offsets = [(); 2].map(|()| self.offset(contact, others.next()?));
        let is_closed = matches!(resistances, [ByDepth::Constant(0.0), ByDepth::Constant(0.0)])
            && fixed_resistance == 0.0;
        (!is_closed).then_some(GhostLink { ends, resistances, fixed_resistance, offsets })
    }

    /// A confined cell of the parent is shared among the child's layers. One with a water table is open to each of
    /// them from that layer's bottom up to the head.
    fn beside(&self, Contact { fine, coarse, axis }: Contact) -> Option<[ByDepth; 2]> {
        let width = positive(self.fine.width(fine, axis))?;
        let shares = self.child.refinement.child_layers[coarse.layer] as f64;
        let half = |medium: &Medium, cell| medium.size(cell, axis) / (2.0 * width);
        let outer = match self.coarse.sideways(coarse, axis, half(&self.coarse, coarse))? {
            ByDepth::Over { weight, .. } => ByDepth::Over { weight, bottom: self.fine.bottom(fine) },
            ByDepth::Constant(resistance) => ByDepth::Constant(shares * resistance),
            other => other,
        };
        Some([outer, self.fine.sideways(fine, axis, half(&self.fine, fine))?])
    }

    fn beneath(&self, Contact { fine, coarse, .. }: Contact) -> Option<([ByDepth; 2], f64)> {
        let (parent, area) = (self.coarse.model, positive(self.fine.model.grid.area(fine))?);
        let (above, place) = (&parent.aquifer.layers[coarse.layer - 1], parent.grid.plan_index(coarse));
        let is_block_centered =
            |medium: &Medium| medium.model.aquifer.formulation == Formulation::BlockCentered;
        // Where BCF tells nothing of the cells themselves, the parent's leakance stands for the whole way.
        let is_unknown = is_block_centered(&self.fine) && self.fine.model.layers() == 1;
        if is_block_centered(&self.coarse) && (is_unknown || above.confining_bed.is_some()) {
            return Some(([ByDepth::Constant(0.0); 2], 1.0 / (positive(above.vertical.at(place))? * area)));
        }
        let inner = if is_unknown {
            self.coarse.vertical_conductivity(Axis::Downward.step(coarse, false))
        } else {
            self.fine.vertical_conductivity(fine)
        };
        let half = |medium: &Medium, cell: Cell, conductivity: Option<f64>| {
            let weight = 0.5 / (conductivity? * area);
            Some(match medium.has_water_table(cell) {
                true => ByDepth::Times { weight, bottom: medium.bottom(cell) },
                false => ByDepth::Constant(weight * positive(medium.size(cell, Axis::Downward))?),
            })
        };
        let bed = match &above.confining_bed {
            Some(bed) => {
                (above.bottom.at(place) - bed.bottom.at(place))
                    / (positive(bed.vertical_conductivity.at(place))? * area)
            }
            None => 0.0,
        };
        let outer = half(&self.coarse, coarse, self.coarse.vertical_conductivity(coarse))?;
        Some(([outer, half(&self.fine, fine, inner)?], bed))
    }

    /// None if the ghost node is in line with the coarse cell's centre, or no water passes on its side.
    fn offset(&self, Contact { fine, coarse, .. }: Contact, axis: Axis) -> Option<Offset> {
        let distance = self.distance(fine, coarse, axis);
        if distance.abs() <= CENTRED * self.coarse.size(coarse, axis).abs() {
            return None;
        }
        let beyond = axis.step(coarse, distance > 0.0);
        let neighbour = self.coarse.nodes.node(beyond)?;
        if axis != Axis::Downward {
            let mut conductance = None;
            self.sides.for_each(coarse.place, |side| {
                if side.beyond == beyond.place {
                    conductance = self.conductances.across(coarse, side);
                }
            });
            let shape = distance.abs() / positive(self.coarse.width(coarse, axis))?;
            let resistance = self.coarse.sideways(coarse, axis, shape)?;
            return Some(Offset { neighbour, conductance: conductance?, is_reversed: false, resistance });
        }
        let mut conductance = self.conductances.down(coarse.min(beyond))?;
        if let Conductance::Variable(Variable::Vertical(law)) = &mut conductance {
            law.is_limited = false;
        }
        let conveyance = self.coarse.vertical_conductivity(coarse)? * self.coarse.model.grid.area(coarse);
        let resistance = ByDepth::Constant(distance.abs() / conveyance);
        Some(Offset { neighbour, conductance, is_reversed: distance < 0.0, resistance })
    }

    /// From the coarse cell's centre to the fine one's, along the face between them.
    fn distance(&self, fine: Cell, coarse: Cell, axis: Axis) -> f64 {
        let (own, sizes) = match axis {
            Axis::Eastward => (fine.column(), &self.fine.lattice.column_widths),
            Axis::Southward => (fine.row(), &self.fine.lattice.row_heights),
            Axis::Downward => return self.coarse.elevation(coarse) - self.fine.elevation(fine),
        };
        let before: f64 = sizes[own - own % self.child.refinement.cells_across..own].iter().sum();
        before + (sizes[own] - self.coarse.size(coarse, axis)) / 2.0
    }
}

/// The sizes and properties of one model's cells.
struct Medium<'a> {
    model: &'a FlowModel,
    lattice: &'a Lattice,
    nodes: &'a GridNodes,
}

impl<'a> Medium<'a> {
    fn of(model: &'a FlowModel, nodes: &'a GridNodes) -> Option<Self> {
        Some(Self { model, lattice: model.grid.lattice()?, nodes })
    }

    fn has_water_table(&self, cell: Cell) -> bool {
        self.model.aquifer.layers[cell.layer].kind.has_water_table()
    }

    fn bottom(&self, cell: Cell) -> f64 {
        self.model.aquifer.layers[cell.layer].bottom.at(self.model.grid.plan_index(cell))
    }

    /// Of its centre.
    fn elevation(&self, cell: Cell) -> f64 {
        self.bottom(cell) + self.size(cell, Axis::Downward) / 2.0
    }

    fn size(&self, cell: Cell, axis: Axis) -> f64 {
        match axis {
            Axis::Eastward => self.lattice.column_widths[cell.column()],
            Axis::Southward => self.lattice.row_heights[cell.row()],
            Axis::Downward => {
                self.model.aquifer.layer_top(cell.layer).at(self.model.grid.plan_index(cell))
                    - self.bottom(cell)
            }
        }
    }

    /// Of the side that a horizontal axis passes through.
    fn width(&self, cell: Cell, axis: Axis) -> f64 {
        self.size(cell, if axis == Axis::Eastward { Axis::Southward } else { Axis::Eastward })
    }

    /// The resistance of a strip of the cell whose length is `shape` times its width. As in MODFLOW-LGR, the
    /// depth of a water table has no upper limit here.
    fn sideways(&self, cell: Cell, axis: Axis, shape: f64) -> Option<ByDepth> {
        let (aquifer, place) = (&self.model.aquifer, self.model.grid.plan_index(cell));
        let layer = &aquifer.layers[cell.layer];
        let anisotropy = if axis == Axis::Southward { layer.anisotropy.at(place) } else { 1.0 };
        let weight = shape / positive(layer.horizontal.at(place) * anisotropy)?;
        Some(if self.has_water_table(cell) {
            ByDepth::Over { weight, bottom: self.bottom(cell) }
        } else if aquifer.takes_transmissivity(cell.layer) {
            ByDepth::Constant(weight)
        } else {
            ByDepth::Constant(weight / positive(self.size(cell, Axis::Downward))?)
        })
    }

    /// BCF has only leakance: that to the layer below, or for the last layer that from the one above.
    fn vertical_conductivity(&self, cell: Cell) -> Option<f64> {
        let (layers, place) = (&self.model.aquifer.layers, self.model.grid.plan_index(cell));
        let layer = &layers[cell.layer];
        positive(match self.model.aquifer.formulation {
            Formulation::BlockCentered => {
                let upper = Cell { layer: cell.layer.min(layers.len().checked_sub(2)?), ..cell };
                layers[upper.layer].vertical.at(place)
                    * (self.elevation(upper) - self.elevation(upper.below()))
            }
            _ if layer.vertical_is_ratio => layer.horizontal.at(place) / layer.vertical.at(place),
            _ => layer.vertical.at(place),
        })
    }
}

fn positive(value: f64) -> Option<f64> {
    (value > 0.0 && value.is_finite()).then_some(value)
}
