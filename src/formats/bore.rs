//! The lines that describe a bore, which MNW2 and GWM's DECVAR share.

use super::text::{Record, Result, TextFile, format_number};
use crate::model::{Bore, Cell, FlowModel, MAX_CELLS, OpenCell, Openings, Screen, WellLoss};

/// Each LOSSTYPE, with numbers of no meaning.
const LOSSES: [WellLoss; 5] = [
    WellLoss::None,
    WellLoss::Thiem { radius: 0.0 },
    WellLoss::Skin { radius: 0.0, skin_radius: 0.0, skin_conductivity: 0.0 },
    WellLoss::General { radius: 0.0, linear: 0.0, nonlinear: 0.0, power: 0.0 },
    WellLoss::Specified { conductance: 0.0 },
];

/// What is known of a bore before its losses and openings are read.
pub(super) struct Heading {
    pub name: String,
    /// Negative if it counts screens.
    pub count: i64,
    pub kind: WellLoss,
    pub partial_penetration: bool,
}

/// WELLID and NNODES. MODFLOW makes capitals of the name, and keeps 20 of them.
pub(super) fn read_name_and_count(record: &mut Record) -> Result<(String, i64)> {
    const COUNT: &str = "the number of cells, or minus the number of screens (NNODES)";
    let name = read_name(record)?;
    match record.integer_in(COUNT, -(MAX_CELLS as i64)..=MAX_CELLS as i64)? {
        0 => Err(record.expected(COUNT)),
        count => Ok((name, count)),
    }
}

pub(super) fn read_name(record: &mut Record) -> Result<String> {
    let name = record.word("the name of a multi-node well (WELLID)")?;
    Ok(name[..name.floor_char_boundary(20)].trim_end().to_owned())
}

pub(super) fn read_loss_type(record: &mut Record) -> Result<WellLoss> {
    let word = record.next_word().unwrap_or_default();
    let found = LOSSES.into_iter().find(|loss| loss.keyword().eq_ignore_ascii_case(&word));
    found.ok_or_else(|| record.expected("a loss type (NONE, THIEM, SKIN, GENERAL or SPECIFYcwc)"))
}

/// The line of losses, and a line for each opening. `cell_in` reads a row and column, and a layer unless it has one.
pub(super) fn read_openings(
    file: &TextFile,
    Heading { name, count, kind, partial_penetration }: Heading,
    cell_in: &dyn Fn(Option<usize>, &mut Record) -> Result<Cell>,
) -> Result<Bore> {
    let mut common = Vec::new();
    if kind != WellLoss::None {
        let mut record = file.record(&format!("the losses of well `{name}`"))?;
        for (what, _) in kind.values() {
            let value = record.real(&format!("{what}, or a negative number if each opening has its own"))?;
            // A conductance of 0 also leaves it to the openings.
            common.push((what, Some(value).filter(|&value| value > 0.0 || (value == 0.0 && what != "CWC"))));
        }
    }
    let read_loss = |record: &mut Record| -> Result<WellLoss> {
        let values = common.iter().map(|&(what, value)| value.map_or_else(|| record.real(what), Ok));
        Ok(with_values(kind, &values.collect::<Result<Vec<_>>>()?))
    };
    let total = count.unsigned_abs() as usize;
    let (mut cells, mut screens, mut site) = (Vec::new(), Vec::new(), None);
    for number in 1..=total {
        let mut record = file.counted(&format!("well `{name}`'s opening"), number, total)?;
        if count > 0 {
            let (cell, loss) = (cell_in(None, &mut record)?, read_loss(&mut record)?);
            let penetration =
                if partial_penetration { record.real("the screened share of the cell (PP)")? } else { 1.0 };
            cells.push(OpenCell { cell, loss, penetration });
        } else {
            let (top, bottom) =
                (record.real("the screen's top (Ztop)")?, record.real("the screen's bottom (Zbotm)")?);
            let cell = cell_in(Some(0), &mut record)?;
            if *site.get_or_insert(cell) != cell {
                return Err(record.error(
                    "a well's screens must all have one row and column; to let it slant, list its cells (NNODES above 0)",
                ));
            }
            screens.push(Screen { top, bottom, loss: read_loss(&mut record)? });
        }
    }
    let openings = site.map_or(Openings::Cells(cells), |site| Openings::Screens { site, screens });
    Ok(Bore { name, openings, partial_penetration })
}

fn with_values(kind: WellLoss, values: &[f64]) -> WellLoss {
    match (kind, values) {
        (WellLoss::Thiem { .. }, &[radius]) => WellLoss::Thiem { radius },
        (WellLoss::Specified { .. }, &[conductance]) => WellLoss::Specified { conductance },
        (_, &[radius, skin_radius, skin_conductivity]) => {
            WellLoss::Skin { radius, skin_radius, skin_conductivity }
        }
        (_, &[radius, linear, nonlinear, power]) => WellLoss::General { radius, linear, nonlinear, power },
        _ => WellLoss::None,
    }
}

/// As Fortran's list-directed input needs it.
pub(super) fn quoted_name(name: &str) -> String {
    let is_plain = |character: char| character.is_alphanumeric() || "_-.+".contains(character);
    if name.chars().all(is_plain) { name.to_owned() } else { format!("'{name}'") }
}

pub(super) fn name_and_count(bore: &Bore) -> String {
    let sign = if matches!(bore.openings, Openings::Screens { .. }) { "-" } else { "" };
    format!("{} {sign}{}", quoted_name(&bore.name), bore.losses().len())
}

/// The lines that [`read_openings`] reads, of a valid bore.
pub(super) fn opening_lines(bore: &Bore) -> Vec<String> {
    let place = |cell: Cell| format!("{} {}", cell.row() + 1, cell.column() + 1);
    let losses: Vec<_> = bore.losses().into_iter().map(WellLoss::values).collect();
    let is_common = |which: usize| {
        losses.iter().all(|values| values[which] == losses[0][which]) && losses[0][which].1 > 0.0
    };
    let common = (0..losses[0].len())
        .map(|which| if is_common(which) { format_number(losses[0][which].1) } else { "-1".into() });
    let own = |opening: usize| -> String {
        let values = losses[opening].iter().enumerate().filter(|&(which, _)| !is_common(which));
        values.map(|(_, &(_, value))| format!(" {}", format_number(value))).collect()
    };
    let mut lines: Vec<_> =
        Some(common.collect::<Vec<_>>().join(" ")).into_iter().filter(|line| !line.is_empty()).collect();
    match &bore.openings {
        Openings::Cells(cells) => lines.extend(cells.iter().enumerate().map(|(number, open)| {
            let share = bore.partial_penetration.then(|| format!(" {}", format_number(open.penetration)));
            format!(
                "{} {}{}{}",
                open.cell.layer + 1,
                place(open.cell),
                own(number),
                share.unwrap_or_default()
            )
        })),
        Openings::Screens { site, screens } => {
            lines.extend(screens.iter().enumerate().map(|(number, screen)| {
                format!(
                    "{} {} {}{}",
                    format_number(screen.top),
                    format_number(screen.bottom),
                    place(*site),
                    own(number)
                )
            }))
        }
    }
    lines
}

/// The room that MODFLOW needs for it, as nodes or as screens.
pub(super) fn most_nodes(bore: &Bore, model: &FlowModel) -> usize {
    match &bore.openings {
        Openings::Cells(cells) => cells.len(),
        Openings::Screens { screens, .. } => screens.len().max(model.layers()),
    }
}
