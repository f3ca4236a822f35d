//! The library's errors, in terms of the lines of the file.

use anyhow::anyhow;
use kcenter1d::{Error, VerifyError};
use kcenter1d_table::Column;

use super::Data;
use crate::args::WrongCall;

impl Data<'_> {
    /// Where a cell is, as messages say it.
    fn locate(&self, index: usize, column: &Column) -> String {
        format!(
            "{}: {}",
            self.source,
            self.table.locate(index, &column.heading)
        )
    }

    /// A flaw in a result, in terms of the file.
    pub(crate) fn explain_flaw(&self, flaw: VerifyError) -> anyhow::Error {
        match flaw {
            VerifyError::Input(error) => self.explain(error),
            VerifyError::Unserved { index, position } => anyhow!(
                "{}: no center serves the point at {} within the radius",
                self.locate(index, self.positions()),
                self.scale().spoken(position)
            ),
            VerifyError::Misfit { index, step } => anyhow!(
                "{}: the value is not within the error of step {}",
                self.locate(index, self.positions()),
                step + 1
            ),
            flaw => flaw.into(),
        }
    }

    /// An error of the library, in terms of the file.
    pub(crate) fn explain(&self, error: Error) -> anyhow::Error {
        match (error, self.weights()) {
            (Error::NegativeWeight { index, value }, Some(weights)) => anyhow!(
                "{}: the weight {} is negative",
                self.locate(index, weights),
                weights.scale.digits(value)
            ),
            (
                Error::Unservable {
                    index,
                    position,
                    needs,
                },
                _,
            ) => anyhow!(
                "{}: no site serves the point at {} within the radius; it needs {}",
                self.locate(index, self.positions()),
                self.scale().spoken(position),
                self.cost_scale().rounded(needs)
            ),
            (
                Error::Unfittable {
                    index,
                    position,
                    needs,
                },
                _,
            ) => {
                let axis = self.axis().unwrap_or(self.positions());
                anyhow!(
                    "{}: the rows at {} share a step, and need an error of {}",
                    self.locate(index, axis),
                    axis.scale.spoken(position),
                    self.cost_scale().rounded(needs)
                )
            }
            (error @ Error::NoOutliers { .. }, _) => WrongCall(error.to_string()).into(),
            (error, _) => anyhow!("{}: {error}", self.source),
        }
    }
}
