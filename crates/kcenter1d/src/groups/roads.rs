//! Centers that whole lines share, or groups whose nearest sites will do.

use geom::Cost;

use super::answer::GroupedSolution;
use super::table::Table;
use crate::answer::Curve;
use crate::error::Error;
use crate::input::total;
use crate::proof::{Certificate, Proof};
use crate::question::Question;
use crate::ranges::Limit;
use crate::roads::{self, Road};

/// The best division for `question`, with each group's solution.
pub(super) fn place(table: &Table<'_>, question: &Question) -> Result<GroupedSolution, Error> {
    let roads = roads_of(table)?;
    let needs = |limit: &Cost| table.each(&|group| roads[group].need(limit));
    let (k, enough) = match question {
        Question::Solve(k) => (*k, Cost::INFINITE),
        Question::Cover(limit) | Question::MaxCover(_, limit) => {
            let limit = Cost::from(limit.clone());
            (total(needs(&limit)?), limit)
        }
    };
    let reach = roads::least_reach(&roads, k, &enough)?;
    let parts = needs(&reach)?;
    // With its own limit, each group can say what stays beyond that.
    let own_limit = question.limit().filter(|_| table.input.or_nearest);
    let solutions = table.each(&|group| roads[group].solution(parts[group], &reach, own_limit))?;
    let certificate = |limit: Limit<'_>, most: usize| {
        let mut certificate = Certificate::new(1, Vec::new());
        for (group, road) in roads.iter().enumerate() {
            road.witnesses(limit, most)?
                .add_to(&mut certificate, group)?;
        }
        Ok::<_, Error>(certificate)
    };
    let mut proof = Proof {
        radius: certificate(Limit::below(&reach), k.saturating_add(1))?,
        ..Proof::default()
    };
    if let Some(limit) = question.limit() {
        proof.cover = Some((limit.clone(), certificate(Limit::within(&enough), k)?));
    }
    let shared = Some((k, proof));
    Ok(GroupedSolution { solutions, shared })
}

/// The least reach of the whole for each `k` up to `max_k`.
pub(super) fn curve(
    table: &Table<'_>,
    max_k: usize,
    progress: &mut dyn FnMut(usize),
) -> Result<Curve, Error> {
    roads::curve(&roads_of(table)?, max_k, progress)
}

fn roads_of<'a>(table: &'a Table<'_>) -> Result<Vec<Road<'a>>, Error> {
    let whole = table.whole()?.instance;
    table.each(&|group| Road::new(&table.part(&whole, group)))
}
