//! Knapsack files. Two methods solve what is read, and must agree where both finish.
#![no_main]

use ss_formats::input::Bytes;
use ss_formats::input::knapsack::{KnapsackFile, Options};
use ss_fuzz::{ROOM, hurried, is_proved};
use ss_solve::knapsack::{self, Method};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let mut options = Options::default();
    options.table.room = Some(ROOM);
    options.capacity = data.contains(&b',').then(|| "12.5".into());
    let Ok(file) =
        Bytes::new("knapsack", data).and_then(|bytes| KnapsackFile::read(bytes, &options))
    else {
        return;
    };
    let solve = |method| {
        knapsack::solve(&file.knapsack, method, &hurried()).ok().filter(|end| is_proved(end.status))
    };
    if let (Some(dp), Some(sweep)) = (solve(Method::Dp), solve(Method::Sweep)) {
        assert_eq!(dp.bound, sweep.bound);
    }
});
