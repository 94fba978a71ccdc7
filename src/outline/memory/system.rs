//! How much more memory Linux lets this process have. Elsewhere nothing is known.

use std::path::Path;

/// In bytes, with a tenth left for the rest of the process.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Allowance {
    /// Under its resource limits and those of its control groups.
    pub(super) under_limits: Option<usize>,
    /// What the machine has without swapping.
    pub(super) available: Option<usize>,
}

/// Where a version of control groups keeps a group's figures.
struct Hierarchy {
    controller: &'static str,
    root: &'static str,
    limit: &'static str,
    usage: &'static str,
    /// Lines of `memory.stat`: cached files count as used, but give way.
    caches: [&'static str; 2],
}

const HIERARCHIES: [Hierarchy; 2] = [
    Hierarchy {
        controller: "",
        root: "/sys/fs/cgroup",
        limit: "memory.max",
        usage: "memory.current",
        caches: ["inactive_file", "active_file"],
    },
    Hierarchy {
        controller: "memory",
        root: "/sys/fs/cgroup/memory",
        limit: "memory.limit_in_bytes",
        usage: "memory.usage_in_bytes",
        caches: ["total_inactive_file", "total_active_file"],
    },
];

impl Allowance {
    pub(super) fn now() -> Self {
        Self::from_files(&|path| std::fs::read_to_string(path).unwrap_or_default())
    }

    /// `read` gives nothing for a file that is not there.
    fn from_files(read: &dyn Fn(&Path) -> String) -> Self {
        let [limits, status, groups, machine] =
            ["self/limits", "self/status", "self/cgroup", "meminfo"]
                .map(|name| read(&Path::new("/proc").join(name)));
        let by_rlimit = [
            ("Max address space", "VmSize:"),
            ("Max data size", "VmData:"),
        ]
        .map(|(limit, used)| {
            Some(number_after(&limits, limit)?.saturating_sub(1024 * number_after(&status, used)?))
        });
        let by_group = HIERARCHIES
            .each_ref()
            .map(|hierarchy| hierarchy.room(&groups, read));
        let usable = |bytes: u64| usize::try_from(bytes - bytes / 10).unwrap_or(usize::MAX);
        Self {
            under_limits: by_rlimit
                .into_iter()
                .chain(by_group)
                .flatten()
                .min()
                .map(usable),
            available: number_after(&machine, "MemAvailable:").map(|kib| usable(1024 * kib)),
        }
    }
}

impl Hierarchy {
    /// The least that the process's group, or one above it, has left.
    fn room(&self, groups: &str, read: &dyn Fn(&Path) -> String) -> Option<u64> {
        let group = groups.lines().find_map(|line| {
            let (controllers, group) = line.split_once(':')?.1.split_once(':')?;
            controllers
                .split(',')
                .any(|name| name == self.controller)
                .then_some(group)
        })?;
        let rooms = Path::new(group.trim_start_matches('/'))
            .ancestors()
            .filter_map(|group| {
                let file = |name| read(&Path::new(self.root).join(group).join(name));
                // Version 1 of control groups spells "none" as a huge number.
                let limit = number_after(&file(self.limit), "").filter(|&limit| limit < 1 << 60)?;
                let stat = file("memory.stat");
                let cached: u64 = self
                    .caches
                    .iter()
                    .filter_map(|name| number_after(&stat, name))
                    .sum();
                Some((limit + cached).saturating_sub(number_after(&file(self.usage), "")?))
            });
        rooms.min()
    }
}

/// The first word after `label` at the beginning of a line, if it is a number.
fn number_after(text: &str, label: &str) -> Option<u64> {
    let rest = text.lines().find_map(|line| line.strip_prefix(label))?;
    rest.split_whitespace().next()?.parse().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn allowance(files: &[(&str, &str)]) -> Allowance {
        Allowance::from_files(&|path| {
            let found = files.iter().find(|(name, _)| Path::new(name) == path);
            found.map_or(String::new(), |(_, text)| text.to_string())
        })
    }

    #[test]
    fn without_the_files_nothing_is_known() {
        assert_eq!(
            allowance(&[]),
            Allowance {
                under_limits: None,
                available: None
            }
        );
    }

    #[test]
    fn the_soft_limit_counts_less_what_is_mapped() {
        let found = allowance(&[
            (
                "/proc/self/limits",
                "Max data size  unlimited  unlimited  bytes\nMax address space  112400  999999  bytes\n",
            ),
            (
                "/proc/self/status",
                "VmPeak:\t 500 kB\nVmSize:\t 100 kB\nVmData:\t 50 kB\n",
            ),
            ("/proc/meminfo", "MemFree:  10 kB\nMemAvailable:  1000 kB\n"),
        ]);
        assert_eq!(
            (found.under_limits, found.available),
            (Some(9_000), Some(921_600))
        );
    }

    #[test]
    fn the_tightest_group_above_the_process_counts_and_its_cache_gives_way() {
        let unified = allowance(&[
            ("/proc/self/cgroup", "0::/robot/planner\n"),
            ("/sys/fs/cgroup/robot/planner/memory.max", "max\n"),
            ("/sys/fs/cgroup/robot/memory.max", "5000\n"),
            ("/sys/fs/cgroup/robot/memory.current", "4500\n"),
            (
                "/sys/fs/cgroup/robot/memory.stat",
                "anon 4000\ninactive_file 300\nactive_file 200\n",
            ),
            ("/sys/fs/cgroup/memory.max", "9000\n"),
            ("/sys/fs/cgroup/memory.current", "5000\n"),
        ]);
        assert_eq!(unified.under_limits, Some(900));
        // In a container the group's own folder is the root.
        let legacy = allowance(&[
            (
                "/proc/self/cgroup",
                "5:cpu,cpuacct:/other\n4:memory:/docker/robot\n0::/\n",
            ),
            ("/sys/fs/cgroup/memory/memory.limit_in_bytes", "3000\n"),
            ("/sys/fs/cgroup/memory/memory.usage_in_bytes", "1000\n"),
        ]);
        assert_eq!(legacy.under_limits, Some(1_800));
    }
}
