//! The limits on input. They bound time, memory and the depth of every later recursion.

/// Bytes in one file.
pub const FILE_SIZE: usize = 8 << 20;
/// Bytes in one definition, claim, call or demand.
pub const DEFINITION_SIZE: usize = 1 << 20;
/// Levels in one term. Each `let` of a chain and each element of a list in a file is a level.
pub const TERM_DEPTH: usize = 10_000;
/// Levels in one pattern of a file.
pub const PATTERN_DEPTH: usize = 200;
/// The largest numeral in a file.
pub const NUMERAL: u64 = 1_000_000;
/// The largest numeral in a pattern, which Rocq expands into as many nested matches.
pub const PATTERN_NUMERAL: u64 = 100;
/// Names in one type, once aliases and inferred parts are written out.
pub const TYPE_SIZE: usize = 1_000;
/// Parameters of a function, fields of a constructor, definitions joined by `with`, and pragmas in a row.
pub const WIDTH: usize = 250;
/// Modules and sections inside each other, files that require each other, and inner `fix`es.
pub const BLOCK_DEPTH: usize = 100;
/// Rows that the or-patterns of one row stand for.
pub const ALTERNATIVES: usize = 1_000;
/// Steps of the coverage check of one `match`.
pub const COVERAGE_STEPS: usize = 5_000_000;
/// Subterms, and names in their types, in a file together with the files that it requires.
pub const PROGRAM_SIZE: usize = 4_000_000;
/// Functions, types, constructors and record fields in a file and the files that it requires.
pub const DEFINED_NAMES: usize = 25_000;
/// How many of a section's `Let`s may be read inside one another.
pub const LET_DEPTH: usize = 16;
/// Bytes in a string literal.
pub const STRING: usize = 1_000;
/// Types that stand for any ordered type, in one program.
pub const GIVEN_TYPES: usize = 8;
