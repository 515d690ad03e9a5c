//! All of Lua 5.4's syntax.
//!
//! `luac` also checks what is not syntax: that labels exist, that `break` is in a loop and `...` in
//! a variadic function, the names of attributes, and that a number in an escape is in range.

use super::ast::{
    BinaryOp, Block, Call, Expr, Field, Function, Local, Name, Range, Statement, UnaryOp, Variable,
};
use grammar_runtime::grammar;

grammar! {
    /// Lua source is bytes: strings and comments need not be UTF-8.
    #[bytes]
    pub grammar Lua: LALR(1);

    #[label = "a name"]
    token NAME = r"[A-Za-z_][A-Za-z0-9_]*";

    #[label = "a number"]
    token NUMBER = r"(?xi)
             ( [0-9]+    \.? [0-9]*    | \. [0-9]+    ) ( e [+-]? [0-9]+ )?
        | 0x ( [0-9a-f]+ \.? [0-9a-f]* | \. [0-9a-f]+ ) ( p [+-]? [0-9]+ )?";

    // No rule takes this, so `3x` and `1..2` are errors, not two tokens each.
    #[label = "a malformed number"]
    #[priority = -1]
    token _MALFORMED = r"(?xi) ( \.? [0-9] [0-9.]* (e[+-])? | 0x [0-9a-f.]* p[+-] ) [\w.]*";

    #[label = "a string"]
    token STRING = r#"(?x)
          " ( [^"\\\r\n] | \\ ( [abfnrtv\\"'0-9] | \r\n? | \n\r? | z\s* | x[[:xdigit:]]{2} | u\{[[:xdigit:]]+\} ) )* "
        | ' ( [^'\\\r\n] | \\ ( [abfnrtv\\"'0-9] | \r\n? | \n\r? | z\s* | x[[:xdigit:]]{2} | u\{[[:xdigit:]]+\} ) )* '"#;

    #[label = "a long string"]
    token LONG_STRING = r"\[=*\[" => scan(long_bracket);

    #[label = "a `#!` line"]
    token SHEBANG = r"#![^\n]*";

    skip r"\s+";
    skip r"--\[=*\[" => scan(long_bracket);
    // Any other comment ends with its line.
    skip r"--([^\[\r\n][^\r\n]*|\[=*([^=\[\r\n][^\r\n]*)?)?";

    left "or";
    left "and";
    left "<" ">" "<=" ">=" "~=" "==";
    left "|";
    left "~";
    left "&";
    left "<<" ">>";
    right "..";
    left "+" "-";
    left "*" "/" "//" "%";
    right UNARY;
    right "^";

    #[recover]
    #[tree]
    pub chunk -> Block<'input> ::= SHEBANG? body:block;

    block -> Block<'input>
        ::= statements:statement* returns:["return" expr ** "," ";"?] => {
                Block { statements, returns: returns.map(|(values, _)| values) }
            };

    statement -> Statement<'input>
        ::= ";" => { Statement::Empty }
          | targets:variable ++ "," "=" values:exprs => { Statement::Assign { targets, values } }
          | "local" names:local ++ "," values:["=" exprs] => {
                Statement::Local { names, values: values.unwrap_or_default() }
            }
          | call:call => { Statement::Call(call) }
          | "::" name:NAME "::" => { Statement::Label(name) }
          | "goto" name:NAME => { Statement::Goto(name) }
          | "break" => { Statement::Break }
          | body:do_block => { Statement::Do(body) }
          | "while" condition:expr body:do_block => { Statement::While { condition, body } }
          | "repeat" body:block "until" until:expr => { Statement::Repeat { body, until } }
          | "if" branches:(expr "then" block) ++ "elseif" otherwise:["else" block] "end" => {
                Statement::If { branches, otherwise }
            }
          | "for" name:NAME "=" first:expr "," last:expr step:["," expr] body:do_block => {
                Statement::NumericFor { name, range: Box::new(Range { first, last, step }), body }
            }
          | "for" names:NAME ++ "," "in" values:exprs body:do_block => {
                Statement::GenericFor { names, values, body }
            }
          | "function" path:NAME ++ "." method:[":" NAME] function:function => {
                Statement::Function { path, method, function }
            }
          | "local" "function" name:NAME function:function => {
                Statement::LocalFunction { name, function }
            };

    do_block -> Block<'input> ::= "do" block "end";

    local -> Local<'input> ::= name:NAME attribute:["<" NAME ">"] => { Local { name, attribute } };

    function -> Box<Function<'input>>
        ::= "(" list:parameters ")" body:block "end" => {
                Box::new(Function { parameters: list.0, is_variadic: list.1, body })
            };

    parameters -> (Vec<Name<'input>>, bool)
        ::= names:NAME ** "," => { (names, false) }
          | names:NAME ++ "," "," "..." => { (names, true) }
          | "..." => { (Vec::new(), true) };

    exprs -> Vec<Expr<'input>> ::= expr ++ ",";

    expr -> Expr<'input>
        ::= "nil" => { Expr::Nil }
          | "true" => { Expr::Bool(true) }
          | "false" => { Expr::Bool(false) }
          | "..." => { Expr::Varargs }
          | text:NUMBER => { Expr::Number(text) }
          | "function" function:function => { Expr::Function(function) }
          | string
          | table
          | primary
          | call:call => { Expr::Call(call) }
          | #[prec(UNARY)] op:unary_op a:expr => { Expr::Unary(op, Box::new(a)) }
          | a:expr "or" b:expr => { binary(a, BinaryOp::Or, b) }
          | a:expr "and" b:expr => { binary(a, BinaryOp::And, b) }
          | a:expr "<" b:expr => { binary(a, BinaryOp::Less, b) }
          | a:expr ">" b:expr => { binary(a, BinaryOp::Greater, b) }
          | a:expr "<=" b:expr => { binary(a, BinaryOp::LessOrEqual, b) }
          | a:expr ">=" b:expr => { binary(a, BinaryOp::GreaterOrEqual, b) }
          | a:expr "~=" b:expr => { binary(a, BinaryOp::NotEqual, b) }
          | a:expr "==" b:expr => { binary(a, BinaryOp::Equal, b) }
          | a:expr "|" b:expr => { binary(a, BinaryOp::BitOr, b) }
          | a:expr "~" b:expr => { binary(a, BinaryOp::BitXor, b) }
          | a:expr "&" b:expr => { binary(a, BinaryOp::BitAnd, b) }
          | a:expr "<<" b:expr => { binary(a, BinaryOp::ShiftLeft, b) }
          | a:expr ">>" b:expr => { binary(a, BinaryOp::ShiftRight, b) }
          | a:expr ".." b:expr => { binary(a, BinaryOp::Concat, b) }
          | a:expr "+" b:expr => { binary(a, BinaryOp::Add, b) }
          | a:expr "-" b:expr => { binary(a, BinaryOp::Subtract, b) }
          | a:expr "*" b:expr => { binary(a, BinaryOp::Multiply, b) }
          | a:expr "/" b:expr => { binary(a, BinaryOp::Divide, b) }
          | a:expr "//" b:expr => { binary(a, BinaryOp::FloorDivide, b) }
          | a:expr "%" b:expr => { binary(a, BinaryOp::Modulo, b) }
          | a:expr "^" b:expr => { binary(a, BinaryOp::Power, b) };

    unary_op -> UnaryOp
        ::= "not" => { UnaryOp::Not }
          | "#" => { UnaryOp::Length }
          | "-" => { UnaryOp::Negate }
          | "~" => { UnaryOp::BitNot };

    primary -> Expr<'input>
        ::= variable:variable => { Expr::Variable(variable) }
          | "(" inner:expr ")" => { Expr::Parenthesized(Box::new(inner)) };

    prefix -> Expr<'input> ::= primary | call:call => { Expr::Call(call) };

    variable -> Variable<'input>
        ::= name:NAME => { Variable::Name(name) }
          | table:prefix "." name:NAME => { Variable::Field(Box::new(table), name) }
          | table:prefix "[" key:expr "]" => { Variable::Index(Box::new(table), Box::new(key)) };

    // `a = f (g).x = 1` could be two statements, but in Lua a `(` goes on with the call.
    call -> Box<Call<'input>>
        ::= #[greedy] callee:primary arguments:arguments => { call(callee, None, arguments) }
          | #[greedy] callee:call arguments:arguments => { call(Expr::Call(callee), None, arguments) }
          | object:prefix ":" method:NAME arguments:arguments => {
                call(object, Some(method), arguments)
            };

    arguments -> Vec<Expr<'input>> ::= "(" expr ** "," ")" | only:(string | table) => { vec![only] };

    string -> Expr<'input> ::= text:(STRING | LONG_STRING) => { Expr::String(text) };

    table -> Expr<'input> ::= "{" fields:field **? ("," | ";") "}" => { Expr::Table(fields) };

    field -> Field<'input>
        ::= value:expr => { Field::Positional(value) }
          | name:NAME "=" value:expr => { Field::Named(name, value) }
          | "[" key:expr "]" "=" value:expr => { Field::Keyed(key, value) };
}

fn binary<'a>(left: Expr<'a>, op: BinaryOp, right: Expr<'a>) -> Expr<'a> {
    Expr::Binary(Box::new(left), op, Box::new(right))
}

fn call<'a>(callee: Expr<'a>, method: Option<Name<'a>>, arguments: Vec<Expr<'a>>) -> Box<Call<'a>> {
    Box::new(Call { callee, method, arguments })
}

/// Finds the `]==]` that has as many `=` as the `[==[` in `opening`.
fn long_bracket(opening: &[u8], rest: &[u8]) -> Option<usize> {
    let level = opening.iter().filter(|&&byte| byte == b'=').count();
    let closes = |text: &[u8]| {
        text[0] == b']'
            && text[level + 1] == b']'
            && text[1..=level].iter().all(|&byte| byte == b'=')
    };
    Some(rest.windows(level + 2).position(closes)? + level + 2)
}
