//! What reaches a terminal. util-linux's `script` gives the binary one.

use std::fs;
use std::io::{Read, Write};
use std::process::{Child, Stdio};

use crate::{Shell, TOO_HARD};

const CLEAR_LINE: &str = "\r\x1b[2K";

/// A command that runs on a terminal, and what it has written there so far.
struct Terminal {
    child: Child,
    screen: Vec<u8>,
}

impl Terminal {
    fn open(shell: &Shell, command: &str) -> Self {
        // The limit only keeps a test that fails from waiting for ever.
        let mut script = shell.command(r#"exec timeout 600 script --quiet --return --command "exec $RUN" /dev/null"#);
        script.env("RUN", command).env("SHELL", "/bin/sh").env("TERM", "xterm");
        Self { child: script.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap(), screen: Vec::new() }
    }

    fn wait_for(&mut self, text: &str) {
        while !self.screen.ends_with(text.as_bytes()) {
            let mut byte = [0];
            let read = self.child.stdout.as_mut().unwrap().read_exact(&mut byte);
            assert!(read.is_ok(), "{text:?} never came after {:?}", String::from_utf8_lossy(&self.screen));
            self.screen.extend(byte);
        }
    }

    fn press_ctrl_c(&mut self) {
        self.child.stdin.as_mut().unwrap().write_all(b"\x03").unwrap();
    }

    /// The exit status, and all that was written.
    fn close(mut self) -> (i32, String) {
        self.child.stdout.take().unwrap().read_to_end(&mut self.screen).unwrap();
        (self.child.wait().unwrap().code().unwrap(), String::from_utf8(self.screen).unwrap())
    }
}

/// Named pipes hold the run in each phase until that phase has shown.
#[test]
fn progress_shows_in_every_phase_and_leaves_no_trace() {
    let shell = Shell::new();
    shell.ok("mkfifo setting proof");
    let mut terminal = Terminal::open(&shell, "concessions solve setting --json --proof proof");
    terminal.wait_for(" s  reading");
    shell.ok(&format!("{TOO_HARD} > setting"));
    terminal.wait_for(" s  solving  (Ctrl-C stops here)");
    terminal.press_ctrl_c();
    terminal.wait_for(" s  stopping");
    fs::read(shell.path("proof")).unwrap();
    let (status, screen) = terminal.close();
    assert_eq!(status, 3);
    let (_, after_the_line) = screen.rsplit_once(CLEAR_LINE).unwrap();
    assert!(after_the_line.contains(r#""status": "stopped""#) && !after_the_line.contains(" s  "), "{screen:?}");
}

#[test]
fn progress_shows_the_bound_of_a_search() {
    let shell = Shell::new();
    shell.ok(&format!("{TOO_HARD} > hard.json"));
    let mut terminal = Terminal::open(&shell, "concessions solve hard.json");
    terminal.wait_for("  bound ");
    terminal.press_ctrl_c();
    let (status, screen) = terminal.close();
    assert!(status == 3 && screen.contains("Stopped early"), "{screen:?}");
}

#[test]
fn progress_shows_while_a_proof_is_checked() {
    let shell = Shell::new();
    shell.ok("mkfifo pipe; concessions solve fixtures/river.ron --json --proof proof > answer.json");
    let mut terminal = Terminal::open(&shell, "concessions verify fixtures/river.ron answer.json --proof pipe");
    terminal.wait_for(" s  checking");
    shell.ok("cat proof > pipe");
    let (status, screen) = terminal.close();
    assert!(status == 0 && screen.contains(&format!("{CLEAR_LINE}The outcome")), "{screen:?}");
}
