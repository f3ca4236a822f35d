//! Newick as programs write it, and as they should not.

use kcenter_newick::{Names, Negative, Tree, parse};
use kcenter_tree::Forest;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed};

/// "name>parent:length" for each edge.
fn edges(text: &str) -> Vec<String> {
    let Tree {
        names,
        parents,
        lengths,
    } = parse(text, Negative::AsZero).unwrap();
    let edge = |node| {
        format!(
            "{}>{}:{}",
            names.get(node).unwrap_or(""),
            parents[node],
            lengths[node]
        )
    };
    (0..names.count() - 1).map(edge).collect()
}

fn names(text: &str) -> Names {
    parse(text, Negative::Refuse).unwrap().names
}

#[test]
fn real_files_read_as_clean_ones() {
    let clean = edges("((A:1,B:0.25):0,C:3,D:4);");
    assert_eq!(clean, ["A>2:1", "B>2:0.25", ">5:0", "C>5:3", "D>5:4"]);
    for text in [
        "\u{feff}[&R] ( ( A : 1 , B : 2.5E-1 ) 95 : 0.000 ,\r\n\tC:3, D:+4. ) root:0.0 ;\r\n[the end]\n",
        "((A[&a={1,2},b=\"it's (so); x:y\"]:[&r=1]1[&&NHX:S=x],B:.25[a [nested] one])80.5/100:0,'C':3,\"D\":4)",
        "((A:1,B:0.\n25)1.0e-2:-1e-9,C:3,D:\n4):-1;",
    ] {
        // Near the end of a text, tokens are read in another way.
        for padding in [0, 16] {
            assert_eq!(
                edges(&(text.to_owned() + &" ".repeat(padding))),
                clean,
                "{text}"
            );
        }
    }
}

#[test]
fn labels_stay_as_they_are_written() {
    let text = "('a:b;(c),[d]':1,'it''s':1,Homo sapiens :1,Côte_d'Ivoire|2009/06:1,'':1,17:1);";
    let expected = [
        "a:b;(c),[d]",
        "it's",
        "Homo sapiens",
        "Côte_d'Ivoire|2009/06",
        "",
        "17",
    ];
    assert_eq!(edges(text), expected.map(|name| format!("{name}>6:1")));
    assert_eq!(names("A;").get(0), Some("A"));
}

#[test]
fn each_flaw_is_named_with_its_place() {
    for (text, message) in [
        ("", "line 1, column 1: this is no Newick tree"),
        (
            "from,to,length\na,b,1\n",
            "line 1, column 1: this is no Newick tree",
        ),
        (
            "from;to;\na;b;\n",
            "line 1, column 1: this is no Newick tree",
        ),
        (
            "\n#nexus\nbegin trees;",
            "line 2, column 1: this is a NEXUS file",
        ),
        ("(é:1,B);", "line 1, column 7: the length of `B` is missing"),
        (
            "((A:1,B:1),C:1);",
            "line 1, column 11: the length of an unnamed node is missing",
        ),
        (
            "(A:,B:1);",
            "line 1, column 4: the length of `A` is missing",
        ),
        (
            "(A:1,\nB:-0.5);",
            "line 2, column 3: the length `-0.5` of `B` is negative",
        ),
        (
            "(A:nan,B:1);",
            "line 1, column 4: the length `nan` of `A` is not a number",
        ),
        (
            "(A:1e-400,B:1);",
            "line 1, column 4: the length `1e-400` of `A` has more than 36 digits",
        ),
        (
            "(A:1,B:1);\n(A:1,B:2);",
            "line 2, column 1: a second tree begins",
        ),
        (
            "(A:1,B:1)\n(A:1,B:2)",
            "line 2, column 1: a second tree begins",
        ),
        (
            "(A:1,(B:1,C",
            "line 1, column 12: the tree ends before each `(` is closed",
        ),
        ("(A:1,'B:1);", "line 1, column 6: this `'` is never closed"),
        ("(A:1[,B:1);", "line 1, column 5: this `[` is never closed"),
        ("(A:1,B:1));", "line 1, column 10: `)` is out of place"),
        ("(A:1 B:1);", "line 1, column 7: `:` is out of place"),
        ("(A(B:1):1);", "line 1, column 3: `(` is out of place"),
    ] {
        let padded = format!("{text}{}", " ".repeat(text.len().min(1) * 16));
        for text in [text, &padded] {
            let error = parse(text, Negative::Refuse).unwrap_err().to_string();
            assert!(error.starts_with(message), "{text}: {error}");
        }
    }
}

#[test]
fn a_support_value_is_a_name_only_where_nothing_else_is() {
    let mut names = names("(((90:1,B_b:1)90:1,(C:1,C:1)80:1)80:1,(E:1,F:1)70:1)root;");
    assert_eq!(names.describe(9), "the ancestor of E and F");
    assert_eq!(
        names.find(["90", "root", "70", "90"].into_iter()),
        Ok(vec![0, 10, 9, 0])
    );
    assert_eq!((names.get(2), names.get(9)), (None, Some("70")));
    let mut error = |name| {
        names
            .find(["E", name].into_iter())
            .map_err(|(at, error)| format!("{at}: {error}"))
            .unwrap_err()
    };
    assert_eq!(
        error("C"),
        "1: the name `C` is repeated in the tree, so it tells no node"
    );
    assert_eq!(
        error("80"),
        "1: the name `80` is repeated in the tree, so it tells no node"
    );
    assert_eq!(
        error("b b"),
        "1: the tree has no node `b b`, but it has `B_b`"
    );
    assert_eq!(error(""), "1: the tree has no node ``");
}

#[test]
fn a_depth_of_300_000_takes_no_stack() {
    let text =
        "(".repeat(300_000) + "A:1" + &",B:1):0.1000000000000000000001".repeat(300_000) + ";";
    let Tree {
        names,
        parents,
        lengths,
    } = parse(&text, Negative::Refuse).unwrap();
    assert_eq!((names.count(), names.points().count()), (600_001, 300_001));
    assert_eq!(parents[599_998], 600_000);
    assert_eq!(lengths[599_998].to_string(), "0.1000000000000000000001");
}

/// A subtree's text, and for each of its nodes in the order of their ends: label, length, and nodes below.
fn subtrees() -> impl Strategy<Value = (String, Vec<(String, u32, usize)>)> {
    let node = |(children, label, length, gap): (Vec<(String, Vec<_>)>, String, u32, &str)| {
        let (texts, nodes): (Vec<_>, Vec<_>) = children.into_iter().unzip();
        let mut nodes = nodes.concat();
        let inner = if texts.is_empty() {
            String::new()
        } else {
            format!("({})", texts.join(","))
        };
        let label = format!("n{label}");
        let text = format!(
            "{gap}{inner}{gap}'{}'{gap}:{gap}{length}e-3{gap}",
            label.replace('\'', "''")
        );
        nodes.push((label, length, nodes.len()));
        (text, nodes)
    };
    let parts = || {
        (
            "[a-é():;,'\\[\\] ]{0,4}",
            any::<u32>(),
            select(&["", " ", "\n", "[:(,';]"][..]),
        )
    };
    let leaf = parts().prop_map(move |(label, length, gap)| node((vec![], label, length, gap)));
    leaf.prop_recursive(5, 30, 4, move |inner| {
        (prop::collection::vec(inner, 1..4), parts())
            .prop_map(move |(children, (label, length, gap))| node((children, label, length, gap)))
    })
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn a_written_tree_reads_back((text, nodes) in subtrees()) {
        let Tree { names, parents, lengths } = parse(&format!("({text});"), Negative::Refuse).unwrap();
        assert_eq!(parents.len(), nodes.len() + 1);
        for (node, (label, length, _)) in nodes.iter().enumerate() {
            let parent = (node + 1..nodes.len()).find(|&later| later - nodes[later].2 <= node);
            assert_eq!(names.get(node), Some(&label[..]));
            assert_eq!(parents[node] as usize, parent.unwrap_or(nodes.len()));
            assert_eq!(Ok(lengths[node]), format!("{length}e-3").parse());
        }
    }

    #[test]
    fn a_label_without_quotes_has_any_length_and_all_other_signs(label in "[!#-&*+\\--9<-Z\\\\^-~é]{1,40}") {
        let text = format!("({label}:1,({label}:2){label}:3,the_last_of_all_leaves:4);");
        let expected = [">4:1", ">2:2", ">4:3"].map(|edge| format!("{label}{edge}"));
        if label.split('/').any(|part| part.parse::<f64>().is_err()) {
            assert_eq!(edges(&text)[..3], expected);
        }
    }

    #[test]
    fn damaged_text_gives_a_tree_or_a_place_within_it(
        (text, _) in subtrees(),
        damages in prop::collection::vec((any::<Index>(), 0..4_usize, "[():;,'\"\\[\\]\n\r 1eé-]{0,2}"), 1..4),
    ) {
        let mut text = Vec::from_iter(format!("({text});").chars());
        for (at, cut, put) in damages {
            let at = at.index(text.len() + 1);
            text.splice(at..text.len().min(at + cut), put.chars());
        }
        let text = String::from_iter(text);
        match parse(&text, Negative::Refuse) {
            Ok(Tree { names, parents, lengths }) => {
                assert_eq!(parents.len(), names.count());
                assert!(matches!(Forest::from_parents(parents, lengths), Ok(_) | Err(kcenter_tree::Error::TooManyDigits { .. })));
                assert!((0..names.count()).all(|node| !names.describe(node).is_empty()));
            }
            Err(error) => assert!(error.column <= 1 + text.split('\n').nth(error.line - 1).unwrap().chars().count()),
        }
    }
}
