//! Modules, `Import`, and how a global is spelt where it is used. A global is known by its full path.

use super::Generator;

const MODULE_NAMES: &[&str] = &["Impl", "Defs", "Data", "Lazy"];

#[derive(Default)]
pub struct Modules {
    /// Outermost first.
    open: Vec<Open>,
    /// The paths of the modules that have ended.
    closed: Vec<String>,
    globals: Vec<String>,
    /// The globals and modules that go by their last name. A later one hides an earlier one.
    in_view: Vec<String>,
}

struct Open {
    path: String,
    in_view: usize,
    infers_implicits: bool,
}

pub fn base(path: &str) -> &str {
    path.rsplit_once('.').map_or(path, |(_, base)| base)
}

fn parent(path: &str) -> &str {
    path.rsplit_once('.').map_or("", |(parent, _)| parent)
}

impl Modules {
    fn path(&self, name: &str) -> String {
        match self.open.last() {
            Some(module) => format!("{}.{name}", module.path),
            None => name.to_owned(),
        }
    }

    /// Whether a global outside all closed modules has this name. Nothing may hide such a one.
    fn is_reserved(&self, name: &str) -> bool {
        let is_open = |module: &str| !self.closed.iter().any(|closed| closed == module);
        self.globals
            .iter()
            .any(|path| base(path) == name && is_open(parent(path)))
    }

    /// The shortest name that means `path`. Any name that is not a global stays as it is.
    pub fn spell(&self, path: &str) -> String {
        let shown: Option<&String> = self.in_view.iter().rfind(|each| base(each) == base(path));
        match parent(path) {
            module if module.is_empty() || shown.is_some_and(|shown| shown == path) => {
                base(path).to_owned()
            }
            module => format!("{}.{}", self.spell(module), base(path)),
        }
    }
}

impl Generator<'_> {
    /// The path of a new global. Its name may also be that of one in a closed module.
    pub fn global_name(&mut self, options: &[&str]) -> String {
        let mut name: String = self.choices.pick(options).to_owned();
        if !self.allows(&name) || self.modules.is_reserved(&name) {
            name = format!("{name}_{}", self.modules.globals.len());
        }
        let path: String = self.modules.path(&name);
        self.modules.globals.push(path.clone());
        self.modules.in_view.push(path.clone());
        path
    }

    pub fn open_module(&mut self) {
        let count: usize = self.modules.open.len() + self.modules.closed.len();
        let name: String = match MODULE_NAMES.get(count) {
            Some(name) => (*name).to_owned(),
            None => format!("Part{count}"),
        };
        self.text += &format!("\nModule {name}.\n");
        self.modules.open.push(Open {
            path: self.modules.path(&name),
            in_view: self.modules.in_view.len(),
            infers_implicits: self.infers_implicits,
        });
        self.maybe_switch_implicits();
    }

    /// Returns whether one was open.
    pub fn close_module(&mut self) -> bool {
        let Some(module) = self.modules.open.pop() else {
            return false;
        };
        self.text += &format!("End {}.\n", base(&module.path));
        self.infers_implicits = module.infers_implicits;
        self.modules.in_view.truncate(module.in_view);
        self.modules.in_view.push(module.path.clone());
        self.modules.closed.push(module.path);
        true
    }

    pub fn import(&mut self) {
        let Some(module) = self.choices.pick_any(&self.modules.closed) else {
            return;
        };
        let all = self.modules.globals.iter().chain(&self.modules.closed);
        let members: Vec<String> = all.filter(|path| parent(path) == module).cloned().collect();
        if !members
            .iter()
            .any(|path| self.modules.is_reserved(base(path)))
        {
            self.text += &format!("Import {}.\n", self.modules.spell(&module));
            self.modules.in_view.extend(members);
        }
    }
}
