-- Each kind of ring, against Macaulay2's own commands: M2 --script tests.m2
needsPackage("C2Z", FileName => currentFileDirectory | "C2Z.m2")

compare = m -> (
    s := c2zSyz m;
    assert(m * s == 0 and target s === source m and image s == ker m);
    monic := g -> set apply(entries transpose g, column -> (
            v := transpose matrix {column};
            entries(1 / leadCoefficient first select(first entries transpose leadTerm v, f -> f != 0) * v)));
    assert(monic gens c2zGB m === monic gens gb m);
    C := c2zRes(m, LengthLimit => 3);
    assert(C.dd^2 == 0 and HH_1 C == 0);
    if isHomogeneous m then (
        assert(isHomogeneous s and numColumns s == numColumns mingens ker m);
        expected := betti res(coker m, LengthLimit => 3);
        assert(betti C === expected and c2zBetti(m, LengthLimit => 3) === expected)))

inRing = (R, c) -> (
    (u, v, w) := (R_0, R_1, R_2);
    compare matrix {{u^2 - c*v*w, u*v, v^3 + w^3}};
    compare matrix {{u^2 - c*v, u*w - 1, 0}};
    compare matrix {{u, v, c*w}, {v^2, w^2, 0}, {0, 0, 0}};
    compare map(R^{degree u, -2 * degree u}, , matrix {{u^4, v^4, 0}, {w, 0, u}});
    compare matrix {{u}})

inRing(QQ[x, y, z], 1/2)
inRing(ZZ/7[p_(1,2), q', R0, MonomialOrder => Lex], 3)
inRing(QQ[x, y, z, Degrees => {2, 2, 2}], 1)
inRing(QQ[x, y, z, Degrees => {2, 1, 3}], 1)
inRing(QQ[x, y, z, Degrees => {{1, 1}, {1, 0}, {1, 2}}], 1)
inRing(QQ[x, y, z, MonomialOrder => {Position => Down, Eliminate 1}], 2)
inRing(ZZ/101[x, y, z]/(x*z^2 - y^3), 2)
inRing(ZZ/2[x, y, z], 1)
S = ZZ/3[x, y, z]; Q = S/(x*y^2); inRing(Q/(x^5), 1)
K = GF 9; inRing(K[x, y, z], K_0)
K = frac(QQ[t_0, t_1]); inRing(K[x, y, z], K_0/(K_1 + 1))
L = QQ[a]/(a^2 + 1); K = toField L; inRing(K[x, y, z], promote(L_0, K))
A = QQ[a]; B = A[x, y]; m = matrix {{a*x, a*y, x*y}}; assert(image c2zSyz m == ker m)

refuses = R -> assert(try (c2zSyz vars R; false) else true)
refuses(QQ[x, y, MonomialOrder => {Weights => {-1, -1}}, Global => false])
refuses(QQ[x, y, SkewCommutative => true])
refuses(QQ[x, dx, WeylAlgebra => {x => dx}])
refuses(ZZ[x, y])
refuses(RR[x, y])
print "all agree"
