use grammar_runtime::grammar;

grammar! {
    grammar Mistakes;
    pattern DIGIT = r"[0-9]";
    pattern DIGIT = r"[0-7]";
    pattern LIST = r"\((?&LIST)*\)";
    pattern = r"x";
    pattern SIGN;
    s ::= r"(?&DIGITS)+" r"(?&LETTER)" r"(?&LIST)";
}

grammar! {
    grammar Broken;
    pattern OPEN = r"[a-z";
    s ::= r"(?&OPEN)+";
}

grammar! {
    grammar Unused;
    pattern DIGIT = r"[0-9]";
    s ::= "x";
}

grammar! {
    grammar Large;
    pattern A = r"0123456789012345678901234567890123456789";
    pattern B = r"(?&A)(?&A)(?&A)(?&A)(?&A)(?&A)(?&A)(?&A)";
    pattern C = r"(?&B)(?&B)(?&B)(?&B)(?&B)(?&B)(?&B)(?&B)";
    pattern D = r"(?&C)(?&C)(?&C)(?&C)(?&C)(?&C)(?&C)(?&C)";
    s ::= r"(?&D)(?&D)(?&D)(?&D)(?&D)(?&D)(?&D)(?&D)";
}

fn main() {}
