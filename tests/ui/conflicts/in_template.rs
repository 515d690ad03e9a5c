grammar_runtime::grammar! {
    grammar G: LALR(1);
    token ID = r"[a-z]+";
    token NUM = r"[0-9]+";
    s ::= tagged!(ID) ID* | "!" tagged!(NUM) NUM*;
    tagged!(x) ::= "#" x*;
}

fn main() {}
