//! Python 3.12. The rules follow its language reference.
//!
//! No fixed lookahead tells a target from an expression, a `match` statement from a call of `match`,
//! or a `with` in parentheses from one with a tuple. Each of those has a `#[fork]`.

/// What a file holds, each with its offset and its text.
pub enum Found<'input> {
    Definition(usize, &'input str),
    /// The expression in a field of an f-string.
    Field(usize, &'input str),
}

grammar_runtime::grammar! {
    pub grammar Python(found: &mut Vec<Found<'input>>): LALR(1);

    indent;
    skip r"[ \t\x0c]+";
    skip r"#[^\r\n]*|\\\r?\n";

    #[label = "a name"]
    token NAME = r"[_\p{XID_Start}]\p{XID_Continue}*";
    soft "match" "case" "type";
    #[label = "a name"]
    name -> &'input str ::= NAME | "match" | "type";

    pattern DIGITS = r"[0-9](_?[0-9])*";
    pattern INTEGER = r"[1-9](_?[0-9])*|0(_?0)*|(?i:0x(_?[0-9a-f])+|0o(_?[0-7])+|0b(_?[01])+)";
    pattern POINT = r"(?&DIGITS)?\.(?&DIGITS)|(?&DIGITS)\.";
    pattern FLOAT = r"(?&POINT)|((?&POINT)|(?&DIGITS))[eE][+-]?(?&DIGITS)";
    #[label = "a number"]
    token NUMBER = r"(?&INTEGER)|(?&FLOAT)|((?&FLOAT)|(?&DIGITS))[jJ]";

    pattern ESCAPE = r"\\(\r\n|(?s:.))";
    pattern SHORT = r#"'([^'\\\n]|(?&ESCAPE))*'|"([^"\\\n]|(?&ESCAPE))*""#;
    pattern LONG = r#"'''('{0,2}([^'\\]|(?&ESCAPE)))*'''|"""("{0,2}([^"\\]|(?&ESCAPE)))*""""#;
    #[label = "a string"]
    token STRING = r"[rRuU]?((?&SHORT)|(?&LONG))";
    #[label = "a string"]
    token BYTES = r"(?i:b|br|rb)((?&SHORT)|(?&LONG))";

    // An f-string has a mode for each kind of quote. In a field, only a `:` outside all brackets
    // starts the format, so brackets there open a mode too.

    pattern F = r"(?i:f|fr|rf)";
    token F_SINGLE = r"(?&F)'" => push(single);
    token F_DOUBLE = r#"(?&F)""# => push(double);
    token F_LONG_SINGLE = r"(?&F)'''" => push(long_single);
    token F_LONG_DOUBLE = r#"(?&F)""""# => push(long_double);

    mode text {
        token "{" => push(field);
        token ESCAPED = r"\{\{|\}\}|\\(\r\n|[^{}]|N\{[A-Za-z0-9 -]+\})?";
    }
    mode single: text { token TEXT = r"[^'{}\\\n]+"; token QUOTE = "'" => pop; }
    mode double: text { token TEXT = r#"[^"{}\\\n]+"#; token QUOTE = "\"" => pop; }
    mode long_single: text { token TEXT = r"[^'{}\\]+|'"; token QUOTE = "'''" => pop; }
    mode long_double: text { token TEXT = r#"[^"{}\\]+|""#; token QUOTE = "\"\"\"" => pop; }
    token "("; token ")"; token "["; token "]"; token "{"; token "}"; token ":"; token ":=";
    mode enclosed: main {
        skip r"[\r\n]+";
        token "(" => push(enclosed); token ")" => pop;
        token "[" => push(enclosed); token "]" => pop;
        token "{" => push(enclosed); token "}" => pop;
    }
    mode field: enclosed {
        token CONVERSION = r"![rsa]";
        token ":" => switch(format);
        token ":=" => switch(format);
    }
    mode format { token TEXT = r"[^{}]+"; token "{" => push(field); token "}" => pop; }

    strings ::= (STRING | f_string)+ | BYTES+;
    f_string ::= (F_SINGLE | F_DOUBLE | F_LONG_SINGLE | F_LONG_DOUBLE) (TEXT | ESCAPED | field)* QUOTE;
    field ::= "{" field_value "="? CONVERSION? [(":" | ":=") (TEXT | field)*] "}";
    field_value ::= value => |span, text| { found.push(Found::Field(span.start, text)) };

    // Statements.

    pub file ::= statement*;
    #[label = "a statement"]
    statement ::= compound | simple_line;
    simple_line ::= simple ++? ";" NEWLINE;
    block ::= ":" (simple_line | NEWLINE INDENT statement+ DEDENT);

    simple
        ::= (targets "=")* value
          | single_target (":" expression ["=" value] | AUGMENTED value)
          | "del" deleted ++? ","
          | "type" name type_parameters? "=" expression
          | "return" expressions?
          | "raise" [expression ["from" expression]]
          | "assert" expression ["," expression]
          | ("global" | "nonlocal") name ++ ","
          | "import" (path ["as" name]) ++ ","
          | "from" (("." | "...")* path | ("." | "...")+) "import" ("*" | alias ++ "," | "(" alias ++? "," ")")
          | "pass" | "break" | "continue";
    token AUGMENTED = r"([-+*/%@&|^]|//|\*\*|<<|>>)=";
    path ::= name ++ ".";
    alias ::= name ["as" name];

    place ::= name | primary "." name | primary "[" slices "]";
    single_target ::= #[fork] (place | "(" single_target ")");
    target ::= #[fork] (place | "(" targets? ")" | "[" targets? "]");
    targets ::= ("*"? target) ++? ",";
    deleted ::= #[fork] (place | "(" deleted **? "," ")" | "[" deleted **? "," "]");

    compound
        ::= "if" named block ("elif" named block)* otherwise?
          | "while" named block otherwise?
          | "async"? ("for" targets "in" expressions block otherwise? | with)
          | "try" block ((handler+ | group_handler+) otherwise? finally? | finally)
          | ("@" named NEWLINE)* (function | class)
          | #[fork] "match" (named | elements_with_comma) ":" NEWLINE INDENT case+ DEDENT;
    otherwise ::= "else" block;
    handler ::= "except" [expression ["as" name]] block;
    group_handler ::= "except" "*" expression ["as" name] block;
    finally ::= "finally" block;

    // `with (a, b):` has two readings, and Python takes the marked one.
    with ::= #[fork] "with" "(" with_item ++? "," ")" block | "with" with_item ++ "," block;
    with_item ::= expression ["as" target];

    function ::= "async"? "def" defined type_parameters? "(" parameters!(annotated)? ")" ["->" expression] block;
    class ::= "class" defined type_parameters? ["(" arguments? ")"] block;
    defined ::= name:@name => { found.push(Found::Definition(name.span.start, name.value)) };
    annotated ::= name [":" starred];
    type_parameters ::= "[" (name [":" expression] | ("*" | "**") name) ++? "," "]";

    /// A list whose entries come in stages. It may end after any of them, with a comma or without.
    then!(first, rest) ::= first ["," rest?];

    parameters!(p)
        ::= then!(p, parameters!(p) | then!("/", required!(p))) | then!(p default, defaulted!(p)) | stars!(p);
    defaulted!(p) ::= then!(p default, defaulted!(p)) | then!("/", optional!(p)) | stars!(p);
    required!(p) ::= then!(p, required!(p)) | optional!(p);
    optional!(p) ::= then!(p default, optional!(p)) | stars!(p);
    stars!(p) ::= then!("*" (p | "," p default?), by_name!(p)) | "**" p ","?;
    by_name!(p) ::= then!(p default?, by_name!(p)) | "**" p ","?;
    default ::= "=" expression;

    arguments ::= then!(named | "*" expression, arguments) | then!(keyword, keywords) | mappings;
    keywords ::= then!(keyword | "*" expression, keywords) | mappings;
    mappings ::= then!("**" expression, (keyword | "**" expression) ++? ",");
    keyword ::= name "=" expression;

    // Patterns.

    case ::= "case" (pattern | ("*" name | pattern) "," patterns?) ["if" named] block;
    patterns ::= ("*" name | pattern) ++? ",";
    #[label = "a pattern"]
    pattern ::= closed_pattern ++ "|" ["as" name];
    closed_pattern
        ::= literal
          | path ["(" pattern_arguments? ")"]
          | "(" patterns? ")"
          | "[" patterns? "]"
          | "{" pattern_entries? "}";
    literal ::= "-"? NUMBER [("+" | "-") NUMBER] | strings | "None" | "True" | "False";
    pattern_arguments ::= then!(pattern, pattern_arguments) | (name "=" pattern) ++? ",";
    pattern_entries ::= then!((literal | name ("." name)+) ":" pattern, pattern_entries) | "**" name ","?;

    // Expressions.

    left "or";
    left "and";
    right "not";
    left "|";
    left "^";
    left "&";
    left "<<" ">>";
    left "+" "-";
    left "*" "/" "//" "%" "@";
    right SIGN;
    right "**";

    value ::= expressions | yield;
    yield ::= "yield" (expressions? | "from" expression);
    expressions ::= starred ++? ",";
    starred ::= expression | "*" arithmetic;
    element ::= named | "*" arithmetic;
    elements_with_comma ::= element "," element **? ",";
    named ::= [name ":="] expression;

    #[label = "an expression"]
    expression
        ::= logic ["if" logic "else" expression]
          | "lambda" parameters!(name)? ":" expression;
    logic ::= logic ("or" | "and") logic | "not" logic | arithmetic ++ comparison;
    comparison ::= "==" | "!=" | "<" | "<=" | ">" | ">=" | "not"? "in" | "is" "not"?;
    #[label = "an expression"]
    arithmetic
        ::= arithmetic ("|" | "^" | "&" | "<<" | ">>" | "+" | "-" | "*" | "/" | "//" | "%" | "@" | "**") arithmetic
          | #[prec(SIGN)] ("+" | "-" | "~") arithmetic
          | "await"? primary;
    primary
        ::= atom
          | primary "." name
          | primary "[" slices "]"
          | primary "(" (arguments? | named comprehension) ")";
    slices ::= (named | "*" expression | expression? ":" expression? [":" expression?]) ++? ",";
    atom
        ::= name | NUMBER | strings | "None" | "True" | "False" | "..."
          | "(" [named comprehension? | elements_with_comma | yield] ")"
          | "[" (element **? "," | named comprehension) "]"
          | "{" (element **? "," | (entry | "**" arithmetic) ++? "," | (named | entry) comprehension) "}";
    entry ::= expression ":" expression;
    comprehension ::= ("async"? "for" targets "in" logic ("if" logic)*)+;
}
