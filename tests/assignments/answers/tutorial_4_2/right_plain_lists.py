"""A plain loop that is never compiled, lists with the end point, and gates before V."""


# %% answer-a
def simulate_relay(baseline, step, dt, span=250 * ms):
    t, v = [0], [E_L]
    h = n = h_t = 0
    while t[-1] < 3 * span - dt / 2:
        u = v[-1]
        current = baseline + step if span < t[-1] <= 2 * span else baseline
        h += dt * (alpha_h(u) * (1 - h) - beta_h(u) * h)
        n += dt * (alpha_n(u) * (1 - n) - beta_n(u) * n)
        h_t += dt * (h_t_inf(u) - h_t) / tau_h_t(u)
        current += G_L * (E_L - u) + G_NA * m_inf(u) ** 3 * h * (E_NA - u)
        current += G_K * n**4 * (E_K - u) + G_T * m_t_inf(u) ** 2 * h_t * (E_CA - u)
        v.append(u + dt * current / C)
        t.append(t[-1] + dt)
    return t, v


# %% answer-b1
def measure(t, v, start, stop):
    spikes = [t[i] for i in range(1, len(v)) if v[i - 1] <= 0 < v[i] and start <= t[i] <= stop]
    gaps = [spikes[i + 1] - spikes[i] for i in range(len(spikes) - 1)]
    return [len(spikes), min(gaps, default=float("nan"))]


# %% answer-b2
def response_maps(baselines, steps, dt):
    counts, shortest = [], []
    for step in steps:
        row = [measure(*simulate_relay(base, step, dt), 0.25, 0.5) for base in baselines]
        counts.append([count for count, _ in row])
        shortest.append([gap for _, gap in row])
    return counts, shortest


# %% answer-b3
count_trend = "up, down, up"
