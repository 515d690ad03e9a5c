//! Railroad diagrams.

use grammar_core::model::{self, Alternative, Grammar, Item, ItemKind, RuleId};
use railroad::*;

/// A sequence wider than this, in pixels, goes on in another row.
const ROW_WIDTH: i64 = 760;
/// A longer name or pattern is cut short; the rule's text beside the diagram has all of it.
const LABEL_CHARS: usize = 48;

type Track = Box<dyn Node>;

/// The diagram and its height.
pub fn svg(grammar: &Grammar, rule: RuleId) -> (String, i64) {
    let body = choice(grammar, &grammar.rules[rule].alternatives);
    let track: Vec<Track> = vec![Box::new(SimpleStart), body, Box::new(SimpleEnd)];
    let mut diagram = Diagram::new(Sequence::new(track));
    let (width, height) = (diagram.width(), diagram.height());
    diagram.attr("width".to_owned()).or_insert(width.to_string());
    (diagram.to_string(), height)
}

fn choice(grammar: &Grammar, alternatives: &[Alternative]) -> Track {
    let mut tracks: Vec<_> = alternatives.iter().map(|a| sequence(grammar, &a.items)).collect();
    if tracks.len() == 1 { tracks.remove(0) } else { Box::new(Choice::new(tracks)) }
}

fn sequence(grammar: &Grammar, items: &[Item]) -> Track {
    let (mut rows, mut room) = (Vec::new(), 0);
    for track in items.iter().map(|inner| item(grammar, inner)) {
        let width = track.width() + 10;
        if width > room {
            rows.push(Sequence::default());
            room = ROW_WIDTH;
        }
        room -= width;
        rows.last_mut().map(|row| row.push(track));
    }
    match rows.len() {
        0 => Box::new(Empty),
        1 => Box::new(rows.remove(0)),
        _ => Box::new(Stack::new(rows)),
    }
}

fn item(grammar: &Grammar, written: &Item) -> Track {
    match &written.kind {
        ItemKind::Token(token) => {
            let token = &grammar.tokens[*token];
            let is_literal = token.name.starts_with('"');
            let is_visible = |text: &&String| !text.contains(|c: char| c.is_control() || c == ' ');
            let literal = token.literal.as_ref().filter(|_| is_literal).filter(is_visible);
            let node = Terminal::new(label(literal.unwrap_or(&token.name)));
            if is_literal {
                Box::new(node)
            } else {
                Box::new(Link::new(node, "#tokens".to_owned()))
            }
        }
        ItemKind::Rule(rule) => {
            let node = NonTerminal::new(label(&grammar.rules[*rule].name));
            Box::new(Link::new(node, format!("#rule-{}", rule.0)))
        }
        ItemKind::Group(alternatives) => choice(grammar, alternatives),
        ItemKind::Optional(inner) => Box::new(Optional::new(item(grammar, inner))),
        ItemKind::Repeat(repeat) => list(grammar, repeat),
    }
}

fn list(grammar: &Grammar, repeat: &model::Repeat) -> Track {
    let separator = || -> Track {
        repeat.separator.as_ref().map_or(Box::new(Empty), |separator| item(grammar, separator))
    };
    let mut track: Track = Box::new(Repeat::new(item(grammar, &repeat.item), separator()));
    if repeat.trailing {
        track = Box::new(Sequence::new(vec![track, Box::new(Optional::new(separator()))]));
    }
    if repeat.at_least_one { track } else { Box::new(Optional::new(track)) }
}

fn label(text: &str) -> String {
    match text.char_indices().nth(LABEL_CHARS) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}
