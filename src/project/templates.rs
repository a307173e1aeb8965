//! The skeletons of the files that we write.

use std::sync::LazyLock;
use tera::{Context, Tera};

macro_rules! templates {
    ($($name:literal),*) => {
        [$(($name, include_str!(concat!("../../templates/", $name, ".tera")))),*]
    };
}

static TEMPLATES: LazyLock<Tera> = LazyLock::new(|| {
    let mut tera = Tera::default();
    let all = templates!(
        "generated",
        "arithmetic",
        "CoqProject",
        "Defs",
        "Correct",
        "Open",
        "Auto",
        "Traces",
        "Cost",
        "Stub",
        "ByHand",
        "Reading",
        "Statements",
        "Audit"
    );
    tera.add_raw_templates(all)
        .expect("the embedded templates parse");
    tera
});

/// Values are inserted as they are: nothing in them is read as a template.
pub fn render(template: &str, values: serde_json::Value) -> String {
    Context::from_value(values)
        .and_then(|context| TEMPLATES.render(template, &context))
        .expect("each template is given the values that it names")
}
