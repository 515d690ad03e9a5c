//! What the user is told about each guess.

/// The most subjects that one remark names. The rest are counted.
const SHOWN: usize = 12;
const LONGEST_SUBJECT: usize = 60;

#[derive(Clone, Default)]
pub struct Notes(Vec<Note>);

#[derive(Clone)]
struct Note {
    remark: &'static str,
    subjects: std::collections::BTreeSet<String>,
    shown: Vec<String>,
}

impl Notes {
    /// Adds a piece of the grammar to the things that `remark` is about.
    pub fn add(&mut self, remark: &'static str, subject: &str) {
        self.add_plain(remark, quoted(subject));
    }

    pub fn add_plain(&mut self, remark: &'static str, subject: String) {
        let index = self.0.iter().position(|note| note.remark == remark).unwrap_or_else(|| {
            self.0.push(Note { remark, subjects: Default::default(), shown: Vec::new() });
            self.0.len() - 1
        });
        let note = &mut self.0[index];
        if note.subjects.insert(subject.clone()) && note.shown.len() < SHOWN {
            note.shown.push(subject);
        }
    }

    pub fn lines(self) -> Vec<String> {
        let line = |Note { remark, subjects, shown }| match subjects.len() - shown.len() {
            0 => format!("{remark}: {}", shown.join(", ")),
            more => format!("{remark}: {}, and {more} more", shown.join(", ")),
        };
        self.0.into_iter().map(line).collect()
    }
}

/// The start of `text` in backticks.
pub fn quoted(text: &str) -> String {
    let line = text.lines().next().unwrap_or_default();
    let start = &line[..line.floor_char_boundary(LONGEST_SUBJECT)];
    let start = start.replace(char::is_control, " ");
    if start.len() < text.len() { format!("`{start}…`") } else { format!("`{start}`") }
}
