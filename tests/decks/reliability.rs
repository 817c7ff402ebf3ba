//! `--ensemble`, `--reliability`, `--test` and `--curve`, and what the report, the memo and the workbook say of them.

use serde_json::json;

use crate::shell::{DEWATER_OPTIMUM, Shell, assert_holds, assert_near, dewater_in_halves, example, named};

/// A plan holds wherever conductivity is no higher than it was made for. The last one cannot be simulated.
const TABLE: &str =
    "real_name,west,east\nlow,0.4,0.4\n<b>mid,0.45,0.45\n=high,0.6,0.6\nhighest,0.75,0.75\nsealed,0,0\n";

fn shell() -> Shell {
    let shell = Shell::with(&dewater_in_halves());
    shell.write("prior.csv", TABLE);
    shell
}

fn solve<'a>(options: &[&'a str]) -> Vec<&'a str> {
    [&["solve", "deck", "--ensemble", "prior.csv"], options].concat()
}

#[test]
fn the_json_names_the_realizations_that_bind_and_fail() {
    let found = shell().json(0, &solve(&["--reliability", "60%"]));
    assert_near(&found["objective"], 1.2 * DEWATER_OPTIMUM, 1e-9);
    assert_eq!([&found["reliability"], &named(&found["constraints"], "b-01")["reliability"]], [0.6, 0.6]);
    let ensemble = &found["ensemble"];
    assert_eq!([&ensemble["source"], &ensemble["table"]], ["table", "prior.csv"]);
    assert_eq!(
        ensemble["binding"],
        json!([{"name": "=high", "constraints": ["b-01", "b-03", "b-06", "b-10"]}])
    );
    assert_eq!(ensemble["not_holding"], json!(["highest", "sealed"]));
    assert!(named(&ensemble["failed"], "sealed")["cause"].is_string() && ensemble["fresh"].is_null());
    assert_eq!(ensemble["influences"][0]["raises"], true);
}

#[test]
fn a_table_alone_asks_for_every_realization() {
    let shell = shell();
    let found = shell.json(4, &solve(&[]));
    assert!(found["reliability"].is_null() && found["ensemble"]["asked"] == 1.0);
    assert_holds(found["message"].as_str().unwrap(), &["sealed"]);
    shell.write("prior.csv", TABLE.replace("sealed,0,0\n", ""));
    assert_near(&shell.json(0, &solve(&[]))["objective"], 1.5 * DEWATER_OPTIMUM, 1e-9);
}

#[test]
fn a_test_keeps_the_plain_optimum_and_a_curve_prices_each_reliability() {
    let found = shell().json(0, &solve(&["--test", "--curve", "0.2,80%,1"]));
    assert_near(&found["objective"], DEWATER_OPTIMUM, 1e-9);
    assert!(found["reliability"] == 0.4 && found["ensemble"]["asked"].is_null());
    assert_near(&found["curve"][0]["objective"], 0.8 * DEWATER_OPTIMUM, 1e-9);
    assert_near(&found["curve"][1]["objective"], 1.5 * DEWATER_OPTIMUM, 1e-9);
    assert!(found["curve"][2]["objective"].is_null());
}

#[test]
fn without_a_table_the_usual_ranges_are_used_and_named() {
    let (shell, deck) = (Shell::new(), example("dewater"));
    let arguments = ["solve", &deck, "--reliability", "0.8", "--set", "realizations=10"];
    let summary = shell.expect(0, &arguments).stdout;
    assert_holds(&summary, &["in 8 of 10 realizations (80%)", "fresh realizations", "usual ranges"]);
    let ensemble = &shell.json(0, &arguments)["ensemble"];
    let [low, share, high] = ["/fresh/interval/0", "/fresh/reliability", "/fresh/interval/1"]
        .map(|path| ensemble.pointer(path).unwrap().as_f64().unwrap());
    assert!(ensemble["source"] == "usual_ranges" && low <= share && share <= high && low < high);
    assert!(shell.json(0, &["solve", &deck]).get("reliability").is_none());
}

#[test]
fn the_report_the_memo_and_the_workbook_say_how_sure_the_plan_is() {
    let shell = shell();
    shell.expect(0, &solve(&["--reliability", "0.6", "--export", "memo.html", "--export", "book.xlsx"]));
    let verdict = "in 3 of 5 realizations (60%)";
    assert_holds(&shell.text("dewater.gwmout"), &[verdict, "=high      BINDS    b-01", "sealed     FAILED"]);
    let memo = shell.text("memo.html");
    assert_holds(
        &memo,
        &[verdict, "prior.csv", "From 0 to 0.75", "What matters most", ">=high<", ">sealed<"],
    );
    assert!(!memo.contains("confirms that all") && !memo.contains("or allows for the uncertainty"));
    assert_holds(&shell.workbook_part("book.xlsx", "xl/workbook.xml"), &["Chances", "Realization results"]);
    assert_holds(
        &shell.workbook_part("book.xlsx", "xl/sharedStrings.xml"),
        &["=high", "&lt;b&gt;mid", "WEST"],
    );
    let inputs = shell.workbook_part("book.xlsx", "xl/worksheets/sheet10.xml");
    assert!(inputs.contains("<v>0.45</v>") && !inputs.contains("<f>"));

    shell.expect(0, &solve(&["--reliability", "0.4", "--export", "memo.html"]));
    assert_holds(&shell.text("memo.html"), &["&lt;b&gt;mid"]);
}

#[test]
fn a_project_that_has_realizations_gets_its_plan_tested_for_the_memo() {
    let shell = shell();
    let mut project = gwm::Project::from_files(dewater_in_halves().files).unwrap();
    project.set_ensemble("prior.csv", TABLE.as_bytes()).unwrap();
    shell.write("site.gwm.json", project.to_json());
    assert!(shell.json(0, &["solve", "site.gwm.json"]).get("reliability").is_none());
    shell.expect(0, &["solve", "site.gwm.json", "--export", "memo.html"]);
    assert_holds(&shell.text("memo.html"), &["verdict doubtful", "in 2 of 5 realizations (40%)."]);
}

#[test]
fn a_project_file_keeps_the_table_and_the_reliability() {
    let shell = shell();
    shell.expect(0, &["convert", "deck", "site.gwm.json", "--ensemble", "prior.csv", "--reliability", "0.6"]);
    assert_near(&shell.json(0, &["solve", "site.gwm.json"])["objective"], 1.2 * DEWATER_OPTIMUM, 1e-9);
    let scaled = shell.json(0, &["solve", "site.gwm.json", "--set", "conductivity*=2", "--set", "west=9"]);
    assert_near(&scaled["objective"], 2.4 * DEWATER_OPTIMUM, 1e-9);
    assert_holds(&scaled["warnings"].to_string(), &["prior.csv gives WEST in every realization"]);
    assert_holds(
        &shell.expect(0, &["tradeoff", "site.gwm.json", "b-01"]).stderr,
        &["without the reliability"],
    );
}

#[test]
fn a_time_limit_stops_the_realizations() {
    let shell = shell();
    let found = shell.json(4, &solve(&["--reliability", "0.6", "--time-limit", "1e-9", "--curve", "0.2"]));
    assert_holds(found["message"].as_str().unwrap(), &["time limit"]);
    assert_holds(&found["warnings"].to_string(), &["curve of reliability was not traced"]);
}

#[test]
fn bad_tables_and_shares_are_refused_before_any_work() {
    let shell = shell();
    for share in ["0", "90", "-1", "nan", "most"] {
        assert_holds(&shell.expect(2, &solve(&["--reliability", share])).stderr, &["0.9 or 90%"]);
    }
    shell.write("prior.csv", "real_name,west,north\n0,1,1\n");
    assert_holds(&shell.expect(1, &solve(&[])).stderr, &["prior.csv:1", "north"]);
    assert_holds(
        &shell.expect(1, &["solve", "deck", "--ensemble", "lost.csv"]).stderr,
        &["cannot read lost.csv"],
    );
    assert_eq!(shell.names_in("."), ["deck", "prior.csv"]);
}
