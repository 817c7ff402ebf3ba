use gwm::sparse::{Error, Factor, General};

use crate::systems::{System, assert_close};

#[test]
fn an_exact_factor_takes_one_iteration() {
    let system = System::full([2, 10, 12]).skewed(0.4);
    let factor = Factor::new_general(&system.pattern(), system.general()).unwrap();
    let solve = |block: &mut [f64]| factor.solve_near(system.general(), block, 3, 1e-11);
    assert_eq!(system.assert_solved_by(3, 1e-10, solve), Ok(1));
    let transposed = system.transposed();
    let solve = |block: &mut [f64]| factor.solve_near_transposed(transposed.general(), block, 1, 1e-11);
    assert_eq!(transposed.assert_solved_by(1, 1e-10, solve), Ok(1));
}

#[test]
fn a_symmetric_factor_solves_a_skewed_and_coupled_matrix() {
    let base = System::full([1, 14, 14]);
    let system = base.clone().skewed(0.05);
    let downstream = |x: &[f64], y: &mut [f64], width: usize| {
        (0..width).for_each(|vector| y[150 * width + vector] -= 0.3 * x[7 * width + vector]);
    };
    let factor = Factor::new(&base.pattern(), base.symmetric()).unwrap();
    let mut expected = system.random_block(11);
    // One vector is zero, and so is finished before the others start.
    expected.iter_mut().step_by(11).for_each(|value| *value = 0.0);
    let mut block = system.times(&expected, 11);
    downstream(&expected, &mut block, 11);
    let matrix = General { coupling: Some(&downstream), ..system.general() };
    assert!(factor.solve_near(matrix, &mut block, 11, 1e-12).unwrap() <= 14);
    assert_close(&block, &expected, 1e-9);
}

#[test]
fn a_useless_factor_is_replaced() {
    let base = System::full([1, 20, 20]);
    let system =
        System::new([1, 20, 20], |_| true, |_, _, x| 1e-4 * 1e9f64.powf(1.0 - x), |_| 0.01).skewed(3.0);
    let pattern = base.pattern();
    let factor = Factor::new(&pattern, base.symmetric()).unwrap();
    system.assert_solved_by(1, 1e-6, |block| factor.solve_near(system.general(), block, 1, 1e-13)).unwrap();
    assert_eq!(pattern.work().factorizations, 2);
}

#[test]
fn a_matrix_with_no_solution_ends_in_an_error() {
    let base = System::full([1, 5, 5]);
    let factor = Factor::new(&base.pattern(), base.symmetric()).unwrap();
    let floating = System::new([1, 5, 5], |_| true, |_, _, _| 1.0, |_| 0.0);
    for value in [1.0, f64::NAN] {
        let result = factor.solve_near(floating.general(), &mut [value; 25], 1, 1e-10);
        assert!(matches!(result, Err(Error::NotConverged { .. })), "{result:?}");
    }
}
