* The algebra from the numerator of a diagram to coefficients of tensor integrals, in D dimensions.
* derive.py includes this file.
#-
Off statistics;
Symbols D, eps, step, s, t, u, mw2, mz2, mh2, mt2, mt, sw, cw, sqrt2, overs, overz, overt;
Symbols PL, PR, a, b, c;
Dimension D;
Indices mu, nu, rho, mu0, ..., mu39;
* p1, p2: the electron and positron. k1, k2 and e1, e2: the momenta and polarisations of the W- and W+.
* q: the loop momentum. r1, r2, r3: the offsets of the lines.
Vectors q, k, p1, p2, k1, k2, e1, e2, r1, r2, r3;
* overs, overz, overt: the tree-level denominators 1/s, 1/(s - M_Z^2) and 1/t.
* chain(a, b, ...): a product of gamma matrices and projectors, with the spinor indices a and b.
CFunctions vec, chain, open, closed, formfactor, chirality, slope;
CFunctions t0, t1, t2, t3, g0, g1;
Tensors line, loopmomenta;

* Joins the gamma matrices into one line between the spinors, and takes its chirality out.
#procedure spinors
  id vec(k?, mu?) = k(mu);
  id mt^2 = mt2;
  id mt = 0;
  repeat id chain(a?, b?, ?x)*chain(b?, c?, ?y) = chain(a, c, ?x, ?y);
  id chain(a?, a?, ?x) = closed(?x);
  id chain(a?, b?, ?x) = open(?x);
* A closed fermion loop always hangs on the open line by one vector boson. The Chisholm identity
* splices it in. That needs no trace with gamma_5; what it leaves open in D dimensions does not depend
* on the masses and cancels with the anomaly.
  id open(mu?, ?x)*closed(?y, mu?, ?z) = 2*open(?z, ?y, ?x) + 2*open(reverse_(?z, ?y), ?x);
  repeat;
    id open(?x, PL, mu?, ?y) = open(?x, mu, PR, ?y);
    id open(?x, PR, mu?, ?y) = open(?x, mu, PL, ?y);
    id open(?x, a?{PL, PR}, a?{PL, PR}, ?y) = open(?x, a, ?y);
    id open(?x, PL, PR, ?y) = 0;
    id open(?x, PR, PL, ?y) = 0;
  endrepeat;
  id open(?x, PL) = chirality(0)*line(?x);
  id open(?x, PR) = chirality(1)*line(?x);
#endprocedure

* Writes the loop momenta of a ring of N lines in terms of the offsets and the metric.
#procedure decompose(N)
  totensor q, loopmomenta;
  if (count(loopmomenta, 1) == 0) multiply t0;
  id loopmomenta(mu?, nu?, rho?) = t3*vec(mu)*vec(nu)*vec(rho)
    + g1*(d_(mu, nu)*vec(rho) + d_(nu, rho)*vec(mu) + d_(rho, mu)*vec(nu));
  id loopmomenta(mu?, nu?) = t2*vec(mu)*vec(nu) + g0*d_(mu, nu);
  id loopmomenta(mu?) = t1*vec(mu);
  repeat id once vec(mu?)*t1?{t1, t2, t3, g1}(?x) = 0
  #do i = 1, {`N' - 1}
    + r`i'(mu)*t1(?x, `i')
  #enddo
  ;
  symmetrize t2;
  symmetrize t3;
#endprocedure

* Contracts the line and sorts it; what is left of p2 and p1 stands next to their spinors.
#procedure dirac
  repeat;
    id line(?x, mu?, mu?, ?y) = d_(mu, mu)*line(?x, ?y);
    id line(?x, mu?, ?y, nu?, mu?, ?z) = 2*d_(mu, nu)*line(?x, mu, ?y, ?z) - line(?x, mu, ?y, mu, nu, ?z);
  endrepeat;
  .sort
  repeat;
    id line(?x, k?, k?, ?y) = k.k*line(?x, ?y);
    id line(?x, p1, k?!{p1}, ?y) = 2*p1.k*line(?x, ?y) - line(?x, k, p1, ?y);
    id line(?x, k?!{p2}, p2, ?y) = 2*p2.k*line(?x, ?y) - line(?x, p2, k, ?y);
    id line(?x, e1, k?{k1, e2}, ?y) = 2*e1.k*line(?x, ?y) - line(?x, k, e1, ?y);
    id line(?x, k1, e2, ?y) = 2*e2.k1*line(?x, ?y) - line(?x, e2, k1, ?y);
  endrepeat;
#endprocedure

* D = 4 - 2 eps leaves a rational term from each ultraviolet pole. The arguments describe a bubble.
#procedure poles(N, M0, M1, P)
  id D = 4 - 2*eps;
  #if `N' == 1
    id eps*t0 = `M0';
  #elseif `N' == 2
    id eps*t0 = 1;
    id eps*t1(1) = -1/2;
    id eps*t2(1, 1) = 1/3;
    id eps*g0 = (`M0' + `M1')/4 - `P'/12;
  #elseif `N' == 3
    id eps*g0 = 1/4;
    id eps*g1(a?) = -1/12;
  #endif
  id eps = 0;
#endprocedure

* The form factors of the seven structures in basis.rs. Three of those are sums of two terms that CP
* exchanges. The total amplitude conserves CP, so one term of each sum is enough.
#procedure amplitude
  id line(?x, p1) = 0;
  id line(p2, ?x) = 0;
  id line(e2, k1, e1) = 2*e1.p1*line(e2) - formfactor(0);
  id e1.k1 = 0;
  id e2.k1 = e2.p1 + e2.p2;
  id p1.p1 = 0;
  id p2.p2 = 0;
  id k1.k1 = 1;
  id p1.p2 = s/2;
  id p1.k1 = (1 - t)/2;
  id p2.k1 = (1 - u)/2;
  id line(k1)*e1.e2 = formfactor(1);
  id line(e1)*e2.p1 = formfactor(2);
  id line(e1)*e2.p2 = formfactor(3);
  id line(k1)*e1.p1*e2.p2 = formfactor(4);
  id line(k1)*e1.p2*e2.p1 = formfactor(5);
  id line(k1)*e1.p1*e2.p1 = formfactor(6);
  id line(e2) = 0;
  id line(k1)*e1.p2*e2.p2 = 0;
  id u = 2 - s - t;
#endprocedure

* The diagrams of a vector boson's self-energy sum to -i g Sigma_T, plus a longitudinal part.
#procedure transverse
  id e1.k1 = 0;
  id k1.k1 = s;
  id line(e1)*chirality(0) = -1;
#endprocedure

* Those of a fermion's sum to i k Sigma, for each chirality.
#procedure fermion
  id line(k1) = 1;
#endprocedure

* The derivative of a self-energy with respect to s.
#procedure differentiate
  id s = s + step;
  id t1?{t0, t1, t2, g0}(?x) = t1(?x)*(1 + step*slope);
  if (count(step, 1) != 1) discard;
  id step = 1;
#endprocedure

* Writes the couplings in a unique form, so that whatever can cancel does.
#procedure couplings
  id sqrt2^-2 = 1/2;
  id mw2 = 1;
  id mz2 = 1/cw^2;
  repeat id overs*s = 1;
  repeat id overt*t = 1;
  id cw^2 = 1 - sw^2;
  repeat id sw^2*cw^-2 = cw^-2 - 1;
  repeat id sw^-2*cw^-2 = sw^-2 + cw^-2;
#endprocedure
