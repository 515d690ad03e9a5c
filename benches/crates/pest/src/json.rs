use common::Json;
use pest::{Parser, iterators::Pair};

#[derive(pest_derive::Parser)]
#[grammar = "json.pest"]
struct Grammar;

pub fn parse(src: &str) -> Result<Json<'_>, String> {
    let mut pairs = Grammar::parse(Rule::document, src).map_err(|e| e.to_string())?;
    Ok(value(pairs.next().unwrap()))
}

fn value(pair: Pair<'_, Rule>) -> Json<'_> {
    match pair.as_rule() {
        Rule::null => Json::Null,
        Rule::yes => Json::Bool(true),
        Rule::no => Json::Bool(false),
        Rule::number => Json::Num(pair.as_str()),
        Rule::string => Json::Str(pair.as_str()),
        Rule::array => Json::Array(pair.into_inner().map(value).collect()),
        Rule::object => {
            let mut inner = pair.into_inner();
            Json::Object(
                std::iter::from_fn(|| Some((inner.next()?.as_str(), value(inner.next()?))))
                    .collect(),
            )
        }
        _ => unreachable!(),
    }
}

/// Only pest's own tree.
#[cfg(feature = "full")]
pub fn pairs(src: &str) -> pest::iterators::Pairs<'_, Rule> {
    Grammar::parse(Rule::document, src).unwrap()
}
