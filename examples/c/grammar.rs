//! C11 after preprocessing, without digraphs. The rules follow annex A.2 of the standard.
//!
//! `T * x;` declares `x` if `T` names a type, and multiplies otherwise. So the actions keep the
//! scopes, and a guard asks them about each name. The hard cases are those of Jourdan and Pottier,
//! "A Simple, Possibly Correct LR Parser for C11" (TOPLAS 2017).

use super::scopes::{Declarator, Kind, Scopes};

grammar_runtime::grammar! {
    pub grammar C(scopes: &mut Scopes<'input>): LALR(1);

    skip r"\s+|#.*|//.*|/\*([^*]|\*+[^*/])*\*+/";

    #[label = "a name"]
    token NAME = r"[_\p{XID_Start}]\p{XID_Continue}*";
    #[label = "a type"]
    token TYPE = NAME if |name| { scopes.is_type(name) };

    pattern HEX = r"[0-9A-Fa-f]";
    pattern INTEGER = r"([1-9][0-9]*|0[0-7]*|0[xX](?&HEX)+)([uU](ll|LL|[lL])?|(ll|LL|[lL])[uU]?)?";
    pattern DECIMAL = r"([0-9]*\.[0-9]+|[0-9]+\.)([eE][+-]?[0-9]+)?|[0-9]+[eE][+-]?[0-9]+";
    pattern BINARY = r"0[xX]((?&HEX)*\.(?&HEX)+|(?&HEX)+\.?)[pP][+-]?[0-9]+";
    pattern ESCAPE = r#"\\(['"?\\abfnrtv0-7]|x(?&HEX)|u(?&HEX){4}|U(?&HEX){8})"#;
    #[label = "a constant"]
    token CONSTANT = r"(?&INTEGER)|((?&DECIMAL)|(?&BINARY))[fFlL]?|[LuU]?'([^'\\\n]|(?&ESCAPE))+'";
    #[label = "a string"]
    token STRING = r#"(u8|[LuU])?"([^"\\\n]|(?&ESCAPE))*""#;

    pub unit ::= (declaration | function)+;

    function ::= function_head declaration* "{" block_item* close_block;
    function_head ::= specifiers declarator:declarator => { scopes.open_function(declarator) };

    // Declarations. A name is in scope from the end of its declarator.

    declaration ::= specifiers ";" | initialised ";" | static_assertion;
    initialised -> Kind ::= kind:declared ["=" initialiser];
    declared -> Kind
        ::= kind:specifiers it:declarator => { scopes.declare(it.name, kind); kind }
          | kind:initialised "," it:declarator => { scopes.declare(it.name, kind); kind };
    static_assertion ::= "_Static_assert" "(" conditional "," STRING+ ")" ";";

    specifiers -> Kind ::= words:typed!(specifier) => {
        if words.contains(&Kind::Type) { Kind::Type } else { Kind::Object }
    };
    specifier -> Kind
        ::= "typedef" => { Kind::Type }
          | ("extern" | "static" | "_Thread_local" | "auto" | "register" | "inline" | "_Noreturn"
              | member_specifier) => { Kind::Object };
    member_specifier ::= qualifier | "_Alignas" "(" (type_name | conditional) ")";
    qualifier ::= "const" | "restrict" | "volatile" | "_Atomic";

    /// A type among `other` specifiers. Once it is whole, a `TYPE` is a name that is declared anew.
    typed!(other) -> Vec<other>
        ::= before:other* whole_type after:other* => { before.into_iter().chain(after).collect() }
          | before:other* after:(type_word other*)+ => {
                before.into_iter().chain(after.into_iter().flatten()).collect()
            };
    type_word
        ::= "char" | "short" | "int" | "long" | "float" | "double" | "signed" | "unsigned" | "_Complex";
    whole_type
        ::= "void" | "_Bool" | TYPE
          | "_Atomic" "(" type_name ")"
          | ("struct" | "union") (name | name? "{" member+ "}")
          | "enum" (name | name? "{" enumerator ++? "," "}");

    member
        ::= typed!(member_specifier) (declarator | declarator? ":" conditional) ** "," ";"
          | static_assertion;
    enumerator ::= name:name ["=" conditional] => { scopes.declare(name, Kind::Object) };

    name -> &'input str ::= NAME | TYPE;
    declarator -> Declarator<'input> ::= pointed!(name, name);

    /// `first` is the name if it comes first, and `enclosed` if it comes right after a `(`.
    pointed!(first, enclosed) -> Declarator<'input>
        ::= direct!(first, enclosed) | pointer direct!(name, enclosed);
    direct!(first, enclosed) -> Declarator<'input>
        ::= name:first => { Declarator::new(name) }
          | open_paren inner:pointed!(enclosed, enclosed) ")" => { scopes.close(); inner }
          | direct!(first, enclosed) size
          | inner:direct!(first, enclosed) open_paren (parameters | NAME ** ",") ")" => {
                inner.with_parameters(scopes.close())
            };
    pointer ::= ("*" qualifier*)+;
    size ::= "[" (qualifier* (assignment | "*")? | qualifier* "static" qualifier* assignment) "]";

    parameters ::= parameter ++ "," ["," "..."];
    // In `int f(int (T))`, the parameter is a function that takes a `T`.
    parameter
        ::= specifiers it:pointed!(name, NAME) => { scopes.declare(it.name, Kind::Object) }
          | specifiers nameless?;

    type_name ::= typed!(member_specifier) nameless?;
    nameless ::= pointer | pointer? direct_nameless;
    direct_nameless
        ::= direct_nameless? size
          | (open_paren nameless | direct_nameless? open_paren parameters?) ")" => { scopes.close(); };

    initialiser ::= assignment | braced;
    braced ::= "{" ([("[" conditional "]" | "." name)+ "="] initialiser) ++? "," "}";

    // Statements. Each that selects or repeats is a scope, and so is each statement in it.

    block_item ::= declaration | statement;
    #[label = "a statement"]
    statement
        ::= (name | "case" conditional | "default") ":" statement
          | open_block block_item* close_block
          | (expression | "goto" name | "continue" | "break" | "return" expression?)? end
          | open control => { scopes.close(); };
    control
        ::= "if" "(" expression ")" body #[greedy] ["else" body]
          | ("switch" | "while") "(" expression ")" body
          | "do" body "while" open "(" expression ")" end => { scopes.close(); }
          | "for" "(" (declaration | expression? ";") expression? ";" expression? ")" body;
    body ::= open statement => { scopes.close(); };

    open ::= () => { scopes.open() };
    open_paren ::= "(" => { scopes.open() };
    open_block ::= "{" => { scopes.open_block() };
    close_block ::= "}" => { scopes.close(); scopes.end_statement() };
    end ::= ";" => { scopes.end_statement() };

    // Expressions.

    left "||";
    left "&&";
    left "|";
    left "^";
    left "&";
    left "==" "!=";
    left "<" ">" "<=" ">=";
    left "<<" ">>";
    left "+" "-";
    left "*" "/" "%";

    expression ::= assignment ++ ",";
    #[label = "an expression"]
    assignment
        ::= conditional
          | unary ("=" | "*=" | "/=" | "%=" | "+=" | "-=" | "<<=" | ">>=" | "&=" | "^=" | "|=") assignment;
    conditional ::= binary ["?" expression ":" conditional];
    binary
        ::= cast
          | binary ("||" | "&&" | "|" | "^" | "&" | "==" | "!=" | "<" | ">" | "<=" | ">=" | "<<" | ">>"
              | "+" | "-" | "*" | "/" | "%") binary;
    #[label = "an expression"]
    cast ::= unary | "(" type_name ")" cast;
    unary
        ::= postfix
          | ("++" | "--" | "sizeof") unary
          | ("&" | "*" | "+" | "-" | "~" | "!") cast
          | ("sizeof" | "_Alignof") "(" type_name ")";
    postfix
        ::= NAME | CONSTANT | STRING+
          | "(" expression ")"
          | "(" type_name ")" braced
          | "_Generic" "(" assignment ("," (type_name | "default") ":" assignment)+ ")"
          | postfix ("[" expression "]" | "(" assignment ** "," ")" | ("." | "->") name | "++" | "--");
}
