//! The names and forms of outputs.

use super::containers::Schedule;
use super::{Added, Frozen, Whole, frozen};

frozen! {
    #[derive(Default)]
    #[serde(default)]
    struct FlowFiles {
        listing: Option<String>,
        heads: Option<String>,
        drawdown: Option<String>,
        cell_budget: Option<String>,
        output_control: Schedule<Vec<StepOutput>>,
        inactive_head: Option<f64>,
        dry_head: Option<f64>,
        carried: Vec<CarriedFile>,
        #[serde(skip_serializing_if = "Option::is_none")]
        heads_format: Option<SaveFormat>,
        #[serde(skip_serializing_if = "Option::is_none")]
        drawdown_format: Option<SaveFormat>,
        #[serde(skip_serializing_if = "std::ops::Not::not")]
        cross_section: bool,
    }

    struct SaveFormat { format: String, labelled: bool }

    #[derive(Default)]
    #[serde(default)]
    struct StepOutput {
        step: Whole,
        print_heads: bool,
        print_drawdown: bool,
        print_budget: bool,
        save_heads: bool,
        save_drawdown: bool,
        save_budget: bool,
    }

    struct CarriedFile { file_type: String, text: String }

    #[derive(Default)]
    #[serde(default)]
    struct ManagementFiles {
        report: Option<String>,
        wells: Option<String>,
        #[serde(skip_serializing_if = "Added::is_unused")]
        child_wells: Added<Vec<Option<String>>>,
        brief_echo: Vec<String>,
    }
}
