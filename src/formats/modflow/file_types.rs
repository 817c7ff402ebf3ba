//! What becomes of each file type that a name file can list.

use super::package_file;

pub(super) enum Treatment {
    /// A package that is read into the model.
    Read,
    Solver,
    /// It cannot change heads.
    Skipped,
    /// An output, data for other files, or the management problem.
    Elsewhere,
    /// It would change the answer: what it is, and what to do.
    Refused(&'static str, &'static str),
    Unknown,
}

/// Other spellings that writers use, by the name that MODFLOW-2005 has.
pub(super) fn standard_name(file_type: &str) -> &str {
    match file_type {
        "BCF" => "BCF6",
        "HFB" => "HFB6",
        "MNW" => "MNW1",
        "SFR2" => "SFR",
        "PCG2" => "PCG",
        other => other,
    }
}

pub(super) fn treatment(file_type: &str) -> Treatment {
    use Treatment::*;
    match standard_name(file_type) {
        "DIS" | "BAS6" | "BCF6" | "LPF" | "HFB6" | "ZONE" | "MULT" | "PVAL" | "SEN" | "OC" => Read,
        name if package_file::readers().any(|(known, _)| known == name) => Read,
        "PCG" | "PCGN" | "SIP" | "SOR" | "DE4" | "GMG" | "LMG" | "SAMG" | "WHS" | "PKS" => Solver,
        "OBS" | "HOB" | "DROB" | "DTOB" | "RVOB" | "GBOB" | "CHOB" | "STOB" | "SFOB" | "ADV2" | "COB"
        | "LMT6" | "LMT7" | "LMT8" | "GAGE" | "HYD" | "MNWI" | "ASP" | "LMT" | "CLB" | "NDC" => Skipped,
        "LIST" | "GLOBAL" | "GWM" | "DATA" | "DATA(BINARY)" | "DATAGLO" | "DATAGLO(BINARY)" => Elsewhere,
        "HUF2" | "HUF" | "KDEP" | "LVDA" => {
            Refused("hydrogeologic units", "give the layers' properties in an LPF file")
        }
        "UPW" | "NWT" => Refused("MODFLOW-NWT", "convert the model to MODFLOW-2005, with LPF and PCG"),
        "DISU" | "SMS" | "CLN" | "GNC" => Refused("MODFLOW-USG", "convert the model to MODFLOW-2005"),
        "BAS" => Refused("MODFLOW-96", "convert the model with the USGS's MF96TO2K"),
        "LAK" | "LAK3" => Refused("lakes", "represent each lake in GHB or RIV"),
        "RES" => Refused("reservoirs", "represent each reservoir in RIV"),
        "UZF" => Refused("unsaturated flow", "apply its recharge and evapotranspiration in RCH and EVT"),
        "IBS" | "SUB" | "SWT" => Refused("subsidence", "add the interbeds' storage to that of the layers"),
        "LGR" => Refused(
            "refined grids, listed in a name file",
            "remove the line, and open the control file itself",
        ),
        "BFH" | "BFH2" => {
            Refused("one refined grid run alone", "remove the line, and open the LGR control file")
        }
        "DAF" | "DAFG" | "SWR" => Refused("surface-water routing", "represent the channels in SFR or STR"),
        "SWI" | "SWI2" | "VDF" | "VSC" => {
            Refused("variable density", "use equivalent freshwater heads in GHB or CHD")
        }
        "CFP" | "COC" | "CRCH" => {
            Refused("conduit flow", "represent the conduits as cells of high conductivity")
        }
        "FMP" | "AG" => Refused("farm water use", "apply its pumping and recharge in WEL and RCH"),
        "GWT" | "BTN" | "ADV" | "DSP" | "SSM" | "RCT" | "GCG" | "FTL" => {
            Refused("solute transport", "remove the line to use the flow model alone")
        }
        "PES" => {
            Refused("parameter estimation", "put the estimated values in SEN or PVAL, and remove the line")
        }
        _ => Unknown,
    }
}
