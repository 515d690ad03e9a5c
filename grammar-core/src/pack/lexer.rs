//! Writes a lexer in the format that `grammar-runtime/src/lexer/tables.rs` describes and reads.

use super::Writer;
use crate::ids::Id;
use crate::lexer::{Lexer, NonAscii, Reading, StateId};
use crate::model::{Extension, Grammar, Matcher, ModeChange, ModeId, Text, TokenId};

const ROW_UNIT: usize = 8;
const NON_ASCII_COLUMN: u16 = 2;
const FIRST_CLASS_COLUMN: usize = 3;
const SKIPPED: u16 = 0xFFFE;
const HAS_EFFECT: u16 = 0xFFFD;
/// A state that is no match and loops on this many of the 95 printable ASCII characters is inside a
/// string or a comment. One inside a name or a number loops on fewer.
const BODY_CHARACTERS: usize = 75;

pub fn lexer(grammar: &Grammar, lexer: &Lexer) -> Vec<u8> {
    let (lexicon, alphabet) = (&grammar.lexicon, &lexer.alphabet);
    let column = |class: crate::lexer::ClassId| (FIRST_CLASS_COLUMN + class.index()) as u16;
    let mut writer = Writer::default();

    let unfinished = lexer.states().filter(|&state| lexer.accept(state).is_none()).count();
    let layout = lexicon.indent.as_ref().map(|i| [i.newline, i.indent, i.dedent]);
    let [newline, indent, dedent] = layout.unwrap_or([TokenId::END; 3]).map(|t| t.0 as u16);
    let (bytes, width) = (u16::from(alphabet.is_bytes()), row_width(lexer) as u16);
    writer.u16s(&[bytes, width, unfinished as u16, newline, indent, dedent]);

    let of_byte = |byte: u8| match byte.is_ascii() || alphabet.is_bytes() {
        true => column(alphabet.class_of_byte(byte)),
        false => NON_ASCII_COLUMN,
    };
    writer.u16s(&(0..=u8::MAX).map(of_byte).collect::<Vec<_>>());
    let wide = alphabet.ranges().filter(|&(_, last, _)| last >= 0x80 && !alphabet.is_bytes());
    let (firsts, columns): (Vec<_>, Vec<_>) = wide.map(|(first, _, c)| (first, column(c))).unzip();
    writer.u32s(&firsts);
    writer.u16s(&columns);

    writer.bytes(&rows(grammar, lexer));
    let starts = lexicon.modes.ids().map(|mode| number(lexer, lexer.start(mode)));
    writer.u16s(&starts.collect::<Vec<_>>());
    accepts(grammar, lexer, &mut writer);
    matchers(grammar, &mut writer);
    writer.finish()
}

/// How many cells the rows of `lexer` take.
pub(crate) fn lexer_cells(lexer: &Lexer) -> usize {
    (lexer.state_count() + 1) * row_width(lexer)
}

fn row_width(lexer: &Lexer) -> usize {
    (FIRST_CLASS_COLUMN + lexer.alphabet.class_count()).next_multiple_of(ROW_UNIT)
}

fn number(lexer: &Lexer, state: StateId) -> u16 {
    ((state.index() + 1) * row_width(lexer) / ROW_UNIT) as u16
}

fn kind(token: Option<TokenId>) -> u16 {
    token.map_or(SKIPPED, |token| token.0 as u16)
}

fn rows(grammar: &Grammar, lexer: &Lexer) -> Vec<u8> {
    let (width, leads_to_token) = (row_width(lexer), lexer.leads_to_token());
    let numbers: Vec<u16> = lexer.states().map(|state| number(lexer, state)).collect();
    let mut rows = vec![[0; 2]; lexer_cells(lexer)];
    for (state, row) in lexer.states().zip(rows.chunks_mut(width).skip(1)) {
        let (kind, detail) = if let Some(accept) = lexer.accept(state) {
            (row_kind(grammar, lexer.readings(state)[0]), accept.0 as u16)
        } else {
            let loops = (b' '..=b'~').filter(|&c| lexer.next_on_byte(state, c) == Some(state));
            let is_start = grammar.lexicon.modes.ids().any(|mode| lexer.start(mode) == state);
            let is_body = !is_start && loops.count() >= BODY_CHARACTERS;
            (0, if is_body { 2 - u16::from(leads_to_token[state]) } else { 0 })
        };
        (row[0], row[1]) = (kind.to_le_bytes(), detail.to_le_bytes());
        if lexer.next_on_non_ascii(state) == NonAscii::Same(Some(state)) {
            row[NON_ASCII_COLUMN as usize] = numbers[state.index()].to_le_bytes();
        }
        for class in lexer.alphabet.classes() {
            if let Some(target) = lexer.next(state, class) {
                row[FIRST_CLASS_COLUMN + class.index()] = numbers[target.index()].to_le_bytes();
            }
        }
    }
    rows.into_flattened()
}

fn row_kind(grammar: &Grammar, winner: Reading) -> u16 {
    let has_effect = winner.matcher.is_some_and(|matcher| {
        let matcher = &grammar.lexicon.matchers[matcher];
        matcher.extension.is_some()
            || matcher.mode_change.is_some()
            || brackets(grammar, matcher) != 0
    });
    if has_effect { HAS_EFFECT } else { kind(winner.token) }
}

fn accepts(grammar: &Grammar, lexer: &Lexer, writer: &mut Writer) {
    let whitespace = grammar.lexicon.matchers.len() as u32;
    let (mut starts, mut cells) = (Vec::new(), Vec::new());
    for accept in lexer.accepts.iter() {
        starts.push(cells.len() as u32);
        cells.extend([accept.splits.into(), accept.readings.len() as u32]);
        cells.extend(accept.readings.iter().map(|r| r.matcher.map_or(whitespace, |id| id.0)));
        cells.push(accept.shadowed.len() as u32);
        cells.extend(accept.shadowed.iter().map(|token| token.0));
    }
    writer.u32s(&starts);
    writer.u32s(&cells);
}

fn matchers(grammar: &Grammar, writer: &mut Writer) {
    let (mut cells, mut closers, mut scans) = (Vec::new(), Vec::new(), 0);
    for matcher in grammar.lexicon.matchers.iter() {
        let (extension, index) = match &matcher.extension {
            None => (0, 0),
            Some(Extension::Nested { close }) => {
                closers.push(close);
                (1 + u16::from(grammar.options.ignore_case), closers.len() as u16 - 1)
            }
            Some(Extension::Scan(_)) => {
                scans += 1;
                (3, scans - 1)
            }
        };
        let mode_change = match matcher.mode_change {
            None => 0,
            Some(ModeChange::Pop) => 1,
            Some(ModeChange::Push(mode)) => 2 + mode.0 as u16,
        };
        let brackets = brackets(grammar, matcher).cast_unsigned();
        cells.extend([kind(matcher.token), extension, index, mode_change, brackets]);
    }
    cells.extend([SKIPPED, 0, 0, 0, 0]);
    writer.u16s(&cells);
    writer.strings(closers);
}

/// How many more brackets a literal opens than it closes, if layout depends on that. One that
/// changes the mode does not count, because layout rests while a mode is open anyway.
fn brackets(grammar: &Grammar, matcher: &Matcher) -> i16 {
    let counts = grammar.lexicon.indent.is_some()
        && matcher.token.is_some()
        && matcher.mode == ModeId::MAIN
        && matcher.extension.is_none()
        && matcher.mode_change.is_none();
    match &matcher.text {
        Text::Literal(text) if counts => {
            let count = |brackets: [char; 3]| text.matches(brackets).count() as i16;
            count(['(', '[', '{']) - count([')', ']', '}'])
        }
        _ => 0,
    }
}
