"""RK4 with capped trial values, and a design with a flat spike 1 ms wide, timed at its start."""


# %% answer-1a
def integrate(slope, current, duration, dt, onset, offset, e_l, top, v_reset, jump):
    t = np.linspace(0, duration, round(duration / dt) + 1)
    rows, spikes, v, w = [], [], e_l, 0.0
    for now in t.tolist():
        rows.append((v, w))
        i = current * (onset < now < offset)
        v1, w1 = slope(v, w, i)
        v2, w2 = slope(v + dt * v1 / 2, w + dt * w1 / 2, i)
        v3, w3 = slope(v + dt * v2 / 2, w + dt * w2 / 2, i)
        v4, w4 = slope(v + dt * v3, w + dt * w3, i)
        v += dt * (v1 + 2 * v2 + 2 * v3 + v4) / 6
        w += dt * (w1 + 2 * w2 + 2 * w3 + w4) / 6
        if v > top:
            spikes.append(now)
            v, w = v_reset, w + jump
    return t, *np.transpose(rows), np.array(spikes)


def simulate_adapting_lif(
    current,
    duration,
    dt,
    onset=0.0,
    offset=math.inf,
    c=1e-10,
    r=1e8,
    e_l=-0.075,
    v_th=-0.05,
    v_reset=-0.08,
    e_k=-0.08,
    dg=1e-9,
    tau_sra=0.2,
):
    def slope(v, g, i):
        return ((e_l - v) / r + g * (e_k - v) + i) / c, -g / tau_sra

    return integrate(slope, current, duration, dt, onset, offset, e_l, v_th, v_reset, dg)


# %% answer-1b
def interval_rates(spike_times, duration):
    try:
        rates = 1 / np.diff(spike_times)
        stopped = (duration - spike_times[-1]) * rates[-1] > 2
    except IndexError:
        return 0.0, 0.0
    return rates[0], rates[-1] * (not stopped)


# %% answer-2a
def simulate_aelif(
    current,
    duration,
    dt,
    onset=0.0,
    offset=math.inf,
    c=1e-10,
    r=1e8,
    e_l=-0.075,
    v_th=-0.05,
    v_reset=-0.08,
    v_max=0.1,
    delta=0.002,
    a=2e-9,
    b=2e-11,
    tau_sra=0.2,
):
    def slope(v, w, i):
        v = min(v, v_max)
        upswing = delta * math.exp((v - v_th) / delta)
        return ((e_l - v + upswing) / r - w + i) / c, (a * (v - e_l) - w) / tau_sra

    return integrate(slope, current, duration, dt, onset, offset, e_l, v_max, v_reset, b)


# %% answer-2b
def aelif_f_i_curves(currents, duration, dt, **cell):
    runs = (simulate_aelif(i, duration, dt, 0, duration, **cell) for i in currents)
    initial, steady = zip(*(interval_rates(run[3], duration) for run in runs), strict=False)
    return initial, steady


# %% answer-3a
def simulate_design(current, duration, dt, e_k=-0.08):
    c, r, e_l = 1e-10, 1e8, -0.075
    t = np.arange(0, duration + dt, dt)
    v, spikes, x, theta, g, w, hold = [], [], e_l, -0.04, 0.0, 0.0, 0
    for now in t:
        v.append(0.02 if hold else x)
        theta += dt * (-0.04 - theta) / 0.002
        if hold:
            hold -= 1
            continue
        upswing = 0.003 * math.exp((x + 0.052) / 0.003)
        x = min(-0.032, x + dt * ((e_l - x + upswing) / r + g * (e_k - x) - w + current) / c)
        g, w = g - dt * g / 0.002, w - dt * w / 0.05
        if x > theta:
            spikes.append(now)
            x, theta, g, w, hold = -0.052, 0.0, g + 5e-9, w + 5e-12, round(0.001 / dt)
    return t, np.array(v), spikes
