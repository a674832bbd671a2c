"""Lists and math.exp: late jumps, an end point, forward Euler, and a simulated chain."""


# %% answer-1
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
    waiting = [s + delay for s in spike_times]
    t, v, g = [], [], []
    now, volts, siemens = 0.0, e_l, 0.0
    while now <= duration + dt / 2:
        t.append(now)
        v.append(volts)
        g.append(siemens)
        volts += dt * (g_l * (e_l - volts) + siemens * (e_syn - volts)) / c
        siemens -= dt * siemens / tau_syn
        now += dt
        while waiting and waiting[0] < now:
            siemens += g_syn
            waiting.pop(0)
    return t, v, g


# %% answer-2a
def weak_epsp(t, g_syn, e_syn=0 * mV, c=100 * pF, g_l=10 * nS, e_l=-70 * mV):
    return [g_syn * (e_syn - e_l) / c * s * math.exp(-s * g_l / c) for s in t]


# %% answer-2b
def peak_ratio(g_syn, duration, dt, e_syn=0 * mV, c=100 * pF, g_l=10 * nS, e_l=-70 * mV):
    t, v, g = simulate_synapse([0.001], g_syn, duration, dt, 0, e_syn, c / g_l, c, g_l, e_l)
    return (max(v) - e_l) / max(weak_epsp(t, g_syn, e_syn, c, g_l, e_l))


# %% answer-3
def summation(g_syn, interval, duration, dt, **cell):
    traces = []
    for spikes in ([0.001], [0.001 + interval], [0.001, 0.001 + interval]):
        v = simulate_synapse(spikes, g_syn, duration, dt, **cell)[1]
        traces.append([x - v[0] for x in v])
    return max(traces[2]) / max(a + b for a, b in zip(traces[0], traces[1], strict=True))


# %% answer-4
def inhibited_epsp(g_syn, g_inh, e_inh, duration, dt, g_l=10 * nS, e_l=-70 * mV, **cell):
    e_syn, tau, c = cell.get("e_syn", 0), cell.get("tau_syn", 0.01), cell.get("c", 1e-10)
    v = e_l
    for _ in range(int(15 * c / (g_l + g_inh) / dt)):
        v += dt * (g_l * (e_l - v) + g_inh * (e_inh - v)) / c
    baseline = top = v
    for i in range(int(duration / dt)):
        g = g_syn * math.exp(-(i * dt - 0.001) / tau) if i * dt >= 0.001 else 0
        v += dt * (g_l * (e_l - v) + g_inh * (e_inh - v) + g * (e_syn - v)) / c
        top = max(top, v)
    return [baseline, top - baseline]


# %% answer-5a
def chain_voltages(current, n, length, diameter, r_m=2.0, r_a=1.0):
    dx = length / n
    leak = math.pi * diameter * dx / r_m
    link = math.pi * diameter**2 / (4 * r_a * dx)
    c = 1e-12
    dt = c / (leak + 4 * link)
    u = [0.0] * n
    for _ in range(int(12 * c / leak / dt) + 1):
        flow = [current] + [link * (u[i] - u[i + 1]) for i in range(n - 1)] + [0]
        u = [u[i] + dt * (flow[i] - flow[i + 1] - leak * u[i]) / c for i in range(n)]
    return u


# %% answer-5b
def cable_profile(x, length, diameter, r_m=2.0, r_a=1.0):
    lam = math.sqrt(r_m * diameter / 4 / r_a)
    return [math.cosh((length - p) / lam) / math.cosh(length / lam) for p in x]
