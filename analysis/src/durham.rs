//! The Durham jet algorithm: S. Catani, Yu. L. Dokshitzer, M. Olsson, G. Turnock and B. R. Webber, Phys. Lett. B269 (1991) 432.
//!
//! The two particles with the smallest y = 2 min(E₁², E₂²)(1 − cos θ)/E² are replaced by their sum, again and again. E is the
//! energy of all particles together.

use diboson_framework::math::FourVector;

/// Particles on their way to jets.
pub(crate) struct Clustering {
    clusters: Vec<Cluster>,
    total_energy: f64,
}

/// Only a merger can change the nearest neighbour of a cluster, so it remembers that.
#[derive(Clone, Copy)]
struct Cluster {
    momentum: FourVector,
    direction: FourVector,
    neighbour: usize,
    /// y E² to the neighbour.
    distance: f64,
}

impl Cluster {
    fn new(momentum: FourVector) -> Self {
        let direction = momentum * momentum.momentum().max(f64::MIN_POSITIVE).recip();
        Self { momentum, direction, neighbour: 0, distance: f64::INFINITY }
    }

    fn distance_to(&self, other: &Self) -> f64 {
        2.0 * self.momentum.e.min(other.momentum.e).powi(2) * (1.0 - self.direction.dot3(other.direction))
    }
}

impl Clustering {
    /// Merges `particles` until at most `count` are left.
    pub fn down_to(count: usize, particles: &[FourVector]) -> Self {
        let total_energy = particles.iter().map(|particle| particle.e).sum();
        let mut clustering =
            Self { clusters: particles.iter().copied().map(Cluster::new).collect(), total_energy };
        (0..particles.len()).for_each(|index| clustering.find_neighbour(index));
        while clustering.clusters.len() > count.max(1) {
            clustering.merge_nearest();
        }
        clustering
    }

    /// The momenta of the jets.
    pub fn jets(&self) -> Vec<FourVector> {
        self.clusters.iter().map(|cluster| cluster.momentum).collect()
    }

    /// The y at which the next two jets would merge.
    pub fn next_resolution(&self) -> f64 {
        self.clusters.iter().map(|cluster| cluster.distance).fold(f64::INFINITY, f64::min)
            / self.total_energy.powi(2)
    }

    fn find_neighbour(&mut self, index: usize) {
        let mut own = Cluster { distance: f64::INFINITY, ..self.clusters[index] };
        for (place, other) in self.clusters.iter().enumerate() {
            let distance = own.distance_to(other);
            if distance < own.distance && place != index {
                own = Cluster { neighbour: place, distance, ..own };
            }
        }
        self.clusters[index] = own;
    }

    fn merge_nearest(&mut self) {
        let by_distance =
            |&a: &usize, &b: &usize| self.clusters[a].distance.total_cmp(&self.clusters[b].distance);
        let Some(first) = (0..self.clusters.len()).min_by(by_distance) else { return };
        let second = self.clusters[first].neighbour;
        let [kept, gone] = [first.min(second), first.max(second)];
        let merged = Cluster::new(self.clusters[kept].momentum + self.clusters.swap_remove(gone).momentum);
        self.clusters[kept] = merged;

        // The last cluster has taken the place of the one that is gone.
        let last = self.clusters.len();
        for index in 0..last {
            let own = self.clusters[index];
            let distance = own.distance_to(&merged);
            if index == kept || own.neighbour == kept || own.neighbour == gone {
                self.find_neighbour(index);
            } else if distance < own.distance {
                self.clusters[index] = Cluster { neighbour: kept, distance, ..own };
            } else if own.neighbour == last {
                self.clusters[index].neighbour = gone;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use diboson_framework::Random;

    use super::*;

    /// The algorithm as it is defined: the y of the next merger, after which `jets` is one shorter.
    fn merge_by_definition(jets: &mut Vec<FourVector>, energy: f64) -> f64 {
        let y = |a: FourVector, b: FourVector| {
            2.0 * (a.e.min(b.e) / energy).powi(2) * (1.0 - a.dot3(b) / (a.momentum() * b.momentum()))
        };
        let pairs = (0..jets.len()).flat_map(|second| (0..second).map(move |first| (first, second)));
        let distances = pairs.map(|(first, second)| (y(jets[first], jets[second]), first, second));
        let (y, first, second) = distances.min_by(|a, b| a.0.total_cmp(&b.0)).unwrap();
        let gone = jets.remove(second);
        jets[first] += gone;
        y
    }

    #[test]
    fn remembering_neighbours_changes_no_jet() {
        let mut random = Random::from_seed(1);
        for count in 5..60 {
            let mut particle = || {
                let energy = 0.1 / random.uniform();
                FourVector::polar(energy, 0.9 * energy, 2.0 * random.uniform() - 1.0, 6.3 * random.uniform())
            };
            let mut jets: Vec<FourVector> = (0..count).map(|_| particle()).collect();
            let clustering = Clustering::down_to(4, &jets);
            let energy = jets.iter().map(|jet| jet.e).sum();
            for _ in 4..count {
                merge_by_definition(&mut jets, energy);
            }
            assert!(
                clustering
                    .jets()
                    .iter()
                    .all(|&found| jets.iter().any(|&jet| (jet - found).momentum() < 1e-10))
            );
            let y = merge_by_definition(&mut jets, energy);
            approx::assert_relative_eq!(clustering.next_resolution(), y, max_relative = 1e-9);
        }
    }
}
