"""The molluscan burster's measured gates, and the smooth curves that are drawn through them.

The numbers are those of the tutorial model published with GENESIS 2.4 (Bower and Beeman 1998),
which credits them to Adams and Gage 1979 (Na, Ca), Thompson 1977 (K), Smith and Thompson 1987 (B)
and Connor and Stevens 1971 (A). X is a channel's activation, and Y its inactivation.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np

from course_lib.channels import Gate, Value
from course_lib.models.base import read_table
from course_lib.validation import Array

STEADY_STATES = """
      mV  X_Na:inf  X_Na:tau  Y_Na:inf  Y_Na:tau  X_B:inf  X_B:tau
    -100         0    0.0122         1     0.065        0     2.27
     -95         0    0.0122         1     0.065        0     2.27
     -90         0    0.0122         1     0.065        0     2.27
     -85         0    0.0122         1     0.065        0     2.27
     -80         0    0.0122         1     0.065        0     2.27
     -75         0    0.0122         1     0.065        0     2.27
     -70         0    0.0122         1     0.065        0     2.27
     -65         0    0.0122         1     0.065        0     2.27
     -60         0    0.0122         1     0.065        0     2.27
     -55         0    0.0122         1     0.065        0     2.04
     -50         0    0.0122     0.998     0.065    0.011      1.8
     -45         0    0.0122     0.987    0.0575   0.0224    1.513
     -40         0    0.0122     0.935      0.05    0.037     1.22
     -35    0.0494    0.0122     0.731     0.044   0.0555    0.957
     -30    0.2414    0.0116     0.339     0.038   0.0815     0.69
     -25    0.4077   0.00938    0.0884     0.032   0.1111    0.515
     -20    0.5817   0.00762     0.018     0.027   0.1333     0.39
     -15    0.7768   0.00586    0.0034    0.0232    0.155    0.337
     -10    0.9069   0.00376         0    0.0209    0.181     0.31
      -5    0.9626   0.00228         0    0.0185      0.2    0.271
       0    0.9843   0.00158         0    0.0168    0.222     0.24
       5     0.994   0.00122         0    0.0153    0.244    0.216
      10    0.9992   0.00097         0    0.0135     0.27    0.209
      15         1   0.00078         0    0.0129    0.296    0.205
      20         1   0.00067         0    0.0118    0.322    0.202
      25         1   0.00054         0    0.0111    0.357    0.191
      30         1    0.0005         0    0.0103      0.4    0.174
      35         1   0.00048         0      0.01    0.456    0.157
      40         1   0.00047         0    0.0096    0.504    0.139
      45         1   0.00047         0    0.0094     0.55    0.115
      50         1   0.00047         0    0.0088    0.585    0.104
"""

RATES = """
      mV  X_K:α  X_K:β  X_Ca:α  X_Ca:β  Y_Ca:α  Y_Ca:β  X_A:α  X_A:β  Y_A:α  Y_A:β
    -100      0   16.6       0     250      10       0      0   83.3   4.26      0
     -95      0   16.6       0     250      10       0      0   83.3   4.12   0.13
     -90      0   16.6       0     250      10       0      0   83.3   3.95   0.31
     -85      0   16.6       0     250      10       0      0   83.3   3.69   0.57
     -80      0   16.6       0     250      10       0      0   83.3   3.34   0.92
     -75      0   16.6       0     250      10       0      0   83.3   2.94   1.32
     -70      0   16.6       0     250      10       0      0   83.3   2.32   1.93
     -65      0   16.6       0     250      10       0      0   83.3   1.54   2.72
     -60      0   16.6       0     250      10       0    0.1   83.3   0.66    3.6
     -55      0   16.6       0     250      10       0   20.8   62.6  0.306   3.95
     -50      0   16.6       0     250      10       0   38.4   44.9  0.123   4.13
     -45      0   16.6       0     250      10       0   47.2   36.2  0.053    4.2
     -40      0   16.6       0     250      10       0   54.3   29.1      0   4.26
     -35      0   15.4       0     250     9.7     0.3   60.8   22.6      0   4.26
     -30   2.87   13.5       0     250    9.24    0.76   65.7   17.7      0   4.26
     -25   4.68   13.2       0     250     7.5     2.5     71   12.3      0   4.26
     -20   7.46   11.9       0     250       5       5   74.8    8.5      0   4.26
     -15  10.07   11.5       0     250     2.5     6.5     78      5      0   4.26
     -10  14.27  10.75       0     250   0.633     7.7     80    3.1      0   4.26
      -5  17.87    9.3       0     217   0.153    6.51     83    1.2      0   4.26
       0   22.9    8.3    39.2     147   0.004    5.68   83.3      0      0   4.26
       5   33.6      6    46.7   103.9       0    4.44   83.3      0      0   4.26
      10   49.3    5.1    54.2    64.4       0    3.85   83.3      0      0   4.26
      15   65.6    4.8    85.3    26.5       0    5.26   83.3      0      0   4.26
      20     82    3.2   111.9    8.55       0    8.33   83.3      0      0   4.26
      25    110    1.6   128.2    2.35       0   11.11   83.3      0      0   4.26
      30  147.1      0   144.6    0.58       0   14.29   83.3      0      0   4.26
      35  147.1      0   156.7       0       0   16.67   83.3      0      0   4.26
      40  147.1      0   166.7       0       0   18.18   83.3      0      0   4.26
      45  147.1      0   166.7       0       0   18.18   83.3      0      0   4.26
      50  147.1      0   166.7       0       0   18.18   83.3      0      0   4.26
"""

# Row j weighs the four nearest table entries to give the coefficient of t to the power j.
_B_SPLINE = np.array([[1, 4, 1, 0], [-3, 0, 3, 0], [3, -6, 3, 0], [-1, 3, -3, 1]]) / 6


@dataclass(frozen=True, eq=False)
class _Curve:
    """A cubic in each 5 mV interval from -100 to +50 mV. Beyond them, the end values hold."""

    coefficients: Array

    def __call__(self, v: Value) -> Value:
        position = np.clip((v + 0.100) / 0.005, 0, 30)
        interval = np.minimum(position, 29).astype(int)
        t = position - interval
        c0, c1, c2, c3 = self.coefficients.take(interval, axis=1)
        return c0 + t * (c1 + t * (c2 + t * c3))


def _curve(points: Array, is_smooth: bool) -> _Curve:
    """Straight lines, or a B-spline, which passes near the points and not through them."""
    coefficients = np.array([points[:-1], np.diff(points), np.zeros(30), np.zeros(30)])
    if is_smooth:
        for i in range(2, 29):
            coefficients[:, i] = _B_SPLINE @ points[i - 1 : i + 3]
    return _Curve(coefficients)


@cache
def tabulated_gate(name: str, power: int, is_smooth: bool) -> Gate:
    """One of the eight gates in the tables. It is the rates that are interpolated."""
    columns = read_table(STEADY_STATES) | read_table(RATES)
    if f"{name}:α" in columns:
        alpha, beta = columns[f"{name}:α"], columns[f"{name}:β"]
    else:
        steady, tau = columns[f"{name}:inf"], columns[f"{name}:tau"]
        alpha, beta = steady / tau, (1 - steady) / tau
    return Gate(name, alpha=_curve(alpha, is_smooth), beta=_curve(beta, is_smooth), power=power)
