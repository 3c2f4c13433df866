//! The memory limit: its default, and how much of it is left for the library.

use anyhow::{Result, ensure};
use sysinfo::{Process, ProcessRefreshKind, ProcessesToUpdate, System};

use crate::output::units;

/// The default limit where the system does not say what is free.
const FALLBACK_LIMIT: u64 = 1 << 30;

/// Kept back for the code that a search pages in, and for printing the result.
const RESERVE: u64 = 2 << 20;

/// Kept back for each thread's stack and allocator arena.
const RESERVE_PER_THREAD: u64 = 192 << 10;

/// The least that is worth handing to a search.
const LEAST_FOR_A_SEARCH: u64 = 512 << 10;

/// Half of the free memory, or of what the container allows if that is less.
pub(super) fn default_limit() -> u64 {
    let Ok(mut system) = System::new() else { return FALLBACK_LIMIT };
    system.refresh_memory();
    // A container's "free" leaves out the page cache, which it would give back when pressed.
    let contained = about_this_process(ProcessRefreshKind::nothing(), Process::cgroup_limits)
        .or_else(|| system.cgroup_limits())
        .map(|limits| limits.total_memory.saturating_sub(limits.rss));
    let free = Some(system.available_memory()).filter(|&free| free > 0);
    let room = [free, contained, address_space_limit()].into_iter().flatten().min();
    room.map_or(FALLBACK_LIMIT, |room| room / 2)
}

/// What `limit` leaves beside all that the process holds now.
pub(super) fn left(limit: u64, threads: usize) -> Result<u64> {
    let held = about_this_process(ProcessRefreshKind::nothing().with_memory(), |process| {
        Some(process.memory())
    });
    let taken = held.unwrap_or(0) + RESERVE + RESERVE_PER_THREAD * threads as u64;
    ensure!(
        limit >= taken + LEAST_FOR_A_SEARCH,
        "a memory limit of {} is too small to work in: the program and its input need about {}; raise --memory",
        units::bytes(limit),
        units::bytes((taken + LEAST_FOR_A_SEARCH).next_multiple_of(1 << 20) + (1 << 20)),
    );
    Ok(limit - taken)
}

fn about_this_process<T>(
    kind: ProcessRefreshKind,
    read: impl Fn(&Process) -> Option<T>,
) -> Option<T> {
    let pid = sysinfo::get_current_pid().ok()?;
    let mut system = System::new().ok()?;
    system.refresh_processes_specifics(
        ProcessesToUpdate::Some(&[pid]),
        false,
        kind.without_tasks(),
    );
    read(system.process(pid)?)
}

/// What `ulimit -v` allows, as many batch systems set it.
#[cfg(target_os = "linux")]
fn address_space_limit() -> Option<u64> {
    rustix::process::getrlimit(rustix::process::Resource::As).current
}

#[cfg(not(target_os = "linux"))]
fn address_space_limit() -> Option<u64> {
    None
}
