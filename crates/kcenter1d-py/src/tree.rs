//! Centers on trees. Nodes travel as their numbers, and decimals and fractions as text.

use kcenter_newick::{Flaw, Names, Negative};
use kcenter_tree::{Center, Decimal, DecimalError, Error, Forest, Problem, Solution};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedStr;

use crate::error::{VerifyError, invalid};
use crate::exact::Limit;
use crate::threads::run_stoppable;

/// The points, any weights, any sites, and the existing centers.
type Question = (
    Vec<usize>,
    Option<Vec<PyBackedStr>>,
    Option<Vec<usize>>,
    Vec<usize>,
);

/// A center's node, and within an edge the other end and the offset.
type Place<T> = (usize, Option<(usize, T)>);

/// A [`Solution`], field by field, with its fractions as `T`.
type Claim<T> = (usize, T, Vec<Place<T>>, Vec<usize>, Option<(T, Vec<usize>)>);

/// Each point's center or -1, and each center's count and radius.
type Figures = (Vec<isize>, Vec<(usize, String)>);

/// A number of centers, or a limit.
#[derive(FromPyObject)]
pub(crate) enum Goal {
    Count(usize),
    Within(Limit),
}

#[pyclass(module = "kcenter1d._native")]
pub(crate) struct Tree {
    forest: Forest,
    names: Names,
}

#[pymethods]
impl Tree {
    #[staticmethod]
    fn from_newick(py: Python<'_>, text: &str, negative_as_zero: bool) -> PyResult<Self> {
        py.detach(|| {
            let tree = kcenter_newick::parse(text, Negative::as_zero_if(negative_as_zero));
            let tree = tree.map_err(|error| match error.flaw {
                Flaw::Length { cause, .. } => invalid(format!("{error}{}", advice(cause))),
                _ => invalid(error),
            })?;
            Self::new(Forest::from_parents(tree.parents, tree.lengths), tree.names)
        })
    }

    /// Each edge has its index among the user's, its two nodes and its length.
    #[staticmethod]
    fn from_edges(
        labels: Vec<PyBackedStr>,
        edges: Vec<(usize, usize, usize, PyBackedStr)>,
        negative_as_zero: bool,
    ) -> PyResult<Self> {
        let negative = Negative::as_zero_if(negative_as_zero);
        let edge = |(index, from, to, text): &(usize, usize, usize, PyBackedStr)| {
            let length = negative.length(text).map_err(|cause| {
                let advice = advice(cause);
                invalid(format!(
                    "the length {text} at index {index} {cause}{advice}"
                ))
            })?;
            Ok((*from, *to, length))
        };
        let edges = edges.iter().map(edge).collect::<PyResult<Vec<_>>>()?;
        let mut names = Names::default();
        labels.iter().for_each(|label| names.push(label));
        Self::new(Forest::new(names.count(), &edges), names)
    }

    fn points(&self) -> Vec<usize> {
        self.names.points().collect()
    }

    fn name(&self, node: usize) -> Option<&str> {
        self.names.get(node)
    }

    fn find(&mut self, names: Vec<PyBackedStr>, argument: &str) -> PyResult<Vec<usize>> {
        let nodes = self.names.find(names.iter().map(|name| &**name));
        nodes.map_err(|(index, error)| invalid(format!("{argument}, at index {index}: {error}")))
    }

    fn place(
        &self,
        py: Python<'_>,
        question: Question,
        goal: Goal,
    ) -> PyResult<(Claim<String>, Figures)> {
        self.ask(py, &question, |problem, _| {
            let solution = match &goal {
                Goal::Count(k) => problem.solve(*k),
                Goal::Within(Limit(limit)) => problem.cover(limit),
            }?;
            let figures = figures(problem, &question.0, &solution.centers)?;
            Ok((claim(solution), figures))
        })?
        .map_err(invalid)
    }

    fn verify(&self, py: Python<'_>, question: Question, claim: Claim<Limit>) -> PyResult<Figures> {
        let (k, Limit(radius), places, certificate, cover) = claim;
        let center = |(from, edge)| match edge {
            None => Center::Node(from),
            Some((to, Limit(offset))) => Center::Edge { from, to, offset },
        };
        let cover = cover.map(|(Limit(limit), points)| (limit, points));
        let solution = Solution {
            k,
            radius,
            centers: places.into_iter().map(center).collect(),
            certificate,
            cover,
        };
        self.ask(py, &question, |problem, _| {
            problem.verify(&solution)?;
            figures(problem, &question.0, &solution.centers)
        })?
        .map_err(VerifyError::new_err)
    }

    /// Each `k` and its radius, until that falls no further.
    fn curve(
        &self,
        py: Python<'_>,
        question: Question,
        max_k: usize,
    ) -> PyResult<Vec<(usize, f64)>> {
        self.ask(py, &question, |problem, report| {
            let curve = problem.curve(max_k)?.inspect(|_| report());
            Ok(curve.map(|(k, radius)| (k, radius.to_f64())).collect())
        })?
        .map_err(invalid)
    }
}

impl Tree {
    fn new(forest: Result<Forest, Error>, names: Names) -> PyResult<Self> {
        match forest {
            Ok(forest) => Ok(Self { forest, names }),
            Err(error) => Err(invalid(names.explain(&error))),
        }
    }

    /// What `job` makes of the problem, or its error in words. A flaw in the `question` itself is raised.
    fn ask<T: Send>(
        &self,
        py: Python<'_>,
        (points, weights, sites, existing): &Question,
        job: impl FnOnce(&Problem<'_>, &dyn Fn()) -> Result<T, Error> + Send,
    ) -> PyResult<Result<T, String>> {
        let weight = |(index, text): (usize, &PyBackedStr)| {
            (text.parse::<Decimal>())
                .map_err(|cause| invalid(format!("the weight {text} at index {index} {cause}")))
        };
        let weigh = |weights: &[_]| weights.iter().enumerate().map(weight).collect();
        let weights: Option<PyResult<Vec<_>>> = weights.as_deref().map(weigh);
        let (weights, points) = (weights.transpose()?, points.iter().copied());
        let by_name = |a, b| self.names.order(a, b);
        let problem = || {
            let problem = match weights {
                Some(weights) => Problem::weighted(&self.forest, points.zip(weights))?,
                None => Problem::new(&self.forest, points)?,
            };
            let problem = problem.existing(existing.clone())?.ties_by(&by_name);
            match sites {
                Some(sites) => problem.sites(sites.clone()),
                None => Ok(problem),
            }
        };
        let problem = problem().map_err(|error| invalid(self.names.explain(&error)))?;
        // It takes no threads, so its size is of no account.
        run_stoppable(py, 0, |report| {
            job(&problem, report).map_err(|error| self.names.explain(&error))
        })
    }
}

fn advice(cause: DecimalError) -> &'static str {
    match cause {
        DecimalError::Negative => "; negative_as_zero=True counts it as 0",
        _ => "",
    }
}

fn claim(solution: Solution) -> Claim<String> {
    let place = |center| match center {
        Center::Node(node) => (node, None),
        Center::Edge { from, to, offset } => (from, Some((to, offset.to_string()))),
    };
    let places = solution.centers.into_iter().map(place).collect();
    let cover = (solution.cover).map(|(limit, points)| (limit.to_string(), points));
    let radius = solution.radius.to_string();
    (solution.k, radius, places, solution.certificate, cover)
}

fn figures(problem: &Problem<'_>, points: &[usize], centers: &[Center]) -> Result<Figures, Error> {
    let assignment = problem.assign(centers)?;
    let label = |&point: &usize| assignment.label(point).map_or(-1, |label| label as isize);
    let clusters = assignment
        .clusters()
        .into_iter()
        .map(|cluster| (cluster.count, cluster.radius.to_string()));
    Ok((points.iter().map(label).collect(), clusters.collect()))
}
