"""Problems for Chapter 24, Accelerated and demonstration tests. All data are illustrative."""

from math import ceil, exp, log, sqrt

import numpy as np
from reliabook.display import number, tex
from reliabook.problems import Answer, Choices, Draw, Question, problem
from scipy import optimize, stats

CONSTANTS = r"Take $k_B = 8.617 \times 10^{-5}$ eV/K and 0 °C as 273.15 K."


def x_of(celsius: float) -> float:
    return 1 / (8.617e-5 * (celsius + 273.15))


@problem("From two ovens to a B1 life", difficulty=1)
def two_ovens(draw: Draw) -> Question:
    hot, cool, use = draw([140, 150, 160]), draw([110, 115, 120]), draw([55, 60, 70])
    short = draw([200, 250, 300, 400])
    factor = draw([4, 5, 6, 7])
    sigma = draw([0.5, 0.6, 0.7, 0.8])

    energy = log(factor) / (x_of(cool) - x_of(hot))
    median = short * exp(energy * (x_of(use) - x_of(hot)))
    b1 = median * exp(-2.326 * sigma)
    draw.require(b1 < 400_000)
    in_celsius = 8.617e-5 * log(factor) / (1 / cool - 1 / hot)
    common_log = energy / log(10)
    straight = b1 / median * short * factor ** ((hot - use) / (hot - cool))

    def line() -> np.ndarray:
        return np.polyfit([x_of(hot), x_of(cool)], np.log([short, short * factor]), 1)

    return Question(
        rf"""An optocoupler has a median life of {short} hours at {hot} °C, and
        {number(short * factor)} hours at {cool} °C. In both ovens the lives are lognormal with
        $\sigma = {sigma}$. Assuming Arrhenius's relation, find the activation energy and the B1
        life at {use} °C. {CONSTANTS} Use $\Phi^{{-1}}(0.01) = -2.326$.""",
        [
            Answer(
                "Activation energy",
                energy,
                unit="eV",
                mistakes={
                    "The temperatures must be absolute.": in_celsius,
                    "Use natural logarithms.": common_log,
                },
                check=lambda: line()[0],
            ),
            Answer(
                "B1 life in use",
                b1,
                unit="hours",
                mistakes={
                    "That is the median, and the weakest hundredth was asked.": median,
                    "The line is straight in the reciprocal of the temperature.": straight,
                },
                check=lambda: stats.lognorm.ppf(0.01, sigma, scale=exp(np.polyval(line(), x_of(use)))),
                check_within=1e-3,
            ),
        ],
        hint=r"""The logarithm of the median is a straight line in $x = 1/(k_B\Theta)$, and $\sigma$
        does not change.""",
        solution=rf"""The ovens have $x = {tex(x_of(hot), 6)}$ and ${tex(x_of(cool), 6)}$, so the
        slope is $E_a = \ln {factor}/{tex(x_of(cool) - x_of(hot))} = {tex(energy)}$ eV. In use $x =
        {tex(x_of(use), 6)}$, and the median is ${short}\,e^{{{tex(energy)} \times
        {tex(x_of(use) - x_of(hot))}}} = {tex(median)}$ hours. The B1 life is $e^{{-2.326\sigma}}$
        times that, or {number(b1)} hours.""",
    )


@problem("A cable under too much voltage", difficulty=2, modelling=True)
def cable_voltage(draw: Draw) -> Question:
    high, low, use = draw([36, 40]), draw([28, 30]), draw([15, 16, 18])
    short = draw([60, 80, 100, 150])
    factor = draw([10, 12, 15, 20])
    shape = draw([1.2, 1.5, 2])
    years = draw([5, 10, 15])

    exponent = log(factor) / log(high / low)
    scale = short * (high / use) ** exponent
    Q = 1 - exp(-((8760 * years / scale) ** shape))
    draw.require(0.0005 < Q < 0.3)
    constant, as_median = 1 - exp(-8760 * years / scale), 1 - (1 - Q) ** log(2)

    def line() -> np.ndarray:
        return np.polyfit(-np.log([high, low]), np.log([short, short * factor]), 1)

    return Question(
        f"""Cable joints are tested at {high} kV and at {low} kV. On Weibull paper the two samples
        lie on parallel lines of slope {shape}, which reach 63.2% failed at {short} and
        {number(short * factor)} hours. Experience says that life goes as an inverse power of the
        voltage. Find the exponent, and the share of joints that fail in {years} years of 8,760
        hours at {use} kV.""",
        [
            Answer(
                "Exponent",
                exponent,
                mistakes={
                    "Take logarithms of the voltages as well as the lives.": log(factor) / (high - low),
                    "That is the Weibull shape, which describes the scatter.": shape,
                },
                check=lambda: line()[0],
            ),
            Answer(
                "Q in use",
                Q,
                per=100,
                mistakes={
                    "The shape in use is that of the tests, and is not 1.": constant,
                    "The times given are scales, and not medians.": as_median,
                },
                check=lambda: stats.weibull_min.cdf(
                    8760 * years, shape, scale=exp(np.polyval(line(), -log(use)))
                ),
            ),
        ],
        hint="""What do the slope and the 63.2% point of a Weibull plot give? Stress changes only
        one of them.""",
        solution=rf"""The scales are {short} and {number(short * factor)} hours, so the exponent is
        $\ln {factor}/\ln({high}/{low}) = {tex(exponent, 5)}$. In use the scale is ${short} \times
        ({high}/{use})^{{{tex(exponent, 5)}}} = {tex(scale)}$ hours, and the shape is still {shape}.
        So $Q = 1 - \exp[-({tex(8760 * years)}/\eta)^{{{shape}}}]$, or {number(100 * Q)}%. The tests
        cannot confirm the relation, on which this long step rests.""",
    )


@problem("The length of the lever", difficulty=2)
def lever(draw: Draw) -> Question:
    hot, cool, use = draw([140, 150, 160]), draw([90, 100, 110]), draw([40, 50, 60])
    n_cool, n_hot, sigma = draw([40, 50, 60]), draw([10, 15, 20]), draw([0.5, 0.6, 0.8])

    xi = (x_of(use) - x_of(hot)) / (x_of(cool) - x_of(hot))

    def factor(at_cool: int, at_hot: int) -> float:
        return exp(1.96 * sigma * sqrt(xi**2 / at_cool + (xi - 1) ** 2 / at_hot))

    def by_regression() -> float:
        X = np.vander([x_of(hot) - x_of(use)] * n_hot + [x_of(cool) - x_of(use)] * n_cool, 2)
        return exp(1.96 * sigma * sqrt(np.linalg.inv(X.T @ X)[1, 1]))

    precision = factor(n_cool, n_hot)
    no_lever = exp(1.96 * sigma / sqrt(n_cool + n_hot))
    return Question(
        rf"""A plan runs {n_hot} units at {hot} °C and {n_cool} at {cool} °C, all to failure. Lives
        are lognormal with a known $\sigma = {sigma}$, and follow Arrhenius's relation. Find the
        extrapolation factor $\xi$ for use at {use} °C. By what factor will the 95% interval for the
        median life in use reach above its estimate? Take 0 °C as 273.15 K.""",
        [
            Answer(
                "Extrapolation factor",
                xi,
                mistakes={
                    "Measure stress by the reciprocal of the absolute temperature.": (hot - use)
                    / (hot - cool),
                    "Measure the way to use from the hot oven.": xi - 1,
                },
                check=lambda: (hot - use) / (hot - cool) * (cool + 273.15) / (use + 273.15),
            ),
            Answer(
                "Factor of the interval",
                precision,
                mistakes={
                    "The cool oven's error is the one multiplied by the larger number.": factor(
                        n_hot, n_cool
                    ),
                    "That is for units tested at the conditions of use.": no_lever,
                },
                check=by_regression,
            ),
        ],
        hint="Write the estimate in use as a weighted sum of the two ovens' mean logarithms.",
        solution=rf"""In $x = 1/(k_B\Theta)$ the hot oven, the cool one and use stand at
        {number(x_of(hot), 5)}, {number(x_of(cool), 5)} and {number(x_of(use), 5)}. So $\xi =
        {tex(xi)}$. The estimate $\xi\bar y_L - (\xi - 1)\bar y_H$ has the standard deviation

        $${sigma}\sqrt{{\frac{{{tex(xi)}^2}}{{{n_cool}}} + \frac{{{tex(xi - 1)}^2}}{{{n_hot}}}}} =
        {tex(log(precision) / 1.96)}.$$

        The exponential of 1.96 times that is {number(precision)}. The same units at {use} °C would
        give {number(no_lever, 3)}, if we could wait for them.""",
    )


@problem("Three ovens at once", difficulty=3, computer=True)
def three_ovens(draw: Draw) -> Question:
    true_energy, use = draw([0.6, 0.7, 0.8]), draw([50, 60, 70])
    ovens = {}
    for celsius in (150, 130, 110):
        scale = 250 * exp(true_energy * (x_of(celsius) - x_of(150)))
        lives = sorted(round(scale * sqrt(-log(1 - u / 1000))) for u in draw.several(range(10, 990), 6))
        ovens[celsius] = [life for life in lives if life < 1000]
    draw.require(len(ovens[130]) > 2 and 1 <= len(ovens[110]) <= 3)

    t = np.array([life for lives in ovens.values() for life in (lives + [1000] * 6)[:6]])
    x, failed = np.repeat([x_of(celsius) - x_of(130) for celsius in ovens], 6), t < 1000

    def fit(t: np.ndarray, x: np.ndarray) -> tuple[float, float]:
        """Newton's method, in parameters for which the log-likelihood is concave."""
        rows, ended = np.column_stack([np.ones(len(t)), x, np.log(t / 500)]), t < 1000
        theta, last = np.array([0.0, -0.7, 1.0]), np.array([0, 0, ended.sum()])
        for _ in range(25):
            H = np.exp(rows @ theta)
            curvature = rows.T * H @ rows + np.diag(last / theta[2] ** 2)
            theta += np.linalg.solve(curvature, (ended - H) @ rows + last / theta[2])
        reach = log(-log(0.9)) - theta[0] - theta[1] * (x_of(use) - x_of(130))
        return -theta[1] / theta[2], 500 * exp(reach / theta[2])

    def by_search() -> tuple[float, float]:
        def minus_log_likelihood(guess: np.ndarray) -> float:
            z = (np.log(t) - guess[0] - guess[1] * x) / exp(guess[2])
            return np.exp(z).sum() - (z - guess[2])[failed].sum()

        b0, b1, log_sigma = optimize.minimize(minus_log_likelihood, [6.5, 0.7, -0.5]).x
        return b1, stats.weibull_min.ppf(0.1, exp(-log_sigma), scale=exp(b0 + b1 * (x_of(use) - x_of(130))))

    (energy, b10), (bare_energy, bare_b10) = fit(t, x), fit(t[failed], x[failed])
    rows = "\n        ".join(
        f"| {c} | {', '.join(map(str, lives))} | {6 - len(lives)} |" for c, lives in ovens.items()
    )
    dropped = "That fit leaves out the units that were still working."
    return Question(
        f"""Six relay coils are run in each of three ovens for 1,000 hours.

        | Oven (°C) | Failures (hours) | Still working |
        | --- | --- | --- |
        {rows}

        Fit a Weibull distribution with one shape and Arrhenius's relation to all the data, by
        maximum likelihood. Give the activation energy, and the B10 life at {use} °C.""",
        [
            Answer(
                "Activation energy",
                energy,
                unit="eV",
                mistakes={dropped: bare_energy},
                check=lambda: by_search()[0],
                check_within=1e-4,
            ),
            Answer(
                "B10 life in use",
                b10,
                unit="hours",
                digits=2,
                mistakes={dropped: bare_b10},
                check=lambda: by_search()[1],
                check_within=1e-3,
            ),
        ],
        hint="""Each survivor is censored at 1,000 hours. `rb.practice.fit_life_stress` takes a
        sample for each stress.""",
        solution=f"""One likelihood covers all three ovens, and gives each the weight that it has
        earned.

        ```python
        import reliabook as rb
        from scipy import stats

        ovens = {{
            150: {ovens[150]},
            130: {ovens[130]},
            110: {ovens[110]},
        }}
        samples = {{
            c: stats.CensoredData(t, right=[1000] * (6 - len(t)))
            for c, t in ovens.items()
        }}
        test = rb.practice.AcceleratedTest(samples, "°C")
        model = rb.practice.fit_life_stress(test, "arrhenius", "weibull")
        print(model.parameters["activation_energy"], model.at({use}).quantile(0.1))
        ```

        The energy is {number(energy)} eV and the B10 life {number(b10, 3)} hours. The printed
        intervals show how little 18 coils can say so far from the ovens.""",
    )


@problem("A brake disc that has not failed", difficulty=1, modelling=True)
def brake_disc(draw: Draw) -> Question:
    speed, limit = draw(range(14, 31)), draw([1.5, 2, 2.5])
    distances = [5, 10, 15, 20]
    worn = [speed * distance + draw(range(-25, 26, 5)) for distance in distances]

    moment = int(np.dot(distances, worn))
    V = moment / 750
    life = 1000 * limit / V
    last_only = 1000 * limit * 20 / worn[-1]
    return Question(
        f"""A new brake disc must be scrapped once it has lost {limit} mm. After 5, 10, 15 and 20
        thousand kilometres it has lost {worn[0]}, {worn[1]}, {worn[2]} and {worn[3]} micrometres.
        Take the wear to be in proportion to the distance, with small independent errors of reading,
        and fit it by least squares. At what total distance should the disc be scrapped?""",
        [
            Answer(
                "Pseudo failure time",
                life,
                unit="thousand km",
                mistakes={
                    "That uses the last reading alone.": last_only,
                    "That is the distance still to go, and not the total.": life - 20,
                },
                check=lambda: 1000 * limit / np.linalg.lstsq(np.c_[distances], worn, rcond=None)[0][0],
            ),
        ],
        hint="Fit a line through the origin, and follow it to the limit. Mind the units.",
        solution=rf"""The speed is $\hat V = \sum t_j y_j/\sum t_j^2 = {tex(moment, 6)}/750 =
        {tex(V)}$ micrometres per thousand kilometres. The limit of {number(1000 * limit)}
        micrometres is reached at {number(life)} thousand kilometres. The readings cover only
        {number(2000 / life, 2)}% of that, so the answer rests on the path staying straight.""",
    )


@problem("Fewer hinges, for longer", difficulty=2, modelling=True)
def hinges(draw: Draw) -> Question:
    R, confidence = draw([0.95, 0.97, 0.98, 0.99]), draw([80, 90, 95])
    mission = draw([20, 40, 60, 100])
    L = draw([1.5, 2, 2.5, 3])
    shape = draw([1.8, 2, 2.5, 3])

    plain = log(1 - confidence / 100) / log(R)
    least = plain / L**shape
    draw.require(least > 3 and 0.03 < least % 1 < 0.97)
    n = ceil(least)
    passes = R ** (n * L)

    def survives(beta: float) -> float:
        return stats.weibull_min.sf(L * stats.weibull_min.isf(R, beta), beta)

    return Question(
        f"""A phone maker must show, with {confidence}% confidence, that {number(100 * R)}% of its
        hinges survive {mission} thousand folds. There is time to fold each test hinge
        {number(L * mission)} thousand times, and none may break. Earlier hinges had Weibull lives
        of shape {shape}, and the plan assumes the same. How many must be tested? If the new hinge
        really has a constant failure rate, and only just meets the requirement, how likely is it to
        pass that test?""",
        [
            Answer(
                "Hinges to test",
                n,
                whole=True,
                mistakes={
                    "That takes no credit for the longer test.": ceil(plain),
                    "That is for a shape of 1.": ceil(plain / L),
                    "Round up: one hinge fewer falls short of the confidence.": n - 1,
                },
                check=lambda: 1 + np.argmax(survives(shape) ** np.arange(1, 400) <= 1 - confidence / 100),
            ),
            Answer(
                "Probability of passing at a constant rate",
                passes,
                per=100,
                mistakes={
                    "That is with the assumed shape.": R ** (n * L**shape),
                    "Each hinge is still tested for more than one mission.": R**n,
                },
                check=lambda: survives(1) ** n,
            ),
        ],
        hint="By what factor does the longer test multiply a hinge's cumulative hazard?",
        solution=rf"""Each hinge goes through $L = {L}$ missions, and counts as $L^\beta =
        {tex(L**shape)}$ hinges. So $n \ge \ln {tex(1 - confidence / 100)}/({tex(L**shape)}
        \ln {R}) = {tex(least)}$, and {n} are needed. At a constant rate each counts as only {L},
        and the test is passed with probability ${R}^{{{tex(n * L)}}}$, or {number(100 * passes)}%.
        The plan promised at most {100 - confidence}%.""",
    )


@problem("Wald's two lines", difficulty=2)
def wald_lines(draw: Draw) -> Question:
    bad, ratio = draw(range(400, 1601, 200)), draw([1.5, 2, 2.5, 3])
    alpha, beta = draw.several([0.05, 0.1, 0.2], 2)
    d = draw([1, 2, 3, 4])

    good = round(bad * ratio)
    gap, high, low = 1 / bad - 1 / good, (1 - beta) / alpha, beta / (1 - alpha)
    accept, fewest = (d * log(ratio) - log(low)) / gap, log(high) / log(ratio)
    draw.require(0.03 < fewest % 1 < 0.97)
    swapped = (d * log(ratio) + log(high)) / gap
    exchanged = "The two risks have been exchanged."

    def evidence(count: int, S: float) -> float:
        return stats.poisson.pmf(count, S / bad) / stats.poisson.pmf(count, S / good)

    return Question(
        f"""A ticket machine's MTBF is acceptable at {number(good)} hours and rejectable
        at {number(bad)}. Wald's sequential test is set up with a producer's risk of {alpha} and a
        consumer's risk of {beta}. The test is still undecided, and the count of failures stands
        at {d}. If no more come, at what total exposure is the machine accepted? What is the least
        number of failures at which this test can ever reject?""",
        [
            Answer(
                "Exposure at acceptance",
                accept,
                unit="hours",
                mistakes={
                    exchanged: swapped,
                    "Each failure moves the line of acceptance further off.": -log(low) / gap,
                },
                check=lambda: optimize.brentq(lambda S: evidence(d, S) - low, 1, 30 * good),
            ),
            Answer(
                "Fewest failures for a rejection",
                ceil(fewest),
                whole=True,
                mistakes={"So few cannot lift the ratio to its upper level.": ceil(fewest) - 1},
                check=lambda: next(j for j in range(20) if evidence(j, 1e-3) >= high),
            ),
        ],
        hint="""The likelihood ratio is multiplied by $T_0/T_1$ at each failure, and sinks between
        failures.""",
        solution=rf"""The levels are $W_R = (1 - \beta)/\alpha = {tex(high)}$ and $W_A = \beta/(1 -
        \alpha) = {tex(low)}$, and $\lambda_1 - \lambda_0 = {tex(gap)}$ per hour. The ratio sinks to
        $W_A$ at

        $$S = \frac{{{d} \ln {ratio} - \ln {tex(low)}}}{{{tex(gap)}}} = {tex(accept)} \text{{
        hours}}.$$

        Even failures that come at once must make ${ratio}^d \ge {tex(high)}$. That needs $d \ge
        {tex(fewest, 3)}$, so {ceil(fewest)} failures.""",
    )


@problem("Lines that are not parallel", difficulty=1)
def not_parallel(draw: Draw) -> Question:
    return Question(
        """In a large accelerated test, the Weibull plots of the two cooler ovens are parallel, and
        that of the hottest is far steeper. What should you suspect first?""",
        [
            Choices(
                "The hottest oven has started another kind of failure.",
                {
                    "Nothing, since more heat is expected to make the line steeper.": """A faster
                    clock shifts the line sideways, and leaves its slope alone.""",
                    "The activation energy is higher than the plan had assumed.": """The energy sets
                    the distance between the lines, and not their slopes.""",
                    "The cooler ovens are wrong, as they have fewer failures.": """They agree with
                    each other, and they are nearer to the conditions of use.""",
                },
            )
        ],
        hint="What does dividing every life by one factor do on a logarithmic axis?",
        solution="""If stress only speeds the clock, every logarithm of a life moves by the same
        amount and the plots are parallel. A different slope suggests a different mechanism, so
        examine the failed parts before using that oven.""",
    )


@problem("The safe shape to assume", difficulty=2)
def safe_shape(draw: Draw) -> Question:
    return Question(
        """A success-run test can run each unit for only half a mission. The Weibull shape is known
        to lie between 1.5 and 3. Which should the plan assume, to be sure of its confidence?""",
        [
            Choices(
                "3, which calls for the most units.",
                {
                    "1.5, since a low shape is always the cautious choice.": """That is so only when
                    the test is longer than the mission.""",
                    "1, since a constant rate assumes the least about wear.": """It assumes that the
                    untested half of the mission is no worse than the first.""",
                    "Any of them, since no failures are to be allowed.": """The shape drops out only
                    when the test lasts exactly one mission.""",
                },
            )
        ],
        hint="For how much does one unit count at each shape?",
        solution=r"""A unit counts as $L^\beta$ units, with $L = 1/2$. That is 0.35 at shape 1.5 and
        0.125 at shape 3. With sharp wear, most of the risk lies in the part of the mission that was
        not tested.""",
    )


@problem("A mechanism that the ovens miss", difficulty=3)
def hidden_mechanism(draw: Draw) -> Question:
    return Question(
        """A part fails by two independent mechanisms with constant rates, of 1.0 eV and 0.3 eV. The
        first causes nearly all the failures in the ovens. One Arrhenius line is fitted to a very
        large test, and carried down to room temperature. How does it err?""",
        [
            Choices(
                "It predicts too long a life.",
                {
                    "It predicts too short a life.": """Cooling slows the second mechanism much less
                    than the line supposes.""",
                    "Hardly at all, as the second is so rare.": """It is rare in the ovens because
                    heat favours the other. In use it may rule.""",
                    "Either way, but within its 95% interval.": """The interval covers chance alone,
                    and a very large test makes it narrow.""",
                },
            )
        ],
        hint="Which mechanism loses more of its rate on the way down to room temperature?",
        solution="""The line takes its slope from the mechanism with the high energy. On cooling,
        that one fades and the other takes over, so the true curve bends below the line. The error
        is on the dangerous side.""",
    )
