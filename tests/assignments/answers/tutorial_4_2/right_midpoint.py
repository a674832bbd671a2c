"""The midpoint method with a plain helper, a current array, and crossings by np.diff."""


# %% answer-a
def slopes(v, h, n, h_t, current):
    outward = G_L * (v - E_L) + G_NA * m_inf(v) ** 3 * h * (v - E_NA) + G_K * n**4 * (v - E_K)
    outward += G_T * m_t_inf(v) ** 2 * h_t * (v - E_CA)
    return (
        (current - outward) / C,
        alpha_h(v) * (1 - h) - beta_h(v) * h,
        alpha_n(v) * (1 - n) - beta_n(v) * n,
        (h_t_inf(v) - h_t) / tau_h_t(v),
    )


def simulate_relay(baseline, step, dt, span=250 * ms):
    t = np.arange(0, 3 * span + dt, dt)
    current = baseline + step * ((t >= span) & (t < 2 * span))
    trace = np.empty(len(t))
    v, h, n, h_t = E_L, 0.0, 0.0, 0.0
    for i in range(len(t)):
        trace[i] = v
        a, b, c, d = slopes(v, h, n, h_t, current[i])
        half = dt / 2
        a, b, c, d = slopes(v + half * a, h + half * b, n + half * c, h_t + half * d, current[i])
        v, h, n, h_t = v + dt * a, h + dt * b, n + dt * c, h_t + dt * d
    return t, trace


# %% answer-b1
def measure(t, v, start, stop):
    spikes = t[np.flatnonzero(np.diff((v > 0).astype(int)) == 1)]
    spikes = spikes[(spikes > start) & (spikes < stop)]
    if len(spikes) < 2:
        return len(spikes), np.nan
    return len(spikes), min(np.diff(spikes))


# %% answer-b2
def response_maps(baselines, steps, dt):
    base, size = np.meshgrid(baselines, steps)
    one = np.vectorize(
        lambda b, s: measure(*simulate_relay(b, s, dt), 0.25, 0.5), otypes=[int, float]
    )
    return one(base, size)


# %% answer-b3
count_trend = "up, down, up"
