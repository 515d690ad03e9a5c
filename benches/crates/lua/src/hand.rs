//! The baseline: a byte-level lexer under recursive descent, as a compiler's author would write it.

use crate::ast::*;
use crate::long_bracket;

pub fn parse(src: &[u8]) -> Result<Block<'_>, String> {
    let mut p = Parser { src, token: T::End, start: 0, at: 0, depth: 0 };
    p.bump();
    match p.block() {
        Some(block) if p.token == T::Eof => Ok(block),
        _ => Err(format!("syntax error at byte {}", p.start)),
    }
}

#[rustfmt::skip]
#[derive(Clone, Copy, PartialEq)]
enum T {
    Eof, Bad, Name, Number, String,
    And, Break, Do, Else, Elseif, End, False, For, Function, Goto, If, In, Local, Nil, Not, Or,
    Repeat, Return, Then, True, Until, While,
    Plus, Minus, Star, Slash, Slashes, Percent, Caret, Hash, Amp, Tilde, Bar, Shl, Shr,
    Equal, NotEqual, Le, Ge, Lt, Gt, Assign,
    Open, Close, OpenBrace, CloseBrace, OpenBracket, CloseBracket,
    Colons, Semicolon, Colon, Comma, Dot, Concat, Dots,
}

struct Parser<'a> {
    src: &'a [u8],
    token: T,
    start: usize,
    at: usize,
    depth: u32,
}

static IS_WORD: [bool; 256] = {
    let (mut table, mut byte) = ([false; 256], 0);
    while byte < 256 {
        table[byte] = (byte as u8).is_ascii_alphanumeric() || byte == b'_' as usize;
        byte += 1;
    }
    table
};

#[rustfmt::skip]
fn keyword(word: &[u8]) -> T {
    match word {
        b"and" => T::And, b"break" => T::Break, b"do" => T::Do, b"else" => T::Else,
        b"elseif" => T::Elseif, b"end" => T::End, b"false" => T::False, b"for" => T::For,
        b"function" => T::Function, b"goto" => T::Goto, b"if" => T::If, b"in" => T::In,
        b"local" => T::Local, b"nil" => T::Nil, b"not" => T::Not, b"or" => T::Or,
        b"repeat" => T::Repeat, b"return" => T::Return, b"then" => T::Then, b"true" => T::True,
        b"until" => T::Until, b"while" => T::While, _ => T::Name,
    }
}

/// The lexer.
impl<'a> Parser<'a> {
    #[inline(always)]
    fn byte(&self, at: usize) -> u8 {
        self.src.get(at).copied().unwrap_or(0)
    }

    #[inline(always)]
    fn run(&self, mut at: usize, takes: impl Fn(u8) -> bool) -> usize {
        while takes(self.byte(at)) {
            at += 1;
        }
        at
    }

    fn bump(&mut self) {
        let mut at = self.at;
        let (token, end) = loop {
            at = self.run(at, |b| b == b' ' || (9..=13).contains(&b));
            let (one, two) = (|t| (t, at + 1), |t| (t, at + 2));
            break match (self.byte(at), self.byte(at + 1)) {
                (b'a'..=b'z' | b'A'..=b'Z' | b'_', _) => {
                    let end = self.run(at + 1, |b| IS_WORD[usize::from(b)]);
                    (keyword(&self.src[at..end]), end)
                }
                (b'0'..=b'9', _) | (b'.', b'0'..=b'9') => self.number(at),
                (quote @ (b'"' | b'\''), _) => self.string(at + 1, quote),
                (b'-', b'-') => {
                    let line = memchr::memchr2(b'\n', b'\r', &self.src[at..]);
                    match self.long(at + 2) {
                        Some((T::Bad, end)) => (T::Bad, end),
                        long => {
                            let end = line.map_or(self.src.len(), |length| at + length);
                            at = long.map_or(end, |(_, end)| end);
                            continue;
                        }
                    }
                }
                (b'[', _) => self.long(at).unwrap_or(one(T::OpenBracket)),
                (b'.', b'.') if self.byte(at + 2) == b'.' => (T::Dots, at + 3),
                (b'.', b'.') => two(T::Concat),
                (b'/', b'/') => two(T::Slashes),
                (b'<', b'<') => two(T::Shl),
                (b'>', b'>') => two(T::Shr),
                (b'=', b'=') => two(T::Equal),
                (b'~', b'=') => two(T::NotEqual),
                (b'<', b'=') => two(T::Le),
                (b'>', b'=') => two(T::Ge),
                (b':', b':') => two(T::Colons),
                (b'.', _) => one(T::Dot),
                (b'+', _) => one(T::Plus),
                (b'-', _) => one(T::Minus),
                (b'*', _) => one(T::Star),
                (b'/', _) => one(T::Slash),
                (b'%', _) => one(T::Percent),
                (b'^', _) => one(T::Caret),
                (b'#', _) => one(T::Hash),
                (b'&', _) => one(T::Amp),
                (b'~', _) => one(T::Tilde),
                (b'|', _) => one(T::Bar),
                (b'<', _) => one(T::Lt),
                (b'>', _) => one(T::Gt),
                (b'=', _) => one(T::Assign),
                (b'(', _) => one(T::Open),
                (b')', _) => one(T::Close),
                (b'{', _) => one(T::OpenBrace),
                (b'}', _) => one(T::CloseBrace),
                (b']', _) => one(T::CloseBracket),
                (b';', _) => one(T::Semicolon),
                (b':', _) => one(T::Colon),
                (b',', _) => one(T::Comma),
                _ if at >= self.src.len() => (T::Eof, at),
                _ => one(T::Bad),
            };
        };
        (self.token, self.start, self.at) = (token, at, end);
    }

    fn number(&self, start: usize) -> (T, usize) {
        let is_hex = self.byte(start) == b'0' && self.byte(start + 1) | 32 == b'x';
        let digit = |b: u8| if is_hex { b.is_ascii_hexdigit() } else { b.is_ascii_digit() };
        let first = start + 2 * usize::from(is_hex);
        let mut at = self.run(first, digit);
        let mut is_good = at > first;
        if self.byte(at) == b'.' {
            let end = self.run(at + 1, digit);
            (is_good, at) = (is_good || end > at + 1, end);
        }
        if self.byte(at) | 32 == if is_hex { b'p' } else { b'e' } {
            let digits = at + 1 + usize::from(matches!(self.byte(at + 1), b'+' | b'-'));
            at = self.run(digits, |b| b.is_ascii_digit());
            is_good &= at > digits;
        }
        let goes_on = IS_WORD[usize::from(self.byte(at))] || self.byte(at) == b'.';
        (if is_good && !goes_on { T::Number } else { T::Bad }, at)
    }

    fn string(&self, mut at: usize, quote: u8) -> (T, usize) {
        let hex = |at| self.byte(at).is_ascii_hexdigit();
        loop {
            at = match self.src.get(at) {
                None | Some(b'\n' | b'\r') => return (T::Bad, at),
                Some(&b) if b == quote => return (T::String, at + 1),
                Some(b'\\') => match (self.byte(at + 1), self.byte(at + 2)) {
                    (b'\r', b'\n') | (b'\n', b'\r') => at + 3,
                    (b'z', _) => self.run(at + 2, |b| b == b' ' || (9..=13).contains(&b)),
                    (b'x', _) if hex(at + 2) && hex(at + 3) => at + 4,
                    (b'u', b'{') if hex(at + 3) => {
                        match self.run(at + 3, |b| b.is_ascii_hexdigit()) {
                            end if self.byte(end) == b'}' => end + 1,
                            end => return (T::Bad, end),
                        }
                    }
                    (b, _) if b"abfnrtv\\\"'\r\n".contains(&b) || b.is_ascii_digit() => at + 2,
                    _ => return (T::Bad, at),
                },
                _ => at + 1,
            };
        }
    }

    /// The long bracket that opens at `at`, if one does.
    fn long(&self, at: usize) -> Option<(T, usize)> {
        let second = self.run(at + 1, |b| b == b'=');
        (self.byte(at) == b'[' && self.byte(second) == b'[').then(|| {
            match long_bracket(second - at - 1, &self.src[second + 1..]) {
                Some(length) => (T::String, second + 1 + length),
                None => (T::Bad, self.src.len()),
            }
        })
    }

    #[inline(always)]
    fn eat(&mut self, token: T) -> bool {
        let found = self.token == token;
        if found {
            self.bump();
        }
        found
    }

    #[inline(always)]
    fn take(&mut self, token: T) -> Option<&'a [u8]> {
        let text = &self.src[self.start..self.at];
        self.eat(token).then_some(text)
    }
}

/// The parser.
impl<'a> Parser<'a> {
    #[inline(always)]
    fn list<V>(&mut self, between: T, item: impl Fn(&mut Self) -> Option<V>) -> Option<Vec<V>> {
        let mut items = Vec::new();
        loop {
            items.push(item(self)?);
            if !self.eat(between) {
                return Some(items);
            }
        }
    }

    #[inline(always)]
    fn after<V>(&mut self, token: T, item: impl Fn(&mut Self) -> Option<V>) -> Option<Option<V>> {
        if self.eat(token) { item(self).map(Some) } else { Some(None) }
    }

    fn name(&mut self) -> Option<Name<'a>> {
        self.take(T::Name)
    }

    fn exprs(&mut self) -> Option<Vec<Expr<'a>>> {
        self.list(T::Comma, Self::expr)
    }

    fn ends_block(&self) -> bool {
        matches!(self.token, T::Eof | T::End | T::Else | T::Elseif | T::Until)
    }

    fn block(&mut self) -> Option<Block<'a>> {
        self.depth += 1;
        (self.depth < 256).then_some(())?;
        let (mut statements, mut returns) = (Vec::new(), None);
        while !self.ends_block() && self.token != T::Return {
            statements.push(self.statement()?);
        }
        if self.eat(T::Return) {
            let is_bare = self.ends_block() || self.token == T::Semicolon;
            returns = Some(if is_bare { Vec::new() } else { self.exprs()? });
            self.eat(T::Semicolon);
        }
        self.depth -= 1;
        Some(Block { statements, returns })
    }

    fn block_and_end(&mut self) -> Option<Block<'a>> {
        let block = self.block()?;
        self.eat(T::End).then_some(block)
    }

    fn do_block(&mut self) -> Option<Block<'a>> {
        self.take(T::Do)?;
        self.block_and_end()
    }

    fn statement(&mut self) -> Option<Statement<'a>> {
        let token = self.token;
        if matches!(token, T::Name | T::Open) {
            return self.call_or_assignment();
        }
        self.bump();
        Some(match token {
            T::Semicolon => Statement::Empty,
            T::Colons => Statement::Label(self.name().filter(|_| self.eat(T::Colons))?),
            T::Goto => Statement::Goto(self.name()?),
            T::Break => Statement::Break,
            T::Do => Statement::Do(self.block_and_end()?),
            T::While => Statement::While { condition: self.expr()?, body: self.do_block()? },
            T::Repeat => {
                Statement::Repeat { body: self.block()?, until: self.after(T::Until, Self::expr)?? }
            }
            T::If => {
                let branch = |p: &mut Self| Some((p.expr()?, p.after(T::Then, Self::block)??));
                let branches = self.list(T::Elseif, branch)?;
                let otherwise = self.after(T::Else, Self::block)?;
                self.take(T::End)?;
                Statement::If { branches, otherwise }
            }
            T::For => {
                let name = self.name()?;
                if let Some(first) = self.after(T::Assign, Self::expr)? {
                    let last = self.after(T::Comma, Self::expr)??;
                    let range =
                        Box::new(Range { first, last, step: self.after(T::Comma, Self::expr)? });
                    return Some(Statement::NumericFor { name, range, body: self.do_block()? });
                }
                let mut names = vec![name];
                while self.eat(T::Comma) {
                    names.push(self.name()?);
                }
                let values = self.after(T::In, Self::exprs)??;
                Statement::GenericFor { names, values, body: self.do_block()? }
            }
            T::Function => {
                let (path, method) =
                    (self.list(T::Dot, Self::name)?, self.after(T::Colon, Self::name)?);
                Statement::Function { path, method, function: self.function()? }
            }
            T::Local if self.eat(T::Function) => {
                Statement::LocalFunction { name: self.name()?, function: self.function()? }
            }
            T::Local => {
                let attribute = |p: &mut Self| p.name().filter(|_| p.eat(T::Gt));
                let local = |p: &mut Self| {
                    Some(Local { name: p.name()?, attribute: p.after(T::Lt, attribute)? })
                };
                let names = self.list(T::Comma, local)?;
                Statement::Local {
                    names,
                    values: self.after(T::Assign, Self::exprs)?.unwrap_or_default(),
                }
            }
            _ => return None,
        })
    }

    fn call_or_assignment(&mut self) -> Option<Statement<'a>> {
        let mut targets = Vec::new();
        loop {
            match self.suffixed()? {
                Prefix::Call(call) if targets.is_empty() => return Some(Statement::Call(call)),
                Prefix::Variable(variable) => targets.push(variable),
                _ => return None,
            }
            if !self.eat(T::Comma) {
                return Some(Statement::Assign {
                    targets,
                    values: self.after(T::Assign, Self::exprs)??,
                });
            }
        }
    }

    fn function(&mut self) -> Option<Box<Function<'a>>> {
        self.take(T::Open)?;
        let (mut parameters, mut is_variadic) = (Vec::new(), false);
        while self.token != T::Close || !parameters.is_empty() {
            is_variadic = self.eat(T::Dots);
            if !is_variadic {
                parameters.push(self.name()?);
            }
            if is_variadic || !self.eat(T::Comma) {
                break;
            }
        }
        self.take(T::Close)?;
        Some(Box::new(Function { parameters, is_variadic, body: self.block_and_end()? }))
    }

    fn suffixed(&mut self) -> Option<Prefix<'a>> {
        let mut prefix = match self.name() {
            Some(name) => Prefix::Variable(Variable::Name(name)),
            None => {
                let inner = self.after(T::Open, Self::expr)??;
                self.take(T::Close)?;
                Prefix::Parenthesized(Box::new(inner))
            }
        };
        loop {
            prefix = match self.token {
                T::Dot => Prefix::Variable(Variable::Field(
                    Box::new(prefix.expr()),
                    self.after(T::Dot, Self::name)??,
                )),
                T::OpenBracket => Prefix::Variable(Variable::Index(
                    Box::new(prefix.expr()),
                    Box::new(self.key()?),
                )),
                T::Colon | T::Open | T::OpenBrace | T::String => {
                    let method = self.after(T::Colon, Self::name)?;
                    Prefix::Call(Box::new(Call {
                        callee: prefix.expr(),
                        method,
                        arguments: self.arguments()?,
                    }))
                }
                _ => return Some(prefix),
            };
        }
    }

    fn key(&mut self) -> Option<Expr<'a>> {
        self.after(T::OpenBracket, Self::expr)?.filter(|_| self.eat(T::CloseBracket))
    }

    fn arguments(&mut self) -> Option<Vec<Expr<'a>>> {
        match self.token {
            T::String => Some(vec![Expr::String(self.take(T::String)?)]),
            T::OpenBrace => Some(vec![self.table()?]),
            _ => {
                self.take(T::Open)?;
                let arguments = if self.token == T::Close { Vec::new() } else { self.exprs()? };
                self.eat(T::Close).then_some(arguments)
            }
        }
    }

    fn table(&mut self) -> Option<Expr<'a>> {
        self.bump();
        let mut fields = Vec::new();
        while self.token != T::CloseBrace {
            fields.push(if self.token == T::OpenBracket {
                Field::Keyed(self.key()?, self.after(T::Assign, Self::expr)??)
            } else {
                match self.expr()? {
                    Expr::Variable(Variable::Name(name)) if self.eat(T::Assign) => {
                        Field::Named(name, self.expr()?)
                    }
                    value => Field::Positional(value),
                }
            });
            if !self.eat(T::Comma) && !self.eat(T::Semicolon) {
                break;
            }
        }
        self.eat(T::CloseBrace).then_some(Expr::Table(fields))
    }

    fn expr(&mut self) -> Option<Expr<'a>> {
        self.binding_tighter_than(0)
    }

    fn binding_tighter_than(&mut self, limit: u8) -> Option<Expr<'a>> {
        self.depth += 1;
        (self.depth < 256).then_some(())?;
        let mut left = match self.token {
            T::Name | T::Open => self.suffixed()?.expr(),
            T::OpenBrace => self.table()?,
            token => {
                let text = self.take(token)?;
                let mut unary =
                    |op| Some(Expr::Unary(op, Box::new(self.binding_tighter_than(12)?)));
                match token {
                    T::Not => unary(UnaryOp::Not)?,
                    T::Hash => unary(UnaryOp::Length)?,
                    T::Minus => unary(UnaryOp::Negate)?,
                    T::Tilde => unary(UnaryOp::BitNot)?,
                    T::Nil => Expr::Nil,
                    T::True => Expr::Bool(true),
                    T::False => Expr::Bool(false),
                    T::Dots => Expr::Varargs,
                    T::Number => Expr::Number(text),
                    T::String => Expr::String(text),
                    T::Function => Expr::Function(self.function()?),
                    _ => return None,
                }
            }
        };
        while let Some((op, _, right)) = operator(self.token).filter(|it| it.1 > limit) {
            self.bump();
            left = Expr::Binary(Box::new(left), op, Box::new(self.binding_tighter_than(right)?));
        }
        self.depth -= 1;
        Some(left)
    }
}

/// What may be called, indexed or assigned to. `Expr` has a `Drop`, so nothing can move out of one.
enum Prefix<'a> {
    Variable(Variable<'a>),
    Call(Box<Call<'a>>),
    Parenthesized(Box<Expr<'a>>),
}

impl<'a> Prefix<'a> {
    fn expr(self) -> Expr<'a> {
        match self {
            Prefix::Variable(variable) => Expr::Variable(variable),
            Prefix::Call(call) => Expr::Call(call),
            Prefix::Parenthesized(inner) => Expr::Parenthesized(inner),
        }
    }
}

/// A binary operator with its left and right binding power.
#[rustfmt::skip]
fn operator(token: T) -> Option<(BinaryOp, u8, u8)> {
    use BinaryOp::*;
    Some(match token {
        T::Or => (Or, 1, 1), T::And => (And, 2, 2),
        T::Lt => (Less, 3, 3), T::Gt => (Greater, 3, 3), T::Le => (LessOrEqual, 3, 3),
        T::Ge => (GreaterOrEqual, 3, 3), T::NotEqual => (NotEqual, 3, 3), T::Equal => (Equal, 3, 3),
        T::Bar => (BitOr, 4, 4), T::Tilde => (BitXor, 5, 5), T::Amp => (BitAnd, 6, 6),
        T::Shl => (ShiftLeft, 7, 7), T::Shr => (ShiftRight, 7, 7), T::Concat => (Concat, 9, 8),
        T::Plus => (Add, 10, 10), T::Minus => (Subtract, 10, 10),
        T::Star => (Multiply, 11, 11), T::Slash => (Divide, 11, 11),
        T::Slashes => (FloorDivide, 11, 11), T::Percent => (Modulo, 11, 11), T::Caret => (Power, 14, 13),
        _ => return None,
    })
}
