//! What facts are about. Each is proved by recursion on one variable of its topic, or by none.

use crate::reason::logic::code::Descent;
use crate::reason::logic::code::{Code, Nested};
use crate::reason::logic::sort::{self, Sort};
use crate::reason::logic::term::{DefId, Symbol, Term, Terms};
use crate::reason::path::proof::Invocation;
use crate::typed::types::{DataId, Type};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Subject {
    /// Any value of a type.
    Value(DataId),
    /// A value and a demand on it, under this many thunks.
    Approx(DataId, usize),
    /// A value and two such demands.
    Join(DataId, usize),
    /// A value and its least demand.
    Least(DataId),
    /// A pure call.
    Call(DefId),
    /// Two pure calls, with the argument of the first that each of the second's is, if any.
    Both(DefId, DefId, Vec<Option<usize>>),
    /// A call of a demand function.
    Run(DefId),
    /// The same under the least demand.
    Unused(DefId),
    /// The parameters of a function with a measure, of which nothing is known yet.
    Descent(DefId),
}

/// A fact says `forall vars, fits -> statement`. The statement may mention the outputs of the run.
pub struct Topic {
    pub id: usize,
    pub subject: Subject,
    /// The subject's type arguments, over the topic's own parameters.
    pub types: Vec<Type>,
    pub generics: usize,
    pub vars: Vec<Term>,
    /// Demands with the values that they are assumed to approximate.
    pub fits: Vec<(Term, Term)>,
    pub calls: Vec<Term>,
    pub run: Option<Invocation>,
    /// The cost, and then the demands on the arguments.
    pub outputs: Vec<Term>,
    /// The position of the argument that each of those demands is on.
    tracked: Vec<usize>,
    pub decreasing: Option<usize>,
    /// Over `vars`, if the recursion is on a measure.
    pub descent: Option<Descent>,
    pub nested: Option<Nested>,
    /// A fact may assume those of a lower rank, and those of its own on smaller arguments.
    pub rank: (u8, usize, usize),
}

impl Subject {
    pub fn generics(&self, terms: &Terms) -> usize {
        let of = |id: &DefId| terms.definition(*id).generics;
        match self {
            Subject::Value(data)
            | Subject::Approx(data, _)
            | Subject::Join(data, _)
            | Subject::Least(data) => terms.data[data.0].params.len(),
            Subject::Call(id) | Subject::Run(id) | Subject::Unused(id) | Subject::Descent(id) => {
                of(id)
            }
            Subject::Both(first, second, _) => of(first) + of(second),
        }
    }

    /// The data type of a subject that is no call, with the thunks around it.
    pub fn data(&self) -> Option<(DataId, usize)> {
        match *self {
            Subject::Value(data) | Subject::Least(data) => Some((data, 0)),
            Subject::Approx(data, thunks) | Subject::Join(data, thunks) => Some((data, thunks)),
            _ => None,
        }
    }

    pub fn function(&self) -> Option<DefId> {
        match *self {
            Subject::Call(id) | Subject::Both(id, ..) | Subject::Run(id) | Subject::Unused(id) => {
                Some(id)
            }
            _ => None,
        }
    }
}

impl Topic {
    /// The topic for stating a claim. A law of the structure is at `particular` types, if there are
    /// any, and all else is at all types.
    pub fn draft(
        terms: &Terms,
        code: &Code,
        subject: Subject,
        particular: Option<&[Type]>,
    ) -> Topic {
        let types = match particular.filter(|_| subject.data().is_some()) {
            Some(types) => types.to_vec(),
            None => sort::variables(subject.generics(terms)),
        };
        Topic::new(terms, code, usize::MAX, subject, types)
    }

    pub(super) fn new(
        terms: &Terms,
        code: &Code,
        id: usize,
        subject: Subject,
        types: Vec<Type>,
    ) -> Topic {
        let mut found = Vec::new();
        types.iter().for_each(|ty| sort::parameters(ty, &mut found));
        let mut topic = Topic {
            id,
            subject: subject.clone(),
            types,
            generics: found.len(),
            vars: Vec::new(),
            fits: Vec::new(),
            calls: Vec::new(),
            run: None,
            outputs: Vec::new(),
            tracked: Vec::new(),
            decreasing: None,
            descent: None,
            nested: None,
            rank: (0, 0, 0),
        };
        match subject {
            Subject::Value(data) => topic.of_type(terms, data, 0, &[], 0),
            Subject::Approx(data, thunks) => topic.of_type(terms, data, thunks, &["d"], 2),
            Subject::Join(data, thunks) => topic.of_type(terms, data, thunks, &["a", "b"], 3),
            Subject::Least(data) => topic.of_type(terms, data, 0, &[], 4),
            Subject::Call(id) => topic.of_call(terms, code, id, 1),
            Subject::Both(first, second, shared) => {
                topic.of_call(terms, code, first, 1);
                let types = topic.types[terms.definition(first).generics..].to_vec();
                let params = terms.definition(second).params.clone();
                let args = params
                    .iter()
                    .zip(shared)
                    .map(|(param, shared)| match shared {
                        Some(position) => topic.vars[position],
                        None => {
                            topic.vars.push(copy(terms, *param, &types));
                            topic.vars[topic.vars.len() - 1]
                        }
                    });
                let args = Vec::from_iter(args);
                topic.calls.push(terms.call(second, &types, args));
                topic.rank = (1, topic.rank.1.max(place(code, second)), usize::MAX);
            }
            Subject::Run(id) => topic.of_run(terms, code, id, true),
            Subject::Unused(id) => topic.of_run(terms, code, id, false),
            Subject::Descent(id) => {
                topic.of_call(terms, code, id, 1);
                (topic.calls, topic.descent) = (Vec::new(), None);
            }
        }
        topic
    }

    fn of_type(&mut self, terms: &Terms, data: DataId, thunks: usize, demands: &[&str], layer: u8) {
        let ty = (0..thunks).fold(Type::Data(data, self.types.clone()), |ty, _| ty.thunk());
        let value = terms.variable("v", Sort::value(&ty));
        let demands = demands
            .iter()
            .map(|name| terms.variable(name, Sort::demand(&ty)));
        self.fits = demands.map(|demand| (demand, value)).collect();
        self.vars = [value]
            .into_iter()
            .chain(self.fits.iter().map(|fit| fit.0))
            .collect();
        self.decreasing =
            (thunks == 0 && layer < 4 && sort::is_recursive(terms.data, data)).then_some(0);
        // The join of two demands is made of the joins of their fields.
        self.rank = match self.subject {
            Subject::Join(..) => (layer, terms.data[data.0].group[0].0, 0),
            _ => (layer, 0, 0),
        };
    }

    fn of_call(&mut self, terms: &Terms, code: &Code, id: DefId, layer: u8) {
        let (definition, function) = (terms.definition(id), code.functions.get(&id));
        let types = &self.types[..definition.generics];
        self.vars = definition
            .params
            .iter()
            .map(|param| copy(terms, *param, types))
            .collect();
        self.calls = vec![terms.call(id, types, self.vars.clone())];
        self.decreasing = function.map_or(definition.decreasing, |function| function.decreasing);
        self.nested = function.and_then(|function| function.nested);
        let here = |term: Term| terms.instance(term, &definition.params, &self.vars, types);
        let descent = function.and_then(|function| function.descent);
        self.descent = descent.map(|descent| Descent {
            measure: here(descent.measure),
            falls: here(descent.falls),
        });
        let is_special = types != sort::variables(types.len());
        self.rank = (
            layer,
            place(code, id),
            function.map_or(id.0, |_| 0) * 2 + usize::from(is_special),
        );
    }

    fn of_run(&mut self, terms: &Terms, code: &Code, id: DefId, is_demanded: bool) {
        self.of_call(terms, code, id, if is_demanded { 5 } else { 6 });
        let function = &code.functions[&id];
        let (mut args, result) = (self.vars.clone(), function.result.instantiate(&self.types));
        let input = |position: usize| {
            let name = format!("{}D", terms.name(args[position]).unwrap_or_default());
            terms.variable(
                &name,
                Sort::demand(&function.types[position].instantiate(&self.types)),
            )
        };
        self.outputs = [terms.variable("cost", Sort::NAT)]
            .into_iter()
            .chain(function.tracked().map(input))
            .collect();
        self.tracked = function.tracked().collect();
        if is_demanded {
            args.push(terms.variable("outD", Sort::demand(&result)));
            self.fits.push((args[args.len() - 1], self.calls[0]));
            self.vars.clone_from(&args);
        } else {
            args.push(terms.apply(Symbol::Least, &[result], self.calls.clone()));
            (self.decreasing, self.descent) = (None, None);
        }
        self.run = Some(Invocation {
            function: id,
            types: self.types.clone(),
            args,
        });
    }

    /// Whether its facts mention demands, and so the approximation of each type parameter.
    pub fn has_demands(&self) -> bool {
        !matches!(
            self.subject,
            Subject::Value(_) | Subject::Call(_) | Subject::Both(..) | Subject::Descent(_)
        )
    }

    /// The value that a demand among its names, or a join of such, is on.
    pub fn value_of(&self, terms: &Terms, demand: Term) -> Option<Term> {
        let demand = terms.args(demand).first().copied().unwrap_or(demand);
        let inputs = self
            .outputs
            .iter()
            .skip(1)
            .copied()
            .zip(self.tracked.iter().map(|position| self.vars[*position]));
        self.fits
            .iter()
            .copied()
            .chain(inputs)
            .find(|(own, _)| *own == demand)
            .map(|(_, value)| value)
    }

    /// The variables on which the recursion is.
    pub fn recursed(&self, terms: &Terms) -> Vec<Term> {
        let measured = terms.free_variables(self.descent.map(|descent| descent.measure));
        measured
            .into_iter()
            .chain(self.decreasing.map(|position| self.vars[position]))
            .collect()
    }

    /// That the measure is below `bound`. A fact is proved by recursion on that number.
    pub fn below(&self, terms: &Terms, bound: Term) -> Option<Term> {
        Some(terms.le(terms.succ(self.descent?.measure), bound))
    }

    /// The variables and then the outputs.
    pub fn names(&self) -> Vec<Term> {
        [&self.vars[..], &self.outputs].concat()
    }
}

/// The variable for [`Topic::below`].
pub fn bound(terms: &Terms) -> Term {
    terms.placeholder(usize::MAX - 1, "bound", Sort::NAT)
}

fn copy(terms: &Terms, param: Term, types: &[Type]) -> Term {
    terms.variable(
        &terms.name(param).unwrap_or_default(),
        terms.sort(param).instantiate(types),
    )
}

/// What only claims call comes before all code.
fn place(code: &Code, id: DefId) -> usize {
    code.functions
        .get(&id)
        .map_or(0, |function| function.group + 1)
}
