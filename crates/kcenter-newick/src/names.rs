//! What the nodes are called.

use std::cmp::Ordering;
use std::collections::{HashMap, HashSet};

/// The labels of a tree's nodes, in one buffer. Methods that take a node panic if there is no such node.
#[derive(Clone, Debug, Default)]
pub struct Names {
    text: String,
    ends: Vec<u32>,
    /// The first leaf at or below each node. Empty unless it is a Newick tree.
    pub(crate) first_leaves: Vec<u32>,
    /// Inner nodes that were asked for by a label that looks like a support value.
    adopted: HashSet<usize>,
}

/// Why a name does not tell a node.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum NameError {
    /// No node has the name, though one may have a `similar` one.
    #[error("the tree has no node `{name}`{}", similar.as_ref().map_or(String::new(), |name| format!(", but it has `{name}`")))]
    #[expect(missing_docs, reason = "the message shows what the fields mean")]
    Unknown {
        name: String,
        similar: Option<String>,
    },
    /// Several have it.
    #[error("the name `{0}` is repeated in the tree, so it tells no node")]
    Repeated(String),
}

/// The best match for a name so far.
#[derive(Clone, Copy)]
struct Match {
    node: u32,
    is_support: bool,
    is_repeated: bool,
}

impl Names {
    pub(crate) fn with_room(nodes: usize) -> Self {
        Self {
            ends: Vec::with_capacity(nodes),
            first_leaves: Vec::with_capacity(nodes),
            ..Self::default()
        }
    }

    /// Adds the name of the next node.
    ///
    /// # Panics
    ///
    /// If they come to 4 GiB.
    pub fn push(&mut self, label: &str) {
        self.text.push_str(label);
        let end = self.text.len().try_into();
        self.ends.push(end.expect("the names take less than 4 GiB"));
    }

    /// The number of nodes.
    pub fn count(&self) -> usize {
        self.ends.len()
    }

    pub(crate) fn label(&self, node: usize) -> &str {
        let start = node.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.text[start as usize..self.ends[node] as usize]
    }

    /// The nodes that are points unless others are listed: the leaves of a Newick tree, or else all.
    pub fn points(&self) -> impl Iterator<Item = usize> {
        (0..self.count()).filter(|&node| !self.is_inner(node))
    }

    fn is_inner(&self, node: usize) -> bool {
        (self.first_leaves.get(node)).is_some_and(|&leaf| leaf as usize != node)
    }

    /// Whether its label tells how sure a branching is, as `0.95` and `80/100` do.
    fn has_support(&self, node: usize) -> bool {
        let is_number = |part: &str| part.parse().is_ok_and(f64::is_finite);
        self.is_inner(node) && self.label(node).split('/').all(is_number)
    }

    /// The label of a `node`, unless that is empty or a support value.
    pub fn get(&self, node: usize) -> Option<&str> {
        let is_name = !self.has_support(node) || self.adopted.contains(&node);
        Some(self.label(node)).filter(|label| is_name && !label.is_empty())
    }

    /// The name of a `node`, or else words by which people can find it.
    pub fn describe(&self, node: usize) -> String {
        // A node's last child comes just before it.
        let leaf = |node: usize| self.get(self.first_leaves[node] as usize);
        match (
            self.get(node),
            self.is_inner(node).then(|| (leaf(node), leaf(node - 1))),
        ) {
            (Some(name), _) => name.into(),
            (_, Some((Some(first), Some(last)))) if first != last => {
                format!("the ancestor of {first} and {last}")
            }
            _ => format!("node {node}"),
        }
    }

    /// The message of an `error`, with these names in it.
    pub fn explain(&self, error: &kcenter_tree::Error) -> String {
        error.naming(|node| match self.get(node) {
            Some(name) => format!("`{name}`"),
            None => self.describe(node),
        })
    }

    /// The order of two nodes' labels, which does not depend on how the tree was written down.
    pub fn order(&self, a: usize, b: usize) -> Ordering {
        self.label(a).cmp(self.label(b))
    }

    /// The node for each of some `names`, in linear time. A support value counts as a name, from now on, if
    /// no other node has that.
    ///
    /// # Errors
    ///
    /// With the index of the first name that no node has, or several have.
    pub fn find<'a>(
        &mut self,
        names: impl Iterator<Item = &'a str> + Clone,
    ) -> Result<Vec<usize>, (usize, NameError)> {
        let mut matches: HashMap<&str, Option<Match>> =
            names.clone().map(|name| (name, None)).collect();
        matches.remove("");
        for node in 0..self.count() {
            let Some(best) = matches.get_mut(self.label(node)) else {
                continue;
            };
            let is_support = self.has_support(node);
            match best {
                Some(best) if best.is_support == is_support => best.is_repeated = true,
                Some(_) if is_support => {}
                _ => {
                    *best = Some(Match {
                        node: node as u32,
                        is_support,
                        is_repeated: false,
                    });
                }
            }
        }
        let node = |(index, name): (usize, &str)| match matches.get(name).copied().flatten() {
            None => Err((index, self.unknown(name))),
            Some(Match {
                is_repeated: true, ..
            }) => Err((index, NameError::Repeated(name.into()))),
            Some(Match {
                node, is_support, ..
            }) => {
                self.adopted.extend(is_support.then_some(node as usize));
                Ok(node as usize)
            }
        };
        names.enumerate().map(node).collect()
    }

    fn unknown(&self, name: &str) -> NameError {
        let plain = |name: &str| name.replace('_', " ").trim().to_lowercase();
        let (wanted, mut names) = (
            plain(name),
            (0..self.count()).filter_map(|node| self.get(node)),
        );
        NameError::Unknown {
            name: name.into(),
            similar: names.find(|name| plain(name) == wanted).map(Into::into),
        }
    }
}
