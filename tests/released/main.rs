//! Small programs written against the first release. Every later release must run them unchanged:
//! add files here, and never edit one.

mod contract;
mod declared_and_shared;
mod forks;
mod levels_and_modes;
mod rules_and_tokens;
mod runtime_api;
mod stack_and_timing;
