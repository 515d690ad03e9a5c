//! Generated expression inputs and small conformance cases.

pub const GOOD_JSON: &[&str] = &[
    "0",
    "-0",
    "-1.5e+10",
    "1E5",
    "[]",
    "{}",
    " \t\r\n[ 1 , [ ] , { } ] \n",
    "\"\"",
    "\"é\u{7f}😀\"",
    r#"{"a" : null, "b":[true,false], "\"\\\/\b\f\n\r\t\u00eF": "longer than one vector of sixteen bytes"}"#,
];

pub const BAD_JSON: &[&str] = &[
    "",
    " ",
    "01",
    "[01]",
    "-",
    "+1",
    "1.",
    ".5",
    "1e",
    "1e+",
    "[1,]",
    "[,1]",
    "[1 2]",
    "[",
    "[1]]",
    "1 1",
    "nul",
    "truex",
    "{1:2}",
    "{\"a\"}",
    "{\"a\":1,}",
    "\"a",
    "\"\\x\"",
    "\"\\u12g4\"",
    "\"a\nb\"",
    "[1,\u{c}2]",
    "[1,\u{a0}2]",
    "1\0",
    "\"a tab\tinside a string longer than sixteen bytes\"",
];

pub const GOOD_EXPR: &[(&str, i64)] = &[
    ("1+2*3", 7),
    (" (1 + 2) * 3\n", 9),
    ("10-3-2", 5),
    ("--4 - -1", 5),
    ("1<<2+1", 8),
    ("64>>2>>1", 8),
    ("6&3<<1", 6),
    ("1^3&2", 3),
    ("-8>>1", -4),
];

pub const BAD_EXPR: &[&str] = &["", "1+", "(1", "1)", "1 2", "1<2", "*1"];

/// A seeded expression of about `len` bytes, nested at most 6 deep.
pub fn expression(len: usize) -> String {
    let mut g = Generator { state: 0x9e37_79b9_7f4a_7c15, out: String::new() };
    g.chain(0);
    while g.out.len() < len {
        g.out += "\n^ ";
        g.chain(0);
    }
    g.out
}

struct Generator {
    state: u64,
    out: String,
}

impl Generator {
    fn below(&mut self, n: u64) -> u64 {
        self.state ^= self.state << 13;
        self.state ^= self.state >> 7;
        self.state ^= self.state << 17;
        (self.state >> 11) % n
    }

    fn chain(&mut self, depth: u32) {
        const OPS: [&str; 12] =
            [" + ", " + ", " + ", " - ", " - ", " * ", "*", "*", " << ", " >> ", " & ", " ^ "];
        self.operand(depth);
        for _ in 0..1 + self.below(5) {
            let op = OPS[self.below(12) as usize];
            self.out += op;
            self.operand(depth);
        }
    }

    fn operand(&mut self, depth: u32) {
        if self.below(10) == 0 {
            self.out.push('-');
        }
        if depth < 6 && self.below(5) == 0 {
            self.out.push('(');
            self.chain(depth + 1);
            self.out.push(')');
        } else {
            let limit = 10u64.pow(1 + self.below(4) as u32);
            let n = self.below(limit);
            self.out += &n.to_string();
        }
    }
}
