//! Routed streams.

use super::containers::Schedule;
use super::{Added, Cell, Frozen, Whole, frozen};
use crate::formats::project::v2::{Soil, UnsaturatedZone};

frozen! {
    struct ReachId {
        #[serde(default, skip_serializing_if = "Added::is_unused")]
        model: Added<Whole>,
        segment: Whole,
        reach: Whole,
    }

    enum Streams { Str(network: StrNetwork), Sfr(network: SfrNetwork) }

    struct StrNetwork { manning_constant: Option<f64>, segments: Schedule<Vec<StrSegment>> }

    struct StrSegment {
        inflow: f64,
        tributaries: Vec<Whole>,
        diverted_from: Option<Whole>,
        reaches: Vec<StrReach>,
    }

    struct StrReach {
        cell: Cell,
        stage: f64,
        conductance: f64,
        bed_bottom: f64,
        bed_top: f64,
        width: f64,
        slope: f64,
        roughness: f64,
    }

    struct SfrNetwork {
        manning_constant: f64,
        depth_tolerance: f64,
        reaches: Vec<Vec<SfrReach>>,
        segments: Schedule<Vec<SfrSegment>>,
        #[serde(default, skip_serializing_if = "Added::is_unused")]
        inflow_tables: Added<Vec<InflowTable>>,
        #[serde(default, skip_serializing_if = "Added::is_unused")]
        unsaturated_zone: Added<Option<UnsaturatedZone>>,
    }

    struct InflowTable { segment: Whole, times: Vec<f64>, flows: Vec<f64> }

    struct SfrReach { cell: Cell, length: f64, bed: Option<SfrBed> }

    struct SfrBed {
        top: f64,
        slope: f64,
        thickness: f64,
        conductivity: f64,
        #[serde(default, skip_serializing_if = "Added::is_unused")]
        soil: Added<Soil>,
    }

    struct SfrSegment {
        channel: Channel,
        flows_into: Option<Whole>,
        diversion: Option<Diversion>,
        inflow: f64,
        runoff: f64,
        evaporation: f64,
        precipitation: f64,
        upstream: SfrEnd,
        downstream: SfrEnd,
    }

    enum Channel {
        SpecifiedDepth,
        Rectangular { roughness: f64 },
        EightPoint { channel_roughness: f64, bank_roughness: f64, offsets: [f64; 8], elevations: [f64; 8] },
        PowerLaw { depth_coefficient: f64, depth_exponent: f64, width_coefficient: f64, width_exponent: f64 },
        Table { flows: Vec<f64>, depths: Vec<f64>, widths: Vec<f64> },
    }

    struct SfrEnd {
        bed_conductivity: f64,
        bed_thickness: f64,
        bed_top: f64,
        width: f64,
        depth: f64,
        #[serde(default, skip_serializing_if = "Added::is_unused")]
        soil: Added<Soil>,
    }

    struct Diversion { from_segment: Whole, rule: DiversionRule }

    enum DiversionRule { UpToAvailable, AllOrNothing, Fraction, Excess }
}
