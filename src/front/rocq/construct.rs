//! Rocq that is not translated: what each construct is called, and the way round it.

use crate::front::rocq::syntax::tree::{Foreign, Opaque, Refused};

#[derive(Clone, Debug)]
pub enum Construct {
    Foreign(Foreign),
    Refused(Refused),
    Proposition,
    Quantifier,
    DependentType,
    TypeAsValue,
    IndexedType,
    ValueParameter,
    ImplicitValue,
    StoredFunction,
    ReturnedFunction,
    ComputedFunction,
    ThirdOrder,
    HigherOrderLocal,
    PolymorphicLocal,
    WellFounded,
    Functor,
    /// From a type to a type.
    Coercion(String, String),
    ForeignScope(String),
    UnreadScope(String),
    OwnNumerals(String),
    Undo(String),
    /// A global whose term we could not get from Rocq.
    Unprinted(String),
    /// A member of a bundle that is never given.
    OpenOperation(String),
    /// A use of something that needs a bundle, where there is no one bundle in scope.
    Instance(String),
    LibraryInCalculus,
    NumberInCalculus,
}

const STANDARD_TYPES: &str =
    "use `nat`, `Z`, `bool`, strings, lists, pairs, options or an `Inductive` of your own";

impl Construct {
    /// The name of the construct, and what to write instead.
    pub fn describe(&self) -> (String, &'static str) {
        use Construct::*;
        let (name, way) = match self {
            Foreign(foreign) => return describe_foreign(foreign),
            Coercion(from, to) => {
                let way = "apply the coercion's function yourself; if none is meant, the types do not match";
                return (format!("a coercion from `{from}` to `{to}`"), way);
            }
            Unprinted(name) => {
                return (
                    format!("`{name}`, as Rocq prints it,"),
                    "use no coinduction and no primitive integer, float or array in it",
                );
            }
            OpenOperation(name) => {
                return (
                    format!("`{name}`, which is never given and is no comparison,"),
                    "add a definition that gives this one a particular instance",
                );
            }
            Instance(member) => {
                return (
                    format!("a particular instance for `{member}`"),
                    "take exactly one instance as a parameter",
                );
            }
            ForeignScope(scope) => {
                let way = "mark the term `%nat`, `%Z`, `%N` or `%positive`, or close the scope";
                return (format!("notation of `{scope}`"), way);
            }
            UnreadScope(library) => {
                let way = "write its type or mark it `%nat`; say where the library's source is with \
                           `-Q` or `-R`; or have Rocq confirm the reading with `--link`";
                return (
                    format!(
                        "a term to which `{library}`, which is not read, may give another type"
                    ),
                    way,
                );
            }
            OwnNumerals(scope) => {
                let way = "write it with `S` and `O`, or close the scope";
                return (
                    format!("a numeral under the `Number Notation` of `{scope}`"),
                    way,
                );
            }
            Undo(command) => {
                let way = "delete it, together with the sentences that it takes back";
                return (format!("a file with `{command}`"), way);
            }
            Refused(self::Refused::Tactics) => {
                ("a definition by tactics", "give its body after `:=`")
            }
            Refused(self::Refused::Coinduction) => (
                "coinduction",
                "use `Inductive` and `Fixpoint`, which are read lazily",
            ),
            Refused(self::Refused::Clauses) => (
                "this form of `Equations`",
                "define each function on its own, and repeat the patterns of a clause unchanged under its `with`",
            ),
            Functor => (
                "a functor",
                "apply it and use `--link`, or use a `Section` with `Variable`s",
            ),
            WellFounded => (
                "recursion on this well-founded relation",
                "give a measure that is a `nat`, at the top level, or recurse on fuel",
            ),
            Proposition => (
                "a proposition in a program",
                "compute a `bool` with `=?`, `<=?`, `<?`, `&&`, `||` and `negb`, and keep proofs in lemmas",
            ),
            Quantifier => ("a quantifier", "write a function that returns a `bool`"),
            DependentType => (
                "a type that depends on a value",
                "use a plain type, and state the invariant in a lemma",
            ),
            TypeAsValue => (
                "a type used as a value",
                "take types as parameters `(A : Type)` only",
            ),
            IndexedType => (
                "an indexed type",
                "put each parameter before the colon, and end each constructor in the type itself",
            ),
            ValueParameter => (
                "a type with a value as its parameter",
                "store the value in a constructor instead",
            ),
            ImplicitValue => (
                "an implicit parameter that is not a type",
                "put it in round brackets",
            ),
            StoredFunction => (
                "a function stored in data",
                "store a constructor for each function that can occur, and `match` on it to apply it",
            ),
            ReturnedFunction => (
                "a function returned as a result",
                "write all its parameters before the colon",
            ),
            ComputedFunction => (
                "a function chosen at run time",
                "move the choice inside a `fun`, or make the call in each branch",
            ),
            ThirdOrder => (
                "a function parameter that itself takes a function",
                "pass a function of data only",
            ),
            HigherOrderLocal => (
                "a local function that takes a function",
                "define it at the top level",
            ),
            PolymorphicLocal => (
                "a polymorphic local function or parameter",
                "define it at the top level",
            ),
            NumberInCalculus => (
                "a binary number, character or string in a `.lzy` program",
                "use `nat`, or write a `.v` file",
            ),
            LibraryInCalculus => (
                "a function of Rocq's library in a `.lzy` program",
                "define it in the file, with the `tick`s and `lazy`s that you mean",
            ),
        };
        (name.to_owned(), way)
    }
}

fn describe_foreign(foreign: &Foreign) -> (String, &'static str) {
    let (name, way) = match foreign {
        Foreign::Operator(symbol) => {
            return (
                format!("the notation `{symbol}`"),
                "write the function that it stands for",
            );
        }

        Foreign::Reduction => (
            "`Eval` in a definition",
            "write the term, or the value that it reduces to",
        ),
        Foreign::Fraction => ("a fraction", STANDARD_TYPES),
        Foreign::Subset | Foreign::Side(_) => (
            "a type that holds a proof",
            "use `bool` or the plain type, and prove the property in a lemma",
        ),
        Foreign::Exists => return Construct::Quantifier.describe(),
        Foreign::MutualFix => (
            "a mutual inner `fix`",
            "write `Fixpoint ... with ...` at the top level",
        ),
        Foreign::Tactic => ("a term built by a tactic", "write the term itself"),
    };
    (name.to_owned(), way)
}

/// What a skipped name is, and what to do about a use of it.
pub fn describe_opaque(opaque: Opaque) -> (&'static str, &'static str) {
    match opaque {
        Opaque::Proposition => (
            "a proposition or a proof",
            "use a function that returns a `bool`",
        ),
        Opaque::Axiom => (
            "an assumption without a body",
            "define it, or make it a parameter",
        ),
        Opaque::Decision => (
            "a decision that is made by tactics",
            "write a function that returns a `bool`",
        ),
        Opaque::Class => ("part of a type class", "pass the function as a parameter"),
        Opaque::SectionLet => (
            "a section's `Let` with a recursion or a proof",
            "make it a `Fixpoint` or a `Definition`",
        ),
        Opaque::Abbreviation => (
            "an abbreviation of a term",
            "write the term, or make it a `Definition`",
        ),
        Opaque::Functor => (
            "defined in a functor",
            "define it in a `Section` with `Variable`s",
        ),
        Opaque::Signature => (
            "declared in a module type",
            "define it in a `Section` with `Variable`s",
        ),
        Opaque::Loaded => (
            "defined in a file that `Load` reads",
            "`Require` that file instead",
        ),
        Opaque::Command => (
            "defined by a command that is not translated",
            "make it a `Definition`",
        ),
        Opaque::Sealed => (
            "in a sealed module whose signature is not read, and so may or may not be hidden",
            "qualify the name, or have Rocq confirm the reading with `--link`",
        ),
        Opaque::Library => (
            "a part of Rocq's library that is not translated",
            STANDARD_TYPES,
        ),
    }
}
