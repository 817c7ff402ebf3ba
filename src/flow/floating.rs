//! Parts of the grid in which no boundary fixes the level of the heads.

/// What a node is in one step's equations.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Dry,
    Constant,
    /// Storage or a boundary answers a change of its head.
    Anchored,
    Free,
}

impl Role {
    #[inline]
    pub fn is_active(self) -> bool {
        matches!(self, Self::Anchored | Self::Free)
    }
}

#[derive(Clone, Debug)]
pub struct Floating {
    /// In order.
    pub nodes: Vec<usize>,
    /// What enters, less what leaves.
    pub surplus: f64,
    /// Whether as much enters as leaves, so that any level is a solution.
    pub is_balanced: bool,
}

impl Floating {
    /// Makes the part's equations solvable, as if it had a little storage.
    pub fn pin(nodes: &[usize], heads: &[f64], residual: &[f64], diagonal: &mut [f64]) -> Self {
        let surplus = nodes.iter().map(|&node| residual[node]).sum::<f64>();
        let rounding: f64 = nodes.iter().map(|&node| 1e-14 * (diagonal[node] * heads[node]).abs()).sum();
        let storage = surplus.abs() / nodes.len() as f64;
        for &node in nodes {
            let added = storage.max(1e-10 * diagonal[node]);
            diagonal[node] += if added > 0.0 { added } else { 1.0 };
        }
        let turnover: f64 = nodes.iter().map(|&node| residual[node].abs()).sum();
        Self { nodes: nodes.to_vec(), surplus, is_balanced: surplus.abs() <= rounding + 1e-12 * turnover }
    }
}

/// Finds the floating parts, and remembers them for as long as the roles and the closed links stay the same.
#[derive(Debug, Default)]
pub struct Parts {
    roles: Vec<Role>,
    closed: Vec<usize>,
    floating: Vec<Vec<usize>>,
}

impl Parts {
    pub fn floating(
        &mut self,
        links: &[[u32; 2]],
        closed: &[usize],
        roles: &[Role],
    ) -> impl Iterator<Item = &[usize]> {
        if self.roles != roles || self.closed != closed {
            (self.roles, self.closed) = (roles.to_vec(), closed.to_vec());
            let open = links.iter().enumerate().filter(|(number, _)| closed.binary_search(number).is_err());
            let open = open.map(|(_, link)| link);
            self.floating = if roles.contains(&Role::Free) { find(open, roles) } else { Vec::new() };
        }
        self.floating.iter().map(Vec::as_slice)
    }
}

/// Union-find, in which all that fixes heads starts as set 0 and node `n` as set `n + 1`.
fn find<'a>(links: impl Iterator<Item = &'a [u32; 2]>, roles: &[Role]) -> Vec<Vec<usize>> {
    let own = roles.iter().zip(1..).map(|(&role, set)| if role == Role::Free { set } else { 0 });
    let mut parents: Vec<u32> = [0].into_iter().chain(own).collect();
    for link in links.filter(|link| link.iter().all(|&node| roles[node as usize] != Role::Dry)) {
        let [first, second] = link.map(|node| root(&mut parents, node + 1));
        parents[first.max(second) as usize] = first.min(second);
    }
    let sets = (0..roles.len()).map(|node| (root(&mut parents, node as u32 + 1), node));
    let mut members: Vec<(u32, usize)> = sets.filter(|&(set, _)| set != 0).collect();
    members.sort_unstable();
    members.chunk_by(|a, b| a.0 == b.0).map(|part| part.iter().map(|member| member.1).collect()).collect()
}

fn root(parents: &mut [u32], mut set: u32) -> u32 {
    while parents[set as usize] != set {
        parents[set as usize] = parents[parents[set as usize] as usize];
        set = parents[set as usize];
    }
    set
}
