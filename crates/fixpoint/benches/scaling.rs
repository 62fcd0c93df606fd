//! How time and memory grow with the size of a setting, reading its JSON file included.
//!
//! Run it with `cargo bench -p concessions-fixpoint`. Each run is a new process, and the best of three counts.

use std::error::Error;
use std::path::Path;
use std::process::Command;
use std::time::Instant;
use std::{env, fs};

use concessions_fixpoint::model::{Curve, Goal, Options, Point, Rational, Setting, SettingBuilder};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// Each agent is paid only by the one before, so the printed algorithm needs a round for each.
fn dominoes(agents: usize) -> SettingBuilder {
    let mut builder = Setting::builder();
    for i in (0..agents).rev() {
        let mut agent = builder.agent(format!("d{i}"));
        agent.controls(format!("x{i}")).steps(format!("x{i}"), [(1, -1)]);
        if i > 0 {
            agent.steps(format!("x{}", i - 1), [(1, 1)]);
        }
    }
    builder
}

/// Towns on a ring, each with four levels of cleaning that help the six nearest. Utilities are multiples of `unit`.
fn towns(agents: usize, sloped: bool, unit: &Rational) -> Result<SettingBuilder> {
    let mut state = 1u64;
    let mut curve = |low: i64, high: i64| {
        let mut draw = || {
            state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
            low + (state >> 33) as i64 % (high - low)
        };
        let mut rises = [draw(), draw(), draw(), draw()];
        rises.sort_by(|a, b| b.cmp(a));
        let points = (1..=4).map(|x| Point::from((x, Rational::from(rises[..x].iter().sum::<i64>()) * unit)));
        if sloped { Curve::linear(points) } else { Curve::steps(points) }
    };
    let mut builder = Setting::builder();
    for i in 0..agents {
        let mut town = builder.agent(format!("t{i}"));
        town.controls_up_to(format!("clean{i}"), 4).curve(format!("clean{i}"), curve(-400, -50)?);
        for neighbour in (i + agents - 3..=i + agents + 3).map(|j| j % agents).filter(|&j| j != i) {
            town.curve(format!("clean{neighbour}"), curve(10, 100)?);
        }
    }
    Ok(builder)
}

struct Cost {
    file_bytes: f64,
    reading: f64,
    total: f64,
    /// Known only where the system has `/proc`.
    peak_bytes: f64,
}

fn measure(builder: SettingBuilder) -> Result<Cost> {
    let file = Path::new(env!("CARGO_TARGET_TMPDIR")).join("scaling.json");
    fs::write(&file, builder.build()?.to_json().split_whitespace().collect::<String>())?;
    let file_bytes = fs::metadata(&file)?.len() as f64;
    let mut best = [f64::NAN; 3];
    for _ in 0..3 {
        let output = Command::new(env::current_exe()?).arg("--solve").arg(&file).output()?;
        if !output.status.success() {
            return Err(String::from_utf8_lossy(&output.stderr).into());
        }
        for (best, figure) in best.iter_mut().zip(String::from_utf8(output.stdout)?.split_whitespace()) {
            *best = best.min(figure.parse()?);
        }
    }
    fs::remove_file(file)?;
    let [reading, total, peak_bytes] = best;
    Ok(Cost { file_bytes, reading, total, peak_bytes })
}

/// The process that is measured.
fn solve(file: &str) -> Result<()> {
    let started = Instant::now();
    let setting = Setting::from_json(&fs::read_to_string(file)?)?;
    let reading = started.elapsed().as_secs_f64();
    let answer = concessions_fixpoint::solve(&setting, &Goal::Maximal, &Options::default())?;
    let total = started.elapsed().as_secs_f64();
    assert_eq!(answer.verdict.status(), "maximal");
    let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.strip_suffix("kB")?.trim().parse().ok());
    println!("{reading} {total} {}", peak.unwrap_or(f64::NAN) * 1024.0);
    Ok(())
}

fn show(what: &str, first: f64, second: f64, unit: &str) {
    println!("{what:<52} {first:>8.3} {unit:<2} {second:>8.3} {unit:<2} {:>6.2}x", second / first);
}

fn main() -> Result<()> {
    let arguments: Vec<_> = env::args().skip(1).collect();
    match &arguments[..] {
        [flag, file] if flag == "--solve" => return solve(file),
        // `cargo test --all-targets` runs benchmarks too, without this flag.
        _ if !arguments.iter().any(|flag| flag == "--bench") => return Ok(()),
        _ => {}
    }
    let (small, large) = (measure(dominoes(100_000))?, measure(dominoes(1_000_000))?);
    show("dominoes: 100,000 and 1,000,000", small.total, large.total, "s");

    let whole = measure(towns(100_000, false, &Rational::ONE)?)?;
    show("100,000 towns with steps: file and peak memory", whole.file_bytes / 1e6, whole.peak_bytes / 1e6, "MB");
    let decimal = measure(towns(100_000, false, &"1.0000000000001".parse()?)?)?;
    show("reading them: integers and 15- to 17-digit decimals", whole.reading, decimal.reading, "s");

    let small = measure(towns(10_000, true, &Rational::ONE)?)?;
    let large = measure(towns(100_000, true, &Rational::ONE)?)?;
    show("towns with slopes: 10,000 and 100,000", small.total, large.total, "s");
    Ok(())
}
