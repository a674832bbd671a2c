"""NumPy, exponential Euler with V before the gates, a nudge at 0/0, and pulses by index."""


# %% answer-a1
def hh_rates(v):
    u = v * 1000
    if abs(u + 45) < 1e-6 or abs(u + 60) < 1e-6:
        u += 1e-4
    per_ms = [
        0.1 * (u + 45) / (1 - np.exp(-(u + 45) / 10)),
        4 * np.exp(-(u + 70) / 18),
        0.07 * np.exp(-(u + 70) / 20),
        1 / (1 + np.exp(-(u + 40) / 10)),
        0.01 * (u + 60) / (1 - np.exp(-(u + 60) / 10)),
        0.125 * np.exp(-(u + 70) / 80),
    ]
    return 1000 * np.array(per_ms)


# %% answer-a2
def relax(x, alpha, beta, dt):
    steady = alpha / (alpha + beta)
    return steady + (x - steady) * math.exp(-dt * (alpha + beta))


def simulate_hh(current, dt, start):
    v = np.zeros_like(current)
    v[0], m, h, n = start
    for i in range(1, len(v)):
        g_na, g_k = G_NA * m**3 * h, G_K * n**4
        g = G_L + g_na + g_k
        target = (G_L * E_L + g_na * E_NA + g_k * E_K + current[i]) / g
        v[i] = target + (v[i - 1] - target) * math.exp(-dt * g / C)
        am, bm, ah, bh, an, bn = hh_rates(v[i - 1]).tolist()
        m, h, n = relax(m, am, bm, dt), relax(h, ah, bh, dt), relax(n, an, bn, dt)
    return np.linspace(0, len(v) * dt, len(v)), v


# %% answer-b
def pulses(t, baseline, level, onset, width, spacing, count):
    dt = t[1] - t[0]
    current = baseline * np.ones(len(t))
    for k in range(count):
        begin = onset + k * spacing
        current[int(begin / dt) : int((begin + width) / dt)] = level
    return current


# %% answer-c1
def experiment(start, dt, *protocol):
    t = np.arange(0, DURATION + dt, dt)
    current = pulses(t, *protocol)
    return t, current, simulate_hh(current, dt, start)[1]


def run_train(spacing, dt):
    return experiment((E_L, 0, 0, 0), dt, 0, 0.22 * nA, 100 * ms, 5 * ms, spacing, 10)


# %% answer-c2
firing_spacings_ms = list(range(15, 20))


# %% answer-d
def run_gaps(baseline, dt):
    start = (-65 * mV, 0.05, 0.5, 0.35)
    return experiment(start, dt, baseline, 0, 100 * ms, 5 * ms, 20 * ms, 10)


# %% answer-e
def run_kick(start, onset, dt):
    return experiment(start, dt, 0.65 * nA, 1 * nA, onset, 5 * ms, 1, 1)


# %% answer-f
def rates_around_kick(start, onset, dt):
    t, _, v = run_kick(start, onset, dt)
    spikes = detect_spikes(t, v)
    groups = spikes[spikes < onset], spikes[spikes > onset]
    return np.array([1 / np.diff(s).mean() if s.size >= 2 else 0.0 for s in groups])
