//! Small decks with multi-node wells, and the heads that GWM-2005 1.5.2 finds for them at a closure of 1e-10.

use Aquifer::*;
use gwm::formats::Bundle;

#[derive(Clone, Copy, PartialEq)]
pub enum Aquifer {
    Confined,
    WaterTable,
    BlockCentered,
}

/// Three layers of 3 × 4 cells with bottoms at 60, 40 and 20, and a head of 100 down the west side of the first.
/// A steady period and a transient one have two steps each.
pub fn deck(aquifer: Aquifer, file_type: &str, text: &str) -> Bundle {
    let (top, layer_type, specific_yield) =
        if aquifer == WaterTable { (110, 1, "CONSTANT 0.1\n") } else { (80, 0, "") };
    let dis = format!(
        "3 3 4 2 4 2\n0 0 0\nCONSTANT 100\nCONSTANT 80\nCONSTANT {top}\nCONSTANT 60\nCONSTANT 40\nCONSTANT 20\n\
         10 2 1 SS\n10 2 1 TR\n"
    );
    let bas = "FREE\nINTERNAL 1 (FREE) -1\n-1 1 1 1\n-1 1 1 1\n-1 1 1 1\nCONSTANT 1\nCONSTANT 1\n-999\n\
               CONSTANT 100\nCONSTANT 100\nCONSTANT 100\n";
    let lpf = format!(
        "0 -888 0\n{layer_type} 0 0\n0 0 0\n2 1 1\n0 0 0\n0 0 0\nCONSTANT 10\nCONSTANT 1\nCONSTANT 1e-4\n{specific_yield}\
         CONSTANT 5\nCONSTANT 0.1\nCONSTANT 1e-4\nCONSTANT 20\nCONSTANT 2\nCONSTANT 1e-4\n"
    );
    let bcf = "0 -888 0 1 1 0\n0 0 0\nCONSTANT 2\nCONSTANT 0.002\nINTERNAL 1 (FREE) -1\n100 200 300 400\n200 300 100 500\n\
               300 100 400 200\nCONSTANT 0.01\nCONSTANT 0.002\nCONSTANT 100\nCONSTANT 0.01\nCONSTANT 0.002\nCONSTANT 400\n";
    let (flow_type, properties) =
        if aquifer == BlockCentered { ("BCF6", bcf) } else { ("LPF", lpf.as_str()) };
    let names =
        format!("LIST 10 m.lst\nDIS 11 m.dis\nBAS6 12 m.bas\n{flow_type} 13 m.flow\n{file_type} 14 m.mnw\n");
    [("m.nam", names.as_str()), ("m.dis", &dis), ("m.bas", bas), ("m.flow", properties), ("m.mnw", text)]
        .into_iter()
        .collect()
}

/// A variable of two bores and one of one, beside a fixed well. GWM-2005 finds [`MANAGED_OPTIMUM`].
pub fn managed() -> Bundle {
    let mut deck =
        deck(WaterTable, "MNW2", "1 0 0\nOld 1\nTHIEM 0 1 0 0\n0.2\n3 3 2\n92 0\n1\nOld -800\n-1\n");
    deck.files.get_mut("m.nam").unwrap().extend(b"GWM 15 m.gwm\n");
    let files = [
        (
            "m.gwm",
            "DECVAR m.decvar\nSTAVAR m.stavar\nOBJFNC m.objfnc\nVARCON m.varcon\nHEDCON m.hedcon\nSOLN m.soln\n",
        ),
        (
            "m.decvar",
            "1\n2 0 0\nField -2 0 0 0 W Y 1:2\n0.25 North -1\nTHIEM 0\n0.3\n95 50 1 3\n0.75 South 2\nSKIN 0\n0.2 -1 4\n\
             2 3 4 0.5\n3 3 4 0.7\nTown -1 0 0 0 W Y 2\nDeep 2\nGENERAL 0\n0.2 0.001 2e-6 2\n1 2 3\n3 2 3\n",
        ),
        ("m.stavar", "1\n1 0 0 0\nLevel 0 north 2\n"),
        ("m.objfnc", "1\nMAX WSDV\n2 0 0 1\nField 1\nTown 1\nLevel 3\n"),
        ("m.varcon", "1\nField 0 9000 0\nTown 0 9000 0\n"),
        ("m.hedcon", "1\n3 0 0 0\nS1 0 South GE 85 1\nS2 0 South GE 85 2\nD2 0 Deep GE 84 2\n"),
        ("m.soln", "SLP\n40 1000 200\n1e-6 1e-6 0.01 0.0002 2\n1 10 0.5 0.5 5 0\n1 0 0\n0\n"),
    ];
    deck.files.extend(files.map(|(name, text)| (name.to_owned(), text.into())));
    deck
}

pub const MANAGED_OPTIMUM: f64 = 72781.15;

pub struct Case {
    pub name: &'static str,
    aquifer: Aquifer,
    file_type: &'static str,
    text: &'static str,
    /// At the end, in each layer of row 2, column 3.
    pub heads: [f64; 3],
}

impl Case {
    pub fn deck(&self) -> Bundle {
        deck(self.aquifer, self.file_type, self.text)
    }
}

pub const CASES: &[Case] = &[
    Case {
        name: "no loss, on a limit",
        aquifer: Confined,
        file_type: "MNW2",
        text: "1 0 0\nW 1\nNONE 0 1 0 0\n2 2 3\n88 0\n1\nW -1000\n1\nW -1500\n",
        heads: [98.128533, 96.155444, 97.658987],
    },
    Case {
        name: "Thiem, by cells",
        aquifer: Confined,
        file_type: "MNW2",
        text: "1 0 0\nW 3\nTHIEM 1 0 0 0\n-1\n1 2 3 0.3\n2 2 3 0.2\n3 2 3 0.1\n2 2 3\n1\nW -1000\n1\nW -1500\n",
        heads: [95.996900, 95.783294, 95.548080],
    },
    Case {
        name: "Thiem, in BCF6",
        aquifer: BlockCentered,
        file_type: "MNW2",
        text: "1 0 0\nW 2\nTHIEM 0 0 0 0\n0.3\n1 2 3\n3 2 3\n1\nW -1000\n1\nW -1500\n",
        heads: [95.857781, 95.982144, 95.082154],
    },
    Case {
        name: "a skin, by screens",
        aquifer: WaterTable,
        file_type: "MNW2",
        text: "1 0 0\nW -2\nSKIN -1 0 0 0\n0.2 1 -1\n105 70 2 3 3\n65 35 2 3 30\n50\n1\nW -1000\n1\nW -1500\n",
        heads: [97.813036, 97.058214, 97.317843],
    },
    Case {
        name: "a nonlinear loss",
        aquifer: WaterTable,
        file_type: "MNW2",
        text: "1 0 0\nW 2\nGENERAL 0 0 0 0\n0.2 0.001 2e-6 2\n1 2 3\n3 2 3\n1\nW -1000\n1\nW -1500\n",
        heads: [97.860117, 97.652802, 96.832818],
    },
    Case {
        name: "given conductances, by screens",
        aquifer: Confined,
        file_type: "MNW2",
        text: "1 0 0\nW -3\nSPECIFYcwc 0 0 0 0\n-1\n78 72 2 3 100\n70 66 2 3 300\n35 25 2 3 200\n1\nW -1000\n1\nW -1500\n",
        heads: [95.899397, 96.220675, 95.522265],
    },
    Case {
        name: "a short screen",
        aquifer: Confined,
        file_type: "MNW2",
        text: "1 0 0\nW -1\nTHIEM 0 0 1 0\n0.3\n37 29 2 3\n1\nW -1000\n1\nW -1500\n",
        heads: [97.115614, 95.755460, 93.575328],
    },
    Case {
        name: "a share of a cell",
        aquifer: Confined,
        file_type: "MNW2",
        text: "1 0 0\nW 1\nSKIN 0 0 1 0\n0.3 1 8\n3 2 3 0.4\n1\nW -1000\n1\nW -1500\n",
        heads: [97.115614, 95.755460, 93.575328],
    },
    Case {
        name: "a short screen under a water table",
        aquifer: WaterTable,
        file_type: "MNW2",
        text: "1 0 0\nW -1\nTHIEM 0 0 1 0\n0.3\n85 70 2 3\n1\nW -1000\n1\nW -1500\n",
        heads: [97.361881, 98.283487, 98.539040],
    },
    Case {
        name: "a slanting bore",
        aquifer: Confined,
        file_type: "MNW2",
        text: "1 0 0\nW 4\nSKIN 0 0 0 0\n0.2 0.6 4\n1 1 2\n2 1 2\n3 2 3\n3 2 4\n1\nW -1000\n1\nW -1500\n",
        heads: [97.353585, 96.665827, 95.755861],
    },
    Case {
        name: "a seepage face",
        aquifer: Confined,
        file_type: "MNW2",
        text: "1 0 0\nW 2\nSPECIFYcwc 0 0 0 0\n22\n1 2 3\n3 2 3\n1\nW -1000\n1\nW -2000\n",
        heads: [95.050338, 94.817222, 93.300021],
    },
    Case {
        name: "a bore drawn empty",
        aquifer: Confined,
        file_type: "MNW2",
        text: "1 0 0\nW 1\nSPECIFYcwc 0 0 0 0\n20\n1 2 3\n1\nW -1000\n1\nW -1500\n",
        heads: [97.439088, 98.281736, 98.536019],
    },
    Case {
        name: "an injection on its limit",
        aquifer: WaterTable,
        file_type: "MNW2",
        text: "1 0 0\nW 2\nTHIEM 0 -1 0 0\n0.2\n1 2 3\n2 2 3\n1\nW -1000\n97 0\n1\nW 3000\n103 0\n",
        heads: [101.311447, 101.347994, 100.804400],
    },
    Case {
        name: "flow down an idle bore",
        aquifer: Confined,
        file_type: "MNW2",
        text: "2 0 0 AUX IFACE\nW 2\nTHIEM 0 0 0 0\n0.2\n1 2 3\n3 2 3\n'Deep well' 1\nTHIEM 0 0 0 0\n0.2\n3 3 4\n1\n'deep well' -900 6\n2\nw 0 6\n'Deep well' -900 6\n",
        heads: [97.882607, 97.524474, 97.043229],
    },
    Case {
        name: "a well that is sealed",
        aquifer: Confined,
        file_type: "MNW2",
        text: "1 0 0\nW 2\nTHIEM 0 0 0 0\n0.2\n1 2 3\n3 2 3\n1\nW -3000\n0\n",
        heads: [99.749163, 99.684886, 99.652100],
    },
    Case {
        name: "MNW1 with a skin",
        aquifer: WaterTable,
        file_type: "MNW1",
        text: "9 0 0\nSKIN\n3\n1 2 3 -2500 -1 0.3 1 DD 6 1e16 1 SITE:A\n3 2 3 0 MN -1 0.2 2\n2 3 4 -200\n-1\n",
        heads: [96.190019, 96.243282, 95.564116],
    },
    Case {
        name: "MNW1 with a linear loss",
        aquifer: BlockCentered,
        file_type: "MNW1",
        text: "9 0 0\nLINEAR\n2\n1 2 3 -1500 -1 0.3 0.002 91 1e16 1\n3 2 3 0 MN -1 -150\n1 ADD\n2 3 4 300\n",
        heads: [96.159353, 96.894536, 96.351612],
    },
    Case {
        name: "MNW1 with a nonlinear loss",
        aquifer: Confined,
        file_type: "MNW1",
        text: "9 0 0\nNONLINEAR: 2.5\n2\n1 2 3 -900 -1 0.3 0.001 50 1e16 1 Cp: 1e-7\n3 2 3 0 MN -1 0.3 0.001 50 1e16 1 Cp: 3e-7\n-1\n",
        heads: [97.507574, 97.704554, 97.291564],
    },
    Case {
        name: "MNW1 from a later reference",
        aquifer: Confined,
        file_type: "MNW1",
        text: "9 0 0 REFERENCE SP = 2\nSKIN\n1\n3 1 4 -400\n2\n1 2 3 -2500 -1 0.3 1 DD 4 1e16 1\n3 2 3 0 MN -1 0.2 2\n",
        heads: [96.928952, 97.127489, 96.560416],
    },
    Case {
        name: "MNW1 cut off",
        aquifer: Confined,
        file_type: "MNW1",
        text: "9 0 0\nSKIN\n1\n1 2 3 -1500 -1 0.3 1 95 1e16 1 Q-%cut: 60 95\n-1\n",
        heads: [99.739320, 99.701845, 99.689749],
    },
];
