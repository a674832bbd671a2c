"""Numba, exponential Euler, the end point included, and spikes flagged in an array."""

# %% answer-1a
from numba import njit


@njit
def simulate_lif(
    current, duration, dt, onset=0.0, c=2e-9, r=5e6, e_l=-0.07, v_th=-0.05, v_reset=-0.065
):
    t = np.arange(0, duration + dt, dt)
    target = e_l + r * current * (t >= onset)
    v, fired = np.full(len(t), e_l), np.zeros(len(t))
    for k in range(1, len(t)):
        v[k] = target[k] + (v[k - 1] - target[k]) * np.exp(-dt / (r * c))
        if v[k] >= v_th:
            v[k], fired[k] = v_reset, 1
    return t, v, t[fired == 1]


# %% answer-1b
def threshold_current(r, e_l, v_th):
    return np.divide(v_th - e_l, r)


# %% answer-1c
def f_i_curve(currents, duration, dt, **cell):
    rates = np.zeros(len(currents))
    for k in range(len(currents)):
        _, _, spikes = simulate_lif(
            current=currents[k], duration=duration, dt=dt, onset=0.0, **cell
        )
        rates[k] = spikes.size / duration
    return rates


# %% answer-1d
def exact_rate(current, c=2e-9, r=5e6, e_l=-0.07, v_th=-0.05, v_reset=-0.065):
    v_ss = e_l + np.asarray(current) * r
    with np.errstate(all="ignore"):
        return np.where(v_ss > v_th, 1 / (r * c * np.log((v_ss - v_reset) / (v_ss - v_th))), 0.0)


# %% answer-2a
@njit
def simulate_noisy_lif(
    current, sigma, duration, dt, c=2e-9, r=5e6, e_l=-0.07, v_th=-0.05, v_reset=-0.065
):
    t = np.arange(0, duration + dt, dt)
    target = e_l + r * current
    v, fired = np.full(len(t), e_l), np.zeros(len(t))
    for k in range(1, len(t)):
        v[k] = target + (v[k - 1] - target) * np.exp(-dt / (r * c))
        v[k] += sigma * np.sqrt(dt) * np.random.randn()
        if v[k] >= v_th:
            v[k], fired[k] = v_reset, 1
    return t, v, t[fired == 1]


# %% answer-2b
def noisy_f_i_curve(currents, sigma, duration, dt, **cell):
    return (
        np.array([simulate_noisy_lif(i, sigma, duration, dt, **cell)[2].size for i in currents])
        / duration
    )


# %% answer-2c
finer_step_rate = "a little higher"
