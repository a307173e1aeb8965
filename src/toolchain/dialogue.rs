//! A Rocq that answers one command after another.

use super::error::Rejection;
use super::process::Running;
use std::io::{self, BufRead, BufReader, Write};
use std::process::{ChildStdin, Command, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

/// Rocq prints this after each answer, since no source has the name.
const MARK: &str = "demandgen'end'of'answer";

pub struct Dialogue {
    input: ChildStdin,
    lines: Receiver<String>,
    limit: Duration,
    _running: Running,
}

impl Dialogue {
    pub fn start(mut toplevel: Command, limit: Duration) -> io::Result<Dialogue> {
        toplevel
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::null());
        let mut running = Running::start(&mut toplevel)?;
        let (input, output) = running
            .input()
            .zip(running.output())
            .ok_or(io::ErrorKind::BrokenPipe)?;
        let (sender, lines) = mpsc::channel();
        std::thread::spawn(move || {
            let mut lines = BufReader::new(output).split(b'\n').map_while(Result::ok);
            lines.try_for_each(|line| sender.send(String::from_utf8_lossy(&line).into_owned()))
        });
        Ok(Dialogue {
            input,
            lines,
            limit,
            _running: running,
        })
    }

    /// Does not wait. What the commands print is part of the next answer.
    pub fn tell(&mut self, commands: &str) -> io::Result<()> {
        self.input.write_all(format!("{commands}\n").as_bytes())
    }

    /// What the commands print. One that fails prints nothing.
    pub fn ask(&mut self, commands: &str) -> Result<String, Rejection> {
        self.tell(&format!("{commands}\nLocate {MARK}."))?;
        let mut answer = String::new();
        loop {
            match self.lines.recv_timeout(self.limit) {
                Ok(line) if line.contains(MARK) => return Ok(answer),
                Ok(line) => answer.extend([line.trim_end_matches('\r'), "\n"]),
                Err(RecvTimeoutError::Timeout) => return Err(Rejection::TimedOut(self.limit)),
                Err(RecvTimeoutError::Disconnected) => {
                    return Err(Rejection::Error("Rocq has ended".to_owned()));
                }
            }
        }
    }
}
