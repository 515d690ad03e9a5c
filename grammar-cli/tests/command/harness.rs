//! Runs the binary on files in a scratch folder.

use serde_json::Value;
use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::sync::atomic::{AtomicUsize, Ordering};

#[derive(Debug, PartialEq)]
pub struct Output {
    pub code: i32,
    pub out: String,
    pub err: String,
}

impl Output {
    #[track_caller]
    pub fn ok(self) -> String {
        assert_eq!(self.code, 0, "{}{}", self.out, self.err);
        self.out
    }

    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|error| panic!("{error}: {self:?}"))
    }

    /// Asserts the exit code, and that standard error has `text`.
    #[track_caller]
    pub fn says(&self, code: i32, text: &str) {
        assert!(self.code == code && self.err.contains(text), "{}\n{}", self.code, self.err);
    }
}

/// A file in a folder of its own, which goes when this is dropped.
pub struct File {
    pub folder: PathBuf,
    name: String,
}

impl File {
    pub fn new(name: &str, contents: impl AsRef<[u8]>) -> File {
        static NEXT: AtomicUsize = AtomicUsize::new(0);
        let unique = format!("cli-{}-{}", std::process::id(), NEXT.fetch_add(1, Ordering::Relaxed));
        let folder = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(unique);
        std::fs::create_dir_all(&folder).unwrap();
        std::fs::write(folder.join(name), contents).unwrap();
        File { folder, name: name.to_owned() }
    }

    /// `g.rs`, with `notation` in a call that opens on line 1.
    pub fn grammar(notation: &str) -> File {
        File::new("g.rs", format!("grammar! {{ {notation}\n}}\n"))
    }

    pub fn textbook(name: &str) -> File {
        File::grammar(&crate::support::textbook::named(name).cfg.notation("LALR(1)"))
    }

    /// The file goes after the first word of `arguments`.
    pub fn command(&self, arguments: &str) -> Command {
        let mut words = arguments.split_whitespace();
        let mut command = Command::new(env!("CARGO_BIN_EXE_grammar"));
        command.current_dir(&self.folder).args(words.next()).arg(&self.name).args(words);
        command.env_remove("CLICOLOR_FORCE").env_remove("NO_COLOR");
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    pub fn run(&self, arguments: &str) -> Output {
        self.feed(arguments, "")
    }

    pub fn feed(&self, arguments: &str, input: impl AsRef<[u8]>) -> Output {
        let mut child = self.command(arguments).spawn().unwrap();
        // A command that fails early reads no input.
        let _ = child.stdin.take().unwrap().write_all(input.as_ref());
        let output = child.wait_with_output().unwrap();
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        let code = output.status.code().expect("the command was not killed");
        Output { code, out: text(&output.stdout), err: text(&output.stderr) }
    }
}

impl Drop for File {
    fn drop(&mut self) {
        let _ = std::fs::remove_dir_all(&self.folder);
    }
}

pub fn strings(list: &Value) -> Vec<&str> {
    list.as_array().expect("a list").iter().map(|text| text.as_str().expect("text")).collect()
}

/// The value of `key` in each object of `list`.
pub fn column<'v>(list: &'v Value, key: &str) -> Vec<&'v str> {
    list.as_array().expect("a list").iter().filter_map(|object| object[key].as_str()).collect()
}
