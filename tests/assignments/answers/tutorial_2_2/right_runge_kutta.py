"""One RK4 loop for all three methods, which tests for a spike before each step."""


# %% answer-1
def run(
    current,
    duration,
    dt,
    c,
    r,
    e_l,
    v_th,
    v_reset=None,
    t_ref=0,
    th_max=None,
    tau_th=1,
    dg=0,
    tau_g=1,
    e_k=0,
):
    def slope(x, g):
        return ((e_l - x) / r + g * (e_k - x) + current) / c

    t = np.linspace(0, duration, round(duration / dt) + 1)
    v, spikes, x, theta, g, free = np.zeros_like(t), [], e_l, v_th, 0, 0
    half = math.exp(-dt / 2 / tau_g)
    for k in range(len(t)):
        if x > theta:
            spikes.append(t[k])
            x = x if v_reset is None else v_reset
            theta = theta if th_max is None else th_max
            g, free = g + dg, k + int(t_ref / dt)
        v[k] = x
        if k >= free:
            k1 = slope(x, g)
            k2 = slope(x + dt * k1 / 2, g * half)
            k3 = slope(x + dt * k2 / 2, g * half)
            x += dt * (k1 + 2 * k2 + 2 * k3 + slope(x + dt * k3, g * half**2)) / 6
        g, theta = g * half**2, v_th + (theta - v_th) * math.exp(-dt / tau_th)
    return t, v, tuple(spikes)


def simulate_clamp(
    current, duration, dt, c=1e-10, r=1e8, e_l=-0.07, v_th=-0.05, v_reset=-0.065, t_ref=0.0025
):
    return run(**locals())


# %% answer-2
def simulate_threshold(
    current,
    duration,
    dt,
    c=1e-10,
    r=1e8,
    e_l=-0.07,
    v_th=-0.05,
    v_reset=-0.065,
    th_max=0.2,
    tau_th=0.001,
):
    return run(**locals())


# %% answer-3a
def simulate_conductance(
    current,
    duration,
    dt,
    c=1e-10,
    r=1e8,
    e_l=-0.07,
    v_th=-0.05,
    th_max=0.2,
    tau_th=0.001,
    dg=2e-6,
    tau_g=2e-4,
    e_k=-0.08,
):
    return run(**locals())


# %% answer-3b
def longest_step(c, r, dg):
    return c * (1 / (1 / r + dg))


# %% answer-4a
def response_curves(method, currents, duration, dt, **cell):
    simulate = {"clamp": simulate_clamp, "threshold": simulate_threshold}.get(
        method, simulate_conductance
    )
    rates, means = np.zeros_like(currents), np.zeros_like(currents)
    for k, current in enumerate(currents):
        t, v, spikes = simulate(current, duration, dt, **cell)
        rates[k], means[k] = len(spikes) / t[-1], np.sum(v[1:] + v[:-1]) * dt / 2 / duration
    return rates, means


# %% answer-4b
threshold_lifts_mean = "only at high rates"


# %% answer-5
def draw_spikes(t, v, spike_times, peak=0.05):
    nearest = [np.abs(t - spike).argmin() for spike in spike_times]
    return np.where(np.isin(np.arange(len(t)), nearest), peak, v)
