//! The `ss-cli` program.

fn main() -> std::process::ExitCode {
    ss_cli::run()
}
