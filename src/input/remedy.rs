//! What to do about a fault, with the options that it names kept apart from its words.

use std::fmt;

/// An option that a remedy names, by its name on the command line without the dashes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Flag(pub &'static str);

#[derive(Clone, Debug, PartialEq, Eq)]
enum Part {
    Words(String),
    Flag(Flag),
}

/// What to do about a fault. The same option has another spelling in a project's dataset and on
/// the simulated side of a comparison, so options are not part of the words.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Remedy(Vec<Part>);

/// A [`Remedy`] from words and [`Flag`]s, in order.
macro_rules! remedy {
    ($($part:expr),+ $(,)?) => {
        $crate::input::Remedy::default()$(.then($part))+
    };
}
pub(crate) use remedy;

impl Remedy {
    /// This remedy, followed by `more`.
    pub fn then(mut self, more: impl Into<Self>) -> Self {
        self.0.extend(more.into().0);
        self
    }

    /// This remedy with each option as `spell` writes it, where that has a spelling for it.
    pub fn respelt(mut self, spell: impl Fn(Flag) -> Option<String>) -> Self {
        for part in &mut self.0 {
            if let Part::Flag(flag) = *part
                && let Some(words) = spell(flag)
            {
                *part = Part::Words(words);
            }
        }
        self
    }
}

impl From<Flag> for Remedy {
    fn from(flag: Flag) -> Self {
        Self(vec![Part::Flag(flag)])
    }
}

impl From<String> for Remedy {
    fn from(words: String) -> Self {
        Self(vec![Part::Words(words)])
    }
}

impl From<&String> for Remedy {
    fn from(words: &String) -> Self {
        words.clone().into()
    }
}

impl From<&str> for Remedy {
    fn from(words: &str) -> Self {
        words.to_owned().into()
    }
}

impl fmt::Display for Remedy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|part| match part {
            Part::Words(words) => f.write_str(words),
            Part::Flag(Flag(name)) => write!(f, "--{name}"),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_options_are_respelt_and_never_words_that_look_like_them() {
        let remedy = remedy![
            "give ",
            Flag("scale"),
            " one of \"--scale\", or ",
            Flag("gate")
        ];
        assert_eq!(
            remedy.to_string(),
            "give --scale one of \"--scale\", or --gate"
        );
        let spelt = remedy.respelt(|flag| (flag == Flag("scale")).then(|| "`scale`".to_owned()));
        assert_eq!(
            spelt.to_string(),
            "give `scale` one of \"--scale\", or --gate"
        );
    }
}
