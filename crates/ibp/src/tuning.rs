//! Every threshold of a reduction, with its reason. The benchmarks are those of `cargo bench --bench ibp`.
//!
//! The thresholds of the symmetries and the seeds decide which equations are learnt, and a checkpoint holds the
//! samples of those equations. So a change to them needs a migration of checkpoints.

use std::ops::RangeInclusive;
use std::time::Duration;

use crate::learn::TubeStep::{self, FurtherBack, Plain, Syzygies};

// Limits, beyond which a request is refused. Those that the packing of an integral sets are in `integral`.

/// Kira's files nest seven deep.
pub(crate) const MAX_YAML_DEPTH: usize = 64;
/// Aliases can make a short file stand for a huge tree.
pub(crate) const MAX_YAML_NODES: usize = 1 << 22;
/// Far more than could stay symbolic. Each one lengthens every term of the exact kinematics.
pub(crate) const MAX_INVARIANTS: usize = 64;
/// All sectors of 18 lines. Each one takes an elimination of its own, so more would not end.
pub(crate) const MAX_SECTORS: usize = 1 << 18;
/// Past this one elimination would take tens of gigabytes.
pub(crate) const MAX_EQUATIONS: usize = 20_000_000;
/// The most terms that one numerator may have. The samples of sixteen such take 2 GB for each prime.
pub(crate) const MAX_NUMERATOR_TERMS: usize = 1 << 25;

// The search for symmetries. One beyond these bounds is not used, which may cost masters and is never wrong.

/// Enough for four legs that are all alike: 24 permutations, each with a common sign.
pub(crate) const LEG_SYMMETRIES: usize = 64;
/// One matching that works is enough. The others only offer a shorter expansion of the numerators.
pub(crate) const MATCHINGS_BETWEEN_SECTORS: usize = 12;
/// All permutations of seven lines.
pub(crate) const MATCHINGS_WITHIN_A_SECTOR: usize = 5040;
/// In the search for magic relations the top sectors gain one line, and then more while a family keeps to so
/// many sectors. That is every sector of a two-loop family with three legs; all 512 of one with four take over 4 s.
pub(crate) const SECTORS_FOR_MAGIC_RELATIONS: usize = 128;

/// Up to so many sectors, which covers seven lines, the masters of all are found within a second, whatever the targets.
pub(crate) const MANY_SECTORS: usize = 128;

// Seeds. The level of an integral is its dots plus its rank.

/// The level at which the search for masters starts, and the last at which it may start again. Each level takes
/// several times as long as the one before.
pub(crate) const MASTER_LEVELS: RangeInclusive<u32> = 2..=4;
/// If the masters of one sector still change after so many more levels, they are taken to be infinitely many.
pub(crate) const EXTRA_LEVELS: u32 = 6;
/// The dots and the rank that the seeds of plain identities have beyond the integrals to reduce, step by step,
/// from the fewest equations on. An identity adds a dot, so the first step has one less.
pub(crate) const PLAIN_SEED_STEPS: [(i32, i32); 10] =
    [(-1, 0), (0, -1), (0, 0), (-1, 1), (0, 1), (1, 0), (1, 1), (1, 2), (2, 2), (3, 3)];
/// Within one sector this step comes first. The dotted integrals that plain identities hand down cancel at it.
pub(crate) const NARROWEST_SEED_STEP: (i32, i32) = (-1, -1);
/// A tube reaches about so far beyond its path.
pub(crate) const USUAL_TUBE_WIDTH: u32 = 4;
/// Tubes are used where they are expected to have so many times fewer seeds, since they forgo most symmetries.
pub(crate) const TUBE_GAIN: f64 = 1.5;
/// How a tube widens, from the fewest equations on. After the last step the sector gets all seeds.
pub(crate) const SYZYGY_TUBE_STEPS: [TubeStep; 9] = [
    Syzygies { degree: 2, rank: 2 },
    Syzygies { degree: 2, rank: 3 },
    FurtherBack,
    Syzygies { degree: 2, rank: 4 },
    FurtherBack,
    Syzygies { degree: 3, rank: 4 },
    Syzygies { degree: 3, rank: 5 },
    FurtherBack,
    Syzygies { degree: 3, rank: 6 },
];
pub(crate) const DOTTED_TUBE_STEPS: [TubeStep; 10] = [
    Plain { dots: 0, rank: 1 },
    Plain { dots: 1, rank: 1 },
    FurtherBack,
    Plain { dots: 1, rank: 2 },
    Plain { dots: 2, rank: 2 },
    FurtherBack,
    Plain { dots: 2, rank: 3 },
    Plain { dots: 3, rank: 3 },
    FurtherBack,
    Plain { dots: 4, rank: 4 },
];
pub(crate) const PLAIN_TUBE_STEPS: [TubeStep; 11] = [
    Plain { dots: 0, rank: 1 },
    Plain { dots: 0, rank: 2 },
    Plain { dots: 0, rank: 3 },
    FurtherBack,
    Plain { dots: 0, rank: 4 },
    FurtherBack,
    Plain { dots: 0, rank: 5 },
    FurtherBack,
    Plain { dots: 1, rank: 4 },
    Plain { dots: 1, rank: 5 },
    Plain { dots: 2, rank: 5 },
];
/// In a tube, a sector is mapped to another only for integrals less than so many levels above its masters.
pub(crate) const MAPPED_LEVELS: u32 = 2;
/// The orders of the groups whose orbits are used. A smaller one saves little, and each integral is compared with all its images.
pub(crate) const PERMUTATIONS: RangeInclusive<usize> = 6..=1440;
/// The degree of the syzygies, and the rank of their identities beyond the integrals to reduce, step by step.
/// Degree 3 takes the engine seconds at three loops, so more ranks are tried before it.
pub(crate) const SYZYGY_STEPS: [(u32, i32); 7] = [(1, 0), (2, 0), (2, 1), (2, 2), (3, 0), (3, 1), (3, 2)];
pub(crate) const FIRST_FORMAT_SYZYGY_STEPS: [(u32, i32); 5] = [(1, 1), (2, 1), (2, 2), (3, 1), (3, 2)];
/// From this rank on a numerator is large in any sector, so that syzygies pay. `--methods` compares both ways.
pub(crate) const LARGE_RANK: u32 = 3;
/// In the highest sectors it is large from so many monomials on, since all others inherit from them.
pub(crate) const MANY_MONOMIALS: usize = 15;
/// A symmetry that makes at most 32 terms of a numerator is as cheap as an identity. The half absorbs rounding.
pub(crate) const SHORT_EXPANSION: f64 = 32.5;

// Bad luck.

/// A random point is special less than once in a hundred times, so the third failure is no accident.
pub(crate) const ATTEMPTS: usize = 3;
/// If so many primes give only special points, the program is the trouble.
pub(crate) const PRIMES_TO_TRY: usize = 8;

// Sizes of pieces of work. None changes a result.

/// Cutting a program down to fewer outputs takes about as long as so many batches on one thread.
pub(crate) const PRUNING_COST: usize = 6;
/// Short primes get a shorter program once they could have paid for it so many times. Outputs share much of the work, so
/// the gain is less than their number suggests.
pub(crate) const FORGONE_PRUNINGS: usize = 3;
/// Programs that were cut down are kept for the next prime while they have so many terms together, which is 150 MB.
pub(crate) const KEPT_TERMS: usize = 1 << 24;
/// One pass through a program takes up to so many batches. With one, reading the code costs more than the arithmetic.
pub(crate) const SIDE_BY_SIDE: usize = 4;
/// It takes fewer if their slots would need more than so many bytes on each thread.
pub(crate) const SIDE_BY_SIDE_BYTES: usize = 1 << 28;
/// A kill loses nothing that was written to a checkpoint. A machine that fails loses so much.
pub(crate) const SYNC_INTERVAL: Duration = Duration::from_secs(60);
/// One thread of the check sums so many equations at a time. Each piece derives its symmetries anew.
pub(crate) const EQUATIONS_AT_A_TIME: usize = 4096;
/// A table can run to gigabytes, so each thread makes only about so much text at a time, or one rule.
pub(crate) const BYTES_AT_A_TIME: usize = 1 << 22;
/// A `num` holds about so many characters at most. FORM keeps an argument inside its term, and by default a term
/// has 40,000 words. So much text takes a quarter of them at worst, which leaves room for the user's factors.
pub(crate) const FORM_ARGUMENT_LENGTH: usize = 4096;

// Sums, series and bases.

/// A sum of so many terms is reduced in parts of one mass dimension. A shorter one is quick in any case, and keeps one
/// fraction for each master.
pub(crate) const TERMS_OF_A_LONG_SUM: usize = 16;
/// Partial fractions of one integral take about a second for so many terms.
pub(crate) const MAX_PARTIAL_FRACTIONS: usize = 200_000;
/// The most terms of a Laurent series. Each operation costs their square.
pub(crate) const MAX_SERIES_LENGTH: usize = 64;
/// Other masters are sought among the integrals with up to so many dots and numerators together, or two more than the
/// masters that were found. The four-loop banana has masters with three dots.
pub(crate) const BASIS_LEVEL: u32 = 4;
/// A basis that factorises is sought among the integrals up to this level, as Smirnov and Smirnov do.
pub(crate) const FACTORISING_LEVEL: u32 = 2;
/// The weights of the targets go down through the stages if that is expected to cost this share of the masters going up.
/// It is below 1 since the replay then cannot drop the work for outputs that are done.
pub(crate) const TRANSPOSED_SHARE: f64 = 0.6;
/// An equation costs about so many products for each sum or master that it carries, fill included.
pub(crate) const TERMS_OF_AN_EQUATION: f64 = 30.0;

/// An estimate takes no step of the search for monomials whose samples need more products, which is some 20 s of one core.
pub(crate) const ESTIMATING_PRODUCTS: f64 = 2e11;

/// The most integrals in a range of a Kira job that is written out.
pub(crate) const MAX_RANGE: usize = 20_000_000;

/// The preferred masters get equations of their own if there are so many times more targets. Each coefficient then
/// needs only the work for its own master, and not that for all masters above it.
pub(crate) const TARGETS_FOR_EACH_PREFERRED: usize = 4;

/// Random solutions are made anew once that takes at most so many times the entries that reductions have gone through
/// since. An entry costs a reduction about three times as much.
pub(crate) const RENEWAL_SHARE: usize = 3;

/// The recorder forgets which products it has made once they are so many. Those of plain identities, which repeat in
/// every sector, are far fewer, and a larger table no longer fits the cache.
pub(crate) const SHARED_PRODUCTS: usize = 1 << 16;

/// A count of critical points gives up after so many of the engine's units, which take about a nanosecond each.
pub(crate) const COUNTING_UNITS: u64 = 100_000_000;

/// More critical points in one sector are taken to be infinitely many. No known sector has a tenth of them.
pub(crate) const MOST_CRITICAL_POINTS: usize = 3000;

/// If the first level has found no relation among the masters, the second is tried only up to so many equations. That
/// covers every two-loop family with four legs, and takes under a second.
pub(crate) const CONFIRMING_EQUATIONS: usize = 60_000;

/// With numbers for so many invariants, the syzygies of a two-loop sector stop at this degree, and plain identities do
/// the rest up to this rank. That halves the time at rank 5, and the program is no longer.
pub(crate) const MANY_NUMBERS: usize = 3;
pub(crate) const QUICK_SYZYGY_DEGREE: u32 = 1;
pub(crate) const QUICK_PLAIN_RANK: u32 = 6;
