//! The breaks between classes of numbers, and the ramps that colour them.

use crate::error::{Error, Result, suggestion};
use crate::keyword::folded;
use crate::style::Color;

const MOST_CLASSES: usize = 12;
/// Natural breaks are found among this many of the values, evenly chosen.
const MOST_FOR_NATURAL: usize = 1200;

/// Readers with any common colour blindness can tell their steps apart. The flag marks those that are stored high to low.
const RAMPS: [(&str, colorous::Gradient, bool); 16] = [
    ("blues", colorous::BLUES, false),
    ("greens", colorous::GREENS, false),
    ("greys", colorous::GREYS, false),
    ("oranges", colorous::ORANGES, false),
    ("purples", colorous::PURPLES, false),
    ("reds", colorous::REDS, false),
    ("yellow-green-blue", colorous::YELLOW_GREEN_BLUE, false),
    ("yellow-orange-red", colorous::YELLOW_ORANGE_RED, false),
    ("viridis", colorous::VIRIDIS, false),
    ("magma", colorous::MAGMA, false),
    ("cividis", colorous::CIVIDIS, false),
    ("red-blue", colorous::RED_BLUE, false),
    ("blue-red", colorous::RED_BLUE, true),
    ("brown-green", colorous::BROWN_GREEN, false),
    ("purple-green", colorous::PURPLE_GREEN, false),
    ("purple-orange", colorous::PURPLE_ORANGE, false),
];

pub(super) enum Ramp {
    Named(colorous::Gradient, bool),
    Listed(Vec<Color>),
}

impl Ramp {
    /// A name, perhaps with `-reversed` after it, or colours between commas.
    pub fn parse(text: &str) -> Result<Self> {
        let name = folded(text).replace("gray", "grey");
        let (name, is_reversed) = name
            .strip_suffix("reversed")
            .map_or((&*name, false), |stem| (stem, true));
        if let Some(&(_, gradient, is_stored_reversed)) =
            RAMPS.iter().find(|ramp| folded(ramp.0) == name)
        {
            return Ok(Self::Named(gradient, is_reversed != is_stored_reversed));
        }
        let mut depth = 0;
        let is_between = |c: char| {
            depth += i32::from(c == '(') - i32::from(c == ')');
            c == ',' && depth == 0
        };
        match text
            .split(is_between)
            .map(|colour| Color::try_from(colour.to_string()))
            .collect::<Result<Vec<_>, _>>()
        {
            Ok(colours) if colours.len() > 1 => Ok(Self::Listed(colours)),
            Err(fault) if text.contains(',') => {
                Err(Error::setting(fault, "correct that colour of --ramp"))
            }
            _ => Err(Error::setting(
                format!("no ramp is named `{text}`"),
                suggestion(text, RAMPS.map(|ramp| ramp.0)) + "; or list two colours or more",
            )),
        }
    }

    /// The colour at a share of its length. The very ends of a named ramp are as white as paper, or too dark for print.
    pub fn at(&self, share: f64) -> Color {
        match self {
            &Self::Named(gradient, is_reversed) => {
                let [red, green, blue] = gradient
                    .eval_continuous(0.1 + 0.8 * if is_reversed { 1.0 - share } else { share })
                    .as_array();
                Color([red, green, blue, 255])
            }
            Self::Listed(colours) => {
                let at = share * (colours.len() - 1) as f64;
                let low = colours[at.floor() as usize].0;
                let high = colours[(at.ceil() as usize).min(colours.len() - 1)].0;
                Color([0, 1, 2, 3].map(|k| {
                    (f64::from(low[k]) + at.fract() * (f64::from(high[k]) - f64::from(low[k])))
                        .round() as u8
                }))
            }
        }
    }
}

/// Where each class but the first begins, for `sorted` values. `asked` is a method, perhaps with a count, or the breaks.
pub(super) fn breaks(sorted: &[f64], asked: &str, usual_count: usize) -> Result<Vec<f64>> {
    let fault = |what: &str| {
        let remedy = format!(
            "give quantiles, equal or natural, perhaps with a count from 2 to {MOST_CLASSES} as in equal:6; or rising breaks, as in 10,20,50"
        );
        Error::setting(format!("the classes `{asked}` {what}"), remedy)
    };
    if let Ok(given) = asked
        .split(',')
        .map(|word| word.trim().parse::<f64>())
        .collect::<Result<Vec<_>, _>>()
    {
        let is_sound = given.len() < MOST_CLASSES
            && given.iter().all(|limit| limit.is_finite())
            && given.is_sorted_by(|a, b| a < b);
        return if is_sound {
            Ok(given)
        } else {
            Err(fault("do not rise, or are too many"))
        };
    }
    let (method, count) = asked
        .split_once(':')
        .map_or((asked, Some(usual_count)), |(method, count)| {
            (method, count.trim().parse().ok())
        });
    let count = count
        .filter(|count| (2..=MOST_CLASSES).contains(count))
        .ok_or_else(|| fault("have no usable count"))?;
    let least = sorted[0];
    let most = sorted[sorted.len() - 1];
    let mut distinct = sorted.to_vec();
    distinct.dedup();
    let starts: Vec<f64> = match folded(method).as_str() {
        "equal" | "equalsteps" | "equalinterval" => {
            let step = (most - least) / count as f64;
            let rounded = |at: f64| roundest(at - step / 50.0, at + step / 50.0);
            return Ok((1..count)
                .filter(|_| step > 0.0)
                .map(|class| rounded(least + step * class as f64))
                .collect());
        }
        "quantile" | "quantiles" | "natural" | "naturalbreaks" | "jenks"
            if distinct.len() <= count =>
        {
            distinct[1..].into()
        }
        "quantile" | "quantiles" => (1..count)
            .map(|class| sorted[(class * sorted.len() + count / 2) / count])
            .collect(),
        "natural" | "naturalbreaks" | "jenks" => natural(sorted, count),
        _ => return Err(fault("are of no known method")),
    };
    // Any break between a class's first value and the one below gives the same classes, so the roundest is taken.
    let rounded = |start: f64| {
        let place = distinct.partition_point(|&value| value < start).max(1);
        Some(roundest(distinct[place - 1], *distinct.get(place)?))
    };
    let mut breaks: Vec<f64> = starts.into_iter().filter_map(rounded).collect();
    breaks.dedup();
    Ok(breaks)
}

/// The number of the fewest digits that is above `low`, and not above `high`.
pub(super) fn roundest(low: f64, high: f64) -> f64 {
    let highest = libm::log10(high.abs().max(low.abs()).max(1e-300)).ceil() as i32;
    let multiples = (highest - 15..=highest)
        .rev()
        .flat_map(|power| [1.0, 0.5].map(|share| (power, share)));
    let rounded = multiples.map(|(power, share)| {
        let count = (high / (share * libm::pow(10.0, power.into())) + 1e-9).floor() * share;
        format!("{count}e{power}").parse().unwrap_or(high)
    });
    rounded
        .into_iter()
        .find(|&number| number > low && number <= high)
        .unwrap_or(high)
        + 0.0
}

/// The first values of the classes with the least sum of squared deviations (Fisher 1958). Exact, in O(k n²).
fn natural(sorted: &[f64], count: usize) -> Vec<f64> {
    let size = sorted.len().min(MOST_FOR_NATURAL);
    let values: Vec<f64> = (0..size)
        .map(|k| sorted[k * (sorted.len() - 1) / (size - 1)])
        .collect();
    let mut sums = vec![[0.0; 2]];
    for value in values.iter().map(|value| value - values[size / 2]) {
        sums.push([
            sums[sums.len() - 1][0] + value,
            sums[sums.len() - 1][1] + value * value,
        ]);
    }
    let spread = |from: usize, to: usize| {
        sums[to][1]
            - sums[from][1]
            - (sums[to][0] - sums[from][0]).powi(2) / (to - from).max(1) as f64
    };
    // For each number of classes and each end: the least spread, and where the last class starts.
    let mut best = vec![
        (0..=size)
            .map(|end| (spread(0, end), 0))
            .collect::<Vec<_>>(),
    ];
    for class in 1..count {
        let cheapest = |end: usize| {
            (0..=end)
                .map(|start| (best[class - 1][start].0 + spread(start, end), start))
                .min_by(|a, b| a.0.total_cmp(&b.0))
        };
        best.push((0..=size).filter_map(cheapest).collect());
    }
    let mut end = size;
    let mut starts: Vec<f64> = Vec::new();
    for class in (1..count).rev() {
        end = best[class][end].1;
        starts.extend(values.get(end));
    }
    starts.reverse();
    starts
}
