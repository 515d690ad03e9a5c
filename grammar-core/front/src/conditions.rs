//! `#[cfg(…)]`.
//!
//! Only rustc knows which options are set. So the macro asks about each condition in turn, and writes
//! the answer in its place as `all()` or `any()`. The reader then has nothing left to look up.

use grammar_base::limits;
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};

/// The value of `condition` if no option is set, or `None` if it is no condition.
pub(super) fn holds(condition: TokenStream, depth: usize) -> Option<bool> {
    let trees: Vec<_> = condition.into_iter().collect();
    match trimmed(&trees) {
        [TokenTree::Ident(name)] => Some(name == "true"),
        [TokenTree::Ident(_), TokenTree::Punct(sign), _] if sign.as_char() == '=' => Some(false),
        _ if depth > limits::NESTING => None,
        [TokenTree::Group(fragment)] if fragment.delimiter() == Delimiter::None => {
            holds(fragment.stream(), depth + 1)
        }
        [TokenTree::Ident(operator), TokenTree::Group(list)] => {
            let trees: Vec<_> = list.stream().into_iter().collect();
            let parts = trees.split(is_comma).filter(|part| !part.is_empty());
            let values: Option<Vec<_>> =
                parts.map(|part| holds(part.iter().cloned().collect(), depth + 1)).collect();
            match (operator.to_string().as_str(), &values?[..]) {
                ("all", values) => Some(!values.contains(&false)),
                ("any", values) => Some(values.contains(&true)),
                ("not", [value]) => Some(!value),
                _ => None,
            }
        }
        _ => None,
    }
}

fn is_comma(tree: &TokenTree) -> bool {
    matches!(tree, TokenTree::Punct(sign) if sign.as_char() == ',')
}

fn trimmed(trees: &[TokenTree]) -> &[TokenTree] {
    trees.split_last().filter(|(last, _)| is_comma(last)).map_or(trees, |(_, rest)| rest)
}

/// A condition of a grammar that only rustc can answer.
pub struct Question {
    pub condition: TokenStream,
    /// The grammar with the answer no, and with the answer yes.
    pub answered: [TokenStream; 2],
}

pub fn first_question(grammar: &TokenStream) -> Option<Question> {
    let mut first = None;
    let no = answer(grammar, "any()", &mut first, 0)?;
    let yes = answer(grammar, "all()", &mut first, 0)?;
    Some(Question { condition: first?, answered: [no, yes] })
}

/// `tokens` with `value` in place of the condition `wanted`, if they have that. Without one, the
/// first open condition becomes the one that is wanted.
fn answer(
    tokens: &TokenStream,
    value: &str,
    wanted: &mut Option<TokenStream>,
    depth: usize,
) -> Option<TokenStream> {
    let mut trees = Vec::from_iter(tokens.clone());
    let mut is_changed = false;
    for index in 0..trees.len() {
        let TokenTree::Group(group) = &trees[index] else { continue };
        let sign = match trees[..index].last() {
            Some(TokenTree::Punct(sign)) => sign.as_char(),
            _ => ' ',
        };
        let inside = match (sign, group.delimiter()) {
            ('#', Delimiter::Bracket) => answer_attribute(group, value, wanted),
            // An action's conditions are left to rustc.
            ('>' | '|', Delimiter::Brace) => None,
            _ if depth > limits::NESTING => None,
            _ => answer(&group.stream(), value, wanted, depth + 1),
        };
        if let Some(inside) = inside {
            let mut changed = Group::new(group.delimiter(), inside);
            changed.set_span(group.span());
            trees[index] = changed.into();
            is_changed = true;
        }
    }
    is_changed.then(|| trees.into_iter().collect())
}

fn answer_attribute(
    attribute: &Group,
    value: &str,
    wanted: &mut Option<TokenStream>,
) -> Option<TokenStream> {
    let trees: Vec<_> =
        super::cursor::lexemes(attribute.stream()).into_iter().map(|it| it.tree).collect();
    let [TokenTree::Ident(name), TokenTree::Group(list)] = &trees[..] else { return None };
    if name != "cfg" || holds(list.stream(), 0).is_none() {
        return None;
    }
    let condition: TokenStream = trimmed(&Vec::from_iter(list.stream())).iter().cloned().collect();
    let text = condition.to_string();
    if ["all()", "any()"].contains(&&*text.replace(' ', ""))
        || wanted.get_or_insert(condition).to_string() != text
    {
        return None;
    }
    let answered = Group::new(Delimiter::Parenthesis, value.parse().ok()?);
    Some([TokenTree::from(name.clone()), answered.into()].into_iter().collect())
}
