//! A small model of a grammar, which can write itself in the notation.

/// The first rule is the start.
#[derive(Clone, Debug, Default)]
pub struct Cfg {
    /// The text of each terminal.
    pub terminals: Vec<String>,
    pub rules: Vec<Rule>,
    /// Precedence lines, loosest first: `left`, `right`, `nonassoc` or `precedence`, and terminals.
    pub levels: Vec<(&'static str, Vec<usize>)>,
}

#[derive(Clone, Debug)]
pub struct Rule {
    pub name: String,
    pub alternatives: Vec<Vec<Item>>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Item {
    Terminal(usize),
    Rule(usize),
    Group(Vec<Vec<Item>>),
    Optional(Box<Item>),
    Repeat { item: Box<Item>, at_least_one: bool, separator: Option<Separator> },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Separator {
    pub terminal: usize,
    pub trailing: bool,
}

impl Cfg {
    /// What goes inside `grammar! { … }`, for a grammar called `G`.
    pub fn notation(&self, class: &str) -> String {
        format!("grammar G: {class};\n{}", self.body())
    }

    /// The notation without a header.
    pub fn body(&self) -> String {
        let mut text = String::new();
        for (keyword, terminals) in &self.levels {
            let items: Vec<_> = terminals.iter().copied().map(Item::Terminal).collect();
            text += &format!("{keyword} {};\n", self.show_sequence(&items));
        }
        for rule in &self.rules {
            text += &format!("{} ::= {};\n", rule.name, self.show_choice(&rule.alternatives));
        }
        text
    }

    /// Terminals as the input of a parser.
    pub fn text(&self, sentence: &[usize]) -> String {
        sentence.iter().map(|&t| self.terminals[t].as_str()).collect::<Vec<_>>().join(" ")
    }

    fn show_choice(&self, alternatives: &[Vec<Item>]) -> String {
        alternatives.iter().map(|items| self.show_sequence(items)).collect::<Vec<_>>().join(" | ")
    }

    pub fn show_sequence(&self, items: &[Item]) -> String {
        if items.is_empty() {
            return "()".to_owned();
        }
        items.iter().map(|item| self.show_item(item)).collect::<Vec<_>>().join(" ")
    }

    pub fn show_item(&self, item: &Item) -> String {
        let operand = |item: &Item| match item {
            Item::Optional(_) | Item::Repeat { .. } => format!("({})", self.show_item(item)),
            _ => self.show_item(item),
        };
        match item {
            Item::Terminal(terminal) => format!("{:?}", self.terminals[*terminal]),
            Item::Rule(rule) => self.rules[*rule].name.clone(),
            Item::Group(alternatives) => format!("({})", self.show_choice(alternatives)),
            Item::Optional(item) => operand(item) + "?",
            Item::Repeat { item, at_least_one, separator } => {
                let (item, sign) = (operand(item), if *at_least_one { '+' } else { '*' });
                let Some(separator) = separator else { return format!("{item}{sign}") };
                let trailing = if separator.trailing { "?" } else { "" };
                format!("{item} {sign}{sign}{trailing} {:?}", self.terminals[separator.terminal])
            }
        }
    }

    /// The same language in plain BNF, with a new rule for each EBNF item.
    pub fn to_bnf(&self) -> Cfg {
        let mut bnf = self.clone();
        let mut next = 0;
        while next < bnf.rules.len() {
            let mut alternatives = std::mem::take(&mut bnf.rules[next].alternatives);
            for item in alternatives.iter_mut().flatten() {
                *item = bnf.symbol_for(item.clone());
            }
            bnf.rules[next].alternatives = alternatives;
            next += 1;
        }
        bnf
    }

    fn symbol_for(&mut self, item: Item) -> Item {
        let helper = Item::Rule(self.rules.len());
        let alternatives = match item {
            Item::Terminal(_) | Item::Rule(_) => return item,
            Item::Group(alternatives) => alternatives,
            Item::Optional(item) => vec![vec![*item], vec![]],
            Item::Repeat { item, at_least_one: false, separator } => {
                vec![vec![Item::Repeat { item, at_least_one: true, separator }], vec![]]
            }
            Item::Repeat { item, separator, .. } => {
                let mut separated = vec![*item.clone()];
                separated.extend(separator.map(|s| Item::Terminal(s.terminal)));
                let mut alternatives =
                    vec![vec![*item], [&separated[..], std::slice::from_ref(&helper)].concat()];
                alternatives.extend(separator.filter(|s| s.trailing).map(|_| separated));
                alternatives
            }
        };
        self.rules.push(Rule { name: format!("helper{}", self.rules.len()), alternatives });
        helper
    }

    /// For each rule, the size of its smallest parse tree, or `None` if it can never finish.
    pub fn smallest_trees(&self) -> Vec<Option<usize>> {
        self.least_costs(1)
    }

    /// For each rule, whether it can match nothing.
    pub fn nullable(&self) -> Vec<bool> {
        self.least_costs(0).into_iter().map(|cost| cost == Some(0)).collect()
    }

    fn least_costs(&self, per_rule: usize) -> Vec<Option<usize>> {
        let mut costs = vec![None; self.rules.len()];
        loop {
            let cost = |rule: &Rule| Some(per_rule + choice_cost(&rule.alternatives, &costs)?);
            let lower: Vec<_> = self.rules.iter().map(cost).collect();
            if lower == costs {
                return costs;
            }
            costs = lower;
        }
    }

    /// Whether every rule can finish and is used, and nothing optional or repeated can be empty.
    pub fn is_sound(&self) -> bool {
        let (lengths, mut sound) = (self.least_costs(0), true);
        let (mut reached, mut next) = (vec![0], 0);
        while let Some(&rule) = reached.get(next) {
            walk(&self.rules[rule].alternatives, &mut |item| match item {
                Item::Rule(inner) if !reached.contains(inner) => reached.push(*inner),
                Item::Optional(item) | Item::Repeat { item, .. } => {
                    sound &= item_cost(item, &lengths) != Some(0);
                }
                _ => {}
            });
            next += 1;
        }
        sound && reached.len() == self.rules.len() && lengths.iter().all(Option::is_some)
    }

    /// The terminals that the rules mention, in ascending order.
    pub fn used_terminals(&self) -> Vec<usize> {
        let mut used = std::collections::BTreeSet::new();
        for rule in &self.rules {
            walk(&rule.alternatives, &mut |item| match item {
                Item::Terminal(terminal)
                | Item::Repeat { separator: Some(Separator { terminal, .. }), .. } => {
                    used.insert(*terminal);
                }
                _ => {}
            });
        }
        used.into_iter().collect()
    }
}

fn walk(alternatives: &[Vec<Item>], visit: &mut dyn FnMut(&Item)) {
    for item in alternatives.iter().flatten() {
        visit(item);
        match item {
            Item::Terminal(_) | Item::Rule(_) => {}
            Item::Group(alternatives) => walk(alternatives, visit),
            Item::Optional(item) | Item::Repeat { item, .. } => walk(&[vec![*item.clone()]], visit),
        }
    }
}

fn choice_cost(alternatives: &[Vec<Item>], rules: &[Option<usize>]) -> Option<usize> {
    alternatives.iter().filter_map(|items| sequence_cost(items, rules)).min()
}

/// The least cost of matching `items`, where a terminal costs one.
pub fn sequence_cost(items: &[Item], rules: &[Option<usize>]) -> Option<usize> {
    items.iter().map(|item| item_cost(item, rules)).sum()
}

fn item_cost(item: &Item, rules: &[Option<usize>]) -> Option<usize> {
    match item {
        Item::Terminal(_) => Some(1),
        Item::Rule(rule) => rules[*rule],
        Item::Group(alternatives) => choice_cost(alternatives, rules),
        Item::Repeat { item, at_least_one: true, .. } => item_cost(item, rules),
        Item::Optional(_) | Item::Repeat { .. } => Some(0),
    }
}
