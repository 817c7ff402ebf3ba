//! From a name file to a flow model.

use std::collections::BTreeMap;

use super::deck::Deck;
use super::file_types::{Treatment, standard_name, treatment};
use super::lgr::Ties;
use super::parameters::Parameters;
use super::{NameEntry, NameFile, bas, bcf, dis, header, hfb, lpf, oc, package_file, solver, zone_mult};
use crate::formats::text::{Input, Record, Result, Shape, TextFile, base_name};
use crate::model::{
    Aquifer, Boundaries, CarriedFile, Damping, Diagnostic, FlowFiles, FlowModel, Instance, Severity,
};

/// Reads the flow packages, reporting to `input`. There is a model, not yet validated, unless
/// `input` has errors.
pub fn read_model(input: &mut Input, names: &NameFile) -> Option<FlowModel> {
    read_grid(input, names).map(|(model, _)| model)
}

/// The same, with what its files say of other grids.
pub(super) fn read_grid(input: &mut Input, names: &NameFile) -> Option<(FlowModel, Ties)> {
    if names.entries.is_empty() && input.has_errors() {
        return None;
    }
    let packages = Packages::open(input, names);
    let discretization = dis::read(input, packages.files.get("DIS")?);
    let dis::Discretization { mut grid, mut aquifer, time_unit, periods } = input.keep(discretization)?;
    grid.placement = header::read_placement(input, names, &grid);
    let mut deck = Deck {
        input,
        shape: Shape::of(&grid),
        layers: aquifer.layers.len(),
        periods,
        free: true,
        parameters: Parameters::default(),
        budget_units: Vec::new(),
        aquifer: None,
        ties: Ties::default(),
    };
    let mut files = FlowFiles::default();
    packages.read_aquifer(&mut deck, &mut aquifer, &mut files);
    let boundaries = packages.read_boundaries(&mut deck);
    if let Some(file) = packages.files.get("OC") {
        oc::read(&mut deck, file, names, &mut files);
    }
    files.listing = names.entry("LIST").map(|entry| base_name(&entry.path).into());
    files.cell_budget = deck.budget_units.iter().find_map(|&unit| names.output_name(unit));
    files.carried = packages.carried;
    let (head_closure, damping) = solver::read(&mut deck, packages.solver);
    // Without a water table it changes no answer, and the project keeps to version 1 of its file.
    let can_dry = aquifer.layers.iter().any(|layer| layer.kind.has_water_table());
    let damping = if can_dry { damping } else { Damping::NONE };
    if deck.input.has_errors() {
        return None;
    }
    deck.parameters.report_unused(deck.input);
    let mut model = FlowModel {
        grid,
        aquifer,
        time_unit,
        periods: deck.periods,
        boundaries,
        head_closure,
        damping,
        files,
        children: Vec::new(),
        parameters: deck.parameters.kept,
        parameter_arrays: deck.parameters.arrays,
    };
    model.fill_gaps();
    Some((model, deck.ties))
}

/// The files of a name file, all opened first so that every missing one is listed.
#[derive(Default)]
struct Packages {
    files: BTreeMap<String, TextFile>,
    solver: Option<(String, TextFile)>,
    carried: Vec<CarriedFile>,
}

impl Packages {
    fn open(input: &mut Input, names: &NameFile) -> Self {
        let mut packages = Self::default();
        for entry in &names.entries {
            let result = packages.add(input, entry);
            input.keep(result);
        }
        for entry in &names.kept {
            packages.carry(input, entry);
        }
        check_choice_of_packages(input, names);
        packages
    }

    fn add(&mut self, input: &mut Input, entry: &NameEntry) -> Result<()> {
        let file_type = standard_name(&entry.file_type);
        match treatment(file_type) {
            Treatment::Read => {
                let file = entry.open(input)?;
                refuse_hdf5(&file)?;
                refuse_blocks(file_type, &file)?;
                if self.files.insert(file_type.into(), file).is_some() {
                    return Err(entry.record.error(format!("{file_type} is listed twice: keep one line")));
                }
            }
            Treatment::Solver => {
                let file = entry.open(input)?;
                if !solver::is_ours(&file) {
                    self.carried.push(CarriedFile { file_type: file_type.into(), text: file.text().into() });
                }
                self.solver.get_or_insert((file_type.into(), file));
            }
            Treatment::Skipped => {
                let message = format!("{file_type} is skipped: it does not change heads");
                input.report(Diagnostic::new(Severity::Note, message).at(entry.source()));
                self.carry(input, entry);
            }
            Treatment::Elsewhere => {}
            Treatment::Refused(subject, advice) => {
                return Err(entry
                    .record
                    .error(format!("{file_type} ({subject}) is not supported: {advice}")));
            }
            Treatment::Unknown => {
                return Err(entry.record.error(format!(
                    "expected a file type of MODFLOW-2000 or MODFLOW-2005, found `{file_type}`: \
                     correct it, or remove the line if the file does not change heads"
                )));
            }
        }
        Ok(())
    }

    /// Keeps a file for export if it is there. Nothing depends on it, so it is never missed.
    fn carry(&mut self, input: &mut Input, entry: &NameEntry) {
        if let Some(Ok(file)) = input.locate(&entry.path).map(|path| input.open_path(&path)) {
            self.carried.push(CarriedFile { file_type: entry.file_type.clone(), text: file.text().into() });
        }
    }

    /// What `reader` makes of a package, if the deck has it and it can be read.
    fn read<T>(
        &self,
        deck: &mut Deck,
        file_type: &str,
        reader: impl FnOnce(&mut Deck, &TextFile) -> Result<T>,
    ) -> Option<T> {
        let result = reader(deck, self.files.get(file_type)?);
        deck.input.keep(result)
    }

    fn read_aquifer(&self, deck: &mut Deck, aquifer: &mut Aquifer, files: &mut FlowFiles) {
        self.read(deck, "BAS6", |deck, file| bas::read(deck, file, &mut aquifer.layers, files));
        self.read(deck, "ZONE", zone_mult::read_zones);
        self.read(deck, "MULT", zone_mult::read_multipliers);
        self.read(deck, "SEN", |deck, file| deck.parameters.read_sen(file));
        self.read(deck, "PVAL", |deck, file| deck.parameters.read_pval(file));
        let block_centered = self.read(deck, "BCF6", |deck, file| bcf::read(deck, file, aquifer));
        files.dry_head =
            self.read(deck, "LPF", |deck, file| lpf::read(deck, file, aquifer)).or(block_centered);
        deck.aquifer = Some(aquifer.clone());
        aquifer.barriers = self.read(deck, "HFB6", hfb::read).unwrap_or_default();
        aquifer.fill_gaps(deck.shape.len());
        deck.aquifer = Some(aquifer.clone());
    }

    fn read_boundaries(&self, deck: &mut Deck) -> Boundaries {
        let mut boundaries = Boundaries::default();
        for (file_type, reader) in package_file::readers() {
            if let Some(package) =
                self.read(deck, file_type, |deck, file| reader(deck, file_type, file)).flatten()
            {
                boundaries.add(Instance { name: String::new(), package });
            }
        }
        boundaries
    }
}

/// GMS's own form of a deck has lines that point into an HDF5 file, in place of arrays and lists.
fn refuse_hdf5(file: &TextFile) -> Result<()> {
    if !file.text().contains("HDF5") {
        return Ok(());
    }
    let copy = TextFile::new(file.name(), file.text());
    let points_away =
        |record: &Record| ["HDF5", "GMS_HDF5"].iter().any(|word| record.rest().starts_with(word));
    std::iter::from_fn(|| copy.next_record()).find(points_away).map_or(Ok(()), |record| {
        Err(record.error("GMS's HDF5 form is not supported: have GMS export the model as native text"))
    })
}

/// MODFLOW-OWHM and MODFLOW-NWT start a package with blocks of options, which may change how the rest is read.
fn refuse_blocks(file_type: &str, file: &TextFile) -> Result<()> {
    const SEARCHED_BYTES: usize = 8 << 10;
    let start = TextFile::new(file.name(), &file.text()[..file.text().floor_char_boundary(SEARCHED_BYTES)]);
    let mut opening = None;
    // SFR's reader knows its own block.
    while let Some(mut record) = start.next_record().filter(|_| file_type != "SFR") {
        if record.take_keyword("BEGIN") {
            opening.get_or_insert((record, "MODFLOW-OWHM or MODFLOW 6"));
        } else if record.take_keyword("OPTIONS") {
            opening.get_or_insert((record, "MODFLOW-NWT or MODFLOW-OWHM"));
        } else if let Some((first, dialect)) = opening.as_ref().filter(|_| record.take_keyword("END")) {
            return Err(first.error(format!(
                "this block is input for {dialect}, which is not supported: remove it down to its END line, and \
                 write the file as MODFLOW-2005 reads it"
            )));
        }
    }
    Ok(())
}

fn check_choice_of_packages(input: &mut Input, names: &NameFile) {
    let lists =
        |file_type: &&str| names.entries.iter().any(|entry| standard_name(&entry.file_type) == *file_type);
    // A type that is refused by name stands in for the one that is then absent.
    let required: [(&str, &[&str]); 3] = [
        ("DIS", &["DIS", "DISU", "BAS"]),
        ("BAS6", &["BAS6", "BAS"]),
        ("BCF6 or LPF", &["BCF6", "LPF", "HUF2", "HUF", "UPW"]),
    ];
    for (wanted, file_types) in required {
        if !file_types.iter().any(lists) {
            input.report(names.file.error(format!("expected a {wanted} line in the name file, found none")));
        }
    }
    for pair @ [first, second] in [["BCF6", "LPF"], ["STR", "SFR"]] {
        if pair.iter().all(lists) {
            input.report(names.file.error(format!("{first} and {second} cannot be used together: keep one")));
        }
    }
}
