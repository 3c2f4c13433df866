//! A throwaway Slurm of one node, which listens on the loopback address alone.
//!
//! It has no authentication: while it runs, any user of this machine can start jobs through it.

use std::fs::{self, File};
use std::net::{Ipv4Addr, TcpListener, ToSocketAddrs};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail, ensure};

const PACKAGES: &str = "Debian's packages slurmctld, slurmd and slurm-client";

/// How long the daemons get to come up, and jobs to end once they are cancelled.
const PATIENCE: Duration = Duration::from_secs(30);

/// The two daemons. Dropping it cancels its jobs and ends them.
pub struct Cluster {
    folder: PathBuf,
    daemons: Vec<Child>,
}

/// Calls `check` until it has a value.
pub fn wait_for<T>(
    what: &str,
    limit: Duration,
    mut check: impl FnMut() -> Result<Option<T>>,
) -> Result<T> {
    let start = Instant::now();
    loop {
        if let Some(value) = check()? {
            return Ok(value);
        }
        ensure!(start.elapsed() < limit, "waited {} s in vain for {what}", limit.as_secs());
        std::thread::sleep(Duration::from_millis(20));
    }
}

fn output_of(command: &mut Command) -> Result<String> {
    let program = command.get_program().display().to_string();
    let output = command.output().with_context(|| format!("cannot run {program}"))?;
    ensure!(
        output.status.success(),
        "{program}: {}",
        String::from_utf8_lossy(&output.stderr).trim()
    );
    Ok(String::from_utf8_lossy(&output.stdout).trim().into())
}

impl Cluster {
    /// Starts a node that runs `tasks` jobs at once, with all its files in `folder`.
    pub fn start(folder: &Path, tasks: u32) -> Result<Self> {
        // With NoInAddrAny, the daemons listen on the address of the machine's own name.
        let host = output_of(&mut Command::new("hostname"))?;
        let mut addresses = (&host[..], 0).to_socket_addrs().with_context(|| host.clone())?;
        if let Some(outside) = addresses.find(|address| !address.ip().is_loopback()) {
            bail!(
                "the name {host} stands for {}, so a Slurm without authentication would listen \
                 beyond this machine; run this where the name stands for a loopback address",
                outside.ip()
            );
        }
        let claim = || TcpListener::bind((Ipv4Addr::LOCALHOST, 0));
        let ports =
            [claim()?, claim()?].map(|free| free.local_addr().map(|address| address.port()));
        let [controller, node] = ports;
        let ports = [controller?, node?];
        let user = output_of(Command::new("id").arg("-un"))?;
        for part in ["state", "spool"] {
            fs::create_dir_all(folder.join(part))?;
        }
        fs::write(folder.join("slurm.conf"), configuration(folder, &user, ports, tasks))?;

        let mut cluster = Self { folder: folder.into(), daemons: Vec::new() };
        for (daemon, flags) in [("slurmctld", &["-D", "-i"][..]), ("slurmd", &["-D", "-N", "node"])]
        {
            let log = File::create(folder.join(format!("{daemon}.log")))?;
            let mut command = cluster.command(daemon);
            command.args(flags).stdout(log.try_clone()?).stderr(log);
            let started = command.spawn();
            cluster.daemons.push(
                started.with_context(|| format!("cannot start {daemon}; install {PACKAGES}"))?,
            );
        }
        let ready =
            ports.into_iter().try_for_each(|port| cluster.await_loopback(port)).and_then(|()| {
                wait_for("the node", PATIENCE, || {
                    Ok((cluster.run("sinfo", &["-h", "-o", "%t"])? == "idle").then_some(()))
                })
            });
        ready.with_context(|| cluster.logs())?;
        Ok(cluster)
    }

    /// One of Slurm's programs, aimed at this cluster and at no other.
    pub fn command(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        let path = std::env::var("PATH").unwrap_or_default() + ":/usr/sbin";
        command.env_clear().env("PATH", path).env("SLURM_CONF", self.folder.join("slurm.conf"));
        command.stdin(Stdio::null());
        command
    }

    /// What such a program prints.
    pub fn run(&self, program: &str, arguments: &[&str]) -> Result<String> {
        output_of(self.command(program).args(arguments))
    }

    /// Submits a job, and gives its number.
    pub fn submit(&self, prepare: impl FnOnce(&mut Command) -> &mut Command) -> Result<String> {
        output_of(prepare(self.command("sbatch").arg("--parsable")))
    }

    pub fn is_empty(&self) -> Result<bool> {
        Ok(self.run("squeue", &["-h"])?.is_empty())
    }

    /// The ends of the daemons' logs, for an error.
    pub fn logs(&self) -> String {
        let tail = |daemon| {
            let log =
                fs::read_to_string(self.folder.join(format!("{daemon}.log"))).unwrap_or_default();
            let lines: Vec<_> = log.lines().collect();
            lines[lines.len().saturating_sub(12)..].join("\n")
        };
        format!("Slurm's logs end:\n{}", ["slurmctld", "slurmd"].map(tail).join("\n"))
    }

    /// Waits until the kernel lists a listener on `port`, and fails unless it is on loopback.
    fn await_loopback(&mut self, port: u16) -> Result<()> {
        const LISTENING: &str = "0A";
        wait_for("a daemon to listen", PATIENCE, || {
            for daemon in &mut self.daemons {
                ensure!(daemon.try_wait()?.is_none(), "a daemon has ended");
            }
            let mut is_listening = false;
            for socket in fs::read_to_string("/proc/net/tcp")?.lines() {
                if let [_, local, _, LISTENING, ..] =
                    socket.split_whitespace().collect::<Vec<_>>()[..]
                    && let Some(address) = local.strip_suffix(&format!(":{port:04X}"))
                {
                    let address = Ipv4Addr::from(u32::from_str_radix(address, 16)?.to_ne_bytes());
                    ensure!(address.is_loopback(), "a daemon listens on {address}");
                    is_listening = true;
                }
            }
            Ok(is_listening.then_some(()))
        })
    }
}

impl Drop for Cluster {
    fn drop(&mut self) {
        let is_up = |daemon: &mut Child| matches!(daemon.try_wait(), Ok(None));
        if self.daemons.len() == 2 && self.daemons.iter_mut().all(is_up) {
            let _ = self.run("scancel", &["--partition", "test"]);
            let _ = wait_for("the jobs to end", PATIENCE, || Ok(self.is_empty()?.then_some(())));
            let _ = self.run("scontrol", &["shutdown"]);
            let _ = wait_for("the daemons to end", PATIENCE, || {
                Ok((!self.daemons.iter_mut().any(is_up)).then_some(()))
            });
        }
        for daemon in &mut self.daemons {
            let _ = daemon.kill();
            let _ = daemon.wait();
        }
    }
}

/// `cred_expire` is also how long a requeued job is held back.
fn configuration(folder: &Path, user: &str, [controller, node]: [u16; 2], tasks: u32) -> String {
    let folder = folder.display();
    format!(
        "\
ClusterName=throwaway
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort={controller}
SlurmdPort={node}
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthType=auth/none
CredType=cred/none
AuthInfo=cred_expire=5
SlurmUser={user}
SlurmdUser={user}
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=sched_interval=1,batch_sched_delay=0
SlurmdParameters=config_overrides
StateSaveLocation={folder}/state
SlurmdSpoolDir={folder}/spool
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdPidFile={folder}/slurmd.pid
NodeName=node NodeHostname=localhost NodeAddr=127.0.0.1 CPUs={tasks}
PartitionName=test Nodes=node Default=YES
"
    )
}
