//! `report.html`: one file that needs no network and no script.

use std::error::Error;
use std::path::{Path, PathBuf};

use minijinja::value::Serde;
use minijinja::{Environment, UndefinedBehavior};

use super::document::Document;
use crate::input::{InputError, read_text};

const PAGE: &str = include_str!("../../templates/report/report.html");
const STYLE: &str = include_str!("../../templates/report/style.css");
/// A name that ends in `.html` has every value escaped, unless the template marks it `safe`.
const NAME: &str = "report.html";

/// The template of the page: the built-in one, or the user's.
pub(crate) struct Template {
    path: PathBuf,
    pub source: String,
}

impl Template {
    /// The built-in template, whole in one file.
    pub fn built_in() -> Self {
        Self {
            path: NAME.into(),
            source: PAGE.replace(r#"{% include "style.css" %}"#, STYLE.trim_end()),
        }
    }

    /// Reads the template at `path` and checks its syntax. Without a path it is the built-in one.
    pub fn at(path: Option<&Path>) -> Result<Self, InputError> {
        let Some(path) = path else {
            return Ok(Self::built_in());
        };
        let template = Self {
            path: path.to_owned(),
            source: read_text(path)?,
        };
        template
            .compile()
            .map_err(|error| template.locate(&error))?;
        Ok(template)
    }

    fn compile(&self) -> Result<Environment<'_>, minijinja::Error> {
        let mut environment = Environment::new();
        environment.set_undefined_behavior(UndefinedBehavior::Strict);
        environment.add_template(NAME, &self.source)?;
        Ok(environment)
    }

    pub(super) fn render(&self, document: &Document) -> Result<String, InputError> {
        let page = self
            .compile()
            .and_then(|environment| environment.get_template(NAME)?.render(Serde(document)));
        page.map_err(|error| self.locate(&error))
    }

    fn locate(&self, mut error: &minijinja::Error) -> InputError {
        while let Some(cause) = error.source().and_then(|cause| cause.downcast_ref()) {
            error = cause;
        }
        let mut problem = error.kind().to_string();
        if let Some(detail) = error.detail() {
            problem += &format!(": {detail}");
        }
        let line = error.line();
        if let Some(text) = line.and_then(|line| self.source.lines().nth(line.checked_sub(1)?)) {
            let text: String = text.trim().chars().take(100).collect();
            problem += &format!(", in `{text}`");
        }
        let remedy = "the variables are name, subject, version, verdict, has_synthetic and sections; \
                      `slotforge report --print-template` prints a template that works";
        InputError {
            line,
            ..InputError::new(&self.path, problem, remedy)
        }
    }
}
