* SCIP STATISTICS
*   Problem name     : model
*   Variables        : 5 (5 binary, 0 integer, 0 implicit integer, 0 continuous)
*   Constraints      : 2
NAME          model
OBJSENSE
  MAX
ROWS
 N  Obj 
 L  c1 
 E  c2 
COLUMNS
    INTSTART  'MARKER'                            'INTORG'                           
    x0        Obj                           9.21  c1                           17.68 
    x0        c2                            8.72 
    x1        Obj                         -10.82  c1                            6.54 
    x1        c2                           15.88 
    x2        Obj                             -2  c1                           -0.41 
    x2        c2                           -8.92 
    x3        Obj                         -13.75  c1                           -5.16 
    x3        c2                            19.5 
    x4        Obj                         -14.09  c1                           10.98 
    x4        c2                            9.24 
    INTEND    'MARKER'                            'INTEND'                           
RHS
    RHS       c1                           12.37  c2                           44.62 
BOUNDS
 BV Bound     x0                                 
 BV Bound     x1                                 
 BV Bound     x2                                 
 BV Bound     x3                                 
 BV Bound     x4                                 
ENDATA