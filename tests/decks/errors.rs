//! Bad GWM files: each fault is named once, with its file and line.

use crate::sample::{assert_one_error, edited, errors};

#[test]
fn each_fault_gives_one_error_with_its_place() {
    let cases = [
        ("m.gwm", "STRMCON", "STREAMS", "m.gwm, line 9", "found `STREAMS`"),
        ("m.gwm", "SOLN m.soln\n", "", "m.gwm: ", "expected a SOLN line"),
        ("m.gwm", "m.decvar", "gone.decvar", "m.gwm, line 3", "`gone.decvar` was not found"),
        ("m.decvar", "2 1 1\n", "0 0 0\n", "m.decvar", "at least one flow variable"),
        ("m.decvar", "2 1 1\n", "2000000000 1 1\n", "m.decvar, line 2", "from 0 to 100000"),
        ("m.decvar", "1 2 3 W", "1 9 3 W", "m.decvar, line 3", "a row from 1 to 3, found `9`"),
        ("m.decvar", "W Y", "X Y", "m.decvar, line 3", "(W or I), found `X`"),
        ("m.decvar", "5-7:12", "5-7:13", "m.decvar, line 3", "from 1 to 12"),
        ("m.decvar", "5-7:12", "7-5", "m.decvar, line 3", "found `2:7-5`"),
        ("m.decvar", "0.75 2", "0.75 3", "m.decvar, line 6", "a layer from 1 to 2"),
        ("m.decvar", "Farm Truck", "Farm Lorry", "m.decvar, line 8", "found `Lorry`"),
        ("m.decvar", "Farm Truck", "Farm", "m.decvar, line 8", "found the end of the line"),
        ("m.stavar", "All 2", "Farm 2", "m.stavar, line 6", "already a variable named `Farm`"),
        ("m.objfnc", "Pond", "farm", "m.objfnc, line 5", "`Farm` is in the objective twice"),
        ("m.objfnc", "1.5", "1,5", "m.objfnc, line 4", "decimal comma"),
        ("m.varcon", "10 500", "600 500", "m.varcon, line 2", "at least the minimum, 600"),
        ("m.varcon", "Truck 0 50\n", "", "m.varcon, line 3", "variable 3 of 3, found the end of the file"),
        ("m.varcon", "Truck", "Build", "m.varcon, line 4", "a flow or external variable, found `Build`"),
        ("m.sumcon", "GE", ">=", "m.sumcon, line 3", "(LE or GE or EQ), found `>=`"),
        ("m.hedcon", "GE 17", "EQ 17", "m.hedcon, line 3", "(LE or GE), found `EQ`"),
        ("m.hedcon", "17 12", "NaN 12", "m.hedcon, line 3", "found `NaN`"),
        ("m.soln", "SLP", "QP", "m.soln, line 1", "found `QP`"),
        // These two are found by validation, and traced back to the definition.
        ("m.strmcon", "Take 1 2", "Take 1 9", "m.strmcon, line 4", "reach 9"),
        ("m.hedcon", "200 0.0001", "0 0.0001", "m.hedcon, line 6", "the distance"),
    ];
    for (file, old, new, place, cause) in cases {
        assert_one_error(&edited(&[(file, old, new)]), &[place, cause]);
    }
}

#[test]
fn faults_in_several_files_are_found_in_one_pass() {
    let found = errors(&edited(&[
        ("m.bcf", "CONSTANT 200", "CONSTANT x"),
        ("m.gwm", "STAVAR m.stavar", "STAVAR lost.stavar"),
        ("m.objfnc", "-0.5", "cheap"),
        ("m.hedcon", "GE 17", "GT 17"),
        ("m.hedcon", "2.5", "deep"),
    ]));
    let places: Vec<_> = found.iter().map(|error| error.split(':').next().unwrap()).collect();
    assert_eq!(
        places,
        ["m.bcf, line 5", "m.gwm, line 4", "m.objfnc, line 5", "m.hedcon, line 3", "m.hedcon, line 4"]
    );
}
