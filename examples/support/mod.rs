//! Reading the input of an example, and reporting on it.
#![allow(dead_code, reason = "each example uses a part")]

use std::io::{self, Read, Write};
use std::process::ExitCode;

pub struct File {
    /// How messages name it.
    pub name: String,
    pub bytes: Vec<u8>,
}

impl File {
    /// Reads the file at `path`, or standard input if that is `-`.
    pub fn read(path: &str) -> Result<File, String> {
        let (name, bytes) = if path == "-" {
            let mut bytes = Vec::new();
            ("<stdin>", io::stdin().read_to_end(&mut bytes).map(|_| bytes))
        } else {
            (path, std::fs::read(path))
        };
        let bytes = bytes.map_err(|error| format!("error: cannot read {name}: {error}"))?;
        Ok(File { name: name.to_owned(), bytes })
    }

    pub fn text(&self) -> Result<&str, String> {
        let name = &self.name;
        // UTF-16 with no byte-order mark is often valid UTF-8, with a zero beside every letter.
        if let [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] | [0, 1..=255, 0, ..] | [1..=255, 0, _, 0, ..] =
            self.bytes[..]
        {
            return Err(format!(
                "error: {name} is not UTF-8: it looks like UTF-16; save it as UTF-8"
            ));
        }
        std::str::from_utf8(&self.bytes).map_err(|error| {
            let (good, bad) = self.bytes.split_at(error.valid_up_to());
            let line = good.split(|&byte| byte == b'\n').count();
            format!(
                "error: {name} is not UTF-8: line {line} has the byte {:#04x}; save it as UTF-8",
                bad[0]
            )
        })
    }
}

/// The options on the command line, which must be `known`, and the files, or else standard input.
pub fn arguments(known: &[&str]) -> (Vec<String>, Vec<String>) {
    let all = std::env::args_os().skip(1).map(|argument| argument.to_string_lossy().into_owned());
    let (options, paths): (Vec<_>, Vec<_>) = all.partition(|argument| argument.starts_with("--"));
    if let Some(option) = options.iter().find(|option| !known.contains(&option.as_str())) {
        let known: String = known.iter().map(|option| format!("[{option}] ")).collect();
        eprintln!("error: unknown option {option}; the arguments are {known}[FILE]...");
        std::process::exit(2);
    }
    (options, if paths.is_empty() { vec!["-".to_owned()] } else { paths })
}

/// Calls `convert` on the text and name of each input, and prints its result or its error.
pub fn run(mut convert: impl FnMut(&str, &str) -> Result<String, String>) -> ExitCode {
    let mut status = ExitCode::SUCCESS;
    for path in arguments(&[]).1 {
        match File::read(&path).and_then(|file| convert(file.text()?, &file.name)) {
            Ok(output) => print(&output),
            Err(message) => {
                eprintln!("{}", message.trim_end());
                status = ExitCode::FAILURE;
            }
        }
    }
    status
}

/// Prints a line. A closed pipe, as under `head`, is no error.
pub fn print(line: &str) {
    let _ = writeln!(io::stdout(), "{}", line.trim_end_matches('\n'));
}
