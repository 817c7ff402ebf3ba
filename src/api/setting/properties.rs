//! Properties of the flow model that can be changed in a whole layer at once.

use std::collections::{BTreeSet, HashMap};

use crate::model::{
    Cell, Cluster, Coverage, Field, FlowModel, OfKind, ParameterKind, ParameterMember, UncertainProperty,
    kind, name_some,
};
use crate::realizations::scale_property;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum FlowProperty {
    Conductivity,
    Transmissivity,
    VerticalConductivity,
    Storage,
    Recharge,
    Conductance,
}

impl FlowProperty {
    pub const ALL: [Self; 6] = [
        Self::Conductivity,
        Self::Transmissivity,
        Self::VerticalConductivity,
        Self::Storage,
        Self::Recharge,
        Self::Conductance,
    ];

    pub fn word(self) -> &'static str {
        match self {
            Self::Conductivity => "conductivity",
            Self::Transmissivity => "transmissivity",
            Self::VerticalConductivity => "vertical_conductivity",
            Self::Storage => "storage",
            Self::Recharge => "recharge",
            Self::Conductance => "conductance",
        }
    }

    pub fn named(word: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|property| property.word() == word.replace([' ', '-'], "_"))
    }

    pub fn scale(self, flow: &mut FlowModel, layer: Option<usize>, factor: f64) -> Result<(), String> {
        let property = match self {
            Self::Conductivity | Self::Transmissivity => UncertainProperty::Conductivity,
            Self::VerticalConductivity => UncertainProperty::VerticalConductivity,
            Self::Storage => UncertainProperty::Storage,
            Self::Recharge => UncertainProperty::Recharge,
            Self::Conductance => UncertainProperty::Conductance,
        };
        let may_vanish = matches!(self, Self::Recharge | Self::Conductance);
        if factor < 0.0 || factor == 0.0 && !may_vanish {
            let least = if may_vanish { "of 0 or more" } else { "above 0" };
            return Err(format!("expected a factor {least}, found {factor}"));
        }
        let coverage = layer.map_or(Coverage::Everywhere, Coverage::Layer);
        if scale_property(flow, property, &coverage, factor) {
            self.scale_parameters(flow, layer, factor);
            return Ok(());
        }
        let place = if layer.is_some() { "this layer" } else { "the model" };
        Err(format!("{place} has no {} that acts on its flow", self.word().replace('_', " ")))
    }

    fn is_given_by(self, kind: ParameterKind) -> bool {
        use ParameterKind as Kind;
        match self {
            Self::Conductivity | Self::Transmissivity => kind == Kind::Conductivity,
            Self::VerticalConductivity => {
                matches!(kind, Kind::VerticalConductivity | Kind::VerticalRatio | Kind::ConfiningBed)
            }
            Self::Storage => matches!(kind, Kind::Storage | Kind::SpecificYield),
            Self::Recharge => kind == Kind::Recharge,
            Self::Conductance => matches!(
                kind,
                Kind::River
                    | Kind::Drain
                    | Kind::ReturnDrain
                    | Kind::GeneralHead
                    | Kind::StrReach
                    | Kind::SfrSegment
            ),
        }
    }

    /// Puts the factor on what the deck's parameters multiply, or their cells would no longer follow them.
    fn scale_parameters(self, flow: &mut FlowModel, chosen: Option<usize>, factor: f64) {
        for number in 0..=flow.children.len() {
            let parents = parent_layers(flow, number);
            let FlowModel { parameters, parameter_arrays: arrays, .. } =
                flow.model_mut(number).expect("it was counted");
            let mut made = HashMap::new();
            for parameter in parameters.iter_mut().filter(|parameter| self.is_given_by(parameter.kind)) {
                let is_ratio = parameter.kind == ParameterKind::VerticalRatio;
                let factor = if is_ratio { factor.recip() } else { factor };
                for member in parameter.members.values_mut().flatten() {
                    match member {
                        _ if chosen.is_some_and(|chosen| parents.get(layer_of(member)) != Some(&chosen)) => {}
                        ParameterMember::Row(row) => row.factors = row.factors.map(|own| own * factor),
                        ParameterMember::Cluster(Cluster { multiplier, .. }) => {
                            let scaled = made.entry((*multiplier, is_ratio)).or_insert_with(|| {
                                let old =
                                    multiplier.map_or(Field::Uniform(1.0), |array| arrays[array].clone());
                                arrays.push(old.map(|own| own * factor));
                                arrays.len() - 1
                            });
                            *multiplier = Some(*scaled);
                        }
                    }
                }
            }
        }
    }

    /// The names of the deck's parameters that give it there.
    fn parameters(self, flow: &FlowModel, chosen: Option<usize>) -> BTreeSet<&str> {
        let mut names = BTreeSet::new();
        for (number, model) in flow.models().enumerate() {
            let parents = parent_layers(flow, number);
            let is_there =
                |member| chosen.is_none_or(|chosen| parents.get(layer_of(member)) == Some(&chosen));
            let giving = model.parameters.iter().filter(|parameter| self.is_given_by(parameter.kind));
            names.extend(giving.filter(|it| it.members.values().flatten().any(is_there)).map(|it| &*it.name));
        }
        names
    }

    /// Gives every cell that value.
    pub fn set(self, flow: &mut FlowModel, layer: Option<usize>, value: f64) -> Result<(), String> {
        let parameters = name_some(self.parameters(flow, layer));
        match self {
            _ if !parameters.is_empty() => Err(format!(
                "it is given by the deck's parameters: set those ({parameters}), or use a factor"
            )),
            Self::Conductivity | Self::Transmissivity => self.set_horizontal(flow, layer, value),
            Self::Recharge => set_recharge(flow, value),
            _ => Err("it stands for several kinds of number, so it takes a factor and not a value".into()),
        }
    }

    fn set_horizontal(self, flow: &mut FlowModel, chosen: Option<usize>, value: f64) -> Result<(), String> {
        if value <= 0.0 {
            return Err(format!("expected a value above 0, found {value}"));
        }
        for number in 0..=flow.children.len() {
            let parents = parent_layers(flow, number);
            let aquifer = &mut flow.model_mut(number).expect("it was counted").aquifer;
            for (layer, &parent) in
                parents.iter().enumerate().filter(|(_, at)| chosen.is_none_or(|it| it == **at))
            {
                let own = if aquifer.takes_transmissivity(layer) {
                    Self::Transmissivity
                } else {
                    Self::Conductivity
                };
                if own != self {
                    let (word, parent) = (own.word(), parent + 1);
                    return Err(format!(
                        "layer {parent} is given by its {word}: set layer{parent}.{word}, or use a factor"
                    ));
                }
                // The layers of a child share their parent's transmissivity.
                let sharing = parents.iter().filter(|&&other| other == parent).count();
                let parts = if self == Self::Transmissivity { sharing as f64 } else { 1.0 };
                aquifer.layers[layer].horizontal = Field::Uniform(value / parts);
            }
        }
        Ok(())
    }
}

/// For each layer of a model, that of the first grid which it lies in.
fn parent_layers(flow: &FlowModel, number: usize) -> Vec<usize> {
    let block = number.checked_sub(1).map(|child| &flow.children[child].refinement);
    let in_parent = |layer| block.map_or(layer, |block| block.parent_cell(Cell::new(layer, 0, 0)).layer);
    (0..flow.model(number).map_or(0, FlowModel::layers)).map(in_parent).collect()
}

fn layer_of(member: &ParameterMember) -> usize {
    match member {
        ParameterMember::Cluster(cluster) => cluster.layer,
        ParameterMember::Row(row) => row.cell.layer,
    }
}

fn set_recharge(flow: &mut FlowModel, flux: f64) -> Result<(), String> {
    if flow.models().all(|model| model.boundaries.get::<kind::Recharge>().is_none()) {
        return Err("the model has no recharge".into());
    }
    for number in 0..=flow.children.len() {
        let packages = flow.model_mut(number).expect("it was counted").boundaries.packages_mut();
        // Packages add up, so the first takes it all.
        for (place, schedule) in packages.filter_map(kind::Recharge::of_mut).enumerate() {
            let own = if place == 0 { flux } else { 0.0 };
            schedule.values_mut().for_each(|recharge| recharge.flux = Field::Uniform(own));
        }
    }
    Ok(())
}
