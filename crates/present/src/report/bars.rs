//! Bars, as small SVG pictures. Places are worked out exactly and only then made floats, so any magnitude draws.

use concessions::Rational;

use super::html::Escaped;

/// The background of a bar that shows a share of a range.
pub const TRACK: &str = r#"<rect class="track" width="100%" y="3" height="10"/>"#;

/// A range of values that holds 0, laid over the width of a picture.
pub struct Scale {
    low: Rational,
    high: Rational,
}

impl Scale {
    /// The least scale that holds `values`.
    pub fn over<'a>(values: impl IntoIterator<Item = &'a Rational>) -> Self {
        let zero = &Rational::ZERO;
        let (low, high) = values.into_iter().fold((zero, zero), |(low, high), value| (low.min(value), high.max(value)));
        Self { low: low.clone(), high: if low == high { Rational::ONE } else { high.clone() } }
    }

    /// Where `value` lies, in percent.
    pub fn place(&self, value: &Rational) -> f64 {
        100.0 * ((value - &self.low) / (&self.high - &self.low)).to_f64()
    }

    /// A bar from 0 to `value`.
    pub fn bar(&self, class: &str, value: &Rational) -> String {
        self.span(class, &Rational::ZERO, value)
    }

    /// The picture for a row that has one `value`, whose sign gives the colour.
    pub fn signed(&self, value: &Rational) -> String {
        row(&[&self.bar(if value.is_negative() { "cost" } else { "gain" }, value), &self.axis()])
    }

    /// Two bars: both from 0 if they point opposite ways, and otherwise end to end.
    pub fn stacked(&self, [(first, a), (second, b)]: [(&str, &Rational); 2]) -> String {
        let start = if a.signum() == b.signum() { a } else { &Rational::ZERO };
        self.bar(first, a) + &self.span(second, start, &(start + b))
    }

    /// A bar between two values.
    pub fn span(&self, class: &str, from: &Rational, to: &Rational) -> String {
        let (from, to) = (self.place(from), self.place(to));
        format!(
            r#"<rect class="{class}" x="{:.2}%" width="{:.2}%" y="3" height="10"/>"#,
            from.min(to),
            (to - from).abs()
        )
    }

    /// A tick at `value`.
    pub fn mark(&self, value: &Rational) -> String {
        self.line("mark", value)
    }

    /// A line at 0.
    pub fn axis(&self) -> String {
        self.line("axis", &Rational::ZERO)
    }

    fn line(&self, class: &str, value: &Rational) -> String {
        format!(r#"<line class="{class}" x1="{0:.2}%" x2="{0:.2}%" y2="16"/>"#, self.place(value))
    }
}

/// The picture for one row of a table. The row's figures say the same, so screen readers skip it.
pub fn row(shapes: &[&str]) -> String {
    format!(r#"<svg class="row" aria-hidden="true">{}</svg>"#, shapes.concat())
}

/// A swatch and a label for each class of shape.
pub fn legend(entries: &[(&str, &str)]) -> String {
    entries
        .iter()
        .map(|(class, label)| format!(r#"<span class="key"><i class="{class}"></i>{label}</span> "#))
        .collect()
}

/// The outline of many `heights`, in percent, sorted. `top` labels the full height.
pub fn profile(mut heights: Vec<f64>, top: &str, caption: &str) -> String {
    const COLUMNS: usize = 400;
    heights.sort_by(|a, b| b.total_cmp(a));
    let steps: String = (0..COLUMNS)
        .map(|column| format!("V{:.1}H{}", 100.0 - heights[column * heights.len() / COLUMNS], column + 1))
        .collect();
    format!(
        r#"<figure><span>{}</span><svg viewBox="0 0 {COLUMNS} 100" preserveAspectRatio="none" aria-hidden="true"><path class="gain" d="M0 100{steps}V100Z"/></svg><figcaption>{}</figcaption></figure>"#,
        Escaped(top),
        Escaped(caption)
    )
}
