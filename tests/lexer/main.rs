//! The lexer: its construction, the lexer that runs it, and grammars that need its features.

mod building;
mod examples;
mod faults;
mod languages;
mod layout;
mod linear;
mod lua;
mod reference;
mod scanning;
mod support;
