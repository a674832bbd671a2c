"""Numba and exponential Euler: early jumps, G updated before V, and a ladder of conductances."""

# %% answer-1
from numba import njit


@njit
def integrate(jumps, dt, e_syn, tau_syn, c, g_l, e_l):
    v, g = np.full(len(jumps), e_l), np.zeros(len(jumps))
    g[0] = jumps[0]
    for i in range(1, len(jumps)):
        g[i] = g[i - 1] * np.exp(-dt / tau_syn) + jumps[i]
        target = (g_l * e_l + g[i] * e_syn) / (g_l + g[i])
        v[i] = target + (v[i - 1] - target) * np.exp(-dt * (g_l + g[i]) / c)
    return v, g


def simulate_synapse(
    spike_times,
    g_syn,
    duration,
    dt,
    delay=0.0,
    e_syn=0 * mV,
    tau_syn=10 * ms,
    c=100 * pF,
    g_l=10 * nS,
    e_l=-70 * mV,
):
    t = np.arange(0, duration, dt)
    steps = ((np.asarray(spike_times) + delay) / dt).astype(int)
    jumps = g_syn * np.bincount(steps, minlength=len(t))[: len(t)]
    return (t, *integrate(jumps, dt, float(e_syn), tau_syn, c, g_l, e_l))


# %% answer-2a
def weak_epsp(t, g_syn, e_syn=0 * mV, c=100 * pF, g_l=10 * nS, e_l=-70 * mV):
    s = t / (c / g_l)
    return g_syn / g_l * (e_syn - e_l) * s / np.exp(s)


# %% answer-2b
def peak_ratio(g_syn, duration, dt, e_syn=0 * mV, c=100 * pF, g_l=10 * nS, e_l=-70 * mV):
    cell = dict(e_syn=e_syn, c=c, g_l=g_l, e_l=e_l)
    _, v, _ = simulate_synapse(np.array([1 * ms]), g_syn, duration, dt, tau_syn=c / g_l, **cell)
    return np.ptp(v) / weak_epsp(c / g_l, g_syn, **cell)


# %% answer-3
def summation(g_syn, interval, duration, dt, **cell):
    def u(*spikes):
        v = simulate_synapse(spikes, g_syn, duration, dt, **cell)[1]
        return v - cell.get("e_l", -70 * mV)

    return np.abs(u(ms, ms + interval)).max() / np.abs(u(ms) + u(ms + interval)).max()


# %% answer-4
def inhibited_epsp(g_syn, g_inh, e_inh, duration, dt, g_l=10 * nS, e_l=-70 * mV, **cell):
    rest = np.average([e_l, e_inh], weights=[g_l, g_inh])
    v = simulate_synapse([ms], g_syn, duration, dt, g_l=g_l + g_inh, e_l=rest, **cell)[1]
    return np.array([v[0], v.max() - v[0]])


# %% answer-5a
def chain_voltages(current, n, length, diameter, r_m=2.0, r_a=1.0):
    leak = np.pi * diameter * length / n / r_m
    link = np.pi * (diameter / 2) ** 2 * n / (r_a * length)
    u, onward = np.ones(n), leak
    for i in range(n - 2, -1, -1):
        u[i] = u[i + 1] + onward / link
        onward += leak * u[i]
    return u * current / onward


# %% answer-5b
def cable_profile(x, length, diameter, r_m=2.0, r_a=1.0):
    k = 2 * (r_a / (r_m * diameter)) ** 0.5
    return (np.exp(-k * x) + np.exp(k * (x - 2 * length))) / (1 + np.exp(-2 * k * length))
