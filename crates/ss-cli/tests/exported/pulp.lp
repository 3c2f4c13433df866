\* m *\
Maximize
OBJ: 9.21 x0 - 10.82 x1 - 2 x2 - 13.75 x3 - 14.09 x4
Subject To
_C1: 17.68 x0 + 6.54 x1 - 0.41 x2 - 5.16 x3 + 10.98 x4 <= 12.37
_C2: 8.72 x0 + 15.88 x1 - 8.92 x2 + 19.5 x3 + 9.24 x4 = 44.62
Binaries
x0
x1
x2
x3
x4
End
