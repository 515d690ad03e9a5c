//! The lexer's table.

use crate::ids::Id;
use crate::lexer::{Accept, ClassId, Lexer, NonAscii, Split, StateId};
use crate::model::{Extension, Grammar, ModeChange, TokenId};
use grammar_tables::lexer::{
    self as format, CharacterRange, DETAIL_COLUMN, FIRST_CLASS_COLUMN, Header, IN_COMMENT,
    IN_STRING, KIND_COLUMN, LexerTableBuf, NON_ASCII_COLUMN, ROW_UNIT, SEE_ACCEPT, SKIPPED,
};

/// A state that is no match and loops on this many of the 95 printable ASCII characters is inside a
/// string or a comment. One inside a name or a number loops on fewer.
const BODY_CHARACTERS: usize = 75;

/// How whitespace is skipped by default.
const WHITESPACE: format::Matcher = format::Matcher {
    kind: SKIPPED,
    extension: format::Extension::None,
    extension_index: 0,
    mode_change: format::ModeChange::None,
    mode: 0,
    brackets: 0,
};

pub fn lexer(grammar: &Grammar, lexer: &Lexer) -> Vec<u8> {
    let alphabet = &lexer.alphabet;
    let mut table = LexerTableBuf::default();
    table.header.push(header(grammar, lexer));
    for byte in 0..=u8::MAX {
        let is_whole = byte.is_ascii() || alphabet.is_bytes();
        let column = if is_whole { column(alphabet.class_of_byte(byte)) } else { NON_ASCII_COLUMN };
        table.byte_columns.push(column as u16);
    }
    for (first, last, class) in alphabet.ranges() {
        if last >= 0x80 && !alphabet.is_bytes() {
            table.ranges.push(CharacterRange { first, column: column(class) as u16 });
        }
    }
    table.rows = rows(grammar, lexer);
    for mode in grammar.lexicon.modes.ids() {
        table.starts.push(number(lexer, lexer.start(mode)));
        table.mode_names.push(&grammar.lexicon.modes[mode].name);
    }
    add_accepts(grammar, lexer, &mut table);
    add_matchers(grammar, lexer, &mut table);
    let mut bytes = Vec::new();
    table.write(&mut bytes);
    bytes
}

fn header(grammar: &Grammar, lexer: &Lexer) -> Header {
    let layout = grammar.lexicon.indent.as_ref().map(|it| [it.newline, it.indent, it.dedent]);
    let [newline, indent, dedent] = layout.unwrap_or([TokenId::END; 3]).map(|it| it.0 as u16);
    let unfinished = lexer.states().filter(|&state| lexer.accept(state).is_none());
    Header {
        is_bytes: lexer.alphabet.is_bytes(),
        skips_byte_order_mark: lexer.skips_byte_order_mark(),
        has_lines_in_brackets: lexer.has_lines_in_brackets,
        row_width: lexer.row_width() as u16,
        unfinished_states: unfinished.count() as u16,
        newline,
        indent,
        dedent,
    }
}

fn column(class: ClassId) -> usize {
    FIRST_CLASS_COLUMN + class.index()
}

/// The first row is the dead state's.
fn number(lexer: &Lexer, state: StateId) -> format::State {
    ((state.index() + 1) * lexer.row_width() / ROW_UNIT) as format::State
}

fn kind(token: Option<TokenId>) -> u16 {
    token.map_or(SKIPPED, |token| token.0 as u16)
}

fn rows(grammar: &Grammar, lexer: &Lexer) -> Vec<u16> {
    let leads_to_token = lexer.leads_to_token();
    let numbers: Vec<_> = lexer.states().map(|state| number(lexer, state)).collect();
    let mut rows = vec![0; lexer.table_cells()];
    for (state, row) in lexer.states().zip(rows.chunks_mut(lexer.row_width()).skip(1)) {
        if let Some(id) = lexer.accept(state) {
            let accept = &lexer.accepts[id];
            let plain = plain_kind(grammar, accept);
            let has_no_brackets =
                |_: &u16| accept.readings[0].matcher.is_none_or(|id| lexer.brackets[id] == 0);
            row[KIND_COLUMN] = plain.filter(has_no_brackets).unwrap_or(SEE_ACCEPT);
            row[DETAIL_COLUMN] = id.0 as u16;
        } else if is_body(grammar, lexer, state) {
            row[DETAIL_COLUMN] = if leads_to_token[state] { IN_STRING } else { IN_COMMENT };
        }
        if lexer.next_on_non_ascii(state) == NonAscii::Same(Some(state)) {
            row[NON_ASCII_COLUMN] = numbers[state.index()];
        }
        for class in lexer.alphabet.classes() {
            if let Some(target) = lexer.next(state, class) {
                row[column(class)] = numbers[target.index()];
            }
        }
    }
    rows
}

fn is_body(grammar: &Grammar, lexer: &Lexer, state: StateId) -> bool {
    let loops = (b' '..=b'~').filter(|&c| lexer.next_on_byte(state, c) == Some(state));
    let is_start = grammar.lexicon.modes.ids().any(|mode| lexer.start(mode) == state);
    !is_start && loops.count() >= BODY_CHARACTERS
}

/// The kind of a match that has one reading, takes no more text and changes no mode.
pub fn plain_kind(grammar: &Grammar, accept: &Accept) -> Option<u16> {
    let [only] = accept.readings[..] else { return None };
    let matcher = only.matcher.map(|id| &grammar.lexicon.matchers[id]);
    let has_effect = matcher.is_some_and(|it| it.extension.is_some() || it.mode_change.is_some());
    if has_effect || accept.split.is_some() { None } else { Some(kind(only.token)) }
}

fn add_accepts(grammar: &Grammar, lexer: &Lexer, table: &mut LexerTableBuf) {
    let whitespace = grammar.lexicon.matchers.len() as u32;
    let lists = &mut table.lists;
    for accept in lexer.accepts.iter() {
        let readings = lists.len() as u32;
        lists.extend(accept.readings.iter().map(|it| it.matcher.map_or(whitespace, |id| id.0)));
        let shadowed = lists.len() as u32;
        lists.extend(accept.shadowed.iter().map(|token| token.0));
        let end = lists.len() as u32;
        let split = match accept.split {
            None => format::Split::None,
            Some(Split::Literal) => format::Split::IntoTokens,
            Some(Split::Pattern) => format::Split::IntoAnything,
        };
        table.accepts.push(format::Accept { split, readings, shadowed, end });
    }
}

fn add_matchers(grammar: &Grammar, lexer: &Lexer, table: &mut LexerTableBuf) {
    let mut scans = 0;
    for (matcher, &brackets) in grammar.lexicon.matchers.iter().zip(lexer.brackets.iter()) {
        let mut packed = format::Matcher { kind: kind(matcher.token), brackets, ..WHITESPACE };
        match &matcher.extension {
            None => {}
            Some(Extension::Nested { close }) => {
                packed.extension = if grammar.options.ignore_case {
                    format::Extension::NestedInAnyCase
                } else {
                    format::Extension::Nested
                };
                packed.extension_index = table.closers.ends.len() as u16;
                table.closers.push(close);
            }
            Some(Extension::Scan(_)) => {
                packed.extension = format::Extension::Scan;
                packed.extension_index = scans;
                scans += 1;
            }
        }
        match matcher.mode_change {
            None => {}
            Some(ModeChange::Pop) => packed.mode_change = format::ModeChange::Pop,
            Some(ModeChange::Switch(mode)) => {
                packed.mode_change = format::ModeChange::Switch;
                packed.mode = mode.0 as u16;
            }
            Some(ModeChange::Push(mode)) => {
                packed.mode_change = format::ModeChange::Push;
                packed.mode = mode.0 as u16;
            }
        }
        table.matchers.push(packed);
    }
    table.matchers.push(WHITESPACE);
}
