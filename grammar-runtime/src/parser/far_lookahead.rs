//! `LL(k)` decisions that one token does not settle.

use super::predictive::{Predictive, ProgramPoint};
use crate::lexer::Lexeme;
use crate::machine::Config;
use crate::source::Source;
use grammar_tables::ll::Choice;

/// Goes on at `row` with a decision that has seen the held token. The later tokens that it looks at
/// will be read again.
pub(super) fn choose(
    parser: &mut Predictive,
    source: &mut dyn Source,
    point: ProgramPoint,
    mut row: u16,
) -> Option<u16> {
    let mut config = Config::new(point.stack, point.address);
    let mark = source.mark();
    let mut token = parser.cursor.held();
    let mut seen = 1;
    let chosen = loop {
        token = read_after(parser, source, point, &mut config, token);
        seen += 1;
        match parser.choice(row, token.kind) {
            Choice::Production(production) => break Some(production),
            Choice::Deeper(deeper) => row = deeper,
            Choice::Error => break None,
        }
    };
    source.rewind(&mark);
    if let Some(production) = chosen {
        // Where the tokens may reach past the production, the row knows only that they can follow
        // it somewhere. If they cannot here, this is the last moment to see all the choices.
        let shortest = parser.cursor.tables.ll.productions.at(production.into()).shortest;
        if seen <= shortest || parser.cursor.accepts(point.stack, &config, token.kind) {
            return Some(production);
        }
    }
    refuse_first_bad_token(parser, source, point);
    None
}

/// Puts `token` among those that `config` has ahead, and reads the next.
fn read_after(
    parser: &mut Predictive,
    source: &mut dyn Source,
    point: ProgramPoint,
    config: &mut Config,
    token: Lexeme,
) -> Lexeme {
    config.push_ahead(token.kind);
    let first = source.read(token.end);
    parser.cursor.pick_reading(source, first, point.stack, config)
}

#[cold]
fn refuse_first_bad_token(
    parser: &mut Predictive,
    source: &mut dyn Source,
    point: ProgramPoint,
) -> Option<()> {
    if !parser.accepts_next(point) {
        return parser.refuse(source, point);
    }
    let mut config = Config::new(point.stack, point.address);
    loop {
        let last = parser.cursor.held();
        let token = read_after(parser, source, point, &mut config, last);
        parser.cursor.pass_unmatched(last, token);
        if !parser.cursor.accepts(point.stack, &config, token.kind) {
            return parser.cursor.refuse(source, point.stack, &config);
        }
    }
}
