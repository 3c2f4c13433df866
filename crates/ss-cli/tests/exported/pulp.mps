*SENSE:Maximize
NAME          m
ROWS
 N  OBJ
 L  _C1
 E  _C2
COLUMNS
    MARK      'MARKER'                 'INTORG'
    x0        _C1        1.768000000000e+01
    x0        _C2        8.720000000000e+00
    x0        OBJ        9.210000000000e+00
    MARK      'MARKER'                 'INTEND'
    MARK      'MARKER'                 'INTORG'
    x1        _C1        6.540000000000e+00
    x1        _C2        1.588000000000e+01
    x1        OBJ       -1.082000000000e+01
    MARK      'MARKER'                 'INTEND'
    MARK      'MARKER'                 'INTORG'
    x2        _C1       -4.100000000000e-01
    x2        _C2       -8.920000000000e+00
    x2        OBJ       -2.000000000000e+00
    MARK      'MARKER'                 'INTEND'
    MARK      'MARKER'                 'INTORG'
    x3        _C1       -5.160000000000e+00
    x3        _C2        1.950000000000e+01
    x3        OBJ       -1.375000000000e+01
    MARK      'MARKER'                 'INTEND'
    MARK      'MARKER'                 'INTORG'
    x4        _C1        1.098000000000e+01
    x4        _C2        9.240000000000e+00
    x4        OBJ       -1.409000000000e+01
    MARK      'MARKER'                 'INTEND'
RHS
    RHS       _C1        1.237000000000e+01
    RHS       _C2        4.462000000000e+01
BOUNDS
 BV BND       x0      
 BV BND       x1      
 BV BND       x2      
 BV BND       x3      
 BV BND       x4      
ENDATA
