//! The names of modules, stubs and namespaces, which must suit Rocq, `make` and any file system.

use super::stamp::digest;
use std::collections::HashSet;
use std::path::Path;

pub const DEFAULT_NAMESPACE: &str = "Gen";

/// Roots under which Rocq would confuse our files with those that they import.
const TAKEN_ROOTS: [&str; 5] = [
    super::library::NAMESPACE,
    "Coq",
    "Stdlib",
    "Corelib",
    "Ltac2",
];

/// Files that `make` looks for at the top of the folder, in lower case.
const TAKEN_FILES: [&str; 3] = ["makefile", "gnumakefile", "_coqproject"];

/// Leaves room for Rocq's suffixes within the usual 255 bytes.
const LONGEST_FILE_NAME: usize = 120;

fn is_identifier(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
        && name != "_"
        && !crate::gallina::names::is_keyword(name)
}

/// Why Rocq could not map a folder to this logical name, if it could not.
pub fn check_namespace(namespace: &str) -> Result<(), String> {
    if !namespace.split('.').all(is_identifier) {
        return Err(
            "expected names of letters, digits and `_` joined by dots, such as `My.Gen`".into(),
        );
    }
    match namespace.split('.').next() {
        Some(root) if TAKEN_ROOTS.contains(&root) => {
            Err(format!("`{root}` is the name of a library"))
        }
        _ => Ok(()),
    }
}

/// `name` in ASCII letters, digits and `_`.
fn portable(name: &str) -> String {
    let spell = |c: char| match c {
        _ if c.is_ascii_alphanumeric() => c.to_string(),
        _ if c.is_ascii() => "_".to_owned(),
        _ => format!("u{:x}", u32::from(c)),
    };
    let mut spelt: String = name.chars().map(spell).collect();
    if spelt.len() > LONGEST_FILE_NAME {
        spelt.truncate(LONGEST_FILE_NAME);
        spelt += &digest(name)[..8];
    }
    spelt
}

/// The module, and so the subfolder, for a source file.
pub fn module_name(source: &Path) -> String {
    let name = portable(&source.file_stem().unwrap_or_default().to_string_lossy());
    if is_identifier(&name) && !TAKEN_FILES.contains(&name.to_lowercase().as_str()) {
        name
    } else {
        format!("M_{name}")
    }
}

/// Gives each theorem of a module the name of its stub.
///
/// This is a stored format: a proof is found again only under the name that it was given.
#[derive(Default)]
pub struct StubNames {
    /// In lower case, since some file systems ignore case.
    taken: HashSet<String>,
}

impl StubNames {
    /// `M.fD_cost''` becomes `M_fD_cost_3`.
    pub fn of(&mut self, theorem: &str) -> String {
        let stem = theorem.trim_end_matches('\'');
        let mut name = match theorem.len() - stem.len() {
            0 => portable(stem),
            primes => format!("{}_{}", portable(stem), primes + 1),
        };
        // A name that lost something in its spelling is marked even when it is alone, so that it
        // does not change when a function with a similar name is added.
        if stem.contains('\'') || self.taken.contains(&name.to_lowercase()) {
            name = format!("{name}_{}", &digest(theorem)[..6]);
        }
        self.taken.insert(name.to_lowercase());
        name
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_file_name_gives_a_module_name() {
        for (file, module) in [
            ("dir/Sorts.v", "Sorts"),
            ("my sorts-2.old.lzy", "my_sorts_2_old"),
            ("2-3 tree.v", "M_2_3_tree"),
            ("match.v", "M_match"),
            ("Makefile.v", "M_Makefile"),
            ("é'.v", "ue9_"),
        ] {
            assert_eq!(module_name(Path::new(file)), module);
        }
    }

    #[test]
    fn stub_names_are_fixed_and_differ_by_more_than_case() {
        let mut names = StubNames::default();
        assert_eq!(names.of("fD_cost"), "fD_cost");
        assert_eq!(names.of("M.fD_cost''"), "M_fD_cost_3");
        assert_eq!(names.of("FD_cost"), "FD_cost_c94252");
        assert_eq!(names.of("f'D_cost"), "f_D_cost_fedd51");
    }
}
