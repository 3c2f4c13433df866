//! The examples in the help, and the shell completions.

use crate::harness::Desk;

fn commands(desk: &Desk) -> Vec<String> {
    let help = desk.run("--help").exits(0).stdout;
    let list = help.split_once("Commands:\n").unwrap().1.split_once("\n\n").unwrap().0;
    let names = list.lines().map(|line| line.split_whitespace().next().unwrap().to_owned());
    let names: Vec<_> = names.filter(|name| name != "help").collect();
    assert!(names.len() > 10, "{names:?}");
    names
}

fn examples(desk: &Desk, command: &str) -> String {
    let help = desk.run(&format!("{command} --help")).exits(0).stdout;
    let (_, rest) = help.split_once("\nExample").unwrap_or_else(|| panic!("{command} has none"));
    rest.split_once('\n').unwrap().1.to_owned()
}

#[test]
fn every_command_has_examples_of_itself() {
    let desk = Desk::new();
    for command in commands(&desk) {
        assert!(examples(&desk, &command).contains(&format!("ss-cli {command}")), "{command}");
    }
}

#[test]
fn every_shell_gets_a_script_that_knows_every_command() {
    let desk = Desk::new();
    for shell in ["bash", "elvish", "fish", "powershell", "zsh"] {
        let script = desk.run(&format!("completions {shell}")).exits(0).stdout;
        for word in commands(&desk).iter().map(String::as_str).chain(["time-limit"]) {
            assert!(script.contains(word), "{shell} lacks {word}");
        }
    }
    desk.run("completions cmd").exits(2);
}

/// Runs a script in bash, with `ss-cli` on the path.
#[cfg(unix)]
fn bash(desk: &Desk, script: &str) -> crate::harness::Output {
    let folder = std::path::Path::new(env!("CARGO_BIN_EXE_ss-cli")).parent().unwrap();
    let mut bash = std::process::Command::new("bash");
    bash.args(["-ec", &format!("PATH=$0:$PATH\n{script}")]).arg(folder).current_dir(desk.path(""));
    bash.output().unwrap().into()
}

#[cfg(unix)]
#[test]
fn the_examples_that_make_their_own_input_run() {
    for command in
        ["explain", "4sum", "ov", "cover", "reduce", "knapsack", "bip", "merge", "verify", "gen"]
    {
        let desk = Desk::new();
        bash(&desk, &examples(&desk, command)).exits(0);
    }
}

#[cfg(unix)]
#[test]
fn bash_completes_commands_options_and_values() {
    let desk = Desk::new();
    let completed = |words: &str| {
        let script = format!(
            r#"eval "$(ss-cli completions bash)"
            set -- $(complete -p ss-cli); function=${{*: -2:1}}
            COMP_WORDS=(ss-cli {words}); COMP_CWORD=$((${{#COMP_WORDS[@]}} - 1))
            $function ss-cli "${{COMP_WORDS[COMP_CWORD]}}" "${{COMP_WORDS[COMP_CWORD - 1]}}"
            echo "${{COMPREPLY[@]}}""#
        );
        bash(&desk, &script).exits(0).stdout.trim().to_owned()
    };
    assert_eq!(completed("kna"), "knapsack");
    assert_eq!(completed("solve --tol"), "--tolerance");
    assert_eq!(completed("solve --algo mi"), "mitm");
    assert_eq!(completed("gen planted --an"), "--answer");
}
