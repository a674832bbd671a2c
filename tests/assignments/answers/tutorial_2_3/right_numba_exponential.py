"""Numba, exponential Euler, capped peaks, and a design with a rectifying conductance, no reset."""

# %% answer-1a
from numba import njit


@njit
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
    t = np.arange(0, duration, dt)
    drive = current * ((t >= onset) & (t < offset))
    v, g, fired = np.full(t.size, e_l), np.zeros(t.size), np.zeros(t.size)
    for k in range(1, t.size):
        total = 1 / r + g[k - 1]
        v_ss = (e_l / r + g[k - 1] * e_k + drive[k]) / total
        v[k] = v_ss + (v[k - 1] - v_ss) * np.exp(-dt * total / c)
        g[k] = g[k - 1] * np.exp(-dt / tau_sra)
        if v[k] >= v_th:
            v[k], g[k], fired[k] = v_reset, g[k] + dg, 1
    return t, v, g, t[fired > 0]


# %% answer-1b
def interval_rates(spike_times, duration):
    gaps = np.diff(spike_times)
    if gaps.size == 0:
        return np.zeros(2)
    return np.array([1, duration - spike_times[-1] <= 2 * gaps[-1]]) / gaps[[0, -1]]


# %% answer-2a
@njit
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
    t = np.arange(0, duration, dt)
    drive = current * ((t >= onset) & (t < offset))
    v, w, fired, x = np.full(t.size, e_l), np.zeros(t.size), np.zeros(t.size), e_l
    for k in range(1, t.size):
        v_ss = e_l + delta * np.exp((x - v_th) / delta) + r * (drive[k] - w[k - 1])
        x = v[k] = min(v_max, v_ss + (x - v_ss) * np.exp(-dt / r / c))
        w[k] = a * (x - e_l) + (w[k - 1] - a * (x - e_l)) * np.exp(-dt / tau_sra)
        if x >= v_max:
            x, w[k], fired[k] = v_reset, w[k] + b, 1
    return t, v, w, t[fired > 0]


# %% answer-2b
def aelif_f_i_curves(currents, duration, dt, **cell):
    return np.transpose(
        [interval_rates(simulate_aelif(i, duration, dt, **cell)[3], duration) for i in currents]
    )


# %% answer-3a
@njit
def simulate_design(current, duration, dt, e_k=-0.08):
    c, r, e_l = 1e-10, 1e8, -0.075
    t = np.arange(0, duration, dt)
    v, fired, theta, g = np.full(t.size, e_l), np.zeros(t.size), -0.05, 0.0
    for k in range(1, t.size):
        x = v[k - 1]
        g_open = g / (1 + np.exp(-(x + 0.04) / 0.002))
        upswing = 0.002 * np.exp((min(x, -0.03) - theta) / 0.002) / r
        v_ss = (e_l / r + g_open * e_k + upswing + current) / (1 / r + g_open)
        v[k] = min(0.03, v_ss + (x - v_ss) * np.exp(-dt * (1 / r + g_open) / c))
        g *= np.exp(-dt / 0.001)
        theta = -0.05 + (theta + 0.05) * np.exp(-dt / 0.001)
        if v[k] > 0 and theta < -0.035:
            fired[k], theta, g = 1, 0.1, g + 1e-6
    return t, v, t[fired > 0]
