//! How much memory a program may be given before the system would refuse it or kill the process.

use std::sync::LazyLock;

use sysinfo::{MemoryRefreshKind, ProcessRefreshKind, ProcessesToUpdate, System};

const MIB: u64 = 1 << 20;

/// The largest memory limit that this process can honour, in bytes.
pub fn ceiling() -> usize {
    const LEAST: u64 = 8 * MIB;
    static CEILING: LazyLock<u64> = LazyLock::new(|| {
        let bounds = [by_address_space(), by_resident_memory()];
        bounds.into_iter().flatten().min().unwrap_or(u64::MAX).max(LEAST) / MIB * MIB
    });
    usize::try_from(*CEILING).unwrap_or(usize::MAX)
}

/// The process stays within one and a half times the limit, and the rest is a margin.
fn by_resident_memory() -> Option<u64> {
    const STEPEX_ITSELF: u64 = 32 * MIB;
    let mut system = System::new().ok()?;
    system.refresh_memory_specifics(MemoryRefreshKind::nothing().with_ram());
    let physical = Some(system.total_memory()).filter(|&bytes| bytes > 0);

    let this = sysinfo::get_current_pid().ok()?;
    let only_its_name = ProcessRefreshKind::nothing().without_tasks();
    system.refresh_processes_specifics(ProcessesToUpdate::Some(&[this]), false, only_its_name);
    let own_group = system.process(this).and_then(|process| process.cgroup_limits());
    let group = own_group.or_else(|| system.cgroup_limits()).map(|limits| limits.total_memory);

    let available = physical.into_iter().chain(group).min()?;
    Some(available.saturating_sub(STEPEX_ITSELF) / 8 * 5)
}

/// A vector that has just doubled takes twice its size in addresses, and a run may be a little
/// past its limit before that is noticed.
#[cfg(unix)]
fn by_address_space() -> Option<u64> {
    use rustix::process::{Resource, getrlimit};
    /// The code, and the addresses that the allocator sets aside for each thread.
    const RESERVED: u64 = 160 * MIB;
    let limits = [Resource::As, Resource::Data].map(|resource| getrlimit(resource).current);
    let addresses = limits.into_iter().flatten().min()?;
    Some(addresses.saturating_sub(crate::platform::STACK_BYTES as u64 + RESERVED) / 5 * 2)
}

#[cfg(not(unix))]
fn by_address_space() -> Option<u64> {
    None
}
