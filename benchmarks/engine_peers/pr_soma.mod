: The Pinsky-Rinzel soma, for a cell whose whole area is 1e-4 cm2.
NEURON { SUFFIX pr_soma  NONSPECIFIC_CURRENT i }
ASSIGNED { v (mV)  i (mA/cm2)  am bm ah bh an bn }
STATE { m h n }
INITIAL { m = 0  h = 0  n = 0 }
BREAKPOINT {
    SOLVE states METHOD cnexp
    i = 5e-5*(v + 60) + 0.03*m*m*h*(v - 60) + 0.02*n*n*(v + 75)
}
DERIVATIVE states {
    am = 0.32*(v + 46.9)/(1 - exp(-(v + 46.9)/4))
    bm = 0.28*(v + 19.9)/(exp((v + 19.9)/5) - 1)
    ah = 0.128*exp(-(v + 43)/18)
    bh = 4/(1 + exp(-(v + 20)/5))
    an = 0.016*(v + 24.9)/(1 - exp(-(v + 24.9)/5))
    bn = 0.25*exp(-(v + 40)/40)
    m' = am*(1 - m) - bm*m
    h' = ah*(1 - h) - bh*h
    n' = an*(1 - n) - bn*n
}
