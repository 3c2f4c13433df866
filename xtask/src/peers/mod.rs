//! Other solvers, run on the same instances as ours, with their answers checked.

mod equations;

use std::fmt;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};

use crate::record::Figure;
use crate::run::{Job, Lab, Run};
pub use equations::Equations;

/// A script keeps to its time limit by itself. It is killed once it is this much late.
const GRACE_SECONDS: f64 = 10.0;

#[derive(clap::Args)]
pub struct PeerArgs {
    /// Also run the other solvers that are installed, and list those that are not
    #[arg(long)]
    peers: bool,
    /// The Python that has `ortools`, `highspy` or `fpylll`
    #[arg(long, value_name = "PATH", default_value = "python3")]
    python: PathBuf,
    /// solvediophant's `sd2` program; implies --peers
    #[arg(long, value_name = "PATH")]
    solvediophant: Option<PathBuf>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Peer {
    /// OR-Tools' CP-SAT.
    CpSat,
    Highs,
    /// LLL, then BKZ with growing blocks.
    Fpylll,
    /// `sd2 -bkz -betaBLOCK -lds20 -t1`.
    Solvediophant {
        block: u32,
    },
}

/// How a peer's run ended.
#[derive(Clone, Debug, PartialEq)]
pub enum Ending {
    /// With a solution that passed the exact check, after so many seconds.
    Solved(f64),
    TimedOut,
    /// Without a solution or with a wrong one, for this cause.
    GaveUp(String),
}

/// The peers of this machine.
pub struct Peers {
    args: PeerArgs,
    /// Those that `--peers` found; none without that option.
    pub installed: Vec<Peer>,
}

impl Peer {
    const ALL: [Self; 5] = [
        Self::CpSat,
        Self::Highs,
        Self::Fpylll,
        Self::Solvediophant { block: 20 },
        Self::Solvediophant { block: 32 },
    ];

    /// The Python module that it needs, and the script that drives it.
    fn script(self) -> Option<(&'static str, &'static str)> {
        match self {
            Self::CpSat => Some(("ortools", include_str!("../../peers/cp_sat.py"))),
            Self::Highs => Some(("highspy", include_str!("../../peers/highs.py"))),
            Self::Fpylll => Some(("fpylll", include_str!("../../peers/fpylll_bkz.py"))),
            Self::Solvediophant { .. } => None,
        }
    }
}

impl fmt::Display for Peer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::CpSat => f.write_str("CP-SAT"),
            Self::Highs => f.write_str("HiGHS"),
            Self::Fpylll => f.write_str("fpylll"),
            Self::Solvediophant { block } => write!(f, "solvediophant -beta{block}"),
        }
    }
}

impl Ending {
    /// The time to a solution, if there was one.
    pub fn seconds(&self) -> Option<f64> {
        if let Self::Solved(seconds) = self { Some(*seconds) } else { None }
    }

    /// For a table; `limit` is the time that the peer had.
    pub fn figure(&self, limit: f64) -> Figure {
        match self {
            Self::Solved(seconds) => Figure::Seconds(*seconds),
            Self::TimedOut => Figure::Over(limit),
            Self::GaveUp(_) => Figure::Text("gives up".into()),
        }
    }

    fn of_answer(equations: &Equations, ones: &[usize], seconds: f64) -> Self {
        match equations.check(ones) {
            Ok(()) => Self::Solved(seconds),
            Err(_) => Self::GaveUp("a wrong answer".into()),
        }
    }
}

impl fmt::Display for Ending {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Solved(seconds) => write!(f, "{seconds:>8.3} s"),
            Self::TimedOut => f.write_str("timed out"),
            Self::GaveUp(cause) => write!(f, "gave up: {cause}"),
        }
    }
}

impl Peers {
    /// With `--peers`, looks for each peer and prints what it finds.
    pub fn find(args: PeerArgs) -> Self {
        let mut peers = Self { args, installed: Vec::new() };
        if peers.args.peers || peers.args.solvediophant.is_some() {
            for peer in Peer::ALL {
                match peers.program(peer) {
                    Ok(_) => {
                        println!("peer {peer}: found");
                        peers.installed.push(peer);
                    }
                    Err(error) => println!("peer {peer}: not found: {error}"),
                }
            }
        }
        peers
    }

    /// The program that runs `peer`, once it is known to be there: for most, Python.
    pub fn program(&self, peer: Peer) -> Result<Job> {
        let Some((module, _)) = peer.script() else {
            let path = self.args.solvediophant.as_deref().context("see --solvediophant")?;
            Job::new(path)
                .arg("-h")
                .timeout(GRACE_SECONDS)
                .run()
                .map_err(|_| cannot_start(path))?;
            return Ok(Job::new(path));
        };
        let python = Job::new(&self.args.python);
        let import = python.clone().arg("-c").arg(format!("import {module}")).run();
        ensure!(
            import.is_ok_and(|run| run.exit == Some(0)),
            "{} cannot import {module} (see --python)",
            self.args.python.display()
        );
        Ok(python)
    }

    /// Gives `peer` up to `seconds` to find a solution.
    pub fn run(
        &self,
        lab: &Lab,
        peer: Peer,
        equations: &Equations,
        seconds: f64,
    ) -> Result<Ending> {
        let input = lab.write("peer.dat", equations.to_string())?;
        let ending = match (peer, peer.script()) {
            (_, Some((_, script))) => {
                lab.write("protocol.py", include_str!("../../peers/protocol.py"))?;
                let job = Job::new(&self.args.python).arg(lab.write("peer.py", script)?);
                let size = equations.max_size.map(|size| size.to_string()).unwrap_or_default();
                let job = job.words(format!("{seconds} {size}")).stdin(&input);
                read_script(&job.timeout(seconds + GRACE_SECONDS).run()?, equations)
            }
            (Peer::Solvediophant { block }, _) if equations.max_size.is_none() => {
                let job = Job::new(self.args.solvediophant.as_ref().context("no --solvediophant")?)
                    .words(format!("-bkz -beta{block} -lds20 -t1"))
                    .arg(format!("-o{}", lab.path("solutions").display()));
                Ok(read_solvediophant(&job.arg(input).timeout(seconds).run()?, equations))
            }
            _ => Ok(Ending::GaveUp("takes no size limit".into())),
        };
        ending.with_context(|| peer.to_string())
    }
}

fn cannot_start(program: &Path) -> anyhow::Error {
    anyhow::anyhow!("{} does not start", program.display())
}

/// What a script printed, as `protocol.py` describes it.
fn read_script(run: &Run, equations: &Equations) -> Result<Ending> {
    if run.timed_out {
        return Ok(Ending::TimedOut);
    }
    let mut result = run.result()?;
    Ok(match result["status"].as_str() {
        Some("found") => {
            let ones: Vec<usize> = serde_json::from_value(result["indices"].take())?;
            Ending::of_answer(equations, &ones, result["seconds"].as_f64().context("no time")?)
        }
        Some("stopped") => Ending::TimedOut,
        Some("gave-up") => Ending::GaveUp(result["cause"].as_str().context("no cause")?.into()),
        _ => bail!("unexpected output: {result}"),
    })
}

/// solvediophant prints a solution as a line of zeros and ones.
fn read_solvediophant(run: &Run, equations: &Equations) -> Ending {
    let digits = |line: &str| line.split_whitespace().collect::<String>();
    let solution = run.stdout.lines().map(digits).find(|line| {
        line.len() == equations.variables() && line.bytes().all(|digit| b"01".contains(&digit))
    });
    match solution {
        _ if run.timed_out => Ending::TimedOut,
        Some(line) => {
            let ones: Vec<usize> = line.match_indices('1').map(|(at, _)| at).collect();
            Ending::of_answer(equations, &ones, run.seconds)
        }
        None => Ending::GaveUp(match run.exit {
            Some(code) => format!("no solution, exit code {code}"),
            None => "crashed".into(),
        }),
    }
}

#[cfg(test)]
mod tests {
    use ss_core::Instance;

    use super::*;

    fn printed(stdout: &str) -> Run {
        let (stdout, stderr) = (stdout.into(), String::new());
        Run {
            seconds: 2.0,
            processor_seconds: 2.0,
            peak_bytes: 0,
            exit: Some(0),
            timed_out: false,
            stdout,
            stderr,
        }
    }

    #[test]
    fn only_an_answer_that_adds_up_counts_as_solved() {
        let equations = Equations::subset_sum(&Instance::new([3, 5, 9], 12));
        let script = |indices| {
            let line = format!(r#"{{"status":"found","indices":{indices},"seconds":0.5}}"#);
            read_script(&printed(&line), &equations).unwrap()
        };
        assert_eq!(script("[0,2]"), Ending::Solved(0.5));
        assert_eq!(script("[0,1]").seconds(), None);
        assert_eq!(read_solvediophant(&printed("1 0 1 \n"), &equations), Ending::Solved(2.0));
        assert_eq!(read_solvediophant(&printed("1 1 0 \n"), &equations).seconds(), None);
        assert_eq!(read_solvediophant(&printed(""), &equations).seconds(), None);
    }
}
