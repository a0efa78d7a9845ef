x,y,z,w
0
y^2-x*z,
y*z-x*w,
z^2-y*w
