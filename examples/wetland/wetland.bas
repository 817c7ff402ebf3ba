# Clay hills close the valley, and one stands between the brooks. A lake in the east is at 20 m.
FREE
INTERNAL  1  (FREE)  -1    fixed, active and inactive cells
8*0  22*1  2*-1
5*0  25*1  2*-1
4*0  27*1  -1
3*0  28*1  -1
2*0  29*1  -1
0  30*1  -1
30*1  2*-1
30*1  2*-1
20*1  2*0  7*1  3*-1
18*1  6*0  5*1  3*-1
18*1  6*0  4*1  4*-1
18*1  6*0  4*1  4*-1
18*1  6*0  4*1  4*-1
18*1  6*0  4*1  4*-1
20*1  2*0  7*1  3*-1
29*1  3*-1
30*1  2*-1
0  29*1  2*-1
2*0  29*1  -1
3*0  28*1  -1
4*0  27*1  -1
5*0  26*1  -1
8*0  22*1  2*-1
-999
CONSTANT  20               heads, m
