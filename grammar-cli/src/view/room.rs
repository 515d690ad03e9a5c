//! How much a view may list.
//!
//! Sets and tables name a token many times over: a chain of 8,000 rules that each add one token to
//! FIRST is a small file, but its sets have 32 million members. So a view counts the names that it
//! would hold, and is refused if they do not fit in memory.

/// The most memory that one view may take.
const MOST_BYTES: usize = 600 << 20;

/// What a view is made into.
#[derive(Clone, Copy)]
pub enum Medium {
    Terminal,
    Json,
    /// The page of `grammar report`.
    Page,
}

/// The memory that a view has left.
pub struct Room {
    medium: Medium,
    bytes_left: usize,
}

impl Room {
    pub fn new(medium: Medium) -> Room {
        Room { medium, bytes_left: MOST_BYTES }
    }

    /// Counts `names` in. It is `None` if they do not fit.
    pub fn take<'a>(&mut self, names: impl IntoIterator<Item = &'a str>) -> Option<()> {
        for name in names {
            self.bytes_left = self.bytes_left.checked_sub(self.medium.cost(name))?;
        }
        Some(())
    }
}

impl Medium {
    /// About how many bytes it takes to list `name` once.
    fn cost(self, name: &str) -> usize {
        const JSON_VALUE_BYTES: usize = 280;
        /// A line is held as cells and then as text.
        const TERMINAL_COPIES: usize = 2;
        /// A cell is escaped, and then copied into a table, a section and the page, which all grow.
        const PAGE_COPIES: usize = 16;
        let in_a_list = name.len() + ", ".len();
        match self {
            Medium::Terminal => TERMINAL_COPIES * in_a_list,
            Medium::Json => JSON_VALUE_BYTES + name.len(),
            Medium::Page => PAGE_COPIES * in_a_list,
        }
    }
}
