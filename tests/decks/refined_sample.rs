//! A deck of three grids. `west` has two layers in the parent's first, and carries its stream; `east` is BCF.

use gwm::formats::Bundle;

use crate::sample::edit;

const FILES: &[(&str, &str)] = &[
    (
        "m.lgr",
        "# Two well fields\nLGR\n3\np.nam\nPARENTONLY\n0 0\nwest.nam   ; ends above the bottom\n\
         CHILDONLY\n0 59 0 0\n900 0\n0.4 0.4\n1e-9 1e-8\n1 2 3\n1 4 4\n2\n2\neast.nam\nCHILDONLY\n\
         0 58 0 0\n900 0\n0.4 0.4\n1e-9 1e-8\n1 4 7\n2 5 8\n2\n1 1\n",
    ),
    (
        "p.nam",
        "LIST 10 p.lst\nDIS 11 p.dis\nBAS6 12 p.bas\nLPF 13 p.lpf\nRCH 14 p.rch\nSFR 15 p.sfr\n\
         PCG 16 p.pcg\nGWM 17 p.gwm\n",
    ),
    (
        "p.dis",
        "2 6 9 2 4 2\n0 0\nINTERNAL 1 (FREE) -1\n150 120 100 100 130 110 100 100 90\nCONSTANT 100\n\
         CONSTANT 50\nCONSTANT 10\nCONSTANT -20\n1 1 1 SS\n30 2 1.5 TR\n",
    ),
    (
        "p.bas",
        "FREE\nINTERNAL 1 (FREE) -1\n-1 8*1\n-1 8*1\n-1 8*1\n-1 8*1\n-1 8*1\n-1 8*1\nCONSTANT 1\n-999\n\
         CONSTANT 40\nCONSTANT 40\n",
    ),
    (
        "p.lpf",
        "0 -888 0\n1 0\n0 0\n0.7 1\n0 0\n0 0\nCONSTANT 8\nCONSTANT 0.5\nCONSTANT 1e-4\nCONSTANT 0.1\n\
         CONSTANT 15\nCONSTANT 1\nCONSTANT 1e-4\n",
    ),
    ("p.rch", "3 0\n1\nCONSTANT 5e-4\n-1\n"),
    (
        "p.sfr",
        "4 3 0 0 86400 1e-9 0 0 AUX LGRGRID AUX LGRSEG\n1 3 5 1 1 130\n1 3 4 2 1 100\n1 3 3 2 2 100\n\
         1 3 2 3 1 120\n3 0 0\n1 1 2 0 900 0 0 0 0.03 0 0\n0.2 1 42 3\n0.2 1 41.5 3\n\
         2 1 3 0 0 0 0 0 0.03 -1 0\n0.2 1 41.5 3\n0.2 1 41 3\n3 1 0 0 0 0 0 0 0.03 2 1\n0.2 1 41 3\n\
         0.2 1 40.5 3\n-1 0 0\n",
    ),
    ("p.pcg", "500 100 1\n1e-11 1e-8 0.98 0 999 3 1\n"),
    (
        "p.gwm",
        "OUT m.out\nDECVAR p.decvar\nVARCON p.varcon\nHEDCON p.hedcon\nSTRMCON p.strmcon\n\
         OBJFNC p.objfnc\nSOLN p.soln\n",
    ),
    ("p.decvar", "1 0\n1 0 1\nOuter 1 2 6 5 W Y 1-2\nBuild 1 East\n"),
    ("p.varcon", "1\nOuter 0 2000 0\n"),
    ("p.hedcon", "1\n1 0 0 0\nBetween 1 4 6 GE 38.5 2\n"),
    ("p.strmcon", "1\n1 0 0\nFish 3 1 GE 250 2\n"),
    ("p.objfnc", "1\nMAX WSDV\n3 0 1 1\nOuter 1\nWest 1.2\nEast 1.6\nBuild -500\nLevel 2\n"),
    ("p.soln", "SLP\n30 1000 1000\n1e-4 1e-6 0.02 0.001 2\n1 10 0.5 0.5 5 0\n0 0 0\n0\n"),
    (
        "west.nam",
        "LIST 20 west.lst\nDIS 21 west.dis\nBAS6 22 west.bas\nLPF 23 west.lpf\nRCH 24 west.rch\n\
         SFR 25 west.sfr\nPCG 26 west.pcg\nGWM 27 west.gwm\nDATA 28 west.wel\n",
    ),
    (
        "west.dis",
        "2 6 4 2 4 2\n0 0\nCONSTANT 50\nCONSTANT 50\nCONSTANT 50\nCONSTANT 25\nCONSTANT 10\n1 1 1 SS\n\
         30 2 1.5 TR\n",
    ),
    (
        "west.bas",
        "FREE\nINTERNAL 1 (FREE) -1\n4*59\n59 1 1 59\n59 1 1 59\n59 1 1 59\n59 1 1 59\n4*59\n\
         CONSTANT 59\n-999\nCONSTANT 40\nCONSTANT 40\n",
    ),
    (
        "west.lpf",
        "0 -888 0\n1 0\n0 0\n1 1\n0 0\n0 0\nCONSTANT 12\nCONSTANT 0.8\nCONSTANT 1e-4\nCONSTANT 0.1\n\
         CONSTANT 6\nCONSTANT 0.3\nCONSTANT 1e-4\n",
    ),
    ("west.rch", "1 0\n1\nCONSTANT 8e-4\n-1\n"),
    (
        "west.sfr",
        "4 1 0 0 86400 1e-9 0 0 AUX LGRGRID AUX LGRSEG\n1 3 4 1 1 50\n1 3 3 1 2 50\n1 4 2 1 3 50\n\
         1 4 1 1 4 50\n1 0 0\n1 1 0 0 0 0 0 0 0.03 1 1\n0.2 1 41.5 3\n0.2 1 41 3\n-1 0 0\n",
    ),
    ("west.pcg", "500 100 1\n1e-11 1e-8 0.98 0 999 3 1\n"),
    ("west.gwm", "DECVAR west.decvar\nVARCON west.varcon\nHEDCON west.hedcon\n"),
    ("west.decvar", "1 28\n1 0 0\nWest 1 2 5 2 W Y 2\n"),
    ("west.varcon", "1\nWest 0 2000 0\n"),
    ("west.hedcon", "1\n0 1 0 0\nFall 2 5 2 LE 3 2\n"),
    (
        "east.nam",
        "LIST 30 east.lst\nDIS 31 east.dis\nBAS6 32 east.bas\nBCF6 33 east.bcf\nRCH 34 east.rch\n\
         PCG 36 east.pcg\nGWM 37 east.gwm\n",
    ),
    (
        "east.dis",
        "2 4 4 2 4 2\n0 0\nCONSTANT 50\nCONSTANT 50\nCONSTANT 50\nCONSTANT 10\nCONSTANT -20\n1 1 1 SS\n\
         30 2 1.5 TR\n",
    ),
    (
        "east.bas",
        "FREE\nINTERNAL 1 (FREE) -1\n4*58\n58 1 1 58\n58 1 1 58\n4*58\nINTERNAL 1 (FREE) -1\n4*58\n\
         58 1 1 58\n58 1 1 58\n4*58\n-999\nCONSTANT 40\nCONSTANT 40\n",
    ),
    (
        "east.bcf",
        "0 -888 0 1 1 0\n1 0\nCONSTANT 1\nCONSTANT 0.1\nCONSTANT 10\nCONSTANT 0.02\nCONSTANT 0.003\n\
         CONSTANT 600\n",
    ),
    ("east.rch", "1 0\n1\nCONSTANT 5e-4\n-1\n"),
    ("east.pcg", "500 100 1\n1e-11 1e-8 0.98 0 999 3 1\n"),
    ("east.gwm", "DECVAR east.decvar\nVARCON east.varcon\nSTAVAR east.stavar\nHEDCON east.hedcon\n"),
    ("east.decvar", "1 0\n1 0 0\nEast 1 2 2 3 W Y 1-2\n"),
    ("east.varcon", "1\nEast 0 2000 0\n"),
    ("east.stavar", "1\n1 0 0 0\nLevel 1 3 3 2\n"),
    ("east.hedcon", "1\n1 0 0 0\nFloor 2 2 3 GE 38 2\n"),
];

pub fn deck() -> Bundle {
    FILES.iter().copied().collect()
}

pub fn edited(edits: &[(&str, &str, &str)]) -> Bundle {
    edit(deck(), edits)
}
