"""What all ERP estimators share."""

from collections.abc import Mapping
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray
from sklearn.base import BaseEstimator, ClassifierMixin

Floats = NDArray[np.float64]
Labels = NDArray[np.bool_]


class ErpEstimator(ClassifierMixin, BaseEstimator):
    """Tells targets from other stimuli in epochs of shape (epochs, channels, times).

    All that it learns lies in plain arrays with names that end in an underscore. They go into the model
    file under those names, so a name and its meaning must never change.
    """

    classes_ = np.array([False, True])

    def fit(self, epochs: Floats, is_target: Labels) -> Self:
        raise NotImplementedError

    def decision_function(self, epochs: Floats) -> Floats:
        """Higher for a target, and above 0 where a target is the likelier."""
        raise NotImplementedError

    def predict(self, epochs: Floats) -> Labels:
        return self.decision_function(epochs) > 0

    def fitted_arrays(self) -> dict[str, NDArray[Any]]:
        return {name: np.asarray(value) for name, value in vars(self).items() if name.endswith("_")}

    def restore(self, arrays: Mapping[str, NDArray[Any]]) -> Self:
        for name, value in arrays.items():
            if name.endswith("_") and not name.startswith("_"):
                setattr(self, name, value)
        return self
