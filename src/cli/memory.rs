//! The memory that this process may count on.

use sysinfo::{MemoryRefreshKind, RefreshKind, System};

/// The machine's, or its container's if that is less. None where the system does not say.
pub fn limit() -> Option<u64> {
    let system = System::new_with_specifics(
        RefreshKind::nothing().with_memory(MemoryRefreshKind::nothing().with_ram()),
    );
    let of_container = system.cgroup_limits().map(|limits| limits.total_memory);
    [Some(system.total_memory()), of_container].into_iter().flatten().filter(|&bytes| bytes > 0).min()
}
