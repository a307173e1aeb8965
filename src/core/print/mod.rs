//! Prints a core program as a `.lzy` file with the same costs.

mod block;
mod names;
mod nested;
mod printer;
mod scope;
mod term;

use std::collections::HashSet;

use super::tree::{DataId, FunId, Function, Group, Name, Program, Source, Type};
use crate::typed::tree::{self as typed, Item};
use crate::typed::types::{Origin, Passing};
use names::{Global, Names};
use printer::Printer;
use scope::Scope;
use term::interleave;

/// `source` is the program that `core` came from. It has the order of the declarations and says
/// which type arguments are implicit, so that a call is written the same way for both.
pub fn print(source: &typed::Program, core: &Program) -> String {
    let mut hidden = HashSet::new();
    loop {
        let known = hidden.len();
        let mut printer = Printer {
            source,
            core,
            names: Names::new(user_names(source, core).into_iter(), hidden),
            text: String::new(),
            indent: 0,
            type_params: Vec::new(),
            nested: Vec::new(),
            locals: Vec::new(),
        };
        printer.program();
        hidden = printer.names.hidden;
        if hidden.len() == known {
            return printer.text.trim_start().to_owned() + "\n";
        }
    }
}

fn user_names<'a>(source: &typed::Program, core: &'a Program) -> Vec<(Global, &'a str)> {
    let mut names = Vec::new();
    for item in &source.items {
        let Item::Data(members) = item else { continue };
        for &id in members
            .iter()
            .filter(|id| core.data[id.0].name.origin == Origin::User)
        {
            let decl = &core.data[id.0];
            names.push((Global::Data(id), decl.name.base.as_str()));
            for (index, ctor) in decl.ctors.iter().enumerate() {
                names.push((Global::Ctor(id.ctor(index)), &ctor.name.base));
                let fields = ctor.fields.iter().enumerate().filter(|_| decl.is_record);
                names.extend(fields.filter_map(|(index, field)| {
                    Some((Global::Field(id, index), field.name.as_deref()?))
                }));
            }
        }
    }
    for (index, function) in core.functions.iter().enumerate() {
        if function.name.origin == Origin::User {
            names.push((Global::Function(FunId(index)), &function.name.base));
        }
    }
    names
}

impl<'a> Printer<'a> {
    fn program(&mut self) {
        let (source, core) = (self.source, self.core);
        let mut groups = core.groups.iter().peekable();
        for (index, item) in source.items.iter().enumerate() {
            // Rocq's own functions go just outside the next module that the user opens.
            let mut rest = source.items[index..]
                .iter()
                .map(|item| self.item_name(item));
            let next = rest.find(|name| name.origin == Origin::User);
            let is_users = self.item_name(item).origin == Origin::User;
            self.enter(next.map_or(&[], |name| &name.modules), is_users);
            if let Item::Data(members) = item {
                self.data(members);
            }
            while let Some(group) = groups.next_if(|group| group.item == index) {
                self.group(group);
            }
        }
        self.enter(&[], false);
    }

    fn item_name(&self, item: &'a Item) -> &'a Name {
        match item {
            Item::Data(members) => &self.source.data[members[0].0].name,
            Item::Alias { name, .. } => name,
            Item::Functions(members) => &self.source.functions[members[0].0].name,
        }
    }

    /// Closes the modules that are not around `path`, and with `open`, opens the rest of it.
    fn enter(&mut self, path: &[String], open: bool) {
        while !path.starts_with(&self.names.modules) {
            let module = self.names.modules.pop().unwrap_or_default();
            self.indent -= 1;
            self.paragraph(format!("End {module}."));
        }
        for module in path.iter().skip(self.names.modules.len()).filter(|_| open) {
            self.paragraph(format!("Module {module}."));
            self.names.modules.push(module.clone());
            self.indent += 1;
        }
    }

    fn declare(&mut self, global: Global, name: &Name) -> String {
        self.names
            .declare(global, &name.base, name.origin == Origin::User)
    }

    fn bind_type_params<'n>(&mut self, names: impl Iterator<Item = &'n String>) {
        self.type_params = names.map(|name| self.names.local(name)).collect();
    }

    fn data(&mut self, members: &[DataId]) {
        let core = self.core;
        for &id in members {
            self.declare(Global::Data(id), &core.data[id.0].name);
        }
        let (mark, mut arguments) = (self.names.mark(), Vec::new());
        self.bind_type_params(
            core.data[members[0].0]
                .params
                .iter()
                .map(|param| &param.name),
        );
        let params = self.type_params.clone();
        let binders: String = params
            .iter()
            .map(|name| format!(" ({name} : Type)"))
            .collect();
        for (position, &id) in members.iter().enumerate() {
            let (decl, name) = (&core.data[id.0], self.names.global(Global::Data(id)));
            let recurs = |ty: &Type| matches!(ty, Type::Data(data, _) if members.contains(data));
            let mut fields = decl.ctors.iter().flat_map(|ctor| &ctor.fields);
            let is_record = decl.is_record
                && members.len() == 1
                && fields.all(|field| field.name.is_some() && !field.ty.any(&recurs));
            let head = format!("{name}{binders} : Type :=");
            match (position, is_record) {
                (0, true) => self.paragraph(format!("Record {head}")),
                (0, false) => self.paragraph(format!("Inductive {head}")),
                _ => self.line(format!("with {head}")),
            }
            for (index, ctor) in decl.ctors.iter().enumerate() {
                let types: Vec<_> = ctor.fields.iter().map(|f| self.ty(&f.ty).text).collect();
                let name = self.declare(Global::Ctor(id.ctor(index)), &ctor.name);
                if is_record {
                    let fields = ctor.fields.iter().zip(types).enumerate();
                    let fields = fields.map(|(index, (field, ty))| {
                        let name = field.name.as_deref().unwrap_or_default();
                        let name = self.names.declare(Global::Field(id, index), name, true);
                        format!("{name} : {ty}")
                    });
                    let fields = fields.collect::<Vec<_>>().join("; ");
                    self.indented(|this| this.line(format!("{name} {{ {fields} }}")));
                } else {
                    let fields: String = types.iter().map(|ty| format!(" (_ : {ty})")).collect();
                    self.line(format!("| {name}{fields}"));
                }
                if ctor.passing.iter().any(|each| *each != Passing::Explicit) {
                    let params = params.iter().zip(&ctor.passing);
                    let params = params.map(|(name, passing)| match passing {
                        Passing::Explicit => format!(" {name}"),
                        Passing::Implicit | Passing::Maximal => format!(" {{{name}}}"),
                    });
                    arguments.push(format!("Arguments {name}{}.", params.collect::<String>()));
                }
            }
        }
        self.append(".");
        arguments.into_iter().for_each(|line| self.line(line));
        self.names.release(mark);
    }

    fn group(&mut self, group: &Group) {
        for &id in &group.roots {
            self.declare(Global::Function(id), &self.core.function(id).name);
        }
        self.nested.clone_from(&group.nested);
        for (position, &id) in group.roots.iter().enumerate() {
            let (function, mark) = (self.core.function(id), self.names.mark());
            let name = self.names.global(Global::Function(id));
            self.bind_type_params(function.type_params.iter());
            let identity = (0..function.type_params.len()).map(Type::Var).collect();
            let mut scope = Scope::new(function, identity);
            let types = self.type_params.iter().zip(self.type_passing(function));
            let types: Vec<_> = types
                .map(|(name, (place, passing))| match passing {
                    Passing::Explicit => (place, format!("({name} : Type)")),
                    Passing::Implicit | Passing::Maximal => (place, format!("{{{name} : Type}}")),
                })
                .collect();
            let header = self.header(&name, types, 0, &mut scope);
            match (position, function.is_recursive()) {
                (0, false) => self.paragraph(format!("Definition {header}")),
                (0, true) => self.paragraph(format!("Fixpoint {header}")),
                _ => self.line(format!("with {header}")),
            }
            self.indented(|this| this.body(&mut scope));
            self.names.release(mark);
        }
        self.append(".");
    }

    /// For each type parameter: how many value parameters precede it, and how it is passed.
    fn type_passing(&self, function: &Function) -> Vec<(usize, Passing)> {
        let Source::Written(id) = function.source else {
            return vec![(0, Passing::Maximal); function.type_params.len()];
        };
        let source = &self.source.functions[id.0];
        let passing = source.type_params.iter().map(|param| param.passing);
        source
            .type_param_places
            .iter()
            .copied()
            .zip(passing)
            .collect()
    }

    /// `f (x : A) {struct x} : B :=`, without the first `skipped` parameters.
    fn header(
        &mut self,
        name: &str,
        types: Vec<(usize, String)>,
        skipped: usize,
        scope: &mut Scope<'a>,
    ) -> String {
        let function = scope.function;
        let binders = function.params[skipped..].iter().map(|&param| {
            let ty = self.ty(&scope.var_type(param)).text;
            format!("({} : {ty})", self.bind(param, scope))
        });
        let mut words = interleave(types, binders.collect());
        words.insert(0, name.to_owned());
        if let Some(position) = function.decreasing {
            words.push(format!(
                "{{struct {}}}",
                scope.name(function.params[position])
            ));
        }
        if let Some(descent) = &function.descent {
            let args = descent
                .args
                .iter()
                .map(|position| format!(" {}", scope.name(function.params[*position])));
            let measure = &self.source.functions[descent.measure.0].name.base;
            words.push(format!(
                "{{measure ({measure}{})}}",
                String::from_iter(args)
            ));
        }
        let result = self.ty(&scope.ty(&function.result)).text;
        format!("{} : {result} :=", words.join(" "))
    }
}
