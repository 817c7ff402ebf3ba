//! Sites that the rows cannot tell apart, so that the better of two is always built first.
//!
//! Without this order, a tree would try every way to choose the same number of equal wells.

use super::model::Model;
use super::presolve::Tie;
use crate::ordered::Ordered;

/// By binary column: the next worse and the next better of its kind.
pub struct Ranking(Vec<[Option<usize>; 2]>);

struct Site {
    binary: usize,
    /// Where it stands in the rows, and where its rate does.
    entries: [Vec<(usize, u64)>; 2],
    /// Less is better in each: its costs, its minimum, and its maximum negated.
    demerits: [f64; 4],
}

impl Site {
    /// None if it is fixed, or switches several columns.
    fn new(model: &Model, binary: usize) -> Option<Self> {
        let entries = |column: usize| {
            model.columns[column].entries().map(|(row, value)| (row, value.to_bits())).collect()
        };
        let (of_rate, [price, minimum, maximum]) = match model.members[binary][..] {
            [] => (Vec::new(), [0.0; 3]),
            [rate] => {
                let Tie { minimum, maximum, .. } = model.ties[rate]?;
                (entries(rate), [model.costs[rate], minimum, maximum])
            }
            _ => return None,
        };
        let demerits = [model.costs[binary], price, minimum, -maximum];
        (model.lower[binary] < model.upper[binary]).then(|| Self {
            binary,
            entries: [entries(binary), of_rate],
            demerits,
        })
    }
}

impl Ranking {
    pub fn new(model: &Model) -> Self {
        let mut sites: Vec<Site> =
            model.binaries.iter().filter_map(|&binary| Site::new(model, binary)).collect();
        sites.order_by(|a, b| {
            let by_merit = a.demerits.iter().zip(&b.demerits).map(|(a, b)| a.total_cmp(b));
            by_merit.fold(a.entries.cmp(&b.entries), std::cmp::Ordering::then)
        });
        let mut neighbours = vec![[None; 2]; model.first_row()];
        for (better, worse) in sites.iter().zip(sites.iter().skip(1)) {
            if better.entries == worse.entries
                && better.demerits.iter().zip(&worse.demerits).all(|(a, b)| a <= b)
            {
                neighbours[better.binary][0] = Some(worse.binary);
                neighbours[worse.binary][1] = Some(better.binary);
            }
        }
        Self(neighbours)
    }

    /// The columns that may be given `value` along with `binary`: better ones if it is 1, worse ones if 0.
    pub fn followers(&self, binary: usize, value: bool) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(binary), move |&column| self.0[column][usize::from(value)]).skip(1)
    }
}
