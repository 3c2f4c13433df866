\* Source Pyomo model name=unknown *\

max 
x1:
+9.21 x2
-10.82 x3
-2.0 x4
-13.75 x5
-14.09 x6

s.t.

c_u_x7_:
+17.68 x2
+6.54 x3
-0.41 x4
-5.16 x5
+10.98 x6
<= 12.37

c_e_x8_:
+8.72 x2
+15.88 x3
-8.92 x4
+19.5 x5
+9.24 x6
= 44.62

bounds
   0 <= x2 <= 1
   0 <= x3 <= 1
   0 <= x4 <= 1
   0 <= x5 <= 1
   0 <= x6 <= 1
binary
  x2
  x3
  x4
  x5
  x6
end
