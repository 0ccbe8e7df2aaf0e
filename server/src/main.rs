fn main() -> std::process::ExitCode {
    speclens::cli::main()
}
