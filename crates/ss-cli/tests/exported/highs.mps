NAME        
OBJSENSE
  MAX
ROWS
 N  Obj     
 L  r0      
 E  r1      
COLUMNS
    MARK0000  'MARKER'                 'INTORG'
    x0        Obj       9.2100000000000009
    x0        r0        17.68
    x0        r1        8.7200000000000006
    x1        Obj       -10.82
    x1        r0        6.54
    x1        r1        15.880000000000001
    x2        Obj       -2
    x2        r0        -0.40999999999999998
    x2        r1        -8.9199999999999999
    x3        Obj       -13.75
    x3        r0        -5.1600000000000001
    x3        r1        19.5
    x4        Obj       -14.09
    x4        r0        10.98
    x4        r1        9.2400000000000002
    MARK0001  'MARKER'                 'INTEND'
RHS
    RHS_V     r0        12.369999999999999
    RHS_V     r1        44.619999999999997
BOUNDS
 BV BOUND     x0      
 BV BOUND     x1      
 BV BOUND     x2      
 BV BOUND     x3      
 BV BOUND     x4      
ENDATA
