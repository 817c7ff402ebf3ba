//! Checks of the grid in plan.

use super::{Checks, Spot, numbered};
use crate::model::{LARGEST_VALUE, Lattice, Placement, Polygons, Tiling};

/// The share of a cell's area by which rounding may put its centre beyond an edge.
const ROUNDING: f64 = 1e-9;

impl Checks<'_> {
    pub(super) fn grid(&mut self) {
        match &self.model.grid.tiling {
            Tiling::Rectangular(lattice) => self.lattice(lattice),
            Tiling::Vertices(polygons) => self.polygons(polygons),
        }
        if let Some(Placement { origin: [easting, northing], rotation, scale, .. }) =
            self.model.grid.placement
        {
            self.numbers(&[easting, northing, rotation], Spot::whole("the grid's origin or rotation"));
            let is_scale = (1.0 / LARGEST_VALUE..LARGEST_VALUE).contains(&scale);
            self.require(is_scale, Spot::whole("the grid's scale"), "must be a positive number");
        }
    }

    fn lattice(&mut self, grid: &Lattice) {
        for (what, sizes) in
            [("the width of column", &grid.column_widths), ("the height of row", &grid.row_heights)]
        {
            let has_extent = sizes.iter().any(|&size| size > 0.0);
            for (index, size) in sizes.iter().enumerate() {
                let is_size = (1.0 / LARGEST_VALUE..LARGEST_VALUE).contains(size);
                let (number, is_void) = (numbered(index), *size == 0.0 && has_extent);
                self.require(is_size || is_void, Spot::new(what, &number), "must be a positive number");
                self.advise(
                    !is_void,
                    Spot::new(what, &number),
                    "is 0, so its cells have no area, and only pass water on",
                );
            }
        }
    }

    fn polygons(&mut self, polygons: &Polygons) {
        let mut is_sound = true;
        for (index, vertex) in polygons.vertices.iter().enumerate() {
            is_sound &= self.numbers(vertex, Spot::new("vertex", &numbered(index)));
        }
        if is_sound {
            (0..polygons.cells.len()).for_each(|index| self.polygon(polygons, index));
        }
        for sharing in polygons.sorted_edges().chunk_by(|a, b| a.0 == b.0) {
            let is_plain = sharing.len() == 1 || sharing.len() == 2 && sharing[0].1 != sharing[1].1;
            let number = numbered(sharing[sharing.len() - 1].1);
            self.require(
                is_plain,
                Spot::new("cell", &number),
                "has an edge twice, or one that two other cells share",
            );
        }
    }

    fn polygon(&mut self, polygons: &Polygons, index: usize) {
        let (polygon, number) = (&polygons.cells[index], numbered(index));
        let spot = Spot::new("cell", &number);
        let are_known = polygon.corners.iter().all(|&corner| corner < polygons.vertices.len());
        if self.numbers(&polygon.centre, spot)
            && self.require(are_known, spot, "has a corner that is not among the vertices")
            && self.require(
                polygons.area(index) > 0.0,
                spot,
                "has no area: give it three corners or more, in order",
            )
        {
            let area: f64 = polygons.fan(index).sum();
            let sees_edges = polygons.fan(index).all(|part| part / area >= -ROUNDING);
            self.advise(
                sees_edges,
                spot,
                "has its centre beyond one of its edges, so flows through that are inexact",
            );
        }
    }
}
