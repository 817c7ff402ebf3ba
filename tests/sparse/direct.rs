use gwm::sparse::{Error, Factor, SparseVector, Work};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use crate::systems::{System, assert_close};

#[test]
fn grids_of_every_shape_are_solved() {
    for shape in [[1, 0, 0], [1, 1, 1], [1, 1, 2], [1, 3, 3], [1, 1, 90], [40, 1, 1], [9, 1, 30], [3, 17, 23]]
    {
        let system = System::full(shape);
        let factor = Factor::new(&system.pattern(), system.symmetric()).unwrap();
        system.assert_solved_by(1, 1e-11, |block| factor.solve(block, 1)).unwrap();
    }
}

#[test]
fn blocks_of_every_width_are_solved() {
    let system = System::full([2, 7, 9]);
    let factor = Factor::new(&system.pattern(), system.symmetric()).unwrap();
    for width in [0, 1, 2, 7, 8, 9, 16, 27] {
        system.assert_solved_by(width, 1e-11, |block| factor.solve(block, width)).unwrap();
    }
}

#[test]
fn ragged_and_scattered_areas_are_solved_both_ways() {
    let mut random = Pcg64::seed_from_u64(3);
    for _ in 0..40 {
        let shape = [4, 20, 20].map(|most| random.random_range(1..most));
        let density = random.random_range(0.1..1.0);
        let system =
            System::new(shape, |_| random.random_bool(density), |_, _, x| 0.1 + x, |_| 0.01).skewed(0.7);
        let factor = Factor::new_general(&system.pattern(), system.general()).unwrap();
        system.assert_solved_by(3, 1e-11, |block| factor.solve(block, 3)).unwrap();
        system.transposed().assert_solved_by(1, 1e-11, |block| factor.solve_transposed(block, 1)).unwrap();
    }
}

#[test]
fn one_factor_takes_one_matrix_after_another() {
    let (first, second) = (System::full([2, 9, 9]), System::full([2, 9, 9]).skewed(2.0));
    let pattern = first.pattern();
    let mut factor = Factor::new(&pattern, first.symmetric()).unwrap();
    factor.refactor_general(second.general()).unwrap();
    second.assert_solved_by(2, 1e-11, |block| factor.solve(block, 2)).unwrap();
    factor.refactor(first.symmetric()).unwrap();
    first.assert_solved_by(1, 1e-11, |block| factor.solve(block, 1)).unwrap();
    assert_eq!(pattern.work(), Work { factorizations: 3, solves: 3, iterations: 0 });
}

#[test]
fn an_unanchored_region_is_named() {
    let anchor = |[_, _, column]: [u32; 3]| f64::from(column == 0);
    let system = System::new([2, 20, 31], |[_, _, column]| column != 12, |_, _, x| 1e3 * (0.1 + x), anchor);
    let Err(Error::Singular { unknown }) = Factor::new(&system.pattern(), system.symmetric()) else {
        panic!("the east is not anchored");
    };
    assert!(system.positions[unknown][2] > 12);
}

#[test]
fn a_faint_anchor_is_enough() {
    let system =
        System::new([1, 20, 20], |_| true, |_, _, _| 1e5, |at| if at == [0; 3] { 1e-4 } else { 0.0 });
    let mut block = vec![0.0; 400];
    block[0] = 1e-4;
    Factor::new(&system.pattern(), system.symmetric()).unwrap().solve(&mut block, 1).unwrap();
    assert_close(&block, &[1.0; 400], 1e-4);
}

#[test]
fn a_value_that_is_no_number_is_refused() {
    let mut system = System::full([1, 6, 6]);
    system.diagonal[17] = f64::NAN;
    assert_eq!(
        Factor::new(&system.pattern(), system.symmetric()).unwrap_err(),
        Error::Singular { unknown: 17 }
    );
}

#[test]
fn inverse_products_equal_those_of_whole_solutions() {
    let system = System::full([2, 15, 14]).skewed(0.5);
    let pattern = system.pattern();
    let factor = Factor::new_general(&pattern, system.general()).unwrap();
    let mut random = Pcg64::seed_from_u64(4);
    let mut vectors = |count: usize| -> Vec<SparseVector> {
        (0..count)
            .map(|at| (0..at % 3).map(|_| (random.random_range(0..420), random.random())).collect())
            .collect()
    };
    for (left, right) in [(vectors(19), vectors(11)), (vectors(3), vectors(10)), (vectors(0), vectors(2))] {
        let before = pattern.work().solves;
        let products = factor.inverse_products(&left, &right).unwrap();
        assert_eq!(pattern.work().solves - before, left.len().min(right.len()));
        assert_eq!(products.len(), right.len());
        for (source, found) in right.iter().zip(products) {
            let mut x = vec![0.0; 420];
            source.iter().for_each(|&(unknown, value)| x[unknown] += value);
            factor.solve(&mut x, 1).unwrap();
            let product = |weights: &SparseVector| weights.iter().map(|&(at, weight)| weight * x[at]).sum();
            assert_close(&found, &left.iter().map(product).collect::<Vec<f64>>(), 1e-13);
        }
    }
}

#[test]
fn the_factor_stays_sparse() {
    let values_per_unknown =
        |system: System| system.pattern().factor_bytes() as usize / 8 / system.positions.len();
    let ring = |[_, row, column]: [u32; 3]| {
        (900..3600).contains(&(row.abs_diff(60).pow(2) + column.abs_diff(60).pow(2)))
    };
    // A band would take 100 and 120.
    assert!(values_per_unknown(System::full([1, 100, 100])) <= 24);
    assert!(values_per_unknown(System::new([1, 120, 120], ring, |_, _, _| 1.0, |_| 1.0)) <= 20);
}

#[test]
fn answers_do_not_depend_on_the_thread_count() {
    let system = System::full([8, 36, 36]).skewed(0.2);
    let solve_on = |threads| {
        rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(|| {
            let factor = Factor::new_general(&system.pattern(), system.general()).unwrap();
            system
                .assert_solved_by(9, 1e-10, |block| factor.solve(block, 9).map(|()| block.to_vec()))
                .unwrap()
        })
    };
    assert!(solve_on(1) == solve_on(3));
}

#[test]
fn too_little_memory_is_refused_with_the_need() {
    let system = System::full([2, 10, 10]);
    let Err(Error::TooLarge { bytes }) = system.pattern_within(Some(1000)) else {
        panic!("nothing fits in 1000 bytes");
    };
    let pattern = system.pattern_within(Some(bytes)).unwrap();
    assert!(pattern.factor_bytes() <= bytes && !pattern.can_factor_general());
    assert!(matches!(Factor::new_general(&pattern, system.general()), Err(Error::TooLarge { .. })));
}
