//! FloPy reads what we write, and we read what it writes.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use gwm::formats::modflow::write_model;
use gwm::model::{
    ArealTarget, Cell, Field, FlowModel, Formulation, LayerKind, Schedule, Streams, Well, kind,
};
use serde_json::json;

use crate::python::python;
use crate::random;
use crate::support::Deck;

/// The values that the script reports of each package.
fn sample_values(model: &FlowModel) -> BTreeMap<&'static str, Vec<f64>> {
    fn column<T>(schedule: Option<&Schedule<Vec<T>>>, value: fn(&T) -> f64) -> Option<Vec<f64>> {
        schedule?.values().last().map(|rows| rows.iter().map(value).collect())
    }
    let (all, layer) = (&model.boundaries, model.aquifer.layers.last().unwrap());
    let cells = |field: &Field| field.iter(model.grid.cells_per_layer()).collect();
    let barriers: Vec<_> =
        model.aquifer.barriers.iter().map(|barrier| barrier.hydraulic_characteristic).collect();
    let properties = if model.aquifer.formulation == Formulation::BlockCentered { "BCF6" } else { "LPF" };
    let streams = match all.streams() {
        Some(Streams::Str(network)) => {
            let reaches = network.segments.list(usize::MAX).iter().flat_map(|segment| &segment.reaches);
            ("STR", Some(reaches.map(|reach| reach.conductance).collect()))
        }
        Some(Streams::Sfr(network)) => {
            ("SFR", Some(network.reaches.iter().flatten().map(|reach| reach.length).collect()))
        }
        None => ("", None),
    };
    let packages = [
        ("DIS", Some(cells(&layer.bottom))),
        ("BAS6", Some(cells(&layer.starting_head))),
        (properties, Some(cells(&layer.horizontal))),
        ("HFB6", (!barriers.is_empty()).then_some(barriers)),
        ("WEL", column(all.get::<kind::Wells>(), |well| well.rate)),
        ("RIV", column(all.get::<kind::Rivers>(), |river| river.bottom)),
        ("DRN", column(all.get::<kind::Drains>(), |drain| drain.elevation)),
        ("DRT", column(all.get::<kind::ReturnDrains>(), |drain| drain.conductance)),
        ("GHB", column(all.get::<kind::GeneralHeads>(), |boundary| boundary.head)),
        ("CHD", column(all.get::<kind::SpecifiedHeads>(), |head| head.end_head)),
        (
            "RCH",
            all.get::<kind::Recharge>()
                .and_then(|recharge| recharge.values().last())
                .map(|recharge| cells(&recharge.flux)),
        ),
        (
            "EVT",
            all.get::<kind::Evapotranspiration>()
                .and_then(|losses| losses.values().last())
                .map(|loss| cells(&loss.maximum_flux)),
        ),
        ("FHB", all.get::<kind::TimeSeries>().map(|series| series.times.clone())),
        ("PCG", Some(vec![model.head_closure.min(1e-7)])),
        streams,
    ];
    packages.into_iter().filter_map(|(name, values)| Some((name, values?))).collect()
}

#[test]
fn flopy_loads_what_we_write() {
    let scratch = tempfile::tempdir().unwrap();
    // FloPy looks for a specific yield in THICKSTRT's layers, where MODFLOW reads none.
    let is_loadable = |model: &FlowModel| {
        model.periods.iter().all(|period| period.steady)
            || model.aquifer.layers.iter().all(|layer| layer.kind != LayerKind::ConfinedAtStartingHead)
    };
    let models: Vec<_> = (0..24).map(random::model).filter(is_loadable).collect();
    let folders: Vec<_> = (0..models.len()).map(|index| scratch.path().join(index.to_string())).collect();
    for (model, folder) in models.iter().zip(&folders) {
        fs::create_dir(folder).unwrap();
        for (name, bytes) in write_model(model, "m", &[]).unwrap().files {
            fs::write(folder.join(name), bytes).unwrap();
        }
    }
    let loaded: Vec<BTreeMap<String, Vec<f64>>> = python("flopy_input.py", &json!({ "load": folders }));
    assert_eq!(loaded.len(), models.len());
    for (index, (ours, theirs)) in models.iter().map(sample_values).zip(loaded).enumerate() {
        assert!(ours.keys().eq(theirs.keys()), "model {index}: {:?}, {:?}", ours.keys(), theirs.keys());
        for ((name, ours), theirs) in ours.iter().zip(theirs.values()) {
            // FloPy holds single precision, and STR's columns hold five digits at the least.
            let tolerance = if *name == "STR" { 5e-5 } else { 1e-7 };
            let agree =
                ours.iter().zip(theirs).all(|(ours, theirs)| (ours - theirs).abs() <= tolerance * ours.abs());
            assert!(agree && ours.len() == theirs.len(), "model {index}, {name}: {ours:?}, {theirs:?}");
        }
    }
}

fn with_folder(deck: Deck, root: &Path, folder: &Path) -> Deck {
    fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).fold(deck, |deck, path| {
        if path.is_dir() {
            return with_folder(deck, root, &path);
        }
        deck.file(path.strip_prefix(root).unwrap().to_str().unwrap(), fs::read(&path).unwrap())
    })
}

#[test]
fn flopy_s_free_fixed_external_and_binary_decks_read_the_same() {
    let scratch = tempfile::tempdir().unwrap();
    let folders: Vec<String> = python("flopy_input.py", &json!({ "write": scratch.path() }));
    let read = |folder: &String| {
        let mut model = with_folder(Deck::empty(), folder.as_ref(), folder.as_ref()).model();
        model.files.carried.clear();
        model
    };
    let model = read(&folders[0]);
    assert_eq!(model.aquifer.layers[1].horizontal.at(35), 18.75);
    assert_eq!(
        model.boundaries.get::<kind::Wells>().unwrap().list(1),
        [Well { cell: Cell::new(1, 2, 11), rate: -12345.5 }]
    );
    assert_eq!(
        model.boundaries.get::<kind::Recharge>().unwrap().at(1).unwrap().target,
        ArealTarget::Layers(Field::Uniform(1))
    );
    assert_eq!(model.boundaries.streams().unwrap().reach_cells(1).len(), 2);
    assert_eq!((model.head_closure, folders.len()), (0.125, 5));
    for folder in &folders[1..] {
        assert_eq!(read(folder), model, "{folder}");
    }
}
