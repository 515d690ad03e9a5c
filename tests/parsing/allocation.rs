//! What a parse allocates.
#![allow(unsafe_code, reason = "an allocator can only be written with it")]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

thread_local!(static ALLOCATED: Cell<usize> = const { Cell::new(0) });

struct Counting;

// SAFETY: it passes every call on to the system's allocator.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATED.set(ALLOCATED.get() + layout.size());
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

/// The bytes that `work` asks for, in all.
fn allocated(work: impl FnOnce()) -> usize {
    let before = ALLOCATED.get();
    work();
    ALLOCATED.get() - before
}

everywhere! { unused_lists
    grammar() {
        token ID = r"[a-z]+";
        pub s -> &'input str ::= "[" (ID | "in" | s)* "]" last:ID;
        pub used -> Vec<&'input str> ::= (ID | "in" | s)*;
    }

    #[test]
    fn cost_no_more_memory_when_longer() {
        let cost = |items| {
            let text = format!("[{}] z", "a in [b] c ".repeat(items));
            allocated(|| assert_eq!(G::parse_s(&text).unwrap(), "z"))
        };
        assert_eq!(cost(1_000), cost(10_000));
        assert!(allocated(|| drop(G::parse_used("a b"))) > 0);
    }
}

back_ends! { a_short_input [descent descent3]
    grammar() {
        pub s -> u32 ::= "[" s "]" | ("in" | r"[a-z]+")* n:r"[0-9]+" => { n.parse()? };
    }

    #[test]
    fn allocates_nothing() {
        assert_eq!(allocated(|| assert_eq!(G::parse_s("[in x 123]").unwrap(), 123)), 0);
    }
}

back_ends! { a_long_list [predictive]
    grammar() {
        #[recover]
        pub s ::= "[" list "]" ";";
        list ::= "a" list | ();
    }

    #[test]
    fn is_not_copied_for_each_try_at_a_repair() {
        let text = format!("[{}]?;", "a".repeat(50_040));
        let parsing = allocated(|| assert!(G::parse_s(&text).is_err()));
        let recovering = allocated(|| assert_eq!(G::recover_s(&text).errors.len(), 1));
        // It parses once to find that there is an error, and once more with a history.
        assert!(recovering < 4 * parsing, "{recovering} bytes against {parsing}");
    }
}
