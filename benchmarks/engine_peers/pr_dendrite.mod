: The Pinsky-Rinzel dendrite, for a cell whose whole area is 1e-4 cm2. Calcium is in mmol/l.
NEURON { SUFFIX pr_dendrite  NONSPECIFIC_CURRENT i }
ASSIGNED { v (mV)  i (mA/cm2)  as bs c_inf c_rate aq inward }
STATE { s c q ca }
INITIAL { s = 0  c = 0  q = 0  ca = 0 }
BREAKPOINT {
    SOLVE states METHOD cnexp
    i = 5e-5*(v + 60) + 0.02*s*s*(v - 80) + (0.025*c*smaller(4*ca, 1) + 4e-4*q)*(v + 75)
}
DERIVATIVE states {
    as = 1.6/(1 + exp(-0.072*(v - 5)))
    bs = 0.02*(v + 8.9)/(exp((v + 8.9)/5) - 1)
    c_rate = 2*exp(-(v + 53.5)/27)
    if (v > -10) { c_inf = 1 } else { c_inf = exp((v + 50)/11)/37.95 }
    aq = smaller(0.02*ca, 0.02)
    inward = 0.02*s*s*(80 - v)
    s' = as*(1 - s) - bs*s
    c' = c_rate*(c_inf - c)
    q' = aq*(1 - q) - 0.004*q
    ca' = 0.25*inward - ca/50
}
FUNCTION smaller(x, y) {
    if (x < y) { smaller = x } else { smaller = y }
}
