//! From rows to a setting. Rows may come in any order, so they are gathered first and then grouped into curves.

use super::header::{COLUMNS, Column, Header, Row};
use super::name::{from_cell, lookalikes, unquoted};
use super::number;
use crate::names::Names;
use crate::{Curve, DecimalMark, NumberError, Point, Rational, ReadError, ReadOptions, Setting, UnknownName};

pub(in crate::format) fn read(text: &str, options: &ReadOptions) -> Result<Setting, ReadError> {
    let header = Header::find(text)
        .ok_or_else(|| ReadError::new("no line near the top is a header with agent, variable, amount and utility"))?;
    header.check(options)?;
    let mark = options.decimal.map_or_else(|| number::decimal_mark(&header), Ok)?;
    let mut sheet = Sheet::default();
    header.rows(|row| {
        sheet.add(row, mark, &header).map_err(|cause| {
            let (agent, variable) = (from_cell(row.cell(Column::Agent)), from_cell(row.cell(Column::Variable)));
            header.error(row.offset, cause).about(agent.as_deref(), variable.as_deref())
        })
    })?;
    if sheet.entries.is_empty() {
        return Err(ReadError::new("there are no rows below the header"));
    }
    let owners = sheet.owners(&header, options)?;
    sheet.refuse_slips(&header, &owners)?;
    sheet.build(&header, &owners)
}

/// Things that rows name, numbered as they first appear.
#[derive(Default)]
struct Named {
    names: Names,
    /// Where each first appears, and whether it has a row at amount 0.
    mentions: Vec<(usize, bool)>,
}

impl Named {
    fn mention(&mut self, name: &str, offset: usize, at_zero: bool) -> usize {
        let index = self.names.intern(name);
        if index == self.mentions.len() {
            self.mentions.push((offset, false));
        }
        self.mentions[index].1 |= at_zero;
        index
    }

    fn all(&self) -> impl Iterator<Item = &str> {
        (0..self.names.len()).map(|index| self.names.get(index))
    }
}

struct Entry {
    agent: usize,
    variable: usize,
    point: Point,
    linear: bool,
    offset: usize,
}

/// A value that any of a variable's rows may give, with the place of the first that does.
type Stated<T> = Option<(T, usize)>;

#[derive(Default)]
struct Sheet {
    agents: Named,
    variables: Named,
    stated: Vec<(Stated<String>, Stated<Rational>)>,
    entries: Vec<Entry>,
    currency: Stated<char>,
}

/// Records `value`, or gives the place of another that was stated before.
fn state<T: PartialEq>(stated: &mut Stated<T>, value: Option<T>, offset: usize) -> Result<(), usize> {
    match (&*stated, value) {
        (Some((first, place)), Some(value)) if *first != value => return Err(*place),
        (None, Some(value)) => *stated = Some((value, offset)),
        _ => {}
    }
    Ok(())
}

fn number_in(row: &Row, column: Column, mark: DecimalMark) -> Result<Option<Rational>, String> {
    let (cell, title) = (unquoted(row.cell(column)), COLUMNS[column as usize]);
    let other = if mark == DecimalMark::Point { DecimalMark::Comma } else { DecimalMark::Point };
    (!cell.is_empty()).then(|| number::parse(cell, mark)).transpose().map_err(|error| match error {
        NumberError::Malformed(_) if number::parse(cell, other).is_ok() => {
            format!("the {title} {cell} does not have the decimal mark that --decimal names")
        }
        _ => format!("in the column \"{title}\", {error}"),
    })
}

impl Sheet {
    fn add(&mut self, row: &Row, mark: DecimalMark, header: &Header) -> Result<(), String> {
        let empty = |column: Column| {
            let title = COLUMNS[column as usize];
            format!("the {title} is empty: fill it in, or remove the row if it is a total or a remark")
        };
        let name = |column| from_cell(row.cell(column)).ok_or_else(|| empty(column));
        let number = |column| number_in(row, column, mark)?.ok_or_else(|| empty(column));
        let (agent, variable) = (name(Column::Agent)?, name(Column::Variable)?);
        let point = Point { x: number(Column::Amount)?, utility: number(Column::Utility)? };
        let linear = match unquoted(row.cell(Column::Shape)).to_lowercase().as_str() {
            "" | "steps" | "step" => false,
            "linear" => true,
            other => return Err(format!("the shape is \"{other}\", but must be steps or linear")),
        };
        let max = number_in(row, Column::Max, mark)?;
        let offset = row.offset;
        let agent = self.agents.mention(&agent, offset, point.x.is_zero());
        let variable = self.variables.mention(&variable, offset, point.x.is_zero());
        self.stated.resize_with(self.variables.names.len(), Default::default);
        let differs = |what, place| format!("the {what} differs from that on line {}", header.line(place));
        let owner = from_cell(row.cell(Column::Owner)).map(String::from);
        state(&mut self.stated[variable].0, owner, offset).map_err(|place| differs("variable's owner", place))?;
        state(&mut self.stated[variable].1, max, offset).map_err(|place| differs("variable's max", place))?;
        let currency = number::currency(row.cell(Column::Utility));
        state(&mut self.currency, currency, offset).map_err(|place| differs("utility's currency", place))?;
        self.entries.push(Entry { agent, variable, point, linear, offset });
        Ok(())
    }

    /// The owner of each variable. An owner with no rows becomes an agent.
    fn owners(&mut self, header: &Header, options: &ReadOptions) -> Result<Vec<usize>, ReadError> {
        let mut owners = Vec::new();
        for (variable, (owner, _)) in self.stated.iter().enumerate() {
            let name = self.variables.names.get(variable);
            owners.push(match owner {
                Some((owner, offset)) => self.agents.names.find(owner).unwrap_or_else(|| {
                    options.note(format_args!("the owner \"{owner}\" has no rows, so it is indifferent to everything"));
                    self.agents.mention(owner, *offset, false)
                }),
                None => self.agents.names.find(name).ok_or_else(|| {
                    let unknown = UnknownName::new("agent", name, self.agents.all());
                    let cause = format!("no \"owner\" column gives this variable an owner, and {unknown}");
                    header.error(self.variables.mentions[variable].0, cause).about(None, Some(name))
                })?,
            });
        }
        Ok(owners)
    }

    /// Nothing declares the names in CSV, so a slip in one would silently make another agent or variable.
    fn refuse_slips(&self, header: &Header, owners: &[usize]) -> Result<(), ReadError> {
        let mut owns = vec![false; self.agents.names.len()];
        owners.iter().for_each(|&owner| owns[owner] = true);
        let refuse = |named: &Named, kind, distinct: &dyn Fn(usize, usize) -> bool| {
            let slip = |&(a, b): &(usize, usize)| !(distinct(a, b) || named.mentions[a].1 && named.mentions[b].1);
            let Some((a, b)) = lookalikes(named.all()).into_iter().find(slip) else { return Ok(()) };
            let (first, second, line) = (named.names.get(a), named.names.get(b), header.line(named.mentions[a].0));
            let cause = format!(
                "the {kind} \"{second}\" is nearly \"{first}\" of line {line}: spell them alike or, if they are two, \
                 give each a row with amount 0 and utility 0"
            );
            Err(header.error(named.mentions[b].0, cause))
        };
        refuse(&self.agents, "agent", &|a, b| owns[a] && owns[b])?;
        refuse(&self.variables, "variable", &|a, b| owners[a] != owners[b])
    }

    fn build(mut self, header: &Header, owners: &[usize]) -> Result<Setting, ReadError> {
        let mut builder = Setting::builder();
        let agents: Vec<_> = self.agents.all().map(|name| builder.agent(name).id()).collect();
        for ((name, &owner), (_, max)) in self.variables.all().zip(owners).zip(&self.stated) {
            builder.resume(agents[owner]).controls_with(name, max.as_ref().map(|(max, _)| max.clone()));
        }
        self.entries.sort_by(|a, b| (a.agent, a.variable, &a.point.x).cmp(&(b.agent, b.variable, &b.point.x)));
        for entries in self.entries.chunk_by(|a, b| (a.agent, a.variable) == (b.agent, b.variable)) {
            let first = &entries[0];
            let (agent, variable) = (self.agents.names.get(first.agent), self.variables.names.get(first.variable));
            let error = |entry: &Entry, cause| header.error(entry.offset, cause).about(Some(agent), Some(variable));
            if let Some(entry) = entries.iter().find(|entry| entry.linear != first.linear) {
                let line = header.line(first.offset);
                return Err(error(entry, format!("the curve's shape differs from that on line {line}")));
            }
            if let Some([a, b]) = entries.windows(2).find(|two| two[0].point.x == two[1].point.x) {
                return Err(error(b, format!("the amount {} is also on line {}", a.point.x, header.line(a.offset))));
            }
            let points = entries.iter().map(|entry| entry.point.clone());
            let curve = if first.linear { Curve::linear(points) } else { Curve::steps(points) };
            let curve = curve.map_err(|cause| error(first, cause.to_string()))?;
            // A lone step at 0 only declares its agent and variable.
            if first.linear || !curve.points().is_empty() {
                builder.resume(agents[first.agent]).curve(variable, curve);
            }
        }
        // Only a negative max is left to go wrong.
        builder.build().map_err(|mistake| {
            let stated = self.variables.names.find(mistake.variable()).and_then(|v| self.stated[v].1.as_ref());
            header.error(stated.map_or(0, |(_, offset)| *offset), &mistake.cause).about(None, Some(mistake.variable()))
        })
    }
}
