//! Exact solves for a matrix that differs from a factored symmetric one only among a few nodes,
//! such as those under a stream: the Woodbury identity.

use faer::linalg::solvers::Solve;
use faer::{MatMut, MatRef};

use super::equations::Equations;
use super::vectors::add_scaled;
use crate::sparse::{Error, Factor, SparseVector};

#[derive(Debug)]
pub struct LowRank {
    /// In order.
    pub nodes: Vec<usize>,
    /// The factored matrix's inverse among those nodes.
    inverse: Vec<f64>,
}

/// The matrix of `equations`, or its transpose, less the one that was factored.
pub struct Difference<'a> {
    pub equations: &'a Equations,
    pub factored_diagonal: &'a [f64],
    pub transposed: bool,
}

impl LowRank {
    pub fn new(factor: &Factor, nodes: Vec<usize>) -> Result<Self, Error> {
        let units: Vec<SparseVector> = nodes.iter().map(|&node| vec![(node, 1.0)]).collect();
        Ok(Self { inverse: factor.inverse_products(&units, &units)?.concat(), nodes })
    }

    pub fn solve(
        &self,
        factor: &Factor,
        difference: &Difference,
        block: &mut [f64],
        width: usize,
    ) -> Result<(), Error> {
        let size = self.nodes.len();
        let mut plain = block.to_vec();
        factor.solve(&mut plain, width)?;
        let among: Vec<f64> =
            self.nodes.iter().flat_map(|&node| &plain[node * width..][..width]).copied().collect();
        let mut correction = self.product(difference, &among, width);
        let mut capacitance = self.product(difference, &self.inverse, size);
        capacitance.iter_mut().step_by(size + 1).for_each(|entry| *entry += 1.0);
        MatRef::from_row_major_slice(&capacitance, size, size)
            .partial_piv_lu()
            .solve_in_place(MatMut::from_row_major_slice_mut(&mut correction, size, width));
        for (&node, row) in self.nodes.iter().zip(correction.chunks(width)) {
            if !row.iter().all(|value| value.is_finite()) {
                return Err(Error::Singular { unknown: node });
            }
            add_scaled(&mut block[node * width..], -1.0, row);
        }
        factor.solve(block, width)
    }

    /// The difference times a block that has a row for each of the nodes.
    fn product(&self, difference: &Difference, x: &[f64], width: usize) -> Vec<f64> {
        let Difference { equations, factored_diagonal, transposed } = *difference;
        let mut y = vec![0.0; x.len()];
        for ((&node, y), x) in self.nodes.iter().zip(y.chunks_mut(width)).zip(x.chunks(width)) {
            add_scaled(y, equations.diagonal[node] - factored_diagonal[node], x);
        }
        equations
            .couple(transposed, x, &mut y, width, &|node| self.nodes.partition_point(|&other| other < node));
        y
    }
}
