use common::{int, shl, shr};

pub fn parse(src: &str) -> Result<i64, String> {
    Calc::parse_expr(src).map_err(|e| e.to_string())
}

crate::with_class! {
    grammar Calc;

    token NUM = r"[0-9]+";
    skip r"[ \n]+";

    left "^";
    left "&";
    left "<<" ">>";
    left "+" "-";
    left "*";
    right NEG;

    #[operators]
    pub expr -> i64
        ::= a:expr "^" b:expr => { a ^ b }
          | a:expr "&" b:expr => { a & b }
          | a:expr "<<" b:expr => { shl(a, b) }
          | a:expr ">>" b:expr => { shr(a, b) }
          | a:expr "+" b:expr => { a.wrapping_add(b) }
          | a:expr "-" b:expr => { a.wrapping_sub(b) }
          | a:expr "*" b:expr => { a.wrapping_mul(b) }
          | #[prec(NEG)] "-" a:expr => { a.wrapping_neg() }
          | "(" expr ")"
          | n:NUM => { int(n.as_bytes()) };
}
