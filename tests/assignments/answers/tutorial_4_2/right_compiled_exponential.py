"""Exponential Euler under @njit, V before the gates, and maps filled by column."""


# %% answer-a
@njit
def relax(x, steady, rate, dt):
    return steady + (x - steady) * np.exp(-rate * dt)


@njit
def simulate_relay(baseline, step, dt, span=250 * ms):
    part = int(span / dt)
    v = np.full(3 * part, E_L)
    h, n, h_t = 0.0, 0.0, 0.0
    for i in range(1, 3 * part):
        u = v[i - 1]
        g_na, g_k, g_t = G_NA * m_inf(u) ** 3 * h, G_K * n**4, G_T * m_t_inf(u) ** 2 * h_t
        g = G_L + g_na + g_k + g_t
        drive = (
            G_L * E_L + g_na * E_NA + g_k * E_K + g_t * E_CA + baseline + step * (i // part == 1)
        )
        u = v[i] = relax(u, drive / g, g / C, dt)
        h = relax(h, alpha_h(u) / (alpha_h(u) + beta_h(u)), alpha_h(u) + beta_h(u), dt)
        n = relax(n, alpha_n(u) / (alpha_n(u) + beta_n(u)), alpha_n(u) + beta_n(u), dt)
        h_t = relax(h_t, h_t_inf(u), 1 / tau_h_t(u), dt)
    return np.arange(3 * part) * dt, v


# %% answer-b1
def measure(t, v, start, stop):
    during = (t >= start) & (t < stop)
    spikes = detect_spikes(t[during], v[during])
    return spikes.size, np.diff(spikes).min() if spikes.size > 1 else np.nan


# %% answer-b2
def response_maps(baselines, steps, dt):
    maps = np.zeros((2, len(steps), len(baselines)))
    for j, baseline in enumerate(baselines):
        for i, step in enumerate(steps):
            t, v = simulate_relay(baseline=baseline, step=step, dt=dt, span=250 * ms)
            maps[:, i, j] = measure(t, v, start=250 * ms, stop=500 * ms)
    return maps


# %% answer-b3
count_trend = "up, down, up"
