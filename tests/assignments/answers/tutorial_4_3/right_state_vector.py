"""Rates as arrays, Heun's method on one state vector, and results as rows of one array."""

# %% answer-1
from course_lib.models import pinsky_rinzel as model


def soma_rates(v_s):
    m, h = (model.alpha_m(v_s), model.beta_m(v_s)), (model.alpha_h(v_s), model.beta_h(v_s))
    return np.array([*m, *h, model.alpha_n(v_s), model.beta_n(v_s)])


def dendrite_rates(v_d, calcium):
    ca, kca = (model.alpha_ca(v_d), model.beta_ca(v_d)), (model.alpha_kca(v_d), model.beta_kca(v_d))
    return np.array([*ca, *kca, model.alpha_ahp(calcium), model.beta_ahp(calcium)])


# %% answer-2
def steady_and_tau(alpha, beta):
    return np.array([alpha, np.ones_like(alpha)]) / (alpha + beta)


# %% answer-3
def simulate_pr(duration, dt, g_link, i_soma, i_dendrite):
    def slopes(y):
        s, d, ca, m, h, n, m_ca, m_kca, m_ahp = y.tolist()
        rates = np.concatenate((soma_rates(s), dendrite_rates(d, ca)))
        i_ca = G_CA * m_ca**2 * (d - E_CA)
        soma = G_L * (s - E_L) + G_NA * m**2 * h * (s - E_NA) + G_K * n**2 * (s - E_K)
        dend = G_L * (d - E_L) + (G_KCA * m_kca * min(4000 * ca, 1) + G_AHP * m_ahp) * (d - E_K)
        out = np.empty(9)
        out[0] = ((g_link * (d - s) + i_soma) / A_S - soma) / C
        out[1] = ((g_link * (s - d) + i_dendrite) / A_D - dend - i_ca) / C
        out[2] = -ca / TAU_CA - K_CA * i_ca
        out[3:] = rates[::2] * (1 - y[3:]) - rates[1::2] * y[3:]
        return out

    y = np.array([E_L, E_L] + [0] * 7)
    result = np.empty((4, round(duration / dt) + 1))
    result[0] = np.linspace(0, duration, result.shape[1])
    for i in range(result.shape[1]):
        result[1:, i] = y[:3]
        first = slopes(y)
        y = y + dt / 2 * (first + slopes(y + dt * first))
    return result


# %% answer-4
def find_spikes(t, v, trigger=-10 * mV, rearm=-30 * mV):
    found = []
    for i in np.flatnonzero((v[:-1] <= trigger) & (v[1:] > trigger)) + 1:
        if not found or v[found[-1] : i].min() < rearm:
            found.append(i)
    return t[found]


# %% answer-5
def count_spikes(g_link, settle, duration, dt):
    t, *voltages, _ = simulate_pr(duration=duration, dt=dt, g_link=g_link, i_soma=0, i_dendrite=0)
    spikes = [find_spikes(t, v, -0.01, -0.03) for v in voltages]
    return np.array([len(s) - np.searchsorted(s, settle) for s in spikes])


# %% answer-6a
def firing_pattern(spike_times, settle):
    late = spike_times[np.searchsorted(spike_times, settle) :]
    if len(late) < 2:
        return "silent"
    return "tonic" if max(np.diff(late)) <= 3 * min(np.diff(late)) else "bursting"


# %% answer-6b
into_dendrite = ["bursting", "bursting", "tonic"]
into_soma = ["bursting", "tonic", "tonic"]
