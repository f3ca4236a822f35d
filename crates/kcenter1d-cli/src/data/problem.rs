//! The library's view of the data.

use std::borrow::Cow;

use kcenter1d::{Algorithm, Number, Problem, Scalar, Series};
use kcenter1d_table::Column;
use kcenter1d_table::scale::whole_value;

use super::{Data, List};

/// Evaluates `$body` with `$problem` bound to the [`Problem`] of a [`Data`], in the narrowest
/// number types that hold it exactly: `f64` is not even copied, and `i64` has nanoseconds.
macro_rules! with_problem {
    ($data:expr, |$problem:ident| $body:expr) => {{
        let data: &$crate::data::Data = $data;
        if let Some(lists) = data.as_floats() {
            with_problem!(@weighted data, lists, $problem, $body)
        } else if let Some(lists) = data.as_integers() {
            with_problem!(@weighted data, lists, $problem, $body)
        } else {
            let (lists, weights) = data.as_numbers();
            let $problem = lists.problem(data).weights(&weights);
            $body
        }
    }};
    (@weighted $data:ident, $lists:ident, $problem:ident, $body:expr) => {{
        let $problem = $lists.problem($data);
        if let Some(weights) = $data.weights() {
            let $problem = $problem.weights(&weights.values);
            $body
        } else {
            $body
        }
    }};
}
pub(crate) use with_problem;

/// All positions of a problem, in one number type.
pub(crate) struct Lists<'a, P: Clone> {
    points: Cow<'a, [P]>,
    sites: Option<Vec<P>>,
    existing: Vec<P>,
}

impl<P: Scalar> Lists<'_, P> {
    /// The problem without its weights.
    pub(crate) fn problem(&self, data: &Data) -> Problem<'_, P> {
        let problem = Problem::new(&self.points)
            .existing(&self.existing)
            .outliers(data.outliers);
        match &self.sites {
            Some(sites) => problem.sites(sites),
            None if data.discrete => problem.discrete(),
            None => problem,
        }
    }
}

impl Data<'_> {
    /// What `ask` makes of the values as a series.
    pub(crate) fn with_series<T>(
        &self,
        algorithm: Algorithm,
        ask: &mut dyn FnMut(Series) -> T,
    ) -> T {
        let wide = self
            .axis()
            .filter(|axis| !axis.fits_f64())
            .map(Column::numbers);
        let mut along_axis = |series: Series| {
            ask(match (&wide, self.axis()) {
                (Some(axis), _) => series.along(axis),
                (None, Some(axis)) => series.along(&axis.values),
                (None, None) => series,
            })
        };
        with_problem!(self, |problem| along_axis(
            problem.algorithm(algorithm).series()
        ))
    }

    /// `None` unless every position and weight is an `f64`.
    pub(crate) fn as_floats(&self) -> Option<Lists<'_, f64>> {
        let fits = self.positions().fits_f64() && self.weights().is_none_or(Column::fits_f64);
        let points = fits.then_some(&self.positions().values[..])?;
        self.lists(points.into(), |number| {
            let (rounded, residue) = number.to_parts();
            (residue == 0).then_some(rounded)
        })
    }

    /// `None` unless every position is an `i64`, and every weight an `f64`.
    pub(crate) fn as_integers(&self) -> Option<Lists<'_, i64>> {
        let integer = |number: Number| {
            let whole = i64::try_from(whole_value(number)).ok();
            whole.filter(|&whole| Number::from(whole) == number)
        };
        self.weights().is_none_or(Column::fits_f64).then_some(())?;
        self.lists(self.positions().integers()?.into(), integer)
    }

    /// The positions and the weights, whatever they are.
    pub(crate) fn as_numbers(&self) -> (Lists<'_, Number>, Vec<Number>) {
        let lists = self.lists(self.positions().numbers().into(), Some);
        let weights = (0..self.table.len()).map(|index| self.point(index).weight);
        (lists.expect("nothing is converted"), weights.collect())
    }

    fn lists<'p, P: Clone>(
        &self,
        points: Cow<'p, [P]>,
        convert: fn(Number) -> Option<P>,
    ) -> Option<Lists<'p, P>> {
        let list = |list: &List| {
            list.positions
                .iter()
                .copied()
                .map(convert)
                .collect::<Option<_>>()
        };
        let sites = match &self.sites {
            Some(sites) => Some(list(sites)?),
            None => None,
        };
        Some(Lists {
            points,
            sites,
            existing: list(&self.existing)?,
        })
    }
}
