//! The memory that this process may count on.

use sysinfo::{MemoryRefreshKind, RefreshKind, System};

/// Three quarters of the least that the machine, its container and `ulimit -v` allow: needs are estimates, and
/// the input and other programs take their share. None where the system does not say.
pub fn limit() -> Option<u64> {
    let wanted = RefreshKind::nothing().with_memory(MemoryRefreshKind::nothing().with_ram());
    let system = System::new_with_specifics(wanted);
    let of_container = system.cgroup_limits().map(|limits| limits.total_memory);
    let limits = [Some(system.total_memory()), of_container, address_space()];
    limits.into_iter().flatten().filter(|&bytes| bytes > 0).min().map(|bytes| bytes / 4 * 3)
}

/// Only Linux has this file.
fn address_space() -> Option<u64> {
    let limits = std::fs::read_to_string("/proc/self/limits").ok()?;
    limits
        .lines()
        .find_map(|line| line.strip_prefix("Max address space")?.split_whitespace().next()?.parse().ok())
}
