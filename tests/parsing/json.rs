//! JSONTestSuite, under every class.

use std::path::Path;

/// One function for each header, which says whether a text is JSON.
macro_rules! recognisers {
    ($($(#[$attribute:meta])* $class:ident($k:literal)),*) => {
        [$(|text| {
            grammar_runtime::grammar! {
                $(#[$attribute])*
                grammar Json: $class($k);
                token STRING = r#""([^"\\\x00-\x1f]|\\(["\\/bfnrt]|u[0-9a-fA-F]{4}))*""#;
                token NUMBER = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";
                skip r"[ \t\r\n]+";
                #[recover]
                pub value ::= STRING | NUMBER | "true" | "false" | "null"
                    | "[" value ** "," "]" | "{" (STRING ":" value) ** "," "}";
            }
            let is_valid = Json::parse_value(text).is_ok();
            assert_eq!(Json::recover_value(text).errors.is_empty(), is_valid);
            is_valid
        }),*]
    };
}

#[test]
#[ignore = "needs JSONTestSuite in ../shared/data/json-conformance"]
fn conformance() {
    let recognisers: [fn(&str) -> bool; 8] = recognisers!(
        LL(1),
        #[table]
        LL(1),
        LL(2),
        LR(0),
        SLR(1),
        LALR(1),
        LR(1),
        #[canonical]
        LR(1)
    );
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/data/json-conformance");
    let (mut accepted, mut rejected) = (0, 0);
    for entry in folder.read_dir().unwrap().map(Result::unwrap) {
        let (name, bytes) =
            (entry.file_name().into_string().unwrap(), std::fs::read(entry.path()).unwrap());
        let verdicts = recognisers.map(|is_json| str::from_utf8(&bytes).is_ok_and(is_json));
        assert_eq!(verdicts, [verdicts[0]; 8], "{name}");
        accepted += usize::from(name.starts_with("y_") && verdicts[0]);
        rejected += usize::from(name.starts_with("n_") && !verdicts[0]);
    }
    assert_eq!((accepted, rejected), (95, 188));
}
