//! Tokens, and the declarations that say how text is cut into them.

use super::{Code, LevelId, MatcherId, ModeId, Place, TokenId};
use crate::bitset::BitSet;
use crate::ids::IdVec;

pub type TokenSet = BitSet<TokenId>;

impl TokenId {
    /// The end of the input.
    pub const END: TokenId = TokenId(0);
    /// `error`, which only recovery supplies.
    pub const ERROR: TokenId = TokenId(1);
}

impl ModeId {
    pub const MAIN: ModeId = ModeId(0);
}

#[derive(Clone, Debug)]
pub struct Token {
    /// As a rule writes it: `NUM`, `"+"` or `r"[0-9]+"`. A declared name wins over a literal.
    pub name: String,
    /// The declaration, or else the first use.
    pub place: Place,
    pub docs: Vec<String>,
    /// The one text that it matches, if it is a literal.
    pub literal: Option<String>,
    pub label: Option<String>,
    /// For a pattern with no name, a text that it matches. Only conflict messages fill it in.
    pub sample: Option<String>,
    pub level: Option<LevelId>,
    /// Its mention in a `soft` line.
    pub soft: Option<Place>,
    /// Its mention in a `split` line.
    pub split: Option<Place>,
}

impl Token {
    /// How syntax errors name it: by its label, as a literal in backticks, or by its name.
    pub fn description(&self) -> String {
        match (&self.label, &self.literal) {
            (Some(label), _) => label.clone(),
            (_, Some(text)) if self.name.starts_with('"') => {
                let mut shown = String::from('`');
                for c in text.chars() {
                    if c.is_control() { shown.extend(c.escape_debug()) } else { shown.push(c) }
                }
                shown + "`"
            }
            _ => self.name.clone(),
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Lexicon {
    /// `main` comes first.
    pub modes: IdVec<ModeId, Mode>,
    /// Declared ones, and one in `main` for each literal or pattern that only rules mention.
    pub matchers: IdVec<MatcherId, Matcher>,
    /// The named patterns. Matchers have them written out.
    pub parts: Vec<(Place, String)>,
    pub guards: Vec<Guard>,
    /// `EOF`, if a rule has it. The analysis takes it for a token like any other. A parser reads the
    /// end of the input as this where it cannot finish otherwise.
    pub eof: Option<TokenId>,
    pub indent: Option<Indent>,
    /// With this, there are no matchers.
    pub external: Option<External>,
}

#[derive(Clone, Debug)]
pub struct Mode {
    pub name: String,
    pub place: Place,
    /// Whether whitespace that no token matches is skipped: in `main` if that has no `skip`,
    /// and in the modes that extend it.
    pub skips_whitespace: bool,
    /// The mode that it extends. That one's matchers have been copied into it.
    pub base: Option<ModeId>,
}

/// One way to match a token or skipped text, in one mode.
#[derive(Clone, Debug)]
pub struct Matcher {
    /// The string.
    pub place: Place,
    pub mode: ModeId,
    pub text: Text,
    /// `None` for skipped text.
    pub token: Option<TokenId>,
    pub priority: i32,
    /// Through how many modes it was inherited. Of equally long matches, the fewest wins.
    pub inheritance: usize,
    pub extension: Option<Extension>,
    pub mode_change: Option<ModeChange>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Text {
    Literal(String),
    Pattern(String),
}

/// What takes more text once the matcher's own text has won.
#[derive(Clone, Debug)]
pub enum Extension {
    /// `=> scan(path)`.
    Scan(Code),
    /// `nested(open, close)`; the matcher's text is the literal `open`.
    Nested { close: String },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ModeChange {
    Push(ModeId),
    Pop,
    Switch(ModeId),
}

/// `token TYPE = NAME if |text| { … };`.
#[derive(Clone, Debug)]
pub struct Guard {
    pub token: TokenId,
    /// What the text is if the guard does not hold.
    pub base: TokenId,
    /// The name for the text, and the block.
    pub name: Code,
    pub block: Code,
}

/// The tokens that `indent;` supplies.
#[derive(Clone, Debug)]
pub struct Indent {
    pub place: Place,
    pub newline: TokenId,
    pub indent: TokenId,
    pub dedent: TokenId,
}

/// `extern Tok { … }`.
#[derive(Clone, Debug)]
pub struct External {
    pub ty: Code,
    pub arms: Vec<ExternalArm>,
}

/// `NUM(n: i64) => Tok::Num(n)`.
#[derive(Clone, Debug)]
pub struct ExternalArm {
    pub token: TokenId,
    /// The names that the pattern binds, with their types.
    pub payload: Vec<(Code, Code)>,
    /// The Rust pattern, with its guard if it has one.
    pub pattern: Code,
}
