"""Problems for Chapter 3, Models from data. All data are illustrative."""

from math import erfc, exp, hypot, log, prod, sqrt

import numpy as np
import reliabook as rb
from reliabook.display import number, tex
from reliabook.problems import Answer, Choices, Draw, Question, problem
from scipy import optimize, stats


def listed(values: list[int]) -> str:
    return ", ".join(map(str, values[:-1])) + f" and {values[-1]}"


def weibull_lives(draw: Draw, count: int, shape: float, scale: float) -> list[int]:
    shares = draw.several(range(10, 990), count)
    return sorted(round(scale * (-log(1 - u / 1000)) ** (1 / shape)) for u in shares)


@problem("Kaplan-Meier by hand", difficulty=1)
def kaplan_meier(draw: Draw) -> Question:
    months = sorted(draw.several(range(5, 60), 10))
    d = draw([3, 4, 5])
    places = sorted(draw.several(range(8), d))
    draw.require(places[-1] > 4)

    failed = [months[j] for j in places]
    removed = [month for month in months if month not in failed]
    age = months[8]
    R = prod(1 - 1 / (10 - j) for j in places)
    steps = r" \times ".join(rf"\frac{{{9 - j}}}{{{10 - j}}}" for j in places)
    return Question(
        f"""Ten buses were given a new kind of clutch. Of these {d} failed, at {listed(failed)}
        months. The other {10 - d} were still sound when their buses were sold, at {listed(removed)}
        months. Find the Kaplan-Meier estimate of the share of clutches that fail within {age}
        months.""",
        [
            Answer(
                f"Q at {age} months",
                1 - R,
                per=100,
                mistakes={
                    "That is $R$, and $Q$ was asked.": R,
                    "That counts the clutches sold early as surviving throughout.": d / 10,
                    "A clutch that was sold did not fail.": 0.9,
                    "Those sold early were at risk until then. Do not drop them.": d / (d + 2),
                },
                check=lambda: stats.ecdf(stats.CensoredData(failed, right=removed)).cdf.evaluate(age),
            ),
        ],
        hint="""Put all ten times in order, and count the clutches still at risk just before each
        failure.""",
        solution=rf"""At the {d} failures, {listed([10 - j for j in places])} clutches are at risk.
        The chances of getting past them multiply:

        $$\hat R = {steps} = {tex(R)}.$$

        So an estimated {number(100 * (1 - R))}% fail. A sale makes no step, but makes the later
        steps larger.""",
    )


@problem("A rate from a fleet's records", difficulty=1, modelling=True)
def fleet_rate(draw: Draw) -> Question:
    first, second = draw([20, 25, 30, 40]), draw([10, 15, 20, 30])
    old, young = draw([800, 900, 1000, 1200]), draw([200, 300, 400])
    ages = sorted(draw.several(range(30, 780, 10), draw([5, 6, 7, 8])))

    d = len(ages)
    S = sum(ages) + (first - d) * old + second * young
    factor = exp(1.96 / sqrt(d))
    mttf, low = S / d, S / d / factor
    only_failed = sum(ages) / d
    no_young = mttf - second * young / d
    full = (first * old + second * young) / d
    by_units = mttf / exp(1.96 / sqrt(first + second))

    def fitted() -> float:
        sample = stats.CensoredData(ages, right=[old] * (first - d) + [young] * second)
        return rb.lifetimes.fit_life(sample, "exponential").law.mean()

    return Question(
        rf"""A water company installed {first} flow meters {number(old)} days ago, and {second} more
        {young} days ago. Of the first lot {d} have failed, after {listed(ages)} days, and were not
        replaced. All the others still work. Assuming a constant failure rate, estimate the MTTF.
        Find the lower end of its approximate 95% interval, which spans a factor of $e^{{1.96/\sqrt
        d}}$ either way.""",
        [
            Answer(
                "Estimated MTTF",
                mttf,
                unit="days",
                mistakes={
                    "That averages the failures alone. The survivors count too.": only_failed,
                    "The second lot adds exposure, though it has no failure.": no_young,
                    "A failed meter gathers no more exposure.": full,
                },
                check=fitted,
                check_within=1e-4,
            ),
            Answer(
                "Lower end of the interval",
                low,
                unit="days",
                mistakes={
                    "Precision is set by the number of failures, not of units.": by_units,
                    "That is the upper end.": mttf * factor,
                },
                check=lambda: stats.lognorm.ppf(0.025, d**-0.5, scale=mttf),
                check_within=1e-4,
            ),
        ],
        hint="Add up the days that every meter has run, whether or not it failed.",
        solution=rf"""The exposure is $S = {tex(sum(ages))} + {first - d} \times {tex(old)} +
        {second} \times {young} = {tex(S, 6)}$ days. With $d = {d}$ failures the MTTF is estimated
        as $S/d = {tex(mttf)}$ days. The factor is $e^{{1.96/\sqrt{{{d}}}}} = {tex(factor)}$, so the
        interval runs from {number(low)} to {number(mttf * factor)} days.""",
    )


@problem("A clean test in an oven", difficulty=2, modelling=True)
def clean_oven(draw: Draw) -> Question:
    n, hours = draw([45, 77, 120, 231]), draw([500, 1000, 1500, 2000])
    hot = draw([105, 115, 125, 135])
    use = draw([45, 50, 55, 65])
    energy = draw([0.5, 0.6, 0.7, 0.8])
    confidence = draw([60, 90, 95])

    a = exp(energy / 8.617e-5 * (1 / (use + 273.15) - 1 / (hot + 273.15)))
    mean = -log(1 - confidence / 100)
    fit = 1e9 * mean / (a * n * hours)
    one_failure, wrong_tail = fit / mean, -fit / mean * log(confidence / 100)

    def factor() -> float:
        return rb.lifetimes.arrhenius_factor(activation_energy=energy, use_celsius=use, test_celsius=hot)

    return Question(
        rf"""A maker bakes {n} running chips for {number(hours)} hours at {hot} °C, and none fails.
        In service they will run at {use} °C. The failure rate is constant, and its mechanism has an
        activation energy of {energy} eV. Take $k_B = 8.617 \times 10^{{-5}}$ eV/K and 0 °C as
        273.15 K. Find the acceleration factor, and the upper {confidence}% confidence limit on the
        failure rate in service, in FIT (failures in $10^9$ hours).""",
        [
            Answer(
                "Acceleration factor",
                a,
                mistakes={"Heat speeds the clock, so the factor is above 1.": 1 / a},
                check=factor,
                check_within=1e-3,
            ),
            Answer(
                "Upper limit on the rate in service",
                fit,
                unit="FIT",
                mistakes={
                    "That is the limit at the temperature of the oven.": fit * a,
                    "That pretends that one chip failed, and states no confidence.": one_failure,
                    """A clean test must have the probability of one minus the
                    confidence.""": wrong_tail,
                },
                check=lambda: (
                    1e9
                    * rb.lifetimes.upper_limit(
                        failures=0,
                        exposure=n * hours * factor(),
                        confidence=confidence / 100,
                    )
                ),
                check_within=1e-3,
            ),
        ],
        hint="""Turn the test into hours of service. At what rate would a clean record be hard to
        believe?""",
        solution=rf"""Arrhenius's factor is

        $$a = \exp\left[\frac{{{energy}}}{{k_B}}\left(\frac1{{{use + 273.15:.2f}}} -
        \frac1{{{hot + 273.15:.2f}}}\right)\right] = {tex(a)}.$$

        The test is worth $S = a \times {n} \times {tex(hours)}$, or {number(a * n * hours / 1e6)}
        million hours of service. A clean record has the probability $e^{{-\lambda S}}$, which falls
        to {number(1 - confidence / 100)} at $\lambda S = {tex(mean)}$. So the limit is
        {number(fit)} FIT.""",
    )


@problem("Two points on Weibull paper", difficulty=2)
def weibull_paper(draw: Draw) -> Question:
    n = draw([12, 16, 20, 25])
    lives = weibull_lives(draw, n, draw([1.5, 2, 3]), draw([300, 500, 800]))[:6]
    draw.require(len(set(lives)) == 6 and lives[5] > 1.4 * lives[0])

    first, last, span = -log(1 - 0.5 / n), -log(1 - 5.5 / n), log(lives[5] / lives[0])
    shape = log(last / first) / span
    scale = lives[5] / last ** (1 / shape)
    no_survivors = log(log(0.5 / 6) / log(5.5 / 6)) / span
    step_ends = log(log(1 - 6 / n) / log(1 - 1 / n)) / span

    def line() -> np.ndarray:
        ages, share = rb.lifetimes.plotting_positions(
            stats.CensoredData(lives, right=[lives[5] + 1] * (n - 6))
        )
        return np.polyfit(np.log(ages)[[0, -1]], np.log(-np.log1p(-share))[[0, -1]], 1)

    return Question(
        f"""A test of {n} springs is stopped just after the sixth break. The breaks came at
        {listed(lives)} thousand cycles. Draw the Weibull probability plot, with each point halfway
        down its Kaplan-Meier step. Estimate the shape and the scale from the straight line through
        the first point and the last.""",
        [
            Answer(
                "Shape",
                shape,
                mistakes={
                    "The unbroken springs belong in the plotting positions.": no_survivors,
                    "Take the middle of each step, and not its foot.": step_ends,
                    "The slope is the rise over the run: it is upside down.": 1 / shape,
                },
                check=lambda: line()[0],
            ),
            Answer(
                "Scale",
                scale,
                unit="thousand cycles",
                mistakes={
                    """That is where half have failed. The scale is at
                    63%.""": scale * log(2) ** (1 / shape),
                    "That is the mean of the six shortest lives.": sum(lives) / 6,
                },
                check=lambda: exp(-line()[1] / line()[0]),
            ),
        ],
        hint=r"Each step is $1/n$ high. Plot $\ln(-\ln\hat R)$ against $\ln t$.",
        solution=rf"""The first point has $\hat R = 1 - 0.5/{n}$ and the last $1 - 5.5/{n}$, so
        $-\ln\hat R$ is {number(first)} and {number(last)}. The slope is

        $$\beta = \frac{{\ln({tex(last)}/{tex(first)})}}{{\ln({lives[5]}/{lives[0]})}} =
        {tex(shape)}.$$

        The line reaches $-\ln R = 1$ at $\eta = {lives[5]}/{tex(last)}^{{1/\beta}} = {tex(scale)}$
        thousand cycles. That lies beyond the data, and rests on two points, so it is a rough
        estimate.""",
    )


@problem("A Weibull fit with survivors", difficulty=3, computer=True)
def weibull_fit(draw: Draw) -> Question:
    lives = weibull_lives(draw, 20, draw([1.5, 2, 2.5, 3]), draw([700, 800, 900]))
    stop = draw([600, 650, 700])
    failed = [life for life in lives if life < stop]
    d = len(failed)
    draw.require(6 <= d <= 13)

    def fit(running: int) -> tuple[float, float]:
        times = np.array(failed + [stop] * running) / stop
        mean_log = np.mean(np.log(failed)) - log(stop)
        beta = optimize.brentq(
            lambda b: 1 / b + mean_log - np.average(np.log(times), weights=times**b),
            0.1,
            80,
        )
        return beta, stop * (-log(0.9) * np.sum(times**beta) / d) ** (1 / beta)

    def by_package() -> tuple[float, float]:
        found = rb.lifetimes.fit_life(stats.CensoredData(failed, right=[stop] * (20 - d)), "weibull")
        return found.parameters["shape"].value, found.law.ppf(0.1)

    (shape, b10), (bare_shape, bare_b10) = fit(20 - d), fit(0)
    dropped = "That fit leaves out the pumps that were still running."
    return Question(
        f"""Twenty dosing pumps are tested for {stop} hours. Of these {d} fail, at {listed(failed)}
        hours, and the rest are still running. Fit a Weibull distribution by maximum likelihood, and
        give its shape and its B10 life.""",
        [
            Answer(
                "Shape",
                shape,
                mistakes={dropped: bare_shape},
                check=lambda: by_package()[0],
                check_within=1e-3,
            ),
            Answer(
                "B10 life",
                b10,
                unit="hours",
                mistakes={
                    dropped: bare_b10,
                    """That is the scale, by which 63% have
                    failed.""": b10 / (-log(0.9)) ** (1 / shape),
                },
                check=lambda: by_package()[1],
                check_within=1e-3,
            ),
        ],
        hint="""A failure brings its density to the likelihood, and a survivor brings $R$ at the end
        of the test.""",
        solution=f"""The {20 - d} survivors are censored at {stop} hours.

        ```python
        import reliabook as rb
        from scipy import stats

        failed = {failed}
        sample = stats.CensoredData(failed, right=[{stop}] * {20 - d})
        fit = rb.lifetimes.fit_life(sample, "weibull")
        print(fit.parameters["shape"], fit.law.ppf(0.1))
        ```

        The shape is {number(shape)} and the B10 life {number(b10)} hours. Look at the interval
        printed with the shape: with {d} failures it is wide.""",
    )


@problem("A bootstrap without a computer", difficulty=3)
def exact_bootstrap(draw: Draw) -> Question:
    lives, place = sorted(draw.several(range(11, 99), 5)), draw([1, 2])
    n, few = draw(range(8, 21)), draw([2, 3, 4])

    share = place / 5
    low = 10 * share**3 * (1 - share) ** 2 + 5 * share**4 * (1 - share) + share**5
    missed, three = (1 - few / n) ** n, 10 * share**3 * (1 - share) ** 2

    def every_resample() -> float:
        resamples = np.array(lives)[np.indices([5] * 5).reshape(5, -1)]
        return np.mean(np.median(resamples, axis=0) <= lives[place - 1])

    return Question(
        f"""Five cutting tools lasted {listed(lives)} hours. If the bootstrap were run for ever,
        what share of its resamples would have a median of {lives[place - 1]} hours or less? Another
        sample holds {n} different lives. What share of its resamples hold none of its {few}
        shortest lives?""",
        [
            Answer(
                "Share of resamples with so low a median",
                low,
                per=100,
                mistakes={
                    "That is the chance for one draw. The median needs three.": share,
                    "Four or five low draws give a low median too.": three,
                },
                check=every_resample,
            ),
            Answer(
                "Share of resamples that miss the shortest lives",
                missed,
                per=100,
                mistakes={
                    "That is the share that hold at least one of them.": 1 - missed,
                    f"That is the chance for one draw, and there are {n}.": 1 - few / n,
                },
                check=lambda: stats.binom.pmf(0, n, few / n),
            ),
        ],
        hint="""A resample is as large as the sample, and drawn with replacement. Count the draws
        that are low enough.""",
        solution=rf"""Each of five draws is {lives[place - 1]} or less with probability $u =
        {share}$, and the median is so if at least three are. That has the probability $10u^3(1 -
        u)^2 + 5u^4(1 - u) + u^5$, or {number(100 * low)}%.

        All {n} draws miss the {few} shortest lives with probability $(1 - {few}/{n})^{{{n}}}$, or
        {number(100 * missed)}%. So the minimum of a resample nearly always takes one of a few
        values, and none below the minimum of the sample. That is why the bootstrap fails for an
        extreme.""",
    )


@problem("How strong must the shackle be?", difficulty=2, modelling=True)
def shackle(draw: Draw) -> Question:
    load, spread = draw(range(60, 121, 10)), draw([8, 10, 12, 15])
    scatter, margin = draw([6, 9, 14, 16]), draw(range(30, 51, 5))
    risk, wanted = draw([("1,000", 3.090), ("10,000", 3.719), ("100,000", 4.265)])

    sigma = hypot(spread, scatter)
    z, needed = margin / sigma, load + wanted * sigma
    draw.require(z < 3)
    summed, load_only = load + wanted * (spread + scatter), load + wanted * spread

    def Q(strength: float) -> float:
        x, weights = np.polynomial.hermite_e.hermegauss(80)
        return np.average(stats.norm.cdf(load + spread * x, strength, scatter), weights=weights)

    return Question(
        rf"""The greatest pull on a mooring in a winter is normal, with mean {load} kN and standard
        deviation {spread}. The shackles in stock break at a normal pull of mean {load + margin} kN
        and standard deviation {scatter}. Find the reliability index for one winter. What mean
        breaking pull, with the same standard deviation, would bring the risk down to one in {risk}?
        That needs an index of {wanted}.""",
        [
            Answer(
                "Reliability index",
                z,
                mistakes={
                    "Variances add, and standard deviations do not.": margin / (spread + scatter),
                    "That is the safety factor.": 1 + margin / load,
                },
                check=lambda: stats.norm.isf(Q(load + margin)),
                check_within=1e-4,
            ),
            Answer(
                "Mean breaking pull needed",
                needed,
                unit="kN",
                mistakes={
                    "Variances add, and standard deviations do not.": summed,
                    "The strength varies as well as the load.": load_only,
                },
                check=lambda: optimize.brentq(
                    lambda m: stats.norm.isf(Q(m)) - wanted, load, load + 6 * sigma
                ),
                check_within=1e-4,
            ),
        ],
        hint="""The shackle holds while strength minus load is positive. What is the distribution of
        that margin?""",
        solution=rf"""Load and strength are independent, so the margin is normal with mean {margin}
        kN and standard deviation $\sqrt{{{spread}^2 + {scatter}^2}} = {tex(sigma)}$. The index is
        $z = {tex(z)}$, and $\Phi(-z) = {tex(erfc(z / sqrt(2)) / 2, 2)}$. The target needs a mean of
        ${load} + {wanted} \times {tex(sigma)} = {tex(needed)}$ kN.""",
    )


@problem("A charger's daily cycles", difficulty=2, modelling=True)
def charger_cycles(draw: Draw) -> Question:
    cycles, b = draw([8000, 10_000, 12_000, 15_000]), draw([3, 4, 5])
    large, small = draw([50, 60, 70]), draw([20, 25, 30])
    cars, pauses = draw([6, 8, 10, 12]), draw([5, 8, 10, 15])

    N_large, N_small = cycles * (80 / large) ** b, cycles * (80 / small) ** b
    daily = cars / N_large + cars * pauses / N_small
    years = 1 / (365 * daily)
    mean_swing = (large + pauses * small) / (1 + pauses)
    averaged = cycles * (80 / mean_swing) ** b / (365 * cars * (1 + pauses))
    large_only = N_large / (365 * cars)
    return Question(
        f"""The power module of a car charger survives {number(cycles)} swings of 80 K on test, and
        its Coffin-Manson exponent is {b}. The charger serves {cars} cars a day. Each car causes one
        swing of {large} K, and {pauses} swings of {small} K as the current is adjusted. By Miner's
        rule, how many years of 365 days does the module last?""",
        [
            Answer(
                "Life of the module",
                years,
                unit="years",
                mistakes={
                    "Add the damage of each swing. Do not average the swings first.": averaged,
                    "The small swings spend some of the life too.": large_only,
                },
                check=lambda: (
                    cycles / (365 * sum((swing / 80) ** b for swing in ([large] + [small] * pauses) * cars))
                ),
            ),
        ],
        hint="""Find the cycles to failure for each size of swing, and the share of the life that
        one day spends.""",
        solution=rf"""The module would survive ${tex(cycles)} \times (80/{large})^{b} =
        {tex(N_large)}$ large swings, or ${tex(N_small)}$ small ones. A day brings {cars} and
        {cars * pauses}, and so spends the share ${tex(cars / N_large)} +
        {tex(cars * pauses / N_small)}$ of the life. The shares reach 1 after {number(1 / daily)}
        days, or {number(years)} years.""",
    )


@problem("Removed because they rattled", difficulty=2)
def rattling(draw: Draw) -> Question:
    return Question(
        """Mechanics remove bearings that have begun to rattle, and the log enters these as
        censored. What does that do to the Kaplan-Meier curve of life to failure?""",
        [
            Choices(
                "It makes the bearings look better than they are.",
                {
                    "It makes the bearings look worse than they are.": """That would follow from
                    entering sound bearings as failures, which is the opposite mistake.""",
                    "Nothing, since the method allows for censored lives.": """It does so by
                    assuming that a censored unit is like the others of its age.""",
                    "It widens the interval, but leaves the estimate fair.": """The removals take
                    away just the bearings that were about to fail, which is a bias.""",
                },
            )
        ],
        hint="What future does the method assume for a unit that leaves?",
        solution="""The method credits a censored bearing with the prospects of those that stay. A
        rattling one had worse prospects, so failures go missing and the curve is too high. The
        censoring is informative.""",
    )


@problem("More units, or more failures?", difficulty=1)
def more_failures(draw: Draw) -> Question:
    return Question(
        """Two products have constant failure rates. A test of 2,000 units of the first gives 4
        failures, and a test of 40 units of the second gives 25. Which rate is known to within the
        smaller factor?""",
        [
            Choices(
                "The second, since it rests on more failures.",
                {
                    "The first, since it rests on fifty times as many units.": """Units add
                    exposure, but the exposure drops out of the relative width of the interval.""",
                    "Whichever of the two had the greater total time on test.": """The exposure sets
                    the size of the estimate, and not its relative precision.""",
                },
            )
        ],
        hint="What appears in the factor that gives the interval for a rate?",
        solution=r"""The 95% interval spans a factor of about $e^{1.96/\sqrt d}$ either way. That is
        2.7 for four failures and 1.5 for 25, however many units were watched and for however
        long.""",
    )


@problem("Two families that both fit", difficulty=2)
def two_families(draw: Draw) -> Question:
    return Question(
        """A test ends when 15% of the units have failed. Weibull and lognormal fits both follow the
        probability plot, and their AIC differs by 0.4. Their MTTFs differ threefold. What should
        you report?""",
        [
            Choices(
                "The B10 life, and that the data do not fix the MTTF.",
                {
                    "The MTTF of the family whose AIC is the smaller of the two.": """A difference
                    in AIC below about 2 decides nothing between them.""",
                    "The Weibull MTTF, as its 95% interval allows for the doubt.": """An interval
                    allows for chance within a family, and not for the wrong family.""",
                    "The mean of the observed failures, which assumes no family.": """That picks out
                    the shortest 15% of the lives and ignores the survivors.""",
                },
            )
        ],
        hint="Which of these quantities lies within the ages that were seen?",
        solution="""Families that fit equally well tend to agree within the data, where the B10 life
        lies. Most of the area under the survival curve lies beyond the test, so the MTTF comes from
        the choice of family.""",
    )


@problem("Brushes that wear down", difficulty=2, modelling=True)
def brushes(draw: Draw) -> Question:
    new, least = draw([28, 30, 32, 36]), draw([10, 12, 14])
    hours, worn = draw([400, 500, 800]), draw([1.2, 1.5, 1.6, 1.8, 2])
    spread = draw([0.2, 0.25, 0.3])
    level, z = draw([(1, 2.326), (2, 2.054), (5, 1.645)])

    margin = new - least
    median, interval = hours * margin / worn, hours * margin / (worn + z * spread)
    slowest = hours * margin / (worn - z * spread)
    symmetric = median * (1 - z * spread / worn)
    whole = "A brush fails at the least length allowed, and not when nothing is left."

    def age_at(share: float) -> float:
        def failed(t: float) -> float:
            return stats.norm.cdf(least, new - worn * t / hours, spread * t / hours)

        return optimize.brentq(lambda t: failed(t) - share, 1, 1e6)

    return Question(
        rf"""The carbon brushes of a motor are {new} mm long when new, and fail on reaching {least}
        mm. Each wears at its own steady speed. After {hours} hours, the lengths lost by a large
        sample are normal, with mean {worn} mm and standard deviation {spread}. Find the median
        life. At what age should brushes be changed, if {level}% may fail before it? Take
        $\Phi({z}) = {number(1 - level / 100)}$.""",
        [
            Answer(
                "Median life",
                median,
                unit="hours",
                mistakes={whole: median * new / margin},
                check=lambda: age_at(0.5),
            ),
            Answer(
                "Age for changing the brushes",
                interval,
                unit="hours",
                mistakes={
                    "The first brushes to fail are the fastest, and not the slowest.": slowest,
                    "It is the speed that is normal, and not the life.": symmetric,
                    whole: interval * new / margin,
                },
                check=lambda: age_at(level / 100),
                check_within=1e-3,
            ),
        ],
        hint="A life is the margin divided by the speed. How fast are the brushes that fail first?",
        solution=rf"""The margin is ${new} - {least} = {margin}$ mm. The median brush loses {worn}
        mm in {hours} hours, so it lasts ${hours} \times {margin}/{worn} = {tex(median)}$ hours.

        The fastest {level}% lose at least ${worn} + {z} \times {spread} = {tex(worn + z * spread)}$
        mm in that time. They have used up the margin by ${hours} \times
        {margin}/{tex(worn + z * spread)} = {tex(interval)}$ hours, which is the age to choose.""",
    )


@problem("A checklist and a second reader", difficulty=2, modelling=True)
def checklist(draw: Draw) -> Question:
    dials, misread = draw(range(8, 17)), draw([0.006, 0.007, 0.008, 0.01])
    switches, misset = draw(range(5, 11)), draw([0.003, 0.004, 0.005])
    caught = draw([70, 75, 80, 90])

    missed = 1 - caught / 100
    left = misread * missed
    Q, checked = (1 - (1 - q) ** dials * (1 - misset) ** switches for q in (misread, left))
    dials_only = 1 - (1 - left) ** dials
    swapped = 1 - (1 - misread * caught / 100) ** dials * (1 - misset) ** switches

    def by_counts(slips_through: float) -> float:
        wrong = np.arange(dials + 1)
        spoiled = stats.binom.pmf(wrong, dials, misread) @ stats.binom.sf(0, wrong, slips_through)
        return spoiled + (1 - spoiled) * stats.binom.sf(0, switches, misset)

    return Question(
        f"""To start a boiler, an operator reads {dials} dials and sets {switches} switches. A dial
        is misread with probability {misread}, and a switch is set wrongly with probability
        {misset}. The errors are independent, and any one spoils the start. How likely is a spoiled
        start? How likely is it if a colleague checks the dials, but not the switches, and catches
        each misreading independently with probability {number(caught / 100)}?""",
        [
            Answer(
                "Q of a start",
                Q,
                per=100,
                mistakes={
                    "That is the mean number of errors. A start may have several.": dials * misread
                    + switches * misset,
                    "That is the chance of a start with no error.": 1 - Q,
                },
                check=lambda: by_counts(1),
            ),
            Answer(
                "Q of a start with the check",
                checked,
                per=100,
                mistakes={
                    "The switches can still spoil the start.": dials_only,
                    "The colleague does not check the switches.": Q * missed,
                    "The misreadings that matter are those which the colleague misses.": swapped,
                },
                check=lambda: by_counts(missed),
            ),
        ],
        hint="Every action must go right. A checked dial does harm only if two people err.",
        solution=rf"""All the actions go right with probability ${tex(1 - misread)}^{{{dials}}} \times
        {tex(1 - misset)}^{{{switches}}} = {tex(1 - Q, 5)}$, so {number(100 * Q)}% of starts are
        spoiled.

        With the check, a dial is misread and missed with probability ${misread} \times
        {tex(missed)} = {tex(left)}$. Putting that in place of {misread} leaves
        {number(100 * checked)}%. The switches alone would spoil
        {number(100 * (1 - (1 - misset) ** switches))}%, and no check of the dials can do better
        than that. In haste both people err more, so the real gain would be smaller.""",
    )
