//! How much of the thread's stack a parser takes. Frames are largest in a debug build.

fn on_stack_of<T: Send>(kib: usize, work: impl FnOnce() -> T + Send) -> T {
    let thread = std::thread::Builder::new().stack_size(kib << 10);
    std::thread::scope(|scope| thread.spawn_scoped(scope, work).unwrap().join().unwrap())
}

/// A grammar with an alternative for each pair of a digit and a letter, all with values of 4 KiB.
macro_rules! with_large_values {
    ($($digit:literal $rule:ident)*; $letters:tt) => { with_large_values!(@pairs $($digit $rule $letters)*); };
    (@pairs $($digit:literal $rule:ident [$($letter:literal)*])*) => {
        everywhere! { large_values
            grammar() {
                #[recover]
                pub list -> u32 ::= "+" n:list => { n + 1 } | large:large => { large[0] };
                large -> [u32; 1024] ::= "(" large ")" $(| $digit $rule)*;
                $($rule -> [u32; 1024] ::= $($letter value:leaf => { value })|*;)*
                leaf -> [u32; 1024] ::= "." => { [7; 1024] };
            }

            #[test]
            fn fit_in_2_mib_at_any_depth() {
                for (items, depth) in [(10, 0), (300, 0), (3_000, 250)] {
                    let text = format!("{}{}0b.{}", "+".repeat(items), "(".repeat(depth), ")".repeat(depth));
                    let expected = items as u32 + 7;
                    assert_eq!(on_stack_of(2048, || G::parse_list(&text).unwrap()), expected);
                    assert_eq!(on_stack_of(2048, || G::recover_list(&format!("{text}?")).value), Some(expected));
                }
            }
        }
    };
}
with_large_values! {
    "0" r0 "1" r1 "2" r2 "3" r3 "4" r4 "5" r5;
    ["a" "b" "c" "d" "e" "f" "g" "h" "i" "j" "k" "l" "m" "n" "o" "p" "q" "r" "s" "t"]
}

macro_rules! objects {
    ($name:ident $($attributes:tt)*) => {
        grammar_runtime::grammar! {
            $($attributes)*
            grammar $name: LL(1);
            // The value is the lowest address of the stack that an action has seen.
            value -> usize ::= "1" => { stack_address() } | "{" all:member ++ "," "}" => { all[0] };
            member -> usize ::= "a" ":" value;
        }
    };
}
objects!(Default);
objects!(Frugal #[max_stack = 0]);
objects!(Lavish #[max_stack = 1_000_000]);

#[inline(never)]
fn stack_address() -> usize {
    let local = 0_u8;
    (&raw const local).addr()
}

fn nested_objects(depth: usize) -> String {
    "{a:".repeat(depth) + "1" + &"}".repeat(depth)
}

#[test]
fn the_default_fits_in_a_small_thread() {
    assert!(on_stack_of(128, || Default::parse_value(&nested_objects(250)).is_ok()));
}

#[test]
fn max_stack_sets_how_far_descent_goes() {
    let (shallow, deep) = (nested_objects(1), nested_objects(250));
    let growth = |parse: fn(&str) -> usize| parse(&shallow) - parse(&deep);
    assert_eq!(growth(|text| Frugal::parse_value(text).unwrap()), 0);
    assert!(growth(|text| Default::parse_value(text).unwrap()) < 80 << 10);
    assert!(growth(|text| Lavish::parse_value(text).unwrap()) > 250 * size_of::<usize>());
}
