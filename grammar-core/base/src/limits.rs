//! Every limit on a grammar, in one place. `docs/limits.md` states them for users.

/// The largest `k` in `LL(k)`.
pub const LOOKAHEAD: u8 = 8;
/// Tokens in a grammar. The runtime numbers them with 16 bits.
pub const TOKENS: usize = 8_000;
/// Productions after EBNF and templates are written out. The runtime numbers them with 15 bits.
pub const PRODUCTIONS: usize = 30_000;
/// States of an LR automaton. The runtime numbers them with 15 bits.
pub const PARSER_STATES: usize = 30_000;
/// Items that removing left recursion may write out.
pub const REWRITE_STEPS: usize = 50_000;
/// First items that left factoring may write out to find what one set of alternatives shares.
pub const FACTORING_UNFOLDS: usize = 12;
/// Entries of an LR action table. The automaton behind it may take as much memory as they would.
pub const PARSER_ENTRIES: usize = 20_000_000;
/// Steps spent on finding which LALR(1) states `LR(1)` must split, and on splitting them.
pub const SPLITTING_STEPS: usize = 20_000_000;
/// Steps spent on finding the conflicts that `#[fork]` marks take part in.
pub const FORK_STEPS: usize = 5_000_000;
/// Steps spent on the LL(k) decisions that one token does not settle.
pub const LOOKAHEAD_STEPS: usize = 2_000_000;
/// Steps spent on looking for a shorter cycle of left recursion than the first one found.
pub const CYCLE_STEPS: usize = 200_000;
/// Characters and operators in all literals and patterns, with counted repetition written out.
pub const PATTERN_SIZE: usize = 100_000;
/// States of the lexer's automaton, before it is minimised.
pub const LEXER_STATES: usize = 20_000;
/// States times character classes in the lexer's table. The runtime numbers each 8 with 16 bits.
pub const LEXER_CELLS: usize = 8 << 16;
/// Steps spent on making the lexer's automaton deterministic.
pub const LEXER_STEPS: usize = 8_000_000;
/// Brackets, suffixes and template calls around one item. Passes may recurse twice this deep, since
/// a group counts once with its suffix.
pub const NESTING: usize = 64;
/// Items in all rules, after templates are expanded.
pub const ITEMS: usize = 500_000;
/// `use` lines that the command follows for one file.
pub const IMPORTS: usize = 1_000;
/// Different uses of templates.
pub const TEMPLATE_INSTANCES: usize = 5_000;
/// Templates that use templates that use templates, each with new arguments.
pub const TEMPLATE_DEPTH: usize = 64;
/// Bytes in a template call with its arguments written out.
pub const TEMPLATE_CALL_LENGTH: usize = 4_000;
/// Nesting in the header's generics, which `syn` reads with tens of KiB of stack for each level.
pub const TYPE_NESTING: usize = 24;
/// The largest `#[max_depth]`. Twice as much still fits in 32 bits.
pub const MAX_DEPTH: u32 = 1_000_000_000;
/// The largest `#[max_stack]`, in bytes.
pub const MAX_STACK: u32 = 1 << 30;
/// Errors shown for mistakes in the notation. The rest are counted.
pub const NOTATION_ERRORS: usize = 100;
/// Errors shown for the conflicts of one grammar. The other causes are only counted.
pub const CAUSES_SHOWN: usize = 10;
/// Steps of one search for an example of a conflict.
pub const EXAMPLE_STEPS: usize = 30_000;
/// Steps spent on tracing all conflicts to their causes.
pub const BLAME_STEPS: usize = 100_000;
/// Symbols in the derivation of an example. This bounds the depth of its tree.
pub const EXAMPLE_NODES: usize = 1_500;
/// The summed size, in productions and states, of the parsers built to check fixes.
pub const FIX_WORK: usize = 20_000;
/// Steps spent on finding an input that one fix would refuse or regroup.
pub const MEANING_STEPS: usize = 60_000;
/// Ways to read the alternatives of one rule, for precedence lines to be offered for it.
pub const OPERATOR_FORMS: usize = 2_000;
