# Rock bounds the valley. The river is the only way out.
FREE
INTERNAL  1  (FREE)  -1    active and inactive cells
12*0  11*1  13*0
9*0  18*1  9*0
6*0  23*1  7*0
5*0  25*1  6*0
4*0  27*1  5*0
3*0  29*1  4*0
2*0  31*1  3*0
0  33*1  2*0
0  34*1  0
35*1  0
36*1
36*1
36*1
36*1
36*1
36*1
36*1
36*1
36*1
36*1
36*1
36*1
0  13*1  9*0  13*1
4*0  7*1  15*0  7*1  3*0
-999
CONSTANT  42               first guess of heads, m
