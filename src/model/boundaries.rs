//! The packages of one model.

use serde::{Deserialize, Serialize};

use super::{Cell, Listed, OfKind, Package, Visitor, kind};

/// Named packages, in the order of their kinds. An empty one is as good as none.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Boundaries {
    instances: Vec<Instance>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Instance {
    /// Tells packages of one kind apart. Empty for the usual one.
    pub name: String,
    pub package: Package,
}

impl PartialEq for Boundaries {
    fn eq(&self, other: &Self) -> bool {
        self.instances().eq(other.instances())
    }
}

impl Boundaries {
    pub fn instances(&self) -> impl Iterator<Item = &Instance> {
        self.instances.iter().filter(|instance| !instance.package.is_empty())
    }

    pub fn packages(&self) -> impl Iterator<Item = &Package> {
        self.instances().map(|instance| &instance.package)
    }

    pub fn packages_mut(&mut self) -> impl Iterator<Item = &mut Package> {
        self.instances.iter_mut().map(|instance| &mut instance.package)
    }

    pub fn visit(&mut self, visitor: &mut dyn Visitor) {
        self.packages_mut().for_each(|package| package.visit(visitor));
    }

    /// Every package of one kind.
    pub fn all<'a, T: OfKind + 'a>(&'a self) -> impl Iterator<Item = &'a T> {
        self.packages().filter_map(T::of)
    }

    /// The first package of its kind.
    pub fn get<T: OfKind>(&self) -> Option<&T> {
        self.all().next()
    }

    pub fn get_mut<T: OfKind>(&mut self) -> Option<&mut T> {
        self.packages_mut().find_map(T::of_mut)
    }

    /// The first package of its kind, which is added if there is none.
    pub fn get_or_add<T: OfKind>(&mut self, blank: impl FnOnce() -> T) -> &mut T {
        if self.get_mut::<T>().is_none() {
            self.set(blank());
        }
        self.get_mut().expect("it was just added")
    }

    /// What all packages of a kind list in `period`.
    pub fn entries<'a, T: 'a>(&'a self, period: usize) -> impl Iterator<Item = &'a T>
    where
        Listed<T>: OfKind,
    {
        self.all::<Listed<T>>().flat_map(move |listed| listed.list(period))
    }

    /// Adds one after the others of its kind.
    pub fn add(&mut self, instance: Instance) {
        let kind = instance.package.kind();
        self.instances.insert(self.instances.partition_point(|other| other.package.kind() <= kind), instance);
    }

    /// Makes `data` the only package of its kind.
    pub fn set<T: OfKind>(&mut self, data: T) {
        self.remove::<T>();
        self.add(Instance { name: String::new(), package: data.into_package() });
    }

    pub fn with<T: OfKind>(mut self, data: T) -> Self {
        self.set(data);
        self
    }

    pub fn remove<T: OfKind>(&mut self) {
        self.instances.retain(|instance| instance.package.kind() != T::KIND);
    }

    pub fn streams(&self) -> Option<&kind::Streams> {
        self.get()
    }

    /// The cells whose heads CHD or FHB gives in `period`, or has given before. Some may come twice.
    pub fn specified_cells(&self, period: usize) -> impl Iterator<Item = Cell> {
        let listed =
            self.all::<kind::SpecifiedHeads>().flat_map(move |heads| heads.during(0..period + 1)).flatten();
        let series = self.all::<kind::TimeSeries>().flat_map(|series| &series.heads);
        listed.map(|entry| entry.cell).chain(series.map(|entry| entry.cell))
    }
}
