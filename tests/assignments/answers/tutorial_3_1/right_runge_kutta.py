"""RK4 with the conductance in closed form, and a chain solved by a matrix inverse."""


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
    t = np.linspace(0, duration, round(duration / dt) + 1)
    g = np.zeros_like(t)
    for spike in spike_times:
        after = t > spike + delay
        g[after] += g_syn * np.exp((spike + delay - t[after]) / tau_syn)

    def slope(v, g):
        return -(g_l * (v - e_l) + g * (v - e_syn)) / c

    half, v = math.exp(-dt / 2 / tau_syn), [e_l]
    for now in g[:-1].tolist():
        k1 = slope(v[-1], now)
        k2 = slope(v[-1] + dt * k1 / 2, now * half)
        k3 = slope(v[-1] + dt * k2 / 2, now * half)
        k4 = slope(v[-1] + dt * k3, now * half**2)
        v.append(v[-1] + dt * (k1 + 2 * k2 + 2 * k3 + k4) / 6)
    return np.array([t, v, g])


# %% answer-2a
def weak_epsp(t, g_syn, e_syn=0 * mV, c=100 * pF, g_l=10 * nS, e_l=-70 * mV):
    t = np.array(t)
    return (e_syn - e_l) * g_syn * t * np.e ** (-g_l * t / c) / c


# %% answer-2b
def peak_ratio(g_syn, duration, dt, e_syn=0 * mV, c=100 * pF, g_l=10 * nS, e_l=-70 * mV):
    v = simulate_synapse([0], g_syn, duration, dt, 1 * ms, e_syn, c / g_l, c, g_l, e_l)[1]
    return float((v.max() - e_l) * math.e * g_l / (g_syn * (e_syn - e_l)))


# %% answer-3
def summation(g_syn, interval, duration, dt, **cell):
    times = np.array([1e-3, 1e-3 + interval])
    a, b, both, rest = (
        simulate_synapse(s, g_syn, duration, dt, **cell)[1]
        for s in (times[:1], times[1:], times, [])
    )
    return np.max(both - rest) / np.max(a + b - 2 * rest)


# %% answer-4
def inhibited_epsp(g_syn, g_inh, e_inh, duration, dt, g_l=10 * nS, e_l=-70 * mV, **cell):
    cell["g_l"] = g_l + g_inh
    cell["e_l"] = e_l + (e_inh - e_l) * g_inh / cell["g_l"]
    t, v, g = simulate_synapse([1e-3], g_syn, duration, dt, **cell)
    baseline = v[t < 0.9e-3].mean()
    return baseline, max(v) - baseline


# %% answer-5a
def chain_voltages(current, n, length, diameter, r_m=2.0, r_a=1.0):
    dx = length / n
    differences = np.diff(np.eye(n), axis=0)
    matrix = differences.T @ differences * diameter / (4 * r_a * dx) + np.eye(n) * dx / r_m
    injected = np.zeros((n, 1))
    injected[0] = current
    return np.linalg.inv(np.pi * diameter * matrix) @ injected


# %% answer-5b
def cable_profile(x, length, diameter, r_m=2.0, r_a=1.0):
    lam = np.sqrt(r_m * diameter / (4 * r_a))
    return np.cosh(x / lam) - np.tanh(length / lam) * np.sinh(x / lam)
