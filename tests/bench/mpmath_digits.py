"""A peer for golden digits: the main law on fixed links, by mpmath's odefun (on gmpy2).

Its input is that of boost_digits.cpp. It prints its CPU seconds, then the final state.
"""
import sys
import time

from mpmath import mp, mpf, odefun

mp.dps = 32
words = sys.stdin.read().split()
size = 4 * int(words[0])
start = [mpf(word) for word in words[1:1 + size]]
links = [(4 * int(i), 4 * int(j)) for i, j in zip(words[1 + size::2], words[2 + size::2])]
with mp.workdps(80):
    contact = mpf("0.0004")


def rate(_, s):
    out = [s[k + 2] if k % 4 < 2 else mpf(0) for k in range(size)]
    for i, j in links:
        gap = (s[j] - s[i], s[j + 1] - s[i + 1])
        z = gap[0] ** 2 + gap[1] ** 2
        pull = 2 / (1 - z) ** 2 - 2 / (z - contact) ** 2
        for axis in (0, 1):
            force = pull * gap[axis] + s[j + 2 + axis] - s[i + 2 + axis]
            out[i + 2 + axis] += force
            out[j + 2 + axis] -= force
    return out


began = time.process_time()
final = odefun(rate, 0, start)(mpf(sys.argv[1]))
print(time.process_time() - began, *final, sep="\n")
