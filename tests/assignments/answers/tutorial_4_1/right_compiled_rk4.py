"""RK4 under @njit, a series at 0/0, pulses by remainder, and spikes timed at their peaks."""

# %% answer-a1
from numba import njit


@njit
def ramp(x, k):
    return k + x / 2 if abs(x) < 1e-7 else -x / math.expm1(-x / k)


@njit
def hh_rates(v):
    return (
        1e5 * ramp(v + 45 * mV, 10 * mV),
        4e3 * math.exp(-(v + 70 * mV) / (18 * mV)),
        70 * math.exp(-50 * (v + 70 * mV)),
        500 * (1 + math.tanh(50 * (v + 40 * mV))),
        1e4 * ramp(v + 60 * mV, 10 * mV),
        125 * math.exp(-(v + 70 * mV) / (80 * mV)),
    )


# %% answer-a2
@njit
def slopes(y, i, out):
    v, m, h, n = y[0], y[1], y[2], y[3]
    am, bm, ah, bh, an, bn = hh_rates(v)
    out[0] = (i - G_L * (v - E_L) - G_NA * m**3 * h * (v - E_NA) - G_K * n**4 * (v - E_K)) / C
    out[1], out[2], out[3] = am - (am + bm) * m, ah - (ah + bh) * h, an - (an + bn) * n
    return out


def simulate_hh(current, dt, start):
    y = np.array(start, dtype=float)
    v = np.empty(len(current))
    integrate(y, np.asarray(current, dtype=float), dt, v)
    return dt * np.arange(len(v)), v


@njit
def integrate(y, current, dt, v):
    k1, k2, k3, k4 = y.copy(), y.copy(), y.copy(), y.copy()
    for j in range(len(v)):
        v[j] = y[0]
        slopes(y, current[j], k1)
        slopes(y + dt / 2 * k1, current[j], k2)
        slopes(y + dt / 2 * k2, current[j], k3)
        slopes(y + dt * k3, current[j], k4)
        y = y + dt / 6 * (k1 + 2 * k2 + 2 * k3 + k4)


# %% answer-b
def pulses(t, baseline, level, onset, width, spacing, count):
    which, phase = np.divmod(t - onset, spacing)
    return np.where((which >= 0) & (which < count) & (phase <= width), level, baseline)


# %% answer-c1
def run_train(spacing, dt):
    t = np.linspace(0, DURATION, round(DURATION / dt) + 1)
    current = pulses(
        t, baseline=0, level=0.22 * nA, onset=0.1, width=0.005, spacing=spacing, count=10
    )
    t, v = simulate_hh(current=current, dt=dt, start=(E_L, 0, 0, 0))
    return t, current, v


# %% answer-c2
firing_spacings_ms = [15, 16, 17, 18, 19]


# %% answer-d
def run_gaps(baseline, dt):
    t = np.arange(0, DURATION, dt)
    current = baseline - pulses(t, 0, baseline, 0.1, 0.005, 0.02, 10)
    return t, current, simulate_hh(current, dt, np.array([-0.065, 0.05, 0.5, 0.35]))[1]


# %% answer-e
def run_kick(start, onset, dt):
    t = np.arange(0, DURATION, dt)
    current = 0.65 * nA + 0.35 * nA * ((t >= onset) & (t <= onset + 5 * ms))
    return t, current, simulate_hh(current, dt, start)[1]


# %% answer-f
def rates_around_kick(start, onset, dt):
    t, _, v = run_kick(start, onset, dt)
    peaks = t[1:-1][(v[1:-1] > 0) & (v[1:-1] > v[:-2]) & (v[1:-1] >= v[2:])]
    before, after = np.diff(peaks[peaks < onset]), np.diff(peaks[peaks >= onset])
    return (1 / before.mean() if len(before) else 0), (1 / after.mean() if len(after) else 0)
