"""Numba and exponential Euler, a countdown for the clamp, and the threshold in closed form."""

# %% answer-1
from numba import njit


@njit
def simulate_clamp(
    current, duration, dt, c=1e-10, r=1e8, e_l=-0.07, v_th=-0.05, v_reset=-0.065, t_ref=0.0025
):
    t = np.arange(0, duration, dt)
    v, fired, wait = np.full(t.size, e_l), np.zeros(t.size), 0.0
    for k in range(1, t.size):
        if wait > 0:
            v[k], wait = v_reset, wait - dt
            continue
        v[k] = v[k - 1] + (e_l + r * current - v[k - 1]) * (1 - np.exp(-dt / r / c))
        if v[k] >= v_th:
            v[k], fired[k], wait = v_reset, 1, t_ref
    return t, v, np.nonzero(fired)[0] * dt


# %% answer-2
@njit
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
    t = np.arange(0, duration, dt)
    v, fired, last = np.full(t.size, e_l), np.zeros(t.size), -np.inf
    for k in range(1, t.size):
        v[k] = v[k - 1] + (e_l + r * current - v[k - 1]) * (1 - np.exp(-dt / r / c))
        if v[k] >= v_th + (th_max - v_th) * np.exp((last - t[k]) / tau_th):
            v[k], fired[k], last = v_reset, 1, t[k]
    return t, v, np.nonzero(fired)[0] * dt


# %% answer-3a
@njit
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
    t = np.arange(0, duration, dt)
    v, fired, last, g = np.full(t.size, e_l), np.zeros(t.size), -np.inf, 0.0
    for k in range(1, t.size):
        v_ss = (e_l / r + g * e_k + current) / (1 / r + g)
        v[k] = v_ss + (v[k - 1] - v_ss) * np.exp(-dt * (1 / r + g) / c)
        g *= np.exp(-dt / tau_g)
        if v[k] >= v_th + (th_max - v_th) * np.exp((last - t[k]) / tau_th):
            g, fired[k], last = g + dg, 1, t[k]
    return t, v, np.nonzero(fired)[0] * dt


# %% answer-3b
def longest_step(c, r, dg):
    return np.float64(c) / (dg + 1 / r)


# %% answer-4a
def response_curves(method, currents, duration, dt, **cell):
    run = dict(clamp=simulate_clamp, threshold=simulate_threshold, conductance=simulate_conductance)
    runs = [run[method](i, duration, dt, **cell) for i in currents]
    return np.array([(len(spikes) / duration, v.mean()) for _, v, spikes in runs]).T


# %% answer-4b
threshold_lifts_mean = "only at high rates"


# %% answer-5
def draw_spikes(t, v, spike_times, peak=0.05):
    drawn = v.copy()
    drawn[np.searchsorted(t, spike_times)] = peak
    return drawn
