"""Plain lists, adaptation updated before V, late resets, and a design that waits at its peak."""


# %% answer-1a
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
    t, v, g, spikes = [k * dt for k in range(int(duration / dt) + 1)], [e_l], [0], []
    for now in t[:-1]:
        if v[-1] > v_th:
            spikes.append(now)
            v.append(v_reset)
            g.append(g[-1] + dg)
        else:
            drive = current if onset <= now <= offset else 0
            g.append(g[-1] * (1 - dt / tau_sra))
            v.append(v[-1] + dt * ((e_l - v[-1]) / r + g[-1] * (e_k - v[-1]) + drive) / c)
    return t, v, g, spikes


# %% answer-1b
def interval_rates(spike_times, duration):
    if len(spike_times) < 2:
        return [0, 0]
    first, last = spike_times[1] - spike_times[0], spike_times[-1] - spike_times[-2]
    return [1 / first, 0 if duration - spike_times[-1] > 2 * last else 1 / last]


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
    t, v, w, spikes = [k * dt for k in range(int(duration / dt) + 1)], [e_l], [0], []
    for now in t[:-1]:
        if v[-1] > v_max:
            spikes.append(now)
            v.append(v_reset)
            w.append(w[-1] + b)
        else:
            drive = current if onset <= now <= offset else 0
            w.append(w[-1] + dt * (a * (v[-1] - e_l) - w[-1]) / tau_sra)
            upswing = delta * math.exp((v[-1] - v_th) / delta)
            v.append(v[-1] + dt * ((e_l - v[-1] + upswing) / r - w[-1] + drive) / c)
    return t, v, w, spikes


# %% answer-2b
def aelif_f_i_curves(currents, duration, dt, **cell):
    pairs = [
        interval_rates(simulate_aelif(i, duration, dt, **cell)[-1], duration) for i in currents
    ]
    return [pair[0] for pair in pairs], [pair[1] for pair in pairs]


# %% answer-3a
def simulate_design(current, duration, dt, e_k=-0.08):
    c, r, e_l = 1e-10, 1e8, -0.075
    t, v, spikes, x, theta, g = [0], [e_l], [], e_l, 0.01, 0
    while t[-1] < duration - dt / 2:
        upswing = 0.002 * math.exp((x + 0.05) / 0.002)
        x = min(0.04, x + dt * ((e_l - x + upswing) / r + g * (e_k - x) + current) / c)
        theta += dt * (0.01 - theta) / 0.001
        g -= dt * g / 0.001
        t.append(t[-1] + dt)
        v.append(x)
        if x > theta:
            spikes.append(t[-1])
            x, theta, g = -0.048, 0.3, g + 1e-8
    return t, v, spikes
