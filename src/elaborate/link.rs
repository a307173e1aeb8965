//! Sorts functions into groups, names the lifted ones, and drops those that nothing calls any more.

use std::collections::{HashMap, HashSet};

use crate::core::tree::{DataDecl, FunId, Function, Group, Name, Program, Source};

/// `items` has each item's position and its first-order functions.
pub fn link(
    source: &crate::typed::tree::Program,
    data: Vec<DataDecl>,
    mut functions: Vec<Function>,
    items: &[(usize, Vec<FunId>)],
) -> Program {
    let mut search = Search {
        functions: &functions,
        state: vec![State::Unseen; functions.len()],
        waiting: Vec::new(),
        groups: Vec::new(),
    };
    let mut hosts = Vec::new();
    for (item, roots) in items {
        search.component(*item, roots, 0);
        hosts.resize(search.groups.len(), roots[0]);
    }
    let mut groups = search.groups;
    name_lifted(&mut functions, &groups, &hosts);

    let mut numbers = vec![None; functions.len()];
    let members = groups.iter_mut();
    let members = members.flat_map(|group| group.roots.iter_mut().chain(&mut group.nested));
    for (number, id) in members.enumerate() {
        numbers[id.0] = Some(FunId(number));
        id.0 = number;
    }
    let numbered = functions.into_iter().zip(&numbers);
    let mut numbered: Vec<_> = numbered.filter(|(_, number)| number.is_some()).collect();
    numbered.sort_by_key(|(_, number)| **number);
    let mut functions: Vec<_> = numbered.into_iter().map(|(each, _)| each).collect();
    for function in &mut functions {
        function.body.each_call_mut(&mut |call| {
            call.function = numbers[call.function.0].expect("the search followed every call");
        });
    }
    Program {
        dialect: source.dialect,
        surface: source.surface.clone(),
        data,
        functions,
        groups,
    }
}

/// A lifted function takes the name of the definition that first needs it, before its own.
fn name_lifted(functions: &mut [Function], groups: &[Group], hosts: &[FunId]) {
    let path = |name: &Name| (name.modules.clone(), name.base.clone());
    let is_lifted = |function: &Function| matches!(function.source, Source::Lifted(_));
    let written = functions.iter().filter(|function| !is_lifted(function));
    let mut taken: HashSet<_> = written.map(|function| path(&function.name)).collect();
    let mut counts: HashMap<String, usize> = HashMap::new();
    for (group, host) in groups.iter().zip(hosts) {
        for id in group.roots.iter().chain(&group.nested) {
            if !is_lifted(&functions[id.0]) {
                continue;
            }
            let (modules, host) = path(&functions[host.0].name);
            let name = &mut functions[id.0].name;
            let stem = format!("{host}_{}", name.base);
            (name.modules, name.base) = (modules, stem.clone());
            while !taken.insert(path(name)) {
                let count = counts.entry(stem.clone()).or_insert(1);
                *count += 1;
                name.base = format!("{stem}{count}");
            }
        }
    }
}

#[derive(Clone, Copy)]
enum State {
    Unseen,
    /// Not yet in a group; it reaches the function at this depth of the search.
    Reaches(usize),
    Grouped,
}

/// A depth-first search for strongly connected components. Elaboration lets a cycle be entered
/// only at its head, so depths can stand in for the order of discovery.
struct Search<'a> {
    functions: &'a [Function],
    state: Vec<State>,
    /// Searched functions that call back into one still being searched, innermost first.
    waiting: Vec<FunId>,
    groups: Vec<Group>,
}

impl Search<'_> {
    fn component(&mut self, item: usize, heads: &[FunId], depth: usize) {
        let (first_nested, mut reached) = (self.waiting.len(), depth);
        for head in heads {
            self.state[head.0] = State::Reaches(depth);
        }
        for head in heads {
            self.functions[head.0].body.each_call(&mut |call| {
                if let State::Unseen = self.state[call.function.0] {
                    self.component(item, &[call.function], depth + 1);
                }
                if let State::Reaches(outer) = self.state[call.function.0] {
                    reached = reached.min(outer);
                }
            });
        }
        if reached < depth {
            self.waiting.extend(heads);
            for id in &self.waiting[first_nested..] {
                self.state[id.0] = State::Reaches(reached);
            }
            return;
        }
        let (roots, nested) = (heads.to_vec(), self.waiting.split_off(first_nested));
        for id in roots.iter().chain(&nested) {
            self.state[id.0] = State::Grouped;
        }
        self.groups.push(Group {
            item,
            roots,
            nested,
        });
    }
}
