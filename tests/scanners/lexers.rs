//! Random lexers, made of the kinds of token that scanners treat differently.

use fastrand::Rng;
use grammar_core::analysis::analyze;
use grammar_core::diagnostic::has_errors;
use grammar_core::front::read_str;

/// Each with some text that it matches, or nearly.
const TOKENS: [(&str, &[&str]); 24] = [
    (r#"r"[a-z_][a-z0-9_]*""#, &["x", "i", "iff", "a_1", "a_rather_long_name_for_a_word"]),
    (r#"r"(?u:[a-zA-Zà-ÿ変])+""#, &["x", "é", "ifé", "変a", "Wh"]),
    (r#"r"[a-z]+(-[a-z]+)*\??""#, &["if-a", "in?", "a-", "while-"]),
    (r#""if""#, &["if", "IF", "iF"]),
    (r#""in""#, &["in", "int"]),
    (r#""while""#, &["while", "whil", "While"]),
    (r#""fifteen_letters""#, &["fifteen_letters", "fifteen_letters_"]),
    (r#""sixteen_letters_""#, &["sixteen_letters_", "sixteen_letters"]),
    (r#""if!""#, &["if!", "!"]),
    (r#"r"r'[^']*'""#, &["r''", "r'é\n'", "r'"]),
    (r#"r"-?[0-9]+(\.[0-9]+)?(e[+-]?[0-9]+)?""#, &["1", "-20", "1.", "1.5e", "3e+4", "1.5e-"]),
    (r#"r"'([^'~\n]|~[n'])*'""#, &["''", "'~''", "'é and a good deal more than 16 bytes~n'", "'~"]),
    (r#"r"@(ab|ba|a+c)*(b|cc)""#, &["@b", "@abbab", "@aaaccc", "@abaac", "@ba"]),
    (r#"r"%(0(1|20)*2|1(0|21)*2)+""#, &["%02", "%01202", "%1021212", "%0120"]),
    (r#""(""#, &["("]),
    (r#"")""#, &[")"]),
    (r#"",""#, &[","]),
    (r#"";""#, &[";"]),
    (r#""-""#, &["-"]),
    (r#""/""#, &["/"]),
    (r#"".""#, &[".", ".."]),
    (r#""...""#, &["..."]),
    (r#""<=""#, &["<=", "<"]),
    (r#""→""#, &["→", "←"]),
];

const DECLARATIONS: [(&str, &[&str]); 10] = [
    ("", &[]),
    ("skip;", &[]),
    (r#"skip r"[ \t\r\n]+";"#, &[]),
    (r#"skip " "; skip "\n";"#, &[]),
    (r#"skip r"\s+"; skip r"//.*";"#, &["// é\n", "//"]),
    (r#"skip r"(\s|#.*)+";"#, &["# a\n", "#"]),
    (r#"skip r"\s+"; skip nested("/*", "*/");"#, &["/* /**/ */", "/*"]),
    (r##"indent; skip r"[ \t]+"; skip r"#.*";"##, &["# a\n", "\n  ", "\n"]),
    ("indent;", &["\n  ", "\n", "\n\n"]),
    (
        r#"skip r"\s+"; skip "{" => push(note); mode note { skip r"[^{}]+"; skip "}" => pop; }"#,
        &["{ if }", "{", "{}"],
    ),
];

pub struct Subject {
    pub attributes: &'static str,
    pub declarations: String,
    tokens: usize,
    pub samples: Vec<&'static str>,
}

pub fn subjects(seed: u64) -> Vec<Subject> {
    let (rng, mut subjects) = (&mut Rng::with_seed(seed), Vec::new());
    while subjects.len() < 2 * DECLARATIONS.len() {
        let subject = Subject::new(rng, subjects.len() / 2);
        let reading = read_str(&subject.notation("grammar G: LL(1);")).unwrap();
        if subject.tokens > 2 && !has_errors(&analyze(&reading).diagnostics) {
            subjects.push(subject);
        }
    }
    subjects
}

impl Subject {
    fn new(rng: &mut Rng, index: usize) -> Subject {
        let (declarations, samples) = DECLARATIONS[index];
        let attributes = rng.choice(["", "", "#[bytes]", "#[ignore_case]"]).unwrap();
        let (declarations, samples) = (declarations.to_owned(), samples.to_vec());
        let mut subject = Subject { attributes, declarations, tokens: 0, samples };
        let mut tokens: Vec<_> = TOKENS.iter().filter(|_| rng.u8(..5) < 3).collect();
        rng.shuffle(&mut tokens);
        for (text, samples) in tokens {
            let number = subject.tokens;
            let priority = if text.starts_with('r') {
                format!("#[priority = {number}]")
            } else {
                String::new()
            };
            subject.declarations += &format!("{priority} token T{number} = {text};\n");
            subject.samples.extend(*samples);
            subject.tokens += 1;
        }
        subject
    }

    /// Any tokens are valid, except that only `T1` or `T2` may follow `T0`. That place gets a
    /// scanner which knows few of them.
    pub fn notation(&self, header: &str) -> String {
        let Subject { attributes, declarations, .. } = self;
        let others: String = (1..self.tokens).map(|number| format!("| T{number} ")).collect();
        let layout =
            if declarations.contains("indent") { "| NEWLINE | INDENT | DEDENT" } else { "" };
        format!(
            "{attributes} {header} {declarations}
             #[tree] pub all -> Vec<usize> ::= item*;
             item -> usize ::= (T0 (T1 | T2) {others} {layout}) => |span| {{ span.start + 1000 * span.end }};"
        )
    }
}
