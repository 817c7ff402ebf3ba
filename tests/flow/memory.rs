//! What a run keeps, and what is refused.

use gwm::flow::{Failure, Options, Simulator};
use gwm::model::*;

use crate::support::*;

#[test]
fn a_linear_run_that_forgets_its_inner_steps_answers_the_same() {
    let mut model = confined(4, 5);
    model.periods = vec![STEADY, transient(0.02, 40, 1.0), transient(0.01, 30, 1.1)];
    model
        .files
        .output_control
        .set_from(1, vec![StepOutput { step: 6, save_budget: true, ..StepOutput::default() }]);
    let wells = [withdrawal(at(2, 3), [1])];
    let observed = [
        head(at(1, 4), 2),
        observation(Quantity::StorageChange { zone: None, first_period: 1, last_period: 1 }),
    ];
    let [(whole, slopes), (thin, thin_slopes)] = [u64::MAX, 0].map(|bytes| {
        let options = Options { hydrograph_bytes: Some(bytes), ..Options::default() };
        let mut simulator = Simulator::new(&model, options).unwrap();
        let run = simulator.run(&wells, &[300.0], None, &mut go_on).unwrap();
        let slopes = simulator.derivatives(&run, &wells, &observed, &mut go_on).unwrap();
        (run, slopes)
    });
    // The end of each period, and in the last two the step that is saved and the one before it.
    assert_eq!((whole.hydrograph(at(1, 4)).len(), thin.hydrograph(at(1, 4)).len()), (71, 7));
    assert_eq!(
        (whole.simulation(), whole.state(1, 6), slopes),
        (thin.simulation(), thin.state(1, 6), thin_slopes)
    );
    assert_eq!(whole.cell_flows(1, 6), thin.cell_flows(1, 6));
    assert_near(thin.observe(&observed[1]).unwrap(), whole.observe(&observed[1]).unwrap(), 1e-12);
}

fn within(model: &FlowModel, memory_limit: u64) -> Result<(), Failure> {
    Simulator::new(&model.clone(), Options { memory_limit: Some(memory_limit), ..Options::default() })
        .map(drop)
}

#[test]
fn only_a_nonlinear_model_needs_room_for_every_step() {
    let daily = |kind| FlowModel {
        periods: vec![transient(3650.0, 3650, 1.0)],
        ..open(60, 60, vec![layer(kind, 0.0)])
    };
    assert_eq!(within(&daily(LayerKind::Confined), 20 << 20), Ok(()));
    assert!(
        matches!(within(&daily(LayerKind::Convertible), 20 << 20), Err(Failure::TooLarge { bytes }) if bytes > 200 << 20)
    );
}

#[test]
fn a_model_whose_solver_would_not_fit_is_refused_before_it_is_built() {
    // Its mesh alone would fit, and would take a minute to build and order in a test.
    let model = closed(4000, 4000, vec![layer(LayerKind::Confined, 0.0)]);
    assert!(matches!(within(&model, 6 << 30), Err(Failure::TooLarge { bytes }) if bytes > 9 << 30));
}
