//! The range tables against the figures published with USGS Open-File Report 2005-1072.
//!
//! A row is the name, the slack or reduced cost, the given figure, and then each end with what enters and leaves.

use gwm::manage::ResponseMethod;
use gwm::reports::report;

use crate::{assert_lines, example, solve_by};

const DEWATER: &str = "
    b-01 0 50 49.477 b-03 Q2 53.228 b-01 b-04
    b-02 2.0745 50 47.926 b-01 b-02 inf
    b-03 0 50 43.065 b-01 Q1 50.317 b-03 Q2
    b-04 2.0528 50 47.947 b-01 b-04 inf
    b-05 1.1167 50 48.883 Q3 b-05 inf
    b-06 0 50 47.939 b-03 Q2 52.635 b-06 Q4
    b-07 2.6182 50 47.382 Q3 b-07 inf
    b-08 1.8584 50 48.142 Q6 b-08 inf
    b-09 1.0158 50 48.984 b-10 b-09 inf
    b-10 0 50 47.205 b-03 Q2 50.85 b-10 b-09
    Q1 0 1000 913.68 b-01 Q2 1066.9 Q3 Q2
    Q2 0 1000 868.11 b-03 Q1 1043.8 Q3 Q2
    Q3 15.77 1000 984.23 Q3 Q2 inf
    Q4 0 1000 893.12 b-06 Q2 1047.1 Q3 Q2
    Q5 44.085 1000 955.92 Q5 Q2 inf
    Q6 74.018 1000 925.98 Q6 Q2 inf
    Q7 0 1000 673.87 b-10 Q2 1128.6 Q6 Q2";

const SEAWATER: &str = "
    m-01 2.0505 5 2.9495 gd-06 m-01 inf
    m-02 1.8023 5 3.1977 gd-18 m-02 inf
    m-03 1.9355 5 3.0645 gd-20 m-03 inf
    hd-01 0.027897 0.05 -inf 0.077897 gd-06 hd-01
    hd-02 0.027802 0.05 -inf 0.077802 gd-06 hd-02
    hd-03 0.027653 0.05 -inf 0.077653 gd-06 hd-03
    hd-04 0.027658 0.05 -inf 0.077658 gd-08 hd-04
    hd-05 0.027706 0.05 -inf 0.077706 gd-20 hd-05
    hd-06 0.029156 0.05 -inf 0.079156 gd-20 hd-06
    hd-07 0.027665 0.05 -inf 0.077665 gd-14 hd-07
    hd-08 0.028304 0.05 -inf 0.078304 gd-18 hd-08
    hd-09 0.027656 0.05 -inf 0.077656 gd-18 hd-09
    hd-10 0.027652 0.05 -inf 0.077652 gd-20 hd-10
    gd-01 0.051911 1.5 -inf 1.5519 gd-06 gd-01
    gd-02 0.0088922 1.5 -inf 1.5089 gd-06 gd-02
    gd-03 0.048431 1.5 -inf 1.5484 gd-06 gd-03
    gd-04 0.005438 1.5 -inf 1.5054 gd-06 gd-04
    gd-05 0.04295 1.5 -inf 1.5429 gd-06 gd-05
    gd-06 0 1.5 1.4962 gd-06 gd-04 1.51 gd-18 I1
    gd-07 0.043288 1.5 -inf 1.5433 gd-08 gd-07
    gd-08 0 1.5 1.4935 gd-20 gd-10 1.5133 gd-06 gd-04
    gd-09 0.044562 1.5 -inf 1.5446 gd-20 gd-09
    gd-10 0.0016375 1.5 -inf 1.5016 gd-20 gd-10
    gd-11 0.099181 1.5 -inf 1.5992 gd-20 gd-11
    gd-12 0.052901 1.5 -inf 1.5529 gd-20 gd-12
    gd-13 0.042891 1.5 -inf 1.5429 gd-14 gd-13
    gd-14 0 1.5 1.4984 gd-20 gd-10 1.5301 gd-18 I1
    gd-15 0.067484 1.5 -inf 1.5675 gd-18 gd-15
    gd-16 0.022754 1.5 -inf 1.5228 gd-18 gd-16
    gd-17 0.042935 1.5 -inf 1.5429 gd-18 gd-17
    gd-18 0 1.5 1.4935 gd-18 gd-16 1.5015 gd-20 gd-10
    gd-19 0.042954 1.5 -inf 1.543 gd-20 gd-19
    gd-20 0 1.5 1.4975 gd-20 gd-10 1.5094 gd-18 gd-16
    rech-a 14088 0 -inf 14088 none
    W1 0.0031892 1 0.99681 W1 W5 inf
    W2 0 1 0.99801 gd-18 gd-10 1.002 W1 W5
    W3 -0.0034953 1 inf 1.0035 W3 W2
    W4 -0.0035766 1 inf 1.0036 W4 W5
    W5 0 1 0.99466 W1 W5 1.0018 gd-18 gd-10
    I1 0 -1 -1.9137 gd-06 I1 -0.94052 gd-18 gd-10
    I2 0 -1 -1.0083 gd-18 gd-10 -0.78592 W3 W2
    I3 0 -1 -1.1114 gd-20 gd-16 -0.99345 gd-18 gd-10";

/// The words of the report's two tables, spelled as above.
fn table_words(report: &str) -> Vec<String> {
    let tables = &report[report.find("Constraint Ranges").unwrap()..report.find("Final Flow").unwrap()];
    let lines = tables.lines().filter(|line| ["E+", "E-", "Infinity"].iter().any(|mark| line.contains(mark)));
    let text = lines.collect::<Vec<_>>().join(" ").replace("Infinity", "inf");
    let text = text.replace("----- No Change -----", "").replace("-- Degenerate Basis -", "none");
    text.split_whitespace().map(str::to_owned).collect()
}

fn report_by(id: &str, response: ResponseMethod) -> String {
    let project = example(id);
    report(&project, &solve_by(&project, response))
}

/// Names must be equal, and figures to the last digit, but for `cost_allowance` in the second table.
fn assert_published(report: &str, first_variable: &str, published: &str, cost_allowance: fn(f64) -> f64) {
    let found = table_words(report);
    let expected: Vec<&str> = published.split_whitespace().collect();
    let costs_from =
        published[..published.find(&format!("\n    {first_variable} ")).unwrap()].split_whitespace().count();
    assert_eq!(found.len(), expected.len(), "{found:?}");
    for (index, (found, word)) in found.iter().zip(&expected).enumerate() {
        let agrees = match word.parse::<f64>() {
            Ok(figure) if figure.is_finite() => {
                let allowance = if index < costs_from { 0.0 } else { cost_allowance(figure) };
                (found.parse::<f64>().unwrap() - figure).abs() <= allowance
            }
            _ => found == word,
        };
        assert!(agrees, "{found} is not {word}, after {:?}", &expected[index.saturating_sub(9)..index]);
    }
}

#[test]
fn dewater_has_the_published_ranges() {
    for response in [ResponseMethod::Auto, ResponseMethod::Perturbation] {
        assert_published(&report_by("dewater", response), "Q1", DEWATER, |_| 0.0);
    }
}

#[test]
fn seawater_has_the_published_ranges_by_perturbation() {
    let report = report_by("seawater", ResponseMethod::Perturbation);
    // The published prices carry the error of the deck's flow solver, which stops at RCLOSE = 1.
    assert_published(&report, "W1", SEAWATER, |figure| (5e-4 * figure.abs()).max(5e-6));
    // These are GWM-2005 1.5.2's with HCLOSE = 1e-11 and RCLOSE = 1e-7.
    let converged = [
        "Head Gradient gd-06 Binding -5.7735E+03",
        "Head Gradient gd-18 Binding -1.4732E+02",
        "W1 3.1885E-03 1.0000E+00 9.9681E-01",
        "W4 -3.5806E-03",
        "I1 0.0000E+00 -1.0000E+00 -1.9140E+00",
        "I3 0.0000E+00 -1.0000E+00 -1.1113E+00",
    ];
    assert_lines(&report, &converged);
}
