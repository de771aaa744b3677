//! The board that an antenna is built as, and its rule check.
