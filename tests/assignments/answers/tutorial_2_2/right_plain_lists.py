"""Plain lists and forward Euler, threshold and conductance updated before V, and late resets."""


# %% answer-1
def simulate_clamp(
    current, duration, dt, c=1e-10, r=1e8, e_l=-0.07, v_th=-0.05, v_reset=-0.065, t_ref=0.0025
):
    t, v, spikes = [k * dt for k in range(int(duration / dt) + 1)], [e_l], []
    for now in t[:-1]:
        if v[-1] > v_th:
            spikes.append(now)
        if spikes and now <= spikes[-1] + t_ref:
            v.append(v_reset)
        else:
            v.append(v[-1] + dt * ((e_l - v[-1]) / r + current) / c)
    return t, v, spikes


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
    t, v, spikes, theta = [k * dt for k in range(int(duration / dt) + 1)], [e_l], [], v_th
    for now in t[:-1]:
        if v[-1] > theta:
            spikes.append(now)
            v.append(v_reset)
            theta = th_max
        else:
            theta += dt * (v_th - theta) / tau_th
            v.append(v[-1] + dt * ((e_l - v[-1]) / r + current) / c)
    return t, v, spikes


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
    t, v, spikes, theta, g = [k * dt for k in range(int(duration / dt) + 1)], [e_l], [], v_th, 0
    for now in t[1:]:
        theta += dt * (v_th - theta) / tau_th
        g -= dt * g / tau_g
        v.append(v[-1] + dt * ((e_l - v[-1]) / r + g * (e_k - v[-1]) + current) / c)
        if v[-1] > theta:
            spikes.append(now)
            theta, g = th_max, g + dg
    return t, v, spikes


# %% answer-3b
def longest_step(c, r, dg):
    return r * c / (1 + r * dg)


# %% answer-4a
def response_curves(method, currents, duration, dt, **cell):
    rates, means = [], []
    for current in currents:
        t, v, spikes = globals()["simulate_" + method](current, duration, dt, **cell)
        rates.append(len(spikes) / duration)
        means.append(sum(v) / len(v))
    return [rates, means]


# %% answer-4b
threshold_lifts_mean = "only at high rates"


# %% answer-5
def draw_spikes(t, v, spike_times, peak=0.05):
    drawn = list(v)
    for spike in spike_times:
        drawn[int((spike - t[0]) / (t[1] - t[0]))] = peak
    return drawn
