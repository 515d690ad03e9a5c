//! The formulas of a spreadsheet.
#![deny(missing_docs)]

grammar_runtime::grammar! {
    /// Reads one cell.
    pub grammar Sheet(cells: &[i64]);
    use arithmetic::Sums;

    #[derive(Debug, PartialEq)]
    pub cell -> enum Cell ::= "=" value:sum => Formula | r"[a-z]+" => Text;
    atom |= "$" index:atom => { cells[usize::try_from(index)?] };
}

#[test]
fn features_are_those_of_the_crate_that_has_the_rules() {
    assert_eq!(Sheet::parse_cell("= 1 + 2 * $1", &[0, 4]).unwrap(), Cell::Formula { value: 9 });
    assert!(Sheet::parse_cell("= 2 ^ 3", &[]).is_err());
}
