"""Plain loops and lists, a running clock, the reset one step late, and the `random` module."""


# %% answer-1a
def simulate_lif(
    current, duration, dt, onset=0.0, c=2e-9, r=5e6, e_l=-0.07, v_th=-0.05, v_reset=-0.065
):
    t, v, spikes = [0], [e_l], []
    while t[-1] < duration - dt / 2:
        if v[-1] > v_th:
            spikes.append(t[-1])
            v.append(v_reset)
        else:
            drive = current if t[-1] >= onset else 0
            v.append(v[-1] + dt * ((e_l - v[-1]) / r + drive) / c)
        t.append(t[-1] + dt)
    return t, v, spikes


# %% answer-1b
def threshold_current(r, e_l, v_th):
    return v_th / r - e_l / r


# %% answer-1c
def f_i_curve(currents, duration, dt, **cell):
    return [len(simulate_lif(i, duration, dt, **cell)[2]) / duration for i in currents]


# %% answer-1d
def exact_rate(current, c=2e-9, r=5e6, e_l=-0.07, v_th=-0.05, v_reset=-0.065):
    if current <= threshold_current(r, e_l, v_th):
        return 0
    top, bottom = current * r + e_l - v_reset, current * r + e_l - v_th
    if bottom <= 0:
        return 0
    return 1 / (r * c * math.log(top) - r * c * math.log(bottom))


# %% answer-2a
import random


def simulate_noisy_lif(
    current, sigma, duration, dt, c=2e-9, r=5e6, e_l=-0.07, v_th=-0.05, v_reset=-0.065
):
    t, v, spikes = [0], [e_l], []
    while t[-1] < duration - dt / 2:
        if v[-1] > v_th:
            spikes.append(t[-1])
            v.append(v_reset)
        else:
            kick = random.gauss(0, sigma * dt**0.5)
            v.append(v[-1] + dt * ((e_l - v[-1]) / r + current) / c + kick)
        t.append(t[-1] + dt)
    return t, v, spikes


# %% answer-2b
def noisy_f_i_curve(currents, sigma, duration, dt, **cell):
    return [len(simulate_noisy_lif(i, sigma, duration, dt, **cell)[2]) / duration for i in currents]


# %% answer-2c
finer_step_rate = "a little higher"
