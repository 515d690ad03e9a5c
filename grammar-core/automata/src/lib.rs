//! From a grammar to the tables of its class. [`lower`] writes EBNF out as [`bnf`], [`ll`] and [`lr`] build
//! tables from that, and [`parser`] does both for the class that a grammar names.

pub mod bnf;
pub mod ll;
pub mod lower;
pub mod lr;
pub mod parser;
