//! The drawing tools, their options and their hints.

use std::collections::BTreeMap;

use gwm::model::{AreaKind, Direction, Measure, Relation};

use super::{Paint, Setting, Shape};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Tool {
    Select,
    Paint(Paint),
    Stream,
    Well,
    Limit(LimitKind),
}

impl Tool {
    /// The numbers that the tool gives to what it draws.
    pub fn settings(self) -> Vec<Setting> {
        use Setting::*;
        match self {
            Self::Select | Self::Paint(Paint::Active) => vec![],
            Self::Paint(Paint::River) => vec![Stage, Conductance, BedDepth],
            Self::Paint(paint @ (Paint::Drain | Paint::GeneralHead)) => vec![Value(paint), Conductance],
            Self::Paint(paint @ Paint::Evapotranspiration) => vec![Value(paint), Surface, ExtinctionDepth],
            Self::Paint(paint) => vec![Value(paint)],
            Self::Stream => vec![Inflow, UpstreamStage, DownstreamStage, Conductance, BedDepth],
            Self::Well => vec![MaximumRate, Cost],
            Self::Limit(kind) if kind.is_arrow() => vec![Bound(kind)],
            Self::Limit(kind) => vec![Bound(kind), Spacing],
        }
    }

    /// Whether what the tool draws can differ between stress periods.
    pub fn is_timed(self) -> bool {
        match self {
            Self::Select | Self::Stream => false,
            Self::Paint(paint) => paint.is_timed(),
            Self::Well | Self::Limit(_) => true,
        }
    }

    pub(super) fn hint(self, options: &ToolOptions) -> String {
        let stroke = match options.shape {
            Shape::Brush => "Drag over cells",
            Shape::Line => "Drag a line",
            Shape::Rectangle => "Drag a rectangle",
        };
        let hint = match (self, options.erasing) {
            (Self::Select, _) => {
                "Click a well or limit to select it, drag to move it. Shift adds to the selection."
            }
            (Self::Paint(paint), true) => return format!("{stroke} to {}.", paint.erasure()),
            (Self::Paint(paint), false) => {
                return format!("{stroke} to paint. Hold Alt to {}.", paint.erasure());
            }
            (Self::Stream, true) => "Drag over reaches to remove them.",
            (Self::Stream, false) => "Drag downstream; end on a stream to join it. Shift draws straight.",
            (Self::Well, true) => "Click or drag over wells to delete them.",
            (Self::Well, false) => "Click to place a well. Drag one to move it; Alt-click deletes.",
            (Self::Limit(kind), true) if options.draws_area(kind) => {
                return format!("{stroke} to take cells out of such limits.");
            }
            (Self::Limit(kind), false) if options.draws_area(kind) => {
                let what = match kind {
                    _ if kind.is_arrow() => "keep flow inward across its edge",
                    LimitKind::Depletion => "limit its rivers and drains together",
                    _ => "hold one limit in every cell",
                };
                return format!("{stroke} to {what}. Shift adds to the selected limit; Alt takes cells out.");
            }
            (Self::Limit(LimitKind::Depletion), false) => {
                "Click a stream, a river or a drain, or drag along one."
            }
            (Self::Limit(_), true) => "Click or drag over limits to delete them.",
            (Self::Limit(kind), false) if kind.is_arrow() => {
                "Drag an arrow from the higher head to the lower."
            }
            (Self::Limit(kind), false) if kind.is_on_stream() => {
                "Click a stream reach, or drag along several."
            }
            (Self::Limit(_), false) => {
                "Click to place a limit, or drag for a row of them. Alt-click deletes."
            }
        };
        hint.to_owned()
    }
}

/// A [`Measure`] without its place.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum LimitKind {
    Head,
    /// It has no tool: a well is given one.
    WellLevel,
    Drawdown,
    HeadDifference,
    Gradient,
    Streamflow,
    Depletion,
    Leakage,
}

impl LimitKind {
    pub const ALL: [Self; 7] = [
        Self::Head,
        Self::Drawdown,
        Self::HeadDifference,
        Self::Gradient,
        Self::Streamflow,
        Self::Depletion,
        Self::Leakage,
    ];

    pub fn of(measure: &Measure) -> Self {
        match measure {
            Measure::Head { .. } | Measure::Area { kind: AreaKind::Head, .. } => Self::Head,
            Measure::WellHead { .. } => Self::WellLevel,
            Measure::Drawdown { .. } | Measure::Area { kind: AreaKind::Drawdown, .. } => Self::Drawdown,
            Measure::HeadDifference { .. } | Measure::Area { kind: AreaKind::InwardDifference, .. } => {
                Self::HeadDifference
            }
            Measure::Gradient { .. } | Measure::Area { kind: AreaKind::InwardGradient, .. } => Self::Gradient,
            Measure::Streamflow { .. } => Self::Streamflow,
            Measure::Depletion { .. } | Measure::BoundaryDepletion { .. } => Self::Depletion,
            Measure::Leakage { .. } => Self::Leakage,
        }
    }

    pub fn label(self) -> &'static str {
        match self {
            Self::Head => "Head",
            Self::WellLevel => "Level in well",
            Self::Drawdown => "Drawdown",
            Self::HeadDifference => "Difference",
            Self::Gradient => "Gradient",
            Self::Streamflow => "Streamflow",
            Self::Depletion => "Depletion",
            Self::Leakage => "Leakage",
        }
    }

    pub fn is_arrow(self) -> bool {
        matches!(self, Self::HeadDifference | Self::Gradient)
    }

    pub fn over_area(self) -> Option<AreaKind> {
        match self {
            Self::Head => Some(AreaKind::Head),
            Self::Drawdown => Some(AreaKind::Drawdown),
            Self::HeadDifference => Some(AreaKind::InwardDifference),
            Self::Gradient => Some(AreaKind::InwardGradient),
            _ => None,
        }
    }

    /// Whether one such limit can be on many cells.
    pub fn can_span(self) -> bool {
        self.over_area().is_some() || self == Self::Depletion
    }

    pub fn is_on_stream(self) -> bool {
        matches!(self, Self::Streamflow | Self::Depletion | Self::Leakage)
    }

    /// As [`spell_unit`](super::spell_unit) takes it.
    pub(super) fn dimension(self) -> &'static str {
        match self {
            Self::Head | Self::WellLevel | Self::Drawdown | Self::HeadDifference => "L",
            Self::Gradient => "L/L",
            Self::Streamflow | Self::Depletion | Self::Leakage => "L³/T",
        }
    }

    pub(super) fn name_prefix(self) -> &'static str {
        match self {
            Self::Head => "h",
            Self::WellLevel => "wl",
            Self::Drawdown => "dd",
            Self::HeadDifference => "df",
            Self::Gradient => "gr",
            Self::Streamflow => "sf",
            Self::Depletion => "sd",
            Self::Leakage => "lk",
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct ToolOptions {
    pub shape: Shape,
    /// The side of the brush and the width of the line, in cells.
    pub brush_size: usize,
    pub erasing: bool,
    /// The limit tool draws one limit over a shape, and not one at each point.
    pub over_area: bool,
    /// Draw in every stress period, and not only in the one shown.
    pub every_period: bool,
    /// The Wells table has a row for each variable of a well with a schedule.
    pub lists_variables: bool,
    pub direction: Direction,
    /// What was chosen or typed; all else follows from the model.
    pub relations: BTreeMap<LimitKind, Relation>,
    /// By setting and its label, which tells a transmissivity from a conductivity. The text may be unusable.
    pub(super) typed: BTreeMap<(Setting, &'static str), String>,
}

impl ToolOptions {
    pub fn draws_area(&self, kind: LimitKind) -> bool {
        self.over_area && kind.can_span()
    }

    /// Most areas are rectangles, so that is the shape to begin with.
    pub fn set_over_area(&mut self, over_area: bool) {
        if over_area && !self.over_area && self.shape == Shape::Brush {
            self.shape = Shape::Rectangle;
        }
        self.over_area = over_area;
    }

    pub fn relation(&self, kind: LimitKind) -> Relation {
        match self.relations.get(&kind) {
            _ if kind.is_arrow() => Relation::AtLeast,
            Some(&chosen) => chosen,
            None if kind == LimitKind::Streamflow => Relation::AtLeast,
            None => Relation::AtMost,
        }
    }
}

impl Default for ToolOptions {
    fn default() -> Self {
        Self {
            shape: Shape::default(),
            brush_size: 1,
            erasing: false,
            over_area: false,
            every_period: true,
            lists_variables: false,
            direction: Direction::Withdrawal,
            relations: BTreeMap::new(),
            typed: BTreeMap::new(),
        }
    }
}
