//! The machine that a record was made on.

use std::{env, fmt, thread};

use serde::{Deserialize, Serialize};
use ss_sumset::join::VectorPath;
use sysinfo::{CpuRefreshKind, MemoryRefreshKind, RefreshKind, System};

use super::Figure;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Hardware {
    pub processor: String,
    /// The threads that a search gets by default.
    pub cores: usize,
    pub memory_bytes: u64,
    /// `avx512`, `avx2` or `portable`.
    pub vector_path: String,
    /// The operating system and the architecture.
    pub system: String,
}

impl Hardware {
    pub fn of_this_machine() -> Self {
        let system = System::new_with_specifics(
            RefreshKind::nothing()
                .with_cpu(CpuRefreshKind::nothing())
                .with_memory(MemoryRefreshKind::nothing().with_ram()),
        )
        .ok();
        let processor = system.as_ref().and_then(|system| system.cpus().first());
        let brand = processor.map_or("unknown", |cpu| cpu.brand().trim());
        Self {
            processor: generation().map_or(brand.into(), |model| format!("{brand} ({model})")),
            cores: thread::available_parallelism().map_or(1, usize::from),
            memory_bytes: system.as_ref().map_or(0, System::total_memory),
            vector_path: VectorPath::best().name().into(),
            system: format!("{} {}", env::consts::OS, env::consts::ARCH),
        }
    }

    /// Whether times from both can stand side by side. The memory that a kernel reports varies.
    pub fn is_like(&self, other: &Self) -> bool {
        *self == Self { memory_bytes: self.memory_bytes, ..other.clone() }
    }
}

/// A virtual machine may give processors of different generations one brand.
#[cfg(target_arch = "x86_64")]
fn generation() -> Option<String> {
    let features = raw_cpuid::CpuId::new().get_feature_info()?;
    Some(format!("family {}, model {}", features.family_id(), features.model_id()))
}

#[cfg(not(target_arch = "x86_64"))]
fn generation() -> Option<String> {
    None
}

impl fmt::Display for Hardware {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { processor, cores, vector_path, system, .. } = self;
        let memory = Figure::Bytes(self.memory_bytes);
        write!(f, "{processor}, {cores} cores, {memory}, {system}, vector path {vector_path}")
    }
}

#[cfg(all(test, target_os = "linux", target_arch = "x86_64"))]
mod tests {
    use super::*;

    #[test]
    fn the_processor_is_named_with_the_family_and_model_that_linux_reports() {
        let report = std::fs::read_to_string("/proc/cpuinfo").unwrap();
        let field = |name| {
            let mut fields = report.lines().filter_map(|line| line.split_once(':'));
            fields.find(|(key, _)| key.trim() == name).unwrap().1.trim()
        };
        let expected = format!("(family {}, model {})", field("cpu family"), field("model"));
        let processor = Hardware::of_this_machine().processor;
        assert!(processor.ends_with(&expected), "{processor}");
    }
}
