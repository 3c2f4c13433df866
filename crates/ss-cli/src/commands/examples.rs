//! The examples that end each command's help. A test runs those that make their own input.

pub const EXPLAIN: &str = "\
Examples:
  ss-cli gen planted -n 90 | ss-cli explain
  ss-cli gen planted -n 90 | ss-cli explain --count --memory 1G
  ss-cli gen market-split -n 60 | ss-cli explain bip";

pub const FOUR_SUM: &str = "\
Examples:
  seq 1 100 > list.txt
  ss-cli 4sum list.txt list.txt list.txt list.txt --target 398
  ss-cli 4sum list.txt list.txt list.txt list.txt --target 200 --count";

pub const OV: &str = "\
Examples:
  ss-cli gen ov-planted a.txt b.txt -n 10000 -d 64
  ss-cli ov a.txt b.txt
  printf '1 2 3\\n3 4\\n5 6\\n' | ss-cli ov - --format sets --all";

pub const COVER: &str = "\
Examples:
  ss-cli cover -d 12
  ss-cli cover -d 10 -p 2 -q 3 --construction greedy --json";

pub const REDUCE: &str = "\
Examples:
  ss-cli gen planted -n 20 --seed 1 -o instance.txt
  ss-cli reduce wov instance.txt --seed 1 | ss-cli ov -
  ss-cli reduce p4 instance.txt --seed 1 | ss-cli p4";

pub const KNAPSACK: &str = "\
Examples:
  printf '3 50\\n60 10\\n100 20\\n120 30\\n' | ss-cli knapsack
  ss-cli gen knapsack -n 1000 --bits 16 --correlation strong | ss-cli knapsack --json";

pub const BIP: &str = "\
Examples:
  ss-cli gen market-split -n 40 --planted -o split.dat
  ss-cli bip split.dat --sol answer.sol
  ss-cli bip split.dat --count";

pub const MERGE: &str = "\
Examples:
  ss-cli gen dense -n 40 --bits 30 -o instance.txt
  ss-cli solve instance.txt --count --shard 0/2 --checkpoint run
  ss-cli solve instance.txt --count --shard 1/2 --checkpoint run
  ss-cli merge run";

pub const VERIFY: &str = "\
Examples:
  ss-cli gen planted -n 40 -o instance.txt
  ss-cli solve instance.txt --json > result.json
  ss-cli verify instance.txt result.json";

pub const GEN: &str = "\
Examples:
  ss-cli gen planted -n 48 --seed 7 -o instance.txt --answer planted.json
  ss-cli gen dense -n 40 --bits 12 | ss-cli solve --count
  ss-cli gen planted --help";

pub const COMPLETIONS: &str = "\
Examples, each for the shell's start-up file:
  bash        source <(ss-cli completions bash)
  zsh         source <(ss-cli completions zsh)
  fish        ss-cli completions fish | source
  PowerShell  ss-cli completions powershell | Out-String | Invoke-Expression";
