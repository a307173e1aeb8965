//! Claims about the definition that was written last.

use demandgen::typed::types::{DataId, Type};

use super::{Generator, content};

/// The parameters that these would hide, or be hidden by, are left out of claims.
const SPECIAL: [&str; 4] = ["out", "outD", "cost", "xsD"];

impl Generator<'_> {
    pub fn claim(&mut self, result: &Type) -> String {
        let is_special = |name: &str| SPECIAL.contains(&name) || name.ends_with('D');
        let mut params = self.params.iter();
        if params.any(|param| matches!(param.ty, Type::Fun(..)) || is_special(&param.name)) {
            return String::new();
        }
        let params = self.params.clone();
        let sizes = params
            .iter()
            .filter_map(|param| self.size(&param.name, &param.ty));
        let sizes = Vec::from_iter(sizes.chain(["1".to_owned()]));
        let total = format!("({})", sizes.join(" + "));
        let factor: usize = self.choices.pick(&[1, 2, 3, 6]);
        let some: String = self.choices.pick(&sizes);
        let has_parts = !matches!(content(result), Type::Data(DataId::NAT, _));
        let claim = match (
            self.choices.below(8),
            self.size("out", result),
            self.size("outD", result),
        ) {
            (0, Some(out), _) => format!("ensures {out} <= {factor} * {total}"),
            (1, _, Some(demand)) if has_parts => {
                format!("cost <= {factor} * {total} * ({demand} + 1)")
            }
            (2, _, Some(demand)) if has_parts => format!("cost <= {factor} * {demand} + {some}"),
            (3, ..) => format!("cost <= {factor} * {total} * {total}"),
            (4, ..) => format!("cost <= Nat.max {factor} ({factor} * {total} / 2)"),
            (5, ..) => format!("cost <= {factor}"),
            _ => format!("cost <= {factor} * {total}"),
        };
        format!("(*@ {claim} *)\n")
    }

    fn size(&mut self, name: &str, ty: &Type) -> Option<String> {
        match content(ty) {
            Type::Data(DataId::NAT, _) => Some(name.to_owned()),
            Type::Data(data, _) if !self.data[data.0].family.is_empty() => {
                let third = if name == "outD" {
                    "spine"
                } else {
                    "constructors"
                };
                let measure = self.choices.pick(&["constructors", "depth", third]);
                Some(format!("{measure} {name}"))
            }
            _ => None,
        }
    }
}
