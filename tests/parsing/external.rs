//! `extern` tokens.

use crate::expected;
use grammar_runtime::ErrorKind;
use std::ops::Range;

#[derive(Debug)]
enum Tok<'input> {
    Plus,
    Word(&'input str),
    Num(i64),
    Owned(String, bool),
    Stray,
}

fn lex(text: &str) -> impl Iterator<Item = (Result<Tok<'_>, String>, Range<usize>)> {
    text.split(' ').map(move |word| {
        let start = word.as_ptr().addr() - text.as_ptr().addr();
        let token = match word.as_bytes()[0] {
            b'+' => Ok(Tok::Plus),
            b'?' => Ok(Tok::Stray),
            b'\'' => Ok(Tok::Owned(word[1..].to_uppercase(), word.len() > 2)),
            b'0'..=b'9' => word.parse().map(Tok::Num).map_err(|_| "too big".to_owned()),
            _ => Ok(Tok::Word(word)),
        };
        (token, start..start + word.len())
    })
}

back_ends! { payloads [descent descent3 predictive coded shift_reduce]
    grammar() {
        extern Tok<'input> {
            "+" => Tok::Plus,
            "let" => Tok::Word(word) if word == "let",
            WORD(word: &'input str) => Tok::Word(word),
            NUM(n: i64) => Tok::Num(n),
            OWNED(text: String, is_long: bool) => Tok::Owned(text, is_long),
        }
        #[recover]
        pub s -> Vec<String> ::= item ++ "+";
        item -> String
            ::= n:@NUM => { format!("{}@{:?}", n.value, n.span.range()) }
              | keyword:"let" name:WORD => { format!("{keyword} {name}") }
              | owned:OWNED => { format!("{owned:?}") };
    }

    #[test]
    fn reach_the_actions() {
        assert_eq!(G::parse_s(lex("12 + let x + 'ab")).unwrap(), ["12@0..2", "let x", r#"("AB", true)"#]);
        assert_eq!(G::parse_s([Tok::Num(1), Tok::Plus, Tok::Num(2)]).unwrap(), ["1@0..1", "2@2..3"]);
        assert_eq!(G::parse_s([Ok::<_, ()>((5, Tok::Num(1), 9))]).unwrap(), ["1@5..9"]);
    }

    #[test]
    fn errors_have_offsets_until_located() {
        let error = G::parse_s(lex("1 + let let")).unwrap_err();
        assert_eq!(error.to_string(), "offset 8: expected WORD, found `let`");
        assert_eq!(error.located_in("1 +\nlet let").to_string(), "2:5: expected WORD, found `let`");
        let error = G::parse_s(lex("1 + 99999999999999999999")).unwrap_err();
        assert!(matches!(error.kind(), ErrorKind::InvalidToken));
        assert_eq!(error.to_string(), r#"offset 4: invalid token: "too big""#);
        assert_eq!(expected(&error), ["`let`", "NUM", "OWNED"]);
        assert!(matches!(G::parse_s(lex("?")).unwrap_err().kind(), ErrorKind::InvalidToken));
        assert!(G::parse_s(lex("1 +")).unwrap_err().is_incomplete());
    }

    #[test]
    fn survive_recovery() {
        let text = "1 + 2 + 3 + ".repeat(100) + "? 'a + let + 4 + let b 5";
        let recovered = G::recover_s(lex(&text));
        assert_eq!(recovered.errors.len(), 3);
        assert_eq!(recovered.value.unwrap()[300..], [r#"("A", false)"#, "4@1213..1214", "let b", "5@1223..1224"]);
    }
}

back_ends! { error_alternatives [descent3 coded]
    grammar() {
        extern Tok<'input> { "+" => Tok::Plus, "?" => Tok::Stray, NUM(n: i64) => Tok::Num(n) }
        #[recover]
        pub s -> Vec<i64> ::= item*;
        item -> i64 ::= NUM | error "+" "+" => { 0 } | error "+" "?" => { -1 };
    }

    #[test]
    fn that_are_given_up_take_no_payload_with_them() {
        assert_eq!(G::recover_s(lex("1 ? + 2 + + 3 4")).value.unwrap(), [1, 0, 3, 4]);
    }
}
