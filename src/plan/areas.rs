//! Sets of cells, and their shapes.

use crate::model::Cell;

use super::{Edges, Plan, Point, Rect};

impl Plan {
    /// Whether a child on show covers the cell of this index.
    pub fn hides(&self, index: usize) -> bool {
        let [parent, children @ ..] = &self.rulings[..] else { return false };
        children.iter().filter(|child| child.layer.is_some()).flat_map(|child| &child.refinement).any(
            |block| {
                let (row, column) = (index / parent.columns.cells(), index % parent.columns.cells());
                block.rows.contains(&row) && block.columns.contains(&column)
            },
        )
    }

    /// Closed lines that, when filled, cover the cells on show for whose index `inside` holds.
    pub fn cover(&self, inside: impl Fn(usize) -> bool) -> Vec<Vec<Point>> {
        if let Some(mesh) = self.mesh() {
            return mesh.borders(inside);
        }
        let is_refined = self.rulings.len() > 1;
        let is_shown = |index| inside(index) && !(is_refined && self.hides(index));
        self.rulings().flat_map(|ruling| ruling.cover(is_shown)).map(Rect::ring).collect()
    }

    /// The same for a sorted list of cells.
    pub fn cover_cells(&self, cells: &[Cell]) -> Vec<Vec<Point>> {
        if self.mesh.is_some() {
            return cells.iter().map(|&cell| self.ring(cell)).collect();
        }
        let runs = cells.chunk_by(|left, right| left.moved_to(left.row(), left.column() + 1) == *right);
        runs.map(|run| Rect { min: self.rect(run[0]).min, max: self.rect(run[run.len() - 1]).max }.ring())
            .collect()
    }

    /// In each grid on show, the border of the cells for whose index `inside` holds.
    pub fn outline(&self, inside: impl Fn(usize) -> bool) -> Vec<Vec<Point>> {
        match self.mesh() {
            Some(mesh) => mesh.borders(inside),
            None => self.rulings().flat_map(|ruling| ruling.outline(&inside)).map(Vec::from).collect(),
        }
    }

    /// Every cell on show whose centre is in `area`.
    pub fn visit_within(&self, area: Rect, visit: &mut dyn FnMut(Cell)) {
        if let Some(mesh) = self.mesh() {
            mesh.visit(area, |cell| {
                if area.contains(mesh.centres[cell]) {
                    visit(self.numbered(cell));
                }
            });
        }
        let centred = |edges: &Edges, from: f64, to: f64| -> Vec<usize> {
            edges.between(from, to).filter(|&cell| (from..=to).contains(&edges.centre(cell))).collect()
        };
        for grid in self.rulings() {
            let columns = centred(&grid.columns, area.min.x, area.max.x);
            for row in centred(&grid.rows, area.min.y, area.max.y) {
                let shown = columns.iter().filter(|&&column| !self.hides(grid.index(row, column)));
                shown.for_each(|&column| visit(grid.cell(row, column)));
            }
        }
    }

    /// The area with these cells at opposite corners. Between two grids it is of whole cells of the parent.
    pub fn area_between(&self, a: Cell, b: Cell) -> Rect {
        let corners = |cell: Cell| {
            let Some(parent) = self.rulings.first() else { return [self.centre(cell); 2] };
            let coarse = parent.cell_at(self.centre(cell)).filter(|_| a.model != b.model);
            let Rect { min, max } = self.rect(coarse.unwrap_or(cell));
            [min, max]
        };
        Rect::holding([a, b].into_iter().flat_map(corners))
    }

    /// The square of `size` cells a side around `cell`, cut at the edges of its grid.
    pub fn area_around(&self, cell: Cell, size: usize) -> Rect {
        let span = |centre: usize| centre.saturating_sub(size.saturating_sub(1) / 2)..centre + size / 2 + 1;
        match self.ruling(cell) {
            Some(grid) => grid.block(span(cell.row()), span(cell.column())),
            None if size > 1 => {
                Rect::around(self.centre(cell), self.rect(cell).size() * (0.85 * size as f64))
            }
            None => Rect::holding([self.centre(cell)]),
        }
    }
}
