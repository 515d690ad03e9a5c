//! The lexer: its construction, the scanner that runs it, and grammars that need its features.

mod building;
mod faults;
mod layout;
mod linear;
mod reference;
mod scanning;
mod support;
