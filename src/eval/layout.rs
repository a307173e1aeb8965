//! Where a function's variables are in its frame. The arms of a case share their places.

use crate::core::tree::{Block, Function, Rhs, VarId};

/// Offset 0 of a frame links to the frame of the body's tail call. A variable bound to a call or a
/// block has such a link after it, and one bound to a suspension has the suspension after that.
pub struct Layout<'p> {
    pub size: usize,
    offsets: Vec<u32>,
    suspended: Vec<Option<&'p Block>>,
}

pub const LINK: u32 = 1;
pub const SUSPENSION: u32 = 2;

impl<'p> Layout<'p> {
    pub fn new(function: &'p Function) -> Layout<'p> {
        let mut layout = Layout {
            size: 0,
            offsets: vec![0; function.variables.len()],
            suspended: vec![None; function.variables.len()],
        };
        layout.size = layout.place(&function.params, &function.body, 1) as usize;
        layout
    }

    pub fn offset(&self, var: VarId) -> u32 {
        self.offsets[var.0]
    }

    /// The block in `let var := lazy block`.
    pub fn suspended(&self, var: VarId) -> &'p Block {
        self.suspended[var.0].expect("a suspension belongs to a lazy binding")
    }

    /// Places `bound` and the variables of `block` from `next` on; returns the first free offset.
    fn place(&mut self, bound: &[VarId], block: &'p Block, mut next: u32) -> u32 {
        for var in bound {
            self.offsets[var.0] = next;
            next += 1;
        }
        for (var, rhs) in block.lets() {
            self.offsets[var.0] = next;
            next = match rhs {
                Rhs::Value(_) | Rhs::Force(_) => next + 1,
                Rhs::Call(_) => next + LINK + 1,
                Rhs::Block(inner) => self.place(&[], inner, next + LINK + 1),
                Rhs::Lazy(inner) => {
                    self.suspended[var.0] = Some(inner);
                    self.place(&[], inner, next + SUSPENSION + 1)
                }
            };
        }
        let arms = block.arms().iter();
        let ends = arms.map(|arm| self.place(&arm.fields, &arm.body, next));
        ends.max().unwrap_or(next)
    }
}
