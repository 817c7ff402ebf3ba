//! Small operations on slices.

/// Over the shorter of the two slices.
#[inline]
pub fn add_scaled(sum: &mut [f64], scale: f64, values: &[f64]) {
    sum.iter_mut().zip(values).for_each(|(sum, value)| *sum += scale * value);
}

/// The place and size of the entry that is largest in magnitude. NaN counts as infinite.
pub fn largest(values: &[f64]) -> (usize, f64) {
    let sizes = values.iter().map(|value| if value.is_nan() { f64::INFINITY } else { value.abs() });
    sizes.enumerate().fold((0, 0.0), |most, next| if next.1 > most.1 { next } else { most })
}

pub fn norm(values: &[f64]) -> f64 {
    values.iter().map(|value| value * value).sum::<f64>().sqrt()
}
