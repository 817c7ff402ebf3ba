//! Where the command writes, and where it must not.

use std::process::Stdio;

use crate::shell::{Shell, assert_holds, dewater, example};

#[test]
fn outputs_keep_their_base_names_and_stay_in_the_output_folder() {
    let shell = Shell::with(&dewater(&[
        ("gwm", "dewater.gwmout", "../up.out"),
        ("nam", "dewater.lst", "..\\far\\run.lst"),
    ]));
    shell.expect(0, &["solve", "deck", "--out", "new/results"]);
    assert_eq!(shell.names_in(""), ["deck", "new"]);
    assert_eq!(shell.names_in("new"), ["results"]);
    assert_eq!(shell.names_in("new/results"), ["run.lst", "up.out"]);
}

#[test]
fn a_project_cannot_name_an_output_outside_the_folder() {
    let mut project = crate::sample::opened(&dewater(&[])).project;
    project.management.files.report = Some("../escaped.out".into());
    let shell = Shell::with(&[("p.gwm.json", gwm::formats::write_project(&project))].into_iter().collect());
    assert_holds(&shell.expect(1, &["solve", "deck", "--out", "results"]).stderr, &["not a plain file name"]);
    assert_eq!(shell.names_in(""), ["deck"]);
}

#[test]
fn an_input_is_never_replaced_and_nothing_else_is_written() {
    let deck = dewater(&[("gwm", "dewater.gwmout", "dewater.hedcon")]);
    let shell = Shell::with(&deck);
    for folder in ["deck", "other/../deck"] {
        let ran = shell.expect(1, &["solve", "deck", "--out", folder]);
        assert_holds(&ran.stderr, &["dewater.hedcon", "one of the inputs"]);
        assert_holds(&ran.stdout, &["2,865,655"]);
        assert_eq!(shell.read("deck/dewater.hedcon"), deck.files["dewater.hedcon"]);
        assert_eq!(shell.names_in("deck").len(), deck.files.len());
    }
}

#[cfg(unix)]
#[test]
fn a_link_in_the_output_folder_is_replaced_and_not_followed() {
    let shell = Shell::new();
    std::fs::create_dir(shell.path("results")).unwrap();
    std::fs::write(shell.path("notes"), "mine").unwrap();
    std::os::unix::fs::symlink("../notes", shell.path("results/dewater.lst")).unwrap();
    shell.expect(0, &["solve", &example("dewater"), "--out", "results"]);
    assert_eq!(shell.read("notes"), b"mine");
    assert!(!shell.path("results/dewater.lst").is_symlink());
}

#[test]
fn a_failure_leaves_earlier_outputs_as_they_were() {
    let shell = Shell::new();
    std::fs::write(shell.path("dewater.gwmout"), "earlier").unwrap();
    std::fs::create_dir(shell.path("dewater.lst")).unwrap();
    assert_holds(&shell.expect(1, &["solve", &example("dewater")]).stderr, &["cannot write", "dewater.lst"]);
    assert_eq!(shell.read("dewater.gwmout"), b"earlier");
    assert_eq!(shell.names_in(""), ["dewater.gwmout", "dewater.lst"]);
}

#[test]
fn a_closed_pipe_is_no_failure() {
    let shell = Shell::new();
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let mut command = shell.command(&["solve", &example("dewater"), "--json"]);
    let output = command.stdout(writer).stderr(Stdio::piped()).output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
    assert!(shell.path("dewater.gwmout").is_file());
}

#[test]
fn names_cannot_drive_the_terminal() {
    let shell = Shell::with(&dewater(&[("hedcon", "b-01", "\x1b[2J")]));
    let output = shell.command(&["solve", "deck"]).output().unwrap();
    let printed = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    assert!(printed.contains("[2J") && !printed.contains('\x1b'), "{printed:?}");
}

#[test]
fn a_folder_that_cannot_be_written_is_refused_before_the_work() {
    let shell = Shell::new();
    std::fs::write(shell.path("notes"), "mine").unwrap();
    for command in ["solve", "simulate"] {
        let ran = shell.expect(1, &[command, &example("dewater"), "--out", "notes/results"]);
        assert_holds(&ran.stderr, &["cannot write in notes/results: notes is not a folder"]);
        assert_eq!(ran.stdout, "");
    }
}

#[cfg(unix)]
#[test]
fn what_an_interrupted_run_staged_is_removed_unless_a_run_is_still_writing() {
    let shell = Shell::new();
    for name in [".gwm-a1B2c3", ".gwm-my-notes"] {
        std::fs::write(shell.path(name), "").unwrap();
    }
    let other_run = std::fs::File::open(shell.path("")).unwrap();
    other_run.lock_shared().unwrap();
    shell.expect(0, &["simulate", &example("dewater")]);
    assert_eq!(shell.names_in(""), [".gwm-a1B2c3", ".gwm-my-notes", "dewater.lst"]);
    other_run.unlock().unwrap();
    shell.expect(0, &["simulate", &example("dewater")]);
    assert_eq!(shell.names_in(""), [".gwm-my-notes", "dewater.lst"]);
}
