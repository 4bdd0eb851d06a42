//! The `diboson` command.

fn main() -> std::process::ExitCode {
    diboson::main()
}
