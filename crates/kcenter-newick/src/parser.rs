//! Newick text, in one pass.

use fearless_simd::{Level, dispatch, prelude::*, u8x16};
use kcenter_tree::{Decimal, DecimalError};

use crate::error::{Flaw, ParseError};
use crate::names::Names;

const BREAKS: [char; 2] = ['\n', '\r'];

/// What ends a label or a length that has no quotes.
const PUNCTUATION: [char; 7] = ['(', ')', ',', ':', ';', '[', ']'];

/// What becomes of a negative length, such as neighbour joining can give.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Negative {
    /// It is an error.
    Refuse,
    /// It counts as 0.
    AsZero,
}

impl Negative {
    /// What a `flag` of that meaning asks for.
    pub fn as_zero_if(flag: bool) -> Self {
        if flag { Self::AsZero } else { Self::Refuse }
    }

    /// Reads a length.
    ///
    /// # Errors
    ///
    /// If it is no [`Decimal`], and not a negative one that counts as 0.
    #[inline]
    pub fn length(self, text: &str) -> Result<Decimal, DecimalError> {
        match text.parse() {
            Err(DecimalError::Negative) if self == Self::AsZero => Ok(0.into()),
            length => length,
        }
    }
}

/// The nodes of a tree, for [`Forest::from_parents`](kcenter_tree::Forest::from_parents).
#[derive(Clone, Debug, Default)]
pub struct Tree {
    /// What they are called.
    pub names: Names,
    /// The parent of each. The root is its own.
    pub parents: Vec<u32>,
    /// How far each is from its parent.
    pub lengths: Vec<Decimal>,
}

impl Tree {
    /// An empty one that need not grow for this `text`, unless some of its nodes have a single child.
    fn with_room(text: &str) -> Self {
        let nodes = 2 * memchr::memchr_iter(b',', text.as_bytes()).count() + 1;
        Self {
            names: Names::with_room(nodes),
            parents: Vec::with_capacity(nodes),
            lengths: Vec::with_capacity(nodes),
        }
    }

    /// Adds a node, whose subtree has all nodes from its `first_leaf` on.
    fn push(&mut self, label: &str, first_leaf: u32) {
        let node = self.parents.len() as u32;
        // Each child's subtree ends just before that of the next begins.
        let mut end = node as usize;
        while end > first_leaf as usize {
            self.parents[end - 1] = node;
            end = self.names.first_leaves[end - 1] as usize;
        }
        self.parents.push(node);
        self.names.push(label);
        self.names.first_leaves.push(first_leaf);
    }
}

/// Reads one Newick tree. Its nodes are numbered in the order in which they end, so the root is the last.
///
/// # Errors
///
/// If the `text` is not one tree with a length for each node but the root.
pub fn parse(text: &str, negative: Negative) -> Result<Tree, ParseError> {
    let (text, at) = (text.trim_start_matches('\u{feff}'), 0);
    Parser { text, at }.parse(negative)
}

/// The rare steps take a copy, so that the common ones keep it in registers.
#[derive(Clone, Copy)]
struct Parser<'a> {
    text: &'a str,
    at: usize,
}

impl<'a> Parser<'a> {
    fn parse(mut self, negative: Negative) -> Result<Tree, ParseError> {
        self.at = self.start()?;
        let (mut tree, mut spare) = (Tree::with_room(self.text), String::new());
        // The first leaf within each bracket that is open, and within the one that has just been closed.
        let (mut open, mut closed) = (Vec::new(), None);
        loop {
            let node = tree.parents.len() as u32;
            while closed.is_none() && self.text.as_bytes().get(self.at) == Some(&b'(') {
                open.push(node);
                self.at += 1;
            }
            let (label, mut next) = self.token(&mut spare)?;
            if next == Some(b'(') && label.is_empty() && closed.is_none() {
                // It has passed space or a comment.
                continue;
            }
            tree.push(label, closed.unwrap_or(node));

            let (mut text, mut start) = ("", self.at);
            if next == Some(b':') {
                start += 1;
                self.at = start;
                (text, next) = self.token(&mut spare)?;
            }
            if open.is_empty() {
                // The root's length leads nowhere.
                tree.lengths.push(0.into());
                return self.check_end().map(|()| tree);
            }
            closed = match next {
                Some(b',') => None,
                Some(b')') => open.pop(),
                Some(b';') | None => {
                    let end = self.text[..self.at].trim_end().len();
                    return Err(self.error(end, Flaw::Unfinished));
                }
                Some(_) => return Err(self.unexpected()),
            };
            let flaw = |cause| Flaw::of_length(text, tree.names.label(node as usize), cause);
            let length = negative.length(text);
            tree.lengths
                .push(length.map_err(|cause| self.error(start, flaw(cause)))?);
            self.at += 1;
        }
    }

    /// Where the tree begins.
    fn start(mut self) -> Result<usize, ParseError> {
        let is_nexus = |rest: &str| {
            rest.get(..6)
                .is_some_and(|word| word.eq_ignore_ascii_case("#NEXUS"))
        };
        // A tree of one node has no bracket.
        let is_lone = |rest: &str| {
            rest.trim_end().ends_with(';')
                && !rest.contains(['(', ','])
                && rest.trim().lines().count() == 1
        };
        let flaw = match (self.peek()?, &self.text[self.at..]) {
            _ if u32::try_from(self.text.len()).is_err() => Flaw::TooLong,
            (Some(b'('), _) => return Ok(self.at),
            (_, rest) if is_nexus(rest) => Flaw::Nexus,
            (_, rest) if is_lone(rest) => return Ok(self.at),
            _ => Flaw::NotNewick,
        };
        Err(self.error(self.at, flaw))
    }

    /// The semicolon may be left out.
    fn check_end(mut self) -> Result<(), ParseError> {
        self.at += usize::from(self.peek()? == Some(b';'));
        match self.peek()? {
            None => Ok(()),
            Some(b'(') => Err(self.error(self.at, Flaw::SeveralTrees)),
            Some(_) => Err(self.unexpected()),
        }
    }

    /// A label or a length, which may be empty, and the byte that follows it. One that cannot be taken as it
    /// stands is put together in the `spare` text.
    #[inline(always)]
    fn token<'t>(&mut self, spare: &'t mut String) -> Result<(&'t str, Option<u8>), ParseError>
    where
        'a: 't,
    {
        let (bytes, mut end) = (self.text.as_bytes(), self.at);
        while let Some(chunk) = bytes[end..].first_chunk() {
            let plain = plain_bytes(chunk);
            end += plain;
            match chunk.get(plain) {
                None => {}
                Some(&next @ (b'(' | b')' | b',' | b':')) => {
                    let start = std::mem::replace(&mut self.at, end);
                    return Ok((&self.text[start..end], Some(next)));
                }
                Some(_) => break,
            }
        }
        self.at = self.any_token(spare)?;
        Ok((spare, bytes.get(self.at).copied()))
    }

    /// Reads any `token`, and returns the place of the next byte that counts.
    ///
    /// Some programs break lines anywhere, so breaks are dropped. Within quotes, two of them stand for one.
    fn any_token(mut self, token: &mut String) -> Result<usize, ParseError> {
        token.clear();
        let Some(quote @ ('\'' | '"')) = self.peek()?.map(char::from) else {
            let rest = &self.text[self.at..];
            let text = &rest[..rest.find(PUNCTUATION).unwrap_or(rest.len())];
            token.extend(text.trim_ascii_end().split(BREAKS));
            self.at += text.len();
            return self.peek().map(|_| self.at);
        };
        let start = self.at;
        loop {
            let Some((part, rest)) = self.text[self.at + 1..].split_once(quote) else {
                return Err(self.error(start, Flaw::Unclosed(quote)));
            };
            token.extend(part.split(BREAKS));
            self.at += part.len() + 2;
            if !rest.starts_with(quote) {
                return self.peek().map(|_| self.at);
            }
            token.push(quote);
        }
    }

    /// Moves on to the next byte that is neither space nor comment.
    fn peek(&mut self) -> Result<Option<u8>, ParseError> {
        loop {
            match self.text.as_bytes().get(self.at) {
                Some(b'[') => self.skip_comment()?,
                Some(byte) if byte.is_ascii_whitespace() => self.at += 1,
                next => return Ok(next.copied()),
            }
        }
    }

    /// Comments nest.
    fn skip_comment(&mut self) -> Result<(), ParseError> {
        let mut depth = 0;
        let length = self.text[self.at..].bytes().position(|byte| {
            depth += i64::from(byte == b'[') - i64::from(byte == b']');
            depth == 0
        });
        self.at += 1 + length.ok_or_else(|| self.error(self.at, Flaw::Unclosed('[')))?;
        Ok(())
    }

    fn unexpected(self) -> ParseError {
        let found = self.text[self.at..].chars().next().unwrap_or_default();
        self.error(self.at, Flaw::Unexpected(found))
    }

    #[cold]
    fn error(self, at: usize, flaw: Flaw) -> ParseError {
        let lines = || self.text[..at].rsplit('\n');
        let column = 1 + lines().next().map_or(0, |line| line.chars().count());
        ParseError {
            line: lines().count(),
            column,
            flaw,
        }
    }
}

/// How many bytes come before any that may be space, a quote or punctuation.
#[inline(always)]
fn plain_bytes(chunk: &[u8; 16]) -> usize {
    let stops = dispatch!(Level::baseline(), simd => {
        let bytes = u8x16::load_array(simd, *chunk);
        let (colons, brackets) = ((bytes | 1).simd_eq(b';'), bytes.simd_eq(b'[') | bytes.simd_eq(b']'));
        (bytes.simd_le(b')') | bytes.simd_eq(b',') | colons | brackets).to_bitmask() as u16
    });
    stops.trailing_zeros() as usize
}
