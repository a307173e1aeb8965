fn main() -> std::process::ExitCode {
    demandgen::cli::main()
}
