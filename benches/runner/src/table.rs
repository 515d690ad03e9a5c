//! Times contestants in interleaved rounds, and prints their speeds beside the first one's.

use std::hint::black_box;
use std::time::Instant;

/// Seconds that `parse` takes. Its result is dropped after the clock stops.
pub fn time<T>(parse: impl FnOnce() -> T) -> f64 {
    let start = Instant::now();
    let _value = black_box(parse());
    start.elapsed().as_secs_f64()
}

/// A name, and the seconds that it takes on the input of a column.
pub type Row<'a> = (&'a str, Box<dyn Fn(usize) -> f64 + 'a>);

pub fn row<'a>(name: &'a str, seconds: impl Fn(usize) -> f64 + 'a) -> Row<'a> {
    (name, Box::new(seconds))
}

/// For each row and column, the seconds of each round.
pub fn measure(rows: &[Row], columns: usize, rounds: usize) -> Vec<Vec<Vec<f64>>> {
    let mut samples = vec![vec![Vec::new(); columns]; rows.len()];
    for (round, column) in
        (0..rounds).flat_map(|round| (0..columns).map(move |column| (round, column)))
    {
        for row in (0..rows.len()).map(|row| (row + round) % rows.len()) {
            // The discarded first parse absorbs the heap state that the previous contestant left.
            rows[row].1(column);
            samples[row][column].push(rows[row].1(column));
        }
    }
    samples
}

fn quartiles(mut values: Vec<f64>) -> [f64; 3] {
    values.sort_by(f64::total_cmp);
    [1, 2, 3].map(|quarter| values[((values.len() - 1) * quarter + 2) / 4])
}

/// The quartiles of `above / below`, round by round. A shared machine changes its speed between
/// rounds, and a ratio of two medians could take them from different speeds.
pub fn ratios(above: &[f64], below: &[f64]) -> [f64; 3] {
    quartiles(above.iter().zip(below).map(|(above, below)| above / below).collect())
}

/// `columns` are the inputs' names and sizes.
pub fn print(columns: &[(&str, usize)], rows: &[Row], rounds: usize) {
    let (times, has_mean) = (measure(rows, columns.len(), rounds), columns.len() > 1);
    let names: Vec<_> =
        columns.iter().map(|column| column.0).chain(has_mean.then_some("geometric mean")).collect();
    println!("| MB/s (ratio to {}) | {} | worst IQR |", rows[0].0, names.join(" | "));
    println!("|---|{}", "--:|".repeat(names.len() + 1));
    for ((name, _), row) in rows.iter().zip(&times) {
        let (mut product, mut spread) = (1.0, 0.0_f64);
        print!("| {name} |");
        for ((seconds, base), (_, bytes)) in row.iter().zip(&times[0]).zip(columns) {
            let ([_, median, _], [low, ratio, high]) =
                (quartiles(seconds.clone()), ratios(base, seconds));
            print!(" {:.0} ({ratio:.2}) |", *bytes as f64 / 1e6 / median);
            (product, spread) = (product * ratio, spread.max((high - low) / ratio));
        }
        if has_mean {
            print!(" {:.2} |", product.powf(1.0 / columns.len() as f64));
        }
        println!(" {:.0}% |", spread * 100.0);
    }
}
