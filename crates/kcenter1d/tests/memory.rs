//! Lack of memory is an error. This is a program of its own, because it replaces the allocator.

#![expect(unsafe_code, reason = "an allocator cannot be written without")]

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use kcenter1d::{Algorithm, Error, Grouping, Hull, Paper, Problem, VerifyError};

const N: usize = 100_000;
/// Smaller buffers are always granted. One that takes two bytes a point is not.
const SMALL: usize = 2 * N;

static USED: AtomicUsize = AtomicUsize::new(0);
static LIMIT: AtomicUsize = AtomicUsize::new(usize::MAX);
/// The use at which the last buffer was refused.
static WANTED: AtomicUsize = AtomicUsize::new(0);

struct Budget;

#[global_allocator]
static HEAP: Budget = Budget;

// SAFETY: it only passes on to the system's allocator, or refuses.
unsafe impl GlobalAlloc for Budget {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let wanted = USED.load(Relaxed) + layout.size();
        if layout.size() >= SMALL && wanted > LIMIT.load(Relaxed) {
            WANTED.store(wanted, Relaxed);
            return std::ptr::null_mut();
        }
        USED.fetch_add(layout.size(), Relaxed);
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, start: *mut u8, layout: Layout) {
        USED.fetch_sub(layout.size(), Relaxed);
        unsafe { System.dealloc(start, layout) }
    }
}

/// Runs `job` with no memory, and again with enough for each buffer that was refused, until it is done.
/// So each buffer that raises the peak is refused once, and one that cannot fail aborts the test.
fn starve<T, E: Into<VerifyError>>(name: &str, job: impl Fn() -> Result<T, E>) {
    eprintln!("{name}");
    let (mut budget, mut refusals) = (0, 0);
    loop {
        let before = USED.load(Relaxed);
        LIMIT.store(before + budget, Relaxed);
        let result = job().map(drop).map_err(Into::into);
        LIMIT.store(usize::MAX, Relaxed);
        if result.is_ok() {
            return assert!(refusals > 0, "{name} takes no memory");
        }
        assert_eq!(result, Err(Error::OutOfMemory.into()), "{name}");
        (budget, refusals) = (WANTED.load(Relaxed) - before + SMALL / 4, refusals + 1);
    }
}

fn every_question() -> Result<(), Error> {
    let positions =
        Vec::from_iter((0..N).map(|index| (index as f64 * 0.618_033_988_749_895).fract()));
    let weights = Vec::from_iter((0..N).map(|index| 1.0 + (index as f64).sin().abs()));
    let stamps = Vec::from_iter(positions.iter().map(|x| (1 << 60) + (x * 1e7) as i64));
    let (problem, many) = (Problem::new(&positions).weights(&weights), N / 3);

    starve("few centers", || problem.solve(3));
    starve("many centers", || problem.solve(many));
    starve("large integers", || Problem::new(&stamps).solve(many));
    starve("cover", || problem.cover(1e-5));
    starve("curve", || problem.curve(2));
    starve("constraints", || {
        problem
            .sites(&weights)
            .existing(&positions[..many])
            .solve(many)
    });
    starve("outliers", || problem.outliers(N / 4).solve(2));
    let counts = Vec::from_iter((0..N as u32).map(|row| row % 7));
    let most = problem.counts(&counts).max_cover(2, 0.2)?.claim();
    starve("counts", || problem.counts(&counts).max_cover(2, 0.2));
    starve("verify counts", || problem.counts(&counts).verify(&most));

    let solution = problem.discrete().solve(many)?;
    let claim = solution.claim();
    starve("labels", || solution.labels(&positions));
    starve("boundaries", || solution.try_boundaries());
    starve("clusters", || problem.clusters(&solution));
    starve("claim", || solution.try_claim());
    starve("verify", || problem.discrete().verify(&claim));

    let series = problem.series().along(&stamps);
    let fit = series.steps(many)?;
    let claim = series.claim(&fit)?;
    starve("steps", || series.steps(many));
    starve("labels of steps", || fit.try_labels());
    starve("claim of steps", || series.claim(&fit));
    starve("verify steps", || series.verify(&claim));

    let (rows, names) = (Vec::from_iter((0..N as u32).map(|row| row % 3)), [0, 1, 2]);
    starve("groups", || {
        problem
            .groups(Grouping::new(&rows, &names))?
            .shared(true)
            .solve(many)
    });

    starve("groups with outliers", || {
        let groups = problem
            .outliers(N / 4)
            .groups(Grouping::new(&rows, &names))?;
        groups.shared(true).solve(6)?.claim()
    });

    let few = Problem::new(&positions[..N / 10]).weights(&weights[..N / 10]);
    for hull in [Hull::Linear, Hull::LogStar, Hull::LogLog] {
        starve("the paper's pipeline", || {
            few.algorithm(Algorithm::Paper(Paper::new().hull(hull)))
                .solve(2)
        });
    }
    starve("the paper's steps", || {
        few.algorithm(Algorithm::Paper(Paper::new())).steps(2)
    });
    starve("balance", || {
        minmax_partition::balance(&weights, many).map_err(|error| {
            assert_eq!(error, minmax_partition::Error::OutOfMemory { items: N });
            Error::OutOfMemory
        })
    });
    Ok(())
}

#[test]
fn every_question_outlives_a_lack_of_memory() {
    // With one thread, the buffers come in the same order each time.
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(1)
        .build()
        .unwrap();
    pool.install(every_question).unwrap();
}
