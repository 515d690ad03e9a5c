//! The lines that `#[trace]` prints.

use crate::quote::quote;
use crate::run::Run;
use crate::source::Source;
use alloc::format;
use alloc::string::String;

/// Deeper rules are indented no further, so that a trace stays linear in its input.
const DEEPEST: usize = 40;

#[derive(Default)]
pub struct Trace {
    depth: usize,
}

impl Trace {
    pub fn new() -> Self {
        Self::default()
    }

    /// The line for `event`, the last one of `run`, if it has one.
    pub fn line(&mut self, run: &Run, source: &dyn Source, event: u16) -> Option<String> {
        let tables = run.driver.machine.tables;
        let label =
            (usize::from(event) < tables.trace.len()).then(|| tables.trace.at(event.into()));
        let label = label.filter(|label| !label.is_empty())?;
        self.depth = self.depth.saturating_sub(label.starts_with("leave ").into());
        let mut line = format!("{:1$}{label}", "", 2 * self.depth.min(DEEPEST));
        self.depth += usize::from(label.starts_with("enter "));
        if event < tables.token_count() {
            if let (Some(text), false) = (source.text(), tables.traits(event).is_literal()) {
                line += &format!(" {}", quote(&text[run.token()]));
            }
            line += &format!(" at {:?}", run.token());
        }
        Some(line)
    }
}
