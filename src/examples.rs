//! The built-in examples: the sample problems of the 2005 report, and four in metric units.
//!
//! Lessons are stored as differences from them, so a released example never changes.

use crate::formats::{Bundle, open_bundle};
use crate::model::Project;

pub struct Example {
    /// As in the page's links: `#example=dewater`.
    pub id: &'static str,
    pub title: &'static str,
    pub summary: &'static str,
    /// What the objective is counted in, which GWM's files cannot say.
    pub objective_unit: &'static str,
}

macro_rules! deck {
    ($id:literal: $($extension:literal)*) => {
        &[$((
            concat!($id, ".", $extension),
            include_str!(concat!("../examples/", $id, "/", $id, ".", $extension)),
        )),*]
    };
}

pub const EXAMPLES: &[Example] = &[
    Example {
        id: "dewater",
        title: "Dewater a building site",
        summary: "Seven wells could lower the heads under a building site to 50 ft. \
                  Which of them do it with the least pumping?",
        objective_unit: "ft³",
    },
    Example {
        id: "dewatermb",
        title: "Choose which wells to build",
        summary: "The same building site, but each well costs $2,000 to build and at least three are needed. \
                  Which are worth building?",
        objective_unit: "$",
    },
    Example {
        id: "seawater",
        title: "Keep seawater out",
        summary: "A coastal aquifer must keep flowing to the sea, and injection wells near the shore can help. \
                  How much water can be taken from it in a day?",
        objective_unit: "ft³",
    },
    Example {
        id: "supply",
        title: "Supply water and spare the streams",
        summary: "Four wells and imported water must meet demand for twelve seasons without depleting two \
                  streams too far. Which schedule earns the most?",
        objective_unit: "$",
    },
    Example {
        id: "plume",
        title: "Contain a plume",
        summary: "Water must flow inward all around a plume of solvent. Which wells do that at the least cost?",
        objective_unit: "$",
    },
    Example {
        id: "wetland",
        title: "Pump beside a wetland",
        summary: "A fen must stay wet, and two brooks must still turn a mill. How much can four wells take in a day?",
        objective_unit: "m³",
    },
    Example {
        id: "drought",
        title: "Get through a drought",
        summary: "A town has two wells and a costly lake, and its river is low. Which should it use in each month?",
        objective_unit: "$",
    },
    Example {
        id: "commons",
        title: "Share an aquifer",
        summary: "Six farms pump from one basin, and the village's well must not fail. Who should get the water?",
        objective_unit: "$",
    },
];

/// The names and texts of each one's files. They stand apart, so that a list of the examples does not link them.
const DECKS: [&[(&str, &str)]; EXAMPLES.len()] = [
    deck!("dewater": "nam" "dis" "bas" "bcf" "pcg" "gwm" "decvar" "objfnc" "varcon" "hedcon" "soln"),
    deck!("dewatermb": "nam" "dis" "bas" "bcf" "pcg" "gwm" "decvar" "objfnc" "varcon" "sumcon" "hedcon" "soln"),
    deck!("seawater": "nam" "dis" "bas" "bcf" "wel" "rch" "pcg" "gwm" "decvar" "objfnc" "varcon" "sumcon" "hedcon" "soln"),
    deck!("supply": "nam" "dis" "bas" "bcf" "rch" "str" "pcg" "gwm" "decvar" "objfnc" "varcon" "sumcon" "strmcon" "soln"),
    deck!("plume": "nam" "dis" "bas" "bcf" "wel" "pcg" "gwm" "decvar" "objfnc" "varcon" "sumcon" "hedcon" "soln"),
    deck!("wetland": "nam" "dis" "bas" "bcf" "rch" "evt" "sfr" "pcg" "gwm" "decvar" "objfnc" "varcon" "hedcon" "strmcon" "soln"),
    deck!("drought": "nam" "dis" "bas" "bcf" "sfr" "pcg" "gwm" "decvar" "objfnc" "varcon" "sumcon" "strmcon" "soln"),
    deck!("commons": "nam" "dis" "bas" "bcf" "rch" "ghb" "pcg" "gwm" "decvar" "objfnc" "varcon" "hedcon" "soln"),
];

impl Example {
    pub fn find(id: &str) -> Option<&'static Self> {
        EXAMPLES.iter().find(|example| example.id == id)
    }

    pub fn files(&self) -> Bundle {
        let own = EXAMPLES.iter().zip(DECKS).filter(|(example, _)| example.id == self.id);
        own.flat_map(|(_, deck)| deck).copied().collect()
    }

    pub fn project(&self) -> Project {
        self.labelled(open_bundle(&self.files(), None).expect("the built-in decks are valid").project)
    }

    /// Its deck's project, with what GWM's files cannot say.
    pub fn labelled(&self, mut project: Project) -> Project {
        project.description = self.summary.to_owned();
        project.management.objective.unit = self.objective_unit.to_owned();
        project
    }
}
