//! The values of TOML, and its rules about which table may be added to where.

use super::scalars::Datetime;
use std::borrow::Cow;
use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::mem;

/// With the limit on nesting, this bounds the depth of a value, through which `Drop` recurses.
const MOST_PARTS: usize = 32;

#[derive(Debug)]
pub enum Value<'a> {
    String(Cow<'a, str>),
    Integer(i64),
    Float(f64),
    Boolean(bool),
    Datetime(Datetime),
    Array(Vec<Value<'a>>),
    Table(Table<'a>),
    /// From `[[headers]]`. It is never empty.
    Tables(Vec<Table<'a>>),
}

#[derive(Debug, Default)]
pub struct Table<'a> {
    pub entries: BTreeMap<Cow<'a, str>, Value<'a>>,
    origin: Origin,
}

/// What made a table.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Origin {
    /// `[a.b]` makes `a` so. It can still get a header of its own.
    #[default]
    Parent,
    Header,
    /// `a.b = 1` makes `a` so.
    Dotted,
    Inline,
}

/// `a.b.c` has the parents `a` and `b`.
pub struct Key<'a> {
    parents: Vec<Cow<'a, str>>,
    name: Cow<'a, str>,
}

impl<'a> Key<'a> {
    pub fn new(first: Cow<'a, str>, mut rest: Vec<Cow<'a, str>>) -> Result<Self, String> {
        if rest.len() >= MOST_PARTS {
            return Err(format!("a key can have at most {MOST_PARTS} parts"));
        }
        let Some(name) = rest.pop() else { return Ok(Key { parents: rest, name: first }) };
        rest.insert(0, first);
        Ok(Key { parents: rest, name })
    }
}

fn taken(name: &str) -> String {
    format!("`{name}` is already defined")
}

impl<'a> Table<'a> {
    pub fn new(origin: Origin) -> Self {
        Table { entries: BTreeMap::new(), origin }
    }

    pub fn insert(&mut self, key: Key<'a>, value: Value<'a>) -> Result<(), String> {
        let mut table = self;
        for name in &key.parents {
            table = match table.entry(name) {
                Value::Table(inner) if matches!(inner.origin, Origin::Parent | Origin::Dotted) => {
                    inner
                }
                _ => return Err(taken(name)),
            };
            table.origin = Origin::Dotted;
        }
        match table.entries.entry(key.name) {
            Entry::Occupied(entry) => Err(taken(entry.key())),
            Entry::Vacant(entry) => {
                entry.insert(value);
                Ok(())
            }
        }
    }

    /// The value called `name`, which is a new table if there was none.
    fn entry(&mut self, name: &Cow<'a, str>) -> &mut Value<'a> {
        self.entries.entry(name.clone()).or_insert_with(|| Value::Table(Table::default()))
    }

    /// The table that a header means by `path`.
    fn descend(&mut self, path: &[Cow<'a, str>]) -> Result<&mut Table<'a>, String> {
        let mut table = self;
        for name in path {
            table = match table.entry(name) {
                Value::Table(inner) if inner.origin != Origin::Inline => inner,
                Value::Tables(tables) => {
                    tables.last_mut().expect("an array of tables is never empty")
                }
                _ => return Err(taken(name)),
            };
        }
        Ok(table)
    }
}

/// The table of the last header is held apart, so that each of its lines need not look it up.
#[derive(Default)]
pub struct Document<'a> {
    root: Table<'a>,
    pub current: Table<'a>,
    /// Where `current` belongs.
    path: Vec<Cow<'a, str>>,
}

impl<'a> Document<'a> {
    /// `[key]`.
    pub fn open_table(&mut self, key: Key<'a>) -> Result<(), String> {
        self.close();
        match self.root.descend(&key.parents)?.entry(&key.name) {
            Value::Table(table) if table.origin == Origin::Parent => {
                self.current = mem::take(table)
            }
            _ => return Err(taken(&key.name)),
        }
        self.open(key);
        Ok(())
    }

    /// `[[key]]`.
    pub fn open_element(&mut self, key: Key<'a>) -> Result<(), String> {
        self.close();
        let entry = self.root.descend(&key.parents)?.entries.entry(key.name.clone());
        match entry.or_insert(Value::Tables(Vec::new())) {
            Value::Tables(tables) => tables.push(Table::default()),
            _ => return Err(taken(&key.name)),
        }
        self.open(key);
        Ok(())
    }

    fn open(&mut self, key: Key<'a>) {
        self.current.origin = Origin::Header;
        self.path.clear();
        self.path.extend(key.parents.into_iter().chain([key.name]));
    }

    fn close(&mut self) {
        let place = self.root.descend(&self.path).expect("the path was checked when it was opened");
        *place = mem::take(&mut self.current);
    }

    pub fn finish(mut self) -> Table<'a> {
        self.close();
        self.root
    }
}
