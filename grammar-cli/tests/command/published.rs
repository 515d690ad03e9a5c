//! Grammars from standards and public projects, as they were published.

use crate::harness::File;
use std::path::Path;

fn published(name: &str) -> File {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../shared/data/published");
    File::new(name, std::fs::read(folder.join(name)).unwrap())
}

#[track_caller]
fn tells_apart(name: &str, options: &str, valid: &str, invalid: &str) {
    let file = published(name);
    file.feed(&format!("parse {options}"), valid).ok();
    file.feed(&format!("parse {options}"), invalid).says(1, "<stdin>:");
}

#[test]
#[ignore = "needs ../shared/data"]
fn each_is_imported_or_has_a_fault_of_its_own() {
    for name in [
        "iso-ebnf.ebnf",
        "iso-pascal.ebnf",
        "proto2.ebnf",
        "sparql.ebnf",
        "sql-2016.ebnf",
        "sql-92.bnf",
        "turtle.ebnf",
    ] {
        published(name).run("import").ok();
    }
    published("json.abnf").run("import").says(1, "ABNF files are not read");
    // It repeats a part that is a repetition itself, and a stray bar lets a letter be empty.
    let pascal = published("pascal.ebnf").run("import");
    pascal.says(1, "pascal.ebnf:7:");
    pascal.says(1, "pascal.ebnf:141:");
}

#[test]
#[ignore = "needs ../shared/data"]
fn sparql_parses_queries_and_updates() {
    let query = r#"PREFIX lib: <http://example.org/library#>
        SELECT ?title (COUNT(?copy) AS ?copies) WHERE {
            ?book a lib:Book ; lib:title ?title .
            OPTIONAL { ?copy lib:of ?book }
            FILTER (LANG(?title) = "en" && ?year >= 1.5e3)
        } GROUP BY ?title ORDER BY DESC(?copies) LIMIT 10"#;
    tells_apart("sparql.ebnf", "", query, &query.replace("?copy lib:of", "?copy"));
    let update = "INSERT DATA { <a> <b> 'c'@en }";
    tells_apart("sparql.ebnf", "--rule UpdateUnit", update, &update.replace("DATA", "DATA DATA"));
}

#[test]
#[ignore = "needs ../shared/data"]
fn turtle_parses_a_document() {
    let document = r#"@prefix lib: <http://example.org/library#> .
        <#first> a lib:Book ;
            lib:title "On \"Grammars\""@en, """Two
        lines""" ;
            lib:pages 312 ; lib:price 9.50 ; lib:lent false ;
            lib:authors ( [ lib:name 'A' ] _:other ) ."#;
    tells_apart("turtle.ebnf", "", document, &document.replace("lib:pages", "lib :pages"));
}

#[test]
#[ignore = "needs ../shared/data"]
fn sql_92_parses_a_select() {
    let select = "SELECT b.title, COUNT(*) AS copies FROM books b, loans l
        WHERE b.id = l.book AND b.price > 9.5 AND b.title LIKE 'On %' GROUP BY b.title";
    let options = "--class glr --rule query_specification";
    tells_apart("sql-92.bnf", options, select, &select.replace("FROM", ""));
}

#[test]
#[ignore = "needs ../shared/data"]
fn the_specifications_of_protobuf_and_iso_ebnf_parse_their_languages() {
    let message =
        r#"syntax = "proto2"; import "a.proto"; message Book { required int32 pages = 1; }"#;
    tells_apart("proto2.ebnf", "--class glr", message, &message.replace("= 1", "1"));
    // This grammar has the space as a terminal, and allows it only in strings and comments.
    let rule = "list=item,{separator,item}|[other];";
    tells_apart("iso-ebnf.ebnf", "--class glr", rule, &rule.replace('}', ""));
}
