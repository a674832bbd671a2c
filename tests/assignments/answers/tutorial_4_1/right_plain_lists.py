"""Plain loops, math.exp and lists one point longer; gates before V; pulses by the clock."""


# %% answer-a1
def L(x, k):
    return k if x == 0 else x / (1 - math.exp(-x / k))


def hh_rates(v):
    return [
        1e5 * L(v + 0.045, 0.01),
        4000 * math.exp(-(v + 0.070) / 0.018),
        70 * math.exp(-50 * (v + 0.070)),
        1000 / (1 + math.exp(-100 * (v + 0.040))),
        1e4 * L(v + 0.060, 0.01),
        125 * math.exp(-(v + 0.070) / 0.08),
    ]


# %% answer-a2
def simulate_hh(current, dt, start):
    v, m, h, n = start
    times, volts = [0], [v]
    for i in current:
        am, bm, ah, bh, an, bn = hh_rates(v)
        m += dt * (am * (1 - m) - bm * m)
        h += dt * (ah * (1 - h) - bh * h)
        n += dt * (an * (1 - n) - bn * n)
        v += dt / C * (G_L * (E_L - v) + G_NA * m**3 * h * (E_NA - v) + G_K * n**4 * (E_K - v) + i)
        times.append(times[-1] + dt)
        volts.append(v)
    return times, volts


# %% answer-b
def pulses(t, baseline, level, onset, width, spacing, count):
    current = []
    for now in t:
        value = baseline
        for k in range(count):
            if onset + k * spacing < now <= onset + k * spacing + width:
                value = level
        current.append(value)
    return current


# %% answer-c1
def run_train(spacing, dt):
    clock = [i * dt for i in range(int(DURATION / dt))]
    current = pulses(clock, 0, 0.22e-9, 0.1, 0.005, spacing, 10)
    t, v = simulate_hh(current, dt, [E_L, 0, 0, 0])
    return t, current, v


# %% answer-c2
firing_spacings_ms = [14, 15, 16, 17, 18, 19]


# %% answer-d
def run_gaps(baseline, dt):
    clock = [i * dt for i in range(int(DURATION / dt))]
    current = pulses(clock, baseline, 0, 0.1, 0.005, 0.02, 10)
    t, v = simulate_hh(current, dt, [-0.065, 0.05, 0.5, 0.35])
    return t, current, v


# %% answer-e
def run_kick(start, onset, dt):
    clock = [i * dt for i in range(int(DURATION / dt))]
    current = pulses(clock, 0.65e-9, 1e-9, onset, 0.005, 0, 1)
    t, v = simulate_hh(current, dt, start)
    return t, current, v


# %% answer-f
def rates_around_kick(start, onset, dt):
    t, _, v = run_kick(start, onset, dt)
    before, after = [], []
    for i in range(1, len(v)):
        if v[i - 1] < 0 <= v[i]:
            (before if t[i] < onset else after).append(t[i])
    return [(len(s) - 1) / (s[-1] - s[0]) if len(s) > 1 else 0 for s in (before, after)]
