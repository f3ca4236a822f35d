//! Why a text is not a tree.

use kcenter_tree::DecimalError;

/// Where and why a text is not a tree.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {line}, column {column}: {flaw}")]
#[non_exhaustive]
pub struct ParseError {
    /// From 1.
    pub line: usize,
    /// In characters, from 1.
    pub column: usize,
    /// What is wrong there.
    pub flaw: Flaw,
}

/// Why a text is not a tree.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[expect(missing_docs, reason = "each message shows what its fields mean")]
pub enum Flaw {
    #[error("this is no Newick tree, which begins with `(`")]
    NotNewick,
    #[error("this is a NEXUS file; export its tree as Newick")]
    Nexus,
    #[error("`{}` is out of place", if .0.is_control() { .0.escape_default().to_string() } else { .0.to_string() })]
    Unexpected(char),
    #[error("this `{0}` is never closed")]
    Unclosed(char),
    #[error("the tree ends before each `(` is closed")]
    Unfinished,
    #[error("a second tree begins; keep one tree in a file")]
    SeveralTrees,
    #[error("the length of {node} is missing")]
    NoLength { node: String },
    #[error("the length `{text}` of {node} {cause}")]
    Length {
        text: String,
        node: String,
        cause: DecimalError,
    },
    #[error("a tree's text may have at most 4 GiB")]
    TooLong,
}

impl Flaw {
    /// That of a length which is written as `text`, after this `label`.
    pub(crate) fn of_length(text: &str, label: &str, cause: DecimalError) -> Self {
        let node = match label {
            "" => "an unnamed node".into(),
            _ => format!("`{label}`"),
        };
        match text {
            "" => Self::NoLength { node },
            _ => Self::Length {
                text: text.into(),
                node,
                cause,
            },
        }
    }
}
