//! Measures that are made for a type as they are needed: counts, depths and sums.

use super::sort::{self, Sort};
use super::term::{Gauge, Origin, Term, Terms};
use crate::typed::tree::Prim;
use crate::typed::types::{CtorId, DataId, Type};

impl Terms<'_> {
    /// The gauge of a value or a demand; `None` if its type makes it 0. Elements of a type whose
    /// recursion changes them are left out, since no finite set of definitions could reach them.
    pub fn gauge(&self, gauge: Gauge, term: Term) -> Option<Term> {
        // Types that are declared together have the same gauges.
        let first = |data: DataId| self.data[data.0].group.first().copied().unwrap_or(data);
        let gauge = match gauge {
            Gauge::Constructors(data) => Gauge::Constructors(first(data)),
            Gauge::Depth(data) => Gauge::Depth(first(data)),
            other => other,
        };
        let sort = self.sort(term);
        let (data, thunks, args) = sort::head(sort.ty())?;
        if data.is_flat() {
            return self
                .is_counted(gauge, data)
                .then(|| self.flat_gauge(gauge, term, thunks));
        }
        let mut generics = 0;
        let own = self.general(gauge, data, args, &mut generics);
        if !sort::reaches(self.data, &own, &|id| self.is_counted(gauge, id)) {
            return None;
        }
        let own = sort.with(&own);
        let origin = Origin::Gauge(gauge, own.clone());
        let id = self.measure(origin, (generics, &[], own), |_, _, ctor, fields| {
            let parts = fields.iter().filter_map(|field| self.gauge(gauge, *field));
            let inside = match gauge {
                Gauge::Depth(_) => parts.reduce(|a, b| self.prim(Prim::Max, [a, b])),
                _ => parts.reduce(|a, b| self.add(a, b)),
            };
            let inside = inside.unwrap_or(self.nat(0));
            if self.weighs(gauge, ctor) {
                self.succ(inside)
            } else {
                inside
            }
        });
        Some(self.through_thunks(id, vec![term]))
    }

    fn flat_gauge(&self, gauge: Gauge, term: Term, thunks: usize) -> Term {
        if thunks == 0 && gauge == Gauge::Sum {
            return term;
        }
        self.by_cases(term, Sort::NAT, |ctor, fields| match (thunks, fields) {
            (0, _) => self.nat(self.weighs(gauge, ctor).into()),
            (_, [forced]) => self.flat_gauge(gauge, *forced, thunks - 1),
            _ => self.nat(0),
        })
    }

    /// The data type with a parameter for each argument in which the gauge finds nothing.
    fn general(&self, gauge: Gauge, data: DataId, args: &[Type], generics: &mut usize) -> Type {
        // The elements of a list of lists are not its own cells.
        let is_own = matches!(gauge, Gauge::Constructors(_) | Gauge::Depth(_))
            && self.is_counted(gauge, data);
        let enters = sort::is_regular(self.data, data) && !is_own;
        let matters = |arg: &Type| sort::reaches(self.data, arg, &|id| self.is_counted(gauge, id));
        let arg = |arg: &Type| match sort::head(arg) {
            Some((data, thunks, args)) if enters && matters(arg) => (0..thunks)
                .fold(self.general(gauge, data, args, generics), |ty, _| {
                    ty.thunk()
                }),
            _ => {
                *generics += 1;
                Type::Var(*generics - 1)
            }
        };
        Type::Data(data, args.iter().map(arg).collect())
    }

    fn is_counted(&self, gauge: Gauge, data: DataId) -> bool {
        match gauge {
            Gauge::Constructors(own) | Gauge::Depth(own) => self.data[own.0].group.contains(&data),
            Gauge::Count(ctor) => ctor.data == data,
            Gauge::Sum => data == DataId::NAT,
        }
    }

    fn weighs(&self, gauge: Gauge, ctor: CtorId) -> bool {
        match gauge {
            Gauge::Constructors(_) | Gauge::Depth(_) => self.is_counted(gauge, ctor.data),
            Gauge::Count(counted) => counted == ctor,
            Gauge::Sum => false,
        }
    }
}
