//! Painting properties and boundaries on a region of one layer.

use std::collections::HashSet;
use std::ops::Range;

use gwm::model::{
    ArealTarget, Boundaries, Cell, CellStatus, Drain, Entry, Evapotranspiration, Field, FlowModel,
    Formulation, GeneralHead, Listed, OfKind, Recharge, River, Schedule, Well, kind,
};

use super::draft::Draft;
use super::setting::Pen;
use super::shape::Region;
use super::{Checked, Setting, Tool, spell_unit};
use crate::wording;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Paint {
    Active,
    /// Or transmissivity, where the layer takes that.
    Conductivity,
    Vertical,
    Storage,
    SpecificYield,
    Top,
    Bottom,
    StartingHead,
    Recharge,
    ConstantHead,
    River,
    Drain,
    GeneralHead,
    Evapotranspiration,
    FixedWell,
}

impl Paint {
    pub fn label(self, flow: &FlowModel, layer: usize) -> &'static str {
        self.describe(flow, layer).0
    }

    /// The unit of the main value.
    pub fn unit(self, flow: &FlowModel, layer: usize) -> String {
        spell_unit(self.describe(flow, layer).1, flow)
    }

    fn describe(self, flow: &FlowModel, layer: usize) -> (&'static str, &'static str) {
        let aquifer = &flow.aquifer;
        let per_thickness = matches!(aquifer.formulation, Formulation::LayerProperty(options) if !options.storage_coefficient);
        match self {
            Self::Active => ("Active cells", ""),
            Self::Conductivity if aquifer.takes_transmissivity(layer) => ("Transmissivity", "L²/T"),
            Self::Conductivity => ("Conductivity", "L/T"),
            Self::Vertical if aquifer.formulation == Formulation::BlockCentered => ("Leakance", "1/T"),
            Self::Vertical if aquifer.layers[layer].vertical_is_ratio => ("Vertical ratio", ""),
            Self::Vertical => ("Vertical K", "L/T"),
            Self::Storage if per_thickness => ("Specific storage", "1/L"),
            Self::Storage => ("Storage", ""),
            Self::SpecificYield => ("Specific yield", ""),
            Self::Top => ("Top", "L"),
            Self::Bottom => ("Bottom", "L"),
            Self::StartingHead => ("Starting head", "L"),
            Self::Recharge => ("Recharge", "L/T"),
            Self::ConstantHead => ("Constant head", "L"),
            Self::River => ("River", "L"),
            Self::Drain => ("Drain", "L"),
            Self::GeneralHead => ("General head", "L"),
            Self::Evapotranspiration => ("Evapotranspiration", "L/T"),
            Self::FixedWell => ("Fixed well", "L³/T"),
        }
    }

    /// The values that this paints, unless they are a list of cells or absent.
    pub fn field(self, flow: &FlowModel, layer: usize, period: usize) -> Option<&Field> {
        let (properties, boundaries) = (&flow.aquifer.layers[layer], &flow.boundaries);
        match self {
            Self::Conductivity => Some(&properties.horizontal),
            Self::Vertical => Some(&properties.vertical),
            Self::Storage => Some(&properties.storage),
            Self::SpecificYield => Some(&properties.specific_yield),
            Self::Top => Some(flow.aquifer.layer_top(layer)),
            Self::Bottom => Some(&properties.bottom),
            Self::StartingHead => Some(&properties.starting_head),
            Self::Recharge => boundaries.get::<kind::Recharge>()?.at(period).map(|recharge| &recharge.flux),
            Self::Evapotranspiration => {
                boundaries.get::<kind::Evapotranspiration>()?.at(period).map(|loss| &loss.maximum_flux)
            }
            _ => None,
        }
    }

    pub(super) fn is_timed(self) -> bool {
        use Paint::*;
        matches!(self, Recharge | River | Drain | GeneralHead | Evapotranspiration | FixedWell)
    }

    /// What erasing does, to follow "to".
    pub(super) fn erasure(self) -> &'static str {
        match self {
            Self::Active => "make cells inactive",
            _ if self == Self::ConstantHead || self.is_timed() => "erase",
            _ => "restore the layer's commonest value",
        }
    }
}

/// The most frequent value, judged from a sample of a large layer.
pub(super) fn commonest(field: &Field) -> f64 {
    const SAMPLE: usize = 5000;
    let Field::Cells(values) = field else { return field.at(0) };
    let mut sample: Vec<f64> = values.iter().step_by(values.len() / SAMPLE + 1).copied().collect();
    sample.sort_unstable_by(f64::total_cmp);
    sample.chunk_by(|a, b| a == b).max_by_key(|run| run.len()).map_or(0.0, |run| run[0])
}

/// The value of a setting at a place of one grid, where it is not the pen's.
pub(super) type Varying<'a> = &'a dyn Fn(Setting, usize) -> Option<f64>;

impl Draft {
    /// Paints each grid that can take it, and is refused if none can.
    pub(super) fn paint(&mut self, paint: Paint, regions: &[Region], pen: &Pen) -> Checked {
        self.paint_varying(paint, regions, pen, &|_, _, _| None)
    }

    /// `varying` is also given the region.
    pub(super) fn paint_varying(
        &mut self,
        paint: Paint,
        regions: &[Region],
        pen: &Pen,
        varying: &dyn Fn(&Region, Setting, usize) -> Option<f64>,
    ) -> Checked {
        let (flow, mut refusals) = (self.project.flow.clone(), Vec::new());
        for region in regions {
            let own_pen = pen.for_layer(region.layer, Tool::Paint(paint), &flow);
            let painted = self.on_grid(region.model, |draft| {
                let (shown, own) = (paint.label(&flow, pen.layer), paint.label(draft.flow(), region.layer));
                if shown != own {
                    let grid = region.model + 1;
                    return Err(format!(
                        "Grid {grid} is not painted: it takes “{own}” here, and not “{shown}”."
                    ));
                }
                draft.paint_region(paint, region, &own_pen, &|setting, place| varying(region, setting, place))
            });
            refusals.extend(painted.err());
        }
        if refusals.len() == regions.len() {
            return refusals.into_iter().next().map_or(Ok(()), Err);
        }
        refusals.into_iter().for_each(|refusal| self.remark(refusal));
        Ok(())
    }

    fn paint_region(&mut self, paint: Paint, region: &Region, pen: &Pen, varying: Varying) -> Checked {
        let erasing = pen.options.erasing;
        let usual = pen.value(Setting::Value(paint), self.flow());
        let value = |place| varying(Setting::Value(paint), place).unwrap_or(usual);
        let flow = self.flow_mut();
        let (above, rest) = flow.aquifer.layers.split_at_mut(region.layer);
        let layer = &mut rest[0];
        let field = match paint {
            Paint::Active | Paint::ConstantHead => {
                let lost = paint_status(flow, paint, region, erasing, &value);
                if lost > 0 {
                    self.remark(format!(
                        "Removed, in the painted cells: {}.",
                        wording::count(lost, "time-varying head")
                    ));
                }
                return Ok(());
            }
            Paint::Recharge | Paint::Evapotranspiration => {
                paint_areal(flow, paint, region, pen, &|place| if erasing { 0.0 } else { value(place) });
                return Ok(());
            }
            Paint::River | Paint::Drain | Paint::GeneralHead | Paint::FixedWell => {
                return paint_listed(flow, paint, region, pen, varying);
            }
            Paint::Conductivity => &mut layer.horizontal,
            Paint::Vertical => &mut layer.vertical,
            Paint::Storage => &mut layer.storage,
            Paint::SpecificYield => &mut layer.specific_yield,
            Paint::Bottom => &mut layer.bottom,
            Paint::Top => match above.last_mut() {
                Some(above) => above.confining_bed.as_mut().map_or(&mut above.bottom, |bed| &mut bed.bottom),
                None => &mut flow.aquifer.top,
            },
            Paint::StartingHead => {
                // The same array holds the constant heads, which have their own tool.
                let restored = erasing.then(|| commonest(&layer.starting_head));
                let is_fixed = |index| layer.status.at(index) == CellStatus::ConstantHead;
                repaint(&mut layer.starting_head, region, |index, old| {
                    if is_fixed(index) { old } else { restored.unwrap_or_else(|| value(index)) }
                });
                return Ok(());
            }
        };
        let restored = erasing.then(|| commonest(field));
        repaint(field, region, |index, _| restored.unwrap_or_else(|| value(index)));
        Ok(())
    }
}

fn repaint<T: Copy + PartialEq>(field: &mut Field<T>, region: &Region, new_value: impl Fn(usize, T) -> T) {
    let mut values = field.to_cells(region.plan_size());
    for index in region.plan_indices() {
        values[index] = new_value(index, values[index]);
    }
    *field = Field::from_cells(values);
}

/// Returns how many cells lose their CHD entries.
fn paint_status(
    flow: &mut FlowModel,
    paint: Paint,
    region: &Region,
    erasing: bool,
    head: &dyn Fn(usize) -> f64,
) -> usize {
    let layer = &mut flow.aquifer.layers[region.layer];
    repaint(&mut layer.status, region, |_, old| match (paint, erasing, old) {
        (Paint::Active, true, _) => CellStatus::Inactive,
        (Paint::ConstantHead, false, _) => CellStatus::ConstantHead,
        (Paint::Active, false, CellStatus::Inactive)
        | (Paint::ConstantHead, true, CellStatus::ConstantHead) => CellStatus::Active,
        _ => old,
    });
    if paint == Paint::ConstantHead && !erasing {
        repaint(&mut layer.starting_head, region, |index, _| head(index));
    }
    let mut lost = HashSet::new();
    if paint == Paint::ConstantHead || erasing {
        // Left in place, a CHD entry would override what was just painted.
        for list in
            flow.boundaries.get_mut::<kind::SpecifiedHeads>().into_iter().flat_map(Schedule::values_mut)
        {
            lost.extend(list.extract_if(.., |entry| region.contains(entry.cell)).map(|entry| entry.cell));
        }
    }
    lost.len()
}

fn paint_areal(flow: &mut FlowModel, paint: Paint, region: &Region, pen: &Pen, flux: &dyn Fn(usize) -> f64) {
    let (none, count) = (Field::Uniform(0.0), flow.periods.len());
    if paint == Paint::Recharge {
        let schedule = flow.boundaries.get_or_add(kind::Recharge::default);
        let target =
            schedule.values().next().map_or(ArealTarget::HighestActive, |first| first.target.clone());
        let blank = Recharge { flux: none.clone(), target };
        let change = |recharge: &mut Recharge| repaint(&mut recharge.flux, region, |index, _| flux(index));
        return reschedule(schedule, &pen.periods, count, blank, change, |recharge| recharge.flux == none);
    }
    let [surface, depth] =
        [Setting::Surface, Setting::ExtinctionDepth].map(|setting| pen.value(setting, flow));
    let schedule = flow.boundaries.get_or_add(kind::Evapotranspiration::default);
    let blank = Evapotranspiration {
        surface: Field::Uniform(surface),
        maximum_flux: none.clone(),
        extinction_depth: Field::Uniform(depth),
        target: schedule.values().next().map(|first| first.target.clone()).unwrap_or_default(),
        curve: Vec::new(),
    };
    let change = |loss: &mut Evapotranspiration| {
        repaint(&mut loss.maximum_flux, region, |index, _| flux(index));
        if !pen.options.erasing {
            repaint(&mut loss.surface, region, |_, _| surface);
            repaint(&mut loss.extinction_depth, region, |_, _| depth);
        }
    };
    reschedule(schedule, &pen.periods, count, blank, change, |loss| loss.maximum_flux == none);
}

fn paint_listed(flow: &mut FlowModel, paint: Paint, region: &Region, pen: &Pen, varying: Varying) -> Checked {
    let erasing = pen.options.erasing;
    let cells: Vec<Cell> =
        region.cells().filter(|&cell| !erasing && flow.status(cell) == CellStatus::Active).collect();
    if cells.is_empty() && !erasing {
        return Err("A boundary acts only in active cells whose head is not constant.".to_owned());
    }
    let settings = [Setting::Value(paint), Setting::Stage, Setting::Conductance, Setting::BedDepth];
    let usual = settings.map(|setting| (setting, pen.value(setting, flow)));
    let values = |cell| usual.map(|(setting, usual)| varying(setting, region.place(cell)).unwrap_or(usual));
    let patch = Patch { region, cells, periods: &pen.periods, period_count: flow.periods.len() };
    let boundaries = &mut flow.boundaries;
    match paint {
        Paint::River => patch.apply(boundaries, |cell| {
            let [_, stage, conductance, depth] = values(cell);
            River { cell, stage, conductance, bottom: stage - depth }
        }),
        Paint::Drain => patch.apply(boundaries, |cell| {
            let [elevation, _, conductance, _] = values(cell);
            Drain { cell, elevation, conductance, tag: None }
        }),
        Paint::GeneralHead => patch.apply(boundaries, |cell| {
            let [head, _, conductance, _] = values(cell);
            GeneralHead { cell, head, conductance }
        }),
        _ => patch.apply(boundaries, |cell| Well { cell, rate: values(cell)[0] }),
    }
    Ok(())
}

/// Replaces the entries of a list in `region` by new ones in `cells`.
struct Patch<'a> {
    region: &'a Region<'a>,
    cells: Vec<Cell>,
    periods: &'a Range<usize>,
    period_count: usize,
}

impl Patch<'_> {
    fn apply<T: Entry + Clone + PartialEq>(&self, boundaries: &mut Boundaries, entry_at: impl Fn(Cell) -> T)
    where
        Listed<T>: OfKind,
    {
        let schedule = boundaries.get_or_add(Listed::default);
        let change = |list: &mut Vec<T>| {
            list.retain(|entry| !self.region.contains(entry.cell()));
            list.extend(self.cells.iter().map(|&cell| entry_at(cell)));
        };
        reschedule(schedule, self.periods, self.period_count, Vec::new(), change, Vec::is_empty);
    }
}

/// Applies `change` to what holds in `periods` and leaves the other periods as they were.
fn reschedule<T: Clone + PartialEq>(
    schedule: &mut Schedule<T>,
    periods: &Range<usize>,
    period_count: usize,
    blank: T,
    change: impl Fn(&mut T),
    is_blank: impl Fn(&T) -> bool,
) {
    for edge in [0, periods.start, periods.end].into_iter().filter(|&edge| edge < period_count) {
        schedule.set_from(edge, schedule.at(edge).unwrap_or(&blank).clone());
    }
    for entry in schedule.changes.iter_mut().filter(|entry| periods.contains(&entry.from_period)) {
        change(&mut entry.value);
    }
    schedule.changes.dedup_by(|later, earlier| later.value == earlier.value);
    if schedule.values().all(is_blank) {
        schedule.changes.clear();
    }
}
