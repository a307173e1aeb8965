//! Parentheses, the spelling of variables and the qualification of globals.

use demandgen::gallina::Printer;
use demandgen::gallina::names::Namespace;
use demandgen::gallina::tree::{
    Binder, Definition, Infix, LetKind, Local, Pattern, Piece, Sentence, Tactic, Term, Theorem,
    TheoremKind, Unit,
};
use demandgen::{app, tactic};

fn show(term: &Term) -> String {
    Printer::new(&Namespace::default(), "Defs").term(&[], term)
}

fn path(text: &str) -> Vec<String> {
    text.split_terminator('.').map(str::to_owned).collect()
}

fn fun(name: &Local, body: impl Into<Term>) -> Term {
    Term::fun([Binder::bare(name)], body)
}

#[test]
fn parentheses_follow_precedence_and_associativity() {
    let sub = |a, b| Term::infix(Infix::Sub, a, b);
    let n = Term::Nat;
    assert_eq!(show(&sub(sub(n(1), n(2)), n(3))), "1 - 2 - 3");
    assert_eq!(show(&sub(n(1), sub(n(2), n(3)))), "1 - (2 - 3)");
    assert_eq!(
        show(&Term::infix(Infix::Mul, sub(n(1), n(2)), n(3))),
        "(1 - 2) * 3"
    );
    assert_eq!(
        show(&Term::equal(Term::equal(n(1), n(2)), n(3))),
        "(1 = 2) = 3"
    );
    let arrow = |a, b| Term::arrows([a], b);
    assert_eq!(
        show(&arrow(arrow(n(1), n(2)), arrow(n(3), n(4)))),
        "(1 -> 2) -> 3 -> 4"
    );
}

#[test]
fn nested_lists_do_not_open_a_postcondition() {
    let list = |item| Term::List(vec![item]);
    assert_eq!(show(&list(list(Term::Nat(1)))), "[ [1] ]");
    let appended = Term::infix(Infix::Append, list(Term::Nat(1)), Term::Hole);
    assert_eq!(show(&list(appended)), "[ [1] ++ _ ]");
}

#[test]
fn a_variable_shadows_only_one_that_is_no_longer_used() {
    let [outer, inner] = ["x", "x"].map(Local::new);
    assert_eq!(
        show(&fun(&outer, fun(&inner, &inner))),
        "fun x => fun x => x"
    );
    let both = app!(&outer, &inner);
    assert_eq!(
        show(&fun(&outer, fun(&inner, both))),
        "fun x => fun x1 => x x1"
    );
    let later = Term::Tuple(vec![fun(&inner, &inner), Term::from(&outer)]);
    assert_eq!(show(&fun(&outer, later)), "fun x => ((fun x => x), x)");
}

#[test]
fn a_variable_is_never_a_keyword_or_a_constructor_in_a_pattern() {
    let [keyword, left] = ["mod", "left"].map(Local::written);
    assert_eq!(show(&fun(&keyword, &keyword)), "fun mod1 => mod1");
    assert_eq!(show(&fun(&left, &left)), "fun left => left");
    let matched = Term::case(Term::Hole, [(Pattern::thunk(&left), Term::from(&left))]);
    assert_eq!(show(&matched), "match _ with Thunk left1 => left1 end");
}

#[test]
fn our_variables_give_way_to_globals_and_globals_to_the_users() {
    let joined = |name: &Local| show(&fun(name, app!(Term::lib("Approx", "lub"), name)));
    assert_eq!(joined(&Local::new("lub")), "fun lub1 => lub lub1");
    assert_eq!(joined(&Local::written("lub")), "fun lub => Approx.lub lub");
}

#[test]
fn globals_are_qualified_as_far_as_they_are_hidden() {
    let (names, folder) = (Namespace::default(), path("Gen.X"));
    let top = names.define("Defs", &[], "length");
    let inner = names.define("Defs", &path("M"), "length");
    names.define("Defs", &path("Tick"), "ret");
    let show = |file, modules: &str, term: Term| {
        let printer = Printer::new(&names, file).in_folder(&folder);
        printer.term(&path(modules), &term)
    };
    assert_eq!(
        show("Defs", "", Term::rocq("Datatypes", "length")),
        "Datatypes.length"
    );
    assert_eq!(
        show("Defs", "", Term::lib("Demand", "Tick.ret")),
        "Demand.Tick.ret"
    );
    assert_eq!(show("Defs", "", Term::from(&inner)), "M.length");
    assert_eq!(show("Defs", "M", Term::from(&inner)), "length");
    assert_eq!(show("Defs", "M", Term::from(&top)), "Defs.length");
    assert_eq!(show("Correct", "M", Term::from(&inner)), "M.length");
    assert_eq!(show("Correct", "M", Term::from(&top)), "length");
    names.define("Defs", &path("Defs"), "length");
    assert_eq!(show("Defs", "M", Term::from(&top)), "X.Defs.length");
}

#[test]
fn hypotheses_shadow_nothing_but_may_repeat_in_other_goals() {
    let names = Namespace::default();
    let [binder, first, second] = ["x", "x", "x"].map(Local::new);
    let goal = |name| vec![Tactic::intros([name]), tactic!["exact", name]];
    let script = vec![
        tactic![
            "destruct",
            Term::Hole,
            "as",
            "[",
            "[",
            Piece::bind(&Local::new("H")),
            "]",
            "]"
        ],
        Tactic::Bullets(vec![goal(&first), goal(&second)]),
    ];
    let theorem = Theorem::new(
        names.define("Defs", &[], "t"),
        vec![Binder::bare(&binder)],
        Term::Hole,
    );
    let sentence = theorem.proved(TheoremKind::Lemma, script);
    let expected = "Lemma t x : _.\nProof.\n  destruct _ as [ [H]].\n  - intros x1.\n    exact x1.\n  - intros x1.\n    exact x1.\nQed.";
    assert_eq!(
        Printer::new(&names, "Defs").sentence(&[], &sentence),
        expected
    );
}

#[test]
fn a_comment_cannot_be_ended_by_its_text() {
    let doc = Sentence::Doc("a *) \"b (* c".to_owned());
    let text = Printer::new(&Namespace::default(), "Defs").sentence(&[], &doc);
    assert_eq!(text, "(** a * ) ''b ( * c *)");
}

#[test]
fn modules_open_and_close_around_units_whose_lines_are_known() {
    let names = Namespace::default();
    let unit = |modules: &str| {
        let name = names.define("Defs", &path(modules), "c");
        let sentences = vec![Definition::new(name, Vec::new(), None, Term::Nat(0)).into()];
        Unit {
            modules: path(modules),
            owner: None,
            sentences,
        }
    };
    let printed = Printer::new(&names, "Defs").units([unit("A.B"), unit("A"), unit("C")]);
    let lines: Vec<_> = printed.text.lines().collect();
    let written: Vec<_> = lines
        .iter()
        .filter(|line| !line.is_empty())
        .copied()
        .collect();
    let c = "Definition c := 0.";
    assert_eq!(
        written,
        [
            "Module A.",
            "Module B.",
            c,
            "End B.",
            c,
            "End A.",
            "Module C.",
            c,
            "End C."
        ]
    );
    assert_eq!(printed.lines.len(), 3);
    assert!(printed.lines.into_iter().all(|range| lines[range] == [c]));
}

#[test]
fn deep_terms_print_in_linear_space() {
    let size = |depth: usize| {
        let nest = |body, _| {
            let x = Local::new("x");
            let body = Term::let_in(LetKind::Bind, &x, Term::Hole, body);
            Term::case(
                Term::Hole,
                [
                    (Pattern::thunk(Pattern::Wild), body),
                    (Pattern::Wild, Term::Hole),
                ],
            )
        };
        show(&(0..depth).fold(Term::Hole, nest)).len()
    };
    assert!(size(100) < 2 * size(50) + size(50) / 10);
}
