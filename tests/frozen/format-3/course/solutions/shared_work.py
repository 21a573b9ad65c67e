import matplotlib.pyplot as plt
import numpy as np


def this_pair():
    return np.loadtxt("counts.csv")


def adds_up(answer):
    return abs(sum(answer) - 7.5) < 0.01


def this_map(this_pair):
    return plt.subplots()[1].imshow([this_pair])
