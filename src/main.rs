//! The `cbv-cert` command.

fn main() -> std::process::ExitCode {
    cbv_cert::run_command_line()
}
