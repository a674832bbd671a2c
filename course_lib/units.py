"""Units as plain numbers: multiply to get SI (`-70 * mV`), divide to get back (`v / mV`)."""

ms = 1e-3
us = 1e-6

mV = 1e-3

uA = 1e-6
nA = 1e-9
pA = 1e-12

uS = 1e-6
nS = 1e-9

nF = 1e-9
pF = 1e-12

MOhm = 1e6

cm = 1e-2
mm = 1e-3
um = 1e-6

# Concentrations are in mol/l, as chemists give them.
mM = 1e-3
uM = 1e-6
nM = 1e-9
