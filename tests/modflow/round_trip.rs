//! What is written reads back as it was.

use gwm::formats::modflow::write_model;
use gwm::model::{ArealTarget, Field, FlowModel, Recharge, kind};
use proptest::prelude::*;

use crate::random;
use crate::support::{Deck, seeded};

fn written(model: &FlowModel) -> Deck {
    Deck(write_model(model, "m", &[]).unwrap())
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn write_then_read_is_the_identity(seed: u64) {
        let model = random::model(seed);
        prop_assert_eq!(model.validate().into_iter().find(|found| found.is_error()), None);
        prop_assert_eq!(written(&model).model(), model);
    }
}

#[test]
fn recharge_that_starts_late_is_written_as_zero_before() {
    let mut model = Deck::new().model();
    let recharge = Recharge { flux: Field::Uniform(0.01), target: ArealTarget::HighestActive };
    model.boundaries.get_or_add(kind::Recharge::default).set_from(1, recharge.clone());
    let read = written(&model).model().boundaries.get::<kind::Recharge>().unwrap().clone();
    assert_eq!((&read.at(0).unwrap().flux, read.at(1)), (&Field::Uniform(0.0), Some(&recharge)));
    model
        .boundaries
        .get_or_add(kind::Recharge::default)
        .set_from(0, Recharge { target: ArealTarget::TopLayer, ..recharge });
    assert!(write_model(&model, "m", &[]).unwrap_err()[0].message.contains("MODFLOW cannot hold"));
}

#[test]
fn outputs_never_take_an_input_s_name_or_leave_the_folder() {
    let mut model = Deck::new().model();
    model.files.listing = Some("M.DIS".into());
    model.files.heads = Some("../../my heads\nWEL 40 x".into());
    model.files.cell_budget = Some("m.gwm".into());
    let files = Deck(write_model(&model, "m", &["GWM 70 m.gwm".into()]).unwrap()).model().files;
    assert_eq!(
        [files.listing, files.heads, files.cell_budget],
        ["m.lst", "my_heads_WEL_40_x", "m.cbc"].map(|name| Some(name.into()))
    );
}
