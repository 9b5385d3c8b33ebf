//! Makes one value of many deviations.

/// The geometric mean is taken of the deviations plus this share of their unit, or one perfect sample would make it 0.
const GEOMETRIC_FLOOR: f64 = 1e-6;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Condenser {
    /// The standard deviation about the ideal 0.
    Rms,
    /// The standard deviation about the mean.
    StdDev,
    Sum,
    Max,
    Mean,
    GeometricMean,
    WeightedMean,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Deviation {
    pub value: f64,
    /// How much of the part or the mesh it stands for.
    pub share: f64,
    /// The user's weight.
    pub weight: f64,
}

impl Deviation {
    pub fn new(value: f64, share: f64) -> Self {
        Self { value, share, weight: 1.0 }
    }
}

impl Condenser {
    pub fn named(name: &str) -> Self {
        match name {
            "rms" => Self::Rms,
            "std_dev" => Self::StdDev,
            "sum" => Self::Sum,
            "max" => Self::Max,
            "mean" => Self::Mean,
            "geometric_mean" => Self::GeometricMean,
            "weighted_mean" => Self::WeightedMean,
            _ => unreachable!("the option table offers no condenser {name}"),
        }
    }

    /// For values that stand beside each other without being a population: an element's own deviations, or the
    /// results of lines and surface. Their spread about their mean would say nothing.
    pub fn for_parts(self) -> Self {
        if self == Self::StdDev { Self::Rms } else { self }
    }

    /// `unit` is the size of a deviation that counts as large.
    pub fn pile(self, unit: f64) -> Pile {
        Pile { way: self, floor: GEOMETRIC_FLOOR * unit, mass: 0.0, total: 0.0, spread: 0.0 }
    }

    /// `None` if nothing has any weight.
    pub fn condense(self, deviations: &[Deviation], unit: f64) -> Option<f64> {
        let mut pile = self.pile(unit);
        deviations.iter().for_each(|&deviation| pile.add(deviation));
        pile.value()
    }
}

/// Condenses deviations as they come, so that none is stored.
#[derive(Clone, Copy)]
pub struct Pile {
    way: Condenser,
    floor: f64,
    mass: f64,
    /// Of the condenser's terms; for the standard deviation their mean.
    total: f64,
    /// The squares about that mean.
    spread: f64,
}

impl Pile {
    #[inline]
    pub fn add(&mut self, Deviation { value, share, weight }: Deviation) {
        if share * weight > 0.0 {
            let mass = if self.way == Condenser::Mean { share } else { share * weight };
            let total = match self.way {
                Condenser::Rms => mass * value * value,
                Condenser::StdDev | Condenser::Max => value,
                Condenser::Sum => weight * value,
                Condenser::Mean | Condenser::WeightedMean => mass * value,
                Condenser::GeometricMean => mass * (value / self.floor).ln_1p(),
            };
            self.join(&Self { mass, total, spread: 0.0, ..*self });
        }
    }

    #[inline]
    pub fn join(&mut self, other: &Self) {
        self.mass += other.mass;
        match self.way {
            Condenser::StdDev if other.mass > 0.0 => {
                let (step, share) = (other.total - self.total, other.mass / self.mass);
                self.total += step * share;
                self.spread += other.spread + step * step * other.mass * (1.0 - share);
            }
            Condenser::Max => self.total = self.total.max(other.total),
            _ => self.total += other.total,
        }
    }

    /// `None` if nothing has any weight.
    #[inline]
    pub fn value(&self) -> Option<f64> {
        (self.mass > 0.0).then(|| match self.way {
            Condenser::Rms => (self.total / self.mass).sqrt(),
            Condenser::StdDev => (self.spread / self.mass).sqrt(),
            Condenser::Sum | Condenser::Max => self.total,
            Condenser::Mean | Condenser::WeightedMean => self.total / self.mass,
            Condenser::GeometricMean => self.floor * (self.total / self.mass).exp_m1(),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::assert_near;

    #[test]
    fn each_way_matches_its_hand_calculation() {
        // 1, 2 and 4, the last with the weight 2, and a 9 that has no weight.
        let deviations = [(1.0, 1.0), (2.0, 1.0), (4.0, 2.0), (9.0, 0.0)].map(|(value, weight)| Deviation {
            value,
            share: 1.0,
            weight,
        });
        let expected = [
            ("rms", (37.0f64 / 4.0).sqrt()),
            ("std_dev", (37.0f64 / 4.0 - 2.75 * 2.75).sqrt()),
            ("sum", 11.0),
            ("max", 4.0),
            ("mean", 7.0 / 3.0),
            ("weighted_mean", 2.75),
            ("geometric_mean", 32f64.powf(0.25)),
        ];
        for (name, value) in expected {
            assert_near(Condenser::named(name).condense(&deviations, 1e-6).unwrap(), value);
            let [mut first, mut second] = [Condenser::named(name).pile(1e-6); 2];
            first.add(deviations[0]);
            deviations[1..].iter().for_each(|&deviation| second.add(deviation));
            first.join(&second);
            assert_near(first.value().unwrap(), value);
        }
        assert_eq!(Condenser::Rms.condense(&deviations[3..], 1.0), None);
    }

    #[test]
    fn one_perfect_sample_does_not_hide_the_others_from_the_geometric_mean() {
        let deviations = [0.0, 1.0].map(|value| Deviation::new(value, 1.0));
        assert!((Condenser::GeometricMean.condense(&deviations, 1.0).unwrap() - 1e-3).abs() < 1e-5);
    }
}
