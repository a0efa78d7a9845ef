-- The twisted cubic.
R = QQ[x,y,z,w]
I = ideal(y^2-x*z, y*z-x*w, z^2-y*w)
