//! lalrpop's tables under a logos lexer.

use crate::ast::Block;
use logos::{Lexer, Logos};

lalrpop_util::lalrpop_mod!(grammar, "/lua.rs");

pub fn parse(src: &[u8]) -> Result<Block<'_>, String> {
    let tokens = Tok::lexer(src)
        .spanned()
        .map(|(tok, at)| tok.map(|t| (at.start, t, at.end)).map_err(|()| at.start));
    grammar::BlockParser::new()
        .parse(tokens)
        .map_err(|e| e.map_token(|t| format!("{t:?}")).to_string())
}

#[rustfmt::skip]
#[derive(Logos, Debug, Clone, Copy)]
#[logos(utf8 = false)]
#[logos(skip br"[ \t-\r]+")]
#[logos(skip(br"--\[=*\[", callback = |lex| long(lex).map(drop).ok_or(()), priority = 9))]
#[logos(skip(br"--([^\[\r\n][^\r\n]*|\[=*([^=\[\r\n][^\r\n]*)?)?", allow_greedy = true))]
pub enum Tok<'a> {
    #[regex(br"[A-Za-z_][A-Za-z0-9_]*")]
    Name(&'a [u8]),
    #[regex(br"([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?")]
    #[regex(br"0[xX]([0-9a-fA-F]+\.?[0-9a-fA-F]*|\.[0-9a-fA-F]+)([pP][+-]?[0-9]+)?")]
    Number(&'a [u8]),
    #[regex(br#""([^"\\\r\n]|\\([abfnrtv\\"'0-9]|\r\n?|\n\r?|z[ \t-\r]*|x[[:xdigit:]]{2}|u\{[[:xdigit:]]+\}))*""#)]
    #[regex(br#"'([^'\\\r\n]|\\([abfnrtv\\"'0-9]|\r\n?|\n\r?|z[ \t-\r]*|x[[:xdigit:]]{2}|u\{[[:xdigit:]]+\}))*'"#)]
    #[regex(br"\[=*\[", long)]
    String(&'a [u8]),
    #[token("and")] And, #[token("break")] Break, #[token("do")] Do, #[token("else")] Else,
    #[token("elseif")] Elseif, #[token("end")] End, #[token("false")] False, #[token("for")] For,
    #[token("function")] Function, #[token("goto")] Goto, #[token("if")] If, #[token("in")] In,
    #[token("local")] Local, #[token("nil")] Nil, #[token("not")] Not, #[token("or")] Or,
    #[token("repeat")] Repeat, #[token("return")] Return, #[token("then")] Then, #[token("true")] True,
    #[token("until")] Until, #[token("while")] While, #[token("+")] Plus, #[token("-")] Minus,
    #[token("*")] Star, #[token("/")] Slash, #[token("//")] Slashes, #[token("%")] Percent,
    #[token("^")] Caret, #[token("#")] Hash, #[token("&")] Amp, #[token("~")] Tilde,
    #[token("|")] Bar, #[token("<<")] Shl, #[token(">>")] Shr, #[token("==")] Equal,
    #[token("~=")] NotEqual, #[token("<=")] Le, #[token(">=")] Ge, #[token("<")] Lt,
    #[token(">")] Gt, #[token("=")] Assign, #[token("(")] Open, #[token(")")] Close,
    #[token("{")] OpenBrace, #[token("}")] CloseBrace, #[token("[")] OpenBracket, #[token("]")] CloseBracket,
    #[token("::")] Colons, #[token(";")] Semicolon, #[token(":")] Colon, #[token(",")] Comma,
    #[token(".")] Dot, #[token("..")] Concat, #[token("...")] Dots,
}

fn long<'a>(lexer: &mut Lexer<'a, Tok<'a>>) -> Option<&'a [u8]> {
    let level = lexer.slice().iter().filter(|&&byte| byte == b'=').count();
    lexer.bump(crate::long_bracket(level, lexer.remainder())?);
    Some(lexer.slice())
}
