"""Maximum-likelihood distributions for censored lives, with likelihood-ratio intervals."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from scipy import special

from reliabook import _checks
from reliabook._checks import Floats

from ..estimate import Estimate, tail_area
from .censored_samples import lives_with_failures
from .late_entry import LateEntryLikelihood
from .likelihood import NORMAL, SMALLEST_EXTREME, Likelihood
from .lives import place_of_zero

# The law of the standardised logarithm, and the number of free parameters.
_FAMILIES = {
    "exponential": (SMALLEST_EXTREME, 1),
    "weibull": (SMALLEST_EXTREME, 2),
    "lognormal": (NORMAL, 2),
}


@dataclass(frozen=True)
class LifeFit:
    """A distribution fitted by `fit_life` to a number of `units`, of which `failures` failed.

    Each `Estimate` spans the values of all members of the family whose log-likelihood is within
    z ** 2 / 2 of the best, z being the normal quantile for `confidence`. Such intervals are
    approximate, and too narrow with few failures: Exercise 3.7 measures by how much for a Weibull
    shape. When every unit entered late, the interval of a Weibull shape can reach down to 0; it is
    then cut at 0.001, and that of a sigma at 1000.
    """

    family: str
    units: int
    failures: int
    log_likelihood: float
    confidence: float
    _likelihood: Likelihood = field(repr=False, compare=False)

    @cached_property
    def law(self) -> Any:
        """The most likely distribution, as a frozen scipy one."""
        from scipy import stats

        offset, slope = self._likelihood.best
        scale = np.exp(self._likelihood.centre + offset / slope)
        if self.family == "exponential":
            return stats.expon(scale=scale)
        if self.family == "weibull":
            return stats.weibull_min(slope, scale=scale)
        return stats.lognorm(1 / slope, scale=scale)

    @property
    def parameters(self) -> dict[str, Estimate]:
        """Exponential `failure_rate`; Weibull `shape` and `scale`; lognormal `sigma`, `median`."""
        if self.family == "exponential":
            return {"failure_rate": self._estimate(lambda mu, sigma: np.exp(-mu))}
        scale = self._estimate(lambda mu, sigma: np.exp(mu))
        if self.family == "weibull":
            return {"shape": self._estimate(lambda mu, sigma: 1 / sigma), "scale": scale}
        return {"sigma": self._estimate(lambda mu, sigma: sigma), "median": scale}

    @property
    def aic(self) -> float:
        """Akaike's criterion, 2 * (parameters - log-likelihood). Less is better."""
        return 2 * (self._likelihood.free - self.log_likelihood)

    def reliability(self, t: float) -> Estimate:
        """The chance of outliving age `t`."""
        return self._by_age(t, np.exp)

    def unreliability(self, t: float) -> Estimate:
        """The chance of failing by age `t`."""
        return self._by_age(t, lambda log_survival: -np.expm1(log_survival))

    def quantile(self, q: float) -> Estimate:
        """The age by which a share `q` has failed: `q=0.1` gives the B10 life."""
        z = self._likelihood.standard.quantile(np.asarray(_checks.open_probability("q", q)))
        return self._estimate(lambda mu, sigma: np.exp(mu + sigma * z))

    def mttf(self) -> Estimate:
        """The mean life. From heavily censored data it is an extrapolation."""
        log_moment = self._likelihood.standard.log_moment
        return self._estimate(lambda mu, sigma: np.exp(mu + log_moment(sigma)))

    def _by_age(self, t: float, convert: Callable[[Floats], Floats]) -> Estimate:
        age = _checks.scalar("t", t, _checks.non_negative)
        log_survival = self._likelihood.standard.log_survival
        return self._estimate(lambda mu, sigma: convert(log_survival((np.log(age) - mu) / sigma)))

    @cached_property
    def _best_and_contour(self) -> Floats:
        drop = special.ndtri(tail_area(self.confidence)) ** 2 / 2
        return np.vstack([self._likelihood.best, self._likelihood.contour(drop)])

    def _estimate(self, of: Callable[[Floats, Floats], Floats]) -> Estimate:
        """`of` takes the location and the scale of the logarithm of life."""
        offsets, slopes = self._best_and_contour.T
        with np.errstate(over="ignore", divide="ignore"):
            values = of(self._likelihood.centre + offsets / slopes, 1 / slopes)
        return Estimate(float(values[0]), float(values.min()), float(values.max()), self.confidence)


def fit_life(data: Any, family: str = "weibull", *, confidence: float = 0.95) -> LifeFit:
    """The "exponential", "weibull" or "lognormal" distribution under which `data` is most likely.

    `data` is what `read_lifetimes` returns, a `Lives`, a `scipy.stats.CensoredData` censored in
    any way, or a list of failure times. A unit with an entry age counts only from that age. A
    sample with no failures has no such fit: the error gives the bound that it does support.

    >>> from scipy.stats import CensoredData
    >>> fit = fit_life(CensoredData(uncensored=[100, 300], right=[400, 400]), "exponential")
    >>> print(fit.mttf())
    600 (95% interval 194.3 to 3608)
    """
    standard, free = _FAMILIES[_checks.one_of("family", family, _FAMILIES)]
    confidence = _checks.open_probability("confidence", confidence)
    lives = lives_with_failures(data)
    entries, lows, highs = lives.entry, lives.low, lives.high
    if not lives.exposure:
        raise ValueError("data shows no unit working for any time, so nothing can be estimated")
    if free == 2 and not highs.all():
        raise ValueError(
            f"{place_of_zero(data, lives)}: a failure time of 0 "
            f"cannot be fitted by the {family} family, whose density there is 0 or infinite. Give "
            "the time by which the unit had failed (in a log, as <1), count it apart as dead on "
            "arrival, or use the family 'exponential'"
        )
    if free == 2 and lows.max() <= highs.min():
        raise ValueError(
            f"every life in data could equal {highs.min():g}, so a {family} spread cannot be "
            "estimated. Wait for more failures, or use the family 'exponential'"
        )
    likelihood: Likelihood
    if free == 2 and entries.any():
        likelihood = LateEntryLikelihood(lives, standard)
    else:  # An exponential unit is as good as new when it enters.
        likelihood = Likelihood(lows - entries, highs - entries, lives.count, standard, free)
    units = int(lives.count.sum())
    return LifeFit(family, units, lives.failures, likelihood.height, confidence, likelihood)
