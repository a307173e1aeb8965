//! Matches with nested, overlapping and or-patterns, which cover every value and have no idle row.

use demandgen::typed::types::{CtorId, DataId, Type};

use super::calls::convert;
use super::terms::is_data;
use super::{Generator, Local, Part, content, pair};

/// A pattern before its variables are chosen.
#[derive(Clone)]
enum Shape {
    Any,
    Con(CtorId, Vec<Shape>),
    /// It binds nothing.
    Or(Vec<Shape>),
}

type Row = Vec<Shape>;

/// The rows without or-patterns that a row stands for, in order.
fn expand(row: &[Shape]) -> Vec<Row> {
    let Some((first, rest)) = row.split_first() else {
        return vec![Vec::new()];
    };
    let heads = match first {
        Shape::Any => vec![Shape::Any],
        Shape::Con(ctor, fields) => expand(fields)
            .into_iter()
            .map(|f| Shape::Con(*ctor, f))
            .collect(),
        Shape::Or(shapes) => shapes.chunks(1).flat_map(expand).flatten().collect(),
    };
    let tails = expand(rest);
    let rows = heads
        .chunks(1)
        .flat_map(|head| tails.iter().map(move |tail| [head, tail].concat()));
    rows.collect()
}

impl Generator<'_> {
    /// A match of type `ty`, on `subject` and perhaps on something else.
    pub fn matching(&mut self, subject: Option<Local>, ty: &Type) -> String {
        let is_tuple: bool = self.choices.one_in(5);
        let mut scrutinees: Vec<Local> = match is_tuple {
            true => self.components(subject),
            false => self.scrutinees(subject),
        };
        for each in &mut scrutinees {
            (each.name, each.ty) = (convert(each, content(&each.ty)), content(&each.ty).clone());
        }
        let types: Vec<Type> = scrutinees.iter().map(|each| each.ty.clone()).collect();
        let mut rows: Vec<Vec<Row>> = self.rows(&types);
        for (column, each) in scrutinees.iter().enumerate() {
            if rows
                .iter()
                .flatten()
                .all(|row| matches!(row[column], Shape::Any))
            {
                self.idle_scrutinees += &format!(" {}", each.name);
            }
        }
        while is_tuple && scrutinees.len() > 1 {
            self.pair_up(&mut scrutinees, &mut rows);
        }
        let texts: Vec<String> = scrutinees.iter().map(|each| each.name.clone()).collect();
        let rows = rows.iter().map(|alternatives| {
            self.scoped(|this, first| {
                let first = Some(first).filter(|_| alternatives.len() == 1);
                let alternatives = alternatives.iter().map(|row| {
                    let columns = row.iter().zip(&scrutinees);
                    let columns = columns.map(|(shape, of)| this.pattern(shape, of, first));
                    columns.collect::<Vec<_>>().join(", ")
                });
                (alternatives.collect::<Vec<_>>().join(" | "), this.term(ty))
            })
        });
        match (rows.collect::<Vec<_>>().as_slice(), texts.as_slice()) {
            ([(pattern, body)], [text]) if pattern.starts_with('(') && !pattern.contains('|') => {
                format!("(let '{pattern} := {text} in\n  {body})")
            }
            (rows, _) => {
                let rows = rows
                    .iter()
                    .map(|(pattern, body)| format!("\n  | {pattern} => {body}"));
                format!(
                    "(match {} with{}\n  end)",
                    texts.join(", "),
                    rows.collect::<String>()
                )
            }
        }
    }

    /// Two or three things to put in a tuple.
    fn components(&mut self, subject: Option<Local>) -> Vec<Local> {
        let subject: Local = subject.unwrap_or_else(|| self.scrutinee());
        let mut all: Vec<Local> = (0..self.choices.pick(&[1, 1, 2]))
            .map(|_| self.scrutinee())
            .collect();
        all.insert(self.choices.below(all.len() + 1), subject);
        all
    }

    /// Makes one column of two neighbours.
    fn pair_up(&mut self, scrutinees: &mut Vec<Local>, rows: &mut [Vec<Row>]) {
        let at: usize = self.choices.below(scrutinees.len() - 1);
        let halves: Vec<Local> = scrutinees.drain(at..at + 2).collect();
        let name: String = format!("({}, {})", halves[0].name, halves[1].name);
        let whole: Local = Local::new(&name, &pair(halves[0].ty.clone(), halves[1].ty.clone()));
        scrutinees.insert(at, Local { halves, ..whole });
        for row in rows.iter_mut().flatten() {
            let shapes: Vec<Shape> = row.drain(at..at + 2).collect();
            let is_idle: bool = shapes.iter().all(|shape| matches!(shape, Shape::Any));
            row.insert(
                at,
                match is_idle && self.choices.one_in(3) {
                    true => Shape::Any,
                    false => Shape::Con(CtorId::PAIR, shapes),
                },
            );
        }
    }

    /// Rocq puts the first pattern in place of its variable in the second scrutinee, where that is
    /// then no part of anything.
    fn scrutinees(&mut self, subject: Option<Local>) -> Vec<Local> {
        let is_outer = |part: Part| !part.strict && part.recursion + 1 < self.recursions.len();
        // An expression that is written already cannot know what comes before it.
        let leads: bool = subject
            .as_ref()
            .is_some_and(|subject| subject.name.starts_with('('));
        if !leads
            && let Some(inner) = &subject
            && let Some(outer) = self.visible(|local| local.part.is_some_and(is_outer)).pop()
            && self.choices.below(3) > 0
        {
            return vec![outer, inner.clone()];
        }
        if !self.choices.one_in(3) {
            return vec![subject.unwrap_or_else(|| self.scrutinee())];
        }
        let (first, second) = match leads || self.choices.one_in(2) {
            true => (subject, None),
            false => (None, subject),
        };
        let first = first.unwrap_or_else(|| self.scrutinee());
        let locals = self.locals.clone();
        let is_in_first = |name: &str| {
            first
                .name
                .split([' ', '(', ')', ','])
                .any(|word| word == name)
        };
        let forget = |local: &mut Local| {
            if is_in_first(&local.name) {
                *local = Local::new(&local.name, &local.ty);
            }
        };
        self.locals.iter_mut().for_each(forget);
        let mut second = second.unwrap_or_else(|| self.scrutinee());
        forget(&mut second);
        self.locals = locals;
        vec![first, second]
    }

    /// A variable, or an expression in place of its name.
    fn scrutinee(&mut self) -> Local {
        if !self.choices.one_in(3)
            && let Some(local) = self.recent(is_data)
        {
            return local;
        }
        let (text, ty) = self.subject();
        Local::new(&format!("({text} : {})", self.type_text(&ty)), &ty)
    }

    /// Each row with its alternatives.
    fn rows(&mut self, types: &[Type]) -> Vec<Vec<Row>> {
        let (mut rows, mut matrix): (Vec<Vec<Row>>, _) = (Vec::new(), Vec::new());
        let mut wanted = Vec::new();
        for _ in 0..self.choices.below(4) {
            wanted.push(types.iter().map(|ty| self.shape(ty, 2)).collect());
        }
        let anything = vec![Shape::Any; types.len()];
        if let Type::Data(data, _) = &types[0]
            && (wanted.is_empty() || self.choices.one_in(2))
        {
            for (index, (_, fields)) in self.data[data.0].ctors.iter().enumerate() {
                let shape = Shape::Con(data.ctor(index), vec![Shape::Any; fields.len()]);
                wanted.push([&[shape], &anything[1..]].concat());
            }
        }
        wanted.push(anything);
        for row in wanted {
            let before = matrix.len();
            let useful = expand(&row).into_iter().all(|each| {
                let useful = self.is_useful(&matrix, &each);
                matrix.push(each);
                useful
            });
            match rows.last_mut() {
                _ if !useful => matrix.truncate(before),
                Some(alternatives) if self.choices.one_in(10) => alternatives.push(row),
                _ => rows.push(vec![row]),
            }
        }
        rows
    }

    fn shape(&mut self, ty: &Type, depth: usize) -> Shape {
        let Type::Data(data, args) = ty else {
            return Shape::Any;
        };
        if depth == 0 || self.choices.below(depth + 2) < 3 - depth {
            return Shape::Any;
        }
        if self.choices.one_in(10) {
            return Shape::Or(vec![self.shape(ty, depth), self.shape(ty, depth)]);
        }
        let ctor = data.ctor(self.choices.below(self.data[data.0].ctors.len()));
        let fields = self.fields(ctor, args);
        Shape::Con(
            ctor,
            fields.iter().map(|ty| self.shape(ty, depth - 1)).collect(),
        )
    }

    /// Whether some value fits `row` and no row of `matrix`.
    fn is_useful(&self, matrix: &[Row], row: &[Shape]) -> bool {
        if row.is_empty() || matrix.is_empty() {
            return matrix.is_empty();
        }
        let mut column = matrix.iter().map(|row| &row[0]).chain(&row[..1]);
        let Some(Shape::Con(seen, _)) = column.find(|shape| matches!(shape, Shape::Con(..))) else {
            let rest: Vec<_> = matrix.iter().map(|row| row[1..].to_vec()).collect();
            return self.is_useful(&rest, &row[1..]);
        };
        let mut ctors = self.data[seen.data.0].ctors.iter().enumerate();
        ctors.any(|(index, (_, fields))| {
            let narrow = |row: &[Shape]| match &row[0] {
                Shape::Con(ctor, _) if ctor.index != index => None,
                Shape::Con(_, fields) => Some([fields, &row[1..]].concat()),
                _ => Some([&vec![Shape::Any; fields.len()], &row[1..]].concat()),
            };
            let matrix: Vec<_> = matrix.iter().filter_map(|row| narrow(row)).collect();
            narrow(row).is_some_and(|row| self.is_useful(&matrix, &row))
        })
    }

    /// Binds variables unless `first`, where the row's own variables start, is `None`.
    fn pattern(&mut self, shape: &Shape, of: &Local, first: Option<usize>) -> String {
        let (ctor, shapes, args) = match (shape, &of.ty, first) {
            (Shape::Con(ctor, shapes), Type::Data(_, args), _) => (*ctor, shapes, args),
            (Shape::Or(shapes), ..) => {
                let shapes = shapes.iter().map(|shape| self.pattern(shape, of, None));
                return format!("({})", shapes.collect::<Vec<_>>().join(" | "));
            }
            (_, _, Some(first)) if !self.choices.one_in(8) => return self.bind(first, of.clone()),
            _ => return "_".to_owned(),
        };
        let mut fields = Vec::new();
        for (index, (shape, ty)) in shapes.iter().zip(self.fields(ctor, args)).enumerate() {
            let inside = of
                .part
                .filter(|part| self.descends(*part, ctor, index, &ty));
            let inside = inside.map(|part| Part {
                strict: true,
                ..part
            });
            let field: Local = Local {
                part: inside,
                ..Local::new("", &ty)
            };
            fields.push(self.pattern(shape, of.halves.get(index).unwrap_or(&field), first));
        }
        let text = self.ctor_text(ctor, &[], &fields);
        match first {
            Some(first) if self.choices.one_in(10) => {
                format!("({text} as {})", self.bind(first, of.clone()))
            }
            _ => text,
        }
    }

    /// Whether a field of a part is a smaller part, as Rocq's guard condition sees it.
    fn descends(&self, part: Part, ctor: CtorId, index: usize, field: &Type) -> bool {
        let family = &self.recursions[part.recursion].family;
        let is_member = |ty: &Type| matches!(ty, Type::Data(data, _) if family.contains(data));
        if family.contains(&ctor.data) {
            self.data[ctor.data.0].ctors[ctor.index].1[index].any(&is_member)
        } else {
            ctor.data <= DataId::OPTION && field.any(&is_member)
        }
    }
}
