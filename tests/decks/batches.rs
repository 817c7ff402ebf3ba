//! `gwm batch`.

use std::process::Stdio;
use std::time::Duration;

use serde_json::Value;

use crate::shell::{DEWATER_OPTIMUM, Shell, assert_holds, assert_near, dewater, example, named};

const BATCH: [&str; 3] = ["batch", "deck", "cases.csv"];

fn shell(table: impl AsRef<[u8]>) -> Shell {
    let shell = Shell::with(&dewater(&[]));
    shell.write("cases.csv", table);
    shell
}

fn each(found: &Value, field: &str) -> Vec<Value> {
    found["scenarios"].as_array().unwrap().iter().map(|row| row[field].clone()).collect()
}

#[test]
fn a_row_is_solved_as_its_settings_would_be() {
    let shell = shell("scenario,Q1,B-01,conductivity*\nbase,,,\nwet,500,51,1.1\nhalf,*0.025,,\n");
    let found = shell.json(0, &BATCH);
    let rows = &found["scenarios"];
    assert_near(&named(rows, "base")["objective"], DEWATER_OPTIMUM, 1e-9);
    let alone = shell.json(0, &["solve", "deck", "--set=Q1=500", "--set=b-01=51", "--set=conductivity*=1.1"]);
    assert_eq!(named(rows, "wet")["objective"], alone["objective"]);
    assert_near(&named(&named(rows, "half")["variables"], "Q1")["value"], 500.0, 1e-12);
    let table = shell.expect(0, &BATCH).stdout;
    let headings = "scenario,scale Q1,set Q1,set B-01,scale conductivity,status,objective,Q1,Q2,";
    assert!(table.starts_with(headings) && table.contains("\nwet,,500,51,1.1,optimal,"), "{table}");
}

#[test]
fn tables_are_read_as_spreadsheets_save_them() {
    let clean = each(&shell("name,b-01,conductivity*\nA,50.5,1.25\nB,,0.5\n").json(0, &BATCH), "objective");
    let in_utf_16: Vec<u8> = "\u{feff}Name\tB-01\tConductivity*\r\nA\t50.5\t1.25\r\nB\t\t0.5\r\n"
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    let tables: [&[u8]; 5] = [
        b"Dewatering, 2031\r\n\r\nCase;b-01 (ft);conductivity (factor);Notes\r\nA;50,5;1,25;caf\xe9\r\n;;;\r\nB;;0,5;\r\n",
        b"\xef\xbb\xbf,b-01,conductivity\n0,50.5,x1.25\n1,,*0.5",
        b"b-01,conductivity*\n(ft),(%)\n50.5,125\n,50%\n",
        b"Option,b-01 [m],conductivity*=\nfirst,15.3924,1.25\nsecond,,0.5\n",
        &in_utf_16,
    ];
    for table in tables {
        let found = each(&shell(table).json(0, &BATCH), "objective");
        assert_eq!(found.len(), 2);
        found
            .iter()
            .zip(&clean)
            .for_each(|(found, clean)| assert_near(found, clean.as_f64().unwrap(), 1e-12));
    }
    let in_litres = shell("Q1 (L/s)\n0.1\n").json(0, &BATCH);
    assert_near(&in_litres["scenarios"][0]["set"]["Q1"], 8.64 / 0.3048_f64.powi(3), 1e-12);
}

#[test]
fn a_bad_heading_is_located_before_any_work() {
    for (table, words) in [
        ("name,b-01,b-2\nA,1,2\n", ["cases.csv:1:11", "b-02"]),
        ("b-1,Q1\n51,2\n", ["cases.csv:1:1", "b-01"]),
        ("name,Q1,q1.maximum\nA,1,2\n", ["column 3", "second column"]),
        ("name,Q1 (m)\nA,1\n", ["column 2", "ft³/d"]),
        ("name,Q1\n", ["cases.csv", "a row for each scenario"]),
        ("", ["cases.csv", "a row of headings"]),
    ] {
        let shell = shell(table);
        let ran = shell.expect(1, &BATCH);
        assert_holds(&ran.stderr, &words);
        assert!(ran.stdout.is_empty() && shell.names_in(".") == ["cases.csv", "deck"]);
    }
    let shell = shell("Q1\n1\n");
    assert_holds(
        &shell.expect(1, &[&BATCH[..], &["--export", "cases.csv"]].concat()).stderr,
        &["one of the inputs"],
    );
}

#[test]
fn a_row_that_fails_is_reported_and_the_others_go_on() {
    let shell = shell("name,Q*.maximum\nword,many\nnegative,-1\ncomma,1,5\nsmall,10\nfine,\n");
    let found = shell.json(4, &BATCH);
    assert_eq!(each(&found, "status"), ["failed", "failed", "failed", "infeasible", "optimal"]);
    assert_holds(
        &shell.expect(4, &BATCH).stderr,
        &["`word`", "cases.csv, line 2", "`negative`", "no heading"],
    );
    shell.write("cases.csv", "name,Q*.maximum\nsmall,10\nfine,\n");
    shell.expect(3, &BATCH);
}

#[test]
fn exports_keep_names_as_text() {
    let shell = shell("name,b-01\n=1+1,51\n\"a, \"\"b\"\"\",52\n");
    let ran = shell.expect(0, &[&BATCH[..], &["--export", "out/r.csv", "--export", "r.xlsx"]].concat());
    assert_holds(&ran.stdout, &["2 scenarios; 2 optimal", "Exported"]);
    assert_holds(&shell.text("out/r.csv"), &["\n'=1+1,51,optimal,", "\n\"a, \"\"b\"\"\",52,optimal,"]);
    assert_holds(&shell.workbook_part("r.xlsx", "xl/sharedStrings.xml"), &["=1+1"]);
    assert!(!shell.workbook_part("r.xlsx", "xl/worksheets/sheet1.xml").contains("<f>"));
}

#[test]
fn no_digit_of_a_row_depends_on_the_other_rows_or_the_threads() {
    let transient = dewater(&[
        ("dis", "1000  1  1  SS", "1000 4 1.3 TR"),
        ("bcf", "CONSTANT  50", "CONSTANT 0.05\nCONSTANT 50"),
    ]);
    let shell = Shell::with(&transient);
    for deck in ["deck", &example("seawater")] {
        let solved = |rows: &str, threads| {
            shell.write("cases.csv", format!("*.maximum*,conductivity*\n{rows}"));
            let found = shell.json(0, &["batch", deck, "cases.csv", "--threads", threads]);
            each(&found, "variables")
        };
        let mut backwards = solved("0.9,\n1,1.02\n0.8,\n1,\n", "3");
        backwards.reverse();
        assert_eq!(solved("1,\n0.8,\n1,1.02\n0.9,\n", "1"), backwards);
    }
}

/// Two quick rows, and one that takes minutes.
const LONG: &str = "name,b-01,reliability,realizations\nfirst,51,,\nsecond,52,,\nlong,,0.9,90000\n";

/// Starts the batch, and waits until its journal has the quick rows. Gives the journal's name.
fn start_long(shell: &Shell) -> (std::process::Child, String) {
    let mut command = shell.command(&[&BATCH[..], &["--export", "results.csv"]].concat());
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    loop {
        let journal = shell.names_in(".").into_iter().find(|name| name.ends_with(".unfinished"));
        if let Some(name) = journal.filter(|name| shell.text(name).matches("}]").count() == 2) {
            return (child, name);
        }
        assert!(child.try_wait().unwrap().is_none());
        std::thread::sleep(Duration::from_millis(20));
    }
}

#[test]
fn a_killed_batch_resumes_and_takes_no_stale_row() {
    let shell = shell(LONG);
    let (mut child, journal) = start_long(&shell);
    child.kill().unwrap();
    child.wait().unwrap();
    let kept = shell.text(&journal) + "\n[\"half a li";
    let resume = |table: &str, options: &[&str]| {
        shell.write(&journal, &kept);
        shell.write("cases.csv", table);
        let found = shell.json(0, &[&BATCH[..], options].concat());
        assert!(!shell.path(&journal).exists());
        let afresh = shell.json(0, &[&BATCH[..], options].concat());
        assert!(afresh["resumed"] == 0 && afresh["scenarios"] == found["scenarios"]);
        found["resumed"].as_u64().unwrap()
    };
    let table = LONG.replace("90000", "3");
    assert_eq!(resume(&table, &[]), 2);
    assert_eq!(resume(&table.replace("52", "53"), &[]), 1);
    assert_eq!(resume(&table, &["--set", "Q1.cost=2"]), 0);
    shell.write("deck/dewater.bcf", shell.text("deck/dewater.bcf").replace("CONSTANT  50", "CONSTANT 60"));
    assert_eq!(resume(&table, &[]), 0);
}

#[cfg(unix)]
#[test]
fn an_interrupt_says_how_to_resume_and_replaces_no_export() {
    let shell = shell(LONG);
    shell.write("results.csv", "earlier");
    let (child, journal) = start_long(&shell);
    let signal = std::process::Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status();
    assert!(signal.unwrap().success());
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(4));
    assert_holds(&String::from_utf8_lossy(&output.stderr), &["stopped after 2 of 3", "resume"]);
    assert!(shell.text("results.csv") == "earlier" && shell.path(journal).exists());
}
