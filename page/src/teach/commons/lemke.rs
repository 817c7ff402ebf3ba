//! Lemke's method for the linear complementarity problem, of which equilibria and quadratic programs are cases.

/// Numbers are scaled to about 1, so anything smaller than this is rounding.
const TINY: f64 = 1e-10;

/// The `z ≥ 0` for which `w = matrix z + constants ≥ 0`, and each `z[i]` or its `w[i]` is 0.
///
/// If the matrix is positive semidefinite, as a concave game's is, None means that there is no such `z`.
pub fn solve(matrix: &[Vec<f64>], constants: &[f64]) -> Option<Vec<f64>> {
    let size = constants.len();
    // The columns: the right-hand side, each w, each z, and an artificial variable that makes every w feasible.
    let artificial = 2 * size + 1;
    let row = |index: usize| -> Vec<f64> {
        let unit = (0..size).map(|column| f64::from(column == index));
        [constants[index]]
            .into_iter()
            .chain(unit)
            .chain(matrix[index].iter().map(|entry| -entry))
            .chain([-1.0])
            .collect()
    };
    let mut tableau: Vec<Vec<f64>> = (0..size).map(row).collect();
    let mut basis: Vec<usize> = (1..=size).collect();
    if constants.iter().all(|&constant| constant >= 0.0) {
        return Some(vec![0.0; size]);
    }

    let mut entering = artificial;
    let mut leaving = least_ratio(&tableau, (0..size).collect(), |_| 1.0, None)?;
    for _ in 0..100 * size {
        pivot(&mut tableau, leaving, entering);
        let left = std::mem::replace(&mut basis[leaving], entering);
        if left == artificial {
            let value = |variable| {
                basis.iter().position(|&basic| basic == variable).map_or(0.0, |row| tableau[row][0].max(0.0))
            };
            return Some((size + 1..artificial).map(value).collect());
        }
        entering = if left <= size { left + size } else { left - size };
        let blocking = (0..size).filter(|&row| tableau[row][entering] > TINY).collect();
        let last = basis.iter().position(|&basic| basic == artificial);
        leaving = least_ratio(&tableau, blocking, |row| tableau[row][entering], last)?;
    }
    None
}

/// Ties go to the `preferred` row, and then by the inverse of the basis, which rules out cycles.
fn least_ratio(
    tableau: &[Vec<f64>],
    mut rows: Vec<usize>,
    divisor: impl Fn(usize) -> f64 + Copy,
    preferred: Option<usize>,
) -> Option<usize> {
    for ratio in (0..=tableau.len()).map(|column| move |row: usize| tableau[row][column] / divisor(row)) {
        let least = rows.iter().map(|&row| ratio(row)).reduce(f64::min)?;
        rows.retain(|&row| ratio(row) <= least + TINY * (1.0 + least.abs()));
        if let Some(row) = preferred.filter(|row| rows.contains(row)) {
            return Some(row);
        } else if rows.len() <= 1 {
            break;
        }
    }
    rows.first().copied()
}

fn pivot(tableau: &mut [Vec<f64>], row: usize, column: usize) {
    let unit: Vec<f64> = tableau[row].iter().map(|entry| entry / tableau[row][column]).collect();
    for other in tableau.iter_mut() {
        let factor = other[column];
        other.iter_mut().zip(&unit).for_each(|(entry, unit)| *entry -= factor * unit);
    }
    tableau[row] = unit;
}
