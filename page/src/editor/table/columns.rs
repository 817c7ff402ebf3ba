//! The tables, their columns and their rows.

use gwm::model::{Item, Project};

use super::{Row, method};
use crate::editor::{Knob, spell_unit};
use crate::wording::Unit;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Attribute {
    Name,
    Kind,
    Number(Knob),
    Unit,
    Grid,
    Layer,
    Row,
    Column,
    /// The number of a polygon.
    Cell,
    /// The easting and northing of the cell's centre.
    X,
    Y,
    LowerGrid,
    LowerLayer,
    LowerRow,
    LowerColumn,
    LowerCell,
    Distance,
    Segment,
    Reach,
    Periods,
    Relation,
    Locked,
    /// The cost of the binary variable that switches this well alone.
    BuildCost,
    Available,
    ReferenceRate,
    BaseRate,
    /// Of a well that has several.
    Cells,
    /// Of a well's bore.
    Radius,
    Screens,
    /// Whose water level is measured.
    Well,
    Members,
    Terms,
    /// Which kind of variable a row of the objective is.
    Role,
    Weight,
    /// Of a parameter of the method.
    Value,
    Keyword,
    Description,
    /// The column of the Schedule at this place.
    Slot(usize),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Column {
    pub attribute: Attribute,
    pub heading: &'static str,
    /// GWM's name for it.
    pub keyword: &'static str,
    /// As [`spell_unit`] takes it.
    pub dimension: &'static str,
    /// What to type, where that is not plain.
    pub help: &'static str,
    /// In rem.
    pub width: f64,
}

const RATE: &str = "L³/T";

const fn column(attribute: Attribute, heading: &'static str, keyword: &'static str, width: f64) -> Column {
    Column { attribute, heading, keyword, dimension: "", help: "", width }
}

impl Column {
    const fn rate(self) -> Self {
        Self { dimension: RATE, ..self }
    }

    const fn help(self, help: &'static str) -> Self {
        Self { help, ..self }
    }

    /// What its heading names. Empty if it has no unit, or each row has its own.
    pub fn unit(&self, project: &Project) -> Unit {
        match self.keyword {
            "FVOBJC" => Unit::cost(project, Item::FlowVariable(0)),
            _ => Unit::spelled(project, &spell_unit(self.dimension, &project.flow)),
        }
    }

    pub(super) fn holds_rates(&self) -> bool {
        self.dimension == RATE
    }

    pub fn is_numeric(&self) -> bool {
        use Attribute::*;
        !matches!(
            self.attribute,
            Name | Kind
                | Unit
                | Periods
                | Relation
                | Locked
                | Available
                | Cells
                | Screens
                | Well
                | Members
                | Terms
                | Role
                | Value
                | Keyword
                | Description
        )
    }
}

const fn name(keyword: &'static str) -> Column {
    column(Attribute::Name, "Name", keyword, 6.75)
}

const fn periods(keyword: &'static str) -> Column {
    column(Attribute::Periods, "Periods", keyword, 5.5).help("A list such as 1-4, 7, or all.")
}

const fn cost(keyword: &'static str) -> Column {
    column(Attribute::Number(Knob::Cost), "Unit cost", keyword, 5.75)
        .help("Its coefficient in the objective, before weighting by time.")
}

const fn minimum(keyword: &'static str) -> Column {
    column(Attribute::Number(Knob::Minimum), "Minimum", keyword, 6.25)
        .help("It holds only with a binary variable.")
}

const fn maximum(keyword: &'static str) -> Column {
    column(Attribute::Number(Knob::Maximum), "Maximum", keyword, 6.25)
}

const fn bound(keyword: &'static str) -> Column {
    column(Attribute::Number(Knob::Bound), "Limit", keyword, 6.5)
}

const GRID: Column =
    column(Attribute::Grid, "Grid", "", 3.75).help("1 is the parent. Or type a refined grid's name.");
const LAYER: Column = column(Attribute::Layer, "Layer", "LAY", 3.75);
const ROW: Column = column(Attribute::Row, "Row", "ROW", 3.75);
const COLUMN: Column = column(Attribute::Column, "Column", "COL", 4.5);
const CELL: Column = column(Attribute::Cell, "Cell", "", 4.5);
const X: Column = column(Attribute::X, "X", "", 6.25).help(POSITION_HELP);
const Y: Column = column(Attribute::Y, "Y", "", 6.75).help(POSITION_HELP);
const POSITION_HELP: &str =
    "Of the cell's centre. Type or paste a position to move to the cell that holds it.";
const SEGMENT: Column = column(Attribute::Segment, "Segment", "SEG", 5.0);
const REACH: Column = column(Attribute::Reach, "Reach", "REACH", 4.5);
const PERIOD: Column = column(Attribute::Periods, "Period", "NSP", 4.25);
const RELATION: Column =
    column(Attribute::Relation, "Relation", "LE, GE", 5.0).help("Type <, > or, for a sum, =.");
const WELL: Column = column(Attribute::Well, "In well", "WELLID", 6.75).help("A well that has a radius.");
const COVERS: Column = column(Attribute::Description, "Covers", "", 11.0);
const LOCKED: Column = column(Attribute::Locked, "Locked", "", 4.5)
    .help("If no plan exists, other limits are eased and not this.");
const UNIT: Column = column(Attribute::Unit, "Unit", "", 4.0);

const WELLS: &[Column] = &[
    name("FVNAME"),
    column(Attribute::Kind, "Direction", "FTYPE", 7.25),
    GRID,
    LAYER,
    ROW,
    COLUMN,
    CELL,
    X,
    Y,
    periods("WSP"),
    minimum("FVMIN").rate(),
    maximum("FVMAX").rate(),
    cost("FVOBJC"),
    column(Attribute::BuildCost, "Build cost", "BVOBJC", 6.0)
        .help("Paid once if the well is used. A number here gives the well a binary variable."),
    column(Attribute::Available, "Available", "FSTAT", 5.25),
    column(Attribute::ReferenceRate, "Reference", "FVREF", 6.25)
        .rate()
        .help("The rate from which drawdown and depletion are measured."),
    column(Attribute::BaseRate, "Base rate", "FVBASE", 6.5)
        .rate()
        .help("The rate at which responses are first computed; empty for the reference rate."),
    column(Attribute::Cells, "Several cells", "NC, RATIO", 11.0)
        .help("The place of each, as in the columns, and its share: 1 7 14 0.6; 2 7 14 0.4."),
    Column { dimension: "L", ..column(Attribute::Radius, "Radius", "Rw", 5.5) }
        .help("A radius gives the well a water level of its own, and the aquifer then shares its rate among the layers."),
    Column { dimension: "L", ..column(Attribute::Screens, "Screen", "Ztop, Zbotm", 9.0) }
        .help("The elevations of its top and bottom: 50 to 20; 10 to -5."),
];
const EXTERNAL: &[Column] = &[
    name("EVNAME"),
    column(Attribute::Kind, "Kind", "ETYPE", 7.25),
    periods("ESP"),
    minimum("EVMIN"),
    maximum("EVMAX"),
    UNIT,
    cost("EVOBJC"),
];
const BINARY: &[Column] = &[
    name("BVNAME"),
    column(Attribute::Members, "Switches on", "BVLIST", 24.0)
        .help("Names of wells and external variables: Q1, Q2."),
    column(Attribute::Number(Knob::Cost), "Build cost", "BVOBJC", 6.5),
];
const STATES: &[Column] = &[
    name("SVNAME"),
    column(Attribute::Kind, "Quantity", "", 9.0),
    GRID,
    LAYER,
    ROW,
    COLUMN,
    CELL,
    SEGMENT,
    REACH,
    column(Attribute::Periods, "Periods", "SVSP", 5.5).help("One period; for a volume, a run such as 1-4."),
    UNIT,
    cost("SVOBJC"),
    column(Attribute::Description, "Covers", "", 12.0),
    WELL,
];
const OBJECTIVE: &[Column] = &[
    name(""),
    column(Attribute::Role, "Variable", "", 8.0),
    UNIT,
    column(Attribute::Number(Knob::Cost), "Cost or benefit", "OBJC", 8.5),
    Column { dimension: "T", ..column(Attribute::Weight, "Time weight", "", 7.0) },
];
const HEAD_LIMITS: &[Column] = &[
    name(""),
    column(Attribute::Kind, "Measure", "", 7.25),
    GRID,
    LAYER,
    ROW,
    COLUMN,
    CELL,
    X,
    Y,
    RELATION,
    bound("BND"),
    UNIT,
    PERIOD,
    column(Attribute::LowerGrid, "Lower grid", "", 6.0),
    column(Attribute::LowerLayer, "Lower layer", "LAY2", 6.25),
    column(Attribute::LowerRow, "Lower row", "ROW2", 6.0),
    column(Attribute::LowerColumn, "Lower column", "COL2", 7.5),
    column(Attribute::LowerCell, "Lower cell", "", 6.0),
    Column { dimension: "L", ..column(Attribute::Distance, "Distance", "LEN", 6.5) },
    WELL,
    COVERS,
    LOCKED,
];
const STREAM_LIMITS: &[Column] = &[
    name(""),
    column(Attribute::Kind, "Measure", "", 7.25),
    GRID,
    SEGMENT,
    REACH,
    RELATION,
    bound("BND").rate(),
    PERIOD,
    COVERS,
    LOCKED,
];
const SUMS: &[Column] = &[
    name("SMCNAME"),
    column(Attribute::Terms, "Sum of", "GVCOEFF, GVNAME", 30.0)
        .help("As in Q1 + 2*Q2 - Q3. BV* is every name that starts with BV."),
    RELATION,
    bound("RHS"),
    LOCKED,
];
/// The second stands for each period and year.
const SCHEDULE: &[Column] =
    &[column(Attribute::Name, "Name", "", 6.75), column(Attribute::Slot(1), "Bound", "", 9.0)];
const METHOD: &[Column] = &[
    column(Attribute::Name, "Setting", "", 15.0),
    column(Attribute::Value, "Value", "", 13.0),
    column(Attribute::Keyword, "In GWM", "", 8.0),
    column(Attribute::Description, "Meaning", "", 38.0),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum TableKind {
    Wells,
    External,
    Binary,
    States,
    Objective,
    HeadLimits,
    StreamLimits,
    Sums,
    Method,
    /// Another view of wells and sums, and so not among [`Self::ALL`].
    Schedule,
}

impl TableKind {
    pub const ALL: [Self; 9] = [
        Self::Wells,
        Self::External,
        Self::Binary,
        Self::States,
        Self::Objective,
        Self::HeadLimits,
        Self::StreamLimits,
        Self::Sums,
        Self::Method,
    ];

    fn describe(self) -> (&'static str, &'static str, &'static [Column]) {
        match self {
            Self::Wells => ("Wells", "DECVAR, VARCON", WELLS),
            Self::External => ("External", "DECVAR, VARCON", EXTERNAL),
            Self::Binary => ("Binary", "DECVAR", BINARY),
            Self::States => ("States", "STAVAR", STATES),
            Self::Objective => ("Objective", "OBJFNC", OBJECTIVE),
            Self::HeadLimits => ("Head limits", "HEDCON", HEAD_LIMITS),
            Self::StreamLimits => ("Stream limits", "STRMCON", STREAM_LIMITS),
            Self::Sums => ("Sums", "SUMCON", SUMS),
            Self::Schedule => ("Schedule", "DECVAR, VARCON, SUMCON", SCHEDULE),
            Self::Method => ("Method", "SOLN", METHOD),
        }
    }

    pub fn title(self) -> &'static str {
        self.describe().0
    }

    pub fn file_types(self) -> &'static str {
        self.describe().1
    }

    pub fn columns(self) -> &'static [Column] {
        self.describe().2
    }

    /// Also for the Schedule, whose columns are as many as its periods and years.
    pub fn column_at(self, place: usize) -> &'static Column {
        &self.columns()[if self == Self::Schedule { place.min(1) } else { place }]
    }

    pub fn attribute_at(self, place: usize) -> Attribute {
        if self == Self::Schedule { Attribute::Slot(place) } else { self.columns()[place].attribute }
    }

    pub fn column(self, attribute: Attribute) -> Option<&'static Column> {
        self.columns().iter().find(|column| column.attribute == attribute)
    }

    /// For element ids and file names.
    pub fn id(self) -> String {
        self.title().to_lowercase().replace(' ', "-")
    }

    /// The table that defines `item`.
    pub fn of(project: &Project, item: Item) -> Self {
        let is_on_stream =
            |index: usize| project.management.limits.get(index).is_some_and(|limit| limit.measure.is_flow());
        match item {
            Item::FlowVariable(_) => Self::Wells,
            Item::ExternalVariable(_) => Self::External,
            Item::BinaryVariable(_) => Self::Binary,
            Item::StateVariable(_) => Self::States,
            Item::Limit(index) if is_on_stream(index) => Self::StreamLimits,
            Item::Limit(_) => Self::HeadLimits,
            Item::Sum(_) => Self::Sums,
        }
    }

    pub(in crate::editor) fn of_row(project: &Project, row: Row) -> Self {
        row.item().map_or(Self::Method, |item| Self::of(project, item))
    }

    /// One for each variable or constraint. See also [`Editor::rows`](crate::editor::Editor::rows).
    pub fn rows(self, project: &Project) -> Vec<Row> {
        let problem = &project.management;
        match self {
            Self::Method => method::rows(),
            Self::Objective => problem.variables().map(|(item, _)| Row::Item(item)).collect(),
            _ => (problem.variables().chain(problem.constraints()))
                .filter_map(|(item, _)| (Self::of(project, item) == self).then_some(Row::Item(item)))
                .collect(),
        }
    }

    pub fn row_count(self, project: &Project) -> usize {
        self.rows(project).len()
    }

    /// Whether rows are added and deleted here.
    pub fn owns_rows(self) -> bool {
        !matches!(self, Self::Objective | Self::Method | Self::Schedule)
    }

    /// Whether its rows can be repeated over the stress periods.
    pub fn is_timed(self) -> bool {
        self.columns().iter().any(|column| column.attribute == Attribute::Periods)
    }
}
