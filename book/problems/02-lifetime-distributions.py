"""Problems for Chapter 2, Lifetime distributions. All data are illustrative."""

from math import exp, expm1, factorial, log, sqrt

import reliabook as rb
from reliabook.display import number, tex
from reliabook.problems import Answer, Choices, Draw, Question, problem
from scipy import integrate, optimize, stats


@problem("Binomial or Poisson?", difficulty=1)
def rare_failures(draw: Draw) -> Question:
    n, q = draw(range(12, 41, 2)), draw([0.02, 0.025, 0.03, 0.035, 0.04, 0.045, 0.05])

    a = n * q
    terms = [
        (1 - q) ** n,
        a * (1 - q) ** (n - 1),
        a * (n - 1) * q / 2 * (1 - q) ** (n - 2),
    ]
    exact, limit = 1 - sum(terms), 1 - exp(-a) * (1 + a + a**2 / 2)
    two_up, two_up_limit = exact + terms[2], 1 - exp(-a) * (1 + a)
    return Question(
        f"""Each of {n} smoke detectors fails its yearly test with probability {q}, independently.
        The inspector carries two spares. Find the probability that they are too few, exactly and by
        the Poisson approximation.""",
        [
            Answer(
                "Exact probability of a shortage",
                exact,
                per=100,
                mistakes={
                    "Two failures can be met. A shortage takes three.": two_up,
                    "That is the Poisson approximation.": limit,
                },
                check=lambda: stats.binom.sf(2, n, q),
            ),
            Answer(
                "Poisson approximation",
                limit,
                per=100,
                mistakes={"Two failures can be met. A shortage takes three.": two_up_limit},
                check=lambda: stats.poisson.sf(2, a),
            ),
        ],
        hint="Add the chances of no failure, one and two, and take the sum from 1.",
        solution=rf"""The count is binomial. Its first three terms are
        {", ".join(number(term, 6) for term in terms)}, which leave {number(100 * exact)}% for a
        shortage. The Poisson limit has the same mean, $a = {n} \times {q} = {tex(a)}$, and gives
        $1 - e^{{-a}}(1 + a + a^2/2)$, or {number(100 * limit)}%. It has the larger variance, and
        here errs on the safe side.""",
    )


@problem("A Weibull life from its rating", difficulty=1)
def weibull_rating(draw: Draw) -> Question:
    shape, b10 = draw([1.4, 1.6, 1.8, 2.2, 2.5, 3]), draw(range(4000, 12_001, 1000))
    warranty = draw([1000, 1500, 2000, 2500])

    scale = b10 / (-log(0.9)) ** (1 / shape)
    Q = -expm1(-((warranty / scale) ** shape))
    no_wear, b90 = -b10 / log(0.9), b10 / log(10) ** (1 / shape)
    constant = 1 - 0.9 ** (warranty / b10)
    as_scale = -expm1(-((warranty / b10) ** shape))
    return Question(
        f"""A compressor has a Weibull life of shape {shape}, and a B10 life of {number(b10)} hours.
        Find the scale, and the share of compressors that fail within a warranty of
        {number(warranty)} hours.""",
        [
            Answer(
                "Weibull scale",
                scale,
                unit="hours",
                mistakes={
                    "That is for shape 1. Take the root of the cumulative hazard.": no_wear,
                    "At the B10 life a tenth have failed, and nine tenths survive.": b90,
                },
                check=lambda: b10 / stats.weibull_min.ppf(0.1, shape),
            ),
            Answer(
                "Q within the warranty",
                Q,
                per=1000,
                mistakes={
                    "That assumes a constant failure rate.": constant,
                    "The B10 life is not the scale.": as_scale,
                },
                check=lambda: 1 - 0.9 ** ((warranty / b10) ** shape),
            ),
        ],
        hint=r"Put $R = 0.9$ into $R(t) = e^{-(t/\eta)^\beta}$, and solve for $\eta$.",
        solution=rf"""At the B10 life $(t/\eta)^\beta = -\ln 0.9 = 0.10536$. So $\eta =
        {tex(b10)}/0.10536^{{1/{shape}}} = {tex(scale)}$ hours. At the end of the warranty $H =
        ({tex(warranty)}/{tex(scale)})^{{{shape}}} = {tex(-log(1 - Q))}$, and $Q = 1 - e^{{-H}}$ is
        {number(1000 * Q)} per thousand.""",
    )


@problem("From a sample to a seam", difficulty=2, modelling=True)
def long_seam(draw: Draw) -> Question:
    shape, median = draw([2.5, 3, 3.5, 4, 5]), draw([200, 250, 300, 400, 500])
    sample, metres = draw([10, 20, 25]), draw([4, 6, 8, 12, 15])

    n = 100 * metres // sample
    life = median / n ** (1 / shape)
    b10 = life * (log(0.9) / log(0.5)) ** (1 / shape)
    no_wear = median / n
    in_metres = median / metres ** (1 / shape)
    of_sample = b10 * median / life

    def quantile(share: float) -> float:
        return optimize.brentq(lambda t: (0.5 ** ((t / median) ** shape)) ** n - 1 + share, 0, median)

    return Question(
        f"""Samples of a weld, each {sample} cm long, are loaded until they crack. Their lives are
        Weibull with shape {shape}, and half crack within {median} thousand cycles. A tank has a
        seam of {metres} metres under the same load, and leaks when any part of it cracks. Separate
        stretches are independent. Find the median life of the seam, and its B10 life.""",
        [
            Answer(
                "Median life of the seam",
                life,
                unit="thousand cycles",
                mistakes={
                    "The life is divided by the number of links only at shape 1.": no_wear,
                    "Count the seam in lengths of one sample, not in metres.": in_metres,
                },
                check=lambda: quantile(0.5),
            ),
            Answer(
                "B10 life of the seam",
                b10,
                unit="thousand cycles",
                mistakes={
                    "That is the B10 life of one sample.": of_sample,
                    "Quantiles are not in proportion to the share failed.": life / 5,
                },
                check=lambda: quantile(0.1),
            ),
        ],
        hint="The seam is a chain of samples. What does raising $R(t)$ to a power do to the scale?",
        solution=rf"""The seam is a chain of $n = {n}$ samples, so $R(t) = e^{{-n(t/\eta)^\beta}}$.
        That is Weibull with the same shape, and every quantile is divided by $n^{{1/\beta}} =
        {tex(median / life)}$. The median is {number(life)} thousand cycles. The B10 life is smaller
        by the factor $(\ln 0.9/\ln 0.5)^{{1/\beta}} = {tex(b10 / life)}$, which makes {number(b10)}
        thousand.""",
    )


@problem("A mean, a spread and a used unit", difficulty=2)
def used_winch(draw: Draw) -> Question:
    k, stage = draw([3, 4]), draw(range(1500, 5001, 500))
    x = draw([1, 1.2, 1.5, 1.8, 2, 2.4, 2.8])

    mean, age, spread = k * stage, round(x * stage), round(stage * sqrt(k), -1)
    weights = [x**j / factorial(j) for j in range(k)]
    Q = 1 - exp(-x) * sum(weights)
    left = stage * sum((k - j) * weight for j, weight in enumerate(weights)) / sum(weights)
    no_memory, one_more = -expm1(-age / mean), Q - exp(-x) * x**k / factorial(k)
    return Question(
        f"""A winch has a mean life of {number(mean)} hours, with a standard deviation
        of {number(spread)}. Fit a gamma distribution with a whole number of stages. What share of
        winches fail within {number(age)} hours? What is the mean residual life of one that has
        not?""",
        [
            Answer(
                f"Q within {number(age)} hours",
                Q,
                per=100,
                mistakes={
                    "That is for an exponential life, which has more spread.": no_memory,
                    "A survivor has finished at most $k - 1$ stages.": one_more,
                },
                check=lambda: stats.gamma.cdf(age, k, scale=stage),
            ),
            Answer(
                "Mean residual life",
                left,
                unit="hours",
                mistakes={
                    "The mean less the age forgets that the short lives are gone.": mean - age,
                    "Only an exponential life is as good as new at every age.": mean,
                    "Share the remaining area among the survivors only.": left * (1 - Q),
                },
                check=lambda: mean * stats.gamma.sf(x, k + 1) / stats.gamma.sf(x, k) - age,
            ),
        ],
        hint="""The number of stages is $1/c_v^2$. How many of them may a survivor have finished,
        and with what chances?""",
        solution=rf"""Here $1/c_v^2 = ({tex(mean)}/{tex(spread)})^2$, so there are $k = {k}$ stages
        of {number(stage)} hours, and $\lambda s = {x}$. A survivor has finished $j = 0, \dots,
        {k - 1}$ stages, with chances in the proportion $(\lambda s)^j/j!$, that
        is {" : ".join(map(number, weights))}. So $Q = 1 - e^{{-{x}}} \times
        {tex(sum(weights), 5)}$, or {number(100 * Q)}%.

        A stage has no memory, so the survivor has $k - j$ whole stages to go. With those weights
        the mean is {number(left / stage)} stages, or {number(left)} hours.""",
    )


@problem("Repairs that drag on", difficulty=2)
def long_repairs(draw: Draw) -> Question:
    mean, cv = draw([3, 4, 5, 6, 8, 10, 12]), draw([0.8, 1, 1.2, 1.4, 1.5, 1.8, 2])
    level, z = draw([(90, 1.282), (95, 1.645), (99, 2.326)])

    sigma, median = sqrt(log(1 + cv**2)), mean / sqrt(1 + cv**2)
    limit = median * exp(z * sigma)
    normal = mean * (1 + z * cv)
    from_mean = mean * exp(z * sigma)
    raw = median * exp(z * cv)

    def quantile(share: float) -> float:
        return rb.lifetimes.law_from_mean("lognormal", mean=mean, cv=cv).ppf(share)

    return Question(
        rf"""Repairs to a lift take a lognormal time, with a mean of {mean} hours and a standard
        deviation of {number(mean * cv)}. Find the median, and the time within which a contract can
        promise to finish {level}% of repairs. Take $\Phi({z}) = {level / 100}$.""",
        [
            Answer(
                "Median repair time",
                median,
                unit="hours",
                mistakes={
                    "The long repairs hold the mean above the median.": mean,
                    r"Divide by the square root of $1 + c_v^2$.": mean / (1 + cv**2),
                },
                check=lambda: quantile(0.5),
            ),
            Answer(
                "Time that can be promised",
                limit,
                unit="hours",
                mistakes={
                    "It is the logarithm of the time that is normal.": normal,
                    "Start from the median, and not from the mean.": from_mean,
                    r"The $\sigma$ of the logarithm is not $c_v$ itself.": raw,
                },
                check=lambda: quantile(level / 100),
                check_within=1e-3,
            ),
        ],
        hint=r"The coefficient of variation fixes $\sigma$, and the mean then fixes the median.",
        solution=rf"""With $c_v = {cv}$, $\sigma = \sqrt{{\ln(1 + c_v^2)}} = {tex(sigma)}$, and the
        median is ${mean}/\sqrt{{1 + c_v^2}} = {tex(median)}$ hours. Since $T = t_{{0.5}}e^{{\sigma
        Z}}$, the promise is ${tex(median)}\,e^{{{z} \times {tex(sigma)}}} = {tex(limit)}$
        hours.""",
    )


@problem("Does the burn-in pay?", difficulty=3, modelling=True)
def burn_in(draw: Draw) -> Question:
    flawed, weak = draw([0.04, 0.05, 0.06, 0.08, 0.1]), draw([40, 50, 60, 80])
    sound, hours = draw([150_000, 200_000, 300_000]), draw([48, 72, 96, 120])
    make, test = draw([60, 80, 120, 150]), draw([3, 4, 6, 8])

    def R(t: float) -> float:
        return flawed * exp(-t / weak) + (1 - flawed) * exp(-t / sound)

    before, after = 1 - R(4000), 1 - R(hours + 4000) / R(hours)
    dearer = (make + test) / R(hours) - make
    even = dearer / (before - after)
    perfect = -expm1(-4000 / sound)
    with_scrap = 1 - R(hours + 4000)
    no_scrap = test / (before - after)

    def by_density() -> float:
        def density(t: float) -> float:
            return flawed / weak * exp(-t / weak) + (1 - flawed) / sound * exp(-t / sound)

        return integrate.quad(density, hours, hours + 4000)[0] / (1 - integrate.quad(density, 0, hours)[0])

    return Question(
        f"""Of the inverters that leave a line, {number(100 * flawed)}% have a bad joint and last
        {weak} hours on average. The rest last {number(sound)} hours on average. Each kind has a
        constant failure rate, and they look alike. An inverter costs {make} euros to make. For
        {test} euros more it can be run for {hours} hours in the factory, and scrapped if it fails.
        The warranty covers the customer's first 4,000 hours. What share of inverters sold after
        this burn-in fail under warranty? Above what cost of a claim does the burn-in pay?""",
        [
            Answer(
                "Share returned after burn-in",
                after,
                per=100,
                mistakes={
                    "Some flawed inverters survive the burn-in.": perfect,
                    "Those that fail in the factory are never sold.": with_scrap,
                },
                check=by_density,
            ),
            Answer(
                "Break-even cost of a claim",
                even,
                unit="euros",
                mistakes={"Each inverter sold must also pay for those scrapped.": no_scrap},
                check=lambda: optimize.brentq(
                    lambda claim: (make + test) / R(hours) + claim * by_density() - make - claim * before,
                    0,
                    1e5,
                ),
            ),
        ],
        hint="""Is this a mixture, or competing risks? The customer gets the residual life of a
        survivor.""",
        solution=rf"""Each inverter is of one kind, so the life is a mixture: $R(t) =
        {flawed}e^{{-t/{weak}}} + {tex(1 - flawed)}e^{{-t/{tex(sound)}}}$. With no burn-in, $1 -
        R(4000) = {tex(before)}$ come back. With it, $R({hours}) = {tex(R(hours), 5)}$ and
        $R({hours + 4000}) = {tex(R(hours + 4000), 5)}$. One minus their ratio is
        {number(100 * after)}%.

        Each inverter sold now costs $({make} + {test})/{tex(R(hours), 5)}$, which is
        {number(dearer)} euros more, and brings {number(before - after)} fewer claims. The quotient
        is {number(even)} euros.""",
    )


@problem("Two ways to lose a tyre", difficulty=2, modelling=True)
def tyre(draw: Draw) -> Question:
    nail, scale = draw([150, 200, 250, 300, 400]), draw([50, 55, 60, 70, 80])
    shape, distance = draw([3, 4, 5]), draw([30, 35, 40, 45])

    chance, wear = distance / nail, (distance / scale) ** shape
    Q = -expm1(-chance - wear)
    cross = scale * (scale / (shape * nail)) ** (1 / (shape - 1))
    added = -expm1(-chance) - expm1(-wear)
    equal_H = scale * (scale / nail) ** (1 / (shape - 1))
    return Question(
        f"""A van's tyre is ruined by debris once in {nail} thousand kilometres on average, whatever
        its age. Independently, its tread wears out at a Weibull distance of shape {shape} and scale
        {scale} thousand kilometres. Find the probability that a new tyre is lost within {distance}
        thousand kilometres. From what distance on is wear the greater hazard?""",
        [
            Answer(
                "Q of the tyre",
                Q,
                per=100,
                mistakes={
                    "Hazards add, but probabilities of failure do not.": added,
                    "That is a mixture. Here every tyre faces both dangers.": added / 2,
                },
                check=lambda: (
                    1
                    - stats.expon.sf(distance, scale=nail)
                    * stats.weibull_min.sf(distance, shape, scale=scale)
                ),
            ),
            Answer(
                "Distance at which the hazards are equal",
                cross,
                unit="thousand km",
                mistakes={"That equates the cumulative hazards. Compare their slopes.": equal_H},
                check=lambda: optimize.brentq(
                    lambda t: ((t + 1e-4) ** shape - (t - 1e-4) ** shape) / scale**shape - 2e-4 / nail,
                    1,
                    200,
                ),
            ),
        ],
        hint="The tyre must survive both mechanisms. What does that do to their hazards?",
        solution=rf"""These are competing risks, so the hazards add. Over the distance, $H =
        {tex(chance)} + {tex(wear)}$, and $Q = 1 - e^{{-H}}$ is {number(100 * Q)}%. The hazard of
        wear is $({shape}/{scale})(t/{scale})^{shape - 1}$. It reaches $1/{nail}$ at $t =
        {tex(cross)}$ thousand kilometres, where the floor of the bathtub gives way to its wall.""",
    )


@problem("A falling hazard in the records", difficulty=2)
def falling_hazard(draw: Draw) -> Question:
    return Question(
        """The records of a large stock of relays, bought from several factories, show a hazard that
        falls with age. What follows?""",
        [
            Choices(
                "A relay that has survived is a better bet than an untried one.",
                {
                    "Each relay is physically improved by being used for a while.": """A mixture of
                    constant rates has a falling hazard, though no member changes at all.""",
                    "None of the factories makes relays that wear with use.": """Mixing can hide
                    real wear in every member, as the weak kinds die out first.""",
                    "A burn-in of the relays is sure to save their buyer money.": """It would cut
                    the failures in service, but the test and the scrap may cost more.""",
                },
            )
        ],
        hint="The hazard of a batch is an average over its survivors.",
        solution="""A falling hazard means that survivors fail less readily than new units. That may
        be only because survival is evidence of a good factory. It says nothing of any one relay's
        physics, or of costs.""",
    )


@problem("Replacing in advance", difficulty=1)
def replacing_early(draw: Draw) -> Question:
    return Question(
        """A surge protector has an exponential life with a mean of ten years. Yours is nine years
        old and works. How long can you expect it to last from now?""",
        [
            Choices(
                "Ten years, just like a new one.",
                {
                    "One year, the rest of its mean life.": """The mean of ten includes the early
                    deaths, which this one has escaped.""",
                    "About seven years, the median life.": """The median of the residual life is
                    about seven years, but its mean was asked.""",
                    "Over ten years, as it has proved itself.": """Survival is evidence of quality
                    only in a mixed batch, whose life is not exponential.""",
                },
            )
        ],
        hint="Work out $R(s + t)/R(s)$ for a constant failure rate.",
        solution=r"""The residual life has the survival function $e^{-\lambda(s + t)}/e^{-\lambda
        s} = e^{-\lambda t}$, whatever the age $s$. So its mean is ten years, and replacing the
        protector in advance gains nothing.""",
    )


@problem("Same mean, same spread", difficulty=2)
def same_moments(draw: Draw) -> Question:
    return Question(
        """A Weibull and a lognormal distribution are both given a mean of 10,000 hours and $c_v =
        0.5$. How do their predictions of the share failed by 1,000 hours compare?""",
        [
            Choices(
                "The Weibull share is thousands of times larger.",
                {
                    "They agree closely, since two moments are the same.": """Two moments hold the
                    middle of a distribution in place, but not its tails.""",
                    "The lognormal share is larger, since its tail is heavier.": """Its heavy tail
                    is the late one. Its early tail is very thin.""",
                    "Both are near 10%, the ratio of the time to the mean.": """That rule is for a
                    constant failure rate, which has twice this spread.""",
                },
            )
        ],
        hint="How fast does each distribution function rise from zero?",
        solution=r"""The Weibull share starts as a power of time, and is 0.0061. The lognormal one
        needs $\ln T$ to lie more than four standard deviations below its mean, and is $1.8 \times
        10^{-6}$. Only the mechanism, or data from the tail, can choose between them.""",
    )


@problem("Known by its hazard", difficulty=1)
def known_by_hazard(draw: Draw) -> Question:
    return Question(
        """The hazard of a valve starts at zero, rises, and then levels off below a ceiling without
        ever falling. Which mechanism gives such a hazard?""",
        [
            Choices(
                "Failure at the third of a stream of chance blows.",
                {
                    "Failure at the weakest of very many places that wear.": """That gives a Weibull
                    life of shape above 1, whose hazard rises without limit.""",
                    "A life that is the product of many independent factors.": """That gives a
                    lognormal life, whose hazard peaks and then sinks.""",
                    "A batch mixed from factories with different constant rates.": """Such a hazard
                    does level off, but from above: it starts at the mean rate and falls.""",
                },
            )
        ],
        hint="In which of these does a very old survivor face a constant rate, and a new unit none?",
        solution=r"""A life of three exponential stages is Erlang. Its hazard is the rate $\lambda$
        of the blows times the chance that a survivor is in its last stage. That chance is 0 for a
        new valve and climbs towards 1, so the hazard climbs towards $\lambda$.""",
    )
