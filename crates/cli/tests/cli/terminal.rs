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

/// A bell, an escape, a return, a delete, the one-character escape, and each kind of direction character.
const HOSTILE: &str = "\x07\x1b]0;\r\x7f\u{9b}\u{61c}\u{200e}\u{200f}\u{202e}\u{2066}";

#[test]
fn no_control_or_direction_character_reaches_a_terminal() {
    let shell = Shell::new();
    let (agent, variable) = (format!("A{HOSTILE}a"), format!("x{HOSTILE}x"));
    let agents = [serde_json::json!({
        "name": agent, "controls": [{"name": variable}], "utility": {&variable: {"steps": [[1, -1]]}},
    })];
    shell.write("setting", serde_json::json!({"version": 1, "name": agent, "agents": agents}).to_string());
    shell.write("outcome", serde_json::json!({&variable: 1}).to_string());
    shell.write("text", &agent).write("proof", format!("concessions-proof 1\n{agent}\nend\n"));
    shell.write("sheet", format!("agent,variable,amount,utility,\"{agent}\"\nA,A,1,\"{agent}\",1\n"));
    shell.ok("concessions solve setting --json > answer");
    let commands = [
        "solve setting --trace",
        "solve setting --json",
        "solve setting --start outcome",
        "explain setting",
        "explain setting --json",
        "report setting",
        "check setting",
        "check sheet",
        "verify setting outcome",
        "verify setting answer --proof proof",
        "convert setting --to ron",
        "convert setting --to json",
        "convert setting --to csv",
        "convert setting --to lp",
        "convert setting --to mps",
        "reduce theorem1 text",
        "$TEXT",
        "solve $TEXT",
        "solve setting $TEXT",
        "solve setting --$TEXT",
        "solve setting --goal $TEXT",
        "solve setting --gap $TEXT",
        "solve setting --encoding $TEXT",
        "solve setting --weight B$TEXT=1",
        "solve setting --proof $TEXT/proof",
        "generate treaty --agents $TEXT",
    ];
    for command in commands {
        let command = format!("env NO_COLOR=1 concessions {}", command.replace("$TEXT", r#""$(cat text)""#));
        let screen = Terminal::open(&shell, &command).close().1.replace("\r\n", "\n").replace(CLEAR_LINE, "");
        let is_raw = |character| HOSTILE.contains(character) && !"]0;".contains(character);
        assert!(screen.contains("]0;") && !screen.contains(is_raw), "{command}: {screen:?}");
    }
}
