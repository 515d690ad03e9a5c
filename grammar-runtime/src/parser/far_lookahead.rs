//! `LL(k)` decisions that one token does not settle.

use super::predictive::{Place, Predictive};
use crate::lexer::Lexeme;
use crate::machine::Config;
use crate::source::Source;
use grammar_tables::ll::Choice;

/// Goes on at `row` with a decision that has seen the held token. The later tokens that it looks at
/// will be read again.
pub(super) fn choose(
    parser: &mut Predictive,
    source: &mut dyn Source,
    place: Place,
    mut row: u16,
) -> Option<u16> {
    let (mut config, mark) = (Config::new(place.stack, place.address), source.mark());
    let (mut token, mut seen) = (parser.cursor.held(), 1);
    let chosen = loop {
        token = read_after(parser, source, place, &mut config, token);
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
        if seen <= shortest || parser.cursor.accepts(place.stack, &config, token.kind) {
            return Some(production);
        }
    }
    refuse_first_bad_token(parser, source, place).and(None)
}

/// Puts `token` among those that `config` has ahead, and reads the next.
fn read_after(
    parser: &mut Predictive,
    source: &mut dyn Source,
    place: Place,
    config: &mut Config,
    token: Lexeme,
) -> Lexeme {
    config.push_ahead(token.kind);
    let first = source.read(token.end);
    parser.cursor.pick_reading(source, first, place.stack, config)
}

#[cold]
fn refuse_first_bad_token(
    parser: &mut Predictive,
    source: &mut dyn Source,
    place: Place,
) -> Option<()> {
    if !parser.accepts_next(place) {
        return parser.refuse(source, place);
    }
    let mut config = Config::new(place.stack, place.address);
    loop {
        let last = parser.cursor.held();
        let token = read_after(parser, source, place, &mut config, last);
        parser.cursor.pass_unmatched(last, token);
        if !parser.cursor.accepts(place.stack, &config, token.kind) {
            return parser.cursor.refuse(source, place.stack, &config);
        }
    }
}
