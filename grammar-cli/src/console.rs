//! Where results and messages go.
//!
//! Results go to standard output and messages to standard error. With `--json` they are held back
//! and become one object, so that a program gets the same shape whether the command fails or not.

use crate::message::Message;
use serde_json::{Map, Value};
use std::io::{self, BufWriter, StdoutLock, Write};

/// Why a command ends early.
pub enum Stop {
    /// The reasons have been reported.
    Failed,
    /// The arguments make no sense together.
    Usage(Box<Message>),
    Errors(Vec<Message>),
    Output(io::Error),
}

impl From<Message> for Stop {
    fn from(message: Message) -> Self {
        Stop::Errors(vec![message])
    }
}

impl From<io::Error> for Stop {
    fn from(error: io::Error) -> Self {
        Stop::Output(error)
    }
}

pub struct Console {
    pub out: BufWriter<StdoutLock<'static>>,
    /// With `--json`, the keys so far and the diagnostics.
    json: Option<(Map<String, Value>, Vec<Value>)>,
    has_errors: bool,
}

impl Console {
    pub fn new(json: bool) -> Self {
        let out = BufWriter::new(io::stdout().lock());
        Console { out, json: json.then(Default::default), has_errors: false }
    }

    pub fn wants_json(&self) -> bool {
        self.json.is_some()
    }

    pub fn has_errors(&self) -> bool {
        self.has_errors
    }

    /// Adds the keys of `object` to the JSON, if that is wanted.
    pub fn set(&mut self, object: Value) {
        if let (Some((keys, _)), Value::Object(more)) = (&mut self.json, object) {
            keys.extend(more);
        }
    }

    /// Moves those of `keys` that are set into an object under the key `name`.
    pub fn nest(&mut self, keys: &[&str], name: &str) {
        if let Some((all, _)) = &mut self.json {
            let moved = keys.iter().filter_map(|&key| all.shift_remove_entry(key)).collect();
            all.insert(name.to_owned(), Value::Object(moved));
        }
    }

    pub fn report(&mut self, message: Message) {
        self.has_errors |= message.is_error();
        if let Some((_, diagnostics)) = &mut self.json {
            return diagnostics.push(message.json());
        }
        let mut stderr = io::stderr();
        let colour = anstream::AutoStream::choice(&stderr) != anstream::ColorChoice::Never;
        let gap = if message.location.is_some() { "\n" } else { "" };
        // A failure of standard output shows again in `finish`, and one of standard error cannot
        // be told to anyone.
        let _ = self.out.flush();
        let _ = writeln!(stderr, "{}{gap}", message.render(colour));
    }

    pub fn report_all(&mut self, messages: impl IntoIterator<Item = Message>) {
        for message in messages {
            self.report(message);
        }
    }

    /// Gives the exit code.
    pub fn finish(mut self, outcome: Result<(), Stop>) -> u8 {
        let is_usage = matches!(outcome, Err(Stop::Usage(_)));
        let written = match outcome {
            Ok(()) | Err(Stop::Failed) => self.flush(),
            Err(Stop::Usage(message)) => self.flush_after(vec![*message]),
            Err(Stop::Errors(messages)) => self.flush_after(messages),
            Err(Stop::Output(error)) => Err(error),
        };
        if let Some(error) = written.err().filter(|e| e.kind() != io::ErrorKind::BrokenPipe) {
            self.json = None;
            self.report(Message::error("output", format!("cannot write the output: {error}")));
        }
        if is_usage { 2 } else { u8::from(self.has_errors) }
    }

    fn flush_after(&mut self, last: Vec<Message>) -> io::Result<()> {
        self.report_all(last);
        self.flush()
    }

    fn flush(&mut self) -> io::Result<()> {
        if let Some((mut keys, diagnostics)) = self.json.take() {
            keys.insert("diagnostics".to_owned(), diagnostics.into());
            writeln!(self.out, "{}", Value::Object(keys))?;
        }
        self.out.flush()
    }
}

/// An error in the arguments.
pub fn usage(text: impl Into<String>, help: impl Into<String>) -> Stop {
    Stop::Usage(Box::new(Message::error("usage", text).help(help)))
}
