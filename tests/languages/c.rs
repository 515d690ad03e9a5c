//! The `c` example.

#[path = "../../examples/c/grammar.rs"]
mod grammar;
#[path = "../../examples/c/scopes.rs"]
mod scopes;

use crate::pipe;
use scopes::Scopes;
use std::process::Command;

/// Each follows `typedef int T;`, with whether it is C. The invalid ones fail by their syntax.
const SCOPES: [(&str, bool); 40] = [
    ("void f(void) { T * x; x = 0; }", true),
    ("void f(void) { T = 1; }", false),
    ("void f(void) { int T; T = 1; }", true),
    ("void f(void) { int T; T x; }", false),
    ("void f(void) { { int T; } T x; }", true),
    ("void f(void) { T T; T = 1; }", true),
    ("void f(void) { const T T = sizeof T; }", true),
    ("void f(void) { unsigned T; T++; }", true),
    ("void f(void) { T (T); T++; }", true),
    ("void f(void) { int a[sizeof(T *)], T, b = sizeof T; }", true),
    ("void f(void) { int T[sizeof(T *)]; }", true),
    ("void f(void) { typedef T U, V[sizeof(U *)]; V v; }", true),
    ("void f(void) { { typedef int U; } U u; }", false),
    ("void f(int T) { T = 1; } T x;", true),
    ("void f(int T) { T x; }", false),
    ("void f(int T); T x;", true),
    ("void f(int T, T x);", false),
    ("void f(T T, int a[T]);", true),
    ("void f(int (T), T x);", true),
    ("void f(int (*T), T x);", false),
    ("void f(int g(int T), T x) { T y; }", true),
    ("int (*f(int x))(int T) { T y; return 0; }", true),
    ("int (*f(int T))(int x) { T = 1; return 0; }", true),
    ("int f(a, b) T a; T *b; { return a * *b; }", true),
    ("void f(void) { enum { T, U = T + 1 } e = T; }", true),
    ("void f(void) { enum { T = sizeof(T *) }; T x; }", false),
    ("struct T { T T; T : 3; unsigned u : 2; } s; T x = sizeof s.T;", true),
    ("void f(void) { T: goto T; T x; }", true),
    ("void f(void) { for (int T = 0; T < 1; T++) T--; T x; }", true),
    ("void f(void) { for (int T = 0;;) if (T) T++; T x; }", true),
    ("void f(void) { for (int T = 0;;) if (T) {} T x; }", true),
    ("void f(void) { for (int T = 0;;) if (T) ; else T++; }", true),
    ("void f(void) { for (int T = 0;;) if (T) ; T++; }", false),
    ("void f(void) { for (int T = 0;;) do ; while (T); T x; }", true),
    ("void f(void) { for (int T = 0;;) { ; T++; } }", true),
    ("void f(void) { if (sizeof(enum { T })) (void)T; T x; }", true),
    ("void f(void) { if (1) (void)sizeof(enum { T }); else (void)(T)1; }", true),
    ("int a, b = sizeof((T) * &a) + sizeof((a) * 2) + sizeof (T){1};", true),
    ("_Atomic(T) a; _Atomic T b; T _Atomic *c; _Alignas(T) char d;", true),
    ("int x = _Generic(1, T: 1, T *: 2, default: 3); _Static_assert(1, \"\" \"\");", true),
];

fn declared(text: &str) -> Result<Vec<&str>, String> {
    let mut scopes = Scopes::default();
    grammar::C::parse_unit(text, &mut scopes).map_err(|error| error.render(text, "input"))?;
    Ok(scopes.declared.iter().map(|it| it.0).collect())
}

#[test]
fn tells_a_declaration_from_a_product() {
    let names = declared("typedef int T; int a, b; void f(void) { T * x; a * b; }").unwrap();
    assert_eq!(names, ["T", "a", "b", "f", "x"]);
}

#[test]
fn names_have_their_scopes() {
    for (text, is_valid) in SCOPES {
        let result = declared(&format!("typedef int T; {text}")).map(|_| ());
        assert_eq!(result.is_ok(), is_valid, "{text}: {result:?}");
    }
}

fn gcc_takes(text: &str) -> bool {
    let flags = ["-std=c11", "-pedantic", "-fsyntax-only", "-xc", "-"];
    pipe(Command::new("gcc").args(flags), text.as_bytes()).status.success()
}

#[test]
#[ignore = "needs gcc"]
fn gcc_agrees_about_the_scopes() {
    for (text, is_valid) in SCOPES {
        assert_eq!(gcc_takes(&format!("typedef int T; {text}")), is_valid, "{text}");
    }
}

const HEADERS: &str = "assert complex ctype errno fenv float inttypes iso646 limits locale math setjmp \
    signal stdalign stdarg stdatomic stdbool stddef stdint stdio stdlib stdnoreturn string tgmath \
    threads time uchar wchar wctype";

const WITHOUT_EXTENSIONS: &str = "
#define __attribute__(x)
#define __asm__(x)
#define __extension__
#define __restrict restrict
#define __inline inline
#define __alignof__ _Alignof
#define __builtin_va_list void *
#define _Float128 long double
int first;
";

#[test]
#[ignore = "needs gcc and its headers"]
fn takes_the_standard_headers() {
    let includes: Vec<_> =
        HEADERS.split(' ').map(|name| format!("#include <{name}.h>\n")).collect();
    let mut most_names = 0;
    for include in includes.iter().chain([&includes.concat()]) {
        let source = format!("{WITHOUT_EXTENSIONS}{include}");
        let output =
            pipe(Command::new("gcc").args(["-std=c11", "-E", "-xc", "-"]), source.as_bytes());
        let text = String::from_utf8(output.stdout).unwrap();
        assert!(output.status.success() && gcc_takes(&text), "{include}");
        let names = declared(&text).unwrap_or_else(|error| panic!("{include}{error}"));
        most_names = most_names.max(names.len());
    }
    assert!(most_names > 2_000, "{most_names}");
}
