//! The shape of the source: imports point one way, and nothing is named by its address.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

/// A top-level module imports only from those after it. The last few may import one another.
const LAYERS: &str = "main lib cli api toolchain project infer translate reason check eval gallina elaborate core front typed";
const BOTTOM: [&str; 3] = ["stack", "fault", "diagnostic"];
/// Exported macros are at the crate's root wherever they are defined.
const MACROS: [&str; 3] = ["app", "pieces", "tactic"];

/// The path of a module, which is empty for the crate's root.
type Module = Vec<String>;
type Graph = BTreeMap<Module, BTreeSet<Module>>;

/// The text of each file under `src`, without its comments.
fn sources() -> BTreeMap<Module, String> {
    let mut found = BTreeMap::new();
    let mut waiting = vec![(Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), vec![])];
    while let Some((folder, parent)) = waiting.pop() {
        for entry in folder.read_dir().unwrap() {
            let path = entry.unwrap().path();
            let mut module: Module = parent.clone();
            let stem = path.file_stem().unwrap().to_str().unwrap();
            module.extend((stem != "mod" && stem != "lib").then(|| stem.to_owned()));
            if path.is_dir() {
                waiting.push((path, module));
            } else if path.extension().is_some_and(|extension| extension == "rs") {
                let text = std::fs::read_to_string(&path).unwrap();
                let code = text.lines().filter_map(|line| line.split("//").next());
                found.insert(module, Vec::from_iter(code).join("\n"));
            }
        }
    }
    found
}

/// Every path with a `::` in it, with groups multiplied out: `a::{b, c}` is `a::b` and `a::c`.
fn paths(code: &str) -> Vec<Vec<&str>> {
    let is_word = |c: char| c.is_alphanumeric() || c == '_' || c == ':';
    let (mut found, mut groups) = (Vec::new(), Vec::<Vec<&str>>::new());
    for piece in code.split_inclusive(|c| !is_word(c)) {
        let word = piece.trim_end_matches(|c| !is_word(c));
        let mut path = groups.last().cloned().unwrap_or_default();
        path.extend(word.split_terminator("::"));
        if piece.ends_with("::{") {
            groups.push(path);
        } else if !word.is_empty() && path.len() > 1 {
            found.push(path);
        }
        if piece.ends_with('}') {
            groups.pop();
        }
    }
    found
}

/// The files that each file names, outside its unit tests.
fn imports() -> Graph {
    let sources = sources();
    let child = |parent: &[String], name: &str| {
        Some([parent, &[name.to_owned()]].concat()).filter(|child| sources.contains_key(child))
    };
    let mut graph = Graph::new();
    for (module, code) in &sources {
        let targets = graph.entry(module.clone()).or_default();
        let mut imported: BTreeMap<&str, Module> = BTreeMap::new();
        for path in paths(code.split("#[cfg(test)]").next().unwrap()) {
            let start = match path[0] {
                "crate" if MACROS.contains(&path[1]) => None,
                "crate" => Some(Module::new()),
                "self" => Some(module.clone()),
                "super" => Some(module[..module.len() - 1].to_vec()),
                name => child(module, name).or_else(|| imported.get(name).cloned()),
            };
            let Some(mut target) = start else { continue };
            let mut names = path[1..].iter().filter(|name| **name != "self");
            let ends_in_module = names.all(|name| match *name {
                "super" => target.pop().is_some(),
                name => child(&target, name).map(|next| target = next).is_some(),
            });
            if ends_in_module && let Some(name) = path.iter().rfind(|name| **name != "self") {
                imported.insert(name, target.clone());
            }
            targets.extend((target != *module).then_some(target));
        }
    }
    graph
}

/// One cycle, if there is any.
fn cycle<N: Ord + Clone>(mut graph: BTreeMap<N, BTreeSet<N>>) -> Option<Vec<N>> {
    let onward = |graph: &BTreeMap<N, BTreeSet<N>>, node: &N| {
        let mut targets = graph[node].iter();
        targets.find(|next| graph.contains_key(next)).cloned()
    };
    // Once no dead end is left, every walk comes back to itself.
    while let Some(end) = graph.keys().find(|node| onward(&graph, node).is_none()) {
        graph.remove(&end.clone());
    }
    let (mut walk, mut node) = (Vec::new(), graph.keys().next()?.clone());
    while !walk.contains(&node) {
        walk.push(node.clone());
        node = onward(&graph, &node)?;
    }
    Some(walk.into_iter().skip_while(|seen| *seen != node).collect())
}

fn layer(module: &Module) -> usize {
    let top = module.first().map_or("lib", String::as_str);
    let place = LAYERS.split(' ').position(|layer| layer == top);
    place
        .or(BOTTOM.contains(&top).then_some(usize::MAX))
        .unwrap_or_else(|| panic!("`{top}` has no place among the layers"))
}

#[test]
fn imports_between_folders_point_down() {
    let mut upward = Vec::new();
    for (module, targets) in imports() {
        let own = layer(&module);
        for target in targets.iter().filter(|target| layer(target) < own) {
            upward.push(format!("{} -> {}", module.join("/"), target.join("/")));
        }
    }
    assert!(upward.is_empty(), "{upward:#?}");
}

#[test]
fn no_files_import_each_other() {
    let found = cycle(imports()).into_iter().flatten();
    let found = Vec::from_iter(found.map(|module| module.join("/")));
    assert!(found.is_empty(), "a cycle: {}", found.join(" -> "));
}

#[test]
fn there_are_no_raw_pointers() {
    let mut found = sources();
    found.retain(|_, code| code.contains("*const ") || code.contains("*mut "));
    assert!(found.is_empty(), "{:?}", found.keys());
}

#[test]
fn a_cycle_is_found_and_a_diamond_is_not_one() {
    let graph = |edges: [&[usize]; 4]| {
        let targets = edges.map(|targets| targets.iter().copied().collect());
        targets.into_iter().enumerate().collect()
    };
    assert_eq!(cycle(graph([&[1, 2], &[3], &[3], &[]])), None);
    assert_eq!(cycle(graph([&[1], &[2, 3], &[], &[1]])), Some(vec![1, 3]));
}

#[test]
fn grouped_and_inline_paths_are_read() {
    let found = paths("use a::{b::{self, C}, d};\nfn f(x: X) { e::g(x) }");
    let found = Vec::from_iter(found.iter().map(|path| path.join("::")));
    assert_eq!(found, ["a::b::self", "a::b::C", "a::d", "e::g"]);
}
