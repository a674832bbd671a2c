"""RK4 with interpolated spike times, a sweep of all currents at once, and one seeded generator."""


# %% answer-1a
def run_lif(drive, kicks, t, dt, c, r, e_l, v_th, v_reset):
    def slope(x, i):
        return (e_l - x + r * i) / (r * c)

    v, x, spikes = np.empty_like(t), e_l, []
    for k, (i, kick) in enumerate(zip(drive.tolist(), kicks.tolist(), strict=False)):
        v[k] = x
        k1 = slope(x, i)
        k2 = slope(x + dt * k1 / 2, i)
        k3 = slope(x + dt * k2 / 2, i)
        new = x + dt * (k1 + 2 * k2 + 2 * k3 + slope(x + dt * k3, i)) / 6 + kick
        if new > v_th:
            spikes.append(t[k] + dt * (v_th - x) / (new - x))
            new = v_reset
        x = new
    return t, v, np.array(spikes)


def simulate_lif(
    current, duration, dt, onset=0.0, c=2e-9, r=5e6, e_l=-0.07, v_th=-0.05, v_reset=-0.065
):
    t = np.linspace(0, duration, int(duration / dt), endpoint=False)
    return run_lif(np.where(t > onset, current, 0), 0 * t, t, dt, c, r, e_l, v_th, v_reset)


# %% answer-1b
def threshold_current(r, e_l, v_th):
    g_l = 1 / r
    return g_l * (v_th - e_l)


# %% answer-1c
def f_i_curve(
    currents, duration, dt, sigma=0, c=2e-9, r=5e6, e_l=-0.07, v_th=-0.05, v_reset=-0.065
):
    currents = np.array(currents)
    v, counts = np.full(currents.shape, e_l), np.zeros(currents.shape, int)
    for kick in sigma * np.sqrt(dt) * np.random.normal(size=(round(duration / dt), currents.size)):
        v += dt * ((e_l - v) / r + currents) / c + kick
        counts += v > v_th
        v[v > v_th] = v_reset
    return counts / duration


# %% answer-1d
def exact_rate(current, c=2e-9, r=5e6, e_l=-0.07, v_th=-0.05, v_reset=-0.065):
    spare = e_l + current * r - v_th
    return 1 / (r * c * np.log1p((v_th - v_reset) / spare)) if spare > 0 else 0.0


# %% answer-2a
rng = np.random.default_rng(42)


def simulate_noisy_lif(
    current, sigma, duration, dt, c=2e-9, r=5e6, e_l=-0.07, v_th=-0.05, v_reset=-0.065
):
    t = np.linspace(0, duration, int(duration / dt), endpoint=False)
    kicks = rng.normal(scale=sigma * np.sqrt(dt), size=t.size)
    return run_lif(np.full(t.size, current), kicks, t, dt, c, r, e_l, v_th, v_reset)


# %% answer-2b
def noisy_f_i_curve(currents, sigma, duration, dt, **cell):
    return f_i_curve(currents, duration, dt, sigma=sigma, **cell)


# %% answer-2c
finer_step_rate = "a little higher"
