import numpy as np
from pushout.kernels.nearest import nearest
from scipy.spatial import KDTree


def test_it_agrees_with_scipy():
    points, candidates = np.split(np.random.default_rng(0).normal(size=(700, 3)), [200])
    assert np.array_equal(nearest(points, candidates), KDTree(candidates).query(points)[1])
