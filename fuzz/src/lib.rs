//! What must hold for any input.

use grammar_core::analysis::analyze;
use grammar_core::diagnostic::has_errors;
use grammar_core::{front, pack};
use grammar_runtime::{Error, Recovered, Span, Tree};
use std::ops::{Index, Range};

/// Takes the text between a macro's braces as far as the macro would.
pub fn analyse(text: &str) {
    if let Ok(reading) = front::read_str(text) {
        let analysis = analyze(&reading);
        if let (Some(parser), false) = (&analysis.parser, has_errors(&analysis.diagnostics)) {
            assert!(pack::parser(&reading.grammar, parser).is_some());
            analysis.lexer.inspect(|lexer| drop(pack::lexer(&reading.grammar, lexer)));
        }
    }
    // Outside rustc, the text of every input would otherwise be kept for its spans.
    proc_macro2::extra::invalidate_current_thread_spans();
}

/// Checks that the three results for `input` agree, for a grammar whose actions cannot fail.
pub fn compare<T, K: Copy, I>(
    input: &I,
    parsed: Result<T, Error>,
    recovered: Recovered<T>,
    tree: Tree<K, I>,
) where
    T: PartialEq,
    I: ?Sized + AsRef<[u8]> + Index<Range<usize>, Output = I>,
{
    fn summary<E>(error: &Error<E>) -> (Span, Vec<&str>) {
        (error.span(), error.expected().collect())
    }
    let leaves: Vec<u8> = tree.leaves().flat_map(|leaf| leaf.text().as_ref()).copied().collect();
    assert_eq!(leaves, input.as_ref());
    assert!(tree.errors().iter().map(summary).eq(recovered.errors.iter().map(summary)));
    assert_eq!(parsed.as_ref().err().map(summary), recovered.errors.first().map(summary));
    assert!(parsed.is_err() || parsed.ok() == recovered.value);
    for error in recovered.errors.iter().take(3) {
        assert!(!error.to_string().contains('\n') && error.render(input, "input").contains('^'));
    }
}
