//! The command line: arguments, files, running Rocq, terminal output.
