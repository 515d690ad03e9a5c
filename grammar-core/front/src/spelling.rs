//! Names: how they are converted, and which one a misspelling was meant to be.

/// The part of `parse_…` that comes from a rule's name: `TopLevel` gives `top_level`.
pub fn snake_case(name: &str) -> String {
    let letters: Vec<char> = name.chars().collect();
    let mut snake = String::new();
    for (at, letter) in letters.iter().enumerate() {
        if letter.is_uppercase() && at > 0 && letters[at - 1] != '_' {
            let ends_acronym = letters.get(at + 1).is_some_and(|next| next.is_lowercase());
            if !letters[at - 1].is_uppercase() || ends_acronym {
                snake.push('_');
            }
        }
        snake.extend(letter.to_lowercase());
    }
    snake
}

/// The first of the candidates nearest to `word`, if at most a third of it has to change.
pub fn nearest<'c>(word: &str, candidates: &[&'c str]) -> Option<&'c str> {
    const LONGEST_WORD: usize = 64;
    if word.len() > LONGEST_WORD {
        return None;
    }
    let word = word.to_lowercase();
    let mut best = None;
    let mut to_beat = word.chars().count() / 3 + 1;
    for &candidate in candidates {
        if candidate.len().abs_diff(word.len()) < to_beat {
            let edits = edit_distance(word.as_bytes(), candidate.to_lowercase().as_bytes());
            if edits < to_beat {
                best = Some(candidate);
                to_beat = edits;
            }
        }
    }
    best
}

/// Insertions, deletions, replacements and swaps of neighbours (optimal string alignment).
fn edit_distance(a: &[u8], b: &[u8]) -> usize {
    let width = b.len() + 1;
    let mut cost = vec![0; (a.len() + 1) * width];
    for i in 0..=a.len() {
        for j in 0..width {
            let at = i * width + j;
            if i == 0 || j == 0 {
                cost[at] = i + j;
                continue;
            }
            let replace = cost[at - width - 1] + usize::from(a[i - 1] != b[j - 1]);
            cost[at] = replace.min(cost[at - 1] + 1).min(cost[at - width] + 1);
            if i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1] {
                cost[at] = cost[at].min(cost[at - 2 * width - 2] + 1);
            }
        }
    }
    cost[cost.len() - 1]
}
