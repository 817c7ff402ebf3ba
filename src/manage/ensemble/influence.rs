//! Which inputs a result follows: a forward stepwise regression over the realizations.

use super::Influence;

const MOST_INFLUENCES: usize = 8;
/// A spread below this share of the values is rounding.
const ROUNDING: f64 = 1e-9;

/// The inputs of the realizations that could be simulated.
pub(super) struct Inputs {
    names: Vec<String>,
    /// For each input, its values less their mean, scaled to length 1; empty if it does not vary.
    columns: Vec<Vec<f64>>,
}

impl Inputs {
    /// `rows` has a value of each input for each realization.
    pub fn new(names: Vec<String>, rows: &[Vec<f64>]) -> Self {
        let column = |input: usize| centred(rows.iter().map(|row| row[input]).collect()).unwrap_or_default();
        Self { columns: (0..names.len()).map(column).collect(), names }
    }

    /// Each input that explains more of `results` than chance would, beyond what those before it do.
    pub fn influences(&self, results: Vec<f64>) -> Vec<Influence> {
        let count = results.len();
        let Some(mut rest) = centred(results) else { return Vec::new() };
        let varying = self.columns.iter().enumerate().filter(|(_, column)| !column.is_empty());
        let mut open: Vec<(usize, Vec<f64>)> =
            varying.map(|(input, column)| (input, column.clone())).collect();
        // About the most that the best of so many unrelated inputs explains, in variances of the rest.
        let by_chance = 4.0 + 2.0 * (open.len().max(1) as f64).ln();
        let mut found = Vec::new();
        while found.len() < MOST_INFLUENCES && count > found.len() + 2 {
            open.retain(|(_, column)| dot(column, column) > ROUNDING);
            let share = |column: &[f64]| dot(column, &rest).powi(2) / dot(column, column);
            let shares = open.iter().map(|(_, column)| share(column)).enumerate();
            let Some((place, share)) = shares.max_by(|a, b| a.1.total_cmp(&b.1)) else { break };
            let unexplained = (dot(&rest, &rest) - share).max(0.0) / (count - found.len() - 2) as f64;
            if share < by_chance * unexplained || share < 1e-4 {
                break;
            }
            let (input, chosen) = open.swap_remove(place);
            let raises = dot(&chosen, &rest) > 0.0;
            found.push(Influence { name: self.names[input].clone(), share: share.min(1.0), raises });
            for other in open.iter_mut().map(|(_, column)| column).chain([&mut rest]) {
                let part = dot(other, &chosen) / dot(&chosen, &chosen);
                other.iter_mut().zip(&chosen).for_each(|(value, own)| *value -= part * own);
            }
        }
        found.sort_by(|a, b| b.share.total_cmp(&a.share));
        found
    }
}

fn centred(mut values: Vec<f64>) -> Option<Vec<f64>> {
    let (mean, size) = (values.iter().sum::<f64>() / values.len() as f64, dot(&values, &values).sqrt());
    values.iter_mut().for_each(|value| *value -= mean);
    let length = dot(&values, &values).sqrt();
    (length > ROUNDING * size).then(|| values.into_iter().map(|value| value / length).collect())
}

fn dot(left: &[f64], right: &[f64]) -> f64 {
    left.iter().zip(right).map(|(a, b)| a * b).sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shares_are_those_of_the_variance_and_idle_inputs_have_none() {
        let sign = |row: usize, bit: usize| if row >> bit & 1 == 1 { 1.0 } else { -1.0 };
        let rows: Vec<_> = (0..32).map(|row| vec![sign(row, 0), sign(row, 1), sign(row, 2), 7.0]).collect();
        let inputs = Inputs::new(["a", "b", "idle", "fixed"].map(String::from).to_vec(), &rows);
        let found = inputs.influences(rows.iter().map(|row| 5.0 + row[0] - 2.0 * row[1]).collect());
        let found: Vec<_> =
            found.iter().map(|it| (&it.name[..], (100.0 * it.share).round(), it.raises)).collect();
        assert_eq!(found, [("b", 80.0, false), ("a", 20.0, true)]);
        assert_eq!(inputs.influences(vec![3.0; 32]), []);
    }
}
