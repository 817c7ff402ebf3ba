//! Carries a block of columns through the time steps.

use std::collections::BTreeMap;
use std::mem;

use super::Linearized;
use super::plan::{Column, Plan, Timeline};
use crate::flow::Failure;
use crate::flow::solver::{EXACT, Request};
use crate::flow::vectors::add_scaled;
use crate::sparse::SparseVector;

/// The columns that are not zero at the present position, side by side.
pub struct Block {
    pub values: Vec<f64>,
    pub width: usize,
    /// Where each column is among them.
    lanes: Vec<Option<usize>>,
    spare: Vec<f64>,
    /// By node: the inflow that a unit of head at a step's start gives.
    kept: Vec<f64>,
}

impl Block {
    pub fn new(columns: usize) -> Self {
        Self { values: Vec::new(), width: 0, lanes: vec![None; columns], spare: Vec::new(), kept: Vec::new() }
    }

    fn clear(&mut self) {
        self.width = 0;
        self.lanes.fill(None);
    }
}

/// Called with the owner of a push, the owner of a reading, and a part of their derivative.
pub type Record<'a> = &'a mut dyn FnMut(usize, usize, f64);

impl Linearized<'_> {
    /// Adds up the responses of some of a plan's columns. `report` is told each number of vectors solved.
    pub(super) fn sweep(
        &mut self,
        plan: &Plan,
        columns: &[Column],
        record: Record,
        report: &mut dyn FnMut(usize) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        let Plan { timeline, readers, .. } = plan;
        let mut pushes = vec![Vec::new(); timeline.len()];
        let mut delays: BTreeMap<usize, Vec<(usize, usize)>> = BTreeMap::new();
        for (place, column) in columns.iter().enumerate() {
            for (span, vector) in &column.pushes {
                span.clone().for_each(|position| pushes[position].push((place, *vector)));
            }
            column
                .uses
                .iter()
                .for_each(|&(owner, delay)| delays.entry(delay).or_default().push((place, owner)));
        }
        // What is read at a position: each reader there or later, with the uses that are delayed that much.
        let readings = |position: usize| {
            delays.range(..timeline.len() - position).flat_map(move |(delay, uses)| {
                readers[position + delay]
                    .iter()
                    .map(move |&(reader, vector)| (reader, vector, uses.as_slice()))
            })
        };
        let mut feeds_next = vec![false; timeline.len()];
        for next in (1..timeline.len()).rev() {
            feeds_next[next - 1] =
                timeline.carries[next] && (feeds_next[next] || readings(next).next().is_some());
        }
        let mut block = Block::new(columns.len());
        for (position, pushes) in pushes.iter().enumerate() {
            let is_wanted = feeds_next[position] || readings(position).next().is_some();
            if !is_wanted || !timeline.carries[position] {
                block.clear();
            }
            if !is_wanted || (block.width == 0 && pushes.is_empty()) {
                continue;
            }
            let stands_alone = block.width == 0 && !feeds_next[position];
            if !(stands_alone
                && self.solve_alone(timeline, position, pushes, readings(position).collect(), record)?)
            {
                self.advance(&mut block, timeline, position, pushes)?;
                readings(position).for_each(|reading| read(&block, reading, record));
            }
            report(block.width.max(pushes.len()))?;
        }
        Ok(())
    }

    /// Solves a step that neither takes from nor gives to another for the wanted entries only, if that can be done.
    fn solve_alone(
        &mut self,
        timeline: &Timeline,
        position: usize,
        pushes: &[(usize, &SparseVector)],
        readings: Vec<Reading>,
        record: Record,
    ) -> Result<bool, Failure> {
        let setting = self.assemble(timeline.step(position))?;
        let pushed: Vec<SparseVector> = pushes.iter().map(|push| push.1.clone()).collect();
        let read: Vec<SparseVector> = readings.iter().map(|reading| reading.1.clone()).collect();
        let (left, right) = if timeline.is_backward { (&pushed, &read) } else { (&read, &pushed) };
        let products = self.solver.products(self.equations, setting.step, left, right);
        let Some(products) = products.map_err(|error| setting.failure(error))? else { return Ok(false) };
        for (reading, &(reader, _, uses)) in readings.iter().enumerate() {
            for (push, &(column, _)) in pushes.iter().enumerate() {
                let product =
                    if timeline.is_backward { products[reading][push] } else { products[push][reading] };
                let own = uses[uses.partition_point(|entry| entry.0 < column)..].iter();
                own.take_while(|entry| entry.0 == column)
                    .for_each(|&(_, owner)| record(owner, reader, product));
            }
        }
        Ok(true)
    }

    /// Moves `block` on to `position`: storage carries it over, the pushes are added, and the step is solved.
    pub(super) fn advance(
        &mut self,
        block: &mut Block,
        timeline: &Timeline,
        position: usize,
        pushes: &[(usize, &SparseVector)],
    ) -> Result<(), Failure> {
        if !timeline.carries[position] {
            block.clear();
        }
        let carried = block.width;
        for &(column, _) in pushes {
            if block.lanes[column].is_none() {
                (block.lanes[column], block.width) = (Some(block.width), block.width + 1);
            }
        }
        let (index, width) = (timeline.step(position), block.width);
        mem::swap(&mut block.values, &mut block.spare);
        block.values.clear();
        if carried > 0 {
            let at = self.run.snapshot(if timeline.is_backward { index + 1 } else { index });
            block.kept.clear();
            block.kept.resize(at.network.node_count(), 0.0);
            for member in &at.network.packages {
                member.package.add_slopes_by_previous(at, &mut block.kept);
            }
            for (node, (before, kept)) in block.spare.chunks(carried).zip(&block.kept).enumerate() {
                block.values.extend(before.iter().map(|value| kept * value));
                block.values.resize((node + 1) * width, 0.0);
            }
            for member in &at.network.packages {
                member.package.remote_slopes_by_previous(at, &mut |node, driver, slope| {
                    let (to, from) = if timeline.is_backward { (driver, node) } else { (node, driver) };
                    add_scaled(
                        &mut block.values[to * width..],
                        slope,
                        &block.spare[from * carried..][..carried],
                    );
                });
            }
        }
        block.values.resize(self.run.network.node_count() * width, 0.0);
        for (lane, vector) in
            pushes.iter().filter_map(|&(column, vector)| Some((block.lanes[column]?, vector)))
        {
            vector.iter().for_each(|&(node, value)| block.values[node * width + lane] += value);
        }
        if width == 0 {
            return Ok(());
        }
        let setting = self.assemble(index)?;
        let request =
            Request { block: &mut block.values, width, transposed: timeline.is_backward, tolerance: EXACT };
        self.solver.solve(self.equations, setting.step, request).map_err(|error| setting.failure(error))
    }
}

/// A reader, its vector, and the columns that it reads, in order, each with the owner that it stands for.
type Reading<'a> = (usize, &'a SparseVector, &'a [(usize, usize)]);

fn read(block: &Block, (reader, vector, uses): Reading, record: Record) {
    let mut sums = vec![0.0; block.width];
    for &(node, weight) in vector {
        add_scaled(&mut sums, weight, &block.values[node * block.width..]);
    }
    for &(column, owner) in uses {
        if let Some(lane) = block.lanes[column] {
            record(owner, reader, sums[lane]);
        }
    }
}
