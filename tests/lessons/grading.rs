use gwm::formats::{Bundle, zip};
use gwm::lessons::{Answer, HandIn};
use gwm::manage::Session;

use crate::shell::Shell;
use crate::{HOMEWORK, sheet};

/// `student`'s file, with the answers that are right for `helper`.
fn hand_in(lesson: &str, student: &str, helper: &str, day: u8) -> String {
    let (helpers, session) = (sheet(lesson, helper), &mut Session::default());
    let answers = (0..5).map(|step| (step, helpers.model_answer(step, session).unwrap().unwrap()));
    let answers = answers.chain([(5, Answer::Typed("=SUM(A1), \"so\"\nthere".into()))]).collect();
    HandIn::new(&sheet(lesson, student), student, answers, format!("2027-01-{day:02}T10:00:00.000Z")).write()
}

/// The rows by file, with the headings first, and what was said of the files.
fn graded(files: &[(&str, Vec<u8>)]) -> (Vec<Vec<String>>, String) {
    let shell = Shell::new();
    std::fs::create_dir_all(shell.path("class/late")).unwrap();
    std::fs::write(shell.path("class/homework.toml"), HOMEWORK.replace('\n', "\r\n")).unwrap();
    files.iter().for_each(|(name, bytes)| std::fs::write(shell.path("class").join(name), bytes).unwrap());
    let ran = shell.expect(0, &["lesson", "grade", "class/homework.toml", "class"]);
    let mut reader = csv::ReaderBuilder::new().has_headers(false).from_reader(ran.stdout.as_bytes());
    let mut rows: Vec<Vec<String>> = reader.deserialize().map(Result::unwrap).collect();
    rows[1..].sort_by_key(|row| row[1].clone());
    (rows, ran.stderr)
}

#[test]
fn a_class_is_marked_and_what_cannot_be_is_named() {
    let ada = hand_in(HOMEWORK, "Ada", "Ada", 9);
    let zipped = zip(&[("cy.hand-in.json", hand_in(HOMEWORK, "Cy", "Cy", 9).as_str())]
        .into_iter()
        .collect::<Bundle>())
    .unwrap();
    let (rows, said) = graded(&[
        ("a.hand-in.json", format!("\u{feff}{}", ada.replace('\n', "\r\n")).into()),
        ("b.hand-in.json", hand_in(HOMEWORK, "=Bo", "Ada", 9).into()),
        ("c.zip", zipped),
        ("d.hand-in.json", ada[..ada.len() / 2].into()),
        ("e.hand-in.json", hand_in(&HOMEWORK.replace("wet-site", "dry-site"), "Eve", "Eve", 9).into()),
        ("f.pdf", vec![0xff, 0, 1]),
        ("late/g.txt", hand_in(HOMEWORK, " ADA", "Bo", 8).into()),
    ]);
    assert_eq!(rows[0][..7], ["Student", "File", "Status", "Total", "Out of", "Step 1", "Step 2"]);
    assert_eq!(rows[1][..11], ["Ada", "a.hand-in.json", "marked", "6", "9", "2", "1", "1", "1", "1", ""]);
    assert_eq!(rows[1][16..], ["'=SUM(A1), \"so\"\nthere", "step 6 is yours to mark"]);
    assert_eq!([&rows[2][0], &rows[2][5], &rows[2][6]], ["'=Bo", "0", "1"]);
    assert_eq!(rows[3][1..4], ["c.zip/cy.hand-in.json", "marked", "6"]);
    let others: Vec<_> = rows[4..].iter().map(|row| [row[2].as_str(), &row[3], &row[17]]).collect();
    assert_eq!(
        others,
        [
            ["damaged", "", "it is empty or cut short"],
            ["foreign", "", "it is for another assignment, \"A wet site\""],
            ["foreign", "", "it is not a hand-in"],
            ["repeated", "", "a.hand-in.json is marked in its place"],
        ]
    );
    assert!(
        ["d.hand-in.json", "e.hand-in.json", "f.pdf", "late/g.txt"].iter().all(|name| said.contains(name)),
        "{said}"
    );
}

#[test]
fn marks_come_from_the_name_and_the_answers_alone() {
    let mut copied: serde_json::Value = serde_json::from_str(&hand_in(HOMEWORK, "Ada", "Ada", 9)).unwrap();
    (copied["student"], copied["total"]) = ("Bo".into(), 9.into());
    let older = hand_in(&HOMEWORK.replace("so few", "few"), "Cy", "Cy", 9);
    let (rows, _) = graded(&[("bo.json", copied.to_string().into()), ("cy.json", older.into())]);
    assert_eq!(rows[1][5], "0");
    assert!(rows[1][17].contains("changed after it was saved") && rows[1][17].contains("other numbers"));
    assert!(rows[2][3] == "6" && rows[2][17].contains("another edition"));
}

#[test]
fn a_hand_in_of_version_1_is_marked_as_it_was() {
    let (rows, _) = graded(&[("ada.hand-in.json", include_bytes!("ada.hand-in.json").into())]);
    assert_eq!([&rows[1][3], &rows[1][17]], ["6", "step 6 is yours to mark"]);
}

#[test]
fn no_damage_to_a_hand_in_stops_the_marking() {
    let whole = hand_in(HOMEWORK, "Ada", "Ada", 9).into_bytes();
    let damaged = (0..whole.len()).step_by(7).map(|place| {
        let mut bytes = whole.clone();
        bytes[place] = b"9-\"e\xff"[place % 5];
        // Each under its own name, so that none is set aside as repeated.
        (
            format!("{place}.hand-in.json"),
            String::from_utf8_lossy(&bytes).replace("Ada", &format!("A{place}")).into_bytes(),
        )
    });
    let files: Vec<_> = damaged.collect();
    let grades = gwm::lessons::grade(&sheet(HOMEWORK, "").lesson, &files, &mut Session::default()).unwrap();
    assert_eq!(grades.rows.len(), files.len());
    assert!(grades.rows.iter().all(|row| !row.notes.is_empty() && row.total() <= Some(6.0)));
}
