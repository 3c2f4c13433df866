* Source:     Pyomo MPS Writer
* Format:     Free MPS
*
NAME unknown
OBJSENSE
 MAX
ROWS
 N  x6
 L  c_u_x7_
 E  c_e_x8_
COLUMNS
     x1 x6 9.2100000000000009
     x1 c_u_x7_ 17.68
     x1 c_e_x8_ 8.7200000000000006
     x2 x6 -10.82
     x2 c_u_x7_ 6.54
     x2 c_e_x8_ 15.880000000000001
     x3 x6 -2
     x3 c_u_x7_ -0.40999999999999998
     x3 c_e_x8_ -8.9199999999999999
     x4 x6 -13.75
     x4 c_u_x7_ -5.1600000000000001
     x4 c_e_x8_ 19.5
     x5 x6 -14.09
     x5 c_u_x7_ 10.98
     x5 c_e_x8_ 9.2400000000000002
RHS
     RHS c_u_x7_ 12.369999999999999
     RHS c_e_x8_ 44.619999999999997
BOUNDS
 BV BOUND x1
 BV BOUND x2
 BV BOUND x3
 BV BOUND x4
 BV BOUND x5
ENDATA
