//! Every time and every share of time that this crate plans with. Engines estimate their own.
//!
//! A poor value costs time, never an answer. Shares are of the complete search's estimate.

/// A search that would take longer than this, a month, is not waited for.
pub const OUT_OF_REACH_SECONDS: f64 = 2.6e6;

// Subset Sum: choosing a complete engine.

/// An engine this quick is taken at once: estimating the others would take longer.
pub const NEGLIGIBLE_SECONDS: f64 = 1e-4;
/// On a long list, the first probes run as if the complete search took this long.
pub const UNESTIMATED_SECONDS: f64 = 0.02;
/// The time that a proof modulo one number may take.
pub const RESIDUE_SECONDS: f64 = 0.005;

// Subset Sum: probes.

/// Setting up a probe takes about this long, so none runs before a complete search that is quicker.
pub const PROBE_SETUP_SECONDS: f64 = 5e-4;
/// The smallest sizes are searched first while they take no longer than this in all, since a
/// solution of few items is the one that people expect. Past that they get a share, up to a limit.
pub const SMALL_FIRST_SECONDS: f64 = 0.003;
pub const SMALL_SHARE: f64 = 1.0 / 32.0;
pub const SMALL_MOST_SECONDS: f64 = 4.0;
/// The share for dense cores, each of which is likely to succeed, and the time to find one.
pub const DENSE_SHARE: f64 = 0.5;
pub const CORE_SECONDS: f64 = 0.002;
/// Ahead of a hunt, probes are budgeted as for a complete search that takes this many times as long.
pub const PROBES_BEFORE_A_HUNT: f64 = 4.0;

// Subset Sum: hunts.

/// No hunt is planned ahead of a complete search that is quicker than this.
pub const HUNTS_FROM_SECONDS: f64 = 0.02;
/// Planning `hgj` takes some milliseconds, so it is skipped if anything is quicker than this.
pub const HGJ_FROM_SECONDS: f64 = 0.25;
/// The most that a hunt adds to the time of a complete search that has to run after all.
pub const HUNT_SHARE: f64 = 0.08;
/// The share, up to a limit, for a short try of a hunt whose estimate promises nothing.
pub const SHORT_TRY_SHARE: f64 = 0.02;
pub const SHORT_TRY_MOST_SECONDS: f64 = 1.0;

// The closest sum, and many targets.

/// Before a search for the closest sum that takes longer than this, quick searches in wide ranges
/// get a share of its time, to find a good sum to show if it is stopped.
pub const QUICK_CLOSEST_SECONDS: f64 = 0.1;
pub const WARM_UP_SHARE: f64 = 1.0 / 32.0;
/// A target that takes longer than this on its own waits for the search that all such share.
pub const OWN_TARGET_SECONDS: f64 = 0.02;
/// Normalising one item, which is done anew for each target that is searched on its own.
pub const NORMALISE_ITEM_SECONDS: f64 = 2e-7;
/// A further solution for a disjoint target is sought only by searches that are quicker than this.
pub const FURTHER_SOLUTION_SECONDS: f64 = 2.0;

// The reduction, and Knapsack.

/// Making an instance and planning its search, however small it is.
pub const QUERY_SECONDS: f64 = 2e-5;
/// The tuned join's time for each sum of half the variables, roughly.
pub const JOIN_SUM_SECONDS: f64 = 1e-9;
/// The sweep's time for one subset of one half, with 128-bit numbers.
pub const SWEEP_SUBSET_SECONDS: f64 = 2.5e-8;

// Binary Integer Programming.

/// One unit of the branch and bound's work.
pub const BRANCH_WORK_SECONDS: f64 = 3e-9;
/// The branch and bound's share of the join's time.
pub const BRANCH_SHARE: f64 = 0.03;
/// The longest that the branch and bound runs before the join is planned, which takes time too. It
/// gets no more on a plain Subset Sum instance, whose planner has shortcuts that no estimate shows.
pub const OPENING_SECONDS: f64 = 0.05;
/// The longest trial run of the branch and bound in a long search. Every run of a shard repeats it.
pub const TRIAL_RUN_MOST_SECONDS: f64 = 2.0;
/// After this many times its estimate, a search alternates with the branch and bound.
pub const OVERRUN_FACTOR: f64 = 16.0;
/// The least time that a search gets before it is paused.
pub const FIRST_SLICE_SECONDS: f64 = 0.5;
/// Past this rough estimate of the join, some centuries, no engine is asked for a better one.
pub const HOPELESS_SECONDS: f64 = 1e10;
/// Recovering one match from the lists, each unit of its check, and one right side.
pub const MATCH_SECONDS: f64 = 1e-6;
pub const CHECK_SECONDS: f64 = 3e-9;
pub const RIGHT_SIDE_SECONDS: f64 = 3e-6;
