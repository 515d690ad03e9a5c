//! `report`.

use crate::harness::File;

#[test]
fn the_page_is_whole_and_every_link_leads_somewhere() {
    let file = crate::parse::script();
    file.run("report --name Predictive -o page.html").ok();
    let page = std::fs::read_to_string(file.folder.join("page.html")).unwrap();
    for part in
        ["A small language with modes", "accepted as LL(1)", "FOLLOW", "a number", "LALR(1)"]
    {
        assert!(page.contains(part), "{part}");
    }
    assert_eq!(page.matches("<svg").count(), 3);
    assert!(!page.contains("<script") && !page.contains("src="));
    let targets: Vec<_> =
        page.split("href=\"").skip(1).map(|s| s.split('"').next().unwrap()).collect();
    assert!(targets.len() > 15);
    for target in targets {
        let id = target.strip_prefix('#').expect("only links within the page");
        assert_eq!(page.matches(&format!(" id=\"{id}\"")).count(), 1, "{target}");
    }
    assert_eq!(file.run("report --name Predictive").ok(), page);
}

#[test]
fn a_conflict_has_two_trees() {
    let page = File::textbook("dangling_else").run("report").ok();
    assert!(page.contains("refused as LALR(1)") && page.contains("One input has two trees"));
    assert_eq!(page.matches("<figure>").count(), 2);
    assert_eq!(page.matches("title=\"conflict\"").count(), 1);
}

#[test]
fn the_trees_show_only_where_they_part() {
    let rules = r#"file ::= "begin" e "end"; e ::= e "+" e | atom; atom ::= "x";"#;
    let page = File::grammar(&format!("grammar G; {rules}")).run("report").ok();
    let trees = page.split_once("<figure>").unwrap().1.split_once("<pre>").unwrap().0;
    assert!(!trees.contains("begin") && !trees.contains("atom"), "{trees}");
    assert_eq!((trees.matches("&quot;x&quot;").count(), trees.matches('•').count()), (6, 2));
}

#[test]
fn the_users_text_stays_text() {
    let notation = r#"/// <blink>a</blink> `<blink>`
        grammar G;
        /// <blink>
        #[label = "<blink>"] token T = r"<blink>+";
        /// ```
        /// </pre><blink>
        s ::= s "</text><blink>" s | T | "&amp;" | t!("<blink>!");
        t!(x) ::= x;"#;
    for class in ["lalr", "ll1"] {
        let page = File::grammar(notation).run(&format!("report --class {class}")).ok();
        assert!(!page.contains("<blink") && page.contains("&lt;/text&gt;&lt;blink&gt;"));
        assert!(page.contains("&amp;amp;"));
    }
}

#[test]
fn it_does_not_overwrite_the_grammar() {
    let file = File::textbook("two_cs");
    file.run("report -o ./g.rs").says(2, "would overwrite");
    file.run("report -o missing/page.html").says(1, "cannot write missing/page.html");
}
