"""Exponential Euler with everything under @njit, V before the gates, and a loop-free detector."""

# %% answer-1
from course_lib.models.pinsky_rinzel import (
    alpha_ahp,
    alpha_ca,
    alpha_h,
    alpha_kca,
    alpha_m,
    alpha_n,
    beta_ahp,
    beta_ca,
    beta_h,
    beta_kca,
    beta_m,
    beta_n,
)


@njit
def soma_rates(v_s):
    return alpha_m(v_s), beta_m(v_s), alpha_h(v_s), beta_h(v_s), alpha_n(v_s), beta_n(v_s)


@njit
def dendrite_rates(v_d, calcium):
    by_voltage = alpha_ca(v_d), beta_ca(v_d), alpha_kca(v_d), beta_kca(v_d)
    return by_voltage + (alpha_ahp(calcium), beta_ahp(calcium))


# %% answer-2
@njit
def steady_and_tau(alpha, beta):
    return alpha / (alpha + beta), 1 / (alpha + beta)


# %% answer-3
@njit
def relax(x, alpha, beta, dt):
    steady, tau = steady_and_tau(alpha, beta)
    return steady + (x - steady) * math.exp(-dt / tau)


@njit
def simulate_pr(duration, dt, g_link, i_soma, i_dendrite):
    t = np.arange(0, duration, dt)
    v_s, v_d, ca = np.full(len(t), E_L), np.full(len(t), E_L), np.zeros(len(t))
    x = np.zeros(6)
    for i in range(len(t) - 1):
        g_na, g_k, g_ca = G_NA * x[0] ** 2 * x[1], G_K * x[2] ** 2, G_CA * x[3] ** 2
        g_slow = G_KCA * x[4] * min(4000 * ca[i], 1.0) + G_AHP * x[5]
        g = G_L + g_na + g_k + g_link / A_S
        drive = G_L * E_L + g_na * E_NA + g_k * E_K + (g_link * v_d[i] + i_soma) / A_S
        v_s[i + 1] = drive / g + (v_s[i] - drive / g) * math.exp(-dt * g / C)
        g = G_L + g_ca + g_slow + g_link / A_D
        drive = G_L * E_L + g_ca * E_CA + g_slow * E_K + (g_link * v_s[i] + i_dendrite) / A_D
        v_d[i + 1] = drive / g + (v_d[i] - drive / g) * math.exp(-dt * g / C)
        ca[i + 1] = ca[i] * math.exp(-dt / TAU_CA) + dt * K_CA * g_ca * (E_CA - v_d[i + 1])
        rates = soma_rates(v_s[i + 1]) + dendrite_rates(v_d[i + 1], ca[i + 1])
        for k in range(6):
            x[k] = relax(x[k], rates[2 * k], rates[2 * k + 1], dt)
    return t, v_s, v_d, ca


# %% answer-4
def find_spikes(t, v, trigger=-10 * mV, rearm=-30 * mV):
    outside = np.flatnonzero((v > trigger) | (v < rearm))
    high = v[outside] > trigger
    return t[outside[1:][high[1:] & ~high[:-1]] - 1]


# %% answer-5
def count_spikes(g_link, settle, duration, dt):
    t, v_s, v_d, _ = simulate_pr(duration, dt, g_link, i_soma=0.0, i_dendrite=0.0)
    return np.sum(find_spikes(t, v_s) > settle), np.sum(find_spikes(t, v_d) > settle)


# %% answer-6a
def firing_pattern(spike_times, settle):
    gaps = np.diff(spike_times[spike_times >= settle])
    if gaps.size == 0:
        return "silent"
    return ["tonic", "bursting"][int(gaps.max() > 3 * gaps.min())]


# %% answer-6b
into_dendrite = ["bursting", "bursting", "tonic"]
into_soma = ["bursting", "tonic", "tonic"]
