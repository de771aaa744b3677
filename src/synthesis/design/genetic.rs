//! A seeded genetic search over real genes, whose result does not depend on the thread count.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rand_distr::StandardNormal;
use rayon::prelude::*;

const POPULATION: usize = 160;
const GENERATIONS: usize = 400;
/// How many of the best pass unchanged into the next generation.
const ELITE: usize = 4;

/// The genes of least `cost`. The first generation is scattered about zero by each gene's `spread`.
pub(super) fn evolve(
    spreads: &[f64],
    seed: u64,
    cost: impl Fn(&[f64]) -> f64 + Sync,
    progress: &dyn Fn(f64),
) -> Vec<f64> {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let rank = |genomes: Vec<Vec<f64>>| {
        let judged = genomes.into_par_iter().with_min_len(16).map(|genes| {
            // A cost that is not a number ranks last.
            (cost(&genes).min(f64::INFINITY), genes)
        });
        let mut ranked: Vec<(f64, Vec<f64>)> = judged.collect();
        ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
        ranked
    };
    let founder = |index: usize| {
        let scale = index as f64 / POPULATION as f64;
        let gene = |spread: &f64| scale * spread * rng.sample::<f64, _>(StandardNormal);
        spreads.iter().map(gene).collect()
    };
    let mut ranked = rank((0..POPULATION).map(founder).collect());
    for generation in 0..GENERATIONS {
        let age = generation as f64 / GENERATIONS as f64;
        progress(age);
        let mutation = 0.8 * (1.0 - age).powi(2) + 0.03;
        let chance = (3.0 / spreads.len() as f64).min(0.5);
        let mut child = |index: usize| {
            if index < ELITE {
                return ranked[index].1.clone();
            }
            let mut tournament = || {
                rng.random_range(0..POPULATION)
                    .min(rng.random_range(0..POPULATION))
            };
            let (mother, father) = (&ranked[tournament()].1, &ranked[tournament()].1);
            let inherit = |((a, b), spread): ((&f64, &f64), &f64)| {
                let blend = a + (b - a) * rng.random_range(-0.35..1.35);
                let jump = mutation * spread * rng.sample::<f64, _>(StandardNormal);
                blend + if rng.random_bool(chance) { jump } else { 0.0 }
            };
            mother
                .iter()
                .zip(father)
                .zip(spreads)
                .map(inherit)
                .collect()
        };
        let children = (0..POPULATION).map(&mut child).collect();
        ranked = rank(children);
    }
    ranked.swap_remove(0).1
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_deepest_of_many_hollows_is_found_and_a_seed_repeats() {
        let rastrigin = |genes: &[f64]| {
            let term = |x: f64| x * x - 10.0 * (std::f64::consts::TAU * x).cos();
            genes.iter().map(|gene| term(gene - 2.0)).sum()
        };
        let search = |seed| evolve(&[2.0; 4], seed, rastrigin, &|_| ());
        assert!(search(1).iter().all(|gene| (gene - 2.0).abs() < 0.01));
        assert_eq!(search(1), search(1));
        assert_ne!(search(1), search(2));
    }
}
